#include "runs/routes/solve_routes.h"

#include "report/findings/routes_report.h"
#include "runs/routes/route_list.h"
#include "runs/routes/select_tables.h"
#include "runs/routes/turning.h"

enum {
    MOST_ROUTES = 2000000 /* that are listed unless the user says which */
};

static bool read_least_flow(const wt_call *call, double *flow, wt_error *error) {
    const char *text = wt_call_option(call, "min-route-flow");
    return !text || (wt_parse_number(text, flow) && *flow >= 0) ||
           wt_refuse(error, "--min-route-flow has \"%.60s\"; give veh/h, 0 or more, such as 0.01",
                     text);
}

bool wt_solve_read_routes(const wt_call *call, wt_solve_run *run, wt_error *error) {
    return wt_check_route_options(call, error) && read_least_flow(call, &(double){0}, error) &&
           wt_check_junctions(call, run->study->system.network, error) &&
           wt_read_route_request(call, run->study, run->study->system.network, &run->routes, error);
}

static bool put_number(wt_ending *ending, const char *key, double value, wt_error *error) {
    return wt_json_put(ending->summary, key, wt_json_number(value)) ||
           wt_fail(error, "out of memory");
}

static bool add_list(wt_call *call, const wt_solve_run *run, wt_ending *ending, wt_error *error) {
    wt_route_list list = {0};
    bool chosen = wt_call_option(call, "min-route-flow") != NULL;
    if (!(chosen ? read_least_flow(call, &list.least_flow, error)
                 : wt_least_flow_for(wt_equilibrium_routes(run->equilibrium), MOST_ROUTES,
                                     &list.least_flow, error)) ||
        !wt_tabulate_routes(&run->study->system, run->equilibrium, &list, &call->results, error)) {
        return false;
    }
    double share = list.flow_left_out > 0 ? list.flow / (list.flow + list.flow_left_out) : 1;
    wt_digest_finding(&ending->digest, "", "routes.csv lists %s, with %s%% of the trips",
                      WT_READABLE(list.count), WT_READABLE(100 * share));
    if (!chosen && list.least_flow > 0) {
        wt_note(&call->reading.notes, WT_NOTE_WARNING, "routes left out", (wt_place){0},
                "there are over %s routes, so routes.csv leaves out those with %g veh/h or less, "
                "which carry %s veh/h in all; --min-route-flow sets that limit, and 0 lists all",
                WT_READABLE(MOST_ROUTES), list.least_flow, WT_READABLE(list.flow_left_out));
    }
    return put_number(ending, "unlisted_route_flow", list.flow_left_out, error);
}

static bool add_selection(wt_call *call, wt_solve_run *run, const wt_pairs *ledger,
                          wt_ending *ending, wt_error *error) {
    wt_selection *selection = &run->routes.selection;
    if (!wt_selection_add(selection, ledger, run->equilibrium, 1, error)) {
        return false;
    }
    wt_select_tables tables = wt_select_tables_start(&call->results, false);
    wt_select_tables_add(&tables, &call->results, NULL, &run->study->system, ledger, selection, 1);
    wt_trip_group group = {&run->study->system, ledger, selection->trips, &run->streets};
    double total = wt_trip_group_total(&group);
    if (total == 0) {
        wt_note_empty_selection(selection, &call->reading.notes);
    }
    char text[WT_SENTENCE_SIZE];
    wt_digest_finding(&ending->digest, "Selected", "%s", wt_say_trip_group(text, &group, "veh/h"));
    if (ending->page) {
        wt_page_finding(ending->page, "Selected: %s.", text);
        wt_page_trip_group(ending->page, "The largest pairs of the selected trips", &group);
    }
    snprintf(text, sizeof text, "The selected trips of %s", run->study->name);
    return put_number(ending, "selected_demand", total, error) &&
           wt_add_selection_map(call->figures, "select", text, run->problem->network, selection, 1,
                                error);
}

static bool add_all(wt_call *call, wt_solve_run *run, wt_ending *ending, wt_error *error) {
    const wt_route_request *request = &run->routes;
    bool skims = wt_call_option(call, "skims"), select = wt_selection_is_asked(&request->selection);
    char text[WT_SENTENCE_SIZE];
    wt_note_route_fit(&request->fit, &call->reading.notes);
    if (request->wanted) {
        wt_digest_finding(&ending->digest, "Routes", "%s", wt_say_route_fit(text, &request->fit));
    }
    wt_pairs ledger = {0};
    bool ok =
        put_number(ending, "route_entropy", request->fit.entropy, error) &&
        put_number(ending, "route_flow_error", request->fit.miss, error) &&
        wt_add_turn_flows(call, run, error) &&
        (!wt_call_option(call, "routes") || add_list(call, run, ending, error)) &&
        (!(skims || select) || wt_pairs_init(&ledger, run->study, &request->more_pairs, error)) &&
        (!select || add_selection(call, run, &ledger, ending, error)) &&
        (!skims || wt_pairs_add(&ledger, run->study, run->equilibrium, run->intensities, 1, error));
    wt_call_skims(call, ok ? "skims" : NULL, &run->study->system, &ledger);
    wt_pairs_clear(&ledger);
    return ok;
}

bool wt_solve_add_routes(wt_call *call, wt_solve_run *run, wt_ending *ending, wt_error *error) {
    if (!wt_equilibrium_routes(run->equilibrium) || add_all(call, run, ending, error)) {
        return true;
    }
    json_decref(ending->summary);
    wt_digest_clear(&ending->digest);
    wt_page_free(ending->page);
    *ending = (wt_ending){0};
    return false;
}
