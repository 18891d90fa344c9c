/* Where main roads leave the map. In a clipped extract their nodes run out. In one that keeps its
 * ways whole they just end, with no lesser way going on and no sign that it is a dead end. */
#include "base/memory.h"
#include "base/text.h"
#include "formats/osm/roads.h"

enum {
    ENTERED = 1,
    LEFT = 2
};

typedef struct finder {
    const wt_osm_roads *roads;
    wt_land *land;
    unsigned char *use_of_node; /* by node of the network, as is the next */
    int *gate_at_node;          /* plus 1 */
    wt_reading scratch;
} finder;

static bool is_main(const wt_road_type *type) {
    static const char *const kinds[] = {"motorway", "trunk", "primary", "secondary", "tertiary"};
    bool main_road = false;
    for (size_t i = 0; type && i < WT_COUNT(kinds); i++) {
        main_road = main_road || wt_text_starts_with(type->name, kinds[i]);
    }
    return main_road;
}

/* For cars, in veh/h; 0 if they may not go that way. Leaves the road's name in `labels`. */
static double capacity_of(finder *f, wt_tags tags, wt_osm_direction direction,
                          wt_osm_labels *labels) {
    wt_link_record record = wt_link_record_blank((wt_place){0});
    record.length = 0;
    wt_osm_complete(&record, tags, direction, f->roads->network, labels, &f->scratch);
    bool open = wt_osm_direction_of(tags) != wt_osm_opposite(direction) &&
                !((record.banned | record.no_through) & WT_USE_CAR);
    return open ? record.capacity : 0;
}

/* The way leaves the map at `node`, going `outwards`. */
static bool add_gate(finder *f, const wt_osm_item *way, int node, wt_osm_direction outwards,
                     bool cut) {
    wt_land *land = f->land;
    wt_error *error = f->roads->error;
    wt_tags tags = wt_osm_tags_of(f->roads->extract, way);
    wt_osm_labels labels;
    double out = capacity_of(f, tags, outwards, &labels),
           in = capacity_of(f, tags, wt_osm_opposite(outwards), &labels);
    if (out + in == 0) {
        return true;
    }
    if (f->gate_at_node[node] == 0) {
        int name = wt_names_add(&land->names, labels.name, error),
            type = wt_names_add(&land->names, labels.type, error);
        if (name < 0 || type < 0 ||
            !WT_RESERVE(land->gates, land->gate_capacity, land->gate_count + 1, error)) {
            return false;
        }
        land->gates[land->gate_count++] = (wt_gate){.node = node, .name = name, .type = type};
        f->gate_at_node[node] = (int)land->gate_count;
    }
    wt_gate *gate = &land->gates[f->gate_at_node[node] - 1];
    gate->capacity_in += in;
    gate->capacity_out += out;
    gate->cut |= cut;
    return true;
}

static bool look_along(finder *f, const wt_osm_item *way) {
    const wt_osm_roads *roads = f->roads;
    bool ok = true;
    for (uint32_t i = 0; ok && i < way->count; i++) {
        int node = wt_osm_usable_node(roads, way, i),
            number = node < 0 ? -1 : roads->number[node] - 1;
        bool loose = number >= 0 && !(roads->marks[node] & WT_MARK_GOES_ON) &&
                     (roads->degree[node] == 1 || f->use_of_node[number] != (ENTERED | LEFT));
        for (int ahead = 0; ok && number >= 0 && ahead < 2; ahead++) {
            bool ends = i == (ahead ? way->count - 1 : 0);
            bool cut = !ends && wt_osm_usable_node(roads, way, ahead ? i + 1 : i - 1) < 0;
            ok = !(cut || (ends && loose)) ||
                 add_gate(f, way, number, ahead ? WT_OSM_FORWARD : WT_OSM_BACKWARD, cut);
        }
    }
    return ok;
}

bool wt_osm_find_gates(const wt_osm_roads *roads, wt_land *land) {
    const wt_network *network = roads->network;
    const wt_osm_items *ways = &roads->extract->items[WT_OSM_WAY];
    finder f = {.roads = roads, .land = land, .scratch.options = roads->reading->options};
    bool ok = WT_NEW(f.use_of_node, network->node_count, roads->error) &&
              WT_NEW(f.gate_at_node, network->node_count, roads->error);
    for (int i = 0; ok && i < network->link_count; i++) {
        f.use_of_node[network->links[i].from] |= LEFT;
        f.use_of_node[network->links[i].to] |= ENTERED;
    }
    for (size_t i = 0; ok && i < ways->count; i++) {
        ok = !is_main(roads->type_of_way[i]) || look_along(&f, &ways->at[i]);
    }
    wt_reading_clear(&f.scratch);
    free(f.use_of_node);
    free(f.gate_at_node);
    return ok;
}
