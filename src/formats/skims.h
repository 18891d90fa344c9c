/* Writes the time, cost and distance between each origin and destination that has demand. */
#ifndef WT_FORMATS_SKIMS_H
#define WT_FORMATS_SKIMS_H

#include "assignment/solver.h"
#include "base/output.h"

typedef enum wt_skim_format {
    WT_SKIMS_CSV, /* skims.csv: origin,destination,class,volume,time,cost,distance */
    WT_SKIMS_OMX  /* skims.omx: those four matrices; a pair without demand has 0, then NaN */
} wt_skim_format;

/* Adds the skims of the solver's last solution to `output`. `class_names` has a name for each class
 * of `problem`; where there is one class it may be NULL. */
bool wt_write_skims(wt_output *output, wt_skim_format format, wt_solver *solver,
                    const wt_problem *problem, const char *const *class_names, wt_error *error);

#endif
