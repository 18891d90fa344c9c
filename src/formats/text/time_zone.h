/* A named time zone, as the list of its changes of offset from 1950 to 2100. */
#ifndef WT_FORMATS_TIME_ZONE_H
#define WT_FORMATS_TIME_ZONE_H

#include "base/error.h"

typedef struct wt_clock_change {
    double instant; /* seconds since 1970, in UTC */
    int offset;     /* seconds ahead of UTC from then on */
} wt_clock_change;

typedef struct wt_time_zone {
    wt_clock_change *changes; /* at least one, in order; the caller frees them */
    size_t count;
} wt_time_zone;

/* Fills the zeroed `zone` for a name such as Europe/Brussels. Refuses an unknown one. */
bool wt_time_zone_read(wt_time_zone *zone, const char *name, wt_error *error);

int wt_time_zone_offset(const wt_time_zone *zone, double instant);

#endif
