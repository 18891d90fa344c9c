/* Judges by its name whether something that was not read may bear on a result. It goes by words,
 * not by whole names, so that it also catches the dialects that we have not met. */
#ifndef WT_FORMATS_BEARING_H
#define WT_FORMATS_BEARING_H

#include <stdbool.h>

/* What a column, attribute or tag may bear on, such as "speed" or "time of day"; or NULL. */
const char *wt_bearing_of_name(const char *name);

/* Likewise for the name of a file beside a network. */
const char *wt_bearing_of_file(const char *name);

/* Whether our results have such a column beside their flows. */
bool wt_is_result_column(const char *name);

#endif
