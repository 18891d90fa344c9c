/* What `track` gives programs. docs/tracking.md describes it. */
#ifndef WT_RUNS_TRACK_TABLES_H
#define WT_RUNS_TRACK_TABLES_H

#include "formats/results/result.h"
#include "report/findings/track_report.h"

#include <jansson.h>

/* The tables that grow as the run goes: "samples", "flows" and, where the samples look ahead,
 * "horizon". Set the first two fields and zero the rest. */
typedef struct wt_track_tables {
    wt_results *results;
    const wt_road_system *system;
    wt_result *samples, *flows, *horizon;
} wt_track_tables;

/* The spacing of samples that keeps "flows" to about a million rows. */
size_t wt_usual_flows_every(size_t sample_count, int link_count);

/* Adds the sample's row and, `with_links`, its links' rows. The first sample decides the tables and
 * their columns. Fails soon after the disk is full. */
bool wt_track_tables_add(wt_track_tables *tables, const wt_track_sample *sample, bool with_links,
                         wt_error *error);

/* For a run that has ended: "methods" if all methods ran, and "peak", the links at the peak, which
 * with `map` is also links.geojson. */
void wt_track_tabulate(const wt_track_run *run, bool map, wt_results *results);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_track_summary(const wt_track_run *run);

#endif
