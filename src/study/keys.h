/* A scenario as it was written: sections of keys with text values, each with its place.
 * The network file, base scenarios, the scenario and the options all come down to these, and a
 * later source overrides an earlier one key by key. A zeroed struct has no sections. */
#ifndef WT_STUDY_KEYS_H
#define WT_STUDY_KEYS_H

#include "base/names.h"
#include "base/notes.h"

typedef struct wt_key {
    char *name; /* in lower case */
    char *value;
    char *file; /* or the option that gave it, such as "--hours" */
    long line;  /* 0 for an option */
} wt_key;

typedef struct wt_section {
    char *kind;  /* "demand", in lower case */
    char *name;  /* "outbound", or empty */
    char *title; /* "demand outbound" */
    char *file;
    long line;
    wt_key *keys;
    size_t count, capacity;
} wt_section;

typedef struct wt_keys {
    wt_section *sections; /* in order of first appearance */
    size_t count, capacity;
} wt_keys;

#endif
