/* A network on which any path obeys the turn rules.
 *
 * A node at which some turn is not free is taken apart. Each of its links gets an end of its own,
 * and a turn link joins each two between which one may turn. The penalty is that link's time, and
 * classes that the rules treat differently have a turn link each. The node itself stays, not as a
 * through node, with free connectors if trips may start or end there. All other nodes are kept.
 *
 * A link in the middle of a rule over several junctions has a copy for the vehicles that have come
 * the rule's way. Its copies are the same road: they share its load and its time.
 *
 * The given nodes and links keep their numbers. The copies come next, and then the rest. The
 * numbering depends on neither closures nor which timed rules are in force. */
#ifndef WT_NETWORK_EXPANSION_H
#define WT_NETWORK_EXPANSION_H

#include "network/network.h"

/* What a link of the expanded network stands for, by the numbers of the given links. */
typedef struct wt_passage {
    int from, to; /* a turn's links; a connector has -1 for one, and a road its number for both */
    uint32_t barred; /* bit c is set if this turn link is not for class c */
} wt_passage;

typedef struct wt_expansion {
    wt_network *network; /* it has no turn rules; NULL if no node needs expanding */
    int junction_count;  /* of nodes taken apart */
    int copy_count;
    wt_passage *passages; /* by link */
    int *road_of_link;    /* by link: the given link that it is or copies, or -1 */
} wt_expansion;

/* `trip_end` tells by node where trips may start or end; NULL means anywhere. Clear `expansion`
 * after a failure too. */
bool wt_expand_junctions(wt_expansion *expansion, const wt_network *network, int class_count,
                         const bool *trip_end, wt_error *error);

/* Frees the contents. */
void wt_expansion_clear(wt_expansion *expansion);

#endif
