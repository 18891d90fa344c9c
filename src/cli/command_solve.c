/* wardrop-track solve: one equilibrium, or one system optimum. */
#include "base/number.h"
#include "cli/load.h"
#include "cli/print.h"
#include "cli/progress.h"
#include "cli/results.h"
#include "cli/solve.h"
#include "cli/words.h"
#include "report/map.h"
#include "study/totals.h"

#include <math.h>

static const wt_option options[] = {
    {"at", "TIME", "the time to solve for, such as 08:00 (default: the peak)", "run.at"},
    {"solver", "NAME", "native (default), or the independent glpk", NULL},
    {"objective", "NAME", "user (default), or system: the optimum and its tolls", NULL},
    {"skims", "FORMAT", "also write OD times, costs and distances: csv or omx", NULL},
    {"geojson", NULL, "write links.geojson even with --no-plots", NULL},
    {0}};

static const char *const solver_names[] = {"native", "glpk", NULL};
static const char *const objective_names[] = {"user", "system", NULL};

enum {
    BUSIEST_SHOWN = 3
};

typedef struct choices {
    int solver, objective;
} choices;

static bool read_choices(const wt_call *call, choices *chosen, wt_error *error) {
    *chosen = (choices){0};
    return wt_call_choice(call, "solver", solver_names, &chosen->solver, error) &&
           wt_call_choice(call, "objective", objective_names, &chosen->objective, error) &&
           wt_check_skim_format(call, error) &&
           (chosen->solver == 0 || !wt_call_option(call, "skims") ||
            wt_refuse(error, "--skims needs the native solver; leave out --solver glpk"));
}

typedef struct descent {
    wt_progress bar;
    double goal;
} descent;

static void show_descent(void *context, int iteration, double relative_gap) {
    (void)iteration;
    descent *way = context;
    wt_progress_show(&way->bar, log(fmax(relative_gap, way->goal)) / log(way->goal));
}

static bool compute(wt_solve_run *run, const choices *chosen, wt_error *error) {
    const wt_study *study = run->study;
    descent way = {wt_progress_start(run->call, "Solving"), study->run.gap};
    wt_equilibrium_settings settings = wt_study_solver_settings(study, run->call->threads);
    settings.glpk = chosen->solver == 1;
    settings.system_optimum = chosen->objective == 1;
    run->settings = settings;
    settings.solver.progress = show_descent;
    settings.solver.context = &way;
    wt_study_intensities(study, study->run.at_h, run->intensities);
    run->equilibrium = wt_equilibrium_create(&study->system, &settings, error);
    bool done = run->equilibrium && wt_equilibrium_solve(run->equilibrium, study->run.at_h,
                                                         run->intensities, &run->solution, error);
    if (done) {
        run->problem = wt_equilibrium_problem(run->equilibrium);
        run->call->gap_missed = !run->solution.converged;
    }
    if (done && settings.system_optimum) {
        done = wt_optimum_assess(&run->optimum, &study->system, settings, study->run.at_h,
                                 run->intensities, run->equilibrium, &run->solution, error);
        run->call->gap_missed |= !run->optimum.selfish_converged;
    }
    wt_progress_end(&way.bar);
    return done;
}

static bool write_skims(const wt_solve_run *run, wt_error *error) {
    wt_pairs pairs = {0};
    bool done = !wt_call_option(run->call, "skims") ||
                (wt_pairs_init(&pairs, run->study, error) &&
                 wt_pairs_add(&pairs, run->study, run->equilibrium, run->intensities, 1, error) &&
                 wt_results_skims(run->call, "skims", &run->study->system, &pairs, error));
    wt_pairs_clear(&pairs);
    return done;
}

static bool draw_map(const wt_solve_run *run, wt_error *error) {
    const char *obstacle = wt_map_obstacle(run->problem->network);
    if (obstacle) {
        wt_say(run->call, "note: %s", obstacle);
        return true;
    }
    char title[WT_LABEL_SIZE];
    snprintf(title, sizeof title, "%s: %s", run->study->name,
             run->settings.system_optimum ? "system optimum" : "equilibrium");
    wt_map map = {.name = "map",
                  .title = title,
                  .network = run->problem->network,
                  .flow = run->solution.flow};
    wt_figures *figures = wt_figures_create(run->call->output, error);
    bool done = figures && wt_figures_add_map(figures, &map, error);
    wt_results_draw(done ? figures : NULL);
    wt_figures_free(figures);
    return done;
}

static double assigned_demand(const wt_solve_run *run, int class_index) {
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
                               "demand", wt_json_number(assigned_demand(run, c)), "vehicle_hours",
                               wt_json_number(totals.vehicle_hours), "vehicle_distance",
                               wt_json_number(totals.vehicle_distance)));
    }
    return classes;
}

