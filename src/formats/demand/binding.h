/* Puts demand on the nodes of a network, and takes it off again. */
#ifndef WT_FORMATS_BINDING_H
#define WT_FORMATS_BINDING_H

#include "formats/demand/demand.h"

/* Moves the trips of `demand` into the empty `matrix`, between node numbers and tidy. Intrazonal
 * trips stay in. Those with an end that is not in the network are noted as errors and left out. */
bool wt_bind_demand(wt_demand *demand, const wt_network *network, wt_matrix *matrix,
                    wt_notes *notes, wt_error *error);

/* Fills the empty `demand` with the trips of `matrix`, sorted. Its ends are all the network's zones
 * if those serve every trip, and otherwise the nodes that have trips. `end_of_node` receives the
 * end at each node, or -1. */
bool wt_unbind_demand(const wt_matrix *matrix, const wt_network *network, wt_demand *demand,
                      int *end_of_node, wt_error *error);

#endif
