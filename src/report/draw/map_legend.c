/* A map's legend, in a column to its right, and the small print under it. */
#include "base/number.h"
#include "report/draw/axis.h"
#include "report/draw/map_sheet.h"

#include <math.h>

enum {
    ROW_HEIGHT = 22,
    SAMPLE_LENGTH = 26,
    TEXT_LEFT = WT_LEGEND_LEFT + SAMPLE_LENGTH + 20
};

/* These write at the height `*y`, and move it down. */
static void write_heading(FILE *file, int *y, const char *heading) {
    *y -= ROW_HEIGHT / 2;
    wt_script_write(file, "set label \"%s\" at %d, %d font bold(10)\n", heading, WT_LEGEND_LEFT,
                    *y);
    *y -= ROW_HEIGHT + 2;
}

/* The caller ends the line, with the sample's pen. */
static void start_row(FILE *file, int *y, const char *label) {
    wt_script_write(file,
                    "set label \"%s\" at %d, %d font sized(10)\n"
                    "set arrow from %d, %d rto %d, 0 nohead ",
                    label, TEXT_LEFT, *y, WT_LEGEND_LEFT + 6, *y, SAMPLE_LENGTH);
    *y -= ROW_HEIGHT;
}

static void write_colours(const wt_map_sheet *sheet, int *y) {
    FILE *file = sheet->script.commands;
    const wt_shading *shading = &sheet->shading;
    bool used[WT_MOST_SHADES] = {false}, closures = false;
    for (int link = 0; link < sheet->network->link_count; link++) {
        used[shading->shade[link]] |= !shading->closed[link];
        closures |= shading->closed[link];
    }
    write_heading(file, y, shading->colour_title);
    for (int row = 0; row < shading->palette->shade_count; row++) {
        int shade = shading->legend_order[row];
        if (used[shade] || !shading->optional[shade]) {
            start_row(file, y, shading->labels[shade]);
            wt_script_write(file, "lw %d lc rgb shades[%d]\n", shade == 0 ? 2 : 6, shade + 1);
        }
    }
    if (closures) {
        start_row(file, y, "closed");
        fputs("lw closed_width dt closed_dashes lc rgb closed_colour\n", file);
    }
}

static void write_widths(const wt_map_sheet *sheet, int *y) {
    static const double shares[] = {1, 0.6, 0.2};
    FILE *file = sheet->script.commands;
    write_heading(file, y, sheet->shading.width_title);
    for (int row = 0; row < 3; row++) {
        char text[WT_NUMBER_SIZE];
        start_row(file, y, wt_format_readable(text, shares[row] * sheet->shading.full_value));
        wt_script_write(file, "lw pen(%g) lc rgb muted\n", shares[row]);
    }
}

static void write_scale_bar(const wt_map_sheet *sheet, int y) {
    double pixels_per_km = sheet->scale / sheet->drawing->kilometres;
    double kilometres = wt_round_step(50 / pixels_per_km);
    char text[WT_NUMBER_SIZE];
    wt_script_write(sheet->script.commands,
                    "set arrow from %d, %d rto %g, 0 heads size 4, 90 lw 1.2 lc rgb ink\n"
                    "set label \"%s %s\" at %g, %d font sized(10)\n",
                    WT_LEGEND_LEFT + 4, y, round(kilometres * pixels_per_km),
                    wt_format_readable(text, kilometres < 1 ? 1000 * kilometres : kilometres),
                    kilometres < 1 ? "m" : "km",
                    WT_LEGEND_LEFT + 14 + round(kilometres * pixels_per_km), y);
}

static void write_small_print(const wt_map_sheet *sheet) {
    FILE *file = sheet->script.commands;
    const wt_drawing *drawing = sheet->drawing;
    bool two_way = false;
    for (int link = 0; link < sheet->network->link_count; link++) {
        two_way |= drawing->two_way[link];
    }
    fprintf(file, "set label \"%s%s",
            drawing->schematic ? "Schematic: the network has no coordinates. " : "",
            two_way ? "Each direction is drawn on its right-hand side. " : "");
    if (drawing->unplaced_links > 0) {
        fprintf(file, "Links left out for lack of coordinates: %d.", drawing->unplaced_links);
    }
    fputs("\" at 16, 16 font sized(9) tc rgb muted\n", file);
    if (*sheet->network->credit) {
        wt_script_write(
            file, "set label %t noenhanced at %d, 16 right font sized(9) tc rgb muted\n",
            sheet->network->credit, (int)sizeof sheet->network->credit, WT_FIGURE_WIDTH - 16);
    }
}

void wt_sheet_write_legend(const wt_map_sheet *sheet) {
    int y = sheet->height - WT_TITLE_HEIGHT - 8;
    write_colours(sheet, &y);
    write_widths(sheet, &y);
    if (sheet->drawing->kilometres > 1e-6) {
        write_scale_bar(sheet, y - ROW_HEIGHT / 2);
    }
    write_small_print(sheet);
}
