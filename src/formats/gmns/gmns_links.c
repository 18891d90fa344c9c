#include "formats/gmns/gmns_links.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/network/link_record.h"
#include "network/lengths.h"

#include <string.h>

typedef struct builder {
    const wt_link_rows *rows;
    const wt_use_list *uses;
    const wt_gmns_config *config;
    const wt_road_table *roads;
    wt_notes *notes;
    wt_network *network;
    wt_gmns_pending *pending; /* by link */
} builder;

/* A link on its way from its row to its record. */
typedef struct draft {
    const wt_link_row *row;
    wt_link_record record;
    const wt_road_type *road;
    bool for_cars; /* if not, values of 0 are no fault */
} draft;

static void refuse_link(const builder *b, const draft *d, const char *cause) {
    wt_note(b->notes, WT_NOTE_ERROR, "link rows with a bad value", d->record.place, "link %s %s",
            d->record.id, cause);
}

/* A list of uses has the last word. Without one, the type and the lanes decide. */
static wt_uses banned_uses(const builder *b, const draft *d, const wt_road_type *own_road) {
    static const char topic[] = "links closed as not being for cars";
    const wt_link_record *record = &d->record;
    const char *list = wt_row_text(b->rows, d->row->uses);
    wt_uses banned = list[0] ? WT_USES_ALL & ~b->uses[d->row->uses].allowed
                             : wt_uses_banned_by_type(record->type, own_road);
    if (list[0] && b->uses[d->row->uses].unclear) {
        wt_note(b->notes, WT_NOTE_WARNING, "links with a use that may include cars", record->place,
                "link %s has allowed_uses \"%.60s\", which is unknown, and is left open; say what "
                "it stands for in use_group.csv",
                record->id, list);
    } else if (list[0] && (banned & WT_USE_CAR)) {
        wt_note(b->notes, WT_NOTE_ASSUMED, topic, record->place,
                "link %s has allowed_uses \"%.60s\", and is closed to cars", record->id, list);
    } else if (banned & WT_USE_CAR) {
        wt_note(b->notes, WT_NOTE_ASSUMED, topic, record->place,
                "link %s is closed, being a %s; \"cars = yes\" in [road %s] opens it", record->id,
                record->type, record->type);
    } else if (d->row->laneless && !list[0]) {
        wt_note(b->notes, WT_NOTE_ASSUMED, topic, record->place,
                "link %s is closed, as it has 0 lanes; if it is a connector, say so in its "
                "facility_type",
                record->id);
        banned = WT_USES_MOTOR;
    }
    return banned;
}

static double lanes_of(const builder *b, const draft *d) {
    double lanes = d->row->lanes;
    if (lanes < 0) {
        refuse_link(b, d, "has a negative number of lanes; give 1 or more");
    } else if (!(lanes > 0) && d->for_cars) {
        wt_note(b->notes, WT_NOTE_ASSUMED, "links without a number of lanes", d->record.place,
                "link %s has no lanes; 1 is used", d->record.id);
    }
    return lanes > 0 ? lanes : 1;
}

static double capacity_of(const builder *b, const draft *d) {
    const wt_link_row *row = d->row;
    if (!isnan(row->link_capacity) && (row->link_capacity != 0 || d->for_cars)) {
        return row->link_capacity;
    }
    if (!isnan(row->capacity) && (row->capacity != 0 || d->for_cars)) {
        return row->capacity * (b->rows->total_capacity ? 1 : lanes_of(b, d));
    }
    if (!wt_link_record_needs_capacity(&d->record)) {
        return NAN;
    }
    double capacity = d->road->capacity * lanes_of(b, d);
    wt_note(b->notes, WT_NOTE_ASSUMED, "links with the capacity of their road type",
            d->record.place, "link %s has no capacity; %g veh/h a lane is used, as for [road %s]",
            d->record.id, d->road->capacity, d->road->name);
    return capacity;
}

/* TAPLite divides a period's flow by this factor to find its peak, which is to shrink capacity. */
static void apply_load_factor(const builder *b, draft *d) {
    double factor = d->row->load_factor;
    if (isnan(factor) || factor == 1) {
        return;
    }
    bool applies = b->config->period_hours > 0 && factor > 0;
    d->record.capacity *= applies ? factor : 1;
    wt_note(b->notes, applies ? WT_NOTE_ASSUMED : WT_NOTE_WARNING, "links with a peak factor",
            d->record.place, "link %s has a peak factor of %g, which %s", d->record.id, factor,
            applies ? "multiplies its capacity, as in TAPLite"
                    : "is ignored; give demand in veh/h");
}

/* TAPLite numbers its delay functions. Its Akcelik function has no capacity under the root. */
static void name_latency(const builder *b, draft *d) {
    static const char *const codes[] = {"0", "1", "3", "4", "5", "conic", NULL};
    static const wt_latency_kind kinds[] = {WT_BPR,    WT_CONICAL, WT_BPR2,
                                            WT_INRETS, WT_AKCELIK, WT_CONICAL};
    wt_link_record *record = &d->record;
    int code = wt_text_choice(record->latency, codes);
    if (code >= 0) {
        record->latency = wt_latency_names[kinds[code]];
        record->beta = kinds[code] == WT_INRETS ? NAN : record->beta;
    } else if (strcmp(record->latency, "2") == 0 || strcmp(record->latency, "6") == 0) {
        refuse_link(b, d,
                    "has the vdf_type of TAPLite's queue or signal function, which we lack; give 0 "
                    "(BPR), 1 (conical), 3 (BPR2), 4 (INRETS) or 5 (Akcelik)");
    }
}

