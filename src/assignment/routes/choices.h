/* All routes of least cost, in little room.
 *
 * Where such routes from an origin merge, go back to the last node that they all pass. The ways
 * from there to the merge are a *choice*. Each of its *options* is a row of *legs*, and a leg is a
 * link or an earlier choice. The routes from an origin are then a plain tree of legs.
 *
 * Many origins face the very same choice, which is kept once. So the shares of the options can be
 * fitted without a look at any origin. */
#ifndef WT_ASSIGNMENT_ROUTES_CHOICES_H
#define WT_ASSIGNMENT_ROUTES_CHOICES_H

#include "base/error.h"

/* Legs are numbered: the links, then the choices. An option's last leg is always a link. */
typedef struct wt_choices {
    int link_count, count, option_count;
    int *first_option; /* by choice, and one more */
    int *first_leg;    /* by option, and one more: a position in `legs` */
    int *legs;
    double *share; /* by option: of its choice's trips; NULL until they are fitted */

    int *slots; /* a hash table of choices, each plus 1 */
    size_t slot_count, choice_capacity, option_capacity, leg_capacity;
} wt_choices;

bool wt_choices_init(wt_choices *choices, int link_count, wt_error *error);
void wt_choices_clear(wt_choices *choices);

static inline size_t wt_leg_count(const wt_choices *choices) {
    return (size_t)choices->link_count + (size_t)choices->count;
}

/* Adds an option to the choice in the making. Returns its `length` legs for the caller to fill,
 * or NULL. */
int *wt_choices_add_option(wt_choices *choices, int length, wt_error *error);

/* Ends that choice. Returns its leg, which is an earlier one if they are alike, or -1. */
int wt_choices_close(wt_choices *choices, wt_error *error);

/* The sum of `of_leg` over an option's legs. */
static inline double wt_option_sum(const wt_choices *choices, int option, const double *of_leg) {
    double sum = 0;
    for (int i = choices->first_leg[option]; i < choices->first_leg[option + 1]; i++) {
        sum += of_leg[choices->legs[i]];
    }
    return sum;
}

/* Adds `amount` to each of an option's legs. */
static inline void wt_option_add(const wt_choices *choices, int option, double amount,
                                 double *of_leg) {
    for (int i = choices->first_leg[option]; i < choices->first_leg[option + 1]; i++) {
        of_leg[choices->legs[i]] += amount;
    }
}

/* Gives each choice the mean of its options' sums. `of_leg` comes with the links' values. */
void wt_choices_average(const wt_choices *choices, double *of_leg);

/* Hands the flow of each choice down to its legs, by `share`, so that the links end with all. */
void wt_choices_spread(const wt_choices *choices, const double *share, double *flow_of_leg);

#endif
