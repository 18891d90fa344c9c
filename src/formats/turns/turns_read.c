/* The plain table of turns, and the way in to both kinds of table. */
#include "base/memory.h"
#include "base/text.h"
#include "formats/turns/turn_files.h"
#include "formats/turns/turn_rows.h"
#include "network/access.h"
#include "study/scenario/values.h"

#include <math.h>
#include <string.h>

typedef enum column {
    FROM_LINK,
    VIA_LINKS,
    TO_LINK,
    FROM_NODE,
    NODE,
    TO_NODE,
    BAN,
    CLASS,
    USES,
    COLUMN_COUNT
} column;

/* "from" and "to" are links, as in a [turn] section, unless a node stands between them. */
static const char *const spellings[COLUMN_COUNT] = {
    [FROM_LINK] = "from_link|from_link_id|from_edge|in_link",
    [VIA_LINKS] = "via_links|via_link",
    [TO_LINK] = "to_link|to_link_id|to_edge|out_link",
    [FROM_NODE] = "from_node|from_node_id|a_node|a",
    [NODE] = "via_node|via_node_id|node|node_id|at_node|via|b_node|b",
    [TO_NODE] = "to_node|to_node_id|c_node|c",
    [BAN] = "ban|banned|prohibited",
    [CLASS] = "class|classes",
    [USES] = "uses|use"};

static const char HEADER_KEYS[] =
    "ib_link_id|from_link|from_link_id|from_edge|in_link|from_node|from_node_id|a_node|a|from";
static const char PENALTY[] = "penalty|turn_penalty|delay|seconds|penalty_s|penalty_sec|"
                              "penalty_seconds|penalty_min|penalty_minutes";

typedef struct reader {
    wt_turn_rows *rows;
    int at[COLUMN_COUNT];
    bool by_links;
    wt_names seen; /* each rule's links and classes */
} reader;

static bool find_columns(reader *r, wt_error *error) {
    wt_table *table = r->rows->table;
    int *at = r->at, known = 0;
    for (int c = 0; c < COLUMN_COUNT; c++) {
        at[c] = wt_table_column(table, spellings[c]);
    }
    if (at[FROM_LINK] < 0 && at[FROM_NODE] < 0) {
        at[at[NODE] < 0 ? FROM_LINK : FROM_NODE] = wt_table_column(table, "from");
        at[at[NODE] < 0 ? TO_LINK : TO_NODE] = wt_table_column(table, "to");
    }
    for (int c = 0; c < COLUMN_COUNT; c++) {
        known += at[c] >= 0;
    }
    r->by_links = at[FROM_LINK] >= 0 && at[TO_LINK] >= 0;
    const char *wanted = NULL;
    if (!r->by_links && (at[FROM_NODE] < 0 || at[NODE] < 0 || at[TO_NODE] < 0)) {
        wanted = "from_link and to_link, or from_node, via_node and to_node";
    } else if (r->rows->penalty < 0 && at[BAN] < 0 && known < wt_table_width(table)) {
        wanted = "ban or penalty"; /* one of the others may be that, by another name */
    }
    wt_place place = wt_table_place(table);
    return !wanted || wt_refuse(error, "%s:%ld: a table of turns needs the columns %s; it has %s",
                                place.file, place.line, wanted, wt_table_headings(table).text);
}

static double read_seconds(const reader *r) {
    const wt_turn_rows *rows = r->rows;
    double seconds = wt_turn_row_seconds(rows);
    if (r->at[BAN] < 0 && isnan(seconds)) {
        wt_note(rows->notes, WT_NOTE_ASSUMED, "turns taken as banned", wt_table_place(rows->table),
                "this turn has no penalty, so it is banned");
        return INFINITY;
    }
    if (wt_table_blank(rows->table, r->at[BAN]) && isnan(seconds)) {
        wt_turn_row_error(rows, "this turn has neither a ban nor a penalty; give one");
    }
    bool banned = wt_table_flag_or(rows->table, r->at[BAN], isinf(seconds));
    if (banned ? isfinite(seconds) && seconds != 0 : isinf(seconds)) {
        wt_turn_row_error(rows, "the ban and the penalty of this turn disagree; keep one");
    }
    return banned ? INFINITY : seconds;
}

/* Here a use is one to which the rule applies, so "car" is cars alone. */
static unsigned read_exempt_uses(const reader *r) {
    wt_uses uses = WT_USES_ALL;
    wt_error cause;
    wt_network *network = r->rows->network;
    if (!wt_table_blank(r->rows->table, r->at[USES]) &&
        !wt_uses_parse(network, wt_table_text(r->rows->table, r->at[USES]), &uses, &cause)) {
        wt_turn_row_error(r->rows, "%s", cause.message);
    }
    return WT_USES_ALL & ~uses;
}

