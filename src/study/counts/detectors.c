#include "study/counts/detectors.h"

#include "study/calibration/validation.h"
#include "study/clock.h"

#include <math.h>

enum {
    STUCK_REPEATS = 3
};

const char *const wt_detector_state_names[] = {"working", "outlying", "dead", "stuck", "silent"};

bool wt_detector_is_stuck(const wt_detector *detector, double count, double flow) {
    return count > 0 && count == detector->last_count &&
           (detector->state == WT_DETECTOR_STUCK ||
            (detector->repeats >= STUCK_REPEATS && wt_geh(flow, detector->flow_at_repeats) > 5));
}

static void note_state(const wt_detector *detector, const char *id, double time_h, wt_count count,
                       double flow, wt_detector_state state, wt_notes *notes) {
    char clock[WT_CLOCK_SIZE];
    wt_format_clock(clock, time_h);
    if (state == WT_DETECTOR_OUTLYING) {
        wt_note(notes, WT_NOTE_WARNING, "outliers", count.place,
                "outlier on link %s at %s: %.0f veh/h, where %.0f are expected; it is "
                "left out",
                id, clock, count.flow, flow);
    } else if (state == WT_DETECTOR_DEAD) {
        wt_note(notes, WT_NOTE_WARNING, "dead detectors", count.place,
                "the detector on link %s seems dead from %s: it reads 0 where %.0f veh/h are "
                "expected; its zeros are left out",
                id, clock, flow);
    } else if (state == WT_DETECTOR_STUCK) {
        wt_note(notes, WT_NOTE_WARNING, "stuck detectors", count.place,
                "the detector on link %s is stuck at %.0f veh/h; it is left out from %s until it "
                "changes",
                id, count.flow, clock);
    } else if (detector->state != WT_DETECTOR_OUTLYING) {
        wt_note(notes, WT_NOTE_ASSUMED, "detectors back in use", count.place,
                "the detector on link %s is back in use at %s", id, clock);
    }
}

void wt_detector_record(wt_detector *detector, const char *id, double time_h, wt_count count,
                        double flow, wt_detector_state state, wt_notes *notes) {
    /* A zero on a quiet link does not show that a dead detector has come back. */
    state = detector->state == WT_DETECTOR_DEAD && count.flow == 0 ? WT_DETECTOR_DEAD : state;
    if (state != detector->state) {
        note_state(detector, id, time_h, count, flow, state, notes);
    }
    if (detector->readings > 0 && detector->state != WT_DETECTOR_SILENT) {
        detector->longest_pause_h = fmax(detector->longest_pause_h, time_h - detector->last_time_h);
    }
    detector->repeats = count.flow == detector->last_count ? detector->repeats + 1 : 0;
    detector->flow_at_repeats = detector->repeats == 0 ? flow : detector->flow_at_repeats;
    bool misfit_lasts = state == WT_DETECTOR_OUTLYING && detector->state == state;
    detector->state = state;
    detector->last_count = count.flow;
    detector->last_time_h = time_h;
    detector->readings++;
    detector->left_out += state != WT_DETECTOR_WORKING;
    if (state == WT_DETECTOR_WORKING) {
        detector->highest_count = fmax(detector->highest_count, count.flow);
    }
    if (state == WT_DETECTOR_WORKING || misfit_lasts) {
        double geh = wt_geh(flow, count.flow);
        detector->scored++;
        detector->within_geh_5 += geh < 5;
        detector->count_sum += count.flow;
        detector->flow_sum += flow;
        detector->squared_error_sum += pow(flow - count.flow, 2);
        detector->geh_sum += geh;
    }
}

void wt_detector_miss(wt_detector *detector, const char *id, double time_h, wt_place place,
                      wt_notes *notes) {
    double usual_h = detector->longest_pause_h > 0 ? detector->longest_pause_h : 1;
    if (detector->readings == 0 || detector->state == WT_DETECTOR_SILENT ||
        time_h - detector->last_time_h < 2.5 * usual_h) {
        return;
    }
    char clock[WT_CLOCK_SIZE];
    detector->state = WT_DETECTOR_SILENT;
    wt_note(notes, WT_NOTE_WARNING, "silent detectors", place,
            "the detector on link %s has been silent since %s, and may be dead", id,
            wt_format_clock(clock, detector->last_time_h));
}

wt_detector_fit wt_detectors_fit(const wt_detector *detectors, int count) {
    wt_detector_fit sum = {0};
    double scored = 0;
    for (int i = 0; i < count; i++) {
        scored += (double)detectors[i].scored;
        sum.mean_count += detectors[i].count_sum;
        sum.mean_flow += detectors[i].flow_sum;
        sum.rmse += detectors[i].squared_error_sum;
        sum.mean_geh += detectors[i].geh_sum;
        sum.share_within_geh_5 += (double)detectors[i].within_geh_5;
    }
    scored = scored > 0 ? scored : NAN;
    return (wt_detector_fit){sum.mean_count / scored, sum.mean_flow / scored,
                             sqrt(sum.rmse / scored), sum.mean_geh / scored,
                             sum.share_within_geh_5 / scored};
}

void wt_detector_test(wt_detector *detector, wt_count_test test) {
    wt_test_sums *sums = &detector->tested;
    sums->readings++;
    sums->count += test.count;
    sums->flow += test.flow;
    sums->model += test.model;
    sums->squares += pow(test.flow - test.count, 2);
    sums->simple_squares += pow(test.simple - test.count, 2);
    sums->within_geh_5 += wt_geh(test.count, test.flow) < 5;
    sums->in_band += test.in_band;
}

wt_held_out_fit wt_detectors_held_out(const wt_detector *detectors, int count) {
    wt_test_sums sum = {0};
    for (int i = 0; i < count; i++) {
        const wt_test_sums *one = &detectors[i].tested;
        sum.readings += one->readings;
        sum.count += one->count;
        sum.flow += one->flow;
        sum.squares += one->squares;
        sum.simple_squares += one->simple_squares;
        sum.within_geh_5 += one->within_geh_5;
        sum.in_band += one->in_band;
    }
    double n = sum.count > 0 ? sum.readings : NAN, mean = sum.count / n;
    return (wt_held_out_fit){
        100 * sqrt(sum.squares / n) / mean, 100 * sqrt(sum.simple_squares / n) / mean,
        100 * (sum.flow / n / mean - 1), sum.within_geh_5 / n, sum.in_band / n};
}

wt_blame wt_detector_blame(const wt_detector *detector) {
    const wt_test_sums *sums = &detector->tested;
    if (detector->state > WT_DETECTOR_OUTLYING || 10 * detector->left_out > detector->readings) {
        return WT_BLAME_DETECTOR;
    }
    return sums->readings > 0 &&
                   !wt_count_is_met(sums->count / sums->readings, sums->model / sums->readings)
               ? WT_BLAME_MODEL
               : WT_BLAME_NONE;
}
