#include "formats/results/outcomes.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

double wt_percent_change(double before, double after) {
    return before != 0 ? 100 * (after - before) / before : NAN;
}

typedef struct measure {
    const char *name, *unit; /* NULL for the unit of length */
    size_t offset;
    bool compared; /* it gets a column of changes */
} measure;

#define MEASURE(name, unit, compared)                                                              \
    { #name, unit, offsetof(wt_outcome, name), compared }

static const measure measures[] = {MEASURE(vehicle_hours, "veh h", true),
                                   MEASURE(vehicle_distance, NULL, true),
                                   MEASURE(delay_hours, "veh h", true),
                                   MEASURE(toll_revenue, "money", true),
                                   MEASURE(peak_time_h, "h", false),
                                   MEASURE(hours_over_capacity, "h", true),
                                   MEASURE(link_hours_over_capacity, "h", true),
                                   MEASURE(trips, "veh", true),
                                   MEASURE(unreachable_trips, "veh", false),
                                   MEASURE(uncertainty_hours, "veh h", false),
                                   MEASURE(relative_gap, "", false)};

#define WORTH(name, unit)                                                                          \
    { #name, unit, offsetof(wt_outcome, worth.name), false }

/* These come last in the table, and may be unknown. */
static const measure worths[] = {WORTH(user_benefit_hours, "veh h"),
                                 WORTH(user_benefit, "money"),
                                 WORTH(co2_tonnes, "t"),
                                 WORTH(fuel_litres, "l"),
                                 WORTH(trips_lost, "veh"),
                                 WORTH(trips_gained, "veh"),
                                 WORTH(stranded_trips, "veh")};

enum {
    MEASURE_COUNT = WT_COUNT(measures) + WT_COUNT(worths)
};

static const measure *any_measure(size_t m) {
    return m < WT_COUNT(measures) ? &measures[m] : &worths[m - WT_COUNT(measures)];
}

static double value_of(const wt_outcome *outcome, const measure *which) {
    double value;
    memcpy(&value, (const char *)outcome + which->offset, sizeof value);
    return value;
}

json_t *wt_outcome_to_json(const wt_outcome *outcome) {
    json_t *object = json_pack("{sb}", "converged", outcome->converged);
    for (size_t m = 0; object && m < MEASURE_COUNT; m++) {
        if (json_object_set_new(object, any_measure(m)->name,
                                wt_json_number(value_of(outcome, any_measure(m)))) != 0) {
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
    for (size_t m = 0; m < MEASURE_COUNT; m++) {
        const json_t *number = json_object_get(object, any_measure(m)->name);
        double value = json_is_null(number) ? NAN : json_number_value(number);
        whole &= json_is_number(number) || (json_is_null(number) && m >= WT_COUNT(measures));
        memcpy((char *)outcome + any_measure(m)->offset, &value, sizeof value);
    }
    return whole;
}

static wt_column column_of(const wt_outcomes *table, const measure *which) {
    return (wt_column)WT_EXACT(which->name, which->unit ? which->unit : table->length_unit);
}

static wt_result *start_table(const wt_outcomes *table, wt_results *results) {
    static const wt_column verdicts[] = {WT_FLAG("converged"), WT_TEXT("compared_with"),
                                         WT_FLAG("trusted"),
                                         WT_EXACT("vehicle_hours_change_percent", "%")};
    wt_result *result =
        wt_result_start(results, "comparison", (wt_column[]){WT_TEXT("scenario"), {0}});
    for (size_t m = 0; m < WT_COUNT(measures); m++) {
        wt_result_add_column(result, column_of(table, &measures[m]), NULL);
    }
    for (size_t i = 0; i < WT_COUNT(verdicts); i++) {
        wt_result_add_column(result, verdicts[i], NULL);
    }
    for (size_t m = 0; m < WT_COUNT(measures); m++) {
        if (measures[m].compared) {
            wt_result_add_column(result, column_of(table, &measures[m]), "change");
        }
    }
    for (int v = 0; v < table->varied.count; v++) {
        wt_result_add_column(result, (wt_column)WT_TEXT(wt_names_at(&table->varied, v)), NULL);
    }
    for (size_t m = 0; m < WT_COUNT(worths); m++) {
        wt_result_add_column(result, column_of(table, &worths[m]), NULL);
    }
    wt_result_add_column(result, (wt_column)WT_EXACT("co2_tonnes", "t"), "change");
    return result;
}

void wt_outcomes_tabulate(const wt_outcomes *table, wt_results *results) {
    wt_result *result = start_table(table, results);
    for (const wt_outcome_row *row = table->rows; row < table->rows + table->count; row++) {
        const wt_outcome_row *reference = &table->rows[row->reference];
        const wt_outcome *now = &row->outcome, *before = &reference->outcome;
        wt_result_text(result, row->name);
        for (size_t m = 0; m < WT_COUNT(measures); m++) {
            wt_result_number(result, value_of(now, &measures[m]));
        }
        wt_result_number(result, now->converged);
        wt_result_text(result, reference->name);
        bool trusted = wt_outcomes_differ(now, before) && !wt_saving_is_false(now, before);
        wt_result_number(result, row == reference ? NAN : (double)trusted);
        wt_result_number(result, wt_percent_change(before->vehicle_hours, now->vehicle_hours));
        for (size_t m = 0; m < WT_COUNT(measures); m++) {
            if (measures[m].compared) {
                wt_result_number(result,
                                 value_of(now, &measures[m]) - value_of(before, &measures[m]));
            }
        }
        for (int v = 0; v < table->varied.count; v++) {
            wt_result_text(result, row->values[v] ? row->values[v] : "");
        }
        for (size_t m = 0; m < WT_COUNT(worths); m++) {
            wt_result_number(result, value_of(now, &worths[m]));
        }
        wt_result_number(result, now->worth.co2_tonnes - before->worth.co2_tonnes);
    }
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
