#include "study/scenario/scenario.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "study/scenario/values.h"

#include <limits.h>
#include <math.h>

void wt_scenario_time_unit(wt_network *network, const wt_section *run, wt_notes *notes) {
    const wt_key *key = wt_section_key(run, "time_unit");
    char one_unit[32];
    wt_print(one_unit, sizeof one_unit, "1 %s", key ? key->value : "?");
    if (!wt_parse_hours(one_unit, &network->unit_hours)) {
        network->unit_hours =
            wt_section_value(run, "time_unit", WT_DURATION, network->unit_hours, notes);
    }
}

static wt_place place_of(const wt_section *section) {
    return (wt_place){section->file, section->line};
}

static double series_end(const wt_profile *profile) {
    return profile->series.readings[profile->series.count - 1].time;
}

/* Dated series each count from their own first midnight. This puts them on the earliest one's. */
static void align_series(wt_study *study, const wt_section *const *sections, wt_notes *notes) {
    long first_day = LONG_MAX;
    for (int k = 0; k < study->system.layer_count; k++) {
        const wt_series *series = &study->profiles[k].series;
        first_day =
            series->dated && series->origin_day < first_day ? series->origin_day : first_day;
    }
    for (int k = 0; k < study->system.layer_count; k++) {
        wt_series *series = &study->profiles[k].series;
        if (!series->dated || series->origin_day == first_day || series->count == 0) {
            continue;
        }
        for (size_t i = 0; i < series->count; i++) {
            series->readings[i].time += 24 * (double)(series->origin_day - first_day);
        }
        series->origin_day = first_day;
        char clock[WT_CLOCK_SIZE];
        wt_note(notes, WT_NOTE_WARNING, "series that start late", place_of(sections[k]),
                "the series of [%s] starts at %s, on a later date than another; its first value "
                "is held until then, unless `from` starts them together",
                sections[k]->title, wt_format_clock(clock, series->readings[0].time));
    }
}

/* A day, in steps of a minute or a quarter of an hour; or what the shortest series suggests. */
static bool default_span(const wt_study *study, wt_purpose purpose, double *hours, double *step_h,
                         wt_error *error) {
    double shortest = INFINITY, start_h = study->run.start_h;
    *hours = 24;
    *step_h = purpose == WT_FOR_COMPARE ? 0.25 : 1.0 / 60;
    for (int k = 0; k < study->system.layer_count; k++) {
        const wt_profile *profile = &study->profiles[k];
        if (profile->series.count > 1 && series_end(profile) < shortest) {
            shortest = series_end(profile);
            *hours = shortest > start_h ? shortest - start_h : 24;
            if (!wt_series_interval(&profile->series, profile->series.count, step_h, error)) {
                return false;
            }
        }
    }
    return true;
}

static bool read_settings(wt_study *study, wt_purpose purpose, wt_notes *notes, wt_error *error) {
    const wt_section *section = wt_keys_find(&study->keys, "run");
    wt_run_settings *run = &study->run;
    wt_solver_settings usual = wt_solver_defaults();
    wt_window span = wt_section_window(section, notes);
    run->start_h = fmax(span.start, 0);
    if (!default_span(study, purpose, &run->hours, &run->step_h, error)) {
        return false;
    }
    run->hours = wt_section_value(section, "hours", WT_DURATION, run->hours, notes);
    if (isfinite(span.end) && (span.end == 0 || wt_section_key(section, "hours"))) {
        wt_key_error(wt_section_key(section, "end"), notes,
                     "the end of the run must be after 00:00, and takes the place of hours");
    } else if (isfinite(span.end) && span.end > run->start_h) {
        run->hours = span.end - run->start_h;
    }
    run->step_h = wt_section_value(section, "step", WT_DURATION, run->step_h, notes);
    run->at_h = wt_section_value(section, "at", WT_TIME, NAN, notes);
    run->gap = wt_section_value(section, "gap", WT_NOT_NEGATIVE, usual.gap, notes);
    run->max_iterations =
        (int)wt_section_value(section, "max_iterations", WT_COUNTING, usual.max_iterations, notes);
    run->drop_unreachable = wt_section_flag(section, "drop_unreachable", false, notes);
    const wt_key *gap = wt_section_key(section, "gap");
    if (gap && (run->gap <= 0 || run->gap >= 1)) {
        wt_key_error(gap, notes, "gap has \"%.60s\"; give a number between 0 and 1, such as 1e-8",
                     gap->value);
    }
    if (purpose != WT_FOR_SOLVE && run->hours / run->step_h >= WT_MAX_SAMPLES) {
        wt_note(notes, WT_NOTE_ERROR, "errors in the scenario", (wt_place){0},
                "%g hours in steps of %g s pass the limit of %d samples; take a longer step or "
                "fewer hours",
                run->hours, run->step_h * 3600, WT_MAX_SAMPLES);
    }
    const wt_key *step = wt_section_key(section, "step");
    if (purpose != WT_FOR_SOLVE && step && run->step_h > run->hours + WT_SAME_TIME) {
        wt_note(notes, WT_NOTE_WARNING, "steps longer than the run",
                (wt_place){step->file, step->line},
                "the step of %g h is longer than the run of %g h; a bare number is hours, so "
                "write minutes as in 5min",
                run->step_h, run->hours);
    }
    return true;
}

