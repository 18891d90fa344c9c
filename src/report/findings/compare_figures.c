/* The figures of a comparison. */
#include "base/limits.h"
#include "base/memory.h"
#include "report/draw/map.h"
#include "report/findings/closures_report.h"
#include "report/findings/compare_report.h"
#include "report/findings/outcomes_report.h"
#include "report/findings/worth_report.h"
#include "report/words.h"
#include "study/routes/request.h"

#include <string.h>

enum {
    MOST_CURVES = WT_COLOUR_COUNT,
    MOST_MAPPED = 6, /* alternatives with figures of their own */
    LINK_BARS = 14,
    LONGEST_NAME = 40
};

void wt_compare_name_figure(char name[WT_LABEL_SIZE], const char *kind,
                            const wt_comparison *comparison, int scenario) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    const char *own = comparison->table.rows[scenario].name;
    if (own[strspn(own, plain)] == '\0' && strlen(own) <= LONGEST_NAME) {
        snprintf(name, WT_LABEL_SIZE, "%s-%s", kind, own);
    } else {
        snprintf(name, WT_LABEL_SIZE, "%s_%d", kind, scenario);
    }
}

/* Each slice is drawn as a level step: two points. */
static void trace_slices(const wt_comparison *comparison, int scenario, double *x, double *vehicles,
                         double *change) {
    const wt_case *one = &comparison->cases[scenario];
    for (size_t i = 0; i < 2 * one->evaluation.slice_count; i++) {
        wt_window window = wt_slice_window(&one->study->run, i / 2);
        double hours = one->evaluation.slices[i / 2].vehicle_hours;
        double base = comparison->cases[0].evaluation.slices[i / 2].vehicle_hours;
        x[i] = i % 2 ? window.end : window.start;
        vehicles[i] = hours / (window.end - window.start);
        change[i] = (hours - base) / (window.end - window.start);
    }
}

static bool draw_timeline(const wt_comparison *comparison, wt_figures *figures, wt_error *error) {
    int count = comparison->count < MOST_CURVES ? comparison->count : MOST_CURVES;
    size_t points = 2 * comparison->cases[0].evaluation.slice_count;
    double *x = NULL;
    if (!WT_NEW(x, points * (size_t)(1 + 2 * count), error)) {
        return false;
    }
    wt_curve totals[MOST_CURVES], changes[MOST_CURVES];
    for (int s = 0; s < count; s++) {
        double *vehicles = x + points * (size_t)(1 + 2 * s), *change = vehicles + points;
        trace_slices(comparison, s, x, vehicles, change);
        /* The base goes on top, in dashes, since the others often coincide with it. */
        totals[(s + count - 1) % count] =
            (wt_curve){.label = comparison->table.rows[s].name,
                       .style = s == 0 ? WT_CURVE_DASHES : WT_CURVE_LINE,
                       .colour = s == 0 ? WT_COLOUR_GREY : s,
                       .count = points,
                       .x = x,
                       .y = vehicles};
        changes[s] = (wt_curve){.colour = s, .count = points, .x = x, .y = change};
    }
    wt_panel panels[] = {
        {.y = {.label = "Vehicles on the road"}, .curve_count = count, .curves = totals},
        {.y = {.label = "Change from the base"}, .curve_count = count - 1, .curves = changes + 1}};
    wt_figure figure = {.name = "timeline",
                        .title = "Traffic through the run",
                        .caption = "The area under a curve is its total travel time, in "
                                   "vehicle-hours.",
                        .x = {"Time", WT_SCALE_CLOCK},
                        .panel_count = count > 1 ? 2 : 1,
                        .panels = panels};
    bool done = wt_figures_add(figures, &figure, error);
    free(x);
    return done;
}

