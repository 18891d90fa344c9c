/* How flows answer to the costs of links, for changes of about a tenth.
 *
 * The equilibrium's own derivative is of no use for that: on a quiet network it is zero, until a
 * whole stream of trips flips to another street. So we take the derivative of the mean flows under
 * random errors in the costs. A *detour* is a way round a stretch of some origin's shortest paths.
 * The chance that its trips take it is a Gaussian's tail, whose slope is known. */
#ifndef WT_STUDY_DETOURS_H
#define WT_STUDY_DETOURS_H

#include "assignment/solver.h"

typedef struct wt_detour {
    int class_index;
    const int *links; /* the way round, then the stretch that it avoids; in no order within each */
    int round_count, link_count;
    double rate; /* veh/h that move onto the way round for each unit of cost that it gains */
} wt_detour;

typedef void wt_detour_visitor(void *context, const wt_detour *detour);

/* Visits each likely detour that has a link flagged in `watched`, once for all origins of a class.
 * `problem` is a routed one, with a layer for each class, and `solution` solves it at intensities
 * of 1. The cost is that of a few shortest-path trees for each origin. */
bool wt_visit_detours(const wt_problem *problem, const wt_solution *solution, const bool *watched,
                      wt_detour_visitor *visit, void *context, wt_error *error);

#endif
