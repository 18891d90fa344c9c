#include "network/diagnose.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "network/access.h"
#include "network/lengths.h"
#include "network/parts.h"

/* A network under examination, and where the findings go. */
typedef struct exam {
    const wt_network *network;
    const char *file;
    wt_notes *notes;
} exam;

enum {
    ENTERED = 1,
    LEFT = 2,
    NOT_FOR_CARS = 4 /* it has only footways, private roads and the like, which is no fault */
};

enum {
    FEWEST_ROADS = 20 /* a smaller network is a textbook's, whose times mean nothing */
};

static wt_place whole(const exam *e) {
    return (wt_place){e->file, 0};
}

static const char *node_id(const exam *e, int node) {
    return wt_names_at(&e->network->node_ids, node);
}

static void describe_size(const exam *e) {
    const wt_network *network = e->network;
    int closed = 0, ends = 0, of_kind[WT_INRETS + 1] = {0};
    for (int i = 0; i < network->link_count; i++) {
        closed += network->links[i].closed;
        of_kind[network->links[i].latency.kind]++;
    }
    for (int node = 0; node < network->node_count; node++) {
        ends += !network->nodes[node].through;
    }
    char first[WT_NUMBER_SIZE], second[WT_NUMBER_SIZE];
    wt_note(e->notes, WT_NOTE_READ, "network size", whole(e), "%s nodes and %s links",
            wt_format_readable(first, network->node_count),
            wt_format_readable(second, network->link_count));
    if (closed > 0) {
        wt_note(e->notes, WT_NOTE_READ, "closed links", whole(e), "closed links: %s",
                wt_format_readable(first, closed));
    }
    if (network->zone_ids.count > 0 || ends > 0) {
        wt_note(e->notes, WT_NOTE_READ, "zones", whole(e),
                "%s zone ids, and %s nodes that routes may not pass through",
                wt_format_readable(first, network->zone_ids.count),
                wt_format_readable(second, ends));
    }
    char kinds[256] = "";
    for (int kind = 0, used = 0; kind <= WT_INRETS; kind++) {
        if (of_kind[kind] > 0) {
            used += wt_print(kinds + used, sizeof kinds - (size_t)used, "%s%s %s", used ? ", " : "",
                             wt_format_readable(first, of_kind[kind]), wt_latency_names[kind]);
        }
    }
    wt_note(e->notes, WT_NOTE_READ, "delay functions", whole(e), "links by delay function: %s",
            kinds[0] ? kinds : "none");
}

static void describe_units(const exam *e) {
    const wt_network *network = e->network;
    const char *coordinates = network->geographic ? "longitude and latitude" : network->crs;
    if (!wt_network_has_coordinates(network)) {
        coordinates = "too few for a map";
    }
    wt_note(e->notes, WT_NOTE_READ, "units", whole(e), "times: %s; lengths: %s; coordinates: %s",
            wt_network_time_unit(network),
            network->length_unit[0] ? network->length_unit : "unit not stated",
            coordinates[0] ? coordinates : "system not stated");
}

static void find_isolated_parts(const exam *e, wt_parts *joined, const char *use_of_node) {
    for (int node = 0; node < e->network->node_count; node++) {
        int part = joined->part_of_node[node], size = joined->size_of_part[part];
        if (use_of_node[node] == 0) {
            wt_note(e->notes, WT_NOTE_WARNING, "nodes without an open link", whole(e),
                    "node %s has no open link, so no trip can start or end there",
                    node_id(e, node));
        } else if (use_of_node[node] != NOT_FOR_CARS && part != joined->largest && size > 0) {
            wt_note(e->notes, WT_NOTE_WARNING, "isolated parts", whole(e),
                    "node %s is in an isolated part of %d node%s, with no link to the main network",
                    node_id(e, node), size, size == 1 ? "" : "s");
            joined->size_of_part[part] = 0; /* one note a part */
        }
    }
}