/* An explicit time wins. Another has to wait for the units. */
static wt_gmns_pending plan_time(const builder *b, draft *d) {
    const wt_link_row *row = d->row;
    wt_link_record *record = &d->record;
    if (!isnan(row->time) || (!wt_link_record_needs_capacity(record) && isnan(row->speed))) {
        record->free_flow_time = row->time;
        return (wt_gmns_pending){.length = isnan(row->length) && b->config->measure_lengths};
    }
    record->free_flow_time = 0;
    wt_gmns_pending pending = {.length = isnan(row->length), .time = true, .speed = row->speed};
    pending.own_unit = row->speed > 0 && !row->speed_in_kph;
    if (row->speed < 0 || (row->speed == 0 && d->for_cars)) {
        refuse_link(b, d, "has a free_speed of 0 or less; give a positive one, or a vdf_fftt");
    } else if (!(row->speed > 0)) {
        pending.speed = d->road->speed * d->road->speed_factor;
        wt_note(b->notes, WT_NOTE_ASSUMED, "links without a speed", record->place,
                "link %s has no free_speed; %g km/h is used, as for [road %s]", record->id,
                pending.speed, d->road->name);
    }
    const wt_node *nodes = b->network->nodes;
    if (pending.length && b->network->geographic && wt_point_known(nodes[row->from].at) &&
        wt_point_known(nodes[row->to].at)) {
        wt_note(b->notes, WT_NOTE_ASSUMED, "links without a length", record->place,
                "link %s has no length; that of its shape is used", record->id);
    } else if (pending.length) {
        refuse_link(b, d, "has no travel time; give its length and free_speed, or a vdf_fftt");
    }
    return pending;
}

static wt_link_record record_of(const wt_link_rows *rows, const wt_link_row *row) {
    wt_link_record record = wt_link_record_blank((wt_place){rows->path, row->line});
    record.id = wt_row_text(rows, row->id);
    record.name = wt_row_text(rows, row->name);
    record.type = wt_row_text(rows, row->type);
    record.geometry = wt_row_text(rows, row->geometry);
    record.latency = wt_row_text(rows, row->latency);
    record.coefficients = wt_row_text(rows, row->coefficients);
    record.osm_ways = wt_row_text(rows, row->osm_way);
    record.from = row->from;
    record.to = row->to;
    record.both_ways = row->both_ways;
    record.closed = row->closed;
    record.length = row->length;
    record.lanes = row->lanes;
    record.toll = row->toll;
    record.preload = row->preload;
    record.slope = row->slope;
    record.alpha = row->alpha;
    record.beta = row->beta;
    return record;
}

static bool add_link(builder *b, const wt_link_row *row, wt_error *error) {
    size_t errors = b->notes->error_count;
    draft d = {row, record_of(b->rows, row), NULL, true};
    wt_link_record *record = &d.record;
    if (!wt_uses_parse(b->network, wt_row_text(b->rows, row->no_through), &record->no_through,
                       error)) {
        return false;
    }
    const wt_road_type *own_road = wt_road_table_find(b->roads, record->type);
    d.road = own_road ? own_road : wt_road_table_find(b->roads, "other");
    record->banned = banned_uses(b, &d, own_road);
    d.for_cars = !row->closed && !(record->banned & WT_USE_CAR);
    bool numbered_akcelik = strcmp(record->latency, "5") == 0;
    name_latency(b, &d);
    record->capacity = capacity_of(b, &d);
    apply_load_factor(b, &d);
    record->beta *= numbered_akcelik ? record->capacity : 1;
    wt_gmns_pending pending = plan_time(b, &d);
    if (wt_link_record_needs_capacity(record)) {
        wt_link_record_inherit(record, d.road, b->notes);
    }
    int first = b->network->link_count;
    bool ok =

        b->notes->error_count > errors || wt_link_record_add(record, b->network, b->notes, error);
    for (int link = first; ok && link < b->network->link_count; link++) {
        b->pending[link] = pending;
    }
    return ok;
}

bool wt_gmns_add_links(wt_reading *reading, const wt_link_rows *rows, const wt_use_list *uses,
                       const wt_gmns_config *config, wt_network *network, wt_error *error) {
    builder b = {rows, uses, config, reading->options.roads, &reading->notes, network, NULL};
    bool ok = WT_NEW(b.pending, 2 * rows->count, error);
    for (size_t r = 0; ok && r < rows->count; r++) {
        ok = add_link(&b, &rows->rows[r], error);
    }
    ok = ok && wt_gmns_apply_units(reading, config, b.pending, rows->path, network, error);
    free(b.pending);
    return ok;
}
