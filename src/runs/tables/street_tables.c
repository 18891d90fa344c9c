#include "runs/tables/street_tables.h"

#include "base/memory.h"

#include <math.h>

#define NUMBER(name, unit) WT_ROUNDED(name, unit, 12)
#define STREET_COLUMNS WT_TEXT("street"), WT_TEXT("district")
#define SPOT_COLUMNS WT_TEXT("link"), WT_TEXT("where")

void wt_add_road_columns(wt_result *table, const wt_network *network, bool name) {
    const wt_column columns[] = {WT_TEXT("name"), NUMBER("length", wt_network_length_unit(network)),
                                 NUMBER("capacity", "veh/h"), WT_TEXT("street")};
    for (size_t i = name ? 0 : 1; i < WT_COUNT(columns); i++) {
        wt_result_add_column(table, columns[i], NULL);
    }
}

void wt_add_road_cells(wt_result *table, const wt_street_plan *plan, const wt_network *network,
                       int link, bool name) {
    const wt_link *road = &network->links[link];
    if (name) {
        wt_result_text(table, wt_names_at(&network->labels, road->name));
    }
    WT_RESULT_NUMBERS(table, road->length,
                      wt_link_has_capacity(road) ? road->latency.capacity : NAN);
    wt_result_text(table, plan->street_of_link[link] < 0 ? "" : wt_street_name_of(plan, link));
}

/* What can be added up over links, and the highest V/C. */
typedef struct sums {
    double distance, hours, delay, saturation;
    bool any;
} sums;

static void add_to(sums *total, sums part) {
    total->distance += part.distance;
    total->hours += part.hours;
    total->delay += part.delay;
    total->saturation = total->any ? fmax(total->saturation, part.saturation) : part.saturation;
    total->any = true;
}

/* Totals by street, and by district in the order of `districts`. */
typedef struct tally {
    const wt_street_plan *plan;
    wt_names *districts;
    sums *streets, *of_district;
    size_t district_count;
} tally;

static bool start_tally(tally *t, const wt_street_plan *plan, wt_names *districts,
                        wt_error *error) {
    *t = (tally){.plan = plan, .districts = districts};
    bool done = error && WT_NEW(t->streets, plan->count, error);
    for (int link = 0; done && link < plan->network->link_count; link++) {
        const char *name = wt_link_district(plan->network, link);
        done =
            !*name || plan->street_of_link[link] < 0 || wt_names_add(districts, name, error) >= 0;
    }
    t->district_count = (size_t)districts->count;
    return done && WT_NEW(t->of_district, t->district_count, error);
}

static void count_link(tally *t, int link, sums part) {
    int street = t->plan->street_of_link[link];
    int district = wt_names_find(t->districts, wt_link_district(t->plan->network, link));
    if (street >= 0) {
        add_to(&t->streets[street], part);
    }
    if (street >= 0 && district >= 0) {
        add_to(&t->of_district[district], part);
    }
}

static void clear_tally(tally *t) {
    free(t->streets);
    free(t->of_district);
}

static void add_street(wt_result *table, const wt_street_plan *plan, int street) {
    wt_result_text(table, wt_names_at(&plan->names, street));
    wt_result_text(table, wt_names_at(&plan->network->labels, plan->streets[street].district));
    wt_result_number(table, plan->streets[street].length);
}

static void add_spot(wt_result *table, const wt_street_plan *plan, int link) {
    wt_result_text(table, wt_names_at(&plan->network->link_ids, link));
    wt_result_text(table, wt_street_spot((char[WT_PLACE_SIZE]){0}, plan, link));
}

static wt_result *start_kept(wt_results *results, const char *name, const wt_column *columns) {
    wt_result *table = wt_result_start(results, name, columns);
    wt_result_keep(table);
    return table;
}

static void tabulate_moment(const tally *t, wt_link_states moment, wt_results *results) {
    const char *unit = wt_network_length_unit(moment.network);
    const wt_column distance = NUMBER("vehicle_distance", unit),
                    hours = NUMBER("vehicle_hours", "veh h"),
                    delay = NUMBER("delay_hours", "veh h");
    wt_result *table = start_kept(results, "streets",
                                  (wt_column[]){STREET_COLUMNS,
                                                NUMBER("length", unit),
                                                distance,
                                                hours,
                                                delay,
                                                WT_ROUNDED("peak_volume_capacity", "", 6),
                                                SPOT_COLUMNS,
                                                NUMBER("flow", "veh/h"),
                                                {0}});
    for (int street = 0; street < t->plan->count; street++) {
        const sums *total = &t->streets[street];
        int busiest = wt_street_top_link(t->plan, street, moment.flow);
        add_street(table, t->plan, street);
        WT_RESULT_NUMBERS(table, total->distance, total->hours, total->delay, total->saturation);
        add_spot(table, t->plan, busiest);
        wt_result_number(table, moment.flow[busiest]);
    }
    if (t->district_count > 0) {
        table = start_kept(results, "districts",
                           (wt_column[]){WT_TEXT("district"), distance, hours, delay, {0}});
    }
    for (size_t i = 0; i < t->district_count; i++) {
        const sums *total = &t->of_district[i];
        wt_result_text(table, wt_names_at(t->districts, (int)i));
        WT_RESULT_NUMBERS(table, total->distance, total->hours, total->delay);
    }
}

