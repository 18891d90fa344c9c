#include "study/tracking/track.h"

#include "assignment/reference.h"
#include "base/memory.h"
#include "study/compare/evaluation.h"
#include "study/tracking/rivals.h"
#include "study/tracking/tracker.h"
#include "study/tracking/tracker_defaults.h"
#include "study/tracking/whole_check.h"

const char *const wt_reference_use_names[] = {"auto", "glpk", "none", NULL};

struct wt_track {
    const wt_study *study;
    wt_track_plan plan;
    wt_world *world;
    wt_follower *followers[WT_METHOD_ALL];
    wt_whole_check *whole;
    wt_origin_check origins;
    wt_notes *notes;
    wt_equilibrium *expected, *held, *actual; /* with a horizon */
    size_t next_sample;
    double largest_demand; /* so far, in the Gram matrix's norm */
    double trips[WT_MAX_LAYERS], layer_demand[WT_MAX_LAYERS];
    wt_outlook outlook;
    wt_track_sample sample;
};

static double load_error(const wt_track *track, const wt_solution *solution, const double *load) {
    double largest = 0;
    for (int link = 0; link < track->study->system.network->link_count; link++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a run has at least one method. */
        largest = fmax(largest, fabs(solution->load[link] - load[link]));
    }
    return largest;
}

/* Counting in whole seconds where it can keeps 90 steps of a minute at exactly 1.5 h. */
static double sample_time(const wt_track *track, size_t sample) {
    const wt_run_settings *run = &track->study->run;
    double seconds = 3600 * run->step_h;
    if (fabs(seconds - round(seconds)) < 1e-12 * seconds) {
        seconds = round(seconds);
    }
    return sample + 1 == track->plan.sample_count
               ? wt_run_end(run)
               : (3600 * run->start_h + (double)sample * seconds) / 3600;
}

/* It may take one of the threads. */
static bool start_whole_check(wt_track *track, wt_reference_use use, int *threads,
                              wt_error *error) {
    wt_track_plan *plan = &track->plan;
    wt_problem problem = wt_road_system_problem(&track->study->system);
    size_t budget = use == WT_REFERENCE_GLPK   ? plan->sample_count
                    : use == WT_REFERENCE_AUTO ? (size_t)wt_reference_budget(&problem)
                                               : 0;
    if (budget == 0) {
        return true;
    }
    plan->check_every = (plan->sample_count + budget - 1) / budget;
    plan->check_count = (plan->sample_count - 1) / plan->check_every + 1;
    track->whole = wt_whole_check_create(track->study, threads, error);
    return track->whole != NULL;
}

/* Gradient flow is not at an equilibrium, and does not claim to be. */
static bool start_origin_check(wt_track *track, wt_reference_use use, wt_notes *notes,
                               wt_error *error) {
    wt_track_plan *plan = &track->plan;
    if (use == WT_REFERENCE_NONE || plan->methods[0] == WT_METHOD_GRADIENT_FLOW) {
        return true;
    }
    bool ok =
        wt_origin_check_init(&track->origins, &track->study->system, plan->sample_count, error);
    track->notes = notes;
    plan->origin_count = track->origins.count;
    plan->origins_a_sample = track->origins.per_sample;
    return ok;
}

/* Among all methods, one that cannot take the study is left out, unless it is the first. */
static bool start_method(wt_track *track, wt_method method, int threads, wt_notes *notes,
                         wt_error *error) {
    wt_track_plan *plan = &track->plan;
    wt_error cause = {0};
    wt_follower *follower = wt_follower_create(track->study, track->world, method, plan->schedule,
                                               threads, notes, &cause);
    if (follower) {
        track->followers[plan->method_count] = follower;
        plan->methods[plan->method_count++] = method;
    } else if (plan->method_count > 0 && cause.status == WT_BAD_INPUT) {
        wt_note(notes, WT_NOTE_WARNING, "methods left out", (wt_place){0}, "left out: %s",
                cause.message);
    } else {
        wt_error_set(error, cause.status, "%s", cause.message);
        return false;
    }
    return true;
}

