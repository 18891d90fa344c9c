/* Finds the cycles of a series: their periods, and how many harmonics of each are worth keeping.
 *
 * The day, the week and the year are known exactly, so they are tried as wholes and kept as far as
 * their harmonics rise above the noise. Any other period must show as a line in the spectrum. */
#ifndef WT_STUDY_CYCLES_H
#define WT_STUDY_CYCLES_H

#include "study/forecast/spectrum.h"

enum {
    WT_MAX_CYCLES = WT_MAX_LINES + 3,
    WT_MAX_CYCLE_WAVES = 192
};

typedef struct wt_cycle {
    double period; /* hours */
    int harmonics; /* the first so many */
    bool calendar;
} wt_cycle;

typedef struct wt_cycles {
    int count;
    wt_cycle cycles[WT_MAX_CYCLES];
    int wave_count;                         /* a harmonic that two cycles share counts once */
    double frequencies[WT_MAX_CYCLE_WAVES]; /* rad/h */
    double sizes[WT_MAX_CYCLE_WAVES];       /* the root mean square to expect of each */
} wt_cycles;

/* `series` has two or more readings, usually `interval` apart. It may have no cycle at all. */
bool wt_find_cycles(const wt_series *series, double interval, wt_cycles *cycles, wt_error *error);

/* The one size that stands best for all the waves: their geometric mean, or 0 if there are none. */
double wt_cycles_typical_size(const wt_cycles *cycles);

#endif
