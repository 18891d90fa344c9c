/* The values of a scenario's keys. A bad one is noted as an error with its place and the remedy,
 * and the fallback is used, so that one reading lists every problem. `section` may be NULL. */
#ifndef WT_STUDY_VALUES_H
#define WT_STUDY_VALUES_H

#include "network/network.h"
#include "study/clock.h"
#include "study/scenario/keys.h"

/* Notes an error at the place of a key, or of a section. */
void wt_key_error(const wt_key *key, wt_notes *notes, const char *format, ...) WT_PRINTF(3, 4);
void wt_section_error(const wt_section *section, wt_notes *notes, const char *format, ...)
    WT_PRINTF(3, 4);

/* Notes a warning at the place of a key. */
void wt_key_warning(const wt_key *key, wt_notes *notes, const char *topic, const char *format, ...)
    WT_PRINTF(4, 5);

typedef enum wt_value_kind {
    WT_ANY_NUMBER,
    WT_NOT_NEGATIVE,
    WT_POSITIVE,
    WT_FACTOR,   /* above 0: "0.5" or "50%" */
    WT_COUNTING, /* a whole number from 1 to a billion */
    WT_TIME,     /* in hours, not negative */
    WT_DURATION, /* in hours, positive */
    WT_GROWTH    /* "15%", which gives the factor 1.15 */
} wt_value_kind;

/* Reads a WT_FACTOR. */
bool wt_parse_factor(const char *text, double *factor);

/* The text of the key `name`, or NULL. */
const char *wt_section_text(const wt_section *section, const char *name);

double wt_section_value(const wt_section *section, const char *name, wt_value_kind kind,
                        double fallback, wt_notes *notes);

bool wt_section_flag(const wt_section *section, const char *name, bool fallback, wt_notes *notes);

/* From `start` to `end`, or for a `duration`; without them, from ever or for ever. An `end` on
 * the morning after an evening's `start` is on the next day. */
wt_window wt_section_window(const wt_section *section, wt_notes *notes);

/* Whether `section` is of `kind`, and not switched off by `enabled = no`. */
bool wt_section_is(const wt_section *section, const char *kind);

typedef struct wt_values {
    double *at; /* the caller frees it */
    int count;
} wt_values;

/* The values of a key that is a list; none if there is no such key. NaN stands for a bad one.
 * False only if memory ran out. */
bool wt_section_values(const wt_section *section, const char *name, wt_value_kind kind,
                       wt_values *values, wt_notes *notes, wt_error *error);

enum {
    WT_ITEM_SIZE = 1024
};

/* Copies the next item of a list, which blanks or commas part and quotes hold together. Returns
 * what follows it, or NULL at the end. */
const char *wt_next_item(const char *text, char item[WT_ITEM_SIZE]);

/* Reads a range of whole numbers, such as 10-20. */
bool wt_parse_range(const char *item, long long *first, long long *last);

typedef struct wt_members {
    int *at; /* the caller frees it */
    size_t count, capacity;
} wt_members;

/* Appends the numbers in `names` of the items of the list `key`, which may be NULL. Items are
 * parted by blanks or commas, may be quoted, and may be ranges such as 10-20. One that is not
 * in `names` is an error that calls it a `noun`. False only if memory ran out. */
bool wt_key_members(const wt_key *key, const wt_names *names, const char *noun, wt_members *members,
                    wt_notes *notes, wt_error *error);

/* Sets `chosen` (by link) for the links whose type is in the list `key`. */
bool wt_key_types(const wt_key *key, const wt_network *network, bool *chosen, wt_notes *notes,
                  wt_error *error);

/* Notes that `item` of `key` is no `noun` in `names`, and suggests the nearest. */
void wt_key_unknown_item(const wt_key *key, const char *item, const wt_names *names,
                         const char *noun, wt_notes *notes);

#endif
