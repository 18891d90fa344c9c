#include "network/expansion.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "network/turn_angles.h"
#include "network/turn_index.h"

#include <math.h>

typedef struct expander {
    const wt_network *given;
    int class_count;
    wt_star entering, leaving;
    wt_turn_index index;
    bool *apart;        /* by given node */
    int *link_of_state; /* by run; -1 for one that is no state */
    wt_expansion *made;
    size_t passage_capacity;
} expander;

static bool is_state(const expander *e, int run) {
    return run < e->given->link_count || e->index.runs[run].first_longer >= 0;
}

static bool has_rule_or_default(const expander *e, int node) {
    bool at_junction = wt_is_junction(e->given, &e->entering, &e->leaving, node);
    for (int i = e->entering.first[node]; i < e->entering.first[node + 1]; i++) {
        for (int o = e->leaving.first[node]; o < e->leaving.first[node + 1]; o++) {
            wt_turn_step step = wt_turn_index_step(&e->index, e->entering.link[i],
                                                   e->leaving.link[o], 0, at_junction);
            uint32_t all_classes = UINT32_MAX >> (32 - e->class_count);
            if (step.seconds > 0 || step.timed || step.unlike & all_classes) {
                return true;
            }
        }
    }
    return false;
}

static double degree(const wt_star *star, int node) {
    return star->first[node + 1] - star->first[node];
}

static bool choose_nodes(expander *e, wt_error *error) {
    const wt_network *given = e->given;
    for (int run = given->link_count; run < e->index.run_count; run++) {
        const wt_link *road = &given->links[e->index.runs[run].link];
        e->apart[road->from] |= is_state(e, run);
        e->apart[road->to] |= is_state(e, run);
    }
    double turns = 0;
    for (int node = 0; node < given->node_count; node++) {
        bool through = given->nodes[node].through;
        turns += through ? degree(&e->entering, node) * degree(&e->leaving, node) : 0;
        if (turns > WT_MAX_TURNS) {
            return wt_refuse(error,
                             "the network has more than %d possible turns, which is the limit for "
                             "one with turn rules; the count passed it at node %s",
                             WT_MAX_TURNS, wt_names_at(&given->node_ids, node));
        }
        e->apart[node] = e->apart[node] || (through && has_rule_or_default(e, node));
        e->made->junction_count += e->apart[node];
    }
    return true;
}

/* No file can give an id with a control character, so these are free. */
static const char *made_id(char id[16], int number) {
    wt_print(id, 16, "\x1f%d", number);
    return id;
}

/* Moves one end of a link to a new node, if it lies at a node that is taken apart. */
static bool detach(expander *e, int *end, wt_error *error) {
    wt_network *network = e->made->network;
    char id[16];
    int old = *end;
    if (e->apart[old]) {
        *end = wt_network_add_node(network, made_id(id, network->node_count), error);
        if (*end < 0) {
            return false;
        }
        network->nodes[*end].at = e->given->nodes[old].at;
        network->nodes[old].through = false;
    }
    return true;
}

static bool add_link(expander *e, const wt_link *link, wt_passage passage, wt_error *error) {
    wt_network *network = e->made->network;
    char id[16];
    int number = network->link_count;
    if (!WT_RESERVE(e->made->passages, e->passage_capacity, number + 1, error)) {
        return false;
    }
    e->made->passages[number] = passage;
    return wt_network_add_link(network, made_id(id, number), link, error) >= 0;
}

/* Gives each state a link. */
static bool lay_roads(expander *e, wt_error *error) {
    wt_network *network = e->made->network;
    bool ok = WT_RESERVE(e->made->passages, e->passage_capacity, network->link_count, error);
    for (int run = 0; ok && run < e->index.run_count; run++) {
        int road = e->index.runs[run].link;
        wt_passage passage = {road, road, 0};
        e->link_of_state[run] = run == road ? road : is_state(e, run) ? network->link_count : -1;
        if (run == road) {
            e->made->passages[road] = passage;
        } else if (is_state(e, run)) {
            ok = add_link(e, &e->given->links[road], passage, error);
        }
    }
    e->made->copy_count = network->link_count - e->given->link_count;
    for (int link = 0; ok && link < network->link_count; link++) {
        network->links[link].bend_count = 0;
        ok = detach(e, &network->links[link].from, error) &&
             detach(e, &network->links[link].to, error);
    }
    return ok;
}

