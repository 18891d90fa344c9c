#include "report/draw/zone_map.h"

#include "base/assets.h"
#include "base/number.h"
#include "report/draw/axis.h"
#include "report/draw/map_sheet.h"

#include <math.h>
#include <string.h>

enum {
    MARGIN = 60,
    MOST_NAMED = 12,
    NAME_WIDTH = 24,
    ROW_HEIGHT = 24
};

static const char LOSS[] = "#d6604d", GAIN[] = "#4393c3";

typedef struct zone_sheet {
    wt_map_sheet sheet;
    const wt_zone_map *map;
    double largest, widest; /* a value, and its radius in pixels */
} zone_sheet;

static double radius_of(const zone_sheet *s, double value) {
    return round(10 * s->widest * sqrt(fabs(value) / s->largest)) / 10;
}

static wt_point place(const zone_sheet *s, wt_point at) {
    at = wt_sheet_place(&s->sheet, at);
    return (wt_point){round(10 * at.x) / 10, round(10 * at.y) / 10};
}

/* Block 0 is the links; 1 the losses, 2 the gains and 3 the crosses, each after a point that is
 * off the sheet so that no block is empty. */
static void write_data(const zone_sheet *s) {
    const wt_drawing *drawing = s->sheet.drawing;
    FILE *data = s->sheet.script.data;
    fputs("# The links; then the losses, gains and crosses, as x, y and radius in pixels.\n", data);
    for (int link = 0; link < s->map->network->link_count; link++) {
        for (size_t i = drawing->first_point[link]; i < drawing->first_point[link + 1]; i++) {
            wt_point at = place(s, drawing->points[i]);
            wt_script_write(data, i + 1 < drawing->first_point[link + 1] ? "%g %g\n" : "%g %g\n\n",
                            at.x, at.y);
        }
    }
    for (int block = 1; block <= 3; block++) {
        fputs(block == 1 ? "\n-99 -99 1\n" : "\n\n-99 -99 1\n", data);
        for (const wt_zone_mark *mark = s->map->marks; mark < s->map->marks + s->map->count;
             mark++) {
            wt_point at = place(s, drawing->node_at[mark->node]);
            bool shown = block == 1   ? mark->value < 0
                         : block == 2 ? mark->value > 0
                                      : mark->crossed;
            if (shown && !isnan(at.x)) {
                wt_script_write(data, "%g %g %g\n", at.x, at.y, fmax(1, radius_of(s, mark->value)));
            }
        }
    }
}

static void write_names(const zone_sheet *s) {
    wt_point taken[MOST_NAMED];
    double half_width[MOST_NAMED];
    int count = 0;
    for (size_t i = 0; i < s->map->count && i < MOST_NAMED; i++) {
        const wt_zone_mark *mark = &s->map->marks[i];
        wt_point at = place(s, s->sheet.drawing->node_at[mark->node]);
        at.y += radius_of(s, mark->value) + 9;
        double half = fmin((double)strlen(mark->name), NAME_WIDTH) * WT_LETTER_WIDTH / 2;
        at.x = isnan(at.x) ? at.x : fmax(half, fmin(at.x, WT_LEGEND_LEFT - half));
        bool room = !isnan(at.x);
        for (int other = 0; other < count; other++) {
            room &= fabs(taken[other].x - at.x) > half + half_width[other] ||
                    fabs(taken[other].y - at.y) > 15;
        }
        if (room) {
            half_width[count] = half;
            taken[count++] = at;
            wt_script_write(s->sheet.script.commands,
                            "set label %t noenhanced at %g, %g center front font sized(10)\n",
                            mark->name, NAME_WIDTH, at.x, at.y);
        }
    }
}

/* A disc and its label at the height `*y`, which it moves down. */
static void write_key(FILE *file, double *y, const char *label, double radius, const char *colour) {
    *y -= fmax(radius + 4, ROW_HEIGHT / 2.0);
    wt_script_write(file,
                    "set object circle at %d, %g size %g fc rgb '%s' fs solid 0.75\n"
                    "set label \"%s\" at %d, %g font sized(10)\n",
                    WT_LEGEND_LEFT + 32, *y, radius, colour, label, WT_LEGEND_LEFT + 72, *y);
    *y -= fmax(radius + 4, ROW_HEIGHT / 2.0);
}

