/* A network from an OpenStreetMap extract: .osm.pbf, .osm or .osm.gz.
 *
 * Nodes keep their ids, lengths are in metres, and the tags are read as for OSMnx's files
 * (formats/network/osm_tags.h). The file's `land` gets what a guess of the demand needs. Unlike
 * other files, an extract is never in memory whole, so it cannot be a pipe. */
#ifndef WT_FORMATS_OSM_READ_H
#define WT_FORMATS_OSM_READ_H

#include "formats/network/network_file.h"

/* Whether there is such a file, by its name or, for a download called "map" or the like, by how it
 * starts. */
bool wt_is_osm_extract(const char *path);

/* A reader as network_file.h describes them. It sets `link_path`. */
bool wt_read_osm(wt_reading *reading, const char *path, wt_network_file *file, wt_error *error);

#endif
