#include "formats/demand/zone_table.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "study/road_system.h"

#include <math.h>
#include <string.h>

static const char id_headings[] = "zone|zone_id|taz|taz_id|z|zone_no|centroid|node|node_id|id";
static const char bad_rows[] = "rows of zones that cannot be used";
static const double largest_amount = 1e9;

typedef enum amount {
    HOUSEHOLDS,
    POPULATION,
    JOBS,
    ORIGINS,
    DESTINATIONS,
    AMOUNT_COUNT
} amount;

static const char *const amount_headings[AMOUNT_COUNT] = {
    "households|household|hh|hhs|tothh|total_households|dwellings",
    "population|pop|totpop|total_population|persons|residents",
    "jobs|employment|emp|totemp|total_employment|employees",
    "origins|productions|production|trips_out|trip_ends|trips",
    "destinations|attractions|attraction|trips_in"};

typedef struct reader {
    wt_table *table;
    wt_notes *notes;
    const wt_network *network;
    const wt_gravity_settings *settings;
    int id_column, gate_column, column[AMOUNT_COUNT];
    long *line_of_id;
    int *zone_of_node; /* its position in the trip ends plus 1, or 0 */
} reader;

static const wt_names *known_ids(const wt_network *network) {
    return network->zone_ids.count > 0 ? &network->zone_ids : &network->node_ids;
}

static bool find_columns(reader *r, const char *path, wt_error *error) {
    if ((r->id_column = wt_table_require(r->table, id_headings, error)) < 0) {
        return false;
    }
    wt_name_list used = {0};
    for (int a = 0; a < AMOUNT_COUNT; a++) {
        r->column[a] = wt_table_column(r->table, amount_headings[a]);
        if (r->column[a] >= 0 && (a != POPULATION || r->column[HOUSEHOLDS] < 0)) {
            wt_name_list_add(&used, wt_table_heading(r->table, r->column[a]));
        }
    }
    r->gate_column = wt_table_column(r->table, "gate|external");
    if (used.length == 0) {
        return wt_refuse(error,
                         "%s: no column gives households, population, jobs, origins or "
                         "destinations; the columns are %s",
                         path, wt_table_headings(r->table).text);
    }
    wt_note(r->notes, WT_NOTE_READ, "columns of zones", (wt_place){path, 0},
            "zones are named by \"%s\", and their trips come from %s",
            wt_table_heading(r->table, r->id_column), used.text);
    return true;
}

/* NaN for a blank. */
static double read_amount(reader *r, amount which) {
    int column = r->column[which];
    double value = wt_table_number_or(r->table, column, NAN);
    if (value < 0 || value > largest_amount) {
        wt_note(r->notes, WT_NOTE_ERROR, bad_rows, wt_table_place(r->table),
                "\"%s\" has %g; give a number from 0 to a billion",
                wt_table_heading(r->table, column), value);
    }
    return value;
}

/* Trip ends stand before land use. Where only one kind of end is given, the other equals it. */
static wt_gravity_zone read_zone(reader *r, int node) {
    double v[AMOUNT_COUNT];
    for (int a = 0; a < AMOUNT_COUNT; a++) {
        v[a] = read_amount(r, (amount)a);
    }
    bool has_ends = !isnan(v[ORIGINS]) || !isnan(v[DESTINATIONS]);
    bool lacks_homes = isnan(v[HOUSEHOLDS]) && isnan(v[POPULATION]) &&
                       (r->column[HOUSEHOLDS] >= 0 || r->column[POPULATION] >= 0);
    if (!has_ends && (lacks_homes || (isnan(v[JOBS]) && r->column[JOBS] >= 0) ||
                      (isnan(v[HOUSEHOLDS]) && isnan(v[POPULATION]) && isnan(v[JOBS])))) {
        wt_note(r->notes, WT_NOTE_ASSUMED, "zones with blank cells", wt_table_place(r->table),
                "a blank cell of this zone counts as 0");
    }
    wt_gravity_zone zone = wt_zone_of_land_use(node, v[HOUSEHOLDS], fmax(v[POPULATION], 0),
                                               fmax(v[JOBS], 0), r->settings);
    if (has_ends) {
        zone.origins = isnan(v[ORIGINS]) ? v[DESTINATIONS] : v[ORIGINS];
        zone.destinations = isnan(v[DESTINATIONS]) ? v[ORIGINS] : v[DESTINATIONS];
    }
    zone.gate = wt_table_flag_or(r->table, r->gate_column, false);
    return zone;
}

