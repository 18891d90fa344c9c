#include "assignment/reference_paths.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum {
    MOST_IDLE_ROUNDS = 3
};

static bool list_pairs(wt_paths *paths, wt_error *error) {
    size_t count;
    wt_od *ends = wt_list_pairs(paths->problem, &count, error);
    bool ok = ends && WT_NEW(paths->pairs, count, error);
    for (size_t i = 0; ok && i < count; i++) {
        paths->pairs[paths->pair_count++] = (wt_path_set){.class_index = ends[i].class_index,
                                                          .origin = ends[i].origin,
                                                          .destination = ends[i].destination};
    }
    free(ends);
    return ok;
}

bool wt_paths_init(wt_paths *paths, const wt_problem *problem, wt_error *error) {
    *paths = (wt_paths){.problem = problem};
    return WT_NEW(paths->trail, problem->network->node_count, error) &&
           wt_finder_init(&paths->finder, problem, error) && list_pairs(paths, error);
}

void wt_paths_clear(wt_paths *paths) {
    for (size_t i = 0; i < paths->pair_count; i++) {
        for (size_t j = 0; j < paths->pairs[i].count; j++) {
            free(paths->pairs[i].paths[j].links);
        }
        free(paths->pairs[i].paths);
    }
    free(paths->pairs);
    free(paths->trail);
    wt_finder_clear(&paths->finder);
}

/* Gives the pair's first path whatever the others leave of its demand. */
static void scale_paths(wt_path_set *pair) {
    double before = 0, others = 0;
    for (size_t i = 0; i < pair->count; i++) {
        before += pair->paths[i].flow;
    }
    for (size_t i = 1; i < pair->count; i++) {
        others += pair->paths[i].flow *= before > 0 ? pair->demand / before : 0;
    }
    if (pair->count > 0) {
        pair->paths[0].flow = fmax(0, pair->demand - others);
    }
}

void wt_paths_set_demand(wt_paths *paths, const double *intensities) {
    for (size_t i = 0; i < paths->pair_count; i++) {
        paths->pairs[i].demand = paths->curves ? paths->curves->trips[i] : 0;
    }
    for (int k = 0; !paths->curves && k < paths->problem->layer_count; k++) {
        const wt_layer *layer = &paths->problem->layers[k];
        wt_path_set *pair = paths->pairs;
        for (size_t i = 0; i < layer->matrix->count; i++) {
            const wt_trip *trip = &layer->matrix->trips[i];
            while (pair->class_index != layer->class_index || pair->origin != trip->origin ||
                   pair->destination != trip->destination) {
                pair++;
            }
            pair->demand += intensities[k] * trip->volume;
        }
    }
    for (size_t i = 0; i < paths->pair_count; i++) {
        scale_paths(&paths->pairs[i]);
    }
}

void wt_paths_load(const wt_paths *paths, double *class_flow) {
    size_t links = (size_t)paths->problem->network->link_count;
    memset(class_flow, 0, (size_t)paths->problem->class_count * links * sizeof *class_flow);
    for (size_t p = 0; p < paths->pair_count; p++) {
        const wt_path_set *pair = &paths->pairs[p];
        double *flow = class_flow + (size_t)pair->class_index * links;
        for (size_t j = 0; j < pair->count; j++) {
            for (int i = 0; i < pair->paths[j].length; i++) {
                flow[pair->paths[j].links[i]] += pair->paths[j].flow;
            }
        }
    }
}

static double cost_of(const wt_finder *finder, const wt_path *path) {
    double cost = 0;
    for (int i = 0; i < path->length; i++) {
        cost += finder->cost[path->links[i]];
    }
    return cost;
}

/* The path of the last search, which lies in the trail. It costs INFINITY if there is
 * none. */
static wt_path shortest_path(const wt_paths *paths, const wt_path_set *pair) {
    const wt_finder *finder = &paths->finder;
    wt_path path = {.links = paths->trail, .cost = INFINITY};
    for (int node = pair->destination; node != pair->origin;) {
        int link = finder->link_into[node];
        if (link < 0) {
            return path;
        }
        path.links[path.length++] = link;
        node = paths->problem->network->links[link].from;
    }
    path.cost = cost_of(finder, &path);
    return path;
}

/* Prices the pair's paths, drops idle ones, and puts the busiest first. Returns the least cost. */
static double review_paths(const wt_finder *finder, wt_path_set *pair) {
    double least = INFINITY;
    size_t kept = 0;
    for (size_t i = 0; i < pair->count; i++) {
        wt_path path = pair->paths[i];
        path.cost = cost_of(finder, &path);
        path.idle_rounds = path.flow > 0 ? 0 : path.idle_rounds + 1;
        if (path.idle_rounds > MOST_IDLE_ROUNDS) {
            free(path.links);
            continue;
        }
        least = fmin(least, path.cost);
        pair->paths[kept] = path;
        if (path.flow > pair->paths[0].flow) {
            pair->paths[kept] = pair->paths[0];
            pair->paths[0] = path;
        }
        kept++;
    }
    pair->count = kept;
    return least;
}

static bool add_path(wt_path_set *pair, wt_path path, wt_error *error) {
    if (!WT_RESERVE(pair->paths, pair->capacity, pair->count + 1, error)) {
        return false;
    }
    path.links = wt_clone(path.links, (size_t)path.length, sizeof(int), error);
    path.flow = pair->count == 0 ? pair->demand : 0;
    pair->paths[pair->count] = path;
    pair->count += path.links != NULL;
    return path.links != NULL;
}

/* Returns the pair's part of the gap's second term. */
static double consult_curve(wt_paths *paths, size_t p, double least_cost) {
    wt_curves *curves = paths->curves;
    wt_path_set *pair = &paths->pairs[p];
    curves->trips[p] = pair->demand;
    curves->cost[p] = least_cost;
    bool free_to_move = wt_curve_responds(curves, p);
    pair->worth = free_to_move ? wt_curve_inverse(curves, p, pair->demand) : 0;
    return wt_curve_mismatch(curves, p, least_cost, 0);
}

bool wt_paths_price(wt_paths *paths, const double *load, double *relative_gap, wt_error *error) {
    double excess = 0, total = 0;
    for (size_t p = 0; p < paths->pair_count; p++) {
        wt_path_set *pair = &paths->pairs[p];
        bool new_class = p == 0 || pair[-1].class_index != pair->class_index;
        if ((new_class && !wt_finder_price(&paths->finder, pair->class_index, load, error)) ||
            ((new_class || pair[-1].origin != pair->origin) &&
             !wt_finder_search(&paths->finder, pair->origin, error))) {
            return false;
        }
        wt_path shortest = shortest_path(paths, pair);
        if (isinf(shortest.cost)) {
            return wt_refuse_no_route(paths->problem, pair->origin, pair->destination, error);
        }
        if (shortest.cost < review_paths(&paths->finder, pair) &&
            !add_path(pair, shortest, error)) {
            return false;
        }
        excess += paths->curves ? consult_curve(paths, p, shortest.cost) : 0;
        for (size_t i = 0; i < pair->count; i++) {
            excess += pair->paths[i].flow * (pair->paths[i].cost - shortest.cost);
            total += pair->paths[i].flow * pair->paths[i].cost;
        }
    }
    *relative_gap = total > 0 ? fmax(0, excess / total) : excess > 0;
    return true;
}
