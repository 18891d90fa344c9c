#include "formats/text/stream.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/text/encoding.h"
#include "formats/text/gzip.h"

#include <errno.h>
#include <string.h>

bool wt_stream_init(wt_stream *stream, wt_reading *reading, FILE *file, const char *name,
                    wt_error *error) {
    const wt_input *input = wt_reading_record(reading, name, NULL, 0, error);
    if (!input) {
        return false;
    }
    *stream = (wt_stream){.file = file,
                          .reading = reading,
                          .input = (size_t)(input - reading->inputs),
                          .place = {input->path, 0}};
    return true;
}

/* The code unit that ends `line`, or 0 halfway through one. */
static unsigned last_unit(const wt_stream *stream, const wt_source *line) {
    const unsigned char *end = (const unsigned char *)line->text + line->size;
    if (!stream->encoding) {
        return end[-1];
    }
    if (line->size % 2 != 0) {
        return 0;
    }
    bool little_endian = strcmp(stream->encoding, "UTF-16LE") == 0;
    return little_endian ? end[-2] + 256U * end[-1] : end[-1] + 256U * end[-2];
}

static int next_stored_byte(void *context) {
    wt_stream *stream = context;
    int byte = getc(stream->file);
    if (byte != EOF) {
        wt_input_extend(&stream->reading->inputs[stream->input],
                        &(unsigned char){(unsigned char)byte}, 1);
    }
    return byte;
}

static bool next_byte(wt_stream *stream, int *byte, wt_error *error) {
    if (stream->reading->inputs[stream->input].size == 0 && !stream->gunzip &&
        ungetc(getc(stream->file), stream->file) == WT_GZIP_FIRST_BYTE) {
        stream->gunzip = wt_gunzip_create(stream->place.file, error);
        if (!stream->gunzip) {
            return false;
        }
    }
    if (stream->gunzip) {
        return wt_gunzip_byte(stream->gunzip, next_stored_byte, stream, byte, error);
    }
    *byte = next_stored_byte(stream);
    return true;
}

/* Reads up to and including a CR or an LF. */
static bool read_bytes(wt_stream *stream, wt_source *line, wt_error *error) {
    size_t capacity = 0;
    unsigned unit = 0;
    while (WT_RESERVE(line->text, capacity, line->size + 2, error)) {
        int byte = EOF;
        if (unit != '\n' && unit != '\r' && !next_byte(stream, &byte, error)) {
            return false;
        }
        if (byte == EOF) {
            line->text[line->size] = '\0';
            return true;
        }
        line->text[line->size++] = (char)byte;
        if (line->size == 2 && stream->place.line == 0 && !stream->encoding) {
            stream->encoding = wt_wide_encoding(line->text, line->size);
        }
        if (line->size > WT_MAX_LINE_BYTES) {
            return wt_refuse_long_line((wt_place){stream->place.file, stream->place.line + 1},
                                       error);
        }
        unit = last_unit(stream, line);
    }
    return false;
}

/* A line that is not text is noted as an error, and leaves only its line end. */
static bool decode(wt_stream *stream, wt_source *line, wt_error *error) {
    wt_notes *notes = &stream->reading->notes;
    const char *end = line->size > 0 && last_unit(stream, line) == '\r' ? "\r" : "\n";
    wt_error problem;
    if (wt_convert_to_utf8(line, stream->encoding, notes, &problem)) {
        return true;
    }
    if (problem.status != WT_BAD_INPUT) {
        return wt_fail(error, "%s", problem.message);
    }
    wt_note(notes, WT_NOTE_ERROR, "unreadable lines", (wt_place){0}, "%s", problem.message);
    wt_source_clear(line);
    line->text = wt_text_copy(end, error);
    line->size = 1;
    return line->text != NULL;
}

static bool read_text(wt_stream *stream, wt_source *line, wt_error *error) {
    *line = (wt_source){.place = stream->place, .encoding = stream->reading->encoding};
    if (!read_bytes(stream, line, error)) {
        return false;
    }
    if (ferror(stream->file)) {
        return wt_refuse(error, "%s: cannot be read: %s", stream->place.file, strerror(errno));
    }
    return decode(stream, line, error);
}

bool wt_stream_line(wt_stream *stream, wt_source *line, wt_error *error) {
    bool ok = read_text(stream, line, error);
    if (ok && stream->after_return && line->text[0] == '\n') {
        wt_source_clear(line);
        ok = read_text(stream, line, error);
    }
    if (ok && line->size > 0) {
        stream->place.line++;
        stream->after_return = line->text[line->size - 1] == '\r';
        if (stream->after_return) {
            line->text[line->size - 1] = '\n';
        }
    }
    return ok;
}

void wt_stream_clear(wt_stream *stream) {
    wt_gunzip_free(stream->gunzip);
    stream->gunzip = NULL;
}
