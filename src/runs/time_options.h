/* The options that say how to read the times of a count file. */
#ifndef WT_RUNS_TIME_OPTIONS_H
#define WT_RUNS_TIME_OPTIONS_H

#include "runs/command.h"

/* Entries for a command's table of options. */
#define WT_DATE_ORDER_OPTION                                                                       \
    { "date-order", "dmy|mdy", "how to read dates such as 01/02/2024", NULL }
#define WT_TIME_ZONE_OPTION                                                                        \
    { "time-zone", "NAME", "the local zone for times in UTC, as Europe/Brussels", NULL }

/* Points `zone` at that of --time-zone, which lasts as long as the call, or at NULL. */
bool wt_call_time_zone(wt_call *call, const wt_time_zone **zone, wt_error *error);

/* Sets `hours` to --count-interval, or to 1 with a note that says so. */
bool wt_call_count_interval(wt_call *call, double *hours, wt_error *error);

#endif
