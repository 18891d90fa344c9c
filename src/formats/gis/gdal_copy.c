#include "formats/gis/gdal_copy.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/program.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const wt_gis_format formats[] = {
    {".shp", "ESRI Shapefile", "a Shapefile", "in.shp", "\0\0\x27\x0A", 4},
    {".dbf", "ESRI Shapefile", "a dBase table", "in.dbf", "", 0},
    {".gpkg", "GPKG", "a GeoPackage", "in.gpkg", "SQLite format 3", 16},
    {".xlsx", "XLSX", "an Excel workbook", "in.xlsx", "PK\3\4", 4},
    {".geojson", "GeoJSON", "GeoJSON", "in.geojson", "", 0},
    {".json", "GeoJSON", "GeoJSON", "in.geojson", "", 0},
};

/* `length` is that of the path without its "#NAME". */
static const wt_gis_format *format_of(const char *path, size_t *length) {
    const char *name = wt_path_name(path);
    for (const wt_gis_format *format = formats; format < formats + WT_COUNT(formats); format++) {
        for (const char *at = name; (at = strcasestr(at, format->ending)); at++) {
            const char *end = at + strlen(format->ending);
            end += wt_text_starts_with(end, ".gz") ? 3 : 0;
            if (*end == '\0' || *end == '#') {
                *length = (size_t)(end - path);
                return format;
            }
        }
    }
    return NULL;
}

bool wt_is_gis_layer(const char *path) {
    return format_of(path, &(size_t){0}) != NULL;
}

bool wt_is_gis_table(const char *path) {
    const wt_gis_format *format = format_of(path, &(size_t){0});
    return format && strcmp(format->driver, "GeoJSON") != 0;
}

static bool refuse_scratch(const wt_gis_file *file, wt_error *error) {
    wt_error_set(error, WT_FAILURE, "%s: cannot be copied to a temporary folder for GDAL: %s",
                 file->path, strerror(errno));
    return false;
}

static bool put_copy(const wt_gis_file *file, const char *name, const wt_source *source,
                     wt_error *error) {
    char *path = wt_path_in_folder(file->folder, name, error);
    if (!path) {
        return false;
    }
    FILE *out = fopen(path, "wxe");
    bool ok = out && fwrite(source->text, 1, source->size, out) == source->size;
    ok = ((!out || fclose(out) == 0) && ok) || refuse_scratch(file, error);
    free(path);
    return ok;
}

typedef struct companion {
    const char *of, *ending, *copy_name;
    bool needed;
} companion;

static bool copy_companion(const wt_gis_file *file, const companion *part, wt_error *error) {
    const char *own = wt_path_name(file->path);
    size_t stem = strlen(own) - strlen(part->of) - (wt_text_ends_with(own, ".gz") ? 3 : 0);
    char *name = wt_text_format(error, "%.*s%s", (int)stem, own, part->ending), *found = NULL;
    wt_source source = {0};
    bool ok = name && wt_find_beside(file->path, name, &found, error);
    if (ok && found) {
        ok = wt_source_read_raw(&source, file->reading, found, error) &&
             put_copy(file, part->copy_name, &source, error);
    } else if (ok && part->needed) {
        ok = wt_refuse(error, "%s: there is no %s beside it; a Shapefile needs all its files",
                       file->path, name);
    }
    wt_source_clear(&source);
    free(name);
    free(found);
    return ok;
}

static bool copy_companions(const wt_gis_file *file, wt_error *error) {
    static const companion parts[] = {
        {".shp", ".dbf", "in.dbf", true},  {".shp", ".shx", "in.shx", true},
        {".shp", ".prj", "in.prj", false}, {".shp", ".cpg", "in.cpg", false},
        {".dbf", ".cpg", "in.cpg", false}, {".gpkg", ".gpkg-wal", "in.gpkg-wal", false}};
    bool ok = true;
    for (size_t i = 0; ok && i < WT_COUNT(parts); i++) {
        ok = strcmp(parts[i].of, file->format->ending) != 0 ||
             copy_companion(file, &parts[i], error);
    }
    return ok;
}

