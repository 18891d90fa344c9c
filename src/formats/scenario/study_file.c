#include "formats/scenario/study_file.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/gis/polygons.h"
#include "formats/load.h"
#include "formats/network/link_record.h"
#include "formats/scenario/layer_files.h"
#include "formats/scenario/scenario_file.h"
#include "formats/text/code_page.h"
#include "formats/turns/turn_files.h"
#include "network/diagnose.h"
#include "network/road_types.h"
#include "study/scenario/name.h"
#include "study/scenario/scenario.h"
#include "study/scenario/scenario_access.h"
#include "study/scenario/scenario_turns.h"
#include "study/scenario/scenario_worth.h"
#include "study/scenario/schema.h"
#include "study/scenario/values.h"
#include "study/zoning/stranded.h"

#include <string.h>

typedef struct loader {
    wt_reading *reading;
    wt_notes *notes;
    const wt_study_request *request;
    wt_study *study;
    wt_keys given;    /* by the scenario and the options */
    wt_keys built_in; /* by the network file */
    wt_keys own;      /* one [demand] section that says where the network's own demand is */
    wt_road_table roads;
    wt_network_file file;
    wt_zone_source zones;
    bool faulty;     /* the network has errors */
    bool incomplete; /* links may be missing, so what seems cut off may not be */
    const wt_section *sections[WT_MAX_LAYERS]; /* by layer */
} loader;

static bool has_usual_layer(const wt_keys *keys) {
    bool found = false;
    for (size_t s = 0; s < keys->count; s++) {
        found |= wt_section_is(&keys->sections[s], "demand") && !wt_layer_adds(&keys->sections[s]);
    }
    return found;
}

/* A slip in a layer's name would add the network's whole demand as one more layer. */
static void check_overrides(loader *l, const wt_keys *overrides) {
    const wt_key *base = wt_section_key(wt_keys_find(overrides, "run"), "base");
    if (base) {
        wt_key_error(base, l->notes, "base can only be given in a scenario file");
    }
    for (int s = 0; s < (int)overrides->count; s++) {
        const wt_section *section = &overrides->sections[s];
        if (strcmp(section->kind, "demand") == 0 && has_usual_layer(&l->given) &&
            !wt_keys_find(&l->given, wt_names_at(&overrides->titles, s)) &&
            !wt_section_key(section, "matrix") && !wt_section_key(section, "zones") &&
            !wt_section_key(section, "origin")) {
            wt_section_error(section, l->notes,
                             "%s has no [%s]; name one of its layers, as in demand.NAME.KEY",
                             l->request->scenario, section->title);
        }
    }
}

static void set_encoding(loader *l, const wt_keys *keys) {
    const wt_key *key = keys ? wt_section_key(wt_keys_find(keys, "run"), "encoding") : NULL;
    wt_error cause;
    l->reading->encoding[0] = '\0';
    if (key && *key->value && !wt_set_encoding(l->reading, key->value, &cause) &&
        keys == &l->given) {
        wt_key_error(key, l->notes, "%s", cause.message);
    }
}

static bool read_given_keys(loader *l, wt_error *error) {
    const wt_study_request *request = l->request;
    set_encoding(l, request->overrides);
    if (request->scenario && !wt_read_scenario(l->reading, request->scenario, &l->given, error)) {
        return false;
    }
    if (request->overrides) {
        check_overrides(l, request->overrides);
        if (!wt_keys_overlay(&l->given, request->overrides, error)) {
            return false;
        }
    }
    wt_schema_check(&l->given, l->notes);
    set_encoding(l, &l->given);
    return true;
}

static const char *text_if_any(const wt_section *section, const char *name) {
    const char *text = wt_section_text(section, name);
    return text && *text ? text : NULL;
}

static void read_road_section(loader *l, const wt_section *section) {
    for (size_t k = 0; k < section->count; k++) {
        const wt_key *key = &section->keys[k];
        wt_error cause;
        if (*key->value && wt_text_choice(key->name, wt_road_keys) >= 0 &&
            !wt_road_table_set(&l->roads, section->name, key->name, key->value, &cause)) {
            wt_key_error(key, l->notes, "%s", cause.message);
        }
    }
}

