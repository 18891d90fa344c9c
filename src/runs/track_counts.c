#include "runs/track_counts.h"

#include "base/memory.h"
#include "report/findings/counts_report.h"
#include "runs/load.h"
#include "runs/results.h"
#include "runs/tables/track_tables.h"
#include "runs/time_options.h"
#include "runs/track_model.h"
#include "study/scenario/scenario_worth.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum {
    LIVE_DIGITS = 10,
    STEPS_TO_JUDGE_LAYERS = 4
};

typedef struct count_follower {
    wt_call *call;
    bool live;
    wt_counts_run run;
    wt_track_model model;
    wt_track_tables tables;
    size_t flows_every;
    double origin_h; /* of the last step's calendar */
    wt_result *left_out;
    wt_result *answers; /* to a stream */
    bool unheard;       /* their reader has gone */
} count_follower;

bool wt_check_count_options(const wt_call *call, wt_error *error) {
    static const char *const with[] = {"count-interval", "count-wait", "date-order", "time-zone",
                                       "history",        "save",       "resume",     NULL};
    static const char *const without[] = {"method", "reference", "start", "hours",
                                          "step",   "geojson",   NULL};
    bool counts = wt_call_option(call, "counts") != NULL;
    for (const char *const *name = counts ? without : with; *name != NULL; name++) {
        if (wt_call_option(call, *name) != NULL) {
            return wt_refuse(error, "--%s has no meaning %s --counts; leave it out", *name,
                             counts ? "with" : "without");
        }
    }
    return true;
}

static wt_result *start_answers(wt_call *call, const wt_network *network, bool ahead) {
    const wt_column flow = WT_ROUNDED("flow", "veh/h", LIVE_DIGITS),
                    time = WT_ROUNDED("time", wt_network_time_unit(network), LIVE_DIGITS);
    wt_result *table = wt_result_start_in(
        &call->results, call->client.answers,
        (wt_column[]){WT_EXACT("time_h", "h"), WT_TEXT("link"), flow, time, {0}});
    if (ahead) {
        wt_result_add_column(table, flow, "ahead");
        wt_result_add_column(table, time, "ahead");
    }
    wt_result_add_column(table, flow, "low");
    wt_result_add_column(table, flow, "high");
    if (ahead) {
        wt_result_add_column(table, flow, "ahead_low");
        wt_result_add_column(table, flow, "ahead_high");
    }
    return table;
}

/* After Ctrl-C in a pipeline nobody listens any more, but the run still ends as usual. */
static bool answer_live(count_follower *follower, const wt_track_sample *sample, wt_error *error) {
    wt_call *call = follower->call;
    const wt_solution *now = &sample->methods[0].solution;
    const wt_network *network = follower->run.study->system.network;
    if (!follower->answers) {
        follower->answers = start_answers(call, network, sample->outlook != NULL);
    }
    for (int link = 0; link < network->link_count; link++) {
        wt_result_number(follower->answers, sample->time_h);
        wt_result_text(follower->answers, wt_names_at(&network->link_ids, link));
        WT_RESULT_NUMBERS(follower->answers, now->flow[link], now->time[link]);
        if (sample->outlook != NULL) {
            const wt_solution *ahead = &sample->outlook->expected;
            WT_RESULT_NUMBERS(follower->answers, ahead->flow[link], ahead->time[link]);
        }
        WT_RESULT_NUMBERS(follower->answers, sample->band.low[link], sample->band.high[link]);
        if (sample->outlook != NULL) {
            wt_flow_band band = sample->outlook->band;
            WT_RESULT_NUMBERS(follower->answers, band.low[link], band.high[link]);
        }
    }
    if (fflush(call->client.answers) == 0 && !ferror(call->client.answers)) {
        return true;
    }
    follower->unheard = !(call->client.input_ended && *call->client.input_ended);
    return !follower->unheard ||
           wt_fail(error, "standard output cannot be written: %s", strerror(errno));
}

