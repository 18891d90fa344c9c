/* Nothing is ignored unseen: what the readers of a run came across and did not read.
 *
 * Tables (formats/text/table.h) report their columns by themselves, and formats/load.c the files
 * that lie beside a network. Any other reader calls wt_unread_add. When all of a run's input has
 * been read, wt_note_unread names it all in one note, and warns of what may bear on the result, as
 * formats/bearing.h judges by its name. Running out of memory here only shortens that note. */
#ifndef WT_FORMATS_UNREAD_H
#define WT_FORMATS_UNREAD_H

#include "base/names.h"

struct wt_reading;

typedef enum wt_part_kind {
    WT_PART_COLUMN,
    WT_PART_ATTRIBUTE, /* of GraphML nodes or edges; a field of a GIS layer */
    WT_PART_TAG,       /* of TNTP metadata, or of OpenStreetMap */
    WT_PART_MATRIX,
    WT_PART_LOOKUP,
    WT_PART_FILE
} wt_part_kind;

/* Of two verdicts on one part, as when a file is read twice, the later in this list stands. */
typedef enum wt_part_use {
    WT_PART_UNREAD,   /* named, with a warning if its name suggests that it matters */
    WT_PART_HARMLESS, /* named: it is empty, or the reader knows that it changes nothing */
    WT_PART_READ
} wt_part_use;

typedef struct wt_part {
    int file, name; /* in `texts`; the `file` of a WT_PART_FILE is its own path */
    wt_part_kind kind;
    wt_part_use use;
    bool told;
} wt_part;

/* A zeroed struct is empty. */
typedef struct wt_unread {
    wt_names texts;
    wt_names keys; /* numbers the parts */
    wt_part *parts;
    size_t capacity;
} wt_unread;

/* Records the part called `name` of the file at `path`. Both are copied. */
void wt_unread_add(struct wt_reading *reading, const char *path, wt_part_kind kind,
                   const char *name, wt_part_use use);

/* Records the parts that another reading holds. */
void wt_unread_add_all(struct wt_reading *reading, const wt_unread *other);

/* Whether a value says nothing: it is blank, 0 or false. A part with no other is harmless. */
bool wt_is_idle_value(const char *text);

/* Records the data files in `folder` whose names begin with `prefix`. Those that the run reads,
 * now or later, drop out by themselves. */
void wt_unread_add_folder(struct wt_reading *reading, const char *folder, const char *prefix);

/* Adds to the reading's notes one line for all that is unread, and the warnings. Call it once all
 * input is read. A second call tells only of what was recorded since. */
void wt_note_unread(struct wt_reading *reading);

void wt_unread_clear(wt_unread *unread);

#endif
