#include "study/scenario/scenario.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "study/scenario/values.h"
#include "study/sense.h"

#include <math.h>

static const char default_class[] = "car";

/* The weights of toll and length in `section`, over those of `fallback`. */
static wt_class read_costs(const wt_section *section, wt_class fallback, double unit_hours,
                           wt_notes *notes) {
    wt_class costs = fallback;
    double value_of_time = wt_section_value(section, "value_of_time", WT_POSITIVE, NAN, notes);
    if (!isnan(value_of_time)) {
        costs.toll_factor = 1 / (value_of_time * unit_hours);
        if (wt_section_key(section, "toll_factor")) {
            wt_key_error(wt_section_key(section, "toll_factor"), notes,
                         "toll_factor and value_of_time both weigh tolls; keep one");
        }
    }
    costs.toll_factor =
        wt_section_value(section, "toll_factor", WT_NOT_NEGATIVE, costs.toll_factor, notes);
    costs.distance_factor =
        wt_section_value(section, "distance_factor", WT_NOT_NEGATIVE, costs.distance_factor, notes);
    return costs;
}

/* `section` is NULL for the default class. */
static bool add_class(wt_road_system *system, const wt_section *section, wt_class usual,
                      wt_notes *notes, wt_error *error) {
    const wt_network *network = system->network;
    if (system->class_count == WT_MAX_CLASSES) {
        return wt_refuse(error, "the scenario has more than %d classes", WT_MAX_CLASSES);
    }
    if (wt_names_add(&system->class_names, section ? section->name : default_class, error) < 0) {
        return false;
    }
    wt_class *added = &system->classes[system->class_count++];
    *added = read_costs(section, usual, network->unit_hours, notes);
    added->pce = wt_section_value(section, "pce", WT_POSITIVE, 1, notes);
    const wt_key *key = wt_section_key(section, "banned");
    bool *banned = NULL;
    if (key && !WT_NEW(banned, network->link_count, error)) {
        return false;
    }
    added->banned = banned;
    return wt_key_types(key, network, banned, notes, error);
}

static int find_class(const wt_road_system *system, const char *name) {
    for (int c = 0; c < system->class_count; c++) {
        if (wt_text_equal(wt_names_at(&system->class_names, c), name)) {
            return c;
        }
    }
    return -1;
}

static bool assign_class(wt_road_system *system, wt_layer *layer, const wt_section *section,
                         wt_class usual, wt_notes *notes, wt_error *error) {
    const wt_key *key = wt_section_key(section, "class");
    const char *name = key ? key->value : default_class;
    layer->class_index = find_class(system, name);
    if (layer->class_index >= 0) {
        return true;
    }
    if (key && !wt_text_equal(name, default_class)) {
        wt_key_error(key, notes, "there is no [class %.60s]; add that section, or mend the name",
                     name);
        layer->class_index = find_class(system, default_class);
        if (layer->class_index >= 0) {
            return true;
        }
    }
    layer->class_index = system->class_count;
    return add_class(system, NULL, usual, notes, error);
}

static void warn_of_idle_classes(const wt_road_system *system, wt_notes *notes) {
    for (int c = 0; c < system->class_count; c++) {
        bool used = false;
        for (int k = 0; k < system->layer_count; k++) {
            used |= system->layers[k].class_index == c;
        }
        const char *name = wt_names_at(&system->class_names, c);
        if (!used) {
            wt_note(notes, WT_NOTE_WARNING, "classes without demand", (wt_place){0},
                    "[class %s] has no demand; put \"class = %s\" in a [demand] section", name,
                    name);
        }
    }
}

static void check_tolls(const wt_road_system *system, const wt_keys *keys, wt_notes *notes) {
    bool weighed = false;
    wt_place place = {0};
    for (size_t s = 0; s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        const wt_key *toll = wt_section_key(section, "toll");
        weighed |= wt_section_key(section, "toll_factor") != NULL;
        if (toll && !place.file && wt_section_is(section, section->kind)) {
            place = (wt_place){toll->file, toll->line};
        }
    }
    wt_check_tolls(system, weighed && !place.file, place, notes);
}

bool wt_scenario_classes(wt_road_system *system, const wt_keys *keys,
                         const wt_section *const *sections, wt_notes *notes, wt_error *error) {
    const wt_network *network = system->network;
    wt_class usual = {1, network->toll_factor, network->distance_factor, NULL};
    usual = read_costs(wt_keys_find(keys, "run"), usual, network->unit_hours, notes);
    bool done = WT_NEW(system->classes, WT_MAX_CLASSES, error);
    for (size_t s = 0; done && s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        done = !wt_section_is(section, "class") || add_class(system, section, usual, notes, error);
    }
    for (int k = 0; done && k < system->layer_count; k++) {
        done = assign_class(system, &system->layers[k], sections[k], usual, notes, error);
    }
    if (done && notes->error_count == 0) {
        warn_of_idle_classes(system, notes);
        check_tolls(system, keys, notes);
    }
    return done;
}
