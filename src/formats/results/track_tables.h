/* The tables of a tracking run, written as it goes: samples.csv, flows.csv and, where the samples
 * look ahead, horizon.csv. docs/tracking.md gives their columns. */
#ifndef WT_FORMATS_TRACK_TABLES_H
#define WT_FORMATS_TRACK_TABLES_H

#include "base/output.h"
#include "study/tracking/track.h"

typedef struct wt_track_tables wt_track_tables;

/* The spacing of samples that keeps flows.csv to about a million rows. */
size_t wt_usual_flows_every(size_t sample_count, int link_count);

/* Borrows `output` and `system`. */
wt_track_tables *wt_track_tables_create(wt_output *output, const wt_road_system *system,
                                        wt_error *error);
void wt_track_tables_free(wt_track_tables *tables);

/* Writes the sample's row and, `with_links`, its links' rows. The first sample decides the columns
 * and the files. A NaN leaves its cell blank. Fails soon after the disk is full. */
bool wt_track_tables_add(wt_track_tables *tables, const wt_track_sample *sample, bool with_links,
                         wt_error *error);

/* Closes the files; nothing may be added after it. */
bool wt_track_tables_close(wt_track_tables *tables, wt_error *error);

#endif
