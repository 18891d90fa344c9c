#include "runs/time_options.h"

#include "base/text.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

bool wt_call_time_zone(wt_call *call, bool *given, wt_error *error) {
    const char *name = wt_call_option(call, "time-zone");
    *given = name != NULL;
    if (name == NULL) {
        return true;
    }
    /* The C library would silently take an unknown name for UTC. */
    const char *folder = getenv("TZDIR") != NULL ? getenv("TZDIR") : "/usr/share/zoneinfo";
    char *path = wt_text_format(error, "%s/%s", folder, name);
    if (path == NULL) {
        return false;
    }
    struct stat status;
    bool known = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    free(path);
    if (!known) {
        return wt_refuse(error,
                         "--time-zone: \"%s\" is not in %s (package tzdata); give a name such as "
                         "Europe/Brussels",
                         name, folder);
    }
    if (!call->earlier_zone) {
        call->earlier_zone =
            getenv("TZ") ? wt_text_format(error, "=%s", getenv("TZ")) : wt_text_copy("", error);
    }
    if (!call->earlier_zone || setenv("TZ", name, 1) != 0) {
        return wt_fail(error, "out of memory");
    }
    tzset();
    return true;
}

/* The earlier zone follows an equals sign, or is empty if there was none. */
void wt_call_restore_time_zone(wt_call *call) {
    if (call->earlier_zone) {
        *call->earlier_zone ? setenv("TZ", call->earlier_zone + 1, 1) : unsetenv("TZ");
        tzset();
    }
    free(call->earlier_zone);
    call->earlier_zone = NULL;
}
