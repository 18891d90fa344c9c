#include "runs/tables/compare_tables.h"

#include "base/memory.h"
#include "base/text.h"
#include "report/words.h"
#include "runs/tables/street_tables.h"

#include <math.h>

enum {
    LONGEST_NAME = 200 /* in bytes, of the 255 that a file's name can have */
};

#define NUMBER(name, unit) WT_ROUNDED(name, unit, 12)
#define PAIR_COLUMNS WT_TEXT("origin"), WT_TEXT("destination"), WT_TEXT("class")

char *wt_compare_file_name(const wt_comparison *comparison, int scenario, const char *kind,
                           wt_error *error) {
    const char *name = comparison->table.rows[scenario].name;
    size_t length = 0;
    while ((unsigned char)name[length] >= ' ' && length < LONGEST_NAME) {
        length++;
    }
    return name[length] == '\0' ? wt_text_format(error, "%s-%s", kind, name)
                                : wt_text_format(error, "%s_%d", kind, scenario);
}

/* The rows of one scenario in one table. */
typedef struct sheet {
    wt_results *results;
    wt_result *table;
    const wt_comparison *comparison;
    bool maps;
    wt_names classes; /* of all scenarios */
    int scenario;
    const wt_case *one;
    wt_network **at_peak; /* by scenario: its network with the changes then in force */
} sheet;

static void start_row(const sheet *s) {
    wt_result_text(s->table, s->comparison->table.rows[s->scenario].name);
}

static void start_pair(const sheet *s, const wt_skim *pair) {
    const wt_road_system *system = &s->one->study->system;
    start_row(s);
    wt_result_text(s->table, wt_zone_name(system->network, pair->origin));
    wt_result_text(s->table, wt_zone_name(system->network, pair->destination));
    wt_result_text(s->table, wt_names_at(&system->class_names, pair->class_index));
}

static void timeline_rows(const sheet *s) {
    for (size_t i = 0; i < s->one->evaluation.slice_count; i++) {
        const wt_outcome *slice = &s->one->evaluation.slices[i];
        wt_window window = wt_slice_window(&s->one->study->run, i);
        double base = s->comparison->cases[0].evaluation.slices[i].vehicle_hours;
        start_row(s);
        WT_RESULT_NUMBERS(s->table, window.start, window.end, slice->trips,
                          slice->unreachable_trips, slice->vehicle_hours,
                          slice->vehicle_hours - base, slice->delay_hours, slice->vehicle_distance,
                          slice->toll_revenue, slice->link_hours_over_capacity,
                          slice->relative_gap);
    }
}

static double mean_time(const wt_network *network, wt_link_use use) {
    return use.volume > 0 ? use.vehicle_hours / use.volume / network->unit_hours : NAN;
}

static void link_rows(const sheet *s) {
    const wt_road_system *system = &s->one->study->system;
    const wt_network *network = system->network;
    char *stem =
        wt_compare_file_name(s->comparison, s->scenario, "links", wt_results_error(s->results));
    wt_result_map(s->table, s->maps ? stem : NULL, network);
    free(stem);
    for (int link = 0; link < network->link_count; link++) {
        wt_link_use use = s->one->evaluation.links[link];
        wt_link_use base = wt_case_link_use(&s->comparison->cases[0], network, link);
        start_row(s);
        wt_result_link(s->table, network, link);
        WT_RESULT_NUMBERS(s->table, use.volume, use.volume - base.volume, use.vehicle_hours,
                          use.vehicle_hours - base.vehicle_hours, mean_time(network, use),
                          use.peak_saturation, use.hours_over_capacity);
        for (int c = 0; s->classes.count > 1 && c < s->classes.count; c++) {
            int own = wt_names_find(&system->class_names, wt_names_at(&s->classes, c));
            size_t at = (size_t)own * (size_t)network->link_count + (size_t)link;
            wt_result_number(s->table, own < 0 ? 0 : s->one->evaluation.class_volume[at]);
        }
        wt_add_road_cells(s->table, &s->one->streets, s->at_peak[s->scenario], link, true);
    }
}

