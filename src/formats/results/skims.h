/* Writes the time, cost and distance between each origin and destination that has demand. */
#ifndef WT_FORMATS_SKIMS_H
#define WT_FORMATS_SKIMS_H

#include "assignment/solver.h"
#include "formats/results/result.h"

typedef enum wt_skim_format {
    WT_SKIMS_CSV, /* the columns origin,destination,class,volume,time,cost,distance */
    WT_SKIMS_OMX /* a matrix for each of the last four; without demand, volume is 0, the rest NaN */
} wt_skim_format;

/* Adds the table STEM or, if files are written, STEM.omx. The ends are called by their zones if all
 * have one, else by their nodes. With several classes, a matrix has its class's name behind its
 * own: "time_lorry".
 */
void wt_write_skims(wt_results *results, const char *stem, wt_skim_format format,
                    const wt_skim *skims, size_t count, const wt_network *network,
                    const wt_names *class_names);

#endif
