#include "cli/track_counts.h"

#include "base/csv.h"
#include "base/memory.h"
#include "cli/interrupt.h"
#include "cli/load.h"
#include "cli/print.h"
#include "cli/progress.h"
#include "cli/results.h"
#include "cli/time_options.h"
#include "formats/results/track_tables.h"
#include "report/findings/counts_report.h"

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
    wt_count_tracker *tracker;
    wt_track_tables *tables;
    size_t flows_every;
    wt_progress progress;
    FILE *answers; /* to a stream */
} count_follower;

bool wt_check_count_options(const wt_call *call, wt_error *error) {
    static const char *const with[] = {"count-interval", "count-wait", "date-order", "time-zone",
                                       NULL};
    static const char *const without[] = {"method", "reference", "hours", "step", "geojson", NULL};
    bool counts = wt_call_option(call, "counts") != NULL;
    for (const char *const *name = counts ? without : with; *name != NULL; name++) {
        if (wt_call_option(call, *name) != NULL) {
            return wt_refuse(error, "--%s has no meaning %s --counts; leave it out", *name,
                             counts ? "with" : "without");
        }
    }
    return true;
}

static bool answer_live(FILE *answers, const wt_track_sample *sample, wt_error *error) {
    const wt_tracked *tracked = &sample->methods[0];
    const wt_network *network = tracked->problem->network;
    wt_csv csv = {.file = answers};
    if (sample->number == 0) {
        wt_csv_plain(&csv, "time_h,link,flow,time");
        if (sample->outlook != NULL) {
            wt_csv_plain(&csv, "flow_ahead,time_ahead");
        }
        wt_csv_end_row(&csv);
    }
    for (int link = 0; link < network->link_count; link++) {
        wt_csv_number(&csv, sample->time_h);
        wt_csv_text(&csv, wt_names_at(&network->link_ids, link));
        wt_csv_rounded(&csv, tracked->solution.flow[link], LIVE_DIGITS);
        wt_csv_rounded(&csv, tracked->solution.time[link], LIVE_DIGITS);
        if (sample->outlook != NULL) {
            wt_csv_rounded(&csv, sample->outlook->expected.flow[link], LIVE_DIGITS);
            wt_csv_rounded(&csv, sample->outlook->expected.time[link], LIVE_DIGITS);
        }
        wt_csv_end_row(&csv);
    }
    if (fflush(answers) == 0) {
        return true;
    }
    if (errno != EPIPE) {
        return wt_fail(error, "standard output cannot be written: %s", strerror(errno));
    }
    wt_end_input(); /* nobody listens any more, as after Ctrl-C in a pipeline */
    return true;
}

static bool start_history(count_follower *follower, size_t total_steps, wt_error *error) {
    wt_counts_run *run = &follower->run;
    const wt_road_system *system = &run->study->system;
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
    run->largest_gap = fmax(run->largest_gap, tracked->solution.relative_gap);
    run->gap_missed = run->gap_missed || !sample->converged;
    wt_trace_offer(&run->demand, sample->time_h, tracked->layer_estimate);
    wt_frames_add(run->frames, sample->number, sample->time_h, tracked->problem->network,
                  tracked->solution.flow, tracked->solution.time);
}

static void warn_of_layers(const wt_counts_run *run) {
    wt_digest digest = {0};
    wt_counts_warn_of_layers(run, &digest);
    wt_print_warnings(&digest);
    wt_digest_clear(&digest);
}

/* A stream may never end, so its layers are judged early. */
static bool judge_layers(count_follower *follower, wt_error *error) {
    if (!wt_count_tracker_groups(follower->tracker, follower->run.group, error)) {
        return false;
    }
    warn_of_layers(&follower->run);
    return true;
}

static void show_notes(void *context) {
    wt_print_notes(((count_follower *)context)->call);
}

static bool take_step(void *context, const wt_count_step *step, const wt_counts_tally *tally,
                      wt_error *error) {
    count_follower *follower = context;
    wt_counts_run *run = &follower->run;
    if (tally->steps == 0 && !start_history(follower, tally->total_steps, error)) {
        return false;
    }
    const wt_track_sample *sample =
        wt_count_tracker_step(follower->tracker, step, &follower->call->reading.notes, error);
    bool with_links = tally->steps % follower->flows_every == 0;
    if (sample == NULL || !wt_track_tables_add(follower->tables, sample, with_links, error)) {
        return false;
    }
    keep_sample(run, sample);
    if (!follower->live) {
        wt_progress_show(&follower->progress, (double)tally->steps / (double)tally->total_steps);
        return true;
    }
    show_notes(follower);
    return answer_live(follower->answers, sample, error) &&
           (tally->steps + 1 != STEPS_TO_JUDGE_LAYERS || judge_layers(follower, error));
}

