/* What is worth knowing about a network before it is solved, whatever its format. */
#ifndef WT_NETWORK_DIAGNOSE_H
#define WT_NETWORK_DIAGNOSE_H

#include "base/notes.h"
#include "network/network.h"

/* Notes the network's size and delay functions, and warns of isolated parts, dead ends, self-loops
 * and suspicious lengths, speeds and capacities. `file` is where the links' lines are. Notes no
 * errors, and fails only if memory runs out. Its cost is that of sorting the links. */
bool wt_diagnose_network(const wt_network *network, const char *file, wt_notes *notes,
                         wt_error *error);

/* The part of that which warns if most roads take under a second, as when hours are read as
 * minutes, or if the median speed is no road's. That would make every total wrong, so every command
 * asks. */
bool wt_doubt_units(const wt_network *network, const char *file, wt_notes *notes, wt_error *error);

#endif
