#include "study/calibration/symmetric.h"

#include "base/memory.h"

#include <math.h>

enum {
    BATCH = 4 /* dense vectors that share one pass over the matrix */
};

/* The order of the sum is fixed, so that it is the same with any vector instructions. */
double wt_dot(int count, const double *a, const double *b) {
    typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));
    pair s0 = {0}, s1 = {0}, s2 = {0}, s3 = {0};
    int i = 0;
    for (; i + 8 <= count; i += 8) {
        const pair *x = (const pair *)(a + i), *y = (const pair *)(b + i);
        s0 += x[0] * y[0];
        s1 += x[1] * y[1];
        s2 += x[2] * y[2];
        s3 += x[3] * y[3];
    }
    s0 += s1 + (s2 + s3);
    double sum = s0[0] + s0[1];
    for (; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

void wt_add_multiple(int count, double factor, const double *x, double *sum) {
#pragma omp simd
    for (int i = 0; i < count; i++) {
        sum[i] += factor * x[i];
    }
}

void wt_symmetric_times(int order, const double *a, const double *x, double *product) {
    for (int i = 0; i < order; i++) {
        product[i] = wt_dot(i + 1, a + wt_triangle(i), x);
        wt_add_multiple(i, x[i], a + wt_triangle(i), product);
    }
}

static void add_batch(int order, double *a, const double *batch) {
    const double *p = batch, *q = p + order, *r = q + order, *s = r + order;
    for (int i = 0; i < order; i++) {
        double *row = a + wt_triangle(i), pi = p[i], qi = q[i], ri = r[i], si = s[i];
#pragma omp simd
        for (int j = 0; j <= i; j++) {
            row[j] += (pi * p[j] + qi * q[j]) + (ri * r[j] + si * s[j]);
        }
    }
}

static void add_sparse(double *a, const float *vector, const int *used, int count) {
    for (int i = 0; i < count; i++) {
        double *row = a + wt_triangle(used[i]), value = vector[used[i]];
        for (int j = 0; j <= i; j++) {
            row[used[j]] += value * vector[used[j]];
        }
    }
}

bool wt_symmetric_add_squares(int order, double *a, const float *vectors, int count,
                              wt_error *error) {
    double *batch = NULL;
    int *used = NULL, waiting = 0;
    bool ok = WT_NEW(batch, BATCH * order, error) && WT_NEW(used, order, error);
    for (int v = 0; ok && v < count; v++) {
        const float *vector = vectors + (size_t)v * (size_t)order;
        int size = 0;
        for (int i = 0; i < order; i++) {
            used[size] = i;
            size += vector[i] != 0;
        }
        if (2 * size < order) {
            add_sparse(a, vector, used, size);
            continue;
        }
        for (int i = 0; i < order; i++) {
            batch[waiting * order + i] = vector[i];
        }
        if (++waiting == BATCH) {
            add_batch(order, a, batch);
            waiting = 0;
        }
    }
    if (waiting > 0) {
        for (int i = waiting * order; i < BATCH * order; i++) {
            batch[i] = 0;
        }
        add_batch(order, a, batch);
    }
    free(batch);
    free(used);
    return ok;
}

void wt_cholesky(int order, double *a) {
    for (int i = 0; i < order; i++) {
        double *row = a + wt_triangle(i);
        for (int j = 0; j < i; j++) {
            const double *earlier = a + wt_triangle(j);
            row[j] = (row[j] - wt_dot(j, row, earlier)) / earlier[j];
        }
        row[i] = sqrt(fmax(row[i] - wt_dot(i, row, row), 1e-12 * row[i] + 1e-300));
    }
}

void wt_cholesky_solve(int order, const double *factor, double *x) {
    for (int i = 0; i < order; i++) {
        const double *row = factor + wt_triangle(i);
        x[i] = (x[i] - wt_dot(i, row, x)) / row[i];
    }
    for (int i = order - 1; i >= 0; i--) {
        const double *row = factor + wt_triangle(i);
        x[i] /= row[i];
        wt_add_multiple(i, -x[i], row, x);
    }
}

/* Column j of the factor's inverse, from its diagonal down. */
static double *column_of(double *columns, int order, int j) {
    return columns + wt_triangle(order - 1 - j);
}

bool wt_cholesky_invert(int order, double *factor, wt_error *error) {
    double *columns;
    if (!WT_NEW(columns, wt_triangle(order), error)) {
        return false;
    }
    for (int j = 0; j < order; j++) {
        double *column = column_of(columns, order, j);
        for (int i = j; i < order; i++) {
            const double *row = factor + wt_triangle(i);
            column[i - j] = ((i == j) - wt_dot(i - j, row + j, column)) / row[i];
        }
    }
    for (int i = 0; i < order; i++) {
        for (int j = 0; j <= i; j++) {
            factor[wt_triangle(i) + (size_t)j] = wt_dot(order - i, column_of(columns, order, i),
                                                        column_of(columns, order, j) + (i - j));
        }
    }
    free(columns);
    return true;
}
