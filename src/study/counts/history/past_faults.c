#include "study/counts/history/past_faults.h"

#include "base/memory.h"
#include "study/calibration/validation.h"

#include <math.h>

enum {
    STUCK_COUNTS = 5,
    HIGHEST_KEPT = 4,
    COUNTS_PER_WILD = 6 /* at least */
};

static const double vehicles_never_missed = 30;

/* A link's latest counts, as far back as they are equal. */
typedef struct equal_run {
    size_t last, length;
    double expected_sum, lowest, highest;
    size_t dropped, all; /* of all the link's counts */
} equal_run;

static void end_run(wt_past_counts *past, equal_run *run, const size_t *previous) {
    double vehicles = run->length > 0 ? past->counts[run->last].flow * past->interval_h : NAN;
    bool dead = vehicles == 0 && run->expected_sum * past->interval_h > vehicles_never_missed;
    bool stuck =
        vehicles >= 10 && run->length >= STUCK_COUNTS && wt_geh(run->lowest, run->highest) > 5;
    for (size_t n = 0, i = run->last; (dead || stuck) && n < run->length; n++, i = previous[i]) {
        past->counts[i].flow = NAN;
        run->dropped++;
    }
    *run = (equal_run){.lowest = INFINITY, .dropped = run->dropped, .all = run->all};
}

/* A link's highest counts, falling. */
typedef struct highest_counts {
    double flows[HIGHEST_KEPT];
    size_t all;
} highest_counts;

static void offer(highest_counts *highest, double flow) {
    highest->all++;
    for (int i = 0; i < HIGHEST_KEPT; i++) {
        double lower = fmin(flow, highest->flows[i]);
        highest->flows[i] = fmax(flow, highest->flows[i]);
        flow = lower;
    }
}

/* In a short history a wild count raises its own expected flow, but not this. */
static double ceiling_of(const highest_counts *highest) {
    size_t rank = highest->all / COUNTS_PER_WILD;
    return 1.5 * highest->flows[rank < HIGHEST_KEPT ? rank : HIGHEST_KEPT - 1];
}

static bool is_wild(const wt_past_counts *past, double flow, double expected) {
    double vehicles = expected * past->interval_h;
    return flow * past->interval_h > 3 * vehicles + 10 * sqrt(vehicles) + 10;
}

bool wt_drop_past_faults(wt_past_counts *past, const float *expected, const wt_network *network,
                         wt_notes *notes, wt_error *error) {
    equal_run *runs = NULL;
    size_t *previous = NULL;
    highest_counts *highest = NULL;
    bool ok = WT_NEW(runs, past->column_count, error) && WT_NEW(previous, past->count, error) &&
              WT_NEW(highest, past->column_count, error);
    for (size_t i = 0; ok && i < past->count; i++) {
        offer(&highest[past->counts[i].column], past->counts[i].flow);
    }
    for (size_t i = 0; ok && i < past->count; i++) {
        wt_past_count *count = &past->counts[i];
        equal_run *run = &runs[count->column];
        run->all++;
        if (is_wild(past, count->flow, fmin(expected[i], ceiling_of(&highest[count->column])))) {
            count->flow = NAN;
            run->dropped++;
            continue;
        }
        if (run->length == 0 || past->counts[run->last].flow != count->flow) {
            end_run(past, run, previous);
        }
        previous[i] = run->last;
        run->last = i;
        run->length++;
        run->expected_sum += expected[i];
        run->lowest = fmin(run->lowest, expected[i]);
        run->highest = fmax(run->highest, expected[i]);
    }
    for (int c = 0; ok && c < past->column_count; c++) {
        end_run(past, &runs[c], previous);
        if (runs[c].dropped > 0) {
            wt_note(notes, WT_NOTE_WARNING, "links with faults in the history",
                    (wt_place){past->file, 0},
                    "%zu of the %zu counts on link %s are left out, as they are wild or the "
                    "detector seems dead or stuck",
                    runs[c].dropped, runs[c].all, wt_names_at(&network->link_ids, past->links[c]));
        }
    }
    free(highest);
    free(runs);
    free(previous);
    return ok;
}
