#include "cli/progress.h"

#include <math.h>
#include <time.h>
#include <unistd.h>

static const double first_delay = 0.3, redraw_delay = 0.1; /* seconds */
static const char full_bar[] = "##############################";

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

wt_progress wt_progress_start(const wt_call *call, const char *label) {
    return (wt_progress){
        .label = label, .enabled = !call->quiet && isatty(STDERR_FILENO), .started = seconds_now()};
}

void wt_progress_show(wt_progress *progress, double done) {
    if (!progress->enabled) {
        return;
    }
    double now = seconds_now();
    double spent = now - progress->started;
    if (spent < first_delay || now - progress->last_drawn < redraw_delay) {
        return;
    }
    done = fmin(fmax(done, 0), 1);
    int width = (int)sizeof full_bar - 1;
    fprintf(stderr, "\r%s [%-*.*s] %3.0f%%", progress->label, width, (int)(done * width), full_bar,
            100 * done);
    if (done > 0.02 && spent > 2) {
        fprintf(stderr, ", about %.0f s left", ceil(spent * (1 - done) / done));
    }
    fputs("\033[K", stderr);
    progress->drawn = true;
    progress->last_drawn = now;
}

void wt_progress_end(wt_progress *progress) {
    if (progress->drawn) {
        fputs("\r\033[K", stderr);
    }
    progress->drawn = false;
}
