/* What track --counts shows and says. */
#include "base/memory.h"
#include "base/number.h"
#include "cli/print.h"
#include "cli/results.h"
#include "cli/track_counts.h"
#include "cli/words.h"
#include "formats/timestamp.h"
#include "report/page.h"
#include "study/layer_overlap.h"
#include "study/totals.h"

#include <math.h>

enum {
    SENTENCE_SIZE = 1024,
    MOST_DETECTORS_SHOWN = 20,
    DIGITS = 6
};

static const wt_network *network_of(const wt_counts_run *run) {
    return run->study->system.network;
}

static wt_detector_fit overall_fit(const wt_counts_run *run) {
    return wt_detectors_fit(run->detectors, network_of(run)->link_count);
}

typedef struct detector_census {
    int all, faulty; /* dead, stuck or silent at the end */
    size_t left_out;
} detector_census;

static detector_census take_census(const wt_counts_run *run) {
    detector_census census = {0};
    for (int link = 0; link < network_of(run)->link_count; link++) {
        census.all += run->detectors[link].readings > 0;
        census.faulty += run->detectors[link].state > WT_DETECTOR_OUTLYING;
        census.left_out += run->detectors[link].left_out;
    }
    return census;
}

/* What is wrong with `layer`, or with the group that it heads; NULL if nothing is. */
static const char *layer_trouble(char text[SENTENCE_SIZE], const wt_counts_run *run, int layer) {
    const wt_road_system *system = &run->study->system;
    const char *name = wt_names_at(&system->layer_names, layer);
    if (run->group[layer] == WT_LAYER_UNSEEN) {
        snprintf(text, SENTENCE_SIZE,
                 "no detector sees the layer \"%s\", so it stays at its matrix as given", name);
        return text;
    }
    char others[SENTENCE_SIZE / 2] = "";
    size_t length = 0;
    for (int k = layer + 1; k < system->layer_count && length < sizeof others; k++) {
        if (run->group[k] == layer) {
            length += (size_t)snprintf(others + length, sizeof others - length, " and \"%s\"",
                                       wt_names_at(&system->layer_names, k));
        }
    }
    snprintf(text, SENTENCE_SIZE,
             "the detectors cannot tell the layers \"%s\"%s apart, so the split between them is a "
             "guess; count a link that they use differently, or merge them",
             name, others);
    return length > 0 ? text : NULL;
}

void wt_counts_warn_of_layers(const wt_counts_run *run) {
    char text[SENTENCE_SIZE];
    for (int layer = 0; layer < run->study->system.layer_count; layer++) {
        if (layer_trouble(text, run, layer) != NULL) {
            wt_warn("%s", text);
        }
    }
}

static bool write_detectors(const wt_counts_run *run, wt_error *error) {
    static const char name[] = "detectors.csv";
    wt_csv csv = {.file = wt_output_open(run->call->output, name, error)};
    if (csv.file == NULL) {
        return false;
    }
    wt_csv_plain(&csv, "link,from,to,geh,rmse,share_geh_under_5,mean_count,mean_flow,readings,"
                       "left_out,state");
    wt_csv_end_row(&csv);
    for (int link = 0; link < network_of(run)->link_count; link++) {
        const wt_detector *detector = &run->detectors[link];
        if (detector->readings == 0) {
            continue;
        }
        wt_detector_fit fit = wt_detectors_fit(detector, 1);
        const double cells[] = {fit.mean_geh, fit.rmse, fit.share_within_geh_5, fit.mean_count,
                                fit.mean_flow};
        wt_csv_link(&csv, network_of(run), link);
        for (size_t i = 0; i < WT_COUNT(cells); i++) {
            wt_csv_rounded(&csv, cells[i], DIGITS);
        }
        wt_csv_number(&csv, (double)detector->readings);
        wt_csv_number(&csv, (double)detector->left_out);
        wt_csv_plain(&csv, wt_detector_state_names[detector->state]);
        wt_csv_end_row(&csv);
    }
    return wt_output_close(run->call->output, csv.file, name, error);
}

