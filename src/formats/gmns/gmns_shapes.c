#include "formats/gmns/gmns_shapes.h"

#include "base/memory.h"

#include <string.h>

/* Each link keeps its own bends, so sharing a long shape without limit would fill the memory. */
enum {
    MAX_SHARED_BYTES = 1000,
    MAX_SHARERS = 32
};

typedef struct shape {
    int wkt; /* among the rows' texts */
    int sharers;
} shape;

static void hand_out(wt_link_rows *rows, shape *shape_of_id, wt_notes *notes) {
    for (wt_link_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        shape *found = &shape_of_id[row->geometry_id];
        if (row->geometry != 0) {
            continue;
        }
        if (++found->sharers > MAX_SHARERS &&
            strnlen(wt_row_text(rows, found->wkt), MAX_SHARED_BYTES + 1) > MAX_SHARED_BYTES) {
            wt_note(notes, WT_NOTE_WARNING, "links drawn straight for want of a readable shape",
                    (wt_place){rows->path, row->line},
                    "more than %d links share the long geometry \"%.60s\"; give each its own part",
                    MAX_SHARERS, wt_row_text(rows, row->geometry_id));
        } else {
            row->geometry = found->wkt;
        }
    }
}

bool wt_gmns_read_shapes(wt_reading *reading, const char *folder, wt_link_rows *rows,
                         wt_error *error) {
    char *path = NULL;
    if (wt_link_has_field(&rows->columns, WT_FIELD_GEOMETRY_ID) &&
        !wt_find_in_folder(folder, "geometry.csv", &path, error)) {
        return false;
    }
    if (!path) {
        return true;
    }
    wt_table *table = wt_table_open(reading, path, "geometry_id", error);
    int id = table ? wt_table_require(table, "geometry_id", error) : -1;
    int wkt = id >= 0 ? wt_table_require(table, "geometry", error) : -1;
    int known = rows->texts.count;
    shape *shape_of_id = NULL;
    bool ok = wkt >= 0 && WT_NEW(shape_of_id, known, error);
    while (ok && wt_table_next(table)) {
        int number = wt_names_find(&rows->texts, wt_table_id(table, id));
        if (number > 0 && number < known && shape_of_id[number].wkt == 0) {
            shape_of_id[number].wkt = wt_names_add(&rows->texts, wt_table_text(table, wkt), error);
            ok = shape_of_id[number].wkt >= 0;
        }
    }
    ok = ok && wt_table_finish(table, error);
    if (ok) {
        hand_out(rows, shape_of_id, &reading->notes);
    }
    wt_table_free(table);
    free(shape_of_id);
    free(path);
    return ok;
}
