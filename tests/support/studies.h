/* Small studies with answers in closed form, for tests that run the program. */
#ifndef WT_TESTS_STUDIES_H
#define WT_TESTS_STUDIES_H

#include "support/files.h"

/* Writes two.graphml, without demand. Two roads lead from `a` to `b`: `fast` (type motorway, 8 km,
 * capacity 1000) takes 10 + x / 100 minutes and `slow` (type street, 5 km) 20 + x / 100. From `b`,
 * `spur` (2 km) leads on to `c` in 5 minutes. A demand of q >= 1000 puts q / 2 + 500 on `fast`, and
 * then takes 15 + q / 200 minutes. */
const char *write_two_roads(void);

/* Writes a scenario of `rate` veh/h from `a` to `b`; `more` continues its [demand main]. */
const char *write_steady_scenario(const char *path, double rate, const char *more);

/* The number under `column` in the first row of a CSV file whose `key_column` is `key`. */
double read_cell(const char *path, const char *key_column, const char *key, const char *column);

/* Checks the exit status, and shows what the program said if it is another. */
#define CHECK_STATUS(result, wanted) check_status(result, wanted, __FILE__, __LINE__)
run_result check_status(run_result result, int wanted, const char *file, int line);

#endif
