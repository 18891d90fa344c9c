#include "cli/print.h"

#include "base/number.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    LEAST_ROOM = 24 /* for a finding beside its label */
};

static void put_harmless(FILE *stream, const char *text) {
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        bool high_control = c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F;
        bool control = high_control || *c == 0x7F || (*c < ' ' && *c != '\n');
        putc(control ? '?' : *c, stream);
        c += high_control;
    }
}

WT_PRINTF(3, 0)
static void print_line(FILE *stream, const char *prefix, const char *format, va_list values) {
    char *text = NULL;
    if (vasprintf(&text, format, values) < 0) {
        text = NULL;
    }
    if (stream == stderr) {
        fflush(stdout);
    }
    fputs(prefix, stream);
    put_harmless(stream, text ? text : "(out of memory)");
    putc('\n', stream);
    free(text);
}

WT_PRINTF(3, 4) static void print(FILE *stream, const char *prefix, const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_line(stream, prefix, format, values);
    va_end(values);
}

void wt_say(const wt_call *call, const char *format, ...) {
    va_list values;
    va_start(values, format);
    if (!call->quiet) {
        print_line(stdout, "", format, values);
    }
    va_end(values);
}

void wt_warn(const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_line(stderr, "warning: ", format, values);
    va_end(values);
}

void wt_complain(const char *format, ...) {
    va_list values;
    va_start(values, format);
    print_line(stderr, "error: ", format, values);
    va_end(values);
}

int wt_terminal_width(int output) {
    struct winsize size;
    return ioctl(output, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

/* On a terminal, a long finding is broken between words and stays in its column. */
static void say_finding(const wt_call *call, const wt_digest_line *line, int label_width) {
    int room = wt_terminal_width(STDOUT_FILENO) - label_width - 4;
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

void wt_print_findings(const wt_call *call, const wt_digest *digest) {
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

void wt_print_warnings(const wt_digest *digest) {
    for (size_t i = 0; i < digest->count; i++) {
        if (digest->lines[i].kind == WT_LINE_WARNING) {
            wt_warn("%s", digest->lines[i].text);
        }
    }
    if (digest->out_of_memory) {
        wt_warn("memory ran out, so this summary is incomplete; see summary.json");
    }
}

/* Prints up to `limit` of a group's examples, and counts the rest. */
static void print_group(FILE *stream, const char *prefix, const wt_note_group *group, int limit) {
    int shown = group->example_count < limit ? group->example_count : limit;
    for (int i = 0; i < shown; i++) {
        print(stream, prefix, "%s", group->examples[i]);
    }
    if ((size_t)shown < group->count) {
        char count[WT_NUMBER_SIZE];
        print(stream, "  ", "... %s in all: %s", wt_format_readable(count, (double)group->count),
              group->topic);
    }
}

static void print_assumption(const wt_note_group *group) {
    char count[WT_NUMBER_SIZE];
    if (group->count <= 2) {
        print_group(stdout, "note: ", group, 2);
    } else {
        print(stdout, "note: ", "%s: %s", group->topic,
              wt_format_readable(count, (double)group->count));
    }
}

static bool is_news(wt_call *call, const wt_note_group *group) {
    bool news = group->level == WT_NOTE_ERROR;
    for (int i = 0; i < group->example_count; i++) {
        news |= wt_names_find(&call->said, group->examples[i]) < 0;
        wt_names_add(&call->said, group->examples[i], NULL); /* at worst it is said again */
    }
    return news;
}

void wt_print_notes(wt_call *call) {
    wt_notes *notes = &call->reading.notes;
    for (wt_note_level level = WT_NOTE_ASSUMED; level <= WT_NOTE_ERROR; level++) {
        for (size_t i = 0; i < notes->group_count; i++) {
            const wt_note_group *group = &notes->groups[i];
            if (group->level != level || !is_news(call, group)) {
                continue;
            }
            if (level == WT_NOTE_ERROR) {
                print_group(stderr, "error: ", group, WT_NOTE_EXAMPLES);
            } else if (level == WT_NOTE_WARNING) {
                print_group(stderr, "warning: ", group, 3);
            } else if (!call->quiet && notes->error_count == 0) {
                print_assumption(group);
            }
        }
    }
    wt_notes_clear(notes);
}

bool wt_error_is_noted(const wt_error *error, const wt_notes *notes) {
    wt_error first;
    return !wt_notes_pass(notes, &first) && strcmp(first.message, error->message) == 0;
}

void wt_list_notes(const wt_notes *notes, wt_note_level level) {
    for (size_t i = 0; i < notes->group_count; i++) {
        if (notes->groups[i].level == level) {
            print_group(stdout, "  ", &notes->groups[i],
                        level == WT_NOTE_ASSUMED ? 3 : WT_NOTE_EXAMPLES);
        }
    }
}
