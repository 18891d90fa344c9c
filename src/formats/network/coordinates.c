#include "formats/network/coordinates.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "network/lengths.h"

#include <string.h>

typedef struct survey {
    wt_point low, high;
    bool precise; /* some coordinate has more than two decimals */
} survey;

static survey survey_nodes(const wt_network *network) {
    survey s = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, false};
    for (int node = 0; node < network->node_count; node++) {
        wt_point at = network->nodes[node].at;
        if (wt_point_known(at)) {
            s.low = (wt_point){fmin(s.low.x, at.x), fmin(s.low.y, at.y)};
            s.high = (wt_point){fmax(s.high.x, at.x), fmax(s.high.y, at.y)};
            s.precise |= fabs(remainder(at.x, 0.01)) + fabs(remainder(at.y, 0.01)) > 1e-9;
        }
    }
    return s;
}

static bool fits_globe(const survey *s) {
    return s->low.x >= -180 && s->high.x <= 180 && s->low.y >= -90 && s->high.y <= 90;
}

/* A drawing's coordinates are round numbers, or lie near 0, or spread wider than any region. */
static bool looks_like_degrees(const survey *s) {
    double span = fmax(s->high.x - s->low.x, s->high.y - s->low.y);
    double from_zero = fmax(fmax(s->low.x, -s->high.x), fmax(s->low.y, -s->high.y));
    return s->precise && fits_globe(s) && span < 5 && from_zero > 2 * span + 2;
}

/* The number in "3735", "EPSG:3735", "+init=epsg:3735" or "urn:ogc:def:crs:EPSG::3735", or 0. */
static long long epsg_code(const char *declared) {
    const char *mark = strcasestr(declared, "epsg");
    const char *digits = mark ? mark + 4 + strspn(mark + 4, ": ") : declared;
    long long code;
    return wt_parse_integer(digits, &code) && code > 0 ? code : 0;
}

static bool names_degrees(const char *declared, long long code) {
    static const char *const names[] = {"wgs84", "wgs 84", "wgs-84", "wgs_84", NULL};
    /* WGS 84, and the datums of North America, Europe and Australia that are within metres of it */
    return code == 4326 || code == 4269 || code == 4258 || code == 4283 ||
           wt_text_choice(declared, names) >= 0 || wt_text_ends_with(declared, "CRS84") ||
           strstr(declared, "+proj=longlat") || strstr(declared, "+proj=latlong") ||
           wt_text_starts_with(declared, "GEOGCS[") || wt_text_starts_with(declared, "GEOGCRS[");
}

/* Hundreds of codes are in degrees, most of them from 4000 to 4999. Under a projected code, no
 * network lies within 180 metres of the origin. */
static bool is_other_datum(const survey *s, long long code) {
    return (code >= 4000 && code < 5000 && fits_globe(s)) || (code > 0 && looks_like_degrees(s));
}

void wt_set_coordinate_system(wt_network *network, const char *declared, wt_place place,
                              wt_notes *notes) {
    survey s = survey_nodes(network);
    long long code = epsg_code(declared);
    if (names_degrees(declared, code)) {
        network->geographic = fits_globe(&s);
        code = network->geographic ? 4326 : 0;
        if (!network->geographic) {
            wt_note(notes, WT_NOTE_WARNING, "coordinates that do not fit their system", place,
                    "crs is \"%s\", but x runs from %g to %g and y from %g to %g, which are not "
                    "longitudes and latitudes; correct the crs",
                    declared, s.low.x, s.high.x, s.low.y, s.high.y);
        }
    } else if (is_other_datum(&s, code)) {
        network->geographic = true;
        wt_note(notes, WT_NOTE_ASSUMED, "coordinates taken as longitude and latitude", place,
                "under EPSG:%lld, x and y are taken as longitude and latitude", code);
    } else if (code == 0 && looks_like_degrees(&s)) {
        network->geographic = true;
        wt_note(notes, WT_NOTE_ASSUMED, "coordinates taken as longitude and latitude", place,
                "no coordinate system is named, and x and y look like longitude and latitude");
    } else if (code == 0 && declared[0]) {
        wt_note(notes, WT_NOTE_ASSUMED, "coordinates taken as a plane", place,
                "crs \"%.60s\" is not an EPSG code, so x and y are taken as a plane", declared);
    }
    if (code > 0) {
        wt_print(network->crs, sizeof network->crs, "EPSG:%lld", code);
    }
}

