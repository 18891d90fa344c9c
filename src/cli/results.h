/* The folder of a call's results, and its summary.json. */
#ifndef WT_CLI_RESULTS_H
#define WT_CLI_RESULTS_H

#include "cli/command.h"
#include "formats/geojson.h"
#include "report/figure.h"
#include "study/pairs.h"

#include <jansson.h>

/* A new string: --out, or else out/NAME, where NAME comes from the command and its operands. */
char *wt_results_folder(const wt_call *call, wt_error *error);

/* Sets `call->output` to that folder. Until the commit, Ctrl-C or a failure discards what was
 * staged. */
bool wt_results_open(wt_call *call, wt_error *error);

/* Writes summary.json and puts all results in place. After the command's own keys in `summary`
 * come the format's and the program's version, the settings (the options given and, unless NULL,
 * the scenario's `keys`) and the checksums of `call->reading.inputs`. Releases `summary`, even on
 * failure; NULL counts as having run out of memory. */
bool wt_results_commit(wt_call *call, json_t *summary, const wt_keys *keys, wt_error *error);

/* Whether --geojson was given, or else figures are drawn and `network` has a place on Earth. */
bool wt_wants_geojson(const wt_call *call, const wt_network *network);

/* Stages the GeoJSON file called `name`. */
bool wt_results_geojson(wt_call *call, const char *name, const wt_network *network,
                        const wt_geojson_column *columns, int column_count, wt_error *error);

/* Refuses a bad --skims, before any work is done. */
bool wt_check_skim_format(const wt_call *call, wt_error *error);

/* Stages STEM.csv or STEM.omx, if --skims asks for it. */
bool wt_results_skims(const wt_call *call, const char *stem, const wt_road_system *system,
                      const wt_pairs *pairs, wt_error *error);

/* Draws `figures`, which may be NULL, and warns if gnuplot is missing or fails. */
void wt_results_draw(wt_figures *figures);

/* Stages `summary` as it is. */
bool wt_write_summary(wt_output *output, const json_t *summary, wt_error *error);

/* An object of sections, each an object of its keys' texts. */
json_t *wt_json_keys(const wt_keys *keys);

/* A JSON number, or null for one that is not finite. */
json_t *wt_json_number(double value);

/* A JSON string, with "?" for bytes that are not UTF-8. */
json_t *wt_json_text(const char *text);

#endif
