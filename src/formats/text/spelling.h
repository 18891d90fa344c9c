/* The many ways in which people spell column names, numbers and ids. */
#ifndef WT_FORMATS_SPELLING_H
#define WT_FORMATS_SPELLING_H

#include "base/names.h"
#include "base/notes.h"

/* The position of `heading` among "name|alias|alias", or -1. Only letters and digits count, in any
 * case, up to the first bracket. */
int wt_heading_rank(const char *heading, const char *names);

/* Copies the unit of a heading such as "Length (km)" into `unit`; empty text if it has none. */
const char *wt_heading_unit(const char *heading, char *unit, size_t size);

/* The hours in the second, minute or hour that `text` spells, or 0. */
double wt_time_unit_hours(const char *text);

/* `text` as true or false. Gives `fallback` for empty text, and after noting an error in `name`. */
bool wt_read_flag(const char *text, const char *name, bool fallback, wt_place place,
                  wt_notes *notes);

/* What a text is worth if its decimal mark is a point, and if it is a comma; NaN where it cannot be
 * read that way. Thousands may be set off by the other mark, by a space or by an apostrophe. */
typedef struct wt_numeral {
    double with_point, with_comma;
} wt_numeral;

wt_numeral wt_read_numeral(const char *text);

/* Whether it can be read in at least one of these ways. */
bool wt_is_numeral(const char *text);

/* Whether `text` is empty, or a word for a missing value. */
bool wt_is_blank(const char *text);

/* Like wt_text_trim, and also for no-break spaces and stray byte-order marks. */
char *wt_trim_cell(char *text);

/* Cuts "110.0", which is how pandas writes the id 110, to "110". Any other id stays. */
void wt_trim_id(char *id);

/* Whether every id is a whole number from 0 up, in its plain form: "7", not "07" or "+7". */
bool wt_ids_are_numbers(const wt_names *ids);

/* Names in quotes, with commas between them, for a message. A zeroed struct is empty. */
typedef struct wt_name_list {
    char text[600]; /* ends in "..." once it is full */
    size_t length;
    bool bare; /* without the quotes */
} wt_name_list;

void wt_name_list_add(wt_name_list *list, const char *name);

#endif
