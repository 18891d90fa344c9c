/* The inside of wt_page: page.c fills it, and page_html.c writes it out. */
#ifndef WT_REPORT_PAGE_ITEMS_H
#define WT_REPORT_PAGE_ITEMS_H

#include "report/page/page.h"
#include "report/page/page_map.h"

/* Everything on the page but its map and figures is a list of these, in the order added. */
typedef enum wt_item_kind {
    WT_ITEM_TITLE,
    WT_ITEM_SUBTITLE,
    WT_ITEM_HEADLINE, /* followed by two parts: the value and the unit */
    WT_ITEM_WARNING,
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
    double start_up_hours;
    bool out_of_memory;
};

#endif
