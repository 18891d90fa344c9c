/* Reporting a failure to the caller. */
#ifndef WT_BASE_ERROR_H
#define WT_BASE_ERROR_H

#include "wardrop.h"

#define WT_PRINTF(format_at, values_at) __attribute__((format(printf, format_at, values_at)))

/* Fills `error`, which may be NULL. */
void wt_error_set(wt_error *error, wt_status status, const char *format, ...) WT_PRINTF(3, 4);

/* Both yield false, for `return wt_refuse(error, "...", ...);`. They are macros so that the
 * static analyser sees the false. */
#define wt_refuse(error, ...) (wt_error_set(error, WT_BAD_INPUT, __VA_ARGS__), wt_false())
#define wt_fail(error, ...) (wt_error_set(error, WT_FAILURE, __VA_ARGS__), wt_false())

static inline bool wt_false(void) {
    return false;
}

#endif
