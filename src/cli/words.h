/* How tables and summaries name links and trips. */
#ifndef WT_CLI_WORDS_H
#define WT_CLI_WORDS_H

#include "base/csv.h"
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

#endif
