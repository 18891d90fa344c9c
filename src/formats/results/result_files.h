/* What the writers of results share: cells, JSON values, GeoJSON layers and summary.json. */
#ifndef WT_FORMATS_RESULT_FILES_H
#define WT_FORMATS_RESULT_FILES_H

#include "base/csv.h"
#include "base/output.h"
#include "formats/reading.h"
#include "formats/results/geojson.h"
#include "study/scenario/keys.h"

#include <jansson.h>

/* The three cells link,from,to. */
void wt_csv_link(wt_csv *csv, const wt_network *network, int link);

/* Stages the GeoJSON file called `name`. */
bool wt_stage_geojson(wt_output *output, const char *name, const wt_network *network,
                      const wt_geojson_column *columns, int column_count, wt_notes *notes,
                      wt_error *error);

/* Stages `summary` as summary.json. */
bool wt_write_summary(wt_output *output, const json_t *summary, wt_error *error);

/* A number, or null for one that is not finite. */
json_t *wt_json_number(double value);

/* A string, with "?" for bytes that are not UTF-8. */
json_t *wt_json_text(const char *text);

/* An object of sections, each an object of its keys' texts. */
json_t *wt_json_keys(const wt_keys *keys);

/* An array of the files read, each with its path, size and checksum. */
json_t *wt_json_inputs(const wt_reading *reading);

/* Takes over `value`, and fails if it or `object` is NULL. `key` may be users' text. */
bool wt_json_put(json_t *object, const char *key, json_t *value);

/* `value` if it is `whole`; otherwise releases it and returns NULL. */
json_t *wt_json_if_whole(json_t *value, bool whole);

#endif
