#include "study/scenario/change_roads.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "network/lengths.h"
#include "study/scenario/change_place.h"
#include "study/scenario/values.h"
#include "study/totals.h"

#include <string.h>

enum {
    STREETS_NAMED = 3,
    LONGEST_NAME = 80,
    TEXT_SIZE = 400
};

static const char idle_topic[] = "changes that do not apply to all their links";

#define READABLE(value) wt_format_readable((char[WT_NUMBER_SIZE]){0}, (double)(value))

static bool in_miles(const wt_network *network) {
    return wt_text_equal(network->length_unit, "mi") || wt_text_equal(network->length_unit, "ft");
}

/* In metres an hour, or NaN after an error. */
static double read_speed(const wt_key *key, const wt_network *network, wt_notes *notes) {
    static const char *const metric[] = {"", "km/h", "kmh", "kph", NULL};
    double number = 0;
    const char *unit = wt_scan_number(key->value, &number);
    unit = unit ? unit + strspn(unit, " ") : "?";
    bool mph = wt_text_equal(unit, "mph");
    if ((!mph && wt_text_choice(unit, metric) < 0) || number < 1 || number > 1000) {
        wt_key_error(
            key, notes,
            "speed has \"%.60s\"; give one speed from 1 to 1000, such as 30 (km/h) or 20mph",
            key->value);
        return NAN;
    }
    if (!*unit && in_miles(network)) {
        wt_key_warning(
            key, notes, "values that may be in the wrong unit",
            "speed has \"%s\", which is read as km/h, though the network is in %s; write "
            "%gmph or %gkm/h",
            key->value, network->length_unit, number, number);
    }
    return number * wt_length_unit_find(mph ? "mi" : "km")->metres;
}

/* The user should know of `idle` links that stay as they are, above all if that is all of them. */
static void note_idle(const wt_change *change, const wt_section *section, const wt_key *key,
                      int idle, const char *why, wt_notes *notes) {
    if (idle > 0) {
        wt_note(notes, idle == change->link_count ? WT_NOTE_WARNING : WT_NOTE_ASSUMED, idle_topic,
                (wt_place){key->file, key->line},
                "\"%s = %.20s\" leaves %s of the %s links of [%s] unchanged: %s", key->name,
                key->value, READABLE(idle), READABLE(change->link_count), section->title, why);
    }
}

void wt_change_speed(wt_change *change, const wt_section *section, const wt_network *network,
                     wt_notes *notes) {
    const wt_key *key = wt_section_key(section, "speed");
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    double speed = key ? read_speed(key, network, notes) : NAN;
    if (!key || isnan(speed)) {
        return;
    }
    if (!unit || wt_section_key(section, "free_flow_time")) {
        wt_key_error(key, notes, "%s",
                     unit ? "speed and free_flow_time both set the time; keep one"
                          : "a speed needs the unit of the links' lengths, which the network does "
                            "not state; give --length-unit, or free_flow_time");
        return;
    }
    bool limit = wt_place_key(section) != NULL;
    int kept = 0, unmeasured = 0;
    for (int i = 0; i < change->link_count; i++) {
        const wt_link *link = &network->links[change->links[i].link];
        double time = link->length * unit->metres / speed / network->unit_hours + link->signal_time;
        double before = link->latency.free_flow_time;
        bool keeps = limit && time <= before * (1 + 1e-9);
        unmeasured += link->length == 0;
        kept += link->length > 0 && (keeps || fabs(time - before) <= 1e-9 * before);
        change->links[i].free_flow_time = keeps || link->length == 0 ? NAN : time;
    }
    note_idle(change, section, key, kept,
              limit ? "they are no faster than that" : "they have that speed", notes);
    note_idle(change, section, key, unmeasured, "they have no length", notes);
}

