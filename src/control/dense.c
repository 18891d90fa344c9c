#include "control/dense.h"

#include "base/memory.h"
#include "control/gsl_guard.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

double *wt_dense_alloc(int rows, int columns, wt_error *error) {
    return wt_alloc(wt_dense_at(rows, 0, columns), sizeof(double), error);
}

void wt_dense_copy(int rows, int columns, const double *a, double *copy) {
    memcpy(copy, a, wt_dense_at(rows, 0, columns) * sizeof(double));
}

void wt_dense_transpose(int rows, int columns, const double *a, double *transposed) {
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
            transposed[wt_dense_at(j, i, rows)] = a[wt_dense_at(i, j, columns)];
        }
    }
}

void wt_dense_identity(int order, double *a) {
    memset(a, 0, wt_dense_at(order, 0, order) * sizeof(double));
    wt_dense_shift(order, 1, a);
}

void wt_dense_shift(int order, double value, double *a) {
    for (int i = 0; i < order; i++) {
        a[wt_dense_at(i, i, order)] += value;
    }
}

void wt_dense_scale(int rows, int columns, double factor, double *a) {
    for (size_t i = 0; i < wt_dense_at(rows, 0, columns); i++) {
        a[i] *= factor;
    }
}

void wt_dense_add(int rows, int columns, double factor, const double *a, double *sum) {
    for (size_t i = 0; i < wt_dense_at(rows, 0, columns); i++) {
        sum[i] += factor * a[i];
    }
}

void wt_dense_multiply(int rows, int inner, int columns, const double *a, const double *b,
                       double *product) {
    if (columns == 1) {
        cblas_dgemv(CblasRowMajor, CblasNoTrans, rows, inner, 1, a, inner, b, 1, 0, product, 1);
    } else {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, columns, inner, 1, a, inner, b,
                    columns, 0, product, columns);
    }
}

double wt_dense_largest(int rows, int columns, const double *a) {
    double largest = 0;
    for (size_t i = 0; i < wt_dense_at(rows, 0, columns); i++) {
        if (fabs(a[i]) > largest || isnan(a[i])) {
            largest = fabs(a[i]);
        }
    }
    return largest;
}

double wt_dense_norm(int count, const double *vector) {
    return cblas_dnrm2(count, vector, 1);
}

/* A copy for GSL to overwrite. Its iterations may never end on numbers that are not finite. */
static double *working_copy(int rows, int columns, const double *a, wt_error *error) {
    if (!isfinite(wt_dense_largest(rows, columns, a))) {
        wt_error_set(error, WT_FAILURE, "a matrix holds a number that is not finite");
        return NULL;
    }
    return wt_clone(a, wt_dense_at(rows, 0, columns), sizeof(double), error);
}

static bool check_status(int status, const char *task, wt_error *error) {
    return status == GSL_SUCCESS || wt_fail(error, "could not %s: %s", task, gsl_strerror(status));
}

/* Versions of GSL differ in which of the two calls finds a zero pivot, and in what it returns. */
static bool solve_by_lu(gsl_matrix *lu, gsl_permutation *pivots, int columns, double *b) {
    int sign = 0;
    int status = gsl_linalg_LU_decomp(lu, pivots, &sign);
    for (int j = 0; j < columns && status == GSL_SUCCESS; j++) {
        gsl_vector column = gsl_vector_view_array_with_stride(b + j, columns, lu->size1).vector;
        status = gsl_linalg_LU_svx(lu, pivots, &column);
    }
    return status == GSL_SUCCESS;
}

bool wt_dense_solve(int order, int columns, const double *a, double *b, wt_error *error) {
    double *factors = working_copy(order, order, a, error);
    gsl_permutation pivots = {.size = (size_t)order};
    bool ok = factors && WT_NEW(pivots.data, order, error);
    if (ok) {
        gsl_matrix lu = gsl_matrix_view_array(factors, order, order).matrix;
        WT_GUARD_GSL(ok = solve_by_lu(&lu, &pivots, columns, b));
        ok = ok && isfinite(wt_dense_largest(order, columns, b));
        ok = check_status(ok ? GSL_SUCCESS : GSL_ESING, "solve a linear system", error);
    }
    free(pivots.data);
    free(factors);
    return ok;
}

/* a = u diag(values) v', with the largest value first. */
typedef struct singular_values {
    double *u, *v, *values; /* rows by count, columns by count, count */
    int count;
} singular_values;

static void clear_singular_values(singular_values *svd) {
    free(svd->u);
    free(svd->v);
    free(svd->values);
}

