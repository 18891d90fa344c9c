#include "study/zoning/development.h"

#include "base/memory.h"
#include "base/number.h"
#include "network/expansion.h"
#include "network/snap.h"
#include "network/streets.h"
#include "study/scenario/link_list.h"
#include "study/scenario/values.h"
#include "study/zoning/clusters.h"

#include <string.h>

static const double most_trips = 1e6;

typedef struct site {
    wt_study *study;
    const wt_section *section;
    wt_notes *notes;
    wt_ground ground;
    wt_expansion expansion;
    wt_search search; /* obeys the turn rules */
    int node;
    double deterrence;
    double *pull;          /* by node */
    bool *gate;            /* by node */
    double trips, minutes; /* so far, and their sum of minutes */
} site;

static bool find_near_point(site *s, const wt_key *key, wt_point point, wt_error *error) {
    const wt_ground *ground = &s->ground;
    bool *usable = NULL;
    if (!WT_NEW(usable, ground->node_count, error)) {
        return false;
    }
    bool junctions = wt_ground_nearest(ground, point, WT_ACCESS_POINT | WT_JUNCTION) >= 0;
    for (int node = 0; node < ground->node_count; node++) {
        usable[node] = wt_ground_has(ground, node, WT_ACCESS_POINT | (junctions ? WT_JUNCTION : 0));
    }
    wt_error cause;
    wt_snapper *snapper = wt_snapper_among(ground->network, usable, &cause);
    if (snapper) {
        s->node = wt_snap(snapper, point, (wt_place){key->file, key->line}, s->notes);
    } else {
        wt_key_error(key, s->notes, "%s", cause.message);
    }
    wt_snapper_free(snapper);
    free(usable);
    return true;
}

/* The junction in the middle of the street. */
static bool find_on_street(site *s, const wt_key *key, wt_error *error) {
    const wt_network *network = s->ground.network;
    bool *chosen = NULL;
    wt_member *members = NULL;
    size_t errors = s->notes->error_count;
    int count = 0;
    bool ok = WT_NEW(chosen, network->link_count, error) &&
              WT_NEW(members, 2 * network->link_count, error) &&
              wt_key_streets(key, network, chosen, s->notes, error);
    for (int i = 0; ok && i < 2 * network->link_count; i++) {
        int node = i % 2 ? network->links[i / 2].to : network->links[i / 2].from;
        if (chosen[i / 2] && wt_ground_has(&s->ground, node, WT_ACCESS_POINT)) {
            members[count++] = (wt_member){.node = node, .weight = 1};
        }
    }
    if (ok && s->notes->error_count == errors && count > 0) {
        s->node = wt_middle_member(&s->ground, members, count);
    } else if (ok && s->notes->error_count == errors) {
        wt_key_error(key, s->notes,
                     "\"%.60s\" has no junction with coordinates at which cars can come and go; "
                     "give another street, a point or a node",
                     key->value);
    }
    free(chosen);
    free(members);
    return ok;
}

/* A zone that was made may be called after a street, and then the street is meant. */
static bool find_place(site *s, const wt_key *key, wt_error *error) {
    const wt_network *network = s->ground.network;
    int zone = wt_names_find(&network->zone_ids, key->value);
    if (zone >= 0 && s->study->zoning.zone_count > 0) {
        wt_streets *streets = wt_streets_create(network, error);
        if (!streets) {
            return false;
        }
        zone = wt_streets_find(streets, key->value, NULL) > 0 ? -1 : zone;
        wt_streets_free(streets);
    }
    wt_point point;
    s->node =
        zone >= 0 ? network->node_of_zone[zone] : wt_names_find(&network->node_ids, key->value);
    return s->node >= 0 ||
           (wt_parse_point(key->value, &point) ? find_near_point(s, key, point, error)
                                               : find_on_street(s, key, error));
}

/* The trips of the other layers that end at each node, for WT_LEAVING, or else start there. */
static void weigh_ends(site *s, const wt_section *const *sections, wt_direction direction) {
    const wt_study *study = s->study;
    memset(s->pull, 0, (size_t)s->ground.node_count * sizeof *s->pull);
    for (int k = 0; k < study->system.layer_count; k++) {
        if (!wt_section_is(sections[k], "demand")) {
            continue;
        }
        const wt_matrix *matrix = &study->system.matrices[k];
        double intensity = wt_profile_peak(&study->profiles[k], 0, 24);
        for (size_t i = 0; i < matrix->count; i++) {
            const wt_trip *trip = &matrix->trips[i];
            s->pull[direction == WT_LEAVING ? trip->destination : trip->origin] +=
                trip->origin == trip->destination ? 0 : intensity * trip->volume;
        }
    }
}

