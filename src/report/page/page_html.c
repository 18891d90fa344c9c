/* Writing a page as HTML. */
#include "base/assets.h"
#include "report/draw/script.h"
#include "report/literal.h"
#include "report/page/page_figures.h"
#include "report/page/page_tables.h"

enum {
    MOST_UNFOLDED = 5 /* findings in a card, where there are several cards */
};

void wt_html_between(FILE *file, const char *before, const char *text, const char *after) {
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
            wt_html_between(file, before, page->items[i].text, after);
        }
    }
}

size_t wt_page_count_parts(const wt_page *page, size_t owner) {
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

static size_t count_items(const wt_page *page, wt_item_kind kind, size_t from, size_t to) {
    size_t count = 0;
    for (size_t i = from; i < to; i++) {
        count += page->items[i].kind == kind;
    }
    return count;
}

static void write_warnings(FILE *file, const wt_page *page) {
    size_t folded = count_items(page, WT_ITEM_FOLDED_WARNING, 0, page->count);
    write_each(file, page, WT_ITEM_WARNING, "<p class=\"warning\">", "</p>\n");
    if (folded > 0) {
        fprintf(file, "<details class=\"warning\"><summary>%zu %swarning%s</summary>\n", folded,
                has_item(page, WT_ITEM_WARNING) ? "more " : "", folded == 1 ? "" : "s");
        write_each(file, page, WT_ITEM_FOLDED_WARNING, "<p>", "</p>\n");
        fputs("</details>\n", file);
    }
}

/* The headlines and then the findings, from the item `from` up to the next card, which it returns.
 */
static size_t write_block(FILE *file, const wt_page *page, size_t from, bool folds) {
    size_t to = from;
    while (to < page->count && page->items[to].kind != WT_ITEM_CARD) {
        to++;
    }
    bool headlines = count_items(page, WT_ITEM_HEADLINE, from, to) > 0;
    fputs(headlines ? "<dl class=\"headlines\">\n" : "", file);
    for (const wt_item *item = page->items + from; item < page->items + to; item++) {
        if (item->kind == WT_ITEM_HEADLINE) {
            wt_html_between(file, "<div><dt>", item[0].text, "</dt>");
            wt_html_between(file, "<dd><b>", item[1].text, "</b> ");
            wt_html_between(file, "", item[2].text, "</dd></div>\n");
        }
    }
    fputs(headlines ? "</dl>\n<ul>\n" : "<ul>\n", file);
    int count = 0;
    for (const wt_item *item = page->items + from; item < page->items + to; item++) {
        if (item->kind == WT_ITEM_FINDING && *item->text) {
            if (folds && count++ == MOST_UNFOLDED) {
                fputs("</ul>\n<details><summary>More findings</summary>\n<ul>\n", file);
            }
            wt_html_between(file, "<li>", item->text, "</li>\n");
        }
    }
    fputs(count > MOST_UNFOLDED ? "</ul></details>\n" : "</ul>\n", file);
    return to;
}

static void write_findings(FILE *file, const wt_page *page) {
    fputs("<section id=\"findings\">\n<h2>Findings</h2>\n", file);
    write_warnings(file, page);
    int titles = 0;
    for (size_t i = 0; i < page->count; i++) {
        titles += page->items[i].kind == WT_ITEM_CARD && *page->items[i].text;
    }
    for (size_t at = write_block(file, page, 0, false); at < page->count;) {
        const wt_item *card = &page->items[at];
        fputs(*card[0].text ? "<article class=\"card\">\n" : "<article>\n", file);
        if (*card[0].text) {
            wt_html_between(file, "<h3>", card[0].text, "</h3>\n");
        }
        if (*card[1].text) {
            wt_html_between(file, "<p class=\"lead\">", card[1].text, "</p>\n");
        }
        at = write_block(file, page, at + 1, titles > 1);
        fputs("</article>\n", file);
    }
    fputs("</section>\n", file);
}

static void write_assumptions(FILE *file, const wt_page *page) {
    if (!has_assumptions(page)) {
        return;
    }
    fputs("<section id=\"assumptions\">\n<h2>Assumptions</h2>\n<ul>\n", file);
    for (size_t i = 0; i < page->count; i++) {
        const wt_item *item = &page->items[i];
        if (item->kind == WT_ITEM_ASSUMPTION) {
            wt_html_between(file, "<li>", item->text, "</li>\n");
        } else if (item->kind == WT_ITEM_NOTE_GROUP) {
            wt_html_between(file, "<li><details><summary>", item->text, "</summary>\n");
            for (size_t part = 1; part <= wt_page_count_parts(page, i); part++) {
                wt_html_between(file, "<p>", item[part].text, "</p>\n");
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
    wt_page_tables_write(file, page);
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
