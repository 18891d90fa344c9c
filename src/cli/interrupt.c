#include "cli/interrupt.h"

#include "base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};

/* A signal handler has no other way to learn these. It may run on any thread. */
static _Atomic(const char *) staging_folder;
static atomic_bool holding, input_ended;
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
    if (holding) {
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

/* A signal that the caller ignores, as under nohup, stays ignored. */
static void handle_stops(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < WT_COUNT(stop_signals); i++) {
        struct sigaction before;
        if (sigaction(stop_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(stop_signals[i], &action, NULL);
        }
    }
}

void wt_catch_interrupts(void) {
    handle_stops(stop);
    signal(SIGXFSZ, SIG_IGN);
}

/* A read that was waiting starts again, and finds the end of the file. */
static void end_input(int number) {
    (void)number;
    int earlier = errno, nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (nothing > STDIN_FILENO) {
        dup2(nothing, STDIN_FILENO);
        close(nothing);
    }
    input_ended = true;
    errno = earlier;
}

void wt_interrupts_enter(wt_call *call, wt_phase phase) {
    holding = phase == WT_COMMITTING;
    if (phase == WT_STAGING && call->results.output) {
        staging_folder = wt_output_staging(call->results.output);
    } else if (phase == WT_COMMITTED && postponed_signal) {
        stop(postponed_signal);
    } else if (phase == WT_STREAMING) {
        call->client.input_ended = &input_ended;
        handle_stops(end_input);
        signal(SIGPIPE, SIG_IGN);
    }
}

bool wt_interrupt_waits(void) {
    return postponed_signal != 0;
}

void wt_forget_staging(void) {
    staging_folder = NULL;
}
