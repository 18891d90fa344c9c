/* wardrop-track solve: one equilibrium, or one system optimum. */
#include "base/memory.h"
#include "report/findings/solve_report.h"
#include "runs/calibrate/validate.h"
#include "runs/load.h"
#include "runs/results.h"
#include "runs/routes/solve_routes.h"
#include "runs/tables/solve_tables.h"
#include "runs/tables/street_tables.h"
#include "study/scenario/scenario_worth.h"
#include "study/sense.h"
#include "study/totals.h"

#include <math.h>

static const wt_option options[] = {
    {"at", "TIME", "the time to solve for, such as 08:00 (default: the peak)", "run.at"},
    {"solver", "NAME", "native (default), or the independent glpk", NULL},
    {"objective", "NAME", "user (default), or system: the optimum and its tolls", NULL},
    {"skims", "FORMAT", "also write OD times, costs and distances: csv or omx", NULL},
    WT_COUNT_OPTIONS("validate the flows against a table of traffic counts"),
    WT_ROUTE_OPTIONS,
    WT_ROUTE_LIST_OPTIONS,
    {"turn-flows", NULL, "also write the turning volumes to turns.csv", NULL},
    {"junction", "NODES", "likewise, and draw those at these nodes", NULL},
    {"geojson", NULL, "write links.geojson even with --no-plots", NULL},
    {0}};

static const char *const solver_names[] = {"native", "glpk", NULL};
static const char *const objective_names[] = {"user", "system", NULL};

typedef struct choices {
    int solver, objective;
} choices;

static bool read_choices(const wt_call *call, choices *chosen, wt_error *error) {
    *chosen = (choices){0};
    return wt_call_choice(call, "solver", solver_names, &chosen->solver, error) &&
           wt_call_choice(call, "objective", objective_names, &chosen->objective, error) &&
           wt_check_skim_format(call, error);
}

typedef struct descent {
    wt_call *call;
    double goal;
} descent;

static bool show_descent(void *context, int iteration, double relative_gap) {
    (void)iteration;
    const descent *way = context;
    return wt_tell_progress(way->call, "Solving",
                            log(fmax(relative_gap, way->goal)) / log(way->goal), NULL);
}

static bool compute(wt_call *call, wt_solve_run *run, const choices *chosen, wt_error *error) {
    const wt_study *study = run->study;
    descent way = {call, study->run.gap};
    wt_equilibrium_settings settings = wt_study_solver_settings(study, call->threads);
    settings.glpk = chosen->solver == 1;
    settings.system_optimum = chosen->objective == 1;
    if (settings.system_optimum &&
        !wt_check_fixed_demand(
            study, "the system optimum is for fixed demand; leave out --objective system", error)) {
        return false;
    }
    run->settings = settings;
    settings.solver.progress = show_descent;
    settings.solver.context = &way;
    wt_study_intensities(study, study->run.at_h, run->intensities);
    run->equilibrium = wt_equilibrium_create(&study->system, &settings, error);
    if (run->equilibrium && call->client.routes) {
        wt_equilibrium_start_from(run->equilibrium, *call->client.routes);
    }
    bool done =
        run->equilibrium && wt_route_request_solve(&run->routes, run->equilibrium, study->run.at_h,
                                                   run->intensities, &run->solution, error);
    if (done) {
        run->problem = wt_equilibrium_problem(run->equilibrium);
        run->converged = run->solution.converged;
    }
    if (done && settings.system_optimum) {
        done = wt_optimum_assess(&run->optimum, &study->system, settings, study->run.at_h,
                                 run->intensities, run->equilibrium, &run->solution, error);
        run->converged &= run->optimum.selfish_converged;
    }
    return done;
}

static bool measure_saturation(wt_solve_run *run, wt_error *error) {
    const wt_network *network = run->problem->network;
    bool done = WT_NEW(run->saturation, network->link_count, error);
    for (int link = 0; done && link < network->link_count; link++) {
        run->saturation[link] = wt_saturation(network, &run->solution, link);
    }
    return done;
}

static bool finish(wt_call *call, wt_solve_run *run, wt_validator *validator, wt_error *error) {
    const wt_network *network = run->problem->network;
    wt_solve_tabulate_links(run, wt_wants_geojson(call, network), &call->results);
    wt_tabulate_streets(
        &run->streets,
        (wt_link_states){network, run->solution.flow, run->solution.time, run->saturation},
        &call->results);
    wt_solve_tabulate_cut_off(run, &call->results);
    wt_solve_write_tolls(run, &call->results);
    wt_symptoms symptoms = wt_symptoms_of(network, &run->solution, wt_solve_demand(run, -1));
    wt_check_sense(&symptoms, &call->reading.notes);
    wt_mention_missing_map(call, network);
    call->gap_missed = !run->converged;
    wt_page *page = NULL;
    if (!wt_validator_measure(validator, run->equilibrium, &run->solution, error) ||
        !wt_solve_add_map(run, call->figures, error) ||
        (call->plots && !(page = wt_solve_page(run, call->operands[0], &call->results, error)))) {
        return false;
    }
    wt_ending ending = {wt_solve_summary(run), &run->study->keys,
                        wt_solve_digest(run, &call->results), page};
    wt_validator_report(validator, call, NULL, &ending);
    return wt_solve_add_routes(call, run, &ending, error) && wt_call_finish(call, ending, error);
}

static bool solve(wt_call *call, wt_error *error) {
    choices chosen;
    if (!read_choices(call, &chosen, error)) {
        return false;
    }
    wt_solve_run run = {.study = wt_call_study(call, WT_FOR_SOLVE, error)};
    wt_validator validator = {0};
    bool done = run.study && wt_solve_read_routes(call, &run, error) &&
                wt_validator_read(&validator, call, &run.study->system, error);
    run.routes.wanted |= wt_survey_has_turns(&validator.survey);
    done = done && wt_call_open(call, error) && compute(call, &run, &chosen, error) &&
           measure_saturation(&run, error) &&
           wt_street_plan_init(&run.streets, run.study->system.network, error) &&
           finish(call, &run, &validator, error);
    if (done && call->client.routes) {
        wt_solver_free(*call->client.routes);
        *call->client.routes = wt_equilibrium_take_solver(run.equilibrium);
    }
    wt_validator_clear(&validator);
    wt_street_plan_clear(&run.streets);
    free(run.saturation);
    wt_route_request_clear(&run.routes);
    wt_optimum_clear(&run.optimum);
    wt_equilibrium_free(run.equilibrium);
    wt_study_free(run.study);
    return done;
}

const wt_command wt_command_solve = {
    .name = "solve",
    .operands = "NETWORK [SCENARIO]",
    .summary = "one user equilibrium; also called assign",
    .details = "Writes report.html, links.csv, streets.csv, summary.json, a map and, where the\n"
               "network has coordinates, links.geojson.\n"
               "Demand without a time profile is taken as it is.",
    .min_operands = 1,
    .max_operands = 2,
    .shared_options = WT_RESULT_OPTIONS | WT_STUDY_OPTIONS | WT_SOLVER_OPTIONS,
    .options = options,
    .run = solve};
