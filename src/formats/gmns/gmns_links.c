#include "formats/gmns/gmns_links.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/network/link_record.h"
#include "formats/network/osm_tags.h"
#include "formats/text/table.h"
#include "network/lengths.h"

#include <string.h>

typedef enum column {
    FROM,
    TO,
    ID,
    NAME,
    TYPE,
    DIRECTED,
    LENGTH,
    SPEED,
    LANES,
    LANE_CAPACITY,
    USES,
    TOLL,
    GEOMETRY,
    GEOMETRY_ID,
    TIME,
    LINK_CAPACITY,
    ALPHA,
    BETA,
    PEAK_FACTOR,
    LATENCY,
    SLOPE,
    COEFFICIENTS,
    PRELOAD,
    CLOSED,
    COLUMN_COUNT
} column;

/* dir_flag is not here: it only orders shape points, which we orient by the nodes. */
static const char *const spellings[COLUMN_COUNT] = {
    [FROM] = "from_node_id|from_node|a_node",
    [TO] = "to_node_id|to_node|b_node",
    [ID] = "link_id|road_link_id",
    [NAME] = "name",
    [TYPE] = "facility_type|link_type_name|link_type",
    [DIRECTED] = "directed",
    [LENGTH] = "length",
    [SPEED] = "free_speed|free_flow_speed",
    [LANES] = "lanes|number_of_lanes",
    [LANE_CAPACITY] = "capacity|lane_capacity",
    [USES] = "allowed_uses",
    [TOLL] = "toll|vdf_toll|vdf_toll1",
    [GEOMETRY] = "geometry",
    [GEOMETRY_ID] = "geometry_id",
    [TIME] = "vdf_fftt1|vdf_fftt|free_flow_time",
    [LINK_CAPACITY] = "vdf_cap1|vdf_cap",
    [ALPHA] = "vdf_alpha1|vdf_alpha|alpha",
    [BETA] = "vdf_beta1|vdf_beta|beta",
    [PEAK_FACTOR] = "vdf_phf1|vdf_plf",
    [LATENCY] = "latency|vdf_type|vdf_type1|vdf",
    [SLOPE] = "slope_per_vehicle",
    [COEFFICIENTS] = "coefficients",
    [PRELOAD] = "preload|vdf_preload|vdf_preload1",
    [CLOSED] = "closed",
};

/* Each link keeps its own bends, so sharing a long shape without limit would fill the memory. */
enum {
    MAX_SHARED_BYTES = 1000,
    MAX_SHARERS = 32
};

typedef struct shape {
    char *wkt;
    int uses;
} shape;

typedef struct reader {
    wt_reading *reading;
    wt_notes *notes;
    wt_network *network;
    wt_table *table;
    int at[COLUMN_COUNT];
    long row_count;
    wt_gmns_pending *pending; /* by link */
    size_t pending_capacity;
    wt_names shape_ids; /* from geometry.csv */
    shape *shapes;
    size_t shape_capacity;
} reader;

static const char *text_in(const reader *r, column c) {
    return wt_table_blank(r->table, r->at[c]) ? "" : wt_table_text(r->table, r->at[c]);
}

static double number_in(const reader *r, column c) {
    return wt_table_number_or(r->table, r->at[c], NAN);
}

static bool flag_in(const reader *r, column c, bool fallback) {
    return wt_table_flag_or(r->table, r->at[c], fallback);
}

static int node_in(const reader *r, column c) {
    const char *id = wt_table_id(r->table, r->at[c]);
    int node = wt_names_find(&r->network->node_ids, id);
    if (!id[0]) {
        wt_note(r->notes, WT_NOTE_ERROR, "links without a node", wt_table_place(r->table),
                "%s is blank; fill it in or, if the row is not a link, remove it",
                wt_table_heading(r->table, r->at[c]));
    } else if (node < 0) {
        wt_note(r->notes, WT_NOTE_ERROR, "links with an unknown node", wt_table_place(r->table),
                "%s \"%.60s\" is not in node.csv; correct it, or add the node",
                wt_table_heading(r->table, r->at[c]), id);
    }
    return node;
}

