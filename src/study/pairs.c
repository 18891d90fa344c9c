#include "study/pairs.h"

#include "base/memory.h"

#include <math.h>

static int in_order(const void *a, const void *b) {
    const wt_skim *x = a, *y = b;
    if (x->class_index != y->class_index) {
        return x->class_index - y->class_index;
    }
    return x->origin != y->origin ? x->origin - y->origin : x->destination - y->destination;
}

static bool append_trips(wt_matrix *all, const wt_matrix *matrix, wt_error *error) {
    bool done = true;
    for (size_t i = 0; done && i < matrix->count; i++) {
        done = wt_matrix_add(all, matrix->trips[i], error);
    }
    return done;
}

static bool list_class(wt_pairs *pairs, size_t *capacity, const wt_study *study, int class_index,
                       wt_error *error) {
    wt_matrix all = {0};
    bool done = true;
    for (int k = 0; done && k < study->system.layer_count; k++) {
        done = study->system.layers[k].class_index != class_index ||
               (append_trips(&all, &study->system.matrices[k], error) &&
                append_trips(&all, &study->unreachable[k], error));
    }
    done = done && wt_matrix_tidy(&all, NULL, error) &&
           WT_RESERVE(pairs->skims, *capacity, pairs->count + all.count, error);
    for (size_t i = 0; done && i < all.count; i++) {
        pairs->skims[pairs->count++] =
            (wt_skim){class_index, all.trips[i].origin, all.trips[i].destination, 0, NAN, NAN, NAN};
    }
    wt_matrix_clear(&all);
    return done;
}

bool wt_pairs_init(wt_pairs *pairs, const wt_study *study, wt_error *error) {
    size_t capacity = 0;
    bool done = true;
    for (int c = 0; done && c < study->system.class_count; c++) {
        done = list_class(pairs, &capacity, study, c, error);
    }
    return done && WT_NEW(pairs->lost, pairs->count, error);
}

ptrdiff_t wt_pairs_find(const wt_pairs *pairs, const wt_skim *wanted) {
    const wt_skim *found =
        pairs->count ? bsearch(wanted, pairs->skims, pairs->count, sizeof *wanted, in_order) : NULL;
    return found ? found - pairs->skims : -1;
}

typedef struct walk {
    wt_skim *next; /* the solver visits some of our pairs, in our order */
    double hours;
} walk;

static void add_skim(void *context, const wt_skim *skim) {
    walk *at = context;
    while (in_order(at->next, skim) < 0) {
        at->next++;
    }
    wt_skim *mean = at->next;
    double trips = skim->volume * at->hours;
    if (mean->volume == 0) {
        *mean = *skim;
        mean->volume = trips;
        return;
    }
    mean->volume += trips;
    double share = trips / mean->volume;
    mean->time += share * (skim->time - mean->time);
    mean->cost += share * (skim->cost - mean->cost);
    mean->distance += share * (skim->distance - mean->distance);
}

static void add_lost(wt_pairs *pairs, int class_index, const wt_matrix *lost, double weight) {
    for (size_t i = 0; i < lost->count; i++) {
        const wt_trip *trip = &lost->trips[i];
        wt_skim wanted = {
            .class_index = class_index, .origin = trip->origin, .destination = trip->destination};
        pairs->lost[wt_pairs_find(pairs, &wanted)] += weight * trip->volume;
    }
}

bool wt_pairs_add(wt_pairs *pairs, const wt_study *study, const wt_equilibrium *equilibrium,
                  const double *intensities, double hours, wt_error *error) {
    for (int k = 0; k < study->system.layer_count; k++) {
        int class_index = study->system.layers[k].class_index;
        add_lost(pairs, class_index, &study->unreachable[k], hours * intensities[k]);
        add_lost(pairs, class_index, wt_equilibrium_cut_off(equilibrium, k),
                 hours * intensities[k]);
    }
    return wt_solver_skims(wt_equilibrium_solver(equilibrium), add_skim,
                           &(walk){pairs->skims, hours}, error);
}

wt_class_totals wt_pairs_class_totals(const wt_pairs *pairs, int class_index) {
    wt_class_totals totals = {0};
    for (size_t i = 0; i < pairs->count; i++) {
        const wt_skim *pair = &pairs->skims[i];
        if (pair->class_index == class_index && pair->volume > 0) {
            totals.trips += pair->volume;
            totals.time += pair->volume * pair->time;
            totals.cost += pair->volume * pair->cost;
            totals.distance += pair->volume * pair->distance;
        }
    }
    return totals;
}

void wt_pairs_clear(wt_pairs *pairs) {
    free(pairs->skims);
    free(pairs->lost);
    *pairs = (wt_pairs){0};
}
