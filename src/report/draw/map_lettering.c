/* Node names, arrows and link values on the map of a small network, and street names on that of a
 * large one. */
#include "base/memory.h"
#include "base/number.h"
#include "report/draw/map_sheet.h"
#include "report/literal.h"

#include <math.h>

enum {
    MOST_BOXES = 256,
    MOST_VALUES = 24, /* links, for each to show its value */
    LONGEST_NAME = 20,
    LONGEST_STREET = 32,
    STREETS_NAMED = 14,
    SHORT_NAME = 2, /* fits inside its node */
    BADGE_RADIUS = 12,
    DIRECTIONS = 16
};

typedef struct box {
    wt_point centre, half;
} box;

/* The room that text has taken so far. */
typedef struct lettering {
    const wt_map_sheet *sheet;
    box boxes[MOST_BOXES];
    int box_count;
} lettering;

static bool overlap(box a, box b) {
    return fabs(a.centre.x - b.centre.x) < a.half.x + b.half.x &&
           fabs(a.centre.y - b.centre.y) < a.half.y + b.half.y;
}

static void take_room(lettering *page, box room) {
    if (page->box_count < MOST_BOXES) {
        page->boxes[page->box_count++] = room;
    }
}

/* Roughly how many pixels of road, weighted by width, lie under `room`. */
static double road_under(const wt_map_sheet *sheet, box room) {
    const wt_drawing *drawing = sheet->drawing;
    double covered = 0;
    for (int link = 0; link < sheet->network->link_count; link++) {
        double width = 1 + sheet->full_width * sheet->shading.width[link] / WT_WIDTH_STEPS;
        for (size_t i = drawing->first_point[link]; i + 1 < drawing->first_point[link + 1]; i++) {
            wt_point from = wt_sheet_place(sheet, drawing->points[i]);
            wt_point to = wt_sheet_place(sheet, drawing->points[i + 1]);
            wt_point half = {(to.x - from.x) / 2, (to.y - from.y) / 2};
            box reach = {{from.x + half.x, from.y + half.y},
                         {fabs(half.x) + width, fabs(half.y) + width}};
            int steps = overlap(room, reach) ? 1 + (int)(hypot(half.x, half.y) / 2) : 0;
            for (int step = 0; step < steps; step++) {
                double along = (2.0 * step + 1) / steps;
                box dot = {{from.x + along * half.x, from.y + along * half.y},
                           {width / 2, width / 2}};
                covered += overlap(room, dot) ? width : 0;
            }
        }
    }
    return covered;
}

/* Infinite where `room` is taken or off the map. */
static double cost_of(const lettering *page, box room) {
    if (room.centre.x - room.half.x < 2 || room.centre.x + room.half.x > WT_LEGEND_LEFT - 2) {
        return INFINITY;
    }
    for (int i = 0; i < page->box_count; i++) {
        if (overlap(room, page->boxes[i])) {
            return INFINITY;
        }
    }
    return road_under(page->sheet, room);
}

static double distance_to(box room, wt_point at) {
    return hypot(fmax(0, fabs(at.x - room.centre.x) - room.half.x),
                 fmax(0, fabs(at.y - room.centre.y) - room.half.y));
}

/* Text that is nearer to some node than to its own point would be read as that node's name. */
static bool misleads(const wt_map_sheet *sheet, box room, wt_point own) {
    for (int node = 0; node < sheet->network->node_count; node++) {
        wt_point at = wt_sheet_place(sheet, sheet->drawing->node_at[node]);
        if ((at.x != own.x || at.y != own.y) && !isnan(at.x) &&
            distance_to(room, at) < distance_to(room, own) + 2) {
            return true;
        }
    }
    return false;
}

