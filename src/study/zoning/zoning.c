#include "study/zoning/zoning.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "study/zoning/connectors.h"
#include "study/zoning/gates.h"
#include "study/zoning/people.h"

#include <string.h>

enum {
    MOST_ZONES = 400,
    FEWEST_NODES_TO_GUESS = 50
};

static const double gate_metres = 60;      /* from a gate's centroid to its road */
static const double far_from_roads = 2000; /* metres */

typedef struct zoner {
    wt_network *network;
    const wt_zoning_plan *plan;
    wt_zoning *zoning;
    wt_notes *notes;
    wt_ground ground;
    wt_people people;
    wt_gateways gateways;
    wt_member *members; /* the nodes of the core that have frontage */
    int member_count;
    int *zone_of_node;
    wt_point middle; /* of the map */
} zoner;

bool wt_network_has_zones(const wt_network *network) {
    bool found = network->zone_ids.count > 0;
    for (int node = 0; node < network->node_count; node++) {
        found |= !network->nodes[node].through;
    }
    return found;
}

bool wt_can_guess_demand(const wt_network *network, bool extract, bool *can, wt_error *error) {
    wt_ground ground = {0};
    bool fit = !wt_network_has_zones(network) && wt_network_has_coordinates(network);
    bool ok = !fit || wt_ground_init(&ground, network, error);
    int usable = 0;
    for (int node = 0; ok && node < ground.node_count; node++) {
        usable += wt_ground_has(&ground, node, WT_ACCESS_POINT | WT_IN_CORE);
    }
    *can = ground.scale_known && usable >= (extract ? 2 : FEWEST_NODES_TO_GUESS);
    wt_ground_clear(&ground);
    return ok;
}

/* Half of the weight goes by people and half by nodes, so that no zone is vast for being empty. */
static bool weigh_members(zoner *z, wt_error *error) {
    double *people_at = NULL, total = z->people.residents + z->people.jobs;
    if (!WT_NEW(people_at, z->ground.node_count, error)) {
        return false;
    }
    for (size_t i = 0; i < z->people.count; i++) {
        const wt_block *block = &z->people.blocks[i];
        people_at[block->node] += block->site.residents + block->site.jobs;
    }
    for (int i = 0; i < z->member_count; i++) {
        z->members[i].weight =
            1.0 / z->member_count + (total > 0 ? people_at[z->members[i].node] / total : 0);
    }
    z->middle = wt_centre_of(&z->ground, z->members, z->member_count);
    free(people_at);
    return true;
}

static bool survey(zoner *z, wt_error *error) {
    static const wt_land no_land;
    const wt_land *land = z->plan->land;
    if (!wt_ground_init(&z->ground, z->network, error) ||
        !WT_NEW(z->members, z->network->node_count, error) ||
        !WT_NEW(z->zone_of_node, z->network->node_count, error)) {
        return false;
    }
    int usable = 0;
    for (int node = 0; node < z->ground.node_count; node++) {
        usable += wt_ground_has(&z->ground, node, WT_ACCESS_POINT);
        if (wt_ground_has(&z->ground, node, WT_IN_CORE | WT_FRONTAGE)) {
            z->members[z->member_count++].node = node;
        }
    }
    if (usable < 2 || z->member_count < 2) {
        return wt_refuse(error,
                         "%s: zones cannot be made, for want of streets with coordinates along "
                         "which cars can drive and come back; take a larger map, or give "
                         "--demand FILE between nodes",
                         z->plan->place.file);
    }
    return wt_find_people(&z->people, &z->ground, land ? land : &no_land, error) &&
           wt_find_gateways(&z->gateways, &z->ground, land, error) && weigh_members(z, error);
}

/* The first of a merged or bilingual name, in bytes. */
static int first_part(const char *name) {
    size_t length = strcspn(name, ";");
    const char *slash = strstr(name, " / "), *dash = strstr(name, " - ");
    length = slash && (size_t)(slash - name) < length ? (size_t)(slash - name) : length;
    length = dash && (size_t)(dash - name) < length ? (size_t)(dash - name) : length;
    return (int)(length > 0 ? length : strlen(name));
}

