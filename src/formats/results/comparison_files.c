#include "formats/results/comparison_files.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>

enum {
    DIGITS = 12,
    LONGEST_NAME = 200 /* in bytes, of the 255 that a file's name can have */
};

char *wt_compare_file_name(const wt_comparison *comparison, int scenario, const char *kind,
                           const char *ending, wt_error *error) {
    const char *name = comparison->table.rows[scenario].name;
    size_t length = 0;
    while ((unsigned char)name[length] >= ' ' && length < LONGEST_NAME) {
        length++;
    }
    return name[length] == '\0' ? wt_text_format(error, "%s-%s%s", kind, name, ending)
                                : wt_text_format(error, "%s_%d%s", kind, scenario, ending);
}

typedef struct sheet {
    wt_csv csv;
    const wt_comparison *comparison;
    wt_names classes; /* of all scenarios */
    int scenario;
    const wt_case *one;
} sheet;

static void start_row(sheet *s) {
    wt_csv_text(&s->csv, s->comparison->table.rows[s->scenario].name);
}

static void put_numbers(sheet *s, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        wt_csv_rounded(&s->csv, values[i], DIGITS);
    }
}

static void put_pair(sheet *s, const wt_skim *pair) {
    const wt_road_system *system = &s->one->study->system;
    wt_csv_text(&s->csv, wt_zone_name(system->network, pair->origin));
    wt_csv_text(&s->csv, wt_zone_name(system->network, pair->destination));
    wt_csv_text(&s->csv, wt_names_at(&system->class_names, pair->class_index));
}

static void timeline_rows(sheet *s) {
    for (size_t i = 0; i < s->one->evaluation.slice_count; i++) {
        const wt_outcome *slice = &s->one->evaluation.slices[i];
        wt_window window = wt_slice_window(&s->one->study->run, i);
        double base = s->comparison->cases[0].evaluation.slices[i].vehicle_hours;
        double values[] = {window.start,         window.end,
                           slice->trips,         slice->unreachable_trips,
                           slice->vehicle_hours, slice->vehicle_hours - base,
                           slice->delay_hours,   slice->vehicle_distance,
                           slice->toll_revenue,  slice->link_hours_over_capacity,
                           slice->relative_gap};
        start_row(s);
        put_numbers(s, values, WT_COUNT(values));
        wt_csv_end_row(&s->csv);
    }
}

static double mean_time(const wt_network *network, wt_link_use use) {
    return use.volume > 0 ? use.vehicle_hours / use.volume / network->unit_hours : NAN;
}

static const double *class_volume(const wt_case *one, int class_index) {
    return one->evaluation.class_volume +
           (size_t)class_index * (size_t)one->study->system.network->link_count;
}

static void link_rows(sheet *s) {
    const wt_road_system *system = &s->one->study->system;
    for (int link = 0; link < system->network->link_count; link++) {
        wt_link_use use = s->one->evaluation.links[link];
        wt_link_use base = wt_case_link_use(&s->comparison->cases[0], system->network, link);
        double values[] = {use.volume,
                           use.volume - base.volume,
                           use.vehicle_hours,
                           use.vehicle_hours - base.vehicle_hours,
                           mean_time(system->network, use),
                           use.peak_saturation,
                           use.hours_over_capacity};
        start_row(s);
        wt_csv_link(&s->csv, system->network, link);
        put_numbers(s, values, WT_COUNT(values));
        for (int c = 0; s->classes.count > 1 && c < s->classes.count; c++) {
            int own = wt_names_find(&system->class_names, wt_names_at(&s->classes, c));
            wt_csv_rounded(&s->csv, own < 0 ? 0 : class_volume(s->one, own)[link], DIGITS);
        }
        wt_csv_end_row(&s->csv);
    }
}

static void link_change_rows(sheet *s) {
    const wt_differences *found = &s->comparison->differences[s->scenario];
    for (const wt_link_difference *d = found->links; d < found->links + found->link_count; d++) {
        double values[] = {d->base.volume, d->alternative.volume,
                           d->alternative.volume - d->base.volume, mean_time(d->network, d->base),
                           mean_time(d->network, d->alternative)};
        start_row(s);
        wt_csv_link(&s->csv, d->network, d->link);
        wt_csv_text(&s->csv, wt_names_at(&d->network->labels, d->network->links[d->link].name));
        put_numbers(s, values, WT_COUNT(values));
        wt_csv_plain(&s->csv, d->trusted ? "yes" : "no");
        wt_csv_end_row(&s->csv);
    }
}

static void pair_change_rows(sheet *s) {
    const wt_differences *found = &s->comparison->differences[s->scenario];
    for (const wt_pair_difference *d = found->pairs; d < found->pairs + found->pair_count; d++) {
        double values[] = {d->base.volume, d->alternative.volume, d->base.time, d->alternative.time,
                           d->base.cost,   d->alternative.cost,   d->cost_hours};
        start_row(s);
        put_pair(s, &d->alternative);
        put_numbers(s, values, WT_COUNT(values));
        wt_csv_plain(&s->csv, d->trusted ? "yes" : "no");
        wt_csv_end_row(&s->csv);
    }
}

