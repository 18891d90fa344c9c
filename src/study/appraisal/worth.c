#include "study/appraisal/worth.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* One scenario at one moment, by pair. */
typedef struct side {
    double *trips, *cost;
} side;

struct wt_appraiser {
    wt_appraisal *appraisal;
    const wt_study *study;
    wt_baseline *baseline;
    wt_od *pairs; /* of either scenario, in the study's numbers and in order */
    size_t count;
    side before, after;
};

void wt_worth_add(wt_worth *sum, const wt_worth *part, double weight) {
    sum->user_benefit_hours += weight * part->user_benefit_hours;
    sum->user_benefit += weight * part->user_benefit;
    sum->co2_tonnes += weight * part->co2_tonnes;
    sum->fuel_litres += weight * part->fuel_litres;
    sum->trips_lost += weight * part->trips_lost;
    sum->trips_gained += weight * part->trips_gained;
    sum->stranded_trips += weight * part->stranded_trips;
    sum->stranded_hours += weight * part->stranded_hours;
    sum->unvalued_trips += weight * part->unvalued_trips;
}

void wt_worth_withhold(wt_worth *worth) {
    if (worth->stranded_trips > 0) {
        worth->user_benefit_hours = worth->user_benefit_hours < 0 ? worth->user_benefit_hours : NAN;
        worth->user_benefit = worth->user_benefit < 0 ? worth->user_benefit : NAN;
    }
}

double wt_value_of_time(const wt_study *study, int class_index) {
    const wt_road_system *system = &study->system;
    if (system->classes[class_index].toll_factor == 0 && study->base) {
        const char *name = wt_names_at(&system->class_names, class_index);
        system = &study->base->system;
        class_index = wt_names_find(&system->class_names, name);
    }
    double weight = class_index < 0 ? 0 : system->classes[class_index].toll_factor;
    return weight > 0 ? 1 / (weight * system->network->unit_hours) : NAN;
}

wt_worth wt_response_of(const wt_equilibrium *equilibrium, int class_index) {
    const wt_curves *curves = wt_equilibrium_curves(equilibrium);
    wt_worth response = {0};
    for (size_t pair = 0; curves && pair < curves->count; pair++) {
        if (class_index < 0 || curves->pairs[pair].class_index == class_index) {
            double change = curves->trips[pair];
            for (int term = 0; term < curves->term_count; term++) {
                change -= curves->base_trips[pair * (size_t)curves->term_count + (size_t)term];
            }
            *(change < 0 ? &response.trips_lost : &response.trips_gained) += fabs(change);
        }
    }
    return response;
}

void wt_appraisal_clear(wt_appraisal *appraisal) {
    free(appraisal->zones);
    *appraisal = (wt_appraisal){0};
}

static int in_order(const void *a, const void *b) {
    return wt_od_order(*(const wt_od *)a, *(const wt_od *)b);
}

/* The position of `pair` among the first `count`, or -1. It is mostly the one after `last`. */
static ptrdiff_t find_pair(const wt_appraiser *a, size_t count, wt_od pair, ptrdiff_t last) {
    if ((size_t)(last + 1) < count && wt_od_order(a->pairs[last + 1], pair) == 0) {
        return last + 1;
    }
    const wt_od *found = bsearch(&pair, a->pairs, count, sizeof pair, in_order);
    return found ? found - a->pairs : -1;
}

static bool list_pairs(wt_appraiser *a, wt_error *error) {
    wt_problem own = wt_road_system_problem(&a->study->system);
    wt_problem base = wt_road_system_problem(&a->study->base->system);
    size_t own_count = 0, base_count = 0;
    a->pairs = wt_list_pairs(&own, &own_count, error);
    wt_od *others = wt_list_pairs(&base, &base_count, error);
    size_t capacity = a->count = own_count;
    bool ok = a->pairs && others;
    ptrdiff_t at = -1;
    for (wt_od *pair = others; ok && pair < others + base_count; pair++) {
        if (wt_baseline_translate(a->baseline, pair) &&
            (at = find_pair(a, own_count, *pair, at)) < 0 &&
            (ok = WT_RESERVE(a->pairs, capacity, a->count + 1, error))) {
            a->pairs[a->count++] = *pair;
        }
    }
    if (ok && a->count > own_count) {
        qsort(a->pairs, a->count, sizeof *a->pairs, in_order);
    }
    free(others);
    return ok;
}

static bool starts_zone(const wt_appraiser *a, size_t pair) {
    return pair == 0 || a->pairs[pair].origin != a->pairs[pair - 1].origin ||
           a->pairs[pair].class_index != a->pairs[pair - 1].class_index;
}

static bool list_zones(const wt_appraiser *a, wt_error *error) {
    wt_appraisal *appraisal = a->appraisal;
    size_t capacity = 0;
    for (size_t pair = 0; pair < a->count; pair++) {
        if (starts_zone(a, pair)) {
            if (!WT_RESERVE(appraisal->zones, capacity, appraisal->zone_count + 1, error)) {
                return false;
            }
            appraisal->zones[appraisal->zone_count++] = (wt_zone_worth){
                .class_index = a->pairs[pair].class_index, .origin = a->pairs[pair].origin};
        }
    }
    return true;
}

