/* A saved model: what a history and live counts have taught a tracker, as JSON. docs/counts.md
 * describes it. Links and nodes go by their ids, so it fits any scenario of its network that has
 * the same demand layers. Every later release must read format 1. */
#ifndef WT_FORMATS_MODEL_FILE_H
#define WT_FORMATS_MODEL_FILE_H

#include "formats/reading.h"
#include "study/counts/history/history.h"
#include "study/counts/state.h"

#include <jansson.h>

enum {
    WT_MODEL_FORMAT = 1
};

/* A zeroed struct is closed. It borrows the path and the system. */
typedef struct wt_model_file {
    const char *path;
    const wt_road_system *system;
    json_t *root;
    int link_count; /* in the file */
    int *links;     /* the network's number for each */
} wt_model_file;

/* Refuses a file that is no model, or one of another network or other layers. Close `file` in any
 * case. */
bool wt_model_open(wt_model_file *file, wt_reading *reading, const char *path,
                   const wt_road_system *system, wt_error *error);
void wt_model_close(wt_model_file *file);

/* Whether it has the part "history", or "live". */
bool wt_model_has(const wt_model_file *file, const char *part);

/* Clear `history` in any case. */
bool wt_model_read_history(const wt_model_file *file, wt_history *history, wt_error *error);
bool wt_model_read_state(const wt_model_file *file, const wt_state *state, wt_error *error);

/* A new string: all of a file that stays the same from step to step. `history` may be NULL. */
char *wt_model_opening(const wt_road_system *system, const wt_history *history, wt_error *error);

/* Replaces the file at `path` in one step. `state` may be NULL. */
bool wt_model_save(const char *path, const char *opening, const wt_state *state, wt_error *error);

#endif
