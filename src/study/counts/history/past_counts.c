#include "study/counts/history/past_counts.h"

#include "base/memory.h"

#include <math.h>

bool wt_past_counts_add(wt_past_counts *past, const wt_count_step *step, double origin_h,
                        int link_count, wt_error *error) {
    if ((!past->links && (!WT_NEW(past->column_of_link, link_count, error) ||
                          !WT_NEW(past->links, link_count, error))) ||
        !WT_RESERVE(past->steps, past->step_capacity, past->step_count + 1, error) ||
        !WT_RESERVE(past->counts, past->capacity, past->count + (size_t)step->count, error)) {
        return false;
    }
    past->steps[past->step_count++] =
        (wt_past_step){origin_h + step->time_h, past->count, past->count + (size_t)step->count};
    for (int i = 0; i < step->count; i++) {
        int link = step->counts[i].link;
        if (past->column_of_link[link] == 0) {
            past->links[past->column_count++] = link;
            past->column_of_link[link] = past->column_count;
        }
        past->counts[past->count++] =
            (wt_past_count){past->column_of_link[link] - 1, (float)step->counts[i].flow};
    }
    return true;
}

void wt_past_counts_clear(wt_past_counts *past) {
    free(past->steps);
    free(past->counts);
    free(past->links);
    free(past->column_of_link);
    *past = (wt_past_counts){0};
}

int wt_past_fold(const wt_past_counts *past, int step) {
    double first_h = past->steps[0].calendar_h;
    if (past->steps[past->step_count - 1].calendar_h - first_h < 24) {
        return step % WT_PAST_FOLDS;
    }
    return (int)fmod(floor(past->steps[step].calendar_h / 24) - floor(first_h / 24), WT_PAST_FOLDS);
}

double wt_past_ratio(const wt_past_counts *past, int step, const float *expected) {
    double counted = 0, sum = 0;
    for (size_t i = past->steps[step].first; i < past->steps[step].end; i++) {
        if (!isnan(past->counts[i].flow)) {
            counted += past->counts[i].flow;
            sum += expected[i];
        }
    }
    return sum > 0 ? counted / sum : NAN;
}
