/* What the kinds of figure share: a script with its data file, and the list of those written. */
#ifndef WT_REPORT_SCRIPT_H
#define WT_REPORT_SCRIPT_H

#include "report/draw/figure.h"

/* Figures are laid out in the pixels of the SVG; plots/style.gp scales the PNG up from them. */
enum {
    WT_FIGURE_WIDTH = 1000,
    WT_LETTER_WIDTH = 8, /* of an average letter in the usual font */
    WT_TITLE_HEIGHT = 52
};

typedef struct wt_figure_entry {
    char *name, *title, *caption; /* the caption may be empty */
    int height;
    bool drawn; /* both pictures are in the staging folder, whole */
} wt_figure_entry;

struct wt_figures {
    wt_output *output;
    wt_figure_entry *entries;
    size_t count, capacity;
    char trouble[512]; /* what wt_figures_draw returned, or empty */
};

typedef struct wt_script {
    wt_figures *figures;
    FILE *commands, *data;
} wt_script;

/* Lists a figure and opens its files. `commands` is left inside the loop over the picture formats,
 * after plots/style.gp, whose variables it may use. After a success, call wt_script_close. */
bool wt_script_open(wt_script *script, wt_figures *figures, const char *name, const char *title,
                    const char *caption, int height, wt_error *error);
bool wt_script_close(wt_script *script, wt_error *error);

/* Writes `format`, in which %d is an int, %g a double (with a point in any locale), %s a string of
 * our own, and %t users' text followed by the width to cut it to. %% is a per cent sign. */
void wt_script_write(FILE *file, const char *format, ...);

#endif
