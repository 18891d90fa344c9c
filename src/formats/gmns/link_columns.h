/* The columns of a link table, in the dialects of GMNS and of GIS layers. */
#ifndef WT_FORMATS_LINK_COLUMNS_H
#define WT_FORMATS_LINK_COLUMNS_H

#include "formats/text/table.h"

typedef enum wt_link_field {
    WT_FIELD_FROM,
    WT_FIELD_TO,
    WT_FIELD_ID,
    WT_FIELD_DIRECTED,
    WT_FIELD_DIRECTION, /* 1 from A to B, -1 from B to A, 0 both */
    WT_FIELD_SHAPE_ORDER,
    WT_FIELD_GEOMETRY,
    WT_FIELD_GEOMETRY_ID,
    WT_FIELD_OSM_WAY,

    /* From here on a column may be for one direction: "capacity_ab", "BA_LANES". */
    WT_FIELD_NAME,
    WT_FIELD_TYPE,
    WT_FIELD_USES,
    WT_FIELD_NO_THROUGH,
    WT_FIELD_CLOSED,
    WT_FIELD_LENGTH,
    WT_FIELD_MILES, /* the length again, where `length` is in another unit */
    WT_FIELD_SPEED,
    WT_FIELD_MPH,
    WT_FIELD_SPEED_TAG,
    WT_FIELD_TIME,
    WT_FIELD_LANES,
    WT_FIELD_CAPACITY,
    WT_FIELD_LINK_CAPACITY,
    WT_FIELD_LOAD_FACTOR,
    WT_FIELD_PEAK_FACTOR,
    WT_FIELD_TOLL,
    WT_FIELD_PRELOAD,
    WT_FIELD_LATENCY,
    WT_FIELD_ALPHA,
    WT_FIELD_BETA,
    WT_FIELD_CONICAL_ALPHA,
    WT_FIELD_CONICAL_BETA,
    WT_FIELD_SLOPE,
    WT_FIELD_COEFFICIENTS,
    WT_FIELD_COUNT
} wt_link_field;

typedef enum wt_side {
    WT_SIDE_AB,
    WT_SIDE_BA
} wt_side;

enum {
    WT_MOST_SOURCES = 4
};

typedef struct wt_link_columns {
    int at[2][WT_FIELD_COUNT][WT_MOST_SOURCES + 1]; /* by side and field, up to a -1 */
    const char *unit[WT_FIELD_COUNT];               /* that the column's name gives, or NULL */
    bool sided;                                     /* some column is for one direction */
    bool gmns;                                      /* the table follows GMNS, whatever holds it */
} wt_link_columns;

/* Names by which a link table's header is known. */
extern const char wt_link_header_keys[];

/* `named` is the user's "field=heading, ...", or NULL. A GIS `layer`, like a table with columns by
 * direction, may use short names such as "speed" and "dir", which mean other things in GMNS. */
bool wt_link_columns_find(wt_link_columns *columns, wt_table *table, const char *named, bool layer,
                          wt_error *error);

static inline bool wt_link_has_field(const wt_link_columns *columns, wt_link_field field) {
    return columns->at[WT_SIDE_AB][field][0] >= 0 || columns->at[WT_SIDE_BA][field][0] >= 0;
}

/* The first of the field's columns that is filled in the current row; else a blank one, or -1. */
int wt_link_column(const wt_link_columns *columns, const wt_table *table, wt_side side,
                   wt_link_field field);

#endif
