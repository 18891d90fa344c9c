/* The system optimum beside the equilibrium: the price of anarchy, and the tolls that close it. */
#ifndef WT_STUDY_OPTIMUM_H
#define WT_STUDY_OPTIMUM_H

#include "study/equilibrium.h"

typedef struct wt_optimum {
    double price_of_anarchy; /* the equilibrium's total cost over the optimum's */
    double selfish_travel_time, selfish_gap;
    bool selfish_converged;
    /* By link: the delay that one more car inflicts on the others, in time units. */
    double *marginal_toll;

    /* Under these, as a scenario takes them, the equilibrium is the optimum. */
    double *toll;     /* by link, in money, any present toll included */
    bool sets_factor; /* tolls had no weight, so a toll_factor of 1 must come with them */
    bool approximate; /* the classes differ in their value of time */
} wt_optimum;

/* `solution` is the system optimum that `optimal` found last, at `time_h` for `intensities`.
 * This solves for the equilibrium too, with `settings`. Clear `optimum` in any case. */
bool wt_optimum_assess(wt_optimum *optimum, const wt_road_system *system,
                       wt_equilibrium_settings settings, double time_h, const double *intensities,
                       const wt_equilibrium *optimal, const wt_solution *solution, wt_error *error);

/* Frees the contents. */
void wt_optimum_clear(wt_optimum *optimum);

#endif
