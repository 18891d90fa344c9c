#include "formats/counts/count_sites.h"

#include "base/memory.h"
#include "base/text.h"
#include "network/lengths.h"
#include "network/locate.h"
#include "network/star.h"
#include "network/streets.h"

#include <string.h>

typedef enum column {
    LINK,
    FROM_LINK,
    TO_LINK,
    FROM,
    VIA,
    TO,
    X,
    Y,
    STREET,
    BEARING,
    DIRECTION,
    BOTH_WAYS,
    COLUMN_COUNT
} column;

static const char *const headings[COLUMN_COUNT] = {
    "link|link_id|edge|detector",
    "from_link|ib_link_id|in_link",
    "to_link|ob_link_id|out_link",
    "from|from_node|from_node_id|a|a_node|init_node|u",
    "via|via_node|node|node_id",
    "to|to_node|to_node_id|b|b_node|term_node|v",
    "x|lon|longitude|long|lng|x_coord|easting",
    "y|lat|latitude|y_coord|northing",
    "street|street_name|road|road_name|name",
    "bearing|heading",
    "direction|directions|dir",
    "both_ways|two_way|both_directions|bidirectional"};

static const char unmatched[] = "counts that fit no link";

struct wt_site_reader {
    wt_table *table;
    const wt_network *network;
    wt_notes *notes;
    int column[COLUMN_COUNT];
    wt_star leaving;
    wt_streets *streets;
    bool *on_street; /* by link */
};

typedef enum ways {
    UNSTATED,
    ONE_WAY,
    TWO_WAYS
} ways;

/* Yields false. */
#define REJECT(r, ...)                                                                             \
    (wt_note((r)->notes, WT_NOTE_ERROR, unmatched, wt_table_place((r)->table), __VA_ARGS__),       \
     wt_false())

static const char *text_of(const wt_site_reader *r, column which) {
    return wt_table_text(r->table, r->column[which]);
}

static bool has(const wt_site_reader *r, column which) {
    return *text_of(r, which) != '\0';
}

wt_site_reader *wt_site_reader_create(wt_table *table, const wt_network *network, wt_notes *notes,
                                      wt_error *error) {
    wt_site_reader *r;
    if (!WT_NEW(r, 1, error)) {
        return NULL;
    }
    *r = (wt_site_reader){.table = table, .network = network, .notes = notes};
    int *at = r->column;
    for (int c = 0; c < COLUMN_COUNT; c++) {
        at[c] = wt_table_column(table, headings[c]);
    }
    bool ok = at[LINK] >= 0 || (at[FROM_LINK] >= 0 && at[TO_LINK] >= 0) ||
              (at[FROM] >= 0 && at[TO] >= 0) || (at[X] >= 0 && at[Y] >= 0) ||
              wt_refuse(error,
                        "%s: nothing says where the counts are; give the columns link, or from and "
                        "to, or from_link and to_link, or x and y; the columns are %s",
                        wt_table_place(table).file, wt_table_headings(table).text);
    if (!ok || !wt_star_build(&r->leaving, network, WT_LEAVING, error) ||
        !WT_NEW(r->on_street, network->link_count, error) ||
        (at[STREET] >= 0 && at[X] >= 0 && !(r->streets = wt_streets_create(network, error)))) {
        wt_site_reader_free(r);
        return NULL;
    }
    return r;
}

void wt_site_reader_free(wt_site_reader *r) {
    if (r) {
        wt_star_clear(&r->leaving);
        wt_streets_free(r->streets);
        free(r->on_street);
        free(r);
    }
}

/* The degrees of "N", "NE", "NB", "north", "north-east", "northbound" and the like, or NaN. */
static double compass_degrees(const char *text) {
    static const char *const points[] = {
        "n|nb|north|northbound", "ne|neb|northeast|northeastbound",
        "e|eb|east|eastbound",   "se|seb|southeast|southeastbound",
        "s|sb|south|southbound", "sw|swb|southwest|southwestbound",
        "w|wb|west|westbound",   "nw|nwb|northwest|northwestbound"};
    for (size_t i = 0; i < WT_COUNT(points); i++) {
        if (wt_heading_rank(text, points[i]) >= 0) {
            return 45.0 * (double)i;
        }
    }
    return NAN;
}