static size_t count_stand_ins(const wt_notes *notes) {
    for (size_t g = 0; g < notes->group_count; g++) {
        if (strcmp(notes->groups[g].topic, WT_STAND_IN_TOPIC) == 0) {
            return notes->groups[g].count;
        }
    }
    return 0;
}

/* Errors in the data do not stop the loading, so that those of the demand are found too. */
static bool read_network(loader *l, wt_error *error) {
    const wt_section *run = wt_keys_find(&l->given, "run");
    for (size_t s = 0; s < l->given.count; s++) {
        if (wt_section_is(&l->given.sections[s], "road") && *l->given.sections[s].name) {
            read_road_section(l, &l->given.sections[s]);
        }
    }
    const char *clip = text_if_any(run, "clip");
    char *polygon = NULL;
    if (clip && !wt_is_box(clip) && !(polygon = wt_key_path(wt_section_key(run, "clip"), error))) {
        return false;
    }
    l->reading->options =
        (wt_read_options){.length_unit = text_if_any(run, "length_unit"),
                          .total_capacity = text_if_any(run, "total_capacity") &&
                                            wt_section_flag(run, "total_capacity", false, l->notes),
                          .columns = text_if_any(run, "columns"),
                          .clip = polygon ? polygon : clip,
                          .roads = &l->roads};
    size_t earlier = l->notes->error_count;
    l->faulty = !wt_load_network(l->reading, l->request->network, &l->file, error);
    l->incomplete = l->notes->error_count - earlier > count_stand_ins(l->notes);
    l->reading->options.clip = NULL;
    free(polygon);
    if (!l->file.network) {
        return false;
    }
    bool ignore_turns =
        text_if_any(run, "ignore_turns") && wt_section_flag(run, "ignore_turns", false, l->notes);
    if (!wt_read_own_turns(l->reading, &l->file, ignore_turns, error) ||
        !wt_land_place_nodes(&l->file.land, l->file.network, error)) {
        return false;
    }
    l->study->system.network = l->file.network;
    l->file.network = NULL;
    return true;
}

/* The scenario has the last word on the unit of time, and so on the speeds. */
static bool examine_network(loader *l, wt_error *error) {
    wt_network *network = l->study->system.network;
    wt_scenario_time_unit(network, wt_keys_find(&l->study->keys, "run"), l->notes);
    return l->faulty || (l->request->purpose == WT_FOR_CHECK
                             ? wt_diagnose_network
                             : wt_doubt_units)(network, l->file.link_path, l->notes, error);
}

/* A setting says its section, as in "tracker.periods", or belongs to the first that knows it.
 * But a plain `start` or `end` is the demand's. */
static const char *section_of_setting(const char **name) {
    static const char *const kinds[] = {"run", "demand", "tracker", NULL};
    for (const char *const *kind = kinds; *kind; kind++) {
        size_t length = strlen(*kind);
        if (wt_text_starts_with(*name, *kind) && (*name)[length] && strchr("._", (*name)[length]) &&
            wt_text_choice(*name + length + 1, wt_schema_keys(*kind)) >= 0) {
            *name += length + 1;
            return *kind;
        }
    }
    if (wt_text_equal(*name, "start") || wt_text_equal(*name, "end")) {
        return "demand";
    }
    for (const char *const *kind = kinds; *kind; kind++) {
        if (wt_text_choice(*name, wt_schema_keys(*kind)) >= 0) {
            return *kind;
        }
    }
    return NULL;
}

/* Other programs leave attributes of their own, so only a likely slip gets a warning. */
static void note_ignored_setting(loader *l, const char *name, wt_place place) {
    const char *nearest = wt_text_nearest(name, wt_schema_keys("demand"));
    nearest = nearest ? nearest : wt_text_nearest(name, wt_schema_keys("run"));
    nearest = nearest ? nearest : wt_text_nearest(name, wt_schema_keys("tracker"));
    if (nearest && !wt_text_equal(name, "name") && !wt_text_equal(name, nearest)) {
        wt_note(l->notes, WT_NOTE_WARNING, "graph attributes that may be mistyped", place,
                "the graph attribute \"%s\" is ignored; did you mean \"%s\"?", name, nearest);
    } else {
        wt_note(l->notes, WT_NOTE_READ, "graph attributes that are ignored", place,
                "the graph attribute \"%s\" is ignored", name);
    }
}

