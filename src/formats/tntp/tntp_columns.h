/* Which column of a TNTP network file holds what. Most files follow the standard order, but the
 * comment above the links has the last word: some have lanes where others have tolls. */
#ifndef WT_FORMATS_TNTP_COLUMNS_H
#define WT_FORMATS_TNTP_COLUMNS_H

#include "formats/tntp/tntp.h"

/* In the standard order. */
typedef enum wt_tntp_role {
    WT_TNTP_FROM,
    WT_TNTP_TO,
    WT_TNTP_CAPACITY,
    WT_TNTP_LENGTH,
    WT_TNTP_TIME,
    WT_TNTP_B,
    WT_TNTP_POWER,
    WT_TNTP_SPEED,
    WT_TNTP_TOLL,
    WT_TNTP_TYPE,
    WT_TNTP_ROLES
} wt_tntp_role;

enum {
    WT_TNTP_HEADING_SIZE = 80
};

typedef struct wt_tntp_columns {
    int count;
    bool named;                 /* by a header, not by the standard order */
    int of_role[WT_TNTP_ROLES]; /* or -1 */
    char headings[WT_TNTP_MAX_FIELDS][WT_TNTP_HEADING_SIZE]; /* empty where it has none */
} wt_tntp_columns;

typedef struct wt_tntp_units {
    const char *length;
    double hours; /* in the unit of time */
} wt_tntp_units;

/* Reads the columns from the preamble's comments or its <ORIGINAL HEADER>. Changes those of the
 * `units` that they name, as in "Length (ft)". */
wt_tntp_columns wt_tntp_find_columns(const wt_tntp_preamble *preamble, wt_tntp_units *units,
                                     wt_place place, wt_notes *notes);

/* NULL if the file has no such column, or the row ends before it. */
static inline const wt_tntp_field *wt_tntp_field_of(const wt_tntp_columns *columns,
                                                    const wt_tntp_row *row, wt_tntp_role role) {
    int column = columns->of_role[role];
    return column >= 0 && column < row->count ? &row->fields[column] : NULL;
}

/* Reports those of a row's `width` columns that give nothing to the network. */
void wt_tntp_report_unread(const wt_tntp_columns *columns, int width, const bool *has_values,
                           const char *path, wt_reading *reading);

/* What messages call the role: "free-flow time". */
const char *wt_tntp_role_name(wt_tntp_role role);

#endif
