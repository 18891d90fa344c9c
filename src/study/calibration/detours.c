#include "study/calibration/detours.h"

#include "assignment/distances.h"
#include "base/hash.h"
#include "base/memory.h"

#include <math.h>

/* The deviation of the difference between two ways, as a share of their mean cost. */
static const double blur = 0.12;
static const double reach = 2;          /* deviations, past which a detour is too dear to matter */
static const double least_share = 1e-5; /* of a class's trips, that a detour must bear on */
/* Costs within this share of each other are equal. An equilibrium makes the routes in use tie, but
 * only as nearly as its gap, so this must be far above the gap or rounding would shape the tree. */
static const double tie = 1e-5;

/* A node on the tree of shortest paths from one origin. */
typedef struct vertex {
    int link, depth; /* the link that leads to it; a depth of 0 is off the tree */
    double cost, trips;
    uint64_t print; /* the sum of its path's links' prints, so a difference names a detour */
} vertex;

typedef struct known_detour {
    uint64_t print;
    size_t first_link;
    int round_count, link_count;     /* no links if it does not matter */
    double chance, deviation, trips; /* `chance` is the density at its excess, by deviations */
} known_detour;

typedef struct finder {
    const wt_problem *problem;
    const bool *watched;
    wt_graph graph;
    wt_costs costs;
    wt_distances distances;
    double *slope;    /* by link */
    vertex *vertices; /* by node */
    int *order, *avoided;
    known_detour *known;
    int *slots; /* a hash table of `known`, each plus 1 */
    int *links;
    size_t known_count, link_count, slot_count, known_capacity, link_capacity;
} finder;

/* Follows the links that lie on a shortest path; of paths that tie, the one of fewest links.
 * Returns how many nodes it put in `order`. */
static int grow_tree(finder *f, int origin, wt_lane lane) {
    const wt_star *leaving = &f->graph.leaving;
    for (int node = 0; node < f->graph.node_count; node++) {
        f->vertices[node] = (vertex){.cost = wt_distance_to(lane, node)};
    }
    f->vertices[origin] = (vertex){.link = -1, .depth = 1};
    f->order[0] = origin;
    int count = 1;
    for (int next = 0; next < count; next++) {
        int node = f->order[next];
        const vertex *from = &f->vertices[node];
        for (int i = leaving->first[node];
             i < leaving->first[node + 1] && (next == 0 || f->graph.through[node]); i++) {
            vertex *to = &f->vertices[leaving->far_node[i]];
            int link = leaving->link[i];
            double cost = from->cost + f->costs.of_link[link];
            if (to->depth == 0 && cost < INFINITY && cost <= to->cost * (1 + tie)) {
                *to = (vertex){link, from->depth + 1, to->cost, 0,
                               from->print + wt_scramble((uint64_t)link)};
                f->order[count++] = leaving->far_node[i];
            }
        }
    }
    return count;
}

static int *slot_of(const finder *f, uint64_t print) {
    size_t at = print & (f->slot_count - 1);
    while (f->slots[at] && f->known[f->slots[at] - 1].print != print) {
        at = (at + 1) & (f->slot_count - 1);
    }
    return &f->slots[at];
}

static bool make_room(finder *f, wt_error *error) {
    if (2 * f->known_count >= f->slot_count) {
        free(f->slots);
        f->slot_count = f->slot_count ? 4 * f->slot_count : 1024;
        if (!WT_NEW(f->slots, f->slot_count, error)) {
            return false;
        }
        for (size_t k = 0; k < f->known_count; k++) {
            *slot_of(f, f->known[k].print) = (int)k + 1;
        }
    }
    return WT_RESERVE(f->known, f->known_capacity, f->known_count + 1, error) &&
           WT_RESERVE(f->links, f->link_capacity, f->link_count + f->graph.node_count + 1, error);
}

/* Walks back from both ends of `link`, which is off the tree, to where their paths part. */
static known_detour trace(finder *f, int link, double excess) {
    known_detour detour = {.first_link = f->link_count};
    int *round = f->links + f->link_count, rounds = 0, avoided = 0;
    int a = f->graph.tail[link], b = f->graph.head[link];
    bool watched = f->watched[link];
    round[rounds++] = link;
    while (a != b) {
        bool on_round = f->vertices[a].depth >= f->vertices[b].depth;
        int step = f->vertices[on_round ? a : b].link;
        *(on_round ? &round[rounds++] : &f->avoided[avoided++]) = step;
        *(on_round ? &a : &b) = f->graph.tail[step];
        watched |= f->watched[step];
    }
    double stretch = f->vertices[f->graph.head[link]].cost - f->vertices[a].cost;
    double deviation = blur * (stretch + excess / 2);
    detour.deviation = deviation > 0 ? deviation : 1;
    if (watched && avoided > 0 && excess < reach * deviation) {
        for (int i = 0; i < avoided; i++) {
            round[rounds + i] = f->avoided[i];
        }
        detour.round_count = rounds;
        detour.link_count = rounds + avoided;
        detour.chance = exp(-0.5 * pow(excess / deviation, 2)) / sqrt(2 * M_PI);
        f->link_count += (size_t)detour.link_count;
    }
    return detour;
}

