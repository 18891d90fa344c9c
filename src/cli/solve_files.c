#include "cli/solve.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "cli/results.h"
#include "cli/words.h"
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
    wt_csv_rounded(csv, wt_saturation(network, &run->solution, link), 6);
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

bool wt_solve_write_links(const wt_solve_run *run, wt_error *error) {
    wt_csv csv = {.file = wt_output_open(run->call->output, "links.csv", error)};
    if (!csv.file) {
        return false;
    }
    bool done = write_link_header(run, &csv, error);
    for (int link = 0; done && link < run->problem->network->link_count; link++) {
        write_link(run, &csv, link);
    }
    return wt_output_close(run->call->output, csv.file, "links.csv", error) && done;
}

bool wt_solve_write_geojson(const wt_solve_run *run, wt_error *error) {
    enum {
        COMMON = 4
    };
    const wt_network *network = run->problem->network;
    double *cost = NULL, *saturation = NULL;
    char *headings[WT_MAX_CLASSES] = {0};
    bool done =
        WT_NEW(cost, network->link_count, error) && WT_NEW(saturation, network->link_count, error);
    for (int link = 0; done && link < network->link_count; link++) {
        cost[link] = link_cost(run, run->problem->layers[0].class_index, link);
        saturation[link] = wt_saturation(network, &run->solution, link);
    }
    wt_geojson_column columns[COMMON + WT_MAX_CLASSES] = {{"flow", run->solution.flow},
                                                          {"time", run->solution.time},
                                                          {"cost", cost},
                                                          {"volume_capacity", saturation}};
    for (int c = 0; done && c < classes_shown(run); c++) {
        headings[c] = class_heading(run, "flow", c, error);
        columns[COMMON + c] = (wt_geojson_column){headings[c], class_flow(run, c)};
        done = headings[c] != NULL;
    }
    done = done && wt_results_geojson(run->call, "links.geojson", network, columns,
                                      COMMON + classes_shown(run), error);
    for (int c = 0; c < classes_shown(run); c++) {
        free(headings[c]);
    }
    free(cost);
    free(saturation);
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

bool wt_solve_write_cut_off(const wt_solve_run *run, wt_error *error) {
    if (wt_solve_lost_demand(run) == 0) {
        return true;
    }
    wt_csv csv = {.file = wt_output_open(run->call->output, "unreachable.csv", error)};
    if (!csv.file) {
        return false;
    }
    wt_csv_plain(&csv, "origin,destination,volume,layer");
    wt_csv_end_row(&csv);
    for (int k = 0; k < run->problem->layer_count; k++) {
        write_lost_trips(run, &csv, k, &run->study->unreachable[k]);
        write_lost_trips(run, &csv, k, wt_equilibrium_cut_off(run->equilibrium, k));
    }
    return wt_output_close(run->call->output, csv.file, "unreachable.csv", error);
}
