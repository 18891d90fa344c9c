/* Reads and writes a TNTP trips file. */
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/demand/demand.h"
#include "formats/tntp/tntp.h"

#include <math.h>
#include <string.h>

enum {
    RECENT_IDS = 1 << 14,
    ENTRIES_PER_LINE = 5,
    NO_ORIGIN = -1,
    BAD_ORIGIN = -2
};

/* Spares nearly every entry the look-up of its destination by name. */
typedef struct recent_id {
    long long successor; /* the id plus 1, so that a zeroed slot matches none */
    int end;
} recent_id;

typedef struct reader {
    wt_source *source;
    wt_notes *notes;
    wt_demand *demand;
    wt_tntp_preamble preamble;
    recent_id *recent;
    int origin;
    bool semicolons; /* the entry before ended in one */
} reader;

static int end_of(reader *in, long long id, wt_error *error) {
    recent_id *slot = &in->recent[id & (RECENT_IDS - 1)];
    if (slot->successor != id + 1) {
        char text[WT_NUMBER_SIZE];
        slot->successor = id + 1;
        slot->end =
            wt_demand_end(in->demand, wt_tntp_id_text(text, id), in->source->place.line, error);
    }
    return slot->end;
}

/* Like wt_scan_number, for an id. */
static inline const char *scan_id(const char *text, long long *id) {
    const char *at = text;
    unsigned long long digits = 0;
    for (; *at >= '0' && *at <= '9'; at++) {
        digits = digits * 10 + (unsigned)(*at - '0');
    }
    if (at > text && at - text < 16 && *at != '.') {
        *id = (long long)digits;
        return at;
    }
    double value = 0;
    at = wt_scan_number(text, &value);
    if (!at || !wt_tntp_is_id(value)) {
        return NULL;
    }
    *id = (long long)value;
    return at;
}

/* Reads "destination : volume" and returns what follows it, or NULL. */
static const char *scan_entry(const char *at, long long *destination, double *volume) {
    at = scan_id(at, destination);
    at = at ? wt_tntp_skip_blanks(at) : "";
    at = *at == ':' ? wt_scan_number(wt_tntp_skip_blanks(at + 1), volume) : NULL;
    return at && (*at == ';' || wt_tntp_is_blank(*at) || *at == '\0' || *at == '~') ? at : NULL;
}

static bool at_end_of_file(const reader *in, const char *at) {
    return at == in->source->text + in->source->size;
}

/* Notes the text at `at`, and returns what follows it. */
static const char *complain(reader *in, const char *at) {
    size_t length = strcspn(at, ";");
    int shown = length < 60 ? (int)length : 60;
    wt_place place = in->source->place;
    if (at_end_of_file(in, at + length) && !memchr(at, ',', length)) {
        wt_note(in->notes, WT_NOTE_ERROR, "files cut short", place,
                "the file ends in the middle of \"%.*s\", before its \";\"; it was cut short",
                shown, at);
    } else {
        const char *id = at + strcspn(at, "0123456789");
        wt_note(in->notes, WT_NOTE_ERROR, "unreadable trips", place,
                "\"%.*s\" is neither \"Origin ZONE\" nor \"ZONE : VOLUME\" with a finite number%s",
                shown, at,
                memchr(at, ',', length) ? "; TNTP has decimal points and no commas"
                                        : wt_tntp_id_advice(id));
    }
    return at + length + (at[length] == ';');
}

/* These two return what follows the item at `at`, or NULL if reading cannot go on. */

static const char *read_origin(reader *in, const char *at, wt_error *error) {
    long long id = 0;
    const char *end = scan_id(wt_tntp_skip_blanks(at + strlen("origin")), &id);
    if (!end) {
        in->origin = BAD_ORIGIN;
        return complain(in, at);
    }
    in->origin = end_of(in, id, error);
    return in->origin >= 0 ? end : NULL;
}

static const char *read_entry(reader *in, const char *at, wt_error *error) {
    long long destination = 0;
    wt_trip trip = {.origin = in->origin};
    const char *end = scan_entry(at, &destination, &trip.volume);
    if (!end || (in->semicolons && at_end_of_file(in, end))) {
        return complain(in, at);
    }
    end = wt_tntp_skip_blanks(end);
    in->semicolons = *end == ';';
    end += in->semicolons;
    if (in->origin == NO_ORIGIN) {
        wt_note(in->notes, WT_NOTE_ERROR, "unreadable trips", in->source->place,
                "trips come before the first \"Origin\" line; add one above them");
        in->origin = BAD_ORIGIN;
    }
    if (in->origin == BAD_ORIGIN) {
        return end;
    }
    trip.destination = end_of(in, destination, error);
    bool ok = trip.destination >= 0 &&
              (trip.volume == 0 ||
               wt_demand_add(in->demand, trip, in->source->place.line, in->notes, error));
    return ok ? end : NULL;
}

