/* OSMnx's habits: how its edges stand to the directions of a street. */
#ifndef WT_FORMATS_OSMNX_H
#define WT_FORMATS_OSMNX_H

#include "formats/graphml/graphml_scan.h"
#include "formats/network/link_record.h"

/* Credits the map, and finds out whether a two-way street is one directed edge, as it is under
 * OSMnx's setting `all_oneway`. */
bool wt_osmnx_begin(const wt_graphml_list *edges, const char *path, bool *lists_ways_once,
                    wt_network *network, wt_reading *reading, wt_error *error);

/* Like wt_link_record_add, for an edge with `tags`. */
bool wt_osmnx_add(wt_link_record record, wt_tags tags, bool lists_ways_once, wt_network *network,
                  wt_reading *reading, wt_error *error);

#endif
