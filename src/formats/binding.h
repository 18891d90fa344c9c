/* Puts demand on the nodes of a network. */
#ifndef WT_FORMATS_BINDING_H
#define WT_FORMATS_BINDING_H

#include "formats/demand.h"

/* Moves the trips of `demand` into the empty `matrix`, between node numbers and tidy. Intrazonal
 * trips stay in. Those with an end that is not in the network are noted as errors and left out. */
bool wt_bind_demand(wt_demand *demand, const wt_network *network, wt_matrix *matrix,
                    wt_notes *notes, wt_error *error);

#endif
