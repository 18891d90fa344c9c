#include "study/tracking/world.h"

#include "assignment/lagrangian.h"
#include "base/hash.h"
#include "base/memory.h"

#include <math.h>

struct wt_world {
    const wt_study *study;
    wt_gram *gram;
    double *intensities;
};

wt_world *wt_world_create(const wt_study *study, wt_error *error) {
    wt_problem problem = wt_road_system_problem(&study->system);
    wt_world *world = NULL;
    if (!WT_NEW(world, 1, error)) {
        return NULL;
    }
    world->study = study;
    world->gram = wt_gram_create(&problem, error);
    if (!world->gram || !WT_NEW(world->intensities, problem.layer_count, error)) {
        wt_world_free(world);
        return NULL;
    }
    return world;
}

void wt_world_free(wt_world *world) {
    if (world) {
        wt_gram_free(world->gram);
        free(world->intensities);
        free(world);
    }
}

/* Above 0, and at most 1. */
static double uniform(uint64_t bits) {
    return (double)((bits >> 11) + 1) * 0x1p-53;
}

/* A standard normal number, by Box and Muller's method. */
static double normal(uint64_t seed, double time_h, int layer) {
    uint64_t millisecond = (uint64_t)llround(time_h * 3.6e6);
    uint64_t bits = wt_scramble(wt_scramble(wt_scramble(seed) + millisecond) + (uint64_t)layer);
    return sqrt(-2 * log(uniform(bits))) * cos(2 * M_PI * uniform(wt_scramble(bits)));
}

void wt_world_measure(void *world, double time_h, double *intensities) {
    const wt_study *study = ((const wt_world *)world)->study;
    for (int k = 0; k < study->system.layer_count; k++) {
        intensities[k] = wt_profile_known_at(&study->profiles[k], time_h);
        if (study->tracker.noise > 0) {
            intensities[k] *= 1 + study->tracker.noise * normal(study->tracker.seed, time_h, k);
        }
    }
}

bool wt_world_unread(void *world, int layer, double from_h, double to_h) {
    return wt_profile_unread(&((const wt_world *)world)->study->profiles[layer], from_h, to_h);
}

void wt_world_gradient(void *world, double time_h, const double *carried, double *reduced) {
    wt_world *self = world;
    wt_world_measure(self, time_h, self->intensities);
    wt_gram_reduce(self->gram, self->intensities, carried, reduced);
}

double wt_world_imbalance(wt_world *world, double time_h, const double *carried) {
    wt_study_intensities(world->study, time_h, world->intensities);
    return wt_gram_norm(world->gram, world->intensities, carried);
}
