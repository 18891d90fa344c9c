/* Whether the run takes in the times that the scenario speaks of. */
#include "study/scenario/scenario.h"

#include "base/c_locale.h"
#include "base/text.h"
#include "study/scenario/values.h"

#include <math.h>

enum {
    TEXT_SIZE = 128
};

static const char topic[] = "changes and surges that the run misses or cuts short";
static const double dawn_h = 6;

/* Each gives a text that lasts to the end of the block. */
#define CLOCK(hours) wt_format_clock((char[WT_CLOCK_SIZE]){0}, hours)
#define TYPED(hours) as_typed((char[WT_CLOCK_SIZE]){0}, hours)

/* As an option takes it, "26:30": the first whole minute at or after `hours`. */
static const char *as_typed(char text[WT_CLOCK_SIZE], double hours) {
    long long minutes = llround(ceil(60 * hours - 1e-6));
    wt_print(text, WT_CLOCK_SIZE, "%02lld:%02lld", minutes / 60, minutes % 60);
    return text;
}

static void check_instant(const wt_section *section, wt_window window, double at_h,
                          wt_notes *notes) {
    char words[WT_WINDOW_SIZE];
    if (!wt_window_holds(window, at_h)) {
        wt_note(notes, WT_NOTE_WARNING, topic, (wt_place){section->file, section->line},
                "[%s] is not in force at %s, the time that is solved: it holds %s; give --at %s, "
                "or use compare for the whole day",
                section->title, CLOCK(at_h), wt_format_window(words, window),
                TYPED(fmax(window.start, 0)));
    }
}

/* A run of the same length that holds all of `window`, or else a longer one. */
static void advise(char text[TEXT_SIZE], wt_window window, const wt_run_settings *run) {
    double first_h = floor(fmax(window.start, 0));
    double last_h = isfinite(window.end) ? ceil(window.end) : first_h + 1;
    if (last_h - first_h <= run->hours && first_h < 24) {
        wt_print(text, TEXT_SIZE, "--start %s", TYPED(first_h));
    } else if (first_h < run->start_h) {
        wt_print(text, TEXT_SIZE, "--start %s --hours %g", TYPED(first_h), last_h - first_h);
    } else {
        wt_print(text, TEXT_SIZE, "--hours %g", last_h - run->start_h);
    }
}

static void check_span(const wt_section *section, wt_window window, const wt_run_settings *run,
                       wt_notes *notes) {
    double start_h = run->start_h, end_h = wt_run_end(run);
    double counted = fmin(window.end, end_h) - fmax(window.start, start_h);
    double lasts = window.end - fmax(window.start, 0);
    wt_place place = {section->file, section->line};
    char advice[TEXT_SIZE], words[WT_WINDOW_SIZE];
    advise(advice, window, run);
    if (counted < WT_SAME_TIME) {
        wt_note(notes, WT_NOTE_WARNING, topic, place,
                "[%s] %s, so it is never in force; %s takes it in", section->title,
                window.end < end_h ? "ends before the run starts"
                                   : "starts after the run has ended",
                advice);
    } else if (isfinite(lasts) && counted < fmin(lasts, run->hours) - WT_SAME_TIME) {
        wt_note(notes, WT_NOTE_WARNING, topic, place,
                "[%s] is cut short: it holds %s, but the run %s at %s, so only %.4g of its %.4g "
                "hours count; %s takes in all of it",
                section->title, wt_format_window(words, window),
                window.end > end_h ? "ends" : "starts", CLOCK(window.end > end_h ? end_h : start_h),
                counted, lasts, advice);
    }
}

static bool follows_the_day(const wt_profile *profile) {
    bool daily = profile->kind == WT_PROFILE_FACTORS && profile->factor_count % 24 == 0;
    for (int i = 0; i < profile->wave_count; i++) {
        daily |= fabs(profile->waves[i].frequency * 24 - 2 * M_PI) < 1e-6;
    }
    return daily;
}

static void check_night(const wt_study *study, wt_notes *notes) {
    const wt_section *run = wt_keys_find(&study->keys, "run");
    const wt_key *hours = wt_section_key(run, "hours");
    bool daily = false;
    for (int k = 0; k < study->system.layer_count; k++) {
        daily |= follows_the_day(&study->profiles[k]);
    }
    if (daily && hours && study->run.hours <= dawn_h && !wt_section_key(run, "start")) {
        wt_key_warning(hours, notes, "runs that cover only the night",
                       "the run covers only the night, from 00:00 to %s; give its start, as in "
                       "--start 06:00",
                       CLOCK(study->run.hours));
    }
}

void wt_scenario_timing(const wt_study *study, wt_purpose purpose, wt_notes *notes) {
    const wt_key *at = wt_section_key(wt_keys_find(&study->keys, "run"), "at");
    if (at && wt_text_equal(at->file, "--counts")) { /* the counts set the span, as they come */
        return;
    }
    for (size_t s = 0; s < study->keys.count; s++) {
        const wt_section *section = &study->keys.sections[s];
        if (!wt_section_is(section, "change") && !wt_section_is(section, "link") &&
            !wt_section_is(section, "demand") && !wt_section_is(section, "development")) {
            continue;
        }
        wt_window window = wt_section_window(section, notes);
        if (purpose == WT_FOR_SOLVE) {
            check_instant(section, window, study->run.at_h, notes);
        } else {
            check_span(section, window, &study->run, notes);
        }
    }
    if (purpose != WT_FOR_SOLVE) {
        check_night(study, notes);
    }
}
