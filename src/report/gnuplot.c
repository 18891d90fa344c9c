#include "report/gnuplot.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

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

/* Returns 0 or an errno value. */
static int spawn(pid_t *child, const char *folder, char *const *arguments, int messages) {
    posix_spawn_file_actions_t actions;
    char **environment = make_environment();
    if (!environment || posix_spawn_file_actions_init(&actions) != 0) {
        free(environment);
        return ENOMEM;
    }
    int fault = ENOMEM;
    if (posix_spawn_file_actions_adddup2(&actions, messages, STDOUT_FILENO) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) == 0 &&
        posix_spawn_file_actions_addchdir_np(&actions, folder) == 0) {
        fault = posix_spawnp(child, "gnuplot", &actions, NULL, arguments, environment);
    }
    posix_spawn_file_actions_destroy(&actions);
    free(environment);
    return fault;
}

/* Reads to the end, and keeps the start of the last line that is not blank. */
static void read_last_line(int source, char line[WT_GNUPLOT_MESSAGE_SIZE]) {
    size_t length = 0;
    char bytes[4096];
    ssize_t size = 0;
    while ((size = read(source, bytes, sizeof bytes)) > 0 || (size < 0 && errno == EINTR)) {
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

wt_gnuplot_outcome wt_gnuplot_run(const char *folder, char *const *scripts, size_t count,
                                  char message[WT_GNUPLOT_MESSAGE_SIZE]) {
    char **arguments = NULL;
    int ends[2];
    message[0] = '\0';
    if (!WT_NEW(arguments, count + 3, NULL) || pipe2(ends, O_CLOEXEC) != 0) {
        snprintf(message, WT_GNUPLOT_MESSAGE_SIZE, "%s", strerror(errno));
        free(arguments);
        return WT_GNUPLOT_FAILED;
    }
    arguments[0] = "gnuplot";
    arguments[1] = "--default-settings";
    memcpy(arguments + 2, scripts, count * sizeof *scripts);

    pid_t child = 0;
    int status = 0;
    int fault = spawn(&child, folder, arguments, ends[1]);
    close(ends[1]);
    if (fault == 0) {
        read_last_line(ends[0], message);
        while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
        }
    } else {
        snprintf(message, WT_GNUPLOT_MESSAGE_SIZE, "%s", strerror(fault));
    }
    close(ends[0]);
    free(arguments);
    if (fault == ENOENT) {
        return WT_GNUPLOT_MISSING;
    }
    return fault == 0 && status == 0 ? WT_GNUPLOT_FINISHED : WT_GNUPLOT_FAILED;
}
