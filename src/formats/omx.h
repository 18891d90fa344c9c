/* Open Matrix files: HDF5 with matrices under /data and zone ids under /lookup. All our calls to
 * HDF5 are behind this header. They work on images in memory, so HDF5 itself opens no file. */
#ifndef WT_FORMATS_OMX_H
#define WT_FORMATS_OMX_H

#include "base/names.h"

#include <stdio.h>

/* Whether the bytes start with the signature of HDF5. */
bool wt_is_hdf5(const void *bytes, size_t size);

typedef struct wt_omx wt_omx;

typedef enum wt_omx_group {
    WT_OMX_MATRICES,
    WT_OMX_LOOKUPS
} wt_omx_group;

/* `path` is borrowed, for messages. Use one wt_omx at a time, from one thread: until it is freed,
 * HDF5 is kept from printing. */
wt_omx *wt_omx_open(const char *path, const void *bytes, size_t size, wt_error *error);
void wt_omx_free(wt_omx *omx);

/* Adds the names in a group to `names`, in alphabetical order. A missing group has none. */
bool wt_omx_list(wt_omx *omx, wt_omx_group group, wt_names *names, wt_error *error);

typedef struct wt_omx_matrix {
    int zone_count;
    double missing; /* the value that its NA attribute gives to cells without data, or 0 */
} wt_omx_matrix;

/* Chooses the matrix that wt_omx_read_row reads. Refuses one that is not square, is past the limit
 * on zones, claims far more data than the file holds, or keeps its data in other files. */
bool wt_omx_select(wt_omx *omx, const char *name, wt_omx_matrix *matrix, wt_error *error);

/* Points `values` at a row of that matrix, until the next call. Rows in order are the fastest. */
bool wt_omx_read_row(wt_omx *omx, int row, const double **values, wt_error *error);

/* Fills the empty `ids` from a lookup of numbers or text. Refuses one that does not have as many
 * distinct ids as the chosen matrix has zones. */
bool wt_omx_read_lookup(wt_omx *omx, const char *name, wt_names *ids, wt_error *error);

/* Starts a file with the lookup "zone": of whole numbers if the ids are, else of text. */
wt_omx *wt_omx_create(const wt_names *zone_ids, wt_error *error);

/* Adds a matrix, whose rows wt_omx_write_row then takes. It declares NaN to mean no data. */
bool wt_omx_add_matrix(wt_omx *omx, const char *name, wt_error *error);
bool wt_omx_write_row(wt_omx *omx, int row, const double *values, wt_error *error);

/* Writes out the whole file. The caller checks for write errors when it closes `out`. */
bool wt_omx_save(wt_omx *omx, FILE *out, wt_error *error);

#endif
