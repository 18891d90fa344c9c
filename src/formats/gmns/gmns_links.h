/* The link table of a GMNS folder, in its dialects. */
#ifndef WT_FORMATS_GMNS_LINKS_H
#define WT_FORMATS_GMNS_LINKS_H

#include "formats/gmns/gmns_units.h"
#include "formats/network/network_file.h"

/* Adds the links of the table at `path` to `file`, whose nodes are there already, with times in
 * minutes. Shapes that it refers to come from the geometry.csv beside it. Sets `link_path`. */
bool wt_gmns_read_links(wt_reading *reading, const char *path, wt_gmns_config *config,
                        wt_network_file *file, wt_error *error);

#endif
