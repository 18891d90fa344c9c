/* What the lists in `allowed_uses` mean, by the words of network/access.h and by the folder's own
 * use_definition.csv and use_group.csv. */
#ifndef WT_FORMATS_GMNS_USES_H
#define WT_FORMATS_GMNS_USES_H

#include "formats/gmns/link_rows.h"
#include "network/access.h"

typedef struct wt_use_list {
    wt_uses allowed;
    bool unclear; /* it has no word for cars, but one that we do not know, so all are allowed */
} wt_use_list;

/* A new array, by the numbers of the rows' texts, filled for those that are some row's `uses`.
 * `folder` may be NULL. Uses that only this file knows join the network's `own_uses`. */
wt_use_list *wt_gmns_read_uses(wt_reading *reading, const char *folder, const wt_link_rows *rows,
                               wt_network *network, wt_error *error);

/* Likewise for those of any `texts` that are `listed`. */
wt_use_list *wt_gmns_read_use_lists(wt_reading *reading, const char *folder, const wt_names *texts,
                                    const bool *listed, wt_network *network, wt_error *error);

#endif
