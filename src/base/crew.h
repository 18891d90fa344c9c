/* A few threads that share the items of a job with the thread that asks for it.
 *
 * A job ends when its items are done, whoever did them. An OpenMP loop also waits for each thread
 * to arrive, which on a busy machine costs more than a short job takes. */
#ifndef WT_BASE_CREW_H
#define WT_BASE_CREW_H

#include "base/error.h"

#include <stddef.h>

typedef struct wt_crew wt_crew;

/* `size` counts the caller. Threads that cannot be started are done without. */
wt_crew *wt_crew_create(int size, wt_error *error);
void wt_crew_free(wt_crew *crew);

/* Ends its threads. The caller does any later jobs alone. */
void wt_crew_dismiss(wt_crew *crew);

int wt_crew_size(const wt_crew *crew);

/* `member` is 0 for the caller and under the crew's size, and is on one item at a time. */
typedef void wt_crew_task(void *context, int member, size_t item);

/* Runs `task` on each item under `count`, and returns when all are done. A crew takes one job at
 * a time. In the child of a fork, the caller does it all. */
void wt_crew_run(wt_crew *crew, size_t count, wt_crew_task *task, void *context);

#endif
