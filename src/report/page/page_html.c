/* Writing a page as HTML. */
#include "base/assets.h"
#include "report/draw/script.h"
#include "report/literal.h"
#include "report/page/page_figures.h"
#include "report/page/page_items.h"

#include <string.h>

enum {
    MOST_COLUMNS = 32 /* of a table that are aligned each in its own way */
};

static void write_between(FILE *file, const char *before, const char *text, const char *after) {
    fputs(before, file);
    wt_literal_html(file, text);
    fputs(after, file);
}

static bool has_item(const wt_page *page, wt_item_kind kind) {
    for (size_t i = 0; i < page->count; i++) {
        if (page->items[i].kind == kind) {
            return true;
        }
    }
    return false;
}

static bool has_assumptions(const wt_page *page) {
    return has_item(page, WT_ITEM_ASSUMPTION) || has_item(page, WT_ITEM_NOTE_GROUP);
}

static void write_each(FILE *file, const wt_page *page, wt_item_kind kind, const char *before,
                       const char *after) {
    for (size_t i = 0; i < page->count; i++) {
        if (page->items[i].kind == kind && page->items[i].text[0]) {
            write_between(file, before, page->items[i].text, after);
        }
    }
}

static size_t count_parts(const wt_page *page, size_t owner) {
    size_t count = 0;
    while (owner + count + 1 < page->count && page->items[owner + count + 1].kind == WT_ITEM_PART) {
        count++;
    }
    return count;
}

/* The policy makes the browser itself refuse any request to the outside. */
static void write_head(FILE *file, const wt_page *page) {
    fputs("<!DOCTYPE html>\n<html lang=\"en-GB\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
          "<link rel=\"icon\" href=\"data:,\">\n",
          file);
    write_each(file, page, WT_ITEM_TITLE, "<title>", "</title>\n");
    fprintf(file, "<style>\n%s</style>\n</head>\n<body>\n<header>\n", wt_asset_text("report.css"));
    write_each(file, page, WT_ITEM_TITLE, "<h1>", "</h1>\n");
    write_each(file, page, WT_ITEM_SUBTITLE, "<p>", "</p>\n");
}

static void write_contents(FILE *file, const wt_page *page, const wt_figures *figures) {
    fprintf(file, "<nav>%s%s%s%s</nav>\n</header>\n<main>\n",
            page->run_count > 0 ? "<a href=\"#map\">Map</a>" : "",
            has_item(page, WT_ITEM_CELL) ? "<a href=\"#tables\">Tables</a>" : "",
            figures && figures->count > 0 ? "<a href=\"#figures\">Figures</a>" : "",
            has_assumptions(page) ? "<a href=\"#assumptions\">Assumptions</a>" : "");
}

static void write_findings(FILE *file, const wt_page *page) {
    fputs("<section id=\"findings\">\n<h2>Findings</h2>\n", file);
    write_each(file, page, WT_ITEM_WARNING, "<p class=\"warning\">", "</p>\n");
    fputs("<dl class=\"headlines\">\n", file);
    for (size_t i = 0; i < page->count; i++) {
        const wt_item *item = &page->items[i];
        if (item->kind == WT_ITEM_HEADLINE) {
            write_between(file, "<div><dt>", item[0].text, "</dt>");
            write_between(file, "<dd><b>", item[1].text, "</b> ");
            write_between(file, "", item[2].text, "</dd></div>\n");
        }
    }
    fputs("</dl>\n<ul>\n", file);
    write_each(file, page, WT_ITEM_FINDING, "<li>", "</li>\n");
    fputs("</ul>\n</section>\n", file);
}

/* The first cell at or after `at` that belongs to the same table, or the count of items. */
static size_t find_cell(const wt_page *page, size_t at) {
    for (; at < page->count && page->items[at].kind != WT_ITEM_TABLE; at++) {
        if (page->items[at].kind == WT_ITEM_CELL) {
            return at;
        }
    }
    return page->count;
}

/* A column is set to the right if it is not the first, and most of it starts like a number. */
static const char *class_of_column(const wt_page *page, size_t table, size_t column,
                                   size_t column_count) {
    size_t cell = 0;
    long votes = 0;
    for (size_t at = find_cell(page, table + 1); at < page->count; at = find_cell(page, at + 1)) {
        const char *text = page->items[at].text;
        if (cell++ % column_count == column && text[0] && strcmp(text, "–") != 0) {
            size_t digits = strspn(text, "0123456789+-.,:%e");
            votes += digits > 0 && text[0] != 'e' && strlen(text) <= digits + 4 ? 1 : -1;
        }
    }
    return column > 0 && votes >= 0 ? " class=\"number\">" : ">";
}

