/* The tables of a page, as HTML. */
#ifndef WT_REPORT_PAGE_TABLES_H
#define WT_REPORT_PAGE_TABLES_H

#include "report/page/page_items.h"

/* A column with nothing in it is left out. Each cell of a wide table carries its heading, so that
 * on a phone the style sheet can fold a row into a block. */
void wt_page_tables_write(FILE *file, const wt_page *page);

#endif
