#include "formats/network/link_record.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/network/coordinates.h"
#include "network/lengths.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_STAND_INS = 100000 /* a file of nothing but errors must not fill the memory */
};

wt_link_record wt_link_record_blank(wt_place place) {
    wt_link_record record = {.place = place};
    record.id = record.name = record.type = record.geometry = record.osm_ways = "";
    record.latency = record.coefficients = "";
    record.length = record.toll = record.preload = record.lanes = NAN;
    record.free_flow_time = record.slope = record.capacity = record.alpha = record.beta = NAN;
    return record;
}

/* The kind that the record names or its values imply; -1 for an unknown name. */
static int kind_of(const wt_link_record *record) {
    if (record->latency[0]) {
        return wt_text_equal(record->latency, "linear")
                   ? WT_AFFINE
                   : wt_text_choice(record->latency, wt_latency_names);
    }
    if (record->coefficients[0]) {
        return WT_POLYNOMIAL;
    }
    bool curved = !isnan(record->capacity) || !isnan(record->alpha) || !isnan(record->beta);
    return curved && isnan(record->slope) ? WT_BPR : WT_AFFINE;
}

bool wt_link_record_needs_capacity(const wt_link_record *record) {
    return record->latency[0] ? kind_of(record) >= WT_BPR
                              : !record->coefficients[0] && isnan(record->slope);
}

void wt_link_record_inherit(wt_link_record *record, const wt_road_type *road, wt_notes *notes) {
    if (!record->latency[0]) {
        record->latency = wt_latency_names[road->latency];
        if (road->latency > WT_BPR2 && !(isnan(record->alpha) && isnan(record->beta))) {
            wt_note(notes, WT_NOTE_ASSUMED, "links whose BPR parameters were set aside",
                    record->place, "link %s is made %s, so the file's alpha and beta do not apply",
                    record->id, record->latency);
            record->alpha = record->beta = NAN;
        }
    }
    if (kind_of(record) == (int)road->latency) {
        record->alpha = isnan(record->alpha) ? road->alpha : record->alpha;
        record->beta = isnan(record->beta) ? road->beta : record->beta;
    }
}

void wt_link_record_note_toll(const wt_link_record *record, const char *text, wt_notes *notes) {
    wt_note(notes, WT_NOTE_ASSUMED, "toll roads without a price", record->place,
            "link %s has toll \"%.40s\", which is no amount; 0 is used", record->id, text);
}

static bool uses_beta(wt_latency_kind kind) {
    return kind == WT_BPR || kind == WT_BPR2 || kind == WT_AKCELIK;
}

static double given_or(double value, double fallback, const char *name,
                       const wt_link_record *record, wt_notes *notes) {
    if (!isnan(value)) {
        return value;
    }
    char topic[64];
    wt_print(topic, sizeof topic, "links without %s", name);
    wt_note(notes, WT_NOTE_ASSUMED, topic, record->place, "link %s has no %s; %g is used",
            record->id, name, fallback);
    return fallback;
}

/* Beside a free-flow time the list starts at the first power; alone, at the constant. */
static bool read_polynomial(const wt_link_record *record, wt_latency *latency, wt_notes *notes,
                            wt_error *problem) {
    static const char between[] = " \t\n,;[]()";
    double terms[WT_MAX_DEGREE + 1] = {record->free_flow_time};
    int count = !isnan(record->free_flow_time), first = count;
    const char *text = record->coefficients + strspn(record->coefficients, between);
    bool has_spaces = strpbrk(text, " \t\n;") != NULL;
    for (; *text; text += strspn(text, between)) {
        if (count > WT_MAX_DEGREE) {
            return wt_refuse(problem, "the polynomial's degree is above the limit of %d",
                             WT_MAX_DEGREE);
        }
        text = wt_scan_number(text, &terms[count++]);
        bool decimal_comma =
            text && has_spaces && text[0] == ',' && text[1] >= '0' && text[1] <= '9';
        if (!text || !strchr(between, *text) || decimal_comma) {
            return wt_refuse(problem, "coefficients is \"%.60s\"; give numbers such as \"0.5 0 2\"",
                             record->coefficients);
        }
    }
    if (count == first) {
        return wt_refuse(problem, "a polynomial needs coefficients; give them as \"0.5 0 2\"");
    }
    if (first == 0) {
        wt_note(notes, WT_NOTE_ASSUMED, "polynomials that start with their constant", record->place,
                "link %s has no free_flow_time, so its first coefficient, %g, is taken for that",
                record->id, terms[0]);
    }
    latency->free_flow_time = terms[0];
    latency->degree = count - 1;
    memcpy(latency->coefficients, terms + 1, sizeof latency->coefficients);
    return true;
}

static bool read_affine(const wt_link_record *record, wt_latency *latency, wt_notes *notes,
                        wt_error *problem) {
    if (isnan(record->free_flow_time) && isnan(record->slope)) {
        return wt_refuse(problem, "it has no travel time; give free_flow_time with slope, "
                                  "capacity or coefficients");
    }
    latency->free_flow_time = given_or(record->free_flow_time, 0, "free_flow_time", record, notes);
    latency->slope = given_or(record->slope, 0, "slope", record, notes);
    return true;
}

