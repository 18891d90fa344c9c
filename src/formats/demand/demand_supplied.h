/* The reader of demand that was handed over in memory. It is like those of demand.h. */
#ifndef WT_FORMATS_DEMAND_SUPPLIED_H
#define WT_FORMATS_DEMAND_SUPPLIED_H

#include "formats/demand/demand.h"
#include "formats/supplies.h"

/* Ends without ids are all the zones of `network` or, if it has none, its nodes. `network` may be
 * NULL, and such ends are then refused. */
bool wt_read_supplied_demand(wt_reading *reading, const wt_supply *supply,
                             const wt_network *network, wt_demand *demand, wt_error *error);

#endif
