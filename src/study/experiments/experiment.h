/* The numerical experiments of Bianchin and Van Scoy's paper, run on the public tracking laws.
 * Each yields tables, which say how they are to be drawn, and a few measurements. */
#ifndef WT_STUDY_EXPERIMENT_H
#define WT_STUDY_EXPERIMENT_H

#include "study/study.h"

enum {
    WT_SHEET_PANELS = 4,
    WT_SHEET_COLUMNS = 20,
    WT_EXPERIMENT_SHEETS = 2,
    WT_EXPERIMENT_MEASUREMENTS = 12
};

typedef struct wt_sheet_axis {
    const char *label;
    bool logarithmic;
} wt_sheet_axis;

typedef struct wt_sheet_column {
    const char *name;  /* in the table */
    const char *label; /* in the legend, or NULL */
    int panel;
    int colour; /* from 1 */
    bool dashed;
} wt_sheet_column;

/* Both lists end at the first entry left zero. The first column is the x axis. */
typedef struct wt_sheet_layout {
    const char *name, *title;
    wt_sheet_axis x, panels[WT_SHEET_PANELS];
    wt_sheet_column columns[WT_SHEET_COLUMNS];
} wt_sheet_layout;

/* One table, and one figure of it. */
typedef struct wt_sheet {
    const wt_sheet_layout *layout;
    int rows, columns;
    double *cells; /* by rows; NaN for a blank */
} wt_sheet;

typedef struct wt_measurement {
    const char *key, *label;
    double value;
    double theory; /* what it should be, or NaN */
} wt_measurement;

/* A zeroed struct is empty. */
typedef struct wt_experiment {
    int sheet_count, measurement_count;
    wt_sheet sheets[WT_EXPERIMENT_SHEETS];
    wt_measurement measurements[WT_EXPERIMENT_MEASUREMENTS];
} wt_experiment;

/* Each fills an empty experiment, which must be cleared whether or not it succeeds. */
bool wt_experiment_quadratic(wt_experiment *experiment, wt_error *error);
bool wt_experiment_nonlinear(wt_experiment *experiment, wt_error *error);
bool wt_experiment_linearized(wt_experiment *experiment, wt_error *error);
bool wt_experiment_fidelity(wt_experiment *experiment, wt_error *error);
bool wt_experiment_discrete(wt_experiment *experiment, wt_error *error);

/* Likewise, on the study of networks/brussels.graphml and no other. */
bool wt_experiment_traffic(const wt_study *brussels, wt_notes *notes, wt_experiment *experiment,
                           wt_error *error);

void wt_experiment_clear(wt_experiment *experiment);

/* ---- For the experiments themselves ---- */

/* Adds a sheet of blanks whose first column runs from 0 to `end` in `steps` equal steps. */
wt_sheet *wt_experiment_add_sheet(wt_experiment *experiment, const wt_sheet_layout *layout,
                                  int steps, double end, wt_error *error);

void wt_experiment_measure(wt_experiment *experiment, const char *key, const char *label,
                           double value, double theory);

double *wt_sheet_row(const wt_sheet *sheet, int row);

/* Writes what is to be kept of a regulator at `time`. The context is the setup's. */
typedef void wt_recorder(void *context, const wt_regulator *regulator, double time, double *cells);

/* Steps a regulator through the sheet's times, recording into each row from `column` on. */
bool wt_sheet_record(wt_sheet *sheet, int column, const wt_regulator_setup *setup,
                     wt_recorder *record, wt_error *error);

/* The largest value of a column from time `from` on. */
double wt_sheet_peak(const wt_sheet *sheet, int column, double from);

/* The time from which a column stays under `level`, or NaN. */
double wt_sheet_time_of_fall(const wt_sheet *sheet, int column, double level);

/* The rate r of the least-squares fit exp(a - r t) to a column's values from `high` down to `low`.
 */
double wt_sheet_decay_rate(const wt_sheet *sheet, int column, double high, double low);

/* Fills column `guide` with exp(-rate t), scaled to meet `column` where that falls to `level`. */
void wt_sheet_add_guide(wt_sheet *sheet, int guide, int column, double rate, double level);

#endif
