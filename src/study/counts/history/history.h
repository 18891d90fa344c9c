/* What past counts teach: the usual flows, the demand behind them, and how both stray.
 *
 * Its numbers are floats, so that a saved model is short and reads back exactly. */
#ifndef WT_STUDY_HISTORY_H
#define WT_STUDY_HISTORY_H

#include "study/counts/history/usual.h"
#include "study/counts/spreading/kinship.h"

enum {
    WT_PERIODS = 5, /* night; a working day's morning, midday and evening; a rest day */
    WT_MOST_HABITS = 24,
    WT_MOST_LEARNT_CYCLES = 4
};

/* By how much the calibration of each period multiplies the trips of a pair. */
typedef struct wt_cell_factors {
    int class_index, origin, destination;
    float factors[WT_PERIODS];
} wt_cell_factors;

/* A zeroed struct is empty. */
typedef struct wt_history {
    bool dated;
    float days;   /* that have counts */
    float last_h; /* on the calendar */
    wt_usual usual;
    int *links;          /* by column of `usual` */
    int *column_of_link; /* plus 1; 0 for a link on which no traffic was counted */

    float *intensities;     /* [moment * layer_count + layer]; 0 for a surge */
    wt_cell_factors *cells; /* in the order of wt_compare_cell_factors */
    size_t cell_count;

    int habit_count;
    float *habits;                   /* as in wt_kinship */
    float variances[WT_CAUSE_COUNT]; /* of the departures from the usual flows */
    float *doubt;                    /* by link: the relative error to expect of its usual flow */

    /* The level of all traffic: its relative spread, how long a departure lasts, and its cycles
     * other than the day and the week. */
    float level_spread, level_fade_h;
    int cycle_count;
    float cycles_h[WT_MOST_LEARNT_CYCLES];
} wt_history;

/* It borrows all that it points to. */
typedef struct wt_history_task {
    const wt_road_system *system;
    const wt_window *windows; /* by layer: one with a start or an end is a surge */
    wt_equilibrium_settings solver;
    wt_past_counts *past; /* faulty counts are taken out of it */
    wt_notes *notes;
    /* Hears which share of the work is done, and may return false with an error. */
    bool (*progress)(void *context, double done, wt_error *error);
    void *context;
} wt_history_task;

/* Refuses a history without traffic. Clear `history` in any case. */
bool wt_learn_history(wt_history *history, const wt_history_task *task, wt_error *error);
void wt_history_clear(wt_history *history);

/* Sets `column_of_link` from the usual flows. */
bool wt_history_index(wt_history *history, int link_count, wt_error *error);

/* `history` may be NULL. */
static inline bool wt_history_covers(const wt_history *history, int link) {
    return history && history->column_of_link[link] > 0;
}

static inline int wt_moment_count(const wt_history *history) {
    return history->usual.kind_count * history->usual.slot_count;
}

int wt_period_of(const wt_history *history, int moment);

/* Fills `intensities` with those that the typical trip meets. Returns the busiest period. */
int wt_typical_demand(const wt_history *history, const wt_road_system *system, double *intensities);

int wt_compare_cell_factors(const void *a, const void *b);

/* The stages of wt_learn_history after the usual flows. `held_out` is as for wt_learn_usual. */
bool wt_learn_demand(wt_history *history, const wt_history_task *task, wt_error *error);
bool wt_learn_departures(wt_history *history, const wt_history_task *task, const float *held_out,
                         wt_error *error);

#endif
