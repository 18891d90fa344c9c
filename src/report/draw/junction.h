/* The diagram of a junction: a band for each turn, as wide as its volume. See figure.h. */
#ifndef WT_REPORT_JUNCTION_H
#define WT_REPORT_JUNCTION_H

#include "report/draw/figure.h"

enum {
    WT_MAX_ARMS = 12
};

typedef struct wt_arm {
    const char *name, *detail; /* two lines of its label */
    double bearing;            /* in radians anticlockwise from east; NaN if unknown */
    double in, out;            /* its flows, with the trips that end or start at the junction */
} wt_arm;

typedef struct wt_junction {
    const char *name, *title, *caption;
    bool drive_on_left;
    int arm_count;
    wt_arm arms[WT_MAX_ARMS];
    double flow[WT_MAX_ARMS][WT_MAX_ARMS]; /* from an arm to an arm */
} wt_junction;

/* Arms keep their order round the junction, but are bent apart where they would overlap. */
bool wt_figures_add_junction(wt_figures *figures, const wt_junction *junction, wt_error *error);

#endif
