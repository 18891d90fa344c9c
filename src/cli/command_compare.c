/* wardrop-track compare: scenarios side by side, over the whole run. */
#include "base/memory.h"
#include "base/text.h"
#include "cli/compare.h"
#include "cli/load.h"
#include "cli/print.h"
#include "cli/progress.h"
#include "cli/sweep.h"
#include "cli/words.h"
#include "study/values.h"

#include <limits.h>

static const wt_option options[] = {
    {"skims", "FORMAT", "also write mean OD times, costs and distances: csv or omx", NULL},
    {"geojson", NULL, "write links-NAME.geojson even with --no-plots", NULL},
    {"vary", "KEY=V1,V2,...", "a sweep: one run for each value; repeat for a grid", NULL},
    {"shard", "K/N", "do only the Kth of N shares of a sweep, and write no table", NULL},
    {"merge", NULL, "write the table of a sweep from its finished shards", NULL},
    {0}};

enum {
    MOST_TOLD = 6 /* alternatives whose findings are printed */
};

/* A file that states only a change, but names no base, silently runs on other demand. */
static void warn_if_baseless(const wt_study *study, const wt_study *base, wt_notes *notes) {
    bool based = wt_section_key(wt_keys_find(&study->keys, "run"), "base") != NULL;
    if (!based && study->profiles[0].assumed && !base->profiles[0].assumed) {
        wt_note(notes, WT_NOTE_WARNING, "alternatives without a base", (wt_place){0},
                "the scenario \"%s\" does not have the base's demand; to inherit it, put "
                "\"base = FILE\" in its [run]",
                study->name);
    }
}

static void take_slices(wt_study *study, const wt_run_settings *base, wt_notes *notes) {
    if (study->run.step_h != base->step_h) {
        wt_note(notes, WT_NOTE_ASSUMED, "scenarios with a step of their own", (wt_place){0},
                "the scenario \"%s\" takes the base's step of %g min", study->name,
                60 * base->step_h);
    }
    study->run.hours = base->hours;
    study->run.step_h = base->step_h;
}

static bool load_case(wt_comparison *comparison, int scenario, wt_error *error) {
    wt_call *call = comparison->call;
    wt_study *study = wt_call_scenario(call, &call->reading, call->operands[scenario + 1], NULL,
                                       WT_FOR_COMPARE, error);
    comparison->cases[scenario].study = study;
    const wt_study *base = comparison->cases[0].study;
    if (!study || !wt_check_same_span(study, &base->run, error)) {
        return false;
    }
    take_slices(study, &base->run, &call->reading.notes);
    warn_if_baseless(study, base, &call->reading.notes);
    wt_print_notes(call);
    return true;
}

static bool load_cases(wt_comparison *comparison, wt_error *error) {
    wt_outcomes *table = &comparison->table;
    int count = comparison->call->operand_count - 1;
    wt_names names = {0};
    bool done = WT_NEW(comparison->cases, count, error) && WT_NEW(table->rows, count, error) &&
                WT_NEW(comparison->differences, count, error) &&
                WT_NEW(comparison->frames, count, error) &&
                wt_name_scenarios(comparison->call, &names, error);
    comparison->count = table->count = done ? count : 0;
    for (int s = 0; done && s < count; s++) {
        table->rows[s].name = wt_text_copy(wt_names_at(&names, s), error);
        done = table->rows[s].name && load_case(comparison, s, error);
    }
    if (done) {
        snprintf(table->length_unit, sizeof table->length_unit, "%s",
                 wt_length_unit(comparison->cases[0].study->system.network));
    }
    wt_names_clear(&names);
    return done;
}

typedef struct watcher {
    const wt_comparison *comparison;
    int scenario;
    wt_progress bar;
} watcher;

static void watch_slice(void *context, size_t slice, const wt_network *network,
                        const wt_solution *solution) {
    watcher *w = context;
    const wt_run_settings *run = &w->comparison->cases[w->scenario].study->run;
    wt_frames_add(w->comparison->frames[w->scenario], slice, wt_slice_window(run, slice).start,
                  network, solution->flow, solution->time);
    double share = (double)(slice + 1) / (double)wt_slice_count(run);
    wt_progress_show(&w->bar, (w->scenario + share) / w->comparison->count);
}

static bool evaluate_cases(wt_comparison *comparison, wt_error *error) {
    watcher w = {.comparison = comparison, .bar = wt_progress_start(comparison->call, "Comparing")};
    wt_evaluation_settings settings = {.threads = comparison->call->threads,
                                       .detail = true,
                                       .observe = watch_slice,
                                       .context = &w};
    bool done = true;
    for (int s = 0; done && s < comparison->count; s++) {
        wt_case *one = &comparison->cases[s];
        w.scenario = s;
        comparison->frames[s] = wt_frames_create(
            one->study->system.network, wt_slice_count(&one->study->run), comparison->count, error);
        done = comparison->frames[s] &&
               wt_evaluate(&one->evaluation, one->study, &settings, error) &&
               (s == 0 ||
                wt_differences_find(&comparison->differences[s], comparison->cases, one, error));
        comparison->table.rows[s].outcome = one->evaluation.outcome;
    }
    wt_progress_end(&w.bar);
    return done;
}

