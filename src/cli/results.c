#include "cli/results.h"

#include "base/memory.h"
#include "base/text.h"
#include "cli/interrupt.h"
#include "cli/print.h"
#include "formats/skims.h"
#include "study/name.h"

#include <math.h>
#include <string.h>

enum {
    SUMMARY_FORMAT = 1
};

/* out/FIRST[-LAST][-COMMAND], from the first and the last operand. */
static char *default_folder(const wt_call *call, wt_error *error) {
    const char *command = call->command->name;
    int count = call->operand_count;
    bool plain = strcmp(command, "track") == 0 || strcmp(command, "experiment") == 0;
    char *first = wt_study_name(count > 0 ? call->operands[0] : "results", error);
    char *last = count > 1 ? wt_study_name(call->operands[count - 1], error) : NULL;
    char *folder = NULL;
    if (first && (last || count <= 1)) {
        folder = wt_text_format(error, "out/%s%s%s%s%s", first, last ? "-" : "", last ? last : "",
                                plain ? "" : "-", plain ? "" : command);
    }
    free(first);
    free(last);
    return folder;
}

char *wt_results_folder(const wt_call *call, wt_error *error) {
    const char *given = wt_call_option(call, "out");
    if (given && !*given) {
        wt_error_set(error, WT_BAD_INPUT, "--out is empty; name a folder");
        return NULL;
    }
    return given ? wt_text_copy(given, error) : default_folder(call, error);
}

bool wt_results_open(wt_call *call, wt_error *error) {
    char *folder = wt_results_folder(call, error);
    call->output = folder ? wt_output_create(folder, error) : NULL;
    free(folder);
    wt_discard_on_interrupt(call->output);
    return call->output != NULL;
}

bool wt_wants_geojson(const wt_call *call, const wt_network *network) {
    return wt_call_option(call, "geojson") ||
           (call->plots && (network->geographic || *network->crs) &&
            wt_network_has_coordinates(network));
}

bool wt_results_geojson(wt_call *call, const char *name, const wt_network *network,
                        const wt_geojson_column *columns, int column_count, wt_error *error) {
    FILE *file = wt_output_open(call->output, name, error);
    if (!file) {
        return false;
    }
    bool done = wt_write_geojson(file, network, columns, column_count, &call->reading.notes, error);
    return wt_output_close(call->output, file, name, error) && done;
}

/* In the order of wt_skim_format. */
static const char *const skim_formats[] = {"csv", "omx", NULL};

bool wt_check_skim_format(const wt_call *call, wt_error *error) {
    return wt_call_choice(call, "skims", skim_formats, &(int){0}, error);
}

bool wt_results_skims(const wt_call *call, const char *stem, const wt_road_system *system,
                      const wt_pairs *pairs, wt_error *error) {
    const char *format = wt_call_option(call, "skims");
    return !format ||
           wt_write_skims(call->output, stem, (wt_skim_format)wt_text_choice(format, skim_formats),
                          pairs->skims, pairs->count, system->network, &system->class_names, error);
}

void wt_results_draw(wt_figures *figures) {
    const char *trouble = wt_figures_draw(figures);
    if (trouble) {
        wt_warn("%s", trouble);
    }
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

/* Takes over `value`. Jansson accepts NULL for either, and then fails. */
static bool put(json_t *object, const char *key, json_t *value) {
    json_t *name = wt_json_text(key);
    bool done = json_object_set_new(object, json_string_value(name), value) == 0;
    json_decref(name);
    return done;
}

static json_t *or_release(json_t *value, bool whole) {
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
            whole &= put(values, section->keys[k].name, wt_json_text(section->keys[k].value));
        }
        whole &= put(sections, section->title, values);
    }
    return or_release(sections, whole);
}

/* Leaves out the options that change no number, so that equal results have equal summaries. */
static json_t *options_json(const wt_call *call) {
    static const char *const idle[] = {"out", "quiet", "threads", "set", "vary", "merge", NULL};
    json_t *options = json_object();
    bool whole = true;
    for (int i = 0; i < call->given_count; i++) {
        const char *name = call->given[i].option->name;
        if (wt_text_choice(name, idle) < 0) {
            whole &= put(options, name, wt_json_text(call->given[i].value));
        }
    }
    return or_release(options, whole);
}

static json_t *inputs_json(const wt_reading *reading) {
    json_t *inputs = json_array();
    bool whole = true;
    for (size_t i = 0; i < reading->input_count; i++) {
        const wt_input *input = &reading->inputs[i];
        json_t *entry =
            json_pack("{so sI so}", "path", wt_json_text(input->path), "bytes",
                      (json_int_t)input->size, "crc32", json_sprintf("%08x", input->crc32));
        whole &= json_array_append_new(inputs, entry) == 0;
    }
    return or_release(inputs, whole);
}

static bool add_provenance(json_t *summary, const wt_call *call, const wt_keys *keys) {
    json_t *settings = json_object();
    bool whole = put(settings, "options", options_json(call)) &&
                 (!keys || put(settings, "scenario", wt_json_keys(keys)));
    whole = whole && put(summary, "format", json_integer(SUMMARY_FORMAT)) &&
            put(summary, "version", json_string(WT_VERSION)) &&
            put(summary, "command", json_string(call->command->name));
    json_t *earlier = json_object_get(summary, "settings");
    whole = whole && (earlier ? json_object_update(earlier, settings)
                              : json_object_set(summary, "settings", settings)) == 0;
    json_decref(settings);
    return whole && put(summary, "inputs", inputs_json(&call->reading));
}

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

bool wt_results_commit(wt_call *call, json_t *summary, const wt_keys *keys, wt_error *error) {
    bool done = (add_provenance(summary, call, keys) ||
                 wt_fail(error, "out of memory while writing summary.json")) &&
                wt_write_summary(call->output, summary, error) &&
                wt_commit_uninterrupted(call->output, error);
    json_decref(summary);
    return done;
}
