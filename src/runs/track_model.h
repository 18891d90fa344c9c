/* The model of track --counts: learnt from --history, loaded by --resume and kept by --save. */
#ifndef WT_RUNS_TRACK_MODEL_H
#define WT_RUNS_TRACK_MODEL_H

#include "formats/counts/counts_file.h"
#include "runs/command.h"
#include "study/counts/count_tracker.h"

/* Set `call` and zero the rest. It may not be moved. */
typedef struct wt_track_model {
    wt_call *call;
    wt_tracker_design design;
    wt_history learnt;
    const wt_history *history; /* that, or NULL */
    wt_count_tracker *tracker;
    char *opening; /* of the file for --save */
    bool resumed;
    wt_count_calendar calendar; /* of the run that is resumed */
    double resumed_h;           /* its last step */
} wt_track_model;

/* Makes the tracker. `client` says how counts are read. */
bool wt_track_model_start(wt_track_model *model, const wt_study *study,
                          const wt_counts_client *client, wt_error *error);
void wt_track_model_clear(wt_track_model *model);

/* The calendar of `step`, whose time it moves to the clock of the run that is resumed. At the first
 * step it warns of times that do not suit the model. */
wt_count_calendar wt_track_model_place(wt_track_model *model, wt_count_step *step,
                                       const wt_counts_tally *tally);

/* Writes the file for --save, if that was given. */
bool wt_track_model_save(wt_track_model *model, wt_error *error);

#endif
