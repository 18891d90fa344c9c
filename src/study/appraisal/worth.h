/* What a scenario is worth against its base: user benefit by the rule of a half, the trips that
 * come and go, fuel and CO2.
 *
 * A pair's benefit is the fall in its least cost times the mean of its trips in the two scenarios.
 * A trip that loses its route counts as a loss of what it cost in the base. */
#ifndef WT_STUDY_APPRAISAL_WORTH_H
#define WT_STUDY_APPRAISAL_WORTH_H

#include "study/appraisal/baseline.h"

typedef struct wt_worth {
    double user_benefit_hours;       /* below 0 for a loss */
    double user_benefit;             /* in money; NaN without a value of time */
    double co2_tonnes, fuel_litres;  /* all of it, not the change; NaN without lengths in a unit */
    double trips_lost, trips_gained; /* by their response to cost */
    double stranded_trips;           /* that have a route only in the base */
    double stranded_hours;           /* what those count for, as a loss above 0 */
    double unvalued_trips;           /* that have no cost in one of the two, and are not stranded */
} wt_worth;

void wt_worth_add(wt_worth *sum, const wt_worth *part, double weight);

/* Blanks a benefit that is a gain although trips are stranded: it may be only their absence. */
void wt_worth_withhold(wt_worth *worth);

/* Money an hour for a class, from the weight of its tolls here or else in the base; or NaN. */
double wt_value_of_time(const wt_study *study, int class_index);

/* The `trips_lost` and `trips_gained` of one class, or of all for -1, an hour at the last solve. */
wt_worth wt_response_of(const wt_equilibrium *equilibrium, int class_index);

/* The trips of one class from one origin. */
typedef struct wt_zone_worth {
    int class_index, origin;
    double base_trips, trips, stranded_trips, user_benefit_hours;
} wt_zone_worth;

/* The sums over a run so far. A zeroed struct is empty. */
typedef struct wt_appraisal {
    wt_worth classes[WT_MAX_CLASSES];
    wt_zone_worth *zones; /* by class, then origin; none without a base */
    size_t zone_count;
} wt_appraisal;

void wt_appraisal_clear(wt_appraisal *appraisal);

typedef struct wt_appraiser wt_appraiser;

/* Adds to the zeroed `appraisal`. It borrows all three; `baseline` is NULL without a base. */
wt_appraiser *wt_appraiser_create(wt_appraisal *appraisal, const wt_study *study,
                                  wt_baseline *baseline, wt_error *error);
void wt_appraiser_free(wt_appraiser *appraiser);

/* One of the study's equilibria, by the native solver, and for how long it holds. */
typedef struct wt_moment {
    const wt_equilibrium *equilibrium;
    const wt_solution *solution;
    const double *intensities;
    double time_h, hours;
} wt_moment;

/* Adds the moment, and fills `hourly` with an hour of it for all classes. */
bool wt_appraise(wt_appraiser *appraiser, const wt_moment *moment, wt_worth *hourly,
                 wt_error *error);

#endif
