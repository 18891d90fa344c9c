/* wardrop-track experiment NAME */
#include "base/assets.h"
#include "base/csv.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "cli/print.h"
#include "cli/results.h"
#include "formats/study_file.h"
#include "report/figure.h"
#include "study/experiment.h"

#include <math.h>

enum {
    TRAFFIC = 5,
    ALL
};

static const char *const names[] = {"quadratic", "nonlinear", "linearized", "fidelity",
                                    "discrete",  "traffic",   "all",        NULL};

static bool (*const synthetic[TRAFFIC])(wt_experiment *, wt_error *) = {
    wt_experiment_quadratic, wt_experiment_nonlinear, wt_experiment_linearized,
    wt_experiment_fidelity, wt_experiment_discrete};

/* The network is built into the program. It is read from the results, where it stays for the user
 * to vary. */
static bool run_traffic(wt_output *output, wt_experiment *experiment, wt_error *error) {
    static const char name[] = "brussels.graphml";
    FILE *file = wt_output_open(output, name, error);
    if (!file) {
        return false;
    }
    fputs(wt_asset_text(name), file);
    if (!wt_output_close(output, file, name, error)) {
        return false;
    }
    char *path = wt_text_format(error, "%s/%s", wt_output_staging(output), name);
    wt_reading reading = {0};
    wt_study_request request = {.network = path, .purpose = WT_FOR_TRACK};
    wt_study *study = path ? wt_load_study(&reading, &request, error) : NULL;
    bool ok = study && wt_experiment_traffic(study, &reading.notes, experiment, error);
    wt_study_free(study);
    wt_reading_clear(&reading);
    free(path);
    return ok;
}

static bool write_table(wt_output *output, const wt_sheet *sheet, wt_error *error) {
    char name[64];
    snprintf(name, sizeof name, "%s.csv", sheet->layout->name);
    wt_csv csv = {.file = wt_output_open(output, name, error)};
    if (!csv.file) {
        return false;
    }
    for (int j = 0; j < sheet->columns; j++) {
        wt_csv_plain(&csv, sheet->layout->columns[j].name);
    }
    wt_csv_end_row(&csv);
    for (int i = 0; i < sheet->rows; i++) {
        for (int j = 0; j < sheet->columns; j++) {
            wt_csv_number(&csv, wt_sheet_row(sheet, i)[j]);
        }
        wt_csv_end_row(&csv);
    }
    return wt_output_close(output, csv.file, name, error);
}

static wt_axis axis_of(wt_sheet_axis axis) {
    return (wt_axis){axis.label, axis.logarithmic ? WT_SCALE_LOG : WT_SCALE_LINEAR};
}

static bool add_figure(wt_figures *figures, const wt_sheet *sheet, wt_error *error) {
    double *x = NULL;
    if (!WT_NEW(x, sheet->rows, error)) {
        return false;
    }
    for (int i = 0; i < sheet->rows; i++) {
        x[i] = wt_sheet_row(sheet, i)[0];
    }
    const wt_sheet_layout *layout = sheet->layout;
    wt_curve curves[WT_SHEET_PANELS][WT_SHEET_COLUMNS];
    wt_panel panels[WT_SHEET_PANELS] = {0};
    wt_figure figure = {
        .name = layout->name, .title = layout->title, .x = axis_of(layout->x), .panels = panels};
    for (int k = 0; k < WT_SHEET_PANELS && layout->panels[k].label; k++) {
        panels[figure.panel_count++] =
            (wt_panel){.y = axis_of(layout->panels[k]), .curves = curves[k]};
    }
    for (int j = 1; j < sheet->columns; j++) {
        const wt_sheet_column *column = &layout->columns[j];
        curves[column->panel][panels[column->panel].curve_count++] =
            (wt_curve){.label = column->label,
                       .style = column->dashed ? WT_CURVE_DASHES : WT_CURVE_LINE,
                       .colour = column->colour,
                       .count = (size_t)sheet->rows,
                       .x = x,
                       .y = sheet->cells + j,
                       .y_stride = (size_t)sheet->columns};
    }
    bool ok = wt_figures_add(figures, &figure, error);
    free(x);
    return ok;
}

