/* How far the flows of two links stray together, for each of several causes.
 *
 * A cause has a table of covariances of relative departures, between every link and each *site*: a
 * counted link whose departure is spread to others. The tables of demand come from the routes of
 * one typical equilibrium, and are scaled to a variance of 1 on the typical link. */
#ifndef WT_STUDY_KINSHIP_H
#define WT_STUDY_KINSHIP_H

#include "study/counts/spreading/trip_loader.h"

/* A saved model lists the causes in this order. */
typedef enum wt_cause {
    WT_BY_TRIPS,      /* each trip on its own, so that links vary with the trips that they share */
    WT_BY_CELLS,      /* each cell by a share of itself, and much like the cell of its way back */
    WT_BY_ZONES,      /* all trips from and to a zone */
    WT_BY_HABIT,      /* as links strayed together in the history */
    WT_BY_NEAR_HABIT, /* likewise, but only as far as they share trips: a history is short */
    WT_TABLE_COUNT,
    WT_BY_VEHICLES = WT_TABLE_COUNT, /* chance in the number of vehicles that pass both links */
    WT_BY_LINK,                      /* from here on a link strays alone: by a share of its flow, */
    WT_BY_FLAT,                      /* by a share of the typical flow, */
    WT_BY_CHANCE,                    /* or by the root of the vehicles counted */
    WT_CAUSE_COUNT
} wt_cause;

enum {
    WT_MOST_SITES = 500
};

typedef struct wt_kinship {
    wt_trip_loader loader;
    int link_count, site_count, most_sites;
    int *site_of_link;             /* plus 1, or 0 */
    float *columns[WT_MOST_SITES]; /* by site: [table * link_count + link] */
    float *variances;              /* likewise, of each link with itself */
    double *flow;                  /* by link: the routes' flow, but not near 0 */
    double scales[WT_BY_HABIT];    /* by which the tables of demand were divided */

    int zone_count, habit_count;
    float *zones;        /* [group of zones * link_count + link] */
    const float *habits; /* [habit * link_count + link]: their products make up WT_BY_HABIT */
    int *zone_of_node;   /* its group */
    size_t *return_pair;
    double *shares, *work; /* by pair; by link */
} wt_kinship;

/* As for wt_trip_loader_init. It has no sites or habits yet. Clear `kinship` in any case. */
bool wt_kinship_init(wt_kinship *kinship, const wt_equilibrium *equilibrium,
                     const double *intensities, wt_error *error);
void wt_kinship_clear(wt_kinship *kinship);

/* Borrows `habits`. */
void wt_kinship_set_habits(wt_kinship *kinship, const float *habits, int count);

/* Makes `link` a site, unless it is one or there are `most_sites`. Takes three passes over the
 * routes. */
bool wt_kinship_add_site(wt_kinship *kinship, int link, wt_error *error);

/* The change of the matrices behind a departure that is the sum, over the tables of demand, of
 * `variances[table]` times the sum over sites of the table's column times `weights[link]`. Fills
 * `shares` with a factor for each pair, and `flow_change` with what they add on the typical routes.
 */
bool wt_kinship_reshape(wt_kinship *kinship, const double *variances, const double *weights,
                        double *flow_change, wt_error *error);

#endif
