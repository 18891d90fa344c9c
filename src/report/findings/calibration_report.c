#include "report/findings/calibration_report.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "report/draw/map.h"
#include "report/words.h"
#include "study/totals.h"

#include <math.h>

enum {
    FEW_STATIONS = 30,
    SHOWN_ZONES = 12,
    SHOWN_CONFLICTS = 20
};

/* Never -0.0. */
static double shown_bias(const wt_calibration_run *run) {
    return round(10 * run->held_out.percent_bias) / 10 + 0.0;
}

static void state_shifts(const wt_calibration_run *run, wt_digest *digest) {
    const wt_shifts *s = &run->shifts;
    char percent[WT_NUMBER_SIZE];
    wt_digest_finding(digest, "Demand", "%s veh/h, from %s (%s)", WT_READABLE(s->trips[WT_AFTER]),
                      WT_READABLE(s->trips[WT_BEFORE]),
                      wt_format_percent(percent, s->trips[WT_BEFORE], s->trips[WT_AFTER]));
    wt_digest_finding(digest, "", "%.0f%% of the trips moved to another pair", s->percent_moved);
    wt_digest_finding(digest, "", "the mean trip is %.1f minutes long, from %.1f",
                      s->mean_minutes[WT_AFTER], s->mean_minutes[WT_BEFORE]);
    if (run->calibration->estimate.keeps_roads) {
        wt_digest_finding(digest, "Speeds",
                          "left as they were, since fitting them made the held-out error larger");
    } else if (run->speeds != WT_FIT_NO_SPEEDS) {
        wt_digest_finding(digest, "Speeds",
                          "up or down by %.1f%% on average, and capacities %+.0f%%; see speeds.csv",
                          s->percent_speed_change, round(s->percent_capacity_change) + 0.0);
    }
}

static void state_advice(const wt_calibration_run *run, wt_digest *digest) {
    const wt_advice *advice = &run->advice;
    const wt_network *network = run->study->system.network;
    char label[WT_LABEL_SIZE];
    if (advice->conflict_count > 0) {
        const wt_conflict *worst = advice->conflicts;
        wt_digest_finding(
            digest, "Doubtful counts",
            "%d in conflicts.csv; the worst, at link %s, has %s veh/h where others imply %s",
            advice->conflict_count,
            wt_link_label(label, network, wt_survey_site(run->survey, worst->count).link),
            WT_READABLE(round(worst->counted)), WT_READABLE(round(worst->implied)));
    }
    if (advice->next_count > 0) {
        wt_digest_finding(digest, "Count next", "link %s; next_counts.csv has more",
                          wt_link_label(label, network, advice->next[0].link));
    }
}

wt_digest wt_calibration_digest(const wt_calibration_run *run) {
    const wt_calibration *c = run->calibration;
    wt_digest digest = {0};
    wt_digest_text(&digest, "Calibration of %s on %s counts at %s stations", run->study->name,
                   WT_READABLE(run->survey->count), WT_READABLE(run->survey->station_count));
    if (c->rounds > 0) {
        wt_digest_finding(&digest, "Held-out error",
                          "%%RMSE %.1f on counts that the fit did not see, with a bias of %+.1f%%; "
                          "it was %.1f before",
                          run->held_out.percent_rmse, shown_bias(run), run->before.percent_rmse);
        state_shifts(run, &digest);
    } else {
        wt_digest_finding(
            &digest, "Held-out error",
            "%%RMSE %.1f as the model is, and %.1f after a fit that did not see the counts tested",
            run->before.percent_rmse, c->percent_rmse_if_fitted);
        wt_digest_finding(
            &digest, "Result",
            "calibration does not help by more than chance, so the prior model is kept as it is");
    }
    state_advice(run, &digest);
    if (run->survey->station_count < FEW_STATIONS) {
        wt_digest_warning(&digest,
                          "%d stations are too few counts for the held-out error to be more than a "
                          "rough guide; %d would do",
                          run->survey->station_count, FEW_STATIONS);
    }
    return digest;
}

