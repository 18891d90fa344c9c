/* One run of `compare`, and the files that it writes. docs/compare.md describes them. */
#ifndef WT_CLI_COMPARE_H
#define WT_CLI_COMPARE_H

#include "cli/outcomes.h"
#include "study/differences.h"

/* The arrays are by scenario, like the rows of `table`. The base comes first. */
typedef struct wt_comparison {
    wt_call *call;
    int count;
    wt_outcomes table;
    wt_case *cases;
    wt_differences *differences;
    wt_frames **frames;
} wt_comparison;

/* The CSV files other than comparison.csv. */
bool wt_compare_write_tables(const wt_comparison *comparison, wt_error *error);

/* links-NAME.geojson. */
bool wt_compare_write_geojson(const wt_comparison *comparison, int scenario, wt_error *error);

bool wt_compare_draw(const wt_comparison *comparison, wt_figures *figures, wt_error *error);

/* report.html, after the figures are drawn. */
bool wt_compare_write_page(const wt_comparison *comparison, const wt_figures *figures,
                           wt_error *error);

enum {
    WT_FINDING_COUNT = 3, /* when, where and for whom */
    WT_FINDING_SIZE = 768
};

/* A sentence about an alternative; false if there is nothing trustworthy to say. */
bool wt_compare_finding(char text[WT_FINDING_SIZE], const wt_comparison *comparison, int scenario,
                        int finding);

#endif