static bool write_case_files(const wt_comparison *comparison, int scenario, wt_error *error) {
    const wt_case *one = &comparison->cases[scenario];
    char *stem = wt_text_format(error, "skims-%s", comparison->table.rows[scenario].name);
    bool done = stem &&
                wt_results_skims(comparison->call, stem, &one->study->system,
                                 &one->evaluation.pairs, error) &&
                (!wt_wants_geojson(comparison->call, one->study->system.network) ||
                 wt_compare_write_geojson(comparison, scenario, error));
    free(stem);
    return done;
}

static bool write_report(const wt_comparison *comparison, wt_error *error) {
    const wt_call *call = comparison->call;
    wt_figures *figures = call->plots ? wt_figures_create(call->output, error) : NULL;
    bool done = !call->plots || (figures && wt_compare_draw(comparison, figures, error));
    if (done) {
        wt_results_draw(figures);
        done = wt_compare_write_page(comparison, figures, error);
    }
    wt_figures_free(figures);
    return done;
}

static json_t *summarise(const wt_comparison *comparison) {
    json_t *summary = wt_outcomes_summary(&comparison->table);
    json_t *scenarios = json_object_get(summary, "scenarios");
    for (int s = 0; summary && s < comparison->count; s++) {
        if (json_object_set_new(json_array_get(scenarios, (size_t)s), "settings",
                                wt_json_keys(&comparison->cases[s].study->keys)) != 0) {
            json_decref(summary);
            summary = NULL;
        }
    }
    return summary;
}

static bool write_results(const wt_comparison *comparison, wt_error *error) {
    wt_call *call = comparison->call;
    bool done = wt_outcomes_write(&comparison->table, call->output, error) &&
                wt_compare_write_tables(comparison, error);
    for (int s = 0; done && s < comparison->count; s++) {
        done = write_case_files(comparison, s, error);
    }
    return done && write_report(comparison, error) &&
           wt_results_commit(call, summarise(comparison), NULL, error);
}

static void tell(const wt_comparison *comparison) {
    wt_call *call = comparison->call;
    wt_print_notes(call);
    wt_outcomes_tell(&comparison->table, call);
    for (int s = 1; s < comparison->count && s <= MOST_TOLD; s++) {
        char finding[WT_FINDING_SIZE];
        for (int i = 0, said = 0; i < WT_FINDING_COUNT; i++) {
            if (!wt_compare_finding(finding, comparison, s, i)) {
                continue;
            }
            if (said++ == 0) {
                wt_say(call, "\n%s", comparison->table.rows[s].name);
            }
            wt_say(call, "  %s", finding);
        }
    }
    wt_say(call, "\nResults are in %s; start with report.html", wt_output_folder(call->output));
}

static void clear_comparison(wt_comparison *comparison) {
    for (int s = 0; s < comparison->count; s++) {
        wt_evaluation_clear(&comparison->cases[s].evaluation);
        wt_study_free(comparison->cases[s].study);
        wt_frames_free(comparison->frames[s]);
    }
    free(comparison->cases);
    free(comparison->differences);
    free((void *)comparison->frames);
    wt_outcomes_clear(&comparison->table);
}

static bool compare(wt_call *call, wt_error *error) {
    if (wt_call_option(call, "vary") || wt_call_option(call, "shard") ||
        wt_call_option(call, "merge")) {
        return wt_sweep(call, error);
    }
    wt_comparison comparison = {.call = call};
    bool done = wt_check_skim_format(call, error) && load_cases(&comparison, error) &&
                wt_results_open(call, error) && evaluate_cases(&comparison, error) &&
                write_results(&comparison, error);
    if (done) {
        tell(&comparison);
    }
    clear_comparison(&comparison);
    return done;
}

const wt_command wt_command_compare = {
    .name = "compare",
    .operands = "NETWORK BASE ALT...",
    .summary = "scenarios side by side",
    .details = "Runs each scenario through the whole day on its known demand, and writes\n"
               "comparison.csv, the links and trips that gain and lose most, and report.html.\n\n"
               "A sweep, such as --vary growth=0%,10%,20%, gives totals only. It keeps each\n"
               "finished run in DIR/runs, so the same command resumes it after an interruption.",
    .min_operands = 2,
    .max_operands = INT_MAX,
    .shared_options = WT_RESULT_OPTIONS | WT_STUDY_OPTIONS | WT_SOLVER_OPTIONS | WT_SPAN_OPTIONS,
    .options = options,
    .run = compare};