static bool read_curve(const wt_link_record *record, double unit_hours, wt_latency *latency,
                       wt_notes *notes, wt_error *problem) {
    if (isnan(record->free_flow_time) || (isnan(record->capacity) && record->alpha != 0)) {
        return wt_refuse(problem, "the %s function needs a %s; give one",
                         wt_latency_names[latency->kind],
                         isnan(record->free_flow_time) ? "free_flow_time" : "capacity");
    }
    if (latency->kind == WT_AKCELIK) { /* its customary alpha is in minutes */
        latency->alpha /= 60 * unit_hours;
    }
    latency->free_flow_time = record->free_flow_time;
    if (uses_beta(latency->kind) && isnan(record->alpha) && isnan(record->beta)) {
        wt_note(notes, WT_NOTE_ASSUMED, "links without alpha and beta", record->place,
                "link %s is %s with the customary alpha of %g and beta of %g", record->id,
                wt_latency_names[latency->kind], latency->alpha, latency->beta);
        return true;
    }
    latency->alpha = given_or(record->alpha, latency->alpha, "alpha", record, notes);
    if (uses_beta(latency->kind)) {
        latency->beta = given_or(record->beta, latency->beta, "beta", record, notes);
    }
    return true;
}

static double or_zero(double value) {
    return isnan(value) ? 0 : value;
}

static void note_unused(const wt_link_record *record, wt_latency_kind kind, wt_notes *notes) {
    const char *unused = NULL;
    if (kind != WT_AFFINE && or_zero(record->slope) != 0) {
        unused = "slope";
    } else if (kind != WT_POLYNOMIAL && record->coefficients[0]) {
        unused = "coefficients";
    } else if (kind < WT_BPR && or_zero(record->alpha) != 0) {
        unused = "alpha";
    } else if (!uses_beta(kind) && or_zero(record->beta) != 0) {
        unused = "beta";
    }
    if (unused) {
        wt_note(notes, WT_NOTE_WARNING, "links with a value that their delay function does not use",
                record->place, "link %s is %s, so its %s is ignored", record->id,
                wt_latency_names[kind], unused);
    }
}

static bool read_latency(const wt_link_record *record, double unit_hours, wt_latency *latency,
                         wt_notes *notes, wt_error *problem) {
    int kind = kind_of(record);
    if (kind < 0) {
        return wt_refuse(problem,
                         "the latency \"%.40s\" is unknown; give affine, polynomial, bpr, bpr2, "
                         "conical, akcelik or inrets",
                         record->latency);
    }
    *latency = wt_latency_default((wt_latency_kind)kind);
    latency->capacity = or_zero(record->capacity);
    note_unused(record, latency->kind, notes);
    bool ok;
    if (kind == WT_AFFINE) {
        ok = read_affine(record, latency, notes, problem);
    } else if (kind == WT_POLYNOMIAL) {
        ok = read_polynomial(record, latency, notes, problem);
    } else {
        ok = read_curve(record, unit_hours, latency, notes, problem);
    }
    return ok && wt_latency_check(latency, problem);
}

static bool read_amount(double value, const char *name, double *amount, wt_error *problem) {
    *amount = or_zero(value);
    return (*amount >= 0 && isfinite(*amount)) ||
           wt_refuse(problem, "the %s is %g; give 0 or more", name, value);
}

static bool add_one(const wt_link_record *record, const char *id, const wt_link *link,
                    const char *geometry, wt_network *network, wt_notes *notes, wt_error *error) {
    int earlier = wt_names_find(&network->link_ids, id);
    if (earlier >= 0) {
        wt_note(notes, WT_NOTE_ERROR, "link ids used twice", record->place,
                "link id \"%s\" is also on line %ld; give each link its own", id,
                network->links[earlier].line);
        return true;
    }
    if (network->link_count == WT_MAX_LINKS) {
        return wt_refuse(error, "%s:%ld: more than %d links, one a direction, which is the limit",
                         record->place.file, record->place.line, WT_MAX_LINKS);
    }
    return wt_network_add_link(network, id, link, error) >= 0 &&
           wt_add_wkt_shape(network, geometry, record->place, notes, error);
}

static bool add_twin(const wt_link_record *record, wt_network *network, wt_notes *notes,
                     wt_error *error) {
    wt_link link = network->links[network->link_count - 1], twin = link;
    twin.from = link.to;
    twin.to = link.from;
    twin.bend_count = 0;
    int count = network->link_count;
    char *id = wt_text_format(error, "%s-reverse", record->id);
    bool ok = id && add_one(record, id, &twin, "", network, notes, error);
    for (size_t i = link.bend_count; ok && network->link_count > count && i > 0; i--) {
        ok = wt_network_add_bend(network, network->bends[link.first_bend + i - 1], error);
    }
    if (ok) {
        wt_note(notes, WT_NOTE_READ, "two-way links", record->place,
                "link %s runs both ways: the way back is %s, with the same capacity", record->id,
                id);
    }
    free(id);
    return ok;
}