static bool start_records(count_follower *follower, size_t total_steps, wt_error *error) {
    wt_counts_run *run = &follower->run;
    const wt_road_system *system = &run->study->system;
    follower->left_out = wt_counts_start_left_out(&follower->call->results);
    if (follower->flows_every == 0) {
        follower->flows_every = wt_usual_flows_every(total_steps, system->network->link_count);
    }
    return follower->live || !follower->call->plots ||
           (wt_trace_init(&run->demand, total_steps, (size_t)system->layer_count, error) &&
            (run->frames = wt_frames_create(system->network, total_steps, 1, error)) != NULL);
}

static void keep_sample(wt_counts_run *run, const wt_track_sample *sample) {
    const wt_tracked *tracked = &sample->methods[0];
    run->first_h = sample->number == 0 ? sample->time_h : fmin(run->first_h, sample->time_h);
    run->last_h = sample->time_h;
    run->demand_sum += tracked->demand_estimate;
    run->largest_gap = fmax(run->largest_gap, tracked->solution.relative_gap);
    run->gap_missed = run->gap_missed || !sample->converged;
    wt_symptoms symptoms =
        wt_symptoms_of(tracked->problem->network, &tracked->solution, tracked->demand_estimate);
    wt_symptoms_keep_worst(&run->symptoms, &symptoms);
    wt_trace_offer(&run->demand, sample->time_h, tracked->layer_estimate);
    wt_frames_add(run->frames, sample->number, sample->time_h, tracked->problem->network,
                  tracked->solution.flow, tracked->solution.time);
}

/* A stream may never end, so its layers are judged early. */
static bool judge_layers(count_follower *follower, wt_error *error) {
    if (!wt_count_tracker_groups(follower->model.tracker, follower->run.group, error)) {
        return false;
    }
    wt_counts_warn_of_layers(&follower->run, &follower->call->reading.notes);
    return true;
}

static void show_notes(void *context) {
    wt_tell_notes(((count_follower *)context)->call);
}

/* A stream is saved before each answer, since it may be cut off; but not at a time that may be
 * wrong. A file's first step shows early whether saving works. */
static bool save_step(count_follower *follower, size_t steps, wt_error *error) {
    bool due = follower->live ? !wt_count_tracker_has_leapt(follower->model.tracker) : steps == 0;
    return !due || wt_track_model_save(&follower->model, error);
}

static bool take_step(void *context, const wt_count_step *given, const wt_counts_tally *tally,
                      wt_error *error) {
    count_follower *follower = context;
    wt_counts_run *run = &follower->run;
    if (tally->steps == 0 && !start_records(follower, tally->total_steps, error)) {
        return false;
    }
    wt_count_step step = *given;
    wt_count_calendar calendar = wt_track_model_place(&follower->model, &step, tally);
    const wt_count_answer *answer = wt_count_tracker_step(follower->model.tracker, &step, calendar,
                                                          &follower->call->reading.notes, error);
    bool with_links = tally->steps % follower->flows_every == 0;
    if (answer == NULL || !save_step(follower, tally->steps, error) ||
        !wt_track_tables_add(&follower->tables, &answer->sample, with_links, error)) {
        return false;
    }
    const wt_track_sample *sample = &answer->sample;
    follower->origin_h = calendar.origin_h;
    wt_counts_list_left_out(follower->left_out, run, &step, answer->verdicts);
    keep_sample(run, sample);
    if (follower->live && tally->steps + 1 == STEPS_TO_JUDGE_LAYERS &&
        !judge_layers(follower, error)) {
        return false;
    }
    if (follower->live) {
        wt_note_unread(&follower->call->reading);
        show_notes(follower);
    }
    return follower->live && follower->call->client.answers
               ? answer_live(follower, sample, error)
               : wt_tell_progress(
                     follower->call, "Tracking",
                     follower->live ? 0 : (double)tally->steps / (double)tally->total_steps, error);
}

static bool read_client(wt_call *call, wt_counts_client *client, wt_error *error) {
    double wait_h = 2.0 / 3600;
    *client = (wt_counts_client){.interval_h = 1,
                                 .date_order = wt_call_option(call, "date-order"),
                                 .take_step = take_step,
                                 .before_waiting = show_notes};
    if (!wt_call_count_interval(call, &client->interval_h, error) ||
        !wt_call_duration(call, "count-wait", &wait_h, error) ||
        !wt_call_time_zone(call, &client->local_zone, error)) {
        return false;
    }
    client->wait_s = 3600 * wait_h;
    return wait_h >= 0 || wt_refuse(error, "--count-wait must be at least 0");
}

