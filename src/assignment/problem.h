/* One static assignment problem, as every solver takes it, and its solution.
 *
 * Demand is the sum over layers of intensity times matrix; the intensities come with each solve.
 * A link's time depends on its load: the classes' flows in passenger-car equivalents, plus its
 * preload. A class pays that time plus a fixed cost for toll and length. */
#ifndef WT_ASSIGNMENT_PROBLEM_H
#define WT_ASSIGNMENT_PROBLEM_H

#include "network/matrix.h"
#include "network/network.h"

typedef struct wt_class {
    double pce;             /* passenger-car equivalents per vehicle, > 0 */
    double toll_factor;     /* time units per unit of toll */
    double distance_factor; /* time units per unit of length */
    const bool *banned;     /* one flag a link, or NULL */
} wt_class;

typedef struct wt_layer {
    const wt_matrix *matrix; /* tidy, without intrazonal trips */
    int class_index;
} wt_layer;

/* Borrows all that it points to. None of it may change while a solver uses it. */
typedef struct wt_problem {
    const wt_network *network;
    int class_count, layer_count; /* at least 1 each */
    const wt_class *classes;
    const wt_layer *layers;
    bool system_optimum; /* minimise total cost: routes are then chosen by marginal cost */

    /* Solvers take no notice of the network's turn rules: assignment/routing.h builds them into a
     * larger one, and sets these. The `copy_count` links from `first_copy` on are further ways of
     * driving a link before them, whose load and time they share. */
    const int *road_of_link;
    int first_copy, copy_count;
} wt_problem;

/* The user's link that traffic on `link` loads; -1 for a turn link or a connector. */
static inline int wt_road_of(const wt_problem *problem, int link) {
    return problem->road_of_link ? problem->road_of_link[link] : link;
}

static inline bool wt_is_copy(const wt_problem *problem, int link) {
    return (unsigned)(link - problem->first_copy) < (unsigned)problem->copy_count;
}

/* The link that `link` copies, or else itself. */
static inline int wt_original_of(const wt_problem *problem, int link) {
    return wt_is_copy(problem, link) ? problem->road_of_link[link] : link;
}

/* How many of the links are the user's own. They come first. */
static inline int wt_road_count(const wt_problem *problem) {
    return problem->road_of_link ? problem->first_copy : problem->network->link_count;
}

/* Fills `of_road` with each of the user's links' value in `of_link`, plus those of its copies. The
 * two may be the same array. */
void wt_sum_by_road(const wt_problem *problem, const double *of_link, double *of_road);

/* Turns the load that each link has of its own into that of its whole road. */
void wt_share_loads(const wt_problem *problem, double *load);

/* The arrays belong to the solver and hold until its next solve. */
typedef struct wt_solution {
    bool converged;
    int iterations;
    double relative_gap;      /* computed for these flows; 0 when nothing costs anything */
    double objective;         /* Beckmann's, or the total cost for a system optimum */
    double total_travel_time; /* vehicles times link time, without fixed costs */
    double turn_time;         /* the part of that on no link here: see wt_routing_fold */
    double primal_residual;   /* see wt_solver_settings; NaN where not measured */
    double route_miss;  /* above 0 if unique routes were sought in vain: see wt_routes_adopt */
    const double *flow; /* by link: vehicles of all classes, without the preload */
    const double *load; /* by link: passenger-car equivalents, without the preload, and with
                         * those on its original and all copies */
    const double *time; /* by link */
    const double *class_flow; /* [class * link_count + link], vehicles */
} wt_solution;

/* Refuses a problem past the limits, or with a link whose toll makes its cost negative. */
bool wt_problem_check(const wt_problem *problem, wt_error *error);

/* Refuses the trips between two nodes that no route joins. Returns false. */
bool wt_refuse_no_route(const wt_problem *problem, int origin, int destination, wt_error *error);

/* Refuses a link whose price has reached WT_HIGHEST_PRICE at `load`. Returns false. */
#define WT_HIGHEST_PRICE 1e100
bool wt_refuse_overflow(const wt_problem *problem, int link, double load, wt_error *error);

/* What `link` costs the class beyond its time; INFINITY if it is closed or banned. */
double wt_fixed_cost(const wt_problem *problem, int class_index, int link);

/* The part of a link's cost that varies with `load` (without the preload), and its derivative:
 * the time, or for a system optimum the marginal time. */
typedef struct wt_price {
    double value, slope;
} wt_price;

wt_price wt_link_price(const wt_problem *problem, int link, double load);

/* The integral of that price from 0 to `load`. */
double wt_link_objective(const wt_problem *problem, int link, double load);

/* Room for a solution's arrays. */
typedef struct wt_link_flows {
    double *flow, *load, *time, *class_flow;
} wt_link_flows;

bool wt_link_flows_init(wt_link_flows *flows, const wt_problem *problem, wt_error *error);
void wt_link_flows_clear(wt_link_flows *flows);

/* From `flows->class_flow`, fills `flows->load`. */
void wt_link_flows_find_loads(wt_link_flows *flows, const wt_problem *problem);

/* From `flows->class_flow`, fills the other arrays, points `solution` at them, and sets its
 * objective and total travel time. */
void wt_link_flows_summarise(wt_link_flows *flows, const wt_problem *problem,
                             wt_solution *solution);

#endif
