/* Writes CSV rows: commas, decimal points, LF. Write errors show when the file is closed. */
#ifndef WT_BASE_CSV_H
#define WT_BASE_CSV_H

#include <stdbool.h>
#include <stdio.h>

/* Start with `wt_csv csv = {.file = file};`. */
typedef struct wt_csv {
    FILE *file;
    bool in_row;
} wt_csv;

/* A text cell, quoted where needed. One that a spreadsheet would run as a formula (it starts with
 * = + - @, a tab or a carriage return, and is not a number) gets an apostrophe in front. */
void wt_csv_text(wt_csv *csv, const char *text);

/* The text that wt_csv_text was given, from the cell that it wrote: without that apostrophe. */
const char *wt_csv_unguard(const char *cell);

/* A number that reads back to the same double. NaN leaves the cell blank. */
void wt_csv_number(wt_csv *csv, double value);

/* Cells of our own, such as "link,from,to", written as they are. */
void wt_csv_plain(wt_csv *csv, const char *cells);

void wt_csv_end_row(wt_csv *csv);

#endif
