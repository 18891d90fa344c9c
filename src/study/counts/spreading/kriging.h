/* Spreads the departures seen on a few links to all links, as the mean of a Gaussian process whose
 * covariance is a sum over the causes in kinship.h. Flows and departures are in veh/h. */
#ifndef WT_STUDY_KRIGING_H
#define WT_STUDY_KRIGING_H

#include "study/counts/spreading/kinship.h"

/* The variance of each cause, and the evidence from which it is learnt. All are by cause. */
typedef struct wt_levels {
    double variances[WT_CAUSE_COUNT];
    double squares[WT_CAUSE_COUNT]; /* of the departures put down to it */
    double freedom[WT_CAUSE_COUNT]; /* how many departures that amounts to */
} wt_levels;

typedef struct wt_sighting {
    int link;
    double departure;
    double noise; /* a variance beyond that of the causes */
} wt_sighting;

typedef struct wt_kriging {
    int link_count;
    /* The caller sets these. */
    const wt_kinship *kinship;
    const double *variances; /* by cause */
    double *size;            /* by link: the flow of which a relative departure is a share */
    double *flat;            /* by link: likewise for WT_BY_FLAT */
    double interval_h;       /* over which vehicles are counted */
    int broad_count;
    double *broad_moves; /* [move * link_count + link]: further departures, each of variance 1 */
    int count;
    wt_sighting *sightings; /* those of links that are no sites are passed over */

    /* Results, by link. They leave out the causes by which a link strays alone. */
    double *mean, *broad;   /* from the causes, and from the broad moves */
    double *variance;       /* of their sum */
    double *prior_variance; /* from the causes, before any sighting */
    double *left_out;       /* `mean` + `broad` as it would be without the link's own sighting, */
    double *left_out_broad; /* its broad part, */
    double *left_out_variance; /* and its variance */

    /* The sightings at sites, and what was worked out for them. */
    int used_count;
    wt_sighting *used;
    double *factor, *inverse, *weights, *amplitudes, *block;
} wt_kriging;

/* Clear `kriging` in any case. */
bool wt_kriging_init(wt_kriging *kriging, int link_count, int most_broad_moves, wt_error *error);
void wt_kriging_clear(wt_kriging *kriging);

/* The variance of `link` by one of the causes from WT_BY_LINK on, and by all of them. */
double wt_lone_variance(const wt_kriging *kriging, wt_cause cause, int link);
double wt_own_variance(const wt_kriging *kriging, int link);

/* Weighs the sightings, in O(sites^3). One that is far from what the others imply counts for less
 * (Huber's rule). Sets `left_out` and its variance, for the sighted sites only. */
bool wt_kriging_weigh(wt_kriging *kriging, wt_error *error);

/* After that, fills all results in O(links sites^2). */
void wt_kriging_spread(wt_kriging *kriging);

/* After wt_kriging_weigh, adds its evidence to `levels`. */
void wt_levels_gather(wt_levels *levels, const wt_kriging *kriging);

/* Sets the variances by MacKay's rule, whose fixed point is that of the greatest likelihood. The
 * `usual` ones count as `trust` departures; a cause that is usually 0 stays so. Then keeps the
 * share `kept` of the evidence. */
void wt_levels_revise(wt_levels *levels, const double *usual, double trust, double kept);

#endif
