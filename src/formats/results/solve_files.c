#include "formats/results/solve_files.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/results/result_files.h"
#include "study/totals.h"

#include <math.h>
#include <string.h>

static double link_cost(const wt_solve_run *run, int class_index, int link) {
    return run->solution.time[link] + wt_fixed_cost(run->problem, class_index, link);
}

static void write_cost(const wt_solve_run *run, wt_csv *csv, int class_index, int link) {
    double cost = link_cost(run, class_index, link);
    isinf(cost) ? wt_csv_plain(csv, "inf") : wt_csv_number(csv, cost);
}

static const double *class_flow(const wt_solve_run *run, int class_index) {
    return run->solution.class_flow +
           (size_t)class_index * (size_t)run->problem->network->link_count;
}

/* How many classes get columns of their own. */
static int classes_shown(const wt_solve_run *run) {
    return run->problem->class_count > 1 ? run->problem->class_count : 0;
}

static char *class_heading(const wt_solve_run *run, const char *prefix, int class_index,
                           wt_error *error) {
    return wt_text_format(error, "%s_%s", prefix,
                          wt_names_at(&run->study->system.class_names, class_index));
}

static bool write_link_header(const wt_solve_run *run, wt_csv *csv, wt_error *error) {
    wt_csv_plain(csv, "link,from,to,flow,time,cost,volume_capacity,name");
    if (run->optimum.marginal_toll) {
        wt_csv_plain(csv, "marginal_toll");
    }
    for (int i = 0; i < 2 * classes_shown(run); i++) {
        char *heading = class_heading(run, i % 2 ? "cost" : "flow", i / 2, error);
        if (!heading) {
            return false;
        }
        wt_csv_text(csv, heading);
        free(heading);
    }
    wt_csv_end_row(csv);
    return true;
}

static void write_link(const wt_solve_run *run, wt_csv *csv, int link) {
    const wt_network *network = run->problem->network;
    wt_csv_link(csv, network, link);
    wt_csv_number(csv, run->solution.flow[link]);
    wt_csv_number(csv, run->solution.time[link]);
    write_cost(run, csv, run->problem->layers[0].class_index, link);
    wt_csv_rounded(csv, run->saturation[link], 6);
    wt_csv_text(csv, wt_names_at(&network->labels, network->links[link].name));
    if (run->optimum.marginal_toll) {
        wt_csv_number(csv, run->optimum.marginal_toll[link]);
    }
    for (int c = 0; c < classes_shown(run); c++) {
        wt_csv_number(csv, class_flow(run, c)[link]);
        write_cost(run, csv, c, link);
    }
    wt_csv_end_row(csv);
}

bool wt_solve_write_links(const wt_solve_run *run, wt_output *output, wt_error *error) {
    wt_csv csv = {.file = wt_output_open(output, "links.csv", error)};
    if (!csv.file) {
        return false;
    }
    bool done = write_link_header(run, &csv, error);
    for (int link = 0; done && link < run->problem->network->link_count; link++) {
        write_link(run, &csv, link);
    }
    return wt_output_close(output, csv.file, "links.csv", error) && done;
}

bool wt_solve_write_geojson(const wt_solve_run *run, wt_output *output, wt_notes *notes,
                            wt_error *error) {
    enum {
        COMMON = 4
    };
    const wt_network *network = run->problem->network;
    double *cost = NULL;
    char *headings[WT_MAX_CLASSES] = {0};
    bool done = WT_NEW(cost, network->link_count, error);
    for (int link = 0; done && link < network->link_count; link++) {
        cost[link] = link_cost(run, run->problem->layers[0].class_index, link);
    }
    wt_geojson_column columns[COMMON + WT_MAX_CLASSES] = {{"flow", run->solution.flow},
                                                          {"time", run->solution.time},
                                                          {"cost", cost},
                                                          {"volume_capacity", run->saturation}};
    for (int c = 0; done && c < classes_shown(run); c++) {
        headings[c] = class_heading(run, "flow", c, error);
        columns[COMMON + c] = (wt_geojson_column){headings[c], class_flow(run, c)};
        done = headings[c] != NULL;
    }
    done = done && wt_stage_geojson(output, "links.geojson", network, columns,
                                    COMMON + classes_shown(run), notes, error);
    for (int c = 0; c < classes_shown(run); c++) {
        free(headings[c]);
    }
    free(cost);
    return done;
}

double wt_solve_lost_demand(const wt_solve_run *run) {
    double lost = 0;
    for (int k = 0; k < run->problem->layer_count; k++) {
        lost +=
            run->intensities[k] * (wt_matrix_total(&run->study->unreachable[k]) +
                                   wt_matrix_total(wt_equilibrium_cut_off(run->equilibrium, k)));
    }
    return lost;
}

static void write_lost_trips(const wt_solve_run *run, wt_csv *csv, int layer,
                             const wt_matrix *lost) {
    for (size_t i = 0; run->intensities[layer] > 0 && i < lost->count; i++) {
        wt_csv_text(csv, wt_zone_name(run->problem->network, lost->trips[i].origin));
        wt_csv_text(csv, wt_zone_name(run->problem->network, lost->trips[i].destination));
        wt_csv_number(csv, run->intensities[layer] * lost->trips[i].volume);
        wt_csv_text(csv, wt_names_at(&run->study->system.layer_names, layer));
        wt_csv_end_row(csv);
    }
}

bool wt_solve_write_cut_off(const wt_solve_run *run, wt_output *output, wt_error *error) {
    if (wt_solve_lost_demand(run) == 0) {
        return true;
    }
    wt_csv csv = {.file = wt_output_open(output, "unreachable.csv", error)};
    if (!csv.file) {
        return false;
    }
    wt_csv_plain(&csv, "origin,destination,volume,layer");
    wt_csv_end_row(&csv);
    for (int k = 0; k < run->problem->layer_count; k++) {
        write_lost_trips(run, &csv, k, &run->study->unreachable[k]);
        write_lost_trips(run, &csv, k, wt_equilibrium_cut_off(run->equilibrium, k));
    }
    return wt_output_close(output, csv.file, "unreachable.csv", error);
}

double wt_solve_demand(const wt_solve_run *run, int class_index) {
    double demand = 0;
    for (int k = 0; k < run->problem->layer_count; k++) {
        const wt_layer *layer = &run->problem->layers[k];
        if (class_index < 0 || layer->class_index == class_index) {
            demand += run->intensities[k] * wt_matrix_total(layer->matrix);
        }
    }
    return demand;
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
