/* Reads and writes demand as OMX. */
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/demand.h"
#include "formats/omx.h"

#include <math.h>
#include <string.h>

typedef struct reader {
    wt_omx *omx;
    wt_reading *reading;
    wt_demand *demand;
    wt_names matrices, lookups;
    wt_omx_matrix matrix;
} reader;

static int find_name(const wt_names *names, const char *wanted) {
    int found = wt_names_find(names, wanted);
    for (int i = 0; found < 0 && i < names->count; i++) {
        found = wt_text_equal(wt_names_at(names, i), wanted) ? i : -1;
    }
    return found;
}

/* The `wanted` one of `names`, or the only one; else NULL and a refusal that lists them. */
static const char *choose(const reader *in, const wt_names *names, const char *kind,
                          const char *wanted, wt_error *error) {
    int found = wanted ? find_name(names, wanted) : names->count == 1 ? 0 : -1;
    if (found >= 0) {
        return wt_names_at(names, found);
    }
    char list[600] = "none";
    size_t length = 0;
    for (int i = 0; i < names->count && length < sizeof list; i++) {
        length += (size_t)snprintf(list + length, sizeof list - length, "%s\"%.60s\"",
                                   i > 0 ? ", " : "", wt_names_at(names, i));
    }
    if (wanted) {
        wt_error_set(error, WT_BAD_INPUT, "%s: there is no %s \"%.60s\"; the file has %s",
                     in->demand->path, kind, wanted, list);
    } else {
        wt_error_set(error, WT_BAD_INPUT,
                     "%s: choose a %s with --omx-%s NAME, or omx_%s in a scenario; the file has %s",
                     in->demand->path, kind, kind, kind, list);
    }
    return NULL;
}

static bool select_matrix(reader *in, wt_error *error) {
    if (in->matrices.count == 0) {
        return wt_refuse(error, "%s: this HDF5 file has no matrix under /data, so it is not OMX",
                         in->demand->path);
    }
    const char *name = choose(in, &in->matrices, "matrix", in->reading->options.omx_matrix, error);
    if (!name || !wt_omx_select(in->omx, name, &in->matrix, error)) {
        return false;
    }
    wt_note(&in->reading->notes, WT_NOTE_READ, "OMX matrices", (wt_place){in->demand->path, 0},
            "matrix \"%.60s\", of %d zones", name, in->matrix.zone_count);
    return true;
}

static bool number_zones(reader *in, wt_error *error) {
    wt_note(&in->reading->notes, WT_NOTE_ASSUMED, "OMX zones numbered by position",
            (wt_place){in->demand->path, 0},
            "without a lookup, the rows are taken as zones 1 to %d", in->matrix.zone_count);
    for (int zone = 1; zone <= in->matrix.zone_count; zone++) {
        char id[WT_NUMBER_SIZE];
        wt_format_exact(id, zone);
        if (wt_demand_end(in->demand, id, 0, error) < 0) {
            return false;
        }
    }
    return true;
}

static bool name_zones(reader *in, wt_error *error) {
    const char *wanted = in->reading->options.omx_lookup;
    if (wanted ? wt_text_equal(wanted, "none") : in->lookups.count == 0) {
        return number_zones(in, error);
    }
    wt_names ids = {0};
    const char *name = choose(in, &in->lookups, "lookup", wanted, error);
    bool ok = name && wt_omx_read_lookup(in->omx, name, &ids, error);
    for (int zone = 0; ok && zone < ids.count; zone++) {
        ok = wt_demand_end(in->demand, wt_names_at(&ids, zone), 0, error) >= 0;
    }
    if (ok) {
        wt_note(&in->reading->notes, WT_NOTE_READ, "OMX matrices", (wt_place){in->demand->path, 0},
                "zone ids from the lookup \"%.60s\"", name);
    }
    wt_names_clear(&ids);
    return ok;
}

static bool read_cells(reader *in, wt_error *error) {
    double missing = in->matrix.missing;
    size_t missing_count = 0;
    for (int origin = 0; origin < in->matrix.zone_count; origin++) {
        const double *row = NULL;
        if (!wt_omx_read_row(in->omx, origin, &row, error)) {
            return false;
        }
        for (int destination = 0; destination < in->matrix.zone_count; destination++) {
            wt_trip trip = {origin, destination, row[destination]};
            if (trip.volume == 0) {
                continue;
            }
            if (trip.volume == missing || (isnan(trip.volume) && isnan(missing))) {
                missing_count++;
            } else if (!wt_demand_add(in->demand, trip, 0, &in->reading->notes, error)) {
                return false;
            }
        }
    }
    if (missing_count > 0) {
        wt_note(&in->reading->notes, WT_NOTE_ASSUMED, "OMX cells without data",
                (wt_place){in->demand->path, 0},
                "the matrix marks missing data by %g; cells so marked (%zu) have no trips", missing,
                missing_count);
    }
    return true;
}

bool wt_read_demand_omx(wt_reading *reading, const wt_source *source, wt_demand *demand,
                        wt_error *error) {
    reader in = {.reading = reading, .demand = demand};
    in.omx = wt_omx_open(demand->path, source->text, source->size, error);
    bool ok = in.omx && wt_omx_list(in.omx, WT_OMX_MATRICES, &in.matrices, error) &&
              wt_omx_list(in.omx, WT_OMX_LOOKUPS, &in.lookups, error) &&
              select_matrix(&in, error) && name_zones(&in, error) && read_cells(&in, error);
    wt_names_clear(&in.matrices);
    wt_names_clear(&in.lookups);
    wt_omx_free(in.omx);
    return ok;
}

bool wt_write_demand_omx(const wt_demand *demand, FILE *out, wt_error *error) {
    const wt_matrix *matrix = &demand->matrix;
    double *row = NULL;
    wt_omx *omx = wt_omx_create(&demand->ids, error);
    bool ok =
        omx && wt_omx_add_matrix(omx, "demand", error) && WT_NEW(row, demand->ids.count, error);
    size_t next = 0;
    for (int origin = 0; ok && origin < demand->ids.count; origin++) {
        memset(row, 0, (size_t)demand->ids.count * sizeof *row);
        for (; next < matrix->count && matrix->trips[next].origin == origin; next++) {
            row[matrix->trips[next].destination] = matrix->trips[next].volume;
        }
        ok = wt_omx_write_row(omx, origin, row, error);
    }
    ok = ok && wt_omx_save(omx, out, error);
    free(row);
    wt_omx_free(omx);
    return ok;
}
