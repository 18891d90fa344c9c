/* Line figures. Each panel has its title and legend above it, where they cover nothing. */
#include "base/memory.h"
#include "report/draw/curve.h"
#include "report/draw/script.h"
#include "report/literal.h"

/* Sizes in pixels, and widths of text in letters. */
enum {
    ROW_HEIGHT = 22,
    RIGHT_MARGIN = 50,
    PANEL_GAP = 44,
    FOOT_HEIGHT = 28,
    LEGEND_SAMPLE_WIDTH = 72,
    LONGEST_LABEL = 90,
    MOST_MARKS = 48
};

typedef struct panel_layout {
    wt_range y;
    int legend_rows, column_width;
    int legend_top, top, bottom, foot; /* from the top of the figure; the foot is under the tics */
} panel_layout;

typedef struct figure_layout {
    wt_range x;
    int left, height;
    panel_layout *panels;
} figure_layout;

/* We place the legend's entries, as gnuplot's guess at their widths varies with the terminal. */
static void lay_out_legend(panel_layout *place, const wt_panel *panel, int room) {
    int entries = 0, widest = 0;
    for (int i = 0; i < panel->curve_count; i++) {
        if (panel->curves[i].label) {
            int width = wt_literal_width(panel->curves[i].label, LONGEST_LABEL);
            widest = width > widest ? width : widest;
            entries++;
        }
    }
    place->column_width = widest * WT_LETTER_WIDTH + LEGEND_SAMPLE_WIDTH;
    int columns = room / place->column_width;
    place->legend_rows = columns > 1 ? (entries + columns - 1) / columns : entries;
}

static bool has_two_line_tics(const wt_range *x) {
    return x->scale == WT_SCALE_CALENDAR || (x->scale == WT_SCALE_CLOCK && x->high > 24);
}

static void lay_out(figure_layout *layout, const wt_figure *figure) {
    layout->x = wt_range_empty(figure->x.scale);
    for (int p = 0; p < figure->panel_count; p++) {
        const wt_panel *panel = &figure->panels[p];
        wt_range *y = &layout->panels[p].y;
        *y = wt_range_empty(panel->y.scale);
        for (int i = 0; i < panel->curve_count; i++) {
            wt_curve_measure(&panel->curves[i], &layout->x, y);
        }
        wt_range_round(y);
        int left = 56 + 9 * wt_range_label_width(y);
        layout->left = left > layout->left ? left : layout->left;
    }
    wt_range_fit(&layout->x);

    int plot_height = figure->panel_count == 1 ? 400 : figure->panel_count == 2 ? 270 : 220;
    int at = WT_TITLE_HEIGHT;
    for (int p = 0; p < figure->panel_count; p++) {
        panel_layout *place = &layout->panels[p];
        lay_out_legend(place, &figure->panels[p], WT_FIGURE_WIDTH - layout->left);
        place->legend_top = at + (figure->panels[p].title ? ROW_HEIGHT : 0);
        place->top = place->legend_top + place->legend_rows * ROW_HEIGHT + 10;
        place->bottom = place->top + plot_height;
        place->foot = place->bottom + PANEL_GAP + (has_two_line_tics(&layout->x) ? ROW_HEIGHT : 0);
        at = place->foot + 8;
    }
    layout->height = at + FOOT_HEIGHT;
}

/* The curve's place in the palette of plots/style.gp, from 1. */
static int colour_of(const wt_panel *panel, int index) {
    int colour = panel->curves[index].colour;
    if (colour == 0) {
        for (int i = 0; i <= index; i++) {
            colour += panel->curves[i].colour == 0;
        }
    }
    return colour < 0 ? WT_COLOUR_COUNT + 1 : (colour - 1) % WT_COLOUR_COUNT + 1;
}