/* Writes `text` on the clearest side of `at`, or not at all if there is no room. */
static void write_beside(lettering *page, wt_point at, double gap, const char *text,
                         const char *style) {
    wt_point half = {wt_literal_width(text, LONGEST_NAME) * 3.4 + 2, 8};
    box best = {at, half};
    double least = INFINITY;
    for (int i = 0; i < DIRECTIONS; i++) {
        double angle = M_PI / 2 + 2 * M_PI * i / DIRECTIONS, dx = cos(angle), dy = sin(angle);
        double edge = 1 / fmax(fabs(dx), fabs(dy));
        box room = {{at.x + dx * (gap + edge * half.x), at.y + dy * (gap + edge * half.y)}, half};
        double cost = cost_of(page, room) + (i % 4 == 0 ? 0 : 0.5);
        if (cost < least && !misleads(page->sheet, room, at)) {
            least = cost;
            best = room;
        }
    }
    if (isfinite(least)) {
        take_room(page, best);
        wt_script_write(page->sheet->script.commands,
                        "set label %t noenhanced at %g, %g center front %s\n", text, LONGEST_NAME,
                        round(best.centre.x), round(best.centre.y), style);
    }
}

static bool names_are_short(const wt_network *network) {
    for (int node = 0; node < network->node_count; node++) {
        if (wt_literal_width(wt_names_at(&network->node_ids, node), SHORT_NAME + 1) > SHORT_NAME) {
            return false;
        }
    }
    return true;
}

static void write_nodes(lettering *page) {
    const wt_map_sheet *sheet = page->sheet;
    const wt_network *network = sheet->network;
    bool inside = names_are_short(network);
    double radius =
        inside ? BADGE_RADIUS : round(2 + sheet->full_width / (network->node_count > 12 ? 5 : 2));
    for (int pass = 0; pass < 2; pass++) {
        for (int node = 0; node < network->node_count; node++) {
            wt_point at = wt_sheet_place(sheet, sheet->drawing->node_at[node]);
            const char *name = wt_names_at(&network->node_ids, node);
            if (isnan(at.x)) {
                continue;
            }
            if (pass == 0) {
                take_room(page, (box){at, {radius * 0.7, radius * 0.7}});
                wt_script_write(sheet->script.commands,
                                "set object circle at %g, %g size %g front fc rgb \"white\" "
                                "fs solid border lc rgb ink\n",
                                round(at.x), round(at.y), radius);
            } else if (inside) {
                wt_script_write(sheet->script.commands,
                                "set label %t noenhanced at %g, %g center front font sized(9)\n",
                                name, SHORT_NAME, round(at.x), round(at.y));
            } else {
                write_beside(page, at, radius + 4, name,
                             network->node_count > 12 ? "font sized(9)" : "font bold(9)");
            }
        }
    }
}

/* Marks the middle of a link with its direction, and its value if there are few. */
static void write_middle(lettering *page, int link) {
    const wt_map_sheet *sheet = page->sheet;
    size_t first = sheet->drawing->first_point[link], end = sheet->drawing->first_point[link + 1];
    size_t middle = first + (end - first) / 2;
    wt_point from = wt_sheet_place(sheet, sheet->drawing->points[middle - 1]);
    wt_point to = wt_sheet_place(sheet, sheet->drawing->points[middle]);
    double length = hypot(to.x - from.x, to.y - from.y);
    if (length < 1) {
        return;
    }
    wt_point way = {(to.x - from.x) / length, (to.y - from.y) / length};
    wt_point at = {(from.x + to.x) / 2, (from.y + to.y) / 2};
    double width = 1 + sheet->full_width * sheet->shading.width[link] / WT_WIDTH_STEPS;
    double gap = width / 2 + 9;
    if (sheet->drawing->two_way[link]) {
        at = (wt_point){at.x + way.y * (width + 10), at.y - way.x * (width + 10)};
        gap = 0;
    } else {
        double size = round(10 + 1.3 * width);
        wt_script_write(sheet->script.commands,
                        "set arrow from %g, %g to %g, %g head filled size %g, 28 fixed front "
                        "lc rgb shades[%d]\n",
                        at.x, at.y, at.x + way.x * size / 2, at.y + way.y * size / 2, size,
                        sheet->shading.shade[link] + 1);
    }
    if (sheet->network->link_count <= MOST_VALUES) {
        double value = sheet->shading.value[link];
        char text[WT_NUMBER_SIZE + 1] = "+";
        value = fabs(value) > 1e-5 * sheet->shading.full_value ? value : 0;
        wt_format_readable(text + (sheet->changes && value > 0), value);
        write_beside(page, at, gap, text, "font sized(10)");
    }
}

