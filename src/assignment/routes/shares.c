/* Newton's method on the dual, with conjugate gradients for each step.
 *
 * The Hessian is singular, the loads may be just out of reach, and a route that can carry nothing
 * needs an infinite weight. So each link's step is damped in proportion to its miss, which bounds
 * the step in all three cases and fades as the loads are met. */
#include "assignment/routes/shares.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum {
    MOST_STEPS = 200,
    MOST_STALLED_STEPS = 12,
    MOST_PRODUCTS = 1000,    /* in one step */
    ALL_PRODUCTS = 8000,     /* in all steps; a city takes up to 3,000, a uniform grid far more */
    CHEAP_WORK = 1000000000, /* further products times legs, so that small problems get more */
    MOST_HALVINGS = 20
};

static const double VISIBLE_FALL = 1e-11; /* as a share of the dual's terms */
static const double LEAST_DAMPING = 1e-6; /* keeps rounding from being blown up */
static const double UNUSED_WEIGHT = -200; /* of a link without load */

typedef struct fitter {
    wt_choices *choices;
    const wt_share_goal *goal;
    const wt_problem *problem;
    int *links; /* those whose weight can change a load */
    int count;
    /* By leg. A choice's weight is the logarithm of the sum over its ways. */
    double *weight, *flow, *rise, *flow_rise;
    double *fixed_load; /* by road: of the trips that have no choice there */
    double *of_option;
    /* By position in `links`. */
    double *miss, *damping, *scale, *step, *residual, *direction, *product, *best_weight;
    double dual, dual_size, squared_miss, worst_miss;
    long products_left;
    double caution; /* the damping's factor */
} fitter;

static void copy_to_copies(const fitter *f, double *of_link) {
    for (int copy = f->problem->first_copy; wt_is_copy(f->problem, copy); copy++) {
        of_link[copy] = of_link[wt_road_of(f->problem, copy)];
    }
}

static void set_shares(fitter *f) {
    wt_choices *choices = f->choices;
    for (int choice = 0; choice < choices->count; choice++) {
        int first = choices->first_option[choice], end = choices->first_option[choice + 1];
        double most = -INFINITY, sum = 0;
        for (int o = first; o < end; o++) {
            choices->share[o] = wt_option_sum(choices, o, f->weight);
            most = fmax(most, choices->share[o]);
        }
        for (int o = first; o < end; o++) {
            double below = choices->share[o] - most;
            choices->share[o] = below < UNUSED_WEIGHT / 2 ? 0 : exp(below);
            sum += choices->share[o];
        }
        for (int o = first; o < end; o++) {
            choices->share[o] /= sum;
        }
        f->weight[choices->link_count + choice] = most + log(sum);
    }
}

/* Finds the shares, flows and misses that the weights give. */
static void evaluate(fitter *f) {
    const wt_choices *choices = f->choices;
    const wt_share_goal *goal = f->goal;
    copy_to_copies(f, f->weight);
    set_shares(f);
    memcpy(f->flow, goal->demand, wt_leg_count(choices) * sizeof *f->flow);
    wt_choices_spread(choices, choices->share, f->flow);
    wt_share_loads(f->problem, f->flow);
    f->dual = f->dual_size = f->squared_miss = f->worst_miss = 0;
    for (size_t leg = (size_t)choices->link_count; leg < wt_leg_count(choices); leg++) {
        f->dual += goal->demand[leg] * f->weight[leg];
        f->dual_size += goal->demand[leg] * (1 + fabs(f->weight[leg]));
    }
    for (int i = 0; i < f->count; i++) {
        int link = f->links[i];
        f->dual += (f->fixed_load[link] - goal->load[link]) * f->weight[link];
        f->miss[i] = f->flow[link] - goal->load[link];
        f->squared_miss += f->miss[i] * f->miss[i];
        f->worst_miss =
            fmax(f->worst_miss, fabs(f->miss[i]) / (goal->load[link] + goal->mean_load));
    }
}

