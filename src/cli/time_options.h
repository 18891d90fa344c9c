/* The options that say how to read the times of a count file. */
#ifndef WT_CLI_TIME_OPTIONS_H
#define WT_CLI_TIME_OPTIONS_H

#include "cli/command.h"

/* Entries for a command's table of options. */
#define WT_DATE_ORDER_OPTION                                                                       \
    { "date-order", "dmy|mdy", "how to read dates such as 01/02/2024", NULL }
#define WT_TIME_ZONE_OPTION                                                                        \
    { "time-zone", "NAME", "the local zone, such as Europe/Brussels, for times in UTC", NULL }

/* Makes --time-zone the zone of this process, and sets `given`. Refuses an unknown one. */
bool wt_call_time_zone(const wt_call *call, bool *given, wt_error *error);

#endif
