#include "assignment/routes/forest.h"

#include "assignment/routes/bush.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

static void add_volumes(wt_route_pair *pair, const wt_matrix *matrix, double intensity) {
    for (size_t i = 0; i < matrix->count; i++) {
        const wt_trip *trip = &matrix->trips[i];
        while (pair->origin != trip->origin || pair->destination != trip->destination) {
            pair++;
        }
        pair->volume += intensity * trip->volume;
    }
}

static bool list_class(wt_routes *routes, size_t *capacity, const wt_problem *problem,
                       const double *intensities, int class_index, wt_error *error) {
    wt_matrix all = {0};
    bool ok = true;
    for (int k = 0; k < problem->layer_count; k++) {
        const wt_layer *layer = &problem->layers[k];
        for (size_t i = 0; ok && layer->class_index == class_index && i < layer->matrix->count;
             i++) {
            ok = wt_matrix_add(&all, layer->matrix->trips[i], error);
        }
    }
    size_t first = routes->pair_count;
    ok = ok && wt_matrix_tidy(&all, NULL, error) &&
         WT_RESERVE(routes->pairs, *capacity, first + all.count + 1, error);
    for (size_t i = 0; ok && i < all.count; i++) {
        routes->pairs[routes->pair_count++] =
            (wt_route_pair){class_index, all.trips[i].origin, all.trips[i].destination, 0, NAN};
    }
    for (int k = 0; ok && k < problem->layer_count; k++) {
        if (problem->layers[k].class_index == class_index) {
            add_volumes(routes->pairs + first, problem->layers[k].matrix, intensities[k]);
        }
    }
    wt_matrix_clear(&all);
    return ok;
}

bool wt_forest_list_pairs(wt_routes *routes, const wt_problem *problem, const double *intensities,
                          wt_error *error) {
    size_t pair_capacity = 0, tree_capacity = 0;
    for (int c = 0; c < problem->class_count; c++) {
        if (!list_class(routes, &pair_capacity, problem, intensities, c, error)) {
            return false;
        }
    }
    for (size_t i = 0; i < routes->pair_count; i++) {
        const wt_route_pair *pair = &routes->pairs[i];
        if (i == 0 || pair->class_index != pair[-1].class_index ||
            pair->origin != pair[-1].origin) {
            if (!WT_RESERVE(routes->trees, tree_capacity, routes->tree_count + 1, error)) {
                return false;
            }
            routes->trees[routes->tree_count++] = (wt_tree){.first_pair = i};
        }
        routes->trees[routes->tree_count - 1].end_pair = i + 1;
    }
    return WT_NEW(routes->twig_of_pair, routes->pair_count, error);
}

/* A vertex of the bush. Its parent is the last vertex that all routes to it pass. */
typedef struct vertex {
    wt_twig twig;
    int number; /* in the tree; 0 if no pair needs it */
} vertex;

typedef struct grower {
    wt_routes *routes;
    wt_graph graph;
    wt_costs costs;
    wt_distances distances;
    wt_bush bush;
    vertex *vertices;
    size_t vertex_capacity;
    double tie;
} grower;

static int common_ancestor(const vertex *vertices, int a, int b) {
    while (a != b) {
        if (a > b) {
            a = vertices[a].twig.parent;
        } else {
            b = vertices[b].twig.parent;
        }
    }
    return a;
}

static bool add_option(grower *g, int start, wt_bush_arc last, wt_error *error) {
    int length = 1;
    for (int v = last.from; v != start; v = g->vertices[v].twig.parent) {
        length++;
    }
    int *legs = wt_choices_add_option(&g->routes->choices, length, error);
    if (!legs) {
        return false;
    }
    legs[--length] = last.link;
    for (int v = last.from; v != start; v = g->vertices[v].twig.parent) {
        legs[--length] = g->vertices[v].twig.leg;
    }
    return true;
}

static bool find_twig(grower *g, int v, wt_error *error) {
    const wt_bush_arc *arcs = g->bush.arcs + g->bush.first_arc[v];
    int count = g->bush.first_arc[v + 1] - g->bush.first_arc[v];
    wt_twig twig = {arcs[0].from, arcs[0].link};
    if (count > 1) {
        for (int i = 1; i < count; i++) {
            twig.parent = common_ancestor(g->vertices, twig.parent, arcs[i].from);
        }
        for (int i = 0; i < count; i++) {
            if (!add_option(g, twig.parent, arcs[i], error)) {
                return false;
            }
        }
        twig.leg = wt_choices_close(&g->routes->choices, error);
    }
    g->vertices[v] = (vertex){twig, 0};
    return twig.leg >= 0;
}

/* Keeps the twigs that lead to the pairs, whose `twig_of_pair` comes as a vertex. */
static bool keep_twigs(grower *g, wt_tree *tree, wt_error *error) {
    wt_routes *routes = g->routes;
    vertex *vertices = g->vertices;
    int count = 1;
    for (size_t p = tree->first_pair; p < tree->end_pair; p++) {
        for (int v = routes->twig_of_pair[p]; v > 0 && !vertices[v].number;
             v = vertices[v].twig.parent) {
            vertices[v].number = count++;
        }
    }
    free(tree->twigs);
    if (!WT_NEW(tree->twigs, count, error)) {
        return false;
    }
    tree->twig_count = 1;
    for (int v = 1; v < g->bush.vertex_count; v++) {
        if (vertices[v].number) {
            vertices[v].number = tree->twig_count++;
            tree->twigs[vertices[v].number] =
                (wt_twig){vertices[vertices[v].twig.parent].number, vertices[v].twig.leg};
        }
    }
    for (size_t p = tree->first_pair; p < tree->end_pair; p++) {
        routes->twig_of_pair[p] = vertices[routes->twig_of_pair[p]].number;
    }
    routes->most_twigs = count > routes->most_twigs ? count : routes->most_twigs;
    return true;
}

