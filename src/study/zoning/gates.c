#include "study/zoning/gates.h"

#include "base/memory.h"
#include "base/text.h"
#include "network/road_types.h"

static const double widest_road = 200;  /* metres between its carriageways' ends */
static const double look_ahead = 500;   /* metres */
static const double cone_cosine = 0.77; /* of 40 degrees */

typedef struct road_end {
    wt_gateway way;
    int inland; /* the node before it on the main road, or -1 if main roads go on to several */
} road_end;

/* By the built-in table, so that a scenario's [road] sections move no trips. */
static double counted_capacity(const wt_ground *ground, const wt_link *link) {
    const wt_road_type *type =
        wt_road_table_find(NULL, wt_names_at(&ground->network->labels, link->type));
    return !type || link->closed
               ? 0
               : wt_road_role_of(ground, link).gate_share * type->capacity * fmax(link->lanes, 1);
}

static road_end examine(const wt_ground *ground, int node) {
    road_end end = {{.node = {-1, -1}}, node};
    for (int direction = WT_LEAVING; direction <= WT_ENTERING; direction++) {
        const wt_star *star = &ground->search.stars[direction];
        for (int i = star->first[node]; i < star->first[node + 1]; i++) {
            const wt_link *link = &ground->network->links[star->link[i]];
            double capacity = counted_capacity(ground, link);
            if (capacity > 0) {
                int far = star->far_node[i];
                end.inland = end.inland == node || end.inland == far ? far : -1;
            }
            if (capacity > end.way.capacity[direction]) {
                wt_road_role role = wt_road_role_of(ground, link);
                end.way.motorway |= role.frontage == 0 && role.gate_share == 1;
                end.way.node[direction] = node;
                end.way.capacity[direction] = capacity;
                end.way.name = link->name > 0 ? link->name : end.way.name;
            }
        }
    }
    return end;
}

static bool nothing_ahead(const wt_ground *ground, int node, int inland) {
    wt_point at = wt_ground_at(ground, node), before = wt_ground_at(ground, inland);
    double step = wt_ground_metres(ground, at, before), sx = ground->scale.x, sy = ground->scale.y;
    wt_point heading = {(at.x - before.x) * sx / step, (at.y - before.y) * sy / step};
    bool clear = step > 0;
    for (int other = 0; clear && other < ground->node_count; other++) {
        wt_point there = wt_ground_at(ground, other);
        double ahead = (there.x - at.x) * sx * heading.x + (there.y - at.y) * sy * heading.y;
        clear = !(ahead > widest_road / 2 && ahead < look_ahead &&
                  ahead > cone_cosine * wt_ground_metres(ground, at, there));
    }
    return clear;
}

/* Joins a carriageway to the nearest one that runs the other way. */
static bool add(wt_gateways *gateways, const wt_ground *ground, wt_gateway way, wt_error *error) {
    static const int needs[] = {[WT_LEAVING] = WT_REACHES_CORE, [WT_ENTERING] = WT_REACHED};
    for (int direction = WT_LEAVING; direction <= WT_ENTERING; direction++) {
        if (way.node[direction] >= 0 &&
            !wt_ground_has(ground, way.node[direction], needs[direction])) {
            way.node[direction] = -1;
        }
    }
    int has = way.node[WT_LEAVING] >= 0 ? WT_LEAVING : WT_ENTERING, lacks = 1 - has;
    if (way.node[has] < 0) {
        gateways->unconnected++;
        return true;
    }
    wt_gateway *twin = NULL;
    double least = widest_road;
    for (size_t i = 0; way.node[lacks] < 0 && i < gateways->count; i++) {
        wt_gateway *other = &gateways->at[i];
        double metres = other->node[has] >= 0
                            ? INFINITY
                            : wt_ground_metres(ground, wt_ground_at(ground, way.node[has]),
                                               wt_ground_at(ground, other->node[lacks]));
        twin = metres < least ? other : twin;
        least = fmin(least, metres);
    }
    if (twin) {
        twin->node[has] = way.node[has];
        twin->capacity[has] = way.capacity[has];
        twin->motorway |= way.motorway;
        twin->name = twin->name > 0 ? twin->name : way.name;
    } else if (WT_RESERVE(gateways->at, gateways->capacity, gateways->count + 1, error)) {
        gateways->at[gateways->count++] = way;
    } else {
        return false;
    }
    return true;
}

/* The road may be cut at a junction, so that none of it is left in the network. */
static wt_gateway of_extract(const wt_ground *ground, const wt_land *land, const wt_gate *gate) {
    const wt_names *labels = &ground->network->labels;
    int type = wt_names_find(labels, wt_names_at(&land->names, gate->type));
    int name = wt_names_find(labels, wt_names_at(&land->names, gate->name));
    wt_gateway way = examine(ground, gate->node).way;
    double capacities[] = {[WT_LEAVING] = gate->capacity_in, [WT_ENTERING] = gate->capacity_out};
    for (int direction = WT_LEAVING; direction <= WT_ENTERING; direction++) {
        if (way.capacity[direction] == 0) {
            way.capacity[direction] =
                counted_capacity(ground, &(wt_link){.type = type > 0 ? type : 0});
        }
        bool open = capacities[direction] > 0 && way.capacity[direction] > 0;
        way.node[direction] = open ? gate->node : -1;
    }
    way.name = name > 0 ? name : way.name;
    return way;
}

/* A lesser main road that just stops, with more streets ahead, has not left the map. */
static bool is_dead_end(const wt_ground *ground, const wt_land *land, const wt_gate *gate) {
    int inland = examine(ground, gate->node).inland;
    return !gate->cut && wt_text_starts_with(wt_names_at(&land->names, gate->type), "tertiary") &&
           inland >= 0 && inland != gate->node && !nothing_ahead(ground, gate->node, inland);
}

bool wt_find_gateways(wt_gateways *gateways, const wt_ground *ground, const wt_land *land,
                      wt_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && land && i < land->gate_count; i++) {
        ok = is_dead_end(ground, land, &land->gates[i]) ||
             add(gateways, ground, of_extract(ground, land, &land->gates[i]), error);
    }
    for (int node = 0; ok && !land && node < ground->node_count; node++) {
        road_end end = examine(ground, node);
        ok = end.inland < 0 || end.inland == node || !nothing_ahead(ground, node, end.inland) ||
             add(gateways, ground, end.way, error);
    }
    return ok;
}