static void link_change_rows(const sheet *s) {
    const wt_differences *found = &s->comparison->differences[s->scenario];
    for (const wt_link_difference *d = found->links; d < found->links + found->link_count; d++) {
        start_row(s);
        wt_result_link(s->table, d->plan->network, d->link);
        wt_result_text(s->table, wt_names_at(&d->plan->network->labels,
                                             d->plan->network->links[d->link].name));
        WT_RESULT_NUMBERS(
            s->table, d->base.volume, d->alternative.volume, d->alternative.volume - d->base.volume,
            mean_time(d->plan->network, d->base), mean_time(d->plan->network, d->alternative),
            d->trusted, d->alternative.peak_saturation);
        wt_add_road_cells(s->table, d->plan,
                          s->at_peak[d->plan == &s->one->streets ? s->scenario : 0], d->link,
                          false);
    }
}

static void pair_change_rows(const sheet *s) {
    const wt_differences *found = &s->comparison->differences[s->scenario];
    for (const wt_pair_difference *d = found->pairs; d < found->pairs + found->pair_count; d++) {
        start_pair(s, &d->alternative);
        WT_RESULT_NUMBERS(s->table, d->base.volume, d->alternative.volume, d->base.time,
                          d->alternative.time, d->base.cost, d->alternative.cost, d->cost_hours,
                          d->trusted);
        for (int end = 0; end < 2; end++) {
            int node = end ? d->alternative.destination : d->alternative.origin;
            wt_result_text(s->table, WT_ZONE_WORDS(&s->one->streets, node));
        }
    }
}

static void class_rows(const sheet *s) {
    const wt_road_system *system = &s->one->study->system;
    for (int c = 0; c < system->class_count; c++) {
        wt_class_totals totals = wt_pairs_class_totals(&s->one->evaluation.pairs, c);
        double unit = system->network->unit_hours;
        start_row(s);
        wt_result_text(s->table, wt_names_at(&system->class_names, c));
        WT_RESULT_NUMBERS(s->table, totals.trips, totals.time * unit, totals.cost * unit,
                          totals.distance);
        wt_worth worth = s->one->evaluation.appraisal.classes[c];
        wt_worth_withhold(&worth);
        WT_RESULT_NUMBERS(s->table, worth.user_benefit_hours, worth.user_benefit, worth.co2_tonnes,
                          worth.fuel_litres);
    }
}

static void unreachable_rows(const sheet *s) {
    const wt_pairs *pairs = &s->one->evaluation.pairs;
    for (size_t i = 0; i < pairs->count; i++) {
        if (pairs->lost[i] > 0) {
            start_pair(s, &pairs->skims[i]);
            wt_result_number(s->table, pairs->lost[i]);
        }
    }
}

/* A table that is `kept` is one that the report shows. */
static void tabulate(sheet *s, const char *name, const wt_column *columns,
                     void (*rows)(const sheet *s), bool kept) {
    s->table = wt_result_start(s->results, name, columns);
    if (rows == link_rows) {
        wt_result_add_each(s->table, (wt_column)NUMBER("volume", "veh"), &s->classes);
    }
    if (rows == link_rows || rows == link_change_rows) {
        wt_add_road_columns(s->table, s->at_peak[0], rows == link_rows);
    }
    if (kept) {
        wt_result_keep(s->table);
    }
    for (s->scenario = 0; s->scenario < s->comparison->count; s->scenario++) {
        s->one = &s->comparison->cases[s->scenario];
        rows(s);
    }
}

