/* Checks of what a caller put in a wt_regulator_setup. Messages name its fields. */
#ifndef WT_CONTROL_SETUP_H
#define WT_CONTROL_SETUP_H

#include "base/error.h"

/* The sizes, and that every array holds finite numbers. */
bool wt_check_setup_numbers(const wt_regulator_setup *setup, wt_error *error);

/* Those, and that the law has all that it needs. */
bool wt_check_setup(const wt_regulator_setup *setup, wt_error *error);

#endif
