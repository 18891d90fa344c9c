#include "base/c_locale.h"

#include <stdio.h>

locale_t wt_locale_enter(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : (locale_t)0;
}

void wt_locale_leave(locale_t previous) {
    if (previous) {
        freelocale(uselocale(previous));
    }
}

int wt_vprint(char *text, size_t size, const char *format, va_list values) {
    locale_t previous = wt_locale_enter();
    int length = vsnprintf(text, size, format, values);
    wt_locale_leave(previous);
    return length;
}

int wt_print(char *text, size_t size, const char *format, ...) {
    va_list values;
    va_start(values, format);
    int length = wt_vprint(text, size, format, values);
    va_end(values);
    return length;
}
