/* How far the flows of a batch of commodities are from their shortest paths, by the fold.
 *
 * A link's reduced cost is what it adds to the shortest-path cost of its tail, beyond that of its
 * head. Summed along a route, it is what the route costs more than the shortest. So the gap needs
 * only the few links that have both flow and a reduced cost. */
#ifndef WT_ASSIGNMENT_SURVEY_H
#define WT_ASSIGNMENT_SURVEY_H

#include "assignment/pricing.h"

/* One thread's room. */
typedef struct wt_surveyor {
    int *dear_links;
    /* By link. The last two are 0 between calls. */
    wt_lane_set *dear, *visited;
    wt_quanta (*taken)[WT_LANES];
} wt_surveyor;

bool wt_surveyor_init(wt_surveyor *surveyor, const wt_graph *graph, wt_error *error);
void wt_surveyor_clear(wt_surveyor *surveyor);

typedef struct wt_survey {
    const wt_graph *graph;
    const wt_fold *fold;
    const wt_swaps *swaps; /* gathered since the commodities' routes last changed */
    const wt_commodity *commodities;
    int count;
    const wt_costs *costs;
    const wt_distances *distances; /* swept from their origins */
    double quantum;
} wt_survey;

/* Fills each commodity's `priced`. */
void wt_survey_batch(wt_surveyor *surveyor, const wt_survey *survey, wt_priced *priced);

#endif
