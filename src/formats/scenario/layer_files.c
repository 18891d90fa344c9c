#include "formats/scenario/layer_files.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/counts/series_file.h"
#include "formats/load.h"
#include "formats/scenario/gravity_layer.h"
#include "formats/scenario/scenario_file.h"
#include "network/snap.h"
#include "study/scenario/scenario.h"
#include "study/scenario/values.h"
#include "study/zoning/development.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

typedef struct layer_loader {
    wt_reading *reading;
    wt_notes *notes;
    wt_study *study;
    const wt_zone_source *zones;
    const wt_section *run, *own;
    const wt_key
        *replacement; /* --demand or --zones, where it stands in for the layers' own file */
    wt_purpose purpose;
    wt_names matrices_read; /* path, OMX matrix and OMX lookup, on three lines */
    int layer_of_matrix[WT_MAX_LAYERS];
} layer_loader;

/* Turns a refusal of the file that `key` names into a note, unless the reader made some. */
static bool go_on(layer_loader *l, const wt_key *key, size_t errors_before, const wt_error *cause,
                  wt_error *error) {
    if (cause->status != WT_BAD_INPUT) {
        return wt_fail(error, "%s", cause->message);
    }
    if (l->notes->error_count == errors_before) {
        wt_note(l->notes, WT_NOTE_ERROR, "files that cannot be read",
                (wt_place){key->line > 0 ? key->file : NULL, key->line}, "%s", cause->message);
    }
    return true;
}

static const char *layer_option(const layer_loader *l, const wt_section *section,
                                const char *name) {
    const char *text = wt_section_text(section, name);
    return text ? text : wt_section_text(l->run, name);
}

static bool load_matrix(layer_loader *l, int layer, const wt_section *section, const wt_key *key,
                        wt_error *error) {
    wt_road_system *system = &l->study->system;
    const char *matrix = layer_option(l, section, "omx_matrix");
    const char *lookup = layer_option(l, section, "omx_lookup");
    char *path = wt_key_path(key, error);
    char *identity =
        path ? wt_text_format(error, "%s\n%s\n%s", path, matrix ? matrix : "", lookup ? lookup : "")
             : NULL;
    int known = l->matrices_read.count;
    int number = identity ? wt_names_add(&l->matrices_read, identity, error) : -1;
    bool done = number >= 0;
    if (done && number < known) {
        done = wt_matrix_copy(&system->matrices[layer],
                              &system->matrices[l->layer_of_matrix[number]], error);
    } else if (done) {
        size_t errors = l->notes->error_count;
        wt_error cause;
        l->layer_of_matrix[number] = layer;
        l->reading->options.omx_matrix = matrix;
        l->reading->options.omx_lookup = lookup;
        done = wt_load_demand(l->reading, path, system->network, &system->matrices[layer], NULL,
                              &cause) ||
               go_on(l, key, errors, &cause, error);
    }
    free(path);
    free(identity);
    return done;
}

/* A zone, a node, or the connected node nearest to a point; -1 after an error was noted. */
static int find_end(const wt_network *network, const wt_key *key, wt_notes *notes) {
    int zone = wt_names_find(&network->zone_ids, key->value);
    int node =
        zone >= 0 ? network->node_of_zone[zone] : wt_names_find(&network->node_ids, key->value);
    wt_point point;
    if (node < 0 && wt_parse_point(key->value, &point)) {
        wt_error cause;
        wt_snapper *snapper = wt_snapper_create(network, &cause);
        if (snapper) {
            node = wt_snap(snapper, point, (wt_place){key->file, key->line}, notes);
        } else {
            wt_key_error(key, notes, "%s", cause.message);
        }
        wt_snapper_free(snapper);
    } else if (node < 0) {
        wt_key_unknown_item(key, key->value, &network->node_ids, "node", notes);
    }
    return node;
}

static bool load_pair(layer_loader *l, int layer, const wt_section *section, const wt_key *origin,
                      const wt_key *destination, wt_error *error) {
    const wt_network *network = l->study->system.network;
    if (!origin || !destination) {
        wt_key_error(origin ? origin : destination, l->notes, "[%s] needs %s as well",
                     section->title, origin ? "a destination" : "an origin");
        return true;
    }
    wt_trip trip = {.origin = find_end(network, origin, l->notes), .volume = 1};
    trip.destination = find_end(network, destination, l->notes);
    if (trip.origin < 0 || trip.destination < 0) {
        return true;
    }
    if (trip.origin == trip.destination) {
        wt_key_error(destination, l->notes, "[%s] starts and ends at the same node, \"%s\"",
                     section->title, wt_names_at(&network->node_ids, trip.origin));
        return true;
    }
    return wt_matrix_add(&l->study->system.matrices[layer], trip, error);
}

