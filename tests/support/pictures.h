/* For tests of figures and reports. */
#ifndef WT_TESTS_PICTURES_H
#define WT_TESTS_PICTURES_H

#include "network/network.h"
#include "report/draw/figure.h"
#include "support/files.h"

/* Short text that gnuplot, XML or HTML would act on if it were not escaped. NULL-terminated. */
extern const char *const hostile_names[];

/* A set of figures on its way to the folder "out". */
typedef struct sketchbook {
    wt_output *output;
    wt_figures *figures;
    wt_error error;
} sketchbook;

sketchbook sketchbook_open(void);

/* Draws, which must succeed, and closes. Skips the test if there is no gnuplot. */
void sketchbook_draw(sketchbook *book);

/* Commits the output and frees all. */
void sketchbook_close(sketchbook *book);

/* The text that an SVG file shows, a line for each piece. The file must be well-formed XML. */
const char *svg_text(const char *path);

/* `columns` by `rows` nodes, 1 apart and named from 1, row by row. Neighbours are joined both
 * ways by links of capacity 1000, also named from 1. */
wt_network *grid_network(int columns, int rows);

/* Adds a link of capacity 1000. */
void add_road(wt_network *network, const char *id, int from, int to);

#endif
