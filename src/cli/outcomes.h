/* The table of scenarios' totals, which a comparison and a sweep both end in. */
#ifndef WT_CLI_OUTCOMES_H
#define WT_CLI_OUTCOMES_H

#include "cli/results.h"
#include "report/page.h"
#include "study/evaluation.h"

typedef struct wt_outcome_row {
    char *name;
    int reference; /* the row that its changes are from; the first row is its own */
    wt_outcome outcome;
    const char **values; /* in a sweep, by varied key; NULL where a key does not apply */
} wt_outcome_row;

typedef struct wt_outcomes {
    int count;
    wt_outcome_row *rows;
    wt_names varied; /* the keys of a sweep */
    char length_unit[16];
} wt_outcomes;

/* Fills the empty `names` with one for each scenario operand, numbered where they would clash. */
bool wt_name_scenarios(const wt_call *call, wt_names *names, wt_error *error);

/* Refuses a run that is longer or shorter than the base's. */
bool wt_check_same_span(const wt_study *study, const wt_run_settings *base, wt_error *error);

/* An outcome as a JSON object, and back to the same doubles. */
json_t *wt_outcome_to_json(const wt_outcome *outcome);
bool wt_outcome_from_json(wt_outcome *outcome, const json_t *object);

/* Stages comparison.csv. */
bool wt_outcomes_write(const wt_outcomes *table, wt_output *output, wt_error *error);

/* The start of summary.json. */
json_t *wt_outcomes_summary(const wt_outcomes *table);

/* The table itself, a finding a row, and warnings of lost trips and missed gaps. */
void wt_outcomes_to_page(const wt_outcomes *table, wt_page *page);

/* Lists among the assumptions the sections and the notes of `study`: all of them, or those that
 * `base`, unless NULL, does not share. */
void wt_describe_study(wt_page *page, const char *name, const wt_study *study,
                       const wt_study *base);

/* Bars of the changes in vehicle-hours. */
bool wt_outcomes_draw(const wt_outcomes *table, wt_figures *figures, wt_error *error);

/* Prints the table and its warnings, and sets `call->gap_missed`. */
void wt_outcomes_tell(const wt_outcomes *table, wt_call *call);

/* Frees the contents. */
void wt_outcomes_clear(wt_outcomes *table);

#endif
