/* Finds out how a table was saved: its separator, and the row at which it starts. */
#ifndef WT_FORMATS_TABLE_LAYOUT_H
#define WT_FORMATS_TABLE_LAYOUT_H

#include "formats/text/rows.h"

/* Sets the separator of `rows` and leaves the cursor at the header, as wt_table_open describes it.
 * Notes the lines that it passes over. */
bool wt_find_header(wt_rows *rows, const char *keys, wt_notes *notes, wt_error *error);

#endif
