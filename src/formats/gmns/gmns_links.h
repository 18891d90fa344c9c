/* From the rows of a link table to a network's links. */
#ifndef WT_FORMATS_GMNS_LINKS_H
#define WT_FORMATS_GMNS_LINKS_H

#include "formats/gmns/gmns_units.h"
#include "formats/gmns/gmns_uses.h"

/* Adds the links, with times in minutes, once the habits of the file are settled. `uses` is from
 * wt_gmns_read_uses. */
bool wt_gmns_add_links(wt_reading *reading, const wt_link_rows *rows, const wt_use_list *uses,
                       const wt_gmns_config *config, wt_network *network, wt_error *error);

#endif
