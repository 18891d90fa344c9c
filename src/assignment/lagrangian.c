#include "assignment/lagrangian.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* A matrix depends on others if they leave less than this share of its squared norm. */
static const double DEPENDENT = 1e-12;

/* Weights that explain less than this share of a matrix's norm are rounding errors. */
static const double NEGLIGIBLE = 1e-9;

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

static int compare_pairs(wt_trip a, wt_trip b) {
    return a.origin != b.origin ? a.origin - b.origin : a.destination - b.destination;
}

/* An entry of the Gram matrix. The sum is compensated, since dependence shows only in how exactly
 * such sums of millions of terms cancel. */
static double scalar_product(const wt_layer *a, const wt_layer *b) {
    double sum = 0, lost = 0;
    size_t i = 0, j = 0;
    while (a->class_index == b->class_index && i < a->matrix->count && j < b->matrix->count) {
        int order = compare_pairs(a->matrix->trips[i], b->matrix->trips[j]);
        if (order == 0) {
            double term = a->matrix->trips[i].volume * b->matrix->trips[j].volume - lost;
            double next = sum + term;
            lost = (next - sum) - term;
            sum = next;
        }
        i += order <= 0;
        j += order >= 0;
    }
    return sum;
}

static size_t cell(const wt_gram *gram, int row, int layer) {
    return (size_t)row * (size_t)gram->layer_count + (size_t)layer;
}

/* R's entry in the column of the basis' layer number `column`. */
static double triangle(const wt_gram *gram, int row, int column) {
    return gram->factor[cell(gram, row, gram->basis[column])];
}

/* Solves R' x = b and R x = b in place, on the basis' columns; entries are `stride` apart. */
static void substitute_forwards(const wt_gram *gram, double *x, size_t stride) {
    for (int i = 0; i < gram->rank; i++) {
        for (int j = 0; j < i; j++) {
            x[i * stride] -= triangle(gram, j, i) * x[j * stride];
        }
        x[i * stride] /= triangle(gram, i, i);
    }
}

static void substitute_backwards(const wt_gram *gram, double *x, size_t stride) {
    for (int i = gram->rank - 1; i >= 0; i--) {
        for (int j = i + 1; j < gram->rank; j++) {
            x[i * stride] -= triangle(gram, i, j) * x[j * stride];
        }
        x[i * stride] /= triangle(gram, i, i);
    }
}

static void find_weights(wt_gram *gram, int layer, double norm) {
    for (int i = 0; i < gram->rank; i++) {
        gram->weights[cell(gram, i, layer)] = gram->factor[cell(gram, i, layer)];
    }
    substitute_backwards(gram, &gram->weights[layer], (size_t)gram->layer_count);
    for (int i = 0; i < gram->rank; i++) {
        double *weight = &gram->weights[cell(gram, i, layer)];
        if (fabs(*weight) * triangle(gram, i, i) < NEGLIGIBLE * norm) {
            *weight = 0;
        }
    }
}

/* One column of Cholesky's factorisation. */
static void factorise_layer(wt_gram *gram, const wt_layer *layers, int layer) {
    for (int i = 0; i < gram->rank; i++) {
        gram->factor[cell(gram, i, layer)] =
            scalar_product(&layers[gram->basis[i]], &layers[layer]);
    }
    substitute_forwards(gram, &gram->factor[layer], (size_t)gram->layer_count);
    double whole = scalar_product(&layers[layer], &layers[layer]), left = whole;
    for (int i = 0; i < gram->rank; i++) {
        left -= gram->factor[cell(gram, i, layer)] * gram->factor[cell(gram, i, layer)];
    }
    if (left > DEPENDENT * whole) {
        gram->factor[cell(gram, gram->rank, layer)] = sqrt(left);
        gram->weights[cell(gram, gram->rank, layer)] = 1;
        gram->basis[gram->rank++] = layer;
    } else {
        find_weights(gram, layer, sqrt(whole));
    }
}

wt_gram *wt_gram_create(const wt_problem *problem, wt_error *error) {
    size_t layers = (size_t)problem->layer_count;
    wt_gram *gram = NULL;
    if (!WT_NEW(gram, 1, error) || !WT_NEW(gram->basis, layers, error) ||
        !WT_NEW(gram->factor, layers * layers, error) ||
        !WT_NEW(gram->weights, layers * layers, error)) {
        wt_gram_free(gram);
        return NULL;
    }
    gram->layer_count = problem->layer_count;
    for (int layer = 0; layer < gram->layer_count; layer++) {
        factorise_layer(gram, problem->layers, layer);
    }
    return gram;
}

void wt_gram_free(wt_gram *gram) {
    if (gram) {
        free(gram->basis);
        free(gram->factor);
        free(gram->weights);
        free(gram);
    }
}

/* A row of R (demand - carried). */
static double shortfall(const wt_gram *gram, int row, const double *demand, const double *carried) {
    double sum = 0;
    for (int k = 0; k < gram->layer_count; k++) {
        sum += gram->factor[cell(gram, row, k)] * (demand[k] - (carried ? carried[k] : 0));
    }
    return sum;
}

double wt_gram_norm(const wt_gram *gram, const double *demand, const double *carried) {
    double norm = 0;
    for (int i = 0; i < gram->rank; i++) {
        norm = hypot(norm, shortfall(gram, i, demand, carried));
    }
    return norm;
}

void wt_gram_reduce(const wt_gram *gram, const double *demand, const double *carried,
                    double *reduced) {
    memset(reduced, 0, (size_t)gram->rank * sizeof(double));
    for (int i = 0; i < gram->rank; i++) {
        double missing = shortfall(gram, i, demand, carried);
        for (int j = i; j < gram->rank; j++) {
            reduced[j] += triangle(gram, i, j) * missing;
        }
    }
}

void wt_gram_solve(const wt_gram *gram, double *reduced) {
    substitute_forwards(gram, reduced, 1);
    substitute_backwards(gram, reduced, 1);
}
