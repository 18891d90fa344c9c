#include "study/counts/history/usual.h"

#include "base/memory.h"
#include "control/dense.h"
#include "study/counts/history/past_faults.h"

#include <math.h>
#include <string.h>

enum {
    NO_FOLD = -1,
    SATURDAY = 5
};

/* How a link's shares are smoothed: over so many hours, and towards those of all days with the
 * weight of so many counts at the mean level. */
typedef struct smoothing {
    double width_h, pull;
} smoothing;

typedef struct learner {
    wt_usual *usual;
    wt_past_counts *past;
    smoothing smoothing;
    int *slot_of_step;
    double *level; /* by step: of all counts, as a multiple of their links' means */
    double *mean;  /* by column: at a level of 1 */
    /* Sums of counts and of their levels, [moment * column_count + column]. One more kind of day
     * stands for all. */
    double *counted, *levels;
    double profile[(WT_WEEK + 1) * WT_MOST_SLOTS], steps[(WT_WEEK + 1) * WT_MOST_SLOTS];
    double *work; /* three rows of columns */
    float *held_out;
} learner;

static double time_of_day(double calendar_h) {
    return calendar_h - 24 * floor(calendar_h / 24);
}

static int kind_at(const wt_usual *usual, double calendar_h) {
    double day = floor(calendar_h / 24) + 3; /* 1970 began on a Thursday */
    return usual->kind_of_day[(int)fmin(fmax(day - WT_WEEK * floor(day / WT_WEEK), 0), 6)];
}

wt_blend wt_usual_blend(const wt_usual *usual, double calendar_h) {
    double hour = time_of_day(calendar_h);
    int count = usual->slot_count, next = 0;
    while (next < count && usual->slot_h[next] <= hour) {
        next++;
    }
    double from = next > 0 ? usual->slot_h[next - 1] : usual->slot_h[count - 1] - 24.0;
    double to = next < count ? usual->slot_h[next] : usual->slot_h[0] + 24.0;
    int first = kind_at(usual, calendar_h) * count;
    return (wt_blend){first + (next + count - 1) % count, first + next % count,
                      to > from ? (hour - from) / (to - from) : 0};
}

double wt_blend_value(wt_blend blend, const float *table, int width, int column) {
    return (1 - blend.share) * table[wt_dense_at(blend.before, column, width)] +
           blend.share * table[wt_dense_at(blend.after, column, width)];
}

/* A slot is a quarter of an hour, and stands at the mean of its times. */
static void find_slots(learner *l) {
    double sums[WT_MOST_SLOTS] = {0}, counts[WT_MOST_SLOTS] = {0};
    int slot_of_quarter[WT_MOST_SLOTS];
    for (int t = 0; t < l->past->step_count; t++) {
        double hour = time_of_day(l->past->steps[t].calendar_h);
        int quarter = l->slot_of_step[t] = (int)fmin(fmax(4 * hour + 1e-3, 0), WT_MOST_SLOTS - 1);
        sums[quarter] += hour;
        counts[quarter]++;
    }
    for (int quarter = 0; quarter < WT_MOST_SLOTS; quarter++) {
        slot_of_quarter[quarter] = l->usual->slot_count;
        if (counts[quarter] > 0) {
            l->usual->slot_h[l->usual->slot_count++] = (float)(sums[quarter] / counts[quarter]);
        }
    }
    for (int t = 0; t < l->past->step_count; t++) {
        l->slot_of_step[t] = slot_of_quarter[l->slot_of_step[t]];
    }
}

static int moment_of(const learner *l, int step) {
    return kind_at(l->usual, l->past->steps[step].calendar_h) * l->usual->slot_count +
           l->slot_of_step[step];
}

/* Means and levels are fitted in turn, as links may have been counted on different days. */
static void find_levels(learner *l) {
    const wt_past_counts *past = l->past;
    double *counted = l->work, *levels = counted + past->column_count;
    for (int round = 0; round < 6; round++) {
        memset(l->work, 0, 2 * (size_t)past->column_count * sizeof(double));
        for (int t = 0; t < past->step_count; t++) {
            const wt_past_step *step = &past->steps[t];
            double sum = 0, means = 0;
            for (size_t i = step->first; i < step->end; i++) {
                sum += isnan(past->counts[i].flow) ? 0 : past->counts[i].flow;
                means += isnan(past->counts[i].flow) ? 0 : l->mean[past->counts[i].column];
            }
            l->level[t] = round == 0 ? 1 : means > 0 ? sum / means : NAN;
            for (size_t i = step->first; !isnan(l->level[t]) && i < step->end; i++) {
                if (!isnan(past->counts[i].flow)) {
                    counted[past->counts[i].column] += past->counts[i].flow;
                    levels[past->counts[i].column] += l->level[t];
                }
            }
        }
        for (int c = 0; c < past->column_count; c++) {
            l->mean[c] = levels[c] > 0 ? counted[c] / levels[c] : 0;
        }
    }
}

