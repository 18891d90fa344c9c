/* Small invented OpenStreetMap extracts. */
#ifndef WT_TESTS_OSM_FILES_H
#define WT_TESTS_OSM_FILES_H

#include "support/network_files.h"

/* The metres between neighbouring nodes of the grid, to within 1e-5 of them. */
#define OSM_STEP 111.19508

/* Writes town.osm and returns its name. It has a grid of nodes 0.001 degrees apart, at the equator:
 * node 23 is 2 steps east and 3 north, and each digit runs from 1 to 9. `lines` adds, one a line:
 *
 *     n23 highway=traffic_signals           tags for a node
 *     w1 11 12 13 highway=primary           a way
 *     r1 from:w1 via:n13 to:w2 type=...     a relation
 */
const char *write_extract(const char *lines);

/* Loads that. `options` may be NULL. */
loaded_network load_extract(const char *lines, const wt_read_options *options);

#endif
