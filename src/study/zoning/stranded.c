#include "study/zoning/stranded.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "study/zoning/connectors.h"

/* By wt_direction, what the far end of a connector needs. */
static const int needs[] = {[WT_LEAVING] = WT_REACHES_CORE, [WT_ENTERING] = WT_REACHED};

typedef struct rescue {
    wt_road_system *system;
    const wt_zoning *zoning;
    wt_notes *notes;
    wt_window window;
    wt_ground during;
    wt_search before; /* on the network without changes */
    wt_change change;
    size_t link_capacity;
} rescue;

typedef struct connection {
    int count;       /* of the connectors that are open when no change is in force */
    int at_closures; /* of those, with a closed street at their end */
    int working;     /* a node at the end of one that still works, or -1 */
} connection;

static bool meets_closure(const rescue *r, int node) {
    bool found = false;
    for (int direction = WT_LEAVING; direction <= WT_ENTERING; direction++) {
        const wt_star *star = &r->during.search.stars[direction];
        for (int i = star->first[node]; i < star->first[node + 1]; i++) {
            found |= r->during.network->links[star->link[i]].closed &&
                     !r->system->network->links[star->link[i]].closed &&
                     r->during.network->nodes[star->far_node[i]].through;
        }
    }
    return found;
}

static connection connection_of(const rescue *r, int zone, int direction) {
    const wt_star *star = &r->during.search.stars[direction];
    int centroid = r->system->network->node_of_zone[zone];
    connection found = {.working = -1};
    for (int i = star->first[centroid]; i < star->first[centroid + 1]; i++) {
        int node = star->far_node[i];
        if (r->system->network->links[star->link[i]].closed) {
            continue;
        }
        found.count++;
        found.at_closures += meets_closure(r, node);
        if (!r->during.network->links[star->link[i]].closed &&
            wt_ground_has(&r->during, node, needs[direction])) {
            found.working = node;
        }
    }
    return found;
}

static bool is_severed(const rescue *r) {
    bool severed = false;
    for (int i = 0; i < 2 * r->zoning->zone_count; i++) {
        connection found = connection_of(r, i / 2, i % 2);
        severed |= found.working < 0 && 2 * found.at_closures < found.count;
    }
    return severed;
}

static int find_refuge(const rescue *r, int zone, int direction, wt_point at) {
    const wt_zoning *zoning = r->zoning;
    int nearest = -1;
    double least = INFINITY;
    for (int gate = 0; zone >= zoning->zone_count && gate < zoning->gate_count; gate++) {
        int node = connection_of(r, zoning->zone_count + gate, direction).working;
        double metres =
            node < 0 ? INFINITY : wt_ground_metres(&r->during, at, wt_ground_at(&r->during, node));
        nearest = metres < least ? node : nearest;
        least = fmin(least, metres);
    }
    return nearest >= 0 ? nearest : wt_ground_nearest(&r->during, at, WT_ACCESS_POINT);
}

/* The new connector is no quicker than the old way to its junction, or the closure would gain. */
static bool reconnect(rescue *r, int zone, int direction, bool tell, wt_error *error) {
    wt_network *network = r->system->network;
    int centroid = network->node_of_zone[zone];
    wt_point at = network->nodes[centroid].at;
    int node = find_refuge(r, zone, direction, at);
    if (node < 0) {
        return true;
    }
    double metres = wt_ground_metres(&r->during, at, wt_ground_at(&r->during, node));
    wt_link link = wt_straight_connector(network, metres);
    wt_search_reset(&r->before, direction == WT_LEAVING ? WT_SEARCH_FROM : WT_SEARCH_TO, NULL);
    if (!wt_search_start(&r->before, centroid, 0, error) ||
        !wt_search_reach(&r->before, node, error) ||
        !WT_RESERVE(r->change.links, r->link_capacity, r->change.link_count + 1, error)) {
        return false;
    }
    double by_road = r->before.labels[node].cost;
    link.latency.free_flow_time = fmax(link.latency.free_flow_time, isinf(by_road) ? 0 : by_road);
    link.closed = true;
    int number = wt_add_connector(network, centroid, node, direction, link, error);
    r->change.links[r->change.link_count++] = wt_link_unchanged(number);
    const char *street = wt_ground_street(&r->during, node, "");
    char distance[WT_NUMBER_SIZE];
    if (tell) {
        wt_note(r->notes, WT_NOTE_WARNING, "zones that a closure moves", (wt_place){0},
                "the closure cuts off \"%s\", so its trips join the network %s m away%s%s, which "
                "takes them %.1f min",
                wt_names_at(&network->zone_ids, zone), wt_format_readable(distance, round(metres)),
                *street ? " at " : "", street,
                60 * network->unit_hours * link.latency.free_flow_time);
    }
    return number >= 0;
}

static bool keep_change(rescue *r, wt_error *error) {
    wt_road_system *system = r->system;
    char window[WT_WINDOW_SIZE], name[WT_WINDOW_SIZE + 32];
    size_t room = (size_t)system->change_count;
    wt_print(name, sizeof name, "connectors %s", wt_format_window(window, r->window));
    if (!WT_RESERVE(system->changes, room, system->change_count + 1, error) ||
        wt_names_add(&system->change_names, name, error) < 0) {
        return false;
    }
    r->change.window = r->window;
    r->change.access = WT_ACCESS_OPENED;
    system->changes[system->change_count++] = r->change;
    r->change = (wt_change){0};
    r->link_capacity = 0;
    return true;
}

static bool rescue_during(rescue *r, double time_h, wt_error *error) {
    wt_network *network = wt_road_system_network_at(r->system, time_h, error);
    bool ok = network && wt_ground_init(&r->during, network, error);
    int zones = ok && !is_severed(r) ? r->zoning->zone_count + r->zoning->gate_count : 0;
    for (int zone = 0; ok && zone < zones; zone++) {
        int before = r->change.link_count;
        for (int direction = WT_LEAVING; ok && direction <= WT_ENTERING; direction++) {
            connection found = connection_of(r, zone, direction);
            ok = found.count == 0 || found.working >= 0 ||
                 reconnect(r, zone, direction, r->change.link_count == before, error);
        }
    }
    ok = ok && (r->change.link_count == 0 || keep_change(r, error));
    wt_ground_clear(&r->during);
    wt_network_free(network);
    return ok;
}

static bool closes_at(const wt_road_system *system, double time_h) {
    bool found = false;
    for (int c = 0; c < system->change_count; c++) {
        const wt_change *change = &system->changes[c];
        found |= change->access == WT_ACCESS_CLOSED && wt_window_holds(change->window, time_h);
    }
    return found;
}

bool wt_rescue_zones(wt_road_system *system, wt_zoning *zoning, wt_notes *notes, wt_error *error) {
    rescue r = {.system = system, .zoning = zoning, .notes = notes, .window.end = -INFINITY};
    int links = system->network->link_count;
    bool ok = zoning->zone_count == 0 || wt_search_init(&r.before, system->network, error);
    while (ok && zoning->zone_count > 0 && r.window.end < INFINITY) {
        double time_h = fmax(r.window.end, 0);
        r.window = (wt_window){r.window.end, wt_road_system_next_change(system, time_h)};
        ok = !closes_at(system, time_h) || rescue_during(&r, time_h, error);
    }
    zoning->spare_count = system->network->link_count - links;
    free(r.change.links);
    wt_search_clear(&r.before);
    return ok;
}
