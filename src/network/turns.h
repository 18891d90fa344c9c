/* The rules for turning: bans and penalties. network/expansion.h makes routes obey them.
 *
 * A rule names a run of links, each starting where the one before ends. It holds for a vehicle
 * that drives them all in a row. Two links are a turn at one junction; more are a manoeuvre over
 * several, such as a U-turn across a dual carriageway. Of the rules for the same run, the last one
 * that holds for a class replaces the others and the default. Rules for different runs add up. */
#ifndef WT_NETWORK_TURNS_H
#define WT_NETWORK_TURNS_H

#include "base/error.h"

#include <stdint.h>

struct wt_network;
struct wt_star;

enum {
    WT_MAX_TURNS = 20000000,
    WT_MAX_TURN_SECONDS = 1000000000,
    WT_MAX_TURN_LINKS = 64 /* in one rule */
};

typedef enum wt_turn_timing {
    WT_TURN_ALWAYS,
    WT_TURN_WAITING, /* a scenario's change brings it into force, as it opens a new link */
    WT_TURN_IN_FORCE
} wt_turn_timing;

/* A zeroed struct allows the turn to all, at no cost. */
typedef struct wt_turn {
    double seconds; /* the penalty; INFINITY bans the turn, and NaN allows it at the default */
    wt_turn_timing timing;

    /* Whom the rule is for. Readers set the first two, and a study works out the third. */
    unsigned exempt_uses;    /* the uses of the road to which it does not apply, a bit each */
    int classes;             /* a list of class names, in the network's `labels`; 0 for all */
    uint32_t exempt_classes; /* bit c is set if it does not apply to class c */

    size_t first_link; /* in `links` below */
    int link_count;
} wt_turn;

typedef enum wt_turn_kind {
    WT_STRAIGHT_ON,
    WT_NEAR_TURN, /* to the side on which traffic drives */
    WT_FAR_TURN,  /* across the oncoming traffic */
    WT_U_TURN,
    WT_TURN_KINDS
} wt_turn_kind;

/* A zeroed struct leaves every turn free. */
typedef struct wt_turns {
    wt_turn *rules;
    int *links;
    size_t count, capacity, link_count, link_capacity;

    /* For turns without a rule. */
    double default_seconds[WT_TURN_KINDS];
    bool ban_u_turns, drive_on_left;
} wt_turns;

static inline const int *wt_turn_links(const wt_turns *turns, const wt_turn *rule) {
    return turns->links + rule->first_link;
}

/* Whether any route could be affected. A ban on U-turns alone affects none, since a route turns
 * round only to avoid some other ban or penalty. */
bool wt_turns_matter(const wt_turns *turns);

/* Whether some rule bans a turn, now or at times. If none does, no trip loses its route. */
bool wt_turns_may_ban(const wt_turns *turns);

/* Refuses links that do not meet, and a penalty that is negative or past the limit. The caller adds
 * the place. */
bool wt_turn_check(const struct wt_network *network, const int *links, int count, double seconds,
                   wt_error *error);

/* Checks `rule` and appends a copy for `count` links, which must not be renumbered afterwards. */
bool wt_network_add_turn(struct wt_network *network, const int *links, int count,
                         const wt_turn *rule, wt_error *error);

/* Makes the run of `links` the only way on from the first of them, by adding `ban` for every way of
 * leaving it early. `leaving` is the network's star, with all of its links. */
bool wt_network_add_only_turn(struct wt_network *network, const struct wt_star *leaving,
                              const int *links, int count, const wt_turn *ban, wt_error *error);

/* Fills `copy`, whatever it held. On failure it is still fit to be cleared. */
bool wt_turns_copy(wt_turns *copy, const wt_turns *turns, wt_error *error);

/* Frees the contents. */
void wt_turns_clear(wt_turns *turns);

#endif
