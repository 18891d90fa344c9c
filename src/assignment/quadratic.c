#include "assignment/quadratic.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
extern double knob[];

bool wt_quadratic_init(wt_quadratic *model, int link_count, wt_error *error) {
    *model = (wt_quadratic){.all_links = link_count};
    return WT_NEW(model->links, link_count, error) && WT_NEW(model->slope, link_count, error) &&
           WT_NEW(model->load_step, link_count, error) && WT_NEW(model->rise, link_count, error) &&
           WT_NEW(model->rise_momentum, link_count, error)&&
           WT_NEW(model->rise_before, link_count, error);
}

void wt_quadratic_clear(wt_quadratic *model) {
    free(model->variables);
    free(model->links);
    free(model->slope);
    free(model->load_step);
    free(model->rise);
    free(model->rise_momentum);
    free(model->rise_before);
}

bool wt_quadratic_set_swaps(wt_quadratic *model, const wt_swaps *swaps, wt_error *error) {
    model->swaps = swaps;
    memset(model->links, 0, (size_t)model->all_links * sizeof(int));
    for (size_t i = swaps->count ? swaps->items[swaps->count - 1].end : 0; i-- > 0;) {
        model->links[swaps->links[i]] = 1;
    }
    model->link_count = 0;
    for (int link = 0; link < model->all_links; link++) {
        if (model->links[link]) {
            model->links[model->link_count++] = link;
        }
    }
    return WT_RESERVE(model->variables, model->variable_capacity, swaps->count, error);
}

static inline double clamp(double value, double least, double most) {
    value = value > least ? value : least;
    return value < most ? value : most;
}

void wt_quadratic_minimise(wt_quadratic *model, double enough, int most_sweeps) {
    const wt_swaps *swaps = model->swaps;
    const int *links = swaps->links;
    double *rise = model->rise, *slope = model->slope;
    for (int i = 0; i < model->link_count; i++) {
        int link = model->links[i];
        rise[link] = model->rise_momentum[link] = model->rise_before[link] = model->load_step[link] = 0;
    }
    for (size_t s = 0; s < swaps->count; s++) {
        wt_variable *v = &model->variables[s];
        double h = 0;
        for (size_t i = swaps->items[s].first; i < swaps->items[s].end; i++) h += slope[links[i]];
        v->inverse_curvature = 1 / (h + 1e-200);
        v->step = v->momentum = 0;
    }
    double previous = 0;
    for (int sweep = 0;; sweep++) {
        double gap = 0, size = 0;
        for (size_t s = 0; s < swaps->count; s++) {
            wt_variable *v = &model->variables[s];
            const wt_swap *swap = &swaps->items[s];
            double g = v->gradient + wt_swap_difference(swaps, swap, rise);
            double at = clamp(v->step, v->least, v->most);
            gap += g * (at - (g > 0 ? v->least : v->most));
            double step = clamp(v->step - g * v->inverse_curvature, v->least, v->most);
            double change = step - v->step;
            v->change = change;
            knob[21] += (double)(swap->end - swap->first);
            if (change != 0) {
                v->step = step;
                size += change * change / v->inverse_curvature;
                for (size_t i = swap->first; i < swap->middle; i++) rise[links[i]] += change * slope[links[i]];
                for (size_t i = swap->middle; i < swap->end; i++) rise[links[i]] -= change * slope[links[i]];
            }
        }
        knob[22]++;
        if (gap <= enough || sweep + 1 >= most_sweeps || size == 0) break;
        double beta = size < previous && knob[2] ? size / previous : 0;
        previous = size;
        for (size_t s = 0; s < swaps->count; s++) {
            wt_variable *v = &model->variables[s];
            double push = beta * v->momentum;
            v->step += push;
            v->momentum = push + v->change;
        }
        for (int i = 0; i < model->link_count; i++) {
            int link = model->links[i];
            rise[link] += beta * model->rise_momentum[link];
            model->rise_momentum[link] = rise[link] - model->rise_before[link];
            model->rise_before[link] = rise[link];
        }
    }
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        double step = model->variables[s].step;
        for (size_t i = swap->first; step != 0 && i < swap->end; i++) model->load_step[links[i]] += i < swap->middle ? step : -step;
    }
}
