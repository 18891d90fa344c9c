/* The derivatives of the counts by the terms' parameters, and the kernels that they make. */
#include "study/calibration/fit.h"

#include "base/memory.h"
#include "study/calibration/detours.h"
#include "study/calibration/symmetric.h"

#include <math.h>

static const double station_correlation = 0.8; /* of the noise in two counts of one station */

enum {
    LINKS_AT_ONCE = 32
};

static float *derivatives_by(const wt_linear_counts *linear, int parameter) {
    return linear->derivatives + (size_t)parameter * (size_t)linear->kernels.order;
}

static void add_own_terms(wt_linear_counts *linear, const wt_share *shares, int size,
                          double volume) {
    double trip_variance = wt_trip_variance(linear, volume);
    for (int a = 0; a < size; a++) {
        size_t row = wt_triangle(shares[a].item);
        double *cell = linear->kernels.of_term[WT_TERM_CELL] + row;
        double *trip = linear->kernels.of_term[WT_TERM_TRIP] + row;
        for (int b = 0; b <= a; b++) {
            double product = volume * volume * shares[a].share * shares[b].share;
            cell[shares[b].item] += product;
            trip[shares[b].item] += product * trip_variance;
        }
    }
}

static void add_cells(wt_linear_counts *linear, const wt_standpoint *at,
                      const wt_estimate *estimate) {
    for (size_t c = 0; c < at->baseline->cell_count; c++) {
        const wt_share *shares = at->shares->shares + at->shares->first[c];
        int size = (int)(at->shares->first[c + 1] - at->shares->first[c]);
        if (size == 0) {
            continue;
        }
        double moved = estimate->adjustment.of_cell[c];
        double volume = at->baseline->cells[c].volume * exp(moved);
        wt_effect effects[WT_MAX_EFFECTS];
        for (int e = wt_effects_on_cell(at->terms, c, effects); e-- > 0;) {
            float *derivatives = derivatives_by(linear, effects[e].parameter);
            float flow = (float)(effects[e].weight * volume);
            for (int s = 0; s < size; s++) {
                derivatives[shares[s].item] += flow * shares[s].share;
            }
        }
        for (int s = 0; s < size; s++) {
            linear->flows[shares[s].item] += volume * shares[s].share;
            linear->misses[shares[s].item] += moved * volume * shares[s].share;
        }
        add_own_terms(linear, shares, size, volume);
    }
}

/* The derivatives of counts on links by the links' costs. Turns are left out. */
typedef struct road_work {
    const wt_survey *survey;
    const wt_problem *routed;
    const wt_count_index *index;
    int road_count;
    float *by_cost; /* [count * road_count + link] */
} road_work;

static void push_detour(const road_work *w, const wt_detour *detour, int count, float rate) {
    float *row = w->by_cost + (size_t)count * (size_t)w->road_count;
    for (int i = 0; i < detour->link_count; i++) {
        int road = wt_road_of(w->routed, detour->links[i]);
        if (road >= 0) {
            row[road] += i < detour->round_count ? -rate : rate;
        }
    }
}

static void add_detour(void *context, const wt_detour *detour) {
    const road_work *w = context;
    for (int i = 0; i < detour->link_count; i++) {
        int road = wt_road_of(w->routed, detour->links[i]);
        for (int k = road < 0 ? -1 : w->index->first[road]; k >= 0; k = w->index->next[k]) {
            int count = w->index->count[k], only = w->survey->tallies[count].class_index;
            if (w->survey->movements[k].next < 0 && (only < 0 || only == detour->class_index)) {
                push_detour(w, detour, count,
                            (float)(i < detour->round_count ? detour->rate : -detour->rate));
            }
        }
    }
}

/* A link's effects on its cost, rather than on the logarithms of its time and capacity. */
static int effects_on_cost(const wt_standpoint *at, int link, wt_effect *effects) {
    const wt_link *road = &wt_equilibrium_problem(at->trial->equilibrium)->network->links[link];
    double load = at->trial->solution.load[link] + road->preload;
    wt_delay delay = wt_latency_at(&road->latency, load);
    wt_latency slower = road->latency;
    slower.free_flow_time *= 2;
    int on_time = wt_effects_on_time(at->terms, link, effects), count = on_time;
    if (wt_capacity_matters(road)) {
        count += wt_effects_on_capacity(at->terms, link, effects + count);
    }
    double by_time = wt_latency_time(&slower, load) - delay.time;
    for (int e = 0; e < count; e++) {
        effects[e].weight *= e < on_time ? by_time : -load * delay.slope;
    }
    return count;
}

