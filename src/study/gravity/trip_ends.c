/* The trip ends of land use and of gates. */
#include "study/gravity/gravity.h"

#include "base/memory.h"
#include "network/star.h"

#include <math.h>

static const double gate_load = 0.3;        /* of the capacity of a gate's road */
static const double blind_gate_trips = 500; /* where that road has no capacity */

wt_gravity_settings wt_gravity_defaults(void) {
    return (wt_gravity_settings){.household_rate = 0.35,
                                 .person_rate = 0.15,
                                 .job_rate = 0.2,
                                 .deterrence = 0.1,
                                 .gate_trips = NAN,
                                 .through_share = 0.25};
}

wt_gravity_zone wt_zone_of_land_use(int node, double households, double population, double jobs,
                                    const wt_gravity_settings *settings) {
    double of_homes = isnan(households) ? settings->person_rate * population
                                        : settings->household_rate * households;
    double of_jobs = settings->job_rate * jobs, trips = of_homes + of_jobs;
    return (wt_gravity_zone){.node = node,
                             .origins = trips,
                             .destinations = trips,
                             .job_share = trips > 0 ? of_jobs / trips : 0};
}

static double capacity_of(const wt_link *link) {
    return wt_link_has_capacity(link) ? link->latency.capacity : INFINITY;
}

/* A connector's capacity is a token, so the widest road that goes on from it sets a limit too. */
static double capacity_beyond(const wt_network *network, const wt_star *star, int gate, int at) {
    int node = star->far_node[at];
    double widest = 0;
    for (int i = star->first[node]; i < star->first[node + 1]; i++) {
        const wt_link *link = &network->links[star->link[i]];
        int far = star->far_node[i];
        if (far != gate && network->nodes[far].through && !link->closed) {
            widest = fmax(widest, capacity_of(link));
        }
    }
    return fmin(capacity_of(&network->links[star->link[at]]), widest > 0 ? widest : INFINITY);
}

static double gate_trips(const wt_network *network, const wt_star *star, int gate,
                         const wt_gravity_settings *settings) {
    double capacity = 0;
    for (int i = star->first[gate]; i < star->first[gate + 1]; i++) {
        if (!network->links[star->link[i]].closed) {
            capacity += capacity_beyond(network, star, gate, i);
        }
    }
    if (capacity > 0 && !isnan(settings->gate_trips)) {
        return settings->gate_trips;
    }
    return isfinite(capacity) ? gate_load * capacity : blind_gate_trips;
}

bool wt_add_gates(wt_trip_ends *ends, const wt_network *network,
                  const wt_gravity_settings *settings, wt_error *error) {
    wt_star leaving = {0}, entering = {0};
    bool *listed = NULL;
    size_t room = (size_t)ends->count;
    bool ok = WT_NEW(listed, network->node_count, error) &&
              WT_RESERVE(ends->zones, room, ends->count + network->zone_ids.count, error) &&
              wt_star_build(&leaving, network, WT_LEAVING, error) &&
              wt_star_build(&entering, network, WT_ENTERING, error);
    for (int z = 0; ok && z < ends->count; z++) {
        listed[ends->zones[z].node] = true;
    }
    for (int z = 0; ok && z < network->zone_ids.count; z++) {
        int node = network->node_of_zone[z];
        if (!listed[node]) {
            listed[node] = true;
            ends->zones[ends->count++] =
                (wt_gravity_zone){.node = node,
                                  .gate = true,
                                  .origins = gate_trips(network, &leaving, node, settings),
                                  .destinations = gate_trips(network, &entering, node, settings)};
        }
    }
    wt_star_clear(&leaving);
    wt_star_clear(&entering);
    free(listed);
    return ok;
}
