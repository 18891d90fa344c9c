/* Reads a table of zones for the gravity model: a row a zone, with its land use (households or
 * population, and jobs) or its trip ends (origins and destinations, in veh/h). */
#ifndef WT_FORMATS_ZONE_TABLE_H
#define WT_FORMATS_ZONE_TABLE_H

#include "formats/text/table.h"
#include "study/gravity/gravity.h"

/* Fills the empty `ends`, with a gate for each of the network's zones that has no row. In a network
 * without zones the rows name nodes. Notes every bad row as an error, and then refuses. The caller
 * frees `ends` in any case. `text` is the table's, or NULL to read it from `path`. The network has
 * `known_gates` that were made for it, whose lack of a row needs no note. */
bool wt_read_zone_table(wt_reading *reading, const char *path, const char *text,
                        const wt_network *network, int known_gates,
                        const wt_gravity_settings *settings, wt_trip_ends *ends, wt_error *error);

/* Whether it has a column of land use or of trip ends. */
bool wt_is_zone_table(const wt_table *table);

#endif
