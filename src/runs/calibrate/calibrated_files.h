/* What `calibrate` gives programs. docs/calibration.md describes it. */
#ifndef WT_RUNS_CALIBRATED_FILES_H
#define WT_RUNS_CALIBRATED_FILES_H

#include "report/findings/calibration_report.h"

/* calibrated.ini, and a table for the matrix of each layer. `intensities` (by layer) are those at
 * the time of the counts: a layer that has no trips then is written as it is. */
void wt_write_calibrated_scenario(const wt_calibration_run *run, const double *intensities,
                                  wt_results *results);

/* "trip_ends", "speeds", "conflicts" and "next_counts". */
void wt_calibration_tabulate(const wt_calibration_run *run, wt_results *results);

/* A new array by node: what demand calls it, or NULL where a network with zones has none. */
const char **wt_trip_end_names(const wt_network *network, wt_error *error);

#endif
