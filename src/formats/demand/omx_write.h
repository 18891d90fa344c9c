/* Writes Open Matrix files, version 0.2. The file is built in memory, so HDF5 opens none. */
#ifndef WT_FORMATS_OMX_WRITE_H
#define WT_FORMATS_OMX_WRITE_H

#include "base/names.h"

#include <stdio.h>

typedef struct wt_omx wt_omx;

/* Starts a file with the lookup "zone": of whole numbers if the ids are, else of text. Use one at
 * a time, from one thread: until it is freed, HDF5 is kept from printing. */
wt_omx *wt_omx_create(const wt_names *zone_ids, wt_error *error);
void wt_omx_free(wt_omx *omx);

/* Adds a matrix, whose rows wt_omx_write_row then takes. It declares NaN to mean no data. */
bool wt_omx_add_matrix(wt_omx *omx, const char *name, wt_error *error);
bool wt_omx_write_row(wt_omx *omx, int row, const double *values, wt_error *error);

/* Writes out the whole file. The caller checks for write errors when it closes `out`. */
bool wt_omx_save(wt_omx *omx, FILE *out, wt_error *error);

#endif
