/* A network's links joined into streets, so that results can be told as a planner would tell them.
 *
 * A street is the links of one name, in both directions, that meet or lie within a few hundred
 * metres of each other, like the two sides of a dual carriageway. So two High Streets in different
 * villages stay two streets. A link that was merged from "A / B" belongs to A. A link without a
 * name is joined with its reverse and, where most roads have names, with the nameless links that it
 * runs into. Zones' connectors belong to no street.
 *
 * Flows along a street cannot be added up, since the same vehicles pass link after link. So a
 * street is spoken for by one link, such as its busiest, and wt_street_spot says where that is. */
#ifndef WT_NETWORK_STREET_PLAN_H
#define WT_NETWORK_STREET_PLAN_H

#include "network/network.h"

enum {
    WT_PLACE_SIZE = 320 /* room for any text that is written here */
};

typedef struct wt_street {
    int first, count; /* its links, in the plan's `links` */
    int district;     /* where most of it lies: a number in the network's `labels`, or 0 */
    double length;    /* in the network's unit; a link and its reverse count once */
    bool named;       /* by the network, rather than by us */
    bool minor; /* a roundabout or a slip road: short and nameless, where most roads have names */
} wt_street;

/* Streets are numbered in the order of their first links. A zeroed struct is empty. */
typedef struct wt_street_plan {
    const wt_network *network;
    int count;
    wt_street *streets;
    wt_names names; /* by street, and so distinct: "High Street (Upton)", or "10 – 15" for none */
    int *street_of_link;     /* -1 for a connector */
    int *links;              /* street by street */
    int (*named_at_node)[2]; /* up to two named streets that pass each node, or -1 */
    bool mostly_named;
} wt_street_plan;

/* Borrows `network`. The plan also serves its copies with other changes in force. It takes a sort
 * of the links. Clear it in any case. */
bool wt_street_plan_init(wt_street_plan *plan, const wt_network *network, wt_error *error);
void wt_street_plan_clear(wt_street_plan *plan);

/* The link of `street` with the largest of `values` (by link). NaN counts as the least. */
int wt_street_top_link(const wt_street_plan *plan, int street, const double *values);

/* Fills `best` with those links for up to `limit` streets, largest first, as far as their values
 * are above 0. Minor streets are passed over. Returns how many. */
int wt_street_top_links(const wt_street_plan *plan, const double *values, size_t *best, int limit);

/* The name of a link's street, or "connector"; and the district where the link is, or "". */
const char *wt_street_name_of(const wt_street_plan *plan, int link);
const char *wt_link_district(const wt_network *network, int link);

/* Each of these returns `text`. */

/* A street's name where room is short: without a second language, or what tells it from its
 * namesakes. */
const char *wt_street_short_name(char text[WT_PLACE_SIZE], const wt_street_plan *plan, int street);

/* Where on its street a link is: "eastbound at Mill Lane", or "10 to 15". */
const char *wt_street_spot(char text[WT_PLACE_SIZE], const wt_street_plan *plan, int link);

/* For a sentence: "High Street (eastbound at Mill Lane)", or "link 28 (10 to 15)". */
const char *wt_street_label(char text[WT_PLACE_SIZE], const wt_street_plan *plan, int link);

/* The zone called `id` at `node`. A bare number gains the street or district there:
 * "12 (High Street)". Where demand names nodes, whose numbers mean little, it is "High Street at
 * Mill Lane". */
const char *wt_street_zone(char text[WT_PLACE_SIZE], const wt_street_plan *plan, int node,
                           const char *id);

#endif
