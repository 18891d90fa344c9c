#include "assignment/sparse_root.h"
#include "support/test.h"

#include <stdlib.h>

enum {
    SIZE = 40
};

/* Checks both operations against the plain product, and returns the entries of the factor. */
static size_t check_root(const double *matrix) {
    wt_sparse_root *root = wt_sparse_root_create(SIZE, matrix, 1e-12, NULL);
    REQUIRE(root);
    double x[SIZE], product[SIZE] = {0};
    for (int i = 0; i < SIZE; i++) {
        x[i] = i % 7 - 3;
        for (int j = 0; j < SIZE; j++) {
            product[i] += matrix[i * SIZE + j] * (j % 7 - 3);
        }
    }
    wt_sparse_root_multiply(root, x);
    for (int i = 0; i < SIZE; i++) {
        CHECK_NEAR(x[i], product[i], 1e-11);
    }
    wt_sparse_root_solve(root, product);
    for (int i = 0; i < SIZE; i++) {
        CHECK_NEAR(product[i], i % 7 - 3, 1e-11);
    }
    size_t entries = wt_sparse_root_entries(root);
    wt_sparse_root_free(root);
    return entries;
}

/* The Gram matrix of a whole trip table, followed by layers of one pair each. */
TEST(a_first_layer_that_overlaps_all_others_does_not_fill_the_factor) {
    double *matrix = test_own(calloc((size_t)SIZE * SIZE, sizeof(double)));
    for (size_t i = 1; i < SIZE; i++) {
        matrix[i] = matrix[i * SIZE] = matrix[i * SIZE + i] = 1;
    }
    matrix[0] = 2 * SIZE;
    CHECK(check_root(matrix) == 2 * SIZE - 1);
}

TEST(entries_that_elimination_fills_in_are_kept) {
    double *matrix = test_own(calloc((size_t)SIZE * SIZE, sizeof(double)));
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            matrix[i * SIZE + j] = i == j ? SIZE : (i * j + i + j) % 5 == 1;
        }
    }
    CHECK(check_root(matrix) > SIZE);
}