static void add_up(learner *l, int without) {
    const wt_past_counts *past = l->past;
    int width = past->column_count, all = l->usual->kind_count * l->usual->slot_count;
    size_t size = wt_dense_at(all + l->usual->slot_count, 0, width) * sizeof(double);
    memset(l->counted, 0, size);
    memset(l->levels, 0, size);
    memset(l->profile, 0, sizeof l->profile);
    memset(l->steps, 0, sizeof l->steps);
    for (int t = 0; t < past->step_count; t++) {
        int moments[] = {moment_of(l, t), all + l->slot_of_step[t]};
        for (int m = 0; m < 2 && wt_past_fold(past, t) != without && !isnan(l->level[t]); m++) {
            for (size_t i = past->steps[t].first; i < past->steps[t].end; i++) {
                wt_past_count count = past->counts[i];
                if (!isnan(count.flow)) {
                    l->counted[wt_dense_at(moments[m], count.column, width)] += count.flow;
                    l->levels[wt_dense_at(moments[m], count.column, width)] += l->level[t];
                    l->profile[moments[m]] += l->level[t] * l->mean[count.column];
                    l->steps[moments[m]] += l->mean[count.column];
                }
            }
        }
    }
}

/* Moves `shares` (by column), which weigh `pull`, to those of the slots near `slot`. */
static void smooth(learner *l, int kind, int slot, double pull, double *shares) {
    const wt_usual *usual = l->usual;
    int width = usual->column_count;
    double *counted = l->work, *levels = counted + width;
    memset(l->work, 0, 2 * (size_t)width * sizeof(double));
    for (int other = 0; other < usual->slot_count; other++) {
        double apart = fabs((double)usual->slot_h[other] - usual->slot_h[slot]);
        double weight = other == slot ? 1 : 1 - fmin(apart, 24 - apart) / l->smoothing.width_h;
        if (weight > 0) {
            size_t at = wt_dense_at(kind * usual->slot_count + other, 0, width);
            wt_dense_add(width, 1, weight, l->counted + at, counted);
            wt_dense_add(width, 1, weight, l->levels + at, levels);
        }
    }
    for (int c = 0; c < width; c++) {
        shares[c] = (counted[c] + pull * shares[c]) / (levels[c] + pull);
    }
}

/* The network's level at a slot; failing that on any day, or at the last slot before it. */
static double profile_at(const learner *l, int kind, int slot) {
    int slots = l->usual->slot_count, at = kind * slots + slot;
    for (int back = 0; l->steps[at] == 0 && back < slots; back++) {
        at = l->usual->kind_count * slots + (slot + slots - back) % slots;
    }
    return l->steps[at] > 0 ? l->profile[at] / l->steps[at] : 1;
}

static void fill_table(learner *l, int without) {
    wt_usual *usual = l->usual;
    int width = usual->column_count;
    double *shares = l->work + 2 * (size_t)width;
    add_up(l, without);
    for (int moment = 0; moment < usual->kind_count * usual->slot_count; moment++) {
        int kind = moment / usual->slot_count, slot = moment % usual->slot_count;
        wt_dense_copy(width, 1, l->mean, shares);
        smooth(l, usual->kind_count, slot, 0.1 * l->smoothing.pull, shares);
        smooth(l, kind, slot, l->smoothing.pull, shares);
        double level = profile_at(l, kind, slot);
        for (int c = 0; c < width; c++) {
            usual->flows[wt_dense_at(moment, c, width)] = (float)(level * shares[c]);
        }
    }
}

static void predict(learner *l, int fold) {
    const wt_past_counts *past = l->past;
    fill_table(l, fold);
    for (int t = 0; t < past->step_count; t++) {
        if (fold == NO_FOLD || wt_past_fold(past, t) == fold) {
            wt_blend blend = wt_usual_blend(l->usual, past->steps[t].calendar_h);
            for (size_t i = past->steps[t].first; i < past->steps[t].end; i++) {
                l->held_out[i] = (float)wt_blend_value(blend, l->usual->flows, past->column_count,
                                                       past->counts[i].column);
            }
        }
    }
}