static bool load_gravity(layer_loader *l, int layer, const wt_section *section, const wt_key *key,
                         wt_error *error) {
    wt_error cause;
    /* It refuses after any error, an earlier one too, which needs no second note. */
    return wt_load_gravity_layer(l->reading, l->study, l->zones, layer, section, key, &cause) ||
           go_on(l, key, 0, &cause, error);
}

/* The key that names the section's file of trips or of zones, or NULL. */
static const wt_key *file_key(const wt_section *section) {
    const wt_key *matrix = wt_section_key(section, "matrix");
    return matrix ? matrix : wt_section_key(section, "zones");
}

bool wt_layer_names_demand(const wt_section *section) {
    return file_key(section) || wt_section_key(section, "origin") ||
           wt_section_key(section, "destination");
}

/* The unnamed layer is the network file's own, and may give just one end anew. */
static const wt_key *find_end_key(const layer_loader *l, const wt_section *source,
                                  const char *name) {
    const wt_key *key = wt_section_key(source, name);
    return key || *source->name ? key : wt_section_key(l->own, name);
}

static bool load_trips(layer_loader *l, int layer, const wt_section *section, bool *per_pair,
                       wt_error *error) {
    if (wt_section_is(section, "development")) {
        *per_pair = true;
        return true;
    }
    bool takes_own = !wt_layer_names_demand(section);
    const wt_section *source = takes_own ? l->own : section;
    const wt_key *matrix = file_key(source);
    *per_pair = !matrix;
    if (takes_own && !l->own) {
        wt_note(l->notes, l->purpose == WT_FOR_CHECK ? WT_NOTE_WARNING : WT_NOTE_ERROR,
                "layers without trips", (wt_place){section->file, section->line},
                "no demand comes with the network; give --demand FILE, or a scenario whose "
                "[demand] has a matrix, a table of zones, or an origin and a destination");
        return true;
    }
    if (!wt_section_key(source, "zones") && !l->replacement) {
        wt_refuse_gravity_keys(section, l->notes);
    }
    if (!matrix) {
        return load_pair(l, layer, section, find_end_key(l, source, "origin"),
                         find_end_key(l, source, "destination"), error);
    }
    if (wt_section_key(source, "origin") || wt_section_key(source, "destination")) {
        wt_key_error(matrix, l->notes, "[%s] has both a matrix and a pair of its own; keep one",
                     section->title);
    }
    if (wt_section_key(source, "matrix") && wt_section_key(source, "zones")) {
        wt_key_error(matrix, l->notes, "[%s] has both a matrix and zones; keep one",
                     section->title);
    }
    const wt_key *file = l->replacement && !wt_layer_adds(section) ? l->replacement : matrix;
    return strcmp(file->name, "zones") == 0 ? load_gravity(l, layer, section, file, error)
                                            : load_matrix(l, layer, section, file, error);
}

static bool load_series(layer_loader *l, const wt_section *section, wt_series *series,
                        wt_error *error) {
    const wt_key *key = wt_section_key(section, "series");
    if (!key) {
        return true;
    }
    wt_series_options options = {.time_column = wt_section_text(section, "time_column"),
                                 .value_column = wt_section_text(section, "value_column"),
                                 .from = wt_section_text(section, "from"),
                                 .to = wt_section_text(section, "to"),
                                 .date_order = wt_section_text(section, "date_order")};
    size_t errors = l->notes->error_count;
    wt_error cause;
    char *path = wt_key_path(key, error);
    bool done = path && (wt_read_series(l->reading, path, &options, series, &cause) ||
                         go_on(l, key, errors, &cause, error));
    free(path);
    return done;
}

/* Where no layer takes the network's own demand, `demand` or `zones` replaces their one file. */
static const wt_key *find_replacement(const layer_loader *l, const wt_section *const *sections) {
    const wt_key *given = wt_section_key(l->run, "demand");
    given = given || l->zones->makes_zones ? given : wt_section_key(l->run, "zones");
    const char *only = NULL;
    bool mixed = false;
    for (int k = 0; given && k < l->study->system.layer_count; k++) {
        const wt_key *file = file_key(sections[k]);
        const char *path = file ? file->value : NULL;
        if (!wt_layer_names_demand(sections[k]) && wt_section_is(sections[k], "demand")) {
            return NULL;
        }
        if (!wt_layer_adds(sections[k])) {
            mixed |= !path || (only && strcmp(only, path) != 0);
            only = path;
        }
    }
    if (mixed) {
        wt_key_error(given, l->notes,
                     "the scenario's layers name their own demand, so it is not clear which \"%s\" "
                     "replaces; use --set demand.NAME.matrix=FILE",
                     given->value);
    }
    return mixed ? NULL : given;
}

