#include "cli/interrupt.h"

#include "base/memory.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};

/* A signal handler has no other way to learn these. It may run on any thread. */
static _Atomic(const char *) staging_folder;
static atomic_bool committing;
static atomic_int postponed_signal;

/* Uses only system calls, as a signal handler must. */
static void remove_folder(const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) {
        return;
    }
    _Alignas(struct dirent64) char entries[4096];
    for (ssize_t size; (size = getdents64(folder, entries, sizeof entries)) > 0;) {
        for (ssize_t at = 0; at < size;) {
            const struct dirent64 *entry = (const struct dirent64 *)(entries + at);
            unlinkat(folder, entry->d_name, 0);
            at += entry->d_reclen;
        }
    }
    close(folder);
    rmdir(path);
}

static void stop(int number) {
    if (committing) {
        postponed_signal = number;
        return;
    }
    const char *path = staging_folder;
    if (path) {
        remove_folder(path);
    }
    signal(number, SIG_DFL);
    raise(number);
}

void wt_discard_on_interrupt(const wt_output *output) {
    staging_folder = output ? wt_output_staging(output) : NULL;
    struct sigaction action = {.sa_handler = stop, .sa_flags = SA_RESTART};
    for (size_t i = 0; output && i < WT_COUNT(stop_signals); i++) {
        struct sigaction before;
        if (sigaction(stop_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(stop_signals[i], &action, NULL);
        }
    }
    /* A limit on file size is then a failed write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

bool wt_commit_uninterrupted(wt_output *output, wt_error *error) {
    committing = true;
    bool done = wt_output_commit(output, error);
    committing = false;
    if (postponed_signal) {
        stop(postponed_signal);
    }
    return done;
}
