#include "runs/routes/turning.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "network/turn_angles.h"
#include "report/draw/junction.h"
#include "report/words.h"
#include "study/scenario/values.h"
#include "study/turn_flows.h"

#include <math.h>

enum {
    MOST_JUNCTIONS = 50,
    LABEL_SIZE = 128
};

typedef struct junction_list {
    int nodes[MOST_JUNCTIONS], count;
} junction_list;

bool wt_wants_turn_flows(const wt_call *call) {
    return wt_call_option(call, "turn-flows") || wt_call_option(call, "junction");
}

/* An id may hold blanks, so the whole value is tried before its items are. */
static bool read_junctions(const wt_call *call, const wt_network *network, junction_list *chosen,
                           wt_error *error) {
    const char *list = wt_call_option(call, "junction");
    *chosen = (junction_list){.nodes[0] = list ? wt_names_find(&network->node_ids, list) : -1};
    if (!list || chosen->nodes[0] >= 0) {
        chosen->count = list != NULL;
        return true;
    }
    for (char id[WT_ITEM_SIZE]; (list = wt_next_item(list, id));) {
        int node = wt_names_find(&network->node_ids, id);
        if (node < 0) {
            return wt_refuse(error,
                             "--junction: there is no node \"%.60s\"; give ids from the columns "
                             "from and to of links.csv",
                             id);
        }
        if (chosen->count == MOST_JUNCTIONS) {
            return wt_refuse(error, "--junction takes up to %d nodes; turns.csv has them all",
                             MOST_JUNCTIONS);
        }
        chosen->nodes[chosen->count++] = node;
    }
    return chosen->count > 0 || wt_refuse(error, "--junction is empty; give a node's id");
}

bool wt_check_junctions(const wt_call *call, const wt_network *network, wt_error *error) {
    junction_list chosen;
    return read_junctions(call, network, &chosen, error);
}

static const char *direction_of(const wt_network *network, int from, int to) {
    wt_turn_kind kind = wt_turn_kind_of(network, from, to);
    if (kind == WT_STRAIGHT_ON) {
        return isnan(wt_turn_angle(network, from, to)) ? "" : "straight";
    }
    bool left = (kind == WT_NEAR_TURN) == network->turns.drive_on_left;
    return kind == WT_U_TURN ? "u-turn" : left ? "left" : "right";
}

static void tabulate(wt_results *results, const wt_road_system *system,
                     const wt_turn_flows *turns) {
    static const wt_column columns[] = {WT_TEXT("node"),      WT_TEXT("from_link"),
                                        WT_TEXT("to_link"),   WT_EXACT("flow", "veh/h"),
                                        WT_TEXT("direction"), {0}};
    const wt_network *network = system->network;
    wt_result *table = wt_result_start(results, "turns", columns);
    wt_result_add_each(table, (wt_column)WT_EXACT("flow", "veh/h"), &system->class_names);
    double class_flow[WT_MAX_CLASSES];
    for (size_t next = 0; next < turns->count;) {
        wt_turn_flow turn = wt_turn_flows_take(turns, &next, system->class_count, class_flow);
        wt_result_text(table, wt_names_at(&network->node_ids, turn.node));
        wt_result_text(table, wt_names_at(&network->link_ids, turn.from));
        wt_result_text(table, wt_names_at(&network->link_ids, turn.to));
        wt_result_number(table, turn.flow);
        wt_result_text(table, direction_of(network, turn.from, turn.to));
        wt_result_numbers(table, class_flow,
                          system->class_count > 1 ? (size_t)system->class_count : 0);
    }
}

/* An arm is all the links between the junction and one other node. */
typedef struct sketch {
    wt_junction junction;
    int far_node[WT_MAX_ARMS];
    char details[WT_MAX_ARMS][LABEL_SIZE];
} sketch;

static int find_arm(const sketch *drawn, int far_node) {
    int arm = 0;
    while (arm < drawn->junction.arm_count && drawn->far_node[arm] != far_node) {
        arm++;
    }
    return arm;
}