static bool read_ways(wt_site_reader *r, ways *stated) {
    const char *text = text_of(r, DIRECTION);
    if (wt_heading_rank(text, "both|both_ways|two_way|2_way|combined|total") >= 0) {
        *stated = TWO_WAYS;
    } else if (wt_heading_rank(text, "one|one_way|1_way|forward") >= 0 ||
               !isnan(compass_degrees(text))) {
        *stated = ONE_WAY;
    } else if (*text) {
        return REJECT(r,
                      "the direction \"%.60s\" is unknown; write both, one, or a point of the "
                      "compass such as N",
                      text);
    }
    if (has(r, BOTH_WAYS)) {
        *stated = wt_table_flag_or(r->table, r->column[BOTH_WAYS], false) ? TWO_WAYS : ONE_WAY;
    }
    return true;
}

static bool find_id(wt_site_reader *r, column which, int *number) {
    bool link = which == LINK || which == FROM_LINK || which == TO_LINK;
    const wt_names *ids = link ? &r->network->link_ids : &r->network->node_ids;
    *number = wt_names_find(ids, text_of(r, which));
    if (*number < 0) {
        *number = wt_names_find(ids, wt_table_id(r->table, r->column[which]));
    }
    return *number >= 0 || REJECT(r,
                                  "the network has no %s \"%.60s\"; correct the id or remove "
                                  "the row",
                                  link ? "link" : "node", text_of(r, which));
}

static bool add(wt_site_reader *r, wt_count_site *site, int link, int next) {
    for (int i = 0; i < site->size; i++) {
        if (site->movements[i].link == link && site->movements[i].next == next) {
            return true;
        }
    }
    if (site->size == WT_MAX_SITE_MOVEMENTS) {
        return REJECT(r, "more than %d links join these nodes; name a link", WT_MAX_SITE_MOVEMENTS);
    }
    site->movements[site->size++] = (wt_movement){link, next};
    return true;
}

/* Adds every link from `from` to `to`: as such or, unless `after` is -1, as a turn off that. */
static bool add_between(wt_site_reader *r, wt_count_site *site, int after, int from, int to) {
    bool ok = true;
    for (int i = r->leaving.first[from]; ok && i < r->leaving.first[from + 1]; i++) {
        int link = r->leaving.link[i];
        ok = r->leaving.far_node[i] != to ||
             add(r, site, after < 0 ? link : after, after < 0 ? -1 : link);
    }
    return ok;
}

static bool read_nodes(wt_site_reader *r, wt_count_site *site, ways stated) {
    int from, to;
    if (!find_id(r, FROM, &from) || !find_id(r, TO, &to) || !add_between(r, site, -1, from, to) ||
        (stated == TWO_WAYS && !add_between(r, site, -1, to, from))) {
        return false;
    }
    return site->size > 0 || REJECT(r,
                                    "no link leads from node \"%.60s\" to node \"%.60s\"; see "
                                    "whether they are swapped, or another lies between them",
                                    text_of(r, FROM), text_of(r, TO));
}

static bool read_turn_by_nodes(wt_site_reader *r, wt_count_site *site) {
    int from, via, to;
    if (!find_id(r, FROM, &from) || !find_id(r, VIA, &via) || !find_id(r, TO, &to)) {
        return false;
    }
    for (int i = r->leaving.first[from]; i < r->leaving.first[from + 1]; i++) {
        if (r->leaving.far_node[i] == via && !add_between(r, site, r->leaving.link[i], via, to)) {
            return false;
        }
    }
    return site->size > 0 ||
           REJECT(r,
                  "no two links lead from node \"%.60s\" by \"%.60s\" to \"%.60s\"; name three "
                  "nodes in a row",
                  text_of(r, FROM), text_of(r, VIA), text_of(r, TO));
}

static bool read_turn(wt_site_reader *r, wt_count_site *site) {
    int link, next;
    if (!find_id(r, FROM_LINK, &link) || !find_id(r, TO_LINK, &next)) {
        return false;
    }
    if (r->network->links[link].to != r->network->links[next].from) {
        return REJECT(r, "link \"%.60s\" does not start where \"%.60s\" ends, so this is no turn",
                      text_of(r, TO_LINK), text_of(r, FROM_LINK));
    }
    return add(r, site, link, next);
}

static bool read_bearing(wt_site_reader *r, double *bearing) {
    *bearing = compass_degrees(text_of(r, has(r, BEARING) ? BEARING : DIRECTION));
    if (isnan(*bearing) && !wt_table_blank(r->table, r->column[BEARING])) {
        wt_error cause;
        return (wt_table_number(r->table, r->column[BEARING], bearing, &cause) &&
                fabs(*bearing) <= 360) ||
               REJECT(r,
                      "the bearing \"%.60s\" is unknown; give degrees clockwise from north, or "
                      "a point of the compass",
                      text_of(r, BEARING));
    }
    return true;
}

