#include "study/counts/spreading/kinship.h"

#include "base/memory.h"
#include "control/dense.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ZONE_GROUPS = 128,
    MOST_ENTRIES = 8000000 /* of a table */
};

/* Most journeys are made both ways, so a cell and that of the way back tend to be wrong alike. */
static const double return_correlation = 0.9;
static const double least_factor = 0.2; /* on a cell: a linear correction could pass 0 */

static float *table_in(const wt_kinship *kinship, float *tables, wt_cause cause) {
    return tables + wt_dense_at((int)cause, 0, kinship->link_count);
}

/* Takes the variances of a table from `work`, which has those of the flows. */
static void scale_table(wt_kinship *kinship, wt_cause cause) {
    double variance = 0, squares = 0;
    for (int l = 0; l < kinship->link_count; l++) {
        variance += kinship->work[l];
        squares += pow(kinship->loader.flow[l], 2);
    }
    double scale = kinship->scales[cause] = variance > 0 && squares > 0 ? variance / squares : 1;
    float *variances = table_in(kinship, kinship->variances, cause);
    for (int l = 0; l < kinship->link_count; l++) {
        variances[l] = (float)(kinship->work[l] / scale / pow(kinship->flow[l], 2));
    }
}

static bool load_powers(wt_kinship *kinship, wt_cause cause, double power, wt_error *error) {
    wt_trip_loader *loader = &kinship->loader;
    for (size_t p = 0; p < loader->pair_count; p++) {
        loader->by_pair[p] = pow(loader->pairs[p].volume, power);
    }
    bool ok = wt_load_trips(loader, kinship->work, error);
    scale_table(kinship, cause);
    return ok;
}

/* Many zones are grouped in their order, in which they tend to be neighbours. */
static int group_zones(const wt_trip_loader *loader, int *group_of_node) {
    for (size_t p = 0; p < loader->pair_count; p++) {
        group_of_node[loader->pairs[p].origin] = group_of_node[loader->pairs[p].destination] = 1;
    }
    long zones = 0, passed = 0;
    for (int node = 0; node < loader->routed->network->node_count; node++) {
        zones += group_of_node[node];
    }
    long groups = zones < MOST_ZONE_GROUPS ? zones : MOST_ZONE_GROUPS;
    for (int node = 0; zones > 0 && node < loader->routed->network->node_count; node++) {
        group_of_node[node] = group_of_node[node] ? (int)(passed++ * groups / zones) : -1;
    }
    return (int)groups;
}

static bool load_zones(wt_kinship *kinship, wt_error *error) {
    wt_trip_loader *loader = &kinship->loader;
    if (!WT_NEW(kinship->zone_of_node, loader->routed->network->node_count, error)) {
        return false;
    }
    int n = kinship->link_count, *group = kinship->zone_of_node;
    kinship->zone_count = group_zones(loader, group);
    bool ok = WT_NEW(kinship->zones, wt_dense_at(kinship->zone_count, 0, n), error);
    double *flow = kinship->work + n;
    memset(kinship->work, 0, (size_t)n * sizeof *kinship->work);
    for (int z = 0; ok && z < kinship->zone_count; z++) {
        for (size_t p = 0; p < loader->pair_count; p++) {
            const wt_route_pair *pair = &loader->pairs[p];
            loader->by_pair[p] =
                pair->volume * ((group[pair->origin] == z) + (group[pair->destination] == z));
        }
        ok = wt_load_trips(loader, flow, error);
        for (int l = 0; l < n; l++) {
            kinship->zones[wt_dense_at(z, l, n)] = (float)(flow[l] / kinship->flow[l]);
            kinship->work[l] += flow[l] * flow[l];
        }
    }
    scale_table(kinship, WT_BY_ZONES);
    return ok;
}

