#include "cli/results.h"

#include "base/text.h"
#include "cli/interrupt.h"
#include "cli/print.h"
#include "formats/results/skims.h"
#include "report/draw/map.h"
#include "study/scenario/name.h"

#include <stdlib.h>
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
    return call->output &&
           (!call->plots || (call->figures = wt_figures_create(call->output, error)));
}

bool wt_wants_geojson(const wt_call *call, const wt_network *network) {
    return wt_call_option(call, "geojson") ||
           (call->plots && (network->geographic || *network->crs) &&
            wt_network_has_coordinates(network));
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

void wt_mention_missing_map(const wt_call *call, const wt_network *network) {
    const char *obstacle = call->plots ? wt_map_obstacle(network) : NULL;
    if (obstacle) {
        wt_say(call, "note: %s", obstacle);
    }
}

void wt_results_draw(const wt_call *call) {
    const char *trouble = wt_figures_draw(call->figures);
    if (trouble) {
        wt_warn("%s", trouble);
    }
}

bool wt_results_report(wt_call *call, wt_page *page, wt_error *error) {
    if (!page) {
        return false;
    }
    wt_results_draw(call);
    call->reported = wt_page_write(page, call->figures, call->output, error);
    wt_page_free(page);
    return call->reported;
}

/* Leaves out the options that change no number, so that equal results have equal summaries. */
static json_t *options_json(const wt_call *call) {
    static const char *const idle[] = {"out", "quiet", "threads", "merge", NULL};
    static const char *const repeated[] = {"set", "vary", NULL};
    json_t *options = json_object();
    bool whole = true;
    for (int i = 0; i < call->given_count; i++) {
        const char *name = call->given[i].option->name, *value = call->given[i].value;
        if (wt_text_choice(name, repeated) >= 0) {
            whole &= json_object_get(options, name) || wt_json_put(options, name, json_array());
            whole &=
                json_array_append_new(json_object_get(options, name), wt_json_text(value)) == 0;
        } else if (wt_text_choice(name, idle) < 0) {
            whole &= wt_json_put(options, name, wt_json_text(value));
        }
    }
    return wt_json_if_whole(options, whole);
}

static json_t *settings_json(const wt_call *call, const wt_keys *keys) {
    json_t *settings = json_object();
    return wt_json_if_whole(settings,
                            wt_json_put(settings, "options", options_json(call)) &&
                                (!keys || wt_json_put(settings, "scenario", wt_json_keys(keys))));
}

static bool add_provenance(json_t *summary, const wt_call *call, const wt_keys *keys) {
    return wt_json_put(summary, "format", json_integer(SUMMARY_FORMAT)) &&
           wt_json_put(summary, "version", json_string(WT_VERSION)) &&
           wt_json_put(summary, "command", json_string(call->command->name)) &&
           wt_json_put(summary, "settings", settings_json(call, keys)) &&
           wt_json_put(summary, "inputs", wt_json_inputs(&call->reading));
}

bool wt_results_commit(wt_call *call, json_t *summary, const wt_keys *keys, wt_error *error) {
    bool done = (add_provenance(summary, call, keys) ||
                 wt_fail(error, "out of memory while writing summary.json")) &&
                wt_write_summary(call->output, summary, error);
    wt_hold_interrupts();
    done = done && wt_output_commit(call->output, error);
    wt_release_interrupts();
    json_decref(summary);
    return done;
}

void wt_results_tell(wt_call *call, wt_digest digest) {
    wt_print_notes(call);
    wt_print_findings(call, &digest);
    wt_say(call, "Results are in %s%s", wt_output_folder(call->output),
           call->reported ? "; start with report.html" : "");
    wt_print_warnings(&digest);
    wt_digest_clear(&digest);
}
