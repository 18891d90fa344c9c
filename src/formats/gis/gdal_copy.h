/* What the two halves of formats/gis/gdal.h share: the private copy of a file, and running GDAL. */
#ifndef WT_FORMATS_GDAL_COPY_H
#define WT_FORMATS_GDAL_COPY_H

#include "formats/gis/gdal.h"

typedef struct wt_gis_format {
    const char *ending, *driver, *what;
    const char *copy_name;
    const char *signature; /* its first bytes */
    size_t signature_size;
} wt_gis_format;

/* Sets all of `file` but its layers. */
bool wt_gis_copy(wt_gis_file *file, const char *path, wt_error *error);
void wt_gis_remove_copy(wt_gis_file *file);

/* Runs a program of GDAL beside the copy, and gives what it prints. */
bool wt_gis_run(const wt_gis_file *file, char *const *arguments, wt_source *printed,
                wt_error *error);

#endif