static json_t *summarise(const wt_solve_run *run, const wt_totals *totals) {
    const wt_solution *solution = &run->solution;
    const wt_network *network = run->problem->network;
    /* clang-format off */
    json_t *summary = json_pack(
        "{sb so so so si ss so so so so so so so si ss ss so}",
        "converged", !run->call->gap_missed,
        "relative_gap", wt_json_number(solution->relative_gap),
        "objective", wt_json_number(solution->objective),
        "total_travel_time", wt_json_number(solution->total_travel_time),
        "iterations", solution->iterations,
        "solver", solver_names[run->settings.glpk],
        "time_h", wt_json_number(run->study->run.at_h),
        "demand", wt_json_number(assigned_demand(run, -1)),
        "unreachable_demand", wt_json_number(wt_solve_lost_demand(run)),
        "vehicle_hours", wt_json_number(totals->vehicle_hours),
        "vehicle_distance", wt_json_number(totals->vehicle_distance),
        "delay_hours", wt_json_number(totals->delay_hours),
        "toll_revenue", wt_json_number(totals->toll_revenue),
        "links_over_capacity", totals->links_over_capacity,
        "time_unit", wt_network_time_unit(network),
        "length_unit", wt_length_unit(network),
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

static void tell_busiest(const wt_solve_run *run) {
    const wt_network *network = run->problem->network;
    size_t busiest[BUSIEST_SHOWN];
    int count = wt_largest(run->solution.flow, (size_t)network->link_count, busiest, BUSIEST_SHOWN);
    for (int i = 0; i < count; i++) {
        int link = (int)busiest[i];
        char label[WT_LABEL_SIZE], flow[WT_NUMBER_SIZE], share[WT_LABEL_SIZE] = "";
        double saturation = wt_saturation(network, &run->solution, link);
        if (!isnan(saturation)) {
            snprintf(share, sizeof share, ", %.0f%% of capacity", 100 * saturation);
        }
        wt_say(run->call, "  %-19s%s: %s veh/h%s", i == 0 ? "Busiest links" : "",
               wt_link_label(label, network, link),
               wt_format_readable(flow, run->solution.flow[link]), share);
    }
}

static void tell_totals(const wt_solve_run *run, const wt_totals *totals) {
    const wt_call *call = run->call;
    const wt_network *network = run->problem->network;
    const char *unit = wt_network_time_unit(network);
    double demand = assigned_demand(run, -1);
    char a[WT_NUMBER_SIZE], b[WT_NUMBER_SIZE];
    wt_say(call, "  Demand             %s veh/h; the mean trip takes %s %s",
           wt_format_readable(a, demand),
           wt_format_readable(b, demand > 0 ? run->solution.total_travel_time / demand : 0), unit);
    if (wt_solve_lost_demand(run) > 0) {
        wt_say(call, "  Without a route    %s veh/h, listed in unreachable.csv",
               wt_format_readable(a, wt_solve_lost_demand(run)));
    }
    wt_say(call, "  Total travel time  %s vehicle-hours an hour, of which %s are delay",
           wt_format_readable(a, totals->vehicle_hours),
           wt_format_readable(b, totals->delay_hours));
    if (totals->toll_revenue > 0) {
        wt_say(call, "  Toll revenue       %s an hour",
               wt_format_readable(a, totals->toll_revenue));
    }
    if (totals->links_over_capacity > 0) {
        wt_say(call, "  Over capacity      %s of %s links",
               wt_format_readable(a, totals->links_over_capacity),
               wt_format_readable(b, network->link_count));
    }
    if (run->settings.system_optimum) {
        wt_say(call,
               "  Price of anarchy   %.4f: free choice of route takes %s vehicle-hours an hour",
               run->optimum.price_of_anarchy,
               wt_format_readable(a, run->optimum.selfish_travel_time * network->unit_hours));
        wt_say(call,
               "  Tolls              the scenario tolls.ini makes drivers choose the optimum");
    }
}

static void tell(const wt_solve_run *run, const wt_totals *totals) {
    const wt_solution *solution = &run->solution;
    char clock[WT_CLOCK_SIZE];
    double at_h = run->study->run.at_h;
    wt_say(run->call, "%s of %s%s%s: relative gap %.1e after %d iteration%s",
           run->settings.system_optimum ? "System optimum" : "Equilibrium", run->study->name,
           at_h > 0 ? " at " : "", at_h > 0 ? wt_format_clock(clock, at_h) : "",
           solution->relative_gap, solution->iterations, solution->iterations == 1 ? "" : "s");
    tell_totals(run, totals);
    tell_busiest(run);
    wt_say(run->call, "Results are in %s", wt_output_folder(run->call->output));
    if (run->call->gap_missed) {
        wt_warn("the gap of %g was not reached (it is %.1e), and summary.json says so; raise "
                "--max-iterations or --gap",
                run->study->run.gap, fmax(solution->relative_gap, run->optimum.selfish_gap));
    }
}

static bool write_results(const wt_solve_run *run, wt_error *error) {
    wt_call *call = run->call;
    const wt_network *network = run->problem->network;
    wt_totals totals = wt_totals_of(network, &run->solution);
    bool done = wt_solve_write_links(run, error) && wt_solve_write_cut_off(run, error) &&
                wt_solve_write_tolls(run, error) && write_skims(run, error) &&
                (!wt_wants_geojson(call, network) || wt_solve_write_geojson(run, error)) &&
                (!call->plots || draw_map(run, error)) &&
                wt_results_commit(call, summarise(run, &totals), &run->study->keys, error);
    if (done) {
        wt_print_notes(call);
        tell(run, &totals);
    }
    return done;
}

static bool solve(wt_call *call, wt_error *error) {
    choices chosen;
    if (!read_choices(call, &chosen, error)) {
        return false;
    }
    wt_solve_run run = {.call = call, .study = wt_call_study(call, WT_FOR_SOLVE, error)};
    bool done = run.study && wt_results_open(call, error) && compute(&run, &chosen, error) &&
                write_results(&run, error);
    wt_optimum_clear(&run.optimum);
    wt_equilibrium_free(run.equilibrium);
    wt_study_free(run.study);
    return done;
}

const wt_command wt_command_solve = {
    .name = "solve",
    .operands = "NETWORK [SCENARIO]",
    .summary = "one equilibrium",
    .details = "Writes links.csv, summary.json, a map and, where the network has coordinates,\n"
               "links.geojson. Demand without a time profile is taken as it is.",
    .min_operands = 1,
    .max_operands = 2,
    .shared_options = WT_RESULT_OPTIONS | WT_STUDY_OPTIONS | WT_SOLVER_OPTIONS,
    .options = options,
    .run = solve};