/* Sets the damping, and scales each link by about the Hessian's diagonal. */
static void set_scales(fitter *f) {
    const wt_choices *choices = f->choices;
    double *variance = f->flow_rise, typical_miss = sqrt(f->squared_miss / f->count);
    memset(variance, 0, wt_leg_count(choices) * sizeof *variance);
    for (int choice = choices->count; choice-- > 0;) {
        int leg = choices->link_count + choice;
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            double share = choices->share[o];
            wt_option_add(choices, o, share * (f->flow[leg] * (1 - share) + variance[leg] * share),
                          variance);
        }
    }
    wt_share_loads(f->problem, variance);
    for (int i = 0; i < f->count; i++) {
        f->damping[i] = f->caution * (fabs(f->miss[i]) + 0.1 * typical_miss) +
                        LEAST_DAMPING * variance[f->links[i]];
        f->scale[i] = 1 / (variance[f->links[i]] + f->damping[i]);
    }
}

/* The damped Hessian times `direction`: how the loads rise with those weights. */
static void multiply(fitter *f) {
    const wt_choices *choices = f->choices;
    for (int i = 0; i < f->count; i++) {
        f->rise[f->links[i]] = f->direction[i];
    }
    copy_to_copies(f, f->rise);
    for (int choice = 0; choice < choices->count; choice++) {
        double mean = 0;
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            f->of_option[o] = wt_option_sum(choices, o, f->rise);
            mean += choices->share[o] * f->of_option[o];
        }
        f->rise[choices->link_count + choice] = mean;
    }
    memset(f->flow_rise, 0, wt_leg_count(choices) * sizeof *f->flow_rise);
    for (int choice = choices->count; choice-- > 0;) {
        int leg = choices->link_count + choice;
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            double rise = f->flow_rise[leg] + f->flow[leg] * (f->of_option[o] - f->rise[leg]);
            wt_option_add(choices, o, choices->share[o] * rise, f->flow_rise);
        }
    }
    wt_share_loads(f->problem, f->flow_rise);
    for (int i = 0; i < f->count; i++) {
        f->product[i] = f->flow_rise[f->links[i]] + f->damping[i] * f->direction[i];
    }
}

static void find_step(fitter *f) {
    double size = 0;
    for (int i = 0; i < f->count; i++) {
        f->step[i] = 0;
        f->residual[i] = -f->miss[i];
        f->direction[i] = f->scale[i] * f->residual[i];
        size += f->direction[i] * f->residual[i];
    }
    double enough = 0.01 * size;
    for (int round = 0; round < MOST_PRODUCTS && size > enough; round++) {
        multiply(f);
        f->products_left--;
        double curvature = 0, next_size = 0;
        for (int i = 0; i < f->count; i++) {
            curvature += f->direction[i] * f->product[i];
        }
        if (!(curvature > 0)) {
            break;
        }
        for (int i = 0; i < f->count; i++) {
            f->step[i] += size / curvature * f->direction[i];
            f->residual[i] -= size / curvature * f->product[i];
            next_size += f->scale[i] * f->residual[i] * f->residual[i];
        }
        for (int i = 0; i < f->count; i++) {
            f->direction[i] = f->scale[i] * f->residual[i] + next_size / size * f->direction[i];
        }
        size = next_size;
    }
}

static double slope_of_step(const fitter *f) {
    double slope = 0;
    for (int i = 0; i < f->count; i++) {
        slope += f->step[i] * f->miss[i];
    }
    return slope;
}

static void move(fitter *f, double length) {
    for (int i = 0; i < f->count; i++) {
        f->weight[f->links[i]] += length * f->step[i];
    }
    evaluate(f);
}

/* Goes as far as the dual falls by a fair part of what its slope promises. Near the end that fall
 * is lost in rounding, and the slope at the step's end must tell. */
