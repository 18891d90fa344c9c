#include "formats/gmns/link_columns.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>

enum {
    NAME_SIZE = 128,
    SHAPEFILE_NAME_LENGTH = 10
};

typedef struct dialect {
    wt_link_field field;
    bool gis_only;
    const char *spellings, *unit;
} dialect;

#define GMNS(field, spellings, unit)                                                               \
    { WT_FIELD_##field, false, spellings, unit }
#define GIS(field, spellings, unit)                                                                \
    { WT_FIELD_##field, true, spellings, unit }

/* Of a field's rows, the first that the table has is used. */
static const dialect dialects[] = {
    GMNS(FROM, "from_node_id|from_node|a_node", NULL),
    GIS(FROM, "a|from_id|from|f_node|start_node|i_node|from_node_no|u", NULL),
    GMNS(TO, "to_node_id|to_node|b_node", NULL),
    GIS(TO, "b|to_id|to|t_node|end_node|j_node|to_node_no|v", NULL),
    GMNS(ID, "link_id|road_link_id", NULL),
    GIS(ID, "id|link", NULL),
    GMNS(DIRECTED, "directed", NULL),
    GIS(DIRECTION, "direction|dir|oneway", NULL),
    GMNS(SHAPE_ORDER, "dir_flag", NULL),
    GIS(GEOMETRY, "wkt", NULL),
    GMNS(GEOMETRY, "geometry", NULL),
    GMNS(GEOMETRY_ID, "geometry_id", NULL),
    GMNS(OSM_WAY, "osm_way_id", NULL),
    GMNS(NAME, "name", NULL),
    GIS(NAME, "street|street_name|road_name", NULL),
    GMNS(TYPE, "facility_type", NULL),
    GMNS(TYPE, "link_type_name", NULL),
    GMNS(TYPE, "link_type", NULL),
    GIS(TYPE, "type|highway|fclass|road_type|factype|ftype", NULL),
    GMNS(USES, "allowed_uses", NULL),
    GMNS(USES, "allowed_use", NULL),
    GIS(USES, "modes", NULL),
    GMNS(NO_THROUGH, "no_through", NULL),
    GMNS(CLOSED, "closed", NULL),
    GMNS(LENGTH, "length", NULL),
    GMNS(LENGTH, "length_km", "km"),
    GMNS(LENGTH, "length_m|length_in_meter", "m"),
    GMNS(LENGTH, "length_mi|length_in_mile", "mi"),
    GMNS(LENGTH, "length_ft", "ft"),
    GIS(LENGTH, "distance|dist|len", NULL),
    GMNS(MILES, "vdf_length_mi", NULL),
    GMNS(SPEED, "free_speed|free_flow_speed", NULL),
    GMNS(SPEED, "free_speed_kmph|free_speed_kph|speed_kph|speed_kmh", "kph"),
    GMNS(SPEED, "free_speed_mph|speed_mph", "mph"),
    GIS(SPEED, "speed|ff_speed|ffs|spd", NULL),
    GMNS(MPH, "vdf_free_speed_mph", NULL),
    GMNS(SPEED_TAG, "free_speed_raw", NULL),
    GMNS(TIME, "vdf_fftt1|vdf_fftt|free_flow_time", NULL),
    GIS(TIME, "fftt|ff_time|travel_time", NULL),
    GMNS(LANES, "lanes|number_of_lanes", NULL),
    GIS(LANES, "num_lanes|n_lanes|lane", NULL),
    GMNS(CAPACITY, "capacity", NULL),
    GMNS(CAPACITY, "lane_capacity", "lane"),
    GIS(CAPACITY, "cap", NULL),
    GMNS(LINK_CAPACITY, "vdf_cap1|vdf_cap", NULL),
    GMNS(LOAD_FACTOR, "vdf_plf|vdf_peak_load_factor", NULL),
    GMNS(PEAK_FACTOR, "vdf_phf1", NULL),
    GMNS(TOLL, "toll", NULL),
    GMNS(TOLL, "vdf_toll|vdf_toll1", NULL),
    GMNS(PRELOAD, "preload|vdf_preload|vdf_preload1", NULL),
    GMNS(LATENCY, "latency|vdf_type|vdf_type1|vdf", NULL),
    GMNS(ALPHA, "vdf_alpha1|vdf_alpha|alpha", NULL),
    GMNS(BETA, "vdf_beta1|vdf_beta|beta", NULL),
    GMNS(CONICAL_ALPHA, "conic_a", NULL),
    GMNS(CONICAL_BETA, "conic_b", NULL),
    GMNS(SLOPE, "slope_per_vehicle", NULL),
    GMNS(COEFFICIENTS, "coefficients", NULL),
};

/* The queue model that DTALite and TAPLite apply after an assignment, and what GIS programs add. */
static const char harmless[] = "vdf_gamma1|vdf_mu1|vdf_theta1|vdf_cp|vdf_cd|vdf_n|vdf_s|vdf_code|"
                               "cutoff_speed|base_volume|shape_length|shape_leng";

const char wt_link_header_keys[] = "from_node_id|from_node|a_node|wkt";

static const char *const side_names[] = {"ab", "ba"};

/* Leaves `name` without "ab" or "ba" at either end; false if it has none. */
static bool cut_side(const char *name, wt_side side, char stem[NAME_SIZE]) {
    int length = (int)strcspn(name, "([");
    while (length > 0 && name[length - 1] == ' ') {
        length--;
    }
    wt_print(stem, NAME_SIZE, "%.*s", length, name);
    if (wt_text_ends_with(stem, side_names[side])) {
        stem[strlen(stem) - 2] = '\0';
        return stem[0] != '\0';
    }
    wt_print(stem, NAME_SIZE, "%.*s", length - 2, length > 2 ? name + 2 : "");
    return stem[0] && wt_text_starts_with(name, side_names[side]);
}

static int sided_column(const wt_table *table, const char *spellings, wt_side side) {
    for (int column = 0; column < wt_table_width(table); column++) {
        char stem[NAME_SIZE];
        if (cut_side(wt_table_heading(table, column), side, stem) &&
            wt_heading_rank(stem, spellings) >= 0) {
            return column;
        }
    }
    return -1;
}

static bool begins_a_spelling(const char *start, const char *spellings) {
    for (const char *at = spellings; *at; at += *at == '|') {
        if (wt_text_starts_with(at, start)) {
            return true;
        }
        at += strcspn(at, "|");
    }
    return false;
}

/* The first dialect with a name that a Shapefile would cut to `heading`, unless that leaves open
 * which field is meant. */
static const dialect *cut_short(const char *heading) {
    const dialect *found = NULL;
    for (size_t i = 0; strlen(heading) == SHAPEFILE_NAME_LENGTH && i < WT_COUNT(dialects); i++) {
        if (wt_heading_rank(heading, dialects[i].spellings) >= 0) {
            return NULL;
        }
        if (begins_a_spelling(heading, dialects[i].spellings)) {
            if (found && (found->field != dialects[i].field || found->unit)) {
                return NULL;
            }
            found = found ? found : &dialects[i];
        }
    }
    return found;
}

static int plain_column(const wt_table *table, const dialect *row) {
    int found = wt_table_column(table, row->spellings);
    for (int column = 0; found < 0 && column < wt_table_width(table); column++) {
        found = cut_short(wt_table_heading(table, column)) == row ? column : -1;
    }
    return found;
}

static void add_source(wt_link_columns *columns, wt_side side, const dialect *row, int column) {
    int *sources = columns->at[side][row->field], count = 0;
    while (sources[count] >= 0) {
        count++;
    }
    if (column >= 0 && count < WT_MOST_SOURCES) {
        sources[count] = column;
        columns->unit[row->field] = row->unit;
    }
}

static void add_sided(wt_link_columns *columns, const wt_table *table, const dialect *row,
                      const char *spellings) {
    for (wt_side side = WT_SIDE_AB; row->field >= WT_FIELD_NAME && side <= WT_SIDE_BA; side++) {
        int column = sided_column(table, spellings, side);
        if (column >= 0) {
            wt_table_column(table, wt_table_heading(table, column)); /* read, even if it is blank */
            add_source(columns, side, row, column);
            columns->sided = true;
        }
    }
}

static const dialect *dialect_called(const char *name) {
    for (size_t i = 0; i < WT_COUNT(dialects); i++) {
        if (wt_heading_rank(name, dialects[i].spellings) >= 0) {
            return &dialects[i];
        }
    }
    return NULL;
}

static int column_headed(const wt_table *table, const char *heading) {
    for (int column = 0; column < wt_table_width(table); column++) {
        if (wt_text_equal(wt_table_heading(table, column), heading)) {
            return column;
        }
    }
    return -1;
}

static bool name_column(wt_link_columns *columns, const wt_table *table, const char *name,
                        const char *heading, bool *settled, wt_error *error) {
    const dialect *row = dialect_called(name);
    bool only[2] = {false, false};
    for (wt_side side = WT_SIDE_AB; !row && side <= WT_SIDE_BA; side++) {
        char stem[NAME_SIZE];
        row = cut_side(name, side, stem) ? dialect_called(stem) : NULL;
        only[side] = row != NULL;
    }
    if (!row) {
        return wt_refuse(error,
                         "columns: there is no field \"%s\"; give one such as from_node_id, "
                         "capacity or free_speed_ab, as docs/gmns.md lists them",
                         name);
    }
    int column = heading[0] ? column_headed(table, heading) : -1;
    bool sided = columns->sided;
    columns->sided = false;
    if (column < 0 && heading[0] && !only[WT_SIDE_AB] && !only[WT_SIDE_BA]) {
        add_sided(columns, table, row, heading);
    }
    if (column < 0 && heading[0] && !columns->sided) {
        return wt_refuse(error, "%s: there is no column \"%s\" to read as %s; it has %s",
                         wt_table_place(table).file, heading, name, wt_table_headings(table).text);
    }
    add_source(columns, WT_SIDE_AB, row, only[WT_SIDE_BA] ? -1 : column);
    add_source(columns, WT_SIDE_BA, row, only[WT_SIDE_AB] ? -1 : column);
    columns->sided |= sided || only[WT_SIDE_AB] || only[WT_SIDE_BA];
    settled[row->field] = true;
    return true;
}

static bool name_columns(wt_link_columns *columns, const wt_table *table, const char *named,
                         bool *settled, wt_error *error) {
    for (const char *at = named ? named : ""; *(at += strspn(at, ", \t\n"));) {
        char pair[2 * NAME_SIZE];
        size_t length = strcspn(at, ",\n");
        wt_print(pair, sizeof pair, "%.*s", (int)length, at);
        at += length;
        char *mark = strchr(pair, '=');
        if (!mark) {
            return wt_refuse(error, "columns: \"%s\" is not like capacity=CAP_HOUR", pair);
        }
        *mark = '\0';
        if (!name_column(columns, table, wt_text_trim(pair), wt_text_trim(mark + 1), settled,
                         error)) {
            return false;
        }
    }
    return true;
}

/* A second column for a field is looked for only where real files fill one or the other. */
static bool wants(const wt_link_columns *columns, const dialect *row) {
    return !wt_link_has_field(columns, row->field) || row->field == WT_FIELD_TYPE ||
           row->field == WT_FIELD_USES || row->field == WT_FIELD_TOLL ||
           row->field == WT_FIELD_GEOMETRY;
}

bool wt_link_columns_find(wt_link_columns *columns, wt_table *table, const char *named, bool layer,
                          wt_error *error) {
    *columns = (wt_link_columns){0};
    memset(columns->at, -1, sizeof columns->at);
    bool settled[WT_FIELD_COUNT] = {false};
    if (!name_columns(columns, table, named, settled, error)) {
        return false;
    }
    bool gis = layer || columns->sided;
    for (size_t i = 0; !gis && i < WT_COUNT(dialects); i++) {
        gis = dialects[i].field >= WT_FIELD_NAME &&
              sided_column(table, dialects[i].spellings, WT_SIDE_AB) >= 0 &&
              sided_column(table, dialects[i].spellings, WT_SIDE_BA) >= 0;
    }
    for (const dialect *row = dialects; row < dialects + WT_COUNT(dialects); row++) {
        if (settled[row->field] || (row->gis_only && !gis) || !wants(columns, row)) {
            continue;
        }
        if (gis) {
            add_sided(columns, table, row, row->spellings);
        }
        int column = plain_column(table, row);
        add_source(columns, WT_SIDE_AB, row, column);
        add_source(columns, WT_SIDE_BA, row, column);
    }
    int from = columns->at[WT_SIDE_AB][WT_FIELD_FROM][0];
    columns->gmns = !columns->sided &&
                    (!layer || (from >= 0 && wt_heading_rank(wt_table_heading(table, from),
                                                             "from_node_id|from_node") >= 0));
    wt_table_pass_over(table, harmless);
    if (wt_link_has_field(columns, WT_FIELD_LENGTH)) {
        wt_table_pass_over(table, "distance");
    }
    return true;
}

int wt_link_column(const wt_link_columns *columns, const wt_table *table, wt_side side,
                   wt_link_field field) {
    const int *sources = columns->at[side][field];
    for (int i = 0; sources[0] >= 0 && sources[1] >= 0 && sources[i] >= 0; i++) {
        if (!wt_table_blank(table, sources[i])) {
            return sources[i];
        }
    }
    int last = sources[0];
    for (int i = 1; last >= 0 && sources[i] >= 0; i++) {
        last = wt_table_text(table, last)[0] ? last : sources[i];
    }
    return last;
}
