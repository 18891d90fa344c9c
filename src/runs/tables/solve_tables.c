#include "runs/tables/solve_tables.h"

#include "formats/results/json.h"
#include "runs/tables/street_tables.h"
#include "study/appraisal/worth.h"
#include "study/totals.h"

static double link_cost(const wt_solve_run *run, int class_index, int link) {
    return run->solution.time[link] + wt_fixed_cost(run->problem, class_index, link);
}

static wt_result *start_links(const wt_solve_run *run, wt_results *results) {
    const char *time = wt_network_time_unit(run->problem->network);
    const wt_column flow = WT_EXACT("flow", "veh/h"), cost = WT_EXACT("cost", time);
    const wt_column columns[] = {
        WT_LINK_COLUMNS, flow, WT_EXACT("time", time), cost, WT_ROUNDED("volume_capacity", "", 6),
        WT_TEXT("name"), {0}};
    wt_result *table = wt_result_start(results, "links", columns);
    if (run->optimum.marginal_toll) {
        wt_result_add_column(table, (wt_column)WT_EXACT("marginal_toll", time), NULL);
    }
    const wt_names *classes = &run->study->system.class_names;
    for (int c = 0; classes->count > 1 && c < classes->count; c++) {
        wt_result_add_column(table, flow, wt_names_at(classes, c));
        wt_result_add_column(table, cost, wt_names_at(classes, c));
    }
    if (run->problem->network->osm_ways.count > 0) {
        wt_result_add_column(table, (wt_column)WT_TEXT("osm_way"), NULL);
    }
    wt_add_road_columns(table, run->problem->network, false);
    return table;
}

void wt_solve_tabulate_links(const wt_solve_run *run, bool map, wt_results *results) {
    const wt_problem *problem = run->problem;
    const wt_network *network = problem->network;
    wt_result *table = start_links(run, results);
    wt_result_map(table, map ? "links" : NULL, network);
    for (int link = 0; link < network->link_count; link++) {
        wt_result_link(table, network, link);
        WT_RESULT_NUMBERS(table, run->solution.flow[link], run->solution.time[link],
                          link_cost(run, problem->layers[0].class_index, link),
                          run->saturation[link]);
        wt_result_text(table, wt_names_at(&network->labels, network->links[link].name));
        if (run->optimum.marginal_toll) {
            wt_result_number(table, run->optimum.marginal_toll[link]);
        }
        for (int c = 0; problem->class_count > 1 && c < problem->class_count; c++) {
            size_t at = (size_t)c * (size_t)network->link_count + (size_t)link;
            WT_RESULT_NUMBERS(table, run->solution.class_flow[at], link_cost(run, c, link));
        }
        if (network->osm_ways.count > 0) {
            wt_result_text(table, wt_link_osm_ways(network, &network->links[link]));
        }
        wt_add_road_cells(table, &run->streets, network, link, false);
    }
}

static void add_lost_trips(const wt_solve_run *run, wt_result *table, int layer,
                           const wt_matrix *lost) {
    for (size_t i = 0; run->intensities[layer] > 0 && i < lost->count; i++) {
        wt_result_text(table, wt_zone_name(run->problem->network, lost->trips[i].origin));
        wt_result_text(table, wt_zone_name(run->problem->network, lost->trips[i].destination));
        wt_result_number(table, run->intensities[layer] * lost->trips[i].volume);
        wt_result_text(table, wt_names_at(&run->study->system.layer_names, layer));
    }
}

void wt_solve_tabulate_cut_off(const wt_solve_run *run, wt_results *results) {
    static const wt_column columns[] = {WT_TEXT("origin"),
                                        WT_TEXT("destination"),
                                        WT_EXACT("volume", "veh/h"),
                                        WT_TEXT("layer"),
                                        {0}};
    if (wt_solve_lost_demand(run) == 0) {
        return;
    }
    wt_result *table = wt_result_start(results, "unreachable", columns);
    for (int k = 0; k < run->problem->layer_count; k++) {
        add_lost_trips(run, table, k, &run->study->unreachable[k]);
        add_lost_trips(run, table, k, wt_equilibrium_cut_off(run->equilibrium, k));
    }
}

static wt_totals class_totals(const wt_solve_run *run, int class_index) {
    wt_solution part = run->solution;
    part.flow = part.class_flow + (size_t)class_index * (size_t)run->problem->network->link_count;
    return wt_totals_of(run->problem->network, &part);
}

static json_t *classes_json(const wt_solve_run *run) {
    json_t *classes = json_array();
    for (int c = 0; c < run->problem->class_count; c++) {
        wt_totals totals = class_totals(run, c);
        json_array_append_new(
            classes, json_pack("{so so so so}", "name",
                               wt_json_text(wt_names_at(&run->study->system.class_names, c)),
                               "demand", wt_json_number(wt_solve_demand(run, c)), "vehicle_hours",
                               wt_json_number(totals.vehicle_hours), "vehicle_distance",
                               wt_json_number(totals.vehicle_distance)));
    }
    return classes;
}

json_t *wt_solve_summary(const wt_solve_run *run) {
    const wt_solution *solution = &run->solution;
    const wt_network *network = run->problem->network;
    wt_totals totals = wt_totals_of(network, solution);
    /* clang-format off */
    json_t *summary = json_pack(
        "{sb so so so si ss so so so so so so so si ss ss so}",
        "converged", run->converged,
        "relative_gap", wt_json_number(solution->relative_gap),
        "objective", wt_json_number(solution->objective),
        "total_travel_time", wt_json_number(solution->total_travel_time),
        "iterations", solution->iterations,
        "solver", run->settings.glpk ? "glpk" : "native",
        "time_h", wt_json_number(run->study->run.at_h),
        "demand", wt_json_number(wt_solve_demand(run, -1)),
        "unreachable_demand", wt_json_number(wt_solve_lost_demand(run)),
        "vehicle_hours", wt_json_number(totals.vehicle_hours),
        "vehicle_distance", wt_json_number(totals.vehicle_distance),
        "delay_hours", wt_json_number(totals.delay_hours),
        "toll_revenue", wt_json_number(totals.toll_revenue),
        "links_over_capacity", totals.links_over_capacity,
        "time_unit", wt_network_time_unit(network),
        "length_unit", wt_network_length_unit(network),
        "classes", classes_json(run));
    /* clang-format on */
    if (run->settings.elastic) {
        wt_worth response = wt_response_of(run->equilibrium, -1);
        json_object_set_new(summary, "trips_lost", wt_json_number(response.trips_lost));
        json_object_set_new(summary, "trips_gained", wt_json_number(response.trips_gained));
    }
    if (run->settings.system_optimum) {
        json_object_update_new(summary, json_pack("{so so so}", "price_of_anarchy",
                                                  wt_json_number(run->optimum.price_of_anarchy),
                                                  "equilibrium_travel_time",
                                                  wt_json_number(run->optimum.selfish_travel_time),
                                                  "equilibrium_relative_gap",
                                                  wt_json_number(run->optimum.selfish_gap)));
    }
    return summary;
}