static bool add_detours_to(finder *f, int node, wt_error *error) {
    const wt_star *entering = &f->graph.entering;
    const vertex *to = &f->vertices[node];
    for (int i = entering->first[node]; i < entering->first[node + 1]; i++) {
        int link = entering->link[i], tail = entering->far_node[i];
        const vertex *from = &f->vertices[tail];
        double excess = fmax(from->cost + f->costs.of_link[link] - to->cost, 0);
        if (link == to->link || from->depth == 0 || (from->depth > 1 && !f->graph.through[tail]) ||
            !(excess < reach * blur * to->cost) ||
            (from->depth > 1 && f->graph.tail[from->link] == node)) {
            continue;
        }
        uint64_t print = from->print + wt_scramble((uint64_t)link) - to->print;
        if (!make_room(f, error)) {
            return false;
        }
        int *slot = slot_of(f, print);
        if (*slot == 0) {
            f->known[f->known_count] = trace(f, link, excess);
            f->known[f->known_count].print = print;
            *slot = (int)++f->known_count;
        }
        f->known[*slot - 1].trips += to->trips;
    }
    return true;
}

static bool add_origin(finder *f, const wt_trip *trip, const wt_trip *end, wt_lane lane,
                       wt_error *error) {
    int count = grow_tree(f, trip->origin, lane);
    for (; trip < end; trip++) {
        f->vertices[trip->destination].trips += trip->volume;
    }
    bool ok = true;
    while (ok && --count > 0) {
        const vertex *v = &f->vertices[f->order[count]];
        f->vertices[f->graph.tail[v->link]].trips += v->trips;
        ok = v->trips == 0 || add_detours_to(f, f->order[count], error);
    }
    return ok;
}

static bool add_matrix(finder *f, const wt_matrix *matrix, wt_error *error) {
    bool ok = true;
    for (size_t at = 0; ok && at < matrix->count;) {
        const wt_trip *first[WT_LANES + 1];
        int origins[WT_LANES], lanes = 0;
        for (; lanes < WT_LANES && at < matrix->count; lanes++) {
            first[lanes] = &matrix->trips[at];
            origins[lanes] = matrix->trips[at].origin;
            while (at < matrix->count && matrix->trips[at].origin == origins[lanes]) {
                at++;
            }
        }
        first[lanes] = matrix->trips + at;
        ok = wt_distances_find(&f->distances, &f->graph, &f->costs, origins, lanes, error);
        for (int lane = 0; ok && lane < lanes; lane++) {
            ok = add_origin(f, first[lane], first[lane + 1], wt_distances_from(&f->distances, lane),
                            error);
        }
    }
    return ok;
}

/* The trips that move make their new way dearer and the old one cheaper, which holds others back.
 */
static void hand_over(finder *f, int class_index, double least_trips, wt_detour_visitor *visit,
                      void *context) {
    for (size_t k = 0; k < f->known_count; k++) {
        const known_detour *known = &f->known[k];
        wt_detour detour = {class_index, f->links + known->first_link, known->round_count,
                            known->link_count, known->chance * known->trips / known->deviation};
        if (detour.link_count == 0 || known->chance * known->trips < least_trips) {
            continue;
        }
        double slope = 0;
        for (int i = 0; i < detour.link_count; i++) {
            slope += f->slope[detour.links[i]];
        }
        detour.rate /= 1 + detour.rate * slope * f->problem->classes[class_index].pce;
        visit(context, &detour);
    }
    f->known_count = f->link_count = f->slot_count = 0;
}

bool wt_visit_detours(const wt_problem *problem, const wt_solution *solution, const bool *watched,
                      wt_detour_visitor *visit, void *context, wt_error *error) {
    const wt_network *network = problem->network;
    finder f = {.problem = problem, .watched = watched};
    int origins = (int)sqrt((double)problem->layers[0].matrix->count);
    bool ok = wt_graph_init(&f.graph, network, origins, false, error) &&
              wt_costs_init(&f.costs, &f.graph, error) &&
              wt_distances_init(&f.distances, &f.graph, error) &&
              WT_NEW(f.slope, network->link_count, error) &&
              WT_NEW(f.vertices, network->node_count, error) &&
              WT_NEW(f.order, network->node_count, error) &&
              WT_NEW(f.avoided, network->node_count, error);
    for (int k = 0; ok && k < problem->layer_count; k++) {
        int class_index = problem->layers[k].class_index;
        for (int link = 0; link < network->link_count; link++) {
            wt_price price = wt_link_price(problem, link, solution->load[link]);
            f.costs.of_link[link] = price.value + wt_fixed_cost(problem, class_index, link);
            f.slope[link] = price.slope;
        }
        wt_costs_update(&f.costs, &f.graph);
        ok = add_matrix(&f, problem->layers[k].matrix, error);
        if (ok) {
            hand_over(&f, class_index, least_share * wt_matrix_total(problem->layers[k].matrix),
                      visit, context);
        }
    }
    wt_distances_clear(&f.distances);
    wt_costs_clear(&f.costs);
    wt_graph_clear(&f.graph);
    free(f.slope);
    free(f.vertices);
    free(f.order);
    free(f.avoided);
    free(f.known);
    free(f.slots);
    free(f.links);
    return ok;
}
