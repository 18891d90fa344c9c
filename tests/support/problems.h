/* Assignment problems built in memory, and a check of their solutions from first principles. */
#ifndef WT_TESTS_PROBLEMS_H
#define WT_TESTS_PROBLEMS_H

#include "assignment/problem.h"
#include "support/test.h"

/* Two layers: the first of class 0, the second of the last class. Nodes are named by number. */
typedef struct test_problem {
    wt_network *network;
    wt_matrix matrices[2];
    wt_class classes[2];
    wt_layer layers[2];
    wt_problem problem;
} test_problem;

test_problem *problem_create(int node_count, int class_count);
void problem_free(test_problem *built);

/* The link is valid until the next one is added. */
wt_link *problem_add_link(test_problem *built, int from, int to, wt_latency latency);
void problem_add_trip(test_problem *built, int layer, int origin, int destination, double volume);

wt_latency affine_latency(double free_flow_time, double slope);

/* A connected random network with every kind of latency, zones, parallel links, loops, tolls,
 * preloads, closures and bans. With `ties` it also has links of constant and of zero cost, so that
 * its flows need not be unique. */
test_problem *problem_random(unsigned seed, int node_count, bool ties);

/* Checks that the flows are not negative, are conserved, avoid closed and banned links and do not
 * pass through zones. Returns their relative gap, by Bellman and Ford's method. */
double checked_gap(const wt_problem *problem, const double *intensities,
                   const wt_solution *solution);

#endif
