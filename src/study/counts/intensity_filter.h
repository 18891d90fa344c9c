/* Carries the layers' intensities from one step of counts to the next, by their internal models. */
#ifndef WT_STUDY_INTENSITY_FILTER_H
#define WT_STUDY_INTENSITY_FILTER_H

#include "control/kalman.h"
#include "study/counts/count_fit.h"
#include "study/counts/state.h"

/* The model of every layer. Spreads are shares of a layer's size; so are drifts, in an hour. */
typedef struct wt_intensity_model {
    wt_exosystem signal; /* with a decaying state */
    wt_kalman_levels spread, drift;
} wt_intensity_model;

typedef struct wt_intensity_filter wt_intensity_filter;

/* `level` is the first guess and `size` the order of magnitude of each layer's intensity. */
wt_intensity_filter *wt_intensity_filter_create(const wt_intensity_model *model, int layer_count,
                                                const double *level, const double *size,
                                                double time_h, wt_error *error);
void wt_intensity_filter_free(wt_intensity_filter *filter);

/* All sizes turn out to be `factor` times as large. */
void wt_intensity_filter_grow(wt_intensity_filter *filter, double factor);

/* Takes in the normal equations of `fit`, whose counts are of `time_h`. */
bool wt_intensity_filter_update(wt_intensity_filter *filter, double time_h, const wt_count_fit *fit,
                                wt_error *error);

/* Fills `intensity` with what is expected at `time_h`, the present or later. It may be negative. */
void wt_intensity_filter_expect(const wt_intensity_filter *filter, double time_h,
                                double *intensity);

/* The variance of that, for one layer. */
double wt_intensity_filter_variance(wt_intensity_filter *filter, int layer, double time_h);

/* Sets the filter's clock back to before `time_h`, and keeps what it has learnt. */
void wt_intensity_filter_rewind(wt_intensity_filter *filter, double time_h);

void wt_intensity_filter_list(wt_intensity_filter *filter, wt_state *state);

#endif