static bool finish(count_follower *follower, wt_error *error) {
    wt_counts_run *run = &follower->run;
    wt_call *call = follower->call;
    run->detectors = wt_count_tracker_detectors(follower->model.tracker);
    run->history = follower->model.history;
    run->tally.origin = 3600 * follower->origin_h;
    wt_counts_tabulate(run, &call->results);
    wt_check_sense(&run->symptoms, &call->reading.notes);
    call->gap_missed = run->gap_missed;
    wt_page *page = NULL;
    return (follower->live || wt_track_model_save(&follower->model, error)) &&
           judge_layers(follower, error) &&
           (!call->plots || (page = wt_counts_page(run, call->figures, error))) &&
           wt_call_finish(
               call,
               (wt_ending){wt_counts_summary(run), &run->study->keys, wt_counts_digest(run), page},
               error);
}

static bool follow_stream(count_follower *follower, const wt_counts_client *client,
                          wt_error *error) {
    wt_call_enter(follower->call, WT_STREAMING);
    if (isatty(STDIN_FILENO)) {
        wt_say(follower->call,
               "Reading rows of time,link,count; Ctrl-C ends the run and keeps its results");
    }
    return wt_stream_counts(&follower->call->reading, STDIN_FILENO, "standard input", client,
                            &follower->run.tally, error);
}

static bool follow_counts(count_follower *follower, const wt_counts_client *client,
                          wt_error *error) {
    wt_call *call = follower->call;
    bool ok = follower->live ? follow_stream(follower, client, error)
                             : wt_read_counts(&call->reading, wt_call_option(call, "counts"),
                                              client, &follower->run.tally, error);
    if (!ok && follower->unheard) {
        call->incomplete = true;
        finish(follower, NULL); /* the first failure is the one to report */
    }
    return ok && finish(follower, error);
}

static bool track_study(count_follower *follower, wt_counts_client *client, wt_error *error) {
    wt_counts_run *run = &follower->run;
    wt_call *call = follower->call;
    const wt_road_system *system = &run->study->system;
    client->network = system->network;
    client->context = follower;
    follower->tables = (wt_track_tables){&call->results, .system = system};
    return WT_NEW(run->group, system->layer_count, error) && wt_call_open(call, error) &&
           wt_track_model_start(&follower->model, run->study, client, error) &&
           follow_counts(follower, client, error);
}

/* As for one solve at time 0, so that neither a profile nor a peak hour is assumed. */
static wt_study *load_study(wt_call *call, wt_error *error) {
    const char *scenario = call->operand_count > 1 ? call->operands[1] : NULL;
    wt_keys start = {0};
    wt_study *study =
        wt_keys_set(&start, "run.at", "0", (wt_place){"--counts", 0}, error)
            ? wt_call_scenario(call, &call->reading, scenario, &start, WT_FOR_SOLVE, error)
            : NULL;
    wt_keys_clear(&start);
    if (study &&
        !wt_check_fixed_demand(
            study,
            "counts show the trips that are made, so no elasticity applies; leave out --counts",
            error)) {
        wt_study_free(study);
        return NULL;
    }
    if (study != NULL) {
        wt_tell_notes(call);
    }
    return study;
}

bool wt_track_counts(wt_call *call, int flows_every, wt_error *error) {
    bool live = strcmp(wt_call_option(call, "counts"), "-") == 0;
    count_follower follower = {
        .call = call, .live = live, .model.call = call, .flows_every = (size_t)flows_every};
    wt_counts_client client;
    wt_study *study = read_client(call, &client, error) ? load_study(call, error) : NULL;
    follower.run.study = study;
    bool ok = study != NULL && track_study(&follower, &client, error);
    wt_track_model_clear(&follower.model);
    wt_trace_clear(&follower.run.demand);
    wt_frames_free(follower.run.frames);
    free(follower.run.group);
    wt_study_free(study);
    return ok;
}
