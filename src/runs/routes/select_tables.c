#include "runs/routes/select_tables.h"

#include <stdlib.h>

wt_select_tables wt_select_tables_start(wt_results *results, bool scenarios) {
    static const wt_column links[] = {WT_TEXT("link"), WT_EXACT("flow", "veh/h"), {0}};
    static const wt_column pairs[] = {WT_TEXT("origin"),
                                      WT_TEXT("destination"),
                                      WT_EXACT("volume", "veh/h"),
                                      WT_TEXT("class"),
                                      {0}};
    wt_select_tables tables = {wt_result_start(results, "select", links),
                               wt_result_start(results, "select_pairs", pairs)};
    for (int i = 0; scenarios && i < 2; i++) {
        wt_result *table = i == 0 ? tables.links : tables.pairs;
        wt_result_add_column(table, (wt_column)WT_TEXT("scenario"), NULL);
        wt_result_add_column(table, (wt_column)WT_EXACT("trips", "veh"), NULL);
    }
    wt_result_add_column(tables.links, (wt_column)WT_TEXT("name"), NULL);
    return tables;
}

static void end_row(wt_result *table, const char *scenario, double trips) {
    if (scenario) {
        wt_result_text(table, scenario);
        wt_result_number(table, trips);
    }
}

void wt_select_tables_add(const wt_select_tables *tables, wt_results *results, const char *scenario,
                          const wt_road_system *system, const wt_pairs *ledger,
                          const wt_selection *selection, double hours) {
    const wt_network *network = system->network;
    for (int link = 0; link < network->link_count; link++) {
        wt_result_text(tables->links, wt_names_at(&network->link_ids, link));
        wt_result_number(tables->links, selection->vehicles[link] / hours);
        end_row(tables->links, scenario, selection->vehicles[link]);
        wt_result_text(tables->links, wt_names_at(&network->labels, network->links[link].name));
    }
    const char **zone_name = wt_zone_names(network, wt_results_error(results));
    for (size_t p = 0; zone_name && p < ledger->count; p++) {
        const wt_skim *pair = &ledger->skims[p];
        if (selection->trips[p] > 0) {
            wt_result_text(tables->pairs, zone_name[pair->origin]);
            wt_result_text(tables->pairs, zone_name[pair->destination]);
            wt_result_number(tables->pairs, selection->trips[p] / hours);
            wt_result_text(tables->pairs, wt_names_at(&system->class_names, pair->class_index));
            end_row(tables->pairs, scenario, selection->trips[p]);
        }
    }
    free((void *)zone_name);
}

void wt_note_empty_selection(const wt_selection *selection, wt_notes *notes) {
    wt_note(notes, WT_NOTE_WARNING, "selections without trips", (wt_place){0},
            "no trip is selected; %s",
            selection->all ? "--select-all needs links that one route can take, so give a two-way "
                             "street's links in one direction only"
                           : "check that the links carry traffic and that the zones have demand");
}
