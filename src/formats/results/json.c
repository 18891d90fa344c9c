#include "formats/results/json.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>

bool wt_write_summary(wt_output *output, const json_t *summary, wt_error *error) {
    FILE *file = wt_output_open(output, "summary.json", error);
    if (!file) {
        return false;
    }
    bool dumped = json_dumpf(summary, file, JSON_INDENT(2)) == 0;
    fputc('\n', file);
    return wt_output_close(output, file, "summary.json", error) &&
           (dumped || wt_fail(error, "out of memory while writing summary.json"));
}

json_t *wt_json_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *wt_json_text(const char *text) {
    json_t *string = json_string(text);
    char *plain = string ? NULL : wt_text_copy(text, NULL);
    if (plain) {
        for (char *c = plain; *c; c++) {
            if ((unsigned char)*c >= 0x80) {
                *c = '?';
            }
        }
        string = json_string(plain);
        free(plain);
    }
    return string;
}

bool wt_json_put(json_t *object, const char *key, json_t *value) {
    json_t *name = wt_json_text(key);
    bool done = json_object_set_new(object, json_string_value(name), value) == 0;
    json_decref(name);
    return done;
}

json_t *wt_json_if_whole(json_t *value, bool whole) {
    if (!whole) {
        json_decref(value);
    }
    return whole ? value : NULL;
}

json_t *wt_json_keys(const wt_keys *keys) {
    json_t *sections = json_object();
    bool whole = true;
    for (size_t s = 0; s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        json_t *values = json_object();
        for (size_t k = 0; k < section->count; k++) {
            whole &=
                wt_json_put(values, section->keys[k].name, wt_json_text(section->keys[k].value));
        }
        whole &= wt_json_put(sections, section->title, values);
    }
    return wt_json_if_whole(sections, whole);
}

json_t *wt_json_inputs(const wt_reading *reading) {
    json_t *inputs = json_array();
    bool whole = true;
    for (size_t i = 0; i < reading->input_count; i++) {
        const wt_input *input = &reading->inputs[i];
        json_t *entry =
            json_pack("{so sI so}", "path", wt_json_text(input->path), "bytes",
                      (json_int_t)input->size, "crc32", json_sprintf("%08x", input->crc32));
        whole &= json_array_append_new(inputs, entry) == 0;
    }
    return wt_json_if_whole(inputs, whole);
}
