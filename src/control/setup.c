#include "control/setup.h"

#include "base/limits.h"
#include "base/memory.h"
#include "control/dense.h"

#include <math.h>

wt_regulator_setup wt_default_setup(int variables, int parameters) {
    return (wt_regulator_setup){
        .variables = variables, .parameters = parameters, .rate = 1, .tolerance = 1e-14};
}

wt_regulator_setup *wt_regulator_setup_create(int variables, int parameters, wt_error *error) {
    wt_regulator_setup defaults = wt_default_setup(variables, parameters);
    return wt_check_setup_numbers(&defaults, error) ? wt_clone(&defaults, 1, sizeof defaults, error)
                                                    : NULL;
}

void wt_regulator_setup_free(wt_regulator_setup *setup) {
    free(setup);
}

static bool check_range(const char *name, int value, int min, int max, wt_error *error) {
    return (value >= min && value <= max) ||
           wt_refuse(error, "\"%s\" is %d; it must be from %d to %d", name, value, min, max);
}

static bool check_positive(const char *name, double value, wt_error *error) {
    return (isfinite(value) && value > 0) ||
           wt_refuse(error, "\"%s\" is %g; it must be above 0", name, value);
}

static bool check_finite(const char *name, int rows, int columns, const double *matrix,
                         wt_error *error) {
    return !matrix || isfinite(wt_dense_largest(rows, columns, matrix)) ||
           wt_refuse(error, "\"%s\" holds a number that is not finite", name);
}

bool wt_check_setup_numbers(const wt_regulator_setup *setup, wt_error *error) {
    if (!setup) {
        return wt_refuse(error, "the setup is NULL; get one from wt_regulator_setup_create");
    }
    int n = setup->variables, p = setup->parameters;
    return check_range("variables", n, 1, WT_MAX_MODEL_ORDER, error) &&
           check_range("parameters", p, 1, WT_MAX_MODEL_ORDER, error) &&
           check_range("constraints", setup->constraints, 0, WT_MAX_MODEL_ORDER, error) &&
           check_finite("quadratic_r", n, n, setup->quadratic_r, error) &&
           check_finite("quadratic_q", n, p, setup->quadratic_q, error) &&
           check_finite("exosystem_matrix", p, p, setup->exosystem_matrix, error) &&
           check_finite("gain", p, n + setup->constraints, setup->gain, error) &&
           check_finite("start_point", n + setup->constraints, 1, setup->start_point, error) &&
           check_finite("start_estimate", p, 1, setup->start_estimate, error) &&
           check_finite("rest_theta", p, 1, setup->rest_theta, error);
}

static bool check_choices(const wt_regulator_setup *setup, wt_error *error) {
    return check_range("law", (int)setup->law, 0, WT_LAW_FIXED_TIME, error) &&
           check_range("discretisation", (int)setup->discretisation, 0, WT_ZERO_ORDER_HOLD,
                       error) &&
           check_positive("rate", setup->rate, error) &&
           check_positive("tolerance", setup->tolerance, error) &&
           (setup->discretisation == WT_CONTINUOUS ||
            check_positive("interval", setup->interval, error));
}

static bool check_pairs(const wt_regulator_setup *setup, wt_error *error) {
    if (!setup->quadratic_r != !setup->quadratic_q) {
        return wt_refuse(error, "a quadratic cost needs both \"quadratic_r\" and \"quadratic_q\"");
    }
    if (setup->gradient && setup->quadratic_r) {
        return wt_refuse(error, "give \"gradient\" or the quadratic matrices, not both");
    }
    if (setup->exosystem && setup->exosystem_matrix) {
        return wt_refuse(error, "give \"exosystem\" or \"exosystem_matrix\", not both");
    }
    if (setup->poles && setup->gain) {
        return wt_refuse(error, "give \"poles\" or \"gain\", not both");
    }
    bool constrained = setup->constraints > 0;
    if (constrained == !setup->constraint || constrained == !setup->constraint_jacobian) {
        return wt_refuse(error, "constraints need all of \"constraints\" (their number), "
                                "\"constraint\" and \"constraint_jacobian\"");
    }
    return true;
}

static bool check_needs(const wt_regulator_setup *setup, wt_error *error) {
    bool flows = setup->law == WT_LAW_GRADIENT_FLOW;
    if (!setup->measure_theta && !flows && setup->law != WT_LAW_GRADIENT_FEEDBACK) {
        return wt_refuse(error, "this law needs \"measure_theta\"; if only the gradient can be "
                                "measured, use gradient feedback");
    }
    if (!setup->measure_theta && !setup->measure_gradient) {
        return wt_refuse(error, "nothing is measured; set \"measure_gradient\"");
    }
    if (!setup->gradient && !setup->quadratic_r && !(flows && setup->measure_gradient)) {
        return wt_refuse(error, "there is no cost; set \"gradient\" or the quadratic matrices");
    }
    if (!setup->exosystem && !setup->exosystem_matrix && !flows &&
        setup->law != WT_LAW_PARAMETER_FEEDBACK) {
        return wt_refuse(error, "this law needs a model of how theta moves; set \"exosystem\" or "
                                "\"exosystem_matrix\"");
    }
    return true;
}

bool wt_check_setup(const wt_regulator_setup *setup, wt_error *error) {
    return wt_check_setup_numbers(setup, error) && check_choices(setup, error) &&
           check_pairs(setup, error) && check_needs(setup, error);
}
