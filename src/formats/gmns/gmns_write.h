/* The tables that the GMNS schemas ask for besides those of wt_write_gmns. */
#ifndef WT_FORMATS_GMNS_WRITE_H
#define WT_FORMATS_GMNS_WRITE_H

#include "formats/file_set.h"
#include "network/network.h"

/* Adds zone.csv to `files` and, if any link names its uses, use_definition.csv. */
bool wt_write_gmns_definitions(const wt_network *network, const char *folder, wt_file_set *files,
                               wt_error *error);

#endif
