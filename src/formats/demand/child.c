#include "formats/demand/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* With its signal blocked, a fault kills at once; only abort() unblocks its own. */
static void isolate(size_t seconds) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    signal(SIGABRT, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
}

static bool fail_to_start(int cause, wt_error *error) {
    return wt_fail(error, "cannot start a process to read the file: %s", strerror(cause));
}

bool wt_child_start(wt_child *child, void (*job)(const void *context, FILE *out),
                    const void *context, size_t seconds, wt_error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return fail_to_start(errno, error);
    }
    child->output = fdopen(ends[0], "r");
    child->id = child->output ? fork() : -1;
    if (child->id == 0) {
        close(ends[0]);
        /* If the caller has closed its standard streams, the pipe may have their numbers. */
        FILE *out = fdopen(fcntl(ends[1], F_DUPFD, STDERR_FILENO + 1), "w");
        isolate(seconds);
        if (out) {
            job(context, out);
            fflush(out);
        }
        _exit(0);
    }
    int cause = errno;
    close(ends[1]);
    if (child->id < 0) {
        (void)(child->output ? fclose(child->output) : close(ends[0]));
    }
    return child->id > 0 || fail_to_start(cause, error);
}

void wt_child_stop(wt_child *child) {
    fclose(child->output);
    if (waitpid(child->id, NULL, WNOHANG) == 0) {
        kill(child->id, SIGKILL);
        while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR) {
        }
    }
}
