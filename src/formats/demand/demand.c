#include "formats/demand/demand.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/text/spelling.h"

#include <math.h>

/* Far above any real trip table, and far below where sums and powers overflow. */
static const double MAX_VOLUME = 1e15;

int wt_demand_end(wt_demand *demand, const char *id, long line, wt_error *error) {
    int count = demand->ids.count;
    if (!WT_RESERVE(demand->ends, demand->end_capacity, count + 1, error)) {
        return -1;
    }
    int end = wt_names_add(&demand->ids, id, error);
    if (end == count) {
        demand->ends[end] = (wt_trip_end){line, {NAN, NAN}};
    }
    /* Points are not zones: many of them may share a node. */
    int limit = demand->kind == WT_ENDS_BY_POINT ? WT_MAX_NODES : WT_MAX_ZONES;
    if (end >= limit) {
        wt_error_set(error, WT_BAD_INPUT,
                     "%s:%ld: more than %d origins and destinations, which is the limit",
                     demand->path, line, limit);
        return -1;
    }
    return end;
}

bool wt_demand_add(wt_demand *demand, wt_trip trip, long line, wt_notes *notes, wt_error *error) {
    if (trip.volume > 0 && trip.volume <= MAX_VOLUME) {
        return wt_matrix_add(&demand->matrix, trip, error);
    }
    if (trip.volume != 0) {
        wt_note(notes, WT_NOTE_ERROR, "impossible volumes", (wt_place){demand->path, line},
                "the volume from %.60s to %.60s is %g%s; give a number from 0 to %g",
                wt_names_at(&demand->ids, trip.origin), wt_names_at(&demand->ids, trip.destination),
                trip.volume, trip.volume < 0 ? ", which is negative" : "", MAX_VOLUME);
    }
    return true;
}

typedef struct numbered_end {
    long long id;
    int end;
} numbered_end;

static int compare_ids(const void *a, const void *b) {
    long long first = ((const numbered_end *)a)->id;
    long long second = ((const numbered_end *)b)->id;
    return (first > second) - (first < second);
}

static bool sort_ends(wt_demand *demand, wt_error *error) {
    int count = demand->ids.count;
    wt_demand sorted = {
        .path = demand->path, .kind = demand->kind, .lists_trips = demand->lists_trips};
    numbered_end *order = NULL;
    int *new_end = NULL;
    bool ok = WT_NEW(order, count, error) && WT_NEW(new_end, count, error);
    for (int end = 0; ok && end < count; end++) {
        order[end].end = end;
        wt_parse_integer(wt_names_at(&demand->ids, end), &order[end].id);
    }
    if (ok) {
        qsort(order, (size_t)count, sizeof *order, compare_ids);
    }
    for (int i = 0; ok && i < count; i++) {
        int end = order[i].end;
        new_end[end] =
            wt_demand_end(&sorted, wt_names_at(&demand->ids, end), demand->ends[end].line, error);
        ok = new_end[end] >= 0;
    }
    if (ok) {
        sorted.matrix = demand->matrix;
        for (size_t i = 0; i < sorted.matrix.count; i++) {
            wt_trip *trip = &sorted.matrix.trips[i];
            *trip = (wt_trip){new_end[trip->origin], new_end[trip->destination], trip->volume};
        }
        demand->matrix = (wt_matrix){0};
    }
    wt_demand_clear(demand);
    *demand = sorted;
    free(order);
    free(new_end);
    return ok;
}

bool wt_demand_sort(wt_demand *demand, size_t *repeats, wt_error *error) {
    return (!wt_ids_are_numbers(&demand->ids) || sort_ends(demand, error)) &&
           wt_matrix_tidy(&demand->matrix, repeats, error);
}

void wt_demand_note_repeats(const wt_demand *demand, size_t repeats, wt_notes *notes) {
    if (repeats > 0) {
        wt_note(notes,
                demand->kind == WT_ENDS_BY_POINT || demand->lists_trips ? WT_NOTE_READ
                                                                        : WT_NOTE_WARNING,
                "repeated pairs", (wt_place){demand->path, 0},
                "%zu %s the origin and destination of an earlier one; the volumes were added up",
                repeats, repeats == 1 ? "entry repeats" : "entries repeat");
    }
}

void wt_demand_clear(wt_demand *demand) {
    wt_names_clear(&demand->ids);
    wt_matrix_clear(&demand->matrix);
    free(demand->ends);
    *demand = (wt_demand){0};
}
