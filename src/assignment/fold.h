/* The main routes of all pairs, folded into flows by link: for each layer, and for each origin.
 *
 * Nine pairs in ten have no other route. With the fold, a new demand is loaded and its gap is
 * measured without a visit to any of those. A link's flow is the layers' folded flows, weighted,
 * plus what the alternatives have taken from their main routes. That is true only to rounding. */
#ifndef WT_ASSIGNMENT_FOLD_H
#define WT_ASSIGNMENT_FOLD_H

#include "assignment/distances.h"
#include "assignment/swaps.h"

typedef struct wt_fold wt_fold;

/* Each layer takes about as much memory as the routes, so a class may have only a few. And a swap
 * does not know on which copy of a link its flow is. */
bool wt_fold_suits(const wt_problem *problem, const wt_graph *graph);

/* Borrows `problem` and `commodities`, which are in batches as in solver_state.h. It is complete
 * when each batch has been added. Calls for different batches may run at once. */
wt_fold *wt_fold_create(const wt_problem *problem, const wt_commodities *commodities,
                        const int *first_of_batch, int batch_count, wt_error *error);
void wt_fold_free(wt_fold *fold);
bool wt_fold_add(wt_fold *fold, const wt_commodity *batch, int count, wt_error *error);

/* Takes note that the pair's main route no longer ends at `earlier_step`. */
bool wt_fold_follow(wt_fold *fold, const wt_commodity *commodity, int pair, int earlier_step,
                    wt_error *error);

/* Weights the layers for the calls below, and fills `class_flow` with the main routes' load. */
void wt_fold_load(wt_fold *fold, const double *quanta_per_trip, wt_quanta *class_flow);

/* Clears what rounding has left on links from which the alternatives have taken all. */
void wt_fold_tidy(const wt_fold *fold, wt_quanta *class_flow);

/* Like wt_commodity_set_demand, but only for the pairs that have alternatives. */
void wt_fold_set_split_demand(const wt_fold *fold, wt_commodity *commodity);

/* Brings the demand of the others up to date, in the commodity's `pairs` or a copy of them. */
void wt_fold_set_demand(const wt_fold *fold, const wt_commodity *commodity, wt_pair *pairs);

/* The commodity's flow on `link`, when its alternatives have `taken` so much there. */
wt_quanta wt_fold_flow(const wt_fold *fold, const wt_commodity *commodity, int link,
                       wt_quanta taken);

/* Starts to bring that into the cache. */
void wt_fold_fetch(const wt_fold *fold, const wt_commodity *commodity, int link);

/* By link, a bit for each commodity in the batch of this one: whether a main route takes it. */
const wt_lane_set *wt_fold_taken_links(const wt_fold *fold, const wt_commodity *commodity);

#endif
