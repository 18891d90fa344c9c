/* Demand loaded from files, as text that a test can compare. */
#ifndef WT_TESTS_DEMAND_FILES_H
#define WT_TESTS_DEMAND_FILES_H

#include "support/network_files.h"

typedef struct loaded_demand {
    const char *trips;       /* "1>2=30 2>1=4.5", sorted; or the message, if the file was refused */
    const char *notes;       /* assumptions and worse, one a line */
    wt_demand_totals totals; /* only with a network */
} loaded_demand;

/* With a network, the trips are between its nodes' ids. Either it or `options` may be NULL. */
loaded_demand demand_load(const char *path, const wt_network *network,
                          const wt_read_options *options);

/* Writes `text` to od.csv and loads that, without a network. */
loaded_demand demand_from_text(const char *text);

/* `text`, which is UTF-8, written to `path` in another encoding. Returns `path`. */
const char *write_encoded(const char *path, const char *text, const char *encoding);

/* `text` with every `old` replaced. */
char *replaced(const char *text, const char *old, const char *with);

#endif
