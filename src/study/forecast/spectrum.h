/* Sinusoids in readings that may be unevenly spaced. */
#ifndef WT_STUDY_SPECTRUM_H
#define WT_STUDY_SPECTRUM_H

#include "study/series.h"

/* cosine * cos(2 pi frequency t) + sine * sin(2 pi frequency t) */
typedef struct wt_sinusoid {
    double frequency; /* cycles an hour */
    double cosine, sine;
} wt_sinusoid;

/* Its mean square. */
double wt_sinusoid_power(wt_sinusoid wave);

/* `rest` is a series less `wave`, among other things. Fits the wave anew by least squares, at the
 * same frequency, and updates `rest`. */
void wt_sinusoid_refit(wt_sinusoid *wave, wt_series *rest);

/* Likewise, but it also climbs to the best frequency within a third of `resolution`. */
void wt_sinusoid_retune(wt_sinusoid *wave, double resolution, wt_series *rest);

/* Adds `factor` times `wave` to every reading. */
void wt_sinusoid_add(wt_sinusoid wave, double factor, wt_series *series);

/* Subtracts the mean from every reading, and returns it. */
double wt_series_centre(wt_series *series);

/* The power that a sinusoid of each frequency would have if fitted alone. */
typedef struct wt_periodogram {
    double *power; /* at frequency i * spacing, up to half a cycle a reading */
    size_t count;
    double spacing;
    double resolution; /* one cycle over the whole span: nearer frequencies blur together */
} wt_periodogram;

/* For two or more centred readings that are usually `interval` apart. Free `power` afterwards. */
bool wt_periodogram_init(wt_periodogram *periodogram, const wt_series *series, double interval,
                         wt_error *error);

/* The mean power within `reach` resolutions of `frequency`. */
double wt_periodogram_mean(const wt_periodogram *periodogram, double frequency, double reach);

enum {
    WT_MAX_LINES = 16
};

/* Finds the sinusoids that stand far above the noise at neighbouring frequencies, one at a time
 * from the strongest, and takes them out of the centred series `rest`. */
bool wt_extract_lines(wt_series *rest, double interval, wt_sinusoid lines[WT_MAX_LINES], int *count,
                      wt_error *error);

#endif
