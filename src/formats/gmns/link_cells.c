#include "formats/gmns/link_cells.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/network/osm_speeds.h"
#include "formats/network/osm_values.h"

#include <math.h>
#include <string.h>

#define KM_PER_MILE 1.609344

static int column_of(const wt_link_cells *cells, wt_link_field field) {
    return wt_link_column(cells->columns, cells->table, cells->side, field);
}

const char *wt_link_cell(const wt_link_cells *cells, wt_link_field field) {
    int column = column_of(cells, field);
    return wt_table_blank(cells->table, column) ? "" : wt_table_text(cells->table, column);
}

static double number_in(const wt_link_cells *cells, wt_link_field field) {
    return wt_table_number_or(cells->table, column_of(cells, field), NAN);
}

/* For a value that the result does not rest on. */
static double number_if_any(const wt_link_cells *cells, wt_link_field field) {
    double value;
    return wt_parse_number(wt_link_cell(cells, field), &value) && isfinite(value) ? value : NAN;
}

/* "none" shuts everyone out, but "None" is how Python writes a missing value. */
static const char *uses_in(const wt_link_cells *cells) {
    const char *text = wt_table_text(cells->table, column_of(cells, WT_FIELD_USES));
    bool none = strcmp(text, "none") == 0 || strcmp(text, "NONE") == 0;
    return none ? text : wt_link_cell(cells, WT_FIELD_USES);
}

static double lanes_in(const wt_link_cells *cells, bool needed, const char *id) {
    const char *text = wt_link_cell(cells, WT_FIELD_LANES);
    int count;
    double lanes = wt_osm_fewest(text, &count);
    if (count > 1 && isfinite(lanes)) {
        wt_note(cells->notes, WT_NOTE_ASSUMED, "links with several numbers of lanes",
                wt_table_place(cells->table), "link %s has lanes %.60s; the fewest are used", id,
                text);
        return lanes;
    }
    return needed ? number_in(cells, WT_FIELD_LANES) : number_if_any(cells, WT_FIELD_LANES);
}

/* Exports of OpenStreetMap may pass its speed limits on as they stand, unit and all. Older ones
 * from osm2gmns drop the unit, which then shows only in the tag that they keep beside it. */
static void read_speed(const wt_link_cells *cells, wt_link_row *row, const char *id) {
    row->speed = number_in(cells, WT_FIELD_MPH) * KM_PER_MILE;
    if (isnan(row->speed)) {
        row->speed = wt_osm_speed_with_unit(wt_link_cell(cells, WT_FIELD_SPEED));
    }
    row->speed_in_kph = !isnan(row->speed);
    if (row->speed_in_kph) {
        return;
    }
    row->speed = number_in(cells, WT_FIELD_SPEED);
    const char *tag = wt_link_cell(cells, WT_FIELD_SPEED_TAG);
    double tagged = wt_osm_speed_with_unit(tag), bare;
    if (tagged > 0 && wt_scan_number(tag, &bare) && bare == row->speed) {
        wt_note(cells->notes, WT_NOTE_ASSUMED, "speeds in the unit of their tag",
                wt_table_place(cells->table), "link %s has a free_speed of %g, read as %.40s", id,
                row->speed, tag);
        row->speed = tagged;
        row->speed_in_kph = true;
    }
}

static double toll_in(const wt_link_cells *cells, const char *id) {
    const char *text = wt_link_cell(cells, WT_FIELD_TOLL);
    bool tolled;
    if (wt_is_numeral(text) || !wt_parse_flag(text, &tolled)) {
        return number_in(cells, WT_FIELD_TOLL);
    }
    if (tolled) {
        wt_note(cells->notes, WT_NOTE_ASSUMED, "toll roads without a price",
                wt_table_place(cells->table),
                "link %s has toll \"%.40s\", which is no amount; 0 is used", id, text);
    }
    return NAN;
}

/* A conical function has one parameter; files that give its second as well need not be warned. */
static void read_conical(const wt_link_cells *cells, wt_link_row *row) {
    double alpha = number_in(cells, WT_FIELD_CONICAL_ALPHA);
    if (alpha > 0) {
        row->alpha = alpha;
        row->beta = number_in(cells, WT_FIELD_CONICAL_BETA);
    }
    if (fabs(row->beta - (2 * row->alpha - 1) / (2 * row->alpha - 2)) < 1e-3) {
        row->beta = NAN;
    }
}

static void read_numbers(const wt_link_cells *cells, wt_link_row *row, const char *id) {
    row->closed = wt_table_flag_or(cells->table, column_of(cells, WT_FIELD_CLOSED), false);
    row->length = number_in(cells, WT_FIELD_LENGTH);
    row->miles = number_if_any(cells, WT_FIELD_MILES);
    row->toll = toll_in(cells, id);
    row->preload = number_in(cells, WT_FIELD_PRELOAD);
    row->slope = number_in(cells, WT_FIELD_SLOPE);
    row->alpha = number_in(cells, WT_FIELD_ALPHA);
    row->beta = number_in(cells, WT_FIELD_BETA);
    row->load_factor = number_in(cells, WT_FIELD_LOAD_FACTOR);
    row->link_capacity = number_in(cells, WT_FIELD_LINK_CAPACITY);
    row->capacity = isnan(row->link_capacity) ? number_in(cells, WT_FIELD_CAPACITY) : NAN;
    row->lanes = lanes_in(cells, isnan(row->link_capacity), id);
    row->time = number_in(cells, WT_FIELD_TIME);
    row->speed = NAN;
    double mph = number_if_any(cells, WT_FIELD_MPH);
    if (isnan(row->time) && row->miles >= 0 && mph > 0) {
        row->time = 60 * row->miles / mph;
    }
    if (isnan(row->time)) {
        read_speed(cells, row, id);
    }
    double peak_factor = number_in(cells, WT_FIELD_PEAK_FACTOR);
    if (!isnan(peak_factor) && peak_factor != 1) {
        wt_note(cells->notes, WT_NOTE_WARNING, "links with a peak factor",
                wt_table_place(cells->table),
                "link %s has a peak factor of %g, which is ignored; give demand in veh/h", id,
                peak_factor);
    }
}

bool wt_link_cells_read(const wt_link_cells *cells, wt_names *texts, wt_link_row *row,
                        wt_error *error) {
    read_numbers(cells, row, wt_names_at(texts, row->id));
    int column = column_of(cells, WT_FIELD_LATENCY);
    const char *latency =
        wt_table_blank(cells->table, column) ? "" : wt_table_id(cells->table, column);
    if (strcmp(latency, "1") == 0 || wt_text_starts_with(latency, "conic")) {
        read_conical(cells, row);
    }
    const struct {
        int *number;
        const char *text;
    } words[] = {{&row->latency, latency},
                 {&row->name, wt_link_cell(cells, WT_FIELD_NAME)},
                 {&row->type, wt_link_cell(cells, WT_FIELD_TYPE)},
                 {&row->uses, uses_in(cells)},
                 {&row->no_through, wt_link_cell(cells, WT_FIELD_NO_THROUGH)},
                 {&row->coefficients, wt_link_cell(cells, WT_FIELD_COEFFICIENTS)}};
    for (size_t i = 0; i < WT_COUNT(words); i++) {
        *words[i].number = wt_names_add(texts, words[i].text, error);
        if (*words[i].number < 0) {
            return false;
        }
    }
    return true;
}
