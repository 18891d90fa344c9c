#include "formats/omx.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/spelling.h"

#include <hdf5.h>
#include <math.h>
#include <string.h>

enum {
    MAX_COMPRESSION = 1100,    /* deflate cannot do better */
    FREE_CELLS = 1 << 24,      /* so many may be claimed by a file of any size */
    MAX_BLOCK_CELLS = 1 << 24, /* read at a time */
    MAX_ID_BYTES = 1024,
    IMAGE_GROWTH = 1 << 20
};

/* HDF5 wants a name for an image, and looks whether a file has it. None can have this one. */
static const char IMAGE_NAME[] = "/dev/null/omx";

static const char *const group_names[] = {"data", "lookup"};

struct wt_omx {
    const char *path;
    size_t size;
    hid_t file, matrix;
    hsize_t zone_count;
    double *block; /* rows of the matrix that were read together */
    hsize_t block_rows, block_start, block_end;
    H5E_auto2_t printer; /* the caller's, to be put back */
    void *printer_data;
};

bool wt_is_hdf5(const void *bytes, size_t size) {
    return size >= 8 && memcmp(bytes, "\x89HDF\r\n\x1A\n", 8) == 0;
}

/* Closes an object of any kind. HDF5's calls fail harmlessly on the id of one that did not open, so
 * a run of calls needs checking only at its end. */
static void release(hid_t object) {
    if (object > 0) {
        H5Idec_ref(object);
    }
}

static bool refuse_damage(const wt_omx *omx, wt_error *error) {
    return wt_refuse(error, "%s: the OMX file cannot be read; it is cut short or damaged",
                     omx->path);
}

