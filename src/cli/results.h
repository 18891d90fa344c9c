/* The folder of a call's results, and its summary.json. */
#ifndef WT_CLI_RESULTS_H
#define WT_CLI_RESULTS_H

#include "cli/command.h"
#include "formats/results/result_files.h"
#include "report/page/page.h"
#include "study/pairs.h"

/* A new string: --out, or else out/NAME, where NAME comes from the command and its operands. */
char *wt_results_folder(const wt_call *call, wt_error *error);

/* Sets `call->output` to that folder, and `call->figures`. Until the commit, Ctrl-C or a failure
 * discards what was staged. */
bool wt_results_open(wt_call *call, wt_error *error);

/* Writes summary.json and puts all results in place. After the command's own keys in `summary`
 * come the format's and the program's version, the settings (the options given and, unless NULL,
 * the scenario's `keys`) and the checksums of `call->reading.inputs`. Releases `summary`, even on
 * failure; NULL counts as having run out of memory. */
bool wt_results_commit(wt_call *call, json_t *summary, const wt_keys *keys, wt_error *error);

/* Whether --geojson was given, or else figures are drawn and `network` has a place on Earth. */
bool wt_wants_geojson(const wt_call *call, const wt_network *network);

/* Refuses a bad --skims, before any work is done. */
bool wt_check_skim_format(const wt_call *call, wt_error *error);

/* Stages STEM.csv or STEM.omx, if --skims asks for it. */
bool wt_results_skims(const wt_call *call, const char *stem, const wt_road_system *system,
                      const wt_pairs *pairs, wt_error *error);

/* Says why, if there should be a map of `network` but cannot be. */
void wt_mention_missing_map(const wt_call *call, const wt_network *network);

/* Draws `call->figures`, if any, and warns if gnuplot is missing or fails. */
void wt_results_draw(const wt_call *call);

/* Draws the figures, stages `page` as report.html and frees it. NULL counts as a failure that
 * `error` already describes. */
bool wt_results_report(wt_call *call, wt_page *page, wt_error *error);

/* Prints the notes that are left, `digest` and where the results are. Clears `digest`. */
void wt_results_tell(wt_call *call, wt_digest digest);

#endif
