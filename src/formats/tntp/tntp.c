#include "formats/tntp/tntp.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/text/spelling.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    SNIFFED_LINES = 200
};

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Unlike wt_tntp_skip_blanks, for text that has not been cut into lines. */
static const char *skip_indent(const char *text) {
    return text + strspn(text, " \t");
}

static bool is_tag(const char *line) {
    static const char *const starts[] = {"<NUMBER OF", "<END OF META", "<TOTAL OD", "<FIRST THRU"};
    for (size_t i = 0; i < WT_COUNT(starts); i++) {
        if (wt_text_starts_with(line, starts[i])) {
            return true;
        }
    }
    return false;
}

/* "Origin 12", alone or before a destination and its colon; not a square table's first row. */
static bool is_origin(const char *line) {
    if (!wt_text_starts_with(line, "origin")) {
        return false;
    }
    const char *id = skip_indent(line + strlen("origin"));
    const char *rest = skip_indent(id + strspn(id, "0123456789"));
    return is_digit(*id) && (strchr("~\n", *rest) || rest[strcspn(rest, ":\n")] == ':');
}

static bool any_line(const char *text, bool (*matches)(const char *line)) {
    for (int i = 0; i < SNIFFED_LINES && *text; i++) {
        if (matches(skip_indent(text))) {
            return true;
        }
        text = strchrnul(text, '\n');
        text += *text != '\0';
    }
    return false;
}

bool wt_tntp_has_tags(const char *text) {
    return any_line(text, is_tag);
}

bool wt_tntp_has_trips(const char *text) {
    return any_line(text, is_origin);
}

static void add_comment(wt_tntp_preamble *preamble, const char *text) {
    if (preamble->comment_count == WT_TNTP_COMMENTS) {
        preamble->comment_count--;
        memmove(preamble->comments, preamble->comments + 1,
                sizeof preamble->comments - sizeof preamble->comments[0]);
    }
    preamble->comments[preamble->comment_count++] = text + strspn(text, "~ \t");
}

static bool read_value(wt_tntp_tag *tag, const char *name, char *text, double limit, wt_place place,
                       wt_error *error) {
    text[strcspn(text, "~;")] = '\0';
    *tag = (wt_tntp_tag){.text = wt_trim_cell(text), .line = place.line};
    if (!wt_parse_number(tag->text, &tag->value) || tag->value < 0) {
        return wt_refuse(error,
                         "%s:%ld: <%.40s> is \"%.60s\"; give a number of 0 or more, with a decimal "
                         "point and no thousands marks",
                         place.file, place.line, name, tag->text);
    }
    return tag->value <= limit ||
           wt_refuse(error, "%s:%ld: <%.40s> is %.60s, past the limit of %.0f", place.file,
                     place.line, name, tag->text, limit);
}

static bool read_tag(wt_tntp_preamble *preamble, char *name, wt_place place, wt_reading *reading,
                     wt_error *error) {
    const struct {
        const char *names;
        wt_tntp_tag *tag;
        double limit;
    } tags[] = {
        {"number of zones", &preamble->zones, WT_MAX_ZONES},
        {"number of nodes", &preamble->nodes, WT_MAX_NODES},
        {"number of links", &preamble->links, WT_MAX_LINKS},
        {"first thru node|first through node", &preamble->first_through, INFINITY},
        {"toll factor", &preamble->toll_factor, INFINITY},
        {"distance factor", &preamble->distance_factor, INFINITY},
        {"total od flow", &preamble->total, INFINITY},
    };
    char *text = strchr(name, '>');
    if (!text) {
        return wt_refuse(error,
                         "%s:%ld: the tag \"<%.40s\" has no \">\"; the file may be cut short",
                         place.file, place.line, name);
    }
    *text++ = '\0';
    for (size_t i = 0; i < WT_COUNT(tags); i++) {
        if (wt_heading_rank(name, tags[i].names) >= 0) {
            return read_value(tags[i].tag, name, text, tags[i].limit, place, error);
        }
    }
    if (wt_heading_rank(name, "original header") >= 0) {
        preamble->original_header = text + strspn(text, "~ \t");
    } else if (wt_heading_rank(name, "end of metadata") >= 0) {
        add_comment(preamble, text);
    } else {
        wt_unread_add(reading, place.file, WT_PART_TAG, name,
                      wt_is_idle_value(wt_trim_cell(text)) ? WT_PART_HARMLESS : WT_PART_UNREAD);
    }
    return true;
}

