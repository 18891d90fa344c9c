#include "formats/counts_file.h"

#include "base/memory.h"
#include "formats/count_rows.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <unistd.h>

enum {
    PAUSE_MS = 100, /* longer than any within one burst of rows */
    LEAP_STEPS = 4  /* a time this many steps ahead may be mistyped */
};

typedef struct count_stream {
    wt_count_rows rows;
    int input;
    double stride_s;    /* between the last two steps, or a quarter of a day at first */
    size_t *heard_in;   /* by link: the last step in which it was, from 1 */
    size_t step_number; /* likewise, of the latest step */
    int heard, awaited; /* detectors of the latest step; those of the step before still missing */
    bool leaping;       /* `leap` waits for the next row to bear out its time */
    wt_count_row leap;
    bool failed; /* while answering during a pause */
    wt_error *error;
} count_stream;

static bool arrives_within(int input, int milliseconds) {
    return poll(&(struct pollfd){.fd = input, .events = POLLIN}, 1, milliseconds) != 0;
}

/* The table reads through this, so that a step can be answered while the next line is awaited. */
static ssize_t read_or_answer(void *cookie, char *bytes, size_t size) {
    count_stream *stream = cookie;
    const wt_counts_client *client = stream->rows.client;
    bool complete = stream->step_number > 1 && stream->awaited == 0;
    int patience = (int)fmin(1000 * client->wait_s, complete ? PAUSE_MS : 1e9);
    client->before_waiting(client->context);
    if (stream->rows.gathered > 0 && !arrives_within(stream->input, patience)) {
        stream->failed = stream->failed || !wt_count_rows_deliver(&stream->rows, stream->error);
    }
    ssize_t count = 0;
    while (!stream->failed && (count = read(stream->input, bytes, size)) < 0 &&
           (errno == EINTR || errno == EAGAIN)) {
        arrives_within(stream->input, -1);
    }
    return count;
}

static void leave_out(count_stream *stream, wt_count_row row, const char *topic, const char *why) {
    wt_note(stream->rows.notes, WT_NOTE_WARNING, topic, row.count.place, "%s; the row is left out",
            why);
    stream->rows.tally.rows_used--;
    stream->rows.tally.rows_left_out++;
}

static void hear(count_stream *stream, int link) {
    size_t *last = &stream->heard_in[link];
    stream->awaited -= *last > 0 && *last + 1 == stream->step_number;
    stream->heard += *last != stream->step_number;
    *last = stream->step_number;
}

static bool accept(count_stream *stream, wt_count_row row) {
    wt_count_rows *rows = &stream->rows;
    if (!wt_count_rows_in_step(rows, row)) {
        if (stream->step_number++ > 0) {
            stream->stride_s = row.seconds - rows->step_seconds;
        }
        stream->awaited = stream->heard;
        stream->heard = 0;
    }
    hear(stream, row.count.link);
    return wt_count_rows_gather(rows, row, stream->error);
}

/* One mistyped time far in the future would make all the rows after it late. */
static bool settle_leap(count_stream *stream, bool borne_out) {
    stream->leaping = false;
    if (!borne_out) {
        leave_out(stream, stream->leap, "counts out of order",
                  "its time is far ahead of the rows around it");
    }
    return !borne_out || accept(stream, stream->leap);
}

/* The first row has none before it to be judged by, so the second judges it. */
static void judge_first_row(count_stream *stream, wt_count_row second) {
    wt_count_rows *rows = &stream->rows;
    if (rows->tally.steps > 0 || rows->gathered != 1 ||
        rows->step_seconds - second.seconds <= LEAP_STEPS * stream->stride_s) {
        return;
    }
    stream->leap = (wt_count_row){rows->step_seconds, rows->counts[0]};
    settle_leap(stream, false);
    int link = rows->counts[0].link;
    rows->slot_of_link[link] = rows->gathered = stream->heard = 0;
    stream->heard_in[link] = stream->step_number = 0;
    rows->step_seconds = -INFINITY;
}

static bool take_row(count_stream *stream, wt_count_row row) {
    wt_count_rows *rows = &stream->rows;
    if (stream->leaping && !settle_leap(stream, row.seconds >= stream->leap.seconds)) {
        return false;
    }
    judge_first_row(stream, row);
    bool same_step = wt_count_rows_in_step(rows, row);
    if (same_step && rows->gathered == 0) {
        hear(stream, row.count.link);
        leave_out(stream, row, "late counts",
                  "its time step has been answered (if the feed is slow, raise --count-wait)");
    } else if (!same_step && row.seconds < rows->step_seconds) {
        leave_out(stream, row, "counts out of order", "its time is before that of the rows above");
    } else if (stream->step_number > 0 &&
               row.seconds - rows->step_seconds > LEAP_STEPS * stream->stride_s) {
        stream->leap = row;
        stream->leaping = true;
    } else {
        return accept(stream, row);
    }
    return true;
}

static bool follow(count_stream *stream, const char *name) {
    wt_count_row row;
    for (bool usable; wt_count_rows_next(&stream->rows, &row, &usable) && !stream->failed;) {
        if (usable && !take_row(stream, row)) {
            return false;
        }
    }
    return !stream->failed && (!stream->leaping || settle_leap(stream, true)) &&
           wt_count_rows_deliver(&stream->rows, stream->error) &&
           wt_count_rows_finish(&stream->rows, name, stream->error);
}

static bool record_input(wt_reading *reading, const wt_input *input, wt_error *error) {
    const wt_input *entry = wt_reading_record(reading, input->path, NULL, 0, error);
    if (entry != NULL) {
        reading->inputs[entry - reading->inputs].size = input->size;
        reading->inputs[entry - reading->inputs].crc32 = input->crc32;
    }
    return entry != NULL;
}

bool wt_stream_counts(wt_reading *reading, int input, const char *name,
                      const wt_counts_client *client, wt_counts_tally *tally, wt_error *error) {
    count_stream stream = {.input = input, .stride_s = 6 * 3600, .error = error};
    wt_count_rows *rows = &stream.rows;
    FILE *file = fopencookie(&stream, "r", (cookie_io_functions_t){.read = read_or_answer});
    if (file == NULL) {
        return wt_fail(error, "out of memory");
    }
    bool ok = wt_count_rows_init(rows, &reading->notes, client, error) &&
              WT_NEW(stream.heard_in, client->network->link_count, error);
    if (ok) {
        rows->table =
            wt_table_from_stream(&rows->table_reading, file, name, wt_link_headings, error);
    }
    ok = ok && rows->table != NULL && wt_count_rows_start(rows, error) && follow(&stream, name) &&
         record_input(reading, &rows->table_reading.inputs[0], error);
    *tally = rows->tally;
    free(stream.heard_in);
    wt_count_rows_clear(rows);
    fclose(file);
    return ok;
}
