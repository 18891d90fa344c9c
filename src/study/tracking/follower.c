#include "study/tracking/follower.h"

#include "base/memory.h"
#include "study/appraisal/worth.h"
#include "study/routes/request.h"
#include "study/scenario/scenario_worth.h"
#include "study/tracking/gradient_flow.h"
#include "study/tracking/rivals.h"
#include "study/tracking/tracker.h"
#include "study/tracking/tracker_defaults.h"

/* In 1/h, where [tracker] gives no rate. Gradient flow's lag is inversely proportional to its rate,
 * so it gets a fast one; prediction-correction matches the default poles. */
static const double FLOW_RATE = 600;
static const double CORRECTION_RATE = 1.5;

struct wt_follower {
    const wt_study *study;
    wt_world *world;
    wt_method method;
    /* The tracker and the rivals count time from their first measurement. This is that moment on
     * the run's clock; `sensor` and `now_h` are on theirs. */
    double origin_h;
    wt_sensor sensor;
    double now_h;
    wt_tracker_design design;
    wt_tracker *tracker;
    wt_gradient_flow *flow;
    wt_equilibrium *equilibrium;
    double trips[WT_MAX_LAYERS]; /* each layer's matrix total */
    double layer_estimate[WT_MAX_LAYERS], intensities[WT_MAX_LAYERS];
};

static double rate_or(const wt_follower *follower, double usual) {
    return follower->study->tracker.rate > 0 ? follower->study->tracker.rate : usual;
}

static void measure(void *context, double time_h, double *intensities) {
    const wt_follower *follower = context;
    wt_world_measure(follower->world, follower->origin_h + time_h, intensities);
}

static void gradient(void *context, double time_h, const double *carried, double *reduced) {
    const wt_follower *follower = context;
    wt_world_gradient(follower->world, follower->origin_h + time_h, carried, reduced);
}

static bool unread(void *context, int layer, double from_h, double to_h) {
    const wt_follower *follower = context;
    return wt_world_unread(follower->world, layer, follower->origin_h + from_h,
                           follower->origin_h + to_h);
}

/* A whole number of intervals from midnight, so that the schedule is the same on both clocks.
 * Gradient flow also follows the timed changes, so it keeps the run's clock. */
static double choose_origin(const wt_study *study, wt_method method, double interval_h) {
    if (method == WT_METHOD_GRADIENT_FLOW || method == WT_METHOD_PARAMETER_FEEDBACK) {
        return 0;
    }
    double origin_h = study->run.start_h - wt_choose_warm_up(study);
    return interval_h > 0 ? interval_h * floor(origin_h / interval_h + WT_SAME_TIME) : origin_h;
}

static bool start_tracker(wt_follower *follower, wt_notes *notes, wt_error *error) {
    const wt_study *study = follower->study;
    if (wt_choose_design(study, follower->sensor.schedule, &follower->design, notes, error)) {
        wt_oracle oracle = {gradient, unread, follower};
        follower->tracker =
            wt_tracker_create(&study->system, &follower->design, oracle, notes, error);
    }
    return follower->tracker != NULL;
}

static bool start(wt_follower *follower, int threads, wt_notes *notes, wt_error *error) {
    const wt_road_system *system = &follower->study->system;
    if (follower->method == WT_METHOD_GRADIENT_FLOW) {
        if (!wt_check_fixed_demand(follower->study,
                                   "gradient-flow is for fixed demand; choose another method",
                                   error)) {
            return false;
        }
        follower->flow =
            wt_gradient_flow_create(system, follower->sensor, rate_or(follower, FLOW_RATE),
                                    wt_run_end(&follower->study->run), error);
        return follower->flow != NULL;
    }
    if (follower->method == WT_METHOD_GRADIENT_FEEDBACK && !start_tracker(follower, notes, error)) {
        return false;
    }
    wt_road_system_trips(system, follower->trips);
    wt_equilibrium_settings settings = wt_study_solver_settings(follower->study, threads);
    settings.solver.measure_residual = true;
    follower->equilibrium = wt_equilibrium_create(system, &settings, error);
    return follower->equilibrium != NULL;
}

wt_follower *wt_follower_create(const wt_study *study, wt_world *world, wt_method method,
                                wt_schedule schedule, int threads, wt_notes *notes,
                                wt_error *error) {
    wt_follower *follower = NULL;
    if (!WT_NEW(follower, 1, error)) {
        return NULL;
    }
    follower->study = study;
    follower->world = world;
    follower->method = method;
    follower->origin_h = choose_origin(study, method, schedule.interval_h);
    follower->sensor = (wt_sensor){schedule, measure, follower};
    if (!start(follower, threads, notes, error)) {
        wt_follower_free(follower);
        return NULL;
    }
    return follower;
}

