/* A tracker's time, and its way back from a wrong one. */
#include "base/memory.h"
#include "study/counts/tracker_parts.h"

#include <string.h>

enum {
    LEAP_STRIDES = 4,
    DOUBTFUL_STEPS = 2, /* a leap is not yet borne out by so many */
    FEW_STEPS = 8       /* what so many have taught is worth little */
};

void wt_count_tracker_state(wt_count_tracker *tracker, wt_state *state) {
    size_t layers = (size_t)tracker->system->layer_count;
    const wt_exosystem *signal = &tracker->settings.model.signal;
    memcpy(tracker->frequencies, signal->frequencies,
           (size_t)signal->frequency_count * sizeof(double));
    state->count = 0;
    wt_state_add(state, "frequencies", tracker->frequencies, (size_t)signal->frequency_count,
                 WT_GIVEN);
    wt_state_add(state, "dated", &tracker->dated, 1, WT_NOT_NEGATIVE);
    wt_state_add(state, "origin_h", &tracker->origin_h, 1, 0);
    wt_state_add(state, "last_h", &tracker->last_h, 1, 0);
    wt_state_add(state, "stride_h", &tracker->stride_h, 1, WT_NOT_NEGATIVE);
    wt_state_add(state, "band_width", &tracker->band.width, 1, WT_POSITIVE);
    wt_state_add(state, "band_tests", &tracker->band.tests, 1, WT_NOT_NEGATIVE);
    wt_state_add(state, "band_ahead_width", &tracker->band_ahead.width, 1, WT_POSITIVE);
    wt_state_add(state, "band_ahead_tests", &tracker->band_ahead.tests, 1, WT_NOT_NEGATIVE);
    wt_state_add(state, "typical_intensities", tracker->typical.intensities, layers,
                 WT_NOT_NEGATIVE);
    wt_state_add(state, "typical_sums", tracker->typical.sums, layers, WT_NOT_NEGATIVE);
    wt_state_add(state, "typical_weight", &tracker->typical.weight, 1, WT_NOT_NEGATIVE);
    wt_layer_observer_list(&tracker->observer, state);
    wt_departures_list(&tracker->departures, state);
}

bool wt_count_tracker_clock(const wt_count_tracker *tracker, wt_count_calendar *calendar,
                            double *time_h) {
    *calendar = (wt_count_calendar){tracker->dated > 0, tracker->origin_h};
    *time_h = tracker->last_h - tracker->origin_h;
    return tracker->departures.steps > 0;
}

bool wt_count_tracker_has_leapt(const wt_count_tracker *tracker) {
    return tracker->before_leap && tracker->steps_since_leap <= DOUBTFUL_STEPS;
}

/* Copies the state to `copy` or back, unless that is NULL. Returns its size. */
static size_t copy_state(wt_count_tracker *tracker, double *copy, bool back) {
    wt_state state;
    size_t size = 0;
    wt_count_tracker_state(tracker, &state);
    for (int i = 0; i < state.count; i++) {
        const wt_state_part *part = &state.parts[i];
        if (copy) {
            memcpy(back ? part->values : copy + size, back ? copy + size : part->values,
                   part->count * sizeof(double));
        }
        size += part->count;
    }
    return size;
}

/* Wrong times may leap one after the other, so the state before the first of them is kept. */
static bool prepare_for_leap(wt_count_tracker *tracker, wt_error *error) {
    if (wt_count_tracker_has_leapt(tracker)) {
        return true;
    }
    if (!tracker->before_leap &&
        !WT_NEW(tracker->before_leap, copy_state(tracker, NULL, false), error)) {
        return false;
    }
    copy_state(tracker, tracker->before_leap, false);
    tracker->before_leap_h = tracker->last_h;
    tracker->steps_since_leap = 0;
    return true;
}

/* With no leap to undo, the model is kept as it is, unless it is so young that all of it may have
 * been learnt at the wrong times. */
static void go_back(wt_count_tracker *tracker, double time_h, double calendar_h) {
    if (tracker->before_leap && tracker->before_leap_h < calendar_h) {
        copy_state(tracker, tracker->before_leap, true);
        wt_kinship_clear(&tracker->typical.kinship); /* the typical demand may have moved */
    } else {
        if (tracker->departures.steps <= FEW_STEPS) {
            wt_layer_observer_forget(&tracker->observer);
        }
        wt_intensity_filter_rewind(tracker->observer.filter, calendar_h);
        tracker->last_h = calendar_h - LEAP_STRIDES * fmax(tracker->stride_h, 1e-3);
    }
    free(tracker->before_leap);
    tracker->before_leap = NULL;
    for (int link = 0; link < tracker->system->network->link_count; link++) {
        tracker->detectors[link].last_time_h = time_h;
        tracker->detectors[link].longest_pause_h = 0;
    }
}

bool wt_tracker_keep_time(wt_count_tracker *tracker, const wt_count_step *step,
                          wt_count_calendar calendar, wt_departure_step *departures,
                          wt_error *error) {
    double calendar_h = calendar.origin_h + step->time_h;
    bool first = tracker->departures.steps == 0;
    bool back = !first && (step->goes_back || calendar_h <= tracker->last_h);
    if (back) {
        go_back(tracker, step->time_h, calendar_h);
    }
    double elapsed_h = first ? 0 : fmax(calendar_h - tracker->last_h, 0);
    double stride_h = tracker->stride_h > 0 ? tracker->stride_h : fmin(elapsed_h, 24);
    if (!back && elapsed_h > 1.01 * LEAP_STRIDES * stride_h && !prepare_for_leap(tracker, error)) {
        return false;
    }
    departures->elapsed_h = elapsed_h;
    departures->strides = stride_h > 0 ? elapsed_h / stride_h : INFINITY;
    tracker->stride_h = stride_h + 0.05 * (fmin(elapsed_h, 3 * stride_h) - stride_h);
    tracker->steps_since_leap++;
    tracker->dated = calendar.dated;
    tracker->origin_h = calendar.origin_h;
    tracker->last_h = calendar_h;
    return true;
}
