#include "formats/demand/demand_supplied.h"

#include <string.h>

static bool add_ends(wt_demand *demand, const wt_names *ids, wt_error *error) {
    bool ok = true;
    for (int i = 0; ok && i < ids->count; i++) {
        ok = wt_demand_end(demand, wt_names_at(ids, i), 0, error) >= 0;
    }
    return ok;
}

static bool in_same_order(const wt_names *a, const wt_names *b) {
    for (int i = 0; i < a->count; i++) {
        if (strcmp(wt_names_at(a, i), wt_names_at(b, i)) != 0) {
            return false;
        }
    }
    return true;
}

/* By custom a matrix has its zones in rising order. For nodes there is no such custom: a graph
 * library would take them as they come. */
static bool add_network_ends(wt_demand *demand, int count, const wt_network *network,
                             wt_notes *notes, wt_error *error) {
    bool zones = network->zone_ids.count > 0;
    const wt_names *ids = zones ? &network->zone_ids : &network->node_ids;
    if (count != ids->count) {
        return wt_refuse(error,
                         "%s: the matrix has %d rows but the network has %d %s; give one row for "
                         "each, or label the rows and columns with ids",
                         demand->path, count, ids->count, zones ? "zones" : "nodes and no zones");
    }
    if (!add_ends(demand, ids, error) || !wt_demand_sort(demand, NULL, error)) {
        return false;
    }
    if (in_same_order(ids, &demand->ids)) {
        return true;
    }
    if (zones) {
        wt_note(notes, WT_NOTE_ASSUMED, "matrices without ids", (wt_place){demand->path, 0},
                "the rows are taken for the zones in rising order, %s to %s, though the network "
                "lists them in another",
                wt_names_at(&demand->ids, 0), wt_names_at(&demand->ids, count - 1));
    }
    return zones || wt_refuse(error,
                              "%s: the network does not list its nodes in rising order, so the "
                              "rows could be in either; label the rows and columns with ids",
                              demand->path);
}

/* The checksum covers the ids too, since the trips mean nothing without them. */
static const char *record(wt_reading *reading, const wt_supply *supply, wt_error *error) {
    size_t earlier = reading->input_count;
    const wt_input *input = wt_reading_record(reading, supply->name, supply->trips.trips,
                                              supply->trips.count * sizeof(wt_trip), error);
    if (input && reading->input_count > earlier) {
        wt_input_extend(&reading->inputs[earlier], supply->ids.bytes, supply->ids.byte_count);
    }
    return input ? input->path : NULL;
}

bool wt_read_supplied_demand(wt_reading *reading, const wt_supply *supply,
                             const wt_network *network, wt_demand *demand, wt_error *error) {
    demand->path = record(reading, supply, error);
    if (!demand->path) {
        return false;
    }
    bool ok = supply->ids.count == supply->end_count ? add_ends(demand, &supply->ids, error)
              : network
                  ? add_network_ends(demand, supply->end_count, network, &reading->notes, error)
                  : wt_refuse(error, "%s: without a network, label the rows and columns with ids",
                              demand->path);
    for (size_t i = 0; ok && i < supply->trips.count; i++) {
        ok = wt_demand_add(demand, supply->trips.trips[i], 0, &reading->notes, error);
    }
    return ok;
}
