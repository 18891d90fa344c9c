#include "report/page/page_tables.h"

#include "report/literal.h"

#include <string.h>

enum {
    MOST_UNFOLDED = 2 /* columns, that fit a phone whatever they hold */
};

typedef struct column {
    bool used;
    long votes; /* for being set to the right: cells that start like a number, less the others */
} column;

/* The first cell at or after `at` that belongs to the same table, or the count of items. */
static size_t find_cell(const wt_page *page, size_t at) {
    for (; at < page->count && page->items[at].kind != WT_ITEM_TABLE; at++) {
        if (page->items[at].kind == WT_ITEM_CELL) {
            return at;
        }
    }
    return page->count;
}

static size_t slot_of(size_t number) {
    return number < WT_MOST_COLUMNS ? number : WT_MOST_COLUMNS - 1;
}

/* Returns how many are used. */
static size_t survey_columns(const wt_page *page, size_t table, size_t count, column *columns) {
    size_t cell = 0, used = 1;
    columns[0] = (column){true, -1};
    for (size_t at = find_cell(page, table + 1); at < page->count; at = find_cell(page, at + 1)) {
        const char *text = page->items[at].text;
        column *own = &columns[slot_of(cell++ % count)];
        if (own != columns && text[0] && strcmp(text, "–") != 0) {
            size_t digits = strspn(text, "0123456789+-.,:%e");
            own->votes += digits > 0 && text[0] != 'e' && strlen(text) <= digits + 4 ? 1 : -1;
            used += !own->used;
            own->used = true;
        }
    }
    return used;
}

static void write_cell(FILE *file, const char *tag, column own, const char *heading,
                       const char *text) {
    if (!own.used) {
        return;
    }
    fprintf(file, "<%s%s", tag, own.votes >= 0 ? " class=\"number\"" : "");
    if (heading) {
        wt_html_between(file, " data-label=\"", heading, "\"");
    }
    wt_html_between(file, ">", text, "");
    fprintf(file, "</%s>", tag);
}

static void write_table(FILE *file, const wt_page *page, size_t table, size_t count) {
    column columns[WT_MOST_COLUMNS] = {{0}};
    const wt_item *note = &page->items[table + 1], *headings = note + 1;
    bool folds = survey_columns(page, table, count, columns) > MOST_UNFOLDED;
    wt_html_between(file, "<section>\n<h2>", page->items[table].text, "</h2>\n");
    fprintf(file, "<div class=\"scroll\"><table%s>\n<thead><tr>", folds ? " class=\"folds\"" : "");
    for (size_t i = 0; i < count; i++) {
        write_cell(file, "th", columns[slot_of(i)], NULL, headings[i].text);
    }
    fputs("</thead>\n<tbody>", file);
    size_t i = 0;
    for (size_t at = find_cell(page, table + 1); at < page->count; at = find_cell(page, at + 1)) {
        fputs(i == 0 ? "\n<tr>" : "", file);
        write_cell(file, "td", columns[slot_of(i)], folds && i > 0 ? headings[i].text : NULL,
                   page->items[at].text);
        i = (i + 1) % count;
    }
    fputs("\n</tbody></table></div>\n", file);
    if (note->text[0]) {
        wt_html_between(file, "<p class=\"note\">", note->text, "</p>\n");
    }
    fputs("</section>\n", file);
}

void wt_page_tables_write(FILE *file, const wt_page *page) {
    for (size_t i = 0; i < page->count; i++) {
        size_t parts = page->items[i].kind == WT_ITEM_TABLE ? wt_page_count_parts(page, i) : 0;
        if (parts > 1 && find_cell(page, i + 1) < page->count) {
            write_table(file, page, i, parts - 1);
        }
    }
}
