/* How far a calibration moved the model: its cells, trip ends, trip lengths and speeds. */
#ifndef WT_STUDY_SHIFTS_H
#define WT_STUDY_SHIFTS_H

#include "study/calibration/calibration.h"

enum {
    WT_BEFORE,
    WT_AFTER
};

enum {
    WT_LENGTH_BANDS = 20,
    WT_FACTOR_BANDS = 7
};

/* The factors at which all bands but the last end. */
extern const double wt_factor_band_ends[WT_FACTOR_BANDS - 1];

/* Arrays of two are before and after. Volumes are in veh/h. */
typedef struct wt_zone_shift {
    double origins[2], destinations[2];
} wt_zone_shift;

typedef struct wt_type_shift {
    int links;
    double free_flow_time[2]; /* summed over the links, weighted by their calibrated flow */
    double capacity_factor;   /* 0 where no link has a capacity */
} wt_type_shift;

typedef struct wt_shifts {
    double trips[2];
    /* Lengths are the pairs' times before calibration, so that only the matrix moves them. */
    double mean_minutes[2];
    double band_minutes, by_length[2][WT_LENGTH_BANDS]; /* the last band is open */
    /* These leave out the factor on the total. The trips that changed pair; the
     * square of the correlation of cells and of trip ends; and the trips by their cell's factor. */
    double percent_moved, cell_r_squared, end_r_squared;
    double by_factor[WT_FACTOR_BANDS];
    double percent_speed_change;    /* the mean size of a link's, by time driven */
    double percent_capacity_change; /* likewise, but with its sign */
    wt_zone_shift *zones;           /* by node */
    wt_type_shift *types;           /* by label */
} wt_shifts;

/* Clear `shifts` in any case. */
bool wt_find_shifts(wt_calibration *calibration, wt_shifts *shifts, wt_error *error);
void wt_shifts_clear(wt_shifts *shifts);

#endif
