/* The flow from each link to the next. Where one leg follows another, the way out of the first and
 * the way into the second are chosen independently. */
#include "assignment/routes/forest.h"

#include "base/memory.h"
#include "network/star.h"

typedef struct counter {
    const wt_choices *choices;
    const wt_network *network;
    wt_star leaving;
    int *place;          /* by link: among those that leave its start */
    size_t *first_turn;  /* by link: its turns are in the order of the links that leave its end */
    double *turn_flow;   /* by turn */
    size_t *first_start; /* by choice: its starts are in the order of the links that leave there */
    double *start_share; /* by start */
} counter;

static size_t ways_out(const counter *c, int node) {
    return (size_t)(c->leaving.first[node + 1] - c->leaving.first[node]);
}

/* Adds `flow` to `by_place`, at the links on which `leg` starts. */
static void add_starts(const counter *c, int leg, double flow, double *by_place) {
    if (leg < c->choices->link_count) {
        by_place[c->place[leg]] += flow;
        return;
    }
    const size_t *first = &c->first_start[leg - c->choices->link_count];
    for (size_t i = first[0]; i < first[1]; i++) {
        by_place[i - first[0]] += flow * c->start_share[i];
    }
}

static void add_turns(const counter *c, int from_leg, int to_leg, double flow) {
    const wt_choices *choices = c->choices;
    int choice = from_leg - choices->link_count;
    if (choice < 0) {
        add_starts(c, to_leg, flow, c->turn_flow + c->first_turn[from_leg]);
        return;
    }
    for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
        int link = choices->legs[choices->first_leg[o + 1] - 1];
        add_starts(c, to_leg, flow * choices->share[o], c->turn_flow + c->first_turn[link]);
    }
}

static bool number_turns(counter *c, wt_error *error) {
    int links = c->network->link_count;
    if (!wt_star_build(&c->leaving, c->network, WT_LEAVING, error) ||
        !WT_NEW(c->place, links, error) || !WT_NEW(c->first_turn, links + 1, error)) {
        return false;
    }
    for (int i = 0; i < links; i++) {
        int link = c->leaving.link[i];
        c->place[link] = i - c->leaving.first[c->network->links[link].from];
        c->first_turn[i + 1] = c->first_turn[i] + ways_out(c, c->network->links[i].to);
    }
    return WT_NEW(c->turn_flow, c->first_turn[links], error);
}

static bool find_starts(counter *c, wt_error *error) {
    const wt_choices *choices = c->choices;
    if (!WT_NEW(c->first_start, choices->count + 1, error)) {
        return false;
    }
    for (int choice = 0; choice < choices->count; choice++) {
        int leg = choices->legs[choices->first_leg[choices->first_option[choice]]];
        int inner = leg - choices->link_count;
        c->first_start[choice + 1] =
            c->first_start[choice] + (inner < 0
                                          ? ways_out(c, c->network->links[leg].from)
                                          : c->first_start[inner + 1] - c->first_start[inner]);
    }
    if (!WT_NEW(c->start_share, c->first_start[choices->count], error)) {
        return false;
    }
    for (int choice = 0; choice < choices->count; choice++) {
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            add_starts(c, choices->legs[choices->first_leg[o]], choices->share[o],
                       c->start_share + c->first_start[choice]);
        }
    }
    return true;
}

static bool count_turns(const counter *c, const wt_routes *routes, const double *of_pair,
                        wt_error *error) {
    const wt_choices *choices = c->choices;
    double *of_twig = NULL, *of_leg = wt_forest_load(routes, of_pair, NULL, error);
    if (!of_leg || !WT_NEW(of_twig, routes->most_twigs, error)) {
        free(of_leg);
        return false;
    }
    for (int t = 0; t < routes->tree_count; t++) {
        const wt_twig *twigs = routes->trees[t].twigs;
        bool any = wt_tree_load(routes, &routes->trees[t], of_pair, of_twig);
        for (int i = 1; any && i < routes->trees[t].twig_count; i++) {
            if (twigs[i].parent > 0) {
                add_turns(c, twigs[twigs[i].parent].leg, twigs[i].leg, of_twig[i]);
            }
        }
    }
    wt_choices_spread(choices, choices->share, of_leg);
    for (int choice = 0; choice < choices->count; choice++) {
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            double flow = of_leg[choices->link_count + choice] * choices->share[o];
            for (int i = choices->first_leg[o] + 1; i < choices->first_leg[o + 1]; i++) {
                add_turns(c, choices->legs[i - 1], choices->legs[i], flow);
            }
        }
    }
    free(of_twig);
    free(of_leg);
    return true;
}

bool wt_routes_turns(const wt_routes *routes, const double *of_pair, wt_turn_visitor *visit,
                     void *context, wt_error *error) {
    counter c = {.choices = &routes->choices, .network = routes->problem.network};
    bool ok = number_turns(&c, error) && find_starts(&c, error) &&
              count_turns(&c, routes, of_pair, error);
    for (int link = 0; ok && link < c.network->link_count; link++) {
        const int *next = c.leaving.link + c.leaving.first[c.network->links[link].to];
        for (size_t turn = c.first_turn[link]; turn < c.first_turn[link + 1]; turn++, next++) {
            if (c.turn_flow[turn] > 0) {
                visit(context, link, *next, c.turn_flow[turn]);
            }
        }
    }
    wt_star_clear(&c.leaving);
    free(c.place);
    free(c.first_turn);
    free(c.turn_flow);
    free(c.first_start);
    free(c.start_share);
    return ok;
}
