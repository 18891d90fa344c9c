/* Small helpers for strings and paths. Letter case means ASCII case, whatever the locale. */
#ifndef WT_BASE_TEXT_H
#define WT_BASE_TEXT_H

#include "base/error.h"

/* New strings; the caller frees them. wt_text_format writes a decimal point in any locale. */
char *wt_text_copy(const char *text, wt_error *error);
char *wt_text_format(wt_error *error, const char *format, ...) WT_PRINTF(2, 3);

/* Cuts blanks off both ends in place, and returns the new start. */
char *wt_text_trim(char *text);

/* How many bytes of `text`, up to `limit`, make whole characters. */
int wt_fitting_bytes(const char *text, int limit);

/* The two arguments that "%.*s" needs to write that much. */
#define WT_CUT(text, limit) wt_fitting_bytes(text, limit), text

/* These ignore letter case. */
bool wt_text_equal(const char *a, const char *b);
bool wt_text_starts_with(const char *text, const char *start);
bool wt_text_ends_with(const char *text, const char *end);

/* The position of `word` in the NULL-terminated `choices`, in any letter case, or -1. */
int wt_text_choice(const char *word, const char *const *choices);

/* The entry of the NULL-terminated `choices` that `word` is most likely a slip for, or NULL. */
const char *wt_text_nearest(const char *word, const char *const *choices);

/* Reads yes/no, true/false, on/off or 1/0. */
bool wt_parse_flag(const char *text, bool *value);

/* What follows the last slash of `path`. */
const char *wt_path_name(const char *path);

/* A new string: `relative` as seen from the folder that holds `file`. Absolute paths stay. */
char *wt_path_beside(const char *file, const char *relative, wt_error *error);

#endif
