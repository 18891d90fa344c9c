#include "formats/scenario/zone_source.h"

#include "base/text.h"
#include "formats/scenario/layer_files.h"
#include "formats/scenario/scenario_file.h"
#include "study/scenario/scenario.h"
#include "study/scenario/values.h"

#include <stdlib.h>

bool wt_is_automatic(const wt_key *zones) {
    return wt_text_equal(zones->value, "auto");
}

/* A scenario whose only layers are surges has always run without a base. One that says `add`, or
 * is for an extract, gets one. */
static bool needs_base_demand(const wt_keys *keys, bool extract) {
    bool takes_own = false, usual = false, any = false, on_top = extract;
    for (size_t s = 0; s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        on_top |= wt_section_is(section, "development");
        if (wt_section_is(section, "demand")) {
            any = true;
            takes_own |= !wt_layer_names_demand(section);
            usual |= !wt_layer_adds(section);
            on_top |= wt_section_key(section, "add") != NULL;
        }
    }
    return takes_own || !any || (!usual && on_top);
}

static bool lays_out(const wt_reading *reading, const wt_key *key, bool *does, wt_error *error) {
    char *path = wt_key_path(key, error);
    *does = path && (wt_is_automatic(key) || wt_holds_polygons(reading, path));
    bool ok = path != NULL;
    free(path);
    return ok;
}

/* The key of [run], or else the first of a layer's that lays out zones. */
static bool find_key(const wt_reading *reading, const wt_keys *keys, const wt_key **found,
                     wt_error *error) {
    const wt_key *of_run = wt_section_key(wt_keys_find(keys, "run"), "zones");
    bool ok = true, does = false;
    for (size_t s = 0; ok && !does && s < keys->count; s++) {
        *found = wt_section_key(&keys->sections[s], "zones");
        if (*found && (of_run ? *found == of_run : wt_section_is(&keys->sections[s], "demand"))) {
            ok = lays_out(reading, *found, &does, error);
        }
    }
    *found = does ? *found : NULL;
    return ok;
}

bool wt_choose_zones(wt_zone_source *source, wt_reading *reading, wt_study *study,
                     const wt_network_file *file, bool has_demand, wt_error *error) {
    const wt_network *network = study->system.network;
    wt_keys *keys = &study->keys;
    const wt_section *run = wt_keys_find(keys, "run");
    const wt_key *key = NULL;
    if (!find_key(reading, keys, &key, error)) {
        return false;
    }
    if (key && wt_network_has_zones(network)) {
        return !wt_is_automatic(key) ||
               wt_refuse(error, "the network has zones or centroids of its own, so none are made; "
                                "give a table of them with --zones FILE, or --demand FILE");
    }
    if (key) {
        source->makes_zones = true;
        return key == wt_section_key(run, "zones") ||
               wt_keys_set(keys, "run.zones", key->value, (wt_place){key->file, key->line}, error);
    }
    bool extract = file->format == WT_OSM;
    if (has_demand || wt_section_key(run, "demand") || wt_section_key(run, "zones") ||
        file->format == WT_TNTP || !needs_base_demand(keys, extract)) {
        return true;
    }
    return wt_can_guess_demand(network, extract, &source->makes_zones, error) &&
           (!source->makes_zones ||
            wt_keys_set(keys, "run.zones", "auto", (wt_place){file->link_path, 0}, error));
}

bool wt_add_chosen_zones(wt_zone_source *source, wt_reading *reading, wt_study *study,
                         const wt_network_file *file, wt_error *error) {
    if (!source->makes_zones) {
        return true;
    }
    wt_network *network = study->system.network;
    const wt_key *key = wt_section_key(wt_keys_find(&study->keys, "run"), "zones");
    wt_zoning_plan plan = {.land = file->format == WT_OSM ? &file->land : NULL,
                           .place.file = file->link_path};
    if (!wt_is_automatic(key)) {
        char *path = wt_key_path(key, error);
        bool read = path && wt_read_zone_polygons(reading, path, network, &source->polygons, error);
        free(path);
        if (!read) {
            return false;
        }
        plan.outlines = source->polygons.outlines;
        plan.outline_count = source->polygons.names.count;
        plan.place.file = source->polygons.path;
    }
    return wt_make_zones(network, &plan, &study->zoning, &reading->notes, error);
}
