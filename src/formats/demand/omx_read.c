/* The process ends with this job, so none of HDF5's objects is closed. */
#include "formats/demand/omx_read.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/demand/omx_hdf5.h"
#include "formats/text/spelling.h"

#include <string.h>

enum {
    MAX_COMPRESSION = 1100,   /* deflate cannot do better */
    FREE_CELLS = 1 << 24,     /* so many may be claimed by a file of any size */
    MAX_BLOCK_CELLS = 1 << 24 /* read at a time */
};

typedef struct reader {
    const char *path;
    size_t size;
    hid_t file, matrix, lookup;
    hid_t id_type; /* in memory */
    hsize_t zone_count, chunk_rows;
    wt_names matrices, lookups;
    wt_omx_heading heading;
} reader;

bool wt_is_hdf5(const void *bytes, size_t size) {
    return size >= 8 && memcmp(bytes, "\x89HDF\r\n\x1A\n", 8) == 0;
}

/* Ends the output before its heading, as a crash would. */
_Noreturn static void give_up(void) {
    _Exit(1);
}

/* Follows no link but a plain one: the others can lead to any file on the machine. */
static hid_t open_member(const reader *in, hid_t parent, const char *name, H5I_type_t kind,
                         wt_error *error) {
    H5L_info_t link;
    if (H5Lget_info(parent, name, &link, H5P_DEFAULT) < 0) {
        give_up();
    }
    hid_t member = link.type == H5L_TYPE_HARD ? H5Oopen(parent, name, H5P_DEFAULT) : -1;
    if (member >= 0 && H5Iget_type(member) == kind) {
        return member;
    }
    wt_error_set(error, WT_BAD_INPUT, "%s: \"%.60s\" is %s; export the matrix to a new OMX file",
                 in->path, name,
                 link.type == H5L_TYPE_HARD ? "damaged, or not what OMX keeps there"
                                            : "only a link to data elsewhere");
    return H5I_INVALID_HID;
}

static herr_t add_name(hid_t group, const char *name, const H5L_info_t *link, void *names) {
    (void)group;
    (void)link;
    return strchr(name, '/') || wt_names_add(names, name, NULL) < 0 ? -1 : 0;
}

/* A missing group has no names. */
static bool list_group(const reader *in, const char *group, wt_names *names, wt_error *error) {
    if (H5Lexists(in->file, group, H5P_DEFAULT) == 0) {
        return true;
    }
    hid_t folder = open_member(in, in->file, group, H5I_GROUP, error);
    if (folder >= 0 && H5Literate(folder, H5_INDEX_NAME, H5_ITER_INC, NULL, add_name, names) < 0) {
        give_up();
    }
    return folder >= 0;
}

static int find_name(const wt_names *names, const char *wanted) {
    int found = wt_names_find(names, wanted);
    for (int i = 0; found < 0 && i < names->count; i++) {
        found = wt_text_equal(wt_names_at(names, i), wanted) ? i : -1;
    }
    return found;
}

/* The `wanted` one of `names`, or the only one; else NULL and a refusal that lists them. */
static const char *choose(const reader *in, const wt_names *names, const char *kind,
                          const char *wanted, wt_error *error) {
    int found = wanted ? find_name(names, wanted) : names->count == 1 ? 0 : -1;
    if (found >= 0) {
        return wt_names_at(names, found);
    }
    wt_name_list list = {0};
    for (int i = 0; i < names->count; i++) {
        wt_name_list_add(&list, wt_names_at(names, i));
    }
    if (wanted) {
        wt_error_set(error, WT_BAD_INPUT, "%s: there is no %s \"%.60s\"; the file has %s", in->path,
                     kind, wanted, names->count > 0 ? list.text : "none");
    } else {
        wt_error_set(error, WT_BAD_INPUT,
                     "%s: choose a %s with --omx-%s NAME, or omx_%s in a scenario; the file has %s",
                     in->path, kind, kind, kind, list.text);
    }
    return NULL;
}

static bool is_plausible(const reader *in, const hsize_t sides[2]) {
    return (double)sides[0] * (double)sides[1] <= FREE_CELLS + (double)in->size * MAX_COMPRESSION;
}

/* Why the data set cannot be read, or NULL. Sets `chunk` to the sides of its chunks. */
static const char *storage_fault(const reader *in, hid_t data, hsize_t chunk[2]) {
    hid_t storage = H5Dget_create_plist(data);
    H5D_layout_t layout = H5Pget_layout(storage);
    const char *fault = NULL;
    chunk[0] = chunk[1] = 1;
    if (layout == H5D_VIRTUAL || H5Pget_external_count(storage) != 0) {
        fault = "keeps its data in other files";
    } else if (layout == H5D_CHUNKED &&
               (H5Pget_chunk(storage, 2, chunk) > 2 || !is_plausible(in, chunk))) {
        fault = "claims far more data than the file holds";
    } else if (H5Pall_filters_avail(storage) <= 0) {
        fault = "has a compression that HDF5 lacks here (the standard one is zlib)";
    }
    return fault;
}