static void write_table(FILE *file, const wt_page *page, size_t table, size_t column_count) {
    const char *classes[MOST_COLUMNS] = {">"};
    const wt_item *note = &page->items[table + 1], *headings = note + 1;
    write_between(file, "<section>\n<h2>", page->items[table].text, "</h2>\n");
    fputs("<div class=\"scroll\"><table>\n<thead><tr>", file);
    for (size_t column = 0; column < column_count; column++) {
        size_t slot = column < MOST_COLUMNS ? column : MOST_COLUMNS - 1;
        classes[slot] = class_of_column(page, table, column, column_count);
        fputs("<th", file);
        write_between(file, classes[slot], headings[column].text, "</th>");
    }
    fputs("</thead>\n<tbody>", file);
    size_t column = 0;
    for (size_t at = find_cell(page, table + 1); at < page->count; at = find_cell(page, at + 1)) {
        fputs(column == 0 ? "\n<tr><td" : "<td", file);
        write_between(file, classes[column < MOST_COLUMNS ? column : MOST_COLUMNS - 1],
                      page->items[at].text, "</td>");
        column = column + 1 < column_count ? column + 1 : 0;
    }
    fputs("\n</tbody></table></div>\n", file);
    if (note->text[0]) {
        write_between(file, "<p class=\"note\">", note->text, "</p>\n");
    }
    fputs("</section>\n", file);
}

static void write_tables(FILE *file, const wt_page *page) {
    for (size_t i = 0; i < page->count; i++) {
        size_t parts = page->items[i].kind == WT_ITEM_TABLE ? count_parts(page, i) : 0;
        if (parts > 1 && find_cell(page, i + 1) < page->count) {
            write_table(file, page, i, parts - 1);
        }
    }
}

static void write_assumptions(FILE *file, const wt_page *page) {
    if (!has_assumptions(page)) {
        return;
    }
    fputs("<section id=\"assumptions\">\n<h2>Assumptions</h2>\n<ul>\n", file);
    for (size_t i = 0; i < page->count; i++) {
        const wt_item *item = &page->items[i];
        if (item->kind == WT_ITEM_ASSUMPTION) {
            write_between(file, "<li>", item->text, "</li>\n");
        } else if (item->kind == WT_ITEM_NOTE_GROUP) {
            write_between(file, "<li><details><summary>", item->text, "</summary>\n");
            for (size_t part = 1; part <= count_parts(page, i); part++) {
                write_between(file, "<p>", item[part].text, "</p>\n");
            }
            fputs("</details></li>\n", file);
        }
    }
    fputs("</ul>\n</section>\n", file);
}

static bool write_page(FILE *file, const wt_page *page, const wt_figures *figures,
                       wt_error *error) {
    write_head(file, page);
    write_contents(file, page, figures);
    write_findings(file, page);
    if (page->run_count > 0) {
        wt_script_write(file, "<section id=\"map\" data-start-up=\"%g\">\n<h2>Map</h2>\n",
                        page->start_up_hours);
        if (!wt_page_map_write(file, page->runs, page->run_count, error)) {
            return false;
        }
        fputs("</section>\n", file);
    }
    fputs("<div id=\"tables\">\n", file);
    write_tables(file, page);
    fputs("</div>\n", file);
    if (!wt_page_figures_write(file, figures, error)) {
        return false;
    }
    write_assumptions(file, page);
    fputs("</main>\n<footer>", file);
    write_each(file, page, WT_ITEM_CREDIT, "Network data ", ". ");
    fputs("wardrop-track " WT_VERSION "</footer>\n</body>\n</html>\n", file);
    return true;
}

bool wt_page_write(wt_page *page, const wt_figures *figures, wt_output *output, wt_error *error) {
    if (page->out_of_memory) {
        return wt_fail(error, "out of memory while making the report");
    }
    FILE *file = wt_output_open(output, "report.html", error);
    if (!file) {
        return false;
    }
    bool written = write_page(file, page, figures, error);
    return wt_output_close(output, file, "report.html", written ? error : NULL) && written;
}
