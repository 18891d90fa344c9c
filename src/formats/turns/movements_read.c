/* GMNS's movement.csv lists the turns that may be made, so the bans are what it leaves out. */
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/gmns/gmns_settings.h"
#include "formats/gmns/gmns_uses.h"
#include "formats/turns/turn_rows.h"
#include "network/access.h"

#include <math.h>
#include <string.h>

static const double TAPLITE_BAN = 10;

typedef struct movement {
    int links[2];
    double seconds;
    int uses; /* in the reader's `use_texts` */
} movement;

typedef struct reader {
    wt_turn_rows *rows;
    int node, from, to, uses; /* columns */
    movement *movements;
    size_t count, capacity;
    bool *listed; /* by node */
    wt_names use_texts;
    wt_use_list *use_lists; /* by text */
} reader;

static bool is_for_motors(const wt_link *link) {
    return (WT_USES_MOTOR & ~link->banned) != 0 && !wt_link_is_shut(link);
}

/* Without a node_id, the node at which the links meet, in whichever direction they run. */
static int node_of(const reader *r, const movement *row) {
    const wt_network *network = r->rows->network;
    if (!wt_table_blank(r->rows->table, r->node)) {
        return wt_turn_row_id(r->rows, r->node, &network->node_ids, "node");
    }
    const wt_link *from = &network->links[row->links[0]];
    int onward = wt_link_towards(network, row->links[1], WT_LEAVING, from->to);
    return network->links[onward].from == from->to ? from->to : from->from;
}

/* Footways and cycleways are often drawn loosely, and a slip there need not stop a run. */
static bool check_movement(const reader *r, const movement *row, int node) {
    const wt_network *network = r->rows->network;
    const wt_link *from = &network->links[row->links[0]], *to = &network->links[row->links[1]];
    wt_error cause;
    bool sound = wt_turn_check(network, row->links, 2, row->seconds, &cause) &&
                 (from->to == node ||
                  wt_refuse(&cause, "its links meet at node %s, not at node %s; correct node_id",
                            wt_names_at(&network->node_ids, from->to),
                            wt_names_at(&network->node_ids, node)));
    if (!sound && is_for_motors(from) && is_for_motors(to)) {
        wt_turn_row_error(r->rows, "%s, or go on without turns by --ignore-turns", cause.message);
    } else if (!sound) {
        wt_note(r->rows->notes, WT_NOTE_WARNING, "faulty movements that no motor vehicle makes",
                wt_table_place(r->rows->table), "left out, as not for motor vehicles: %s",
                cause.message);
    }
    return sound;
}

static bool read_row(reader *r, wt_error *error) {
    const wt_network *network = r->rows->network;
    movement row = {.links[0] = wt_turn_row_id(r->rows, r->from, &network->link_ids, "link")};
    row.links[1] = wt_turn_row_id(r->rows, r->to, &network->link_ids, "link");
    row.seconds = wt_turn_row_seconds(r->rows);
    const char *uses = wt_table_text(r->rows->table, r->uses);
    row.uses = wt_names_add(&r->use_texts, wt_is_blank(uses) ? "all" : uses, error);
    int node = row.links[0] >= 0 && row.links[1] >= 0 ? node_of(r, &row) : -1;
    if (node < 0) {
        return true;
    }
    row.links[0] = wt_link_towards(network, row.links[0], WT_ENTERING, node);
    row.links[1] = wt_link_towards(network, row.links[1], WT_LEAVING, node);
    if (!check_movement(r, &row, node)) {
        return true;
    }
    if (row.uses < 0 || !WT_RESERVE(r->movements, r->capacity, r->count + 1, error)) {
        return false;
    }
    r->listed[node] = true;
    r->movements[r->count++] = row;
    return true;
}

/* A turn may have a row for each lane. The least penalty comes last, and so holds. */
static int in_order(const void *left, const void *right) {
    const movement *a = left, *b = right;
    for (int i = 0; i < 2; i++) {
        if (a->links[i] != b->links[i]) {
            return a->links[i] - b->links[i];
        }
    }
    double first = fmax(a->seconds, -1), second = fmax(b->seconds, -1); /* -1 for NaN */
    return (first < second) - (first > second);
}

/* Adds the rules for one turn, whose rows, if any, start at `*next`. Sets `allowed` to its uses. */
static bool add_rules(const reader *r, const int links[2], size_t *next, wt_uses *allowed,
                      wt_error *error) {
    wt_network *network = r->rows->network;
    bool ok = true;
    *allowed = 0;
    for (; ok && *next < r->count; ++*next) {
        const movement *row = &r->movements[*next];
        if (row->links[0] != links[0] || row->links[1] != links[1]) {
            break;
        }
        wt_uses uses = r->use_lists[row->uses].allowed;
        wt_turn rule = {.seconds = row->seconds, .exempt_uses = WT_USES_ALL & ~uses};
        *allowed |= uses;
        ok = isnan(row->seconds) || wt_network_add_turn(network, links, 2, &rule, error);
    }
    wt_turn ban = {.seconds = INFINITY, .exempt_uses = *allowed};
    return ok && (*allowed == WT_USES_ALL || wt_network_add_turn(network, links, 2, &ban, error));
}