static bool read_client(wt_call *call, wt_counts_client *client, wt_error *error) {
    double wait_h = 2.0 / 3600;
    *client = (wt_counts_client){.interval_h = 1,
                                 .date_order = wt_call_option(call, "date-order"),
                                 .take_step = take_step,
                                 .before_waiting = show_notes};
    if (!wt_call_duration(call, "count-interval", &client->interval_h, error) ||
        !wt_call_duration(call, "count-wait", &wait_h, error) ||
        !wt_call_time_zone(call, &client->local_zone, error)) {
        return false;
    }
    client->wait_s = 3600 * wait_h;
    if (wt_call_option(call, "count-interval") == NULL) {
        wt_note(&call->reading.notes, WT_NOTE_ASSUMED, "the unit of counts", (wt_place){0},
                "counts are taken as veh/h; if they are vehicles in 15 minutes, say, give "
                "--count-interval 15min");
    }
    return (client->interval_h >= 1.0 / 3600 && client->interval_h <= 168 && wait_h >= 0) ||
           wt_refuse(error, "--count-interval must be from 1s to 7d, and --count-wait at least 0");
}

static bool write_results(wt_call *call, const wt_counts_run *run, wt_error *error) {
    return wt_counts_write_detectors(run, call->output, error) &&
           (!call->plots ||
            wt_results_report(call, wt_counts_page(run, call->figures, &call->reading.notes, error),
                              error)) &&
           wt_results_commit(call, wt_counts_summary(run), &run->study->keys, error);
}

static bool follow_stream(count_follower *follower, const wt_counts_client *client,
                          wt_error *error) {
    wt_end_input_on_interrupt();
    if (isatty(STDIN_FILENO)) {
        wt_say(follower->call,
               "Reading rows of time,link,count; Ctrl-C ends the run and keeps its results");
    }
    return wt_stream_counts(&follower->call->reading, STDIN_FILENO, "standard input", client,
                            &follower->run.tally, error);
}

static bool follow_counts(count_follower *follower, const wt_counts_client *client,
                          wt_error *error) {
    wt_counts_run *run = &follower->run;
    wt_call *call = follower->call;
    follower->progress = wt_progress_start(call, "Tracking");
    bool ok = follower->live ? follow_stream(follower, client, error)
                             : wt_read_counts(&call->reading, wt_call_option(call, "counts"),
                                              client, &run->tally, error);
    wt_progress_end(&follower->progress);
    run->detectors = wt_count_tracker_detectors(follower->tracker);
    if (!ok || !wt_track_tables_close(follower->tables, error) ||
        !wt_count_tracker_groups(follower->tracker, run->group, error) ||
        !write_results(call, run, error)) {
        return false;
    }
    call->gap_missed = run->gap_missed;
    wt_digest digest = wt_counts_digest(run);
    if (!follower->live || run->tally.steps < STEPS_TO_JUDGE_LAYERS) {
        wt_counts_warn_of_layers(run, &digest);
    }
    wt_results_tell(call, digest);
    return true;
}

static bool track_study(count_follower *follower, wt_counts_client *client, wt_error *error) {
    wt_counts_run *run = &follower->run;
    wt_call *call = follower->call;
    const wt_road_system *system = &run->study->system;
    wt_tracker_design design;
    wt_count_tracker_settings settings;
    if (!wt_choose_count_settings(run->study, call->threads, &design, &settings,
                                  &call->reading.notes, error)) {
        return false;
    }
    settings.interval_h = client->interval_h;
    client->network = system->network;
    client->context = follower;
    return WT_NEW(run->group, system->layer_count, error) && wt_results_open(call, error) &&
           (follower->tracker = wt_count_tracker_create(system, &settings, error)) != NULL &&
           (follower->tables = wt_track_tables_create(call->output, system, error)) != NULL &&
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
    if (study != NULL) {
        wt_print_notes(call);
    }
    return study;
}

/* Standard output is kept for the answers to a stream: all else that is said goes to standard
 * error instead. */
static bool reserve_output(FILE **answers, wt_error *error) {
    int copy = dup(STDOUT_FILENO);
    *answers = copy < 0 ? NULL : fdopen(copy, "w");
    if (*answers == NULL || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) {
        return wt_fail(error, "standard output cannot be written");
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    return true;
}

bool wt_track_counts(wt_call *call, int flows_every, wt_error *error) {
    bool live = strcmp(wt_call_option(call, "counts"), "-") == 0;
    count_follower follower = {.call = call, .live = live, .flows_every = (size_t)flows_every};
    wt_counts_client client;
    bool ok =
        read_client(call, &client, error) && (!live || reserve_output(&follower.answers, error));
    wt_study *study = ok ? load_study(call, error) : NULL;
    follower.run.study = study;
    ok = study != NULL && track_study(&follower, &client, error);
    if (follower.answers != NULL) {
        fclose(follower.answers);
    }
    wt_track_tables_free(follower.tables);
    wt_count_tracker_free(follower.tracker);
    wt_trace_clear(&follower.run.demand);
    wt_frames_free(follower.run.frames);
    free(follower.run.group);
    wt_study_free(study);
    return ok;
}
