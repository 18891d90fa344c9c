/* A network from a GIS layer of links, with or without a layer of nodes. */
#ifndef WT_FORMATS_LINK_LAYER_H
#define WT_FORMATS_LINK_LAYER_H

#include "formats/network/network_file.h"

/* A reader as formats/network/network_file.h describes them, for a path that wt_is_gis_layer. The
 * columns are those of a GMNS link table, and coordinates become longitude and latitude. */
bool wt_read_link_layer(wt_reading *reading, const char *path, wt_network_file *file,
                        wt_error *error);

#endif
