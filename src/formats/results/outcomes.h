/* The table of scenarios' totals, which a comparison and a sweep both end in. */
#ifndef WT_FORMATS_OUTCOMES_H
#define WT_FORMATS_OUTCOMES_H

#include "formats/results/json.h"
#include "formats/results/result.h"
#include "study/compare/evaluation.h"

typedef struct wt_outcome_row {
    char *name;
    int reference; /* the row that its changes are from; the first row is its own */
    wt_outcome outcome;
    json_t *settings;    /* its keys, for summary.json */
    const char **values; /* in a sweep, by varied key; NULL where a key does not apply */
} wt_outcome_row;

typedef struct wt_outcomes {
    int count;
    wt_outcome_row *rows;
    wt_names varied;         /* the keys of a sweep */
    const char *length_unit; /* borrowed */
} wt_outcomes;

/* NaN if `before` is 0. */
double wt_percent_change(double before, double after);

/* An outcome as a JSON object, and back to the same doubles. */
json_t *wt_outcome_to_json(const wt_outcome *outcome);
bool wt_outcome_from_json(wt_outcome *outcome, const json_t *object);

bool wt_outcomes_converged(const wt_outcomes *table);

/* The table "comparison". */
void wt_outcomes_tabulate(const wt_outcomes *table, wt_results *results);

/* The command's keys of summary.json, or NULL if memory ran out. */
json_t *wt_outcomes_summary(const wt_outcomes *table);

/* Frees the contents. */
void wt_outcomes_clear(wt_outcomes *table);

#endif
