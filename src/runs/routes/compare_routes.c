#include "runs/routes/compare_routes.h"

#include "base/memory.h"
#include "report/findings/routes_report.h"
#include "runs/routes/select_tables.h"
#include "runs/tell.h"

#include <math.h>

#define NUMBER(name, unit) WT_ROUNDED(name, unit, 12)

bool wt_compare_read_routes(const wt_call *call, wt_comparison *comparison, wt_error *error) {
    const wt_network *fullest = comparison->cases[0].study->system.network;
    for (int s = 1; s < comparison->count && !wt_has_selected_links(call, fullest); s++) {
        fullest = comparison->cases[s].study->system.network;
    }
    bool ok = wt_check_route_options(call, error);
    for (wt_case *one = comparison->cases; ok && one < comparison->cases + comparison->count;
         one++) {
        const wt_network *own = one->study->system.network;
        ok = wt_read_route_request(call, one->study,
                                   wt_has_selected_links(call, own) ? own : fullest, &one->routes,
                                   error);
    }
    return ok;
}

static void tabulate_selections(wt_call *call, const wt_comparison *comparison) {
    wt_select_tables tables = wt_select_tables_start(&call->results, true);
    double total = 0;
    for (int s = 0; s < comparison->count; s++) {
        const wt_case *one = &comparison->cases[s];
        wt_trip_group group = {&one->study->system, &one->evaluation.pairs,
                               one->routes.selection.trips, &one->streets};
        wt_select_tables_add(&tables, &call->results, comparison->table.rows[s].name, group.system,
                             group.ledger, &one->routes.selection, one->study->run.hours);
        total += wt_trip_group_total(&group);
    }
    if (total == 0) {
        wt_note_empty_selection(&comparison->cases[0].routes.selection, &call->reading.notes);
    }
}

/* The rows of one closure. */
typedef struct sheet {
    wt_result *totals, *pairs, *links;
    const wt_case *base;
    const char **zone_name; /* by node */
    const char *scenario;
    const wt_road_system *system;
    const wt_closure *closure;
} sheet;

static wt_result *start_row(const sheet *s, wt_result *table) {
    wt_result_text(table, s->scenario);
    wt_result_text(table, s->closure->name);
    return table;
}

static void add_use(const sheet *s, wt_result *table, wt_closure_use use) {
    double served = use.trips > use.stranded ? use.trips - use.stranded : NAN;
    WT_RESULT_NUMBERS(table, use.trips, use.stranded, use.base_cost / served, use.cost / served,
                      (use.cost - use.base_cost) * s->system->network->unit_hours);
}

static void add_closure(const sheet *s) {
    const wt_road_system *base = &s->base->study->system;
    const wt_pairs *ledger = &s->base->evaluation.pairs;
    const wt_network *network = s->system->network;
    wt_result_number(start_row(s, s->totals), s->closure->hours);
    add_use(s, s->totals, s->closure->total);
    for (size_t p = 0; p < ledger->count; p++) {
        if (s->closure->of_pair[p].trips > 0) {
            wt_result_text(start_row(s, s->pairs), s->zone_name[ledger->skims[p].origin]);
            wt_result_text(s->pairs, s->zone_name[ledger->skims[p].destination]);
            wt_result_text(s->pairs, wt_names_at(&base->class_names, ledger->skims[p].class_index));
            add_use(s, s->pairs, s->closure->of_pair[p]);
        }
    }
    for (int link = 0; link < network->link_count; link++) {
        double before = wt_closure_base_vehicles(s->closure, base->network, network, link);
        double now = s->closure->vehicles[link];
        if (fmax(before, now) > WT_NEGLIGIBLE_SHARE * s->closure->total.trips) {
            wt_result_link(start_row(s, s->links), network, link);
            wt_result_text(s->links, wt_names_at(&network->labels, network->links[link].name));
            WT_RESULT_NUMBERS(s->links, before, now, now - before);
        }
    }
}

