/* The C library knows one zone at a time, that of the whole process, which is not ours to change.
 * So a child process takes on the zone and lists what its clock does. */
#include "formats/text/time_zone.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/demand/child.h"

#include <math.h>
#include <signal.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    DAY = 86400,
    MOST_SECONDS = 60
};

static const time_t FIRST_INSTANT = -631152000, LAST_INSTANT = 4133980800;

static int offset_at(time_t instant) {
    struct tm parts;
    return localtime_r(&instant, &parts) ? (int)parts.tm_gmtoff : 0;
}

/* Another thread may have held the C library's lock on the zone when we forked. */
static void limit_waiting(void) {
    sigset_t alarms;
    sigemptyset(&alarms);
    sigaddset(&alarms, SIGALRM);
    signal(SIGALRM, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &alarms, NULL);
    alarm(MOST_SECONDS);
}

/* A change at infinity ends the list. */
static void list_changes(const void *name, FILE *out) {
    limit_waiting();
    if (setenv("TZ", name, 1) != 0) {
        return;
    }
    tzset();
    wt_clock_change change = {-INFINITY, offset_at(FIRST_INSTANT)};
    fwrite(&change, sizeof change, 1, out);
    for (time_t day = FIRST_INSTANT; day < LAST_INSTANT; day += DAY) {
        if (offset_at(day) == change.offset) {
            continue;
        }
        time_t before = day - DAY, after = day;
        while (after - before > 1) {
            time_t middle = before + (after - before) / 2;
            *(offset_at(middle) == change.offset ? &before : &after) = middle;
        }
        change = (wt_clock_change){(double)after, offset_at(day)};
        fwrite(&change, sizeof change, 1, out);
    }
    change.instant = INFINITY;
    fwrite(&change, sizeof change, 1, out);
}

/* The C library would silently take an unknown name for UTC. */
static bool check_name(const char *name, wt_error *error) {
    const char *folder = getenv("TZDIR") ? getenv("TZDIR") : "/usr/share/zoneinfo";
    char *path = wt_text_format(error, "%s/%s", folder, name);
    struct stat status;
    bool known = path && ((stat(path, &status) == 0 && S_ISREG(status.st_mode)) ||
                          wt_refuse(error,
                                    "--time-zone: \"%s\" is not in %s (package tzdata); give a "
                                    "name such as Europe/Brussels",
                                    name, folder));
    free(path);
    return known;
}

bool wt_time_zone_read(wt_time_zone *zone, const char *name, wt_error *error) {
    wt_child child;
    if (!check_name(name, error) ||
        !wt_child_start(&child, list_changes, name, MOST_SECONDS, error)) {
        return false;
    }
    size_t capacity = 0;
    bool ok = true;
    for (wt_clock_change change = {0}; ok && change.instant < INFINITY;) {
        ok = (fread(&change, sizeof change, 1, child.output) == 1 ||
              wt_fail(error, "--time-zone: the rules of %s could not be read", name)) &&
             WT_RESERVE(zone->changes, capacity, zone->count + 1, error);
        if (ok) {
            zone->changes[zone->count++] = change;
        }
    }
    wt_child_stop(&child);
    return ok;
}

int wt_time_zone_offset(const wt_time_zone *zone, double instant) {
    size_t first = 0, end = zone->count;
    while (end - first > 1) {
        size_t middle = first + (end - first) / 2;
        *(zone->changes[middle].instant <= instant ? &first : &end) = middle;
    }
    return zone->changes[first].offset;
}
