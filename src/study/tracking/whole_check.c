#include "study/tracking/whole_check.h"

#include "assignment/reference.h"
#include "base/memory.h"

#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>

enum {
    QUICK_BUDGET = 1000 /* solves that are quicker than this are not worth a thread */
};

struct wt_whole_check {
    const wt_study *study;
    wt_equilibrium *equilibrium;
    bool beside;
    bool asked, running;
    pthread_t thread;
    atomic_bool cancelled;

    /* While it runs, these are the thread's. */
    double time_h;
    bool solved;
    wt_solution solution;
    wt_error error;
};

static bool go_on(void *context, int round, double relative_gap) {
    (void)round, (void)relative_gap;
    return !((wt_whole_check *)context)->cancelled;
}

wt_whole_check *wt_whole_check_create(const wt_study *study, int *threads, wt_error *error) {
    wt_whole_check *check;
    if (!WT_NEW(check, 1, error)) {
        return NULL;
    }
    wt_equilibrium_settings settings = {
        .solver = {.threads = 1, .progress = go_on, .context = check},
        .glpk = true,
        .elastic = wt_study_solver_settings(study, 1).elastic};
    check->study = study;
    check->equilibrium = wt_equilibrium_create(&study->system, &settings, error);
    if (!check->equilibrium) {
        free(check);
        return NULL;
    }
    wt_problem problem = wt_road_system_problem(&study->system);
    int available = *threads > 0 ? *threads : omp_get_max_threads();
    check->beside = available > 1 && wt_reference_budget(&problem) < QUICK_BUDGET;
    *threads = check->beside ? available - 1 : *threads;
    return check;
}

void wt_whole_check_free(wt_whole_check *check) {
    if (!check) {
        return;
    }
    check->cancelled = true;
    if (check->running) {
        pthread_join(check->thread, NULL);
    }
    wt_equilibrium_free(check->equilibrium);
    free(check);
}

static void *solve(void *context) {
    wt_whole_check *check = context;
    double truth[WT_MAX_LAYERS];
    wt_study_intensities(check->study, check->time_h, truth);
    check->solved = wt_equilibrium_solve(check->equilibrium, check->time_h, truth, &check->solution,
                                         &check->error);
    return NULL;
}

void wt_whole_check_ask(wt_whole_check *check, double time_h) {
    if (!check->asked) {
        check->asked = true;
        check->time_h = time_h;
        check->running = check->beside && pthread_create(&check->thread, NULL, solve, check) == 0;
    }
}

bool wt_whole_check_collect(wt_whole_check *check, wt_solution *solution, wt_error *error) {
    if (check->running) {
        pthread_join(check->thread, NULL);
    } else {
        solve(check);
    }
    check->asked = check->running = false;
    *solution = check->solution;
    if (!check->solved) {
        wt_error_set(error, check->error.status, "%s", check->error.message);
    }
    return check->solved;
}
