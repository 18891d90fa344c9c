#include "study/scenario/scenario.h"

#include "base/memory.h"
#include "study/scenario/values.h"

/* Why a node is named in a [growth] section. */
enum {
    AS_ORIGIN = 1,
    AS_DESTINATION = 2,
    AS_EITHER = 4
};

typedef struct growth {
    double factor;
    int asked;            /* the roles for which the section has a list */
    unsigned char *roles; /* by node */
} growth;

static bool mark_zones(growth *rule, const wt_network *network, const wt_key *key, int role,
                       wt_notes *notes, wt_error *error) {
    bool zoned = network->zone_ids.count > 0;
    wt_members zones = {0};
    bool done = wt_key_members(key, zoned ? &network->zone_ids : &network->node_ids,
                               zoned ? "zone" : "node", &zones, notes, error);
    for (size_t i = 0; i < zones.count; i++) {
        rule->roles[zoned ? network->node_of_zone[zones.at[i]] : zones.at[i]] |= role;
    }
    rule->asked |= key ? role : 0;
    free(zones.at);
    return done;
}

static void grow(wt_matrix *matrix, const growth *rule) {
    for (size_t i = 0; rule->factor != 1 && i < matrix->count; i++) {
        wt_trip *trip = &matrix->trips[i];
        int met = rule->asked == 0 ? 0
                                   : (rule->roles[trip->origin] & ~AS_DESTINATION) |
                                         (rule->roles[trip->destination] & ~AS_ORIGIN);
        trip->volume *= met == rule->asked ? rule->factor : 1;
    }
}

static bool apply_section(wt_road_system *system, const wt_section *section, wt_notes *notes,
                          wt_error *error) {
    const wt_network *network = system->network;
    const wt_key *layer_key = wt_section_key(section, "layers");
    growth rule = {.factor = wt_section_value(section, "growth", WT_GROWTH, 1, notes)};
    wt_members layers = {0};
    if (!wt_section_key(section, "growth")) {
        wt_section_error(section, notes, "[%s] needs a line such as \"growth = 15%%\"",
                         section->title);
    }
    bool done =
        WT_NEW(rule.roles, network->node_count, error) &&
        mark_zones(&rule, network, wt_section_key(section, "origins"), AS_ORIGIN, notes, error) &&
        mark_zones(&rule, network, wt_section_key(section, "destinations"), AS_DESTINATION, notes,
                   error) &&
        mark_zones(&rule, network, wt_section_key(section, "zones"), AS_EITHER, notes, error) &&
        wt_key_members(layer_key, &system->layer_names, "demand layer", &layers, notes, error);
    for (int k = 0; done && k < system->layer_count; k++) {
        bool chosen = !layer_key;
        for (size_t i = 0; i < layers.count; i++) {
            chosen |= layers.at[i] == k;
        }
        if (chosen) {
            grow(&system->matrices[k], &rule);
        }
    }
    free(layers.at);
    free(rule.roles);
    return done;
}

bool wt_scenario_growth(wt_road_system *system, const wt_keys *keys,
                        const wt_section *const *sections, wt_notes *notes, wt_error *error) {
    double overall = wt_section_value(wt_keys_find(keys, "run"), "growth", WT_GROWTH, 1, notes);
    bool done = true, grown = overall != 1;
    for (int k = 0; k < system->layer_count; k++) {
        double own = wt_section_value(sections[k], "growth", WT_GROWTH, 1, notes);
        grow(&system->matrices[k], &(growth){.factor = overall * own});
        grown |= own != 1;
    }
    for (size_t s = 0; done && s < keys->count; s++) {
        if (wt_section_is(&keys->sections[s], "growth")) {
            done = apply_section(system, &keys->sections[s], notes, error);
            grown = true;
        }
    }
    /* A growth of -100% leaves zeros. */
    for (int k = 0; done && grown && k < system->layer_count; k++) {
        done = wt_matrix_tidy(&system->matrices[k], NULL, error);
    }
    return done;
}
