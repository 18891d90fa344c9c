/* The report's interactive map: its markup, its data and its scripts. */
#ifndef WT_REPORT_PAGE_MAP_H
#define WT_REPORT_PAGE_MAP_H

#include "report/page/frames.h"

#include <stdio.h>

typedef struct wt_page_run {
    char *name;
    const wt_frames *frames;
} wt_page_run;

/* Writes the map of `count` scenarios (at least one), or a paragraph on why there is none. */
bool wt_page_map_write(FILE *file, const wt_page_run *runs, size_t count, wt_error *error);

#endif
