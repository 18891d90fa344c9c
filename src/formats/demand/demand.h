/* Demand as a file gives it, between ids or points that belong to no network yet, and the reader
 * and the writer of each format.
 *
 * A reader is handed an empty wt_demand. It notes every problem in the data as an error, skips that
 * entry and goes on; it returns false only where it cannot go on. A writer takes demand that
 * wt_demand_sort has put in order; the caller checks for write errors when it closes the file. */
#ifndef WT_FORMATS_DEMAND_H
#define WT_FORMATS_DEMAND_H

#include "formats/text/source.h"
#include "network/matrix.h"
#include "network/network.h"

#include <stdio.h>

/* What the ends of the trips are. */
typedef enum wt_end_kind {
    WT_ENDS_BY_ID,   /* zones or, failing that, nodes */
    WT_ENDS_BY_NODE, /* nodes, as the file says */
    WT_ENDS_BY_POINT /* coordinates; the ids are made from them */
} wt_end_kind;

typedef struct wt_trip_end {
    long line; /* where the file first names it, or 0 */
    wt_point at;
} wt_trip_end;

/* A zeroed struct is empty. */
typedef struct wt_demand {
    const char *path; /* lasts as long as the reading */
    wt_end_kind kind;
    bool lists_trips; /* one by one, so that pairs are bound to repeat */
    wt_names ids;
    wt_trip_end *ends; /* numbered like the ids */
    size_t end_capacity;
    wt_matrix matrix; /* between those numbers; in the file's order, without zeros */
} wt_demand;

/* The number of the end called `id`, which is added if it is new. -1 if memory or the limit on
 * zones ran out. */
int wt_demand_end(wt_demand *demand, const char *id, long line, wt_error *error);

/* Adds a trip unless its volume is 0. Notes an impossible volume as an error. */
bool wt_demand_add(wt_demand *demand, wt_trip trip, long line, wt_notes *notes, wt_error *error);

/* Puts the ids in rising order if they are numbers, and tidies the matrix. `repeats` is as in
 * wt_matrix_tidy. */
bool wt_demand_sort(wt_demand *demand, size_t *repeats, wt_error *error);

/* Notes that `repeats` entries were added to earlier ones for the same pair, if any were. */
void wt_demand_note_repeats(const wt_demand *demand, size_t repeats, wt_notes *notes);

/* Frees the contents and leaves an empty struct. */
void wt_demand_clear(wt_demand *demand);

/* TNTP trips. The writer needs ids that are numbers. */
bool wt_read_tntp_trips(wt_reading *reading, wt_source *source, wt_demand *demand, wt_error *error);
void wt_write_tntp_trips(const wt_demand *demand, FILE *out);

/* CSV, long or square. The reader takes over the source's text. `header` heads the three columns of
 * a long table, unless the ends are points or are known to be nodes. */
bool wt_read_demand_csv(wt_reading *reading, wt_source *source, wt_demand *demand, wt_error *error);
void wt_write_long_csv(const wt_demand *demand, const char *header, FILE *out);
void wt_write_square_csv(const wt_demand *demand, FILE *out);

/* OMX. `source` holds the file's bytes, not decoded. */
bool wt_read_demand_omx(wt_reading *reading, const wt_source *source, wt_demand *demand,
                        wt_error *error);
bool wt_write_demand_omx(const wt_demand *demand, FILE *out, wt_error *error);

#endif