static bool start_methods(wt_track *track, int threads, wt_notes *notes, wt_error *error) {
    wt_method chosen = track->study->tracker.method;
    for (int method = 0; method < WT_METHOD_ALL; method++) {
        if ((chosen == WT_METHOD_ALL || chosen == (wt_method)method) &&
            !start_method(track, (wt_method)method, threads, notes, error)) {
            return false;
        }
    }
    track->plan.design = wt_follower_design(track->followers[0]);
    return true;
}

static bool start_outlook(wt_track *track, int threads, wt_error *error) {
    const wt_study *study = track->study;
    if (study->tracker.horizon_h == 0) {
        return true;
    }
    if (study->tracker.method == WT_METHOD_GRADIENT_FLOW) {
        return wt_refuse(error, "gradient-flow has no model to look ahead with; leave out the "
                                "horizon, or use --method gradient-feedback");
    }
    wt_equilibrium_settings settings = wt_study_solver_settings(study, threads);
    wt_equilibrium **const solvers[] = {&track->expected, &track->held, &track->actual};
    for (size_t i = 0; i < WT_COUNT(solvers); i++) {
        *solvers[i] = wt_equilibrium_create(&study->system, &settings, error);
        if (!*solvers[i]) {
            return false;
        }
    }
    return true;
}

wt_track *wt_track_create(const wt_study *study, wt_reference_use reference, int threads,
                          wt_notes *notes, wt_error *error) {
    wt_track *track = NULL;
    if (!WT_NEW(track, 1, error)) {
        return NULL;
    }
    track->study = study;
    track->plan.sample_count = wt_slice_count(&study->run) + 1;
    wt_road_system_trips(&study->system, track->trips);
    track->world = wt_world_create(study, error);
    if (!track->world || !wt_choose_schedule(study, &track->plan.schedule, notes, error) ||
        !start_whole_check(track, reference, &threads, error) ||
        !start_methods(track, threads, notes, error) ||
        !start_origin_check(track, reference, notes, error) ||
        !start_outlook(track, threads, error)) {
        wt_track_free(track);
        return NULL;
    }
    return track;
}

void wt_track_free(wt_track *track) {
    if (!track) {
        return;
    }
    for (int i = 0; i < track->plan.method_count; i++) {
        wt_follower_free(track->followers[i]);
    }
    wt_whole_check_free(track->whole);
    wt_origin_check_clear(&track->origins);
    wt_equilibrium_free(track->expected);
    wt_equilibrium_free(track->held);
    wt_equilibrium_free(track->actual);
    wt_world_free(track->world);
    free(track);
}

const wt_track_plan *wt_track_plan_of(const wt_track *track) {
    return &track->plan;
}

static bool step_methods(wt_track *track, wt_track_sample *sample, wt_error *error) {
    for (int i = 0; i < sample->method_count; i++) {
        wt_tracked *tracked = &sample->methods[i];
        if (!wt_follower_step(track->followers[i], sample->time_h, tracked, error)) {
            return false;
        }
        sample->converged &= tracked->solution.converged;
        if (i > 0 && tracked->method == WT_METHOD_PARAMETER_FEEDBACK) {
            sample->true_load = tracked->solution.load;
        }
    }
    for (int i = 0; sample->true_load && i < sample->method_count; i++) {
        sample->flow_error[i] = load_error(track, &sample->methods[i].solution, sample->true_load);
    }
    double demand = wt_world_imbalance(track->world, sample->time_h, NULL);
    double imbalance = sample->methods[0].imbalance;
    track->largest_demand = fmax(track->largest_demand, demand);
    sample->demand_error = track->largest_demand > 0 ? imbalance / track->largest_demand : 0;
    return true;
}

