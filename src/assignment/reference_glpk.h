/* The one door to GLPK, which prints and aborts on an error unless it is told otherwise. */
#ifndef WT_ASSIGNMENT_REFERENCE_GLPK_H
#define WT_ASSIGNMENT_REFERENCE_GLPK_H

#include "base/error.h"

#include <late/glpk.h>

/* Runs `job` on an empty programme, which is deleted afterwards. An error in GLPK leaves the job
 * by a jump, so it must own no memory. GLPK keeps its state by thread, so jobs may overlap. */
bool wt_glpk_run(void (*job)(void *context, glp_prob *lp), void *context, wt_error *error);

#endif
