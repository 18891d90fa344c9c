#include "study/scenario/scenario.h"

#include "base/memory.h"
#include "base/text.h"
#include "study/scenario/change_roads.h"
#include "study/scenario/link_list.h"
#include "study/scenario/values.h"

#include <math.h>
#include <string.h>

wt_change *wt_scenario_start_change(wt_road_system *system, const wt_section *section,
                                    wt_notes *notes, wt_error *error) {
    if (wt_names_add(&system->change_names, section->title, error) < 0) {
        return NULL;
    }
    wt_change *change = &system->changes[system->change_count++];
    change->window = wt_section_window(section, notes);
    return change;
}

static int read_end(const wt_network *network, const wt_section *section, const char *name,
                    wt_notes *notes) {
    const wt_key *key = wt_section_key(section, name);
    int node = key ? wt_names_find(&network->node_ids, key->value) : -1;
    if (!key) {
        wt_section_error(section, notes, "[%s] needs \"%s = NODE\"", section->title, name);
    } else if (node < 0) {
        wt_key_unknown_item(key, key->value, &network->node_ids, "node", notes);
    }
    return node;
}

static wt_latency_kind read_latency_kind(const wt_section *section, wt_notes *notes) {
    const wt_key *key = wt_section_key(section, "latency");
    int kind = key ? wt_text_choice(key->value, wt_latency_names) : -1;
    if (key && kind < 0) {
        wt_key_error(key, notes,
                     "latency has \"%.60s\"; choose affine, polynomial, bpr, bpr2, conical, "
                     "akcelik or inrets",
                     key->value);
    }
    if (kind >= 0) {
        return (wt_latency_kind)kind;
    }
    if (wt_section_key(section, "coefficients")) {
        return WT_POLYNOMIAL;
    }
    return wt_section_key(section, "capacity") && !wt_section_key(section, "slope") ? WT_BPR
                                                                                    : WT_AFFINE;
}

static bool read_latency(wt_latency *latency, const wt_section *section, wt_notes *notes,
                         wt_error *error) {
    *latency = wt_latency_default(read_latency_kind(section, notes));
    size_t errors = notes->error_count;
    latency->free_flow_time =
        wt_section_value(section, "free_flow_time", WT_NOT_NEGATIVE, 0, notes);
    latency->capacity = wt_section_value(section, "capacity", WT_POSITIVE, 0, notes);
    latency->slope = wt_section_value(section, "slope", WT_NOT_NEGATIVE, 0, notes);
    latency->alpha = wt_section_value(section, "alpha", WT_ANY_NUMBER, latency->alpha, notes);
    latency->beta = wt_section_value(section, "beta", WT_ANY_NUMBER, latency->beta, notes);
    wt_values terms;
    bool done = wt_section_values(section, "coefficients", WT_ANY_NUMBER, &terms, notes, error);
    for (; latency->degree < terms.count && latency->degree < WT_MAX_DEGREE; latency->degree++) {
        latency->coefficients[latency->degree] = terms.at[latency->degree];
    }
    free(terms.at);
    wt_error cause;
    if (terms.count > WT_MAX_DEGREE) {
        wt_section_error(section, notes, "[%s] has more than %d coefficients", section->title,
                         WT_MAX_DEGREE);
    } else if (!wt_section_key(section, "free_flow_time") && !wt_section_key(section, "slope") &&
               terms.count == 0) {
        wt_section_error(section, notes, "[%s] needs a free_flow_time", section->title);
    } else if (notes->error_count == errors && !wt_latency_check(latency, &cause)) {
        wt_section_error(section, notes, "[%s]: %s", section->title, cause.message);
    }
    return done;
}

static bool read_label(wt_network *network, const wt_section *section, const char *name, int *label,
                       wt_error *error) {
    const char *text = wt_section_text(section, name);
    *label = text ? wt_names_add(&network->labels, text, error) : 0;
    return *label >= 0;
}