static bool marks_a_line(const wt_panel *panel, int index) {
    for (int i = 0; i < panel->curve_count; i++) {
        wt_curve_style style = panel->curves[i].style;
        if ((style == WT_CURVE_LINE || style == WT_CURVE_DASHES) &&
            colour_of(panel, i) == colour_of(panel, index)) {
            return true;
        }
    }
    return false;
}

/* One panel's plot command, while it is written. */
typedef struct plot_writer {
    const wt_script *script;
    const wt_panel *panel;
    const panel_layout *place;
    int left;
    int entry_count; /* in the legend so far */
    int block_count; /* in the data file so far, for all panels */
} plot_writer;

static const char *const styles[] = {"lines lw line_width", "lines lw line_width dt dashes",
                                     "points pt 6 ps mark_size lw 1.3",
                                     "filledcurves fs transparent solid band_opacity noborder"};

/* Ends a curve's part of the plot command. */
static void write_title(plot_writer *writer, const char *label) {
    const panel_layout *place = writer->place;
    if (!label || place->legend_rows == 0) {
        fputs(" notitle", writer->script->commands);
        return;
    }
    int column = writer->entry_count / place->legend_rows,
        row = writer->entry_count % place->legend_rows;
    writer->entry_count++;
    wt_script_write(writer->script->commands,
                    " \\\n    title %t at screen px(%d), py(%d) noenhanced", label, LONGEST_LABEL,
                    writer->left + 40 + column * place->column_width,
                    place->legend_top + row * ROW_HEIGHT + ROW_HEIGHT / 2);
}

static void write_legend_entry(plot_writer *writer, int index) {
    const wt_curve *curve = &writer->panel->curves[index];
    if (curve->label) {
        wt_script_write(writer->script->commands, ", \\\n  keyentry with %s lc rgb colours[%d]",
                        styles[curve->style], colour_of(writer->panel, index));
        write_title(writer, curve->label);
    }
}

static void write_band(plot_writer *writer, int index) {
    if (wt_curve_write(writer->script->data, &writer->panel->curves[index]).point_count > 0) {
        wt_script_write(writer->script->commands,
                        ", \\\n  data index %d using 1:(shown($2)):(shown($3)) with %s "
                        "lc rgb colours[%d] notitle",
                        writer->block_count++, styles[WT_CURVE_BAND],
                        colour_of(writer->panel, index));
    }
}

static void write_curve(plot_writer *writer, int index) {
    FILE *file = writer->script->commands;
    const wt_curve *curve = &writer->panel->curves[index];
    const char *style = styles[curve->style];
    int colour = colour_of(writer->panel, index);
    wt_curve_block block = wt_curve_write(writer->script->data, curve);
    if (block.point_count == 0) {
        write_legend_entry(writer, index);
        return;
    }
    wt_script_write(file, ", \\\n  data index %d ", writer->block_count++);
    if (curve->style == WT_CURVE_POINTS && block.point_count > MOST_MARKS) {
        if (marks_a_line(writer->panel, index)) {
            wt_script_write(file, "every %d ", (int)((block.point_count - 1) / MOST_MARKS + 1));
        } else {
            style = "points pt 7 ps dot_size";
        }
    }
    wt_script_write(file, "using 1:(shown($2)) with %s lc rgb colours[%d]", style, colour);
    write_title(writer, curve->label);
    if (block.lone_points && curve->style != WT_CURVE_POINTS) {
        wt_script_write(file,
                        ", \\\n  data index %d using 1:($3 > 0 ? shown($2) : NaN) with points pt 7 "
                        "ps %s lc rgb colours[%d] notitle",
                        writer->block_count - 1,
                        block.point_count > MOST_MARKS ? "dot_size" : "mark_size", colour);
    }
}