static bool decompose(int rows, int columns, const double *a, singular_values *svd,
                      wt_error *error) {
    bool wide = rows < columns; /* GSL takes only tall matrices: decompose the transpose */
    int count = svd->count = wide ? rows : columns;
    double **tall = wide ? &svd->v : &svd->u, **square = wide ? &svd->u : &svd->v;
    *tall = working_copy(rows, columns, a, error);
    *square = wt_dense_alloc(count, count, error);
    svd->values = wt_dense_alloc(2, count, error);
    if (!*tall || !*square || !svd->values) {
        return false;
    }
    if (wide) {
        wt_dense_transpose(rows, columns, a, *tall);
    }
    gsl_matrix left = gsl_matrix_view_array(*tall, wide ? columns : rows, count).matrix;
    gsl_matrix right = gsl_matrix_view_array(*square, count, count).matrix;
    gsl_vector values = gsl_vector_view_array(svd->values, count).vector;
    gsl_vector work = gsl_vector_view_array(svd->values + count, count).vector;
    int status = GSL_SUCCESS;
    WT_GUARD_GSL(status = gsl_linalg_SV_decomp(&left, &right, &values, &work));
    return check_status(status, "find singular values", error);
}

bool wt_dense_pseudo_inverse(int rows, int columns, const double *a, double cutoff, double *inverse,
                             int *rank, wt_error *error) {
    singular_values svd = {0};
    bool ok = decompose(rows, columns, a, &svd, error);
    memset(inverse, 0, wt_dense_at(columns, 0, rows) * sizeof(double));
    int k = 0;
    for (; ok && k < svd.count && svd.values[k] > cutoff; k++) {
        cblas_dger(CblasRowMajor, columns, rows, 1 / svd.values[k], svd.v + k, svd.count, svd.u + k,
                   svd.count, inverse, rows);
    }
    if (rank) {
        *rank = k;
    }
    clear_singular_values(&svd);
    return ok;
}

bool wt_dense_strongest_direction(int rows, int columns, const double *a, double *direction,
                                  wt_error *error) {
    singular_values svd = {0};
    bool ok = decompose(rows, columns, a, &svd, error);
    if (ok) {
        cblas_dcopy(columns, svd.v, svd.count, direction, 1);
    }
    clear_singular_values(&svd);
    return ok;
}

bool wt_dense_complete_basis(int rows, int columns, const double *a, double *basis,
                             wt_error *error) {
    double *factors = working_copy(rows, columns, a, error);
    double *scratch = wt_dense_alloc(rows + 1, columns, error);
    bool ok = factors && scratch;
    if (ok) {
        gsl_matrix qr = gsl_matrix_view_array(factors, rows, columns).matrix;
        gsl_vector tau = gsl_vector_view_array(scratch, rows < columns ? rows : columns).vector;
        gsl_matrix r = gsl_matrix_view_array(scratch + columns, rows, columns).matrix;
        gsl_matrix q = gsl_matrix_view_array(basis, rows, rows).matrix;
        int status = GSL_SUCCESS;
        WT_GUARD_GSL(status = gsl_linalg_QR_decomp(&qr, &tau));
        if (status == GSL_SUCCESS) {
            WT_GUARD_GSL(status = gsl_linalg_QR_unpack(&qr, &tau, &q, &r));
        }
        ok = check_status(status, "complete a basis", error);
    }
    free(scratch);
    free(factors);
    return ok;
}

bool wt_dense_eigenvalues(int order, const double *a, double complex *values, wt_error *error) {
    double *copy = working_copy(order, order, a, error);
    if (!copy) {
        return false;
    }
    gsl_eigen_nonsymm_workspace *work = NULL;
    WT_GUARD_GSL(work = gsl_eigen_nonsymm_alloc(order));
    int status = GSL_ENOMEM;
    if (work) {
        gsl_matrix matrix = gsl_matrix_view_array(copy, order, order).matrix;
        gsl_vector_complex found = gsl_vector_complex_view_array((double *)values, order).vector;
        WT_GUARD_GSL(status = gsl_eigen_nonsymm(&matrix, &found, work));
        gsl_eigen_nonsymm_free(work);
    }
    free(copy);
    return check_status(status, "find eigenvalues", error);
}

bool wt_dense_exponential(int order, const double *a, double time, double *result,
                          wt_error *error) {
    double *scaled = working_copy(order, order, a, error);
    if (!scaled) {
        return false;
    }
    wt_dense_scale(order, order, time, scaled);
    gsl_matrix exponent = gsl_matrix_view_array(scaled, order, order).matrix;
    gsl_matrix power = gsl_matrix_view_array(result, order, order).matrix;
    int status = GSL_EOVRFLW;
    if (wt_dense_largest(order, order, scaled) < 1 / GSL_DBL_EPSILON) {
        WT_GUARD_GSL(status = gsl_linalg_exponential_ss(&exponent, &power, GSL_PREC_DOUBLE));
    }
    free(scaled);
    return check_status(status, "find a matrix exponential", error);
}
