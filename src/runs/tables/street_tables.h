/* Results by street and by district, and what a table of links says of each road. docs/compare.md
 * describes them. Connectors are in none of the totals. */
#ifndef WT_RUNS_STREET_TABLES_H
#define WT_RUNS_STREET_TABLES_H

#include "formats/results/comparison.h"
#include "formats/results/result.h"
#include "network/street_plan.h"

/* The last columns of a table of links, and their cells: `name` if wanted, `length`, `capacity` and
 * `street`. `network` has the changes in force. */
void wt_add_road_columns(wt_result *table, const wt_network *network, bool name);
void wt_add_road_cells(wt_result *table, const wt_street_plan *plan, const wt_network *network,
                       int link, bool name);

/* One equilibrium. The arrays are by link. */
typedef struct wt_link_states {
    const wt_network *network; /* with the changes in force */
    const double *flow, *time, *saturation;
} wt_link_states;

/* "streets" and, if the network has any, "districts". Both are kept. */
void wt_tabulate_streets(const wt_street_plan *plan, wt_link_states moment, wt_results *results);

/* Likewise for the scenarios of a comparison, but it is "street_changes" that is kept in place of
 * "streets". */
void wt_compare_tabulate_streets(const wt_comparison *comparison, wt_results *results);

#endif
