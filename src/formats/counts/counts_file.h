/* Reads detector counts, from a file or a live stream: a long table with the columns time, link and
 * count, or a wide one with the time and a column for each link. Times are as in
 * formats/text/timestamp.h. A row that cannot be used is noted as a warning and left out: one bad
 * line must not stop a feed. But a form of number that cannot be settled is refused, as it would
 * take out all the large counts. In a wide table, each cell counts as a row. */
#ifndef WT_FORMATS_COUNTS_FILE_H
#define WT_FORMATS_COUNTS_FILE_H

#include "formats/reading.h"
#include "formats/text/time_zone.h"
#include "network/network.h"
#include "study/counts/counts.h"

typedef struct wt_counts_tally {
    size_t rows_used, rows_left_out;
    size_t steps;       /* handed over so far */
    size_t total_steps; /* in a file; 0 for a stream */
    bool dated;
    double origin; /* if dated: time 0, the first step's midnight, in seconds from 1970 */
} wt_counts_tally;

typedef struct wt_counts_client {
    const wt_network *network;
    double interval_h;              /* counts are vehicles in this long; 1 for veh/h */
    const char *date_order;         /* "dmy", "mdy" or NULL */
    const wt_time_zone *local_zone; /* for times that name another zone; or NULL */
    double wait_s; /* stream: after this much silence, a step is taken as complete */

    /* Receives the steps in order of time, unless one `goes_back`. Returning false ends the
     * reading. */
    bool (*take_step)(void *context, const wt_count_step *step, const wt_counts_tally *tally,
                      wt_error *error);
    void (*before_waiting)(void *context); /* stream: a chance to show the notes */
    void *context;
} wt_counts_client;

/* The rows may come in any order. Refuses a file of which most cannot be used. */
bool wt_read_counts(wt_reading *reading, const char *path, const wt_counts_client *client,
                    wt_counts_tally *tally, wt_error *error);

/* Reads the file descriptor `input` to its end. A step is handed over once a later one begins, or
 * the input pauses with all detectors of the step before heard, or `wait_s` has passed. A step far
 * ahead of the last waits for a later one to bear it out, and is left out if an earlier one comes.
 * If it was wrong all the same, the stream goes back once the earlier steps outnumber it. */
bool wt_stream_counts(wt_reading *reading, int input, const char *name,
                      const wt_counts_client *client, wt_counts_tally *tally, wt_error *error);

#endif