void wt_sheet_write_lettering(const wt_map_sheet *sheet) {
    lettering page = {.sheet = sheet};
    write_nodes(&page);
    for (int link = 0; link < sheet->network->link_count; link++) {
        if (sheet->drawing->first_point[link] < sheet->drawing->first_point[link + 1]) {
            write_middle(&page, link);
        }
    }
}

/* A short line leads from the link to its name, which stands where it hides least. */
static void write_street_name(lettering *page, int link) {
    const wt_map_sheet *sheet = page->sheet;
    size_t first = sheet->drawing->first_point[link], end = sheet->drawing->first_point[link + 1];
    wt_point from = wt_sheet_place(sheet, sheet->drawing->points[first + (end - first) / 2 - 1]);
    wt_point to = wt_sheet_place(sheet, sheet->drawing->points[first + (end - first) / 2]);
    wt_point at = {(from.x + to.x) / 2, (from.y + to.y) / 2}, tip = at;
    char name[WT_PLACE_SIZE];
    wt_street_short_name(name, &sheet->streets, sheet->streets.street_of_link[link]);
    box best = {at, {wt_literal_width(name, LONGEST_STREET) * 3.4 + 2, 8}};
    double least = INFINITY;
    for (int i = 0; i < DIRECTIONS; i++) {
        double angle = 4 * M_PI * i / DIRECTIONS, gap = 2 * i < DIRECTIONS ? 14 : 40;
        double dx = cos(angle), dy = sin(angle), edge = 1 / fmax(fabs(dx), fabs(dy));
        box room = {
            {at.x + dx * (gap + edge * best.half.x), at.y + dy * (gap + edge * best.half.y)},
            best.half};
        double cost = cost_of(page, room) + gap / 2;
        if (cost < least && room.centre.y > WT_MAP_FOOT + 8 &&
            room.centre.y < sheet->height - WT_TITLE_HEIGHT) {
            least = cost;
            best = room;
            tip = (wt_point){at.x + dx * gap, at.y + dy * gap};
        }
    }
    if (isfinite(least)) {
        take_room(page, best);
        take_room(page, (box){{(at.x + tip.x) / 2, (at.y + tip.y) / 2},
                              {fabs(at.x - tip.x) / 2, fabs(at.y - tip.y) / 2}});
        wt_script_write(sheet->script.commands,
                        "set label %t noenhanced at %g, %g center front font sized(9)\n"
                        "set arrow from %g, %g to %g, %g nohead front lw 0.7 lc rgb ink\n",
                        name, LONGEST_STREET, round(best.centre.x), round(best.centre.y),
                        round(at.x), round(at.y), round(tip.x), round(tip.y));
    }
}

bool wt_sheet_write_street_names(const wt_map_sheet *sheet, wt_error *error) {
    const wt_street_plan *plan = &sheet->streets;
    lettering page = {.sheet = sheet};
    double *size = NULL;
    if (!WT_NEW(size, sheet->network->link_count, error)) {
        return false;
    }
    for (int link = 0; link < sheet->network->link_count; link++) {
        int street = plan->street_of_link[link];
        if (street >= 0 && plan->streets[street].named && sheet->shading.width[link] > 1 &&
            wt_sheet_shows(sheet, link)) {
            size[link] = fabs(sheet->shading.value[link]);
        }
    }
    size_t best[STREETS_NAMED];
    for (int i = 0, count = wt_street_top_links(plan, size, best, STREETS_NAMED); i < count; i++) {
        write_street_name(&page, (int)best[i]);
    }
    free(size);
    return true;
}
