#include "runs/sweep_plan.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/scenario/scenario_file.h"
#include "runs/load.h"

#include <string.h>

static const wt_place vary_place = {"--vary", 0};

/* Adds `name`, and refuses one that is empty or there already. */
static bool add_new(wt_names *names, const char *name, const char *option, wt_error *error) {
    if (!*name || wt_names_find(names, name) >= 0) {
        return wt_refuse(error, "--vary %s has an empty or repeated item; write KEY=V1,V2,...",
                         option);
    }
    return wt_names_add(names, name, error) >= 0;
}

static bool add_axis(wt_sweep_plan *plan, const char *option, wt_error *error) {
    wt_names *varied = &plan->table.varied;
    if (varied->count == WT_MAX_VARIED) {
        return wt_refuse(error, "a sweep can vary at most %d keys", WT_MAX_VARIED);
    }
    if (!strchr(option, '=')) {
        return wt_refuse(error, "--vary is \"%s\"; write KEY=V1,V2,..., such as growth=0%%,10%%",
                         option);
    }
    wt_names *values = &plan->values[varied->count];
    char *text = wt_text_copy(option, error), *rest = text;
    bool done = text && add_new(varied, wt_text_trim(strsep(&rest, "=")), option, error);
    while (done && rest) {
        done = add_new(values, wt_text_trim(strsep(&rest, ",")), option, error);
    }
    free(text);
    return done;
}

/* Sets bit `v` of `axes` if the scenario has the named section that varied key `v` is in. */
static bool find_axes(const wt_sweep_plan *plan, const wt_call *call, const char *scenario,
                      unsigned *axes, wt_error *error) {
    wt_reading reading = {.supplies = call->reading.supplies};
    wt_keys keys = {0};
    bool done = wt_read_scenario(&reading, scenario, &keys, error);
    for (int v = 0; done && v < plan->table.varied.count; v++) {
        wt_keys probe = {0};
        done = wt_keys_set(&probe, wt_names_at(&plan->table.varied, v), "", vary_place, error);
        const char *title = done ? wt_names_at(&probe.titles, 0) : "run";
        bool general = strcmp(title, "run") == 0 || strcmp(title, "demand") == 0;
        *axes |= (unsigned)(general || wt_keys_find(&keys, title)) << v;
        wt_keys_clear(&probe);
    }
    wt_keys_clear(&keys);
    wt_reading_clear(&reading);
    return done;
}

static bool applies(unsigned axes, int v) {
    return v < WT_MAX_VARIED && (axes >> v & 1);
}

static double run_count(const wt_sweep_plan *plan, unsigned axes) {
    double count = 1;
    for (int v = 0; v < plan->table.varied.count; v++) {
        count *= applies(axes, v) ? plan->values[v].count : 1;
    }
    return count;
}

static bool name_row(const wt_outcomes *table, wt_outcome_row *row, const char *scenario,
                     wt_error *error) {
    row->name = wt_text_copy(scenario, error);
    for (int v = 0; row->name && v < table->varied.count; v++) {
        if (row->values[v]) {
            char *start = row->name;
            row->name = wt_text_format(error, "%s %s=%s", start, wt_names_at(&table->varied, v),
                                       row->values[v]);
            free(start);
        }
    }
    return row->name != NULL;
}

/* Combinations are numbered with the last key changing fastest. */
static bool fill_row(wt_sweep_plan *plan, wt_outcome_row *row, int combination, unsigned axes,
                     unsigned base_axes, wt_error *error) {
    if (!WT_NEW(row->values, plan->table.varied.count, error)) {
        return false;
    }
    for (int v = plan->table.varied.count - 1, stride = 1; v >= 0; v--) {
        int count = plan->values[v].count, choice = 0;
        if (applies(axes, v)) {
            choice = combination % count;
            combination /= count;
            row->values[v] = wt_names_at(&plan->values[v], choice);
        }
        if (applies(base_axes, v)) {
            row->reference += choice * stride;
            stride *= count;
        }
    }
    return true;
}

