#include "runs/routes/route_list.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

static bool count_down(void *room, const wt_route *route) {
    (void)route;
    return --*(size_t *)room > 0;
}

bool wt_least_flow_for(const wt_routes *routes, size_t most, double *least_flow, wt_error *error) {
    *least_flow = 0;
    for (int power = -3;; power++) {
        size_t room = most + 1;
        if (!wt_routes_list(routes, *least_flow, WT_NEGLIGIBLE_SHARE, count_down, &room, error)) {
            return false;
        }
        if (room > 0) {
            return true;
        }
        *least_flow = pow(10, power);
    }
}

typedef struct writer {
    const wt_road_system *system;
    wt_routed routed;
    const wt_route_pair *pairs;
    const char **zone_name; /* by node */
    wt_route_list *list;
    wt_results *results;
    wt_result *table;
    char *text;
    size_t length, capacity;
} writer;

/* An id with a blank or a quote in it is quoted, as a cell of CSV would be. */
static bool append_id(writer *w, const char *id) {
    if (!WT_RESERVE(w->text, w->capacity, w->length + 2 * strlen(id) + 4,
                    wt_results_error(w->results))) {
        return false;
    }
    bool quoted = id[strcspn(id, " \t\r\n\"")] != '\0';
    char *at = w->text + w->length;
    at = stpcpy(at, w->length > 0 ? " " : "");
    at = stpcpy(at, quoted ? "\"" : "");
    for (; *id; id++) {
        if (*id == '"') {
            *at++ = '"';
        }
        *at++ = *id;
    }
    w->length = (size_t)(stpcpy(at, quoted ? "\"" : "") - w->text);
    return true;
}

static bool write_route(void *context, const wt_route *route) {
    writer *w = context;
    const wt_route_pair *pair = &w->pairs[route->pair];
    double cost = 0;
    w->length = 0;
    for (int i = 0; i < route->link_count; i++) {
        int link = route->links[i], road = wt_road_of(w->routed.problem, link);
        cost += w->routed.solution->time[link] +
                wt_fixed_cost(w->routed.problem, pair->class_index, link);
        if (road >= 0 && !append_id(w, wt_names_at(&w->system->network->link_ids, road))) {
            return false;
        }
    }
    wt_result_text(w->table, w->zone_name[pair->origin]);
    wt_result_text(w->table, w->zone_name[pair->destination]);
    wt_result_text(w->table, wt_names_at(&w->system->class_names, pair->class_index));
    WT_RESULT_NUMBERS(w->table, route->flow, cost);
    wt_result_text(w->table, w->text);
    w->list->count++;
    w->list->flow += route->flow;
    return wt_results_ok(w->results, NULL);
}

bool wt_tabulate_routes(const wt_road_system *system, const wt_equilibrium *equilibrium,
                        wt_route_list *list, wt_results *results, wt_error *error) {
    const wt_routes *routes = wt_equilibrium_routes(equilibrium);
    const wt_column columns[] = {WT_TEXT("origin"),
                                 WT_TEXT("destination"),
                                 WT_TEXT("class"),
                                 WT_EXACT("flow", "veh/h"),
                                 WT_EXACT("cost", wt_network_time_unit(system->network)),
                                 WT_TEXT("links"),
                                 {0}};
    size_t count;
    writer w = {.system = system,
                .routed = wt_equilibrium_routed(equilibrium),
                .pairs = wt_routes_pairs(routes, &count),
                .zone_name = wt_zone_names(system->network, error),
                .list = list,
                .results = results,
                .table = wt_result_start(results, "routes", columns)};
    bool ok = w.zone_name &&
              wt_routes_list(routes, list->least_flow, WT_NEGLIGIBLE_SHARE, write_route, &w, error);
    double all = 0;
    for (size_t p = 0; p < count; p++) {
        all += w.pairs[p].volume;
    }
    list->flow_left_out = all - list->flow > WT_NEGLIGIBLE_SHARE * all ? all - list->flow : 0;
    free((void *)w.zone_name);
    free(w.text);
    return ok && wt_results_ok(results, error);
}