static bool mark_street(wt_site_reader *r) {
    const char *name = text_of(r, STREET);
    memset(r->on_street, 0, (size_t)r->network->link_count * sizeof *r->on_street);
    if (wt_streets_find(r->streets, name, r->on_street) > 0) {
        return true;
    }
    const char *like = wt_streets_suggest(r->streets, name);
    return like ? REJECT(r, "no street is called \"%.60s\"; did you mean \"%.60s\"?", name, like)
                : REJECT(r, "no street is called \"%.60s\"; give a bearing in its place", name);
}

static bool reject_far_point(wt_site_reader *r, wt_location found) {
    if (found.link < 0) {
        return REJECT(r, "no link with coordinates has this street name and bearing; name a link");
    }
    return REJECT(r,
                  "the nearest link that fits, \"%.60s\", is %.0f %s away; see whether x is the "
                  "%s, and whether the road is in the network",
                  wt_names_at(&r->network->link_ids, found.link), found.distance,
                  r->network->geographic ? "m" : "units",
                  r->network->geographic ? "longitude" : "network's own x");
}

/* Without a bearing, a count is for the whole street. */
static bool read_point(wt_site_reader *r, wt_count_site *site, ways *stated) {
    double bearing;
    bool named = has(r, STREET);
    site->at.x = wt_table_number_or(r->table, r->column[X], NAN);
    site->at.y = wt_table_number_or(r->table, r->column[Y], NAN);
    if (!wt_point_known(site->at)) {
        return REJECT(r, "a point needs two numbers, x and y");
    }
    if (!read_bearing(r, &bearing) || (named && !mark_street(r))) {
        return false;
    }
    if (isnan(bearing) && !named && *stated != TWO_WAYS) {
        return REJECT(r, "a point needs a bearing or a street name");
    }
    wt_location found = wt_locate(r->network, site->at, bearing, named ? r->on_street : NULL);
    if (!wt_location_is_near(r->network, found)) {
        return reject_far_point(r, found);
    }
    if (isnan(bearing) && *stated != TWO_WAYS &&
        wt_opposite_link(r->network, found.link, site->at) >= 0) {
        if (*stated == ONE_WAY) {
            return REJECT(r, "this street has two directions; give the bearing of the one counted");
        }
        *stated = TWO_WAYS;
        wt_note(r->notes, WT_NOTE_ASSUMED, "points without a bearing", wt_table_place(r->table),
                "this count has no bearing, so it is taken for both directions");
    }
    return add(r, site, found.link, -1);
}

static bool add_other_direction(wt_site_reader *r, wt_count_site *site) {
    const wt_network *network = r->network;
    int link = site->movements[0].link, other = wt_opposite_link(network, link, site->at);
    if (other < 0) {
        wt_note(r->notes, WT_NOTE_WARNING, "two-way counts on one-way links",
                wt_table_place(r->table),
                "link \"%.60s\" has no other direction, so the whole count is taken for it",
                wt_names_at(&network->link_ids, link));
        return true;
    }
    if (network->links[other].to != network->links[link].from ||
        network->links[other].from != network->links[link].to) {
        wt_note(r->notes, WT_NOTE_ASSUMED, "two-way counts on divided roads",
                wt_table_place(r->table), "link \"%.60s\" is taken as the other side of \"%.60s\"",
                wt_names_at(&network->link_ids, other), wt_names_at(&network->link_ids, link));
    }
    return add(r, site, other, -1);
}

bool wt_read_site(wt_site_reader *r, wt_count_site *site) {
    *site = (wt_count_site){.at = {NAN, NAN}};
    ways stated = UNSTATED;
    if (!read_ways(r, &stated)) {
        return false;
    }
    bool by_links = has(r, FROM_LINK) || has(r, TO_LINK), by_nodes = has(r, FROM) || has(r, TO);
    if (by_links || (!has(r, LINK) && by_nodes && has(r, VIA))) {
        return stated == TWO_WAYS ? REJECT(r, "a turn has one direction; give each a row")
               : by_links         ? read_turn(r, site)
                                  : read_turn_by_nodes(r, site);
    }
    int link;
    bool ok = has(r, LINK)               ? find_id(r, LINK, &link) && add(r, site, link, -1)
              : by_nodes                 ? read_nodes(r, site, stated)
              : (has(r, X) || has(r, Y)) ? read_point(r, site, &stated)
                                         : REJECT(r, "this row names no link, nodes or point");
    return ok && (stated != TWO_WAYS || site->size > 1 || add_other_direction(r, site));
}
