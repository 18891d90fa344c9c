/* Coordinate systems and link shapes, as network files spell them. */
#ifndef WT_FORMATS_COORDINATES_H
#define WT_FORMATS_COORDINATES_H

#include "base/notes.h"
#include "network/network.h"

/* Sets `crs` and `geographic` from `declared` ("EPSG:3735", "4326", "WGS84", a PROJ string or
 * empty), once the nodes are placed. Without a system, coordinates that look like degrees are taken
 * as such, with a note. */
void wt_set_coordinate_system(wt_network *network, const char *declared, wt_place place,
                              wt_notes *notes);

/* A POINT in well-known text; NaN for any other text. */
wt_point wt_wkt_point(const char *wkt);

/* A zeroed struct is empty; free `points`. */
typedef struct wt_line {
    wt_point *points;
    size_t count, capacity;
    bool broken; /* one of its parts does not start where the one before ends */
} wt_line;

/* Replaces the points of `line` by those of a LINESTRING or MULTILINESTRING, or by none for any
 * other text. False only if memory ran out. */
bool wt_scan_line(const char *wkt, wt_line *line, wt_error *error);

/* Gives the link added last the shape in `wkt`, a LINESTRING or MULTILINESTRING in well-known text
 * that may run in either direction. Empty text does nothing; other text gets a warning. False only
 * if memory ran out. */
bool wt_add_wkt_shape(wt_network *network, const char *wkt, wt_place place, wt_notes *notes,
                      wt_error *error);

/* A new string: the LINESTRING of `link`, or empty text if it has no bends. */
char *wt_link_wkt(const wt_network *network, const wt_link *link, wt_error *error);

#endif