/* In a textbook network every link leads towards the destination, and dead ends are no fault. */
static void find_dead_ends(const exam *e, const wt_parts *strong, const char *use_of_node) {
    int core = strong->size_of_part[strong->largest], apart = 0;
    for (int node = 0; node < e->network->node_count; node++) {
        apart += use_of_node[node] == NOT_FOR_CARS;
    }
    int count = e->network->node_count - apart, parts = strong->count - apart;
    bool two_way = core > 1 && 2 * core >= count;
    wt_note_level level = two_way ? WT_NOTE_WARNING : WT_NOTE_READ;
    for (int node = 0; node < e->network->node_count; node++) {
        if (use_of_node[node] == ENTERED) {
            wt_note(e->notes, level, "dead ends", whole(e), "node %s can be entered but not left",
                    node_id(e, node));
        } else if (use_of_node[node] == LEFT) {
            wt_note(e->notes, level, "nodes with no way in", whole(e),
                    "node %s can be left but not entered", node_id(e, node));
        }
    }
    char first[WT_NUMBER_SIZE], second[WT_NUMBER_SIZE];
    if (two_way && core < count) {
        wt_note(e->notes, WT_NOTE_WARNING, "nodes outside the connected core", whole(e),
                "%s nodes can all reach each other; the other %s, in %d part%s, cannot both reach "
                "them and be reached, so trips there may have no route",
                wt_format_readable(first, core), wt_format_readable(second, count - core),
                parts - 1, parts == 2 ? "" : "s");
    } else if (two_way) {
        wt_note(e->notes, WT_NOTE_READ, "connection", whole(e),
                "all nodes are connected both ways");
    }
}

static bool examine_connection(const exam *e, wt_error *error) {
    const wt_network *network = e->network;
    wt_parts joined = {0}, strong = {0};
    char *use_of_node;
    bool ok = WT_NEW(use_of_node, network->node_count, error) &&
              wt_parts_find(&joined, network, WT_JOINED, error) &&
              wt_parts_find(&strong, network, WT_BOTH_WAYS, error);
    for (int i = 0; ok && i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        if (!link->closed && link->from != link->to) {
            use_of_node[link->from] |= LEFT;
            use_of_node[link->to] |= ENTERED;
        }
    }
    for (int i = 0; ok && i < 2 * network->link_count; i++) {
        const wt_link *link = &network->links[i / 2];
        char *use = &use_of_node[i % 2 ? link->from : link->to];
        if (*use == 0 && link->closed && !wt_link_is_shut(link)) {
            *use = NOT_FOR_CARS;
        }
    }
    if (ok) {
        find_isolated_parts(e, &joined, use_of_node);
        find_dead_ends(e, &strong, use_of_node);
    }
    wt_parts_clear(&joined);
    wt_parts_clear(&strong);
    free(use_of_node);
    return ok;
}

/* In km/h at free flow; NaN where the unit of length is unknown. */
static double speed_of(const wt_network *network, const wt_link *link) {
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    double hours = (link->latency.free_flow_time - link->signal_time) * network->unit_hours;
    return unit && hours > 0 && link->length > 0 ? link->length * unit->metres / 1000 / hours : NAN;
}

static bool is_odd_speed(double median) {
    return median < 5 || median > 160;
}

static double capacity_of(const wt_network *network, const wt_link *link) {
    (void)network;
    return link->latency.capacity;
}

static void examine_links(const exam *e, bool judge_speeds) {
    for (int i = 0; i < e->network->link_count; i++) {
        const wt_link *link = &e->network->links[i];
        const char *id = wt_names_at(&e->network->link_ids, i);
        wt_place place = {e->file, link->line};
        if (link->from == link->to) {
            wt_note(e->notes, WT_NOTE_READ, "self-loops", place,
                    "link %s ends where it starts, so no route will use it", id);
        }
        double speed = judge_speeds && !link->closed ? speed_of(e->network, link) : NAN;
        if (speed < 2 || speed > 200) {
            wt_note(e->notes, WT_NOTE_WARNING, "links with a suspicious speed", place,
                    "link %s has a free-flow speed of %.3g km/h; check its length and time", id,
                    speed);
        }
    }
}

