#include "network/land.h"

#include "base/memory.h"
#include "network/lengths.h"

enum {
    CELLS =
        512 /* a side, of the grid whose cells are looked up in place of a region's many nodes */
};

int wt_land_boundary_at(const wt_land *land, wt_point point) {
    int smallest = -1;
    for (int i = 0; i < (int)land->district_count; i++) {
        const wt_area *area = &land->districts[i].area;
        if ((smallest < 0 || area->size < land->districts[smallest].area.size) &&
            wt_area_contains(area, point)) {
            smallest = i;
        }
    }
    return smallest;
}

int wt_land_district_at(const wt_land *land, const wt_network *network, wt_point point) {
    int boundary = wt_land_boundary_at(land, point), nearest = -1, count = 0;
    double least = INFINITY;
    for (int i = 0; i < (int)land->district_count; i++) {
        const wt_district *district = &land->districts[i];
        if (district->area.run_count == 0 && district->within == boundary) {
            double distance = wt_distance(network, point, district->at);
            nearest = distance < least ? i : nearest;
            least = fmin(least, distance);
            count++;
        }
    }
    return boundary < 0 || count > 1 ? nearest : boundary;
}

static int cell_along(double value, double low, double high) {
    return high > low ? (int)fmin(CELLS * (value - low) / (high - low), CELLS - 1) : 0;
}

bool wt_land_place_nodes(const wt_land *land, wt_network *network, wt_error *error) {
    wt_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    int *found = NULL; /* by cell: a label plus 1, or 0 before the look-up */
    if (land->district_count == 0) {
        return true;
    }
    for (const wt_node *node = network->nodes; node < network->nodes + network->node_count;
         node++) {
        low = (wt_point){fmin(low.x, node->at.x), fmin(low.y, node->at.y)};
        high = (wt_point){fmax(high.x, node->at.x), fmax(high.y, node->at.y)};
    }
    bool done = WT_NEW(found, CELLS * CELLS, error);
    for (int node = 0; done && node < network->node_count; node++) {
        wt_point at = network->nodes[node].at;
        int x = cell_along(at.x, low.x, high.x), y = cell_along(at.y, low.y, high.y);
        int *cell = &found[y * CELLS + x];
        if (*cell == 0) {
            wt_point middle = {low.x + (x + 0.5) * (high.x - low.x) / CELLS,
                               low.y + (y + 0.5) * (high.y - low.y) / CELLS};
            int district = wt_land_district_at(land, network, middle);
            const char *name =
                district < 0 ? "" : wt_names_at(&land->names, land->districts[district].name);
            *cell = wt_names_add(&network->labels, name, error) + 1;
            done = *cell > 0;
        }
        network->nodes[node].district = done && wt_point_known(at) ? *cell - 1 : 0;
    }
    free(found);
    return done;
}

void wt_land_clear(wt_land *land) {
    for (size_t i = 0; i < land->district_count; i++) {
        wt_area_clear(&land->districts[i].area);
    }
    free(land->sites);
    free(land->gates);
    free(land->districts);
    wt_names_clear(&land->names);
    *land = (wt_land){0};
}
