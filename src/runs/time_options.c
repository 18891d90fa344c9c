#include "runs/time_options.h"

bool wt_call_time_zone(wt_call *call, const wt_time_zone **zone, wt_error *error) {
    const char *name = wt_call_option(call, "time-zone");
    *zone = name ? &call->time_zone : NULL;
    return !name || call->time_zone.count > 0 || wt_time_zone_read(&call->time_zone, name, error);
}
