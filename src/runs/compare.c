/* wardrop-track compare: scenarios side by side, over the whole run. */
#include "base/memory.h"
#include "base/text.h"
#include "report/findings/compare_report.h"
#include "runs/calibrate/validate.h"
#include "runs/load.h"
#include "runs/results.h"
#include "runs/routes/compare_routes.h"
#include "runs/sweep.h"
#include "runs/tables/compare_tables.h"
#include "runs/tables/street_tables.h"
#include "runs/tables/worth_tables.h"
#include "study/scenario/values.h"

#include <limits.h>
#include <math.h>

static const wt_option options[] = {
    {"skims", "FORMAT", "also write mean OD times, costs and distances: csv or omx", NULL},
    WT_COUNT_OPTIONS("validate the base against a table of traffic counts"),
    WT_ROUTE_OPTIONS,
    {"geojson", NULL, "write links-NAME.geojson even with --no-plots", NULL},
    {"vary", "KEY=V1,V2,...", "a sweep: one run for each value; repeat for a grid", NULL},
    {"shard", "K/N", "do only the Kth of N shares of a sweep, and write no table", NULL},
    {"merge", NULL, "write the table of a sweep from its finished shards", NULL},
    {0}};

typedef struct compare_job {
    wt_call *call;
    wt_comparison comparison;
    wt_frames **frames; /* by scenario; each NULL with --no-plots */
    int scenario;       /* the one being evaluated */
    wt_validator validator;
} compare_job;

