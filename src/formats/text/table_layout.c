#include "formats/text/table_layout.h"

#include "base/text.h"
#include "formats/text/spelling.h"

#include <string.h>

enum {
    SEPARATORS = 5,
    COMMA = 3, /* its position among them */
    SPACE = 4,
    MAX_PROBES = 50,           /* lines among which the header must be */
    MAX_SEARCHED = 2000,       /* lines past those, only to say why it was not found */
    MAX_SEARCHED_BYTES = 4096, /* of each */
    MAX_HEADER_LINES = 8       /* that line breaks in quoted headings may spread it over */
};

/* In order of preference: a line of semicolons and decimal commas has both marks. */
static const char separators[SEPARATORS] = {'\t', ';', '|', ',', ' '};

/* What one line looks like under one separator. */
typedef struct shape {
    int count, filled, extent;
    bool keyed;
    bool numeric; /* a cell is a number or a time */
} shape;

typedef struct probe {
    wt_cursor start;
    bool comment;
    shape under[SEPARATORS];
} probe;

typedef struct survey {
    wt_rows *rows;
    const char *keys;
    char declared; /* by a "sep=" line, or 0 */
    int count;
    probe probes[MAX_PROBES];
} survey;

typedef struct choice {
    int probe, separator;
} choice;

static char separator_at(const survey *lines, int index) {
    if (lines->declared) {
        return lines->declared;
    }
    return separators[index];
}

static shape measure(const wt_rows *rows, const char *keys) {
    shape found = {.count = rows->count, .filled = rows->filled, .extent = rows->extent};
    for (int column = 0; column < rows->extent; column++) {
        const char *cell = wt_rows_cell(rows, column);
        found.keyed |= keys && wt_heading_rank(cell, keys) >= 0;
        found.numeric |=
            *cell >= '0' && *cell <= '9' && cell[strspn(cell, "0123456789.,:/+- TZ")] == '\0';
    }
    return found;
}

/* Tries each separator on the line under the cursor, and moves past it. */
static void add_probe(survey *lines, bool comment) {
    wt_rows *rows = lines->rows;
    probe *line = &lines->probes[lines->count];
    *line = (probe){.start = rows->cursor, .comment = comment};
    bool empty = false;
    for (int i = 0; i < SEPARATORS; i++) {
        rows->separator = separator_at(lines, i);
        if (wt_rows_split(rows, MAX_HEADER_LINES, NULL)) {
            line->under[i] = measure(rows, lines->keys);
            empty |= rows->filled == 0;
        }
        rows->cursor = line->start;
    }
    wt_rows_skip_line(rows);
    lines->count += !empty;
}

/* The separator under which `line` is a header with one of the keys, or -1. */
static int keyed_separator(const probe *line) {
    int best = -1;
    for (int i = 0; i < SPACE; i++) {
        const shape *found = &line->under[i];
        if (found->keyed && found->filled > (best < 0 ? 1 : line->under[best].filled)) {
            best = i;
        }
    }
    return best;
}

static bool has_number(const probe *line) {
    bool found = false;
    for (int i = 0; i < SPACE; i++) {
        found |= line->under[i].numeric;
    }
    return found;
}

/* Whether there is no need to look further. A stream must not be kept waiting past its first data.
 */
static bool is_decisive(const survey *lines) {
    if (lines->count == 0 || lines->probes[lines->count - 1].comment) {
        return false;
    }
    const probe *line = &lines->probes[lines->count - 1];
    return keyed_separator(line) >= 0 || (lines->rows->stream && has_number(line));
}

static bool take_survey(survey *lines, wt_error *error) {
    while (lines->count < MAX_PROBES && !is_decisive(lines)) {
        const char *line = NULL;
        if (!wt_rows_peek(lines->rows, &line, error)) {
            return false;
        }
        if (*line == '\0') {
            break;
        }
        const char *bare = line + (*line == '"');
        if (lines->count == 0 && wt_text_starts_with(bare, "sep=") && bare[4] > 0 &&
            bare[4] != '\n' && bare[4] != '"') {
            lines->declared = bare[4];
            wt_rows_skip_line(lines->rows);
        } else {
            add_probe(lines, *line == '#');
        }
    }
    return true;
}

