/* How a tracker tests itself on its detectors. */
#include "study/counts/tracker_parts.h"

enum {
    LEAST_TESTED = 3 /* with fewer, the others can hardly tell the level without the one left out */
};

double wt_tracker_variance(const wt_count_tracker *tracker, int link, bool left_out) {
    const wt_departures *d = &tracker->departures;
    const wt_flow_model *model = &tracker->model;
    double scale = model->flow[link] - model->lasting[link] + model->least_flow;
    return left_out ? d->passing.left_out_variance[link] +
                          d->lasting.left_out_variance[link] * scale * scale
                    : d->passing.variance[link] + d->lasting.variance[link] * scale * scale;
}

static bool is_tested(const wt_count_tracker *tracker, const wt_link_reading *reading) {
    return reading->state <= WT_DETECTOR_OUTLYING && !reading->wild &&
           wt_link_is_open(&tracker->model, reading->link);
}

/* What the simple rule scales: the link's past mean for this time, or failing that the model. */
static double simple_flow(const wt_flow_model *model, int link) {
    return wt_history_covers(model->history, link)
               ? model->past_flow[link]
               : model->plain[link] + wt_counted_preload(&model->now, link);
}

static double left_out_flow(const wt_count_tracker *tracker, int link) {
    const wt_flow_model *model = &tracker->model;
    const wt_departures *d = &tracker->departures;
    double lasting = d->lasting.left_out[link] * wt_misfit_scale(model, link);
    return fmax(model->flow[link] - model->lasting[link] + lasting + d->passing.left_out[link], 0);
}

static void test_detectors(wt_count_tracker *tracker, const wt_count_step *step) {
    const wt_flow_model *model = &tracker->model;
    double counted = 0, simple = 0;
    int tested = 0, missed = 0;
    for (int r = 0; r < step->count; r++) {
        if (is_tested(tracker, &tracker->readings[r])) {
            tested++;
            counted += step->counts[r].flow;
            simple += simple_flow(model, step->counts[r].link);
        }
    }
    if (tested < LEAST_TESTED) {
        return;
    }
    for (int r = 0; r < step->count; r++) {
        if (!is_tested(tracker, &tracker->readings[r])) {
            continue;
        }
        int link = step->counts[r].link;
        double count = step->counts[r].flow, own = simple_flow(model, link);
        double preload = wt_counted_preload(&model->now, link);
        wt_count_test test = {
            .count = count,
            .flow = left_out_flow(tracker, link) + preload,
            .simple = simple - own > 1e-9 * simple ? own * (counted - count) / (simple - own) : own,
            .model = model->flow[link] - model->lasting[link] + preload};
        test.in_band = wt_band_holds(&tracker->band, test.flow,
                                     wt_tracker_variance(tracker, link, true), count);
        missed += !test.in_band;
        wt_detector_test(&tracker->detectors[link], test);
    }
    wt_band_learn(&tracker->band, tested, missed);
}

void wt_tracker_judge(wt_count_tracker *tracker, const wt_count_step *step, wt_notes *notes) {
    const wt_network *network = tracker->system->network;
    test_detectors(tracker, step);
    for (int r = 0; r < step->count; r++) {
        wt_count count = step->counts[r];
        const char *id = wt_names_at(&network->link_ids, count.link);
        wt_detector *detector = &tracker->detectors[count.link];
        size_t left_out = detector->left_out;
        double flow = tracker->estimate.flows.flow[count.link] +
                      wt_counted_preload(&tracker->model.now, count.link);
        if (count.flow > 0 && !wt_link_is_open(&tracker->model, count.link)) {
            wt_note(
                notes, WT_NOTE_WARNING, "counts on closed links", count.place,
                "link %s counts %.0f veh/h, though the scenario has it closed; its flow stays 0",
                id, count.flow);
        }
        wt_detector_record(detector, id, step->time_h, count, flow, tracker->readings[r].state,
                           notes);
        tracker->verdicts[r] = (wt_count_verdict){
            detector->left_out > left_out ? detector->state : WT_DETECTOR_WORKING, flow};
    }
    for (int link = 0; link < network->link_count; link++) {
        wt_detector_miss(&tracker->detectors[link], wt_names_at(&network->link_ids, link),
                         step->time_h, step->counts[0].place, notes);
    }
}