static void class_rows(sheet *s) {
    const wt_road_system *system = &s->one->study->system;
    for (int c = 0; c < system->class_count; c++) {
        wt_class_totals totals = wt_pairs_class_totals(&s->one->evaluation.pairs, c);
        double unit = system->network->unit_hours;
        double values[] = {totals.trips, totals.time * unit, totals.cost * unit, totals.distance};
        start_row(s);
        wt_csv_text(&s->csv, wt_names_at(&system->class_names, c));
        put_numbers(s, values, WT_COUNT(values));
        wt_csv_end_row(&s->csv);
    }
}

static void unreachable_rows(sheet *s) {
    const wt_pairs *pairs = &s->one->evaluation.pairs;
    for (size_t i = 0; i < pairs->count; i++) {
        if (pairs->lost[i] > 0) {
            start_row(s);
            put_pair(s, &pairs->skims[i]);
            put_numbers(s, &pairs->lost[i], 1);
            wt_csv_end_row(&s->csv);
        }
    }
}

typedef struct layout {
    const char *file, *header;
    void (*rows)(sheet *s);
} layout;

static const layout layouts[] = {
    {"timeline.csv",
     "scenario,start_h,end_h,trips,unreachable_trips,vehicle_hours,vehicle_hours_change,"
     "delay_hours,vehicle_distance,toll_revenue,link_hours_over_capacity,relative_gap",
     timeline_rows},
    {"links.csv",
     "scenario,link,from,to,volume,volume_change,vehicle_hours,vehicle_hours_change,mean_time,"
     "peak_volume_capacity,hours_over_capacity",
     link_rows},
    {"link_changes.csv",
     "scenario,link,from,to,name,base_volume,volume,volume_change,base_time,time,trusted",
     link_change_rows},
    {"pair_changes.csv",
     "scenario,origin,destination,class,base_trips,trips,base_time,time,base_cost,cost,"
     "cost_change_hours,trusted",
     pair_change_rows},
    {"classes.csv", "scenario,class,trips,vehicle_hours,cost_hours,vehicle_distance", class_rows},
    {"unreachable.csv", "scenario,origin,destination,class,trips", unreachable_rows}};

static bool write_table(sheet *s, const layout *table, wt_output *output, wt_error *error) {
    s->csv = (wt_csv){.file = wt_output_open(output, table->file, error)};
    if (!s->csv.file) {
        return false;
    }
    bool done = true;
    wt_csv_plain(&s->csv, table->header);
    for (int c = 0; table->rows == link_rows && s->classes.count > 1 && c < s->classes.count; c++) {
        char *heading = wt_text_format(error, "volume_%s", wt_names_at(&s->classes, c));
        done &= heading != NULL;
        wt_csv_text(&s->csv, heading ? heading : "");
        free(heading);
    }
    wt_csv_end_row(&s->csv);
    for (s->scenario = 0; s->scenario < s->comparison->count; s->scenario++) {
        s->one = &s->comparison->cases[s->scenario];
        table->rows(s);
    }
    return wt_output_close(output, s->csv.file, table->file, error) && done;
}

bool wt_compare_write_tables(const wt_comparison *comparison, wt_output *output, wt_error *error) {
    sheet s = {.comparison = comparison};
    bool done = true, lost = false;
    for (int i = 0; i < comparison->count; i++) {
        const wt_names *classes = &comparison->cases[i].study->system.class_names;
        for (int c = 0; done && c < classes->count; c++) {
            done = wt_names_add(&s.classes, wt_names_at(classes, c), error) >= 0;
        }
        lost |= comparison->cases[i].evaluation.outcome.unreachable_trips > 0;
    }
    for (size_t t = 0; done && t < WT_COUNT(layouts); t++) {
        done = (layouts[t].rows == unreachable_rows && !lost) ||
               write_table(&s, &layouts[t], output, error);
    }
    wt_names_clear(&s.classes);
    return done;
}

bool wt_compare_write_geojson(const wt_comparison *comparison, int scenario, wt_output *output,
                              wt_notes *notes, wt_error *error) {
    static const char *const names[] = {"volume",    "volume_change",        "vehicle_hours",
                                        "mean_time", "peak_volume_capacity", "hours_over_capacity"};
    const wt_case *one = &comparison->cases[scenario];
    const wt_network *network = one->study->system.network;
    size_t link_count = (size_t)network->link_count;
    double *values = NULL;
    char *file = wt_compare_file_name(comparison, scenario, "links", ".geojson", error);
    bool done = file && WT_NEW(values, WT_COUNT(names) * link_count, error);
    for (int link = 0; done && link < network->link_count; link++) {
        wt_link_use use = one->evaluation.links[link];
        double base = wt_case_link_use(&comparison->cases[0], network, link).volume;
        double row[] = {use.volume,          use.volume - base,
                        use.vehicle_hours,   mean_time(network, use),
                        use.peak_saturation, use.hours_over_capacity};
        for (size_t c = 0; c < WT_COUNT(names); c++) {
            values[c * link_count + (size_t)link] = row[c];
        }
    }
    wt_geojson_column columns[WT_COUNT(names)];
    for (size_t c = 0; done && c < WT_COUNT(names); c++) {
        columns[c] = (wt_geojson_column){names[c], values + c * link_count};
    }
    done = done && wt_stage_geojson(output, file, network, columns, WT_COUNT(names), notes, error);
    free(values);
    free(file);
    return done;
}
