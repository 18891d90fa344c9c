#include "formats/counts/counts_file.h"

#include "base/memory.h"
#include "formats/counts/count_rows.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PAUSE_MS = 100,  /* longer than any within one burst of rows */
    LEAP_STEPS = 4,  /* a time this many steps ahead may be mistyped */
    HELD_STEPS = 2,  /* a leap beyond so many others is the feed's new pace */
    STRAY_STEPS = 2, /* so many earlier steps in a row never make the stream go back */
    CLOCK_CHANGE_S = 3600
};

typedef struct count_stream {
    wt_count_rows rows;
    int input;
    double stride_s;    /* between the last two steps, or a quarter of a day at first */
    size_t *heard_in;   /* by link: the last step in which it was, from 1 */
    size_t step_number; /* likewise, of the latest step */
    int heard, awaited; /* detectors of the latest step; those of the step before still missing */
    wt_count_row *held; /* rows far ahead, in order of time, until a later step bears them out */
    size_t held_count, held_capacity;
    int held_steps;          /* their distinct times */
    size_t steps_since_leap; /* or since the start */
    size_t earlier_steps; /* left out since the last timely row, each later than the one before */
    double earlier_s;     /* the last of those */
    bool failed;          /* while answering during a pause */
    wt_error *error;
} count_stream;

static bool arrives_within(int input, int milliseconds) {
    return poll(&(struct pollfd){.fd = input, .events = POLLIN}, 1, milliseconds) != 0;
}

