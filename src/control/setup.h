/* The defaults of a wt_regulator_setup, and checks of what a caller put in it. */
#ifndef WT_CONTROL_SETUP_H
#define WT_CONTROL_SETUP_H

#include "base/error.h"

/* What wt_regulator_setup_create starts from, for code that is built with the library. */
wt_regulator_setup wt_default_setup(int variables, int parameters);

/* The sizes, and that every array holds finite numbers. */
bool wt_check_setup_numbers(const wt_regulator_setup *setup, wt_error *error);

/* Those, and that the law has all that it needs. */
bool wt_check_setup(const wt_regulator_setup *setup, wt_error *error);

#endif
