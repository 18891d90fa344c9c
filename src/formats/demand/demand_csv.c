/* Reads demand as CSV: long, with a row for each pair, or square. */
#include "base/memory.h"
#include "base/number.h"
#include "formats/bearing.h"
#include "formats/demand/demand.h"
#include "formats/text/spelling.h"
#include "formats/text/table.h"

#include <string.h>

#define ORIGIN                                                                                     \
    "origin|o_zone_id|orig_taz|origin_zone|origin_id|origin_zone_id|origin_taz|from_zone|"         \
    "from_zone_id|from_taz|o_zone|o_taz|orig|from|from_id|source|o"
#define DESTINATION                                                                                \
    "destination|d_zone_id|dest_taz|destination_zone|destination_id|destination_zone_id|"          \
    "destination_taz|dest_zone|to_zone|to_zone_id|to_taz|d_zone|d_taz|dest|to|to_id|target|d"
#define ORIGIN_NODE "origin_node|origin_node_id|o_node_id|o_node|from_node|from_node_id"
#define DESTINATION_NODE "destination_node|destination_node_id|d_node_id|d_node|to_node|to_node_id"
#define VOLUME "volume|demand|trips|flow|total|vehicles|count|value|od_flow|veh_h|vph"
#define TRIP_ID "trip_id|agent_id|vehicle_id|veh_id|person_id|tour_id|trip_no|trip_number"
#define NO_VOLUME                                                                                  \
    "id|fid|oid|objectid|key|index|idx|row|no|nr|number|code|*time|depart*|start|hour|minutes|"    \
    "cost|dist*|length|mode|purpose|type|class|zone|node"
#define TOTAL "total|totals|sum|grand_total|row_total|column_total|all"

/* The names of a coordinate: each of four words for the end, with each suffix. */
#define AXIS(a, b, c, d, suffix) a suffix "|" b suffix "|" c suffix "|" d suffix
#define X_OF(...)                                                                                  \
    AXIS(__VA_ARGS__, "_x")                                                                        \
    "|" AXIS(__VA_ARGS__, "_lon") "|" AXIS(__VA_ARGS__, "_lng") "|" AXIS(__VA_ARGS__, "_longitud"  \
                                                                                      "e")
#define Y_OF(...)                                                                                  \
    AXIS(__VA_ARGS__, "_y") "|" AXIS(__VA_ARGS__, "_lat") "|" AXIS(__VA_ARGS__, "_latitude")
#define ORIGIN_X X_OF("origin", "o", "from", "orig")

typedef struct reader {
    wt_table *table;
    wt_demand *demand;
    wt_notes *notes;
} reader;

/* The columns of a long table. An id has one, a point two. */
typedef struct long_columns {
    int origin[2], destination[2];
    int volume; /* -1 in a list of trips */
} long_columns;

static bool is_total(const reader *in, const char *id) {
    return *id > '9' && wt_names_find(&in->demand->ids, id) < 0 && wt_heading_rank(id, TOTAL) >= 0;
}

static void note_total(const reader *in, wt_place place, const char *what) {
    wt_note(in->notes, WT_NOTE_ASSUMED, "totals in a demand table", place,
            "this %s is taken for totals, and left out", what);
}

static bool read_number(reader *in, int column, double *value) {
    wt_error problem;
    if (wt_table_number(in->table, column, value, &problem)) {
        return true;
    }
    wt_note(in->notes, WT_NOTE_ERROR, "cells that are not numbers", (wt_place){0}, "%s",
            problem.message);
    return false;
}

