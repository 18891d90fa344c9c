#include "formats/text/source.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/gis/gdal.h"
#include "formats/supplies.h"
#include "formats/text/encoding.h"
#include "formats/text/gzip.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    TAR_MARK_AT = 257,
    OPENING_BYTES = 4 * WT_MAX_LINE_BYTES + 8 /* hold a line end in any encoding, and in HDF5 */
};

static bool refuse_unreadable(const char *path, int cause, wt_error *error) {
    char *similar = NULL;
    if (cause == ENOENT && wt_find_beside(path, wt_path_name(path), &similar, NULL) && similar &&
        strcmp(wt_path_name(similar), wt_path_name(path)) != 0) {
        wt_error_set(error, WT_BAD_INPUT, "%s: no such file; did you mean %s?", path, similar);
    } else if (cause == ENOENT) {
        wt_error_set(error, WT_BAD_INPUT, "%s: no such file", path);
    } else {
        wt_error_set(error, WT_BAD_INPUT, "%s: cannot be read: %s", path, strerror(cause));
    }
    free(similar);
    return false;
}

bool wt_refuse_long_line(wt_place place, wt_error *error) {
    return wt_refuse(error, "%s:%ld: the line is longer than the limit of %d bytes", place.file,
                     place.line, WT_MAX_LINE_BYTES);
}

static bool read_to_end(wt_source *source, int descriptor, const char *path, wt_error *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return refuse_unreadable(path, errno, error);
    }
    if (S_ISDIR(status.st_mode)) {
        return wt_refuse(error, "%s: this is a folder; name a file in it", path);
    }
    if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)) {
        return wt_refuse(error, "%s: this is a device; name a file or a pipe", path);
    }
    size_t capacity = 0, size = (size_t)status.st_size;
    bool has_lines = false;
    /* Two spare bytes: one for the read that finds the end, one for the NUL. */
    size_t needed = (size < OPENING_BYTES ? size : OPENING_BYTES) + 2;
    while (WT_RESERVE(source->text, capacity, needed, error)) {
        ssize_t count = read(descriptor, source->text + source->size, capacity - source->size - 1);
        if (count == 0) {
            source->text[source->size] = '\0';
            return true;
        }
        if (count < 0 && errno != EINTR) {
            return refuse_unreadable(path, errno, error);
        }
        source->size += count > 0 ? (size_t)count : 0;
        if (!has_lines && source->size >= OPENING_BYTES) {
            has_lines = memchr(source->text, '\n', source->size) ||
                        memchr(source->text, '\r', source->size);
            if (!has_lines) {
                return wt_refuse_long_line((wt_place){path, 1}, error);
            }
        }
        needed = (has_lines && size > source->size ? size : source->size) + 2;
    }
    return false;
}

static bool read_file(wt_source *source, const char *path, wt_error *error) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return refuse_unreadable(path, errno, error);
    }
    bool ok = read_to_end(source, descriptor, path, error);
    close(descriptor);
    return ok;
}

static bool copy_supply(wt_source *source, const wt_supply *supply, wt_error *error) {
    if (!supply->bytes) {
        return wt_refuse(error, "%s: this is demand, where another input is expected",
                         supply->name);
    }
    if (!WT_NEW(source->text, supply->size + 1, error)) {
        return false;
    }
    memcpy(source->text, supply->bytes, supply->size);
    source->size = supply->size;
    return true;
}

bool wt_source_read_raw(wt_source *source, wt_reading *reading, const char *path, wt_error *error) {
    *source = (wt_source){0};
    const wt_supply *supply = wt_supplies_find(reading->supplies, path);
    const wt_input *input = NULL;
    if (supply ? copy_supply(source, supply, error) : read_file(source, path, error)) {
        input = wt_reading_record(reading, path, source->text, source->size, error);
    }
    source->place.file = input ? input->path : NULL;
    source->encoding = reading->encoding;
    if (!input || !wt_unpack_gzip(source, error)) {
        wt_source_clear(source);
        return false;
    }
    return true;
}

