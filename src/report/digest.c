#include "report/digest.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "report/words.h"
#include "study/totals.h"

#include <math.h>
#include <stdio.h>

enum {
    BUSIEST_TOLD = 3,
    CANDIDATES = 256
};

WT_PRINTF(3, 0)
static void add_line(wt_digest *digest, wt_digest_line line, const char *format, va_list values) {
    locale_t locale = wt_locale_enter();
    if (WT_RESERVE(digest->lines, digest->capacity, digest->count + 1, NULL) &&
        vasprintf(&line.text, format, values) >= 0) {
        digest->lines[digest->count++] = line;
    } else {
        digest->out_of_memory = true;
    }
    wt_locale_leave(locale);
}

#define ADD_LINE(digest, kind, label, format)                                                      \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    add_line(digest, (wt_digest_line){kind, label, NULL}, format, values);                         \
    va_end(values)

void wt_digest_text(wt_digest *digest, const char *format, ...) {
    ADD_LINE(digest, WT_LINE_TEXT, "", format);
}

void wt_digest_finding(wt_digest *digest, const char *label, const char *format, ...) {
    ADD_LINE(digest, WT_LINE_FINDING, label, format);
}

void wt_digest_warning(wt_digest *digest, const char *format, ...) {
    ADD_LINE(digest, WT_LINE_WARNING, "", format);
}

void wt_digest_missed_gap(wt_digest *digest, double gap, const char *where) {
    wt_digest_warning(digest, "the gap of %g was not reached %s; raise --max-iterations or --gap",
                      gap, where);
}

static bool same_stretch(const wt_network *network, const double *flow, size_t a, size_t b) {
    const wt_link *one = &network->links[a], *other = &network->links[b];
    bool opposite = one->from == other->to && one->to == other->from;
    return one->name != 0 && one->name == other->name && !opposite &&
           fabs(flow[a] - flow[b]) <= 1e-9 * flow[a];
}

int wt_busiest_links(const wt_network *network, const double *flow, size_t *best, int limit) {
    size_t candidates[CANDIDATES];
    int count = wt_largest(flow, (size_t)network->link_count, candidates, CANDIDATES), found = 0;
    for (int i = 0; i < count && found < limit; i++) {
        bool known = false;
        for (int j = 0; j < found; j++) {
            known |= same_stretch(network, flow, best[j], candidates[i]);
        }
        if (!known) {
            best[found++] = candidates[i];
        }
    }
    return found;
}

void wt_digest_busiest(wt_digest *digest, const char *label, const wt_network *network,
                       const double *flow, const double *saturation) {
    size_t busiest[BUSIEST_TOLD];
    int count = wt_busiest_links(network, flow, busiest, BUSIEST_TOLD);
    for (int i = 0; i < count; i++) {
        size_t link = busiest[i];
        char name[WT_LABEL_SIZE], load[WT_LABEL_SIZE] = "";
        if (!isnan(saturation[link])) {
            snprintf(load, sizeof load, ", %.0f%% of capacity", 100 * saturation[link]);
        }
        wt_digest_finding(digest, i == 0 ? label : "", "%s: %s veh/h%s",
                          wt_link_label(name, network, (int)link), WT_READABLE(flow[link]), load);
    }
}

void wt_digest_clear(wt_digest *digest) {
    for (size_t i = 0; i < digest->count; i++) {
        free(digest->lines[i].text);
    }
    free(digest->lines);
    *digest = (wt_digest){0};
}
