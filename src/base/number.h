/* Numbers to and from text, with a decimal point whatever the locale. */
#ifndef WT_BASE_NUMBER_H
#define WT_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum {
    WT_NUMBER_SIZE = 32
}; /* room for any formatted number */

/* Reads the decimal number that starts exactly at `text`, correctly rounded, and returns what
 * follows it. NULL if there is none or it is not finite ("inf", "nan" and "1e999" are not). */
const char *wt_scan_number(const char *text, double *value);

/* Whether all of `text`, blanks aside, is one finite number. */
bool wt_parse_number(const char *text, double *value);

/* Likewise for a whole number up to 2^53 in size; "12.0" and "1e3" count. */
bool wt_parse_integer(const char *text, long long *value);

/* Writes a short text that reads back to the same double. Returns its length. */
size_t wt_format_exact(char text[WT_NUMBER_SIZE], double value);

/* Writes `value` to `digits` significant digits (1 to 17), like "%.*g" but several times faster.
 * Returns the length. */
size_t wt_format_digits(char text[WT_NUMBER_SIZE], double value, int digits);

/* For people: "1,260,907", "12.3", "0.00412". Returns `text`. */
const char *wt_format_readable(char text[WT_NUMBER_SIZE], double value);

#endif
