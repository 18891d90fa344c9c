#include "runs/tables/track_tables.h"

#include "runs/tables/street_tables.h"

enum {
    USUAL_ROWS = 1000000,
    DIGITS = 12
};

#define FLOW(name) WT_ROUNDED(name, "veh/h", DIGITS)

size_t wt_usual_flows_every(size_t sample_count, int link_count) {
    return 1 + sample_count * (size_t)link_count / (USUAL_ROWS + USUAL_ROWS / 10);
}

static void start_tables(wt_track_tables *tables, const wt_track_sample *first) {
    const wt_road_system *system = tables->system;
    const char *unit = wt_network_time_unit(system->network);
    /* clang-format off */
    const wt_column samples[] = {
        WT_EXACT("time_h", "h"), WT_EXACT("demand", "veh/h"), WT_EXACT("demand_estimate", "veh/h"),
        WT_EXACT("gradient_norm", ""), WT_EXACT("relative_gap", ""),
        WT_EXACT("reference_error", "veh/h"), WT_EXACT("demand_error", ""),
        WT_EXACT("total_travel_time", unit), WT_EXACT("converged", ""), {0}};
    const wt_column flows[] = {
        WT_EXACT("time_h", "h"), WT_TEXT("link"), FLOW("flow"), WT_ROUNDED("time", unit, DIGITS),
        FLOW("reference_flow"), {0}};
    const wt_column horizon[] = {
        WT_ROUNDED("time_h", "h", DIGITS), WT_TEXT("link"), FLOW("flow"),
        WT_ROUNDED("time", unit, DIGITS), FLOW("true_flow"), WT_ROUNDED("true_time", unit, DIGITS),
        FLOW("hold_flow"), WT_ROUNDED("hold_time", unit, DIGITS), {0}};
    /* clang-format on */
    tables->samples = wt_result_start(tables->results, "samples", samples);
    wt_result_add_each(tables->samples, (wt_column)WT_EXACT("true", "veh/h"), &system->layer_names);
    wt_result_add_each(tables->samples, (wt_column)WT_EXACT("estimate", "veh/h"),
                       &system->layer_names);
    for (int i = 0; first->true_load && i < first->method_count; i++) {
        wt_result_add_column(tables->samples, (wt_column)WT_EXACT("error", "veh/h"),
                             wt_method_names[first->methods[i].method]);
    }
    wt_result_add_column(tables->samples, (wt_column)WT_EXACT("reference_gap", ""), NULL);
    tables->flows = wt_result_start(tables->results, "flows", flows);
    wt_result_add_each(tables->flows, (wt_column)FLOW("flow"), &system->class_names);
    tables->horizon = first->outlook ? wt_result_start(tables->results, "horizon", horizon) : NULL;
    for (int i = 0; first->band.low && i < 1 + (first->outlook != NULL); i++) {
        wt_result *table = i == 0 ? tables->flows : tables->horizon;
        wt_result_add_column(table, (wt_column)FLOW("flow_low"), NULL);
        wt_result_add_column(table, (wt_column)FLOW("flow_high"), NULL);
    }
}

static double or_blank(const double *values, int index) {
    return values ? values[index] : NAN;
}

static void add_layers(wt_result *table, int count, const double *values) {
    for (int k = 0; count > 1 && k < count; k++) {
        wt_result_number(table, or_blank(values, k));
    }
}

static void add_sample(wt_result *table, const wt_road_system *system,
                       const wt_track_sample *sample) {
    const wt_tracked *tracked = &sample->methods[0];
    WT_RESULT_NUMBERS(table, sample->time_h, sample->demand, tracked->demand_estimate,
                      tracked->gradient_norm, tracked->solution.relative_gap,
                      sample->reference_error, sample->demand_error,
                      tracked->solution.total_travel_time, sample->converged);
    add_layers(table, system->layer_count, sample->layer_demand);
    add_layers(table, system->layer_count, tracked->layer_estimate);
    wt_result_numbers(table, sample->flow_error,
                      sample->true_load ? (size_t)sample->method_count : 0);
    wt_result_number(table, sample->origins.tested > 0 ? sample->origins.gap : NAN);
}