static const char *skip(const char *text, const char *characters) {
    return text + strspn(text, characters);
}

/* Reads "x y", and a height and a measure if there are any. Returns what follows, or NULL. */
static const char *scan_point(const char *text, wt_point *point) {
    text = wt_scan_number(skip(text, " \t\n("), &point->x);
    text = text ? wt_scan_number(skip(text, " \t\n"), &point->y) : NULL;
    double extra;
    for (int i = 0; text && i < 2; i++) {
        const char *after = wt_scan_number(skip(text, " \t\n"), &extra);
        text = after ? after : text;
    }
    return text;
}

wt_point wt_wkt_point(const char *wkt) {
    const char *text = wt_text_starts_with(wkt, "POINT") ? strchr(wkt, '(') : NULL;
    wt_point point;
    return text && scan_point(text, &point) ? point : (wt_point){NAN, NAN};
}

bool wt_scan_line(const char *wkt, wt_line *line, wt_error *error) {
    bool is_line =
        wt_text_starts_with(wkt, "LINESTRING") || wt_text_starts_with(wkt, "MULTILINESTRING");
    const char *text = is_line ? strchr(wkt, '(') : NULL;
    wt_point point;
    line->count = 0;
    line->broken = false;
    for (bool new_part = false; text && (text = scan_point(text, &point));) {
        if (!WT_RESERVE(line->points, line->capacity, line->count + 1, error)) {
            return false;
        }
        line->broken |= new_part && (point.x != line->points[line->count - 1].x ||
                                     point.y != line->points[line->count - 1].y);
        line->points[line->count++] = point;
        new_part = *skip(text, " \t\n") == ')';
        text = skip(text, " \t\n)");
        if (*text == '\0' && wt_text_ends_with(wkt, ")")) {
            return true;
        }
        text = *text == ',' ? text + 1 : NULL;
    }
    line->count = 0;
    return true;
}

static double gap(wt_point a, wt_point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

/* The line's first and last points stand for the link's nodes. */
static bool add_bends(wt_network *network, const wt_line *line, wt_error *error) {
    const wt_link *link = &network->links[network->link_count - 1];
    wt_point from = network->nodes[link->from].at, to = network->nodes[link->to].at;
    size_t last = line->count - 1;
    bool backwards = gap(line->points[0], to) + gap(line->points[last], from) <
                     gap(line->points[0], from) + gap(line->points[last], to);
    for (size_t i = 1; i < last; i++) {
        if (!wt_network_add_bend(network, line->points[backwards ? last - i : i], error)) {
            return false;
        }
    }
    return true;
}

bool wt_add_wkt_shape(wt_network *network, const char *wkt, wt_place place, wt_notes *notes,
                      wt_error *error) {
    if (wkt[0] == '\0' || wt_text_ends_with(wkt, "EMPTY")) {
        return true;
    }
    wt_line line = {0};
    bool ok = wt_scan_line(wkt, &line, error);
    if (ok && line.count >= 2) {
        ok = add_bends(network, &line, error);
    } else if (ok) {
        wt_note(notes, WT_NOTE_WARNING, "links drawn straight for want of a readable shape", place,
                "the geometry \"%.40s\" is not like LINESTRING (4.35 50.85, 4.36 50.84)", wkt);
    }
    free(line.points);
    return ok;
}

static char *print_point(char *text, const char *before, wt_point point) {
    text = stpcpy(text, before);
    text += wt_format_exact(text, point.x);
    *text++ = ' ';
    return text + wt_format_exact(text, point.y);
}

char *wt_link_wkt(const wt_network *network, const wt_link *link, wt_error *error) {
    char *wkt = wt_alloc(link->bend_count + 3, 2 * WT_NUMBER_SIZE + 4, error);
    if (!wkt || link->bend_count == 0) {
        return wkt;
    }
    const wt_point *bends = &network->bends[link->first_bend];
    wt_point from = network->nodes[link->from].at, to = network->nodes[link->to].at;
    char *end = print_point(wkt, "LINESTRING (", wt_point_known(from) ? from : bends[0]);
    for (size_t i = 0; i < link->bend_count; i++) {
        end = print_point(end, ", ", bends[i]);
    }
    end = print_point(end, ", ", wt_point_known(to) ? to : bends[link->bend_count - 1]);
    stpcpy(end, ")");
    return wkt;
}
