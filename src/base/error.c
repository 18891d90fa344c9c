#include "base/error.h"

#include "base/c_locale.h"

#include <string.h>

void wt_error_set(wt_error *error, wt_status status, const char *format, ...) {
    if (!error) {
        return;
    }
    /* Callers add a place by passing the old message as a value, so it cannot be the target. */
    char message[sizeof error->message] = "";
    va_list values;
    va_start(values, format);
    wt_vprint(message, sizeof message, format, values);
    va_end(values);
    error->status = status;
    memcpy(error->message, message, sizeof message);
}
