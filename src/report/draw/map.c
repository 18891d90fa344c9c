#include "report/draw/map.h"

#include "base/assets.h"
#include "base/memory.h"
#include "report/draw/map_sheet.h"

#include <math.h>

enum {
    LEAST_HEIGHT = 470, /* what the legend needs */
    MOST_MAP_HEIGHT = 860,
    MOST_DETAILED_HEIGHT = 1150, /* for a network too large to be lettered */
    WIDTH_COUNT = WT_WIDTH_STEPS + 1,
    CLOSED_GROUP = WT_MOST_SHADES * WIDTH_COUNT,
    GROUP_COUNT
};

const char *wt_map_obstacle(const wt_network *network) {
    return wt_drawing_obstacle(network);
}

/* The corners of what is shown: the whole network or, where a large one changes only in a part of
 * it, that part and its surroundings. */
static void choose_view(const wt_map_sheet *sheet, wt_point *low, wt_point *high) {
    const wt_drawing *drawing = sheet->drawing;
    wt_point least = {INFINITY, INFINITY}, most = {-INFINITY, -INFINITY};
    for (int link = 0; link < sheet->network->link_count; link++) {
        bool large = sheet->shading.closed[link] || sheet->shading.width[link] > WT_WIDTH_STEPS / 5;
        for (size_t i = drawing->first_point[link]; large && i < drawing->first_point[link + 1];
             i++) {
            least = (wt_point){fmin(least.x, drawing->points[i].x),
                               fmin(least.y, drawing->points[i].y)};
            most =
                (wt_point){fmax(most.x, drawing->points[i].x), fmax(most.y, drawing->points[i].y)};
        }
    }
    double size = fmax(most.x - least.x, most.y - least.y);
    double margin = fmax(size / 5, 6 * drawing->typical_length);
    *low = (wt_point){0, 0};
    *high = (wt_point){drawing->width, drawing->height};
    if (sheet->changes && !wt_sheet_is_lettered(sheet) && size > 0 && size + 2 * margin < 0.8) {
        *low = (wt_point){least.x - margin, least.y - margin};
        *high = (wt_point){most.x + margin, most.y + margin};
    }
}

static void fit_sheet(wt_map_sheet *sheet) {
    wt_point low, high;
    choose_view(sheet, &low, &high);
    double width = high.x - low.x, height = high.y - low.y;
    double side = wt_sheet_is_lettered(sheet) ? 84 : 20,
           end = wt_sheet_is_lettered(sheet) ? 36 : 10;
    double room_down = wt_sheet_is_lettered(sheet) ? MOST_MAP_HEIGHT : MOST_DETAILED_HEIGHT;
    sheet->scale = fmin((WT_LEGEND_LEFT - 2 * side) / fmax(width, 0.01),
                        (room_down - 2 * end) / fmax(height, 0.01));
    if (sheet->network->node_count <= 12) {
        sheet->scale = fmin(sheet->scale, 480 / fmax(height, 0.01));
    }
    double frame = WT_TITLE_HEIGHT + WT_MAP_FOOT;
    sheet->height = (int)fmax(LEAST_HEIGHT, frame + 2 * end + sheet->scale * height);
    sheet->origin =
        (wt_point){(WT_LEGEND_LEFT - sheet->scale * (low.x + high.x)) / 2,
                   WT_MAP_FOOT + (sheet->height - frame - sheet->scale * (low.y + high.y)) / 2};
    double room = 1.1 * sqrt(sheet->drawing->typical_length * sheet->scale);
    sheet->full_width = round(10 * fmax(3.6, fmin(room * (sheet->changes ? 1.2 : 1), 16))) / 10;
}

bool wt_sheet_shows(const wt_map_sheet *sheet, int link) {
    size_t first = sheet->drawing->first_point[link], end = sheet->drawing->first_point[link + 1];
    for (size_t i = first; i < end; i++) {
        wt_point at = wt_sheet_place(sheet, sheet->drawing->points[i]);
        if (at.x < 0 || at.x > WT_LEGEND_LEFT - 8 || at.y < WT_MAP_FOOT ||
            at.y > sheet->height - WT_TITLE_HEIGHT) {
            return false;
        }
    }
    return first < end && (sheet->streets.street_of_link[link] >= 0 || wt_sheet_is_lettered(sheet));
}

/* The unit vector to the right of the way from `from` to `to`, or zero. */
static wt_point right_of(wt_point from, wt_point to) {
    double length = hypot(to.x - from.x, to.y - from.y);
    return length > 0 ? (wt_point){(to.y - from.y) / length, (from.x - to.x) / length}
                      : (wt_point){0, 0};
}

static double hundredths(double value) {
    return round(100 * value) / 100 + 0.0;
}

