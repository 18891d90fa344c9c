#include "formats/scenario/base_study.h"

#include "formats/scenario/scenario_file.h"
#include "study/scenario/scenario_worth.h"

#include <stdlib.h>
#include <string.h>

static const wt_key *base_key(const wt_keys *keys) {
    const wt_key *key = wt_section_key(wt_keys_find(keys, "run"), "base");
    return key && *key->value ? key : NULL;
}

/* A new string: the path of the first base that does not respond itself. Fills its `keys`. */
static char *find_pivot(wt_reading *reading, const wt_key *key, wt_keys *keys, wt_error *error) {
    for (char *path = wt_key_path(key, error); path;) {
        if (!wt_read_scenario(reading, path, keys, error)) {
            free(path);
            break;
        }
        if (!base_key(keys) || !wt_elasticity_key(keys)) {
            return path;
        }
        free(path);
        path = wt_key_path(base_key(keys), error);
        wt_keys_clear(keys);
    }
    return NULL;
}

static bool share_overrides(const wt_keys *all, const wt_keys *of_base, wt_keys *shared,
                            wt_error *error) {
    bool done = true;
    for (size_t s = 0; done && all && s < all->count; s++) {
        const char *title = wt_names_at(&all->titles, (int)s);
        if (strcmp(title, "run") == 0 || strcmp(title, "demand") == 0 ||
            wt_keys_find(of_base, title)) {
            done = wt_keys_overlay(shared, &(wt_keys){.sections = &all->sections[s], .count = 1},
                                   error);
        }
    }
    return done;
}

bool wt_load_base(wt_reading *reading, const wt_study_request *request, wt_study *study,
                  wt_error *error) {
    const wt_key *key = base_key(&study->keys);
    if (!study->elasticities || !key) {
        return wt_check_fixed_demand(study,
                                     "an elasticity needs a base whose costs it can pivot on; put "
                                     "\"base = FILE\" in [run], name this scenario after a base in "
                                     "compare",
                                     error);
    }
    wt_notes notes = reading->notes; /* the base would only repeat them */
    reading->notes = (wt_notes){0};
    wt_keys keys = {0}, overrides = {0};
    char *path = find_pivot(reading, key, &keys, error);
    if (path && share_overrides(request->overrides, &keys, &overrides, error)) {
        wt_purpose purpose = request->purpose == WT_FOR_CHECK ? WT_FOR_TRACK : request->purpose;
        wt_study_request same = {request->network, path, &overrides, purpose};
        study->base = study->own_base = wt_load_study(reading, &same, error);
    }
    wt_notes_clear(&reading->notes);
    reading->notes = notes;
    if (study->base) {
        wt_note(&reading->notes, WT_NOTE_ASSUMED, "the pivot of elastic demand", (wt_place){0},
                "demand responds to its costs against those of %s at the same time of day", path);
    }
    free(path);
    wt_keys_clear(&keys);
    wt_keys_clear(&overrides);
    return study->base != NULL;
}
