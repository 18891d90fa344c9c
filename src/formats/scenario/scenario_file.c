/* inih tells keys, continuation lines and nonsense apart. Its buffers hold only 200 bytes of a line
 * and 50 of a section's title, so it is shown the start of each line, and titles and values are
 * then taken from the whole one. */
#include "formats/scenario/scenario_file.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/text/code_page.h"
#include "formats/text/source.h"
#include "study/scenario/values.h"

#include <ini.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char syntax_topic[] = "errors in the scenario";

typedef struct parser {
    wt_source source;
    wt_keys *keys;
    wt_notes *notes;
    wt_error *error;
    bool failed;

    wt_section *section;
    char *line;         /* without comment and outer blanks */
    const char *buffer; /* inih's copy of its start */
    ptrdiff_t indent;
    bool continues; /* it is indented beyond its key and has no "=" outside quotes */
    bool understood;

    /* The key read last, which waits for its continuation lines. */
    char *name, *value;
    size_t value_size, value_capacity;
    wt_place place;
    ptrdiff_t key_indent;
} parser;

/* Text pasted from a web page or a word processor has no-break spaces. In quotes they stay. */
static void make_spaces_plain(char *line) {
    bool quoted = false;
    char *to = line;
    for (const char *from = line; *from; from++, to++) {
        quoted ^= *from == '"';
        *to = *from;
        if (!quoted && from[0] == '\xC2' && from[1] == '\xA0') {
            *to = ' ';
            from++;
        }
    }
    *to = '\0';
}

/* A comment starts with ; or #, at the start or after a blank, and outside double quotes. */
static void cut_comment(char *line) {
    bool quoted = false;
    for (char *c = line; *c; c++) {
        quoted ^= *c == '"';
        if (!quoted && (*c == ';' || *c == '#') && (c == line || c[-1] == ' ' || c[-1] == '\t')) {
            *c = '\0';
            return;
        }
    }
}

static char *unquote(char *value) {
    size_t length = strlen(value);
    if (length >= 2 && value[0] == '"' && strchr(value + 1, '"') == value + length - 1) {
        value[length - 1] = '\0';
        return value + 1;
    }
    return value;
}

static void finish_key(parser *p) {
    if (p->name && !p->failed) {
        size_t before = p->section->count;
        p->failed = !wt_section_set(p->section, p->name, unquote(wt_text_trim(p->value)), p->place,
                                    p->error);
        if (!p->failed && p->section->count == before) {
            wt_note(p->notes, WT_NOTE_ERROR, syntax_topic, p->place,
                    "\"%s\" is given twice in [%s]; keep one, or give the sections different names",
                    p->name, p->section->title);
        }
    }
    free(p->name);
    p->name = NULL;
    p->value_size = 0;
}

static void extend_value(parser *p, const char *text) {
    size_t length = strlen(text);
    if (!WT_RESERVE(p->value, p->value_capacity, p->value_size + length + 2, p->error)) {
        p->failed = true;
        return;
    }
    p->value[p->value_size++] = ' ';
    memcpy(p->value + p->value_size, text, length + 1);
    p->value_size += length;
}

static int take_key(void *context, const char *section, const char *name, const char *value) {
    (void)section;
    parser *p = context;
    p->understood = *name != '\0';
    if (p->understood && !p->section) {
        wt_note(p->notes, WT_NOTE_ERROR, syntax_topic, p->source.place,
                "\"%s\" stands before any section; put a line such as [run] above it", name);
    } else if (p->understood && p->continues) {
        extend_value(p, p->line);
    } else if (p->understood) {
        finish_key(p);
        p->place = p->source.place;
        p->key_indent = p->indent;
        p->name = wt_text_copy(name, p->error);
        p->failed |= !p->name;
        extend_value(p, p->line + (value - p->buffer));
    }
    return 1;
}

static void open_section(parser *p) {
    size_t last = strlen(p->line) - 1;
    if (p->line[last] == ']') {
        finish_key(p);
        p->line[last] = '\0';
        p->section = wt_keys_open(p->keys, p->line + 1, p->source.place, p->error);
        p->failed |= !p->section;
        p->understood = true;
    }
}

static char *give_line(char *buffer, int size, void *context) {
    parser *p = context;
    if (p->line && !p->understood) {
        wt_note(p->notes, WT_NOTE_ERROR, syntax_topic, p->source.place,
                "cannot read \"%.60s\"; write KEY = VALUE, [SECTION], or ; before a comment",
                p->line);
    }
    char *raw = p->failed ? NULL : wt_source_line(&p->source);
    if (!raw) {
        return NULL;
    }
    make_spaces_plain(raw);
    cut_comment(raw);
    p->line = wt_text_trim(raw);
    p->indent = p->line - raw;
    p->buffer = buffer;
    p->understood = !*p->line;
    p->continues = p->name && p->indent > p->key_indent && p->line[strcspn(p->line, "=\"")] != '=';
    bool title = *p->line == '[';
    if (title) {
        open_section(p);
    }
    wt_print(buffer, (size_t)size, "%s%.*s\n", p->continues ? " " : "", title ? 0 : size - 8,
             p->line);
    return buffer;
}