bool wt_tntp_read_preamble(wt_source *source, wt_tntp_preamble *preamble, wt_reading *reading,
                           wt_error *error) {
    *preamble = (wt_tntp_preamble){0};
    while (*source->rest) {
        const char *start = skip_indent(source->rest);
        if (is_digit(start[*start == '-']) || is_origin(start)) {
            break;
        }
        char *line = wt_trim_cell(wt_source_line(source));
        if (*line == '<') {
            if (!read_tag(preamble, line + 1, source->place, reading, error)) {
                return false;
            }
        } else if (*line) {
            add_comment(preamble, line);
        }
    }
    return true;
}

const char *wt_tntp_id_advice(const char *text) {
    return strspn(text, "0123456789") > WT_TNTP_ID_DIGITS
               ? "; an id may have 15 digits, which is the limit"
               : "";
}

const char *wt_tntp_id_text(char room[WT_NUMBER_SIZE], long long id) {
    char *start = room + WT_NUMBER_SIZE - 1;
    *start = '\0';
    unsigned long long rest = (unsigned long long)id;
    do {
        *--start = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    return start;
}

static bool ends_row(char c) {
    return c == '\0' || c == ';' || c == '~';
}

/* Skips the blanks before a field or, with `one_tab`, only those up to a second tab. */
static const char *skip_gap(const char *at, bool one_tab) {
    if (!one_tab) {
        return wt_tntp_skip_blanks(at);
    }
    at += strspn(at, " ");
    at += *at == '\t';
    return at + strspn(at, " ");
}

void wt_tntp_split(const char *line, bool keep_empty, wt_tntp_row *row) {
    const char *at = wt_tntp_skip_blanks(line);
    int count = 0;
    for (; !ends_row(*at) && count < WT_TNTP_MAX_FIELDS; count++) {
        wt_tntp_field *field = &row->fields[count];
        const char *end = wt_scan_number(at, &field->value);
        if (!end || !(wt_tntp_is_blank(*end) || ends_row(*end))) {
            field->value = NAN;
            end = at + strcspn(at, " \t;~");
        }
        field->text = at;
        field->length = (int)(end - at);
        at = skip_gap(end, keep_empty);
    }
    for (row->excess = 0; !ends_row(*at); row->excess++) {
        at = wt_tntp_skip_blanks(at + strcspn(at, " \t;~"));
    }
    row->count = count;
    row->end = at;
}

char *wt_tntp_sibling_name(const char *path, const char *part, wt_error *error) {
    char name[NAME_MAX + 1];
    path = wt_path_name(path);
    snprintf(name, sizeof name, "%.*s",
             (int)strlen(path) - (wt_text_ends_with(path, ".gz") ? 3 : 0), path);
    const char *extension = strrchr(name, '.') ? strrchr(name, '.') : name + strlen(name);
    /* X_net.tntp, X-network.txt and net.tntp give their "net" up; X.tntp gains a suffix. */
    const char *net = NULL;
    for (const char *at = name; *at; at++) {
        size_t length = wt_text_starts_with(at, "network") ? strlen("network") : strlen("net");
        if (wt_text_starts_with(at, "net") && (at == name || strchr("_-.", at[-1])) &&
            strchr("._", at[length])) {
            net = at;
            extension = at + length;
        }
    }
    int stem = (int)((net ? net : extension) - name);
    return wt_text_format(error, "%.*s%s%s%s", stem, name, net ? "" : "_", part, extension);
}
