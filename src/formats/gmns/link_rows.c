#include "formats/gmns/link_rows.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/gmns/link_cells.h"
#include "formats/gmns/link_ends.h"

#include <string.h>

typedef enum travel {
    FORWARDS,
    BACKWARDS,
    BOTH_WAYS
} travel;

typedef struct reader {
    wt_link_cells cells;
    wt_link_rows *rows;
    wt_network *network;
    wt_link_ends *ends; /* where the links make the nodes; else NULL */
    long row_count;
} reader;

static int column_of(const reader *r, wt_link_field field) {
    return wt_link_column(r->cells.columns, r->cells.table, WT_SIDE_AB, field);
}

/* -1 after noting an error, and also, with `ok` false, if memory ran out. */
static int node_in(const reader *r, wt_link_field field, bool *ok, wt_error *error) {
    wt_table *table = r->cells.table;
    int column = column_of(r, field);
    const char *id = wt_table_id(table, column);
    int node = wt_names_find(&r->network->node_ids, id);
    if (!id[0]) {
        wt_note(r->cells.notes, WT_NOTE_ERROR, "links without a node", wt_table_place(table),
                "%s is blank; fill it in or, if the row is not a link, remove it",
                wt_table_heading(table, column));
    } else if (node < 0 && r->ends) {
        node = wt_network_add_node(r->network, id, error);
        *ok &= node >= 0;
    } else if (node < 0) {
        wt_note(r->cells.notes, WT_NOTE_ERROR, "links with an unknown node", wt_table_place(table),
                "%s \"%.60s\" is not in %s; correct it, or add the node",
                wt_table_heading(table, column), id,
                r->cells.layer ? "the layer of nodes" : "node.csv");
    }
    return node;
}

static bool find_ends(const reader *r, wt_link_row *row, wt_error *error) {
    bool ok = true;
    row->from = row->to = -1;
    if (wt_link_has_field(r->cells.columns, WT_FIELD_FROM)) {
        row->from = node_in(r, WT_FIELD_FROM, &ok, error);
        row->to = node_in(r, WT_FIELD_TO, &ok, error);
        if (row->from < 0 || row->to < 0) {
            return ok;
        }
    }
    return !r->ends || wt_link_ends_place(r->ends, wt_row_text(r->rows, row->geometry), row,
                                          wt_table_place(r->cells.table), error);
}

static travel travel_by_code(const reader *r, const char *code, const char *id) {
    static const char *const codes[][10] = {
        [FORWARDS] = {"1", "1.0", "yes", "true", "y", "ab", "f", "ft"},
        [BACKWARDS] = {"-1", "-1.0", "reverse", "ba", "t", "tf"},
        [BOTH_WAYS] = {"", "0", "0.0", "no", "false", "b", "both"}};
    for (travel way = FORWARDS; way <= BOTH_WAYS; way++) {
        if (wt_text_choice(code, codes[way]) >= 0) {
            return way;
        }
    }
    wt_note(r->cells.notes, WT_NOTE_ERROR, "link rows with a bad value",
            wt_table_place(r->cells.table),
            "link %s has the direction \"%.40s\"; give 1 (A to B), -1 (B to A) or 0 (both), or "
            "set the column aside with --columns direction=",
            id, code);
    return FORWARDS;
}

static travel travel_in(const reader *r, const char *id) {
    const wt_link_columns *columns = r->cells.columns;
    wt_table *table = r->cells.table;
    if (!wt_table_blank(table, column_of(r, WT_FIELD_DIRECTED))) {
        return wt_table_flag_or(table, column_of(r, WT_FIELD_DIRECTED), true) ? FORWARDS
                                                                              : BOTH_WAYS;
    }
    if (wt_link_has_field(columns, WT_FIELD_DIRECTION)) {
        return travel_by_code(r, wt_link_cell(&r->cells, WT_FIELD_DIRECTION), id);
    }
    bool both = columns->sided || !wt_link_has_field(columns, WT_FIELD_FROM);
    wt_note(r->cells.notes, WT_NOTE_ASSUMED,
            both ? "links taken as two-way" : "links taken as one-way", wt_table_place(table),
            "link %s has no value for directed, so it is %s", id, both ? "two-way" : "one-way");
    return both ? BOTH_WAYS : FORWARDS;
}

bool wt_link_row_call_reverse(wt_link_rows *rows, wt_link_row *row, wt_error *error) {
    char *id = wt_text_format(error, "%s-reverse", wt_row_text(rows, row->id));
    row->id = id ? wt_names_add(&rows->texts, id, error) : -1;
    free(id);
    return row->id >= 0;
}

static bool add_side(reader *r, wt_link_row row, wt_side side, wt_error *error) {
    wt_link_rows *rows = r->rows;
    size_t errors = r->cells.notes->error_count;
    if (side == WT_SIDE_BA) {
        int from = row.to;
        row.to = row.from;
        row.from = from;
    }
    r->cells.side = side;
    if (!wt_link_cells_read(&r->cells, &rows->texts, &row, error) ||
        !WT_RESERVE(rows->rows, rows->capacity, rows->count + 1, error)) {
        return false;
    }
    rows->rows[rows->count] = row;
    rows->count += r->cells.notes->error_count == errors;
    return true;
}

