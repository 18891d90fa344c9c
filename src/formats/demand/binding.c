#include "formats/demand/binding.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/text/spelling.h"
#include "network/snap.h"

#include <string.h>

typedef struct binder {
    wt_demand *demand;
    const wt_network *network;
    wt_notes *notes;
    double *volume_of_end; /* leaving and arriving; ends without any need no node */
    int *node_of_end;      /* or -1 */
} binder;

static wt_place place_of(const binder *job, int end) {
    return (wt_place){job->demand->path, job->demand->ends[end].line};
}

static bool snap_ends(binder *job, wt_error *error) {
    wt_error cause;
    wt_snapper *snapper = wt_snapper_create(job->network, &cause);
    if (!snapper) {
        wt_error_set(error, cause.status, "%s: %s", job->demand->path, cause.message);
        return false;
    }
    for (int end = 0; end < job->demand->ids.count; end++) {
        if (job->volume_of_end[end] > 0) {
            job->node_of_end[end] =
                wt_snap(snapper, job->demand->ends[end].at, place_of(job, end), job->notes);
        }
    }
    wt_snapper_free(snapper);
    return true;
}

/* Where no id is spelled that way, "007" finds 7, and "7" finds the 7.0 that pandas writes. */
static int find_id(const wt_names *ids, const char *id) {
    int found = wt_names_find(ids, id);
    size_t digits = strspn(id, "0123456789");
    if (found >= 0 || digits == 0 || id[digits] || digits + sizeof ".0" > WT_NUMBER_SIZE) {
        return found;
    }
    size_t zeros = strspn(id, "0");
    char real[WT_NUMBER_SIZE];
    memcpy(mempcpy(real, id, digits), ".0", sizeof ".0");
    return wt_names_find(ids, zeros > 0 && zeros < digits ? id + zeros : real);
}

static int zone_node(const binder *job, const char *id) {
    int zone = job->demand->kind == WT_ENDS_BY_NODE ? -1 : find_id(&job->network->zone_ids, id);
    return zone < 0 ? -1 : job->network->node_of_zone[zone];
}

/* How the file's ids fit the network. Each is one of its ends, or -1. */
typedef struct fit {
    int only_node;  /* an id of a node but of no zone */
    int two_places; /* an id of a zone, and of a node elsewhere */
} fit;

static fit match_ids(binder *job) {
    fit found = {-1, -1};
    for (int end = job->demand->ids.count - 1; end >= 0; end--) {
        const char *id = wt_names_at(&job->demand->ids, end);
        int zone = zone_node(job, id);
        int node = find_id(&job->network->node_ids, id);
        job->node_of_end[end] = zone >= 0 ? zone : node;
        if (job->volume_of_end[end] > 0 && node >= 0 && zone != node) {
            *(zone < 0 ? &found.only_node : &found.two_places) = end;
        }
    }
    return found;
}

/* An id that only a node has may be a slip, or may mean that all the ids are nodes. Where that
 * would move other trips, we do not choose. */
static void check_fit(const binder *job, fit found) {
    const wt_names *ids = &job->demand->ids;
    if (found.only_node < 0 || job->network->zone_ids.count == 0 ||
        job->demand->kind == WT_ENDS_BY_NODE) {
        return;
    }
    const char *node_id = wt_names_at(ids, found.only_node);
    if (found.two_places < 0) {
        wt_note(job->notes, WT_NOTE_ASSUMED, "demand ids read as nodes",
                place_of(job, found.only_node),
                "\"%.60s\" is not a zone, so it and others like it are read as nodes", node_id);
        return;
    }
    const wt_names *nodes = &job->network->node_ids;
    wt_note(job->notes, WT_NOTE_ERROR, "demand ids that may be zones or nodes",
            place_of(job, found.only_node),
            "\"%.60s\" is a node but not a zone, while \"%.60s\" is both a node and the zone at "
            "node %.60s; correct the id or, if all are nodes, give a CSV file with the columns "
            "origin_node, destination_node and volume",
            node_id, wt_names_at(ids, found.two_places),
            wt_names_at(nodes, job->node_of_end[found.two_places]));
}

static const char *find_in_any_case(const wt_names *ids, const char *id) {
    for (int i = 0; i < ids->count; i++) {
        if (wt_text_equal(wt_names_at(ids, i), id)) {
            return wt_names_at(ids, i);
        }
    }
    return NULL;
}

static void write_remedy(char *remedy, size_t size, const wt_network *network, const char *id) {
    const char *similar = find_in_any_case(&network->zone_ids, id);
    similar = similar ? similar : find_in_any_case(&network->node_ids, id);
    if (similar) {
        snprintf(remedy, size, "did you mean \"%.60s\"?", similar);
    } else if (wt_is_numeral(id) && id[strspn(id, "-0123456789")]) {
        snprintf(remedy, size, "if a spreadsheet has reformatted the id, make its column text");
    } else {
        snprintf(remedy, size, "correct the id, or add it to the network");
    }
}