/* A wrong unit gets one warning, not one a link. */
static bool examine_values(const exam *e, wt_error *error) {
    wt_unit_verdict verdict;
    double speed, capacity;
    if (!wt_judge_length_unit(e->network, &verdict, error) ||
        !wt_link_median(e->network, speed_of, &speed, error) ||
        !wt_link_median(e->network, capacity_of, &capacity, error)) {
        return false;
    }
    if (verdict.wrong) {
        wt_note(e->notes, WT_NOTE_WARNING, "suspicious units", whole(e), "%s", verdict.reason);
    } else if (!isnan(speed) && !is_odd_speed(speed)) {
        wt_note(e->notes, WT_NOTE_READ, "speeds", whole(e),
                "the median free-flow speed is %.0f km/h", speed);
    }
    if (capacity > 15000) {
        char number[WT_NUMBER_SIZE];
        wt_note(e->notes, WT_NOTE_WARNING, "suspicious units", whole(e),
                "the median capacity is %s, more than a road carries in an hour; check that "
                "capacity and demand are for the same period",
                wt_format_readable(number, capacity));
    }
    examine_links(e, !verdict.wrong && !is_odd_speed(speed));
    return true;
}

bool wt_diagnose_network(const wt_network *network, const char *file, wt_notes *notes,
                         wt_error *error) {
    exam e = {network, file, notes};
    describe_size(&e);
    describe_units(&e);
    return wt_doubt_units(network, file, notes, error) && examine_connection(&e, error) &&
           examine_values(&e, error);
}

static bool doubt_time_unit(const wt_network *network, const char *file, wt_notes *notes) {
    int timed = 0, brief = 0;
    for (int i = 0; i < network->link_count; i++) {
        double seconds = 3600 * network->unit_hours * network->links[i].latency.free_flow_time;
        timed += seconds > 0;
        brief += seconds > 0 && seconds < 1;
    }
    bool doubtful = timed >= FEWEST_ROADS && brief > timed / 2;
    if (doubtful) {
        char count[WT_NUMBER_SIZE];
        wt_note(notes, WT_NOTE_WARNING, "suspicious units", (wt_place){file, 0},
                "with times in %s, %s links take under a second at free flow; if the times are in "
                "hours, give --set time_unit=h",
                wt_network_time_unit(network), wt_format_readable(count, brief));
    }
    return doubtful;
}

/* Where lengths have no unit: length over time is an ordinary speed in km/h or mph, and in no unit
 * a minute. Metres a second give such numbers too, but then links take longer than 1. */
static bool doubt_minutes(const wt_network *network, const char *file, wt_notes *notes) {
    int measured = 0, hourly = 0;
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        double minutes = 60 * network->unit_hours * link->latency.free_flow_time;
        measured += minutes > 0 && link->length > 0;
        hourly += minutes > 0 && minutes < 1 && link->length >= 10 * minutes &&
                  link->length <= 140 * minutes;
    }
    bool doubtful = !network->length_unit[0] && measured >= FEWEST_ROADS && hourly > 0.8 * measured;
    if (doubtful) {
        char count[WT_NUMBER_SIZE];
        wt_note(notes, WT_NOTE_WARNING, "suspicious units", (wt_place){file, 0},
                "with times in %s, %s links cover 10 to 140 units of length a minute, as traffic "
                "does in an hour; if the times are in hours, give --set time_unit=h",
                wt_network_time_unit(network), wt_format_readable(count, hourly));
    }
    return doubtful;
}

bool wt_doubt_units(const wt_network *network, const char *file, wt_notes *notes, wt_error *error) {
    double speed = NAN;
    if (!doubt_time_unit(network, file, notes) && !doubt_minutes(network, file, notes) &&
        !wt_link_median(network, speed_of, &speed, error)) {
        return false;
    }
    if (is_odd_speed(speed)) {
        wt_note(notes, WT_NOTE_WARNING, "suspicious units", (wt_place){file, 0},
                "the median free-flow speed is %.3g km/h; check that times are in %s and lengths "
                "in %s, or give --set time_unit=UNIT or --length-unit",
                speed, wt_network_time_unit(network), network->length_unit);
    }
    return true;
}
