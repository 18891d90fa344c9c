#include "formats/gmns/link_habits.h"

#include "base/memory.h"
#include "network/lengths.h"

#include <string.h>

enum {
    MOST_FOR_A_LANE = 2600, /* veh/h */
    MOST_RIVALS = 64        /* rows at one node that are compared with a two-way row */
};

static bool is_near(double a, double b, double share) {
    return fabs(a - b) <= share * fmax(fabs(a), fabs(b));
}

typedef struct votes {
    size_t for_link, for_lane, too_high;
    long line; /* of the first vote for the link */
} votes;

/* Roads of one type have much the same capacity a lane. */
static bool count_votes(const wt_link_rows *rows, votes *count, wt_error *error) {
    const wt_link_row **first_of_type;
    if (!WT_NEW(first_of_type, rows->texts.count, error)) {
        return false;
    }
    for (const wt_link_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        if (!(row->capacity > 0 && row->lanes > 0)) {
            continue;
        }
        const wt_link_row *first = first_of_type[row->type] ? first_of_type[row->type] : row;
        first_of_type[row->type] = first;
        count->too_high += row->lanes > 1 && row->capacity > MOST_FOR_A_LANE;
        if (row->lanes != first->lanes) {
            bool whole = is_near(row->capacity / row->lanes, first->capacity / first->lanes, 1e-3);
            count->line = whole && count->for_link == 0 ? row->line : count->line;
            count->for_link += whole;
            count->for_lane += !whole;
        }
    }
    free(first_of_type);
    return true;
}

bool wt_settle_capacity_basis(wt_link_rows *rows, wt_reading *reading, wt_error *error) {
    const wt_link_columns *columns = &rows->columns;
    wt_place place = {rows->path, 0};
    bool said_per_lane = columns->unit[WT_FIELD_CAPACITY] != NULL;
    bool told = reading->options.total_capacity, given = false;
    for (size_t r = 0; r < rows->count; r++) {
        given |= !isnan(rows->rows[r].capacity);
    }
    votes count = {0};
    if (!told && !said_per_lane && columns->gmns && !count_votes(rows, &count, error)) {
        return false;
    }
    bool rises = count.for_link > 4 * count.for_lane;
    bool osm2gmns = wt_link_has_field(columns, WT_FIELD_OSM_WAY) &&
                    (rises || (count.for_lane == 0 && count.too_high > 0));
    rows->total_capacity = told || osm2gmns || (!columns->gmns && !said_per_lane);
    if (!given) {
        return true;
    }
    if (rows->total_capacity && !told) {
        wt_note(&reading->notes, WT_NOTE_ASSUMED, "capacities", place,
                "capacity is read as the whole link's, as %s; if it is per lane, give --columns "
                "lane_capacity=NAME",
                osm2gmns ? "osm2gmns writes it" : "is usual outside GMNS");
    } else if (rises) {
        wt_note(&reading->notes, WT_NOTE_WARNING, "capacities", (wt_place){rows->path, count.line},
                "capacity is read as per lane, but rises in step with the lanes; if it is the "
                "whole link's, give --total-capacity");
    } else {
        wt_note(&reading->notes, WT_NOTE_READ, "capacities", place, "%s",
                told ? "capacity is read as the whole link's"
                     : "capacity is read as per lane; if it is the whole link's, give "
                       "--total-capacity");
    }
    return true;
}

static bool runs_back(const wt_link_row *a, const wt_link_row *b) {
    return a->from == b->to && a->to == b->from && a->from != a->to;
}

static bool rename_repeats(wt_link_rows *rows, wt_notes *notes, wt_error *error) {
    wt_link_row **first_with_id;
    bool ok = WT_NEW(first_with_id, rows->texts.count, error);
    for (wt_link_row *row = rows->rows; ok && row < rows->rows + rows->count; row++) {
        wt_link_row *first = first_with_id[row->id];
        if (!first) {
            first_with_id[row->id] = row;
        } else if (runs_back(first, row)) {
            first->both_ways = row->both_ways = false;
            ok = wt_link_row_call_reverse(rows, row, error);
            wt_note(notes, WT_NOTE_ASSUMED, "link ids that serve both directions",
                    (wt_place){rows->path, row->line},
                    "this is the way back of link %s on line %ld, so it is called %s-reverse",
                    wt_row_text(rows, first->id), first->line, wt_row_text(rows, first->id));
        }
    }
    free(first_with_id);
    return ok;
}

/* AequilibraE marks a row two-way, and writes its way back as well, with a dir_flag of -1. */
static void compare_with_way_back(const wt_link_rows *rows, wt_link_row *row, wt_link_row *back,
                                  wt_notes *notes) {
    bool alike =
        row->type == back->type && row->uses == back->uses &&
        (is_near(row->length, back->length, 1e-6) || (isnan(row->length) && isnan(back->length)));
    if (!alike || !runs_back(row, back) || (back->both_ways && back < row)) {
        return;
    }
    wt_place place = {rows->path, row->line};
    if (back->drawn_backwards != row->drawn_backwards) {
        row->both_ways = back->both_ways = false;
        wt_note(notes, WT_NOTE_ASSUMED, "two-way links whose way back is written out", place,
                "link %s is marked two-way, but link %s is its way back, so no other is added",
                wt_row_text(rows, row->id), wt_row_text(rows, back->id));
    } else {
        wt_note(notes, WT_NOTE_WARNING, "roads that may be there twice", place,
                "link %s is two-way, and link %s looks like its way back; if it is, mark both as "
                "directed, or their capacity counts twice",
                wt_row_text(rows, row->id), wt_row_text(rows, back->id));
    }
}