/* A file that states only a change, but names no base, silently runs on other demand. */
static void warn_if_baseless(const wt_study *study, const wt_study *base, wt_notes *notes) {
    bool based = wt_section_key(wt_keys_find(&study->keys, "run"), "base") != NULL;
    if (!based && ((study->profiles[0].assumed && !base->profiles[0].assumed) ||
                   (study->guessed && !base->guessed))) {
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

static bool load_case(wt_call *call, wt_comparison *comparison, int scenario, wt_error *error) {
    wt_study *study = wt_call_scenario(call, &call->reading, call->operands[scenario + 1], NULL,
                                       WT_FOR_COMPARE, error);
    comparison->cases[scenario].study = study;
    const wt_study *base = comparison->cases[0].study;
    if (!study || !wt_check_same_span(study, &base->run, error) ||
        (scenario == 0 && !wt_check_first_scenario(call, study, &call->reading.notes, error))) {
        return false;
    }
    study->base = scenario > 0 ? base : NULL;
    if (scenario == 0 && isnan(wt_kilometres_per_unit(study->system.network))) {
        wt_note(
            &call->reading.notes, WT_NOTE_ASSUMED, "fuel and CO2", (wt_place){0},
            "the links have no lengths in a known unit, so there is no estimate of fuel or CO2; "
            "length_unit in [run] names the unit");
    }
    comparison->table.rows[scenario].settings = wt_json_keys(&study->keys);
    comparison->table.length_unit = wt_network_length_unit(base->system.network);
    take_slices(study, &base->run, &call->reading.notes);
    warn_if_baseless(study, base, &call->reading.notes);
    wt_tell_notes(call);
    return wt_street_plan_init(&comparison->cases[scenario].streets, study->system.network, error);
}

static bool load_cases(compare_job *job, wt_error *error) {
    wt_comparison *comparison = &job->comparison;
    wt_outcomes *table = &comparison->table;
    int count = job->call->operand_count - 1;
    wt_names names = {0};
    bool done = WT_NEW(comparison->cases, count, error) && WT_NEW(table->rows, count, error) &&
                WT_NEW(comparison->differences, count, error) &&
                WT_NEW(job->frames, count, error) && wt_name_scenarios(job->call, &names, error);
    comparison->count = table->count = done ? count : 0;
    for (int s = 0; done && s < count; s++) {
        table->rows[s].name = wt_text_copy(wt_names_at(&names, s), error);
        done = table->rows[s].name && load_case(job->call, comparison, s, error);
    }
    wt_names_clear(&names);
    return done;
}

static bool watch_slice(void *context, size_t slice, const wt_network *network,
                        const wt_solution *solution, wt_error *error) {
    compare_job *job = context;
    const wt_run_settings *run = &job->comparison.cases[job->scenario].study->run;
    wt_frames_add(job->frames[job->scenario], slice, wt_slice_window(run, slice).start, network,
                  solution->flow, solution->time);
    double share = (double)(slice + 1) / (double)wt_slice_count(run);
    return wt_tell_progress(job->call, "Comparing", (job->scenario + share) / job->comparison.count,
                            error);
}

static bool evaluate_cases(compare_job *job, wt_error *error) {
    wt_comparison *comparison = &job->comparison;
    wt_evaluation_settings settings = {
        .threads = job->call->threads, .detail = true, .observe = watch_slice, .context = job};
    bool done = true;
    for (int s = 0; done && s < comparison->count; s++) {
        wt_case *one = &comparison->cases[s];
        job->scenario = s;
        settings.routes = &one->routes;
        if (job->call->plots) {
            job->frames[s] =
                wt_frames_create(one->study->system.network, wt_slice_count(&one->study->run),
                                 comparison->count, error);
            done = job->frames[s] != NULL;
        }
        done = done && wt_evaluate(&one->evaluation, one->study, &settings, error) &&
               (s == 0 ||
                wt_differences_find(&comparison->differences[s], comparison->cases, one, error));
        comparison->table.rows[s].outcome = one->evaluation.outcome;
        if (done && s > 0 && job->call->plots) {
            one->what_if =
                wt_try_other_elasticity(one->study, &one->evaluation, job->call->threads);
        }
    }
    return done;
}

static bool finish(compare_job *job, wt_error *error) {
    wt_call *call = job->call;
    const wt_comparison *comparison = &job->comparison;
    const wt_network *network = comparison->cases[0].study->system.network;
    wt_compare_tabulate(comparison, wt_wants_geojson(call, network), &call->results);
    wt_compare_tabulate_streets(comparison, &call->results);
    wt_worth_tabulate(comparison, &call->results);
    for (int s = 0; s < comparison->count; s++) {
        const wt_case *one = &comparison->cases[s];
        char *stem = wt_compare_file_name(comparison, s, "skims", wt_results_error(&call->results));
        wt_call_skims(call, stem, &one->study->system, &one->evaluation.pairs);
        free(stem);
    }
    wt_mention_missing_map(call, network);
    call->gap_missed = !wt_outcomes_converged(&comparison->table);
    wt_page *page = NULL;
    if (call->plots && (!wt_compare_add_figures(comparison, call->threads, call->figures, error) ||
                        !(page = wt_compare_page(comparison, call->operands[0], job->frames,
                                                 &call->results, error)))) {
        return false;
    }
    wt_ending ending = {wt_outcomes_summary(&comparison->table), NULL,
                        wt_compare_digest(comparison, &call->results), page};
    wt_validator_report(&job->validator, call, NULL, &ending);
    return wt_call_finish(call, ending, error);
}

static void clear_job(compare_job *job) {
    wt_comparison *comparison = &job->comparison;
    wt_validator_clear(&job->validator);
    for (int s = 0; s < comparison->count; s++) {
        wt_evaluation_clear(&comparison->cases[s].evaluation);
        wt_route_request_clear(&comparison->cases[s].routes);
        wt_closures_clear(&comparison->cases[s].closures);
        wt_street_plan_clear(&comparison->cases[s].streets);
        wt_study_free(comparison->cases[s].study);
        wt_frames_free(job->frames[s]);
    }
    free(comparison->cases);
    free(comparison->differences);
    free((void *)job->frames);
    wt_outcomes_clear(&comparison->table);
}

static bool compare(wt_call *call, wt_error *error) {
    if (wt_call_option(call, "vary") || wt_call_option(call, "shard") ||
        wt_call_option(call, "merge")) {
        return (!(wt_call_option(call, "counts") || wt_call_option(call, "count-interval")) ||
                wt_refuse(error,
                          "a sweep takes no counts; validate its base with solve --counts")) &&
               wt_sweep(call, error);
    }
    if (call->operand_count == 2) {
        wt_note(&call->reading.notes, WT_NOTE_ASSUMED, "a base alone", (wt_place){0},
                "there is only a base, so these are its totals; name alternatives after it");
    }
    compare_job job = {.call = call};
    bool done =
        wt_check_skim_format(call, error) && load_cases(&job, error) &&
        wt_compare_read_routes(call, &job.comparison, error) &&
        wt_validator_read(&job.validator, call, &job.comparison.cases[0].study->system, error) &&
        wt_call_open(call, error) &&
        wt_validator_solve(&job.validator, call, call->operands[1], error) &&
        evaluate_cases(&job, error) && wt_compare_add_routes(call, &job.comparison, error) &&
        finish(&job, error);
    clear_job(&job);
    return done;
}

const wt_command wt_command_compare = {
    .name = "compare",
    .operands = "NETWORK BASE ALT...",
    .summary = "scenarios side by side",
    .details = "Runs each scenario through the whole day on its known demand, and writes\n"
               "comparison.csv, the streets and trips that gain and lose most, and report.html.\n\n"
               "A sweep, such as --vary growth=0%,10%,20%, gives totals only. It keeps each\n"
               "finished run in DIR/runs, so the same command resumes it after an interruption.",
    .min_operands = 2,
    .max_operands = INT_MAX,
    .shared_options = WT_RESULT_OPTIONS | WT_STUDY_OPTIONS | WT_SOLVER_OPTIONS | WT_SPAN_OPTIONS,
    .options = options,
    .run = compare};
