/* The restricted problem: how flow can move between the routes that are known.
 *
 * Each route of a pair is set against the pair's busiest one, and only the links on which they
 * differ matter. Many pairs, from many origins, face the very same choice between two stretches
 * of road. All of those are one swap: one variable, between bounds that add up what its members
 * can move. So the problem shrinks many times over, and its constraints are a plain box. */
#ifndef WT_ASSIGNMENT_SWAPS_H
#define WT_ASSIGNMENT_SWAPS_H

#include "assignment/commodity.h"
#include "assignment/prints.h"
#include "base/crew.h"

/* A positive shift adds flow to the links from `first` up to `middle`, and takes it from those
 * from `middle` up to `end`. A copy of a link is listed as its original. */
typedef struct wt_swap {
    const int *first, *middle, *end;
    uint64_t print; /* the plain one of its members */
    int class_index;
    wt_quanta least, most; /* bounds on the shift, around 0 */
    wt_quanta taken;       /* the shift that has brought its members from their main routes */
    wt_quanta shift;       /* the caller's choice, for wt_swaps_apply */
    double drift;          /* the caller's; 0 in a new swap */
} wt_swap;

typedef struct wt_swaps {
    wt_swap *items;
    size_t count, link_count;
    int *used_links; /* each link of any swap, once */
    int used_link_count;
    wt_crew *crew;
    struct wt_swap_room *room;
} wt_swaps;

/* Borrows `problem` and `crew`. */
bool wt_swaps_init(wt_swaps *swaps, const wt_problem *problem, wt_crew *crew, wt_error *error);
void wt_swaps_clear(wt_swaps *swaps);

/* Lists the swaps between today's routes, with no shift. They hold until the routes or their flows
 * change. With `keep`, for when few routes have changed, most of the earlier swaps stay as they
 * are, even if they have no members left. */
bool wt_swaps_gather(wt_swaps *swaps, wt_commodities *commodities, bool keep, wt_error *error);

/* Works on the swaps from `first` up to `end`, and returns their part of a sum. */
typedef double wt_swap_task(void *context, int member, size_t first, size_t end);

/* Runs `task` on all swaps, a chunk at a time on all threads. The sum is taken in a fixed order. */
double wt_swaps_sum(const wt_swaps *swaps, wt_swap_task *task, void *context);

/* Adds to `class_flow` what the alternatives have taken from their main routes. */
void wt_swaps_load(wt_swaps *swaps, wt_quanta *class_flow);

/* Makes the shifts in `class_flow` alone. */
void wt_swaps_shift_links(wt_swaps *swaps, wt_quanta *class_flow);

/* Shares each shift out among the routes, and updates `class_flow`, which is indexed by
 * class * link_count + link. */
void wt_swaps_apply(wt_swaps *swaps, wt_commodities *commodities, wt_quanta *class_flow);

#endif
