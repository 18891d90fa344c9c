#include "report/findings/validation_report.h"

#include "base/memory.h"
#include "report/draw/map.h"
#include "report/words.h"
#include "study/totals.h"

#include <math.h>
#include <string.h>

enum {
    WORST_COUNTS = 15,
    CURVE_POINTS = 2000, /* a longer curve would be thinned */
    BAND_POINTS = 60
};

const char *const wt_agreement_headings[] = {
    "",      "Counts",          "Mean count (veh/h)", "%RMSE", "Bias (%)", "R²",
    "Slope", "GEH under 5 (%)", "Criterion met (%)",  NULL};

void wt_validation_digest(const wt_count_check *check, const char *label, wt_digest *digest) {
    const wt_agreement *all = &check->validation.overall;
    if (all->counted > 0) {
        wt_digest_finding(digest, label, "%%RMSE %.1f on %s count%s; the flows are %.1f%% %s",
                          all->percent_rmse, WT_READABLE(all->count), all->count == 1 ? "" : "s",
                          fabs(all->percent_bias), all->percent_bias < 0 ? "low" : "high");
    }
    if (!isnan(all->r_squared)) {
        wt_digest_finding(digest, "", "R2 %.3f, slope %.3f, mean GEH %.1f", all->r_squared,
                          all->slope, all->mean_geh);
    }
    wt_digest_finding(digest, "Usual criterion",
                      "%s: %.1f%% of counts have a GEH under 5 or a flow within the limits, and "
                      "over 85%% should",
                      wt_criterion_is_met(all) ? "met" : "not met", all->percent_met);
}

/* The flows with a GEH of 5 solve 2 (flow - count)^2 = 25 (flow + count). */
static void fill_band(double most, double *x, double *low, double *high) {
    for (int i = 0; i < BAND_POINTS; i++) {
        x[i] = most * pow(i / (BAND_POINTS - 1.0), 2);
        double reach = sqrt(625 + 400 * x[i]) / 4;
        low[i] = fmax(x[i] + 6.25 - reach, 0);
        high[i] = x[i] + 6.25 + reach;
    }
}

static int add_points(wt_curve *curves, wt_curve all) {
    int count = 0;
    for (size_t first = 0; all.y && first < all.count; first += CURVE_POINTS) {
        curves[count++] =
            (wt_curve){.label = first == 0 ? all.label : NULL,
                       .style = WT_CURVE_POINTS,
                       .colour = all.colour,
                       .count = all.count - first < CURVE_POINTS ? all.count - first : CURVE_POINTS,
                       .x = all.x + first,
                       .y = all.y + first};
    }
    return count;
}

bool wt_validation_add_scatter(const wt_survey *survey, const double *flows, const double *earlier,
                               wt_figure figure, wt_figures *figures, wt_error *error) {
    double *counts = NULL, most = 1, x[BAND_POINTS], low[BAND_POINTS], high[BAND_POINTS];
    wt_curve *curves = NULL;
    size_t n = (size_t)survey->count;
    bool ok = WT_NEW(counts, n, error) && WT_NEW(curves, 2 * (n / CURVE_POINTS) + 4, error);
    for (size_t c = 0; ok && c < n; c++) {
        most = fmax(most, counts[c] = survey->tallies[c].flow);
    }
    if (ok) {
        fill_band(1.02 * most, x, low, high);
        wt_panel panel = {.y.label = "Modelled flow (veh/h)", .curve_count = 2, .curves = curves};
        curves[0] = (wt_curve){"GEH under 5", WT_CURVE_BAND, 3, BAND_POINTS, x, low, high, 0};
        curves[1] = (wt_curve){NULL, WT_CURVE_DASHES, WT_COLOUR_GREY, BAND_POINTS, x, x, NULL, 0};
        panel.curve_count += add_points(
            curves + panel.curve_count,
            (wt_curve){.label = "Before", .colour = 5, .count = n, .x = counts, .y = earlier});
        panel.curve_count +=
            add_points(curves + panel.curve_count, (wt_curve){.label = earlier ? "After" : NULL,
                                                              .colour = 1,
                                                              .count = n,
                                                              .x = counts,
                                                              .y = flows});
        figure.x.label = "Count (veh/h)";
        figure.panel_count = 1;
        figure.panels = &panel;
        ok = wt_figures_add(figures, &figure, error);
    }
    free(counts);
    free(curves);
    return ok;
}

