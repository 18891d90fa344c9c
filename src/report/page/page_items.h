/* The inside of wt_page: page.c fills it, and page_html.c writes it out. */
#ifndef WT_REPORT_PAGE_ITEMS_H
#define WT_REPORT_PAGE_ITEMS_H

#include "report/page/page.h"
#include "report/page/page_map.h"

enum {
    WT_MOST_COLUMNS = 32 /* of a table that are each set in their own way */
};

/* Everything on the page but its map and figures is a list of these, in the order added. */
typedef enum wt_item_kind {
    WT_ITEM_TITLE,
    WT_ITEM_SUBTITLE,
    WT_ITEM_CARD,     /* followed by a part: its lead */
    WT_ITEM_HEADLINE, /* followed by two parts: the value and the unit */
    WT_ITEM_WARNING,
    WT_ITEM_FOLDED_WARNING,
    WT_ITEM_FINDING,
    WT_ITEM_TABLE, /* followed by parts: the note, and then the headings */
    WT_ITEM_CELL,  /* of the last table before it */
    WT_ITEM_ASSUMPTION,
    WT_ITEM_NOTE_GROUP, /* followed by a part for each example */
    WT_ITEM_CREDIT,
    WT_ITEM_PART
} wt_item_kind;

typedef struct wt_item {
    wt_item_kind kind;
    char *text;
} wt_item;

struct wt_page {
    wt_item *items;
    size_t count, capacity;
    wt_page_run *runs;
    size_t run_count, run_capacity;
    wt_frames *own_frames;
    double start_up_hours;
    bool out_of_memory;
};

/* How many parts follow the item at `owner`. */
size_t wt_page_count_parts(const wt_page *page, size_t owner);

/* Writes users' `text` between two pieces of markup. */
void wt_html_between(FILE *file, const char *before, const char *text, const char *after);

#endif
