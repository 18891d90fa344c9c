#include "study/zoning/through.h"

#include "base/memory.h"

#include <math.h>

static const double motorway_share = 0.6, outside_share = 0.6;

static bool is_on_motorway(const wt_zoning *zoning, const wt_network *network, int node) {
    bool found = false;
    for (int zone = zoning->zone_count; zone < zoning->zone_count + zoning->gate_count; zone++) {
        found |= network->node_of_zone[zone] == node && zoning->zones[zone].on_motorway;
    }
    return found;
}

static void list_motorways(const wt_zoning *zoning, const wt_network *network,
                           const wt_trip_ends *ends, wt_trip_ends *motorways) {
    double origins = 0, destinations = 0;
    for (int z = 0; z < ends->count; z++) {
        if (ends->zones[z].gate && is_on_motorway(zoning, network, ends->zones[z].node)) {
            motorways->zones[motorways->count++] = ends->zones[z];
            origins += ends->zones[z].origins;
            destinations += ends->zones[z].destinations;
        }
    }
    for (int z = 0; z < motorways->count; z++) {
        wt_gravity_zone *gate = &motorways->zones[z], all = *gate;
        gate->origins = motorway_share * fmin(all.origins, destinations - all.destinations);
        gate->destinations = motorway_share * fmin(all.destinations, origins - all.origins);
    }
}

static void subtract(wt_trip_ends *ends, const wt_matrix *trips) {
    for (int z = 0; z < ends->count; z++) {
        wt_gravity_zone *zone = &ends->zones[z];
        for (size_t i = 0; zone->gate && i < trips->count; i++) {
            wt_trip trip = trips->trips[i];
            zone->origins = fmax(zone->origins - (trip.origin == zone->node) * trip.volume, 0);
            zone->destinations =
                fmax(zone->destinations - (trip.destination == zone->node) * trip.volume, 0);
        }
    }
}

static double least_through_share(const wt_trip_ends *ends) {
    double inside = 0, entering = 0;
    for (int z = 0; z < ends->count; z++) {
        inside += ends->zones[z].gate ? 0 : ends->zones[z].destinations;
        entering += ends->zones[z].gate ? ends->zones[z].origins : 0;
    }
    return entering > 0 ? fmin(1 - outside_share * inside / entering, 0.99) : 0;
}

bool wt_gravity_with_through_trips(const wt_zoning *zoning, const wt_network *network,
                                   const bool *banned, const wt_trip_ends *ends,
                                   const wt_gravity_settings *settings, wt_matrix *matrix,
                                   wt_gravity_outcome *outcome, wt_error *error) {
    wt_trip_ends motorways = {0}, rest = {.count = ends->count};
    wt_matrix passing = {0};
    wt_gravity_outcome first = {0};
    wt_gravity_settings own = *settings;
    rest.zones = wt_clone(ends->zones, (size_t)ends->count, sizeof *ends->zones, error);
    bool ok = rest.zones && WT_NEW(motorways.zones, ends->count, error);
    if (ok) {
        list_motorways(zoning, network, ends, &motorways);
        ok = motorways.count < 2 ||
             wt_gravity_matrix(network, banned, &motorways, settings, &passing, &first, error);
    }
    if (ok) {
        subtract(&rest, &passing);
        own.through_share = fmax(own.through_share, least_through_share(&rest));
        ok = wt_gravity_matrix(network, banned, &rest, &own, matrix, outcome, error);
    }
    double through = wt_matrix_total(&passing), others = wt_matrix_total(matrix);
    if (ok && through > 0) {
        outcome->mean_minutes =
            (through * first.mean_minutes + others * outcome->mean_minutes) / (through + others);
    }
    for (size_t i = 0; ok && i < passing.count; i++) {
        ok = wt_matrix_add(matrix, passing.trips[i], error);
    }
    free(motorways.zones);
    free(rest.zones);
    wt_matrix_clear(&passing);
    return ok && wt_matrix_tidy(matrix, NULL, error);
}
