/* A network from a table of links and one of nodes, whether a GMNS folder or GIS layers hold them.
 * The steps that both share. */
#ifndef WT_FORMATS_GMNS_READ_H
#define WT_FORMATS_GMNS_READ_H

#include "formats/gmns/gmns_nodes.h"
#include "formats/gmns/gmns_units.h"
#include "formats/gmns/link_rows.h"
#include "formats/network/network_file.h"

typedef struct wt_link_tables {
    const char *folder; /* where the further tables of GMNS are, or NULL */
    wt_gmns_config config;
    wt_gmns_nodes nodes; /* read already, if there are any */
    wt_link_source source;
} wt_link_tables;

/* Adds the links of `table`, and then the zones. Sets `link_path`. */
bool wt_read_link_table(wt_reading *reading, wt_table *table, wt_link_tables *tables,
                        wt_network_file *file, wt_error *error);

#endif
