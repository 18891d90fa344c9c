/* The options of `solve` and `compare` that ask about routes. */
#ifndef WT_RUNS_ROUTE_OPTIONS_H
#define WT_RUNS_ROUTE_OPTIONS_H

#include "runs/command.h"
#include "study/routes/request.h"

/* clang-format off */
#define WT_ROUTE_OPTIONS                                                                           \
    {"all-pairs", NULL, "with --skims: every two zones, with or without demand", NULL},            \
    {"select", "LINKS", "the trips that use any of these links or streets", NULL},                 \
    {"select-all", NULL, "with --select: only the trips that use all of the links", NULL},         \
    {"select-zone", "ZONES", "the trips that start or end in these zones", NULL},                  \
    {"select-from", "ZONES", "the trips that start in these zones", NULL},                         \
    {"select-to", "ZONES", "the trips that end in these zones", NULL}
/* clang-format on */

/* The name of one of those options that was given, or NULL. */
const char *wt_route_option_given(const wt_call *call);

/* Refuses an option that lacks the one it goes with, before any work is done. */
bool wt_check_route_options(const wt_call *call, wt_error *error);

/* Fills the zeroed `request` for `study`. The names in --select are looked up in `named`, which may
 * be another scenario's network, and then matched by id. Clear `request` in any case. */
bool wt_read_route_request(const wt_call *call, const wt_study *study, const wt_network *named,
                           wt_route_request *request, wt_error *error);

/* Whether `network` has all that --select names. */
bool wt_has_selected_links(const wt_call *call, const wt_network *network);

#endif
