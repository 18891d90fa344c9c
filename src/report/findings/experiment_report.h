/* An experiment's figures and measurements. */
#ifndef WT_REPORT_EXPERIMENT_REPORT_H
#define WT_REPORT_EXPERIMENT_REPORT_H

#include "report/digest.h"
#include "report/draw/figure.h"
#include "study/experiments/experiment.h"

#include <jansson.h>

/* A figure for each sheet. */
bool wt_experiment_add_figures(const wt_experiment *experiment, wt_figures *figures,
                               wt_error *error);

/* The measurements beside the theory: as a table headed `name`, and as a JSON object or NULL. */
void wt_experiment_digest(const wt_experiment *experiment, const char *name, wt_digest *digest);
json_t *wt_experiment_summary(const wt_experiment *experiment);

#endif