/* Bands are drawn first, to lie behind, but keep their place in the legend. */
static void write_plot(plot_writer *writer) {
    const wt_panel *panel = writer->panel;
    fputs("plot NaN notitle", writer->script->commands);
    for (int i = 0; i < panel->curve_count; i++) {
        if (panel->curves[i].style == WT_CURVE_BAND) {
            write_band(writer, i);
        }
    }
    for (int i = 0; i < panel->curve_count; i++) {
        if (panel->curves[i].style == WT_CURVE_BAND) {
            write_legend_entry(writer, i);
        } else {
            write_curve(writer, i);
        }
    }
    fputs("\nunset label\n", writer->script->commands);
}

static void write_y_axis(FILE *file, const wt_panel *panel, const panel_layout *place) {
    wt_range_write(file, "y", &place->y);
    int room = (place->bottom - place->top + PANEL_GAP) / WT_LETTER_WIDTH;
    int letters = wt_literal_width(panel->y.label ? panel->y.label : "", room * 3 / 2);
    wt_script_write(file,
                    "set label %t noenhanced at screen px(24), graph 0.5 center rotate by 90 "
                    "font sized(%d)\n",
                    panel->y.label, room * 3 / 2, letters <= room ? 11 : 11 * room / letters);
    if (place->y.scale != WT_SCALE_LOG) {
        fputs("shown(y) = y\n", file);
        return;
    }
    wt_script_write(file, "shown(y) = y > %g ? y : %g\n", place->y.low * 1.001,
                    place->y.low * 1.001);
    if (place->y.least < place->y.low) {
        wt_script_write(file,
                        "set label \"%s drawn on the lower edge\" at graph 1, screen py(%d) right "
                        "font sized(9) tc rgb muted\n",
                        place->y.least == 0 ? "Zeros are" : "Values off the scale are",
                        place->foot);
    }
}

static void write_frame(FILE *file, const wt_figure *figure, const figure_layout *layout, int p) {
    const wt_panel *panel = &figure->panels[p];
    const panel_layout *place = &layout->panels[p];
    wt_script_write(file, "\nset tmargin at screen py(%d)\nset bmargin at screen py(%d)\n",
                    place->top, place->bottom);
    if (panel->title) {
        wt_script_write(file, "set label %t noenhanced at graph 0, screen py(%d) font bold(11)\n",
                        panel->title, LONGEST_LABEL, place->legend_top - ROW_HEIGHT / 2);
    }
    if (p == figure->panel_count - 1) {
        wt_script_write(file, "set label %t noenhanced at graph 0.5, screen py(%d) center\n",
                        figure->x.label, LONGEST_LABEL, place->foot + 10);
    }
    write_y_axis(file, panel, place);
}

static void write_figure(const wt_script *script, const wt_figure *figure,
                         const figure_layout *layout) {
    FILE *file = script->commands;
    fputs("# A block for each curve. Columns: x; y; a band's upper edge, or 1 for a lone point.\n",
          script->data);
    wt_script_write(file,
                    "set multiplot\nset lmargin at screen px(%d)\nset rmargin at screen px(%d)\n",
                    layout->left, WT_FIGURE_WIDTH - RIGHT_MARGIN);
    wt_range_write(file, "x", &layout->x);
    plot_writer writer = {.script = script, .left = layout->left};
    for (int p = 0; p < figure->panel_count; p++) {
        write_frame(file, figure, layout, p);
        writer.panel = &figure->panels[p];
        writer.place = &layout->panels[p];
        writer.entry_count = 0;
        write_plot(&writer);
    }
    fputs("unset multiplot\n", file);
}

bool wt_figures_add(wt_figures *figures, const wt_figure *figure, wt_error *error) {
    if (!figures) {
        return true;
    }
    figure_layout layout = {0};
    if (!WT_NEW(layout.panels, figure->panel_count, error)) {
        return false;
    }
    lay_out(&layout, figure);
    wt_script script;
    bool ok = wt_script_open(&script, figures, figure->name, figure->title, figure->caption,
                             layout.height, error);
    if (ok) {
        write_figure(&script, figure, &layout);
        ok = wt_script_close(&script, error);
    }
    free(layout.panels);
    return ok;
}
