/* How tables and summaries name links and trips. */
#ifndef WT_CLI_WORDS_H
#define WT_CLI_WORDS_H

#include "base/csv.h"
#include "base/number.h"
#include "network/network.h"

enum {
    WT_LABEL_SIZE = 160
};

/* "12 (Rue de la Loi)" or "12 (5 to 9)", cut short if need be. Returns `text`. */
const char *wt_link_label(char text[WT_LABEL_SIZE], const wt_network *network, int link);

/* The three cells link,from,to. */
void wt_csv_link(wt_csv *csv, const wt_network *network, int link);

/* The network's unit of length, or "length units". */
const char *wt_length_unit(const wt_network *network);

/* How many bytes of `text`, up to `limit`, make whole characters. */
int wt_fitting_bytes(const char *text, int limit);

/* NaN if `before` is 0. */
double wt_percent_change(double before, double after);

/* "+1.2%", "-0.004%", or "n/a" for a rise from 0. Returns `text`. */
const char *wt_format_percent(char text[WT_NUMBER_SIZE], double before, double after);

/* `time_h` without its seconds. */
double wt_whole_minutes(double time_h);

#endif
