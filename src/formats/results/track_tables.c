#include "formats/results/track_tables.h"

#include "base/csv.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

enum {
    SAMPLES,
    FLOWS,
    HORIZON,
    TABLE_COUNT
};

enum {
    USUAL_ROWS = 1000000,
    DIGITS = 12
};

static const char *const file_names[] = {"samples.csv", "flows.csv", "horizon.csv"};

struct wt_track_tables {
    wt_output *output;
    const wt_road_system *system;
    wt_csv csv[TABLE_COUNT];
};

size_t wt_usual_flows_every(size_t sample_count, int link_count) {
    return 1 + sample_count * (size_t)link_count / (USUAL_ROWS + USUAL_ROWS / 10);
}

wt_track_tables *wt_track_tables_create(wt_output *output, const wt_road_system *system,
                                        wt_error *error) {
    wt_track_tables *tables = NULL;
    if (WT_NEW(tables, 1, error)) {
        *tables = (wt_track_tables){.output = output, .system = system};
    }
    return tables;
}

void wt_track_tables_free(wt_track_tables *tables) {
    if (tables) {
        wt_track_tables_close(tables, NULL);
        free(tables);
    }
}

bool wt_track_tables_close(wt_track_tables *tables, wt_error *error) {
    bool ok = true;
    for (int i = 0; i < TABLE_COUNT; i++) {
        FILE *file = tables->csv[i].file;
        tables->csv[i].file = NULL;
        ok &= !file || wt_output_close(tables->output, file, file_names[i], ok ? error : NULL);
    }
    return ok;
}

static bool open_table(wt_track_tables *tables, int table, const char *headings, wt_error *error) {
    wt_csv *csv = &tables->csv[table];
    csv->file = wt_output_open(tables->output, file_names[table], error);
    if (csv->file) {
        wt_csv_plain(csv, headings);
    }
    return csv->file != NULL;
}

static bool add_heading(wt_csv *csv, const char *prefix, const char *name, wt_error *error) {
    char *heading = wt_text_format(error, "%s_%s", prefix, name);
    if (!heading) {
        return false;
    }
    wt_csv_text(csv, heading);
    free(heading);
    return true;
}

/* One layer or class needs no columns of its own. */
static bool add_headings(wt_csv *csv, const char *prefix, const wt_names *names, int count,
                         wt_error *error) {
    for (int i = 0; count > 1 && i < count; i++) {
        if (!add_heading(csv, prefix, wt_names_at(names, i), error)) {
            return false;
        }
    }
    return true;
}

static bool open_tables(wt_track_tables *tables, const wt_track_sample *first, wt_error *error) {
    const wt_road_system *system = tables->system;
    wt_csv *samples = &tables->csv[SAMPLES];
    bool ok = open_table(tables, SAMPLES,
                         "time_h,demand,demand_estimate,gradient_norm,relative_gap,reference_error,"
                         "demand_error,total_travel_time,converged",
                         error) &&
              add_headings(samples, "true", &system->layer_names, system->layer_count, error) &&
              add_headings(samples, "estimate", &system->layer_names, system->layer_count, error) &&
              open_table(tables, FLOWS, "time_h,link,flow,time,reference_flow", error) &&
              add_headings(&tables->csv[FLOWS], "flow", &system->class_names, system->class_count,
                           error) &&
              (!first->outlook ||
               open_table(tables, HORIZON,
                          "time_h,link,flow,time,true_flow,true_time,hold_flow,hold_time", error));
    for (int i = 0; ok && first->true_load && i < first->method_count; i++) {
        ok = add_heading(samples, "error", wt_method_names[first->methods[i].method], error);
    }
    for (int i = 0; ok && i < TABLE_COUNT && tables->csv[i].file; i++) {
        wt_csv_end_row(&tables->csv[i]);
    }
    return ok;
}

static void write_layers(wt_csv *csv, int count, const double *values) {
    for (int k = 0; count > 1 && k < count; k++) {
        wt_csv_number(csv, values ? values[k] : NAN);
    }
}

static void write_sample(wt_csv *csv, const wt_road_system *system, const wt_track_sample *sample) {
    const wt_tracked *tracked = &sample->methods[0];
    const double cells[] = {sample->time_h,
                            sample->demand,
                            tracked->demand_estimate,
                            tracked->gradient_norm,
                            tracked->solution.relative_gap,
                            sample->reference_error,
                            sample->demand_error,
                            tracked->solution.total_travel_time,
                            sample->converged};
    for (size_t i = 0; i < WT_COUNT(cells); i++) {
        wt_csv_number(csv, cells[i]);
    }
    write_layers(csv, system->layer_count, sample->layer_demand);
    write_layers(csv, system->layer_count, tracked->layer_estimate);
    for (int i = 0; sample->true_load && i < sample->method_count; i++) {
        wt_csv_number(csv, sample->flow_error[i]);
    }
    wt_csv_end_row(csv);
}

static void write_flow_and_time(wt_csv *csv, const wt_solution *solution, int link) {
    wt_csv_rounded(csv, solution->flow ? solution->flow[link] : NAN, DIGITS);
    wt_csv_rounded(csv, solution->time ? solution->time[link] : NAN, DIGITS);
}

static void write_flows(wt_csv *csv, const wt_road_system *system, const wt_track_sample *sample) {
    const wt_solution *solution = &sample->methods[0].solution;
    size_t links = (size_t)system->network->link_count;
    char time[WT_NUMBER_SIZE];
    wt_format_exact(time, sample->time_h);
    for (int link = 0; link < system->network->link_count; link++) {
        wt_csv_plain(csv, time);
        wt_csv_text(csv, wt_names_at(&system->network->link_ids, link));
        write_flow_and_time(csv, solution, link);
        wt_csv_rounded(csv, sample->reference_flow ? sample->reference_flow[link] : NAN, DIGITS);
        for (int c = 0; system->class_count > 1 && c < system->class_count; c++) {
            wt_csv_rounded(csv, solution->class_flow[(size_t)c * links + (size_t)link], DIGITS);
        }
        wt_csv_end_row(csv);
    }
}

static void write_outlook(wt_csv *csv, const wt_network *network, const wt_outlook *outlook) {
    char time[WT_NUMBER_SIZE];
    wt_format_digits(time, outlook->time_h, DIGITS);
    for (int link = 0; link < network->link_count; link++) {
        wt_csv_plain(csv, time);
        wt_csv_text(csv, wt_names_at(&network->link_ids, link));
        write_flow_and_time(csv, &outlook->expected, link);
        write_flow_and_time(csv, &outlook->actual, link);
        write_flow_and_time(csv, &outlook->held, link);
        wt_csv_end_row(csv);
    }
}

bool wt_track_tables_add(wt_track_tables *tables, const wt_track_sample *sample, bool with_links,
                         wt_error *error) {
    if (!tables->csv[SAMPLES].file && !open_tables(tables, sample, error)) {
        return false;
    }
    write_sample(&tables->csv[SAMPLES], tables->system, sample);
    if (with_links) {
        write_flows(&tables->csv[FLOWS], tables->system, sample);
    }
    if (with_links && sample->outlook) {
        write_outlook(&tables->csv[HORIZON], tables->system->network, sample->outlook);
    }
    for (int i = 0; i < TABLE_COUNT; i++) {
        if (tables->csv[i].file && ferror(tables->csv[i].file)) {
            return wt_track_tables_close(tables, error);
        }
    }
    return true;
}