/* The profile is a constant so far: 1, times the layer's scale. */
static bool assume_profile(wt_profile *profile, const wt_section *section, wt_purpose purpose,
                           double hours, wt_notes *notes, wt_error *error) {
    static const char topic[] = "demand layers without a time profile";
    if (purpose == WT_FOR_SOLVE || isfinite(profile->window.start) ||
        isfinite(profile->window.end)) {
        return true;
    }
    if (purpose == WT_FOR_COMPARE && hours < 24) {
        wt_note(notes, WT_NOTE_ASSUMED, topic, (wt_place){0},
                "[%s] has no time profile and the run is shorter than a day, so its hourly rate "
                "holds throughout",
                section->title);
        return true;
    }
    wt_note(notes, WT_NOTE_ASSUMED, topic, (wt_place){0},
            "[%s] has no time profile, so it follows the built-in weekday shape, with the given "
            "demand as the morning peak",
            section->title);
    double scale = profile->mean;
    wt_window window = profile->window;
    wt_profile_clear(profile);
    *profile = (wt_profile){.assumed = true, .window = window};
    bool done = wt_profile_set_weekday(profile, error);
    wt_profile_scale(profile, scale);
    return done;
}

static void check_profile(const wt_profile *profile, const wt_section *section, wt_window span,
                          wt_notes *notes) {
    static const char topic[] = "profiles that do not fit the run";
    char clock[WT_CLOCK_SIZE];
    double time_h = 0;
    if (wt_profile_goes_negative(profile, span.start, span.end, &time_h)) {
        wt_section_error(section, notes, "the profile of [%s] goes negative at %s (hour %.4g); %s",
                         section->title, wt_format_clock(clock, round(60 * time_h) / 60), time_h,
                         profile->kind == WT_PROFILE_SERIES
                             ? "mend or blank that reading"
                             : "raise its mean or lower its amplitudes");
    }
    if (profile->kind == WT_PROFILE_SERIES && series_end(profile) + 1 < span.end) {
        wt_note(notes, WT_NOTE_WARNING, topic, place_of(section),
                "the series of [%s] ends at %s, before the run does; its last value is held",
                section->title, wt_format_clock(clock, series_end(profile)));
    }
    if (profile->kind == WT_PROFILE_FACTORS && profile->factor_count % 24 != 0 &&
        profile->factor_count < span.end) {
        wt_note(notes, WT_NOTE_WARNING, topic, place_of(section),
                "[%s] has %d hourly factors, which is no whole day; they repeat every %d hours",
                section->title, profile->factor_count, profile->factor_count);
    }
}

static bool varies(const wt_study *study) {
    bool found = isfinite(wt_road_system_next_change(&study->system, 0));
    for (int k = 0; k < study->system.layer_count; k++) {
        const wt_profile *profile = &study->profiles[k];
        found |= profile->kind != WT_PROFILE_WAVES || profile->wave_count > 0 ||
                 isfinite(wt_profile_next_jump(profile, 0));
    }
    return found;
}

static void choose_time(wt_study *study, wt_notes *notes) {
    char clock[WT_CLOCK_SIZE];
    study->run.at_h = study->run.start_h;
    if (varies(study)) {
        study->run.at_h = wt_study_busiest_time(study);
        wt_note(notes, WT_NOTE_ASSUMED, "times not given", (wt_place){0},
                "solving for %s, when demand is highest; choose another time with --at",
                wt_format_clock(clock, study->run.at_h));
    }
}

bool wt_scenario_run(wt_study *study, wt_purpose purpose, const wt_section *const *sections,
                     wt_notes *notes, wt_error *error) {
    align_series(study, sections, notes);
    bool done = read_settings(study, purpose, notes, error);
    wt_window span = {study->run.start_h, wt_run_end(&study->run)};
    if (purpose == WT_FOR_SOLVE) {
        span = (wt_window){fmin(span.start, study->run.at_h),
                           fmax(span.end, study->run.at_h + WT_SAME_TIME)};
    }
    for (int k = 0; done && k < study->system.layer_count; k++) {
        wt_profile *profile = &study->profiles[k];
        check_profile(profile, sections[k], span, notes);
        done = !profile->assumed ||
               assume_profile(profile, sections[k], purpose, study->run.hours, notes, error);
    }
    if (done && purpose == WT_FOR_SOLVE && isnan(study->run.at_h)) {
        choose_time(study, notes);
    }
    if (done && notes->error_count == 0) {
        wt_scenario_timing(study, purpose, notes);
        wt_scenario_slips(study, notes);
    }
    return done;
}
