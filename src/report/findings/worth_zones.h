/* An alternative's user benefit by zone, over all classes. */
#ifndef WT_REPORT_WORTH_ZONES_H
#define WT_REPORT_WORTH_ZONES_H

#include "formats/results/comparison.h"

typedef struct wt_zone_total {
    int node;
    double trips; /* the mean of the two scenarios' */
    double stranded_trips, hours, money;
} wt_zone_total;

/* What the gaps of an alternative and of the base leave open of its benefit, in hours. */
double wt_benefit_doubt(const wt_comparison *comparison, int scenario);

/* A new list of the zones that gain or lose more than their share of that, the largest change
 * first. If memory runs out it is NULL, and `*count` is 0. */
wt_zone_total *wt_changed_zones(const wt_comparison *comparison, int scenario, size_t *count);

#endif
