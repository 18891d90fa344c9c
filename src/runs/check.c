/* wardrop-track check: what was read, assumed and found wrong. */
#include "base/number.h"
#include "formats/unread.h"
#include "report/words.h"
#include "runs/load.h"
#include "runs/results.h"

#include <math.h>
#include <string.h>

enum {
    SCREEN_LINES = 40
};

static void describe_layer(const wt_study *study, int layer, wt_notes *notes) {
    const wt_road_system *system = &study->system;
    const wt_matrix *matrix = &system->matrices[layer];
    char pairs[WT_NUMBER_SIZE], peak[WT_NUMBER_SIZE];
    double highest =
        wt_profile_peak(&study->profiles[layer], study->run.start_h, wt_run_end(&study->run));
    wt_note(notes, WT_NOTE_READ, "demand layers", (wt_place){0},
            "layer \"%s\" (class %s): %s %s, %s veh/h at its peak",
            wt_names_at(&system->layer_names, layer),
            wt_names_at(&system->class_names, system->layers[layer].class_index),
            wt_format_readable(pairs, (double)matrix->count), matrix->count == 1 ? "pair" : "pairs",
            wt_format_readable(peak, highest * wt_matrix_total(matrix)));
}

static void describe_change(const wt_road_system *system, int number, wt_notes *notes) {
    const wt_change *change = &system->changes[number];
    int count = change->link_count + (int)change->turn_count;
    char start[WT_CLOCK_SIZE], end[WT_CLOCK_SIZE];
    wt_note(notes, WT_NOTE_READ, "changes", (wt_place){0}, "[%s]: %d %s%s, from %s to %s",
            wt_names_at(&system->change_names, number), count,
            change->turn_count > 0 ? "turn" : "link", count == 1 ? "" : "s",
            isfinite(change->window.start) ? wt_format_clock(start, change->window.start)
                                           : "the start",
            isfinite(change->window.end) ? wt_format_clock(end, change->window.end) : "the end");
}

static void describe(const wt_study *study, wt_notes *notes) {
    const wt_road_system *system = &study->system;
    for (int k = 0; k < system->layer_count; k++) {
        describe_layer(study, k, notes);
    }
    for (int c = 0; c < system->class_count; c++) {
        const wt_class *vehicles = &system->classes[c];
        wt_note(notes, WT_NOTE_READ, "classes", (wt_place){0},
                "class \"%s\": %g pce, toll factor %g, distance factor %g%s",
                wt_names_at(&system->class_names, c), vehicles->pce, vehicles->toll_factor,
                vehicles->distance_factor, vehicles->banned ? ", banned from some links" : "");
    }
    for (int c = 0; c < system->change_count; c++) {
        describe_change(system, c, notes);
    }
    char start[WT_CLOCK_SIZE];
    bool late = study->run.start_h > 0;
    wt_note(notes, WT_NOTE_READ, "run", (wt_place){0},
            "the run lasts %g h%s%s; the gap to reach is %g", study->run.hours,
            late ? " from " : "", late ? wt_format_clock(start, study->run.start_h) : "",
            study->run.gap);
}

static size_t count_notes(const wt_notes *notes, wt_note_level level) {
    size_t count = 0;
    for (size_t i = 0; i < notes->group_count; i++) {
        count += notes->groups[i].level == level ? notes->groups[i].count : 0;
    }
    return count;
}

static int examples_shown(const wt_note_group *group, bool all) {
    return group->level == WT_NOTE_ASSUMED && !all ? 3 : WT_NOTE_EXAMPLES;
}

static bool fills_screen(const wt_notes *notes) {
    size_t lines = 0;
    for (size_t i = 0; i < notes->group_count; i++) {
        size_t count = notes->groups[i].count,
               most = (size_t)examples_shown(&notes->groups[i], false);
        lines += count > most ? most + 1 : count;
    }
    return lines > SCREEN_LINES;
}