static hid_t open_data(const reader *in, const char *group, const char *name, hsize_t chunk[2],
                       wt_error *error) {
    hid_t folder = open_member(in, in->file, group, H5I_GROUP, error);
    hid_t data = folder < 0 ? folder : open_member(in, folder, name, H5I_DATASET, error);
    const char *fault = data < 0 ? NULL : storage_fault(in, data, chunk);
    if (!fault) {
        return data;
    }
    wt_error_set(error, WT_BAD_INPUT, "%s: \"%.60s\" %s; export the matrix to a new OMX file",
                 in->path, name, fault);
    return H5I_INVALID_HID;
}

static bool measure_matrix(reader *in, const char *name, wt_error *error) {
    hsize_t sides[2] = {0};
    hid_t space = H5Dget_space(in->matrix);
    hid_t type = H5Dget_type(in->matrix);
    bool table = H5Sget_simple_extent_ndims(space) == 2 &&
                 H5Sget_simple_extent_dims(space, sides, NULL) == 2 &&
                 (H5Tget_class(type) == H5T_INTEGER || H5Tget_class(type) == H5T_FLOAT) &&
                 H5Tget_size(type) <= sizeof(long double);
    if (!table) {
        return wt_refuse(error, "%s: \"%.60s\" is not a table of numbers", in->path, name);
    }
    in->zone_count = sides[0];
    const char *fault = sides[0] != sides[1]       ? "; demand must be square"
                        : sides[0] == 0            ? ", so it is empty"
                        : sides[0] > WT_MAX_ZONES  ? ", past the limit on zones"
                        : !is_plausible(in, sides) ? ", far more data than the file holds"
                                                   : NULL;
    return !fault ||
           wt_refuse(error, "%s: \"%.60s\" claims %llu rows and %llu columns%s", in->path, name,
                     (unsigned long long)sides[0], (unsigned long long)sides[1], fault);
}

static bool is_single(hid_t type) {
    return H5Tget_class(type) == H5T_FLOAT && H5Tget_size(type) <= sizeof(float);
}

static void read_missing_value(hid_t matrix, wt_omx_heading *heading) {
    double value = 0;
    hid_t attribute = H5Aopen(matrix, "NA", H5P_DEFAULT);
    hid_t space = H5Aget_space(attribute);
    bool given = H5Sget_simple_extent_npoints(space) == 1 &&
                 H5Aread(attribute, H5T_NATIVE_DOUBLE, &value) >= 0;
    heading->missing = given ? value : 0;
    heading->single =
        given && (is_single(H5Aget_type(attribute)) || is_single(H5Dget_type(matrix)));
}

static bool select_matrix(reader *in, const char *wanted, wt_error *error) {
    if (in->matrices.count == 0) {
        return wt_refuse(error, "%s: this HDF5 file has no matrix under /data, so it is not OMX",
                         in->path);
    }
    hsize_t chunk[2];
    const char *name = choose(in, &in->matrices, "matrix", wanted, error);
    in->matrix = name ? open_data(in, WT_OMX_MATRICES, name, chunk, error) : H5I_INVALID_HID;
    if (in->matrix < 0 || !measure_matrix(in, name, error)) {
        return false;
    }
    in->chunk_rows = chunk[0];
    in->heading.zone_count = (int)in->zone_count;
    read_missing_value(in->matrix, &in->heading);
    snprintf(in->heading.matrix, sizeof in->heading.matrix, "%s", name);
    return true;
}

static bool select_lookup(reader *in, const char *wanted, wt_error *error) {
    if (wanted ? wt_text_equal(wanted, "none") : in->lookups.count == 0) {
        return true;
    }
    hsize_t chunk[2];
    const char *name = choose(in, &in->lookups, "lookup", wanted, error);
    in->lookup = name ? open_data(in, WT_OMX_LOOKUPS, name, chunk, error) : H5I_INVALID_HID;
    if (in->lookup < 0) {
        return false;
    }
    snprintf(in->heading.lookup, sizeof in->heading.lookup, "%s", name);
    hid_t stored = H5Dget_type(in->lookup);
    H5T_class_t kind = H5Tget_class(stored);
    long long count = H5Sget_simple_extent_npoints(H5Dget_space(in->lookup));
    in->id_type = kind == H5T_INTEGER ? H5T_NATIVE_LLONG
                  : kind == H5T_FLOAT ? H5T_NATIVE_DOUBLE
                                      : stored;
    if (count != (long long)in->zone_count) {
        return wt_refuse(error, "%s: the lookup \"%.60s\" has %lld ids but the matrix has %d zones",
                         in->path, name, count, (int)in->zone_count);
    }
    return ((in->id_type != stored || kind == H5T_STRING) &&
            H5Tget_size(stored) <= WT_OMX_MAX_ID_BYTES) ||
           wt_refuse(error, "%s: the lookup \"%.60s\" holds neither numbers nor short text",
                     in->path, name);
}

