#include "runs/track_model.h"

#include "formats/counts/model_file.h"
#include "formats/text/source.h"
#include "runs/tell.h"
#include "study/counts/tracked_roads.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct past_reader {
    wt_past_counts past;
    int link_count;
} past_reader;

static wt_count_calendar calendar_of(const wt_counts_tally *tally) {
    return (wt_count_calendar){tally->dated, tally->origin / 3600};
}

static bool take_past_step(void *context, const wt_count_step *step, const wt_counts_tally *tally,
                           wt_error *error) {
    past_reader *reader = context;
    reader->past.dated = tally->dated;
    return wt_past_counts_add(&reader->past, step, calendar_of(tally).origin_h, reader->link_count,
                              error);
}

static bool tell_progress(void *context, double done, wt_error *error) {
    return wt_tell_progress(context, "Learning from the history", done, error);
}

static bool learn(wt_track_model *model, const wt_study *study, wt_counts_client client,
                  const wt_count_tracker_settings *settings, wt_error *error) {
    wt_call *call = model->call;
    const char *path = wt_call_option(call, "history");
    past_reader reader = {{.interval_h = client.interval_h, .file = path},
                          client.network->link_count};
    wt_history_task task = {&study->system,
                            settings->windows,
                            settings->solver,
                            &reader.past,
                            &call->reading.notes,
                            tell_progress,
                            call};
    wt_counts_tally tally;
    client.take_step = take_past_step;
    client.context = &reader;
    bool ok = wt_read_counts(&call->reading, path, &client, &tally, error) &&
              wt_learn_history(&model->learnt, &task, error);
    model->history = &model->learnt;
    wt_past_counts_clear(&reader.past);
    return ok;
}

static void note_changes(const wt_track_model *model, const wt_road_system *system) {
    for (int c = 0; c < system->change_count; c++) {
        if (!isfinite(system->changes[c].window.start)) {
            wt_note(&model->call->reading.notes, WT_NOTE_ASSUMED, "changes without a start",
                    (wt_place){0}, "the change \"%s\" has no start, and %s",
                    wt_names_at(&system->change_names, c),
                    wt_change_is_usual(&system->changes[c], model->history)
                        ? "is taken to have been in force during the history; if it is new, give "
                          "it start = 0"
                        : "the history's counts on its links show that it is new");
        }
    }
}

/* A service can use one command line from its first start on: a file to resume that is not there
 * yet is no fault if this run saves it. */
static const char *file_to_resume(wt_call *call) {
    const char *path = wt_call_option(call, "resume"), *saved = wt_call_option(call, "save");
    if (path && saved && strcmp(path, saved) == 0 && access(path, F_OK) != 0) {
        wt_note(&call->reading.notes, WT_NOTE_WARNING, "no model to resume", (wt_place){path, 0},
                "there is no such file yet, so tracking starts afresh");
        return NULL;
    }
    return path;
}

static bool find_history(wt_track_model *model, wt_model_file *file, const wt_study *study,
                         const wt_counts_client *client, const wt_count_tracker_settings *settings,
                         wt_error *error) {
    wt_call *call = model->call;
    const char *past = wt_call_option(call, "history"), *resumed = file_to_resume(call);
    const char *saved = resumed ? resumed : past && wt_is_named(past, ".json") ? past : NULL;
    if (!saved) {
        return !past || learn(model, study, *client, settings, error);
    }
    if (!wt_model_open(file, &call->reading, saved, &study->system, error)) {
        return false;
    }
    model->resumed = resumed && wt_model_has(file, "live");
    if (!wt_model_has(file, "history")) {
        return !past || wt_refuse(error,
                                  "%s: this model was saved without a history; give it to --resume "
                                  "and leave out --history, or start afresh from past counts",
                                  saved);
    }
    if (resumed && past) {
        wt_note(&call->reading.notes, WT_NOTE_ASSUMED, "a history that is not read",
                (wt_place){past, 0}, "it is not read, as the model that is resumed has a history");
    }
    model->history = &model->learnt;
    return wt_model_read_history(file, &model->learnt, error);
}