/* A use that we do not know may be a group that includes cars, so it leaves the link open. */
static bool allows_cars(const reader *r, const wt_link_record *record) {
    static const char *const cars[] = {"all",   "auto", "car", "cars", "sov",
                                       "drive", "a",    "c",   NULL};
    static const char *const others[] = {
        "walk", "w",       "foot",  "ped",     "pedestrian", "bike",  "b",     "bicycle",
        "bus",  "transit", "rail",  "railway", "tram",       "ferry", "truck", "hov",
        "hov2", "hov3",    "hov3+", "taxi",    "parking",    NULL};
    static const char between[] = " ,;|/[]'\"";
    const char *uses = text_in(r, USES);
    bool unknown = false;
    for (const char *at = uses; *(at += strspn(at, between)); at += strcspn(at, between)) {
        char use[16];
        wt_print(use, sizeof use, "%.*s", (int)strcspn(at, between), at);
        if (wt_text_choice(use, cars) >= 0) {
            return true;
        }
        unknown |= wt_text_choice(use, others) < 0;
    }
    if (uses[0]) {
        wt_note(r->notes, WT_NOTE_ASSUMED,
                unknown ? "links with a use that may include cars"
                        : "links closed as not being for cars",
                record->place, "link %s has allowed_uses \"%.60s\", and is %s", record->id, uses,
                unknown ? "left open" : "closed");
    }
    return unknown || !uses[0];
}

static void refuse_link(const reader *r, const wt_link_record *record, const char *cause) {
    wt_note(r->notes, WT_NOTE_ERROR, "links with a bad value", record->place, "link %s %s",
            record->id, cause);
}

static double lanes_in(const reader *r, wt_link_record *record) {
    int count;
    double lanes = wt_osm_fewest(text_in(r, LANES), &count);
    if (count > 1 && isfinite(lanes)) {
        wt_note(r->notes, WT_NOTE_ASSUMED, "links with several numbers of lanes", record->place,
                "link %s has lanes %.60s; the fewest are used", record->id, text_in(r, LANES));
        return record->lanes = lanes;
    }
    record->lanes = lanes = number_in(r, LANES);
    if (lanes < 0) {
        refuse_link(r, record, "has a negative number of lanes; give 1 or more");
    } else if (!(lanes > 0) && !record->closed) {
        wt_note(r->notes, WT_NOTE_ASSUMED, "links without a number of lanes", record->place,
                "link %s has no lanes; 1 is used", record->id);
    }
    return lanes > 0 ? lanes : 1;
}

static void read_capacity(const reader *r, wt_link_record *record, const wt_road_type *road) {
    record->capacity = number_in(r, LINK_CAPACITY);
    if (!isnan(record->capacity)) {
        return;
    }
    double capacity = number_in(r, LANE_CAPACITY);
    if (!isnan(capacity) && !(capacity == 0 && record->closed)) {
        record->capacity =
            capacity * (r->reading->options.total_capacity ? 1 : lanes_in(r, record));
    } else if (wt_link_record_needs_capacity(record)) {
        record->capacity = road->capacity * lanes_in(r, record);
        wt_note(r->notes, WT_NOTE_ASSUMED, "links with the capacity of their road type",
                record->place, "link %s has no capacity; %g veh/h a lane is used, as for [road %s]",
                record->id, road->capacity, road->name);
    }
}

/* Exports of OpenStreetMap may pass its speed limits on as they stand, unit and all. */
static void read_speed(const reader *r, const wt_link_record *record, const wt_road_type *road,
                       wt_gmns_pending *pending) {
    pending->speed = wt_osm_speed_with_unit(text_in(r, SPEED));
    if (pending->speed > 0) {
        return;
    }
    pending->speed = number_in(r, SPEED);
    pending->own_unit = pending->speed > 0;
    if (pending->speed < 0 || (pending->speed == 0 && !record->closed)) {
        refuse_link(r, record, "has a free_speed of 0 or less; give a positive one, or a vdf_fftt");
    } else if (!pending->own_unit) {
        pending->speed = road->speed * road->speed_factor;
        wt_note(r->notes, WT_NOTE_ASSUMED, "links without a speed", record->place,
                "link %s has no free_speed; %g km/h is used, as for [road %s]", record->id,
                pending->speed, road->name);
    }
}

