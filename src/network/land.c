#include "network/land.h"

#include "network/lengths.h"

#include <stdlib.h>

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