static bool resume(wt_track_model *model, const wt_model_file *file, wt_error *error) {
    wt_state state;
    wt_count_tracker_state(model->tracker, &state);
    bool ok = wt_model_read_state(file, &state, error);
    model->resumed = wt_count_tracker_clock(model->tracker, &model->calendar, &model->resumed_h);
    return ok;
}

/* --save replaces its file, which must not be one of the user's own. */
static bool check_saved_file(wt_call *call, wt_error *error) {
    static const char start[] = "{\"kind\":\"wardrop-track model\"";
    const char *path = wt_call_option(call, "save"), *resumed = wt_call_option(call, "resume");
    FILE *file = path && !(resumed && strcmp(path, resumed) == 0) ? fopen(path, "re") : NULL;
    char found[sizeof start] = "";
    if (!file) {
        return true;
    }
    size_t size = fread(found, 1, sizeof found - 1, file);
    fclose(file);
    return size == 0 || strcmp(found, start) == 0 ||
           wt_refuse(error, "%s is there already and is no saved model; give --save another name",
                     path);
}

bool wt_track_model_start(wt_track_model *model, const wt_study *study,
                          const wt_counts_client *client, wt_error *error) {
    wt_call *call = model->call;
    const wt_road_system *system = &study->system;
    wt_count_tracker_settings settings;
    wt_model_file file = {0};
    bool ok = check_saved_file(call, error) &&
              wt_choose_count_settings(study, call->threads, &model->design, &settings,
                                       &call->reading.notes, error) &&
              find_history(model, &file, study, client, &settings, error);
    settings.interval_h = client->interval_h;
    if (ok && model->history) {
        wt_adopt_history(study, model->history, &model->design, &settings);
        note_changes(model, system);
    }
    ok = ok && (model->tracker = wt_count_tracker_create(system, &settings, error)) &&
         (!model->resumed || resume(model, &file, error)) &&
         (!wt_call_option(call, "save") ||
          (model->opening = wt_model_opening(system, model->history, error)));
    wt_model_close(&file);
    return ok;
}

void wt_track_model_clear(wt_track_model *model) {
    wt_count_tracker_free(model->tracker);
    wt_history_clear(&model->learnt);
    free(model->opening);
}

static void warn_of_times(const wt_track_model *model, const wt_count_step *step,
                          wt_count_calendar calendar) {
    bool dated = calendar.dated;
    wt_notes *notes = &model->call->reading.notes;
    const wt_history *history = model->history;
    wt_place place = step->counts[0].place;
    char clock[WT_CLOCK_SIZE];
    if (history && history->dated != dated && history->usual.kind_count > 1) {
        wt_note(notes, WT_NOTE_WARNING, "the day of the week", place,
                "only %s dates, so every day is taken for a working day; give both or neither",
                dated ? "the live counts have" : "the history has");
    }
    if (history && history->dated && dated && history->last_h > calendar.origin_h + step->time_h) {
        wt_note(notes, WT_NOTE_WARNING, "a history that is not past", place,
                "the history goes on after this first live count, so the estimates draw on later "
                "counts and their errors may flatter");
    }
    if (model->resumed && model->calendar.dated != dated) {
        wt_note(notes, WT_NOTE_WARNING, "times unlike the saved ones", place,
                "the model was saved from times with%s dates, unlike these", dated ? "out" : "");
    } else if (model->resumed && step->time_h <= model->resumed_h) {
        wt_note(notes, WT_NOTE_WARNING, "counts that the model has seen", place,
                "the model has seen counts up to %s already, so estimates until then draw on later "
                "counts; to load only its history, give it to --history",
                wt_format_clock(clock, model->resumed_h));
    }
}

wt_count_calendar wt_track_model_place(wt_track_model *model, wt_count_step *step,
                                       const wt_counts_tally *tally) {
    wt_count_calendar calendar = calendar_of(tally);
    if (model->resumed && model->calendar.dated && calendar.dated) {
        step->time_h += calendar.origin_h - model->calendar.origin_h;
        calendar = model->calendar;
    }
    if (tally->steps == 0) {
        warn_of_times(model, step, calendar);
    }
    return calendar;
}

bool wt_track_model_save(wt_track_model *model, wt_error *error) {
    wt_state state;
    wt_count_tracker_state(model->tracker, &state);
    return !model->opening ||
           wt_model_save(wt_call_option(model->call, "save"), model->opening, &state, error);
}
