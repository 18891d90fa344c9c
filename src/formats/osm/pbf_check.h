/* Looks over a PBF file's blocks before ReadOSM reads them.
 *
 * ReadOSM has one error code for every fault. Worse, it reads some valid files wrongly without a
 * word: it skips nodes that are not stored densely, takes the usual scale of coordinates for
 * granted, and cuts the ids of ways to 32 bits. */
#ifndef WT_FORMATS_OSM_PBF_CHECK_H
#define WT_FORMATS_OSM_PBF_CHECK_H

#include "base/error.h"

/* Refuses, with the cause, a file that is cut or damaged or that ReadOSM would misread. Sets
 * `unpacked` to the size of its contents, in bytes. */
bool wt_pbf_check(const char *path, size_t *unpacked, wt_error *error);

#endif