static bool test_origins(wt_track *track, wt_track_sample *sample, wt_error *error) {
    const wt_tracked *first = &sample->methods[0];
    if (track->plan.origin_count == 0) {
        return true;
    }
    bool ok = wt_origin_check_next(&track->origins, first->equilibrium, first->intensities,
                                   &sample->origins, error);
    if (ok && sample->origins.failed) {
        wt_note(track->notes, WT_NOTE_WARNING, "samples that FAILED GLPK's check", (wt_place){0},
                "the flows at %g h FAILED GLPK's check: it finds a relative gap of at least %.1e "
                "where the solver reports %.1e; do not rely on this run, and please report it as "
                "a fault in wardrop-track",
                sample->time_h, sample->origins.gap, first->solution.relative_gap);
    }
    return ok;
}

static size_t samples_to_whole_solve(const wt_track *track, const wt_track_sample *sample) {
    return (track->plan.sample_count - 1 - sample->number) % track->plan.check_every;
}

static void ask_for_whole_solve(wt_track *track, const wt_track_sample *sample) {
    if (track->whole) {
        size_t due = sample->number + samples_to_whole_solve(track, sample);
        wt_whole_check_ask(track->whole, sample_time(track, due));
    }
}

static bool compare_with_whole_solve(wt_track *track, wt_track_sample *sample, wt_error *error) {
    if (!track->whole || samples_to_whole_solve(track, sample) > 0) {
        return true;
    }
    wt_solution solution;
    if (!wt_whole_check_collect(track->whole, &solution, error)) {
        return false;
    }
    sample->reference_flow = solution.flow;
    sample->reference_error = load_error(track, &sample->methods[0].solution, solution.load);
    return true;
}

static bool look_ahead(wt_track *track, wt_track_sample *sample, wt_error *error) {
    const wt_study *study = track->study;
    wt_outlook *outlook = &track->outlook;
    wt_sensor sensor = {track->plan.schedule, wt_world_measure, track->world};
    double expected[WT_MAX_LAYERS], held[WT_MAX_LAYERS], actual[WT_MAX_LAYERS];
    double time_h = outlook->time_h = sample->time_h + study->tracker.horizon_h;
    wt_follower_expect(track->followers[0], time_h, expected);
    wt_hold_estimate(&sensor, study->system.layer_count, sample->time_h, held);
    wt_project_intensities(study->system.layer_count, held, held);
    wt_study_intensities(study, time_h, actual);
    bool within = time_h <= wt_run_end(&study->run) + WT_SAME_TIME;
    outlook->actual = (wt_solution){.converged = true};
    if (!wt_equilibrium_solve(track->expected, time_h, expected, &outlook->expected, error) ||
        !wt_equilibrium_solve(track->held, time_h, held, &outlook->held, error) ||
        (within && !wt_equilibrium_solve(track->actual, time_h, actual, &outlook->actual, error))) {
        return false;
    }
    sample->outlook = outlook;
    sample->converged &=
        outlook->expected.converged && outlook->held.converged && outlook->actual.converged;
    return true;
}

const wt_track_sample *wt_track_step(wt_track *track, wt_error *error) {
    wt_track_sample *sample = &track->sample;
    double truth[WT_MAX_LAYERS];
    *sample = (wt_track_sample){.number = track->next_sample,
                                .time_h = sample_time(track, track->next_sample),
                                .layer_demand = track->layer_demand,
                                .method_count = track->plan.method_count,
                                .reference_error = NAN,
                                .converged = true};
    track->next_sample++;
    sample->watched_h = wt_follower_watched(track->followers[0], sample->time_h);
    wt_study_intensities(track->study, sample->time_h, truth);
    for (int k = 0; k < track->study->system.layer_count; k++) {
        track->layer_demand[k] = truth[k] * track->trips[k];
        sample->demand += track->layer_demand[k];
    }
    ask_for_whole_solve(track, sample);
    bool ok = step_methods(track, sample, error) && test_origins(track, sample, error) &&
              compare_with_whole_solve(track, sample, error) &&
              (!track->expected || look_ahead(track, sample, error));
    return ok ? sample : NULL;
}
