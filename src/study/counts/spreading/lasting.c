#include "control/dense.h"
#include "study/counts/spreading/departures.h"

enum {
    OUTLIERS_TO_RESTART = 3,
    FIRST_ROUNDS = 8 /* of the variances, which later steps take one further each */
};

static const double memory_h = 168;
static const double longest_step_h = 14; /* a longer gap does not make the mean fade further */

static double doubt_of(const wt_departures *d, int link) {
    return d->history ? d->history->doubt[link] : WT_GIVEN_DOUBT;
}

static void fade(wt_lasting *lasting, int link, double kept) {
    lasting->departures[link] *= kept;
    lasting->scales[link] *= kept;
    lasting->readings[link] *= kept;
    lasting->noise[link] *= kept * kept;
}

/* Outliers that go on are a new state of the road or of the detector, and enter the mean. Once they
 * outnumber the counts before them, those are forgotten. */
static bool admit(wt_lasting *lasting, const wt_link_reading *reading, double surprise) {
    double *run = &lasting->outliers[reading->link];
    if (reading->state != WT_DETECTOR_OUTLYING) {
        *run = 0;
        return reading->state == WT_DETECTOR_WORKING;
    }
    *run = (*run * surprise > 0 ? *run : 0) + copysign(1, surprise);
    if (fabs(*run) == OUTLIERS_TO_RESTART && lasting->readings[reading->link] <= fabs(*run)) {
        fade(lasting, reading->link, 0);
    }
    return fabs(*run) >= OUTLIERS_TO_RESTART;
}

static void add_readings(wt_departures *d, const wt_departure_step *step) {
    const wt_flow_model *model = step->model;
    wt_lasting *lasting = &d->lasting;
    double kept = exp(-fmin(step->elapsed_h, longest_step_h) / memory_h), shared = 0;
    for (int l = 0; l < d->link_count; l++) {
        fade(lasting, l, kept);
    }
    wt_pose_passing(d, model);
    for (int cause = 0; cause < WT_TABLE_COUNT; cause++) {
        shared += d->passing.levels.variances[cause];
    }
    /* Passing departures that hardly fade take longer to average out. */
    shared /= pow(1 - wt_left_after(&d->passing.shared_fading, 1), 2);
    for (int i = 0; i < step->count; i++) {
        int link = step->readings[i].link;
        double surprise = step->readings[i].flow - model->flow[link];
        double scale = wt_misfit_scale(model, link);
        if (fabs(wt_diverted_flow(model, link)) <= 0.1 * scale && wt_link_is_open(model, link) &&
            admit(lasting, &step->readings[i], surprise)) {
            bool doubtful = step->readings[i].state == WT_DETECTOR_OUTLYING;
            surprise = doubtful ? fmin(surprise, model->flow[link] + scale) : surprise;
            lasting->departures[link] += surprise + model->lasting[link];
            lasting->scales[link] += scale;
            lasting->readings[link]++;
            lasting->noise[link] += wt_own_variance(&d->kriging, link) +
                                    shared * pow(model->flow[link], 2) +
                                    fmax(step->readings[i].flow, 0) / d->kriging.interval_h / 4;
        }
    }
}

/* What the layers' intensities could explain is left to them. */
static void pose(wt_departures *d, const wt_flow_model *model) {
    wt_kriging *k = &d->kriging;
    const wt_lasting *lasting = &d->lasting;
    int n = d->link_count;
    k->variances = lasting->levels.variances;
    k->count = 0;
    for (int l = 0; l < n; l++) {
        k->size[l] = doubt_of(d, l) * model->plain[l];
        k->flat[l] = doubt_of(d, l) * model->least_flow / WT_LEAST_FLOW_SHARE;
        k->broad_moves[l] = 0.3 * wt_misfit_scale(model, l);
        if (lasting->scales[l] > 0) {
            double now = wt_misfit_scale(model, l) / lasting->scales[l];
            k->sightings[k->count++] =
                (wt_sighting){l, now * lasting->departures[l], now * now * lasting->noise[l]};
        }
    }
    k->broad_count = 1;
    wt_add_layer_moves(k, model, d->history ? d->history->level_spread : 0.2);
}

static void keep_shares(wt_departures *d, const wt_flow_model *model) {
    const wt_kriging *k = &d->kriging;
    wt_lasting *lasting = &d->lasting;
    for (int l = 0, i = 0; l < d->link_count; l++) {
        double scale = wt_misfit_scale(model, l), own = wt_own_variance(k, l);
        double misfit = k->mean[l], variance = k->variance[l] + own;
        double left_out_variance = k->left_out_variance[l] + own;
        /* Counts on the links that a history covers say little of how wrong the others are. */
        if (d->history && !wt_history_covers(d->history, l)) {
            double least = pow(doubt_of(d, l) * scale, 2);
            double known = k->prior_variance[l] + own;
            variance = fmax(variance, known > 0 ? least * fmin(variance / known, 1) : least);
        }
        if (i < k->count && k->sightings[i].link == l) {
            const wt_sighting *seen = &k->sightings[i++];
            double taken = own / (own + seen->noise + 1e-12);
            misfit += taken * (seen->departure - k->mean[l] - k->broad[l]);
            variance = fmin(variance, seen->noise);
        }
        lasting->shares[l] = misfit / scale;
        lasting->variance[l] = variance / (scale * scale);
        lasting->left_out[l] = (k->left_out[l] - k->broad[l]) / scale;
        lasting->left_out_variance[l] = left_out_variance / (scale * scale);
    }
}

static void keep_weights(wt_departures *d) {
    const wt_kriging *k = &d->kriging;
    wt_lasting *lasting = &d->lasting;
    wt_dense_copy(WT_BY_HABIT, 1, k->variances, lasting->weighed_variances);
    wt_dense_scale(d->link_count, 1, 0, lasting->weights);
    for (int i = 0; i < k->used_count; i++) {
        int link = k->used[i].link;
        lasting->weights[link] = doubt_of(d, link) * k->size[link] * k->weights[i];
    }
}

bool wt_learn_lasting(wt_departures *d, const wt_departure_step *step, wt_error *error) {
    if (!(step->model->least_flow > 1e-9)) {
        return true;
    }
    double usual[WT_CAUSE_COUNT];
    wt_usual_lasting_variances(d->history != NULL, usual);
    add_readings(d, step);
    pose(d, step->model);
    for (int round = d->steps > 0 ? 1 : FIRST_ROUNDS; round > 0; round--) {
        if (!wt_kriging_weigh(&d->kriging, error)) {
            return false;
        }
        if (round == 1) {
            wt_kriging_spread(&d->kriging);
            keep_shares(d, step->model);
            keep_weights(d);
        }
        wt_levels_gather(&d->lasting.levels, &d->kriging);
        wt_levels_revise(&d->lasting.levels, usual, 0.3, 0);
    }
    return true;
}
