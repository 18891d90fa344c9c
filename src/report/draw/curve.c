#include "report/draw/curve.h"

#include "report/draw/script.h"

#include <math.h>
#include <stdint.h>

enum {
    STRETCHES = 2000, /* more than a picture has pixels across */
    LONGEST_LABEL = 200
};

static double low_at(const wt_curve *curve, size_t i) {
    return curve->y[i * (curve->y_stride ? curve->y_stride : 1)];
}

static double high_at(const wt_curve *curve, size_t i) {
    if (curve->style != WT_CURVE_BAND) {
        return low_at(curve, i);
    }
    return curve->y_high[i * (curve->y_stride ? curve->y_stride : 1)];
}

/* Also true past either end, since the index before 0 wraps round. */
static bool is_blank(const wt_curve *curve, size_t i) {
    return i >= curve->count || !isfinite(curve->x[i]) || !isfinite(low_at(curve, i)) ||
           !isfinite(high_at(curve, i));
}

void wt_curve_measure(const wt_curve *curve, wt_range *x, wt_range *y) {
    for (size_t i = 0; i < curve->count; i++) {
        wt_range_include(x, curve->x[i]);
        if (!is_blank(curve, i)) {
            wt_range_include(y, low_at(curve, i));
            wt_range_include(y, high_at(curve, i));
        }
    }
}

/* Rows wait here for the next one, which decides whether they are lone. */
typedef struct row_writer {
    FILE *data;
    const wt_curve *curve;
    wt_curve_block block;
    size_t waiting;    /* a point's index */
    size_t run_length; /* points since the last blank */
} row_writer;

static void add_row(row_writer *writer, size_t i) {
    const wt_curve *curve = writer->curve;
    bool blank = is_blank(curve, i);
    if (writer->run_length > 0) {
        size_t at = writer->waiting;
        bool lone = blank && writer->run_length == 1;
        if (writer->block.point_count++ == 0) {
            wt_script_write(writer->data, "# %t\n", curve->label, LONGEST_LABEL);
        }
        wt_script_write(writer->data, "%g %g %g\n", curve->x[at], low_at(curve, at),
                        curve->style == WT_CURVE_BAND ? high_at(curve, at) : lone);
        writer->block.lone_points |= lone;
    } else if (!blank && writer->block.point_count > 0 && curve->style != WT_CURVE_POINTS) {
        fputc('\n', writer->data); /* one empty line breaks a line; two end the block */
    }
    writer->waiting = i;
    writer->run_length = blank ? 0 : writer->run_length + 1;
}

static void add_stretch(row_writer *writer, size_t first, size_t end) {
    const wt_curve *curve = writer->curve;
    size_t lowest = SIZE_MAX, highest = SIZE_MAX, blank = SIZE_MAX;
    for (size_t i = first; i < end; i++) {
        if (is_blank(curve, i)) {
            blank = blank < i ? blank : i;
            continue;
        }
        if (lowest == SIZE_MAX || low_at(curve, i) < low_at(curve, lowest)) {
            lowest = i;
        }
        if (highest == SIZE_MAX || high_at(curve, i) >= high_at(curve, highest)) {
            highest = i;
        }
    }
    for (size_t i = first; i < end; i++) {
        if (i == lowest || i == highest || i == blank || i == 0 || i == curve->count - 1) {
            add_row(writer, i);
        }
    }
}

wt_curve_block wt_curve_write(FILE *data, const wt_curve *curve) {
    row_writer writer = {.data = data, .curve = curve};
    size_t length = (curve->count + STRETCHES - 1) / STRETCHES;
    for (size_t first = 0; first < curve->count; first += length) {
        add_stretch(&writer, first, curve->count - first > length ? first + length : curve->count);
    }
    add_row(&writer, curve->count);
    if (writer.block.point_count > 0) {
        fputs("\n\n", data);
    }
    return writer.block;
}