static bool spread(site *s, wt_direction direction, const wt_key *key, double trips,
                   wt_matrix *matrix, wt_error *error) {
    const wt_search_label *labels = s->search.labels;
    double minute = 60 * s->ground.network->unit_hours, total = 0;
    wt_search_reset(&s->search, direction == WT_LEAVING ? WT_SEARCH_FROM : WT_SEARCH_TO, NULL);
    bool ok =
        wt_search_start(&s->search, s->node, 0, error) && wt_search_reach(&s->search, -1, error);
    for (int node = 0; ok && node < s->ground.node_count; node++) {
        double exponent = s->deterrence * minute * labels[node].cost / (1 + s->gate[node]);
        s->pull[node] *= node == s->node || labels[node].start < 0 ? 0 : exp(-fmin(exponent, 300));
        total += s->pull[node];
    }
    if (ok && !(total > 0)) {
        wt_key_error(key, s->notes,
                     "[%s] has no route %s a place with other trips; move it, or give a base "
                     "demand",
                     s->section->title, direction == WT_LEAVING ? "to" : "from");
    }
    for (int node = 0; ok && total > 0 && node < s->ground.node_count; node++) {
        wt_trip trip = {direction == WT_LEAVING ? s->node : node,
                        direction == WT_LEAVING ? node : s->node, trips * s->pull[node] / total};
        if (trip.volume > 0) {
            s->trips += trip.volume;
            s->minutes += trip.volume * minute * labels[node].cost;
            ok = wt_matrix_add(matrix, trip, error);
        }
    }
    return ok;
}

static bool prepare(site *s, wt_error *error) {
    const wt_study *study = s->study;
    const wt_network *network = study->system.network;
    if (!WT_NEW(s->pull, network->node_count, error) ||
        !WT_NEW(s->gate, network->node_count, error) ||
        !wt_expand_junctions(&s->expansion, network, 1, NULL, error)) {
        return false;
    }
    for (int gate = 0; gate < study->zoning.gate_count; gate++) {
        s->gate[network->node_of_zone[study->zoning.zone_count + gate]] = true;
    }
    return wt_search_init(&s->search, s->expansion.network ? s->expansion.network : network, error);
}

static void describe(const site *s, const double trips[2]) {
    const char *street = wt_ground_street(&s->ground, s->node, "");
    const char *other = wt_ground_street(&s->ground, s->node, street);
    char in[WT_NUMBER_SIZE], out[WT_NUMBER_SIZE];
    wt_note(s->notes, WT_NOTE_ASSUMED, s->section->title, (wt_place){0},
            "[%s] adds %s veh/h in and %s out %s %s%s%s; spread by gravity, its trips take %.1f "
            "minutes on empty roads",
            s->section->title, wt_format_readable(in, trips[WT_ENTERING]),
            wt_format_readable(out, trips[WT_LEAVING]),
            *other    ? "at the junction of"
            : *street ? "on"
                      : "at",
            *street ? street : wt_zone_name(s->ground.network, s->node), *other ? " and " : "",
            other, s->minutes / s->trips);
}

static const char *const trip_keys[] = {[WT_LEAVING] = "trips_out", [WT_ENTERING] = "trips_in"};

static void read_keys(site *s, double trips[2]) {
    const wt_section *section = s->section;
    size_t errors = s->notes->error_count;
    s->deterrence = wt_section_value(section, "deterrence", WT_NOT_NEGATIVE,
                                     wt_gravity_defaults().deterrence, s->notes);
    for (int i = 0; i < 2; i++) {
        trips[i] = wt_section_value(section, trip_keys[i], WT_NOT_NEGATIVE, 0, s->notes);
        if (trips[i] > most_trips) {
            wt_key_error(wt_section_key(section, trip_keys[i]), s->notes,
                         "%s has %g; give vehicles an hour, up to a million", trip_keys[i],
                         trips[i]);
        }
    }
    if (s->notes->error_count == errors && !wt_section_key(section, trip_keys[0]) &&
        !wt_section_key(section, trip_keys[1])) {
        wt_section_error(section, s->notes, "[%s] needs trips_in or trips_out, in vehicles an hour",
                         section->title);
    }
    if (!wt_section_key(section, "place")) {
        wt_section_error(section, s->notes,
                         "[%s] needs a place: a street's name, a point such as 4.35, 50.85, a zone "
                         "or a node",
                         section->title);
    }
}

bool wt_load_development(wt_study *study, int layer, const wt_section *const *sections,
                         wt_notes *notes, wt_error *error) {
    site s = {.study = study, .section = sections[layer], .notes = notes, .node = -1};
    wt_matrix *matrix = &study->system.matrices[layer];
    const wt_key *place = wt_section_key(s.section, "place");
    double trips[2];
    read_keys(&s, trips);
    bool ok = !place || (wt_ground_init(&s.ground, study->system.network, error) &&
                         find_place(&s, place, error));
    bool ready = ok && s.node >= 0 && notes->error_count == 0;
    ok = ok && (!ready || prepare(&s, error));
    for (int direction = WT_LEAVING; ok && ready && direction <= WT_ENTERING; direction++) {
        weigh_ends(&s, sections, direction);
        ok = trips[direction] == 0 || spread(&s, direction, place, trips[direction], matrix, error);
    }
    if (ok && s.trips > 0) {
        describe(&s, trips);
    }
    wt_ground_clear(&s.ground);
    wt_expansion_clear(&s.expansion);
    wt_search_clear(&s.search);
    free(s.pull);
    free(s.gate);
    return ok && wt_matrix_tidy(matrix, NULL, error);
}