bool wt_link_record_add(const wt_link_record *record, wt_network *network, wt_notes *notes,
                        wt_error *error) {
    wt_link link = {.from = record->from,
                    .to = record->to,
                    .lanes = record->lanes > 0 && isfinite(record->lanes) ? record->lanes : 0,
                    .signal_time = record->signal_time,
                    .line = record->place.line};
    wt_link_set_access(&link, record->closed, record->banned, record->no_through);
    wt_error problem;
    if (!read_amount(record->length, "length", &link.length, &problem) ||
        !read_amount(record->toll, "toll", &link.toll, &problem) ||
        !read_amount(record->preload, "preload", &link.preload, &problem) ||
        !read_latency(record, network->unit_hours, &link.latency, notes, &problem)) {
        bool stands_in = notes->error_count < MOST_STAND_INS;
        wt_note(notes, WT_NOTE_ERROR,
                stands_in ? WT_STAND_IN_TOPIC : "further links with a bad value", record->place,
                "link %s from %s to %s: %s", record->id, wt_names_at(&network->node_ids, link.from),
                wt_names_at(&network->node_ids, link.to), problem.message);
        if (!stands_in) {
            return true;
        }
        link.length = link.toll = link.preload = 0;
        link.latency = wt_latency_default(WT_AFFINE);
    }
    int count = network->link_count;
    link.name = wt_names_add(&network->labels, record->name, error);
    link.type = wt_names_add(&network->labels, record->type, error);
    bool has_ways = record->osm_ways[0] != '\0';
    link.osm_ways = has_ways ? 1 + wt_names_add(&network->osm_ways, record->osm_ways, error) : 0;
    if (link.name < 0 || link.type < 0 || (has_ways && link.osm_ways == 0) ||
        !add_one(record, record->id, &link, record->geometry, network, notes, error)) {
        return false;
    }
    bool needs_twin = record->both_ways && link.from != link.to && network->link_count > count;
    return !needs_twin || add_twin(record, network, notes, error);
}

static double unless_zero(double value) {
    return value == 0 ? NAN : value;
}

wt_link_record wt_link_record_of(const wt_network *network, int link) {
    const wt_link *source = &network->links[link];
    const wt_latency *latency = &source->latency;
    wt_link_record record = wt_link_record_blank((wt_place){0});
    record.id = wt_names_at(&network->link_ids, link);
    record.name = wt_names_at(&network->labels, source->name);
    record.type = wt_names_at(&network->labels, source->type);
    record.osm_ways = wt_link_osm_ways(network, source);
    record.signal_time = source->signal_time;
    record.from = source->from;
    record.to = source->to;
    record.closed = wt_link_is_shut(source);
    record.banned = record.closed ? 0 : source->banned;
    record.no_through = source->no_through;
    record.lanes = unless_zero(source->lanes);
    record.length = unless_zero(source->length);
    record.toll = unless_zero(source->toll);
    record.preload = unless_zero(source->preload);
    record.latency = wt_latency_names[latency->kind];
    record.free_flow_time = latency->free_flow_time;
    record.slope = latency->kind == WT_AFFINE ? latency->slope : NAN;
    record.capacity = latency->kind >= WT_BPR ? latency->capacity : unless_zero(latency->capacity);
    record.alpha = latency->kind >= WT_BPR ? latency->alpha : NAN;
    record.beta = uses_beta(latency->kind) ? latency->beta : NAN;
    return record;
}

const char *wt_format_coefficients(char text[WT_COEFFICIENTS_SIZE], const wt_latency *latency) {
    char *end = stpcpy(text, latency->kind == WT_POLYNOMIAL && latency->degree == 0 ? "0" : "");
    for (int i = 0; latency->kind == WT_POLYNOMIAL && i < latency->degree; i++) {
        end = stpcpy(end, i > 0 ? " " : "");
        end += wt_format_exact(end, latency->coefficients[i]);
    }
    return text;
}

void wt_set_length_unit(wt_network *network, const char *declared, wt_place place,
                        wt_reading *reading) {
    const char *option = reading->options.length_unit, *text = option ? option : declared;
    const wt_length_unit *unit = wt_length_unit_find(text);
    if (unit) {
        wt_print(network->length_unit, sizeof network->length_unit, "%s", unit->name);
    } else if (text[0]) {
        wt_note(&reading->notes, WT_NOTE_ERROR, "unknown units",
                option ? (wt_place){"--length-unit", 0} : place,
                "the length unit \"%.40s\" is unknown; give km, mi, m or ft", text);
    }
}

double wt_checked_cost_factor(double factor, const char *name, wt_place place, wt_notes *notes) {
    if (factor < 0) {
        wt_note(notes, WT_NOTE_ERROR, "negative cost factors", place, "%s is %g; give 0 or more",
                name, factor);
    }
    return factor > 0 ? factor : 0;
}
