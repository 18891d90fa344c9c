/* Bar charts. */
#include "base/number.h"
#include "report/draw/axis.h"
#include "report/draw/script.h"
#include "report/literal.h"

#include <math.h>

enum {
    BAR_PITCH = 34,
    FOOT_HEIGHT = 76,
    VALUE_WIDTH = 110,
    LONGEST_LABEL = 48,
    LONGEST_AXIS_LABEL = 80
};

static int left_margin(const wt_bars *bars) {
    int widest = 0;
    for (int i = 0; i < bars->count; i++) {
        int width = wt_literal_width(bars->labels[i], LONGEST_LABEL);
        widest = width > widest ? width : widest;
    }
    return 32 + widest * (2 * WT_LETTER_WIDTH + 1) / 2;
}

/* A value stands to the right of its bar, or of the zero line if the bar points left. */
static void write_bar(const wt_script *script, const wt_bars *bars, int i) {
    double value = bars->values[i];
    char text[WT_NUMBER_SIZE] = "none";
    if (isfinite(value)) {
        wt_format_readable(text, value);
    }
    wt_script_write(script->data, "%d %g # %t\n", i + 1, isfinite(value) ? value : 0,
                    bars->labels[i], LONGEST_LABEL);
    wt_script_write(script->commands,
                    "set label %t noenhanced at graph 0, first %d right offset -1, 0\n"
                    "set label \"%s%s\" at %g, %d offset 0.7, 0 front\n",
                    bars->labels[i], LONGEST_LABEL, i + 1, bars->changes && value > 0 ? "+" : "",
                    text, isfinite(value) ? fmax(value, 0) : 0, i + 1);
}

bool wt_figures_add_bars(wt_figures *figures, const wt_bars *bars, wt_error *error) {
    if (!figures) {
        return true;
    }
    int rows = bars->count > 0 ? bars->count : 1;
    int bottom = WT_TITLE_HEIGHT + 8 + rows * BAR_PITCH;
    wt_script script;
    if (!wt_script_open(&script, figures, bars->name, bars->title, bars->caption,
                        bottom + FOOT_HEIGHT, error)) {
        return false;
    }
    wt_range range = wt_range_empty(WT_SCALE_LINEAR);
    wt_range_include(&range, 0);
    fputs("# Columns: the bar's place from the top; its value. The first row is no bar.\n0 0\n",
          script.data);
    for (int i = 0; i < bars->count; i++) {
        wt_range_include(&range, bars->values[i]);
        write_bar(&script, bars, i);
    }
    wt_range_round(&range);
    wt_range_write(script.commands, "x", &range);
    wt_script_write(script.commands,
                    "set margins at screen px(%d), at screen px(%d), at screen py(%d), "
                    "at screen py(%d)\n"
                    "set xlabel %t noenhanced\n"
                    "set yrange [%d.5:0.5]\n"
                    "unset ytics\n"
                    "set border 1\n"
                    "set grid noytics\n"
                    "set yzeroaxis lt 1 lc rgb muted\n"
                    "plot data every ::%d using ($2 / 2):1:(abs($2) / 2):(0.34):(%s) "
                    "with boxxyerror fs solid noborder lc rgb variable notitle\n",
                    left_margin(bars), WT_FIGURE_WIDTH - VALUE_WIDTH, bottom, WT_TITLE_HEIGHT + 8,
                    bars->value_label, LONGEST_AXIS_LABEL, rows, bars->count > 0,
                    bars->changes ? "$2 > 0 ? rise : fall" : "colours[1]");
    return wt_script_close(&script, error);
}
