#include "control/dense.h"
#include "study/counts/spreading/departures.h"

static const double memory_steps = 200;
static const double history_trust = 10; /* departures that its variances count as */
static const double diversion_error = 0.2;
static const double outlier_limit = 4; /* standard deviations */

double wt_left_after(const wt_fading *fading, double strides) {
    double kept = (fading->sums[0] + 1) / (fabs(fading->sums[1]) + 2);
    return pow(fmax(fmin(kept, 0.95), 1e-6), strides);
}

/* Both are in standard deviations. */
static void learn_fading(wt_fading *fading, double before, double after) {
    before = fmax(fmin(before, 3), -3);
    fading->sums[0] += before * fmax(fmin(after, 3), -3);
    fading->sums[1] += before * before;
}

/* What a link shows alone is noise of its detector unless it lasts like the rest. */
static double real_share(const wt_passing *passing) {
    return fmin(wt_left_after(&passing->own_fading, 1) /
                    fmax(wt_left_after(&passing->shared_fading, 1), 0.3),
                1);
}

double wt_faded_departure(const wt_departures *d, const wt_flow_model *model, int link,
                          double strides) {
    const wt_passing *passing = &d->passing;
    double shared = model->flow[link] > 0 ? passing->shared[link] : 0;
    return wt_passing_scale(d, model, link) *
           (wt_left_after(&passing->shared_fading, strides) * shared +
            wt_left_after(&passing->own_fading, strides) * passing->own[link]);
}

void wt_add_layer_moves(wt_kriging *k, const wt_flow_model *model, double share) {
    int n = model->link_count;
    for (int layer = 0; model->layer_count > 1 && layer < model->layer_count; layer++) {
        if (model->intensities[layer] > 0) {
            double *moves = k->broad_moves + wt_dense_at(k->broad_count++, 0, n);
            wt_dense_copy(n, 1, model->slopes + wt_dense_at(layer, 0, n), moves);
            wt_dense_scale(n, 1, share * model->intensities[layer] / model->units[layer], moves);
        }
    }
}

/* The observer has set the level as if the counts' errors were independent, so that may move again;
 * and so may the size of a diversion. */
void wt_pose_passing(wt_departures *d, const wt_flow_model *model) {
    wt_kriging *k = &d->kriging;
    int n = d->link_count;
    double shared = 0, typical = wt_typical_flow(n, model->flow);
    k->variances = d->passing.levels.variances;
    for (int cause = 0; cause < WT_TABLE_COUNT; cause++) {
        shared += k->variances[cause];
    }
    for (int l = 0; l < n; l++) {
        k->size[l] = model->flow[l];
        k->flat[l] = typical;
        k->broad_moves[l] = 2 * sqrt(shared) * model->flow[l];
        k->broad_moves[n + l] =
            model->flow[l] > 0 ? diversion_error * wt_diverted_flow(model, l) : 0;
    }
    k->count = 0;
    k->broad_count = 1 + model->changed;
    wt_add_layer_moves(k, model, 0.5 * sqrt(shared));
}

static double diversion_variance(const wt_flow_model *model, int link) {
    return pow(diversion_error * fmin(fabs(wt_diverted_flow(model, link)), model->flow[link]), 2);
}

static void sight(wt_departures *d, const wt_departure_step *step, const wt_link_reading *reading) {
    int link = reading->link;
    double expected =
        step->model->flow[link] + wt_faded_departure(d, step->model, link, step->strides);
    if (wt_link_is_open(step->model, link)) {
        d->kriging.sightings[d->kriging.count++] =
            (wt_sighting){link, reading->flow - expected, diversion_variance(step->model, link)};
    }
}

static bool is_suspect(const wt_flow_model *model, const wt_link_reading *reading) {
    return reading->state == WT_DETECTOR_OUTLYING && !reading->wild &&
           wt_link_is_open(model, reading->link);
}

/* Only a history can vouch for a link that has had no count, or for a trickle, which is there or
 * not as routes flip. */
static bool is_beyond_model(const wt_departures *d, const wt_flow_model *model,
                            const wt_link_reading *reading) {
    int link = reading->link;
    bool trickle = fabs(reading->flow - model->flow[link]) < model->least_flow;
    return !wt_history_covers(d->history, link) &&
           (is_suspect(model, reading)
                ? trickle || d->lasting.readings[link] == 0
                : reading->state == WT_DETECTOR_DEAD && !reading->wild && trickle);
}

bool wt_acquit_outliers(wt_departures *d, const wt_departure_step *step, wt_error *error) {
    const wt_flow_model *model = step->model;
    wt_kriging *k = &d->kriging;
    bool any = false;
    wt_pose_passing(d, model);
    for (int i = 0; i < step->count; i++) {
        wt_link_reading *reading = &step->readings[i];
        if (is_beyond_model(d, model, reading)) {
            reading->state = WT_DETECTOR_WORKING;
        } else if (is_suspect(model, reading) || reading->state == WT_DETECTOR_WORKING) {
            any |= is_suspect(model, reading);
            sight(d, step, reading);
        }
    }
    if (any && !wt_kriging_weigh(k, error)) {
        return false;
    }
    for (int i = 0; any && i < step->count; i++) {
        wt_link_reading *reading = &step->readings[i];
        int link = reading->link;
        double departure = reading->flow - model->flow[link];
        double miss =
            fabs(departure - wt_faded_departure(d, model, link, step->strides) - k->left_out[link]);
        double variance =
            k->left_out_variance[link] + wt_own_variance(k, link) + diversion_variance(model, link);
        bool persists = fabs(d->lasting.outliers[link]) > 0;
        if (is_suspect(model, reading) && (miss < outlier_limit * sqrt(variance) ||
                                           (!persists && miss < 0.5 * fabs(departure)))) {
            reading->state = WT_DETECTOR_WORKING;
        }
    }
    return true;
}