static bool make_folder(wt_gis_file *file, wt_error *error) {
    const char *base = secure_getenv("TMPDIR");
    char *folder = wt_path_in_folder(base && base[0] ? base : "/tmp", "wardrop-XXXXXX", error);
    if (folder && !mkdtemp(folder)) {
        refuse_scratch(file, error);
        free(folder);
        return false;
    }
    file->folder = folder;
    return folder != NULL;
}

bool wt_gis_copy(wt_gis_file *file, const char *path, wt_error *error) {
    size_t length = strlen(path);
    const wt_gis_format *format = file->format = format_of(path, &length);
    file->wanted = path[length] ? path + length + 1 : NULL;
    char *own = wt_text_format(error, "%.*s", (int)length, path);
    wt_source source = {0};
    bool ok = own && wt_source_read_raw(&source, file->reading, own, error);
    file->path = source.place.file;
    if (ok && (source.size <= format->signature_size ||
               memcmp(source.text, format->signature, format->signature_size) != 0)) {
        ok = wt_refuse(error, "%s: this is not %s, or it is damaged%s", own, format->what,
                       format->signature[0] == 'P' ? "; save the sheet as CSV" : "");
    }
    ok = ok && make_folder(file, error) && put_copy(file, format->copy_name, &source, error) &&
         copy_companions(file, error);
    wt_source_clear(&source);
    free(own);
    return ok;
}

void wt_gis_remove_copy(wt_gis_file *file) {
    DIR *folder = file->folder ? opendir(file->folder) : NULL;
    for (struct dirent *entry; folder && (entry = readdir(folder));) {
        unlinkat(dirfd(folder), entry->d_name, 0);
    }
    if (folder) {
        closedir(folder);
        rmdir(file->folder);
    }
    free(file->folder);
    file->folder = NULL;
}

static bool take_printed(const wt_gis_file *file, wt_source *printed, wt_error *error) {
    wt_reading scratch = {0};
    char *path = wt_path_in_folder(file->folder, "printed", error);
    bool ok = path && wt_source_read_raw(printed, &scratch, path, error);
    printed->place.file = file->path;
    printed->encoding = NULL;
    wt_reading_clear(&scratch);
    free(path);
    return ok;
}

bool wt_gis_run(const wt_gis_file *file, char *const *arguments, wt_source *printed,
                wt_error *error) {
    static const char *const dropped[] = {"OGR_", "SHAPE_", "CPL_", "GDAL_CONFIG_FILE=", NULL};
    char encoding[WT_ENCODING_SIZE + 20], message[WT_PROGRAM_MESSAGE_SIZE];
    wt_print(encoding, sizeof encoding, "SHAPE_ENCODING=%s", file->reading->encoding);
    /* The drivers that are left out open further files that a file names. */
    char *const variables[] = {"GDAL_SKIP=OGR_VRT,VRT,GML,GMLAS,NAS,WFS,OGCAPI,GPSBabel",
                               "GDAL_DRIVER_PATH=disable",
                               "PROJ_NETWORK=OFF",
                               "OGR_XLSX_HEADERS=DISABLE",
                               "OGR_XLSX_FIELD_TYPES=STRING",
                               "OGR_WKT_PRECISION=17",
                               file->reading->encoding[0] ? encoding : NULL,
                               NULL};
    wt_program program = {arguments, file->folder, variables, dropped, "printed", "ERROR", true};
    *printed = (wt_source){0};
    switch (wt_program_run(&program, message)) {
    case WT_PROGRAM_FINISHED:
        return take_printed(file, printed, error);
    case WT_PROGRAM_MISSING:
        return wt_refuse(error,
                         "%s: reading %s needs GDAL, but %s is not on PATH; install gdal-bin, or "
                         "save the table as CSV",
                         file->path, file->format->what, arguments[0]);
    default:
        return wt_refuse(error,
                         "%s: GDAL cannot read this as %s; it may be damaged or cut short%s%s",
                         file->path, file->format->what, message[0] ? ": " : "", message);
    }
}
