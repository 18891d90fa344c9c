#include "study/scenario/scenario_turns.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "study/scenario/scenario.h"
#include "study/scenario/values.h"

#include <math.h>
#include <string.h>

/* Round figures for a town, by wt_turn_kind. */
static const double USUAL_SECONDS[WT_TURN_KINDS] = {0, 5, 15, 30};

/* A bare number could be seconds, the network's unit or, as elsewhere in a scenario, hours. */
static double seconds_in(const wt_key *key, const char *text, wt_notes *notes) {
    double seconds = 0;
    if (text[0] == '-' || !wt_parse_seconds(text, &seconds) || seconds > WT_MAX_TURN_SECONDS) {
        wt_key_error(key, notes, "%s has \"%.60s\"; give %s, such as 30s or 0.5min", key->name,
                     text, text[0] == '-' ? "a time that is not negative" : "a time with its unit");
        return 0;
    }
    return seconds;
}

static void read_default_penalties(wt_network *network, const wt_key *key, wt_notes *notes) {
    double *seconds = network->turns.default_seconds;
    bool usual = false;
    if (wt_parse_flag(key->value, &usual)) {
        for (int kind = 0; usual && kind < WT_TURN_KINDS; kind++) {
            seconds[kind] = USUAL_SECONDS[kind];
        }
    } else {
        int count = 0;
        char item[WT_ITEM_SIZE];
        for (const char *list = key->value; (list = wt_next_item(list, item)); count++) {
            seconds[count % WT_TURN_KINDS] = seconds_in(key, item, notes);
        }
        if (count != WT_TURN_KINDS) {
            wt_key_error(key, notes,
                         "turn_penalties needs yes, or four times: for straight on, a turn to the "
                         "near side, a turn across the traffic and a U-turn, as in 0s 5s 15s 30s");
        }
    }
    bool left = network->turns.drive_on_left;
    if (usual) {
        wt_note(notes, WT_NOTE_ASSUMED, "default turn penalties", (wt_place){0},
                "a %s turn takes %g s, a %s turn %g s and a U-turn %g s, where no rule says",
                left ? "left" : "right", seconds[WT_NEAR_TURN], left ? "right" : "left",
                seconds[WT_FAR_TURN], seconds[WT_U_TURN]);
    }
    if ((seconds[WT_NEAR_TURN] != seconds[WT_STRAIGHT_ON] ||
         seconds[WT_FAR_TURN] != seconds[WT_STRAIGHT_ON]) &&
        !wt_network_has_coordinates(network)) {
        wt_key_error(key, notes,
                     "turn_penalties go by angle, and the network has no coordinates; add them, or "
                     "give the penalties in a table with --turns");
    }
}

static void read_defaults(wt_network *network, const wt_section *run, wt_notes *notes) {
    wt_turns *turns = &network->turns;
    turns->ban_u_turns = wt_section_flag(run, "ban_u_turns", false, notes);
    turns->drive_on_left = wt_section_flag(run, "drive_on_left", turns->drive_on_left, notes);
    const wt_key *key = wt_section_key(run, "turn_penalties");
    if (key) {
        read_default_penalties(network, key, notes);
    }
}

/* An id may hold blanks, so the whole value is tried before its items are. */
static bool read_links(const wt_network *network, const wt_key *key, wt_members *links,
                       wt_notes *notes, wt_error *error) {
    int link = key ? wt_names_find(&network->link_ids, key->value) : -1;
    if (link < 0) {
        return wt_key_members(key, &network->link_ids, "link", links, notes, error);
    }
    if (!WT_RESERVE(links->at, links->capacity, links->count + 1, error)) {
        return false;
    }
    links->at[links->count++] = link;
    return true;
}

static double read_effect(const wt_section *section, wt_notes *notes) {
    const wt_key *penalty = wt_section_key(section, "penalty");
    bool banned = wt_section_flag(section, "ban", false, notes);
    if (banned && penalty) {
        wt_key_error(penalty, notes, "[%s] has both a ban and a penalty; keep one", section->title);
    } else if (!penalty && !wt_section_key(section, "ban")) {
        wt_section_error(section, notes,
                         "[%s] changes nothing; give \"ban = yes\" or \"penalty = 30s\"",
                         section->title);
    }
    return banned ? INFINITY : penalty ? seconds_in(penalty, penalty->value, notes) : NAN;
}

/* A rule from each link of `from`, by all of `via`, to each link of `to`. */
static bool add_rules(wt_network *network, const wt_section *section, const wt_members lists[3],
                      const wt_turn *rule, wt_notes *notes, wt_error *error) {
    int links[WT_MAX_TURN_LINKS] = {0}, count = (int)fmin((double)lists[1].count + 2, 1e9);
    for (int i = 1; i < count - 1 && i < WT_MAX_TURN_LINKS; i++) {
        links[i] = lists[1].at[i - 1];
    }
    for (size_t i = 0; i < lists[0].count * lists[2].count; i++) {
        wt_error cause;
        links[0] = lists[0].at[i / lists[2].count];
        links[(count - 1) % WT_MAX_TURN_LINKS] = lists[2].at[i % lists[2].count];
        if (!wt_turn_check(network, links, count, rule->seconds, &cause)) {
            wt_key_error(wt_section_key(section, "to"), notes, "%s", cause.message);
            return true;
        }
        if (!wt_network_add_turn(network, links, count, rule, error)) {
            return false;
        }
    }
    return true;
}