static bool set_key(wt_keys *keys, const char *title, const char *name, const char *value,
                    wt_place place, wt_error *error) {
    wt_section *section = wt_keys_open(keys, title, (wt_place){place.file, 0}, error);
    return section && wt_section_set(section, name, value, place, error);
}

/* The network file's [demand] gives way to --demand, and to layers that the scenario names. */
static bool keeps_built_in_profile(const wt_keys *given) {
    const wt_section *run = wt_keys_find(given, "run");
    return !text_if_any(run, "demand") && !text_if_any(run, "zones") &&
           (!has_usual_layer(given) || wt_keys_find(given, "demand"));
}

static bool sort_settings(loader *l, wt_error *error) {
    static const char *const sources[] = {"matrix", "origin", "destination", NULL};
    static const char *const barred[] = {
        "base",           "clip",    "encoding",     "demand", "length_unit",
        "total_capacity", "columns", "ignore_turns", "zones",  NULL};
    bool keeps_profile = keeps_built_in_profile(&l->given), done = true;
    for (size_t i = 0; done && i < l->file.setting_count; i++) {
        const wt_file_setting *setting = &l->file.settings[i];
        const char *name = setting->key;
        const char *kind = section_of_setting(&name);
        wt_place place = {l->request->network, setting->line};
        if (!kind || wt_text_choice(name, barred) >= 0) {
            note_ignored_setting(l, name, place);
        } else if (wt_text_choice(name, sources) >= 0) {
            done = set_key(&l->own, kind, name, setting->value, place, error);
        } else if (keeps_profile || strcmp(kind, "demand") != 0) {
            done = set_key(&l->built_in, kind, name, setting->value, place, error);
        }
    }
    return done;
}

static bool find_own_demand(loader *l, wt_error *error) {
    const wt_section *run = wt_keys_find(&l->study->keys, "run");
    const wt_key *zones = wt_section_key(run, "zones"), *key = wt_section_key(run, "demand");
    zones = key && l->zones.makes_zones ? NULL : zones;
    if (key && zones) {
        wt_key_error(zones, l->notes, "demand and zones both give the trips; keep one");
    }
    key = zones ? zones : key;
    if (key) {
        wt_keys_clear(&l->own);
        return set_key(&l->own, "demand", zones ? "zones" : "matrix", key->value,
                       (wt_place){key->file, key->line}, error);
    }
    const char *path = l->file.demand_path;
    return l->own.count > 0 || !path ||
           set_key(&l->own, "demand", "matrix", wt_path_name(path), (wt_place){path, 0}, error);
}

/* Surges and layers that add come on top of the usual demand, which is the network's own unless a
 * layer says. */
static bool merge_keys(loader *l, wt_error *error) {
    wt_keys *keys = &l->study->keys;
    if (!sort_settings(l, error) || !wt_keys_overlay(keys, &l->built_in, error) ||
        !wt_keys_overlay(keys, &l->given, error)) {
        return false;
    }
    wt_keys_drop_empty(keys);
    if (!wt_choose_zones(&l->zones, l->reading, l->study, &l->file,
                         l->own.count > 0 || l->file.demand_path, error) ||
        !find_own_demand(l, error)) {
        return false;
    }
    bool any = false;
    for (size_t s = 0; s < keys->count; s++) {
        any |= wt_section_is(&keys->sections[s], "demand");
    }
    return has_usual_layer(keys) || (any && l->own.count == 0) ||
           wt_keys_open(keys, "demand", (wt_place){l->request->network, 0}, error);
}