static bool join(expander *e, int from_node, int to_node, double seconds, wt_passage passage,
                 wt_error *error) {
    wt_link link = {.from = from_node, .to = to_node, .closed = isinf(seconds)};
    link.latency.free_flow_time = link.closed ? 0 : seconds / (3600 * e->given->unit_hours);
    return add_link(e, &link, passage, error);
}

/* One turn link for each set of classes that the rules treat alike, but none where it could never
 * be used. */
static bool add_turn(expander *e, int state, int to, bool at_junction, wt_error *error) {
    uint32_t served = 0;
    bool ok = true;
    for (int c = 0; ok && c < e->class_count; c++) {
        if (served >> c & 1) {
            continue;
        }
        wt_turn_step step = wt_turn_index_step(&e->index, state, to, c, at_junction);
        const wt_link *links = e->made->network->links;
        served |= ~step.unlike;
        ok = (isinf(step.seconds) && !step.timed) ||
             join(e, links[e->link_of_state[state]].to, links[e->link_of_state[step.state]].from,
                  step.seconds, (wt_passage){e->index.runs[state].link, to, step.unlike}, error);
    }
    return ok;
}

static bool add_turns_from(expander *e, int state, wt_error *error) {
    int node = e->given->links[e->index.runs[state].link].to;
    bool ok = true;
    if (e->apart[node] && e->given->nodes[node].through) {
        bool at_junction = wt_is_junction(e->given, &e->entering, &e->leaving, node);
        for (int o = e->leaving.first[node]; ok && o < e->leaving.first[node + 1]; o++) {
            ok = add_turn(e, state, e->leaving.link[o], at_junction, error);
        }
    }
    return ok;
}

/* A trip may end from a copy, but starts with no links behind it. */
static bool add_connectors(expander *e, const bool *trip_end, wt_error *error) {
    bool ok = true;
    for (int link = 0; ok && link < e->given->link_count + e->made->copy_count; link++) {
        int road = e->made->passages[link].from;
        int from = e->given->links[road].from, to = e->given->links[road].to;
        int start = e->made->network->links[link].from, end = e->made->network->links[link].to;
        if (link == road && e->apart[from] && (!trip_end || trip_end[from])) {
            ok = join(e, from, start, 0, (wt_passage){-1, road, 0}, error);
        }
        if (ok && e->apart[to] && (!trip_end || trip_end[to])) {
            ok = join(e, end, to, 0, (wt_passage){road, -1, 0}, error);
        }
    }
    return ok;
}

static bool build(expander *e, const bool *trip_end, wt_error *error) {
    wt_expansion *made = e->made;
    wt_network straight = *e->given; /* routes need no shapes, and a map's are large */
    straight.bend_count = 0;
    made->network = wt_network_copy(&straight, error);
    if (!made->network) {
        return false;
    }
    wt_turns_clear(&made->network->turns);
    bool ok = WT_NEW(e->link_of_state, e->index.run_count, error) && lay_roads(e, error);
    for (int run = 0; ok && run < e->index.run_count; run++) {
        ok = !is_state(e, run) || add_turns_from(e, run, error);
    }
    ok = ok && add_connectors(e, trip_end, error) &&
         WT_NEW(made->road_of_link, made->network->link_count, error);
    for (int link = 0; ok && link < made->network->link_count; link++) {
        bool is_road = link < e->given->link_count + made->copy_count;
        made->road_of_link[link] = is_road ? made->passages[link].from : -1;
    }
    return ok;
}

bool wt_expand_junctions(wt_expansion *expansion, const wt_network *network, int class_count,
                         const bool *trip_end, wt_error *error) {
    *expansion = (wt_expansion){0};
    if (!wt_turns_matter(&network->turns)) {
        return true;
    }
    expander e = {.given = network, .class_count = class_count, .made = expansion};
    bool ok = wt_star_build(&e.entering, network, WT_ENTERING, error) &&
              wt_star_build(&e.leaving, network, WT_LEAVING, error) &&
              wt_turn_index_init(&e.index, network, error) &&
              WT_NEW(e.apart, network->node_count, error) && choose_nodes(&e, error) &&
              (expansion->junction_count == 0 || build(&e, trip_end, error));
    wt_star_clear(&e.entering);
    wt_star_clear(&e.leaving);
    wt_turn_index_clear(&e.index);
    free(e.apart);
    free(e.link_of_state);
    return ok;
}

void wt_expansion_clear(wt_expansion *expansion) {
    wt_network_free(expansion->network);
    free(expansion->passages);
    free(expansion->road_of_link);
    *expansion = (wt_expansion){0};
}