wt_appraiser *wt_appraiser_create(wt_appraisal *appraisal, const wt_study *study,
                                  wt_baseline *baseline, wt_error *error) {
    wt_appraiser *a;
    if (!WT_NEW(a, 1, error)) {
        return NULL;
    }
    *a = (wt_appraiser){.appraisal = appraisal, .study = study, .baseline = baseline};
    if (!baseline ||
        (list_pairs(a, error) && list_zones(a, error) && WT_NEW(a->before.trips, a->count, error) &&
         WT_NEW(a->before.cost, a->count, error) && WT_NEW(a->after.trips, a->count, error) &&
         WT_NEW(a->after.cost, a->count, error))) {
        return a;
    }
    wt_appraiser_free(a);
    return NULL;
}

void wt_appraiser_free(wt_appraiser *appraiser) {
    if (appraiser) {
        free(appraiser->pairs);
        free(appraiser->before.trips);
        free(appraiser->before.cost);
        free(appraiser->after.trips);
        free(appraiser->after.cost);
        free(appraiser);
    }
}

/* Fills `trips`, by pair. Returns those of the base that the study has no terms for. */
static double count_trips(const wt_appraiser *a, const wt_problem *problem,
                          const double *intensities, bool of_base, double *trips) {
    double foreign = 0;
    memset(trips, 0, a->count * sizeof *trips);
    for (int k = 0; k < problem->layer_count; k++) {
        const wt_matrix *matrix = problem->layers[k].matrix;
        ptrdiff_t at = -1;
        for (size_t i = 0; i < matrix->count; i++) {
            wt_trip trip = matrix->trips[i];
            wt_od pair = {problem->layers[k].class_index, trip.origin, trip.destination};
            bool known = !of_base || wt_baseline_translate(a->baseline, &pair);
            at = known ? find_pair(a, a->count, pair, at) : -1;
            *(at < 0 ? &foreign : &trips[at]) += intensities[k] * trip.volume;
        }
    }
    return foreign;
}

static void value_pair(const wt_appraiser *a, size_t pair, double hours, wt_worth *worth,
                       wt_zone_worth *zone) {
    double unit = a->study->system.network->unit_hours, benefit = 0;
    double before = a->before.trips[pair], after = a->after.trips[pair];
    if (!isfinite(a->before.cost[pair])) {
        worth->unvalued_trips += after;
    } else if (isfinite(a->after.cost[pair])) {
        benefit = unit * (a->before.cost[pair] - a->after.cost[pair]) * (before + after) / 2;
    } else {
        benefit = -unit * a->before.cost[pair] * before;
        worth->stranded_trips += before;
        worth->stranded_hours -= benefit;
        zone->stranded_trips += hours * before;
    }
    worth->user_benefit_hours += benefit;
    zone->user_benefit_hours += hours * benefit;
    zone->base_trips += hours * before;
    zone->trips += hours * after;
}

static bool value_pairs(wt_appraiser *a, const wt_moment *moment, wt_worth *classes,
                        wt_error *error) {
    if (!wt_baseline_solve(a->baseline, moment->time_h, error) ||
        !wt_baseline_costs(a->baseline, a->pairs, a->count, a->before.cost, error) ||
        !wt_solver_least_costs(wt_equilibrium_solver(moment->equilibrium), a->pairs, a->count,
                               a->after.cost, error)) {
        return false;
    }
    count_trips(a, wt_equilibrium_problem(moment->equilibrium), moment->intensities, false,
                a->after.trips);
    classes[0].unvalued_trips +=
        count_trips(a, wt_equilibrium_problem(wt_baseline_equilibrium(a->baseline)),
                    wt_baseline_intensities(a->baseline), true, a->before.trips);
    for (size_t pair = 0, zones = 0; pair < a->count; pair++) {
        zones += starts_zone(a, pair);
        value_pair(a, pair, moment->hours, &classes[a->pairs[pair].class_index],
                   &a->appraisal->zones[zones - 1]);
    }
    return true;
}

static bool has_demand(const wt_road_system *system, int class_index) {
    bool found = false;
    for (int k = 0; k < system->layer_count; k++) {
        found |= system->layers[k].class_index == class_index;
    }
    return found;
}

bool wt_appraise(wt_appraiser *appraiser, const wt_moment *moment, wt_worth *hourly,
                 wt_error *error) {
    const wt_study *study = appraiser->study;
    const wt_network *network = wt_equilibrium_problem(moment->equilibrium)->network;
    wt_worth classes[WT_MAX_CLASSES] = {0};
    for (int c = 0; c < study->system.class_count; c++) {
        classes[c] = wt_response_of(moment->equilibrium, c);
    }
    if (appraiser->baseline && !value_pairs(appraiser, moment, classes, error)) {
        return false;
    }
    *hourly = (wt_worth){0};
    for (int c = 0; c < study->system.class_count; c++) {
        wt_worth *own = &classes[c];
        if (own->user_benefit_hours != 0 || has_demand(&study->system, c)) {
            own->user_benefit = own->user_benefit_hours * wt_value_of_time(study, c);
        }
        own->fuel_litres = wt_class_litres(network, moment->solution, c, &study->fuel[c]);
        own->co2_tonnes = own->fuel_litres * study->fuel[c].co2_per_litre / 1000;
        wt_worth_add(hourly, own, 1);
        wt_worth_add(&appraiser->appraisal->classes[c], own, moment->hours);
    }
    return true;
}
