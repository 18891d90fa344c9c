#include "study/counts/estimate.h"

#include "base/memory.h"
#include "control/dense.h"

static const double missed_share = 0.1, normal_width = 1.645;

wt_band wt_band_start(void) {
    return (wt_band){normal_width, 0};
}

bool wt_band_holds(const wt_band *band, double flow, double variance, double count) {
    return fabs(count - fmax(flow, 0)) <= band->width * sqrt(variance);
}

void wt_band_learn(wt_band *band, int tested, int missed) {
    if (tested == 0) {
        return;
    }
    double weight = fmin(tested, 20); /* the misses of one step are not independent */
    band->tests += weight;
    double rate = 3 * weight / fmin(band->tests + 60, 600);
    band->width *= exp(rate * ((double)missed / tested - missed_share));
    band->width = fmax(fmin(band->width, 10 * normal_width), 0.2 * normal_width);
}

bool wt_flow_estimate_init(wt_flow_estimate *estimate, const wt_road_system *system,
                           wt_error *error) {
    wt_problem problem = wt_road_system_problem(system);
    int links = system->network->link_count;
    *estimate = (wt_flow_estimate){0};
    return wt_link_flows_init(&estimate->flows, &problem, error) &&
           WT_NEW(estimate->variance, links, error) && WT_NEW(estimate->low, links, error) &&
           WT_NEW(estimate->high, links, error);
}

void wt_flow_estimate_clear(wt_flow_estimate *estimate) {
    wt_link_flows_clear(&estimate->flows);
    free(estimate->variance);
    free(estimate->low);
    free(estimate->high);
    *estimate = (wt_flow_estimate){0};
}

/* On a link that the equilibrium leaves empty, all goes to the first class that may use it. */
static void divide_classes(wt_link_flows *flows, const wt_problem *problem,
                           const wt_solution *modelled, int link) {
    double rest = flows->flow[link];
    flows->load[link] = 0;
    for (int c = 0; c < problem->class_count; c++) {
        size_t at = wt_dense_at(c, link, problem->network->link_count);
        if (modelled->flow[link] > 0) {
            flows->class_flow[at] =
                flows->flow[link] * (modelled->class_flow[at] / modelled->flow[link]);
        } else {
            flows->class_flow[at] = isfinite(wt_fixed_cost(problem, c, link)) ? rest : 0;
            rest -= flows->class_flow[at];
        }
        flows->load[link] += problem->classes[c].pce * flows->class_flow[at];
    }
}

bool wt_flow_estimate_finish(wt_flow_estimate *estimate, const wt_flow_model *model,
                             const wt_band *band, wt_error *error) {
    const wt_problem *problem = wt_equilibrium_problem(model->now.equilibrium);
    const wt_solution *modelled = &model->now.solution;
    wt_link_flows *flows = &estimate->flows;
    wt_solution *solution = &estimate->solution;
    *solution = *modelled;
    for (int l = 0; l < model->link_count; l++) {
        bool open = wt_link_is_open(model, l);
        double half = open ? band->width * sqrt(estimate->variance[l]) : 0;
        if (!isfinite(flows->flow[l] + half)) {
            return wt_refuse(error,
                             "the estimate for link %s is not a number; if the model was "
                             "loaded from a file, that is damaged",
                             wt_names_at(&problem->network->link_ids, l));
        }
        flows->flow[l] = open ? fmax(flows->flow[l], 0) : 0;
        estimate->low[l] = fmax(flows->flow[l] - half, 0);
        estimate->high[l] = flows->flow[l] + half;
        divide_classes(flows, problem, modelled, l);
        flows->time[l] = open ? wt_link_price(problem, l, flows->load[l]).value : modelled->time[l];
        if (flows->flow[l] > 0 || modelled->flow[l] > 0) {
            solution->total_travel_time +=
                flows->flow[l] * flows->time[l] - modelled->flow[l] * modelled->time[l];
        }
    }
    solution->flow = flows->flow;
    solution->load = flows->load;
    solution->time = flows->time;
    solution->class_flow = flows->class_flow;
    return true;
}
