#include "study/tracking/gradient_flow.h"

#include "assignment/lagrangian.h"
#include "base/memory.h"
#include "control/dense.h"
#include "control/ode.h"
#include "study/equilibrium.h"

#include <string.h>

static const double TOLERANCE = 1e-7; /* of the integration: far below this method's lag */

/* A run takes about rate times hours steps, each costing as much as its flows and OVERHEAD more. */
static const double MAX_WORK = 3e8;
enum {
    OVERHEAD = 20
};

struct wt_gradient_flow {
    const wt_road_system *system;
    wt_sensor sensor;
    double rate;
    double stiffness; /* a typical link's cost per unit of flow: it relates the two blocks' units */
    wt_lagrangian *lagrangian;
    wt_equilibrium *changes;   /* solved without demand, only to apply the timed changes */
    const wt_problem *problem; /* as routed */
    double next_change_h;
    wt_ode *ode;
    wt_link_flows flows;
    int *degree; /* by node */
    double *intensities, *gradient;
};

/* All commodities answer to a link's cost at once, so its slope counts once for each. */
static double link_stiffness(const wt_gradient_flow *flow, int link, double load) {
    return flow->lagrangian->commodity_count * wt_link_price(flow->problem, link, load).slope;
}

static double typical_stiffness(const wt_gradient_flow *flow) {
    const wt_network *network = flow->problem->network;
    int roads = wt_road_count(flow->problem);
    double sum = 0;
    for (int link = 0; link < roads; link++) {
        double capacity = network->links[link].latency.capacity;
        sum += link_stiffness(flow, link, capacity > 0 ? capacity : 1);
    }
    return sum > 0 ? sum / roads : 1;
}

static bool primal_dual_field(void *context, double time_h, const double *point, double *change,
                              wt_error *error) {
    (void)error;
    wt_gradient_flow *flow = context;
    const wt_lagrangian *lagrangian = flow->lagrangian;
    const wt_network *network = flow->problem->network;
    size_t links = (size_t)network->link_count, nodes = (size_t)network->node_count;
    double measured_h = wt_schedule_latest(flow->sensor.schedule, time_h);
    memset(flow->intensities, 0, (size_t)flow->problem->layer_count * sizeof(double));
    if (measured_h >= 0) {
        flow->sensor.measure(flow->sensor.context, measured_h, flow->intensities);
    }
    wt_lagrangian_gradient(lagrangian, flow->problem, point, flow->intensities, &flow->flows,
                           change);
    double *rise = change + lagrangian->flow_count;
    for (size_t node = 0; node < nodes; node++) {
        double scale = flow->stiffness / fmax(1, flow->degree[node]);
        for (size_t c = 0; c < (size_t)lagrangian->commodity_count; c++) {
            rise[c * nodes + node] *= scale;
        }
    }
    for (size_t link = 0; link < links; link++) {
        int from = network->links[link].from, to = network->links[link].to;
        double scale = flow->stiffness + link_stiffness(flow, (int)link, flow->flows.load[link]);
        for (size_t c = 0; c < (size_t)lagrangian->commodity_count; c++) {
            double cost = change[c * links + link] + rise[c * nodes + from] - rise[c * nodes + to];
            double fall = cost / scale, room = point[c * links + link];
            change[c * links + link] = fall < room ? -fall : -room;
        }
    }
    wt_dense_scale((int)lagrangian->size, 1, flow->rate, change);
    return true;
}

static bool pose_problem(wt_gradient_flow *flow, double time_h, wt_error *error) {
    wt_solution empty;
    memset(flow->intensities, 0, (size_t)flow->system->layer_count * sizeof(double));
    if (!wt_equilibrium_solve(flow->changes, time_h, flow->intensities, &empty, error)) {
        return false;
    }
    flow->problem = wt_equilibrium_routed(flow->changes).problem;
    flow->next_change_h = wt_road_system_next_change(flow->system, time_h);
    return true;
}

/* Takes up the changes in force at `time_h`, and clears the links that they close. */
static bool apply_changes(wt_gradient_flow *flow, double time_h, wt_error *error) {
    if (!pose_problem(flow, time_h, error)) {
        return false;
    }
    const wt_network *network = flow->problem->network;
    double *point = wt_ode_state(flow->ode);
    for (size_t i = 0; i < flow->lagrangian->flow_count; i++) {
        if (network->links[i % (size_t)network->link_count].closed) {
            point[i] = 0;
        }
    }
    return true;
}

static bool check_size(const wt_gradient_flow *flow, double hours, wt_error *error) {
    size_t flows = flow->lagrangian->flow_count;
    if (flows == 0) {
        return wt_refuse(error, "there is no demand to track; give a layer with trips");
    }
    if (flows > WT_MAX_GRADIENT_FLOWS) {
        return wt_refuse(error,
                         "gradient-flow suits small networks: origins times links may be at most "
                         "%d, and here %d times %d is %zu; use --method gradient-feedback",
                         WT_MAX_GRADIENT_FLOWS, flow->lagrangian->commodity_count,
                         flow->problem->network->link_count, flows);
    }
    double most_hours = MAX_WORK / (flow->rate * (double)(flows + OVERHEAD));
    return hours <= most_hours ||
           wt_refuse(error,
                     "gradient-flow suits short runs: on this network and at a rate of %g per "
                     "hour, the limit is %.3g hours; give fewer, or a lower `rate` in [tracker]",
                     flow->rate, most_hours);
}

