/* The Gram matrix of assignment/lagrangian.h. */
#include "assignment/lagrangian.h"
#include "assignment/sparse_root.h"
#include "base/memory.h"

#include <math.h>

/* A matrix depends on others if they leave less than this share of its squared norm. */
static const double DEPENDENT = 1e-12;

/* Weights that explain less than this share of a matrix's norm are rounding errors. */
static const double NEGLIGIBLE = 1e-9;

static int compare_pairs(wt_trip a, wt_trip b) {
    return a.origin != b.origin ? a.origin - b.origin : a.destination - b.destination;
}

/* An entry of the Gram matrix. The sum is compensated, since dependence shows only in how exactly
 * such sums of millions of terms cancel. */
static double scalar_product(const wt_layer *a, const wt_layer *b) {
    double sum = 0, lost = 0;
    size_t i = 0, j = 0;
    while (a->class_index == b->class_index && i < a->matrix->count && j < b->matrix->count) {
        int order = compare_pairs(a->matrix->trips[i], b->matrix->trips[j]);
        if (order == 0) {
            double term = a->matrix->trips[i].volume * b->matrix->trips[j].volume - lost;
            double next = sum + term;
            lost = (next - sum) - term;
            sum = next;
        }
        i += order <= 0;
        j += order >= 0;
    }
    return sum;
}

static size_t cell(const wt_gram *gram, int row, int layer) {
    return (size_t)row * (size_t)gram->layer_count + (size_t)layer;
}

/* R's entry in the column of the basis' layer number `column`. */
static double triangle(const wt_gram *gram, int row, int column) {
    return gram->factor[cell(gram, row, gram->basis[column])];
}

/* Solves R' x = b and R x = b in place, on the basis' columns; entries are `stride` apart. */
static void substitute_forwards(const wt_gram *gram, double *x, size_t stride) {
    for (int i = 0; i < gram->rank; i++) {
        for (int j = 0; j < i; j++) {
            x[i * stride] -= triangle(gram, j, i) * x[j * stride];
        }
        x[i * stride] /= triangle(gram, i, i);
    }
}

static void substitute_backwards(const wt_gram *gram, double *x, size_t stride) {
    for (int i = gram->rank - 1; i >= 0; i--) {
        for (int j = i + 1; j < gram->rank; j++) {
            x[i * stride] -= triangle(gram, i, j) * x[j * stride];
        }
        x[i * stride] /= triangle(gram, i, i);
    }
}

static void find_weights(wt_gram *gram, int layer, double norm) {
    for (int i = 0; i < gram->rank; i++) {
        gram->weights[cell(gram, i, layer)] = gram->factor[cell(gram, i, layer)];
    }
    substitute_backwards(gram, &gram->weights[layer], (size_t)gram->layer_count);
    for (int i = 0; i < gram->rank; i++) {
        double *weight = &gram->weights[cell(gram, i, layer)];
        if (fabs(*weight) * triangle(gram, i, i) < NEGLIGIBLE * norm) {
            *weight = 0;
        }
    }
}

/* One column of Cholesky's factorisation. Keeps the entries of B'B in `products`, laid out like it.
 */
static void factorise_layer(wt_gram *gram, const wt_layer *layers, int layer, double *products) {
    for (int i = 0; i < gram->rank; i++) {
        gram->factor[cell(gram, i, layer)] = products[cell(gram, i, layer)] =
            scalar_product(&layers[gram->basis[i]], &layers[layer]);
    }
    substitute_forwards(gram, &gram->factor[layer], (size_t)gram->layer_count);
    double whole = scalar_product(&layers[layer], &layers[layer]), left = whole;
    for (int i = 0; i < gram->rank; i++) {
        left -= gram->factor[cell(gram, i, layer)] * gram->factor[cell(gram, i, layer)];
    }
    if (left > DEPENDENT * whole) {
        gram->factor[cell(gram, gram->rank, layer)] = sqrt(left);
        gram->weights[cell(gram, gram->rank, layer)] = 1;
        products[cell(gram, gram->rank, layer)] = whole;
        gram->basis[gram->rank++] = layer;
    } else {
        find_weights(gram, layer, sqrt(whole));
    }
}