bool wt_source_read_bytes(wt_source *source, wt_reading *reading, const char *path,
                          wt_error *error) {
    return wt_is_gis_table(path) ? wt_gis_read_table(source, reading, path, error)
                                 : wt_source_read_raw(source, reading, path, error);
}

/* Names the binary files that people take for tables. */
static bool check_signature(const wt_source *source, wt_error *error) {
    static const struct {
        const char *start, *advice;
    } kinds[] = {
        {"PK\3\4", "a workbook or a zip archive; name it .xlsx, save the sheet as CSV, or unpack "
                   "the archive"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"},
        {"\x1F\x8B", "packed with gzip twice over; unpack it once"},
        {"BZh91AY", "compressed with bzip2; unpack it, or use gzip"},
        {"\xFD"
         "7zXZ",
         "compressed with xz; unpack it, or use gzip"},
        {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it, or use gzip"},
        {"\x89HDF", "an HDF5 file, such as an OMX matrix, where text is expected"},
        {"SQLite format", "an SQLite database; export its tables as CSV"},
        {"version https://git-lfs", "a Git LFS pointer; fetch the file with `git lfs pull`"},
    };
    for (size_t i = 0; i < WT_COUNT(kinds); i++) {
        if (strncmp(source->text, kinds[i].start, strlen(kinds[i].start)) == 0) {
            return wt_refuse(error, "%s: this is %s", source->place.file, kinds[i].advice);
        }
    }
    return strnlen(source->text, TAR_MARK_AT) == TAR_MARK_AT || source->size < TAR_MARK_AT + 5 ||
           memcmp(source->text + TAR_MARK_AT, "ustar", 5) != 0 ||
           wt_refuse(error, "%s: this is a tar archive; unpack it first", source->place.file);
}

/* Moves the encoding that an XML declaration names into `name`, and leaves blanks behind. */
static void take_declared_encoding(char *text, char name[WT_ENCODING_SIZE]) {
    name[0] = '\0';
    text += strspn(text, "\xEF\xBB\xBF");
    if (strncmp(text, "<?xml", 5) != 0) {
        return;
    }
    char *key = memmem(text, strcspn(text, ">"), "encoding", 8);
    if (!key) {
        return;
    }
    char *quote = key + 8 + strspn(key + 8, " \t=");
    size_t length = *quote == '"' || *quote == '\'' ? strcspn(quote + 1, "\"'/\n") : 0;
    if (length > 0 && length < WT_ENCODING_SIZE && quote[length + 1] == *quote) {
        memcpy(name, quote + 1, length);
        name[length] = '\0';
        memset(key, ' ', (size_t)(quote - key) + length + 2);
    }
}

static bool convert_encoding(wt_source *source, wt_notes *notes, wt_error *error) {
    char declared[WT_ENCODING_SIZE];
    const char *encoding = wt_wide_encoding(source->text, source->size);
    take_declared_encoding(source->text, declared);
    /* An editor that saves in a Unicode form leaves the declaration as it was. */
    bool marked = source->text[0] == '\xEF';
    if (!encoding && !marked && declared[0] && !wt_text_starts_with(declared, "utf") &&
        !wt_text_ends_with(declared, "ascii")) {
        encoding = declared;
    }
    if (!wt_convert_to_utf8(source, encoding, notes, error)) {
        return false;
    }
    take_declared_encoding(source->text, declared);
    return true;
}

/* Turns CRLF and CR into LF, and drops the end-of-file mark of DOS. */
static void unify_line_ends(wt_source *source) {
    char *end = source->text + source->size;
    if (source->size > 0 && end[-1] == '\x1A') {
        *--end = '\0';
    }
    char *from = strchrnul(source->text, '\r');
    char *to = from;
    while (from < end) {
        if (*++from != '\n') {
            *to++ = '\n';
        }
        size_t length = (size_t)(strchrnul(from, '\r') - from);
        memmove(to, from, length);
        to += length;
        from += length;
    }
    *to = '\0';
    source->size = (size_t)(to - source->text);
}

static bool check_line_lengths(const wt_source *source, wt_error *error) {
    size_t start = 0;
    while (source->size - start > WT_MAX_LINE_BYTES) {
        const char *last = memrchr(source->text + start, '\n', WT_MAX_LINE_BYTES + 1);
        if (!last) {
            return wt_refuse_long_line(wt_place_of_byte(source, start), error);
        }
        start = (size_t)(last - source->text) + 1;
    }
    return true;
}

bool wt_source_decode(wt_source *source, wt_notes *notes, wt_error *error) {
    bool ok = check_signature(source, error) && convert_encoding(source, notes, error);
    if (ok) {
        unify_line_ends(source);
        ok = check_line_lengths(source, error);
    }
    if (!ok) {
        wt_source_clear(source);
    }
    source->rest = source->text;
    return ok;
}

bool wt_source_read(wt_source *source, wt_reading *reading, const char *path, wt_error *error) {
    return wt_source_read_bytes(source, reading, path, error) &&
           wt_source_decode(source, &reading->notes, error);
}

char *wt_source_line(wt_source *source) {
    char *line = source->rest;
    if (*line == '\0') {
        return NULL;
    }
    char *end = strchrnul(line, '\n');
    source->rest = *end ? end + 1 : end;
    *end = '\0';
    source->place.line++;
    return line;
}

size_t wt_count_lines(const char *text, size_t limit) {
    size_t count = 0;
    for (; *text && count <= limit; count++) {
        text = strchrnul(text, '\n');
        text += *text != '\0';
    }
    return count;
}

void wt_source_clear(wt_source *source) {
    free(source->text);
    *source = (wt_source){.place = source->place, .encoding = source->encoding};
}

bool wt_is_named(const char *path, const char *ending) {
    size_t length = strlen(path) - (wt_text_ends_with(path, ".gz") ? strlen(".gz") : 0);
    return length >= strlen(ending) && wt_text_starts_with(path + length - strlen(ending), ending);
}

bool wt_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Respells the last part of `path` as its folder lists it. Of several spellings it takes the first
 * in byte order, since the order of a listing is arbitrary. */
static bool match_letter_case(char *path) {
    char *name = path + (wt_path_name(path) - path);
    char first = *name;
    *name = '\0';
    DIR *folder = opendir(name == path ? "." : path);
    *name = first;
    if (!folder) {
        return false;
    }
    bool matched = false;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (wt_text_equal(entry->d_name, name) && (!matched || strcmp(entry->d_name, name) < 0)) {
            memcpy(name, entry->d_name, strlen(name) + 1);
            matched = true;
        }
    }
    closedir(folder);
    return matched;
}

static bool exists(char *path) {
    return access(path, F_OK) == 0 || match_letter_case(path);
}

/* Takes over `path`, which is NULL if memory ran out. */
static bool find(char *path, char **found, wt_error *error) {
    *found = path;
    if (path && !exists(path)) {
        *found = wt_text_format(error, "%s.gz", path);
        free(path);
    }
    bool ok = *found != NULL;
    if (ok && !exists(*found)) {
        free(*found);
        *found = NULL;
    }
    return ok;
}

char *wt_path_in_folder(const char *folder, const char *name, wt_error *error) {
    return wt_text_format(error, "%s%s%s", folder, wt_text_ends_with(folder, "/") ? "" : "/", name);
}

bool wt_find_in_folder(const char *folder, const char *name, char **found, wt_error *error) {
    return find(wt_path_in_folder(folder, name, error), found, error);
}

bool wt_find_beside(const char *file, const char *name, char **found, wt_error *error) {
    return find(wt_path_beside(file, name, error), found, error);
}
