/* The shapes that links refer to in geometry.csv. */
#ifndef WT_FORMATS_GMNS_SHAPES_H
#define WT_FORMATS_GMNS_SHAPES_H

#include "formats/gmns/link_rows.h"

/* Gives the rows that have a `geometry_id` and no shape of their own the one in the geometry.csv
 * of `folder`, if there is one. */
bool wt_gmns_read_shapes(wt_reading *reading, const char *folder, wt_link_rows *rows,
                         wt_error *error);

#endif