/* The tracker reduces and solves at every step of its integrator, and most layers share no pair. */
static bool drop_zeros(wt_gram *gram, const double *products, wt_error *error) {
    size_t rank = (size_t)gram->rank, capacity = 0;
    double *matrix = NULL;
    bool ok = WT_NEW(matrix, rank * rank, error);
    for (size_t i = 0; ok && i < rank; i++) {
        for (size_t j = i; j < rank; j++) {
            matrix[i * rank + j] = matrix[j * rank + i] =
                products[cell(gram, (int)i, gram->basis[j])];
        }
        ok = WT_RESERVE(gram->shares, capacity, gram->share_count + (size_t)gram->layer_count,
                        error);
        for (int layer = 0; ok && layer < gram->layer_count; layer++) {
            double weight = gram->weights[cell(gram, (int)i, layer)];
            if (weight != 0) {
                gram->shares[gram->share_count++] = (wt_gram_share){(int)i, layer, weight};
            }
        }
    }
    gram->root = ok ? wt_sparse_root_create(gram->rank, matrix, DEPENDENT / 2, error) : NULL;
    free(matrix);
    return gram->root != NULL;
}

wt_gram *wt_gram_create(const wt_problem *problem, wt_error *error) {
    size_t layers = (size_t)problem->layer_count;
    wt_gram *gram = NULL;
    double *products = NULL;
    bool ok = WT_NEW(gram, 1, error) && WT_NEW(gram->basis, layers, error) &&
              WT_NEW(gram->factor, layers * layers, error) &&
              WT_NEW(gram->weights, layers * layers, error) &&
              WT_NEW(products, layers * layers, error);
    if (ok) {
        gram->layer_count = problem->layer_count;
        for (int layer = 0; layer < gram->layer_count; layer++) {
            factorise_layer(gram, problem->layers, layer, products);
        }
        ok = drop_zeros(gram, products, error);
    }
    free(products);
    if (!ok) {
        wt_gram_free(gram);
        return NULL;
    }
    return gram;
}

void wt_gram_free(wt_gram *gram) {
    if (gram) {
        free(gram->basis);
        free(gram->factor);
        free(gram->weights);
        free(gram->shares);
        wt_sparse_root_free(gram->root);
        free(gram);
    }
}

/* A row of R (demand - carried). */
static double shortfall(const wt_gram *gram, int row, const double *demand, const double *carried) {
    double sum = 0;
    for (int k = 0; k < gram->layer_count; k++) {
        sum += gram->factor[cell(gram, row, k)] * (demand[k] - (carried ? carried[k] : 0));
    }
    return sum;
}

double wt_gram_norm(const wt_gram *gram, const double *demand, const double *carried) {
    double norm = 0;
    for (int i = 0; i < gram->rank; i++) {
        norm = hypot(norm, shortfall(gram, i, demand, carried));
    }
    return norm;
}

/* A layer outside the basis is first shared out among it. Where its demand is carried by the layers
 * that it is made of, the two then cancel before the Gram matrix can magnify their rounding. */
void wt_gram_reduce(const wt_gram *gram, const double *demand, const double *carried,
                    double *reduced) {
    for (int i = 0; i < gram->rank; i++) {
        reduced[i] = 0;
    }
    for (size_t s = 0; s < gram->share_count; s++) {
        wt_gram_share share = gram->shares[s];
        reduced[share.row] +=
            share.weight * (demand[share.layer] - (carried ? carried[share.layer] : 0));
    }
    wt_sparse_root_multiply(gram->root, reduced);
}

void wt_gram_solve(const wt_gram *gram, double *reduced) {
    wt_sparse_root_solve(gram->root, reduced);
}