static bool add_demand_figure(const wt_counts_run *run, wt_figures *figures, wt_error *error) {
    const wt_road_system *system = &run->study->system;
    wt_curve *curves;
    if (!WT_NEW(curves, system->layer_count, error)) {
        return false;
    }
    for (int k = 0; k < system->layer_count; k++) {
        curves[k] = wt_trace_curve(&run->demand, (size_t)k, wt_names_at(&system->layer_names, k),
                                   WT_CURVE_LINE, 0);
    }
    wt_panel panel = {NULL, {.label = "Demand (veh/h)"}, system->layer_count, curves};
    wt_figure figure = {.name = "demand",
                        .title = "Demand, as estimated from the counts",
                        .x = {"Time", WT_SCALE_CLOCK},
                        .panel_count = 1,
                        .panels = &panel};
    bool ok = wt_figures_add(figures, &figure, error);
    free(curves);
    return ok;
}

/* The detectors that fit worst, as bars and as a table. */
static bool show_detectors(const wt_counts_run *run, wt_figures *figures, wt_page *page,
                           wt_error *error) {
    static const char *const headings[] = {"Link",  "GEH", "RMSE (veh/h)", "Mean count", "Left out",
                                           "State", NULL};
    const wt_network *network = network_of(run);
    double *geh;
    if (!WT_NEW(geh, network->link_count, error)) {
        return false;
    }
    for (int link = 0; link < network->link_count; link++) {
        const wt_detector *detector = &run->detectors[link];
        geh[link] = detector->scored > 0 ? wt_detectors_fit(detector, 1).mean_geh : -1;
    }
    size_t worst[MOST_DETECTORS_SHOWN];
    char texts[MOST_DETECTORS_SHOWN][WT_LABEL_SIZE];
    const char *labels[MOST_DETECTORS_SHOWN];
    double values[MOST_DETECTORS_SHOWN];
    int found = wt_largest(geh, (size_t)network->link_count, worst, MOST_DETECTORS_SHOWN);
    int count = 0;
    wt_page_table(page, "Detectors, from the worst fit", headings, "detectors.csv has them all.");
    for (; count < found && geh[worst[count]] >= 0; count++) {
        const wt_detector *detector = &run->detectors[worst[count]];
        wt_detector_fit fit = wt_detectors_fit(detector, 1);
        labels[count] = wt_link_label(texts[count], network, (int)worst[count]);
        values[count] = fit.mean_geh;
        wt_page_cell(page, "%s", labels[count]);
        wt_page_number(page, fit.mean_geh);
        wt_page_number(page, fit.rmse);
        wt_page_number(page, fit.mean_count);
        wt_page_number(page, (double)detector->left_out);
        wt_page_cell(page, "%s", wt_detector_state_names[detector->state]);
    }
    free(geh);
    wt_bars bars = {.name = "detectors",
                    .title = "Detectors, from the worst fit",
                    .value_label = "Mean GEH (under 5 is good)",
                    .count = count,
                    .labels = labels,
                    .values = values};
    return count == 0 || wt_figures_add_bars(figures, &bars, error);
}

static void fill_page(const wt_counts_run *run, wt_page *page) {
    char text[SENTENCE_SIZE];
    wt_detector_fit fit = overall_fit(run);
    wt_page_headline(page, "Detectors", wt_format_readable(text, take_census(run).all), "links");
    wt_page_headline(page, "GEH under 5", wt_format_readable(text, 100 * fit.share_within_geh_5),
                     "% of counts");
    wt_page_headline(page, "Error at the detectors", wt_format_readable(text, fit.rmse),
                     "veh/h, root mean square");
    for (int layer = 0; layer < run->study->system.layer_count; layer++) {
        if (layer_trouble(text, run, layer) != NULL) {
            wt_page_warning(page, "Take care: %s.", text);
        }
    }
    if (run->call->gap_missed) {
        wt_page_warning(page, "The gap was not reached at every step.");
    }
    wt_page_finding(page, "Flows on uncounted links are only as good as the matrices: the counts "
                          "set each layer's size, not its pattern.");
    for (int i = 0; i < run->study->assumptions.count; i++) {
        wt_page_assumption(page, "%s", wt_names_at(&run->study->assumptions, i));
    }
    wt_page_notes(page, &run->call->reading.notes);
    if (run->frames != NULL) {
        wt_page_scenario(page, run->study->name, run->frames);
    }
}

