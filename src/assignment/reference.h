/* The reference solver, on GLPK. It shares nothing with the native one but the problem's
 * definition, so agreement between them is evidence for both. Use it from one thread. */
#ifndef WT_ASSIGNMENT_REFERENCE_H
#define WT_ASSIGNMENT_REFERENCE_H

#include "assignment/curves.h"

typedef struct wt_reference wt_reference;

/* `gap` is the relative gap to reach; 0 asks for all the precision that GLPK can give. */
wt_reference *wt_reference_create(const wt_problem *problem, double gap, wt_error *error);
void wt_reference_free(wt_reference *reference);

/* Calls `progress` after each round, as wt_solver_settings describes. */
void wt_reference_watch(wt_reference *reference,
                        bool (*progress)(void *context, int iteration, double relative_gap),
                        void *context);

/* Like wt_solver_respond. */
void wt_reference_respond(wt_reference *reference, wt_curves *curves);

/* Changes the gap for the solves that follow. */
void wt_reference_aim(wt_reference *reference, double gap);

/* Like wt_solver_solve. */
bool wt_reference_solve(wt_reference *reference, const double *intensities, wt_solution *solution,
                        wt_error *error);

/* How many samples of `problem` GLPK can solve in a few seconds, judged by size alone so that
 * the answer is the same on every machine. 0 if even one would take longer. */
long wt_reference_budget(const wt_problem *problem);

#endif