void wt_follower_free(wt_follower *follower) {
    if (follower) {
        wt_tracker_free(follower->tracker);
        wt_gradient_flow_free(follower->flow);
        wt_equilibrium_free(follower->equilibrium);
        free(follower);
    }
}

/* Hold needs time to solve: a measurement serves from just after it arrives, so at the next one it
 * is a whole interval old. Continuous measurement is read once a step. */
static double hold_lag(const wt_follower *follower) {
    double interval_h = follower->sensor.schedule.interval_h;
    return interval_h > 0 ? 1e-6 * interval_h : follower->study->run.step_h;
}

static void estimate(wt_follower *follower, double target_h, double *intensities) {
    int layers = follower->study->system.layer_count;
    double now_h = follower->now_h;
    target_h -= follower->origin_h;
    if (follower->tracker) {
        wt_tracker_estimate(follower->tracker, target_h, intensities);
    } else if (follower->method == WT_METHOD_PARAMETER_FEEDBACK) {
        wt_study_intensities(follower->study, target_h, intensities);
    } else if (follower->method == WT_METHOD_HOLD) {
        double read_h = target_h > now_h ? now_h : now_h - hold_lag(follower);
        wt_hold_estimate(&follower->sensor, layers, read_h, intensities);
    } else {
        wt_prediction_estimate(&follower->sensor, layers, rate_or(follower, CORRECTION_RATE), now_h,
                               target_h, intensities);
    }
}

static bool step_gradient_flow(wt_follower *follower, wt_tracked *tracked, wt_error *error) {
    double truth[WT_MAX_LAYERS];
    wt_flow_state state;
    if (!wt_gradient_flow_advance(follower->flow, follower->now_h, error)) {
        return false;
    }
    wt_study_intensities(follower->study, follower->now_h, truth);
    wt_gradient_flow_assess(follower->flow, truth, &state);
    tracked->problem = state.problem;
    tracked->solution = state.solution;
    tracked->demand_estimate = state.departures;
    tracked->gradient_norm = state.gradient_norm;
    tracked->imbalance = state.dual_norm;
    return true;
}

bool wt_follower_step(wt_follower *follower, double time_h, wt_tracked *tracked, wt_error *error) {
    int layers = follower->study->system.layer_count;
    double *intensities = follower->intensities;
    follower->now_h = time_h - follower->origin_h;
    *tracked = (wt_tracked){.method = follower->method};
    if (follower->flow) {
        return step_gradient_flow(follower, tracked, error);
    }
    if (follower->tracker && !wt_tracker_advance(follower->tracker, follower->now_h, error)) {
        return false;
    }
    estimate(follower, time_h, intensities);
    for (int k = 0; k < layers; k++) {
        follower->layer_estimate[k] = intensities[k] * follower->trips[k];
        tracked->demand_estimate += follower->layer_estimate[k];
    }
    wt_project_intensities(layers, intensities, intensities);
    if (!wt_solve_uniquely(follower->equilibrium, time_h, intensities, &tracked->solution, error)) {
        return false;
    }
    tracked->equilibrium = follower->equilibrium;
    tracked->intensities = intensities;
    tracked->problem = wt_equilibrium_problem(follower->equilibrium);
    wt_worth response = wt_response_of(follower->equilibrium, -1);
    tracked->trips_lost = response.trips_lost;
    tracked->trips_gained = response.trips_gained;
    tracked->layer_estimate = follower->layer_estimate;
    tracked->imbalance = wt_world_imbalance(follower->world, time_h, intensities);
    tracked->gradient_norm = hypot(tracked->solution.primal_residual, tracked->imbalance);
    return true;
}

void wt_follower_expect(wt_follower *follower, double target_h, double *intensities) {
    estimate(follower, target_h, intensities);
    wt_project_intensities(follower->study->system.layer_count, intensities, intensities);
}

double wt_follower_watched(const wt_follower *follower, double time_h) {
    double since_h = follower->origin_h;
    for (int k = 0; k < follower->study->system.layer_count; k++) {
        const wt_series *series = &follower->study->profiles[k].series;
        since_h = series->count > 0 ? fmax(since_h, series->readings[0].time) : since_h;
    }
    return fmax(0, time_h - since_h);
}

const wt_tracker_design *wt_follower_design(const wt_follower *follower) {
    return follower->tracker ? &follower->design : NULL;
}