static bool grow_tree(grower *g, wt_tree *tree, wt_lane distance, wt_error *error) {
    wt_routes *routes = g->routes;
    wt_bush_origin origin = {routes->pairs[tree->first_pair].origin, g->costs.of_link, distance,
                             g->tie};
    wt_bush_start(&g->bush, &origin);
    for (size_t p = tree->first_pair; p < tree->end_pair; p++) {
        const wt_route_pair *pair = &routes->pairs[p];
        routes->twig_of_pair[p] =
            isinf(pair->least_cost) ? 0 : wt_bush_reach(&g->bush, pair->destination, error);
        if (routes->twig_of_pair[p] < 0) {
            return false;
        }
    }
    if (!WT_RESERVE(g->vertices, g->vertex_capacity, g->bush.vertex_count + 1, error)) {
        return false;
    }
    g->vertices[0] = (vertex){0};
    bool ok = true;
    for (int v = 1; ok && v < g->bush.vertex_count; v++) {
        ok = find_twig(g, v, error);
    }
    return ok && keep_twigs(g, tree, error);
}

static const wt_route_pair *first_pair_of(const wt_routes *routes, int tree) {
    return &routes->pairs[routes->trees[tree].first_pair];
}

/* Grows up to WT_LANES trees, from `first` up to `end`. */
static bool grow_batch(grower *g, int first, int end, wt_error *error) {
    wt_routes *routes = g->routes;
    int origins[WT_LANES] = {0};
    for (int t = first; t < end; t++) {
        origins[t - first] = first_pair_of(routes, t)->origin;
    }
    bool ok = wt_distances_find(&g->distances, &g->graph, &g->costs, origins, end - first, error);
    for (int t = first; ok && t < end; t++) {
        wt_lane distance = wt_distances_from(&g->distances, (int)(t - first));
        wt_tree *tree = &routes->trees[t];
        for (size_t p = tree->first_pair; p < tree->end_pair; p++) {
            wt_route_pair *pair = &routes->pairs[p];
            pair->least_cost = wt_distance_to(distance, pair->destination);
        }
        ok = isnan(g->tie) || grow_tree(g, tree, distance, error);
    }
    return ok;
}

static bool grow_trees(grower *g, const double *load, wt_error *error) {
    const wt_routes *routes = g->routes;
    const wt_problem *problem = &routes->problem;
    bool ok = true;
    for (int first = 0, end = 0, priced = -1; ok && first < routes->tree_count; first = end) {
        int class_index = first_pair_of(routes, first)->class_index;
        if (class_index != priced) {
            for (int link = 0; link < g->graph.link_count; link++) {
                g->costs.of_link[link] = wt_link_price(problem, link, load[link]).value +
                                         wt_fixed_cost(problem, class_index, link);
            }
            wt_costs_update(&g->costs, &g->graph);
            priced = class_index;
        }
        while (end < routes->tree_count && end - first < WT_LANES &&
               first_pair_of(routes, end)->class_index == class_index) {
            end++;
        }
        ok = grow_batch(g, first, end, error);
    }
    return ok;
}

bool wt_forest_grow(wt_routes *routes, const double *load, double tie, wt_error *error) {
    grower g = {.routes = routes, .tie = tie};
    bool ok = wt_graph_init(&g.graph, routes->problem.network, routes->tree_count, false, error) &&
              wt_costs_init(&g.costs, &g.graph, error) &&
              wt_distances_init(&g.distances, &g.graph, error);
    if (ok && !isnan(tie)) {
        wt_choices_clear(&routes->choices);
        ok = wt_choices_init(&routes->choices, g.graph.link_count, error) &&
             wt_bush_init(&g.bush, &g.graph, error);
    }
    ok = ok && grow_trees(&g, load, error);
    routes->fit.loops_cut = isnan(tie) ? routes->fit.loops_cut : g.bush.loops_cut;
    free(g.vertices);
    wt_bush_clear(&g.bush);
    wt_distances_clear(&g.distances);
    wt_costs_clear(&g.costs);
    wt_graph_clear(&g.graph);
    return ok;
}

bool wt_tree_load(const wt_routes *routes, const wt_tree *tree, const double *of_pair,
                  double *flow_of_twig) {
    bool any = false;
    for (size_t p = tree->first_pair; p < tree->end_pair; p++) {
        double trips = of_pair ? of_pair[p] : routes->pairs[p].volume;
        if (trips != 0) {
            if (!any) {
                memset(flow_of_twig, 0, (size_t)tree->twig_count * sizeof *flow_of_twig);
            }
            any = true;
            flow_of_twig[routes->twig_of_pair[p]] += trips;
        }
    }
    for (int i = tree->twig_count - 1; any && i > 0; i--) {
        flow_of_twig[tree->twigs[i].parent] += flow_of_twig[i];
    }
    return any;
}

double *wt_forest_load(const wt_routes *routes, const double *of_pair, const double *of_class,
                       wt_error *error) {
    double *of_twig = NULL, *of_leg = NULL;
    bool ok = WT_NEW(of_twig, routes->most_twigs, error) &&
              WT_NEW(of_leg, wt_leg_count(&routes->choices), error);
    for (int t = 0; ok && t < routes->tree_count; t++) {
        const wt_tree *tree = &routes->trees[t];
        double factor = of_class ? of_class[first_pair_of(routes, t)->class_index] : 1;
        if (factor != 0 && wt_tree_load(routes, tree, of_pair, of_twig)) {
            for (int i = 1; i < tree->twig_count; i++) {
                of_leg[tree->twigs[i].leg] += factor * of_twig[i];
            }
        }
    }
    free(of_twig);
    return of_leg;
}
