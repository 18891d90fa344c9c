#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static const double first_delay = 0.3, redraw_delay = 0.1; /* seconds */
static const char full_bar[] = "##############################";

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int wt_terminal_width(int output) {
    struct winsize size;
    return ioctl(output, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

/* A line that wrapped could not be redrawn, so the bar shrinks to fit, and the rest is cut. */
static void draw(const char *label, double done, double spent) {
    char left[32] = "", line[128];
    if (done > 0.02 && spent > 2) {
        double seconds = spent * (1 - done) / done;
        snprintf(left, sizeof left, ", about %.0f %s left",
                 ceil(seconds > 100 ? seconds / 60 : seconds), seconds > 100 ? "min" : "s");
    }
    int columns = wt_terminal_width(STDERR_FILENO);
    int room = columns > 0 ? columns - 1 : (int)sizeof line;
    int spare = room - (int)(strlen(label) + strlen(" [] 100%, about 100 min left"));
    int width = (int)fmax(5, fmin(spare, (double)strlen(full_bar)));
    snprintf(line, sizeof line, "%s [%-*.*s] %3.0f%%%s", label, width, (int)(done * width),
             full_bar, 100 * done, left);
    fprintf(stderr, "\r%.*s\033[K", room, line);
}

void wt_progress_show(wt_progress *progress, const char *label, double done) {
    if (!progress->enabled) {
        return;
    }
    double now = seconds_now();
    if (!progress->label || strcmp(progress->label, label) != 0) {
        progress->label = label;
        progress->started = now;
    }
    double spent = now - progress->started;
    if (spent < first_delay || now - progress->last_drawn < redraw_delay) {
        return;
    }
    done = fmin(fmax(done, 0), 1);
    draw(progress->label, done, spent);
    progress->drawn = true;
    progress->last_drawn = now;
}

void wt_progress_end(wt_progress *progress) {
    if (progress->drawn) {
        fputs("\r\033[K", stderr);
    }
    progress->drawn = false;
}