/* Sets `end` to the origin or destination in `columns`, or to -1 after noting a problem. */
static bool read_end(reader *in, const int columns[2], int *end, wt_error *error) {
    wt_place place = wt_table_place(in->table);
    *end = -1;
    if (in->demand->kind != WT_ENDS_BY_POINT) {
        const char *id = wt_table_id(in->table, columns[0]);
        if (*id == '\0') {
            wt_note(in->notes, WT_NOTE_ERROR, "trips without an origin or a destination", place,
                    "column %d is empty; give the id of a zone or a node", columns[0] + 1);
            return true;
        }
        *end = wt_demand_end(in->demand, id, place.line, error);
        return *end >= 0;
    }
    wt_point at;
    if (!read_number(in, columns[0], &at.x) || !read_number(in, columns[1], &at.y)) {
        return true;
    }
    char id[2 * WT_NUMBER_SIZE];
    size_t length = wt_format_exact(id, at.x);
    id[length] = ' ';
    wt_format_exact(id + length + 1, at.y);
    *end = wt_demand_end(in->demand, id, place.line, error);
    if (*end >= 0) {
        in->demand->ends[*end].at = at;
    }
    return *end >= 0;
}

static bool read_long(reader *in, const long_columns *columns, wt_error *error) {
    wt_table *table = in->table;
    while (wt_table_next(table)) {
        if ((is_total(in, wt_table_text(table, columns->origin[0])) ||
             is_total(in, wt_table_peek(table, 0))) &&
            wt_table_blank(table, columns->destination[0])) {
            note_total(in, wt_table_place(table), "row");
            continue;
        }
        wt_trip trip = {.volume = 1};
        if (!read_end(in, columns->origin, &trip.origin, error) ||
            !read_end(in, columns->destination, &trip.destination, error)) {
            return false;
        }
        if ((columns->volume < 0 || read_number(in, columns->volume, &trip.volume)) &&
            trip.origin >= 0 && trip.destination >= 0 &&
            !wt_demand_add(in->demand, trip, wt_table_place(table).line, in->notes, error)) {
            return false;
        }
    }
    return true;
}

/* Whether the header names both ends, as ids or else as points. */
static bool find_ends(reader *in, long_columns *columns) {
    const wt_table *table = in->table;
    *columns = (long_columns){{wt_table_column(table, ORIGIN "|" ORIGIN_NODE), -1},
                              {wt_table_column(table, DESTINATION "|" DESTINATION_NODE), -1},
                              -1};
    if (columns->origin[0] >= 0 && columns->destination[0] >= 0) {
        bool nodes = wt_heading_rank(wt_table_heading(table, columns->origin[0]), ORIGIN_NODE) >= 0;
        in->demand->kind = nodes ? WT_ENDS_BY_NODE : WT_ENDS_BY_ID;
        return true;
    }
    long_columns points = {{wt_table_column(table, ORIGIN_X),
                            wt_table_column(table, Y_OF("origin", "o", "from", "orig"))},
                           {wt_table_column(table, X_OF("destination", "d", "to", "dest")),
                            wt_table_column(table, Y_OF("destination", "d", "to", "dest"))},
                           -1};
    if (points.origin[0] < 0 || points.origin[1] < 0 || points.destination[0] < 0 ||
        points.destination[1] < 0) {
        return false;
    }
    *columns = points;
    in->demand->kind = WT_ENDS_BY_POINT;
    return true;
}

/* An id or a time would pass for a volume, so their names rule them out. */
static bool may_be_volume(const char *heading) {
    return !wt_name_has_words(heading, NO_VOLUME) ||
           (wt_name_has_words(heading, "trips|veh|vehs|vehicles|cars|vol*|flow*|demand|peak") &&
            !wt_name_has_words(heading, "id|*time"));
}

static void doubt_period(const reader *in, const char *heading) {
    if (wt_name_has_words(heading, "day|daily|weekday|aadt|24 h")) {
        wt_note(in->notes, WT_NOTE_WARNING, "demand that may not be hourly",
                wt_table_place(in->table),
                "\"%.60s\" seems to be for a day, but volumes are read as vehicles an hour; unless "
                "the capacities or a scenario allow for that, scale them with --growth",
                heading);
    }
}

/* The volume is the column of that name, or else the only other column with a name. A list of
 * trips has none. */