static bool add_link(wt_network *network, wt_change *change, const wt_section *section,
                     const wt_link *link, const char *suffix, wt_notes *notes, wt_error *error) {
    char *id = wt_text_format(error, "%s%s", section->name, suffix);
    bool done = id != NULL;
    if (done && wt_names_find(&network->link_ids, id) >= 0) {
        wt_section_error(section, notes, "the link id \"%s\" is taken; name [%s] otherwise", id,
                         section->title);
    } else if (done) {
        wt_link_change opening = wt_link_unchanged(wt_network_add_link(network, id, link, error));
        change->links[change->link_count++] = opening;
        done = opening.link >= 0;
    }
    free(id);
    return done;
}

static bool read_new_link(wt_road_system *system, const wt_section *section, wt_notes *notes,
                          wt_error *error) {
    wt_network *network = system->network;
    wt_link link = {.from = read_end(network, section, "from", notes), .closed = true};
    link.to = read_end(network, section, "to", notes);
    link.length = wt_section_value(section, "length", WT_NOT_NEGATIVE, 0, notes);
    link.toll = wt_section_value(section, "toll", WT_NOT_NEGATIVE, 0, notes);
    bool both_ways = wt_section_flag(section, "both_ways", false, notes);
    wt_change *change = wt_scenario_start_change(system, section, notes, error);
    if (!change || !WT_NEW(change->links, 2, error) ||
        !read_latency(&link.latency, section, notes, error) ||
        !read_label(network, section, "name", &link.name, error) ||
        !read_label(network, section, "type", &link.type, error)) {
        return false;
    }
    if (link.from < 0 || link.to < 0) {
        return true;
    }
    if (!wt_section_key(section, "length") && network->link_count > 0 &&
        network->links[0].length > 0) {
        wt_note(notes, WT_NOTE_ASSUMED, "new links without a length",
                (wt_place){section->file, section->line},
                "[%s] has no length, so it adds no distance", section->title);
    }
    change->access = WT_ACCESS_OPENED;
    wt_link back = link;
    back.from = link.to;
    back.to = link.from;
    return add_link(network, change, section, &link, "", notes, error) &&
           (!both_ways || add_link(network, change, section, &back, "-back", notes, error));
}

static bool has_any(const wt_section *section, const char *const *names) {
    while (*names && !wt_section_key(section, *names)) {
        names++;
    }
    return *names != NULL;
}

/* Flags the links of `listed`, `names` and `types`. A place alone starts from all links. */
static bool mark_links(const wt_network *network, const wt_section *section,
                       const wt_members *listed, bool *chosen, wt_notes *notes, wt_error *error) {
    static const char *const lists[] = {"links", "names", "types", NULL};
    bool listing = has_any(section, lists);
    if (!listing && !wt_place_key(section)) {
        wt_section_error(section, notes,
                         "[%s] names no links; give links, names, types, area or circle",
                         section->title);
    }
    memset(chosen, !listing && wt_place_key(section), (size_t)network->link_count);
    for (size_t i = 0; i < listed->count; i++) {
        if (chosen[listed->at[i]]) {
            wt_key_error(wt_section_key(section, "links"), notes, "links names \"%s\" twice",
                         wt_names_at(&network->link_ids, listed->at[i]));
        }
        chosen[listed->at[i]] = true;
    }
    return wt_key_streets(wt_section_key(section, "names"), network, chosen, notes, error) &&
           wt_key_types(wt_section_key(section, "types"), network, chosen, notes, error);
}

/* The links of `links` come first, in that order. */
static bool select_links(const wt_network *network, const wt_section *section, wt_area_source areas,
                         wt_change *change, wt_notes *notes, wt_error *error) {
    wt_members listed = {0};
    bool *chosen = NULL;
    size_t errors = notes->error_count, count = 0;
    bool done = WT_NEW(chosen, network->link_count, error) &&
                wt_key_members(wt_section_key(section, "links"), &network->link_ids, "link",
                               &listed, notes, error) &&
                mark_links(network, section, &listed, chosen, notes, error) &&
                (notes->error_count > errors ||
                 wt_narrow_to_place(network, section, areas, chosen, notes, error));
    for (int link = 0; done && link < network->link_count; link++) {
        count += chosen[link];
    }
    done = done && WT_NEW(change->links, count, error);
    for (size_t i = 0; done && i < listed.count + (size_t)network->link_count; i++) {
        int link = i < listed.count ? listed.at[i] : (int)(i - listed.count);
        if (chosen[link]) {
            change->links[change->link_count++] = wt_link_unchanged(link);
        }
        chosen[link] = false;
    }
    free(listed.at);
    free(chosen);
    return done;
}

