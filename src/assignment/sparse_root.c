#include "assignment/sparse_root.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

typedef struct entry {
    int variable;
    double value;
} entry;

/* Each row of U begins with its pivot; its other entries are those of later pivots. */
struct wt_sparse_root {
    int size;
    size_t *start_of_row; /* and the end of the last */
    entry *entries;
};

static int by_neighbours(const void *a, const void *b) {
    const entry *left = a, *right = b;
    return left->value != right->value ? (left->value < right->value ? -1 : 1)
                                       : left->variable - right->variable;
}

static void choose_order(size_t size, const double *matrix, bool as_given, entry *order) {
    for (size_t i = 0; i < size; i++) {
        order[i] = (entry){.variable = (int)i};
        for (size_t j = 0; j < size && !as_given; j++) {
            order[i].value += matrix[i * size + j] != 0;
        }
    }
    qsort(order, size, sizeof *order, by_neighbours);
}

/* Cholesky's elimination, on the copy `work`. Returns whether every pivot was large enough. */
static bool eliminate(wt_sparse_root *root, const double *matrix, const entry *order,
                      double least_pivot, double *work) {
    size_t size = (size_t)root->size, count = 0;
    bool sound = true;
    memcpy(work, matrix, size * size * sizeof *work);
    for (size_t row = 0; row < size; row++) {
        size_t pivot = (size_t)order[row].variable;
        double *cells = work + pivot * size, least = least_pivot * matrix[pivot * size + pivot];
        sound &= cells[pivot] >= least;
        cells[pivot] = fmax(cells[pivot], least);
        double scale = sqrt(cells[pivot]);
        for (size_t later = row; later < size; later++) {
            int variable = order[later].variable;
            if (cells[variable] != 0) {
                root->entries[count++] = (entry){variable, cells[variable] / scale};
            }
        }
        root->start_of_row[row + 1] = count;
        for (size_t a = root->start_of_row[row] + 1; a < count; a++) {
            for (size_t b = a; b < count; b++) {
                entry left = root->entries[a], right = root->entries[b];
                work[(size_t)left.variable * size + (size_t)right.variable] -=
                    left.value * right.value;
            }
        }
    }
    return sound;
}

wt_sparse_root *wt_sparse_root_create(int size, const double *matrix, double least_pivot,
                                      wt_error *error) {
    size_t count = (size_t)size;
    wt_sparse_root *root = NULL;
    entry *order = NULL;
    double *work = NULL;
    bool ok = WT_NEW(root, 1, error) && WT_NEW(root->start_of_row, count + 1, error) &&
              WT_NEW(root->entries, count * (count + 1) / 2, error) &&
              WT_NEW(order, count, error) && WT_NEW(work, count * count, error);
    if (ok) {
        root->size = size;
        choose_order(count, matrix, false, order);
        if (!eliminate(root, matrix, order, least_pivot, work)) {
            choose_order(count, matrix, true, order);
            eliminate(root, matrix, order, least_pivot, work);
        }
    } else {
        wt_sparse_root_free(root);
    }
    free(order);
    free(work);
    return ok ? root : NULL;
}

void wt_sparse_root_free(wt_sparse_root *root) {
    if (root) {
        free(root->start_of_row);
        free(root->entries);
        free(root);
    }
}

static const entry *pivot_of(const wt_sparse_root *root, int row) {
    return root->entries + root->start_of_row[row];
}

/* The row without its pivot, times x. */
static double gather(const wt_sparse_root *root, int row, const double *x) {
    double sum = 0;
    for (const entry *at = pivot_of(root, row) + 1, *end = pivot_of(root, row + 1); at < end;
         at++) {
        sum += at->value * x[at->variable];
    }
    return sum;
}

/* Adds `times` the row without its pivot to x. */
static void scatter(const wt_sparse_root *root, int row, double times, double *x) {
    for (const entry *at = pivot_of(root, row) + 1, *end = pivot_of(root, row + 1); at < end;
         at++) {
        x[at->variable] += times * at->value;
    }
}

void wt_sparse_root_multiply(const wt_sparse_root *root, double *x) {
    for (int row = 0; row < root->size; row++) {
        entry pivot = *pivot_of(root, row);
        x[pivot.variable] = pivot.value * x[pivot.variable] + gather(root, row, x);
    }
    for (int row = root->size - 1; row >= 0; row--) {
        entry pivot = *pivot_of(root, row);
        scatter(root, row, x[pivot.variable], x);
        x[pivot.variable] *= pivot.value;
    }
}

void wt_sparse_root_solve(const wt_sparse_root *root, double *x) {
    for (int row = 0; row < root->size; row++) {
        entry pivot = *pivot_of(root, row);
        x[pivot.variable] /= pivot.value;
        scatter(root, row, -x[pivot.variable], x);
    }
    for (int row = root->size - 1; row >= 0; row--) {
        entry pivot = *pivot_of(root, row);
        x[pivot.variable] = (x[pivot.variable] - gather(root, row, x)) / pivot.value;
    }
}

size_t wt_sparse_root_entries(const wt_sparse_root *root) {
    return root->start_of_row[root->size];
}