static bool add_lengths(const wt_shifts *s, wt_figures *figures, wt_error *error) {
    double x[WT_LENGTH_BANDS], y[2][WT_LENGTH_BANDS];
    for (int i = 0; i < 2 * WT_LENGTH_BANDS; i++) {
        int band = i / 2;
        x[band] = (band + 0.5) * s->band_minutes;
        y[i % 2][band] = 100 * s->by_length[i % 2][band] / s->trips[i % 2];
    }
    wt_curve curves[] = {
        {.label = "Before", .colour = 5, .count = WT_LENGTH_BANDS, .x = x, .y = y[WT_BEFORE]},
        {.label = "After", .colour = 1, .count = WT_LENGTH_BANDS, .x = x, .y = y[WT_AFTER]}};
    wt_panel panel = {.y.label = "Share of the trips (%)", .curve_count = 2, .curves = curves};
    wt_figure figure = {.name = "trip-lengths",
                        .title = "Trip lengths before and after",
                        .caption =
                            "Both use the travel times before calibration, so only the matrix "
                            "differs. The last point holds all longer trips.",
                        .x.label = "Travel time (minutes)",
                        .panel_count = 1,
                        .panels = &panel};
    return wt_figures_add(figures, &figure, error);
}

static bool add_factors(const wt_shifts *s, wt_figures *figures, wt_error *error) {
    char texts[WT_FACTOR_BANDS][WT_NUMBER_SIZE], caption[WT_SENTENCE_SIZE];
    const char *labels[WT_FACTOR_BANDS];
    double values[WT_FACTOR_BANDS];
    for (int band = 0; band < WT_FACTOR_BANDS; band++) {
        double low = band > 0 ? wt_factor_band_ends[band - 1] : 0;
        if (band < WT_FACTOR_BANDS - 1) {
            wt_print(texts[band], WT_NUMBER_SIZE, "× %g to %g", low, wt_factor_band_ends[band]);
        } else {
            wt_print(texts[band], WT_NUMBER_SIZE, "× %g or more", low);
        }
        labels[band] = texts[band];
        values[band] = round(1000 * s->by_factor[band] / s->trips[WT_BEFORE]) / 10;
    }
    wt_print(caption, sizeof caption, "Each cell's factor, beyond the factor of %.3g on the total.",
             s->trips[WT_AFTER] / s->trips[WT_BEFORE]);
    wt_bars bars = {.name = "cells",
                    .title = "How far the cells moved",
                    .caption = caption,
                    .value_label = "Share of the trips (%)",
                    .count = WT_FACTOR_BANDS,
                    .labels = labels,
                    .values = values};
    return wt_figures_add_bars(figures, &bars, error);
}

bool wt_calibration_add_figures(const wt_calibration_run *run, wt_figures *figures,
                                wt_error *error) {
    const wt_calibration *c = run->calibration;
    if (!figures || c->rounds == 0) {
        return true;
    }
    wt_figure scatter = {.name = "held-out",
                         .title = "Counts that the fit did not see",
                         .caption = "Each blue point comes from a calibration without that count's "
                                    "station. Expect this accuracy on roads without a count."};
    wt_map map = {.name = "change",
                  .title = "How calibration changed the flows",
                  .network = run->study->system.network,
                  .flow = c->after.solution.flow,
                  .base_flow = c->before.solution.flow};
    return wt_validation_add_scatter(run->survey, c->flow_held_out, c->flow_before, scatter,
                                     figures, error) &&
           add_lengths(&run->shifts, figures, error) && add_factors(&run->shifts, figures, error) &&
           wt_figures_add_map(figures, &map, error);
}

static void show_errors(const wt_calibration_run *run, wt_page *page) {
    static const char *const headings[] = {"Round", "Held-out %RMSE", "", NULL};
    const wt_calibration *c = run->calibration;
    wt_agreement fitted = wt_agreement_of(run->survey, c->flow_after);
    wt_page_table(
        page, "Before and after", wt_agreement_headings,
        "The held-out row is the one to quote. A fit always looks better on its own counts.");
    wt_page_agreement(page, "Before", &run->before);
    wt_page_agreement(page, "After, on counts held out", &run->held_out);
    wt_page_agreement(page, "After, on the counts fitted", &fitted);
    wt_page_table(page, "How far to move", headings,
                  "Each round moves the model further. In the headline, each fold takes the round "
                  "that was best on the other folds.");
    for (int round = 0; round <= WT_MOST_ROUNDS; round++) {
        wt_page_number(page, round);
        wt_page_cell(page, "%.1f", c->percent_rmse[round]);
        wt_page_cell(page, "%s", round == c->rounds ? "chosen" : round == 0 ? "the prior" : "");
    }
}

