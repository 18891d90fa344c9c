/* GLPK's test of Wardrop's condition for one origin.
 *
 * Flows are an equilibrium exactly if, at the link costs that they cause, those of each class from
 * each origin solve its minimum-cost flow problem. That is one small linear programme, where a
 * whole solve is a long sequence of large ones. GLPK starts from the basis of igraph's tree of
 * shortest paths, so the cost is about that of one pass over the links. Only the flows under test
 * come from the solver: the trips and the costs are worked out afresh. */
#ifndef WT_ASSIGNMENT_REFERENCE_ORIGIN_H
#define WT_ASSIGNMENT_REFERENCE_ORIGIN_H

#include "assignment/problem.h"

typedef struct wt_origin_flows {
    int class_index, origin;
    const double *flow; /* by link, in vehicles */
} wt_origin_flows;

/* The class's trips from `origin` at `intensities`. Unless it is NULL, they are also added to
 * `to_node`. */
double wt_trips_from(const wt_problem *problem, const double *intensities, int class_index,
                     int origin, double *to_node);

/* Sets `gap` to what `flows` cost above GLPK's optimum, over what all vehicles of `solution` pay.
 * Summed over all classes and origins, that is the relative gap.
 *
 * It is 1 for flows that are not feasible: if they do not carry the origin's trips, are negative,
 * go where the class may not, or are more than the class has on a link of `solution`. */
bool wt_reference_test_origin(const wt_problem *problem, const double *intensities,
                              const wt_solution *solution, wt_origin_flows flows, double *gap,
                              wt_error *error);

#endif
