/* summary.json, and the values that go into it. */
#ifndef WT_FORMATS_JSON_H
#define WT_FORMATS_JSON_H

#include "base/output.h"
#include "formats/reading.h"
#include "study/scenario/keys.h"

#include <jansson.h>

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
