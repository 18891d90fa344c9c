#include "study/routes/closures.h"

#include "base/limits.h"
#include "base/memory.h"
#include "study/compare/evaluation.h"

#include <math.h>
#include <string.h>

typedef struct side {
    const wt_study *study;
    wt_equilibrium *equilibrium;
    wt_route_request request;
} side;

typedef struct tracer {
    const wt_closure_study *study;
    wt_closures *closures;
    side base, now;
    bool *closed; /* by link of the base */
} tracer;

/* Marks the links that `change` closes and that are open in `base`. Returns whether there are any.
 */
static bool mark_links(const tracer *t, const wt_change *change, const wt_network *base) {
    const wt_names *ids = &t->now.study->system.network->link_ids;
    bool any = false;
    memset(t->closed, 0, (size_t)base->link_count * sizeof *t->closed);
    for (int i = 0; i < change->link_count; i++) {
        int link = wt_names_find(&base->link_ids, wt_names_at(ids, change->links[i].link));
        if (link >= 0 && !base->links[link].closed) {
            any = t->closed[link] = true;
        }
    }
    return any;
}

static bool solve_side(tracer *t, side *s, double time_h, wt_error *error) {
    double intensities[WT_MAX_LAYERS];
    wt_solution solution;
    wt_study_intensities(s->study, time_h, intensities);
    if (!wt_route_request_solve(&s->request, s->equilibrium, time_h, intensities, &solution,
                                error)) {
        return false;
    }
    t->closures->route_miss = fmax(t->closures->route_miss, solution.route_miss);
    return true;
}

static int in_order(const void *a, const void *b) {
    const wt_route_pair *x = a, *y = b;
    if (x->class_index != y->class_index) {
        return x->class_index - y->class_index;
    }
    return x->origin != y->origin ? x->origin - y->origin : x->destination - y->destination;
}

/* Counts the `users` (by pair of the base's routes), and adds those who still have a route to
 * `moved` (by pair of the alternative's). */
static void follow_users(const tracer *t, wt_closure *closure, const double *users, double hours,
                         double *moved) {
    const wt_road_system *base = &t->base.study->system, *now = &t->now.study->system;
    size_t count, now_count;
    const wt_route_pair *pairs =
        wt_routes_pairs(wt_equilibrium_routes(t->base.equilibrium), &count);
    const wt_route_pair *now_pairs =
        wt_routes_pairs(wt_equilibrium_routes(t->now.equilibrium), &now_count);
    for (size_t p = 0; p < count; p++) {
        if (!(users[p] > WT_NEGLIGIBLE_SHARE * pairs[p].volume)) {
            continue;
        }
        wt_route_pair wanted = pairs[p];
        int same =
            wt_names_find(&now->class_names, wt_names_at(&base->class_names, wanted.class_index));
        wanted.class_index = same >= 0 ? same : now->layers[0].class_index;
        const wt_route_pair *found =
            bsearch(&wanted, now_pairs, now_count, sizeof wanted, in_order);
        wt_closure_use *use = &closure->of_pair[wt_pairs_place(t->study->ledger, &pairs[p])];
        double trips = hours * users[p];
        use->trips += trips;
        if (found && isfinite(found->least_cost)) {
            use->base_cost += trips * pairs[p].least_cost;
            use->cost += trips * found->least_cost;
            moved[found - now_pairs] += users[p];
        } else {
            use->stranded += trips;
        }
    }
}

/* Adds `hours` of the last solves, for the links that are marked. */
static bool add_users(const tracer *t, wt_closure *closure, double hours, wt_error *error) {
    const wt_routes *base = wt_equilibrium_routes(t->base.equilibrium);
    const wt_routes *now = wt_equilibrium_routes(t->now.equilibrium);
    const wt_problem *base_problem = wt_equilibrium_routed(t->base.equilibrium).problem;
    const wt_problem *problem = wt_equilibrium_routed(t->now.equilibrium).problem;
    size_t base_count, count;
    wt_routes_pairs(base, &base_count);
    wt_routes_pairs(now, &count);
    double *users = NULL, *moved = NULL, *base_flow = NULL, *flow = NULL;
    bool ok =
        WT_NEW(users, base_count, error) && WT_NEW(moved, count, error) &&
        WT_NEW(base_flow, base_problem->network->link_count, error) &&
        WT_NEW(flow, problem->network->link_count, error) &&
        wt_routes_select(base, &(wt_route_filter){.roads = t->closed}, users, base_flow, error);
    if (ok) {
        follow_users(t, closure, users, hours, moved);
        ok = wt_routes_load(now, moved, flow, error);
        wt_add_by_road(base_problem, base_flow, hours, closure->base_vehicles);
        wt_add_by_road(problem, flow, hours, closure->vehicles);
    }
    free(users);
    free(moved);
    free(base_flow);
    free(flow);
    return ok;
}

static bool start_closure(const tracer *t, wt_closure *closure, double time_h, wt_error *error) {
    closure->first_h = time_h;
    return WT_NEW(closure->of_pair, t->study->ledger->count, error) &&
           WT_NEW(closure->base_vehicles, t->base.study->system.network->link_count, error) &&
           WT_NEW(closure->vehicles, t->now.study->system.network->link_count, error);
}