/* The error on the folds. Live counts will show the level, so that may be taken as `known`. */
static double held_out_error(learner *l, bool known) {
    const wt_past_counts *past = l->past;
    for (int fold = 0; fold < WT_PAST_FOLDS; fold++) {
        predict(l, fold);
    }
    double sum = 0;
    for (int t = 0; t < past->step_count; t++) {
        double ratio = known ? wt_past_ratio(past, t, l->held_out) : 1;
        for (size_t i = past->steps[t].first; i < past->steps[t].end; i++) {
            double miss = fabs(past->counts[i].flow - ratio * l->held_out[i]);
            double mean = l->mean[past->counts[i].column];
            /* Squared, until it is so large that it may be a fault. */
            sum += isnan(miss) || mean == 0 ? 0 : miss * fmin(miss / mean, 0.5);
        }
    }
    return sum;
}

/* One kind of day; or with two rest days from `rest`, 2 or 3 kinds; or 7. */
static void set_kinds(wt_usual *usual, int count, int rest) {
    usual->kind_count = count;
    memset(usual->rest_day, 0, sizeof usual->rest_day);
    for (int day = 0; day < WT_WEEK; day++) {
        int after = (day - rest + WT_WEEK) % WT_WEEK;
        int kind = count == WT_WEEK ? day : after < 2 ? (int)fmin(after + 1, count - 1) : 0;
        usual->kind_of_day[day] = kind;
        usual->rest_day[kind] = after < 2 && count > 1;
    }
}

/* Among many divisions of the week one wins by chance, so a new one must win clearly. */
static void choose_kinds(learner *l) {
    int rest = SATURDAY, resting = 0;
    set_kinds(l->usual, 2, rest);
    for (int t = 0; t < l->past->step_count; t++) {
        resting += kind_at(l->usual, l->past->steps[t].calendar_h);
    }
    int count = l->past->dated && resting > 0 && resting < l->past->step_count ? 2 : 1;
    set_kinds(l->usual, count, rest);
    double least = held_out_error(l, false), needed = 0.85 * least;
    for (int day = 0; day < WT_WEEK; day++) {
        set_kinds(l->usual, 2, day);
        double error = held_out_error(l, false);
        if (error < needed) {
            least = needed = error;
            count = 2;
            rest = day;
        }
    }
    static const int finer[] = {3, WT_WEEK};
    for (size_t i = 0; count > 1 && i < WT_COUNT(finer); i++) {
        set_kinds(l->usual, finer[i], rest);
        double error = held_out_error(l, false);
        count = error < 0.98 * least ? finer[i] : count;
        least = fmin(least, error);
    }
    set_kinds(l->usual, count, rest);
}

static void choose_smoothing(learner *l) {
    static const double widths_h[] = {0.1, 0.5, 1, 2, 4, 8}, pulls[] = {0.05, 0.5, 3, 20};
    smoothing best = l->smoothing;
    double least = INFINITY;
    for (size_t i = 0; i < WT_COUNT(widths_h) + WT_COUNT(pulls); i++) {
        l->smoothing = i < WT_COUNT(widths_h)
                           ? (smoothing){widths_h[i], best.pull}
                           : (smoothing){best.width_h, pulls[i - WT_COUNT(widths_h)]};
        double error = held_out_error(l, true);
        best = error < least ? l->smoothing : best;
        least = fmin(least, error);
    }
    l->smoothing = best;
}

bool wt_learn_usual(wt_usual *usual, wt_past_counts *past, const wt_network *network,
                    float *held_out, wt_notes *notes, wt_error *error) {
    int width = past->column_count;
    *usual = (wt_usual){.column_count = width};
    learner l = {.usual = usual, .past = past, .smoothing = {1.5, 0.5}, .held_out = held_out};
    bool ok = WT_NEW(l.slot_of_step, past->step_count, error);
    if (ok) {
        find_slots(&l);
    }
    size_t size = wt_dense_at((WT_WEEK + 1) * usual->slot_count, 0, width);
    ok = ok && WT_NEW(l.level, past->step_count, error) && WT_NEW(l.mean, width, error) &&
         WT_NEW(l.counted, size, error) && WT_NEW(l.levels, size, error) &&
         WT_NEW(l.work, 3 * (size_t)width, error) && WT_NEW(usual->flows, size, error);
    if (ok) {
        find_levels(&l);
        choose_kinds(&l);
        predict(&l, NO_FOLD);
        ok = wt_drop_past_faults(past, held_out, network, notes, error);
    }
    if (ok) {
        find_levels(&l);
        choose_smoothing(&l);
        held_out_error(&l, true);
        fill_table(&l, NO_FOLD);
    }
    free(l.slot_of_step);
    free(l.level);
    free(l.mean);
    free(l.counted);
    free(l.levels);
    free(l.work);
    return ok;
}
