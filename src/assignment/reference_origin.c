#include "assignment/reference_origin.h"

#include "assignment/reference_finder.h"
#include "assignment/reference_glpk.h"
#include "base/memory.h"

#include <math.h>

/* The flow that rounding may misplace, as a share of that on the busiest link. */
static const double ROUNDING = 1e-9;

/* A row for each node, and a column for each link that the origin's trips may take. To GLPK, all of
 * the trips are 1, and so is what they pay. */
typedef struct programme {
    const wt_network *network;
    wt_origin_flows flows;
    wt_finder finder;
    double *demand; /* by node */
    double trips, paid;
    double least; /* the optimum, or NaN if there is none */
} programme;

static const wt_trip *first_trip_from(const wt_matrix *matrix, int origin) {
    size_t low = 0;
    for (size_t high = matrix->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (matrix->trips[middle].origin < origin) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return matrix->trips + low;
}

double wt_trips_from(const wt_problem *problem, const double *intensities, int class_index,
                     int origin, double *to_node) {
    double total = 0;
    for (int k = 0; k < problem->layer_count; k++) {
        const wt_matrix *matrix = problem->layers[k].matrix;
        if (problem->layers[k].class_index != class_index || matrix->count == 0) {
            continue;
        }
        const wt_trip *end = first_trip_from(matrix, origin + 1);
        for (const wt_trip *trip = first_trip_from(matrix, origin); trip < end; trip++) {
            total += intensities[k] * trip->volume;
            if (to_node) {
                to_node[trip->destination] += intensities[k] * trip->volume;
            }
        }
    }
    return total;
}

static bool may_take(const programme *p, int link) {
    int from = p->network->links[link].from;
    return isfinite(p->finder.cost[link]) &&
           (from == p->flows.origin ||
            (p->network->nodes[from].through && p->finder.link_into[from] >= 0));
}

/* `surplus` is room to work in, all 0. Also sums what the flows pay. */
static bool is_feasible(programme *p, const wt_solution *solution, double *surplus) {
    int links = p->network->link_count;
    const double *of_class = solution->class_flow + (size_t)p->flows.class_index * (size_t)links;
    double allowed = 0;
    for (int link = 0; link < links; link++) {
        allowed = fmax(allowed, ROUNDING * solution->flow[link]);
    }
    bool feasible = true;
    for (int link = 0; link < links; link++) {
        double flow = p->flows.flow[link];
        bool open = may_take(p, link);
        feasible &= flow >= -allowed && flow <= (open ? of_class[link] : 0) + allowed;
        p->paid += open ? flow * p->finder.cost[link] : 0;
        surplus[p->network->links[link].to] += flow;
        surplus[p->network->links[link].from] -= flow;
    }
    for (int node = 0; node < p->network->node_count; node++) {
        feasible &= node == p->flows.origin || fabs(surplus[node] - p->demand[node]) <= allowed;
    }
    return feasible;
}

static void add_link(const programme *p, glp_prob *lp, int link) {
    int from = p->network->links[link].from, to = p->network->links[link].to;
    int column = glp_add_cols(lp, 1);
    glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
    glp_set_obj_coef(lp, column, p->finder.cost[link] * p->trips / p->paid);
    glp_set_mat_col(lp, column, 2, (const int[]){0, from + 1, to + 1}, (const double[]){0, -1, 1});
    if (p->finder.link_into[to] == link) {
        glp_set_col_stat(lp, column, GLP_BS);
        glp_set_row_stat(lp, to + 1, GLP_NS);
    }
}

static void find_least_cost(void *context, glp_prob *lp) {
    programme *p = context;
    glp_add_rows(lp, p->network->node_count);
    for (int node = 0; node < p->network->node_count; node++) {
        double share = p->demand[node] / p->trips;
        glp_set_row_bnds(lp, node + 1, node == p->flows.origin ? GLP_FR : GLP_FX, share, share);
    }
    for (int link = 0; link < p->network->link_count; link++) {
        if (may_take(p, link) && p->network->links[link].from != p->network->links[link].to) {
            add_link(p, lp, link);
        }
    }
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.it_lim = 1000 + 20 * p->network->node_count;
    bool solved = glp_simplex(lp, &options) == 0 && glp_get_status(lp) == GLP_OPT;
    p->least = solved ? glp_get_obj_val(lp) * p->paid : NAN;
}

static double total_cost(const wt_problem *problem, const wt_solution *solution) {
    const double *flow = solution->class_flow;
    double total = 0;
    for (int c = 0; c < problem->class_count; c++) {
        for (int link = 0; link < problem->network->link_count; link++, flow++) {
            total +=
                *flow > 0 ? *flow * (solution->time[link] + wt_fixed_cost(problem, c, link)) : 0;
        }
    }
    return total;
}

bool wt_reference_test_origin(const wt_problem *problem, const double *intensities,
                              const wt_solution *solution, wt_origin_flows flows, double *gap,
                              wt_error *error) {
    programme p = {.network = problem->network, .flows = flows};
    double *surplus = NULL;
    bool ok = WT_NEW(p.demand, p.network->node_count, error) &&
              WT_NEW(surplus, p.network->node_count, error) &&
              wt_finder_init(&p.finder, problem, error) &&
              wt_finder_price(&p.finder, flows.class_index, solution->load, error) &&
              wt_finder_search(&p.finder, flows.origin, error);
    *gap = 1;
    p.trips = wt_trips_from(problem, intensities, flows.class_index, flows.origin, p.demand);
    if (ok && is_feasible(&p, solution, surplus)) {
        ok = p.trips == 0 || p.paid == 0 || wt_glpk_run(find_least_cost, &p, error);
        double total = total_cost(problem, solution);
        if (isfinite(total + p.least)) {
            *gap = p.paid > p.least ? fmin(1, (p.paid - p.least) / total) : 0;
        }
    }
    wt_finder_clear(&p.finder);
    free(p.demand);
    free(surplus);
    return ok;
}