static bool name_row(reader *r, wt_link_row *row, wt_error *error) {
    wt_table *table = r->cells.table;
    char number[24];
    wt_print(number, sizeof number, "%ld", r->row_count);
    const char *own = wt_table_id(table, column_of(r, WT_FIELD_ID));
    if (!own[0]) {
        wt_note(r->cells.notes, WT_NOTE_ASSUMED, "links named after their row",
                wt_table_place(table), "this link has no link_id, so it is called %s", number);
    }
    row->id = wt_names_add(&r->rows->texts, own[0] ? own : number, error);
    return row->id >= 0;
}

static bool add_row(reader *r, wt_error *error) {
    wt_table *table = r->cells.table;
    wt_names *texts = &r->rows->texts;
    wt_link_row row = {.line = wt_table_place(table).line};
    r->row_count++;
    r->cells.side = WT_SIDE_AB;
    row.drawn_backwards = strcmp(wt_table_id(table, column_of(r, WT_FIELD_SHAPE_ORDER)), "-1") == 0;
    row.geometry = wt_names_add(texts, wt_link_cell(&r->cells, WT_FIELD_GEOMETRY), error);
    row.geometry_id =
        wt_names_add(texts, wt_table_id(table, column_of(r, WT_FIELD_GEOMETRY_ID)), error);
    row.osm_way = wt_names_add(texts, wt_table_id(table, column_of(r, WT_FIELD_OSM_WAY)), error);
    if (row.geometry < 0 || row.osm_way < 0 || row.geometry_id < 0 || !find_ends(r, &row, error)) {
        return false;
    }
    if (row.from < 0 || row.to < 0) {
        return true;
    }
    if (!name_row(r, &row, error)) {
        return false;
    }
    travel way = travel_in(r, wt_row_text(r->rows, row.id));
    if (way == BOTH_WAYS && r->cells.columns->sided && row.from != row.to) {
        return add_side(r, row, WT_SIDE_AB, error) &&
               wt_link_row_call_reverse(r->rows, &row, error) &&
               add_side(r, row, WT_SIDE_BA, error);
    }
    row.both_ways = way == BOTH_WAYS;
    return add_side(r, row, way == BACKWARDS ? WT_SIDE_BA : WT_SIDE_AB, error);
}

static void copy_unit(const reader *r, wt_link_field field, char *unit, size_t size) {
    const wt_link_columns *columns = r->cells.columns;
    int column = columns->at[WT_SIDE_AB][field][0];
    if (columns->unit[field]) {
        wt_print(unit, size, "%s", columns->unit[field]);
    } else if (column >= 0) {
        wt_heading_unit(wt_table_heading(r->cells.table, column), unit, size);
    }
}

static bool check_ends(const reader *r, wt_error *error) {
    const wt_link_columns *columns = r->cells.columns;
    bool from = wt_link_has_field(columns, WT_FIELD_FROM);
    bool to = wt_link_has_field(columns, WT_FIELD_TO);
    if ((from && to) ||
        (r->ends && !from && !to && wt_link_has_field(columns, WT_FIELD_GEOMETRY))) {
        return true;
    }
    const char *name = from ? "to_node_id" : "from_node_id";
    wt_place place = wt_table_place(r->cells.table);
    return wt_refuse(error,
                     "%s:%ld: there is no column \"%s\", only %s; --columns %s=NAME names it",
                     place.file, place.line, name, wt_table_headings(r->cells.table).text, name);
}

bool wt_link_rows_read(wt_link_rows *rows, wt_reading *reading, wt_table *table,
                       wt_link_source source, wt_network *network, wt_error *error) {
    wt_link_ends ends = {.network = network, .notes = &reading->notes};
    reader r = {.cells = {table, &rows->columns, &reading->notes, .layer = source != WT_FROM_GMNS},
                .rows = rows,
                .network = network,
                .ends = source == WT_FROM_LAYER_ALONE ? &ends : NULL};
    rows->path = wt_table_place(table).file;
    if (wt_names_add(&rows->texts, "", error) < 0 ||
        !wt_link_columns_find(&rows->columns, table, reading->options.columns, r.cells.layer,
                              error) ||
        !check_ends(&r, error) ||
        !wt_table_check_size(table, WT_MAX_LINKS, "links",
                             rows->columns.at[WT_SIDE_AB][WT_FIELD_DIRECTED][0], error)) {
        return false;
    }
    copy_unit(&r, WT_FIELD_LENGTH, rows->length_unit, sizeof rows->length_unit);
    copy_unit(&r, WT_FIELD_SPEED, rows->speed_unit, sizeof rows->speed_unit);
    bool ok = true;
    while (ok && wt_table_next(table)) {
        ok = add_row(&r, error);
    }
    ok = ok && wt_link_ends_check(&ends, rows, error);
    wt_link_ends_clear(&ends);
    return ok && wt_table_finish(table, error) &&
           (r.row_count > 0 ||
            (wt_notes_pass(&reading->notes, error) &&
             wt_refuse(error, "%s: there are no links below the header", rows->path)));
}

void wt_link_rows_clear(wt_link_rows *rows) {
    wt_names_clear(&rows->texts);
    free(rows->rows);
    *rows = (wt_link_rows){0};
}
