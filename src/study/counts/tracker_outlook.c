/* A tracker's flows one horizon ahead. */
#include "base/memory.h"
#include "control/dense.h"
#include "study/counts/tracker_parts.h"

bool wt_look_ahead_init(wt_count_tracker *tracker, wt_error *error) {
    const wt_count_tracker_settings *settings = &tracker->settings;
    wt_look_ahead *ahead = &tracker->ahead;
    int n = tracker->system->network->link_count;
    if (!WT_NEW(ahead->arrays, wt_dense_at(1 + 2 * WT_PENDING_OUTLOOKS, 0, n), error)) {
        return false;
    }
    for (int link = 0; link < n; link++) {
        ahead->arrays[link] = NAN;
    }
    for (int i = 0; i < WT_PENDING_OUTLOOKS; i++) {
        double *flow = ahead->arrays + wt_dense_at(1 + 2 * i, 0, n);
        ahead->pending[i] = (wt_pending_outlook){NAN, flow, flow + n};
    }
    return wt_flow_model_init(&ahead->model, tracker->system, settings->history, settings->windows,
                              &settings->solver, error) &&
           wt_flow_estimate_init(&ahead->estimate, tracker->system, error);
}

void wt_look_ahead_clear(wt_look_ahead *ahead) {
    wt_flow_model_clear(&ahead->model);
    wt_flow_estimate_clear(&ahead->estimate);
    free(ahead->arrays);
}

static void test_pending(wt_count_tracker *tracker, const wt_observed *now) {
    for (int i = 0; i < WT_PENDING_OUTLOOKS; i++) {
        wt_pending_outlook *pending = &tracker->ahead.pending[i];
        if (!(fabs(pending->calendar_h - now->calendar_h) <= fmin(tracker->stride_h / 2, 0.5))) {
            continue;
        }
        int tested = 0, missed = 0;
        for (int r = 0; r < now->step->count; r++) {
            const wt_link_reading *reading = &tracker->readings[r];
            if (reading->state <= WT_DETECTOR_OUTLYING) {
                tested++;
                missed += !wt_band_holds(&tracker->band_ahead, pending->flow[reading->link],
                                         pending->variance[reading->link], reading->flow);
            }
        }
        wt_band_learn(&tracker->band_ahead, tested, missed);
        pending->calendar_h = NAN;
    }
}

/* Outlooks are spaced so that none is replaced before its time. */
static void keep_pending(wt_count_tracker *tracker, double calendar_h) {
    wt_look_ahead *ahead = &tracker->ahead;
    double spacing_h = tracker->settings.horizon_h / (WT_PENDING_OUTLOOKS - 1);
    if (fabs(calendar_h - ahead->pending[ahead->newest].calendar_h) < spacing_h) {
        return;
    }
    ahead->newest = (ahead->newest + 1) % WT_PENDING_OUTLOOKS;
    wt_pending_outlook *pending = &ahead->pending[ahead->newest];
    pending->calendar_h = calendar_h;
    wt_dense_copy(ahead->model.link_count, 1, ahead->estimate.flows.flow, pending->flow);
    wt_dense_copy(ahead->model.link_count, 1, ahead->estimate.variance, pending->variance);
}

/* To the present doubt come the departures that will arise, and the doubt about the level. */
static void expect_flows(wt_count_tracker *tracker, double now_h, double later_h) {
    wt_look_ahead *ahead = &tracker->ahead;
    const wt_flow_model *model = &ahead->model;
    wt_departures *d = &tracker->departures;
    double strides = tracker->stride_h > 0 ? tracker->settings.horizon_h / tracker->stride_h : 1;
    double arising = (1 - wt_left_after(&d->passing.shared_fading, 2 * strides)) /
                     (1 - wt_left_after(&d->passing.shared_fading, 2));
    double level = wt_level_variance(&tracker->observer, model, later_h) -
                   wt_level_variance(&tracker->observer, model, now_h);
    double widening = pow(tracker->band.width / wt_band_start().width, 2);
    for (int l = 0; l < model->link_count; l++) {
        double growth = wt_passing_scale(d, model, l) / wt_passing_scale(d, &tracker->model, l);
        double variance =
            widening * tracker->estimate.variance[l] + arising * d->passing.fresh_variance[l];
        ahead->estimate.flows.flow[l] = model->flow[l] + wt_faded_departure(d, model, l, strides);
        ahead->estimate.variance[l] =
            growth * growth * variance + fmin(fmax(level, 0), 1) * pow(model->flow[l], 2);
    }
}

bool wt_tracker_look_ahead(wt_count_tracker *tracker, const wt_observed *now,
                           wt_count_calendar calendar, wt_error *error) {
    wt_look_ahead *ahead = &tracker->ahead;
    wt_track_sample *sample = &tracker->answer.sample;
    double time_h = sample->time_h + tracker->settings.horizon_h, signals[WT_MAX_LAYERS];
    wt_observed later = *now;
    later.model = &ahead->model;
    later.calendar_h += tracker->settings.horizon_h;
    test_pending(tracker, now);
    wt_flow_model_move(&ahead->model, time_h, calendar);
    if (!wt_expect_layers(&tracker->observer, &later, signals, error)) {
        return false;
    }
    expect_flows(tracker, now->calendar_h, later.calendar_h);
    if (!wt_flow_estimate_finish(&ahead->estimate, &ahead->model, &tracker->band_ahead, error)) {
        return false;
    }
    keep_pending(tracker, later.calendar_h);
    ahead->outlook = (wt_outlook){.time_h = time_h,
                                  .expected = ahead->estimate.solution,
                                  .held = sample->methods[0].solution,
                                  .actual = {.flow = ahead->arrays, .time = ahead->arrays},
                                  .band = {ahead->estimate.low, ahead->estimate.high}};
    sample->outlook = &ahead->outlook;
    sample->converged = sample->converged && ahead->outlook.expected.converged;
    return true;
}