/* An explicit time wins. Another has to wait for the units. */
static wt_gmns_pending read_time(const reader *r, wt_link_record *record,
                                 const wt_road_type *road) {
    wt_gmns_pending pending = {0};
    record->free_flow_time = number_in(r, TIME);
    if (!isnan(record->free_flow_time) ||
        (!wt_link_record_needs_capacity(record) && !text_in(r, SPEED)[0])) {
        return pending;
    }
    record->free_flow_time = 0;
    pending = (wt_gmns_pending){.length = isnan(record->length), .time = true};
    read_speed(r, record, road, &pending);
    const wt_node *nodes = r->network->nodes;
    if (pending.length && r->network->geographic && wt_point_known(nodes[record->from].at) &&
        wt_point_known(nodes[record->to].at)) {
        wt_note(r->notes, WT_NOTE_ASSUMED, "links without a length", record->place,
                "link %s has no length; that of its shape is used", record->id);
    } else if (pending.length) {
        refuse_link(r, record, "has no travel time; give its length and free_speed, or a vdf_fftt");
    }
    return pending;
}

static const char *shape_in(const reader *r) {
    if (text_in(r, GEOMETRY)[0] || r->shape_ids.count == 0) {
        return text_in(r, GEOMETRY);
    }
    const char *id = wt_table_id(r->table, r->at[GEOMETRY_ID]);
    int number = wt_names_find(&r->shape_ids, id);
    shape *found = number >= 0 ? &r->shapes[number] : NULL;
    if (found && ++found->uses > MAX_SHARERS &&
        strnlen(found->wkt, MAX_SHARED_BYTES + 1) > MAX_SHARED_BYTES) {
        wt_note(r->notes, WT_NOTE_WARNING, "links drawn straight for want of a readable shape",
                wt_table_place(r->table),
                "more than %d links share the long geometry \"%.60s\"; give each its own part",
                MAX_SHARERS, id);
        return "";
    }
    return found ? found->wkt : "";
}

static wt_gmns_pending read_values(const reader *r, wt_link_record *record) {
    record->name = text_in(r, NAME);
    record->type = text_in(r, TYPE);
    record->geometry = shape_in(r);
    record->latency = text_in(r, LATENCY);
    record->coefficients = text_in(r, COEFFICIENTS);
    record->both_ways = !flag_in(r, DIRECTED, true);
    record->closed = flag_in(r, CLOSED, false) || !allows_cars(r, record);
    record->length = number_in(r, LENGTH);
    record->toll = number_in(r, TOLL);
    record->preload = number_in(r, PRELOAD);
    record->slope = number_in(r, SLOPE);
    record->alpha = number_in(r, ALPHA);
    record->beta = number_in(r, BETA);
    if (!text_in(r, DIRECTED)[0]) {
        wt_note(r->notes, WT_NOTE_ASSUMED, "links taken as one-way", record->place,
                "link %s has no value for directed, so it is one-way", record->id);
    }
    double peak_factor = number_in(r, PEAK_FACTOR);
    if (!isnan(peak_factor) && peak_factor != 1) {
        wt_note(r->notes, WT_NOTE_WARNING, "links with a peak factor", record->place,
                "link %s has a peak factor of %g, which is ignored; give demand in veh/h",
                record->id, peak_factor);
    }
    const wt_road_type *road = wt_road_table_find(r->reading->options.roads, record->type);
    road = road ? road : wt_road_table_find(r->reading->options.roads, "other");
    read_capacity(r, record, road);
    wt_gmns_pending pending = read_time(r, record, road);
    if (wt_link_record_needs_capacity(record)) {
        wt_link_record_inherit(record, road, r->notes);
    }
    return pending;
}

static bool add_row(reader *r, wt_error *error) {
    wt_link_record record = wt_link_record_blank(wt_table_place(r->table));
    size_t errors = r->notes->error_count;
    r->row_count++;
    record.from = node_in(r, FROM);
    record.to = node_in(r, TO);
    if (record.from < 0 || record.to < 0) {
        return true;
    }
    const char *own = wt_table_id(r->table, r->at[ID]);
    char *id = own[0] ? wt_text_copy(own, error) : wt_text_format(error, "%ld", r->row_count);
    if (!id) {
        return false;
    }
    if (!own[0]) {
        wt_note(r->notes, WT_NOTE_ASSUMED, "links named after their row", record.place,
                "this link has no link_id, so it is called %s", id);
    }
    record.id = id;
    wt_gmns_pending pending = read_values(r, &record);
    int first = r->network->link_count;
    bool ok = WT_RESERVE(r->pending, r->pending_capacity, first + 2, error) &&
              (r->notes->error_count > errors ||
               wt_link_record_add(&record, r->network, r->notes, error));
    for (int link = first; ok && link < r->network->link_count; link++) {
        r->pending[link] = pending;
    }
    free(id);
    return ok;
}

