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
    wt_names titles; /* in lower case, numbered like the sections */
} wt_keys;

/* The section called `title`, in any letter case, which is added if it is new. It holds until the
 * next addition. */
wt_section *wt_keys_open(wt_keys *keys, const char *title, wt_place place, wt_error *error);

/* The section with the lower-case `title`, or NULL. */
const wt_section *wt_keys_find(const wt_keys *keys, const char *title);

/* Adds a key, or replaces the one of that name. Spaces and hyphens in `name` become underscores. */
bool wt_section_set(wt_section *section, const char *name, const char *value, wt_place place,
                    wt_error *error);

/* The key called `name`, or NULL; `section` may be NULL. */
const wt_key *wt_section_key(const wt_section *section, const char *name);

/* Sets a key by its path: "run.hours", "demand.outbound.mean", or "hours" for a key of [run]. */
bool wt_keys_set(wt_keys *keys, const char *path, const char *value, wt_place place,
                 wt_error *error);

/* Likewise from "PATH=VALUE". Messages name `source` as its place. */
bool wt_keys_assign(wt_keys *keys, const char *assignment, const char *source, wt_error *error);

/* Lays `upper` over `keys`. A key of `upper` also displaces those that say the same in another way,
 * as `periods` does `frequencies`. */
bool wt_keys_overlay(wt_keys *keys, const wt_keys *upper, wt_error *error);

/* Removes the keys with an empty value, which is how an upper source takes one back. */
void wt_keys_drop_empty(wt_keys *keys);

/* Frees the contents and leaves no sections. */
void wt_keys_clear(wt_keys *keys);

#endif