static bool show_zones(const wt_calibration_run *run, wt_page *page, wt_error *error) {
    static const char *const headings[] = {"Zone",
                                           "Origins before (veh/h)",
                                           "Origins after",
                                           "Destinations before",
                                           "Destinations after",
                                           NULL};
    const wt_network *network = run->study->system.network;
    const wt_zone_shift *zones = run->shifts.zones;
    char note[WT_SENTENCE_SIZE];
    size_t most[SHOWN_ZONES];
    double *moved;
    if (!WT_NEW(moved, network->node_count, error)) {
        return false;
    }
    for (int node = 0; node < network->node_count; node++) {
        moved[node] =
            fabs(zones[node].origins[WT_AFTER] - zones[node].origins[WT_BEFORE]) +
            fabs(zones[node].destinations[WT_AFTER] - zones[node].destinations[WT_BEFORE]);
    }
    wt_print(note, sizeof note,
             "Between before and after, R² is %.3f for trip ends and %.3f for cells. trip_ends.csv "
             "has every zone.",
             run->shifts.end_r_squared, run->shifts.cell_r_squared);
    wt_page_table(page, "The trip ends that moved most", headings,
                  isnan(run->shifts.end_r_squared + run->shifts.cell_r_squared) ? NULL : note);
    int shown = wt_largest(moved, (size_t)network->node_count, most, SHOWN_ZONES);
    for (int i = 0; i < shown; i++) {
        const wt_zone_shift *zone = &zones[most[i]];
        wt_page_cell(page, "%s", wt_zone_name(network, (int)most[i]));
        for (int k = 0; k < 4; k++) {
            wt_page_number(page, k < 2 ? zone->origins[k] : zone->destinations[k - 2]);
        }
    }
    free(moved);
    return true;
}

static void show_results(const wt_results *results, wt_page *page) {
    static const wt_shown_column speeds[] = {
        {.heading = "Road type", .column = "type"},
        {.heading = "Links", .column = "links"},
        {.heading = "Factor on speed", .column = "speed_factor"},
        {.heading = "Factor on capacity", .column = "capacity_factor"},
        {0}};
    static const wt_shown_column conflicts[] = {{.heading = "Link", .column = "link"},
                                                {.heading = "Why", .column = "reason"},
                                                {.heading = "Other link", .column = "other_link"},
                                                {.heading = "Count (veh/h)", .column = "count"},
                                                {.heading = "Implied (veh/h)", .column = "implied"},
                                                {.heading = "GEH", .column = "geh"},
                                                {0}};
    static const wt_shown_column next[] = {
        {.heading = "Link", .column = "link"},
        {.heading = "Flow (veh/h)", .column = "flow"},
        {.heading = "Its standard error", .column = "standard_error"},
        {.heading = "Variance removed (%)", .column = "percent_gain"},
        {0}};
    wt_page_result(
        page, wt_results_find(results, "speeds"),
        &(wt_view){.title = "Speeds and capacities",
                   .columns = speeds,
                   .note = "These make routes fit the counts. They are not measured speeds."});
    wt_page_result(
        page, wt_results_find(results, "conflicts"),
        &(wt_view){.title = "Counts that contradict others",
                   .columns = conflicts,
                   .most_rows = SHOWN_CONFLICTS,
                   .note = "None was dropped. Check the count, and the network around it."});
    wt_page_result(page, wt_results_find(results, "next_counts"),
                   &(wt_view){.title = "Where one more count would help most",
                              .columns = next,
                              .note =
                                  "The variance is that of the flows on uncounted roads. Each row "
                                  "supposes that those above it are counted."});
}

wt_page *wt_calibration_page(const wt_calibration_run *run, const wt_results *results,
                             wt_error *error) {
    char text[WT_SENTENCE_SIZE];
    wt_print(text, sizeof text, "%s, on %d counts at %d stations", run->study->name,
             run->survey->count, run->survey->station_count);
    wt_page *page = wt_page_create("Calibration", text, error);
    if (!page) {
        return NULL;
    }
    wt_print(text, sizeof text, "%.1f", run->held_out.percent_rmse);
    wt_page_headline(page, "Error on held-out counts", text, "%RMSE");
    wt_print(text, sizeof text, "%.1f", run->before.percent_rmse);
    wt_page_headline(page, "Error before", text, "%RMSE");
    wt_print(text, sizeof text, "%+.1f", shown_bias(run));
    wt_page_headline(page, "Held-out bias", text, "%");
    wt_page_headline(page, "Demand", WT_READABLE(run->shifts.trips[WT_AFTER]), "veh/h");
    wt_digest digest = wt_calibration_digest(run);
    wt_page_digest(page, &digest);
    show_errors(run, page);
    if (!show_zones(run, page, error)) {
        wt_page_free(page);
        return NULL;
    }
    show_results(results, page);
    wt_page_study(page, run->study, NULL, NULL);
    return page;
}
