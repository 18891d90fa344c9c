/* From pairs to links and back, for all trips and for those that use chosen links. */
#include "assignment/routes/forest.h"

#include "base/limits.h"
#include "base/memory.h"

#include <limits.h>
#include <string.h>

static bool load(const wt_routes *routes, const double *of_pair, const double *of_class,
                 const double *share, double *of_link, wt_error *error) {
    double *of_leg = wt_forest_load(routes, of_pair, of_class, error);
    if (!of_leg) {
        return false;
    }
    wt_choices_spread(&routes->choices, share, of_leg);
    memcpy(of_link, of_leg, (size_t)routes->choices.link_count * sizeof *of_link);
    free(of_leg);
    return true;
}

bool wt_routes_load(const wt_routes *routes, const double *of_pair, double *of_link,
                    wt_error *error) {
    return load(routes, of_pair, NULL, routes->choices.share, of_link, error);
}

bool wt_routes_class_flows(const wt_routes *routes, double *class_flow, wt_error *error) {
    bool ok = true;
    for (int c = 0; ok && c < routes->problem.class_count; c++) {
        double of_class[WT_MAX_CLASSES] = {0};
        of_class[c] = 1;
        ok = load(routes, NULL, of_class, routes->choices.share,
                  class_flow + (size_t)c * (size_t)routes->choices.link_count, error);
    }
    return ok;
}

bool wt_routes_sum_along(const wt_routes *routes, const double *of_link, double *of_pair,
                         wt_error *error) {
    double *of_leg = NULL, *at_twig = NULL;
    bool ok = WT_NEW(of_leg, wt_leg_count(&routes->choices), error) &&
              WT_NEW(at_twig, routes->most_twigs, error);
    if (ok) {
        memcpy(of_leg, of_link, (size_t)routes->choices.link_count * sizeof *of_link);
        wt_choices_average(&routes->choices, of_leg);
    }
    for (int t = 0; ok && t < routes->tree_count; t++) {
        const wt_tree *tree = &routes->trees[t];
        for (int i = 1; i < tree->twig_count; i++) {
            at_twig[i] = at_twig[tree->twigs[i].parent] + of_leg[tree->twigs[i].leg];
        }
        for (size_t p = tree->first_pair; p < tree->end_pair; p++) {
            of_pair[p] = at_twig[routes->twig_of_pair[p]];
        }
    }
    free(of_leg);
    free(at_twig);
    return ok;
}

/* One method serves both filters. Each chosen link scores 1 or -1. No route takes a link twice, so
 * the routes that use all of them, or none, are those with the best score that there can be. And a
 * route has its best score only if each of its legs has. */
typedef struct record {
    int score;    /* the best */
    double share; /* of the trips, that reach it */
} record;

static record joined(record first, record second) {
    return (record){first.score + second.score, first.share * second.share};
}

static record option_record(const wt_choices *choices, int option, const record *of_leg) {
    record whole = {0, 1};
    for (int i = choices->first_leg[option]; i < choices->first_leg[option + 1]; i++) {
        whole = joined(whole, of_leg[choices->legs[i]]);
    }
    return whole;
}

/* Also sets `share` (by option) to that among the trips with the best score. */
static record choice_record(const wt_choices *choices, int choice, const record *of_leg,
                            double *share) {
    int first = choices->first_option[choice], end = choices->first_option[choice + 1];
    record best = {INT_MIN, 0};
    double whole = 0; /* 1 but for rounding: dividing by it keeps a share of 1 exact */
    for (int o = first; o < end; o++) {
        int score = option_record(choices, o, of_leg).score;
        best.score = score > best.score ? score : best.score;
    }
    for (int o = first; o < end; o++) {
        record option = option_record(choices, o, of_leg);
        share[o] = option.score == best.score ? choices->share[o] * option.share : 0;
        best.share += share[o];
        whole += choices->share[o];
    }
    for (int o = first; best.share > 0 && o < end; o++) {
        share[o] /= best.share;
    }
    best.share /= whole;
    return best;
}

/* Fills `of_pair` with the share of its trips that use all the links, or else none of them, and
 * `share` (by option) with how those trips divide. */
static bool find_extremes(const wt_routes *routes, const wt_route_filter *filter, double *of_pair,
                          double *share, wt_error *error) {
    const wt_choices *choices = &routes->choices;
    record *of_leg = NULL, *at_twig = NULL;
    int wanted = 0;
    bool ok =
        WT_NEW(of_leg, wt_leg_count(choices), error) && WT_NEW(at_twig, routes->most_twigs, error);
    for (int link = 0; ok && link < choices->link_count; link++) {
        int road = wt_road_of(&routes->problem, link);
        bool chosen = road >= 0 && filter->roads[road];
        of_leg[link] = (record){chosen * (filter->all ? 1 : -1), 1};
        wanted += filter->all && chosen && road == link;
    }
    for (int choice = 0; ok && choice < choices->count; choice++) {
        of_leg[choices->link_count + choice] = choice_record(choices, choice, of_leg, share);
    }
    for (int t = 0; ok && t < routes->tree_count; t++) {
        const wt_tree *tree = &routes->trees[t];
        at_twig[0] = (record){0, 1};
        for (int i = 1; i < tree->twig_count; i++) {
            at_twig[i] = joined(at_twig[tree->twigs[i].parent], of_leg[tree->twigs[i].leg]);
        }
        for (size_t p = tree->first_pair; p < tree->end_pair; p++) {
            record end = at_twig[routes->twig_of_pair[p]];
            of_pair[p] = end.score >= wanted ? end.share : 0;
        }
    }
    free(of_leg);
    free(at_twig);
    return ok;
}

static double trips_of(const wt_routes *routes, const wt_route_filter *filter, size_t pair) {
    return filter->of_pair ? filter->of_pair[pair] : routes->pairs[pair].volume;
}

/* The trips that use any link are all trips, less those that use none. `volume` comes as the share
 * of the latter. */
static bool select_any(const wt_routes *routes, const wt_route_filter *filter, const double *share,
                       double *volume, double *flow, wt_error *error) {
    const double rounding = 1e-12;
    double *trips = NULL, *avoiding = NULL;
    bool ok = WT_NEW(trips, routes->pair_count, error) &&
              WT_NEW(avoiding, routes->choices.link_count, error);
    for (size_t p = 0; ok && p < routes->pair_count; p++) {
        trips[p] = volume[p] < 1 ? trips_of(routes, filter, p) : 0;
        volume[p] *= trips[p];
    }
    ok = ok && wt_routes_load(routes, trips, flow, error) &&
         load(routes, volume, NULL, share, avoiding, error);
    for (size_t p = 0; ok && p < routes->pair_count; p++) {
        volume[p] = trips[p] - volume[p];
    }
    for (int link = 0; ok && link < routes->choices.link_count; link++) {
        double rest = flow[link] - avoiding[link];
        flow[link] = rest > rounding * flow[link] ? rest : 0;
    }
    free(trips);
    free(avoiding);
    return ok;
}

bool wt_routes_select(const wt_routes *routes, const wt_route_filter *filter, double *volume,
                      double *flow, wt_error *error) {
    double *share = NULL;
    bool ok = WT_NEW(share, routes->choices.option_count, error) &&
              find_extremes(routes, filter, volume, share, error);
    for (size_t p = 0; ok && filter->all && p < routes->pair_count; p++) {
        volume[p] *= trips_of(routes, filter, p);
    }
    ok = ok && (filter->all ? load(routes, volume, NULL, share, flow, error)
                            : select_any(routes, filter, share, volume, flow, error));
    free(share);
    return ok;
}
