/* A part of the plane, made of polygons that may have holes and may overlap. */
#ifndef WT_NETWORK_AREA_H
#define WT_NETWORK_AREA_H

#include "network/network.h"

/* A few sides of a ring in a row, with their span, so that most can be passed over at once. */
typedef struct wt_area_run {
    size_t first, last; /* in `points` */
    double bottom, top;
    int ends_ring; /* 1 for an outline's last run, -1 for a hole's, else 0 */
} wt_area_run;

/* A zeroed struct is empty. */
typedef struct wt_area {
    wt_point low, high; /* the corners of its box */
    double size;        /* in square units of the coordinates; an overlap counts twice */
    wt_point middle;    /* its centre of gravity, which may lie outside it */
    wt_point *points;
    wt_area_run *runs;
    size_t point_count, point_capacity, run_count, run_capacity;
} wt_area;

/* Adds an outline or a hole, in any order and either sense. The ring is closed if it is not. */
bool wt_area_add_ring(wt_area *area, const wt_point *ring, size_t count, bool hole,
                      wt_error *error);

bool wt_area_add_box(wt_area *area, wt_point low, wt_point high, wt_error *error);

/* Makes `area` cover `other` too. */
bool wt_area_add(wt_area *area, const wt_area *other, wt_error *error);

/* A point on the border between two areas is in one of them. False for NaN. */
bool wt_area_contains(const wt_area *area, wt_point point);

/* Frees the contents and leaves an empty area. */
void wt_area_clear(wt_area *area);

#endif
