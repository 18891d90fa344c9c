#include "network/matrix.h"

#include "base/limits.h"
#include "base/memory.h"

bool wt_matrix_add(wt_matrix *matrix, wt_trip trip, wt_error *error) {
    if (matrix->count >= WT_MAX_PAIRS) {
        return wt_refuse(error, "more than %d pairs with demand, which is the limit", WT_MAX_PAIRS);
    }
    if (!WT_RESERVE(matrix->trips, matrix->capacity, matrix->count + 1, error)) {
        return false;
    }
    matrix->trips[matrix->count++] = trip;
    return true;
}

static bool is_sorted(const wt_matrix *matrix) {
    for (size_t i = 1; i < matrix->count; i++) {
        const wt_trip *a = &matrix->trips[i - 1], *b = a + 1;
        if (a->origin > b->origin || (a->origin == b->origin && a->destination > b->destination)) {
            return false;
        }
    }
    return true;
}

static size_t end_of(const wt_trip *trip, bool origin) {
    return (size_t)(origin ? trip->origin : trip->destination);
}

/* A stable counting sort on one end. */
static bool sort_by(wt_matrix *matrix, bool origin, wt_error *error) {
    size_t last = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        size_t end = end_of(&matrix->trips[i], origin);
        last = end > last ? end : last;
    }
    size_t *next_place = NULL;
    wt_trip *sorted = NULL;
    bool ok = WT_NEW(next_place, last + 2, error) && WT_NEW(sorted, matrix->count, error);
    if (ok) {
        for (size_t i = 0; i < matrix->count; i++) {
            next_place[end_of(&matrix->trips[i], origin) + 1]++;
        }
        for (size_t end = 0; end < last; end++) {
            next_place[end + 1] += next_place[end];
        }
        for (size_t i = 0; i < matrix->count; i++) {
            sorted[next_place[end_of(&matrix->trips[i], origin)]++] = matrix->trips[i];
        }
        free(matrix->trips);
        matrix->trips = sorted;
        matrix->capacity = matrix->count;
    }
    free(next_place);
    return ok;
}

bool wt_matrix_tidy(wt_matrix *matrix, size_t *repeats, wt_error *error) {
    if (!is_sorted(matrix) && !(sort_by(matrix, false, error) && sort_by(matrix, true, error))) {
        return false;
    }
    size_t kept = 0, added_up = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        wt_trip trip = matrix->trips[i];
        if (kept > 0 && matrix->trips[kept - 1].origin == trip.origin &&
            matrix->trips[kept - 1].destination == trip.destination) {
            matrix->trips[kept - 1].volume += trip.volume;
            added_up++;
        } else if (trip.volume != 0) {
            matrix->trips[kept++] = trip;
        }
    }
    matrix->count = kept;
    if (repeats) {
        *repeats = added_up;
    }
    return true;
}

double wt_matrix_drop_intrazonal(wt_matrix *matrix) {
    double dropped = 0;
    size_t kept = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        if (matrix->trips[i].origin == matrix->trips[i].destination) {
            dropped += matrix->trips[i].volume;
        } else {
            matrix->trips[kept++] = matrix->trips[i];
        }
    }
    matrix->count = kept;
    return dropped;
}

bool wt_matrix_transpose(wt_matrix *matrix, wt_error *error) {
    for (size_t i = 0; i < matrix->count; i++) {
        wt_trip *trip = &matrix->trips[i];
        *trip = (wt_trip){trip->destination, trip->origin, trip->volume};
    }
    return wt_matrix_tidy(matrix, NULL, error);
}

double wt_matrix_total(const wt_matrix *matrix) {
    const wt_trip *trips = matrix->trips;
    long double sums[4] = {0}; /* so that one addition need not wait for the last */
    size_t i = 0;
    for (; i + 4 <= matrix->count; i += 4) {
        sums[0] += trips[i].volume;
        sums[1] += trips[i + 1].volume;
        sums[2] += trips[i + 2].volume;
        sums[3] += trips[i + 3].volume;
    }
    for (; i < matrix->count; i++) {
        sums[0] += trips[i].volume;
    }
    return (double)(sums[0] + sums[1] + sums[2] + sums[3]);
}

bool wt_matrix_copy(wt_matrix *copy, const wt_matrix *matrix, wt_error *error) {
    copy->trips = wt_clone(matrix->trips, matrix->count, sizeof(wt_trip), error);
    copy->count = copy->capacity = copy->trips ? matrix->count : 0;
    return copy->trips != NULL;
}

void wt_matrix_clear(wt_matrix *matrix) {
    free(matrix->trips);
    *matrix = (wt_matrix){0};
}
