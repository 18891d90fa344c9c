/* TAPLite's settings.csv: how many hours the demand is for, and where the centroids end. */
#ifndef WT_FORMATS_GMNS_SETTINGS_H
#define WT_FORMATS_GMNS_SETTINGS_H

#include "formats/gmns/gmns_nodes.h"
#include "formats/gmns/gmns_units.h"
#include "formats/network/network_file.h"

/* Does nothing unless `folder` has a settings.csv of that kind. A period other than an hour becomes
 * the setting `scale` of `file`, whose nodes are there already. */
bool wt_gmns_read_settings(wt_reading *reading, const char *folder, wt_gmns_config *config,
                           wt_gmns_nodes *nodes, wt_network_file *file, wt_error *error);

/* Whether `path` is a settings.csv of that kind. */
bool wt_gmns_is_taplite(const char *path);

#endif