static bool list_runs(wt_sweep_plan *plan, const wt_call *call, const wt_names *names,
                      const unsigned *axes, wt_error *error) {
    wt_outcomes *table = &plan->table;
    double total = 0;
    for (int s = 0; s < names->count; s++) {
        total += run_count(plan, axes[s]);
    }
    if (total > WT_MAX_SWEEP_RUNS) {
        return wt_refuse(error, "the sweep has %g runs; the limit is %d", total, WT_MAX_SWEEP_RUNS);
    }
    bool done = WT_NEW(table->rows, total, error) && WT_NEW(plan->scenario_of_run, total, error);
    plan->base_run_count = done ? (int)run_count(plan, axes[0]) : 0;
    for (int s = 0; s < names->count; s++) {
        for (int combination = 0; done && combination < run_count(plan, axes[s]); combination++) {
            plan->scenario_of_run[table->count] = call->operands[s + 1];
            wt_outcome_row *row = &table->rows[table->count++];
            done = fill_row(plan, row, combination, axes[s], s > 0 ? axes[0] : 0, error) &&
                   name_row(table, row, wt_names_at(names, s), error);
        }
    }
    return done;
}

bool wt_sweep_plan_make(wt_sweep_plan *plan, const wt_call *call, wt_error *error) {
    wt_names names = {0};
    unsigned *axes = NULL, claimed = 0;
    bool done = wt_name_scenarios(call, &names, error) && WT_NEW(axes, names.count, error);
    for (int i = 0; done && i < call->given_count; i++) {
        done = strcmp(call->given[i].option->name, "vary") != 0 ||
               add_axis(plan, call->given[i].value, error);
    }
    for (int s = 0; done && s < names.count; s++) {
        done = find_axes(plan, call, call->operands[s + 1], &axes[s], error);
        claimed |= axes[s];
    }
    for (int s = 0; done && s < names.count; s++) {
        axes[s] |= ~claimed;
    }
    done = done && list_runs(plan, call, &names, axes, error);
    free(axes);
    wt_names_clear(&names);
    return done;
}

static wt_study *load_run(const wt_sweep_plan *plan, int run, const wt_call *call,
                          wt_reading *reading, wt_error *error) {
    const wt_outcomes *table = &plan->table;
    wt_keys varied = {0};
    bool done = true;
    for (int v = 0; done && v < table->varied.count; v++) {
        const char *value = table->rows[run].values[v];
        done = !value ||
               wt_keys_set(&varied, wt_names_at(&table->varied, v), value, vary_place, error);
    }
    wt_study *study = done ? wt_call_scenario(call, reading, plan->scenario_of_run[run], &varied,
                                              WT_FOR_COMPARE, error)
                           : NULL;
    wt_keys_clear(&varied);
    return study;
}

bool wt_sweep_plan_has_base(const wt_sweep_plan *plan, int run) {
    const wt_outcomes *table = &plan->table;
    bool other_demand = false;
    for (int v = 0; run < plan->base_run_count && v < table->varied.count; v++) {
        const char *key = wt_names_at(&table->varied, v);
        other_demand |= table->rows[run].values[v] != table->rows[0].values[v] &&
                        (wt_text_starts_with(key, "demand") || wt_text_starts_with(key, "growth") ||
                         wt_text_ends_with(key, ".growth"));
    }
    return run > 0 && !other_demand;
}

wt_study *wt_sweep_plan_load(const wt_sweep_plan *plan, int run, const wt_call *call,
                             wt_reading *reading, wt_error *error) {
    wt_study *study = load_run(plan, run, call, reading, error);
    bool done = study && (run > 0 || wt_check_first_scenario(call, study, &reading->notes, error));
    if (done && wt_sweep_plan_has_base(plan, run)) {
        wt_notes notes = reading->notes; /* the base tells its own */
        reading->notes = (wt_notes){0};
        study->base = study->own_base =
            load_run(plan, plan->table.rows[run].reference, call, reading, error);
        wt_notes_clear(&reading->notes);
        reading->notes = notes;
        done = study->base != NULL;
    }
    if (!done) {
        wt_study_free(study);
        return NULL;
    }
    if (run < plan->base_run_count) {
        free(study->elasticities);
        study->elasticities = NULL;
    }
    return study;
}

void wt_sweep_plan_clear(wt_sweep_plan *plan) {
    wt_outcomes_clear(&plan->table);
    for (int v = 0; v < WT_MAX_VARIED; v++) {
        wt_names_clear(&plan->values[v]);
    }
    free((void *)plan->scenario_of_run);
}
