#include "base/program.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    NOT_STARTED = 126, /* exit statuses, as a shell gives them */
    NOT_FOUND = 127,
    IDLE_LIMIT_S = 15, /* without writing or any computing */
    BUSY_LIMIT_S = 180 /* without writing */
};

static size_t count_of(char *const *list) {
    size_t count = 0;
    while (list && list[count]) {
        count++;
    }
    return count;
}

static bool is_passed_on(const char *variable, char *const *own, size_t own_count,
                         const char *const *dropped) {
    bool passed = true;
    for (size_t i = 0; i < own_count; i++) {
        passed &= strncmp(variable, own[i], strcspn(own[i], "=") + 1) != 0;
    }
    for (; dropped && *dropped; dropped++) {
        passed &= !wt_text_starts_with(variable, *dropped);
    }
    return passed;
}

/* Free only the array. */
static char **make_environment(const wt_program *program) {
    size_t own = count_of(program->variables) + 1, count = count_of(environ), kept = own;
    char **variables = NULL;
    if (!WT_NEW(variables, own + count + 1, NULL)) {
        return NULL;
    }
    variables[0] = "LC_ALL=C";
    for (size_t i = 1; i < own; i++) {
        variables[i] = program->variables[i - 1];
    }
    for (size_t i = 0; i < count; i++) {
        if (is_passed_on(environ[i], variables, own, program->dropped)) {
            variables[kept++] = environ[i];
        }
    }
    return variables;
}

/* A data file can name a web address, which its reader would then fetch. */
static void forbid_sockets(void) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_socket, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0) {
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){WT_COUNT(rules), rules});
    }
}

/* In the child, where only system calls are safe. A program that outlived a killed run would go on
 * writing among the next run's results, so it is tied to its parent's life. */
_Noreturn static void become(const wt_program *program, pid_t parent, char *const *environment,
                             int messages) {
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent ||
        chdir(program->folder) != 0) {
        _exit(NOT_STARTED);
    }
    int output = program->output
                     ? open(program->output, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600)
                     : messages;
    if (dup2(output, STDOUT_FILENO) < 0 || dup2(messages, STDERR_FILENO) < 0 ||
        dup2(nothing, STDIN_FILENO) < 0) {
        _exit(NOT_STARTED);
    }
    if (program->offline) {
        forbid_sockets();
    }
    execvpe(program->arguments[0], program->arguments, environment);
    _exit(errno == ENOENT || errno == EACCES || errno == ENOTDIR ? NOT_FOUND : NOT_STARTED);
}

typedef struct watch {
    pid_t child;
    const char *path; /* the folder that it adds files to, or its output */
    const char *alarm;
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
    stat(w->path, &status);
    if (clock_getcpuclockid(w->child, &clock) == 0) {
        clock_gettime(clock, &computed);
    }
    bool wrote = has_moved(&w->written, status.st_mtim);
    w->idle_s = has_moved(&w->computed, computed) || wrote ? 0 : w->idle_s + 1;
    w->busy_s = wrote ? 0 : w->busy_s + 1;
    return w->idle_s >= IDLE_LIMIT_S || w->busy_s >= BUSY_LIMIT_S;
}

static bool is_alarm(const watch *w, const char *line) {
    return w->alarm && strncmp(line, w->alarm, strlen(w->alarm)) == 0;
}

/* Reads to the end, and keeps the start of the first alarm or else of the last line that is not
 * blank. False if it hangs. */
static bool read_last_line(int source, watch *w, char line[WT_PROGRAM_MESSAGE_SIZE]) {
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
                length = is_alarm(w, line) ? WT_PROGRAM_MESSAGE_SIZE : 0;
            } else if (length + 1 < WT_PROGRAM_MESSAGE_SIZE && (length > 0 || !blank)) {
                line[length++] = (char)(blank ? ' ' : bytes[i]);
                line[length] = '\0';
            }
        }
    }
}

static wt_program_outcome wait_for(watch *w, int messages, char message[WT_PROGRAM_MESSAGE_SIZE]) {
    int status = 0;
    pid_t child = w->child;
    bool hung = !read_last_line(messages, w, message);
    if (hung) {
        kill(child, SIGKILL);
    }
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (hung) {
        snprintf(message, WT_PROGRAM_MESSAGE_SIZE, "it hung, and was stopped");
        return WT_PROGRAM_HUNG;
    }
    if (WIFSIGNALED(status)) {
        snprintf(message, WT_PROGRAM_MESSAGE_SIZE, "it was stopped by signal %d", WTERMSIG(status));
    } else if (WEXITSTATUS(status) == NOT_STARTED && !message[0]) {
        snprintf(message, WT_PROGRAM_MESSAGE_SIZE, "it could not be started");
    } else if (WEXITSTATUS(status) == NOT_FOUND && !message[0]) {
        return WT_PROGRAM_MISSING;
    }
    return status == 0 && !is_alarm(w, message) ? WT_PROGRAM_FINISHED : WT_PROGRAM_FAILED;
}

wt_program_outcome wt_program_run(const wt_program *program,
                                  char message[WT_PROGRAM_MESSAGE_SIZE]) {
    char **environment = make_environment(program);
    char *path =
        wt_text_format(NULL, "%s/%s", program->folder, program->output ? program->output : ".");
    int ends[2] = {-1, -1};
    pid_t parent = getpid(), child = -1;
    if (environment && path && pipe2(ends, O_CLOEXEC) == 0) {
        child = fork();
    }
    if (child == 0) {
        become(program, parent, environment, ends[1]);
    }
    snprintf(message, WT_PROGRAM_MESSAGE_SIZE, "%s", child < 0 ? strerror(errno) : "");
    if (ends[1] >= 0) {
        close(ends[1]);
    }
    watch w = {.child = child, .path = path, .alarm = program->alarm};
    wt_program_outcome outcome = child < 0 ? WT_PROGRAM_FAILED : wait_for(&w, ends[0], message);
    if (ends[0] >= 0) {
        close(ends[0]);
    }
    free(path);
    free(environment);
    return outcome;
}
