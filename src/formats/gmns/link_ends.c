#include "formats/gmns/link_ends.h"

#include "base/c_locale.h"
#include "formats/network/coordinates.h"
#include "network/lengths.h"

#include <stdlib.h>

enum {
    KEY_SIZE = 64
};

/* About 10 cm in degrees; in a plane, as good as equal. */
static const double cell_size = 1e-6;

static void name_cell(char key[KEY_SIZE], wt_point point, int east, int north) {
    wt_print(key, KEY_SIZE, "%.17g %.17g", floor(point.x / cell_size) + east,
             floor(point.y / cell_size) + north);
}

static int find_node(const wt_link_ends *ends, wt_point point) {
    static const int steps[] = {0, -1, 1};
    int node = -1;
    for (int i = 0; node < 0 && i < 9; i++) {
        char key[KEY_SIZE];
        name_cell(key, point, steps[i % 3], steps[i / 3]);
        node = wt_names_find(&ends->cells, key);
    }
    return node;
}

static int node_at(wt_link_ends *ends, wt_point point, wt_error *error) {
    int node = find_node(ends, point);
    if (node >= 0) {
        return node;
    }
    char key[KEY_SIZE], id[KEY_SIZE];
    name_cell(key, point, 0, 0);
    wt_print(id, sizeof id, "%d", ends->cells.count + 1);
    return wt_names_add(&ends->cells, key, error) < 0
               ? -1
               : wt_network_add_node(ends->network, id, error);
}

static double gap(wt_point a, wt_point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

/* A line may be drawn against its link, which shows once either node has its place. */
static void place_nodes(wt_network *network, const wt_link_row *row, wt_point first,
                        wt_point last) {
    wt_point *from = &network->nodes[row->from].at, *to = &network->nodes[row->to].at;
    bool backwards = row->drawn_backwards;
    if (wt_point_known(*from)) {
        backwards = gap(*from, last) < gap(*from, first);
    } else if (wt_point_known(*to)) {
        backwards = gap(*to, first) < gap(*to, last);
    }
    *from = wt_point_known(*from) ? *from : (backwards ? last : first);
    *to = wt_point_known(*to) ? *to : (backwards ? first : last);
}

bool wt_link_ends_place(wt_link_ends *ends, const char *wkt, wt_link_row *row, wt_place place,
                        wt_error *error) {
    wt_line line = {0};
    bool ok = wt_scan_line(wkt, &line, error);
    if (ok && row->from < 0 && (line.count < 2 || line.broken)) {
        wt_note(ends->notes, WT_NOTE_ERROR, "links without a node", place,
                "this link has no node ids, and its shape \"%.40s\" is not one unbroken line; "
                "split it into single parts, or remove it",
                wkt);
    } else if (ok && line.count >= 2) {
        wt_point first = line.points[0], last = line.points[line.count - 1];
        if (row->from < 0) {
            row->drawn_backwards = false;
            row->from = node_at(ends, first, error);
            row->to = row->from < 0 ? -1 : node_at(ends, last, error);
            ok = row->to >= 0;
        }
        if (ok) {
            place_nodes(ends->network, row, first, last);
        }
    }
    free(line.points);
    return ok;
}

bool wt_link_ends_check(const wt_link_ends *ends, const wt_link_rows *rows, wt_error *error) {
    wt_line line = {0};
    bool ok = true;
    for (size_t r = 0; ok && ends->cells.count > 0 && r < rows->count; r++) {
        const wt_link_row *row = &rows->rows[r];
        if (r > 0 && row->line == row[-1].line) {
            continue;
        }
        ok = wt_scan_line(wt_row_text(rows, row->geometry), &line, error);
        for (size_t i = 1; ok && i + 1 < line.count; i++) {
            char key[KEY_SIZE];
            name_cell(key, line.points[i], 0, 0);
            int node = wt_names_find(&ends->cells, key);
            if (node >= 0 && node != row->from && node != row->to) {
                wt_note(ends->notes, WT_NOTE_WARNING, "lines that meet and do not join",
                        (wt_place){rows->path, row->line},
                        "another line ends on link %s at %.9g %.9g, but links join only at their "
                        "ends; split the lines at their junctions",
                        wt_row_text(rows, row->id), line.points[i].x, line.points[i].y);
            }
        }
    }
    free(line.points);
    return ok;
}

void wt_link_ends_clear(wt_link_ends *ends) {
    wt_names_clear(&ends->cells);
}