static void tabulate_closures(const wt_comparison *comparison, wt_results *results) {
    const wt_network *network = comparison->cases[0].study->system.network;
    const char *time = wt_network_time_unit(network);
    const wt_column scenario = WT_TEXT("scenario"), closure = WT_TEXT("closure");
    const wt_column use[] = {NUMBER("trips", "veh"), NUMBER("unreachable_trips", "veh"),
                             NUMBER("base_cost", time), NUMBER("cost", time),
                             NUMBER("cost_change_hours", "veh h")};
    /* clang-format off */
    const wt_column totals[] = {scenario, closure, NUMBER("hours", "h"), {0}};
    const wt_column pairs[] = {
        scenario, closure, WT_TEXT("origin"), WT_TEXT("destination"), WT_TEXT("class"), {0}};
    const wt_column links[] = {
        scenario, closure, WT_LINK_COLUMNS, WT_TEXT("name"), NUMBER("base_volume", "veh"),
        NUMBER("volume", "veh"), NUMBER("volume_change", "veh"), {0}};
    /* clang-format on */
    sheet s = {.base = comparison->cases,
               .zone_name = wt_zone_names(network, wt_results_error(results))};
    s.totals = wt_result_start(results, "closures", totals);
    s.pairs = wt_result_start(results, "closure_pairs", pairs);
    s.links = wt_result_start(results, "closure_links", links);
    for (size_t i = 0; i < WT_COUNT(use); i++) {
        wt_result_add_column(s.totals, use[i], NULL);
        wt_result_add_column(s.pairs, use[i], NULL);
    }
    for (int scene = 1; s.zone_name && scene < comparison->count; scene++) {
        const wt_case *one = &comparison->cases[scene];
        s.scenario = comparison->table.rows[scene].name;
        s.system = &one->study->system;
        for (int i = 0; i < one->closures.count; i++) {
            s.closure = &one->closures.items[i];
            add_closure(&s);
        }
    }
    free((void *)s.zone_name);
}

typedef struct progress {
    wt_call *call;
    double done, step;
} progress;

static bool tell_slice(void *context, wt_error *error) {
    progress *so_far = context;
    so_far->done += so_far->step;
    return wt_tell_progress(so_far->call, "Tracing closures", fmin(so_far->done, 1), error);
}

bool wt_compare_add_routes(wt_call *call, wt_comparison *comparison, wt_error *error) {
    const wt_case *base = comparison->cases;
    wt_symptoms worst = base->evaluation.outcome.symptoms;
    wt_route_fit fit = base->routes.fit;
    bool closures = false;
    for (int s = 1; s < comparison->count; s++) {
        wt_case *one = &comparison->cases[s];
        double share = 1.0 / (comparison->count - 1);
        progress so_far = {call, (s - 1) * share, share / (double)base->evaluation.slice_count};
        wt_closure_study study = {base->study,   one->study, &base->evaluation.pairs,
                                  call->threads, tell_slice, &so_far};
        if (!wt_closures_find(&one->closures, &study, error)) {
            return false;
        }
        closures |= one->closures.count > 0;
        wt_symptoms_keep_worst(&worst, &one->evaluation.outcome.symptoms);
        worst.route_miss = fmax(worst.route_miss, one->closures.route_miss);
        wt_route_fit_add(&fit, one->routes.fit);
    }
    wt_check_routes(&worst, &call->reading.notes);
    wt_note_route_fit(&fit, &call->reading.notes);
    if (base->routes.wanted) {
        wt_note(&call->reading.notes, WT_NOTE_ASSUMED, "routes", (wt_place){0}, "the routes are %s",
                wt_say_route_fit((char[WT_SENTENCE_SIZE]){0}, &fit));
    }
    if (wt_selection_is_asked(&base->routes.selection)) {
        tabulate_selections(call, comparison);
    }
    if (closures) {
        tabulate_closures(comparison, &call->results);
    }
    return wt_results_ok(&call->results, error);
}
