/* Gets one matrix out of an Open Matrix file: HDF5 with matrices under /data and zone ids under
 * /lookup. HDF5 trusts its files and can crash on a damaged one, so this is a job for
 * formats/demand/child.h. It works on an image in memory, and opens no file. */
#ifndef WT_FORMATS_OMX_READ_H
#define WT_FORMATS_OMX_READ_H

#include "formats/text/source.h"

#include <stdio.h>

enum {
    WT_OMX_MAX_ID_BYTES = 1024,
    WT_OMX_NAME_SIZE = 61
};

/* Whether the bytes start with the signature of HDF5. */
bool wt_is_hdf5(const void *bytes, size_t size);

typedef struct wt_omx_request {
    const wt_source *source;     /* not decoded */
    const char *matrix, *lookup; /* as in wt_read_options */
} wt_omx_request;

typedef struct wt_omx_heading {
    wt_error refusal; /* if there is one, nothing else holds or follows */
    int zone_count;
    int matrix_count, lookup_count; /* in the file */
    int single;                     /* the cells or the NA attribute have single precision */
    double missing; /* the value that the NA attribute gives to cells without data, or 0 */
    char matrix[WT_OMX_NAME_SIZE], lookup[WT_OMX_NAME_SIZE]; /* for messages; empty for none */
} wt_omx_heading;

/* Loads HDF5, which must come before wt_omx_extract. */
bool wt_omx_prepare(wt_error *error);

/* Takes a wt_omx_request. Writes a wt_omx_heading; the names of all matrices and lookups, each with
 * a NUL; then, if there is a lookup, each zone's id with a NUL; then the rows, as doubles. Stops
 * short at damage. Refuses a matrix that is not square, is past the limit on zones, claims far more
 * data than the file holds, or keeps it in other files. */
void wt_omx_extract(const void *request, FILE *out);

#endif
