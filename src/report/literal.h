/* Writes users' text so that gnuplot, HTML and JavaScript show it and never act on it. Bytes that
 * are not UTF-8 become U+FFFD, and control characters, line breaks among them, become spaces. */
#ifndef WT_REPORT_LITERAL_H
#define WT_REPORT_LITERAL_H

#include <stdio.h>

/* About how many average letters would be as wide as `text`, but at most `limit`. */
int wt_literal_width(const char *text, int limit);

/* A quoted gnuplot string, cut to the width `limit` with an ellipsis. Show it by `set label`, a
 * title or an axis label, always with `noenhanced`: tic labels are formats, and `with labels`
 * interprets its text. */
void wt_literal_gnuplot(FILE *file, const char *text, int limit);

/* Text for an element or for a quoted attribute. */
void wt_literal_html(FILE *file, const char *text);

/* A quoted JSON string that is also safe inside a <script> element. */
void wt_literal_json(FILE *file, const char *text);

/* The 64 digits of base 64. */
extern const char wt_base64_digits[];

void wt_literal_base64(FILE *file, const unsigned char *bytes, size_t size);

#endif
