#include "report/findings/solve_report.h"

#include "base/c_locale.h"
#include "report/draw/map.h"
#include "report/findings/edits_report.h"
#include "report/findings/streets_report.h"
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

static wt_edits edits_of(const wt_solve_run *run) {
    return (wt_edits){
        run->study, &run->streets, NULL, {run->study->run.at_h, run->study->run.at_h}};
}

static double delay_percent(wt_totals totals) {
    return totals.vehicle_hours > 0 ? 100 * totals.delay_hours / totals.vehicle_hours : 0;
}

static void state_totals(const wt_solve_run *run, wt_digest *digest) {
    wt_totals totals = wt_totals_of(run->problem->network, &run->solution);
    double demand = wt_solve_demand(run, -1);
    wt_digest_finding(digest, "Demand", "%s veh/h; the mean trip takes %s", WT_READABLE(demand),
                      WT_TIME_TAKEN(demand > 0 ? totals.vehicle_hours / demand : 0));
    wt_digest_finding(digest, "Total travel time", "%s an hour, of which %s%% is delay",
                      WT_VEHICLE_TIME(totals.vehicle_hours), WT_AMOUNT(delay_percent(totals)));
}

/* What the totals do not show. */
static void state_particulars(const wt_solve_run *run, wt_digest *digest) {
    const wt_network *network = run->problem->network;
    wt_totals totals = wt_totals_of(network, &run->solution);
    double lost = wt_solve_lost_demand(run);
    if (run->settings.elastic) {
        wt_worth response = wt_response_of(run->equilibrium, -1);
        wt_digest_finding(digest, "Response to cost", "%s veh/h are given up and %s are new",
                          WT_READABLE(response.trips_lost), WT_READABLE(response.trips_gained));
    }
    if (lost > 0) {
        wt_digest_finding(digest, "Without a route", "%s veh/h, listed in unreachable.csv",
                          WT_READABLE(lost));
    }
    if (totals.toll_revenue > 0) {
        wt_digest_finding(digest, "Toll revenue", "%s an hour", WT_READABLE(totals.toll_revenue));
    }
    wt_sentence over = wt_say_over_capacity(&run->streets, run->saturation);
    if (*over.text) {
        wt_digest_finding(digest, "Over capacity", "%s", over.text);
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

wt_digest wt_solve_digest(const wt_solve_run *run, const wt_results *results) {
    const wt_solution *solution = &run->solution;
    char text[WT_SENTENCE_SIZE];
    wt_digest digest = {0};
    wt_digest_text(&digest, "%s: relative gap %.1e after %d iteration%s", title_of(text, run),
                   solution->relative_gap, solution->iterations,
                   solution->iterations == 1 ? "" : "s");
    wt_edits edits = edits_of(run);
    wt_edits_to_digest(&edits, &digest);
    state_totals(run, &digest);
    state_particulars(run, &digest);
    wt_streets_to_digest(&run->streets, results, "Busiest", &digest);
    if (!run->converged) {
        wt_print(text, sizeof text, "(it is %.1e), and summary.json says so",
                 fmax(solution->relative_gap, run->optimum.selfish_gap));
        wt_digest_missed_gap(&digest, run->study->run.gap, text);
    }
    return digest;
}

static void add_headlines(const wt_solve_run *run, wt_page *page) {
    wt_totals totals = wt_totals_of(run->problem->network, &run->solution);
    double demand = wt_solve_demand(run, -1);
    char share[WT_LABEL_SIZE];
    snprintf(share, sizeof share, "%s%%", WT_AMOUNT(delay_percent(totals)));
    wt_page_headline(page, "Trips", WT_READABLE(demand), "an hour");
    wt_page_headline(page, "Mean trip",
                     WT_TIME_TAKEN(demand > 0 ? totals.vehicle_hours / demand : 0), "");
    wt_page_headline(page, "Total travel time", WT_READABLE(totals.vehicle_hours),
                     "vehicle-hours an hour");
    wt_page_headline(page, "Delay", share, "of the travel time");
}

wt_page *wt_solve_page(const wt_solve_run *run, const char *network, const wt_results *results,
                       wt_error *error) {
    const wt_study *study = run->study;
    wt_sentence subtitle = {""};
    wt_append(
        &subtitle, "One hour of traffic on %s, if every driver takes %s", wt_path_name(network),
        run->settings.system_optimum ? "the route that is best for all" : "a route of least cost");
    wt_page *page =
        wt_page_create(title_of((char[WT_SENTENCE_SIZE]){0}, run), subtitle.text, error);
    if (!page) {
        return NULL;
    }
    wt_edits edits = edits_of(run);
    wt_edits_to_page(&edits,
                     wt_page_equilibrium(page, study->name, study->run.at_h, run->problem->network,
                                         &run->solution),
                     page);
    add_headlines(run, page);
    wt_digest digest = {0};
    wt_streets_to_digest(&run->streets, results, "Busiest", &digest);
    state_particulars(run, &digest);
    wt_page_digest(page, &digest);
    wt_streets_to_page(&run->streets, results, "", page);
    wt_page_assumption(page,
                       "This is a static equilibrium, solved to a relative gap of %.1e. No "
                       "queue spills back, so a link can carry more than its capacity.",
                       run->solution.relative_gap);
    wt_page_study(page, study, NULL, NULL);
    return page;
}