static double as_share(double departure, double scale) {
    return fmax(fmin(departure / scale, 1), -1);
}

/* Comes before the state moves on. */
static void learn_fadings(wt_departures *d, const wt_departure_step *step) {
    const wt_kriging *k = &d->kriging;
    wt_passing *passing = &d->passing;
    wt_dense_scale(2, 1, 1 - 1 / memory_steps, passing->shared_fading.sums);
    wt_dense_scale(2, 1, 1 - 1 / memory_steps, passing->own_fading.sums);
    wt_fading shared = passing->shared_fading, own = passing->own_fading;
    double own_kept = wt_left_after(&own, step->strides);
    for (int i = 0; i < k->count; i++) {
        int l = k->sightings[i].link;
        double scale = wt_passing_scale(d, step->model, l), fresh = k->sightings[i].departure;
        double spread = sqrt(k->prior_variance[l] + wt_own_variance(k, l)) + 1e-9;
        double whole =
            fresh + wt_faded_departure(d, step->model, l, step->strides) - k->left_out_broad[l];
        double alone = fresh - k->mean[l] - k->broad[l] + own_kept * scale * passing->own[l];
        learn_fading(&shared, scale * passing->left_out_shared[l] / spread, whole / spread);
        learn_fading(&own, scale * passing->own[l] / spread, alone / spread);
    }
    passing->shared_fading = shared;
    passing->own_fading = own;
}

static void move_on(wt_departures *d, const wt_flow_model *model, double shared_kept,
                    double own_kept) {
    const wt_kriging *k = &d->kriging;
    wt_passing *passing = &d->passing;
    for (int l = 0; l < d->link_count; l++) {
        double scale = wt_passing_scale(d, model, l), own = wt_own_variance(k, l);
        double kept = model->flow[l] > 0 ? shared_kept * scale : 0;
        double shared = kept * passing->shared[l] + k->mean[l];
        passing->left_out[l] = kept * passing->left_out_shared[l] + k->left_out[l];
        passing->shared[l] = as_share(shared, scale);
        passing->left_out_shared[l] = as_share(passing->left_out[l] - k->left_out_broad[l], scale);
        passing->own[l] *= own_kept;
        passing->departure[l] = shared + k->broad[l] + scale * passing->own[l];
        passing->fresh_variance[l] = k->prior_variance[l];
        passing->variance[l] = k->variance[l] + own + diversion_variance(model, l);
        passing->left_out_variance[l] =
            k->left_out_variance[l] + own + diversion_variance(model, l);
    }
    for (int i = 0; i < k->count; i++) {
        const wt_sighting *seen = &k->sightings[i];
        int l = seen->link;
        double alone = seen->departure - k->mean[l] - k->broad[l];
        double all = wt_own_variance(k, l) + seen->noise + 1e-12;
        double fresh = alone * (1 - wt_lone_variance(k, WT_BY_CHANCE, l) / all);
        passing->own[l] = as_share(fresh + passing->own[l] * wt_passing_scale(d, model, l),
                                   wt_passing_scale(d, model, l));
        passing->departure[l] += fmax(real_share(passing), seen->noise / all) * fresh;
    }
}

bool wt_learn_passing(wt_departures *d, const wt_departure_step *step, wt_error *error) {
    wt_passing *passing = &d->passing;
    wt_pose_passing(d, step->model);
    for (int i = 0; i < step->count; i++) {
        if (step->readings[i].state == WT_DETECTOR_WORKING) {
            sight(d, step, &step->readings[i]);
        }
    }
    if (!wt_kriging_weigh(&d->kriging, error)) {
        return false;
    }
    wt_kriging_spread(&d->kriging);
    double shared_kept = wt_left_after(&passing->shared_fading, step->strides);
    double own_kept = wt_left_after(&passing->own_fading, step->strides), usual[WT_CAUSE_COUNT];
    if (step->strides < 3) {
        learn_fadings(d, step);
    }
    move_on(d, step->model, shared_kept, own_kept);
    wt_usual_passing_variances(false, usual);
    for (int cause = 0; d->history && cause < WT_CAUSE_COUNT; cause++) {
        usual[cause] = d->history->variances[cause];
    }
    /* The first steps were weighed with variances that were far off, so they are soon forgotten. */
    double memory = fmin(1 + ++d->steps / 4, memory_steps);
    wt_levels_gather(&passing->levels, &d->kriging);
    wt_levels_revise(&passing->levels, usual, d->history ? history_trust : 1, 1 - 1 / memory);
    return true;
}
