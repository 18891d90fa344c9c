#include "study/counts/flow_model.h"

#include "base/memory.h"
#include "control/dense.h"

/* How much of a link's misfit is its own and no trip's. What a calibration has left is partly a
 * matter of route choice, so it tells less about other links; but a closure moves it all. */
static const double spreading_slack = 0.3, rerouting_slack = 0.02;

bool wt_flow_model_init(wt_flow_model *model, const wt_road_system *system,
                        const wt_history *history, const wt_window *windows,
                        const wt_equilibrium_settings *settings, wt_error *error) {
    int n = system->network->link_count;
    *model = (wt_flow_model){.link_count = n,
                             .layer_count = system->layer_count,
                             .history = history,
                             .windows = windows};
    if (!WT_NEW(model->past_flow, wt_dense_at(7 + system->layer_count, 0, n), error)) {
        return false;
    }
    model->plain = model->past_flow + n;
    model->misfit = model->plain + n;
    model->lasting = model->misfit + n;
    model->flow = model->lasting + n;
    model->work = model->flow + n;
    model->reshaped = model->work + n;
    model->slopes = model->reshaped + n;
    return wt_tracked_roads_init(&model->now, system, history, settings, false, error) &&
           wt_tracked_roads_init(&model->usual, system, history, settings, true, error);
}

static void drop_trips(wt_flow_model *model) {
    wt_trip_loader_clear(&model->now_trips);
    wt_trip_loader_clear(&model->usual_trips);
}

void wt_flow_model_clear(wt_flow_model *model) {
    drop_trips(model);
    wt_tracked_roads_clear(&model->now);
    wt_tracked_roads_clear(&model->usual);
    free(model->past_flow);
    *model = (wt_flow_model){0};
}

void wt_flow_model_reshape(wt_flow_model *model, const wt_kinship *kinship,
                           const double *flow_change) {
    const wt_trip_loader *trips = &kinship->loader;
    double least = WT_LEAST_FLOW_SHARE * wt_typical_flow(model->link_count, trips->flow);
    drop_trips(model);
    wt_tracked_roads_reshape(&model->now, trips, kinship->shares);
    wt_tracked_roads_reshape(&model->usual, trips, kinship->shares);
    for (int l = 0; l < model->link_count; l++) {
        model->reshaped[l] = least > 0 ? flow_change[l] / (trips->flow[l] + least) : 0;
    }
}

/* Unless both have dates or neither, the day of the week is unknown: a working day stands in. */
static wt_blend blend_at(const wt_history *history, double time_h, wt_count_calendar calendar) {
    const wt_usual *usual = &history->usual;
    wt_blend blend = wt_usual_blend(usual, calendar.origin_h + time_h);
    for (int day = 1; calendar.dated != history->dated && day < WT_WEEK &&
                      usual->rest_day[blend.before / usual->slot_count];
         day++) {
        blend = wt_usual_blend(usual, calendar.origin_h + time_h + 24 * day);
    }
    return blend;
}

static void recall_history(wt_flow_model *model, wt_blend blend) {
    const wt_history *history = model->history;
    int period = wt_period_of(history, wt_nearest_moment(blend));
    wt_tracked_roads_enter(&model->now, period);
    wt_tracked_roads_enter(&model->usual, period);
    for (int k = 0; k < model->layer_count; k++) {
        if (!wt_is_surge(model->windows[k])) {
            model->units[k] = wt_blend_value(blend, history->intensities, model->layer_count, k);
        }
    }
    for (int l = 0; l < model->link_count; l++) {
        model->past_flow[l] =
            wt_history_covers(history, l)
                ? wt_blend_value(blend, history->usual.flows, history->usual.column_count,
                                 history->column_of_link[l] - 1)
                : NAN;
    }
}

void wt_flow_model_move(wt_flow_model *model, double time_h, wt_count_calendar calendar) {
    drop_trips(model);
    model->time_h = time_h;
    model->changed = false;
    for (int c = 0; c < model->now.system.change_count; c++) {
        model->changed |= wt_window_holds(model->now.system.changes[c].window, time_h) !=
                          wt_window_holds(model->usual.system.changes[c].window, time_h);
    }
    for (int k = 0; k < model->layer_count; k++) {
        model->units[k] = wt_window_holds(model->windows[k], time_h);
    }
    if (model->history) {
        recall_history(model, blend_at(model->history, time_h, calendar));
    }
}

/* The trips of `intensities`; with a history, only of the layers that it knows. */
static double regular_trips(const wt_flow_model *model, const double *intensities) {
    double sum = 0;
    for (int k = 0; k < model->layer_count; k++) {
        bool regular = !model->history || !wt_is_surge(model->windows[k]);
        sum += regular ? intensities[k] * model->now.trips[k] : 0;
    }
    return sum;
}

/* The usual roads are solved on their own only if they or their demand differ. */
static const wt_tracked_roads *usual_roads(const wt_flow_model *model) {
    bool same = !model->changed;
    for (int k = 0; k < model->layer_count; k++) {
        same &= fabs(model->usual_intensities[k] - model->intensities[k]) <=
                1e-12 * model->intensities[k];
    }
    return same ? &model->now : &model->usual;
}

/* The misfit is from the equilibrium at the present `level`, so that a quiet day gives the usual
 * flows in proportion, however badly the model reroutes them. */
