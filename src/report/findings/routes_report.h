/* What the unique routes tell, for people: how sure they are, and who the selected trips are. */
#ifndef WT_REPORT_ROUTES_REPORT_H
#define WT_REPORT_ROUTES_REPORT_H

#include "report/page/page.h"
#include "report/words.h"
#include "study/routes/request.h"

/* A clause on the gap that the routes came from, and on how well they meet the link flows. */
const char *wt_say_route_fit(char text[WT_SENTENCE_SIZE], const wt_route_fit *fit);

/* Notes it if loops of no cost had to be cut. */
void wt_note_route_fit(const wt_route_fit *fit, wt_notes *notes);

/* Some of the trips of a ledger. */
typedef struct wt_trip_group {
    const wt_road_system *system;
    const wt_pairs *ledger;
    const double *trips;           /* by pair */
    const wt_street_plan *streets; /* to name the zones by */
} wt_trip_group;

double wt_trip_group_total(const wt_trip_group *group);

/* "1,200 UNIT between 35 OD pairs; the largest is A to B, with 25% of them". */
const char *wt_say_trip_group(char text[WT_SENTENCE_SIZE], const wt_trip_group *group,
                              const char *unit);

/* A table of the group's largest pairs. */
void wt_page_trip_group(wt_page *page, const char *title, const wt_trip_group *group);

/* The map `name` of a selection that was added up over `hours`. */
bool wt_add_selection_map(wt_figures *figures, const char *name, const char *title,
                          const wt_network *network, const wt_selection *selection, double hours,
                          wt_error *error);

#endif
