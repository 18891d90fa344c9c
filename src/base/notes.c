#include "base/notes.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>

static wt_note_group *group_for(wt_notes *notes, wt_note_level level, const char *topic) {
    for (size_t i = notes->group_count; i-- > 0;) {
        if (notes->groups[i].level == level && strcmp(notes->groups[i].topic, topic) == 0) {
            return &notes->groups[i];
        }
    }
    if (!WT_RESERVE(notes->groups, notes->group_capacity, notes->group_count + 1, NULL)) {
        return NULL;
    }
    wt_note_group *group = &notes->groups[notes->group_count];
    *group = (wt_note_group){.level = level, .topic = wt_text_copy(topic, NULL)};
    notes->group_count += group->topic != NULL;
    return group->topic ? group : NULL;
}

static char *with_place(wt_place place, const char *message) {
    if (!place.file) {
        return wt_text_copy(message, NULL);
    }
    return place.line > 0 ? wt_text_format(NULL, "%s:%ld: %s", place.file, place.line, message)
                          : wt_text_format(NULL, "%s: %s", place.file, message);
}

void wt_note(wt_notes *notes, wt_note_level level, const char *topic, wt_place place,
             const char *format, ...) {
    notes->error_count += level == WT_NOTE_ERROR;
    wt_note_group *group = group_for(notes, level, topic);
    if (!group || group->count++ >= WT_NOTE_EXAMPLES) {
        return;
    }
    char message[sizeof(wt_error)] = "";
    va_list values;
    va_start(values, format);
    wt_vprint(message, sizeof message, format, values);
    va_end(values);
    char *example = with_place(place, message);
    if (example) {
        group->examples[group->example_count++] = example;
    }
}

bool wt_notes_merge(wt_notes *notes, const wt_note_group *group) {
    wt_note_group *into = group_for(notes, group->level, group->topic);
    bool news = !into;
    for (int i = 0; into && i < group->example_count; i++) {
        bool known = false;
        for (int j = 0; j < into->example_count; j++) {
            known |= strcmp(into->examples[j], group->examples[i]) == 0;
        }
        news |= !known;
        if (!known && into->example_count < WT_NOTE_EXAMPLES) {
            into->examples[into->example_count] = wt_text_copy(group->examples[i], NULL);
            into->example_count += into->examples[into->example_count] != NULL;
        }
    }
    if (into && news) {
        into->count += group->count;
    }
    return news;
}

bool wt_notes_pass(const wt_notes *notes, wt_error *error) {
    for (size_t i = 0; i < notes->group_count; i++) {
        const wt_note_group *group = &notes->groups[i];
        if (group->level == WT_NOTE_ERROR && group->example_count > 0) {
            return wt_refuse(error, "%s", group->examples[0]);
        }
    }
    return notes->error_count == 0 || wt_fail(error, "out of memory while noting bad input");
}

void wt_notes_clear(wt_notes *notes) {
    for (size_t i = 0; i < notes->group_count; i++) {
        free(notes->groups[i].topic);
        for (int j = 0; j < notes->groups[i].example_count; j++) {
            free(notes->groups[i].examples[j]);
        }
    }
    free(notes->groups);
    *notes = (wt_notes){0};
}