static void say_measurements(const wt_call *call, const char *name,
                             const wt_experiment *experiment) {
    wt_say(call, "%-52s %-11s theory", name, "measured");
    for (int i = 0; i < experiment->measurement_count; i++) {
        const wt_measurement *measurement = &experiment->measurements[i];
        char value[WT_NUMBER_SIZE], theory[WT_NUMBER_SIZE] = "-";
        wt_format_digits(value, measurement->value, 4);
        if (!isnan(measurement->theory)) {
            wt_format_digits(theory, measurement->theory, 4);
        }
        wt_say(call, "  %-50s %-11s %s", measurement->label, value, theory);
    }
    wt_say(call, "%s", "");
}

static bool add_measurements(json_t *summary, const char *name, const wt_experiment *experiment,
                             wt_error *error) {
    json_t *values = json_object();
    bool whole = true;
    for (int i = 0; i < experiment->measurement_count; i++) {
        const wt_measurement *measurement = &experiment->measurements[i];
        json_t *pair = json_pack("{so so}", "measured", wt_json_number(measurement->value),
                                 "theory", wt_json_number(measurement->theory));
        whole &= json_object_set_new(values, measurement->key, pair) == 0;
    }
    whole &= json_object_set_new(summary, name, values) == 0;
    return whole || wt_fail(error, "out of memory while writing summary.json");
}

static bool run_one(wt_call *call, int which, wt_figures *figures, json_t *summary,
                    wt_error *error) {
    wt_experiment experiment = {0};
    bool ok = which == TRAFFIC ? run_traffic(call->output, &experiment, error)
                               : synthetic[which](&experiment, error);
    for (int i = 0; ok && i < experiment.sheet_count; i++) {
        ok = write_table(call->output, &experiment.sheets[i], error) &&
             add_figure(figures, &experiment.sheets[i], error);
    }
    ok = ok && add_measurements(summary, names[which], &experiment, error);
    if (ok) {
        say_measurements(call, names[which], &experiment);
    }
    wt_experiment_clear(&experiment);
    return ok;
}

static bool refuse_name(const char *name, wt_error *error) {
    const char *nearest = wt_text_nearest(name, names);
    if (nearest) {
        return wt_refuse(error, "unknown experiment \"%s\"; did you mean \"%s\"?", name, nearest);
    }
    return wt_refuse(error,
                     "unknown experiment \"%s\"; choose quadratic, nonlinear, linearized, "
                     "fidelity, discrete, traffic or all",
                     name);
}

static bool run(wt_call *call, wt_error *error) {
    int chosen = wt_text_choice(call->operands[0], names);
    if (chosen < 0) {
        return refuse_name(call->operands[0], error);
    }
    if (!wt_results_open(call, error)) {
        return false;
    }
    wt_figures *figures = call->plots ? wt_figures_create(call->output, error) : NULL;
    json_t *summary = json_object();
    bool ok = figures || !call->plots;
    for (int which = 0; ok && which < ALL; which++) {
        ok = (chosen != ALL && chosen != which) || run_one(call, which, figures, summary, error);
    }
    const char *trouble = ok ? wt_figures_draw(figures) : NULL;
    if (trouble) {
        wt_warn("%s", trouble);
    }
    ok = ok && wt_results_commit(call, json_incref(summary), NULL, error);
    if (ok) {
        wt_say(call, "Results are in %s", wt_output_folder(call->output));
    }
    json_decref(summary);
    wt_figures_free(figures);
    return ok;
}

const wt_command wt_command_experiment = {
    .name = "experiment",
    .operands = "NAME",
    .summary = "repeat the experiments of the method's paper",
    .details = "NAME is one of:\n"
               "  quadratic   the error decays at the rate of the slowest pole\n"
               "  nonlinear   a nonlinear cost, the rival laws, and a nonlinear exosystem\n"
               "  linearized  the error that a linearised map leaves\n"
               "  fidelity    the error that a wrong internal model leaves\n"
               "  discrete    the order of accuracy of four discretisations\n"
               "  traffic     the equilibrium from Wavre to Brussels\n"
               "  all         each of these\n"
               "Each writes its data as CSV, its figures, and its measurements in summary.json.\n"
               "The paper is G. Bianchin and B. Van Scoy, \"The Internal Model Principle of\n"
               "Time-Varying Optimization\".",
    .min_operands = 1,
    .max_operands = 1,
    .shared_options = WT_RESULT_OPTIONS,
    .run = run};
