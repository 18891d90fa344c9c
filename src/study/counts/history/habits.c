#include "study/counts/history/habits.h"

#include "base/memory.h"
#include "control/dense.h"
#include "study/calibration/symmetric.h"

#include <math.h>
#include <string.h>

enum {
    MOST_HOURS = 1000, /* the latest */
    POWER_ROUNDS = 3
};

/* With fewer vehicles than this, a relative departure is mostly chance, and is shrunk. */
static const double enough_vehicles = 100;

typedef struct hourly {
    int rows, columns;
    double *departures;      /* [row * columns + column] */
    int hours[MOST_HOURS];   /* of the day, by row */
    double *work;            /* by column */
    double *factors, *basis; /* WT_MOST_HABITS rows, of columns and of rows */
} hourly;

static double *row_of(const hourly *h, int row) {
    return h->departures + wt_dense_at(row, 0, h->columns);
}

static void gather(hourly *h, const wt_past_counts *past, const float *expected, int without) {
    for (int t = past->step_count - 1; t >= 0 && h->rows < MOST_HOURS;) {
        double hour = floor(past->steps[t].calendar_h), *row = row_of(h, h->rows);
        bool any = false;
        memset(h->work, 0, (size_t)h->columns * sizeof *h->work);
        for (; t >= 0 && floor(past->steps[t].calendar_h) == hour; t--) {
            double ratio =
                wt_past_fold(past, t) == without ? NAN : wt_past_ratio(past, t, expected);
            for (size_t i = past->steps[t].first; !isnan(ratio) && i < past->steps[t].end; i++) {
                if (!isnan(past->counts[i].flow)) {
                    row[past->counts[i].column] += past->counts[i].flow - ratio * expected[i];
                    h->work[past->counts[i].column] += ratio * expected[i];
                    any = true;
                }
            }
        }
        for (int c = 0; c < h->columns; c++) {
            row[c] /= h->work[c] + enough_vehicles / past->interval_h;
        }
        h->hours[h->rows] = (int)(hour - 24 * floor(hour / 24));
        h->rows += any;
    }
}

/* The expected flows have seen the fold that is left out, which shows in the mean of each hour. An
 * incident is clipped, so that it does not become a habit. */
static void centre_and_clip(hourly *h, int column) {
    double sums[24] = {0}, counts[24] = {0}, limit = INFINITY;
    for (int r = 0; r < h->rows; r++) {
        sums[h->hours[r]] += row_of(h, r)[column];
        counts[h->hours[r]] += row_of(h, r)[column] != 0;
    }
    for (int r = 0; r < h->rows; r++) {
        double *departure = &row_of(h, r)[column];
        *departure -= *departure != 0 ? sums[h->hours[r]] / counts[h->hours[r]] : 0;
    }
    for (int round = 0; round < 3; round++) {
        double squares = 0, count = 0;
        for (int r = 0; r < h->rows; r++) {
            squares += pow(fmin(fabs(row_of(h, r)[column]), limit), 2);
            count += row_of(h, r)[column] != 0;
        }
        limit = 2.5 * sqrt(squares / fmax(count, 1));
    }
    for (int r = 0; r < h->rows; r++) {
        row_of(h, r)[column] = fmax(fmin(row_of(h, r)[column], limit), -limit);
    }
}

/* A round of subspace iteration, after which the factors are the departures on an orthonormal
 * basis of the hours. */
static void improve(hourly *h) {
    for (int k = 0; k < WT_MOST_HABITS; k++) {
        double *factor = h->factors + wt_dense_at(k, 0, h->columns);
        double *basis = h->basis + wt_dense_at(k, 0, h->rows);
        for (int r = 0; r < h->rows; r++) {
            basis[r] = wt_dot(h->columns, row_of(h, r), factor);
        }
        double before = wt_dot(h->rows, basis, basis);
        for (int j = 0; j < k; j++) {
            const double *earlier = h->basis + wt_dense_at(j, 0, h->rows);
            wt_dense_add(h->rows, 1, -wt_dot(h->rows, basis, earlier), earlier, basis);
        }
        double after = wt_dot(h->rows, basis, basis);
        wt_dense_scale(h->rows, 1, after > 1e-12 * before ? 1 / sqrt(after) : 0, basis);
        wt_dense_scale(h->columns, 1, 0, factor);
        for (int r = 0; r < h->rows; r++) {
            wt_dense_add(h->columns, 1, basis[r], row_of(h, r), factor);
        }
    }
}

bool wt_find_habits(const wt_past_counts *past, const float *expected, int without, int link_count,
                    float *habits, wt_error *error) {
    int columns = past->column_count, size = WT_MOST_HABITS * columns;
    hourly h = {.columns = columns};
    bool ok = WT_NEW(h.departures, wt_dense_at(MOST_HOURS, 0, columns), error) &&
              WT_NEW(h.work, columns, error) && WT_NEW(h.factors, size, error) &&
              WT_NEW(h.basis, WT_MOST_HABITS * MOST_HOURS, error);
    if (ok) {
        gather(&h, past, expected, without);
        for (int c = 0; c < columns; c++) {
            centre_and_clip(&h, c);
        }
        for (int r = 0; r < h.rows; r++) {
            wt_dense_add(columns, 1, 1, row_of(&h, r),
                         h.factors + wt_dense_at(r * WT_MOST_HABITS / h.rows, 0, columns));
        }
        for (int round = 0; round < POWER_ROUNDS; round++) {
            improve(&h);
        }
        double variance = wt_dot(size, h.factors, h.factors) / columns;
        for (int i = 0; i < size; i++) {
            habits[wt_dense_at(i / columns, past->links[i % columns], link_count)] =
                variance > 1e-12 ? (float)(h.factors[i] / sqrt(variance)) : 0;
        }
    }
    free(h.departures);
    free(h.work);
    free(h.factors);
    free(h.basis);
    return ok;
}
