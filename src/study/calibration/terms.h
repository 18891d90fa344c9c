/* The ways in which a model may be wrong, and by how much before any count is seen.
 *
 * Each is a *term*: a set of independent Gaussian parameters with one variance. They add up to the
 * logarithm of a factor on each cell of the matrix and on each link's time and capacity. The last
 * terms are the noise that no change of the model can explain. */
#ifndef WT_STUDY_TERMS_H
#define WT_STUDY_TERMS_H

#include "study/gravity/gravity.h"

typedef enum wt_term {
    /* On cells, with parameters that many share. */
    WT_TERM_TOTAL,
    WT_TERM_PATTERN, /* each class; trip length; land use; gates as a whole */
    WT_TERM_GATE,
    WT_TERM_DISTRICT, /* zones that lie together */
    WT_TERM_DISTRICT_PAIR,
    WT_TERM_ZONE,
    WT_TERM_ZONE_END, /* a zone's origins, apart from its destinations */
    /* On links. */
    WT_TERM_TYPE,
    WT_TERM_CAPACITY,
    WT_TERM_STREET,
    WT_TERM_SECTION, /* from junction to junction */
    /* One parameter a cell, of the same variance for all, or of one that falls as trips rise. The
     * second is the classical estimate of greatest entropy. */
    WT_TERM_CELL,
    WT_TERM_TRIP,
    /* Noise: of a count alone, and of its station in three proportions to the flow. */
    WT_TERM_COUNT_NOISE,
    WT_TERM_FLAT_NOISE,
    WT_TERM_ROOT_NOISE,
    WT_TERM_RELATIVE_NOISE,
    WT_TERM_COUNT,
    WT_SHARED_TERMS = WT_TERM_CELL
} wt_term;

/* The standard deviation that is expected of a term's parameters. The counts revise it. */
double wt_usual_spread(wt_term term);

/* The trips of one class between two nodes, at the equilibrium before calibration. */
typedef struct wt_od_cell {
    int class_index, origin, destination;
    double volume, minutes;
} wt_od_cell;

typedef enum wt_speed_fit {
    WT_FIT_NO_SPEEDS,
    WT_FIT_TYPE_SPEEDS,
    WT_FIT_STREET_SPEEDS
} wt_speed_fit;

typedef struct wt_terms wt_terms;

/* Borrows `cells`. `land_use` may be NULL. Counts play no part here, so all fits can share it. */
wt_terms *wt_terms_create(const wt_problem *problem, const wt_od_cell *cells, size_t cell_count,
                          const wt_trip_ends *land_use, wt_speed_fit speeds, wt_error *error);
void wt_terms_free(wt_terms *terms);

/* The parameters of the shared terms are numbered in a row. This is where `term`'s begin; for
 * WT_SHARED_TERMS, how many there are. */
int wt_first_parameter(const wt_terms *terms, wt_term term);

typedef struct wt_effect {
    int parameter;
    double weight;
} wt_effect;

enum {
    WT_MAX_EFFECTS = 24
};

/* Both fill `effects` with what adds to a logarithm, and return how many that is. */
int wt_effects_on_cell(const wt_terms *terms, size_t number, wt_effect *effects);
int wt_effects_on_time(const wt_terms *terms, int link, wt_effect *effects);
int wt_effects_on_capacity(const wt_terms *terms, int link, wt_effect *effects);

#endif
