/* How summaries, pages and figures put links, changes and times into words. */
#ifndef WT_REPORT_WORDS_H
#define WT_REPORT_WORDS_H

#include "base/number.h"
#include "base/text.h"
#include "network/network.h"

enum {
    WT_LABEL_SIZE = 160,
    WT_SENTENCE_SIZE = 1024
};

/* "12 (Rue de la Loi)" or "12 (5 to 9)", cut short if need be. Returns `text`. */
const char *wt_link_label(char text[WT_LABEL_SIZE], const wt_network *network, int link);

/* wt_format_readable, in a text that lasts to the end of the block. */
#define WT_READABLE(value) wt_format_readable((char[WT_NUMBER_SIZE]){0}, (double)(value))

/* "+1.2%", "-0.004%", or "n/a" for a rise from 0. Returns `text`. */
const char *wt_format_percent(char text[WT_NUMBER_SIZE], double before, double after);

/* `time_h` without its seconds. */
double wt_whole_minutes(double time_h);

#endif