static bool add_rule(reader *r, const int *links, int count, const wt_turn *rule, wt_error *error) {
    wt_network *network = r->rows->network;
    wt_error cause;
    if (!wt_turn_check(network, links, count, rule->seconds, &cause)) {
        wt_turn_row_error(r->rows, "%s", cause.message);
        return true;
    }
    char key[16 * (WT_MAX_TURN_LINKS + 2)];
    int length = sprintf(key, "%x %x", (unsigned)rule->classes, rule->exempt_uses);
    for (int i = 0; i < count; i++) {
        length += sprintf(key + length, " %x", (unsigned)links[i]);
    }
    int before = r->seen.count, number = wt_names_add(&r->seen, key, error);
    if (number >= 0 && number < before) {
        wt_note(r->rows->notes, WT_NOTE_ASSUMED, "turns given twice",
                wt_table_place(r->rows->table),
                "the turn from link %s to link %s has an earlier row too; this one holds",
                wt_names_at(&network->link_ids, links[0]),
                wt_names_at(&network->link_ids, links[count - 1]));
    }
    return number >= 0 && wt_network_add_turn(network, links, count, rule, error);
}

/* Returns how many links there are, or 0 after an error. */
static int read_links(const reader *r, int links[WT_MAX_TURN_LINKS + 1]) {
    const wt_turn_rows *rows = r->rows;
    const wt_names *ids = &rows->network->link_ids;
    size_t errors = rows->notes->error_count;
    int count = 0;
    links[count++] = wt_turn_row_id(rows, r->at[FROM_LINK], ids, "link");
    bool direct = wt_table_blank(rows->table, r->at[VIA_LINKS]);
    const char *list = direct ? "" : wt_table_text(rows->table, r->at[VIA_LINKS]);
    for (char id[WT_ITEM_SIZE]; count < WT_MAX_TURN_LINKS && (list = wt_next_item(list, id));) {
        wt_trim_id(wt_names_find(ids, id) < 0 ? id : id + strlen(id));
        links[count] = wt_names_find(ids, id);
        if (links[count++] < 0) {
            wt_turn_row_error(rows, "via_links has \"%.60s\", which is no link of the network", id);
        }
    }
    links[count++] = wt_turn_row_id(rows, r->at[TO_LINK], ids, "link");
    return rows->notes->error_count == errors ? count : 0;
}

static bool add_by_links(reader *r, const wt_turn *rule, wt_error *error) {
    const wt_network *network = r->rows->network;
    int links[WT_MAX_TURN_LINKS + 1], count = read_links(r, links);
    if (count == 2 && !wt_table_blank(r->rows->table, r->at[NODE])) {
        int node = wt_turn_row_id(r->rows, r->at[NODE], &network->node_ids, "node");
        links[0] = wt_link_towards(network, links[0], WT_ENTERING, node);
        links[1] = wt_link_towards(network, links[1], WT_LEAVING, node);
        if (node >= 0 && network->links[links[0]].to != node) {
            wt_turn_row_error(r->rows, "link %s does not end at node %s; correct one of them",
                              wt_names_at(&network->link_ids, links[0]),
                              wt_names_at(&network->node_ids, node));
            return true;
        }
    }
    return count == 0 || add_rule(r, links, count, rule, error);
}

/* The place in the star, from `at` on, of a link from `from` to `to`, or -1. */
static int find_link(const wt_star *leaving, int from, int to, int at) {
    for (at = at < 0 ? leaving->first[from] : at; at < leaving->first[from + 1]; at++) {
        if (leaving->far_node[at] == to) {
            return at;
        }
    }
    return -1;
}

/* The rule holds for all parallel links. */
static bool add_by_nodes(reader *r, const wt_turn *rule, wt_error *error) {
    const wt_names *ids = &r->rows->network->node_ids;
    const wt_star *star = &r->rows->leaving;
    int node[3];
    bool known = true, ok = true;
    for (int i = 0; i < 3; i++) {
        node[i] = wt_turn_row_id(r->rows, r->at[FROM_NODE + i], ids, "node");
        known &= node[i] >= 0;
    }
    for (int i = 0; known && i < 2; i++) {
        known = find_link(star, node[i], node[i + 1], -1) >= 0;
        if (!known) {
            wt_turn_row_error(r->rows,
                              "no link leads from node %s to node %s; name the three nodes in the "
                              "order of driving",
                              wt_names_at(ids, node[i]), wt_names_at(ids, node[i + 1]));
        }
    }
    for (int in = -2; known && ok && (in = find_link(star, node[0], node[1], in + 1)) >= 0;) {
        for (int out = -2; ok && (out = find_link(star, node[1], node[2], out + 1)) >= 0;) {
            ok = add_rule(r, (int[]){star->link[in], star->link[out]}, 2, rule, error);
        }
    }
    return ok;
}