/* The table reads through this, so that a step can be answered while the next line is awaited. */
static ssize_t read_or_answer(void *cookie, char *bytes, size_t size) {
    count_stream *stream = cookie;
    const wt_counts_client *client = stream->rows.client;
    bool complete =
        stream->rows.link_of_column || (stream->step_number > 1 && stream->awaited == 0);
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

static bool is_leap(const count_stream *stream, double from_s, double to_s) {
    return to_s - from_s > LEAP_STEPS * stream->stride_s;
}

static bool accept(count_stream *stream, wt_count_row row) {
    wt_count_rows *rows = &stream->rows;
    stream->earlier_steps = 0;
    if (!wt_count_rows_in_step(rows, row)) {
        bool leaps = is_leap(stream, rows->step_seconds, row.seconds);
        stream->steps_since_leap = leaps ? 1 : stream->steps_since_leap + 1;
        if (stream->step_number++ > 0) {
            stream->stride_s = row.seconds - rows->step_seconds;
        }
        stream->awaited = stream->heard;
        stream->heard = 0;
    }
    hear(stream, row.count.link);
    return wt_count_rows_gather(rows, row, stream->error);
}

static double last_held_time(const count_stream *stream) {
    return stream->held_count > 0 ? stream->held[stream->held_count - 1].seconds : -INFINITY;
}

static void leave_out_leap(count_stream *stream, wt_count_row row) {
    leave_out(stream, row, "counts out of order", "its time is far ahead of the rows around it");
}

/* A wrong time far in the future would make all the rows after it late. More rows of that time
 * prove nothing: a feed stamps a whole batch alike. */
static bool hold(count_stream *stream, wt_count_row row) {
    if (stream->held_count >
        2 * (size_t)HELD_STEPS * (size_t)stream->rows.client->network->link_count) {
        leave_out_leap(stream, row); /* a feed that only repeats itself must not fill the memory */
        return true;
    }
    if (!WT_RESERVE(stream->held, stream->held_capacity, stream->held_count + 1, stream->error)) {
        return false;
    }
    stream->held_steps += row.seconds > last_held_time(stream);
    stream->held[stream->held_count++] = row;
    return true;
}

static void drop_held_after(count_stream *stream, double seconds) {
    size_t kept = 0;
    stream->held_steps = 0;
    for (size_t i = 0; i < stream->held_count; i++) {
        if (stream->held[i].seconds > seconds) {
            leave_out_leap(stream, stream->held[i]);
        } else {
            stream->held_steps += i == 0 || stream->held[i].seconds > stream->held[i - 1].seconds;
            kept++;
        }
    }
    stream->held_count = kept;
}

static bool accept_held(count_stream *stream) {
    bool ok = true;
    for (size_t i = 0; ok && i < stream->held_count; i++) {
        ok = accept(stream, stream->held[i]);
    }
    stream->held_count = 0;
    stream->held_steps = 0;
    return ok;
}

static void forget_steps(count_stream *stream) {
    wt_count_rows *rows = &stream->rows;
    wt_count_rows_forget_step(rows);
    rows->step_seconds = -INFINITY;
    memset(stream->heard_in, 0,
           (size_t)rows->client->network->link_count * sizeof *stream->heard_in);
    stream->step_number = 0;
    stream->heard = 0;
}

/* The first step has none before it to be judged by. If a far earlier row comes before it is
 * answered, it is held like any leap. */
static bool hold_first_step(count_stream *stream) {
    wt_count_rows *rows = &stream->rows;
    drop_held_after(stream, -INFINITY);
    for (int i = 0; i < rows->gathered; i++) {
        if (!hold(stream,
                  (wt_count_row){.seconds = rows->step_seconds, .count = rows->counts[i]})) {
            return false;
        }
    }
    forget_steps(stream);
    return true;
}

static bool take_timely_row(count_stream *stream, wt_count_row row) {
    drop_held_after(stream, row.seconds);
    double held_s = last_held_time(stream);
    bool doubtful;
    if (stream->held_count == 0) {
        doubtful =
            stream->step_number > 0 && is_leap(stream, stream->rows.step_seconds, row.seconds);
    } else {
        doubtful = row.seconds == held_s ||
                   (is_leap(stream, held_s, row.seconds) && stream->held_steps < HELD_STEPS);
    }
    return doubtful ? hold(stream, row) : accept_held(stream) && accept(stream, row);
}

/* A wrong time that was answered makes all the true rows late. They show it by going on, step after
 * step, for longer than the wrong time did. */
static bool outvotes_clock(count_stream *stream, wt_count_row row) {
    if (stream->rows.step_seconds - row.seconds <= CLOCK_CHANGE_S) {
        return false;
    }
    if (stream->earlier_steps == 0 || row.seconds < stream->earlier_s) {
        stream->earlier_steps = 1;
    } else if (row.seconds > stream->earlier_s) {
        stream->earlier_steps++;
    }
    stream->earlier_s = row.seconds;
    return stream->earlier_steps > STRAY_STEPS && stream->earlier_steps > stream->steps_since_leap;
}

static bool go_back(count_stream *stream, wt_count_row row, double stride_s) {
    wt_count_rows *rows = &stream->rows;
    drop_held_after(stream, -INFINITY);
    if (!wt_count_rows_deliver(rows, stream->error)) {
        return false;
    }
    wt_note(rows->notes, WT_NOTE_WARNING, "wrong times that were answered", row.count.place,
            "%zu steps in a row lie before the last one answered, so its time was wrong; tracking "
            "goes back to them, and keeps its model",
            stream->earlier_steps);
    rows->step_seconds = row.seconds - stride_s;
    rows->goes_back = true;
    stream->steps_since_leap = 0;
    return accept(stream, row);
}

static bool take_earlier_row(count_stream *stream, wt_count_row row) {
    double stride_s = row.seconds - stream->earlier_s;
    if (outvotes_clock(stream, row)) {
        return go_back(stream, row, stride_s);
    }
    leave_out(stream, row, "counts out of order", "its time is before that of the rows above");
    return true;
}

static bool take_row(count_stream *stream, wt_count_row row) {
    wt_count_rows *rows = &stream->rows;
    if (rows->tally.steps == 0 && is_leap(stream, row.seconds, rows->step_seconds)) {
        return hold_first_step(stream) && accept(stream, row);
    }
    bool same_step = wt_count_rows_in_step(rows, row);
    if (same_step && rows->gathered == 0) {
        hear(stream, row.count.link);
        leave_out(stream, row, "late counts",
                  "its time step has been answered (if the feed is slow, raise --count-wait)");
        return true;
    }
    return !same_step && row.seconds < rows->step_seconds ? take_earlier_row(stream, row)
                                                          : take_timely_row(stream, row);
}

/* The first row sets whether times have dates, and it may be the one that is wrong. */
static void doubt_first_row(count_stream *stream) {
    wt_count_rows *rows = &stream->rows;
    if (rows->times.unlike_rows <= rows->tally.rows_used) {
        return;
    }
    wt_note(rows->notes, WT_NOTE_WARNING, "times of the wrong kind", wt_table_place(rows->table),
            "most times have %s date, unlike the first; the rows after this line are taken as the "
            "true ones",
            rows->times.first.dated ? "no" : "a");
    drop_held_after(stream, -INFINITY);
    for (int i = 0; i < rows->gathered; i++) {
        leave_out(stream, (wt_count_row){.count = rows->counts[i]}, "rows of counts left out",
                  "its time is written unlike most");
    }
    forget_steps(stream);
    rows->times.started = false;
    rows->times.unlike_rows = 0;
    rows->tally.dated = false;
    rows->tally.origin = 0;
    rows->goes_back = true;
}

static bool follow(count_stream *stream, const char *name) {
    struct stat status;
    bool live = fstat(stream->input, &status) != 0 || !S_ISREG(status.st_mode);
    wt_count_row row;
    for (bool usable; wt_count_rows_next(&stream->rows, &row, &usable) && !stream->failed;) {
        if (usable && live && wt_table_row_unfinished(stream->rows.table)) {
            leave_out(stream, row, "rows of counts left out",
                      "the stream ends within this line, which may be cut short");
        } else if (usable && !take_row(stream, row)) {
            return false;
        }
        doubt_first_row(stream);
    }
    return !stream->failed && accept_held(stream) &&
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
    bool ok = wt_count_rows_init(rows, reading, client, error) &&
              WT_NEW(stream.heard_in, client->network->link_count, error);
    if (ok) {
        rows->table =
            wt_table_from_stream(&rows->table_reading, file, name, wt_link_headings, error);
    }
    ok = ok && rows->table != NULL && wt_count_rows_start(rows, error) && follow(&stream, name) &&
         record_input(reading, &rows->table_reading.inputs[0], error);
    *tally = rows->tally;
    free(stream.heard_in);
    free(stream.held);
    wt_count_rows_clear(rows);
    fclose(file);
    return ok;
}
