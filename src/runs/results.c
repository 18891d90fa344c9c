#include "runs/results.h"

#include "base/text.h"
#include "formats/results/skims.h"
#include "formats/unread.h"
#include "report/draw/map.h"
#include "report/words.h"
#include "runs/load.h"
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

bool wt_call_folder(const wt_call *call, char **folder, wt_error *error) {
    const char *given = wt_call_option(call, "out");
    *folder = NULL;
    if (given && !*given) {
        return wt_refuse(error, "--out is empty; name a folder");
    }
    return (!given && !call->client.default_folder) ||
           (*folder = given ? wt_text_copy(given, error) : default_folder(call, error));
}

bool wt_call_open(wt_call *call, wt_error *error) {
    char *folder;
    wt_output **output = &call->results.output;
    bool ok = wt_call_folder(call, &folder, error) &&
              (!folder || (*output = wt_output_create(folder, error)));
    free(folder);
    wt_call_enter(call, WT_STAGING);
    return ok && (!call->plots || (call->figures = wt_figures_create(*output, error)));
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

void wt_call_skims(wt_call *call, const char *stem, const wt_road_system *system,
                   const wt_pairs *pairs) {
    const char *format = wt_call_option(call, "skims");
    if (format && stem) {
        wt_write_skims(&call->results, stem, (wt_skim_format)wt_text_choice(format, skim_formats),
                       pairs->skims, pairs->count, system->network, &system->class_names);
    }
}

void wt_mention_missing_map(wt_call *call, const wt_network *network) {
    const char *obstacle = call->plots ? wt_map_obstacle(network) : NULL;
    if (obstacle) {
        wt_note(&call->reading.notes, WT_NOTE_ASSUMED, "no map", (wt_place){0}, "%s", obstacle);
    }
}

/* Leaves out the options that change no number, so that equal results have equal summaries. */
static json_t *options_json(const wt_call *call) {
    static const char *const idle[] = {"out", "quiet", "threads", "merge", NULL};
    json_t *options = json_object();
    bool whole = true;
    for (int i = 0; i < call->given_count; i++) {
        const char *name = call->given[i].option->name, *value = call->given[i].value;
        if (wt_option_repeats(call->given[i].option)) {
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

/* A sentence for each example, and one for each group that has more. */
static json_t *notes_json(const wt_notes *notes, wt_note_level level) {
    json_t *list = json_array();
    bool whole = true;
    for (size_t i = 0; i < notes->group_count; i++) {
        const wt_note_group *group = &notes->groups[i];
        for (int j = 0; group->level == level && j < group->example_count; j++) {
            whole &= json_array_append_new(list, wt_json_text(group->examples[j])) == 0;
        }
        if (group->level == level && (size_t)group->example_count < group->count) {
            char rest[WT_SENTENCE_SIZE];
            snprintf(rest, sizeof rest, "%s in all: %s", WT_READABLE(group->count), group->topic);
            whole &= json_array_append_new(list, wt_json_text(rest)) == 0;
        }
    }
    return wt_json_if_whole(list, whole);
}

static bool rests_on_a_guess(const wt_notes *notes) {
    bool found = false;
    for (size_t i = 0; i < notes->group_count; i++) {
        found |= strcmp(notes->groups[i].topic, WT_GUESS_TOPIC) == 0;
    }
    return found;
}

static bool add_provenance(json_t *summary, const wt_call *call, const wt_keys *keys) {
    return (!rests_on_a_guess(&call->told) ||
            wt_json_put(summary, "demand_guessed", json_true())) &&
           wt_json_put(summary, "warnings", notes_json(&call->told, WT_NOTE_WARNING)) &&
           wt_json_put(summary, "notes", notes_json(&call->told, WT_NOTE_ASSUMED)) &&
           wt_json_put(summary, "format", json_integer(SUMMARY_FORMAT)) &&
           wt_json_put(summary, "version", json_string(WT_VERSION)) &&
           wt_json_put(summary, "command", json_string(call->command->name)) &&
           wt_json_put(summary, "settings", settings_json(call, keys)) &&
           wt_json_put(summary, "inputs", wt_json_inputs(&call->reading));
}

/* The digest's warnings are told last, where they are seen, but must be in the files before. */
static void record_warnings(wt_call *call, const wt_digest *digest) {
    for (size_t i = 0; i < digest->count; i++) {
        const wt_digest_line *line = &digest->lines[i];
        if (line->kind == WT_LINE_WARNING) {
            wt_note(&call->told, WT_NOTE_WARNING, line->text, (wt_place){0}, "%s", line->text);
        }
    }
}

static void tell_ending(wt_call *call, const wt_ending *ending, bool aside) {
    const wt_digest *digest = &ending->digest;
    wt_say_findings(call, digest);
    if (call->results.output) {
        wt_say(call, "Results are in %s%s%s", wt_output_folder(call->results.output),
               aside ? "/partial" : "", ending->page ? "; start with report.html" : "");
    }
    for (size_t i = 0; i < digest->count; i++) {
        if (digest->lines[i].kind == WT_LINE_WARNING) {
            wt_tell(call, WT_EVENT_WARNING, "%s", digest->lines[i].text);
        }
    }
    if (digest->out_of_memory) {
        wt_tell(call, WT_EVENT_WARNING,
                "memory ran out, so this summary is incomplete; see summary.json");
    }
}

static bool write_files(wt_call *call, const wt_ending *ending, bool aside, bool keep_earlier,
                        wt_error *error) {
    wt_output *output = call->results.output;
    if (ending->page) {
        wt_page_notes(ending->page, &call->told);
    }
    if ((ending->page && !wt_page_write(ending->page, call->figures, output, error)) ||
        !wt_write_summary(output, ending->summary, error) ||
        !wt_tell_progress(call, "Writing", 1, error)) {
        return false;
    }
    wt_call_enter(call, WT_COMMITTING);
    bool done = aside ? wt_output_copy_to(output, true, "partial", error)
                      : (!keep_earlier || wt_output_copy_to(output, false, "earlier", error)) &&
                            wt_output_commit(output, error);
    wt_call_enter(call, WT_COMMITTED);
    return done;
}

bool wt_call_finish(wt_call *call, wt_ending ending, wt_error *error) {
    call->summary = ending.summary;
    bool done = wt_results_end(&call->results, error);
    const char *trouble = done ? wt_figures_draw(call->figures) : NULL;
    const wt_output *output = call->results.output;
    bool aside = output && call->incomplete && wt_output_has_earlier(output, "summary.json");
    bool keep_earlier = trouble && !aside && wt_output_has_earlier(output, ".png");
    if (trouble) {
        wt_note(&call->reading.notes, WT_NOTE_WARNING, "figures", (wt_place){0}, "%s%s", trouble,
                keep_earlier ? " The results before these are kept in the subfolder \"earlier\"."
                             : "");
    }
    wt_note_unread(&call->reading);
    wt_tell_notes(call);
    record_warnings(call, &ending.digest);
    done = done &&
           (add_provenance(ending.summary, call, ending.keys) ||
            wt_fail(error, "out of memory while writing summary.json")) &&
           (!call->results.output || write_files(call, &ending, aside, keep_earlier, error));
    if (done) {
        tell_ending(call, &ending, aside);
    }
    wt_digest_clear(&ending.digest);
    wt_page_free(ending.page);
    return done;
}
