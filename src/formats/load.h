/* Loads networks and demand, whatever their format.
 *
 * Problems in the data are all noted in `reading->notes`; a loader that noted any as an error
 * refuses with the first of them. A refusal for another cause, such as a missing file, is in
 * `error` alone. */
#ifndef WT_FORMATS_LOAD_H
#define WT_FORMATS_LOAD_H

#include "formats/demand/demand.h"
#include "formats/network/network_file.h"

/* Fills `file` from a GraphML file, a TNTP network file, or a GMNS folder or one of its tables.
 * Clear `file` in any case: after errors in the data, its network holds what could be read, so
 * that a check can go on to the demand. After any other refusal its network is NULL. */
bool wt_load_network(wt_reading *reading, const char *path, wt_network_file *file, wt_error *error);

/* Fills the empty `demand` from a TNTP, CSV or OMX file. Clear `demand` in any case. */
bool wt_load_unbound_demand(wt_reading *reading, const char *path, wt_demand *demand,
                            wt_error *error);

/* Whether the file or folder looks like a network, not like demand. A pipe is not looked into,
 * since that would use it up: its name decides. */
bool wt_holds_network(const wt_reading *reading, const char *path);

/* Where the trips of a file went: `read` is the sum of the other three. */
typedef struct wt_demand_totals {
    double read, assigned;
    double intrazonal; /* both ends are on one node */
    double unknown;    /* an end is not in the network, which is an error */
} wt_demand_totals;

/* Fills the empty `matrix`, tidy and without intrazonal trips, from a TNTP, CSV or OMX file. Ids
 * name the network's zones or, failing that, its nodes; coordinates go to the nearest connected
 * node. `totals` may be NULL. Clear `matrix` in any case: after errors in the data it holds the
 * trips that could be placed. */
bool wt_load_demand(wt_reading *reading, const char *path, const wt_network *network,
                    wt_matrix *matrix, wt_demand_totals *totals, wt_error *error);

#endif
