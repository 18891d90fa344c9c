#include "formats/text/encoding.h"

#include "base/memory.h"
#include "formats/text/code_page.h"

#include <errno.h>
#include <string.h>

enum {
    MAX_GROWTH = 3 /* the most UTF-8 bytes that one byte of another encoding can need */
};

const char *wt_wide_encoding(const char *bytes, size_t size) {
    const unsigned char *b = (const unsigned char *)bytes;
    if (size >= 4 && memcmp(b, "\xFF\xFE\0\0", 4) == 0) {
        return "UTF-32LE";
    }
    if (size >= 4 && memcmp(b, "\0\0\xFE\xFF", 4) == 0) {
        return "UTF-32BE";
    }
    if (size < 2) {
        return NULL;
    }
    if ((b[0] == 0xFF && b[1] == 0xFE) || (size >= 4 && b[0] && !b[1] && b[2] && !b[3])) {
        return "UTF-16LE";
    }
    if ((b[0] == 0xFE && b[1] == 0xFF) || (size >= 4 && !b[0] && b[1] && !b[2] && b[3])) {
        return "UTF-16BE";
    }
    return NULL;
}

wt_place wt_place_of_byte(const wt_source *source, size_t offset) {
    wt_place place = {source->place.file, source->place.line + 1};
    for (size_t i = 0; i < offset; i++) {
        char byte = source->text[i];
        place.line += byte == '\n' || (byte == '\r' && source->text[i + 1] != '\n');
    }
    return place;
}

/* The length of the character at `text`, or 0 if it is not UTF-8. A NUL ends the text. */
static size_t character_length(const unsigned char *text) {
    unsigned lead = text[0];
    if (lead < 0x80) {
        return 1;
    }
    /* The second byte's range rules out overlong forms, surrogates and values past Unicode. */
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (lead < 0xC2 || lead > 0xF4 || text[1] < low || text[1] > high) {
        return 0;
    }
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (size_t i = 2; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

/* How many of the first bytes are valid UTF-8. Runs of ASCII pass a block at a time. */
static size_t valid_length(const char *text, size_t size) {
    size_t at = 0;
    while (at < size) {
        uint64_t block[4];
        if (size - at >= sizeof block) {
            memcpy(block, text + at, sizeof block);
            if (((block[0] | block[1] | block[2] | block[3]) & 0x8080808080808080U) == 0) {
                at += sizeof block;
                continue;
            }
        }
        size_t length = character_length((const unsigned char *)text + at);
        if (length == 0) {
            break;
        }
        at += length;
    }
    return at;
}

/* Converts all of `source` into `out`, as far as it is valid. */
static bool convert_all(iconv_t converter, const wt_source *source, wt_source *out) {
    char *from = source->text;
    char *to = out->text;
    size_t left = source->size;
    size_t room = MAX_GROWTH * source->size;
    size_t status = iconv(converter, &from, &left, &to, &room);
    /* Some converters hold back a character, in case an accent follows it. */
    status = status == (size_t)-1 ? status : iconv(converter, NULL, NULL, &to, &room);
    out->size = (size_t)(to - out->text);
    return status != (size_t)-1;
}

/* Converts only the bytes that are not UTF-8, so that a file edited in two programs survives. */
static void convert_strays(iconv_t converter, const wt_source *source, wt_source *out) {
    char *from = source->text;
    char *end = from + source->size;
    char *to = out->text;
    while (from < end) {
        size_t valid = valid_length(from, (size_t)(end - from));
        memcpy(to, from, valid);
        to += valid;
        from += valid;
        size_t left = 1;
        size_t room = MAX_GROWTH;
        if (from < end && iconv(converter, &from, &left, &to, &room) == (size_t)-1) {
            /* Windows gives its five unassigned bytes the code points of the same number. */
            *to++ = '\xC2';
            *to++ = *from++;
        }
    }
    out->size = (size_t)(to - out->text);
}

static bool convert(wt_source *source, const char *encoding, wt_error *error) {
    const char *name = encoding ? encoding : "WINDOWS-1252";
    iconv_t converter = wt_open_decoder(name);
    if (!wt_is_decoder(converter) && errno != EINVAL) {
        return wt_fail(error, "%s: cannot convert from %s: %s", source->place.file, name,
                       strerror(errno));
    }
    if (!wt_is_decoder(converter)) {
        return wt_refuse(error, "%s: the encoding \"%s\" is unknown; save the file as UTF-8",
                         source->place.file, name);
    }
    wt_source out = {.place = source->place, .encoding = source->encoding};
    bool ok = WT_NEW(out.text, MAX_GROWTH * source->size + 1, error);
    if (ok && !encoding) {
        convert_strays(converter, source, &out);
    } else if (ok && !convert_all(converter, source, &out)) {
        ok = wt_refuse(error, "%s:%ld: the text is not valid %s here; %s", out.place.file,
                       wt_place_of_byte(&out, out.size).line, name,
                       name == source->encoding ? "give another --encoding"
                                                : "the file is cut or damaged");
    }
    iconv_close(converter);
    wt_source_clear(source);
    *source = out;
    return ok;
}

static void drop_byte_order_marks(wt_source *source) {
    size_t marks = 0;
    while (strncmp(source->text + marks, "\xEF\xBB\xBF", 3) == 0) {
        marks += 3;
    }
    if (marks > 0) {
        source->size -= marks;
        memmove(source->text, source->text + marks, source->size + 1);
    }
}

static void note_guess(const wt_source *source, size_t first_stray, wt_notes *notes) {
    wt_place place = wt_place_of_byte(source, first_stray);
    if (wt_looks_western(source->text + first_stray - (first_stray > 0))) {
        wt_note(notes, WT_NOTE_ASSUMED, "text read as Windows-1252", place,
                "the text is not UTF-8, so it was read as Windows-1252; if names look wrong, give "
                "--encoding or save the file as UTF-8");
    } else {
        wt_note(notes, WT_NOTE_WARNING, "text in an unknown encoding", place,
                "the text is not UTF-8, and read as Windows-1252 its names look garbled; give "
                "--encoding, such as windows-1251 (Cyrillic), windows-1250 (Central European), "
                "shift-jis or gbk");
    }
}

bool wt_is_utf8(const char *text, size_t size) {
    return valid_length(text, size) == size;
}

bool wt_convert_to_utf8(wt_source *source, const char *encoding, wt_notes *notes, wt_error *error) {
    if (encoding && !convert(source, encoding, error)) {
        return false;
    }
    size_t length = strlen(source->text);
    if (length < source->size) {
        return wt_refuse(error, "%s:%ld: there is a NUL byte; the file is damaged or is not text",
                         source->place.file, wt_place_of_byte(source, length).line);
    }
    size_t valid = valid_length(source->text, source->size);
    if (valid < source->size) {
        const char *named = source->encoding && *source->encoding ? source->encoding : NULL;
        if (!named) {
            note_guess(source, valid, notes);
        }
        if (!convert(source, named, error)) {
            return false;
        }
    }
    drop_byte_order_marks(source);
    return true;
}
