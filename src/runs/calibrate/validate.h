/* --counts for `solve`, `compare` and `calibrate`: reading them, and holding a model against them.
 */
#ifndef WT_RUNS_VALIDATE_H
#define WT_RUNS_VALIDATE_H

#include "report/findings/validation_report.h"
#include "runs/results.h"
#include "study/calibration/calibration.h"

/* Entries for a command's table of options. */
#define WT_COUNT_OPTIONS(help)                                                                     \
    {"counts", "FILE", help, NULL}, {                                                              \
        "count-interval", "DURATION", "counts are vehicles in this long (default 1h)", NULL        \
    }

/* A zeroed struct stands for a run without counts, for which all the calls below do nothing. */
typedef struct wt_validator {
    wt_survey survey;
    double *flows; /* by count */
    wt_count_check check;
} wt_validator;

/* Reads --counts, if that was given. Borrows `system`. */
bool wt_validator_read(wt_validator *validator, wt_call *call, const wt_road_system *system,
                       wt_error *error);

/* Takes the flows from the `solution` that `equilibrium` last gave. Counts of turns need its routes
 * too. */
bool wt_validator_measure(wt_validator *validator, const wt_equilibrium *equilibrium,
                          const wt_solution *solution, wt_error *error);

/* Likewise for `scenario`, which it loads and solves as `solve` would. */
bool wt_validator_solve(wt_validator *validator, wt_call *call, const char *scenario,
                        wt_error *error);

/* Adds the tables and the figures to `call`, and the rest to `ending`. `calibration` may be NULL. A
 * failure is left in `call->results`. */
void wt_validator_report(wt_validator *validator, wt_call *call, const wt_calibration *calibration,
                         wt_ending *ending);

/* The measures of agreement as an object of summary.json, or NULL. */
json_t *wt_json_agreement(const wt_agreement *agreement);

void wt_validator_clear(wt_validator *validator);

#endif
