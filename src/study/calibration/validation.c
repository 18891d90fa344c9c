#include "study/calibration/validation.h"

#include "base/memory.h"

#include <math.h>

static const struct {
    const char *name;
    double below;
} bands[] = {{"under 250 veh/h", 250},
             {"250 to 700 veh/h", 700},
             {"700 to 1,500 veh/h", 1500},
             {"1,500 to 2,700 veh/h", 2700},
             {"2,700 veh/h and over", INFINITY}};

double wt_geh(double count, double flow) {
    return count + flow > 0 ? fabs(flow - count) * sqrt(2 / (count + flow)) : 0;
}

bool wt_count_is_met(double count, double flow) {
    double allowed = count < 700 ? 100 : count <= 2700 ? 0.15 * count : 400;
    return wt_geh(count, flow) < 5 || fabs(flow - count) <= allowed;
}

/* Means and the sums of products about them are kept by Welford's method. */
typedef struct sums {
    int n, under_5, met;
    double count, flow, count_count, flow_flow, count_flow;
    double squared_error, geh;
} sums;

static void add(sums *s, double count, double flow) {
    double count_off = count - s->count, flow_off = flow - s->flow;
    s->n++;
    s->count += count_off / s->n;
    s->flow += flow_off / s->n;
    s->count_count += count_off * (count - s->count);
    s->flow_flow += flow_off * (flow - s->flow);
    s->count_flow += count_off * (flow - s->flow);
    s->squared_error += (flow - count) * (flow - count);
    s->geh += wt_geh(count, flow);
    s->under_5 += wt_geh(count, flow) < 5;
    s->met += wt_count_is_met(count, flow);
}

static double ratio(double above, double below) {
    return below > 0 ? above / below : NAN;
}

static wt_agreement conclude(const sums *s) {
    return (wt_agreement){
        .count = s->n,
        .counted = s->n * s->count,
        .modelled = s->n * s->flow,
        .percent_rmse = 100 * ratio(sqrt(ratio(s->squared_error, s->n)), s->count),
        .percent_bias = 100 * ratio(s->flow - s->count, s->count),
        .r_squared =
            s->n > 2 ? ratio(s->count_flow * s->count_flow, s->count_count * s->flow_flow) : NAN,
        .slope = ratio(s->count_flow + s->n * s->count * s->flow,
                       s->count_count + s->n * s->count * s->count),
        .mean_geh = ratio(s->geh, s->n),
        .percent_geh_under_5 = ratio(100.0 * s->under_5, s->n),
        .percent_met = ratio(100.0 * s->met, s->n)};
}

wt_agreement wt_agreement_of(const wt_survey *survey, const double *flows) {
    sums all = {0};
    for (int c = 0; c < survey->count; c++) {
        add(&all, survey->tallies[c].flow, flows[c]);
    }
    return conclude(&all);
}

static void add_group(wt_validation *validation, const char *kind, const char *name,
                      const sums *s) {
    if (s->n > 0) {
        validation->groups[validation->group_count++] = (wt_count_group){kind, name, conclude(s)};
    }
}

bool wt_validate(const wt_survey *survey, const wt_network *network, const double *flows,
                 wt_validation *validation, wt_error *error) {
    sums by_band[WT_COUNT(bands)] = {{0}}, *by_type = NULL, *by_line = NULL;
    *validation = (wt_validation){.overall = wt_agreement_of(survey, flows)};
    bool ok = WT_NEW(by_type, network->labels.count + 1, error) &&
              WT_NEW(by_line, survey->screenlines.count, error) &&
              WT_NEW(validation->groups, 3 * survey->count, error);
    for (int c = 0; ok && c < survey->count; c++) {
        const wt_tally *tally = &survey->tallies[c];
        size_t band = 0;
        while (band + 1 < WT_COUNT(bands) && tally->flow >= bands[band].below) {
            band++;
        }
        add(&by_band[band], tally->flow, flows[c]);
        add(&by_type[network->links[wt_survey_site(survey, c).link].type], tally->flow, flows[c]);
        if (tally->screenline >= 0) {
            add(&by_line[tally->screenline], tally->flow, flows[c]);
        }
    }
    for (int type = 0; ok && by_type[0].n < survey->count && type < network->labels.count; type++) {
        add_group(validation, "road type", type ? wt_names_at(&network->labels, type) : "no type",
                  &by_type[type]);
    }
    for (size_t band = 0; ok && band < WT_COUNT(bands); band++) {
        add_group(validation, "volume", bands[band].name, &by_band[band]);
    }
    for (int line = 0; ok && line < survey->screenlines.count; line++) {
        add_group(validation, "screenline", wt_names_at(&survey->screenlines, line),
                  &by_line[line]);
    }
    free(by_type);
    free(by_line);
    return ok;
}