/* Adds a zone called after `place`, with a number from 2 on if there is one of that name. */
static int add_named(zoner *z, const char *place, const char *suffix, wt_point at,
                     wt_error *error) {
    char *name = wt_text_format(error, "%.*s%s", first_part(place), place, suffix);
    for (int copy = 2; name && wt_names_find(&z->network->zone_ids, name) >= 0; copy++) {
        free(name);
        name = wt_text_format(error, "%.*s%s %d", first_part(place), place, suffix, copy);
    }
    int node = name ? wt_add_centroid(z->network, name, at, error) : -1;
    free(name);
    return node;
}

static const char *name_of(const zoner *z, wt_point at, const wt_member *members, int count) {
    const wt_land *land = z->plan->land;
    int district = land ? wt_land_district_at(land, z->network, at) : -1;
    if (district >= 0) {
        return wt_names_at(&land->names, land->districts[district].name);
    }
    const char *name =
        wt_ground_street(&z->ground, wt_middle_member(&z->ground, members, count), "");
    for (int i = 0; !*name && i < count; i++) {
        name = wt_ground_street(&z->ground, members[i].node, "");
    }
    return *name ? name : "Unnamed";
}

static bool lay_out_zones(zoner *z, wt_error *error) {
    int count = z->member_count;
    int zones = (int)fmax(2, fmin(fmin(2 * sqrt(count), count / 3.0), MOST_ZONES));
    bool ok = WT_NEW(z->zoning->zones, zones + z->gateways.count, error) &&
              wt_group_by_road(&z->ground, z->members, count, zones, error);
    for (int first = 0, size; ok && first < count; first += size) {
        wt_member *members = z->members + first;
        size = wt_group_size(members, count - first);
        for (int i = 0; i < size; i++) {
            z->zone_of_node[members[i].node] = z->zoning->zone_count;
        }
        wt_point at = wt_centre_of(&z->ground, members, size);
        int centroid = add_named(z, name_of(z, at, members, size), "", at, error);
        ok = centroid >= 0 &&
             wt_connect_zone(z->network, &z->ground, centroid, members, size, error);
        z->zoning->zone_count++;
    }
    return ok;
}

/* The first that holds `point`, or else their number. */
static int outline_at(const zoner *z, wt_point point) {
    int zone = 0;
    while (zone < z->plan->outline_count &&
           !wt_area_contains(z->plan->outlines[zone].area, point)) {
        zone++;
    }
    return zone;
}

static void note_roadless(const zoner *z, const wt_zone_outline *outline) {
    wt_point at = outline->area->middle;
    int node = wt_ground_nearest(&z->ground, at, WT_ACCESS_POINT);
    double metres = wt_ground_metres(&z->ground, at, wt_ground_at(&z->ground, node));
    char number[WT_NUMBER_SIZE];
    wt_note(z->notes, metres > far_from_roads ? WT_NOTE_WARNING : WT_NOTE_ASSUMED,
            "zones without a junction", z->plan->place,
            "zone \"%.60s\" holds no junction, and is joined to the nearest, about %s m away",
            outline->name, wt_format_readable(number, round(metres)));
}

static bool follow_outlines(zoner *z, wt_error *error) {
    const wt_zoning_plan *plan = z->plan;
    for (int i = 0; i < z->member_count; i++) {
        z->members[i].group = outline_at(z, wt_ground_at(&z->ground, z->members[i].node));
    }
    wt_sort_members(z->members, z->member_count);
    bool ok = (z->members[0].group < plan->outline_count ||
               wt_refuse(error,
                         "%s: no street lies in any of these zones; check that they are for this "
                         "network, and that x (the longitude) comes first",
                         plan->place.file)) &&
              WT_NEW(z->zoning->zones, plan->outline_count + z->gateways.count, error);
    for (int zone = 0, first = 0; ok && zone < plan->outline_count; zone++) {
        wt_member *members = z->members + first;
        int left = z->member_count - first;
        int size = left > 0 && members->group == zone ? wt_group_size(members, left) : 0;
        wt_point at =
            size > 0 ? wt_centre_of(&z->ground, members, size) : plan->outlines[zone].area->middle;
        int centroid = wt_add_centroid(z->network, plan->outlines[zone].name, at, error);
        ok = centroid >= 0 &&
             wt_connect_zone(z->network, &z->ground, centroid, members, size, error);
        if (size == 0) {
            note_roadless(z, &plan->outlines[zone]);
        }
        first += size;
        z->zoning->zone_count++;
    }
    return ok;
}

