#include "study/counts/spreading/departures.h"

#include "base/memory.h"
#include "control/dense.h"

void wt_usual_passing_variances(bool with_habits, double *variances) {
    static const double spreads[WT_CAUSE_COUNT] = {
        [WT_BY_TRIPS] = 0.025, [WT_BY_CELLS] = 0.015,      [WT_BY_ZONES] = 0.02,
        [WT_BY_HABIT] = 0.02,  [WT_BY_NEAR_HABIT] = 0.015, [WT_BY_VEHICLES] = 0.5,
        [WT_BY_LINK] = 0.025,  [WT_BY_FLAT] = 0.005,       [WT_BY_CHANCE] = 0.7};
    for (int cause = 0; cause < WT_CAUSE_COUNT; cause++) {
        bool habit = cause == WT_BY_HABIT || cause == WT_BY_NEAR_HABIT;
        variances[cause] = habit && !with_habits ? 0 : pow(spreads[cause], 2);
    }
}

void wt_usual_lasting_variances(bool with_habits, double *variances) {
    static const double shares[WT_CAUSE_COUNT] = {[WT_BY_TRIPS] = 0.1,
                                                  [WT_BY_CELLS] = 0.2,
                                                  [WT_BY_ZONES] = 0.2,
                                                  [WT_BY_LINK] = 0.05,
                                                  [WT_BY_FLAT] = 0.005};
    wt_dense_copy(WT_CAUSE_COUNT, 1, shares, variances);
    variances[WT_BY_HABIT] = with_habits ? 0.2 : 0;
}

bool wt_departures_init(wt_departures *d, const wt_road_system *system, const wt_kinship *kinship,
                        const wt_history *history, double interval_h, wt_error *error) {
    int n = system->network->link_count;
    *d = (wt_departures){.link_count = n, .history = history};
    wt_lasting *lasting = &d->lasting;
    wt_passing *passing = &d->passing;
    double **arrays[] = {&lasting->departures,
                         &lasting->scales,
                         &lasting->noise,
                         &lasting->readings,
                         &lasting->outliers,
                         &lasting->shares,
                         &lasting->weights,
                         &lasting->variance,
                         &lasting->left_out,
                         &lasting->left_out_variance,
                         &passing->shared,
                         &passing->left_out_shared,
                         &passing->own,
                         &passing->departure,
                         &passing->variance,
                         &passing->left_out,
                         &passing->left_out_variance,
                         &passing->fresh_variance};
    if (!WT_NEW(d->arrays, WT_COUNT(arrays) * (size_t)n, error) ||
        !wt_kriging_init(&d->kriging, n, system->layer_count + 2, error)) {
        return false;
    }
    for (size_t i = 0; i < WT_COUNT(arrays); i++) {
        *arrays[i] = d->arrays + i * (size_t)n;
    }
    d->kriging.kinship = kinship;
    d->kriging.interval_h = interval_h;
    wt_usual_lasting_variances(history != NULL, lasting->levels.variances);
    wt_usual_passing_variances(false, passing->levels.variances);
    for (int cause = 0; history && cause < WT_CAUSE_COUNT; cause++) {
        passing->levels.variances[cause] = history->variances[cause];
    }
    return true;
}

void wt_departures_clear(wt_departures *d) {
    wt_kriging_clear(&d->kriging);
    free(d->arrays);
    *d = (wt_departures){0};
}

void wt_departures_list(wt_departures *d, wt_state *state) {
    size_t n = (size_t)d->link_count;
    int sums = WT_BY_LINKS | WT_NOT_NEGATIVE;
    wt_lasting *lasting = &d->lasting;
    wt_passing *passing = &d->passing;
    wt_state_add(state, "steps", &d->steps, 1, WT_NOT_NEGATIVE);
    wt_state_add(state, "lasting_departures", lasting->departures, n, WT_BY_LINKS);
    wt_state_add(state, "lasting_scales", lasting->scales, n, sums);
    wt_state_add(state, "lasting_noise", lasting->noise, n, sums);
    wt_state_add(state, "lasting_readings", lasting->readings, n, sums);
    wt_state_add(state, "lasting_outliers", lasting->outliers, n, WT_BY_LINKS);
    wt_state_add(state, "lasting_shares", lasting->shares, n, WT_BY_LINKS);
    wt_state_add(state, "lasting_weights", lasting->weights, n, WT_BY_LINKS);
    wt_state_add(state, "weighed_variances", lasting->weighed_variances, WT_BY_HABIT,
                 WT_NOT_NEGATIVE);
    wt_state_add(state, "lasting_variances", lasting->levels.variances, WT_CAUSE_COUNT,
                 WT_NOT_NEGATIVE);
    wt_state_add(state, "passing_shared", passing->shared, n, WT_BY_LINKS);
    wt_state_add(state, "passing_left_out", passing->left_out_shared, n, WT_BY_LINKS);
    wt_state_add(state, "passing_own", passing->own, n, WT_BY_LINKS);
    wt_state_add(state, "shared_fading", passing->shared_fading.sums, 2, 0);
    wt_state_add(state, "own_fading", passing->own_fading.sums, 2, 0);
    wt_state_add(state, "passing_variances", passing->levels.variances, WT_CAUSE_COUNT,
                 WT_NOT_NEGATIVE);
    wt_state_add(state, "passing_squares", passing->levels.squares, WT_CAUSE_COUNT,
                 WT_NOT_NEGATIVE);
    wt_state_add(state, "passing_freedom", passing->levels.freedom, WT_CAUSE_COUNT,
                 WT_NOT_NEGATIVE);
}
