#include "runs/calibrate/calibrated_files.h"

#include <math.h>
#include <stdlib.h>

static void tabulate_trip_ends(const wt_calibration_run *run, wt_results *results) {
    static const wt_column columns[] = {WT_TEXT("zone"),
                                        WT_ROUNDED("origins_before", "veh/h", 8),
                                        WT_ROUNDED("origins", "veh/h", 8),
                                        WT_ROUNDED("destinations_before", "veh/h", 8),
                                        WT_ROUNDED("destinations", "veh/h", 8),
                                        {0}};
    const wt_network *network = run->study->system.network;
    const char **names = wt_trip_end_names(network, wt_results_error(results));
    wt_result *table = wt_result_start(results, "trip_ends", columns);
    for (int node = 0; names && node < network->node_count; node++) {
        const wt_zone_shift *zone = &run->shifts.zones[node];
        if (zone->origins[WT_BEFORE] + zone->destinations[WT_BEFORE] > 0) {
            wt_result_text(table,
                           names[node] ? names[node] : wt_names_at(&network->node_ids, node));
            wt_result_numbers(table, zone->origins, 2);
            wt_result_numbers(table, zone->destinations, 2);
        }
    }
    free((void *)names);
}

static void tabulate_speeds(const wt_calibration_run *run, wt_results *results) {
    static const wt_column columns[] = {WT_TEXT("type"),
                                        WT_EXACT("links", ""),
                                        WT_ROUNDED("speed_factor", "", 4),
                                        WT_ROUNDED("capacity_factor", "", 4),
                                        {0}};
    const wt_names *labels = &run->study->system.network->labels;
    wt_result *table = wt_result_start(results, "speeds", columns);
    wt_result_keep(table);
    for (int label = 0; label < labels->count; label++) {
        const wt_type_shift *type = &run->shifts.types[label];
        const double *time = type->free_flow_time;
        if (type->links > 0) {
            wt_result_text(table, wt_names_at(labels, label));
            WT_RESULT_NUMBERS(table, type->links,
                              time[WT_AFTER] > 0 ? time[WT_BEFORE] / time[WT_AFTER] : NAN,
                              type->capacity_factor > 0 ? type->capacity_factor : NAN);
        }
    }
}

static void tabulate_conflicts(const wt_calibration_run *run, wt_results *results) {
    static const char *const reasons[] = {
        [WT_CONFLICT_JUNCTION] = "the counts into its end differ from those out of it",
        [WT_CONFLICT_PAIR] = "the other link carries nearly the same trips",
        [WT_CONFLICT_ALONE] = "the other stations imply another flow"};
    static const wt_column columns[] = {WT_LINK_COLUMNS,
                                        WT_ROUNDED("count", "veh/h", 6),
                                        WT_ROUNDED("implied", "veh/h", 6),
                                        WT_ROUNDED("geh", "", 4),
                                        WT_TEXT("other_link"),
                                        WT_TEXT("reason"),
                                        WT_EXACT("line", ""),
                                        {0}};
    const wt_network *network = run->study->system.network;
    wt_result *table = wt_result_start(results, "conflicts", columns);
    wt_result_keep(table);
    for (int i = 0; i < run->advice.conflict_count; i++) {
        const wt_conflict *c = &run->advice.conflicts[i];
        wt_result_link(table, network, wt_survey_site(run->survey, c->count).link);
        WT_RESULT_NUMBERS(table, c->counted, c->implied, wt_geh(c->counted, c->implied));
        wt_result_text(table, c->other < 0
                                  ? ""
                                  : wt_names_at(&network->link_ids,
                                                wt_survey_site(run->survey, c->other).link));
        wt_result_text(table, reasons[c->kind]);
        wt_result_number(table, (double)run->survey->tallies[c->count].line);
    }
}

static void tabulate_next_counts(const wt_calibration_run *run, wt_results *results) {
    static const wt_column columns[] = {WT_LINK_COLUMNS,
                                        WT_ROUNDED("flow", "veh/h", 6),
                                        WT_ROUNDED("standard_error", "veh/h", 4),
                                        WT_ROUNDED("percent_gain", "%", 4),
                                        {0}};
    wt_result *table = wt_result_start(results, "next_counts", columns);
    wt_result_keep(table);
    for (int i = 0; i < run->advice.next_count; i++) {
        const wt_next_count *next = &run->advice.next[i];
        wt_result_link(table, run->study->system.network, next->link);
        WT_RESULT_NUMBERS(table, next->flow, next->deviation, next->percent_gain);
    }
}

void wt_calibration_tabulate(const wt_calibration_run *run, wt_results *results) {
    tabulate_trip_ends(run, results);
    if (run->speeds != WT_FIT_NO_SPEEDS && run->calibration->rounds > 0) {
        tabulate_speeds(run, results);
    }
    tabulate_conflicts(run, results);
    tabulate_next_counts(run, results);
}