static bool find_volume(reader *in, long_columns *columns, wt_error *error) {
    int others = 0;
    int other = -1;
    for (int column = 0; column < wt_table_width(in->table); column++) {
        if (*wt_table_heading(in->table, column) && column != columns->origin[0] &&
            column != columns->origin[1] && column != columns->destination[0] &&
            column != columns->destination[1]) {
            others++;
            other = column;
        }
    }
    wt_table *table = in->table;
    columns->volume = wt_table_require(table, VOLUME, NULL);
    int trip_id = columns->volume < 0 ? wt_table_column(table, TRIP_ID) : -1;
    if (trip_id >= 0) {
        in->demand->lists_trips = true;
        wt_note(
            in->notes, others == 1 ? WT_NOTE_ASSUMED : WT_NOTE_WARNING, "lists of trips",
            wt_table_place(table),
            "there is \"%.60s\" but no column \"volume\", so each row is read as one trip an hour",
            wt_table_heading(table, trip_id));
        return true;
    }
    if (columns->volume < 0 && others == 1 && may_be_volume(wt_table_heading(table, other))) {
        columns->volume = other;
        wt_note(in->notes, WT_NOTE_ASSUMED, "demand columns known by position",
                wt_table_place(table), "column \"%.60s\" is read as the volume",
                wt_table_heading(table, other));
    }
    doubt_period(in, wt_table_heading(table, columns->volume));
    return columns->volume >= 0 || wt_table_require(table, VOLUME, error) >= 0;
}

/* The header's width without empty cells at its end. */
static int named_width(const wt_table *table) {
    int width = wt_table_width(table);
    while (width > 0 && *wt_table_heading(table, width - 1) == '\0') {
        width--;
    }
    return width;
}

/* A square table as it is being read. */
typedef struct square {
    int label_column;   /* of the origins; empty columns may stand to its left */
    int *end_of_column; /* or -1 */
    int column_ends;    /* the ends that head a column come first; how many they are */
    int new_origins;    /* rows whose id heads no column */
    int known_origins;
} square;

static bool read_destinations(reader *in, square *grid, wt_place place, wt_error *error) {
    int last = named_width(in->table) - 1;
    for (int column = 0; column < wt_table_width(in->table); column++) {
        const char *id = wt_table_heading_id(in->table, column);
        grid->end_of_column[column] = -1;
        if (column <= grid->label_column || *id == '\0') {
            continue;
        }
        if (column == last && is_total(in, id)) {
            note_total(in, place, "table's last column");
            continue;
        }
        if (wt_names_find(&in->demand->ids, id) >= 0) {
            return wt_refuse(error,
                             "%s:%ld: \"%.60s\" heads two columns; a square table needs the id of "
                             "each destination, once, above its column",
                             place.file, place.line, id);
        }
        grid->end_of_column[column] = wt_demand_end(in->demand, id, place.line, error);
        if (grid->end_of_column[column] < 0) {
            return false;
        }
    }
    grid->column_ends = in->demand->ids.count;
    return true;
}

static bool read_square_row(reader *in, square *grid, wt_error *error) {
    wt_table *table = in->table;
    wt_place place = wt_table_place(table);
    wt_trip trip = {0};
    if (!read_end(in, (int[]){grid->label_column, -1}, &trip.origin, error)) {
        return false;
    }
    if (trip.origin >= grid->column_ends) {
        grid->new_origins++;
    } else if (trip.origin >= 0) {
        grid->known_origins++;
    }
    int width = wt_table_row_width(table);
    for (int column = grid->label_column + 1; column < width && trip.origin >= 0; column++) {
        const char *text = wt_table_text(table, column);
        if (column >= wt_table_width(table) || *text == '\0' || strcmp(text, "-") == 0) {
            continue;
        }
        trip.destination = grid->end_of_column[column];
        if (trip.destination < 0 && *wt_table_heading(table, column) == '\0') {
            wt_note(in->notes, WT_NOTE_ERROR, "trips without an origin or a destination", place,
                    "column %d has \"%.60s\" but no destination above it", column + 1, text);
        } else if (trip.destination >= 0 && read_number(in, column, &trip.volume) &&
                   !wt_demand_add(in->demand, trip, place.line, in->notes, error)) {
            return false;
        }
    }
    return true;
}

