#include "report/findings/experiment_report.h"

#include "base/memory.h"
#include "base/number.h"
#include "formats/results/json.h"

#include <math.h>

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

bool wt_experiment_add_figures(const wt_experiment *experiment, wt_figures *figures,
                               wt_error *error) {
    bool ok = true;
    for (int i = 0; ok && i < experiment->sheet_count; i++) {
        ok = add_figure(figures, &experiment->sheets[i], error);
    }
    return ok;
}

void wt_experiment_digest(const wt_experiment *experiment, const char *name, wt_digest *digest) {
    wt_digest_text(digest, "%-52s %-11s theory", name, "measured");
    for (int i = 0; i < experiment->measurement_count; i++) {
        const wt_measurement *measurement = &experiment->measurements[i];
        char value[WT_NUMBER_SIZE], theory[WT_NUMBER_SIZE] = "-";
        wt_format_digits(value, measurement->value, 4);
        if (!isnan(measurement->theory)) {
            wt_format_digits(theory, measurement->theory, 4);
        }
        wt_digest_text(digest, "  %-50s %-11s %s", measurement->label, value, theory);
    }
    wt_digest_text(digest, "%s", "");
}

json_t *wt_experiment_summary(const wt_experiment *experiment) {
    json_t *values = json_object();
    bool whole = true;
    for (int i = 0; i < experiment->measurement_count; i++) {
        const wt_measurement *measurement = &experiment->measurements[i];
        json_t *pair = json_pack("{so so}", "measured", wt_json_number(measurement->value),
                                 "theory", wt_json_number(measurement->theory));
        whole &= json_object_set_new(values, measurement->key, pair) == 0;
    }
    return wt_json_if_whole(values, whole);
}