/* A few links at a time, so that both tables are walked along their rows. */
static void chain_roads(wt_linear_counts *linear, const wt_standpoint *at,
                        const wt_estimate *estimate, const road_work *w, int first) {
    wt_effect effects[LINKS_AT_ONCE][WT_MAX_EFFECTS];
    int sizes[LINKS_AT_ONCE], links = 0;
    for (; links < LINKS_AT_ONCE && first + links < w->road_count; links++) {
        sizes[links] = effects_on_cost(at, first + links, effects[links]);
    }
    for (int count = 0; count < at->survey->count; count++) {
        const float *by_cost = w->by_cost + (size_t)count * (size_t)w->road_count + first;
        for (int i = 0; i < links; i++) {
            for (int e = 0; by_cost[i] != 0 && e < sizes[i]; e++) {
                int parameter = effects[i][e].parameter;
                double derivative = by_cost[i] * effects[i][e].weight;
                derivatives_by(linear, parameter)[count] += (float)derivative;
                linear->misses[count] += derivative * estimate->parameters[parameter];
            }
        }
    }
}

static bool add_roads(wt_linear_counts *linear, const wt_standpoint *at,
                      const wt_estimate *estimate, wt_error *error) {
    wt_routed routed = wt_equilibrium_routed(at->trial->equilibrium);
    int links = routed.problem->network->link_count;
    wt_count_index index = {0};
    road_work w = {at->survey, routed.problem, &index, wt_road_count(routed.problem), NULL};
    bool *watched = NULL;
    bool ok = wt_count_index_init(&index, at->survey, w.road_count, error) &&
              WT_NEW(watched, links, error) &&
              WT_NEW(w.by_cost, (size_t)at->survey->count * (size_t)w.road_count, error);
    for (int link = 0; ok && link < links; link++) {
        int road = wt_road_of(routed.problem, link);
        watched[link] = road >= 0 && index.first[road] >= 0;
    }
    ok = ok && wt_visit_detours(routed.problem, routed.solution, watched, add_detour, &w, error);
    for (int first = 0; ok && first < w.road_count; first += LINKS_AT_ONCE) {
        chain_roads(linear, at, estimate, &w, first);
    }
    wt_count_index_clear(&index);
    free(watched);
    free(w.by_cost);
    return ok;
}

/* Noise goes by the modelled flows. By the counts, it would favour the low ones. */
static void add_noise(wt_linear_counts *linear, const wt_survey *survey) {
    double mean = linear->mean_flow, *const *kernel = linear->kernels.of_term;
    for (int a = 0; a < survey->count; a++) {
        double size = linear->flows[a] + mean / 10;
        kernel[WT_TERM_COUNT_NOISE][wt_triangle(a) + (size_t)a] = mean * size;
        for (int b = 0; b <= a; b++) {
            if (survey->tallies[a].station == survey->tallies[b].station) {
                double product = size * (linear->flows[b] + mean / 10);
                double alike = a == b ? 1 : station_correlation;
                size_t at = wt_triangle(a) + (size_t)b;
                kernel[WT_TERM_FLAT_NOISE][at] = alike * mean * mean;
                kernel[WT_TERM_ROOT_NOISE][at] = alike * mean * sqrt(product);
                kernel[WT_TERM_RELATIVE_NOISE][at] = alike * product;
            }
        }
    }
}

static double mean_count(const wt_survey *survey) {
    double sum = 0;
    int counted = 0;
    for (int c = 0; c < survey->count; c++) {
        sum += fmax(survey->tallies[c].flow, 0);
        counted += !isnan(survey->tallies[c].flow);
    }
    return sum > 0 ? sum / counted : 1;
}

bool wt_linearise(wt_linear_counts *linear, const wt_standpoint *at, const wt_estimate *estimate,
                  wt_error *error) {
    int n = at->survey->count, parameters = wt_first_parameter(at->terms, WT_SHARED_TERMS);
    *linear = (wt_linear_counts){.kernels.order = n, .mean_flow = mean_count(at->survey)};
    bool ok = WT_NEW(linear->derivatives, (size_t)parameters * (size_t)n, error) &&
              WT_NEW(linear->flows, n, error) && WT_NEW(linear->misses, n, error) &&
              (estimate->keeps_roads || wt_first_parameter(at->terms, WT_TERM_TYPE) == parameters ||
               add_roads(linear, at, estimate, error));
    for (int term = 0; ok && term < WT_TERM_COUNT; term++) {
        ok = WT_NEW(linear->kernels.of_term[term], wt_triangle(n), error);
    }
    if (ok) {
        add_cells(linear, at, estimate);
        add_noise(linear, at->survey);
    }
    for (int term = 0; ok && term < WT_SHARED_TERMS; term++) {
        int first = wt_first_parameter(at->terms, (wt_term)term);
        ok = wt_symmetric_add_squares(
            n, linear->kernels.of_term[term], derivatives_by(linear, first),
            wt_first_parameter(at->terms, (wt_term)(term + 1)) - first, error);
    }
    for (int c = 0; ok && c < n; c++) {
        linear->misses[c] += at->survey->tallies[c].flow - linear->flows[c];
    }
    return ok;
}

void wt_linear_counts_clear(wt_linear_counts *linear) {
    for (int term = 0; term < WT_TERM_COUNT; term++) {
        free(linear->kernels.of_term[term]);
    }
    free(linear->derivatives);
    free(linear->flows);
    free(linear->misses);
    *linear = (wt_linear_counts){0};
}
