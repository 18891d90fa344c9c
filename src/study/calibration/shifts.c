#include "study/calibration/shifts.h"

#include "base/memory.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

const double wt_factor_band_ends[WT_FACTOR_BANDS - 1] = {0.5, 0.8, 0.95, 1.05, 1.25, 2};

/* Of `count` pairs of numbers. */
static double r_squared(const double *pairs, size_t count) {
    return count > 2 ? pow(gsl_stats_correlation(pairs, 2, pairs + 1, 2, count), 2) : NAN;
}

static void add_up_cells(const wt_baseline *baseline, const double *volumes, wt_shifts *s) {
    for (size_t i = 0; i < 2 * baseline->cell_count; i++) {
        const wt_od_cell *cell = &baseline->cells[i / 2];
        s->trips[i % 2] += volumes[i];
        s->mean_minutes[i % 2] += volumes[i] * cell->minutes;
        s->zones[cell->origin].origins[i % 2] += volumes[i];
        s->zones[cell->destination].destinations[i % 2] += volumes[i];
    }
    for (int when = WT_BEFORE; when <= WT_AFTER; when++) {
        s->mean_minutes[when] /= s->trips[when];
    }
    s->band_minutes =
        exp2(ceil(log2(fmax(3 * s->mean_minutes[WT_BEFORE] / WT_LENGTH_BANDS, 1e-3))));
    for (size_t i = 0; i < 2 * baseline->cell_count; i++) {
        double band = fmin(baseline->cells[i / 2].minutes / s->band_minutes, WT_LENGTH_BANDS - 1);
        s->by_length[i % 2][(int)band] += volumes[i];
    }
    double growth = s->trips[WT_AFTER] / s->trips[WT_BEFORE];
    for (size_t c = 0; c < baseline->cell_count; c++) {
        double before = volumes[2 * c], after = volumes[2 * c + 1] / growth;
        int band = 0;
        while (band < WT_FACTOR_BANDS - 1 && after >= wt_factor_band_ends[band] * before) {
            band++;
        }
        s->by_factor[band] += before;
        s->percent_moved += 50 * fabs(after - before) / s->trips[WT_BEFORE];
    }
    s->cell_r_squared = r_squared(volumes, baseline->cell_count);
}

static void compare_ends(int node_count, double *pairs, wt_shifts *s) {
    size_t count = 0;
    for (int i = 0; i < 2 * node_count; i++) {
        const double *ends = i % 2 ? s->zones[i / 2].origins : s->zones[i / 2].destinations;
        if (ends[WT_BEFORE] > 0) {
            pairs[2 * count] = ends[WT_BEFORE];
            pairs[2 * count++ + 1] = ends[WT_AFTER];
        }
    }
    s->end_r_squared = r_squared(pairs, count);
}

static void add_up_links(wt_calibration *c, wt_shifts *s) {
    const wt_network *network = wt_equilibrium_problem(c->before.equilibrium)->network;
    const wt_adjustment *adjustment = &c->estimate.adjustment;
    double driven = 0, changed = 0, widened = 0;
    for (int link = 0; link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        wt_type_shift *type = &s->types[road->type];
        wt_link_change change = wt_adjustment_of_link(adjustment, network, link);
        double time = wt_calibrated_trial(c)->solution.flow[link] * road->latency.free_flow_time;
        type->links++;
        type->free_flow_time[WT_BEFORE] += time;
        type->free_flow_time[WT_AFTER] += time / change.speed_factor;
        type->capacity_factor =
            wt_capacity_matters(road) ? change.capacity_factor : type->capacity_factor;
        driven += time;
        widened += time * (change.capacity_factor - 1);
        changed += time * fabs(change.speed_factor - 1);
    }
    s->percent_capacity_change = driven > 0 ? 100 * widened / driven : 0;
    s->percent_speed_change = driven > 0 ? 100 * changed / driven : 0;
}

bool wt_find_shifts(wt_calibration *c, wt_shifts *shifts, wt_error *error) {
    const wt_network *network = c->baseline.system->network;
    size_t cells = c->baseline.cell_count;
    double *volumes = NULL;
    *shifts = (wt_shifts){0};
    bool ok = WT_NEW(volumes, 2 * cells + 4 * (size_t)network->node_count, error) &&
              WT_NEW(shifts->zones, network->node_count, error) &&
              WT_NEW(shifts->types, network->labels.count + 1, error);
    for (size_t i = 0; ok && i < cells; i++) {
        volumes[2 * i] = c->cells[i].volume;
        volumes[2 * i + 1] = c->cells[i].volume * exp(c->estimate.adjustment.of_cell[i]);
    }
    if (ok) {
        add_up_cells(&c->baseline, volumes, shifts);
        compare_ends(network->node_count, volumes, shifts);
        add_up_links(c, shifts);
    }
    free(volumes);
    return ok;
}

void wt_shifts_clear(wt_shifts *shifts) {
    free(shifts->zones);
    free(shifts->types);
    *shifts = (wt_shifts){0};
}
