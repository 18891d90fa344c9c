/* Saves networks and demand in any of our formats. What a format cannot hold is noted as warnings.
 * The files are added to a set, which the caller commits. */
#ifndef WT_FORMATS_SAVE_H
#define WT_FORMATS_SAVE_H

#include "formats/demand/demand.h"
#include "formats/file_set.h"
#include "formats/network/network_file.h"

typedef enum wt_demand_format {
    WT_DEMAND_TNTP,
    WT_DEMAND_LONG_CSV,
    WT_DEMAND_SQUARE_CSV,
    WT_DEMAND_OMX
} wt_demand_format;

/* Sorts `demand` first. */
bool wt_save_demand(wt_demand *demand, wt_demand_format format, const char *path,
                    wt_file_set *files, wt_notes *notes, wt_error *error);

/* `path` is a folder for GMNS. `demand`, which is tidy or NULL, goes where a reader will find it:
 * X_trips.tntp, demand.csv, or an X-demand.csv that the GraphML file names in place of any demand
 * in its settings. */
bool wt_save_network(const wt_network_file *file, const wt_matrix *demand, wt_network_format format,
                     const char *path, wt_file_set *files, wt_notes *notes, wt_error *error);

/* Whether a network file's setting is one that says where its trips are. */
bool wt_setting_names_demand(const wt_file_setting *setting);

#endif
