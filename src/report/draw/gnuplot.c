#include "report/draw/gnuplot.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    NOT_STARTED = 126, /* exit statuses, as a shell gives them */
    NOT_FOUND = 127,
    IDLE_LIMIT_S = 15, /* without a new file or any computing */
    BUSY_LIMIT_S = 180 /* without a new file */
};

/* Ours, with the C locale and without gnuplot's own variables. Free only the array. */
static char **make_environment(void) {
    size_t count = 0;
    while (environ && environ[count]) {
        count++;
    }
    char **variables = NULL;
    if (!WT_NEW(variables, count + 2, NULL)) {
        return NULL;
    }
    size_t kept = 0;
    variables[kept++] = "LC_ALL=C";
    for (size_t i = 0; i < count; i++) {
        if (!wt_text_starts_with(environ[i], "LC_ALL=") &&
            !wt_text_starts_with(environ[i], "GNUTERM=") &&
            !wt_text_starts_with(environ[i], "GNUPLOT_LIB=")) {
            variables[kept++] = environ[i];
        }
    }
    return variables;
}

/* In the child, where only system calls are safe. A gnuplot that outlived a killed run would go on
 * drawing among the next run's results, so it is tied to its parent's life. */
_Noreturn static void become_gnuplot(pid_t parent, const char *folder, char *const *arguments,
                                     char *const *environment, int messages) {
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent ||
        dup2(messages, STDOUT_FILENO) < 0 || dup2(messages, STDERR_FILENO) < 0 ||
        dup2(nothing, STDIN_FILENO) < 0 || chdir(folder) != 0) {
        _exit(NOT_STARTED);
    }
    execvpe(arguments[0], arguments, environment);
    _exit(errno == ENOENT || errno == EACCES || errno == ENOTDIR ? NOT_FOUND : NOT_STARTED);
}

typedef struct watch {
    pid_t child;
    const char *folder;
    struct timespec written, computed;
    int idle_s, busy_s;
} watch;

static bool has_moved(struct timespec *last, struct timespec now) {
    bool moved = last->tv_sec != now.tv_sec || last->tv_nsec != now.tv_nsec;
    *last = now;
    return moved;
}

/* Asked after each second of silence. */
static bool is_stuck(watch *w) {
    struct stat status = {0};
    struct timespec computed = {0};
    clockid_t clock;
    stat(w->folder, &status);
    if (clock_getcpuclockid(w->child, &clock) == 0) {
        clock_gettime(clock, &computed);
    }
    bool wrote = has_moved(&w->written, status.st_mtim);
    w->idle_s = has_moved(&w->computed, computed) || wrote ? 0 : w->idle_s + 1;
    w->busy_s = wrote ? 0 : w->busy_s + 1;
    return w->idle_s >= IDLE_LIMIT_S || w->busy_s >= BUSY_LIMIT_S;
}

/* Reads to the end, and keeps the start of the last line that is not blank. False if it hangs. */
static bool read_last_line(int source, watch *w, char line[WT_GNUPLOT_MESSAGE_SIZE]) {
    size_t length = 0;
    char bytes[4096];
    for (;;) {
        int ready = poll(&(struct pollfd){source, POLLIN, 0}, 1, 1000);
        if (ready == 0 && is_stuck(w)) {
            return false;
        }
        ssize_t size = ready > 0 ? read(source, bytes, sizeof bytes) : 0;
        if (ready > 0 && (size == 0 || (size < 0 && errno != EINTR))) {
            return true;
        }
        for (ssize_t i = 0; i < size; i++) {
            bool blank = (unsigned char)bytes[i] <= ' ';
            if (bytes[i] == '\n') {
                length = 0;
            } else if (length + 1 < WT_GNUPLOT_MESSAGE_SIZE && (length > 0 || !blank)) {
                line[length++] = (char)(blank ? ' ' : bytes[i]);
                line[length] = '\0';
            }
        }
    }
}

static wt_gnuplot_outcome wait_for(pid_t child, const char *folder, int messages,
                                   char message[WT_GNUPLOT_MESSAGE_SIZE]) {
    int status = 0;
    bool hung = !read_last_line(messages, &(watch){.child = child, .folder = folder}, message);
    if (hung) {
        kill(child, SIGKILL);
    }
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (hung) {
        snprintf(message, WT_GNUPLOT_MESSAGE_SIZE, "it hung, and was stopped");
        return WT_GNUPLOT_HUNG;
    }
    if (WIFSIGNALED(status)) {
        snprintf(message, WT_GNUPLOT_MESSAGE_SIZE, "it was stopped by signal %d", WTERMSIG(status));
    } else if (WEXITSTATUS(status) == NOT_STARTED && !message[0]) {
        snprintf(message, WT_GNUPLOT_MESSAGE_SIZE, "it could not be started");
    } else if (WEXITSTATUS(status) == NOT_FOUND && !message[0]) {
        return WT_GNUPLOT_MISSING;
    }
    return status == 0 ? WT_GNUPLOT_FINISHED : WT_GNUPLOT_FAILED;
}

wt_gnuplot_outcome wt_gnuplot_run(const char *folder, char *const *scripts, size_t count,
                                  char message[WT_GNUPLOT_MESSAGE_SIZE]) {
    char **arguments = NULL, **environment = make_environment();
    int ends[2] = {-1, -1};
    pid_t parent = getpid(), child = -1;
    if (environment && WT_NEW(arguments, count + 4, NULL) && pipe2(ends, O_CLOEXEC) == 0) {
        arguments[0] = "gnuplot";
        arguments[1] = "--default-settings";
        arguments[2] = "--slow"; /* wait for the fonts rather than guess their sizes */
        memcpy(arguments + 3, scripts, count * sizeof *scripts);
        child = fork();
    }
    if (child == 0) {
        become_gnuplot(parent, folder, arguments, environment, ends[1]);
    }
    snprintf(message, WT_GNUPLOT_MESSAGE_SIZE, "%s", child < 0 ? strerror(errno) : "");
    if (ends[1] >= 0) {
        close(ends[1]);
    }
    wt_gnuplot_outcome outcome =
        child < 0 ? WT_GNUPLOT_FAILED : wait_for(child, folder, ends[0], message);
    if (ends[0] >= 0) {
        close(ends[0]);
    }
    free(arguments);
    free(environment);
    return outcome;
}
