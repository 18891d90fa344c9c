#include "cli/progress.h"

#include "cli/print.h"

#include <math.h>
#include <string.h>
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