/* A link shows the largest miss of the counts on it. */
static bool add_map(const wt_count_check *check, wt_figures *figures, wt_error *error) {
    const wt_survey *survey = check->survey;
    const wt_network *network = check->system->network;
    double *miss = NULL, *none = NULL;
    bool ok = WT_NEW(miss, network->link_count, error) && WT_NEW(none, network->link_count, error);
    for (int c = 0; ok && c < survey->count; c++) {
        const wt_tally *tally = &survey->tallies[c];
        double own = check->flows[c] - tally->flow;
        for (int m = tally->first; m < tally->first + tally->size; m++) {
            double *shown = &miss[survey->movements[m].link];
            *shown = fabs(own) > fabs(*shown) ? own : *shown;
        }
    }
    wt_map map = {.name = "misses",
                  .title = "Where the model misses the counts",
                  .caption = "Red links have more traffic in the model than was counted, and blue "
                             "ones less. Grey links match their count or have none.",
                  .network = network,
                  .flow = miss,
                  .base_flow = none,
                  .colour_title = "Flow less count (veh/h)",
                  .width_title = "Size of miss (veh/h)"};
    ok = ok && wt_figures_add_map(figures, &map, error);
    free(miss);
    free(none);
    return ok;
}

bool wt_validation_add_figures(const wt_count_check *check, wt_figures *figures, wt_error *error) {
    wt_figure scatter = {.name = "counts",
                         .title = "Modelled flows against counts",
                         .caption = "Each point is a count. On the dashed line the model agrees."};
    return !figures ||
           (wt_validation_add_scatter(check->survey, check->flows, NULL, scatter, figures, error) &&
            add_map(check, figures, error));
}

static void show(wt_page *page, int decimals, double value) {
    if (isnan(value)) {
        wt_page_number(page, value);
    } else {
        wt_page_cell(page, "%.*f", decimals, value);
    }
}

void wt_page_agreement(wt_page *page, const char *name, const wt_agreement *a) {
    wt_page_cell(page, "%s", name);
    wt_page_number(page, a->count);
    wt_page_number(page, round(a->counted / a->count));
    show(page, 1, a->percent_rmse);
    show(page, 1, a->percent_bias);
    show(page, 3, a->r_squared);
    show(page, 3, a->slope);
    show(page, 0, a->percent_geh_under_5);
    show(page, 0, a->percent_met);
}

static void show_groups(const wt_validation *validation, const char *kind, const char *title,
                        wt_page *page) {
    wt_page_table(page, title, wt_agreement_headings, NULL);
    for (int g = 0; g < validation->group_count; g++) {
        if (strcmp(validation->groups[g].kind, kind) == 0) {
            wt_page_agreement(page, validation->groups[g].name, &validation->groups[g].agreement);
        }
    }
}

static void show_worst(const wt_count_check *check, wt_page *page) {
    static const char *const headings[] = {
        "Link", "Line of the file", "Count (veh/h)", "Model (veh/h)", "GEH", NULL};
    const wt_survey *survey = check->survey;
    size_t worst[WORST_COUNTS];
    double *geh;
    if (!WT_NEW(geh, survey->count, NULL)) {
        return;
    }
    for (int c = 0; c < survey->count; c++) {
        geh[c] = wt_geh(survey->tallies[c].flow, check->flows[c]);
    }
    int shown = wt_largest(geh, (size_t)survey->count, worst, WORST_COUNTS);
    wt_page_table(page, "The counts that are missed most", headings,
                  "validation.csv lists every count.");
    for (int i = 0; i < shown; i++) {
        char label[WT_LABEL_SIZE];
        int c = (int)worst[i];
        wt_page_cell(page, "%s",
                     wt_link_label(label, check->system->network, wt_survey_site(survey, c).link));
        wt_page_cell(page, "%ld", survey->tallies[c].line);
        wt_page_number(page, round(survey->tallies[c].flow));
        wt_page_number(page, round(check->flows[c]));
        show(page, 1, geh[c]);
    }
    free(geh);
}

void wt_validation_page(const wt_count_check *check, wt_page *page) {
    show_groups(&check->validation, "road type", "Counts by road type", page);
    show_groups(&check->validation, "volume", "Counts by volume", page);
    wt_page_agreement(page, "All counts", &check->validation.overall);
    show_groups(&check->validation, "screenline", "Counts by screenline", page);
    show_worst(check, page);
}
