/* wardrop-track: traffic equilibria, and tracking of optima that move with time.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * A call that can fail takes a `wt_error *` last (NULL is allowed) and returns false or NULL.
 * Every `_free` accepts NULL. The library never prints or exits. */
#ifndef WARDROP_H
#define WARDROP_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define WT_API __attribute__((visibility("default")))

typedef enum wt_status {
    WT_OK = 0,
    WT_FAILURE = 1,  /* memory, the disk, a numerical breakdown */
    WT_BAD_INPUT = 2 /* the caller or the user can put it right */
} wt_status;

typedef struct wt_error {
    wt_status status;
    char message[1024]; /* the place, the cause and the remedy; no final newline */
} wt_error;

#ifdef __cplusplus
}
#endif
#endif