static bool choose_by_keys(const survey *lines, bool comment, choice *chosen) {
    for (int i = 0; i < lines->count; i++) {
        int separator = keyed_separator(&lines->probes[i]);
        if (separator >= 0 && lines->probes[i].comment == comment) {
            *chosen = (choice){i, separator};
            return true;
        }
    }
    return false;
}

/* Spaces also stand within cells, so they separate only where the last lines have the same number
 * of words, and more than a date and its time. */
static bool is_spaced(const survey *lines) {
    int words = lines->count > 1 ? lines->probes[lines->count - 1].under[SPACE].count : 0;
    return words > 2 && lines->probes[lines->count - 2].under[SPACE].count == words;
}

/* The separator that splits the most lines; a title may well have a comma in it. */
static int commonest_separator(const survey *lines) {
    int votes[SEPARATORS] = {0};
    for (int i = 0; i < lines->count; i++) {
        int first = 0;
        while (first < SPACE && lines->probes[i].under[first].count <= 1) {
            first++;
        }
        votes[first] += !lines->probes[i].comment;
    }
    int best = COMMA;
    for (int i = COMMA - 1; i >= 0; i--) {
        best = votes[i] > 0 && votes[i] >= votes[best] ? i : best;
    }
    return votes[SPACE] > votes[best] && is_spaced(lines) ? SPACE : best;
}

/* The first row of several cells that reaches as far as the next. Among spaces, a title is often
 * the wider. */
static choice choose_by_width(const survey *lines) {
    int separator = commonest_separator(lines);
    int first = -1;
    for (int i = 0; i < lines->count; i++) {
        if (lines->probes[i].comment) {
            continue;
        }
        first = first < 0 ? i : first;
        shape row = lines->probes[i].under[separator];
        int below = i + 1 < lines->count ? lines->probes[i + 1].under[separator].extent : 0;
        if (row.filled > 1 && (separator == SPACE ? row.extent == below : row.extent >= below)) {
            return (choice){i, separator};
        }
    }
    return (choice){first, separator};
}

/* Whether the table starts past a full survey: a header comes later, or the first number does. */
static bool starts_later(const survey *lines) {
    bool numbers = false;
    for (int i = 0; i < lines->count; i++) {
        numbers |= has_number(&lines->probes[i]) && !lines->probes[i].comment;
    }
    if (lines->rows->stream) {
        return !numbers;
    }
    survey later = {.rows = lines->rows, .keys = lines->keys, .declared = lines->declared};
    const char *line = "";
    for (int i = 0; i < MAX_SEARCHED && wt_rows_peek(later.rows, &line, NULL) && *line; i++) {
        if (numbers && (strchr("0123456789", *line) || strcspn(line, "\n") > MAX_SEARCHED_BYTES)) {
            wt_rows_skip_line(later.rows);
            continue;
        }
        later.count = 0;
        add_probe(&later, false);
        if (has_number(&later.probes[0]) ? !numbers : keyed_separator(&later.probes[0]) >= 0) {
            return true;
        }
    }
    return false;
}

bool wt_find_header(wt_rows *rows, const char *keys, wt_notes *notes, wt_error *error) {
    const char *file = rows->source->place.file;
    survey lines = {.rows = rows, .keys = keys};
    if (!take_survey(&lines, error)) {
        return false;
    }
    choice header;
    /* numpy writes its header as a comment. */
    if (!choose_by_keys(&lines, false, &header) && !choose_by_keys(&lines, true, &header)) {
        if (lines.count == MAX_PROBES && starts_later(&lines)) {
            return wt_refuse(error,
                             "%s: more than %d lines of titles or comments stand above the table, "
                             "which is the limit; remove them",
                             file, MAX_PROBES - 1);
        }
        header = choose_by_width(&lines);
    }
    if (header.probe < 0) {
        return wt_refuse(error, "%s: the table is empty", file);
    }
    for (int i = 0; i < header.probe; i++) {
        wt_note(notes, WT_NOTE_READ, "title lines above a table",
                (wt_place){file, lines.probes[i].start.lines_before + 1},
                "passed over as a title above the table");
    }
    rows->separator = separator_at(&lines, header.separator);
    rows->cursor = lines.probes[header.probe].start;
    return true;
}
