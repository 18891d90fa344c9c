/* Reads and writes demand as OMX. */
#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/demand/child.h"
#include "formats/demand/demand.h"
#include "formats/demand/omx_read.h"
#include "formats/demand/omx_write.h"
#include "formats/text/spelling.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* HDF5 is taken to be in a loop after this much processor time: many times what it needs. */
enum {
    LEAST_SECONDS = 10,
    BYTES_PER_SECOND = 50000
};

/* What comes from the child is checked, since damage may have overwritten its memory. */
typedef struct reader {
    FILE *extract;
    wt_reading *reading;
    wt_notes *notes;
    wt_demand *demand;
    wt_place place;
    wt_omx_heading heading;
} reader;

static bool refuse_damage(const reader *in, wt_error *error) {
    return wt_refuse(error,
                     "%s: the OMX file cannot be read; it is cut short or damaged, so copy or "
                     "export it again",
                     in->place.file);
}

/* A signal that the caller handles is no end of the data. */
static bool receive(const reader *in, void *bytes, size_t size, wt_error *error) {
    size_t count = 0;
    do {
        clearerr(in->extract);
        count += fread((char *)bytes + count, 1, size - count, in->extract);
    } while (count < size && ferror(in->extract) && errno == EINTR);
    return count == size || refuse_damage(in, error);
}

static bool read_heading(reader *in, wt_error *error) {
    wt_omx_heading *heading = &in->heading;
    if (!receive(in, heading, sizeof *heading, error)) {
        return false;
    }
    if (heading->refusal.status != WT_OK) {
        wt_error_set(error, heading->refusal.status == WT_FAILURE ? WT_FAILURE : WT_BAD_INPUT,
                     "%.*s", (int)sizeof heading->refusal.message, heading->refusal.message);
        return false;
    }
    if (heading->zone_count < 1 || heading->zone_count > WT_MAX_ZONES) {
        return refuse_damage(in, error);
    }
    wt_note(in->notes, WT_NOTE_READ, "OMX matrices", in->place, "matrix \"%.60s\", of %d zones",
            heading->matrix, heading->zone_count);
    return true;
}

static bool number_zones(reader *in, wt_error *error) {
    wt_note(in->notes, WT_NOTE_ASSUMED, "OMX zones numbered by position", in->place,
            "without a lookup, the rows are taken as zones 1 to %d", in->heading.zone_count);
    for (int zone = 1; zone <= in->heading.zone_count; zone++) {
        char id[WT_NUMBER_SIZE];
        wt_format_exact(id, zone);
        if (wt_demand_end(in->demand, id, 0, error) < 0) {
            return false;
        }
    }
    return true;
}

static bool receive_text(const reader *in, char text[WT_OMX_MAX_ID_BYTES + 1], wt_error *error) {
    size_t size = 0;
    do {
        if (size > WT_OMX_MAX_ID_BYTES || !receive(in, &text[size], 1, error)) {
            return refuse_damage(in, error);
        }
    } while (text[size++] != '\0');
    return true;
}

/* Where there are several, the user has chosen, so the others need no warning. */
static bool list_parts(const reader *in, wt_part_kind kind, int count, const char *chosen,
                       wt_error *error) {
    for (int i = 0; i < count; i++) {
        char name[WT_OMX_MAX_ID_BYTES + 1];
        if (!receive_text(in, name, error)) {
            return false;
        }
        wt_unread_add(in->reading, in->place.file, kind, name,
                      strncmp(name, chosen, WT_OMX_NAME_SIZE) == 0 ? WT_PART_READ
                                                                   : WT_PART_HARMLESS);
    }
    return true;
}

static bool name_zone(reader *in, int zone, wt_error *error) {
    char text[WT_OMX_MAX_ID_BYTES + 1];
    if (!receive_text(in, text, error)) {
        return false;
    }
    const char *id = wt_trim_cell(text);
    int end = wt_demand_end(in->demand, id, 0, error);
    return end == zone ||
           (end >= 0 && wt_refuse(error,
                                  "%s: the lookup has the id \"%.60s\" twice; choose one that "
                                  "tells the zones apart, with --omx-lookup",
                                  in->place.file, id));
}

static bool name_zones(reader *in, wt_error *error) {
    for (int zone = 0; zone < in->heading.zone_count; zone++) {
        if (!name_zone(in, zone, error)) {
            return false;
        }
    }
    wt_note(in->notes, WT_NOTE_READ, "OMX matrices", in->place,
            "zone ids from the lookup \"%.60s\"", in->heading.lookup);
    return true;
}

/* 9999.99 is one number in single precision and another in double. */
static bool is_missing(const wt_omx_heading *heading, double volume) {
    bool fits = heading->single && fabs(volume) <= FLT_MAX && fabs(heading->missing) <= FLT_MAX;
    return fits ? (float)volume == (float)heading->missing : volume == heading->missing;
}

static bool read_cells(reader *in, wt_error *error) {
    int count = in->heading.zone_count;
    double missing = in->heading.missing;
    size_t missing_count = 0, nan_count = 0;
    double *row = NULL;
    bool ok = WT_NEW(row, count, error);
    for (int origin = 0; ok && origin < count; origin++) {
        ok = receive(in, row, (size_t)count * sizeof *row, error);
        for (int destination = 0; ok && destination < count; destination++) {
            wt_trip trip = {origin, destination, row[destination]};
            if (trip.volume == 0) {
                continue;
            }
            if (is_missing(&in->heading, trip.volume) || (isnan(trip.volume) && isnan(missing))) {
                missing_count++;
            } else if (isnan(trip.volume)) {
                nan_count++;
            } else {
                ok = wt_demand_add(in->demand, trip, 0, in->notes, error);
            }
        }
    }
    if (ok && missing_count > 0) {
        wt_note(in->notes, WT_NOTE_ASSUMED, "OMX cells without data", in->place,
                "the matrix marks missing data by %g; cells so marked (%zu) have no trips", missing,
                missing_count);
    }
    if (ok && nan_count > 0) {
        wt_note(in->notes, WT_NOTE_ASSUMED, "OMX cells without data", in->place,
                "cells that hold NaN (%zu) are taken to have no trips", nan_count);
    }
    free(row);
    return ok;
}

bool wt_read_demand_omx(wt_reading *reading, const wt_source *source, wt_demand *demand,
                        wt_error *error) {
    wt_omx_request request = {source, reading->options.omx_matrix, reading->options.omx_lookup};
    wt_child child;
    if (!wt_omx_prepare(error) ||
        !wt_child_start(&child, wt_omx_extract, &request,
                        LEAST_SECONDS + source->size / BYTES_PER_SECOND, error)) {
        return false;
    }
    reader in = {.extract = child.output,
                 .reading = reading,
                 .notes = &reading->notes,
                 .demand = demand,
                 .place = {demand->path, 0}};
    bool ok = read_heading(&in, error) &&
              list_parts(&in, WT_PART_MATRIX, in.heading.matrix_count, in.heading.matrix, error) &&
              list_parts(&in, WT_PART_LOOKUP, in.heading.lookup_count, in.heading.lookup, error) &&
              (in.heading.lookup[0] ? name_zones(&in, error) : number_zones(&in, error)) &&
              read_cells(&in, error);
    wt_child_stop(&child);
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
