#include "report/findings/counts_report.h"

#include "base/memory.h"
#include "formats/results/json.h"
#include "formats/text/timestamp.h"
#include "report/words.h"
#include "study/counts/layer_overlap.h"
#include "study/totals.h"

#include <math.h>

enum {
    MOST_DETECTORS_SHOWN = 20,
    DIGITS = 6
};

static const wt_network *network_of(const wt_counts_run *run) {
    return run->study->system.network;
}

static wt_detector_fit overall_fit(const wt_counts_run *run) {
    return wt_detectors_fit(run->detectors, network_of(run)->link_count);
}

static wt_held_out_fit held_out_fit(const wt_counts_run *run) {
    return wt_detectors_held_out(run->detectors, network_of(run)->link_count);
}

static const char *blame_name(const wt_detector *detector) {
    static const char *const names[] = {"", "detector", "model"};
    return names[wt_detector_blame(detector)];
}

typedef struct detector_census {
    int all, faulty; /* dead, stuck or silent at the end */
    int misfits;     /* where the model is at fault */
    size_t left_out;
} detector_census;

static detector_census take_census(const wt_counts_run *run) {
    detector_census census = {0};
    for (int link = 0; link < network_of(run)->link_count; link++) {
        census.all += run->detectors[link].readings > 0;
        census.faulty += run->detectors[link].state > WT_DETECTOR_OUTLYING;
        census.misfits += wt_detector_blame(&run->detectors[link]) == WT_BLAME_MODEL;
        census.left_out += run->detectors[link].left_out;
    }
    return census;
}

/* What is wrong with `layer`, or with the group that it heads; NULL if nothing is. */
static const char *layer_trouble(char text[WT_SENTENCE_SIZE], const wt_counts_run *run, int layer) {
    const wt_road_system *system = &run->study->system;
    const char *name = wt_names_at(&system->layer_names, layer);
    if (run->group[layer] == WT_LAYER_UNSEEN) {
        snprintf(text, WT_SENTENCE_SIZE,
                 "no detector sees the layer \"%s\", so it stays at its matrix as given", name);
        return text;
    }
    char others[WT_SENTENCE_SIZE / 2] = "";
    size_t length = 0;
    for (int k = layer + 1; k < system->layer_count && length < sizeof others; k++) {
        if (run->group[k] == layer) {
            length += (size_t)snprintf(others + length, sizeof others - length, " and \"%s\"",
                                       wt_names_at(&system->layer_names, k));
        }
    }
    snprintf(text, WT_SENTENCE_SIZE,
             "the detectors cannot tell the layers \"%s\"%s apart, so the split between them is a "
             "guess; count a link that they use differently, or merge them",
             name, others);
    return length > 0 ? text : NULL;
}

void wt_counts_warn_of_layers(const wt_counts_run *run, wt_notes *notes) {
    char text[WT_SENTENCE_SIZE];
    for (int layer = 0; layer < run->study->system.layer_count; layer++) {
        if (layer_trouble(text, run, layer) != NULL) {
            wt_note(notes, WT_NOTE_WARNING, text, (wt_place){0}, "%s", text);
        }
    }
}

wt_result *wt_counts_start_left_out(wt_results *results) {
    static const wt_column columns[] = {WT_EXACT("time_h", "h"),
                                        WT_TEXT("link"),
                                        WT_EXACT("count", "veh/h"),
                                        WT_ROUNDED("flow", "veh/h", DIGITS),
                                        WT_TEXT("reason"),
                                        WT_EXACT("line", ""),
                                        {0}};
    return wt_result_start(results, "left_out", columns);
}

void wt_counts_list_left_out(wt_result *table, const wt_counts_run *run, const wt_count_step *step,
                             const wt_count_verdict *verdicts) {
    for (int r = 0; r < step->count; r++) {
        if (verdicts[r].state != WT_DETECTOR_WORKING) {
            wt_result_number(table, step->time_h);
            wt_result_text(table, wt_names_at(&network_of(run)->link_ids, step->counts[r].link));
            WT_RESULT_NUMBERS(table, step->counts[r].flow, verdicts[r].expected);
            wt_result_text(table, wt_detector_state_names[verdicts[r].state]);
            wt_result_number(table, (double)step->counts[r].place.line);
        }
    }
}