/* A scenario that names an encoding may itself be in it, so the key is sought in the bare bytes.
 * An unknown name is refused later, with its line. */
static void adopt_encoding(wt_reading *reading, const char *bytes) {
    for (const char *at = bytes; *at && !reading->encoding[0]; at += strcspn(at, "\r\n")) {
        at += strspn(at, " \t\r\n");
        const char *rest = wt_text_starts_with(at, "encoding") ? at + strlen("encoding") : "";
        if (rest[strspn(rest, " \t")] == '=') {
            char name[WT_ENCODING_SIZE];
            rest += strspn(rest, " \t=\"");
            wt_print(name, sizeof name, "%.*s", (int)strcspn(rest, "\";#\r\n"), rest);
            wt_set_encoding(reading, wt_text_trim(name), NULL);
        }
    }
}

static bool parse_file(wt_reading *reading, const char *path, wt_keys *keys, wt_error *error) {
    parser p = {.keys = keys, .notes = &reading->notes, .error = error};
    if (!wt_source_read_bytes(&p.source, reading, path, error)) {
        return false;
    }
    adopt_encoding(reading, p.source.text);
    if (!wt_source_decode(&p.source, p.notes, error)) {
        return false;
    }
    if (p.source.text[strspn(p.source.text, " \t\n")] == '<') {
        p.failed = !wt_refuse(
            error, "%s is not a scenario (an INI file); give demand with --demand", path);
    } else if (ini_parse_stream(give_line, &p, take_key, &p) < 0) {
        p.failed = !wt_fail(error, "out of memory while reading %s", path);
    }
    finish_key(&p);
    if (p.source.size == 0) {
        wt_note(p.notes, WT_NOTE_WARNING, "empty scenarios", (wt_place){path, 0},
                "the file is empty, so it changes nothing");
    }
    free(p.value);
    wt_source_clear(&p.source);
    return !p.failed;
}

char *wt_key_path(const wt_key *key, wt_error *error) {
    char *path = wt_path_beside(key->file, key->value, error);
    if (path && access(path, F_OK) != 0) {
        /* Perhaps it was written on Windows. */
        for (char *c = path; (c = strchr(c, '\\'));) {
            *c = '/';
        }
    }
    return path;
}

/* Puts the place of `key` before a refusal of the file that it names. Returns false. */
static bool blame(const wt_key *key, wt_error *error) {
    if (error && key->line > 0) {
        wt_error cause = *error;
        wt_error_set(error, cause.status, "%s:%ld: %s", key->file, key->line, cause.message);
    }
    return false;
}

static bool same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* The scenario, its base, that one's base and so on. */
typedef struct chain {
    int count;
    char *paths[WT_MAX_SCENARIO_DEPTH + 1];
    wt_keys keys[WT_MAX_SCENARIO_DEPTH + 1];
} chain;

static bool read_base(wt_reading *reading, const wt_key *base, chain *files, wt_error *error) {
    if (files->count > WT_MAX_SCENARIO_DEPTH) {
        return wt_refuse(error, "bases lie more than %d deep; merge some of them",
                         WT_MAX_SCENARIO_DEPTH);
    }
    int last = files->count++;
    char *path = wt_key_path(base, error);
    files->paths[last] = path;
    for (int i = 0; path && i < last; i++) {
        if (same_file(path, files->paths[i])) {
            return wt_refuse(error, "base = %s makes a cycle: %s would be its own base",
                             base->value, files->paths[i]);
        }
    }
    return path && parse_file(reading, path, &files->keys[last], error);
}

bool wt_read_scenario(wt_reading *reading, const char *path, wt_keys *keys, wt_error *error) {
    chain files = {.count = 1, .paths = {wt_text_copy(path, error)}};
    bool done = files.paths[0] && parse_file(reading, path, &files.keys[0], error);
    while (done) {
        const wt_section *run = wt_keys_find(&files.keys[files.count - 1], "run");
        const wt_key *base = wt_section_key(run, "base");
        if (!base || !*base->value) {
            break;
        }
        done = read_base(reading, base, &files, error) || blame(base, error);
    }
    for (int i = files.count - 1; i >= 0; i--) {
        done = done && wt_keys_overlay(keys, &files.keys[i], error);
        wt_keys_clear(&files.keys[i]);
        free(files.paths[i]);
    }
    return done;
}