/* One value for all the links, or one each, goes to the member at `offset`. */
static bool read_effect(wt_change *change, const wt_section *section, const char *name,
                        wt_value_kind kind, size_t offset, wt_notes *notes, wt_error *error) {
    wt_values values;
    bool done = wt_section_values(section, name, kind, &values, notes, error);
    if (values.count > 1 && values.count != change->link_count) {
        wt_key_error(wt_section_key(section, name), notes,
                     "%s has %d values for %d links; give one for all, or one each", name,
                     values.count, change->link_count);
        values.count = 0;
    }
    for (int i = 0; done && values.count > 0 && i < change->link_count; i++) {
        memcpy((char *)&change->links[i] + offset, &values.at[i % values.count], sizeof(double));
    }
    free(values.at);
    return done;
}

static void check_change(const wt_network *network, const wt_change *change,
                         const wt_section *section, wt_notes *notes) {
    static const char *const effects[] = {"close", "speed",           "speed_factor",
                                          "lanes", "capacity_factor", "free_flow_time",
                                          "toll",  "preload",         NULL};
    if (!has_any(section, effects)) {
        wt_section_error(section, notes,
                         "[%s] changes nothing; give close, speed, speed_factor, lanes, "
                         "capacity_factor, free_flow_time, toll or preload",
                         section->title);
    }
    for (int i = 0; i < change->link_count; i++) {
        int number = change->links[i].link;
        wt_link link = network->links[number];
        wt_error cause;
        wt_link_change_apply(&change->links[i], &link);
        if (!wt_latency_check(&link.latency, &cause)) {
            wt_section_error(section, notes, "[%s] on link %s: %s", section->title,
                             wt_names_at(&network->link_ids, number), cause.message);
        }
    }
}

static bool read_change(wt_road_system *system, const wt_section *section, wt_area_source areas,
                        wt_notes *notes, wt_error *error) {
    wt_change *change = wt_scenario_start_change(system, section, notes, error);
    size_t errors = notes->error_count;
    if (!change || !select_links(system->network, section, areas, change, notes, error) ||
        (notes->error_count == errors &&
         !wt_tell_selection(change, section, system->network, notes, error)) ||
        !read_effect(change, section, "capacity_factor", WT_FACTOR,
                     offsetof(wt_link_change, capacity_factor), notes, error) ||
        !read_effect(change, section, "free_flow_time", WT_NOT_NEGATIVE,
                     offsetof(wt_link_change, free_flow_time), notes, error) ||
        !read_effect(change, section, "speed_factor", WT_FACTOR,
                     offsetof(wt_link_change, speed_factor), notes, error) ||
        !read_effect(change, section, "toll", WT_NOT_NEGATIVE, offsetof(wt_link_change, toll),
                     notes, error) ||
        !read_effect(change, section, "preload", WT_NOT_NEGATIVE, offsetof(wt_link_change, preload),
                     notes, error)) {
        return false;
    }
    wt_change_speed(change, section, system->network, notes);
    wt_change_lanes(change, section, system->network, notes);
    if (wt_section_flag(section, "close", false, notes)) {
        change->access = WT_ACCESS_CLOSED;
    }
    check_change(system->network, change, section, notes);
    return true;
}

/* New links come first, so that any change may name one, and a closure outranks its opening. */
bool wt_scenario_changes(wt_road_system *system, const wt_keys *keys, wt_area_source areas,
                         wt_notes *notes, wt_error *error) {
    bool done = WT_NEW(system->changes, keys->count, error);
    for (size_t s = 0; done && s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        done = !wt_section_is(section, "link") || !*section->name ||
               read_new_link(system, section, notes, error);
    }
    wt_scenario_akcelik(system->network, wt_keys_find(keys, "run"), notes);
    for (size_t s = 0; done && s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        done =
            !wt_section_is(section, "change") || read_change(system, section, areas, notes, error);
    }
    return done;
}