static bool read_line(reader *in, const char *at, wt_error *error) {
    while (at) {
        at = wt_tntp_skip_blanks(at);
        bool digit = *at >= '0' && *at <= '9';
        if (!digit && (*at == '\0' || *at == '~')) {
            return true;
        }
        if (!digit && *at == ';') {
            at++;
        } else if (!digit && wt_text_starts_with(at, "origin")) {
            at = read_origin(in, at, error);
        } else {
            at = read_entry(in, at, error);
        }
    }
    return false;
}

/* The worth of the last digit of a number as it is written. */
static double last_digit(const char *text) {
    const char *point = strchr(text, '.');
    const char *exponent = strpbrk(text, "eE");
    double power = 0;
    if (exponent) {
        wt_scan_number(exponent + 1, &power);
    }
    return pow(10, power - (point ? (double)strspn(point + 1, "0123456789") : 0));
}

/* How far the sum may stray because each entry was rounded after the total had been taken:
 * 3.5 standard deviations, for the fewest decimals that hold every entry. */
static double rounding_of_entries(const wt_matrix *matrix) {
    double scale = 1;
    for (size_t i = 0; i < matrix->count; i++) {
        double volume = matrix->trips[i].volume;
        while (scale < 1e9 && fabs(volume * scale - round(volume * scale)) > 1e-4) {
            scale *= 10;
        }
    }
    return fmin(0.5 * (double)matrix->count, sqrt((double)matrix->count)) / scale;
}

static void check_total(const reader *in) {
    const wt_tntp_tag *total = &in->preamble.total;
    double sum = wt_matrix_total(&in->demand->matrix);
    double excess = fabs(sum - total->value) - 0.5 * last_digit(total->text) - 1e-9 * sum;
    if (excess <= 0) {
        return;
    }
    wt_place place = {in->source->place.file, total->line};
    bool rounding = excess <= fmax(rounding_of_entries(&in->demand->matrix), 1e-6 * sum);
    if (sum < total->value && !rounding) {
        wt_note(in->notes, WT_NOTE_ERROR, "files cut short", in->source->place,
                "the trips add up to %.10g, but line %ld announces %s; the file was cut short, or "
                "<TOTAL OD FLOW> needs correcting or removing",
                sum, total->line, total->text);
    } else {
        wt_note(in->notes, WT_NOTE_WARNING, "TNTP totals that do not match", place,
                "<TOTAL OD FLOW> is %s but the trips add up to %.10g%s; they are used as they are",
                total->text, sum, rounding ? ", perhaps through rounding" : "");
    }
}

bool wt_read_tntp_trips(wt_reading *reading, wt_source *source, wt_demand *demand,
                        wt_error *error) {
    reader in = {.source = source, .notes = &reading->notes, .demand = demand, .origin = NO_ORIGIN};
    size_t earlier_errors = in.notes->error_count;
    bool ok = wt_tntp_read_preamble(source, &in.preamble, reading, error) &&
              WT_NEW(in.recent, RECENT_IDS, error);
    if (ok && in.preamble.links.text && !wt_tntp_has_trips(source->rest)) {
        ok = wt_refuse(error, "%s: this is a TNTP network; give its trips file as the demand",
                       source->place.file);
    }
    while (ok && *source->rest) {
        ok = read_line(&in, wt_source_line(source), error);
    }
    if (ok && in.preamble.total.text && in.notes->error_count == earlier_errors) {
        check_total(&in);
    }
    free(in.recent);
    return ok;
}

/* Other programs size their matrices by this, so it is the largest id where that can be. */
static int zone_count(const wt_names *ids) {
    long long last = 0;
    if (ids->count > 0) {
        wt_parse_integer(wt_names_at(ids, ids->count - 1), &last);
    }
    return last > ids->count && last <= WT_MAX_ZONES ? (int)last : ids->count;
}

void wt_write_tntp_trips(const wt_demand *demand, FILE *out) {
    const wt_matrix *matrix = &demand->matrix;
    char number[WT_NUMBER_SIZE];
    wt_format_exact(number, wt_matrix_total(matrix));
    fprintf(out, "<NUMBER OF ZONES> %d\n<TOTAL OD FLOW> %s\n<END OF METADATA>\n",
            zone_count(&demand->ids), number);
    size_t i = 0;
    for (int origin = 0; origin < demand->ids.count; origin++) {
        fprintf(out, "\nOrigin %s", wt_names_at(&demand->ids, origin));
        for (int n = 0; i < matrix->count && matrix->trips[i].origin == origin; i++, n++) {
            wt_format_exact(number, matrix->trips[i].volume);
            fprintf(out, "%s\t%s : %s;", n % ENTRIES_PER_LINE == 0 ? "\n" : "",
                    wt_names_at(&demand->ids, matrix->trips[i].destination), number);
        }
        fputc('\n', out);
    }
}
