/* The one text layer under all readers. However a file was saved, a reader sees valid UTF-8
 * without a byte-order mark or NUL bytes, in lines that end in LF and respect the length limit. */
#ifndef WT_FORMATS_SOURCE_H
#define WT_FORMATS_SOURCE_H

#include "formats/reading.h"

typedef struct wt_source {
    wt_place place; /* the file, which lasts as long as the reading, and the line handed out last */
    char *text;     /* NUL-terminated; the reader may write to it */
    size_t size;
    char *rest;           /* what wt_source_line has yet to hand out */
    const char *encoding; /* the reading's, for text that is not Unicode; or NULL */
} wt_source;

/* Reads all of `path`, which may be a pipe or gzipped, and records it in `reading`. Takes UTF-8,
 * UTF-16, UTF-32, the encoding that an XML declaration names (which is then blanked, so that an XML
 * parser takes the text as UTF-8) and the reading's encoding or, with a note, Windows-1252. Refuses
 * a missing file, a folder and binary data. An empty file gives empty text. On failure there is
 * nothing to clear. */
bool wt_source_read(wt_source *source, wt_reading *reading, const char *path, wt_error *error);

/* The two halves of wt_source_read, for callers that first look whether the bytes are text at all.
 * The second frees the bytes if it fails. */
bool wt_source_read_bytes(wt_source *source, wt_reading *reading, const char *path,
                          wt_error *error);
bool wt_source_decode(wt_source *source, wt_notes *notes, wt_error *error);

/* wt_source_read_bytes gives a workbook, or the table of a GIS layer, as CSV; this does not. */
bool wt_source_read_raw(wt_source *source, wt_reading *reading, const char *path, wt_error *error);

/* The next line, cut in place before its LF, or NULL at the end. Advances `place.line`. */
char *wt_source_line(wt_source *source);

/* The lines in `text`, counted no further than one past `limit`. */
size_t wt_count_lines(const char *text, size_t limit);

/* Returns false. */
bool wt_refuse_long_line(wt_place place, wt_error *error);

/* Frees the text. */
void wt_source_clear(wt_source *source);

/* Whether `path` ends in `ending`, such as ".tntp", in any letter case and perhaps before ".gz". */
bool wt_is_named(const char *path, const char *ending);

bool wt_is_folder(const char *path);

/* A new string: the path of `name` in `folder`. */
char *wt_path_in_folder(const char *folder, const char *name, wt_error *error);

/* Looks for `name`, in any letter case and failing that with ".gz", in `folder` or beside `file`.
 * Sets `found` to a new string or, if there is no such file, to NULL. False only if memory ran out.
 */
bool wt_find_in_folder(const char *folder, const char *name, char **found, wt_error *error);
bool wt_find_beside(const char *file, const char *name, char **found, wt_error *error);

#endif
