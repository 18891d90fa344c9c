#include "study/appraisal/what_if.h"

#include <math.h>

static const double CUSTOMARY_ELASTICITY = -0.3;

/* Pairs and links, times slices, that take about a second. */
static const double MOST_WORK = 5e5;

static size_t largest_slice(const wt_evaluation *evaluation) {
    size_t best = 0;
    for (size_t i = 0; i < evaluation->slice_count; i++) {
        if (fabs(evaluation->slices[i].worth.user_benefit_hours) >
            fabs(evaluation->slices[best].worth.user_benefit_hours)) {
            best = i;
        }
    }
    return best;
}

wt_what_if wt_try_other_elasticity(const wt_study *study, const wt_evaluation *evaluation,
                                   int threads) {
    double size = (double)evaluation->pairs.count + study->system.network->link_count;
    wt_what_if result = {.elasticity = study->elasticities ? 0 : CUSTOMARY_ELASTICITY,
                         .whole_run = evaluation->slice_count == 1 ||
                                      size * (double)evaluation->slice_count <= MOST_WORK,
                         .own_hours = evaluation->outcome.worth.user_benefit_hours};
    if (!(fabs(result.own_hours) > 2 * evaluation->outcome.uncertainty_hours)) {
        return result;
    }
    double elasticities[WT_MAX_LAYERS];
    for (int k = 0; k < study->system.layer_count; k++) {
        elasticities[k] = result.elasticity;
    }
    wt_study other = *study;
    other.elasticities = study->elasticities ? NULL : elasticities;
    if (!result.whole_run) {
        size_t slice = largest_slice(evaluation);
        result.window = wt_slice_window(&study->run, slice);
        result.own_hours = evaluation->slices[slice].worth.user_benefit_hours;
        other.run.start_h = result.window.start;
        other.run.hours = result.window.end - result.window.start;
    }
    wt_evaluation trial = {0};
    wt_error ignored;
    result.found =
        wt_evaluate(&trial, &other, &(wt_evaluation_settings){.threads = threads}, &ignored);
    result.other_hours = trial.outcome.worth.user_benefit_hours;
    result.found &= trial.outcome.converged && !isnan(result.other_hours);
    wt_evaluation_clear(&trial);
    return result;
}