/* Creates a file if `bytes` is NULL. The result's `file` is negative if HDF5 refused. */
static wt_omx *start(const char *path, const void *bytes, size_t size, wt_error *error) {
    wt_omx *omx = NULL;
    if (!WT_NEW(omx, 1, error)) {
        return NULL;
    }
    *omx = (wt_omx){.path = path, .size = size, .file = H5I_INVALID_HID};
    H5Eget_auto2(H5E_DEFAULT, &omx->printer, &omx->printer_data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    bool ready = H5Pset_fapl_core(access, IMAGE_GROWTH, false) >= 0 &&
                 H5Pset_obj_track_times(creation, false) >= 0;
    if (ready && !bytes) {
        omx->file = H5Fcreate(IMAGE_NAME, H5F_ACC_TRUNC, creation, access);
    } else if (ready && H5Pset_file_image(access, (void *)bytes, size) >= 0) {
        omx->file = H5Fopen(IMAGE_NAME, H5F_ACC_RDONLY, access);
    }
    release(access);
    release(creation);
    return omx;
}

wt_omx *wt_omx_open(const char *path, const void *bytes, size_t size, wt_error *error) {
    wt_omx *omx = start(path, bytes, size, error);
    if (!omx || omx->file >= 0) {
        return omx;
    }
    if (wt_is_hdf5(bytes, size)) {
        refuse_damage(omx, error);
    } else {
        wt_error_set(error, WT_BAD_INPUT, "%s: this is not an OMX file: it is not HDF5", path);
    }
    wt_omx_free(omx);
    return NULL;
}

void wt_omx_free(wt_omx *omx) {
    if (omx) {
        release(omx->matrix);
        release(omx->file);
        H5Eset_auto2(H5E_DEFAULT, omx->printer, omx->printer_data);
        free(omx->block);
        free(omx);
    }
}

/* Follows no link but a plain one: the others can lead to any file on the machine. */
static hid_t open_member(const wt_omx *omx, hid_t parent, const char *name, H5I_type_t kind,
                         wt_error *error) {
    H5L_info_t link;
    if (H5Lget_info(parent, name, &link, H5P_DEFAULT) < 0) {
        refuse_damage(omx, error);
        return H5I_INVALID_HID;
    }
    hid_t member = link.type == H5L_TYPE_HARD ? H5Oopen(parent, name, H5P_DEFAULT) : -1;
    if (member >= 0 && H5Iget_type(member) == kind) {
        return member;
    }
    release(member);
    wt_error_set(error, WT_BAD_INPUT, "%s: \"%.60s\" is %s; export the matrix to a new OMX file",
                 omx->path, name,
                 link.type == H5L_TYPE_HARD ? "damaged, or not what OMX keeps there"
                                            : "only a link to data elsewhere");
    return H5I_INVALID_HID;
}

static herr_t add_name(hid_t group, const char *name, const H5L_info_t *link, void *names) {
    (void)group;
    (void)link;
    return strchr(name, '/') || wt_names_add(names, name, NULL) < 0 ? -1 : 0;
}

bool wt_omx_list(wt_omx *omx, wt_omx_group group, wt_names *names, wt_error *error) {
    if (H5Lexists(omx->file, group_names[group], H5P_DEFAULT) == 0) {
        return true;
    }
    hid_t folder = open_member(omx, omx->file, group_names[group], H5I_GROUP, error);
    bool ok = folder >= 0 &&
              (H5Literate(folder, H5_INDEX_NAME, H5_ITER_INC, NULL, add_name, names) >= 0 ||
               refuse_damage(omx, error));
    release(folder);
    return ok;
}

static bool is_plausible(const wt_omx *omx, const hsize_t sides[2]) {
    return (double)sides[0] * (double)sides[1] <= FREE_CELLS + (double)omx->size * MAX_COMPRESSION;
}

/* Why the data set cannot be read, or NULL. Sets `chunk` to the sides of its chunks. */
static const char *storage_fault(const wt_omx *omx, hid_t data, hsize_t chunk[2]) {
    hid_t storage = H5Dget_create_plist(data);
    H5D_layout_t layout = H5Pget_layout(storage);
    const char *fault = NULL;
    chunk[0] = chunk[1] = 1;
    if (layout == H5D_VIRTUAL || H5Pget_external_count(storage) != 0) {
        fault = "keeps its data in other files";
    } else if (layout == H5D_CHUNKED &&
               (H5Pget_chunk(storage, 2, chunk) > 2 || !is_plausible(omx, chunk))) {
        fault = "claims far more data than the file holds";
    } else if (H5Pall_filters_avail(storage) <= 0) {
        fault = "has a compression that HDF5 lacks here (the standard one is zlib)";
    }
    release(storage);
    return fault;
}

static hid_t open_data(const wt_omx *omx, wt_omx_group group, const char *name, hsize_t chunk[2],
                       wt_error *error) {
    hid_t folder = open_member(omx, omx->file, group_names[group], H5I_GROUP, error);
    hid_t data = folder < 0 ? folder : open_member(omx, folder, name, H5I_DATASET, error);
    release(folder);
    const char *fault = data < 0 ? NULL : storage_fault(omx, data, chunk);
    if (!fault) {
        return data;
    }
    release(data);
    wt_error_set(error, WT_BAD_INPUT, "%s: \"%.60s\" %s; export the matrix to a new OMX file",
                 omx->path, name, fault);
    return H5I_INVALID_HID;
}

static bool measure_matrix(wt_omx *omx, const char *name, wt_error *error) {
    hsize_t sides[2] = {0};
    hid_t space = H5Dget_space(omx->matrix);
    hid_t type = H5Dget_type(omx->matrix);
    bool table = H5Sget_simple_extent_ndims(space) == 2 &&
                 H5Sget_simple_extent_dims(space, sides, NULL) == 2 &&
                 (H5Tget_class(type) == H5T_INTEGER || H5Tget_class(type) == H5T_FLOAT) &&
                 H5Tget_size(type) <= sizeof(long double);
    release(space);
    release(type);
    if (!table) {
        return wt_refuse(error, "%s: \"%.60s\" is not a table of numbers", omx->path, name);
    }
    omx->zone_count = sides[0];
    const char *fault = sides[0] != sides[1]        ? "; demand must be square"
                        : sides[0] == 0             ? ", so it is empty"
                        : sides[0] > WT_MAX_ZONES   ? ", past the limit on zones"
                        : !is_plausible(omx, sides) ? ", far more data than the file holds"
                                                    : NULL;
    return !fault ||
           wt_refuse(error, "%s: \"%.60s\" claims %llu rows and %llu columns%s", omx->path, name,
                     (unsigned long long)sides[0], (unsigned long long)sides[1], fault);
}

static double missing_value(hid_t matrix) {
    double value = 0;
    hid_t attribute = H5Aopen(matrix, "NA", H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    bool given = H5Sget_simple_extent_npoints(space) == 1 &&
                 H5Aread(attribute, H5T_NATIVE_DOUBLE, &value) >= 0;
    release(space);
    release(attribute);
    return given ? value : 0;
}

bool wt_omx_select(wt_omx *omx, const char *name, wt_omx_matrix *matrix, wt_error *error) {
    hsize_t chunk[2];
    release(omx->matrix);
    omx->matrix = open_data(omx, WT_OMX_MATRICES, name, chunk, error);
    if (omx->matrix < 0 || !measure_matrix(omx, name, error)) {
        return false;
    }
    *matrix = (wt_omx_matrix){(int)omx->zone_count, missing_value(omx->matrix)};
    /* A whole band of chunks at a time, so that each is unpacked once. */
    hsize_t most = MAX_BLOCK_CELLS / omx->zone_count;
    omx->block_rows = chunk[0] < 1 ? 1 : chunk[0] < most ? chunk[0] : most;
    omx->block_start = omx->block_end = 0;
    free(omx->block);
    return WT_NEW(omx->block, omx->block_rows * omx->zone_count, error);
}

/* Reads rows of the matrix into `in`, or writes them from `out`. */
static bool transfer(const wt_omx *omx, hsize_t first, hsize_t count, double *in,
                     const double *out) {
    hsize_t corner[2] = {first, 0};
    hsize_t sides[2] = {count, omx->zone_count};
    hid_t memory = H5Screate_simple(2, sides, NULL);
    hid_t stored = H5Dget_space(omx->matrix);
    bool ok =
        H5Sselect_hyperslab(stored, H5S_SELECT_SET, corner, NULL, sides, NULL) >= 0 &&
        (in ? H5Dread(omx->matrix, H5T_NATIVE_DOUBLE, memory, stored, H5P_DEFAULT, in)
            : H5Dwrite(omx->matrix, H5T_NATIVE_DOUBLE, memory, stored, H5P_DEFAULT, out)) >= 0;
    release(memory);
    release(stored);
    return ok;
}

bool wt_omx_read_row(wt_omx *omx, int row, const double **values, wt_error *error) {
    hsize_t wanted = (hsize_t)row;
    if (wanted < omx->block_start || wanted >= omx->block_end) {
        hsize_t left = omx->zone_count - wanted;
        hsize_t count = left < omx->block_rows ? left : omx->block_rows;
        if (!transfer(omx, wanted, count, omx->block, NULL)) {
            return refuse_damage(omx, error);
        }
        omx->block_start = wanted;
        omx->block_end = wanted + count;
    }
    *values = omx->block + (wanted - omx->block_start) * omx->zone_count;
    return true;
}

/* Writes one id of a lookup, held in memory as `type`, as text. */
static void spell_id(hid_t type, const char *item, char id[MAX_ID_BYTES + 1]) {
    union {
        long long whole;
        double real;
        char *text;
    } value = {0};
    size_t size = H5Tget_size(type);
    memcpy(&value, item, size < sizeof value ? size : sizeof value);
    if (H5Tget_class(type) == H5T_INTEGER) {
        snprintf(id, MAX_ID_BYTES + 1, "%lld", value.whole);
    } else if (H5Tget_class(type) == H5T_FLOAT) {
        wt_format_exact(id, value.real);
    } else if (H5Tis_variable_str(type) > 0) {
        snprintf(id, MAX_ID_BYTES + 1, "%s", value.text ? value.text : "");
        H5free_memory(value.text);
    } else {
        snprintf(id, MAX_ID_BYTES + 1, "%.*s", (int)size, item);
    }
}

static bool read_ids(const wt_omx *omx, hid_t lookup, hid_t type, wt_names *ids, wt_error *error) {
    size_t size = H5Tget_size(type);
    char *items = wt_alloc(omx->zone_count, size, error);
    if (!items) {
        return false;
    }
    bool read = H5Dread(lookup, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, items) >= 0;
    bool ok = read || refuse_damage(omx, error);
    for (int zone = 0; read && zone < (int)omx->zone_count; zone++) {
        char text[MAX_ID_BYTES + 1];
        spell_id(type, items + (size_t)zone * size, text); /* also frees it, so no early exit */
        const char *id = wt_trim_cell(text);
        int number = ok ? wt_names_add(ids, id, error) : -1;
        ok = number == zone ||
             (number >= 0 && wt_refuse(error,
                                       "%s: the lookup has the id \"%.60s\" twice; choose one "
                                       "that tells the zones apart, with --omx-lookup",
                                       omx->path, id));
    }
    free(items);
    return ok;
}

bool wt_omx_read_lookup(wt_omx *omx, const char *name, wt_names *ids, wt_error *error) {
    hsize_t chunk[2];
    hid_t lookup = open_data(omx, WT_OMX_LOOKUPS, name, chunk, error);
    if (lookup < 0) {
        return false;
    }
    hid_t space = H5Dget_space(lookup);
    hid_t stored = H5Dget_type(lookup);
    H5T_class_t kind = H5Tget_class(stored);
    long long count = H5Sget_simple_extent_npoints(space);
    hid_t type = kind == H5T_INTEGER ? H5T_NATIVE_LLONG
                 : kind == H5T_FLOAT ? H5T_NATIVE_DOUBLE
                                     : stored;
    bool ok = (count == (long long)omx->zone_count ||
               wt_refuse(error, "%s: the lookup \"%.60s\" has %lld ids but the matrix has %d zones",
                         omx->path, name, count, (int)omx->zone_count)) &&
              (((type != stored || kind == H5T_STRING) && H5Tget_size(stored) <= MAX_ID_BYTES) ||
               wt_refuse(error, "%s: the lookup \"%.60s\" holds neither numbers nor short text",
                         omx->path, name)) &&
              read_ids(omx, lookup, type, ids, error);
    release(stored);
    release(space);
    release(lookup);
    return ok;
}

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
    release(attribute);
    release(space);
    return ok;
}

/* Chunked by rows and compressed, as other programs expect; without times, so that the same data
 * gives the same bytes. */
static hid_t create_data(const wt_omx *omx, wt_omx_group group, const char *name, hid_t type) {
    int rank = group == WT_OMX_MATRICES ? 2 : 1;
    hsize_t sides[2] = {omx->zone_count, omx->zone_count};
    hsize_t chunk[2] = {rank == 2 ? 1 : omx->zone_count, omx->zone_count};
    hid_t space = H5Screate_simple(rank, sides, NULL);
    hid_t storage = H5Pcreate(H5P_DATASET_CREATE);
    hid_t folder = H5Gopen2(omx->file, group_names[group], H5P_DEFAULT);
    H5Pset_obj_track_times(storage, false);
    H5Pset_chunk(storage, rank, chunk);
    H5Pset_shuffle(storage);
    H5Pset_deflate(storage, 1);
    hid_t data = H5Dcreate2(folder, name, type, space, H5P_DEFAULT, storage, H5P_DEFAULT);
    release(folder);
    release(storage);
    release(space);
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
    release(lookup);
    release(type);
    free(items);
    return ok;
}

wt_omx *wt_omx_create(const wt_names *zone_ids, wt_error *error) {
    if (zone_ids->count == 0 || zone_ids->count > WT_MAX_ZONES) {
        wt_error_set(error, WT_BAD_INPUT, "an OMX file needs 1 to %d zones, not %d; write CSV",
                     WT_MAX_ZONES, zone_ids->count);
        return NULL;
    }
    wt_omx *omx = start("", NULL, 0, error);
    if (!omx) {
        return NULL;
    }
    omx->zone_count = (hsize_t)zone_ids->count;
    int shape[2] = {zone_ids->count, zone_ids->count};
    hid_t version = text_type(strlen("0.2"));
    hid_t creation = H5Pcreate(H5P_GROUP_CREATE);
    H5Pset_obj_track_times(creation, false);
    for (size_t i = 0; i < WT_COUNT(group_names); i++) {
        release(H5Gcreate2(omx->file, group_names[i], H5P_DEFAULT, creation, H5P_DEFAULT));
    }
    bool ok = write_attribute(omx->file, "OMX_VERSION", version, 0, "0.2") &&
              write_attribute(omx->file, "SHAPE", H5T_NATIVE_INT, 2, shape) &&
              write_lookup(omx, zone_ids);
    release(creation);
    release(version);
    if (!ok) {
        fail_to_write(error);
        wt_omx_free(omx);
    }
    return ok ? omx : NULL;
}

bool wt_omx_add_matrix(wt_omx *omx, const char *name, wt_error *error) {
    release(omx->matrix);
    omx->matrix = create_data(omx, WT_OMX_MATRICES, name, H5T_IEEE_F64LE);
    return write_attribute(omx->matrix, "NA", H5T_NATIVE_DOUBLE, 0, &(double){NAN}) ||
           fail_to_write(error);
}

bool wt_omx_write_row(wt_omx *omx, int row, const double *values, wt_error *error) {
    return transfer(omx, (hsize_t)row, 1, NULL, values) || fail_to_write(error);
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