static bool illustrate(const wt_counts_run *run, wt_error *error) {
    wt_figures *figures = wt_figures_create(run->call->output, error);
    wt_page *page = wt_page_create(run->study->name, "Tracked from detector counts", error);
    bool ok = figures != NULL && page != NULL &&
              (run->demand.count == 0 || add_demand_figure(run, figures, error)) &&
              show_detectors(run, figures, page, error);
    if (ok) {
        wt_results_draw(figures);
        fill_page(run, page);
        ok = wt_page_write(page, figures, run->call->output, error);
    }
    wt_page_free(page);
    wt_figures_free(figures);
    return ok;
}

bool wt_counts_write_report(const wt_counts_run *run, wt_error *error) {
    return write_detectors(run, error) && (!run->call->plots || illustrate(run, error));
}

/* The names of the layers in `group`. */
static json_t *layers_json(const wt_counts_run *run, int group) {
    const wt_road_system *system = &run->study->system;
    json_t *names = json_array();
    for (int k = 0; k < system->layer_count; k++) {
        if (run->group[k] == group) {
            json_array_append_new(names, wt_json_text(wt_names_at(&system->layer_names, k)));
        }
    }
    return names;
}

json_t *wt_counts_summary(const wt_counts_run *run) {
    json_t *confused = json_array();
    for (int k = 0; k < run->study->system.layer_count; k++) {
        json_t *names = layers_json(run, k);
        if (json_array_size(names) > 1) {
            json_array_append(confused, names);
        }
        json_decref(names);
    }
    char start[WT_TIMESTAMP_SIZE];
    wt_detector_fit fit = overall_fit(run);
    detector_census census = take_census(run);
    /* clang-format off */
    return json_pack("{sb so sI ss? si si so so so sI sI so so}",
        "converged", !run->call->gap_missed,
        "relative_gap", wt_json_number(run->largest_gap),
        "samples", (json_int_t)run->tally.steps,
        "time_zero", run->tally.dated ? wt_format_timestamp(start, run->tally.origin, true) : NULL,
        "detectors", census.all,
        "faulty_detectors", census.faulty,
        "geh", wt_json_number(fit.mean_geh),
        "rmse", wt_json_number(fit.rmse),
        "share_geh_under_5", wt_json_number(fit.share_within_geh_5),
        "counts_left_out", (json_int_t)census.left_out,
        "rows_left_out", (json_int_t)run->tally.rows_left_out,
        "unseen_layers", layers_json(run, WT_LAYER_UNSEEN),
        "indistinguishable_layers", confused);
    /* clang-format on */
}

void wt_counts_tell(const wt_counts_run *run) {
    const wt_call *call = run->call;
    if (call->gap_missed) {
        wt_warn("the gap of %g was not reached at every step, and summary.json says so; raise "
                "--max-iterations or --gap",
                run->study->run.gap);
    }
    char a[WT_NUMBER_SIZE], b[WT_NUMBER_SIZE], from[WT_CLOCK_SIZE], to[WT_CLOCK_SIZE];
    wt_detector_fit fit = overall_fit(run);
    detector_census census = take_census(run);
    wt_say(call, "Tracked %s from counts on %s of %s links", run->study->name,
           wt_format_readable(a, census.all), wt_format_readable(b, network_of(run)->link_count));
    wt_say(call, "  Time steps  %s, from %s to %s", wt_format_readable(a, (double)run->tally.steps),
           wt_format_clock(from, run->first_h), wt_format_clock(to, run->last_h));
    if (!isnan(fit.rmse)) {
        wt_say(call, "  Fit         GEH under 5 for %.0f%% of counts; mean GEH %.1f; RMSE %s veh/h",
               100 * fit.share_within_geh_5, fit.mean_geh, wt_format_readable(a, fit.rmse));
    }
    wt_say(call, "  Left out    unusable rows: %s; counts that were outliers or faults: %s",
           wt_format_readable(a, (double)run->tally.rows_left_out),
           wt_format_readable(b, (double)census.left_out));
    wt_say(call, "Results are in %s; detectors.csv gives each detector's fit",
           wt_output_folder(call->output));
}
