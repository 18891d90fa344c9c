#include "study/scenario/scenario_access.h"

#include "base/memory.h"
#include "base/text.h"
#include "network/access.h"
#include "study/scenario/scenario_turns.h"
#include "study/scenario/values.h"

static wt_uses use_of(const wt_road_system *system, int class_index, const wt_keys *keys,
                      wt_notes *notes) {
    const char *name = wt_names_at(&system->class_names, class_index);
    for (size_t s = 0; s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        const wt_key *key = wt_section_key(section, "use");
        if (!key || !wt_section_is(section, "class") || !wt_text_equal(section->name, name)) {
            continue;
        }
        wt_uses use = wt_use_named(system->network, key->value);
        if (use) {
            return use;
        }
        char known[WT_USES_TEXT_SIZE];
        wt_key_error(key, notes, "the use \"%.40s\" is unknown; give one of car,%s", key->value,
                     wt_uses_format(known, system->network, WT_USES_ALL & ~WT_USE_CAR));
    }
    return wt_use_of_class(system->network, name);
}

static bool admit_local_trips(wt_road_system *system, int class_index, const bool *local,
                              bool *banned, wt_notes *notes, wt_error *error) {
    const wt_network *network = system->network;
    for (int k = 0; k < system->layer_count; k++) {
        if (system->layers[k].class_index == class_index &&
            !wt_open_local_links(network, &system->matrices[k], local, banned, error)) {
            return false;
        }
    }
    for (int i = 0; i < network->link_count; i++) {
        if (local[i] && !banned[i]) {
            wt_note(notes, WT_NOTE_ASSUMED, "links opened for trips that have no other way",
                    (wt_place){0},
                    "link %s is not for through traffic, but some trips of class %s need it, so it "
                    "is open to that class",
                    wt_names_at(&network->link_ids, i),
                    wt_names_at(&system->class_names, class_index));
        }
    }
    return true;
}

static bool ban_class(wt_road_system *system, int class_index, wt_uses use, wt_notes *notes,
                      wt_error *error) {
    const wt_network *network = system->network;
    bool *banned = (bool *)system->classes[class_index].banned, *local, any_local = false;
    if (!banned && !WT_NEW(banned, network->link_count, error)) {
        return false;
    }
    system->classes[class_index].banned = banned;
    if (!WT_NEW(local, network->link_count, error)) {
        return false;
    }
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        local[i] = !banned[i] && (link->no_through & use);
        banned[i] |= ((link->banned | link->no_through) & use) != 0;
        any_local |= local[i];
    }
    bool ok = !any_local || admit_local_trips(system, class_index, local, banned, notes, error);
    free(local);
    return ok;
}

static bool is_restricted(const wt_link *link) {
    return ((link->banned | link->no_through) & WT_USE_CAR) && !wt_link_is_shut(link);
}

static void close_unused_links(wt_road_system *system) {
    for (int i = 0; i < system->network->link_count; i++) {
        bool used = !is_restricted(&system->network->links[i]);
        for (int c = 0; !used && c < system->class_count; c++) {
            used = !system->classes[c].banned[i];
        }
        system->network->links[i].closed |= !used;
    }
}

/* Drops a list of bans that says no more than the closures do. */
static void settle_bans(wt_road_system *system, int class_index, wt_uses use, wt_notes *notes) {
    const wt_network *network = system->network;
    wt_class *vehicles = &system->classes[class_index];
    int needed = 0, kept_off = 0, let_in = 0;
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        bool by_use = ((link->banned | link->no_through) & use) != 0;
        needed += vehicles->banned[i] && !(link->closed && by_use);
        kept_off += vehicles->banned[i] && by_use && !link->closed;
        let_in += !vehicles->banned[i] && !by_use && is_restricted(link);
    }
    char name[WT_USES_TEXT_SIZE];
    if (kept_off + let_in > 0) {
        wt_note(notes, WT_NOTE_ASSUMED, "uses of classes", (wt_place){0},
                "class %s has the use %s, which keeps it off %d of the open links and lets it on "
                "%d that cars may not use; \"use\" in its [class] section changes that",
                wt_names_at(&system->class_names, class_index), wt_uses_format(name, network, use),
                kept_off, let_in);
    }
    if (needed == 0) {
        free((void *)vehicles->banned);
        vehicles->banned = NULL;
    }
}

bool wt_scenario_access(wt_road_system *system, const wt_keys *keys, wt_notes *notes,
                        wt_error *error) {
    wt_uses *uses;
    if (!WT_NEW(uses, system->class_count, error)) {
        return false;
    }
    for (int i = 0; i < system->network->link_count; i++) {
        system->network->links[i].closed &= !is_restricted(&system->network->links[i]);
    }
    bool ok = true;
    for (int c = 0; ok && c < system->class_count; c++) {
        uses[c] = use_of(system, c, keys, notes);
        ok = ban_class(system, c, uses[c], notes, error);
    }
    if (ok) {
        close_unused_links(system);
    }
    for (int c = 0; ok && c < system->class_count; c++) {
        settle_bans(system, c, uses[c], notes);
    }
    ok = ok && wt_scenario_turn_classes(system, keys, uses, notes, error);
    free(uses);
    return ok;
}