static void write_legend(const zone_sheet *s) {
    FILE *file = s->sheet.script.commands;
    double y = s->sheet.height - WT_TITLE_HEIGHT - ROW_HEIGHT,
           size = wt_round_step(s->largest / 2.5);
    char text[WT_NUMBER_SIZE];
    wt_script_write(file, "set label \"%s\" at %d, %g font bold(10)\n", s->map->unit,
                    WT_LEGEND_LEFT, y);
    y -= ROW_HEIGHT / 2.0;
    write_key(file, &y, "lost", 7, LOSS);
    write_key(file, &y, "gained", 7, GAIN);
    write_key(file, &y, wt_format_readable(text, size), radius_of(s, size), "#999999");
    write_key(file, &y, wt_format_readable(text, size / 5), radius_of(s, size / 5), "#999999");
    for (size_t i = 0; i < s->map->count; i++) {
        if (s->map->marks[i].crossed) {
            wt_script_write(file,
                            "set label \"%s\" at %d, %g point pt 2 lw 2 lc rgb ink offset 4, 0 "
                            "font sized(10)\n",
                            s->map->cross_label, WT_LEGEND_LEFT + 32, y - ROW_HEIGHT / 2.0);
            break;
        }
    }
    wt_script_write(file, "set label \"%s\" at 16, 16 font sized(9) tc rgb muted\n",
                    s->sheet.drawing->schematic ? "Schematic: the network has no coordinates."
                                                : "");
    wt_script_write(file, "set label %t noenhanced at %d, 16 right font sized(9) tc rgb muted\n",
                    s->map->network->credit, (int)sizeof s->map->network->credit,
                    WT_FIGURE_WIDTH - 16);
}

static bool write_sheet(zone_sheet *s, wt_figures *figures, wt_error *error) {
    wt_map_sheet *sheet = &s->sheet;
    double width = sheet->drawing->width, height = sheet->drawing->height;
    sheet->scale =
        fmin((WT_LEGEND_LEFT - 2 * MARGIN) / fmax(width, 0.01), 700 / fmax(height, 0.01));
    sheet->height = (int)fmax(360, WT_TITLE_HEIGHT + 2 * MARGIN + sheet->scale * height);
    sheet->origin = (wt_point){(WT_LEGEND_LEFT - sheet->scale * width) / 2,
                               (sheet->height - WT_TITLE_HEIGHT - sheet->scale * height) / 2};
    if (!wt_script_open(&sheet->script, figures, s->map->name, s->map->title, s->map->caption,
                        sheet->height, error)) {
        return false;
    }
    FILE *file = sheet->script.commands;
    wt_script_write(file, "widest = 1\n%s\n", wt_asset_text("map.gp"));
    write_legend(s);
    write_names(s);
    write_data(s);
    wt_script_write(file,
                    "set style fill transparent solid 0.75 border lc rgb 'white'\n"
                    "plot data index 0 using 1:2 with lines lw %g lc rgb '#c8c8c8', \\\n"
                    "  data index 1 using 1:2:3 with circles lc rgb '%s', \\\n"
                    "  data index 2 using 1:2:3 with circles lc rgb '%s', \\\n"
                    "  data index 3 using 1:2 with points pt 2 lw 2 lc rgb ink\n"
                    "unset object\n",
                    wt_sheet_is_lettered(sheet) ? 1.4 : 0.7, LOSS, GAIN);
    return wt_script_close(&sheet->script, error);
}

bool wt_figures_add_zone_map(wt_figures *figures, const wt_zone_map *map, wt_error *error) {
    if (!figures || map->count == 0 || wt_map_obstacle(map->network)) {
        return true;
    }
    wt_drawing *drawing = wt_drawing_create(map->network, error);
    zone_sheet s = {.sheet = {.network = map->network, .drawing = drawing},
                    .map = map,
                    .largest = fmax(fabs(map->marks[0].value), 1e-9),
                    .widest = fmax(12, fmin(30, 260 / sqrt((double)map->count)))};
    s.widest *= wt_sheet_is_lettered(&s.sheet) ? 1 : 0.6; /* a town's zones lie close together */
    bool ok = drawing && write_sheet(&s, figures, error);
    wt_drawing_free(drawing);
    return ok;
}
