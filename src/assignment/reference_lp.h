/* One linear programme of the reference solver.
 *
 * Its unknowns are changes from the present flows: of each path against its pair's busiest, and
 * of each link's load, whose convex cost is cut into straight segments. The segments are short
 * near the present load and their size follows the error that is left. Everything is rescaled to
 * that size, so GLPK's fixed tolerances never limit the precision. Where demand responds, a pair's
 * trips change on its busiest path, and their worth is cut into segments in the same way. */
#ifndef WT_ASSIGNMENT_REFERENCE_LP_H
#define WT_ASSIGNMENT_REFERENCE_LP_H

#include "assignment/reference_paths.h"

/* Improves the flows of priced `paths`, whose links carry `load`. The outermost segments end
 * where a link's price has changed by about `price_range`, which must be positive. */
bool wt_reference_improve(wt_paths *paths, const double *load, double price_range, wt_error *error);

#endif
