#include "formats/graphml/osmnx.h"

#include "base/text.h"
#include "formats/network/osm_tags.h"

#include <stdlib.h>
#include <string.h>

static wt_tags tags_of(const wt_graphml_item *edge) {
    return (wt_tags){edge->attributes, edge->attribute_count};
}

/* Counts the edges of two-way streets, and those of them that run against an earlier one. Stops at
 * a `oneway` of False, which OSMnx writes only when it lists both directions. */
static bool count_twins(const wt_graphml_list *edges, size_t *two_way, size_t *twins,
                        wt_error *error) {
    wt_names seen = {0};
    bool ok = true;
    for (wt_graphml_item edge = {0}; ok && wt_graphml_next(edges, &edge);) {
        if (wt_text_equal(wt_tag_value(tags_of(&edge), "oneway"), "false")) {
            *two_way = 0;
            break;
        }
        if (edge.directed && wt_osm_direction_of(tags_of(&edge)) == WT_OSM_EITHER) {
            char *there = wt_text_format(error, "%s\n%s", edge.source, edge.target);
            char *back = wt_text_format(error, "%s\n%s", edge.target, edge.source);
            ++*two_way;
            *twins += back && wt_names_find(&seen, back) >= 0;
            ok = there && back && wt_names_add(&seen, there, error) >= 0;
            free(there);
            free(back);
        }
    }
    wt_names_clear(&seen);
    return ok;
}

bool wt_osmnx_begin(const wt_graphml_list *edges, const char *path, bool *lists_ways_once,
                    wt_network *network, wt_reading *reading, wt_error *error) {
    snprintf(network->credit, sizeof network->credit, WT_OSM_CREDIT);
    wt_note(&reading->notes, WT_NOTE_READ, "OpenStreetMap", (wt_place){path, 0},
            "an OSMnx network: links are called FROM-TO-KEY, and their times and capacities "
            "follow from length, maxspeed, lanes and highway");
    size_t two_way = 0, twins = 0;
    bool tells_direction = wt_names_find(&edges->names, "oneway") >= 0 ||
                           wt_names_find(&edges->names, "reversed") >= 0;
    bool ok = !tells_direction || count_twins(edges, &two_way, &twins, error);
    *lists_ways_once = 4 * twins < two_way; /* fewer than half have a way back */
    if (*lists_ways_once) {
        wt_note(
            &reading->notes, WT_NOTE_ASSUMED, "two-way streets listed once", (wt_place){path, 0},
            "two-way streets have one edge, as OSMnx saves them with all_oneway, so each gets a "
            "way back called ID-reverse");
    }
    return ok;
}

/* How the edge runs along its way. OSMnx turns a way with oneway=-1 round, and does not call that
 * reversed. An edge that was merged from ways of both kinds has a list. */
static wt_osm_direction direction_of(wt_tags tags) {
    wt_osm_direction allowed = wt_osm_direction_of(tags);
    bool reversed;
    if (allowed != WT_OSM_EITHER || !wt_parse_flag(wt_tag_value(tags, "reversed"), &reversed)) {
        return allowed;
    }
    return reversed ? WT_OSM_BACKWARD : WT_OSM_FORWARD;
}

static void turn_round(wt_link_record *record) {
    int from = record->from;
    record->from = record->to;
    record->to = from;
}

/* From "[7, 12]" to "7 12". */
static void strip_list(char *text) {
    char *kept = text;
    for (; *text; text++) {
        *kept = *text;
        kept += !strchr("[],'", *text);
    }
    *kept = '\0';
}

static bool add_link(wt_link_record record, wt_tags tags, wt_osm_direction direction,
                     wt_network *network, wt_reading *reading, wt_error *error) {
    wt_osm_labels labels;
    char *ways = wt_text_copy(wt_tag_value(tags, "osmid"), error);
    if (!ways) {
        return false;
    }
    strip_list(ways);
    record.osm_ways = record.osm_ways[0] ? record.osm_ways : ways;
    bool ok = !wt_osm_complete(&record, tags, direction, network, &labels, reading) ||
              wt_link_record_add(&record, network, &reading->notes, error);
    free(ways);
    return ok;
}

/* An undirected graph still marks its one-way streets, and where each edge starts. */
static wt_osm_direction orient(wt_link_record *record, wt_tags tags, const wt_network *network,
                               wt_notes *notes) {
    int start = wt_names_find(&network->node_ids, wt_tag_value(tags, "from"));
    bool known = start == record->from || start == record->to;
    if (wt_osm_direction_of(tags) == WT_OSM_EITHER) {
        return !known                  ? WT_OSM_EITHER
               : start == record->from ? direction_of(tags)
                                       : wt_osm_opposite(direction_of(tags));
    }
    if (!known) {
        wt_note(notes, WT_NOTE_WARNING, "one-way streets opened both ways", record->place,
                "link %s is one-way in an undirected graph; save the directed one", record->id);
    } else if (start != record->from) {
        turn_round(record);
    }
    record->both_ways = !known;
    return direction_of(tags);
}

bool wt_osmnx_add(wt_link_record record, wt_tags tags, bool lists_ways_once, wt_network *network,
                  wt_reading *reading, wt_error *error) {
    wt_osm_direction direction = direction_of(tags);
    if (record.both_ways) {
        direction = orient(&record, tags, network, &reading->notes);
    } else if (lists_ways_once && wt_osm_direction_of(tags) == WT_OSM_EITHER) {
        record.both_ways = true;
        direction = wt_tag_value(tags, "reversed")[0] ? direction : WT_OSM_FORWARD;
    }
    if (!record.both_ways || record.from == record.to || !wt_osm_differs_by_direction(tags)) {
        return add_link(record, tags, direction, network, reading, error);
    }
    record.both_ways = false;
    wt_link_record back = record;
    char *id = wt_text_format(error, "%s-reverse", record.id);
    back.id = id;
    turn_round(&back);
    bool ok = id && add_link(record, tags, direction, network, reading, error) &&
              add_link(back, tags, wt_osm_opposite(direction), network, reading, error);
    free(id);
    return ok;
}