static void tabulate_all(sheet s) {
    const wt_comparison *comparison = s.comparison;
    wt_results *results = s.results;
    bool lost = false;
    for (int i = 0; i < comparison->count; i++) {
        const wt_names *classes = &comparison->cases[i].study->system.class_names;
        for (int c = 0; c < classes->count; c++) {
            wt_names_add(&s.classes, wt_names_at(classes, c), wt_results_error(results));
        }
        lost |= comparison->cases[i].evaluation.outcome.unreachable_trips > 0;
    }
    const char *time = wt_network_time_unit(comparison->cases[0].study->system.network);
    const wt_column scenario = WT_TEXT("scenario"), trips = NUMBER("trips", "veh"),
                    hours = NUMBER("vehicle_hours", "veh h"),
                    more_hours = NUMBER("vehicle_hours_change", "veh h"),
                    distance = NUMBER("vehicle_distance", comparison->table.length_unit),
                    volume = NUMBER("volume", "veh"), more_volume = NUMBER("volume_change", "veh"),
                    peak = NUMBER("peak_volume_capacity", "");
    /* clang-format off */
    const wt_column timeline[] = {
        scenario, NUMBER("start_h", "h"), NUMBER("end_h", "h"), trips,
        NUMBER("unreachable_trips", "veh"), hours, more_hours, NUMBER("delay_hours", "veh h"),
        distance, NUMBER("toll_revenue", "money"), NUMBER("link_hours_over_capacity", "h"),
        NUMBER("relative_gap", ""), {0}};
    const wt_column links[] = {
        scenario, WT_LINK_COLUMNS, volume, more_volume, hours, more_hours,
        NUMBER("mean_time", time), peak, NUMBER("hours_over_capacity", "h"), {0}};
    const wt_column link_changes[] = {
        scenario, WT_LINK_COLUMNS, WT_TEXT("name"), NUMBER("base_volume", "veh"), volume,
        more_volume, NUMBER("base_time", time), NUMBER("time", time), WT_FLAG("trusted"), peak, {0}};
    const wt_column pair_changes[] = {
        scenario, PAIR_COLUMNS, NUMBER("base_trips", "veh"), trips, NUMBER("base_time", time),
        NUMBER("time", time), NUMBER("base_cost", time), NUMBER("cost", time),
        NUMBER("cost_change_hours", "veh h"), WT_FLAG("trusted"), WT_TEXT("origin_name"),
        WT_TEXT("destination_name"), {0}};
    const wt_column classes[] = {
        scenario, WT_TEXT("class"), trips, hours, NUMBER("cost_hours", "veh h"), distance,
        NUMBER("user_benefit_hours", "veh h"), NUMBER("user_benefit", "money"),
        NUMBER("co2_tonnes", "t"), NUMBER("fuel_litres", "l"), {0}};
    /* clang-format on */
    wt_outcomes_tabulate(&comparison->table, results);
    tabulate(&s, "timeline", timeline, timeline_rows, false);
    tabulate(&s, "links", links, link_rows, false);
    tabulate(&s, "link_changes", link_changes, link_change_rows, false);
    tabulate(&s, "pair_changes", pair_changes, pair_change_rows, true);
    tabulate(&s, "classes", classes, class_rows, true);
    if (lost) {
        tabulate(&s, "unreachable", (wt_column[]){scenario, PAIR_COLUMNS, trips, {0}},
                 unreachable_rows, false);
    }
    wt_names_clear(&s.classes);
}

void wt_compare_tabulate(const wt_comparison *comparison, bool maps, wt_results *results) {
    sheet s = {.results = results, .comparison = comparison, .maps = maps};
    bool done = WT_NEW(s.at_peak, comparison->count, wt_results_error(results));
    for (int i = 0; done && i < comparison->count; i++) {
        const wt_case *one = &comparison->cases[i];
        s.at_peak[i] = wt_road_system_network_at(
            &one->study->system, one->evaluation.outcome.peak_time_h, wt_results_error(results));
        done = s.at_peak[i] != NULL;
    }
    if (done) {
        tabulate_all(s);
    }
    for (int i = 0; s.at_peak && i < comparison->count; i++) {
        wt_network_free(s.at_peak[i]);
    }
    free((void *)s.at_peak);
}