static bool draw_link_changes(const wt_comparison *comparison, int scenario, wt_figures *figures,
                              wt_error *error) {
    const wt_differences *found = &comparison->differences[scenario];
    char texts[LINK_BARS][WT_PLACE_SIZE], name[WT_LABEL_SIZE], title[WT_SENTENCE_SIZE];
    const char *labels[LINK_BARS];
    double values[LINK_BARS];
    int count = 0;
    for (int i = 0; i < found->street_count && count < LINK_BARS; i++) {
        const wt_link_difference *d = &found->streets[i];
        if (d->trusted) {
            labels[count] = d->plan->mostly_named ? wt_street_name_of(d->plan, d->link)
                                                  : wt_street_label(texts[count], d->plan, d->link);
            values[count++] = d->alternative.volume - d->base.volume;
        }
    }
    wt_compare_name_figure(name, "links", comparison, scenario);
    snprintf(title, sizeof title, "%s: the %s that gain and lose most traffic",
             comparison->table.rows[scenario].name,
             comparison->cases[scenario].streets.mostly_named ? "streets" : "roads");
    wt_bars bars = {.name = name,
                    .title = title,
                    .caption = "Each is taken where it changes most, in one direction. A street "
                               "may gain in one place and lose in another.",
                    .value_label = "Change over the run (vehicles)",
                    .changes = true,
                    .count = count,
                    .labels = labels,
                    .values = values};
    return count == 0 || wt_figures_add_bars(figures, &bars, error);
}

/* One equilibrium, solved again since the evaluation keeps no flows by time. */
typedef struct snapshot {
    wt_equilibrium *equilibrium;
    const wt_network *network;
    wt_solution solution;
} snapshot;

static bool take_snapshot(snapshot *shot, const wt_study *study, int threads, double time_h,
                          wt_error *error) {
    wt_equilibrium_settings settings = wt_study_solver_settings(study, threads);
    double intensities[WT_MAX_LAYERS];
    wt_study_intensities(study, time_h, intensities);
    shot->equilibrium = wt_equilibrium_create(&study->system, &settings, error);
    if (!shot->equilibrium ||
        !wt_solve_uniquely(shot->equilibrium, time_h, intensities, &shot->solution, error)) {
        return false;
    }
    shot->network = wt_equilibrium_problem(shot->equilibrium)->network;
    return true;
}

/* The base at its peak, or an alternative against the base when they differ most. */
static bool draw_map(const wt_comparison *comparison, int scenario, int threads,
                     wt_figures *figures, wt_error *error) {
    const wt_case *one = &comparison->cases[scenario];
    wt_window slice = wt_slice_window(&one->study->run, comparison->differences[scenario].slice);
    double time_h =
        scenario > 0 ? (slice.start + slice.end) / 2 : one->evaluation.outcome.peak_time_h;
    char name[WT_LABEL_SIZE], title[WT_SENTENCE_SIZE], clock[WT_CLOCK_SIZE];
    wt_compare_name_figure(name, "map", comparison, scenario);
    snprintf(title, sizeof title, "%s: %s at %s", comparison->table.rows[scenario].name,
             scenario > 0 ? "change in flow" : "the peak",
             wt_format_clock(clock, wt_whole_minutes(time_h)));
    snapshot own = {0}, base = {0};
    bool done =
        take_snapshot(&own, one->study, threads, time_h, error) &&
        (scenario == 0 || take_snapshot(&base, comparison->cases[0].study, threads, time_h, error));
    wt_map map = {.name = name,
                  .title = title,
                  .caption =
                      scenario > 0 ? "At the time when it differs most from the base." : NULL,
                  .network = own.network,
                  .flow = own.solution.flow,
                  .base_flow = base.solution.flow,
                  .base_network = base.network};
    done = done && wt_figures_add_map(figures, &map, error);
    wt_equilibrium_free(own.equilibrium);
    wt_equilibrium_free(base.equilibrium);
    return done;
}

bool wt_compare_add_figures(const wt_comparison *comparison, int threads, wt_figures *figures,
                            wt_error *error) {
    bool mappable = !wt_map_obstacle(comparison->cases[0].study->system.network);
    bool done = (comparison->cases[0].evaluation.slice_count == 1 ||
                 draw_timeline(comparison, figures, error)) &&
                wt_outcomes_draw(&comparison->table, figures, error) &&
                (!mappable || draw_map(comparison, 0, threads, figures, error)) &&
                wt_routes_to_figures(comparison, 0, figures, error);
    for (int s = 1; done && s < comparison->count && s <= MOST_MAPPED; s++) {
        done = wt_worth_draw(comparison, s, figures, error) &&
               draw_link_changes(comparison, s, figures, error) &&
               (!mappable || draw_map(comparison, s, threads, figures, error)) &&
               wt_routes_to_figures(comparison, s, figures, error);
    }
    return done;
}