static bool refuse_layout(const wt_table *table, wt_place header, wt_error *error) {
    return wt_refuse(error,
                     "%s:%ld: this is not a demand table: it starts \"%.40s\", \"%.40s\". Head the "
                     "columns origin, destination and volume; or, for a square table, put the "
                     "zone ids along the first row and down the first column",
                     header.file, header.line, wt_table_heading(table, 0),
                     wt_table_heading(table, 1));
}

/* With words for headings, or a number in the corner, any table could pass for a square one. Then
 * its first row must have the id of a column. */
static bool may_be_square(wt_table *table, int label_column) {
    const char *corner = wt_table_heading(table, label_column);
    const char *origin = wt_table_id(table, label_column);
    int width = named_width(table);
    bool numbered =
        !wt_is_numeral(corner) && wt_is_numeral(wt_table_heading(table, label_column + 1));
    bool likely = width > label_column + 1 && (*corner == '\0' || numbered);
    for (int column = label_column + 1; !likely && column < width; column++) {
        likely = *origin && strcmp(wt_table_heading_id(table, column), origin) == 0;
    }
    return likely;
}

static bool check_rows(const reader *in, const square *grid, wt_place header, wt_error *error) {
    if (grid->new_origins == 0 && grid->known_origins == grid->column_ends) {
        return true;
    }
    /* A table without ids has volumes where they would be. */
    if (wt_is_numeral(wt_table_heading(in->table, grid->label_column))) {
        return refuse_layout(in->table, header, error);
    }
    wt_note(in->notes, WT_NOTE_WARNING, "demand tables that are not square", header,
            "the table has %d origins and %d destinations, %d of them the same; see whether an id "
            "is mistyped or the file was cut short",
            grid->known_origins + grid->new_origins, grid->column_ends, grid->known_origins);
    return true;
}

static bool read_square(reader *in, wt_error *error) {
    wt_table *table = in->table;
    wt_place header = wt_table_place(table);
    square grid = {0};
    bool more = wt_table_next(table);
    while (grid.label_column + 2 < wt_table_width(table) &&
           *wt_table_heading(table, grid.label_column) == '\0' &&
           *wt_table_text(table, grid.label_column) == '\0' && more) {
        grid.label_column++;
    }
    bool ok = (may_be_square(table, grid.label_column) || refuse_layout(table, header, error)) &&
              WT_NEW(grid.end_of_column, wt_table_width(table), error) &&
              read_destinations(in, &grid, header, error);
    for (; ok && more; more = wt_table_next(table)) {
        if (is_total(in, wt_table_text(table, grid.label_column))) {
            note_total(in, wt_table_place(table), "row");
        } else {
            ok = read_square_row(in, &grid, error);
        }
    }
    free(grid.end_of_column);
    return ok && check_rows(in, &grid, header, error);
}

/* Three columns with a number on top of the last, and an id in the corner. */
static bool is_bare_list(const wt_table *table) {
    const char *corner = wt_table_heading(table, 0);
    const char *second = wt_table_heading(table, 1);
    bool same_kind =
        *corner && !wt_is_blank(second) && wt_is_numeral(corner) == wt_is_numeral(second);
    return named_width(table) == 3 && same_kind && wt_is_numeral(wt_table_heading(table, 2));
}

static bool read_table(reader *in, wt_error *error) {
    long_columns columns;
    if (find_ends(in, &columns)) {
        return find_volume(in, &columns, error) && read_long(in, &columns, error);
    }
    if (is_bare_list(in->table)) {
        wt_note(in->notes, WT_NOTE_ASSUMED, "demand columns known by position",
                wt_table_place(in->table),
                "there is no header, so the columns are read as origin, destination and volume");
        wt_table_keep_header(in->table);
        return read_long(in, &(long_columns){{0, -1}, {1, -1}, 2}, error);
    }
    return read_square(in, error);
}

bool wt_read_demand_csv(wt_reading *reading, wt_source *source, wt_demand *demand,
                        wt_error *error) {
    reader in = {.demand = demand, .notes = &reading->notes};
    in.table = wt_table_from_source(reading, source, ORIGIN "|" ORIGIN_NODE "|" ORIGIN_X, error);
    bool ok = in.table && read_table(&in, error) && wt_table_finish(in.table, error);
    wt_table_free(in.table);
    return ok;
}