/* One line for a group, and the network's name left out. A scenario's parts are all listed. */
static void tell_briefly(wt_call *call, const wt_note_group *group) {
    const char *path = call->operands[0], *first = group->example_count ? group->examples[0] : "";
    size_t length = strlen(path);
    bool of_network =
        strncmp(first, path, length) == 0 && (first[length] == ':' || first[length] == '/');
    const char *place =
        of_network && first[length] == ':' && first[length + 1] != ' ' ? "line " : "";
    first += of_network ? length + strspn(first + length, ":/ ") : 0;
    if (group->count == 1) {
        wt_tell(call, WT_EVENT_FINDING, "  %s%s", place, first);
    } else if (group->level == WT_NOTE_WARNING) {
        wt_tell(call, WT_EVENT_FINDING, "  %s: %s (%s%s)", group->topic, WT_READABLE(group->count),
                place, first);
    } else if (of_network || group->count > WT_NOTE_EXAMPLES) {
        wt_tell(call, WT_EVENT_FINDING, "  %s: %s", group->topic, WT_READABLE(group->count));
    } else {
        wt_tell_group(call, WT_EVENT_FINDING, "  ", group, examples_shown(group, false));
    }
}

static void list_findings(wt_call *call, bool all, bool brief) {
    static const char *const headings[] = {"Read", "Assumed", "Warnings", "Errors"};
    static const char *const levels[] = {"read", "assumed", "warning", "error"};
    static const wt_column columns[] = {
        WT_TEXT("level"), WT_TEXT("topic"), WT_EXACT("count", ""), WT_TEXT("message"), {0}};
    const wt_notes *notes = &call->reading.notes;
    wt_result *table = wt_result_start(&call->results, "notes", columns);
    for (wt_note_level level = WT_NOTE_READ; level <= WT_NOTE_ERROR; level++) {
        bool shown = count_notes(notes, level) > 0 && (!call->quiet || level >= WT_NOTE_WARNING);
        if (shown) {
            wt_tell(call, WT_EVENT_FINDING, "%s", headings[level]);
        }
        for (size_t i = 0; i < notes->group_count; i++) {
            const wt_note_group *group = &notes->groups[i];
            if (group->level != level) {
                continue;
            }
            if (shown && brief && level != WT_NOTE_ERROR) {
                tell_briefly(call, group);
            } else if (shown) {
                wt_tell_group(call, WT_EVENT_FINDING, "  ", group, examples_shown(group, all));
            }
            wt_notes_merge(&call->told, group);
            for (int j = 0; j < group->example_count; j++) {
                wt_result_text(table, levels[level]);
                wt_result_text(table, group->topic);
                wt_result_number(table, (double)group->count);
                wt_result_text(table, group->examples[j]);
            }
        }
        if (shown) {
            wt_tell(call, WT_EVENT_FINDING, "%s", "");
        }
    }
    wt_result_end(table);
}

static bool check(wt_call *call, wt_error *error) {
    wt_notes *notes = &call->reading.notes;
    wt_study *study = wt_call_study(call, WT_FOR_CHECK, error);
    if (study) {
        describe(study, notes);
        wt_note_unread(&call->reading);
    }
    bool all = wt_call_option(call, "examples") != NULL, brief = !all && fills_screen(notes);
    list_findings(call, all, brief);
    size_t errors = notes->error_count, warnings = count_notes(notes, WT_NOTE_WARNING);
    if (study) {
        wt_say(call, "No errors, and %zu warning%s.%s", warnings, warnings == 1 ? "" : "s",
               brief ? " Give --examples to see more of each." : "");
    } else if (wt_error_is_noted(error, notes)) {
        wt_error_set(error, WT_BAD_INPUT, "%zu error%s found", errors, errors == 1 ? "" : "s");
    }
    wt_notes_clear(notes);
    bool done =
        study && wt_call_finish(call, (wt_ending){json_object(), .keys = &study->keys}, error);
    wt_study_free(study);
    return done;
}

static const wt_option options[] = {
    {"examples", NULL, "always show up to ten examples of each finding", NULL}, {0}};

const wt_command wt_command_check = {
    .name = "check",
    .operands = "NETWORK [SCENARIO]",
    .summary = "what was read, assumed and found wrong",
    .details = "Lists every problem at once, solves nothing and writes no files. The exit status\n"
               "is 2 if there are errors, and 0 if there are only warnings.",
    .min_operands = 1,
    .max_operands = 2,
    .options = options,
    .shared_options = WT_STUDY_OPTIONS | WT_SPAN_OPTIONS,
    .run = check};