static void name_unknown_ends(const binder *job) {
    bool zones = job->network->zone_ids.count > 0 && job->demand->kind != WT_ENDS_BY_NODE;
    int unknown = 0;
    for (int end = 0; end < job->demand->ids.count; end++) {
        if (job->node_of_end[end] >= 0 || job->volume_of_end[end] == 0) {
            continue;
        }
        const char *id = wt_names_at(&job->demand->ids, end);
        char volume[WT_NUMBER_SIZE];
        char remedy[100] = "";
        if (unknown++ < WT_NOTE_EXAMPLES) { /* the search is slow, and no more are shown */
            write_remedy(remedy, sizeof remedy, job->network, id);
        }
        wt_note(job->notes, WT_NOTE_ERROR, "unknown origins and destinations", place_of(job, end),
                "unknown %s \"%.60s\", with a volume of %s; %s", zones ? "zone or node" : "node",
                id, wt_format_readable(volume, job->volume_of_end[end]), remedy);
    }
}

static bool place_ends(binder *job, wt_error *error) {
    const wt_matrix *trips = &job->demand->matrix;
    for (size_t i = 0; i < trips->count; i++) {
        wt_trip trip = trips->trips[i];
        job->volume_of_end[trip.origin] += trip.volume;
        if (trip.destination != trip.origin) {
            job->volume_of_end[trip.destination] += trip.volume;
        }
    }
    if (job->demand->kind == WT_ENDS_BY_POINT) {
        return snap_ends(job, error);
    }
    check_fit(job, match_ids(job));
    name_unknown_ends(job);
    return true;
}

static void move_trips(const binder *job, wt_matrix *matrix) {
    *matrix = job->demand->matrix;
    job->demand->matrix = (wt_matrix){0};
    size_t kept = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        wt_trip trip = matrix->trips[i];
        trip.origin = job->node_of_end[trip.origin];
        trip.destination = job->node_of_end[trip.destination];
        if (trip.origin >= 0 && trip.destination >= 0) {
            matrix->trips[kept++] = trip;
        }
    }
    matrix->count = kept;
}

bool wt_bind_demand(wt_demand *demand, const wt_network *network, wt_matrix *matrix,
                    wt_notes *notes, wt_error *error) {
    binder job = {.demand = demand, .network = network, .notes = notes};
    size_t repeats = 0;
    bool ok = WT_NEW(job.volume_of_end, demand->ids.count, error) &&
              WT_NEW(job.node_of_end, demand->ids.count, error) && place_ends(&job, error);
    if (ok) {
        move_trips(&job, matrix);
        ok = wt_matrix_tidy(matrix, &repeats, error);
    }
    wt_demand_note_repeats(demand, repeats, notes);
    free(job.volume_of_end);
    free(job.node_of_end);
    return ok;
}

/* Sets `id_of_node` for the nodes that become ends. Returns whether those are zones. */
static bool choose_ids(const wt_matrix *matrix, const wt_network *network,
                       const char **id_of_node) {
    for (int zone = network->zone_ids.count - 1; zone >= 0; zone--) {
        id_of_node[network->node_of_zone[zone]] = wt_names_at(&network->zone_ids, zone);
    }
    bool zones = true;
    for (size_t i = 0; zones && i < matrix->count; i++) {
        zones = id_of_node[matrix->trips[i].origin] && id_of_node[matrix->trips[i].destination];
    }
    if (zones) {
        return true;
    }
    memset(id_of_node, 0, (size_t)network->node_count * sizeof *id_of_node);
    for (size_t i = 0; i < matrix->count; i++) {
        const wt_trip *trip = &matrix->trips[i];
        id_of_node[trip->origin] = wt_names_at(&network->node_ids, trip->origin);
        id_of_node[trip->destination] = wt_names_at(&network->node_ids, trip->destination);
    }
    return false;
}

bool wt_unbind_demand(const wt_matrix *matrix, const wt_network *network, wt_demand *demand,
                      int *end_of_node, wt_error *error) {
    const char **id_of_node = NULL;
    if (!WT_NEW(id_of_node, network->node_count, error)) {
        return false;
    }
    bool zones = choose_ids(matrix, network, id_of_node);
    demand->path = "the demand";
    demand->kind = zones || network->zone_ids.count == 0 ? WT_ENDS_BY_ID : WT_ENDS_BY_NODE;
    bool ok = true;
    for (int node = 0; ok && node < network->node_count; node++) {
        ok = !id_of_node[node] || wt_demand_end(demand, id_of_node[node], 0, error) >= 0;
    }
    ok = ok && wt_demand_sort(demand, NULL, error);
    for (int node = 0; ok && node < network->node_count; node++) {
        end_of_node[node] = id_of_node[node] ? wt_names_find(&demand->ids, id_of_node[node]) : -1;
    }
    for (size_t i = 0; ok && i < matrix->count; i++) {
        wt_trip trip = matrix->trips[i];
        trip = (wt_trip){end_of_node[trip.origin], end_of_node[trip.destination], trip.volume};
        ok = wt_matrix_add(&demand->matrix, trip, error);
    }
    free(id_of_node);
    return ok && wt_matrix_tidy(&demand->matrix, NULL, error);
}
