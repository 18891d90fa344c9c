#include "study/experiments/experiment.h"

#include "base/memory.h"

#include <assert.h>
#include <math.h>

static const double lowest_guide = 1e-15;

void wt_experiment_clear(wt_experiment *experiment) {
    for (int i = 0; i < experiment->sheet_count; i++) {
        free(experiment->sheets[i].cells);
    }
    *experiment = (wt_experiment){0};
}

double *wt_sheet_row(const wt_sheet *sheet, int row) {
    return sheet->cells + (size_t)row * (size_t)sheet->columns;
}

wt_sheet *wt_experiment_add_sheet(wt_experiment *experiment, const wt_sheet_layout *layout,
                                  int steps, double end, wt_error *error) {
    assert(experiment->sheet_count < WT_EXPERIMENT_SHEETS);
    wt_sheet *sheet = &experiment->sheets[experiment->sheet_count++];
    *sheet = (wt_sheet){.layout = layout, .rows = steps + 1};
    while (sheet->columns < WT_SHEET_COLUMNS && layout->columns[sheet->columns].name) {
        sheet->columns++;
    }
    if (!WT_NEW(sheet->cells, (size_t)sheet->rows * (size_t)sheet->columns, error)) {
        return NULL;
    }
    for (int i = 0; i < sheet->rows; i++) {
        for (int j = 0; j < sheet->columns; j++) {
            wt_sheet_row(sheet, i)[j] = j == 0 ? end * i / steps : NAN;
        }
    }
    return sheet;
}

void wt_experiment_measure(wt_experiment *experiment, const char *key, const char *label,
                           double value, double theory) {
    assert(experiment->measurement_count < WT_EXPERIMENT_MEASUREMENTS);
    experiment->measurements[experiment->measurement_count++] =
        (wt_measurement){key, label, value, theory};
}

bool wt_sheet_record(wt_sheet *sheet, int column, const wt_regulator_setup *setup,
                     wt_recorder *record, wt_error *error) {
    wt_regulator *regulator = wt_regulator_create(setup, error);
    bool ok = regulator != NULL;
    for (int i = 0; ok && i < sheet->rows; i++) {
        double *row = wt_sheet_row(sheet, i);
        ok = wt_regulator_step(regulator, row[0], error);
        record(setup->context, regulator, row[0], row + column);
    }
    wt_regulator_free(regulator);
    return ok;
}

double wt_sheet_peak(const wt_sheet *sheet, int column, double from) {
    double peak = NAN;
    for (int i = 0; i < sheet->rows; i++) {
        const double *row = wt_sheet_row(sheet, i);
        peak = row[0] >= from ? fmax(peak, row[column]) : peak;
    }
    return peak;
}

/* The first row from which a column stays under `level`: an early dip through zero is no fall. */
static int row_of_fall(const wt_sheet *sheet, int column, double level) {
    int row = sheet->rows;
    while (row > 0 && wt_sheet_row(sheet, row - 1)[column] < level) {
        row--;
    }
    return row;
}

double wt_sheet_time_of_fall(const wt_sheet *sheet, int column, double level) {
    int row = row_of_fall(sheet, column, level);
    return row < sheet->rows ? wt_sheet_row(sheet, row)[0] : NAN;
}

double wt_sheet_decay_rate(const wt_sheet *sheet, int column, double high, double low) {
    int first = row_of_fall(sheet, column, high), end = row_of_fall(sheet, column, low);
    if (end - first < 2) {
        return NAN;
    }
    double middle = (wt_sheet_row(sheet, first)[0] + wt_sheet_row(sheet, end - 1)[0]) / 2;
    double covariance = 0, variance = 0;
    for (int i = first; i < end; i++) {
        const double *row = wt_sheet_row(sheet, i);
        covariance += (row[0] - middle) * log(row[column]);
        variance += (row[0] - middle) * (row[0] - middle);
    }
    return -covariance / variance;
}

void wt_sheet_add_guide(wt_sheet *sheet, int guide, int column, double rate, double level) {
    int anchor = row_of_fall(sheet, column, level);
    for (int i = 0; anchor < sheet->rows && i < sheet->rows; i++) {
        const double *meeting = wt_sheet_row(sheet, anchor);
        double *row = wt_sheet_row(sheet, i);
        double value = meeting[column] * exp(-rate * (row[0] - meeting[0]));
        row[guide] = value > lowest_guide ? value : NAN;
    }
}
