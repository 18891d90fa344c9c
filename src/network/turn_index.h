/* A network's turn rules, arranged to follow a vehicle from link to link.
 *
 * What a turn costs depends on the link that a vehicle is on, and where rules span more than two
 * links, on some of those before. A state is the longest run just driven that begins some rule: the
 * automaton of Aho and Corasick (1975), with links for letters. The state of a single link has that
 * link's number. */
#ifndef WT_NETWORK_TURN_INDEX_H
#define WT_NETWORK_TURN_INDEX_H

#include "network/network.h"

/* A run of links that is a rule's, or begins one. The numbers are -1 for none. */
typedef struct wt_turn_run {
    int link;         /* its last */
    int shorter;      /* the longest run that is its tail */
    int first_longer; /* of the runs that go on from it by a link; with one, it is a state */
    int next_sibling;
    int last_rule;
    bool is_pair; /* of two links */
} wt_turn_run;

typedef struct wt_turn_index {
    const wt_network *network;
    wt_turn_run *runs;
    int run_count;
    int *earlier_rule; /* by rule: the one before it for the same run, or -1 */
} wt_turn_index;

/* Borrows `network`. */
bool wt_turn_index_init(wt_turn_index *index, const wt_network *network, wt_error *error);
void wt_turn_index_clear(wt_turn_index *index);

/* Going on from a state into a link, for one class. */
typedef struct wt_turn_step {
    int state;       /* that it leads to */
    double seconds;  /* with the rules now in force; INFINITY if banned */
    bool timed;      /* some rule for it comes and goes */
    uint32_t unlike; /* the classes that some rule for it treats otherwise */
} wt_turn_step;

/* `at_junction` is wt_is_junction for the node between them. */
wt_turn_step wt_turn_index_step(const wt_turn_index *index, int state, int link, int class_index,
                                bool at_junction);

#endif
