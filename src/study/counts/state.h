/* All that a tracker has learnt from live counts, as named arrays that stay its own. One list
 * serves to save it, to load it, and to go back to it after a wrong time. */
#ifndef WT_STUDY_COUNT_STATE_H
#define WT_STUDY_COUNT_STATE_H

#include <assert.h>
#include <stddef.h>

enum {
    WT_BY_LINKS = 1, /* a value for each link, which is 0 until something is learnt */
    WT_NOT_NEGATIVE = 2,
    WT_POSITIVE = 4,
    WT_GIVEN = 8 /* a setting, without which the rest would mean something else */
};

enum {
    WT_MOST_STATE_PARTS = 64
};

typedef struct wt_state_part {
    const char *name; /* saved models have it, so it may never change */
    double *values;
    size_t count;
    int traits;
} wt_state_part;

/* A zeroed struct is empty. */
typedef struct wt_state {
    int count;
    wt_state_part parts[WT_MOST_STATE_PARTS];
} wt_state;

static inline void wt_state_add(wt_state *state, const char *name, double *values, size_t count,
                                int traits) {
    assert(state->count < WT_MOST_STATE_PARTS);
    wt_state_part *part = &state->parts[state->count++];
    *part = (wt_state_part){.name = name, .count = count, .traits = traits};
    part->values = values;
}

#endif