/* Writes one id of a lookup, held in memory as `type`, as text. */
static void spell_id(hid_t type, const char *item, char id[WT_OMX_MAX_ID_BYTES + 1]) {
    union {
        long long whole;
        double real;
        char *text;
    } value = {0};
    size_t size = H5Tget_size(type);
    memcpy(&value, item, size < sizeof value ? size : sizeof value);
    if (H5Tget_class(type) == H5T_INTEGER) {
        snprintf(id, WT_OMX_MAX_ID_BYTES + 1, "%lld", value.whole);
    } else if (H5Tget_class(type) == H5T_FLOAT) {
        wt_format_exact(id, value.real);
    } else if (H5Tis_variable_str(type) > 0) {
        snprintf(id, WT_OMX_MAX_ID_BYTES + 1, "%s", value.text ? value.text : "");
    } else {
        snprintf(id, WT_OMX_MAX_ID_BYTES + 1, "%.*s", (int)size, item);
    }
}

static void send_names(const wt_names *names, FILE *out) {
    for (int i = 0; i < names->count; i++) {
        fprintf(out, "%.*s%c", WT_OMX_NAME_SIZE - 1, wt_names_at(names, i), '\0');
    }
}

static bool send_ids(const reader *in, char *items, FILE *out) {
    bool read = H5Dread(in->lookup, in->id_type, H5S_ALL, H5S_ALL, H5P_DEFAULT, items) >= 0;
    for (size_t zone = 0; read && zone < in->zone_count; zone++) {
        char id[WT_OMX_MAX_ID_BYTES + 1];
        spell_id(in->id_type, items + zone * H5Tget_size(in->id_type), id);
        fwrite(id, 1, strlen(id) + 1, out);
    }
    return read;
}

static void send_rows(const reader *in, double *block, hsize_t band, FILE *out) {
    bool ok = true;
    for (hsize_t row = 0; ok && row < in->zone_count; row += band) {
        hsize_t count = in->zone_count - row < band ? in->zone_count - row : band;
        ok = wt_hdf5_transfer(in->matrix, row, count, in->zone_count, block, NULL) &&
             fwrite(block, in->zone_count * sizeof *block, count, out) == count;
    }
}

static bool open_image(reader *in, const wt_source *source, wt_error *error) {
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    in->file = wt_hdf5_image(source->text, source->size);
    if (in->file < 0 && wt_is_hdf5(source->text, source->size)) {
        give_up();
    }
    return in->file >= 0 ||
           wt_refuse(error, "%s: this is not an OMX file: it is not HDF5", in->path);
}

bool wt_omx_prepare(wt_error *error) {
    return wt_late_load(&wt_late_hdf5, error);
}

void wt_omx_extract(const void *request, FILE *out) {
    const wt_omx_request *asked = request;
    reader in = {.path = asked->source->place.file, .size = asked->source->size};
    wt_error *error = &in.heading.refusal;
    bool ok = open_image(&in, asked->source, error) &&
              list_group(&in, WT_OMX_MATRICES, &in.matrices, error) &&
              list_group(&in, WT_OMX_LOOKUPS, &in.lookups, error) &&
              select_matrix(&in, asked->matrix, error) && select_lookup(&in, asked->lookup, error);
    /* A whole band of chunks at a time, so that each is unpacked once. */
    hsize_t most = ok ? MAX_BLOCK_CELLS / in.zone_count : 0;
    hsize_t band = in.chunk_rows < 1 ? 1 : in.chunk_rows < most ? in.chunk_rows : most;
    double *block = NULL;
    char *items = NULL;
    ok = ok && WT_NEW(block, band * in.zone_count, error) &&
         (in.lookup == 0 || WT_NEW(items, in.zone_count * H5Tget_size(in.id_type), error));
    in.heading.matrix_count = in.matrices.count;
    in.heading.lookup_count = in.lookups.count;
    fwrite(&in.heading, sizeof in.heading, 1, out);
    send_names(&in.matrices, out);
    send_names(&in.lookups, out);
    if (ok && (!items || send_ids(&in, items, out))) {
        send_rows(&in, block, band, out);
    }
    free(block);
    free(items);
}
