/* GSL's default error handler aborts. There is one for the whole process, in a plain variable, so
 * two threads that each switched it off and back could leave either unguarded. */
#ifndef WT_CONTROL_GSL_GUARD_H
#define WT_CONTROL_GSL_GUARD_H

#include <gsl/gsl_errno.h>

/* Runs the statements with the handler off, one thread at a time, and then puts the caller's back.
 * They may not jump out, nor come to another guard. */
#define WT_GUARD_GSL(...)                                                                          \
    _Pragma("omp critical(wt_gsl_handler)") {                                                      \
        gsl_error_handler_t *callers_handler = gsl_set_error_handler_off();                        \
        __VA_ARGS__;                                                                               \
        gsl_set_error_handler(callers_handler);                                                    \
    }

#endif