static void write_link(const wt_map_sheet *sheet, int link) {
    const wt_drawing *drawing = sheet->drawing;
    size_t first = drawing->first_point[link], end = drawing->first_point[link + 1];
    for (size_t i = first; i < end; i++) {
        wt_point at = wt_sheet_place(sheet, drawing->points[i]), side = {0, 0};
        if (drawing->two_way[link]) {
            side = right_of(drawing->points[i - (i > first)], drawing->points[i + (i + 1 < end)]);
        }
        wt_script_write(sheet->script.data, "%g %g %g %g\n", hundredths(at.x), hundredths(at.y),
                        hundredths(side.x), hundredths(side.y));
    }
    fputc('\n', sheet->script.data);
}

static void write_group(const wt_map_sheet *sheet, int group, int block, int link,
                        const int *next) {
    for (; link >= 0; link = next[link]) {
        write_link(sheet, link);
    }
    fputc('\n', sheet->script.data);
    double share = (double)(group % WIDTH_COUNT) / WT_WIDTH_STEPS;
    FILE *file = sheet->script.commands;
    if (group == CLOSED_GROUP) {
        wt_script_write(
            file,
            ", \\\n  data index %d using (x(0.4)):(y(0.4)) with lines lw 1.4 * closed_width "
            "lc rgb 'white', \\\n  data index %d using (x(0.4)):(y(0.4)) with lines lw "
            "closed_width "
            "dt closed_dashes lc rgb closed_colour",
            block, block);
        return;
    }
    wt_script_write(
        file, ", \\\n  data index %d using (x(%g)):(y(%g)) with lines lw pen(%g) lc rgb shades[%d]",
        block, share, share, share, group / WIDTH_COUNT + 1);
}

/* Links of one shade and width form a group: one block of data, and one curve to gnuplot. A closed
 * link is in the group of those too, over the fall in flow that it shows. */
static bool write_links(const wt_map_sheet *sheet, wt_error *error) {
    int *next = NULL, first[GROUP_COUNT], link_count = sheet->network->link_count;
    if (!WT_NEW(next, 2 * (size_t)link_count, error)) {
        return false;
    }
    int *next_closed = next + link_count;
    for (int group = 0; group < GROUP_COUNT; group++) {
        first[group] = -1;
    }
    for (int link = link_count - 1; link >= 0; link--) {
        if (!wt_sheet_shows(sheet, link)) {
            continue;
        }
        int group = sheet->shading.shade[link] * WIDTH_COUNT + sheet->shading.width[link];
        next[link] = first[group];
        first[group] = link;
        if (sheet->shading.closed[link]) {
            next_closed[link] = first[CLOSED_GROUP];
            first[CLOSED_GROUP] = link;
        }
    }
    fputs("# A block for each colour and width, and in it a paragraph for each link.\n"
          "# Columns: x and y in pixels; the way to the right-hand side on a two-way road.\n",
          sheet->script.data);
    fputs("plot NaN", sheet->script.commands);
    for (int group = 0, block = 0; group < GROUP_COUNT; group++) {
        if (first[group] >= 0) {
            write_group(sheet, group, block++, first[group],
                        group == CLOSED_GROUP ? next_closed : next);
        }
    }
    fputs("\nunset arrow\nunset object\n", sheet->script.commands);
    free(next);
    return true;
}

static void write_palette(FILE *file, const wt_palette *palette) {
    fprintf(file, "# %s, from the lowest.\narray shades[%d] = [", palette->meaning,
            palette->shade_count);
    for (int shade = 0; shade < palette->shade_count; shade++) {
        fprintf(file, "%s0x%06x", shade > 0 ? ", " : "", palette->colours[shade]);
    }
    fputs("]\n", file);
}

static bool write_sheet(wt_map_sheet *sheet, wt_figures *figures, const wt_map *map,
                        wt_error *error) {
    fit_sheet(sheet);
    if (!wt_script_open(&sheet->script, figures, map->name, map->title, map->caption, sheet->height,
                        error)) {
        return false;
    }
    write_palette(sheet->script.commands, sheet->shading.palette);
    wt_script_write(sheet->script.commands, "widest = %g\nthinnest = %g\n%s\n", sheet->full_width,
                    hundredths(fmax(0.6, fmin(sheet->full_width / 8, 1.4))),
                    wt_asset_text("map.gp"));
    wt_sheet_write_legend(sheet);
    if (wt_sheet_is_lettered(sheet)) {
        wt_sheet_write_lettering(sheet);
    }
    bool written = (wt_sheet_is_lettered(sheet) || wt_sheet_write_street_names(sheet, error)) &&
                   write_links(sheet, error);
    return wt_script_close(&sheet->script, error) && written;
}

bool wt_figures_add_map(wt_figures *figures, const wt_map *map, wt_error *error) {
    if (!figures || wt_map_obstacle(map->network)) {
        return true;
    }
    wt_drawing *drawing = wt_drawing_create(map->network, error);
    wt_map_sheet sheet = {.network = map->network, .drawing = drawing, .changes = map->base_flow};
    bool ok = drawing && wt_street_plan_init(&sheet.streets, map->network, error) &&
              wt_shading_build(&sheet.shading, map, error) &&
              write_sheet(&sheet, figures, map, error);
    wt_shading_clear(&sheet.shading);
    wt_street_plan_clear(&sheet.streets);
    wt_drawing_free(drawing);
    return ok;
}