/* False if there are too many arms. */
static bool add_to_arm(sketch *drawn, const wt_solve_run *run, int link, wt_direction end) {
    const wt_network *network = run->problem->network;
    const wt_link *road = &network->links[link];
    int far_node = end == WT_LEAVING ? road->to : road->from, number = find_arm(drawn, far_node);
    if (number == WT_MAX_ARMS) {
        return false;
    }
    wt_arm *arm = &drawn->junction.arms[number];
    if (number == drawn->junction.arm_count) {
        drawn->far_node[drawn->junction.arm_count++] = far_node;
        wt_print(drawn->details[number], LABEL_SIZE, "node %s",
                 wt_names_at(&network->node_ids, far_node));
        *arm = (wt_arm){"", drawn->details[number], wt_link_bearing(network, link, end), 0, 0};
    }
    if (road->name) {
        arm->name = wt_names_at(&network->labels, road->name);
    }
    *(end == WT_LEAVING ? &arm->out : &arm->in) += run->solution.flow[link];
    return true;
}

static bool find_arms(sketch *drawn, const wt_solve_run *run, int node) {
    const wt_network *network = run->problem->network;
    bool fits = true;
    for (int link = 0; fits && link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        fits = road->closed || ((road->to != node || add_to_arm(drawn, run, link, WT_ENTERING)) &&
                                (road->from != node || add_to_arm(drawn, run, link, WT_LEAVING)));
    }
    return fits && drawn->junction.arm_count > 0;
}

static void write_caption(char caption[WT_SENTENCE_SIZE], const wt_junction *junction,
                          double turning) {
    double ending = -turning, starting = -turning;
    bool placed = true;
    for (int a = 0; a < junction->arm_count; a++) {
        ending += junction->arms[a].in;
        starting += junction->arms[a].out;
        placed &= !isnan(junction->arms[a].bearing);
    }
    wt_print(caption, WT_SENTENCE_SIZE, "%s veh/h pass through, %s start here and %s end here.%s",
             WT_READABLE(round(turning)), WT_READABLE(fmax(0, round(starting))),
             WT_READABLE(fmax(0, round(ending))),
             placed ? "" : " Without coordinates, the arms are in no true order.");
}

static bool draw(wt_call *call, const wt_solve_run *run, const wt_turn_flows *turns, int node,
                 int number, wt_error *error) {
    const wt_network *network = run->problem->network;
    const char *id = wt_names_at(&network->node_ids, node);
    char name[LABEL_SIZE], title[WT_SENTENCE_SIZE], caption[WT_SENTENCE_SIZE];
    sketch drawn = {
        .junction = {name, title, caption, .drive_on_left = network->turns.drive_on_left}};
    if (!find_arms(&drawn, run, node)) {
        wt_note(&call->reading.notes, WT_NOTE_WARNING, "junctions that are not drawn",
                (wt_place){0}, "node %s has no diagram, since that takes from 1 to %d open arms",
                id, WT_MAX_ARMS);
        return true;
    }
    double turning = 0;
    for (const wt_turn_flow *turn = turns->items; turn < turns->items + turns->count; turn++) {
        if (turn->node == node) {
            drawn.junction.flow[find_arm(&drawn, network->links[turn->from].from)]
                               [find_arm(&drawn, network->links[turn->to].to)] += turn->flow;
            turning += turn->flow;
        }
    }
    wt_print(name, sizeof name, "junction-%d", number);
    name[number == 1 ? sizeof "junction" - 1 : sizeof name - 1] = '\0';
    wt_print(title, sizeof title, "Turning volumes at node %s (veh/h)", id);
    write_caption(caption, &drawn.junction, turning);
    return wt_figures_add_junction(call->figures, &drawn.junction, error);
}

static bool draw_all(wt_call *call, const wt_solve_run *run, const wt_turn_flows *turns,
                     wt_error *error) {
    junction_list chosen;
    bool ok = read_junctions(call, run->problem->network, &chosen, error);
    if (chosen.count == 0) {
        chosen.nodes[0] = wt_busiest_junction(turns);
        chosen.count = chosen.nodes[0] >= 0;
    }
    for (int i = 0; ok && call->figures && i < chosen.count; i++) {
        ok = draw(call, run, turns, chosen.nodes[i], i + 1, error);
    }
    return ok;
}

bool wt_add_turn_flows(wt_call *call, const wt_solve_run *run, wt_error *error) {
    if (!wt_wants_turn_flows(call)) {
        return true;
    }
    wt_turn_flows turns = {0};
    bool ok = wt_turn_flows_find(&turns, run->equilibrium, error);
    if (ok) {
        tabulate(&call->results, &run->study->system, &turns);
        ok = draw_all(call, run, &turns, error);
    }
    wt_turn_flows_clear(&turns);
    return ok;
}
