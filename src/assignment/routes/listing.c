/* Lists routes by a search that goes back from the destination. It knows the likeliest way through
 * each leg, so it never enters an option in which no route is large enough. */
#include "assignment/routes/forest.h"

#include "base/memory.h"

#include <math.h>

/* A leg that is still to be followed. Lists of them share their tails. */
typedef struct pending {
    int leg;
    int next;         /* the one before it on the road, or -1 */
    double likeliest; /* the largest share of any one way through it and those before it */
} pending;

/* A choice with options that are still to be tried. */
typedef struct fork {
    int at; /* its place among the pending */
    int option;
    int pending_count, link_count;
    double flow;
} fork;

typedef struct lister {
    const wt_choices *choices;
    double *log_likeliest; /* by leg */
    pending *pendings;
    fork *forks;
    int pending_count, fork_count;
    size_t pending_capacity, fork_capacity;
    int *end; /* the route's links stand before this */
    wt_route route;
    double least_flow;
    int top; /* of the pending legs, or -1 */
} lister;

static void find_likeliest(lister *l) {
    const wt_choices *choices = l->choices;
    for (int choice = 0; choice < choices->count; choice++) {
        double best = -INFINITY;
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            best = fmax(best, log(choices->share[o]) + wt_option_sum(choices, o, l->log_likeliest));
        }
        l->log_likeliest[choices->link_count + choice] = best;
    }
}

static double likeliest_rest(const lister *l) {
    return l->top < 0 ? 1 : l->pendings[l->top].likeliest;
}

static bool push_legs(lister *l, const int *legs, int count, wt_error *error) {
    if (!WT_RESERVE(l->pendings, l->pending_capacity, l->pending_count + count, error)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        double share = legs[i] < l->choices->link_count ? 1 : exp(l->log_likeliest[legs[i]]);
        l->pendings[l->pending_count] = (pending){legs[i], l->top, share * likeliest_rest(l)};
        l->top = l->pending_count++;
    }
    return true;
}

/* Follows links as far as the origin, or as far as a choice, which becomes the last fork. */
static bool follow_links(lister *l, wt_error *error) {
    for (; l->top >= 0; l->top = l->pendings[l->top].next) {
        int leg = l->pendings[l->top].leg, choice = leg - l->choices->link_count;
        if (choice >= 0) {
            if (!WT_RESERVE(l->forks, l->fork_capacity, l->fork_count + 1, error)) {
                return false;
            }
            l->forks[l->fork_count++] =
                (fork){l->top, l->choices->first_option[choice], l->pending_count,
                       l->route.link_count, l->route.flow};
            break;
        }
        l->end[-++l->route.link_count] = leg;
    }
    return true;
}

/* Goes back to the last fork with an option that is large enough, and returns that, or -1. */
static int next_option(lister *l) {
    const wt_choices *choices = l->choices;
    while (l->fork_count > 0) {
        fork *last = &l->forks[l->fork_count - 1];
        const pending *at = &l->pendings[last->at];
        if (last->option == choices->first_option[at->leg - choices->link_count + 1]) {
            l->fork_count--;
            continue;
        }
        int option = last->option++;
        l->top = at->next;
        l->pending_count = last->pending_count;
        l->route.link_count = last->link_count;
        l->route.flow = last->flow * choices->share[option];
        double within = exp(wt_option_sum(choices, option, l->log_likeliest));
        if (l->route.flow * within * likeliest_rest(l) > l->least_flow) {
            return option;
        }
    }
    return -1;
}

/* Makes the legs from the origin to `twig` the pending ones. */
static bool start_pair(lister *l, const wt_tree *tree, int twig, wt_error *error) {
    int count = 0;
    for (; twig > 0; twig = tree->twigs[twig].parent) {
        l->end[-++count] = tree->twigs[twig].leg;
    }
    l->top = -1;
    l->pending_count = l->fork_count = 0;
    return push_legs(l, l->end - count, count, error);
}

static bool list_pair(lister *l, wt_route_visitor *visit, void *context, bool *wanted,
                      wt_error *error) {
    const int *first_leg = l->choices->first_leg;
    while (follow_links(l, error)) {
        if (l->top < 0) {
            l->route.links = l->end - l->route.link_count;
            *wanted = visit(context, &l->route);
        }
        int option = *wanted ? next_option(l) : -1;
        if (option < 0) {
            return true;
        }
        if (!push_legs(l, l->choices->legs + first_leg[option],
                       first_leg[option + 1] - first_leg[option], error)) {
            break;
        }
    }
    return false;
}

bool wt_routes_list(const wt_routes *routes, double least_flow, double least_share,
                    wt_route_visitor *visit, void *context, wt_error *error) {
    lister l = {.choices = &routes->choices};
    int *links = NULL;
    bool wanted = true, ok = WT_NEW(links, routes->problem.network->node_count, error) &&
                             WT_NEW(l.log_likeliest, wt_leg_count(l.choices), error);
    if (ok) {
        l.end = links + routes->problem.network->node_count;
        find_likeliest(&l);
    }
    for (int t = 0; t < routes->tree_count; t++) {
        const wt_tree *tree = &routes->trees[t];
        for (size_t p = tree->first_pair; ok && wanted && p < tree->end_pair; p++) {
            l.route = (wt_route){.pair = p, .flow = routes->pairs[p].volume};
            l.least_flow = fmax(least_flow, least_share * l.route.flow);
            if (l.route.flow > l.least_flow && routes->twig_of_pair[p] > 0) {
                ok = start_pair(&l, tree, routes->twig_of_pair[p], error) &&
                     list_pair(&l, visit, context, &wanted, error);
            }
        }
    }
    free(links);
    free(l.log_likeliest);
    free(l.pendings);
    free(l.forks);
    return ok;
}