bool wt_settle_ways_back(wt_link_rows *rows, int node_count, wt_notes *notes, wt_error *error) {
    wt_link_row **last_from = NULL, **earlier = NULL; /* by node; by row */
    bool ok = rename_repeats(rows, notes, error) && WT_NEW(last_from, node_count, error) &&
              WT_NEW(earlier, rows->count, error);
    for (size_t r = 0; ok && r < rows->count; r++) {
        earlier[r] = last_from[rows->rows[r].from];
        last_from[rows->rows[r].from] = &rows->rows[r];
    }
    for (wt_link_row *row = rows->rows; ok && row < rows->rows + rows->count; row++) {
        wt_link_row *back = last_from[row->to];
        for (int i = 0; row->both_ways && back && i < MOST_RIVALS; i++) {
            compare_with_way_back(rows, row, back, notes);
            back = earlier[back - rows->rows];
        }
    }
    free(last_from);
    free(earlier);
    return ok;
}

typedef struct junction {
    bool has_lanes; /* some link at it has lanes, or does not say */
    bool has_road;  /* some link at it is no connector */
    bool has_connector;
    bool has_path; /* some link without lanes has no capacity, or leads to no road */
} junction;

static bool is_typed_connector(const wt_link_rows *rows, const wt_link_row *row) {
    const char *type = wt_row_text(rows, row->type);
    return strcasestr(type, "centroid") ||
           (strcasestr(type, "connector") && !strcasestr(type, "way") &&
            !strcasestr(type, "ramp") && !strcasestr(type, "road"));
}

/* Whether `node` is where trips start, with only links of 0 lanes to leave by. */
static bool is_stranded(const wt_gmns_nodes *nodes, const junction *junctions,
                        const int *zone_sizes, int node) {
    const wt_zone_mark *mark = &nodes->marks[node];
    bool is_zone = nodes->zone_ids.count == 0 ? !junctions[node].has_path
                                              : mark->zone >= 0 && zone_sizes[mark->zone] == 1;
    return mark->centroid || (is_zone && !junctions[node].has_lanes);
}

static void mark_laneless(wt_link_rows *rows, const wt_gmns_nodes *nodes, junction *junctions,
                          const int *zone_sizes) {
    bool any_lanes = false;
    wt_link_row *end = rows->rows + rows->count;
    for (const wt_link_row *row = rows->rows; row < end; row++) {
        junctions[row->from].has_lanes |= row->lanes != 0;
        junctions[row->to].has_lanes |= row->lanes != 0;
        any_lanes |= row->lanes > 0;
    }
    for (const wt_link_row *row = rows->rows; row < end; row++) {
        junctions[row->from].has_path |= !(row->capacity > 0 && junctions[row->to].has_lanes);
        junctions[row->to].has_path |= !(row->capacity > 0 && junctions[row->from].has_lanes);
    }
    for (wt_link_row *row = rows->rows; row < end; row++) {
        bool connector = is_typed_connector(rows, row) ||
                         (row->lanes == 0 && any_lanes &&
                          (is_stranded(nodes, junctions, zone_sizes, row->from) ||
                           is_stranded(nodes, junctions, zone_sizes, row->to)));
        row->laneless = row->lanes == 0 && any_lanes && !connector && !(row->link_capacity > 0);
        for (int i = 0; i < 2; i++) {
            junctions[i ? row->from : row->to].has_connector |= connector;
            junctions[i ? row->from : row->to].has_road |= !connector;
        }
    }
}

bool wt_settle_connectors(wt_link_rows *rows, wt_gmns_nodes *nodes, bool find_centroids,
                          wt_network *network, wt_notes *notes, wt_error *error) {
    junction *junctions = NULL;
    int *zone_sizes = NULL, count = 0;
    bool ok = WT_NEW(junctions, network->node_count, error) &&
              WT_NEW(zone_sizes, nodes->zone_ids.count + 1, error);
    for (int node = 0; ok && node < network->node_count; node++) {
        zone_sizes[nodes->marks[node].zone + 1]++;
    }
    if (ok) {
        mark_laneless(rows, nodes, junctions, zone_sizes + 1);
    }
    for (int node = 0; ok && find_centroids && node < network->node_count; node++) {
        if (junctions[node].has_connector && !junctions[node].has_road) {
            ok = wt_gmns_make_centroid(nodes, network, node, error);
            count++;
        }
    }
    if (count > 0) {
        wt_note(notes, WT_NOTE_ASSUMED, "zones taken as centroids", (wt_place){rows->path, 0},
                "%d nodes have only connectors, so they are zones and no route passes through "
                "them; a layer of nodes with a zone_id overrides that",
                count);
    }
    free(junctions);
    free(zone_sizes);
    return ok;
}

const char *wt_settle_lengths(wt_link_rows *rows) {
    static const char *const names[] = {"mi", "m", "km", "ft"};
    const double mile = wt_length_unit_find("mi")->metres;
    for (size_t i = 0; i < WT_COUNT(names); i++) {
        double per_mile = mile / wt_length_unit_find(names[i])->metres;
        size_t both = 0, agree = 0, only_miles = 0;
        for (const wt_link_row *row = rows->rows; row < rows->rows + rows->count; row++) {
            both += row->miles > 0 && row->length > 0;
            agree += row->miles > 0 && is_near(row->length, row->miles * per_mile, 0.02);
            only_miles += row->miles > 0 && isnan(row->length);
        }
        if (2 * agree > both || (both == 0 && only_miles > 0)) {
            for (wt_link_row *row = rows->rows; row < rows->rows + rows->count; row++) {
                row->length = isnan(row->length) ? row->miles * per_mile : row->length;
            }
            return names[i];
        }
    }
    return NULL;
}
