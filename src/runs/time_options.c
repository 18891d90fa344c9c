#include "runs/time_options.h"

bool wt_call_count_interval(wt_call *call, double *hours, wt_error *error) {
    *hours = 1;
    if (wt_call_option(call, "count-interval") == NULL) {
        wt_note(&call->reading.notes, WT_NOTE_ASSUMED, "the unit of counts", (wt_place){0},
                "counts are taken as veh/h; if they are vehicles in 15 minutes, say, give "
                "--count-interval 15min");
    }
    return wt_call_duration(call, "count-interval", hours, error) &&
           ((*hours >= 1.0 / 3600 && *hours <= 168) ||
            wt_refuse(error, "--count-interval must be from 1s to 7d"));
}

bool wt_call_time_zone(wt_call *call, const wt_time_zone **zone, wt_error *error) {
    const char *name = wt_call_option(call, "time-zone");
    *zone = name ? &call->time_zone : NULL;
    return !name || call->time_zone.count > 0 || wt_time_zone_read(&call->time_zone, name, error);
}