void wt_counts_tabulate(const wt_counts_run *run, wt_results *results) {
    static const wt_column columns[] = {WT_LINK_COLUMNS,
                                        WT_ROUNDED("geh", "", DIGITS),
                                        WT_ROUNDED("rmse", "veh/h", DIGITS),
                                        WT_ROUNDED("share_geh_under_5", "", DIGITS),
                                        WT_ROUNDED("mean_count", "veh/h", DIGITS),
                                        WT_ROUNDED("mean_flow", "veh/h", DIGITS),
                                        WT_EXACT("readings", ""),
                                        WT_EXACT("left_out", ""),
                                        WT_TEXT("state"),
                                        WT_ROUNDED("held_out_percent_rmse", "", DIGITS),
                                        WT_ROUNDED("simple_rule_percent_rmse", "", DIGITS),
                                        WT_ROUNDED("model_flow", "veh/h", DIGITS),
                                        WT_TEXT("fault"),
                                        {0}};
    wt_result *table = wt_result_start(results, "detectors", columns);
    for (int link = 0; link < network_of(run)->link_count; link++) {
        const wt_detector *detector = &run->detectors[link];
        if (detector->readings > 0) {
            wt_detector_fit fit = wt_detectors_fit(detector, 1);
            wt_result_link(table, network_of(run), link);
            WT_RESULT_NUMBERS(table, fit.mean_geh, fit.rmse, fit.share_within_geh_5, fit.mean_count,
                              fit.mean_flow, (double)detector->readings,
                              (double)detector->left_out);
            wt_result_text(table, wt_detector_state_names[detector->state]);
            wt_held_out_fit held_out = wt_detectors_held_out(detector, 1);
            const wt_test_sums *tested = &detector->tested;
            WT_RESULT_NUMBERS(table, held_out.percent_rmse, held_out.simple_percent_rmse,
                              tested->readings > 0 ? tested->model / tested->readings : NAN);
            wt_result_text(table, blame_name(detector));
        }
    }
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
    static const char *const headings[] = {
        "Link",       "Error when left out (%)", "Simple rule (%)", "GEH",
        "Mean count", "Counts left out",         "State",           "At fault",
        NULL};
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
        wt_held_out_fit held_out = wt_detectors_held_out(detector, 1);
        wt_page_number(page, held_out.percent_rmse);
        wt_page_number(page, held_out.simple_percent_rmse);
        wt_page_number(page, fit.mean_geh);
        wt_page_number(page, fit.mean_count);
        wt_page_number(page, (double)detector->left_out);
        wt_page_cell(page, "%s", wt_detector_state_names[detector->state]);
        wt_page_cell(page, "%s", blame_name(detector));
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

/* The mean estimated demand, over the sum of the matrices as given. */
static double demand_factor(const wt_counts_run *run) {
    double given = 0;
    for (int k = 0; k < run->study->system.layer_count; k++) {
        given += wt_matrix_total(&run->study->system.matrices[k]);
    }
    return run->demand_sum / (double)run->tally.steps / given;
}

static void describe_history(const wt_counts_run *run, wt_digest *digest) {
    const wt_history *history = run->history;
    int covered = 0, kinds = history->usual.kind_count;
    for (int link = 0; link < network_of(run)->link_count; link++) {
        covered += wt_history_covers(history, link);
    }
    wt_digest_finding(digest, "History", "%.0f day%s on %s links; %s", history->days,
                      history->days == 1 ? "" : "s", WT_READABLE(covered),
                      kinds == 1   ? "all days are taken alike"
                      : kinds == 2 ? "working days and rest days differ"
                      : kinds == 3 ? "working days and each of two rest days differ"
                                   : "each day of the week differs");
}

static void describe_accuracy(const wt_counts_run *run, wt_digest *digest) {
    wt_held_out_fit fit = held_out_fit(run);
    if (isnan(fit.percent_rmse)) {
        wt_digest_finding(
            digest, "Accuracy",
            "unknown: it takes three detectors with traffic to test each on the others");
        return;
    }
    wt_digest_finding(digest, "Accuracy",
                      "with each detector left out in turn, its counts are missed by %.1f%% (RMSE)",
                      fit.percent_rmse);
    wt_digest_finding(digest, "",
                      "the simple rule, which scales %s to the others, misses by %.1f%%",
                      run->history ? "its past mean" : "the matrices", fit.simple_percent_rmse);
    wt_digest_finding(digest, "",
                      "GEH is under 5 for %.0f%% of them, and the 90%% band holds %.0f%%",
                      100 * fit.share_within_geh_5, 100 * fit.share_in_band);
}

wt_digest wt_counts_digest(const wt_counts_run *run) {
    char from[WT_CLOCK_SIZE], to[WT_CLOCK_SIZE];
    detector_census census = take_census(run);
    wt_digest digest = {0};
    wt_digest_text(&digest, "Tracked %s from counts on %s of %s links", run->study->name,
                   WT_READABLE(census.all), WT_READABLE(network_of(run)->link_count));
    wt_digest_finding(&digest, "Time steps", "%s, from %s to %s", WT_READABLE(run->tally.steps),
                      wt_format_clock(from, run->first_h), wt_format_clock(to, run->last_h));
    if (run->history) {
        describe_history(run, &digest);
    }
    describe_accuracy(run, &digest);
    wt_digest_finding(
        &digest, "Demand", "%s veh/h on average, which is %s times the matrices given",
        WT_READABLE(run->demand_sum / (double)run->tally.steps), WT_READABLE(demand_factor(run)));
    wt_digest_finding(&digest, "Left out",
                      "unusable rows: %s; counts that were outliers or faults: %s%s",
                      WT_READABLE(run->tally.rows_left_out), WT_READABLE(census.left_out),
                      census.left_out > 0 ? " (see left_out.csv)" : "");
    if (census.faulty > 0) {
        wt_digest_finding(&digest, "Faults",
                          "%d of the detectors ended dead, stuck or silent; see detectors.csv",
                          census.faulty);
    }
    if (census.misfits > 0) {
        wt_digest_finding(&digest, "Misfit",
                          "at %d of the detectors the model was at fault, and has been corrected; "
                          "see detectors.csv",
                          census.misfits);
    }
    if (run->gap_missed) {
        wt_digest_missed_gap(&digest, run->study->run.gap,
                             "at every step, and summary.json says so");
    }
    return digest;
}

static void add_findings(const wt_counts_run *run, wt_page *page) {
    wt_held_out_fit fit = held_out_fit(run);
    wt_page_headline(page, "Detectors", WT_READABLE(take_census(run).all), "links");
    if (!isnan(fit.percent_rmse)) {
        wt_page_headline(page, "Error at a detector left out", WT_READABLE(fit.percent_rmse),
                         "% RMSE");
        wt_page_headline(page, "Error of the simple rule", WT_READABLE(fit.simple_percent_rmse),
                         "% RMSE");
    }
    wt_digest digest = wt_counts_digest(run);
    wt_page_digest(page, &digest);
    if (!run->history) {
        wt_page_finding(page,
                        "Far from the detectors, flows are only as good as the matrices. Past "
                        "counts on more links, given to --history, would improve them.");
    }
}

wt_page *wt_counts_page(const wt_counts_run *run, wt_figures *figures, wt_error *error) {
    wt_page *page = wt_page_create(run->study->name, "Tracked from detector counts", error);
    if (page == NULL || (run->demand.count > 0 && !add_demand_figure(run, figures, error)) ||
        !show_detectors(run, figures, page, error)) {
        wt_page_free(page);
        return NULL;
    }
    add_findings(run, page);
    wt_page_study(page, run->study, NULL, NULL);
    if (run->frames != NULL) {
        wt_page_scenario(page, run->study->name, run->frames);
    }
    return page;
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
    wt_held_out_fit held_out = held_out_fit(run);
    wt_detector_fit fit = overall_fit(run);
    detector_census census = take_census(run);
    /* clang-format off */
    return json_pack("{sb so sI ss? si si so so so sI sI so so s{so so so so so} si so}",
        "converged", !run->gap_missed,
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
        "indistinguishable_layers", confused,
        "held_out",
            "percent_rmse", wt_json_number(held_out.percent_rmse),
            "simple_rule_percent_rmse", wt_json_number(held_out.simple_percent_rmse),
            "percent_bias", wt_json_number(held_out.percent_bias),
            "share_geh_under_5", wt_json_number(held_out.share_within_geh_5),
            "share_in_band", wt_json_number(held_out.share_in_band),
        "model_misfits", census.misfits,
        "demand_factor", wt_json_number(demand_factor(run)));
    /* clang-format on */
}