void wt_tabulate_streets(const wt_street_plan *plan, wt_link_states moment, wt_results *results) {
    wt_names districts = {0};
    tally t;
    if (start_tally(&t, plan, &districts, wt_results_error(results))) {
        for (int link = 0; link < moment.network->link_count; link++) {
            const wt_link *road = &moment.network->links[link];
            double flow = moment.flow[link], unit = moment.network->unit_hours;
            double delay = fmax(0, moment.time[link] - road->latency.free_flow_time);
            count_link(&t, link,
                       (sums){flow * road->length, flow * moment.time[link] * unit,
                              flow * delay * unit, moment.saturation[link], true});
        }
        tabulate_moment(&t, moment, results);
    }
    clear_tally(&t);
    wt_names_clear(&districts);
}

/* Adds up the use that `user` makes of the streets of `one`. */
static bool tally_case(tally *t, const wt_case *one, const wt_case *user, wt_names *districts,
                       wt_error *error) {
    const wt_network *network = one->streets.network;
    bool done = start_tally(t, &one->streets, districts, error);
    for (int link = 0; done && link < network->link_count; link++) {
        wt_link_use use = wt_case_link_use(user, network, link);
        count_link(t, link,
                   (sums){use.volume * network->links[link].length, use.vehicle_hours, 0,
                          use.peak_saturation, true});
    }
    return done;
}

static void add_changes(wt_result *table, sums now, sums before) {
    WT_RESULT_NUMBERS(table, now.distance, now.distance - before.distance, now.hours,
                      now.hours - before.hours);
}

static void street_rows(wt_result *table, const char *scenario, const wt_case *one,
                        const tally *now, const tally *before, wt_error *error) {
    double *volume = NULL;
    if (!WT_NEW(volume, one->streets.network->link_count, error)) {
        return;
    }
    for (int link = 0; link < one->streets.network->link_count; link++) {
        volume[link] = one->evaluation.links[link].volume;
    }
    for (int street = 0; street < one->streets.count; street++) {
        int busiest = wt_street_top_link(&one->streets, street, volume);
        wt_result_text(table, scenario);
        add_street(table, &one->streets, street);
        add_changes(table, now->streets[street], before->streets[street]);
        wt_result_number(table, now->streets[street].saturation);
        add_spot(table, &one->streets, busiest);
        wt_result_number(table, volume[busiest]);
    }
    free(volume);
}

static void tabulate_street_changes(const wt_comparison *comparison, wt_results *results) {
    wt_result *table = start_kept(results, "street_changes",
                                  (wt_column[]){WT_TEXT("scenario"),
                                                STREET_COLUMNS,
                                                SPOT_COLUMNS,
                                                NUMBER("base_volume", "veh"),
                                                NUMBER("volume", "veh"),
                                                NUMBER("volume_change", "veh"),
                                                NUMBER("peak_volume_capacity", ""),
                                                WT_FLAG("trusted"),
                                                {0}});
    for (int s = 1; s < comparison->count; s++) {
        const wt_differences *found = &comparison->differences[s];
        for (const wt_link_difference *d = found->streets; d < found->streets + found->street_count;
             d++) {
            wt_result_text(table, comparison->table.rows[s].name);
            wt_result_text(table, wt_street_name_of(d->plan, d->link));
            wt_result_text(table, wt_link_district(d->plan->network, d->link));
            add_spot(table, d->plan, d->link);
            WT_RESULT_NUMBERS(table, d->base.volume, d->alternative.volume,
                              d->alternative.volume - d->base.volume,
                              d->alternative.peak_saturation, d->trusted);
        }
    }
}

void wt_compare_tabulate_streets(const wt_comparison *comparison, wt_results *results) {
    const char *unit = comparison->table.length_unit;
    const wt_column scenario = WT_TEXT("scenario"), distance = NUMBER("vehicle_distance", unit),
                    further = NUMBER("vehicle_distance_change", unit),
                    hours = NUMBER("vehicle_hours", "veh h"),
                    longer = NUMBER("vehicle_hours_change", "veh h");
    const wt_case *base = comparison->cases;
    wt_names districts = {0};
    tally whole_base;
    bool done = tally_case(&whole_base, base, base, &districts, wt_results_error(results));
    wt_result *streets = wt_result_start(results, "streets",
                                         (wt_column[]){scenario,
                                                       STREET_COLUMNS,
                                                       NUMBER("length", unit),
                                                       distance,
                                                       further,
                                                       hours,
                                                       longer,
                                                       NUMBER("peak_volume_capacity", ""),
                                                       SPOT_COLUMNS,
                                                       NUMBER("volume", "veh"),
                                                       {0}});
    wt_result *by_district =
        districts.count == 0
            ? NULL
            : start_kept(results, "districts",
                         (wt_column[]){
                             scenario, WT_TEXT("district"), distance, further, hours, longer, {0}});
    for (int s = 0; done && s < comparison->count; s++) {
        const wt_case *one = &comparison->cases[s];
        tally now = {0}, before = {0};
        done = tally_case(&now, one, one, &districts, wt_results_error(results)) &&
               tally_case(&before, one, base, &districts, wt_results_error(results));
        if (done) {
            street_rows(streets, comparison->table.rows[s].name, one, &now, &before,
                        wt_results_error(results));
        }
        for (size_t i = 0; done && i < now.district_count; i++) {
            wt_result_text(by_district, comparison->table.rows[s].name);
            wt_result_text(by_district, wt_names_at(&districts, (int)i));
            add_changes(by_district, now.of_district[i],
                        i < whole_base.district_count ? whole_base.of_district[i] : (sums){0});
        }
        clear_tally(&now);
        clear_tally(&before);
    }
    clear_tally(&whole_base);
    wt_names_clear(&districts);
    tabulate_street_changes(comparison, results);
}