static bool add_piece(tracer *t, wt_window piece, wt_error *error) {
    double middle = (piece.start + piece.end) / 2, hours = piece.end - piece.start;
    wt_network *base = NULL;
    bool ok = true;
    for (int i = 0; ok && i < t->closures->count; i++) {
        wt_closure *closure = &t->closures->items[i];
        const wt_change *change = &t->now.study->system.changes[closure->change];
        if (!wt_window_holds(change->window, middle)) {
            continue;
        }
        base = base ? base : wt_road_system_network_at(&t->base.study->system, middle, error);
        ok = base != NULL;
        if (ok && mark_links(t, change, base)) {
            ok = (closure->hours > 0 || start_closure(t, closure, middle, error)) &&
                 solve_side(t, &t->base, middle, error) && solve_side(t, &t->now, middle, error) &&
                 add_users(t, closure, hours, error);
            closure->hours += hours;
        }
    }
    wt_network_free(base);
    return ok;
}

static bool add_slice(tracer *t, size_t slice, wt_error *error) {
    wt_window window = wt_slice_window(&t->base.study->run, slice);
    bool ok = true;
    for (wt_window piece = {0, window.start}; ok && piece.end < window.end;) {
        piece.start = piece.end;
        piece.end = wt_piece_end(t->now.study, piece.start,
                                 wt_piece_end(t->base.study, piece.start, window.end));
        ok = add_piece(t, piece, error);
    }
    return ok && (!t->study->goes_on || t->study->goes_on(t->study->context, error));
}

static bool start_side(side *s, const wt_study *study, int threads, wt_error *error) {
    wt_equilibrium_settings settings = wt_study_solver_settings(study, threads);
    s->study = study;
    s->request.wanted = true;
    s->equilibrium = wt_equilibrium_create(&study->system, &settings, error);
    return s->equilibrium != NULL;
}

/* The alternative must route the base's pairs, whatever its own demand. */
static bool list_base_pairs(wt_matrix *matrix, const wt_pairs *ledger, wt_error *error) {
    bool ok = true;
    for (size_t p = 0; ok && p < ledger->count; p++) {
        const wt_skim *pair = &ledger->skims[p];
        ok = pair->volume == 0 ||
             wt_matrix_add(matrix, (wt_trip){pair->origin, pair->destination, 1}, error);
    }
    return ok && wt_matrix_tidy(matrix, NULL, error);
}

/* Also drops those that closed nothing. */
static void add_totals(wt_closures *closures, size_t pair_count) {
    int kept = 0;
    for (int i = 0; i < closures->count; i++) {
        wt_closure closure = closures->items[i];
        for (size_t p = 0; closure.hours > 0 && p < pair_count; p++) {
            closure.total.trips += closure.of_pair[p].trips;
            closure.total.stranded += closure.of_pair[p].stranded;
            closure.total.base_cost += closure.of_pair[p].base_cost;
            closure.total.cost += closure.of_pair[p].cost;
        }
        closures->items[kept] = closure;
        kept += closure.hours > 0;
    }
    closures->count = kept;
}

bool wt_closures_find(wt_closures *closures, const wt_closure_study *study, wt_error *error) {
    const wt_road_system *system = &study->alternative->system;
    bool ok = WT_NEW(closures->items, system->change_count, error);
    for (int c = 0; ok && c < system->change_count; c++) {
        if (system->changes[c].access == WT_ACCESS_CLOSED) {
            const char *heading = wt_names_at(&system->change_names, c),
                       *blank = strchr(heading, ' ');
            closures->items[closures->count++] =
                (wt_closure){.name = blank ? blank + 1 : heading, .change = c};
        }
    }
    if (closures->count == 0) {
        return ok;
    }
    tracer t = {.study = study, .closures = closures};
    ok = WT_NEW(t.closed, study->base->system.network->link_count, error) &&
         start_side(&t.base, study->base, study->threads, error) &&
         start_side(&t.now, study->alternative, study->threads, error) &&
         list_base_pairs(&t.now.request.more_pairs, study->ledger, error);
    for (size_t slice = 0; ok && slice < wt_slice_count(&study->base->run); slice++) {
        ok = add_slice(&t, slice, error);
    }
    if (ok) {
        add_totals(closures, study->ledger->count);
    }
    wt_route_request_clear(&t.now.request);
    wt_equilibrium_free(t.base.equilibrium);
    wt_equilibrium_free(t.now.equilibrium);
    free(t.closed);
    return ok;
}

void wt_closures_clear(wt_closures *closures) {
    for (int i = 0; i < closures->count; i++) {
        free(closures->items[i].of_pair);
        free(closures->items[i].base_vehicles);
        free(closures->items[i].vehicles);
    }
    free(closures->items);
    *closures = (wt_closures){0};
}

double wt_closure_base_vehicles(const wt_closure *closure, const wt_network *base,
                                const wt_network *alternative, int link) {
    int same = wt_names_find(&base->link_ids, wt_names_at(&alternative->link_ids, link));
    return same < 0 ? 0 : closure->base_vehicles[same];
}
