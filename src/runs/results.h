/* How a run gives its results. It loads its input (runs/load.h), calls wt_call_open, works while it
 * tells its progress (runs/tell.h), fills tables in `call->results` (formats/results/result.h),
 * adds to `call->figures`, and ends with wt_call_finish. Notes go to `call->reading.notes` at any
 * time. */
#ifndef WT_RUNS_RESULTS_H
#define WT_RUNS_RESULTS_H

#include "formats/results/json.h"
#include "report/page/page.h"
#include "runs/tell.h"
#include "study/pairs.h"

/* Sets `*folder` to a new string, --out or else out/NAME, where NAME comes from the command and its
 * operands; or to NULL if the client wants no files. */
bool wt_call_folder(const wt_call *call, char **folder, wt_error *error);

/* Opens that folder for the tables and the figures. Until the end, Ctrl-C or a failure discards
 * what was staged. */
bool wt_call_open(wt_call *call, wt_error *error);

/* What a run ends with. */
typedef struct wt_ending {
    json_t *summary;     /* the command's own keys; NULL counts as having run out of memory */
    const wt_keys *keys; /* the scenario's, or NULL */
    wt_digest digest;
    wt_page *page; /* report.html, or NULL */
} wt_ending;

/* Ends the tables, draws the figures, writes the page and summary.json, puts all in place and says
 * the findings. The page and the summary gain all notes and warnings, the digest's too, and the
 * summary also the versions, the settings and the inputs' checksums. Frees the contents of
 * `ending`, even on failure. */
bool wt_call_finish(wt_call *call, wt_ending ending, wt_error *error);

/* Whether --geojson was given, or else figures are drawn and `network` has a place on Earth. */
bool wt_wants_geojson(const wt_call *call, const wt_network *network);

/* Refuses a bad --skims, before any work is done. */
bool wt_check_skim_format(const wt_call *call, wt_error *error);

/* Adds the table STEM, or STEM.omx, if --skims asks for it. */
void wt_call_skims(wt_call *call, const char *stem, const wt_road_system *system,
                   const wt_pairs *pairs);

/* Notes why, if there should be a map of `network` but cannot be. */
void wt_mention_missing_map(wt_call *call, const wt_network *network);

#endif
