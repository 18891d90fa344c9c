#include "formats/demand/omx_write.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/demand/omx_hdf5.h"
#include "formats/text/spelling.h"

#include <math.h>
#include <string.h>

struct wt_omx {
    hid_t file, matrix;
    hsize_t zone_count;
    H5E_auto2_t printer; /* the caller's, to be put back */
    void *printer_data;
};

static bool fail_to_write(wt_error *error) {
    return wt_fail(error, "HDF5 could not build the OMX file; memory may have run out");
}

static hid_t text_type(size_t size) {
    hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    H5Tset_strpad(type, H5T_STR_NULLPAD);
    return type;
}

/* A scalar if `count` is 0. */
static bool write_attribute(hid_t owner, const char *name, hid_t type, hsize_t count,
                            const void *value) {
    hid_t space = count > 0 ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
    hid_t attribute = H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    bool ok = H5Awrite(attribute, type, value) >= 0;
    wt_hdf5_release(attribute);
    wt_hdf5_release(space);
    return ok;
}

/* Chunked by rows and compressed, as other programs expect; without times, so that the same data
 * gives the same bytes. */
static hid_t create_data(const wt_omx *omx, const char *group, const char *name, hid_t type) {
    int rank = strcmp(group, WT_OMX_MATRICES) == 0 ? 2 : 1;
    hsize_t sides[2] = {omx->zone_count, omx->zone_count};
    hsize_t chunk[2] = {rank == 2 ? 1 : omx->zone_count, omx->zone_count};
    hid_t space = H5Screate_simple(rank, sides, NULL);
    hid_t storage = H5Pcreate(H5P_DATASET_CREATE);
    hid_t folder = H5Gopen2(omx->file, group, H5P_DEFAULT);
    H5Pset_obj_track_times(storage, false);
    H5Pset_chunk(storage, rank, chunk);
    H5Pset_shuffle(storage);
    H5Pset_deflate(storage, 1);
    hid_t data = H5Dcreate2(folder, name, type, space, H5P_DEFAULT, storage, H5P_DEFAULT);
    wt_hdf5_release(folder);
    wt_hdf5_release(storage);
    wt_hdf5_release(space);
    return data;
}

static bool write_lookup(const wt_omx *omx, const wt_names *ids) {
    bool numbers = wt_ids_are_numbers(ids);
    size_t longest = 1;
    for (int zone = 0; zone < ids->count; zone++) {
        size_t length = strlen(wt_names_at(ids, zone));
        longest = length > longest ? length : longest;
    }
    size_t size = numbers ? sizeof(long long) : longest;
    char *items = wt_alloc(omx->zone_count, size, NULL);
    for (int zone = 0; items && zone < ids->count; zone++) {
        const char *id = wt_names_at(ids, zone);
        long long number = 0;
        bool parsed = numbers && wt_parse_integer(id, &number);
        memcpy(items + (size_t)zone * size, parsed ? (const void *)&number : id,
               parsed ? size : strlen(id));
    }
    hid_t type = numbers ? H5Tcopy(H5T_NATIVE_LLONG) : text_type(size);
    hid_t stored = numbers && longest < 10 ? H5T_STD_I32LE : type;
    hid_t lookup = create_data(omx, WT_OMX_LOOKUPS, "zone", stored);
    bool ok = items && H5Dwrite(lookup, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, items) >= 0;
    wt_hdf5_release(lookup);
    wt_hdf5_release(type);
    free(items);
    return ok;
}

wt_omx *wt_omx_create(const wt_names *zone_ids, wt_error *error) {
    if (zone_ids->count == 0 || zone_ids->count > WT_MAX_ZONES) {
        wt_error_set(error, WT_BAD_INPUT, "an OMX file needs 1 to %d zones, not %d; write CSV",
                     WT_MAX_ZONES, zone_ids->count);
        return NULL;
    }
    wt_omx *omx = NULL;
    if (!wt_late_load(&wt_late_hdf5, error) || !WT_NEW(omx, 1, error)) {
        return NULL;
    }
    H5Eget_auto2(H5E_DEFAULT, &omx->printer, &omx->printer_data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    omx->file = wt_hdf5_image(NULL, 0);
    omx->zone_count = (hsize_t)zone_ids->count;
    int shape[2] = {zone_ids->count, zone_ids->count};
    hid_t version = text_type(strlen("0.2"));
    hid_t creation = H5Pcreate(H5P_GROUP_CREATE);
    H5Pset_obj_track_times(creation, false);
    wt_hdf5_release(H5Gcreate2(omx->file, WT_OMX_MATRICES, H5P_DEFAULT, creation, H5P_DEFAULT));
    wt_hdf5_release(H5Gcreate2(omx->file, WT_OMX_LOOKUPS, H5P_DEFAULT, creation, H5P_DEFAULT));
    bool ok = write_attribute(omx->file, "OMX_VERSION", version, 0, "0.2") &&
              write_attribute(omx->file, "SHAPE", H5T_NATIVE_INT, 2, shape) &&
              write_lookup(omx, zone_ids);
    wt_hdf5_release(creation);
    wt_hdf5_release(version);
    if (!ok) {
        fail_to_write(error);
        wt_omx_free(omx);
    }
    return ok ? omx : NULL;
}

void wt_omx_free(wt_omx *omx) {
    if (omx) {
        wt_hdf5_release(omx->matrix);
        wt_hdf5_release(omx->file);
        H5Eset_auto2(H5E_DEFAULT, omx->printer, omx->printer_data);
        free(omx);
    }
}

bool wt_omx_add_matrix(wt_omx *omx, const char *name, wt_error *error) {
    wt_hdf5_release(omx->matrix);
    omx->matrix = create_data(omx, WT_OMX_MATRICES, name, H5T_IEEE_F64LE);
    return write_attribute(omx->matrix, "NA", H5T_NATIVE_DOUBLE, 0, &(double){NAN}) ||
           fail_to_write(error);
}

bool wt_omx_write_row(wt_omx *omx, int row, const double *values, wt_error *error) {
    return wt_hdf5_transfer(omx->matrix, (hsize_t)row, 1, omx->zone_count, NULL, values) ||
           fail_to_write(error);
}

bool wt_omx_save(wt_omx *omx, FILE *out, wt_error *error) {
    ssize_t size =
        H5Fflush(omx->file, H5F_SCOPE_LOCAL) < 0 ? -1 : H5Fget_file_image(omx->file, NULL, 0);
    char *image = size > 0 ? wt_alloc((size_t)size, 1, NULL) : NULL;
    bool ok = image && H5Fget_file_image(omx->file, image, (size_t)size) == size;
    if (ok) {
        fwrite(image, 1, (size_t)size, out);
    }
    free(image);
    return ok || fail_to_write(error);
}