bool wt_kinship_init(wt_kinship *kinship, const wt_equilibrium *equilibrium,
                     const double *intensities, wt_error *error) {
    *kinship = (wt_kinship){0};
    wt_trip_loader *loader = &kinship->loader;
    if (!wt_trip_loader_init(loader, equilibrium, intensities, error)) {
        return false;
    }
    int n = kinship->link_count = loader->link_count;
    kinship->most_sites = (int)fmin(WT_MOST_SITES, 1 + (double)MOST_ENTRIES / n);
    if (!WT_NEW(kinship->site_of_link, n, error) || !WT_NEW(kinship->flow, n, error) ||
        !WT_NEW(kinship->variances, wt_dense_at(WT_TABLE_COUNT, 0, n), error) ||
        !WT_NEW(kinship->work, 2 * (size_t)n, error) ||
        !WT_NEW(kinship->shares, loader->pair_count, error) ||
        !WT_NEW(kinship->return_pair, loader->pair_count, error)) {
        return false;
    }
    double least = fmax(0.05 * wt_typical_flow(n, loader->flow), 1e-9);
    for (int l = 0; l < n; l++) {
        kinship->flow[l] = fmax(loader->flow[l], least);
    }
    for (size_t p = 0; p < loader->pair_count; p++) {
        kinship->return_pair[p] = wt_return_pair(loader, p);
    }
    return load_powers(kinship, WT_BY_TRIPS, 1, error) &&
           load_powers(kinship, WT_BY_CELLS, 2, error) && load_zones(kinship, error);
}

void wt_kinship_clear(wt_kinship *kinship) {
    wt_trip_loader_clear(&kinship->loader);
    for (int site = 0; site < kinship->site_count; site++) {
        free(kinship->columns[site]);
    }
    free(kinship->site_of_link);
    free(kinship->variances);
    free(kinship->flow);
    free(kinship->zones);
    free(kinship->zone_of_node);
    free(kinship->return_pair);
    free(kinship->shares);
    free(kinship->work);
    *kinship = (wt_kinship){0};
}

static void multiply_factors(int n, const float *factors, int count, int link, double scale,
                             float *column) {
    memset(column, 0, (size_t)n * sizeof *column);
    for (int k = 0; k < count; k++) {
        const float *factor = factors + wt_dense_at(k, 0, n);
        float weight = (float)(factor[link] / scale);
        for (int l = 0; weight != 0 && l < n; l++) {
            column[l] += weight * factor[l];
        }
    }
}

static void fill_habits(wt_kinship *kinship, int link) {
    float *tables = kinship->columns[kinship->site_of_link[link] - 1];
    float *habit = table_in(kinship, tables, WT_BY_HABIT);
    float *near = table_in(kinship, tables, WT_BY_NEAR_HABIT);
    const float *shared = table_in(kinship, tables, WT_BY_TRIPS);
    const float *own = table_in(kinship, kinship->variances, WT_BY_TRIPS);
    multiply_factors(kinship->link_count, kinship->habits, kinship->habit_count, link, 1, habit);
    for (int l = 0; l < kinship->link_count; l++) {
        double both = (double)own[l] * own[link];
        near[l] = both > 0 ? (float)(habit[l] * shared[l] / sqrt(both)) : 0;
    }
}

void wt_kinship_set_habits(wt_kinship *kinship, const float *habits, int count) {
    int n = kinship->link_count;
    kinship->habits = habits;
    kinship->habit_count = count;
    for (int l = 0; l < n; l++) {
        double variance = 0;
        for (int k = 0; k < count; k++) {
            variance += pow(habits[wt_dense_at(k, l, n)], 2);
        }
        table_in(kinship, kinship->variances, WT_BY_HABIT)[l] = (float)variance;
        table_in(kinship, kinship->variances, WT_BY_NEAR_HABIT)[l] = (float)variance;
        if (kinship->site_of_link[l] > 0) {
            fill_habits(kinship, l);
        }
    }
}

