#include "assignment/lagrangian.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

static size_t origin_slot(const wt_problem *problem, int class_index, int origin) {
    return (size_t)class_index * (size_t)problem->network->node_count + (size_t)origin;
}

static bool number_commodities(wt_lagrangian *lagrangian, const wt_problem *problem,
                               wt_error *error) {
    size_t capacity = 0;
    for (int k = 0; k < problem->layer_count; k++) {
        const wt_layer *layer = &problem->layers[k];
        for (size_t i = 0; i < layer->matrix->count; i++) {
            wt_commodity_key commodity = {layer->class_index, layer->matrix->trips[i].origin};
            size_t slot = origin_slot(problem, commodity.class_index, commodity.origin);
            if (lagrangian->commodity_of_origin[slot] >= 0) {
                continue;
            }
            int number = lagrangian->commodity_count;
            if (!WT_RESERVE(lagrangian->commodities, capacity, (size_t)number + 1, error)) {
                return false;
            }
            lagrangian->commodities[number] = commodity;
            lagrangian->commodity_of_origin[slot] = lagrangian->commodity_count++;
        }
    }
    return true;
}

wt_lagrangian *wt_lagrangian_create(const wt_problem *problem, wt_error *error) {
    size_t slots = origin_slot(problem, problem->class_count, 0);
    wt_lagrangian *lagrangian = NULL;
    if (!WT_NEW(lagrangian, 1, error) || !WT_NEW(lagrangian->commodity_of_origin, slots, error)) {
        goto fail;
    }
    for (size_t i = 0; i < slots; i++) {
        lagrangian->commodity_of_origin[i] = -1;
    }
    if (!number_commodities(lagrangian, problem, error)) {
        goto fail;
    }
    size_t commodities = (size_t)lagrangian->commodity_count;
    lagrangian->flow_count = commodities * (size_t)problem->network->link_count;
    lagrangian->size = lagrangian->flow_count + commodities * (size_t)problem->network->node_count;
    return lagrangian;
fail:
    wt_lagrangian_free(lagrangian);
    return NULL;
}

void wt_lagrangian_free(wt_lagrangian *lagrangian) {
    if (lagrangian) {
        free(lagrangian->commodities);
        free(lagrangian->commodity_of_origin);
        free(lagrangian);
    }
}

static void add_up_flows(const wt_lagrangian *lagrangian, const wt_problem *problem,
                         const double *point, wt_link_flows *flows) {
    size_t links = (size_t)problem->network->link_count;
    memset(flows->class_flow, 0, (size_t)problem->class_count * links * sizeof(double));
    memset(flows->load, 0, links * sizeof(double));
    for (int c = 0; c < lagrangian->commodity_count; c++, point += links) {
        int class_index = lagrangian->commodities[c].class_index;
        for (size_t link = 0; link < links; link++) {
            flows->class_flow[(size_t)class_index * links + link] += point[link];
            flows->load[link] += problem->classes[class_index].pce * point[link];
        }
    }
    wt_share_loads(problem, flows->load);
}

/* Sets the primal entries of `link`, and adds its flows to the dual block. */
static void differentiate_link(const wt_lagrangian *lagrangian, const wt_problem *problem, int link,
                               double load, const double *point, double *gradient) {
    const wt_network *network = problem->network;
    int from = network->links[link].from, to = network->links[link].to;
    double price = wt_link_price(problem, link, load).value;
    for (int c = 0; c < lagrangian->commodity_count; c++) {
        wt_commodity_key commodity = lagrangian->commodities[c];
        size_t flow = (size_t)c * (size_t)network->link_count + (size_t)link;
        size_t nodes = lagrangian->flow_count + (size_t)c * (size_t)network->node_count;
        bool passable = from == commodity.origin || network->nodes[from].through;
        double fixed = passable ? wt_fixed_cost(problem, commodity.class_index, link) : INFINITY;
        gradient[flow] = price + fixed + point[nodes + from] - point[nodes + to];
        gradient[nodes + from] += point[flow];
        gradient[nodes + to] -= point[flow];
    }
}

void wt_lagrangian_gradient(const wt_lagrangian *lagrangian, const wt_problem *problem,
                            const double *point, const double *intensities, wt_link_flows *flows,
                            double *gradient) {
    size_t nodes = (size_t)problem->network->node_count;
    double *dual = gradient + lagrangian->flow_count;
    memset(dual, 0, (lagrangian->size - lagrangian->flow_count) * sizeof(double));
    add_up_flows(lagrangian, problem, point, flows);
    for (int link = 0; link < problem->network->link_count; link++) {
        differentiate_link(lagrangian, problem, link, flows->load[link], point, gradient);
    }
    for (int k = 0; k < problem->layer_count; k++) {
        const wt_layer *layer = &problem->layers[k];
        for (size_t i = 0; i < layer->matrix->count; i++) {
            wt_trip trip = layer->matrix->trips[i];
            size_t slot = origin_slot(problem, layer->class_index, trip.origin);
            size_t commodity = (size_t)lagrangian->commodity_of_origin[slot];
            dual[commodity * nodes + (size_t)trip.destination] += intensities[k] * trip.volume;
        }
    }
    for (int c = 0; c < lagrangian->commodity_count; c++) {
        dual[(size_t)c * nodes + (size_t)lagrangian->commodities[c].origin] = 0;
    }
}

double wt_lagrangian_norm(const wt_lagrangian *lagrangian, const double *point,
                          const double *gradient) {
    double sum = 0;
    for (size_t i = 0; i < lagrangian->size; i++) {
        double entry = i < lagrangian->flow_count ? fmin(point[i], gradient[i]) : gradient[i];
        sum += entry * entry;
    }
    return sqrt(sum);
}
