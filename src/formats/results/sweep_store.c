#include "formats/results/sweep_store.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>

json_t *wt_run_identity(const char *name, const wt_study *study, const wt_reading *reading,
                        wt_error *error) {
    json_t *inputs = json_array();
    bool whole = true;
    for (size_t i = 0; i < reading->input_count; i++) {
        const wt_input *input = &reading->inputs[i];
        whole &= json_array_append_new(
                     inputs, json_sprintf("%zu bytes, crc32 %08x", input->size, input->crc32)) == 0;
    }
    json_t *identity =
        whole ? json_pack("{so ss so sO}", "name", wt_json_text(name), "version", WT_VERSION,
                          "settings", wt_json_keys(&study->keys), "inputs", inputs)
              : NULL;
    json_decref(inputs);
    if (study->base &&
        json_object_set_new(identity, "base", wt_json_keys(&study->base->keys)) != 0) {
        json_decref(identity);
        identity = NULL;
    }
    if (!identity) {
        wt_error_set(error, WT_FAILURE, "out of memory");
    }
    return identity;
}

/* FNV-1a. */
static int hash_text(const char *text, size_t size, void *context) {
    uint64_t *hash = context;
    for (size_t i = 0; i < size; i++) {
        *hash = (*hash ^ (unsigned char)text[i]) * UINT64_C(0x100000001b3);
    }
    return 0;
}

static char *run_path(const char *folder, const json_t *identity, const char *file,
                      wt_error *error) {
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    json_dump_callback(identity, hash_text, &hash, JSON_COMPACT);
    return wt_text_format(error, "%s/runs/%016" PRIx64 "%s", folder, hash, file);
}

static json_t *symptoms_to_json(const wt_symptoms *s) {
    return json_pack("[fffffof]", s->trip_hours, s->free_trip_hours, s->slowdown, s->speed,
                     s->saturation, wt_json_text(s->link), s->route_miss);
}

/* A record without them has nothing odd. */
static wt_symptoms symptoms_from_json(json_t *list) {
    wt_symptoms s = {0};
    const char *link = "";
    json_unpack(list, "[FFFFFsF]", &s.trip_hours, &s.free_trip_hours, &s.slowdown, &s.speed,
                &s.saturation, &link, &s.route_miss);
    snprintf(s.link, sizeof s.link, "%s", link);
    return s;
}

json_t *wt_record_recall(const char *folder, const json_t *identity) {
    char *path = run_path(folder, identity, "/summary.json", NULL);
    json_t *record = path ? json_load_file(path, 0, NULL) : NULL;
    free(path);
    return wt_json_if_whole(record, json_equal(json_object_get(record, "run"), identity));
}

bool wt_record_store(const char *folder, json_t *identity, json_t *record, wt_error *error) {
    char *path = run_path(folder, identity, "", error);
    wt_output *output = path ? wt_output_create(path, error) : NULL;
    bool done =
        output &&
        (json_object_set(record, "run", identity) == 0 || wt_fail(error, "out of memory")) &&
        wt_write_summary(output, record, error) && wt_output_commit(output, error);
    wt_output_free(output);
    json_decref(record);
    free(path);
    return done;
}

bool wt_run_recall(const char *folder, const json_t *identity, wt_outcome *outcome) {
    json_t *record = wt_record_recall(folder, identity);
    bool found = wt_outcome_from_json(outcome, record);
    outcome->symptoms = symptoms_from_json(json_object_get(record, "symptoms"));
    json_decref(record);
    return found;
}

bool wt_run_store(const char *folder, json_t *identity, const wt_outcome *outcome,
                  wt_error *error) {
    json_t *record = wt_outcome_to_json(outcome);
    json_object_set_new(record, "symptoms", symptoms_to_json(&outcome->symptoms));
    return wt_record_store(folder, identity, record, error);
}