static void take_step(fitter *f) {
    double dual = f->dual, slope = slope_of_step(f), length = 1;
    bool visible = -slope > VISIBLE_FALL * f->dual_size;
    int halvings = 0;
    for (move(f, 1); halvings < MOST_HALVINGS; halvings++) {
        if (visible ? f->dual <= dual + 0.25 * length * slope : slope_of_step(f) <= -0.5 * slope) {
            break;
        }
        length /= 2;
        move(f, -length);
    }
    f->caution = halvings ? f->caution * 4 : fmax(0.1, f->caution / 2);
}

/* Ends at the weights that missed least. */
static void minimise(fitter *f) {
    f->caution = 4;
    f->products_left =
        ALL_PRODUCTS + CHEAP_WORK / (1000 + f->choices->first_leg[f->choices->option_count]);
    evaluate(f);
    double least = f->squared_miss, to_halve = least;
    for (int steps = 0, stalled = 0;
         steps < MOST_STEPS && f->products_left > 0 && stalled < MOST_STALLED_STEPS &&
         f->worst_miss > f->goal->tolerance;
         steps++) {
        set_scales(f);
        find_step(f);
        take_step(f);
        stalled = f->squared_miss < 0.5 * to_halve ? 0 : stalled + 1;
        to_halve = stalled ? to_halve : f->squared_miss;
        for (int i = 0; f->squared_miss < least && i < f->count; i++) {
            f->best_weight[i] = f->weight[f->links[i]];
        }
        least = fmin(least, f->squared_miss);
    }
    if (!(f->worst_miss <= f->goal->tolerance)) {
        for (int i = 0; i < f->count; i++) {
            f->weight[f->links[i]] = f->best_weight[i];
        }
        evaluate(f);
    }
}

/* Lists the links that have a load to meet, and trips that may take them or not. */
static void list_links(fitter *f) {
    const wt_choices *choices = f->choices;
    double *chosen = f->flow;
    for (int choice = choices->count; choice-- > 0;) {
        int leg = choices->link_count + choice;
        bool used = chosen[leg] > 0 || f->goal->demand[leg] > 0;
        for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
            wt_option_add(choices, o, used, chosen);
        }
    }
    wt_share_loads(f->problem, chosen);
    wt_sum_by_road(f->problem, f->goal->demand, f->fixed_load);
    for (int link = 0; link < wt_road_count(f->problem); link++) {
        f->weight[link] = f->goal->load[link] == 0 ? UNUSED_WEIGHT : 0;
        if (chosen[link] > 0 && f->goal->load[link] > 0) {
            f->links[f->count++] = link;
        }
    }
}

bool wt_shares_fit(wt_choices *choices, const wt_share_goal *goal, double *load, bool *cut_short,
                   wt_error *error) {
    fitter f = {.choices = choices, .goal = goal, .problem = goal->problem};
    double **by_leg[] = {&f.weight, &f.flow, &f.rise, &f.flow_rise, &f.fixed_load};
    double **by_link[] = {&f.miss,     &f.damping,   &f.scale,   &f.step,
                          &f.residual, &f.direction, &f.product, &f.best_weight};
    bool ok = WT_NEW(choices->share, choices->option_count, error) &&
              WT_NEW(f.of_option, choices->option_count, error) &&
              WT_NEW(f.links, choices->link_count, error);
    for (size_t i = 0; i < WT_COUNT(by_leg); i++) {
        ok = ok && WT_NEW(*by_leg[i], wt_leg_count(choices), error);
    }
    for (size_t i = 0; i < WT_COUNT(by_link); i++) {
        ok = ok && WT_NEW(*by_link[i], choices->link_count, error);
    }
    if (ok) {
        list_links(&f);
        minimise(&f);
        *cut_short = f.products_left <= 0;
        memcpy(load, f.flow, (size_t)choices->link_count * sizeof *load);
    }
    for (size_t i = 0; i < WT_COUNT(by_leg); i++) {
        free(*by_leg[i]);
    }
    for (size_t i = 0; i < WT_COUNT(by_link); i++) {
        free(*by_link[i]);
    }
    free(f.of_option);
    free(f.links);
    return ok;
}