static void add_flow_and_time(wt_result *table, const wt_solution *solution, int link) {
    WT_RESULT_NUMBERS(table, or_blank(solution->flow, link), or_blank(solution->time, link));
}

static void add_band(wt_result *table, wt_flow_band band, int link) {
    if (band.low) {
        WT_RESULT_NUMBERS(table, band.low[link], band.high[link]);
    }
}

static void add_flows(wt_result *table, const wt_road_system *system,
                      const wt_track_sample *sample) {
    const wt_solution *solution = &sample->methods[0].solution;
    size_t links = (size_t)system->network->link_count;
    for (int link = 0; link < system->network->link_count; link++) {
        wt_result_number(table, sample->time_h);
        wt_result_text(table, wt_names_at(&system->network->link_ids, link));
        add_flow_and_time(table, solution, link);
        wt_result_number(table, or_blank(sample->reference_flow, link));
        for (int c = 0; system->class_count > 1 && c < system->class_count; c++) {
            wt_result_number(table, solution->class_flow[(size_t)c * links + (size_t)link]);
        }
        add_band(table, sample->band, link);
    }
}

static void add_outlook(wt_result *table, const wt_network *network, const wt_outlook *outlook) {
    for (int link = 0; link < network->link_count; link++) {
        wt_result_number(table, outlook->time_h);
        wt_result_text(table, wt_names_at(&network->link_ids, link));
        add_flow_and_time(table, &outlook->expected, link);
        add_flow_and_time(table, &outlook->actual, link);
        add_flow_and_time(table, &outlook->held, link);
        add_band(table, outlook->band, link);
    }
}

bool wt_track_tables_add(wt_track_tables *tables, const wt_track_sample *sample, bool with_links,
                         wt_error *error) {
    if (!tables->samples) {
        start_tables(tables, sample);
    }
    add_sample(tables->samples, tables->system, sample);
    if (with_links) {
        add_flows(tables->flows, tables->system, sample);
    }
    if (with_links && sample->outlook) {
        add_outlook(tables->horizon, tables->system->network, sample->outlook);
    }
    return wt_results_ok(tables->results, error);
}

static void tabulate_methods(const wt_track_run *run, wt_results *results) {
    static const wt_column columns[] = {WT_TEXT("method"),
                                        WT_EXACT("flow_rmse", "veh/h"),
                                        WT_EXACT("largest_flow_error", "veh/h"),
                                        WT_EXACT("largest_gradient_norm", ""),
                                        {0}};
    wt_result *table = wt_result_start(results, "methods", columns);
    wt_result_keep(table);
    for (int i = 0; i < run->plan->method_count; i++) {
        const wt_tally *miss = &run->score.flow_error[i];
        wt_result_text(table, wt_method_names[run->plan->methods[i]]);
        WT_RESULT_NUMBERS(table, wt_tally_rmse(miss), miss->largest,
                          run->score.largest_gradient[i]);
    }
}

void wt_track_tabulate(const wt_track_run *run, bool map, wt_results *results) {
    const wt_network *network = run->study->system.network;
    const wt_track_peak *peak = &run->score.peak;
    wt_network *at_peak =
        wt_road_system_network_at(&run->study->system, peak->time_h, wt_results_error(results));
    if (!at_peak) {
        return;
    }
    const wt_column columns[] = {WT_LINK_COLUMNS,
                                 FLOW("flow"),
                                 WT_ROUNDED("time", wt_network_time_unit(network), DIGITS),
                                 WT_ROUNDED("volume_capacity", "", 6),
                                 {0}};
    wt_result *table = wt_result_start(results, "peak", columns);
    wt_add_road_columns(table, network, true);
    wt_result_map(table, map ? "links" : NULL, network);
    for (int link = 0; link < network->link_count; link++) {
        wt_result_link(table, network, link);
        WT_RESULT_NUMBERS(table, peak->flow[link], peak->time[link], peak->saturation[link]);
        wt_add_road_cells(table, &run->streets, at_peak, link, true);
    }
    wt_tabulate_streets(&run->streets,
                        (wt_link_states){at_peak, peak->flow, peak->time, peak->saturation},
                        results);
    wt_network_free(at_peak);
    if (run->plan->method_count > 1) {
        tabulate_methods(run, results);
    }
}