/* The node of the row's zone, or -1 after a note. */
static int read_node(reader *r) {
    const wt_names *ids = known_ids(r->network);
    const char *noun = ids == &r->network->zone_ids ? "zone" : "node";
    wt_place place = wt_table_place(r->table);
    int id = wt_names_find(ids, wt_table_text(r->table, r->id_column));
    id = id >= 0 ? id : wt_names_find(ids, wt_table_id(r->table, r->id_column));
    if (id < 0) {
        wt_note(r->notes, WT_NOTE_ERROR, bad_rows, place,
                "the network has no %s \"%.60s\"; correct the id or remove the row", noun,
                wt_table_text(r->table, r->id_column));
        return -1;
    }
    if (r->line_of_id[id] > 0) {
        wt_note(r->notes, WT_NOTE_ERROR, bad_rows, place,
                "line %ld has %s \"%.60s\" already; keep one row", r->line_of_id[id], noun,
                wt_names_at(ids, id));
        return -1;
    }
    r->line_of_id[id] = place.line;
    return ids == &r->network->zone_ids ? r->network->node_of_zone[id] : id;
}

/* DOS ended a file with this byte, and a spreadsheet makes a row of it. */
static bool is_end_mark(const reader *r) {
    for (int column = 1; column < wt_table_row_width(r->table); column++) {
        if (*wt_table_text(r->table, column)) {
            return false;
        }
    }
    return strcmp(wt_table_text(r->table, 0), "\x1A") == 0;
}

/* Zones that share a node add up. */
static void read_row(reader *r, wt_trip_ends *ends) {
    int node = is_end_mark(r) ? -1 : read_node(r);
    if (node < 0) {
        return;
    }
    wt_gravity_zone zone = read_zone(r, node);
    if (r->zone_of_node[node] == 0) {
        ends->zones[ends->count] = zone;
        r->zone_of_node[node] = ++ends->count;
    } else {
        ends->zones[r->zone_of_node[node] - 1].origins += zone.origins;
        ends->zones[r->zone_of_node[node] - 1].destinations += zone.destinations;
    }
}

static void note_gates(const reader *r, const char *path, const wt_trip_ends *ends, int rows) {
    wt_name_list names = {.bare = true};
    double trips = 0;
    for (int z = rows; z < ends->count; z++) {
        trips += ends->zones[z].origins;
        if (z < rows + 20) {
            wt_name_list_add(&names, wt_zone_name(r->network, ends->zones[z].node));
        }
    }
    int gates = ends->count - rows;
    char volume[WT_NUMBER_SIZE];
    if (gates > 0) {
        wt_note(r->notes, gates > rows ? WT_NOTE_WARNING : WT_NOTE_ASSUMED, "zones without a row",
                (wt_place){path, 0},
                "%d of %d zones have no row and are taken as gates at the edge, through which %s "
                "veh/h enter: %s%s",
                gates, ends->count, wt_format_readable(volume, trips), names.text,
                gates > 20 ? ", ..." : "");
    }
}

bool wt_is_zone_table(const wt_table *table) {
    bool found = false;
    for (int a = 0; a < AMOUNT_COUNT; a++) {
        found |= wt_table_column(table, amount_headings[a]) >= 0;
    }
    return found;
}

static wt_table *open_table(wt_reading *reading, const char *path, const char *text,
                            wt_error *error) {
    if (!text) {
        return wt_table_open(reading, path, id_headings, error);
    }
    wt_source source = {.place.file = path, .size = strlen(text)};
    source.text = source.rest = wt_text_copy(text, error);
    return source.text ? wt_table_from_source(reading, &source, id_headings, error) : NULL;
}

bool wt_read_zone_table(wt_reading *reading, const char *path, const char *text,
                        const wt_network *network, int known_gates,
                        const wt_gravity_settings *settings, wt_trip_ends *ends, wt_error *error) {
    reader r = {.notes = &reading->notes, .network = network, .settings = settings};
    size_t errors = r.notes->error_count;
    r.table = open_table(reading, path, text, error);
    bool ok = r.table && find_columns(&r, path, error) &&
              WT_NEW(r.line_of_id, known_ids(network)->count, error) &&
              WT_NEW(r.zone_of_node, network->node_count, error) &&
              WT_NEW(ends->zones, known_ids(network)->count, error);
    while (ok && wt_table_next(r.table)) {
        read_row(&r, ends);
    }
    int rows = ends->count;
    ok = ok && wt_table_finish(r.table, error) &&
         (r.notes->error_count == errors || wt_notes_pass(r.notes, error)) &&
         (rows > 0 || wt_refuse(error, "%s: there are no zones below the header", path)) &&
         wt_add_gates(ends, network, settings, error);
    if (ok && ends->count - rows != known_gates) {
        note_gates(&r, path, ends, rows);
    }
    free(r.line_of_id);
    free(r.zone_of_node);
    wt_table_free(r.table);
    return ok;
}
