/* wardrop-track track: follow the equilibrium through time. */
#include "base/limits.h"
#include "report/findings/track_report.h"
#include "runs/load.h"
#include "runs/results.h"
#include "runs/tables/track_tables.h"
#include "runs/time_options.h"
#include "runs/track_counts.h"

static const wt_option track_options[] = {
    {"method", "NAME", "one of the methods above (default gradient-feedback)", "tracker.method"},
    {"reference", "WHEN", "check against GLPK: auto (default), glpk or none", NULL},
    {"horizon", "DURATION", "also give the flows and times expected this far ahead",
     "tracker.horizon"},
    {"flows-every", "N", "write the links of every Nth sample to flows.csv", NULL},
    {"geojson", NULL, "write links.geojson even with --no-plots", NULL},
    {"counts", "FILE", "estimate from detector counts; - is a live stream", NULL},
    {"history", "FILE", "with --counts: learn from past counts, or from a saved .json", NULL},
    {"save", "FILE", "with --counts: keep what has been learnt in this .json file", NULL},
    {"resume", "FILE", "with --counts: go on from where that file was saved", NULL},
    {"count-interval", "DURATION", "counts are vehicles in this long (default 1h)", NULL},
    {"count-wait", "DURATION", "answer a live step after this much silence (default 2s)", NULL},
    WT_DATE_ORDER_OPTION,
    WT_TIME_ZONE_OPTION,
    {0}};

/* Thinning that the user did not ask for spares the last sample and those that GLPK singled out. */
static bool wants_links(const wt_track_run *run, bool automatic, const wt_track_sample *sample) {
    return sample->number % (size_t)run->flows_every == 0 ||
           (automatic && (sample->number + 1 == run->plan->sample_count ||
                          (sample->reference_flow && run->reference == WT_REFERENCE_AUTO)));
}

static bool follow(wt_call *call, wt_track_run *run, wt_track *track, wt_error *error) {
    const wt_road_system *system = &run->study->system;
    size_t count = run->plan->sample_count;
    bool automatic = run->flows_every == 0;
    if (automatic) {
        run->flows_every = (int)wt_usual_flows_every(count, system->network->link_count);
    }
    wt_track_tables tables = {&call->results, .system = system};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const wt_track_sample *sample = wt_track_step(track, error);
        ok = sample &&
             wt_track_tables_add(&tables, sample, wants_links(run, automatic, sample), error);
        if (ok) {
            wt_track_score_add(&run->score, sample);
            wt_track_history_add(&run->history, sample);
            ok = wt_tell_progress(call, "Tracking", (double)(i + 1) / (double)count, error);
        }
    }
    return ok;
}

static bool finish(wt_call *call, const wt_track_run *run, wt_error *error) {
    const wt_network *network = run->study->system.network;
    wt_check_sense(&run->score.symptoms, &call->reading.notes);
    wt_mention_missing_map(call, network);
    wt_track_tabulate(run, wt_wants_geojson(call, network), &call->results);
    call->gap_missed = !wt_track_reached_gap(&run->score);
    wt_page *page = NULL;
    return (!call->plots || (wt_track_add_figures(run, call->figures, error) &&
                             (page = wt_track_page(run, &call->results, error)))) &&
           wt_call_finish(call,
                          (wt_ending){wt_track_summary(run), &run->study->keys,
                                      wt_track_digest(run, &call->results), page},
                          error);
}

static bool track_study(wt_call *call, wt_study *study, wt_track_run run, wt_error *error) {
    wt_track *track =
        wt_track_create(study, run.reference, call->threads, &call->reading.notes, error);
    if (!track) {
        return false;
    }
    run.study = study;
    run.plan = wt_track_plan_of(track);
    wt_tell_notes(call);
    bool ok = wt_track_score_init(&run.score, study->run.hours, study->system.network->link_count,
                                  error) &&
              wt_street_plan_init(&run.streets, study->system.network, error) &&
              (!call->plots || wt_track_history_init(&run.history, study, run.plan, error)) &&
              follow(call, &run, track, error) && finish(call, &run, error);
    wt_track_history_clear(&run.history);
    wt_street_plan_clear(&run.streets);
    wt_track_score_clear(&run.score);
    wt_track_free(track);
    return ok;
}

static bool run_track(wt_call *call, wt_error *error) {
    int reference = WT_REFERENCE_AUTO, flows_every = 0;
    if (!wt_call_choice(call, "reference", wt_reference_use_names, &reference, error) ||
        !wt_call_integer(call, "flows-every", 1, WT_MAX_SAMPLES, &flows_every, error) ||
        !wt_check_count_options(call, error)) {
        return false;
    }
    if (wt_call_option(call, "counts")) {
        return wt_track_counts(call, flows_every, error);
    }
    wt_track_run run = {.reference = (wt_reference_use)reference, .flows_every = flows_every};
    wt_study *study = wt_call_study(call, WT_FOR_TRACK, error);
    bool ok = study && wt_call_open(call, error) && track_study(call, study, run, error);
    wt_study_free(study);
    return ok;
}

const wt_command wt_command_track = {
    .name = "track",
    .operands = "NETWORK [SCENARIO]",
    .summary = "follow the equilibrium through time",
    .details = "Writes samples.csv, flows.csv, summary.json, figures and report.html.\n"
               "\n"
               "Methods:\n"
               "  gradient-feedback      the tracker: knows the periods, and learns the rest\n"
               "  parameter-feedback     knows the demand, so it has no start-up\n"
               "  gradient-flow          no model; small networks only\n"
               "  prediction-correction  extrapolates the measured demand\n"
               "  hold                   solves for the last measurement and keeps it\n"
               "  all                    compares their errors",
    .min_operands = 1,
    .max_operands = 2,
    .shared_options = WT_RESULT_OPTIONS | WT_STUDY_OPTIONS | WT_SOLVER_OPTIONS | WT_SPAN_OPTIONS,
    .options = track_options,
    .run = run_track};