static bool find_misfit(wt_flow_model *model, double level, wt_trip_loader *typical,
                        wt_error *error) {
    const wt_tracked_roads *roads = usual_roads(model);
    bool all = true;
    for (int l = 0; l < model->link_count; l++) {
        double past = fmax(model->past_flow[l] - wt_counted_preload(roads, l), 0);
        bool known = !isnan(model->past_flow[l]);
        model->misfit[l] = known ? level * past - roads->solution.flow[l] : NAN;
        all &= known;
    }
    if (!all && (!wt_explain_misfit(typical, model->misfit, spreading_slack, error) ||
                 !wt_load_trips(typical, model->work, error))) {
        return false;
    }
    for (int l = 0; l < model->link_count; l++) {
        if (isnan(model->misfit[l])) {
            model->misfit[l] = fmax(model->work[l], -roads->solution.flow[l]);
        }
    }
    return true;
}

bool wt_flow_model_solve(wt_flow_model *model, const double *signals, wt_trip_loader *typical,
                         wt_error *error) {
    drop_trips(model);
    for (int k = 0; k < model->layer_count; k++) {
        model->intensities[k] = model->usual_intensities[k] = signals[k] * model->units[k];
    }
    double usual_trips = regular_trips(model, model->units);
    double level = usual_trips > 0 ? regular_trips(model, model->intensities) / usual_trips : 1;
    for (int k = 0; model->history && k < model->layer_count; k++) {
        model->usual_intensities[k] = wt_is_surge(model->windows[k]) ? 0 : level * model->units[k];
    }
    if (!wt_tracked_roads_solve(&model->now, model->time_h, model->intensities, error) ||
        (usual_roads(model) == &model->usual &&
         !wt_tracked_roads_solve(&model->usual, model->time_h, model->usual_intensities, error)) ||
        (model->history && !find_misfit(model, level, typical, error))) {
        return false;
    }
    const double *flow = usual_roads(model)->solution.flow;
    double least = WT_LEAST_FLOW_SHARE * wt_typical_flow(model->link_count, flow);
    for (int l = 0; l < model->link_count; l++) {
        if (!model->history) {
            double share = model->reshaped[l];
            model->misfit[l] = -fmin(share * (flow[l] + least) / (1 + share), flow[l]);
        }
        model->plain[l] = fmax(flow[l] + model->misfit[l], 0);
    }
    model->least_flow = WT_LEAST_FLOW_SHARE * wt_typical_flow(model->link_count, model->plain);
    return true;
}

/* Turns the misfit in `flow` into that on the changed roads. What no trip explains stays on its
 * link, as far as that keeps its traffic. */
static bool reroute(wt_flow_model *model, wt_error *error) {
    wt_trip_loader *now = &model->now_trips, *usual = &model->usual_trips;
    if ((!now->routes &&
         (!wt_trip_loader_init(now, model->now.equilibrium, model->intensities, error) ||
          !wt_trip_loader_init(usual, model->usual.equilibrium, model->usual_intensities,
                               error))) ||
        !wt_explain_misfit(usual, model->flow, rerouting_slack, error) ||
        !wt_load_trips(usual, model->work, error)) {
        return false;
    }
    for (int l = 0; l < model->link_count; l++) {
        double before = model->usual.solution.flow[l], after = model->now.solution.flow[l];
        model->flow[l] = (model->flow[l] - model->work[l]) * (after < before ? after / before : 1);
    }
    wt_hand_over_trips(usual, now);
    bool ok = wt_load_trips(now, model->work, error);
    wt_dense_add(model->link_count, 1, 1, model->work, model->flow);
    return ok;
}

bool wt_link_is_open(const wt_flow_model *model, int link) {
    const wt_problem *problem = wt_equilibrium_problem(model->now.equilibrium);
    bool open = false;
    for (int c = 0; !open && c < problem->class_count; c++) {
        open = isfinite(wt_fixed_cost(problem, c, link));
    }
    return open;
}

bool wt_flow_model_correct(wt_flow_model *model, const double *shares, wt_error *error) {
    for (int l = 0; l < model->link_count; l++) {
        model->lasting[l] = fmax(shares[l] * wt_misfit_scale(model, l), -model->plain[l]);
        model->flow[l] = model->misfit[l] + model->lasting[l];
    }
    if (model->changed && !reroute(model, error)) {
        return false;
    }
    for (int l = 0; l < model->link_count; l++) {
        double flow = model->now.solution.flow[l] + model->flow[l];
        model->flow[l] = wt_link_is_open(model, l) ? fmax(flow, 0) : 0;
    }
    return true;
}

double wt_diverted_flow(const wt_flow_model *model, int link) {
    return model->changed ? model->flow[link] - model->plain[link] - model->lasting[link] : 0;
}

/* A misfit grows with all demand. With a history, so does all that the slopes do not explain. */
bool wt_flow_model_differentiate(wt_flow_model *model, wt_error *error) {
    int n = model->link_count;
    for (int l = 0; l < n; l++) {
        model->work[l] = model->flow[l] - (model->history ? 0 : model->now.solution.flow[l]);
    }
    for (int k = 0; k < model->layer_count; k++) {
        double *slopes = model->slopes + wt_dense_at(k, 0, n);
        if (!wt_equilibrium_sensitivity(model->now.equilibrium, k, slopes, error)) {
            return false;
        }
        wt_dense_add(n, 1, model->history ? -model->intensities[k] : 0, slopes, model->work);
    }
    double trips = regular_trips(model, model->intensities);
    for (int k = 0; k < model->layer_count; k++) {
        double *slopes = model->slopes + wt_dense_at(k, 0, n), own = model->now.trips[k];
        bool recalled = model->history && !wt_is_surge(model->windows[k]);
        double share = trips > 0 && (recalled || !model->history) ? own / trips : 0;
        for (int l = 0; l < n; l++) {
            bool felt = fabs(slopes[l]) > 1e-6 * own; /* anything less is the solver's rounding */
            slopes[l] =
                felt || recalled ? model->units[k] * (slopes[l] + share * model->work[l]) : 0;
        }
    }
    return true;
}