static bool same_file(const wt_key *a, const wt_key *b) {
    char *first = a && b ? wt_key_path(a, NULL) : NULL;
    char *second = first ? wt_key_path(b, NULL) : NULL;
    struct stat x, y;
    bool same = second && stat(first, &x) == 0 && stat(second, &y) == 0 && x.st_dev == y.st_dev &&
                x.st_ino == y.st_ino;
    free(first);
    free(second);
    return same;
}

/* Whether a layer takes the network's own demand, restates it, or says that it replaces it. */
static bool accounts_for_own(const layer_loader *l, const wt_section *section) {
    const wt_key *own_matrix = wt_section_key(l->own, "matrix");
    return (!wt_layer_names_demand(section) && wt_section_is(section, "demand")) ||
           (!own_matrix && !*section->name) ||
           same_file(own_matrix, wt_section_key(section, "matrix")) ||
           (wt_section_key(section, "add") && !wt_layer_adds(section));
}

/* The trips in the network's own file, or NaN. The file is no input of the run, so what its reader
 * has to say is not passed on. */
static double own_total(const layer_loader *l) {
    const wt_key *key = wt_section_key(l->own, "matrix");
    char *path = key ? wt_key_path(key, NULL) : NULL;
    wt_reading aside = {.options = l->reading->options, .supplies = l->reading->supplies};
    wt_matrix matrix = {0};
    wt_error cause;
    bool read =
        path && wt_load_demand(&aside, path, l->study->system.network, &matrix, NULL, &cause);
    double total = read ? wt_matrix_total(&matrix) : NAN;
    wt_matrix_clear(&matrix);
    wt_reading_clear(&aside);
    free(path);
    return total;
}

/* Layers of about the size of the network's own demand are surely meant in its place. */
static void note_displaced_demand(const layer_loader *l, const wt_section *const *sections) {
    const wt_road_system *system = &l->study->system;
    const wt_section *first = NULL;
    double given = 0;
    bool only_pairs = true;
    for (int k = 0; k < system->layer_count; k++) {
        if (accounts_for_own(l, sections[k])) {
            return;
        }
        first = first || wt_layer_adds(sections[k]) ? first : sections[k];
        given += wt_matrix_total(&system->matrices[k]);
        only_pairs &= !wt_section_key(sections[k], "matrix");
    }
    if (!first) {
        return;
    }
    double own = own_total(l);
    char size[WT_NUMBER_SIZE + 16] = "", number[WT_NUMBER_SIZE];
    if (!isnan(own)) {
        wt_print(size, sizeof size, " of %s veh/h", wt_format_readable(number, own));
    }
    wt_note(l->notes, only_pairs || given < own / 2 ? WT_NOTE_WARNING : WT_NOTE_ASSUMED,
            "layers that replace the network's demand", (wt_place){first->file, first->line},
            "[%s] replaces the network's own demand%s; write \"add = yes\" in it to keep both, or "
            "\"add = no\" if that is meant",
            first->title, size);
}

bool wt_load_layers(wt_reading *reading, wt_study *study, const wt_zone_source *zones,
                    const wt_section *const *sections, const wt_section *own, wt_purpose purpose,
                    wt_error *error) {
    layer_loader l = {.reading = reading,
                      .notes = &reading->notes,
                      .study = study,
                      .zones = zones,
                      .run = wt_keys_find(&study->keys, "run"),
                      .own = own,
                      .purpose = purpose};
    l.replacement = find_replacement(&l, sections);
    bool done = true;
    for (int k = 0; done && k < study->system.layer_count; k++) {
        bool per_pair = false;
        done = load_trips(&l, k, sections[k], &per_pair, error) &&
               load_series(&l, sections[k], &study->profiles[k].series, error) &&
               wt_scenario_profile(&study->profiles[k], sections[k], per_pair, l.notes, error);
    }
    /* Only now, since a later layer may have copied an earlier one's matrix. */
    for (int k = 0; done && k < study->system.layer_count; k++) {
        done = !wt_section_flag(sections[k], "transpose", false, l.notes) ||
               wt_matrix_transpose(&study->system.matrices[k], error);
    }
    for (int k = 0; done && k < study->system.layer_count; k++) {
        done = !wt_section_is(sections[k], "development") ||
               wt_load_development(study, k, sections, l.notes, error);
    }
    if (done && own && !l.replacement && !zones->makes_zones && l.notes->error_count == 0) {
        note_displaced_demand(&l, sections);
    }
    wt_names_clear(&l.matrices_read);
    return done;
}
