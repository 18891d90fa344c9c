#include "assignment/routes/choices.h"

#include "base/memory.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

bool wt_choices_init(wt_choices *choices, int link_count, wt_error *error) {
    *choices = (wt_choices){
        .link_count = link_count, .choice_capacity = 1, .option_capacity = 1, .slot_count = 64};
    return WT_NEW(choices->first_option, 1, error) && WT_NEW(choices->first_leg, 1, error) &&
           WT_NEW(choices->slots, choices->slot_count, error);
}

void wt_choices_clear(wt_choices *choices) {
    free(choices->first_option);
    free(choices->first_leg);
    free(choices->legs);
    free(choices->share);
    free(choices->slots);
    *choices = (wt_choices){0};
}

int *wt_choices_add_option(wt_choices *choices, int length, wt_error *error) {
    int first = choices->first_leg[choices->option_count];
    if (length > INT_MAX / 2 - first) {
        wt_error_set(error, WT_FAILURE, "too many routes are of equal cost to keep them all");
        return NULL;
    }
    if (!WT_RESERVE(choices->legs, choices->leg_capacity, first + length, error) ||
        !WT_RESERVE(choices->first_leg, choices->option_capacity, choices->option_count + 2,
                    error)) {
        return NULL;
    }
    choices->first_leg[++choices->option_count] = first + length;
    return choices->legs + first;
}

/* The legs of all a choice's options. They tell it from any other, since an option ends just where
 * a leg reaches the merge. */
static const int *legs_of(const wt_choices *choices, int choice, size_t *count) {
    int first = choices->first_leg[choices->first_option[choice]];
    *count = (size_t)(choices->first_leg[choices->first_option[choice + 1]] - first);
    return choices->legs + first;
}

/* The slot that holds the like of `choice`, or else the empty one for it. */
static int *find_slot(const wt_choices *choices, int choice) {
    size_t count, other_count;
    const int *legs = legs_of(choices, choice, &count);
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++) {
        hash = (hash + (uint64_t)legs[i] + 1) * 0x9e3779b97f4a7c15U;
    }
    for (size_t at = hash >> 32;; at++) {
        int *slot = &choices->slots[at & (choices->slot_count - 1)];
        if (*slot == 0) {
            return slot;
        }
        const int *other = legs_of(choices, *slot - 1, &other_count);
        if (other_count == count && memcmp(legs, other, count * sizeof *legs) == 0) {
            return slot;
        }
    }
}

static bool grow_table(wt_choices *choices, wt_error *error) {
    free(choices->slots);
    choices->slot_count *= 4;
    if (!WT_NEW(choices->slots, choices->slot_count, error)) {
        return false;
    }
    for (int choice = 0; choice < choices->count; choice++) {
        *find_slot(choices, choice) = choice + 1;
    }
    return true;
}

int wt_choices_close(wt_choices *choices, wt_error *error) {
    if (!WT_RESERVE(choices->first_option, choices->choice_capacity, choices->count + 2, error) ||
        (2 * (size_t)choices->count > choices->slot_count && !grow_table(choices, error))) {
        return -1;
    }
    choices->first_option[choices->count + 1] = choices->option_count;
    int *slot = find_slot(choices, choices->count);
    if (*slot == 0) {
        *slot = ++choices->count;
    } else {
        choices->option_count = choices->first_option[choices->count];
    }
    return choices->link_count + *slot - 1;
}

void wt_choices_average(const wt_choices *choices, double *of_leg) {
    for (int choice = 0; choice < choices->count; choice++) {
        double mean = 0;
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            mean += choices->share[o] * wt_option_sum(choices, o, of_leg);
        }
        of_leg[choices->link_count + choice] = mean;
    }
}

void wt_choices_spread(const wt_choices *choices, const double *share, double *flow_of_leg) {
    for (int choice = choices->count; choice-- > 0;) {
        double flow = flow_of_leg[choices->link_count + choice];
        for (int o = choices->first_option[choice];
             flow != 0 && o < choices->first_option[choice + 1]; o++) {
            wt_option_add(choices, o, flow * share[o], flow_of_leg);
        }
    }
}