static bool add_approach(const reader *r, int from, size_t *next, wt_error *error) {
    const wt_network *network = r->rows->network;
    const wt_star *leaving = &r->rows->leaving;
    const wt_link *approach = &network->links[from];
    bool ok = true, has_way_on = false, may_go_on = false;
    for (int i = leaving->first[approach->to]; ok && i < leaving->first[approach->to + 1]; i++) {
        wt_uses allowed;
        ok = add_rules(r, (int[]){from, leaving->link[i]}, next, &allowed, error);
        may_go_on |= allowed != 0;
        has_way_on |=
            leaving->far_node[i] != approach->from && !network->links[leaving->link[i]].closed;
    }
    if (has_way_on && !may_go_on && !approach->closed && network->nodes[approach->to].through) {
        wt_note(r->rows->notes, WT_NOTE_WARNING, "links with no movement out of them",
                (wt_place){wt_table_place(r->rows->table).file, 0},
                "node %s has movements, but none from link %s, so nobody can go on from it; list "
                "every turn that is allowed there",
                wt_names_at(&network->node_ids, approach->to),
                wt_names_at(&network->link_ids, from));
    }
    return ok;
}

static bool interpret_uses(reader *r, wt_error *error) {
    const char *path = wt_table_place(r->rows->table).file;
    char *folder = wt_path_beside(path, ".", error);
    bool *listed = NULL;
    if (folder && WT_NEW(listed, r->use_texts.count, error)) {
        memset(listed, true, (size_t)r->use_texts.count);
        folder[strlen(folder) - (strlen(folder) > 1)] = '\0';
        r->use_lists = wt_gmns_read_use_lists(r->rows->reading, r->uses >= 0 ? folder : NULL,
                                              &r->use_texts, listed, r->rows->network, error);
    }
    for (int t = 0; r->use_lists && t < r->use_texts.count; t++) {
        if (r->use_lists[t].unclear) {
            wt_note(r->rows->notes, WT_NOTE_WARNING, "movements with an unknown use",
                    (wt_place){path, 0},
                    "allowed_uses \"%.60s\" is unknown, so those movements are open to all",
                    wt_names_at(&r->use_texts, t));
        }
    }
    free(folder);
    free(listed);
    return r->use_lists != NULL;
}

/* TAPLite lists only the turns that it bans, each with a high penalty. */
static bool add_taplite_bans(const reader *r, wt_error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < r->count; i++) {
        const movement *row = &r->movements[i];
        wt_turn rule = {.seconds = row->seconds >= TAPLITE_BAN ? INFINITY : row->seconds};
        ok = !(row->seconds > 0) ||
             wt_network_add_turn(r->rows->network, row->links, 2, &rule, error);
    }
    wt_note(r->rows->notes, WT_NOTE_ASSUMED, "movements in TAPLite's manner",
            (wt_place){wt_table_place(r->rows->table).file, 0},
            "settings.csv is TAPLite's, so a penalty of %g or more bans a turn, and turns that are "
            "not listed are allowed",
            TAPLITE_BAN);
    return ok;
}

static bool add_junctions(reader *r, wt_error *error) {
    const wt_network *network = r->rows->network;
    size_t next = 0, before = network->turns.count, bans = 0;
    if (r->count > 0) {
        qsort(r->movements, r->count, sizeof *r->movements, in_order);
    }
    bool ok = interpret_uses(r, error);
    for (int link = 0; ok && link < network->link_count; link++) {
        ok = !r->listed[network->links[link].to] || add_approach(r, link, &next, error);
    }
    for (size_t i = before; i < network->turns.count; i++) {
        bans += isinf(network->turns.rules[i].seconds) && !network->turns.rules[i].exempt_uses;
    }
    char count[WT_NUMBER_SIZE];
    if (bans > 0) {
        wt_note(r->rows->notes, WT_NOTE_ASSUMED, "turns that the movements leave out",
                (wt_place){wt_table_place(r->rows->table).file, 0},
                "at a node with movements only those are allowed, which bans %s other turn%s; "
                "--ignore-turns allows all",
                wt_format_readable(count, (double)bans), bans == 1 ? "" : "s");
    }
    return ok;
}

bool wt_read_movement_rows(wt_turn_rows *rows, wt_error *error) {
    wt_table *table = rows->table;
    reader r = {.rows = rows,
                .node = wt_table_column(table, "node_id"),
                .uses = wt_table_column(table, "allowed_uses"),
                .from = wt_table_require(table, "ib_link_id", error)};
    r.to = r.from < 0 ? -1 : wt_table_require(table, "ob_link_id", error);
    wt_table_pass_over(table, "mvmt_id|name|type|mvmt_code|movement_code|geometry|start_ib_lane|"
                              "end_ib_lane|start_ob_lane|end_ob_lane");
    size_t errors = rows->notes->error_count;
    bool ok = r.to >= 0 && WT_NEW(r.listed, rows->network->node_count, error);
    while (ok && wt_table_next(table)) {
        ok = read_row(&r, error);
    }
    char *settings = NULL;
    ok = ok && wt_table_finish(table, error) &&
         wt_find_beside(wt_table_place(table).file, "settings.csv", &settings, error);
    if (ok && rows->notes->error_count == errors) {
        ok = settings && wt_gmns_is_taplite(settings) ? add_taplite_bans(&r, error)
                                                      : add_junctions(&r, error);
    }
    wt_names_clear(&r.use_texts);
    free(r.use_lists);
    free(settings);
    free(r.movements);
    free(r.listed);
    return ok;
}
