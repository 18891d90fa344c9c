/* Writes demand as CSV. */
#include "base/csv.h"
#include "formats/demand/demand.h"

static void write_end(wt_csv *csv, const wt_demand *demand, int end) {
    if (demand->kind == WT_ENDS_BY_POINT) {
        wt_csv_number(csv, demand->ends[end].at.x);
        wt_csv_number(csv, demand->ends[end].at.y);
    } else {
        wt_csv_text(csv, wt_names_at(&demand->ids, end));
    }
}

void wt_write_long_csv(const wt_demand *demand, const char *header, FILE *out) {
    wt_csv csv = {.file = out};
    if (demand->kind == WT_ENDS_BY_POINT) {
        header = "origin_x,origin_y,destination_x,destination_y,volume";
    } else if (demand->kind == WT_ENDS_BY_NODE) {
        header = "origin_node,destination_node,volume";
    }
    wt_csv_plain(&csv, header);
    wt_csv_end_row(&csv);
    for (size_t i = 0; i < demand->matrix.count; i++) {
        const wt_trip *trip = &demand->matrix.trips[i];
        write_end(&csv, demand, trip->origin);
        write_end(&csv, demand, trip->destination);
        wt_csv_number(&csv, trip->volume);
        wt_csv_end_row(&csv);
    }
}

void wt_write_square_csv(const wt_demand *demand, FILE *out) {
    wt_csv csv = {.file = out};
    const wt_matrix *matrix = &demand->matrix;
    wt_csv_plain(&csv, "origin/destination");
    for (int end = 0; end < demand->ids.count; end++) {
        write_end(&csv, demand, end);
    }
    wt_csv_end_row(&csv);
    size_t next = 0;
    for (int origin = 0; origin < demand->ids.count; origin++) {
        write_end(&csv, demand, origin);
        for (int destination = 0; destination < demand->ids.count; destination++) {
            bool listed = next < matrix->count && matrix->trips[next].origin == origin &&
                          matrix->trips[next].destination == destination;
            wt_csv_number(&csv, listed ? matrix->trips[next++].volume : 0);
        }
        wt_csv_end_row(&csv);
    }
}