static bool list_layers(loader *l, wt_error *error) {
    wt_study *study = l->study;
    wt_road_system *system = &study->system;
    int count = 0;
    for (size_t s = 0; s < 2 * study->keys.count; s++) { /* developments come last */
        bool late = s >= study->keys.count;
        const wt_section *section = &study->keys.sections[late ? s - study->keys.count : s];
        if (!wt_section_is(section, late ? "development" : "demand")) {
            continue;
        }
        if (count == WT_MAX_LAYERS) {
            return wt_refuse(error, "%s: more than %d demand layers", section->file, WT_MAX_LAYERS);
        }
        int number = wt_names_add(&system->layer_names,
                                  *section->name ? section->name : section->kind, error);
        if (number != count) {
            return number >= 0 &&
                   wt_refuse(error, "%s: two layers are called \"%s\"; rename one", section->file,
                             wt_names_at(&system->layer_names, number));
        }
        l->sections[count++] = section;
    }
    if (count == 0) {
        return wt_refuse(error, "no demand layer is enabled");
    }
    if (!WT_NEW(system->layers, count, error) || !WT_NEW(system->matrices, count, error) ||
        !WT_NEW(study->profiles, count, error) || !WT_NEW(study->unreachable, count, error) ||
        !WT_NEW(study->trip_ends, count, error)) {
        return false;
    }
    for (; system->layer_count < count; system->layer_count++) {
        system->layers[system->layer_count].matrix = &system->matrices[system->layer_count];
    }
    return true;
}

static bool read_turn_table(loader *l, wt_error *error) {
    const wt_key *key = wt_section_key(wt_keys_find(&l->study->keys, "run"), "turns");
    char *path = key ? wt_key_path(key, error) : NULL;
    bool done = !key || (path && wt_read_turns(l->reading, path, l->study->system.network, error));
    free(path);
    return done;
}

static bool load_area(void *reading, const wt_key *key, const wt_network *network, wt_area *area,
                      wt_error *error) {
    char *source =
        wt_is_box(key->value) ? wt_text_copy(key->value, error) : wt_key_path(key, error);
    bool done = source && wt_load_area(reading, source, network, area, error);
    free(source);
    return done;
}

static bool interpret_keys(loader *l, wt_error *error) {
    wt_study *study = l->study;
    wt_road_system *system = &study->system;
    const wt_keys *keys = &study->keys;
    wt_purpose purpose = l->request->purpose;
    return wt_tracker_settings_read(&study->tracker, wt_keys_find(keys, "tracker"), l->notes,
                                    error) &&
           wt_add_chosen_zones(&l->zones, l->reading, study, &l->file, error) &&
           wt_scenario_changes(system, keys, (wt_area_source){load_area, l->reading}, l->notes,
                               error) &&
           read_turn_table(l, error) && wt_scenario_turns(system, keys, l->notes, error) &&
           wt_rescue_zones(system, &study->zoning, l->notes, error) && list_layers(l, error) &&
           wt_scenario_classes(system, keys, l->sections, l->notes, error) &&
           wt_scenario_worth(study, l->sections, l->notes, error) &&
           wt_load_layers(l->reading, study, &l->zones, l->sections,
                          wt_keys_find(&l->own, "demand"), purpose, error) &&
           wt_scenario_growth(system, keys, l->sections, l->notes, error) &&
           wt_scenario_run(study, purpose, l->sections, l->notes, error) &&
           wt_scenario_access(system, keys, l->notes, error) &&
           (l->incomplete || wt_scenario_routes(study, purpose, l->notes, error));
}

wt_study *wt_load_study(wt_reading *reading, const wt_study_request *request, wt_error *error) {
    loader l = {.reading = reading, .notes = &reading->notes, .request = request};
    if (!WT_NEW(l.study, 1, error)) {
        return NULL;
    }
    l.study->name = wt_study_name(request->scenario ? request->scenario : request->network, error);
    if (!l.study->name || !read_given_keys(&l, error) || !read_network(&l, error) ||
        !merge_keys(&l, error) || !examine_network(&l, error) || !interpret_keys(&l, error) ||
        !wt_notes_pass(l.notes, error)) {
        wt_study_free(l.study);
        l.study = NULL;
    }
    reading->options = (wt_read_options){0};
    wt_zone_polygons_clear(&l.zones.polygons);
    wt_keys_clear(&l.given);
    wt_keys_clear(&l.built_in);
    wt_keys_clear(&l.own);
    wt_road_table_clear(&l.roads);
    wt_network_file_clear(&l.file);
    return l.study;
}
