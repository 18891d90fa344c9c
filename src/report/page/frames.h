/* One scenario's link flows through time, kept for the report's map.
 *
 * Only evenly spaced samples are kept, the first and the last among them, so that memory and the
 * size of the report do not grow with the length of a run. */
#ifndef WT_REPORT_FRAMES_H
#define WT_REPORT_FRAMES_H

#include "network/network.h"

typedef struct wt_frames wt_frames;

/* For a run of `sample_count` samples on `network`, which is copied. `scenario_count` is how many
 * such runs will share one report, and so its room. */
wt_frames *wt_frames_create(const wt_network *network, size_t sample_count, int scenario_count,
                            wt_error *error);
void wt_frames_free(wt_frames *frames);

/* Offers sample number `sample`, taken at `hours`; it costs nothing unless it is kept. `network`
 * has the same links as at the creation, with the capacities, preloads and closures of that moment;
 * `flow` and `time` are by link. Samples may come in any order, and different ones from different
 * threads. Does nothing if `frames` is NULL. */
void wt_frames_add(wt_frames *frames, size_t sample, double hours, const wt_network *network,
                   const double *flow, const double *time);

/* Has the map point out `link` as one that the scenario edits, and open there. */
void wt_frames_mark(wt_frames *frames, int link);

#endif
