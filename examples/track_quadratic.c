/* Tracks the minimiser of f(x, theta) = x1^2 + x1 x2 + x2^2 - theta . x while theta circles.
 * The regulator knows how fast theta turns, but neither its size nor its phase. */
#include <wardrop.h>

#include <math.h>
#include <stdio.h>

static bool gradient(void *context, const double *x, const double *theta, double *value) {
    (void)context;
    value[0] = 2 * x[0] + x[1] - theta[0];
    value[1] = x[0] + 2 * x[1] - theta[1];
    return true;
}

static bool exosystem(void *context, const double *theta, double *rate) {
    (void)context;
    rate[0] = -theta[1];
    rate[1] = theta[0];
    return true;
}

/* Stands in for a measurement: only this function knows theta. */
static bool measure_gradient(void *context, double time, const double *x, double *value) {
    const double theta[] = {3 * cos(time), 3 * sin(time)};
    return gradient(context, x, theta, value);
}

static wt_regulator *create_regulator(wt_error *error) {
    wt_regulator_setup *setup = wt_regulator_setup_create(2, 2, error);
    if (!setup) {
        return NULL;
    }
    const double poles[] = {-2, -3};
    setup->gradient = gradient;
    setup->exosystem = exosystem;
    setup->measure_gradient = measure_gradient;
    setup->poles = poles;
    wt_regulator *regulator = wt_regulator_create(setup, error);
    wt_regulator_setup_free(setup);
    return regulator;
}

int main(void) {
    wt_error error;
    wt_regulator *regulator = create_regulator(&error);
    bool ok = regulator != NULL;
    for (int time = 0; ok && time <= 12; time += 3) {
        ok = wt_regulator_step(regulator, time, &error);
        if (ok) {
            const double *x = wt_regulator_point(regulator);
            double y[2];
            measure_gradient(NULL, time, x, y);
            printf("t = %2d  x = (%9.6f, %9.6f)  gradient %.1e\n", time, x[0], x[1],
                   hypot(y[0], y[1]));
        }
    }
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
    }
    wt_regulator_free(regulator);
    return ok ? 0 : 1;
}
