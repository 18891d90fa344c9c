#include "cli/load.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "cli/print.h"
#include "formats/study_file.h"

#include <string.h>

static bool apply_assignment(wt_keys *keys, const char *assignment, wt_error *error) {
    char *path = wt_text_copy(assignment, error);
    char *equals = path ? strchr(path, '=') : NULL;
    bool done = path && (equals || wt_refuse(error,
                                             "--set is \"%s\"; write KEY=VALUE, such as "
                                             "demand.outbound.mean=0.5",
                                             assignment));
    if (done) {
        *equals = '\0';
        done = wt_keys_set(keys, wt_text_trim(path), wt_text_trim(equals + 1),
                           (wt_place){"--set", 0}, error);
    }
    free(path);
    return done;
}

static bool collect_overrides(const wt_call *call, wt_keys *keys, wt_error *error) {
    bool done = true;
    for (int i = 0; done && i < call->given_count; i++) {
        const wt_given_option *given = &call->given[i];
        char source[64];
        snprintf(source, sizeof source, "--%s", given->option->name);
        if (given->option->key) {
            done =
                (*given->value || wt_refuse(error, "%s is empty", source)) &&
                wt_keys_set(keys, given->option->key, given->value, (wt_place){source, 0}, error);
        } else if (strcmp(source, "--set") == 0) {
            done = apply_assignment(keys, given->value, error);
        }
    }
    return done;
}

static bool record_group(wt_names *sentences, const wt_note_group *group, wt_error *error) {
    if (group->count <= 2) {
        bool done = true;
        for (int i = 0; done && i < group->example_count; i++) {
            done = wt_names_add(sentences, group->examples[i], error) >= 0;
        }
        return done;
    }
    char count[WT_NUMBER_SIZE];
    char *sentence = wt_text_format(error, "%s: %s. For example, %s", group->topic,
                                    wt_format_readable(count, (double)group->count),
                                    group->example_count > 0 ? group->examples[0] : "");
    bool done = sentence && wt_names_add(sentences, sentence, error) >= 0;
    free(sentence);
    return done;
}

wt_study *wt_call_scenario(const wt_call *call, wt_reading *reading, const char *scenario,
                           const wt_keys *last_word, wt_purpose purpose, wt_error *error) {
    wt_keys overrides = {0};
    wt_study_request request = {call->operands[0], scenario, &overrides, purpose};
    wt_study *study = NULL;
    if (collect_overrides(call, &overrides, error) &&
        (!last_word || wt_keys_overlay(&overrides, last_word, error))) {
        study = wt_load_study(reading, &request, error);
    }
    wt_keys_clear(&overrides);
    for (size_t i = 0; study && i < reading->notes.group_count; i++) {
        const wt_note_group *group = &reading->notes.groups[i];
        if (group->level != WT_NOTE_READ && !record_group(&study->assumptions, group, error)) {
            wt_study_free(study);
            study = NULL;
        }
    }
    return study;
}

wt_study *wt_call_study(wt_call *call, wt_purpose purpose, wt_error *error) {
    const char *scenario = call->operand_count > 1 ? call->operands[1] : NULL;
    wt_study *study = wt_call_scenario(call, &call->reading, scenario, NULL, purpose, error);
    if (study && purpose != WT_FOR_CHECK) {
        wt_print_notes(call);
    }
    return study;
}