static bool read_turn(wt_road_system *system, const wt_section *section, wt_notes *notes,
                      wt_error *error) {
    static const char *const names[] = {"from", "via", "to"};
    wt_network *network = system->network;
    size_t errors = notes->error_count;
    const char *classes = wt_section_text(section, "class");
    wt_turn rule = {.seconds = read_effect(section, notes),
                    .timing = WT_TURN_WAITING,
                    .classes = classes ? wt_names_add(&network->labels, classes, error) : 0};
    wt_members lists[3] = {{0}};
    bool done = rule.classes >= 0;
    for (int i = 0; done && i < 3; i++) {
        size_t before = notes->error_count;
        done = read_links(network, wt_section_key(section, names[i]), &lists[i], notes, error);
        if (i != 1 && lists[i].count == 0 && notes->error_count == before) {
            wt_section_error(section, notes, "[%s] needs \"%s = LINK\"", section->title, names[i]);
        }
    }
    wt_change *change = done ? wt_scenario_start_change(system, section, notes, error) : NULL;
    if (change) {
        change->first_turn = network->turns.count;
        done =
            notes->error_count > errors || add_rules(network, section, lists, &rule, notes, error);
        change->turn_count = network->turns.count - change->first_turn;
    }
    for (int i = 0; i < 3; i++) {
        free(lists[i].at);
    }
    return change && done;
}

bool wt_scenario_turns(wt_road_system *system, const wt_keys *keys, wt_notes *notes,
                       wt_error *error) {
    read_defaults(system->network, wt_keys_find(keys, "run"), notes);
    bool done = true;
    for (size_t s = 0; done && s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        done = !wt_section_is(section, "turn") || read_turn(system, section, notes, error);
    }
    return done;
}

/* A bit for each class in the list. `key` is its place in a [turn] section. A table of turns has
 * none, and may serve scenarios that lack some of its classes. */
static uint32_t classes_in(const wt_road_system *system, const char *list, const wt_key *key,
                           wt_notes *notes) {
    uint32_t all = 0;
    for (char name[WT_ITEM_SIZE]; (list = wt_next_item(list, name));) {
        uint32_t named = 0;
        for (int c = 0; c < system->class_count; c++) {
            named |= (uint32_t)wt_text_equal(name, wt_names_at(&system->class_names, c)) << c;
        }
        if (!named && key) {
            wt_key_unknown_item(key, name, &system->class_names, "class", notes);
        } else if (!named) {
            wt_note(notes, WT_NOTE_WARNING, "turns for a class that is not there", (wt_place){0},
                    "some turn rules are for the class \"%.60s\", and this run has none of that "
                    "name; add a [class] section, or mend the name",
                    name);
        }
        all |= named;
    }
    return all;
}

static void note_totals(const wt_turns *turns, wt_notes *notes) {
    size_t bans = 0, penalties = 0;
    for (size_t i = 0; i < turns->count; i++) {
        bans += isinf(turns->rules[i].seconds) != 0;
        penalties += isfinite(turns->rules[i].seconds) && turns->rules[i].seconds > 0;
    }
    char ban_text[WT_NUMBER_SIZE], penalty_text[WT_NUMBER_SIZE];
    bool dodged = !turns->ban_u_turns && bans + penalties > 0;
    wt_note(notes, dodged ? WT_NOTE_ASSUMED : WT_NOTE_READ, "turn rules", (wt_place){0},
            "%s turn ban%s and %s turn penalt%s%s", wt_format_readable(ban_text, (double)bans),
            bans == 1 ? "" : "s", wt_format_readable(penalty_text, (double)penalties),
            penalties == 1 ? "y" : "ies",
            dodged ? "; drivers may make U-turns to avoid them, unless --ban-u-turns is given"
                   : "");
}

bool wt_scenario_turn_classes(wt_road_system *system, const wt_keys *keys, const wt_uses *uses,
                              wt_notes *notes, wt_error *error) {
    wt_network *network = system->network;
    struct named {
        bool known;
        uint32_t classes;
    } * of_label;
    if (network->turns.count == 0) {
        return true;
    }
    if (!WT_NEW(of_label, network->labels.count, error)) {
        return false;
    }
    of_label[0] = (struct named){true, UINT32_MAX};
    for (size_t s = 0; s < keys->count; s++) {
        const wt_key *key = wt_section_key(&keys->sections[s], "class");
        if (key && wt_section_is(&keys->sections[s], "turn")) {
            of_label[wt_names_find(&network->labels, key->value)] =
                (struct named){true, classes_in(system, key->value, key, notes)};
        }
    }
    for (size_t i = 0; i < network->turns.count; i++) {
        wt_turn *rule = &network->turns.rules[i];
        struct named *named = &of_label[rule->classes];
        if (!named->known) {
            const char *list = wt_names_at(&network->labels, rule->classes);
            *named = (struct named){true, classes_in(system, list, NULL, notes)};
        }
        for (int c = 0; c < system->class_count; c++) {
            bool exempt = !(named->classes >> c & 1) || rule->exempt_uses & uses[c];
            rule->exempt_classes |= (uint32_t)exempt << c;
        }
    }
    free(of_label);
    note_totals(&network->turns, notes);
    return true;
}