static bool read_plain_rows(wt_turn_rows *rows, wt_error *error) {
    reader r = {.rows = rows};
    wt_place file = {wt_table_place(rows->table).file, 0};
    bool ok = find_columns(&r, error), empty = true, bare = false;
    for (; ok && wt_table_next(rows->table); empty = false) {
        bare |= wt_is_numeral(wt_table_text(rows->table, rows->penalty));
        wt_turn rule = {.seconds = read_seconds(&r), .exempt_uses = read_exempt_uses(&r)};
        const char *classes = wt_table_text(rows->table, r.at[CLASS]);
        if (!wt_is_blank(classes) && !wt_text_equal(classes, "all")) {
            rule.classes = wt_names_add(&rows->network->labels, classes, error);
        }
        ok = rule.classes >= 0 && (r.by_links ? add_by_links : add_by_nodes)(&r, &rule, error);
    }
    if (ok && empty) {
        wt_note(rows->notes, WT_NOTE_WARNING, "tables without turns", file,
                "the table holds no turns");
    } else if (bare && !strpbrk(wt_table_heading(rows->table, rows->penalty), "([") &&
               wt_heading_rank(wt_table_heading(rows->table, rows->penalty),
                               "penalty|turn_penalty|delay") >= 0) {
        wt_note(rows->notes, WT_NOTE_ASSUMED, "turn penalties without a unit", file,
                "the penalties are taken as seconds; the heading \"penalty (min)\" says otherwise");
    }
    wt_names_clear(&r.seen);
    return ok && wt_table_finish(rows->table, error);
}

/* Takes over `table`, which may be NULL after a failure. */
static bool read_table(wt_reading *reading, wt_table *table, wt_network *network, wt_error *error) {
    wt_turn_rows rows = {
        .reading = reading, .table = table, .network = network, .notes = &reading->notes};
    bool ok = table && wt_table_check_size(table, WT_MAX_TURNS, "turns", -1, error) &&
              wt_star_build(&rows.leaving, network, WT_LEAVING, error);
    if (ok) {
        rows.penalty = wt_table_column(table, PENALTY);
        ok = wt_table_column(table, "ib_link_id") >= 0 ? wt_read_movement_rows(&rows, error)
                                                       : read_plain_rows(&rows, error);
    }
    wt_star_clear(&rows.leaving);
    wt_table_free(table);
    return ok;
}

bool wt_read_turns(wt_reading *reading, const char *path, wt_network *network, wt_error *error) {
    return read_table(reading, wt_table_open(reading, path, HEADER_KEYS, error), network, error);
}

/* Takes the table out of the file's settings. */
static bool read_attribute(wt_reading *reading, wt_network_file *file, bool ignore,
                           wt_error *error) {
    wt_file_setting *setting = file->settings;
    size_t left = file->setting_count;
    for (; left > 0 && strcmp(setting->key, "turn_table") != 0; left--) {
        setting++;
    }
    if (left == 0) {
        return true;
    }
    char *text = setting->value;
    char *name = wt_text_format(error, "%s, turn_table", file->link_path);
    wt_source source = {.place = {name, 0}, .text = text, .size = strlen(text), .rest = text};
    free(setting->key);
    memmove(setting, setting + 1, (left - 1) * sizeof *setting);
    file->setting_count--;
    bool ok =
        name &&
        (ignore || read_table(reading, wt_table_from_source(reading, &source, HEADER_KEYS, error),
                              file->network, error));
    wt_source_clear(&source);
    free(name);
    return ok;
}

static bool read_movements(wt_reading *reading, wt_network_file *file, bool ignore,
                           wt_error *error) {
    char *path = NULL;
    bool ok = wt_find_beside(file->link_path, "movement.csv", &path, error);
    if (path && ignore) {
        wt_unread_add(reading, path, WT_PART_FILE, wt_path_name(path), WT_PART_HARMLESS);
    } else if (path) {
        ok = wt_read_turns(reading, path, file->network, error);
    }
    free(path);
    return ok;
}

bool wt_read_own_turns(wt_reading *reading, wt_network_file *file, bool ignore, wt_error *error) {
    wt_turns *turns = &file->network->turns;
    if (ignore) {
        turns->count = turns->link_count = 0;
    }
    return file->format == WT_GMNS ? read_movements(reading, file, ignore, error)
                                   : read_attribute(reading, file, ignore, error);
}
