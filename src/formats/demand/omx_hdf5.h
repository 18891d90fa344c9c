/* What reading and writing OMX share. HDF5's calls fail harmlessly on the id of an object that did
 * not open, so a run of calls needs checking only at its end. */
#ifndef WT_FORMATS_OMX_HDF5_H
#define WT_FORMATS_OMX_HDF5_H

#include <late/hdf5.h>
#include <stdbool.h>

#define WT_OMX_MATRICES "data"
#define WT_OMX_LOOKUPS "lookup"

/* Opens the image in `bytes` or, if that is NULL, creates an empty one. Negative on failure. */
hid_t wt_hdf5_image(const void *bytes, size_t size);

/* Closes an object of any kind, if it opened. */
void wt_hdf5_release(hid_t object);

/* Reads `count` rows of `width` cells into `in`, or writes them from `out`. */
bool wt_hdf5_transfer(hid_t matrix, hsize_t first, hsize_t count, hsize_t width, double *in,
                      const double *out);

#endif
