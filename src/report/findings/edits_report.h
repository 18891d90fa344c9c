/* What a scenario changes, in a planner's words and on the map. */
#ifndef WT_REPORT_EDITS_REPORT_H
#define WT_REPORT_EDITS_REPORT_H

#include "network/street_plan.h"
#include "report/page/page.h"
#include "report/words.h"
#include "study/study.h"

typedef struct wt_edits {
    const wt_study *study;
    const wt_street_plan *streets; /* of its network */
    /* What the two share is no news. Without a base, neither are the usual demand, the classes and
     * the speeds by road type that `calibrate` sets. */
    const wt_study *base;
    wt_window span; /* the times that the results cover; one that is empty stands for its start */
} wt_edits;

/* "closes High Street from 07:00 to 10:00, and raises all demand by 15%", or nothing. */
wt_sentence wt_say_edits(const wt_edits *edits);

/* Marks the links that those edits name. `frames` may be NULL. */
void wt_mark_edits(const wt_edits *edits, wt_frames *frames);

/* For a run without a base: opens its findings with the edits, if there are any. The second also
 * marks them. */
void wt_edits_to_digest(const wt_edits *edits, wt_digest *digest);
void wt_edits_to_page(const wt_edits *edits, wt_frames *frames, wt_page *page);

#endif
