/* A folder of results that appears whole or not at all.
 *
 * Files are written in a hidden staging folder and moved into place by wt_output_commit, so a
 * failure, a kill or a full disk leaves earlier results as they were. A hidden list in the folder
 * names the files that we wrote: only those are ever replaced or removed. One that the user has
 * edited since is kept instead, as edited-1-NAME. */
#ifndef WT_BASE_OUTPUT_H
#define WT_BASE_OUTPUT_H

#include "base/error.h"

#include <stdio.h>

typedef struct wt_output wt_output;

/* Makes `folder` and its parents if need be. Refuses while another run is writing to it. */
wt_output *wt_output_create(const char *folder, wt_error *error);

/* The folder as the user named it. */
const char *wt_output_folder(const wt_output *output);

/* The staging folder. Every regular file that is in it at the commit becomes a result, so other
 * programs and libraries (gnuplot, HDF5) can write there. Results have no subfolders. */
const char *wt_output_staging(const wt_output *output);

/* Opens the result called `name`. Refuses if it would replace a file that we did not write. */
FILE *wt_output_open(wt_output *output, const char *name, wt_error *error);

/* Closes `file`, and fails if any write to it failed: writers need not check each one. */
bool wt_output_close(const wt_output *output, FILE *file, const char *name, wt_error *error);

/* Replaces the earlier results by the staged ones, in one step as others see it: base/stand_in.h.
 * Where that cannot be, as with subfolders, summary.json leaves first and arrives last, so that a
 * folder which has one is complete. */
bool wt_output_commit(wt_output *output, wt_error *error);

/* Whether the folder has an earlier result whose name ends in `ending`. */
bool wt_output_has_earlier(const wt_output *output, const char *ending);

/* Makes the earlier results, or else the `staged` ones, the results of a subfolder as well. */
bool wt_output_copy_to(const wt_output *output, bool staged, const char *subfolder,
                       wt_error *error);

/* Discards whatever was not committed. */
void wt_output_free(wt_output *output);

#endif
