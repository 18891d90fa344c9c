#include "report/findings/solve_report.h"

#include "base/c_locale.h"
#include "report/draw/map.h"
#include "report/words.h"
#include "study/appraisal/worth.h"
#include "study/totals.h"

#include <math.h>

/* "Equilibrium of weekday at 17:03". */
static const char *title_of(char text[WT_SENTENCE_SIZE], const wt_solve_run *run) {
    char clock[WT_CLOCK_SIZE];
    double at_h = run->study->run.at_h;
    snprintf(text, WT_SENTENCE_SIZE, "%s of %s%s%s",
             run->settings.system_optimum ? "System optimum" : "Equilibrium", run->study->name,
             at_h > 0 ? " at " : "", at_h > 0 ? wt_format_clock(clock, at_h) : "");
    return text;
}

bool wt_solve_add_map(const wt_solve_run *run, wt_figures *figures, wt_error *error) {
    char title[WT_SENTENCE_SIZE];
    wt_map map = {.name = "map",
                  .title = title_of(title, run),
                  .network = run->problem->network,
                  .flow = run->solution.flow};
    return wt_figures_add_map(figures, &map, error);
}

static void state_totals(const wt_solve_run *run, wt_digest *digest) {
    const wt_network *network = run->problem->network;
    wt_totals totals = wt_totals_of(network, &run->solution);
    double demand = wt_solve_demand(run, -1), lost = wt_solve_lost_demand(run);
    wt_digest_finding(digest, "Demand", "%s veh/h; the mean trip takes %s %s", WT_READABLE(demand),
                      WT_READABLE(demand > 0 ? run->solution.total_travel_time / demand : 0),
                      wt_network_time_unit(network));
    if (run->settings.elastic) {
        wt_worth response = wt_response_of(run->equilibrium, -1);
        wt_digest_finding(digest, "Response to cost", "%s veh/h are given up and %s are new",
                          WT_READABLE(response.trips_lost), WT_READABLE(response.trips_gained));
    }
    if (lost > 0) {
        wt_digest_finding(digest, "Without a route", "%s veh/h, listed in unreachable.csv",
                          WT_READABLE(lost));
    }
    wt_digest_finding(digest, "Total travel time",
                      "%s vehicle-hours an hour, of which %s are delay",
                      WT_READABLE(totals.vehicle_hours), WT_READABLE(totals.delay_hours));
    if (totals.toll_revenue > 0) {
        wt_digest_finding(digest, "Toll revenue", "%s an hour", WT_READABLE(totals.toll_revenue));
    }
    if (totals.links_over_capacity > 0) {
        wt_digest_finding(digest, "Over capacity", "%s of %s links",
                          WT_READABLE(totals.links_over_capacity),
                          WT_READABLE(network->link_count));
    }
    if (run->settings.system_optimum) {
        wt_digest_finding(digest, "Price of anarchy",
                          "%.4f: free choice of route takes %s vehicle-hours an hour",
                          run->optimum.price_of_anarchy,
                          WT_READABLE(run->optimum.selfish_travel_time * network->unit_hours));
        wt_digest_finding(digest, "Tolls",
                          "the scenario tolls.ini makes drivers choose the optimum");
    }
}

wt_digest wt_solve_digest(const wt_solve_run *run) {
    const wt_solution *solution = &run->solution;
    char text[WT_SENTENCE_SIZE];
    wt_digest digest = {0};
    wt_digest_text(&digest, "%s: relative gap %.1e after %d iteration%s", title_of(text, run),
                   solution->relative_gap, solution->iterations,
                   solution->iterations == 1 ? "" : "s");
    state_totals(run, &digest);
    wt_digest_busiest(&digest, "Busiest links", run->problem->network, solution->flow,
                      run->saturation);
    if (!run->converged) {
        wt_print(text, sizeof text, "(it is %.1e), and summary.json says so",
                 fmax(solution->relative_gap, run->optimum.selfish_gap));
        wt_digest_missed_gap(&digest, run->study->run.gap, text);
    }
    return digest;
}
