/* The figures of a tracking run, and the history that they are drawn from. */
#include "base/memory.h"
#include "report/draw/map.h"
#include "report/findings/track_report.h"
#include "report/words.h"

enum {
    SHOWN_LINKS = 6,
    SHOWN_OUTLOOK_H = 168
};

/* The columns of the history's `numbers`. */
enum {
    DEMAND,
    ESTIMATE,
    GRADIENT_NORM,
    DEMAND_ERROR,
    FLOW_ERRORS, /* one a method */
    NUMBER_COUNT = FLOW_ERRORS + WT_METHOD_ALL
};

bool wt_track_history_init(wt_track_history *history, const wt_study *study,
                           const wt_track_plan *plan, wt_error *error) {
    size_t links = (size_t)study->system.network->link_count, outlooks = 0;
    double horizon_h = study->tracker.horizon_h, hours = study->run.hours;
    double lead_h = fmax(fmax(hours / 2, horizon_h), hours - SHOWN_OUTLOOK_H);
    history->outlook_from_h = study->run.start_h + lead_h;
    if (horizon_h > 0 && lead_h < hours) {
        outlooks = (size_t)((hours - lead_h) / study->run.step_h);
    }
    history->frames = wt_frames_create(study->system.network, plan->sample_count, 1, error);
    return history->frames &&
           wt_trace_init(&history->numbers, plan->sample_count, NUMBER_COUNT, error) &&
           wt_trace_init(&history->flows, plan->sample_count, links, error) &&
           wt_trace_init(&history->reference_error, plan->check_count, 1, error) &&
           wt_trace_init(&history->reference_flows, plan->check_count, links, error) &&
           wt_trace_init(&history->expected, outlooks, links, error) &&
           wt_trace_init(&history->actual, outlooks, links, error) &&
           wt_trace_init(&history->held, outlooks, links, error);
}

void wt_track_history_clear(wt_track_history *history) {
    wt_trace *const traces[] = {&history->numbers,
                                &history->flows,
                                &history->reference_error,
                                &history->reference_flows,
                                &history->expected,
                                &history->actual,
                                &history->held};
    for (size_t i = 0; i < WT_COUNT(traces); i++) {
        wt_trace_clear(traces[i]);
    }
    wt_frames_free(history->frames);
}

void wt_track_history_add(wt_track_history *history, const wt_track_sample *sample) {
    const wt_tracked *tracked = &sample->methods[0];
    const wt_network *network = tracked->problem->network;
    double numbers[NUMBER_COUNT] = {sample->demand, tracked->demand_estimate,
                                    tracked->gradient_norm, sample->demand_error};
    for (int i = 0; sample->true_load && i < sample->method_count; i++) {
        numbers[FLOW_ERRORS + i] = sample->flow_error[i];
    }
    wt_trace_offer(&history->numbers, sample->time_h, numbers);
    wt_trace_offer(&history->flows, sample->time_h, tracked->solution.flow);
    wt_frames_add(history->frames, sample->number, sample->time_h, network, tracked->solution.flow,
                  tracked->solution.time);
    if (sample->reference_flow) {
        wt_trace_offer(&history->reference_error, sample->time_h, &sample->reference_error);
        wt_trace_offer(&history->reference_flows, sample->time_h, sample->reference_flow);
    }
    const wt_outlook *outlook = sample->outlook;
    if (outlook && outlook->actual.flow && outlook->time_h >= history->outlook_from_h) {
        wt_trace_offer(&history->expected, outlook->time_h, outlook->expected.flow);
        wt_trace_offer(&history->actual, outlook->time_h, outlook->actual.flow);
        wt_trace_offer(&history->held, outlook->time_h, outlook->held.flow);
    }
}

static wt_axis time_axis(const wt_track_run *run) {
    return run->study->run.hours <= 24 ? (wt_axis){"Time of day", WT_SCALE_CLOCK}
                                       : (wt_axis){"Time (h)", WT_SCALE_LINEAR};
}

static bool add_figure(const wt_track_run *run, wt_figures *figures, wt_figure figure,
                       const wt_panel *panels, int panel_count, wt_error *error) {
    figure.x = time_axis(run);
    figure.panels = panels;
    figure.panel_count = panel_count;
    return wt_figures_add(figures, &figure, error);
}

static bool add_inflow(const wt_track_run *run, wt_figures *figures, wt_error *error) {
    const wt_trace *numbers = &run->history.numbers;
    const wt_curve curves[] = {wt_trace_curve(numbers, DEMAND, "True", WT_CURVE_LINE, 1),
                               wt_trace_curve(numbers, ESTIMATE, "Estimated", WT_CURVE_DASHES, 2)};
    wt_panel panel = {NULL, {"Inflow (veh/h)", WT_SCALE_LINEAR}, 2, curves};
    wt_figure figure = {.name = "inflow",
                        .title = "True and estimated inflow",
                        .caption = "The total over all demand layers. An estimate below zero is "
                                   "shown as it is, and carried as zero."};
    return add_figure(run, figures, figure, &panel, 1, error);
}

