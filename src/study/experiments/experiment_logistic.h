/* The paper's nonlinear cost, (x - theta[0])^2 / 2 + 7.5 log(1 + exp(1.5 x)), which three
 * experiments share. Its minimiser is found by bisection, apart from the laws under test. */
#ifndef WT_STUDY_EXPERIMENT_LOGISTIC_H
#define WT_STUDY_EXPERIMENT_LOGISTIC_H

#include "study/experiments/experiment.h"

/* theta = (a, a') for a swing a(t) that starts at rest at `amplitude`. */
typedef struct wt_swing {
    double amplitude;
    bool pendulum; /* a'' = -sin a, rather than a'' = -a */
} wt_swing;

double wt_swing_at(const wt_swing *swing, double time);

/* Gradient feedback with the model a'' = -a, and with `swing` as the truth and the context. */
wt_regulator_setup wt_logistic_setup(wt_swing *swing, const double *poles);

double wt_logistic_gradient(double x, double theta);

/* The second derivative of the minimiser by theta, at theta = 0. */
double wt_logistic_curvature(void);

/* Records one cell: the distance from the minimiser. */
wt_recorder wt_record_logistic_error;

#endif