static bool add_shape(reader *r, const char *id, const char *wkt, wt_error *error) {
    int count = r->shape_ids.count;
    if (wt_names_find(&r->shape_ids, id) >= 0) {
        return true;
    }
    char *copy = wt_text_copy(wkt, error);
    if (!copy || !WT_RESERVE(r->shapes, r->shape_capacity, count + 1, error) ||
        wt_names_add(&r->shape_ids, id, error) < 0) {
        free(copy);
        return false;
    }
    r->shapes[count] = (shape){copy, 0};
    return true;
}

static bool read_shapes(reader *r, const char *link_path, wt_error *error) {
    char *path = NULL;
    if (r->at[GEOMETRY_ID] >= 0 && !wt_find_beside(link_path, "geometry.csv", &path, error)) {
        return false;
    }
    if (!path) {
        return true;
    }
    wt_table *table = wt_table_open(r->reading, path, spellings[GEOMETRY_ID], error);
    int id = table ? wt_table_require(table, spellings[GEOMETRY_ID], error) : -1;
    int wkt = id >= 0 ? wt_table_require(table, spellings[GEOMETRY], error) : -1;
    bool ok = wkt >= 0;
    while (ok && wt_table_next(table)) {
        ok = add_shape(r, wt_table_id(table, id), wt_table_text(table, wkt), error);
    }
    ok = ok && wt_table_finish(table, error);
    wt_table_free(table);
    free(path);
    return ok;
}

static bool find_columns(reader *r, wt_gmns_config *config, wt_error *error) {
    for (column c = FROM; c < COLUMN_COUNT; c++) {
        r->at[c] = c <= TO ? wt_table_require(r->table, spellings[c], error)
                           : wt_table_column(r->table, spellings[c]);
        if (c <= TO && r->at[c] < 0) {
            return false;
        }
    }
    wt_gmns_read_headings(config,
                          r->at[LENGTH] >= 0 ? wt_table_heading(r->table, r->at[LENGTH]) : "",
                          r->at[SPEED] >= 0 ? wt_table_heading(r->table, r->at[SPEED]) : "");
    if (r->at[LANE_CAPACITY] >= 0 && r->at[LINK_CAPACITY] < 0) {
        wt_note(
            r->notes, WT_NOTE_READ, "capacities", wt_table_place(r->table), "%s",
            r->reading->options.total_capacity
                ? "capacity is read as the whole link's"
                : "capacity is read as per lane; if it is the whole link's, give --total-capacity");
    }
    return true;
}

bool wt_gmns_read_links(wt_reading *reading, const char *path, wt_gmns_config *config,
                        wt_network_file *file, wt_error *error) {
    reader r = {.reading = reading, .notes = &reading->notes, .network = file->network};
    r.table = wt_table_open(reading, path, spellings[FROM], error);
    if (!r.table) {
        return false;
    }
    file->link_path = wt_table_place(r.table).file;
    bool ok = find_columns(&r, config, error) &&
              wt_table_check_size(r.table, WT_MAX_LINKS, "links", r.at[DIRECTED], error) &&
              read_shapes(&r, path, error);
    while (ok && wt_table_next(r.table)) {
        ok = add_row(&r, error);
    }
    ok = ok && wt_table_finish(r.table, error) &&
         (r.row_count > 0 || (wt_notes_pass(r.notes, error) &&
                              wt_refuse(error, "%s: there are no links below the header", path))) &&
         wt_gmns_apply_units(reading, config, r.pending, file->link_path, r.network, error);
    wt_table_free(r.table);
    for (int i = 0; i < r.shape_ids.count; i++) {
        free(r.shapes[i].wkt);
    }
    wt_names_clear(&r.shape_ids);
    free(r.shapes);
    free(r.pending);
    return ok;
}
