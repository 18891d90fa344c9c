#include "report/findings/routes_report.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "report/draw/map.h"
#include "study/totals.h"

enum {
    TABLE_ROWS = 10
};

const char *wt_say_route_fit(char text[WT_SENTENCE_SIZE], const wt_route_fit *fit) {
    wt_print(text, WT_SENTENCE_SIZE,
             "those of greatest entropy, for which the gap was taken to %.1e; they meet the "
             "solver's link flows to %.1e veh/h",
             fit->gap, fit->miss);
    return text;
}

void wt_note_route_fit(const wt_route_fit *fit, wt_notes *notes) {
    if (fit->loops_cut) {
        wt_note(notes, WT_NOTE_WARNING, "loops of links that cost nothing", (wt_place){0},
                "links that cost nothing form loops with too many ways through, so routes there "
                "take the fewest links and may depend on their order; give those links a time");
    }
}

double wt_trip_group_total(const wt_trip_group *group) {
    double total = 0;
    for (size_t p = 0; p < group->ledger->count; p++) {
        total += group->trips[p];
    }
    return total;
}

const char *wt_say_trip_group(char text[WT_SENTENCE_SIZE], const wt_trip_group *group,
                              const char *unit) {
    const wt_road_system *system = group->system;
    size_t largest, count = 0;
    if (wt_largest(group->trips, group->ledger->count, &largest, 1) == 0) {
        snprintf(text, WT_SENTENCE_SIZE, "no trips");
        return text;
    }
    for (size_t p = 0; p < group->ledger->count; p++) {
        count += group->trips[p] > 0;
    }
    const wt_skim *pair = &group->ledger->skims[largest];
    const char *from = WT_ZONE_WORDS(group->streets, pair->origin);
    const char *to = WT_ZONE_WORDS(group->streets, pair->destination);
    const char *vehicles =
        system->class_count > 1 ? wt_names_at(&system->class_names, pair->class_index) : "";
    double total = wt_trip_group_total(group);
    char ends[3 * WT_LABEL_SIZE];
    snprintf(ends, sizeof ends, "from %.*s to %.*s%s%.*s", wt_fitting_bytes(from, 80), from,
             wt_fitting_bytes(to, 80), to, *vehicles ? " by " : "", wt_fitting_bytes(vehicles, 80),
             vehicles);
    if (count == 1) {
        snprintf(text, WT_SENTENCE_SIZE, "%s %s, all %s", WT_AMOUNT(total), unit, ends);
    } else {
        snprintf(text, WT_SENTENCE_SIZE, "%s %s of %s OD pairs; the largest, with %s%%, is %s",
                 WT_AMOUNT(total), unit, WT_READABLE(count),
                 WT_AMOUNT(100 * group->trips[largest] / total), ends);
    }
    return text;
}

void wt_page_trip_group(wt_page *page, const char *title, const wt_trip_group *group) {
    static const char *const headings[] = {
        "From", "To", "Class", "Trips", "Share of these (%)", "Share of the pair's (%)", NULL};
    const wt_road_system *system = group->system;
    size_t best[TABLE_ROWS];
    int count = wt_largest(group->trips, group->ledger->count, best, TABLE_ROWS);
    double total = wt_trip_group_total(group);
    wt_page_table(page, title, headings, NULL);
    for (int i = 0; i < count; i++) {
        const wt_skim *pair = &group->ledger->skims[best[i]];
        wt_page_cell(page, "%s", WT_ZONE_WORDS(group->streets, pair->origin));
        wt_page_cell(page, "%s", WT_ZONE_WORDS(group->streets, pair->destination));
        wt_page_cell(page, "%s",
                     system->class_count > 1 ? wt_names_at(&system->class_names, pair->class_index)
                                             : "");
        wt_page_cell(page, "%s", WT_AMOUNT(group->trips[best[i]]));
        wt_page_cell(page, "%s", WT_AMOUNT(100 * group->trips[best[i]] / total));
        wt_page_cell(page, "%s", WT_AMOUNT(100 * group->trips[best[i]] / pair->volume));
    }
}

bool wt_add_selection_map(wt_figures *figures, const char *name, const char *title,
                          const wt_network *network, const wt_selection *selection, double hours,
                          wt_error *error) {
    double *flow = NULL;
    bool ok = WT_NEW(flow, network->link_count, error);
    for (int link = 0; ok && link < network->link_count; link++) {
        flow[link] = selection->vehicles[link] / hours;
    }
    wt_map map = {.name = name,
                  .title = title,
                  .caption = "The flow of the selected trips alone, as a mean over the run.",
                  .network = network,
                  .flow = flow,
                  .part = true,
                  .selected = selection->links};
    ok = ok && wt_figures_add_map(figures, &map, error);
    free(flow);
    return ok;
}
