/* Judges by its name whether something that was not read may bear on a result. It goes by words,
 * not by whole names, so that it also catches the dialects that we have not met. */
#ifndef WT_FORMATS_BEARING_H
#define WT_FORMATS_BEARING_H

#include <stdbool.h>

/* Whether `name` has one of the `phrases`, as in "speed*|free flow". A phrase is whole words in
 * lower case, and a star at either end stands for any letters. Words part at signs, at digits and
 * where a capital follows a small letter. */
bool wt_name_has_words(const char *name, const char *phrases);

/* What a column, attribute or tag may bear on, such as "speed" or "time of day"; or NULL. */
const char *wt_bearing_of_name(const char *name);

/* Likewise for the name of a file beside a network. */
const char *wt_bearing_of_file(const char *name);

/* Whether our results have such a column beside their flows. */
bool wt_is_result_column(const char *name);

#endif