void wt_change_lanes(wt_change *change, const wt_section *section, const wt_network *network,
                     wt_notes *notes) {
    const wt_key *key = wt_section_key(section, "lanes");
    double number = 0;
    if (!key) {
        return;
    }
    bool relative = *key->value == '-' || *key->value == '+';
    if (!wt_parse_number(key->value, &number) || fabs(number) < 1 || fabs(number) > 20) {
        wt_key_error(
            key, notes,
            "lanes has \"%.60s\"; give 1 to 20 for one direction, -1 for a lane less or +1 "
            "for one more, or else \"close = yes\"",
            key->value);
        return;
    }
    int kept = 0;
    for (int i = 0; i < change->link_count; i++) {
        wt_link_change *effect = &change->links[i];
        wt_link link = network->links[effect->link];
        if (link.lanes == 0 && !link.closed) {
            wt_key_error(key, notes,
                         "the network does not say how many lanes link %s has; give "
                         "capacity_factor in place of lanes",
                         wt_names_at(&network->link_ids, effect->link));
            return;
        }
        *(relative ? &effect->more_lanes : &effect->lanes) = number;
        wt_link_change_apply(effect, &link);
        kept += link.lanes == network->links[effect->link].lanes;
    }
    note_idle(change, section, key, kept,
              relative ? "a last lane is not taken away, which close does" : "they have that many",
              notes);
}

/* ", on A, B, C and 4 other streets", by the number of links. */
static bool name_streets(char text[TEXT_SIZE], const wt_change *change, const wt_network *network,
                         wt_error *error) {
    double *links_of_label = NULL;
    if (!WT_NEW(links_of_label, network->labels.count, error)) {
        return false;
    }
    int count = 0, used = 0;
    for (int i = 0; i < change->link_count; i++) {
        int label = network->links[change->links[i].link].name;
        count += label > 0 && links_of_label[label]++ == 0;
    }
    size_t best[STREETS_NAMED];
    int named = wt_largest(links_of_label, (size_t)network->labels.count, best, STREETS_NAMED);
    for (int i = 0; i < named; i++) {
        const char *name = wt_names_at(&network->labels, (int)best[i]);
        used += wt_print(text + used, (size_t)(TEXT_SIZE - used), "%s\"%.*s\"",
                         i == 0           ? ", on "
                         : i + 1 == count ? " and "
                                          : ", ",
                         wt_fitting_bytes(name, LONGEST_NAME), name);
    }
    if (count > named) {
        wt_print(text + used, (size_t)(TEXT_SIZE - used), " and %s more", READABLE(count - named));
    }
    free(links_of_label);
    return true;
}

bool wt_tell_selection(const wt_change *change, const wt_section *section,
                       const wt_network *network, wt_notes *notes, wt_error *error) {
    const wt_key *place = wt_place_key(section);
    if (!place && !wt_section_key(section, "names") && !wt_section_key(section, "types")) {
        return true;
    }
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    const wt_length_unit *shown = wt_length_unit_find(in_miles(network) ? "mi" : "km");
    double length = 0;
    for (int i = 0; i < change->link_count; i++) {
        length += network->links[change->links[i].link].length;
    }
    char streets[TEXT_SIZE] = "", size[WT_NUMBER_SIZE + 16] = "", topic[TEXT_SIZE];
    if (unit && length > 0) {
        wt_print(size, sizeof size, " (%s %s)", READABLE(length * unit->metres / shown->metres),
                 shown->name);
    }
    /* A topic each, so that every change is told and not merely counted. */
    wt_print(topic, sizeof topic, "what [%.*s] selects", wt_fitting_bytes(section->title, 200),
             section->title);
    if (!name_streets(streets, change, network, error)) {
        return false;
    }
    wt_note(notes, WT_NOTE_ASSUMED, topic, (wt_place){0}, "[%s] selects %s link%s%s%s%s%s",
            section->title, READABLE(change->link_count), change->link_count == 1 ? "" : "s", size,
            place ? " " : "", place ? wt_place_words(section) : "", streets);
    return true;
}
