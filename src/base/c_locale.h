/* printf with a decimal point, whatever locale the program that links us has set. */
#ifndef WT_BASE_C_LOCALE_H
#define WT_BASE_C_LOCALE_H

#include "base/error.h"

#include <locale.h>
#include <stdarg.h>

/* Switches this thread to the C locale. Hand the result to wt_locale_leave. */
locale_t wt_locale_enter(void);
void wt_locale_leave(locale_t previous);

/* Like vsnprintf and snprintf. */
int wt_vprint(char *text, size_t size, const char *format, va_list values) WT_PRINTF(3, 0);
int wt_print(char *text, size_t size, const char *format, ...) WT_PRINTF(3, 4);

#endif
