/* Times as count files spell them.
 *
 * Dates: 2024-03-17, 2024/3/17, 20240317, 17.03.2024, 17/03/24, 3/17/2024, 17-Mar-2024, March 17,
 * 2024; each perhaps after a weekday and before a time (8:15, T08:15:00.5, 8:15 PM, 24:00) and a
 * zone (Z, UTC, +02:00). Also Unix time, and without a date, 08:15 or plain hours. */
#ifndef WT_FORMATS_TIMESTAMP_H
#define WT_FORMATS_TIMESTAMP_H

#include "base/error.h"

typedef enum wt_date_order {
    WT_ORDER_UNKNOWN,
    WT_DAY_FIRST,
    WT_MONTH_FIRST
} wt_date_order;

typedef struct wt_timestamp {
    double seconds; /* on the clock as written: from 1970-01-01 00:00 if dated, else from 0 */
    bool dated;
    bool timed; /* more than a date alone */
    bool zoned;
    int offset; /* if zoned: seconds ahead of UTC */
} wt_timestamp;

/* Reads "dmy" or "mdy"; NULL is WT_ORDER_UNKNOWN. */
bool wt_parse_date_order(const char *text, wt_date_order *order, wt_error *error);

/* The order that `text` proves, as 17/03/2024 does, or WT_ORDER_UNKNOWN. */
wt_date_order wt_date_order_shown(const char *text);

/* Refuses what is no time, and 01/02/2024 if `order` is unknown. The caller adds the place. */
bool wt_parse_timestamp(const char *text, wt_date_order order, wt_timestamp *stamp,
                        wt_error *error);

enum {
    WT_TIMESTAMP_SIZE = 40
};

/* "2024-03-17 08:15:00" if dated, else the hours. Returns `text`. */
const char *wt_format_timestamp(char text[WT_TIMESTAMP_SIZE], double seconds, bool dated);

#endif