static bool fill_from_trips(wt_kinship *kinship, wt_cause cause, int link, float *tables,
                            wt_error *error) {
    wt_trip_loader *loader = &kinship->loader;
    for (size_t p = 0; p < loader->pair_count; p++) {
        double volume = loader->pairs[p].volume, trips = volume * kinship->shares[p];
        size_t back = kinship->return_pair[p];
        double returning = back == p ? 0 : loader->pairs[back].volume * kinship->shares[back];
        loader->by_pair[p] =
            cause == WT_BY_TRIPS ? trips : volume * (trips + return_correlation * returning);
    }
    bool ok = wt_load_trips(loader, kinship->work, error);
    float *column = table_in(kinship, tables, cause);
    double scale = kinship->scales[cause] * kinship->flow[link];
    for (int l = 0; l < kinship->link_count; l++) {
        column[l] = (float)(kinship->work[l] / scale / kinship->flow[l]);
    }
    return ok;
}

bool wt_kinship_add_site(wt_kinship *kinship, int link, wt_error *error) {
    if (kinship->site_of_link[link] > 0 || kinship->site_count >= kinship->most_sites) {
        return true;
    }
    int n = kinship->link_count;
    float *tables;
    if (!WT_NEW(tables, wt_dense_at(WT_TABLE_COUNT, 0, n), error)) {
        return false;
    }
    kinship->columns[kinship->site_count++] = tables;
    kinship->site_of_link[link] = kinship->site_count;
    for (int l = 0; l < n; l++) {
        kinship->work[l] = l == link;
    }
    if (!wt_sum_along_trips(&kinship->loader, kinship->work, error)) {
        return false;
    }
    memcpy(kinship->shares, kinship->loader.by_pair, kinship->loader.pair_count * sizeof(double));
    multiply_factors(n, kinship->zones, kinship->zone_count, link, kinship->scales[WT_BY_ZONES],
                     table_in(kinship, tables, WT_BY_ZONES));
    bool ok = fill_from_trips(kinship, WT_BY_TRIPS, link, tables, error) &&
              fill_from_trips(kinship, WT_BY_CELLS, link, tables, error);
    fill_habits(kinship, link);
    return ok;
}

bool wt_kinship_reshape(wt_kinship *kinship, const double *variances, const double *weights,
                        double *flow_change, wt_error *error) {
    wt_trip_loader *loader = &kinship->loader;
    const wt_route_pair *pairs = loader->pairs;
    const int *zone = kinship->zone_of_node;
    double *pull = loader->by_pair, of_zone[MOST_ZONE_GROUPS] = {0};
    for (int l = 0; l < kinship->link_count; l++) {
        kinship->work[l] = weights[l] / kinship->flow[l];
    }
    if (!wt_sum_along_trips(loader, kinship->work, error)) {
        return false;
    }
    for (size_t p = 0; p < loader->pair_count; p++) {
        of_zone[zone[pairs[p].origin]] += pairs[p].volume * pull[p];
        of_zone[zone[pairs[p].destination]] += pairs[p].volume * pull[p];
    }
    for (size_t p = 0; p < loader->pair_count; p++) {
        size_t back = kinship->return_pair[p];
        double returning = back == p ? 0 : pairs[back].volume * pull[back];
        double of_table[WT_BY_HABIT] = {
            [WT_BY_TRIPS] = pull[p],
            [WT_BY_CELLS] = pairs[p].volume * pull[p] + return_correlation * returning,
            [WT_BY_ZONES] = of_zone[zone[pairs[p].origin]] + of_zone[zone[pairs[p].destination]]};
        double factor = 1;
        for (int table = 0; table < WT_BY_HABIT; table++) {
            factor += variances[table] / kinship->scales[table] * of_table[table];
        }
        kinship->shares[p] = fmin(fmax(factor, least_factor), 1 / least_factor);
    }
    for (size_t p = 0; p < loader->pair_count; p++) {
        loader->by_pair[p] = pairs[p].volume * (kinship->shares[p] - 1);
    }
    return wt_load_trips(loader, flow_change, error);
}