static bool add_flows(const wt_track_run *run, wt_figures *figures, wt_error *error) {
    const wt_network *network = run->study->system.network;
    const wt_track_history *history = &run->history;
    bool checked = history->reference_flows.count > 0, all = network->link_count <= SHOWN_LINKS;
    size_t shown[SHOWN_LINKS] = {0, 1, 2, 3, 4, 5};
    int links = all ? network->link_count
                    : wt_street_top_links(&run->streets, run->score.peak.flow, shown, SHOWN_LINKS);
    char labels[SHOWN_LINKS][WT_PLACE_SIZE];
    wt_curve curves[2 * SHOWN_LINKS + 1];
    int count = 0;
    for (int i = 0; i < links; i++) {
        all ? wt_link_label(labels[i], network, (int)shown[i])
            : wt_street_label(labels[i], &run->streets, (int)shown[i]);
        curves[count++] =
            wt_trace_curve(&history->flows, shown[i], labels[i], WT_CURVE_LINE, i + 1);
        if (checked) {
            curves[count++] =
                wt_trace_curve(&history->reference_flows, shown[i], NULL, WT_CURVE_POINTS, i + 1);
        }
    }
    if (checked) {
        curves[count++] =
            (wt_curve){.label = "GLPK", .style = WT_CURVE_POINTS, .colour = WT_COLOUR_GREY};
    }
    wt_panel panel = {NULL, {"Flow (veh/h)", WT_SCALE_LINEAR}, count, curves};
    wt_figure figure = {
        .name = "flows",
        .title = all ? "Link flows" : "Flows on the busiest links",
        .caption = checked ? "Lines are the tracked flows; circles are GLPK's for the true demand."
                           : "The tracked flows, with their start-up."};
    return links == 0 || add_figure(run, figures, figure, &panel, 1, error);
}

static bool add_errors(const wt_track_run *run, wt_figures *figures, wt_error *error) {
    const wt_track_history *history = &run->history;
    wt_curve_style style = history->reference_error.count > 100 ? WT_CURVE_LINE : WT_CURVE_POINTS;
    const wt_curve curves[] = {
        wt_trace_curve(&history->numbers, GRADIENT_NORM, NULL, WT_CURVE_LINE, 1),
        wt_trace_curve(&history->numbers, DEMAND_ERROR, NULL, WT_CURVE_LINE, 2),
        wt_trace_curve(&history->reference_error, 0, NULL, style, 3)};
    const wt_panel panels[] = {
        {"Gradient of the Lagrangian", {"Norm", WT_SCALE_LOG}, 1, &curves[0]},
        {"Error in the demand carried", {"Share of peak", WT_SCALE_LOG}, 1, &curves[1]},
        {"Largest link difference from GLPK", {"Flow (veh/h)", WT_SCALE_LOG}, 1, &curves[2]}};
    wt_figure figure = {.name = "errors",
                        .title = "Gradient norm and tracking error",
                        .caption = "All are zero at the true equilibrium. The solver's gap sets a "
                                   "floor under the gradient and the flow error."};
    return add_figure(run, figures, figure, panels, history->reference_error.count ? 3 : 2, error);
}

static bool add_methods(const wt_track_run *run, wt_figures *figures, wt_error *error) {
    wt_curve curves[WT_METHOD_ALL];
    int count = 0;
    for (int i = 0; i < run->plan->method_count; i++) {
        wt_method method = run->plan->methods[i];
        if (method != WT_METHOD_PARAMETER_FEEDBACK) {
            curves[count++] = wt_trace_curve(&run->history.numbers, FLOW_ERRORS + (size_t)i,
                                             wt_method_names[method], WT_CURVE_LINE, 0);
        }
    }
    wt_panel panel = {NULL, {"Largest link error (veh/h)", WT_SCALE_LOG}, count, curves};
    wt_figure figure = {.name = "methods",
                        .title = "Tracking error by method",
                        .caption = "Against the equilibrium for the true demand, which is what "
                                   "parameter feedback gives."};
    return run->plan->method_count == 1 || add_figure(run, figures, figure, &panel, 1, error);
}

static bool add_outlook(const wt_track_run *run, wt_figures *figures, wt_error *error) {
    const wt_network *network = run->study->system.network;
    const wt_track_history *history = &run->history;
    size_t link = 0;
    wt_largest(run->score.peak.flow, (size_t)network->link_count, &link, 1);
    char label[WT_LABEL_SIZE], title[2 * WT_LABEL_SIZE];
    snprintf(title, sizeof title, "Link %s, expected %g h ahead",
             wt_link_label(label, network, (int)link), run->study->tracker.horizon_h);
    const wt_curve curves[] = {
        wt_trace_curve(&history->held, link, "Hold", WT_CURVE_LINE, WT_COLOUR_GREY),
        wt_trace_curve(&history->actual, link, "What came", WT_CURVE_LINE, 1),
        wt_trace_curve(&history->expected, link, "Expected", WT_CURVE_DASHES, 2)};
    wt_panel panel = {NULL, {"Flow (veh/h)", WT_SCALE_LINEAR}, 3, curves};
    wt_figure figure = {.name = "horizon",
                        .title = title,
                        .caption = "The busiest link, late in the run. Hold expects the latest "
                                   "measurement to last."};
    return history->expected.count == 0 || add_figure(run, figures, figure, &panel, 1, error);
}

static bool add_map(const wt_track_run *run, wt_figures *figures, wt_error *error) {
    const wt_track_peak *peak = &run->score.peak;
    char clock[WT_CLOCK_SIZE], title[WT_LABEL_SIZE];
    snprintf(title, sizeof title, "The network at the peak, %s",
             wt_format_clock(clock, peak->time_h));
    wt_network *network = wt_road_system_network_at(&run->study->system, peak->time_h, error);
    wt_map map = {.name = "map", .title = title, .network = network, .flow = peak->flow};
    bool ok = network && wt_figures_add_map(figures, &map, error);
    wt_network_free(network);
    return ok;
}

bool wt_track_add_figures(const wt_track_run *run, wt_figures *figures, wt_error *error) {
    return add_inflow(run, figures, error) && add_flows(run, figures, error) &&
           add_errors(run, figures, error) && add_methods(run, figures, error) &&
           add_outlook(run, figures, error) && add_map(run, figures, error);
}
