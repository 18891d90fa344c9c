/* What a reader has to tell the user: what it read, each default that it applied and how often,
 * and every problem, not only the first. Notes of one level and topic form a group, which counts
 * them all and keeps the text of the first few. A zeroed struct is an empty list. */
#ifndef WT_BASE_NOTES_H
#define WT_BASE_NOTES_H

#include "base/error.h"

typedef enum wt_note_level {
    WT_NOTE_READ,    /* a fact about the input */
    WT_NOTE_ASSUMED, /* a default or a guess stood in for missing input */
    WT_NOTE_WARNING, /* suspicious, or dropped, but the run can go on */
    WT_NOTE_ERROR    /* the run cannot go on */
} wt_note_level;

enum {
    WT_NOTE_EXAMPLES = 10
};

typedef struct wt_note_group {
    wt_note_level level;
    char *topic; /* a phrase that fits the whole group: "links without a speed limit" */
    size_t count;
    int example_count;
    char *examples[WT_NOTE_EXAMPLES]; /* each a whole message: "FILE:LINE: cause; remedy" */
} wt_note_group;

typedef struct wt_notes {
    wt_note_group *groups; /* in order of first appearance */
    size_t group_count, group_capacity;
    size_t error_count; /* exact even when memory ran out */
} wt_notes;

/* Where in the input something stands. A line of 0 means the whole file; a NULL file, nowhere. */
typedef struct wt_place {
    const char *file;
    long line;
} wt_place;

/* Adds a note, prefixed with its place. Cheap once its group is full. */
void wt_note(wt_notes *notes, wt_note_level level, const char *topic, wt_place place,
             const char *format, ...) WT_PRINTF(5, 6);

/* Adds `group` to `notes`, unless they have each of its examples already, as when two scenarios
 * read one file. Returns whether it was news. */
bool wt_notes_merge(wt_notes *notes, const wt_note_group *group);

/* True if no error was noted. Otherwise refuses with the first one. */
bool wt_notes_pass(const wt_notes *notes, wt_error *error);

/* Frees the contents and leaves an empty list. */
void wt_notes_clear(wt_notes *notes);

#endif