static void share_people(zoner *z) {
    wt_zoning *zoning = z->zoning;
    for (size_t i = 0; i < z->people.count; i++) {
        const wt_block *block = &z->people.blocks[i];
        int zone = z->plan->outline_count > 0 ? outline_at(z, block->site.at)
                                              : z->zone_of_node[block->node];
        if (zone < zoning->zone_count) {
            zoning->zones[zone].residents += block->car_share * block->site.residents;
            zoning->zones[zone].jobs += block->car_share * block->site.jobs;
            zoning->residents += block->site.residents;
            zoning->jobs += block->site.jobs;
        }
    }
    zoning->street_share = z->people.street_share;
}

static bool add_gate(zoner *z, const wt_gateway *way, wt_error *error) {
    static const char *const sides[] = {"west",       "south-west", "south",
                                        "south-east", "east",       "north-east",
                                        "north",      "north-west", "west"};
    wt_point at = wt_ground_at(&z->ground, way->node[way->node[WT_LEAVING] < 0]);
    wt_point scale = z->ground.scale;
    double angle = atan2((at.y - z->middle.y) * scale.y, (at.x - z->middle.x) * scale.x);
    at.x += gate_metres * cos(angle) / scale.x;
    at.y += gate_metres * sin(angle) / scale.y;
    char suffix[32];
    wt_print(suffix, sizeof suffix, " (%s gate)", sides[lround(4 * angle / M_PI) + 4]);
    const char *road = way->name > 0 ? wt_names_at(&z->network->labels, way->name) : "Road";
    int centroid = add_named(z, road, suffix, at, error);
    bool ok = centroid >= 0;
    for (int direction = WT_LEAVING; ok && direction <= WT_ENTERING; direction++) {
        wt_link link = wt_straight_connector(z->network, gate_metres);
        link.latency.capacity = way->capacity[direction];
        ok = way->node[direction] < 0 ||
             wt_add_connector(z->network, centroid, way->node[direction], direction, link, error) >=
                 0;
    }
    z->zoning->zones[z->zoning->zone_count + z->zoning->gate_count++].on_motorway = way->motorway;
    return ok;
}

static void describe(const zoner *z, int connectors) {
    wt_note(z->notes, WT_NOTE_ASSUMED, "zones", z->plan->place,
            "%d zones %s, with %d gates where main roads leave the map; %d connectors join them to "
            "the streets",
            z->zoning->zone_count,
            z->plan->outline_count > 0 ? "follow the polygons" : "were laid out along the streets",
            z->zoning->gate_count, connectors);
    if (z->gateways.unconnected > 0) {
        wt_note(z->notes, WT_NOTE_ASSUMED, "main roads without a gate", z->plan->place,
                "ends of main roads that get no gate, since no route joins them to the other "
                "streets within the map: %d",
                z->gateways.unconnected);
    }
}

bool wt_make_zones(wt_network *network, const wt_zoning_plan *plan, wt_zoning *zoning,
                   wt_notes *notes, wt_error *error) {
    zoner z = {.network = network, .plan = plan, .zoning = zoning, .notes = notes};
    int roads = network->link_count;
    bool ok =
        survey(&z, error) && (plan->outline_count > 0 ? follow_outlines : lay_out_zones)(&z, error);
    for (size_t i = 0; ok && i < z.gateways.count; i++) {
        ok = add_gate(&z, &z.gateways.at[i], error);
    }
    if (ok) {
        share_people(&z);
        describe(&z, network->link_count - roads);
    }
    wt_ground_clear(&z.ground);
    free(z.people.blocks);
    free(z.gateways.at);
    free(z.members);
    free(z.zone_of_node);
    return ok;
}

bool wt_guess_trip_ends(const wt_zoning *zoning, const wt_network *network,
                        const wt_gravity_settings *settings, wt_trip_ends *ends, wt_error *error) {
    if (!WT_NEW(ends->zones, zoning->zone_count, error)) {
        return false;
    }
    for (; ends->count < zoning->zone_count; ends->count++) {
        wt_made_zone people = zoning->zones[ends->count];
        ends->zones[ends->count] = wt_zone_of_land_use(network->node_of_zone[ends->count], NAN,
                                                       people.residents, people.jobs, settings);
    }
    return wt_add_gates(ends, network, settings, error);
}