static bool prepare(wt_gradient_flow *flow, double hours, wt_error *error) {
    wt_equilibrium_settings settings = {.solver = wt_solver_defaults()};
    flow->changes = wt_equilibrium_create(flow->system, &settings, error);
    if (!flow->changes || !WT_NEW(flow->intensities, flow->system->layer_count, error) ||
        !pose_problem(flow, 0, error)) {
        return false;
    }
    wt_problem problem = *flow->problem;
    problem.layers = flow->system->layers; /* with the trips that are cut off for now */
    const wt_network *network = problem.network;
    flow->lagrangian = wt_lagrangian_create(&problem, error);
    if (!flow->lagrangian || !check_size(flow, hours, error)) {
        return false;
    }
    wt_ode_system system = {.order = (int)flow->lagrangian->size,
                            .rate = primal_dual_field,
                            .context = flow,
                            .tolerance = TOLERANCE};
    flow->ode = wt_ode_create(&system, error);
    if (!flow->ode || !wt_link_flows_init(&flow->flows, &problem, error) ||
        !WT_NEW(flow->degree, network->node_count, error) ||
        !WT_NEW(flow->gradient, flow->lagrangian->size, error)) {
        return false;
    }
    for (int link = 0; link < network->link_count; link++) {
        flow->degree[network->links[link].from]++;
        flow->degree[network->links[link].to]++;
    }
    flow->stiffness = typical_stiffness(flow);
    return true;
}

wt_gradient_flow *wt_gradient_flow_create(const wt_road_system *system, wt_sensor sensor,
                                          double rate, double hours, wt_error *error) {
    wt_gradient_flow *flow = NULL;
    if (!WT_NEW(flow, 1, error)) {
        return NULL;
    }
    *flow = (wt_gradient_flow){.system = system, .sensor = sensor, .rate = rate};
    if (!prepare(flow, hours, error)) {
        wt_gradient_flow_free(flow);
        return NULL;
    }
    return flow;
}

void wt_gradient_flow_free(wt_gradient_flow *flow) {
    if (flow) {
        wt_lagrangian_free(flow->lagrangian);
        wt_equilibrium_free(flow->changes);
        wt_ode_free(flow->ode);
        wt_link_flows_clear(&flow->flows);
        free(flow->degree);
        free(flow->intensities);
        free(flow->gradient);
        free(flow);
    }
}

static double departures(const wt_gradient_flow *flow, const double *point) {
    const wt_network *network = flow->problem->network;
    double sum = 0;
    for (int c = 0; c < flow->lagrangian->commodity_count; c++) {
        int origin = flow->lagrangian->commodities[c].origin;
        for (int link = 0; link < network->link_count; link++, point++) {
            const wt_link *road = &network->links[link];
            sum += *point * ((road->from == origin) - (road->to == origin));
        }
    }
    return sum;
}

void wt_gradient_flow_assess(wt_gradient_flow *flow, const double *truth, wt_flow_state *state) {
    const wt_lagrangian *lagrangian = flow->lagrangian;
    const double *point = wt_ode_state(flow->ode);
    wt_lagrangian_gradient(lagrangian, flow->problem, point, truth, &flow->flows, flow->gradient);
    *state = (wt_flow_state){
        .problem = wt_equilibrium_problem(flow->changes),
        .solution = {.converged = true, .relative_gap = NAN, .primal_residual = NAN},
        .departures = departures(flow, point),
        .gradient_norm = wt_lagrangian_norm(lagrangian, point, flow->gradient),
        .dual_norm = wt_dense_norm((int)(lagrangian->size - lagrangian->flow_count),
                                   flow->gradient + lagrangian->flow_count)};
    wt_link_flows_summarise(&flow->flows, flow->problem, &state->solution);
    state->solution = wt_equilibrium_fold(flow->changes, &state->solution);
}

bool wt_gradient_flow_advance(wt_gradient_flow *flow, double time_h, wt_error *error) {
    while (wt_window_holds((wt_window){flow->next_change_h, INFINITY}, time_h)) {
        if (!wt_ode_advance(flow->ode, fmin(flow->next_change_h, time_h), error) ||
            !apply_changes(flow, flow->next_change_h, error)) {
            return false;
        }
    }
    if (!wt_ode_advance(flow->ode, time_h, error)) {
        return false;
    }
    double *point = wt_ode_state(flow->ode);
    for (size_t i = 0; i < flow->lagrangian->flow_count; i++) {
        point[i] = fmax(point[i], 0); /* the integrator may step a hair past the bound */
    }
    return true;
}
