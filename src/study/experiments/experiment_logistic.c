#include "study/experiments/experiment_logistic.h"

#include "control/setup.h"

#include <gsl/gsl_sf_elljac.h>
#include <math.h>

static const double kappa = 7.5, mu = 1.5;

static double sigmoid(double x) {
    return 1 / (1 + exp(-mu * x));
}

double wt_logistic_gradient(double x, double theta) {
    return x - theta + kappa * mu * sigmoid(x);
}

static double minimiser(double theta) {
    double low = theta - kappa * mu, high = theta;
    for (int i = 0; i < 64; i++) {
        double middle = (low + high) / 2;
        *(wt_logistic_gradient(middle, theta) > 0 ? &high : &low) = middle;
    }
    return low;
}

double wt_logistic_curvature(void) {
    double s = sigmoid(minimiser(0));
    double hessian = 1 + kappa * mu * mu * s * (1 - s);
    return -kappa * mu * mu * mu * s * (1 - s) * (1 - 2 * s) / pow(hessian, 3);
}

/* A pendulum has sin(a / 2) = k cd(t, k), in Jacobi's elliptic functions. */
static bool true_theta(void *context, double time, double *theta) {
    const wt_swing *swing = context;
    if (!swing->pendulum) {
        theta[0] = swing->amplitude * cos(time);
        theta[1] = -swing->amplitude * sin(time);
        return true;
    }
    double k = sin(swing->amplitude / 2), sn = 0, cn = 0, dn = 0;
    int status = gsl_sf_elljac_e(time, k * k, &sn, &cn, &dn);
    theta[0] = 2 * asin(k * cn / dn);
    theta[1] = -2 * k * sqrt(1 - k * k) * sn / dn;
    return status == 0;
}

double wt_swing_at(const wt_swing *swing, double time) {
    wt_swing context = *swing;
    double theta[2];
    return true_theta(&context, time, theta) ? theta[0] : NAN;
}

static bool gradient(void *context, const double *x, const double *theta, double *value) {
    (void)context;
    value[0] = wt_logistic_gradient(x[0], theta[0]);
    return true;
}

wt_regulator_setup wt_logistic_setup(wt_swing *swing, const double *poles) {
    static const double oscillator[] = {0, 1, -1, 0};
    wt_regulator_setup setup = wt_default_setup(1, 2);
    setup.context = swing;
    setup.gradient = gradient;
    setup.exosystem_matrix = oscillator;
    setup.measure_theta = true_theta;
    setup.poles = poles;
    return setup;
}

void wt_record_logistic_error(void *context, const wt_regulator *regulator, double time,
                              double *cells) {
    cells[0] = fabs(wt_regulator_point(regulator)[0] - minimiser(wt_swing_at(context, time)));
}
