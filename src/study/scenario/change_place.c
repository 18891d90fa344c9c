#include "study/scenario/change_place.h"

#include "base/number.h"
#include "base/text.h"
#include "network/lengths.h"
#include "study/scenario/values.h"

#include <string.h>

typedef enum crossing {
    INSIDE = -1,
    INWARD,
    OUTWARD,
    EITHER_WAY
} crossing;

static const char *const crossing_names[] = {"in", "out", "both", NULL};

typedef struct place {
    const wt_network *network;
    wt_area area;
    wt_point centre;
    double radius; /* as wt_distance measures; 0 for an area */
} place;

const wt_key *wt_place_key(const wt_section *section) {
    const wt_key *area = wt_section_key(section, "area");
    return area ? area : wt_section_key(section, "circle");
}

static crossing crossing_of(const wt_section *section) {
    const char *text = wt_section_text(section, "cordon");
    return text ? (crossing)wt_text_choice(text, crossing_names) : INSIDE;
}

const char *wt_place_words(const wt_section *section) {
    static const char *const words[][2] = {
        {"inside the circle", "inside the area"},
        {"into the circle", "into the area"},
        {"out of the circle", "out of the area"},
        {"into or out of the circle", "into or out of the area"}};
    return words[crossing_of(section) - INSIDE][wt_section_key(section, "area") != NULL];
}

static bool read_circle(place *p, const wt_key *key, wt_notes *notes, wt_error *error) {
    double *const numbers[] = {&p->centre.x, &p->centre.y, &p->radius};
    const char *rest = key->value;
    for (int i = 0; rest && i < 3; i++) {
        rest = wt_scan_number(rest, numbers[i]);
        rest = rest ? rest + strspn(rest, " \t,") : NULL;
    }
    const wt_length_unit *unit = rest ? wt_length_unit_find(rest) : NULL;
    if (!rest || !(p->radius > 0) || (!unit && (*rest || p->network->geographic))) {
        wt_key_error(key, notes,
                     "circle has \"%.60s\"; give x (the longitude), y and a radius with its unit, "
                     "such as 4.35, 50.85, 800m",
                     key->value);
        return true;
    }
    double metre = NAN;
    if (unit && !wt_measure_metre(p->network, &metre, error)) {
        return false;
    }
    p->radius *= unit ? unit->metres * metre : 1;
    if (isnan(p->radius)) {
        wt_key_error(key, notes,
                     "the unit of the network's coordinates is not known; give the circle's radius "
                     "in that unit, as a bare number");
    }
    return true;
}

static bool read_area(place *p, const wt_key *key, wt_area_source areas, wt_notes *notes,
                      wt_error *error) {
    wt_error cause = {0};
    if (areas.load(areas.context, key, p->network, &p->area, &cause)) {
        return true;
    }
    if (cause.status != WT_BAD_INPUT) {
        return wt_fail(error, "%s", cause.message);
    }
    wt_key_error(key, notes, "%s", cause.message);
    return true;
}

static bool holds(const place *p, wt_point point) {
    return p->radius > 0 ? wt_distance(p->network, p->centre, point) <= p->radius
                         : wt_area_contains(&p->area, point);
}

/* Half-way along its bends. */
static wt_point middle_of(const wt_network *network, const wt_link *link) {
    double left = wt_link_span(network, link) / 2;
    wt_point from = network->nodes[link->from].at;
    for (size_t i = 0; i <= link->bend_count; i++) {
        wt_point to = i < link->bend_count ? network->bends[link->first_bend + i]
                                           : network->nodes[link->to].at;
        double stretch = wt_distance(network, from, to);
        if (stretch > left) {
            return (wt_point){from.x + (to.x - from.x) * left / stretch,
                              from.y + (to.y - from.y) * left / stretch};
        }
        left -= stretch;
        from = to;
    }
    return from;
}

static bool selects(const place *p, crossing way, const wt_link *link) {
    const wt_node *from = &p->network->nodes[link->from], *to = &p->network->nodes[link->to];
    if (way == INSIDE) {
        return from->through && to->through && holds(p, middle_of(p->network, link));
    }
    bool ends_inside = holds(p, to->at);
    return holds(p, from->at) != ends_inside &&
           (way == EITHER_WAY || ends_inside == (way == INWARD));
}

static void narrow(const place *p, const wt_section *section, bool *chosen, wt_notes *notes) {
    const wt_network *network = p->network;
    const wt_key *key = wt_place_key(section);
    crossing way = crossing_of(section);
    int kept = 0, in_place = 0, unplaced = 0;
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        bool placed = wt_point_known(network->nodes[link->from].at) &&
                      wt_point_known(network->nodes[link->to].at);
        bool selected = placed && selects(p, way, link);
        unplaced += chosen[i] && !placed;
        in_place += selected;
        chosen[i] &= selected;
        kept += chosen[i];
    }
    if (kept == 0) {
        wt_key_error(key, notes, "[%s] selects no link %s; %s", section->title,
                     wt_place_words(section),
                     in_place > 0 ? "its links, names or types are all elsewhere"
                                  : "check its size, and that x (the longitude) comes first");
    } else if (unplaced > 0) {
        wt_key_warning(key, notes, "links that no place can select",
                       "[%s] leaves out %d link%s with an end that has no coordinates",
                       section->title, unplaced, unplaced == 1 ? "" : "s");
    }
}

static void check_keys(const wt_network *network, const wt_section *section, wt_notes *notes) {
    const wt_key *key = wt_place_key(section), *cordon = wt_section_key(section, "cordon");
    const wt_key *circle = wt_section_key(section, "circle");
    if (cordon && (!key || wt_text_choice(cordon->value, crossing_names) < 0)) {
        wt_key_error(cordon, notes,
                     "a cordon is the edge of an area or a circle; give one of those, and "
                     "\"cordon = in\", \"out\" or \"both\"");
    } else if (circle && circle != key) {
        wt_key_error(circle, notes, "[%s] has both an area and a circle; keep one", section->title);
    } else if (key && !wt_network_has_coordinates(network)) {
        wt_key_error(key, notes,
                     "%s needs the coordinates of the nodes, which this network lacks; select by "
                     "links, names or types",
                     key->name);
    }
}

bool wt_narrow_to_place(const wt_network *network, const wt_section *section, wt_area_source areas,
                        bool *chosen, wt_notes *notes, wt_error *error) {
    size_t errors = notes->error_count;
    const wt_key *key = wt_place_key(section);
    place p = {.network = network};
    bool done = true;
    check_keys(network, section, notes);
    if (key && notes->error_count == errors) {
        done = wt_section_key(section, "area") ? read_area(&p, key, areas, notes, error)
                                               : read_circle(&p, key, notes, error);
    }
    if (done && key && notes->error_count == errors) {
        narrow(&p, section, chosen, notes);
    } else if (key) {
        memset(chosen, 0, (size_t)network->link_count * sizeof *chosen);
    }
    wt_area_clear(&p.area);
    return done;
}
