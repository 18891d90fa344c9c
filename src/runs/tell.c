#include "runs/tell.h"

#include "base/c_locale.h"
#include "report/words.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_ROOM = 24 /* for a finding beside its label */
};

static void send_event(wt_call *call, wt_event event) {
    call->cancelled |=
        call->client.listener && !call->client.listener(call->client.context, &event);
}

WT_PRINTF(3, 0)
static void tell_formatted(wt_call *call, wt_event_kind kind, const char *format, va_list values) {
    char *text = NULL;
    locale_t locale = wt_locale_enter();
    text = vasprintf(&text, format, values) < 0 ? NULL : text;
    wt_locale_leave(locale);
    send_event(call, (wt_event){.kind = kind, .text = text ? text : "(out of memory)"});
    free(text);
}

void wt_tell(wt_call *call, wt_event_kind kind, const char *format, ...) {
    va_list values;
    va_start(values, format);
    tell_formatted(call, kind, format, values);
    va_end(values);
}

void wt_say(wt_call *call, const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (!call->quiet) {
        tell_formatted(call, WT_EVENT_FINDING, format, values);
    }
    va_end(values);
}

bool wt_tell_progress(wt_call *call, const char *label, double done, wt_error *error) {
    send_event(call, (wt_event){.kind = WT_EVENT_PROGRESS, .text = label, .done = done});
    return !call->cancelled || wt_fail(error, "the run was cancelled");
}

void wt_call_enter(wt_call *call, wt_phase phase) {
    if (call->client.enter) {
        call->client.enter(call, phase);
    }
}

/* On a terminal, a long finding is broken between words and stays in its column. */
static void say_finding(wt_call *call, const wt_digest_line *line, int label_width) {
    int room = call->client.width - label_width - 4;
    const char *label = line->label, *text = line->text;
    while (room >= LEAST_ROOM && strlen(text) > (size_t)room) {
        const char *space = memrchr(text, ' ', (size_t)room + 1);
        if (!space) {
            break;
        }
        wt_say(call, "  %-*s  %.*s", label_width, label, (int)(space - text), text);
        label = "";
        text = space + 1;
    }
    wt_say(call, "  %-*s  %s", label_width, label, text);
}

void wt_say_findings(wt_call *call, const wt_digest *digest) {
    int width = 0;
    for (size_t i = 0; i < digest->count; i++) {
        int length = (int)strlen(digest->lines[i].label);
        width = length > width ? length : width;
    }
    for (size_t i = 0; i < digest->count; i++) {
        const wt_digest_line *line = &digest->lines[i];
        if (line->kind == WT_LINE_FINDING) {
            say_finding(call, line, width);
        } else if (line->kind == WT_LINE_TEXT) {
            wt_say(call, "%s", line->text);
        }
    }
}

void wt_tell_group(wt_call *call, wt_event_kind kind, const char *indent,
                   const wt_note_group *group, int limit) {
    int shown = group->example_count < limit ? group->example_count : limit;
    for (int i = 0; i < shown; i++) {
        if (i + 1 == shown && (size_t)shown < group->count) {
            wt_tell(call, kind, "%s%s\n  ... %s in all: %s", indent, group->examples[i],
                    WT_READABLE(group->count), group->topic);
        } else {
            wt_tell(call, kind, "%s%s", indent, group->examples[i]);
        }
    }
}

static void tell_assumption(wt_call *call, const wt_note_group *group) {
    if (group->count <= 2) {
        wt_tell_group(call, WT_EVENT_NOTE, "", group, 2);
    } else {
        wt_tell(call, WT_EVENT_NOTE, "%s: %s", group->topic, WT_READABLE(group->count));
    }
}

void wt_tell_notes(wt_call *call) {
    wt_notes *notes = &call->reading.notes;
    for (wt_note_level level = WT_NOTE_ASSUMED; level <= WT_NOTE_ERROR; level++) {
        for (size_t i = 0; i < notes->group_count; i++) {
            const wt_note_group *group = &notes->groups[i];
            if (group->level != level || !wt_notes_merge(&call->told, group)) {
                continue;
            }
            if (level == WT_NOTE_ERROR) {
                wt_tell_group(call, WT_EVENT_ERROR, "", group, WT_NOTE_EXAMPLES);
            } else if (level == WT_NOTE_WARNING) {
                wt_tell_group(call, WT_EVENT_WARNING, "", group, 3);
            } else if (!call->quiet && notes->error_count == 0) {
                tell_assumption(call, group);
            }
        }
    }
    wt_notes_clear(notes);
}

bool wt_error_is_noted(const wt_error *error, const wt_notes *notes) {
    wt_error first;
    return !wt_notes_pass(notes, &first) && strcmp(first.message, error->message) == 0;
}
