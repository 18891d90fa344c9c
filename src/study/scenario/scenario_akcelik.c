/* Akcelik's function adds a queue that does not depend on the link's length. That is right for a
 * link that ends at one junction, and counts the queue ten times on a road drawn as ten links. */
#include "study/scenario/scenario.h"

#include "base/number.h"
#include "base/text.h"
#include "network/lengths.h"
#include "study/scenario/values.h"

static bool has_queue(const wt_link *link) {
    return link->latency.kind == WT_AKCELIK && link->latency.alpha > 0;
}

static void warn_of_queues(const wt_network *network, wt_notes *notes) {
    int count = 0;
    for (int i = 0; i < network->link_count; i++) {
        count += has_queue(&network->links[i]);
    }
    char number[WT_NUMBER_SIZE];
    if (count > 0) {
        wt_note(notes, WT_NOTE_WARNING, "delays that do not depend on length", (wt_place){0},
                "the Akcelik delay (on %s link%s) is counted once a link, however short, so a road "
                "drawn as ten links gets ten times the delay; give --set akcelik_per=km for a "
                "delay per unit of length, or akcelik_per=link if each link ends at a junction",
                wt_format_readable(number, count), count == 1 ? "" : "s");
    }
}

static void spread_queues(wt_network *network, const wt_key *key, const wt_length_unit *per,
                          wt_notes *notes) {
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    if (!unit) {
        wt_note(notes, WT_NOTE_ASSUMED, "lengths without a unit", (wt_place){key->file, key->line},
                "the network states no unit of length, so %s is taken; --length-unit gives another",
                per->name);
        unit = per;
    }
    for (int i = 0; i < network->link_count; i++) {
        wt_link *link = &network->links[i];
        if (has_queue(link) && link->length == 0) {
            wt_key_warning(key, notes, "Akcelik links without a length",
                           "link %s has no length, so it has no delay per %s",
                           wt_names_at(&network->link_ids, i), per->name);
        }
        link->latency.alpha *= has_queue(link) ? link->length * unit->metres / per->metres : 1;
    }
}

void wt_scenario_akcelik(wt_network *network, const wt_section *run, wt_notes *notes) {
    const wt_key *key = wt_section_key(run, "akcelik_per");
    const wt_length_unit *per = key ? wt_length_unit_find(key->value) : NULL;
    if (!key) {
        warn_of_queues(network, notes);
    } else if (per) {
        spread_queues(network, key, per, notes);
    } else if (!wt_text_equal(key->value, "link")) {
        wt_key_error(key, notes, "akcelik_per has \"%.60s\"; give link, km or mi", key->value);
    }
}
