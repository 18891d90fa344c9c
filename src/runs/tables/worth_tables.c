#include "runs/tables/worth_tables.h"

#include "base/memory.h"

static void add_zones(const wt_case *one, const char *scenario, wt_result *table, wt_error *error) {
    const wt_road_system *system = &one->study->system;
    const wt_appraisal *appraisal = &one->evaluation.appraisal;
    const char **names = wt_zone_names(system->network, error);
    for (size_t i = 0; names && i < appraisal->zone_count; i++) {
        const wt_zone_worth *zone = &appraisal->zones[i];
        wt_result_text(table, scenario);
        wt_result_text(table, names[zone->origin]);
        wt_result_text(table, wt_names_at(&system->class_names, zone->class_index));
        WT_RESULT_NUMBERS(
            table, zone->base_trips, zone->trips, zone->stranded_trips, zone->user_benefit_hours,
            zone->user_benefit_hours * wt_value_of_time(one->study, zone->class_index));
    }
    free((void *)names);
}

void wt_worth_tabulate(const wt_comparison *comparison, wt_results *results) {
    static const wt_column columns[] = {WT_TEXT("scenario"),
                                        WT_TEXT("zone"),
                                        WT_TEXT("class"),
                                        WT_ROUNDED("base_trips", "veh", 12),
                                        WT_ROUNDED("trips", "veh", 12),
                                        WT_ROUNDED("stranded_trips", "veh", 12),
                                        WT_ROUNDED("user_benefit_hours", "veh h", 12),
                                        WT_ROUNDED("user_benefit", "money", 12),
                                        {0}};
    wt_result *table = comparison->count > 1 ? wt_result_start(results, "benefits", columns) : NULL;
    for (int s = 1; s < comparison->count; s++) {
        add_zones(&comparison->cases[s], comparison->table.rows[s].name, table,
                  wt_results_error(results));
    }
}
