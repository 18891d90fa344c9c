/* report.html: one file that needs no other, and no network.
 *
 * Whatever the order of the calls, the page shows the findings, the map, the tables, the figures
 * and the assumptions, each kind in the order added. All text is shown literally and is copied.
 * The calls that return nothing leave any failure for wt_page_write to report. */
#ifndef WT_REPORT_PAGE_H
#define WT_REPORT_PAGE_H

#include "base/notes.h"
#include "formats/results/result.h"
#include "report/digest.h"
#include "report/draw/figure.h"
#include "report/page/frames.h"
#include "study/study.h"

typedef struct wt_page wt_page;

/* The subtitle, which may be NULL, says what was run on what. */
wt_page *wt_page_create(const char *title, const char *subtitle, wt_error *error);
void wt_page_free(wt_page *page);

/* Starts a card among the findings. The headlines and findings that follow stand in it, under its
 * `title` and the sentence `lead`. Either may be empty. */
void wt_page_card(wt_page *page, const char *title, const char *lead);

/* A headline number at the very top, such as "Total travel time", "12,480", "vehicle-hours".
 * Three to five look best. */
void wt_page_headline(wt_page *page, const char *label, const char *value, const char *unit);

/* A sentence each. */
void wt_page_finding(wt_page *page, const char *format, ...) WT_PRINTF(2, 3);
void wt_page_assumption(wt_page *page, const char *format, ...) WT_PRINTF(2, 3);

/* Both show the findings of `digest`, and the second clears it. */
void wt_page_findings(wt_page *page, const wt_digest *digest);
void wt_page_digest(wt_page *page, wt_digest *digest);

/* Lists among the assumptions the keys of `study`, and credits its network. Where
 * there are several, give its `name`, and a `base` to leave out what the two share; else NULL. */
void wt_page_study(wt_page *page, const wt_study *study, const char *name, const wt_study *base);

/* Lists among the assumptions what the run assumed or warned of. Warnings also stand out above
 * the findings: a few in full, and the rest folded away. */
void wt_page_notes(wt_page *page, const wt_notes *notes);

/* Starts a table under the NULL-terminated `headings`. The cells that follow fill it row by row;
 * a table that gets none is left out. `note`, which may be NULL, stands under it. */
void wt_page_table(wt_page *page, const char *title, const char *const *headings, const char *note);
void wt_page_cell(wt_page *page, const char *format, ...) WT_PRINTF(2, 3);
void wt_page_number(wt_page *page, double value); /* rounded for reading; NaN is a dash */
void wt_page_change(wt_page *page, double value); /* likewise, with its sign */

typedef struct wt_shown_column {
    const char *heading; /* NULL ends a list, and an empty one leaves the column out */
    const char *column;
    const char *less; /* a column to subtract, or NULL */
    bool change;      /* show its sign */
    bool ratio;       /* in an even table, it has two decimals */
    double scale;     /* a factor for its numbers, unless 0 */
} wt_shown_column;

typedef struct wt_view {
    const char *title, *note;
    const wt_shown_column *columns;
    const char *scenario; /* unless NULL, only the rows with this in their column "scenario" */
    const char *flag;     /* unless NULL, only the rows with yes in this column */
    int most_rows;        /* 0 for all */
    const char
        *by;   /* unless NULL, the rows with most in this column come first, and 0 is left out */
    int sign;  /* 1 for only the rises in `by`, -1 for only the falls, 0 for both by their size */
    bool even; /* all numbers of a column have the same decimals, as suits its largest */
} wt_view;

/* Fills `rows` with those that `view` shows, in order, and returns how many. */
int wt_view_rows(const wt_result *table, const wt_view *view, size_t *rows);

/* Shows part of a result that was kept, which may be NULL. Links are called by their labels. */
void wt_page_result(wt_page *page, const wt_result *table, const wt_view *view);

/* Puts a scenario on the map; `frames` must last until the page is written. The first scenario is
 * the base of the difference view, and links are matched by id. If it is the only one, the
 * difference is from a time that the reader chooses. */
void wt_page_scenario(wt_page *page, const char *name, const wt_frames *frames);

/* Likewise for one equilibrium, whose frames the page owns. It returns them, or NULL. */
wt_frames *wt_page_equilibrium(wt_page *page, const char *name, double hours,
                               const wt_network *network, const wt_solution *solution);

/* Flows before `hours` are a tracker's start-up, not traffic. The map says so there, and neither
 * opens there nor takes its scale from there. */
void wt_page_start_up(wt_page *page, double hours);

/* Writes report.html. Call wt_figures_draw first; `figures` may be NULL. */
bool wt_page_write(wt_page *page, const wt_figures *figures, wt_output *output, wt_error *error);

#endif
