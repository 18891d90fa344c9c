#include "base/crew.h"

#include "base/memory.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

/* A thread stays awake this long for what it awaits: longer than most pauses between the
 * jobs of a solve, since waking takes as long as a short job. */
static const double PATIENCE_S = 1e-3;

typedef struct helper {
    wt_crew *crew;
    pthread_t thread;
} helper;

struct wt_crew {
    int size, helper_count;
    helper *helpers;
    pid_t process; /* that has the helpers */

    /* The job. Only one who holds an item reads it, so it cannot change under them. */
    wt_crew_task *task;
    void *context;
    size_t count;

    atomic_size_t unclaimed, unfinished;
    atomic_int sleepers;
    atomic_bool dismissed;
    sem_t call, done;
};

static void work(wt_crew *crew, int member) {
    for (size_t left = crew->unclaimed; left > 0;) {
        if (atomic_compare_exchange_weak(&crew->unclaimed, &left, left - 1)) {
            crew->task(crew->context, member, crew->count - left);
            if (--crew->unfinished == 0) {
                sem_post(&crew->done);
            }
            left = crew->unclaimed;
        }
    }
}

static double now_s(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Whether `number` comes to be 0, or else above 0, before patience runs out. */
static bool soon(const atomic_size_t *number, bool zero) {
    for (double end = now_s() + PATIENCE_S; (*number == 0) != zero;) {
#if defined(__x86_64__)
        for (int i = 0; i < 8; i++) {
            __builtin_ia32_pause(); /* leaves the core to another thread on it */
        }
#endif
        if (now_s() > end) {
            return false;
        }
    }
    return true;
}

static void sleep_on(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) { /* a signal came between */
    }
}

static void *help(void *argument) {
    helper *self = argument;
    wt_crew *crew = self->crew;
    while (!crew->dismissed) {
        bool idle = !soon(&crew->unclaimed, false);
        crew->sleepers += idle;
        work(crew, 1 + (int)(self - crew->helpers)); /* a job may have come before it was counted */
        if (idle) {
            sleep_on(&crew->call);
        }
    }
    return NULL;
}

wt_crew *wt_crew_create(int size, wt_error *error) {
    wt_crew *crew;
    if (!WT_NEW(crew, 1, error) || !WT_NEW(crew->helpers, size, error)) {
        free(crew);
        return NULL;
    }
    crew->size = size;
    crew->process = getpid();
    sem_init(&crew->call, 0, 0);
    sem_init(&crew->done, 0, 0);
    for (; crew->helper_count < size - 1; crew->helper_count++) {
        helper *next = &crew->helpers[crew->helper_count];
        next->crew = crew;
        if (pthread_create(&next->thread, NULL, help, next) != 0) {
            break;
        }
    }
    return crew;
}

void wt_crew_dismiss(wt_crew *crew) {
    int present = crew->process == getpid() ? crew->helper_count : 0;
    crew->dismissed = true;
    for (int i = 0; i < present; i++) {
        sem_post(&crew->call);
    }
    for (int i = 0; i < present; i++) {
        pthread_join(crew->helpers[i].thread, NULL);
    }
    crew->helper_count = 0;
}

void wt_crew_free(wt_crew *crew) {
    if (!crew) {
        return;
    }
    wt_crew_dismiss(crew);
    sem_destroy(&crew->call);
    sem_destroy(&crew->done);
    free(crew->helpers);
    free(crew);
}

int wt_crew_size(const wt_crew *crew) {
    return crew->size;
}

void wt_crew_run(wt_crew *crew, size_t count, wt_crew_task *task, void *context) {
    if (count < 2 || crew->helper_count == 0) {
        for (size_t item = 0; item < count; item++) {
            task(context, 0, item);
        }
        return;
    }
    crew->task = task;
    crew->context = context;
    crew->count = count;
    crew->unfinished = count;
    crew->unclaimed = count;
    for (int sleepers = atomic_exchange(&crew->sleepers, 0); sleepers > 0; sleepers--) {
        sem_post(&crew->call);
    }
    work(crew, 0);
    soon(&crew->unfinished, true);
    sleep_on(&crew->done);
}
