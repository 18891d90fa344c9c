#include "formats/results/outcomes.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

double wt_percent_change(double before, double after) {
    return before != 0 ? 100 * (after - before) / before : NAN;
}

typedef struct measure {
    const char *name;
    size_t offset;
    bool compared; /* it gets a column of changes */
} measure;

#define MEASURE(name, compared)                                                                    \
    { #name, offsetof(wt_outcome, name), compared }

static const measure measures[] = {MEASURE(vehicle_hours, true),
                                   MEASURE(vehicle_distance, true),
                                   MEASURE(delay_hours, true),
                                   MEASURE(toll_revenue, true),
                                   MEASURE(peak_time_h, false),
                                   MEASURE(hours_over_capacity, true),
                                   MEASURE(link_hours_over_capacity, true),
                                   MEASURE(trips, true),
                                   MEASURE(unreachable_trips, false),
                                   MEASURE(uncertainty_hours, false),
                                   MEASURE(relative_gap, false)};

static double value_of(const wt_outcome *outcome, const measure *which) {
    double value;
    memcpy(&value, (const char *)outcome + which->offset, sizeof value);
    return value;
}

json_t *wt_outcome_to_json(const wt_outcome *outcome) {
    json_t *object = json_pack("{sb}", "converged", outcome->converged);
    for (size_t m = 0; object && m < WT_COUNT(measures); m++) {
        if (json_object_set_new(object, measures[m].name,
                                wt_json_number(value_of(outcome, &measures[m]))) != 0) {
            json_decref(object);
            object = NULL;
        }
    }
    return object;
}

bool wt_outcome_from_json(wt_outcome *outcome, const json_t *object) {
    const json_t *converged = json_object_get(object, "converged");
    bool whole = json_is_boolean(converged);
    outcome->converged = json_is_true(converged);
    for (size_t m = 0; m < WT_COUNT(measures); m++) {
        const json_t *number = json_object_get(object, measures[m].name);
        double value = json_number_value(number);
        whole &= json_is_number(number);
        memcpy((char *)outcome + measures[m].offset, &value, sizeof value);
    }
    return whole;
}

static void write_header(const wt_outcomes *table, wt_csv *csv) {
    wt_csv_plain(csv, "scenario");
    for (size_t m = 0; m < WT_COUNT(measures); m++) {
        wt_csv_plain(csv, measures[m].name);
    }
    wt_csv_plain(csv, "converged,compared_with,trusted,vehicle_hours_change_percent");
    for (size_t m = 0; m < WT_COUNT(measures); m++) {
        if (measures[m].compared) {
            wt_csv_plain(csv, measures[m].name);
            fputs("_change", csv->file);
        }
    }
    for (int v = 0; v < table->varied.count; v++) {
        wt_csv_text(csv, wt_names_at(&table->varied, v));
    }
    wt_csv_end_row(csv);
}

static void write_row(const wt_outcomes *table, wt_csv *csv, const wt_outcome_row *row) {
    const wt_outcome_row *reference = &table->rows[row->reference];
    const wt_outcome *now = &row->outcome, *before = &reference->outcome;
    wt_csv_text(csv, row->name);
    for (size_t m = 0; m < WT_COUNT(measures); m++) {
        wt_csv_number(csv, value_of(now, &measures[m]));
    }
    wt_csv_plain(csv, now->converged ? "yes" : "no");
    wt_csv_text(csv, reference->name);
    wt_csv_text(csv, row == reference ? "" : wt_outcomes_differ(now, before) ? "yes" : "no");
    wt_csv_number(csv, wt_percent_change(before->vehicle_hours, now->vehicle_hours));
    for (size_t m = 0; m < WT_COUNT(measures); m++) {
        if (measures[m].compared) {
            wt_csv_number(csv, value_of(now, &measures[m]) - value_of(before, &measures[m]));
        }
    }
    for (int v = 0; v < table->varied.count; v++) {
        wt_csv_text(csv, row->values[v] ? row->values[v] : "");
    }
    wt_csv_end_row(csv);
}

bool wt_outcomes_write(const wt_outcomes *table, wt_output *output, wt_error *error) {
    wt_csv csv = {.file = wt_output_open(output, "comparison.csv", error)};
    if (!csv.file) {
        return false;
    }
    write_header(table, &csv);
    for (int r = 0; r < table->count; r++) {
        write_row(table, &csv, &table->rows[r]);
    }
    return wt_output_close(output, csv.file, "comparison.csv", error);
}

bool wt_outcomes_converged(const wt_outcomes *table) {
    bool converged = true;
    for (int r = 0; r < table->count; r++) {
        converged &= table->rows[r].outcome.converged;
    }
    return converged;
}

json_t *wt_outcomes_summary(const wt_outcomes *table) {
    json_t *scenarios = json_array();
    bool whole = true;
    double gap = 0;
    for (int r = 0; r < table->count; r++) {
        const wt_outcome_row *row = &table->rows[r];
        json_t *entry = json_pack("{so}", "name", wt_json_text(row->name));
        whole &= json_object_update_new(entry, wt_outcome_to_json(&row->outcome)) == 0;
        whole &= json_object_set(entry, "settings", row->settings) == 0;
        whole &= json_array_append_new(scenarios, entry) == 0;
        gap = fmax(gap, row->outcome.relative_gap);
    }
    json_t *summary = whole ? json_pack("{sb so ss sO}", "converged", wt_outcomes_converged(table),
                                        "relative_gap", wt_json_number(gap), "length_unit",
                                        table->length_unit, "scenarios", scenarios)
                            : NULL;
    json_decref(scenarios);
    return summary;
}

void wt_outcomes_clear(wt_outcomes *table) {
    for (int r = 0; r < table->count; r++) {
        free(table->rows[r].name);
        json_decref(table->rows[r].settings);
        free((void *)table->rows[r].values);
    }
    free(table->rows);
    wt_names_clear(&table->varied);
    *table = (wt_outcomes){0};
}
