#include "base/csv.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

static void start_cell(wt_csv *csv) {
    if (csv->in_row) {
        putc_unlocked(',', csv->file);
    }
    csv->in_row = true;
}

/* Looks past apostrophes, so that a text which already starts with one survives a round trip. */
static bool looks_like_formula(const char *text) {
    double number;
    text += strspn(text, "'");
    return *text && strchr("=+-@\t\r", *text) && !wt_parse_number(text, &number);
}

void wt_csv_text(wt_csv *csv, const char *text) {
    start_cell(csv);
    size_t length = strlen(text);
    bool quoted = strcspn(text, ",;\"\t\r\n") < length ||
                  (length > 0 && (text[0] == ' ' || text[length - 1] == ' '));
    if (quoted) {
        putc_unlocked('"', csv->file);
    }
    if (looks_like_formula(text)) {
        putc_unlocked('\'', csv->file);
    }
    for (; *text; text++) {
        if (*text == '"') {
            putc_unlocked('"', csv->file);
        }
        putc_unlocked(*text, csv->file);
    }
    if (quoted) {
        putc_unlocked('"', csv->file);
    }
}

const char *wt_csv_unguard(const char *cell) {
    return cell + (*cell == '\'' && looks_like_formula(cell));
}

void wt_csv_number(wt_csv *csv, double value) {
    char text[WT_NUMBER_SIZE];
    start_cell(csv);
    if (!isnan(value)) {
        fwrite_unlocked(text, 1, wt_format_exact(text, value), csv->file);
    }
}

void wt_csv_plain(wt_csv *csv, const char *cells) {
    start_cell(csv);
    fputs_unlocked(cells, csv->file);
}

void wt_csv_end_row(wt_csv *csv) {
    putc_unlocked('\n', csv->file);
    csv->in_row = false;
}
