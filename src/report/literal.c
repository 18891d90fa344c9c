#include "report/literal.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

enum {
    REPLACEMENT = 0xFFFD,
    ELLIPSIS = 0x2026,
    ZERO_WIDTH_SPACE = 0x200B
};

/* Reads one character and moves past it. */
static uint32_t next_character(const char **text) {
    static const uint32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *at = (const unsigned char *)(*text)++;
    if (at[0] < 0x80) {
        return at[0] < 0x20 || at[0] == 0x7F ? ' ' : at[0];
    }
    if (at[0] < 0xC0 || at[0] > 0xF4) {
        return REPLACEMENT;
    }
    int length = at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    uint32_t code = at[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return REPLACEMENT;
        }
        code = code << 6 | (at[i] & 0x3FU);
    }
    *text += length - 1;
    if (code < least_of_length[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF) ||
        (code & 0xFFFE) == 0xFFFE) {
        return REPLACEMENT;
    }
    return code < 0xA0 || code == 0x2028 || code == 0x2029 ? ' ' : code;
}

static void put_character(FILE *file, uint32_t code) {
    if (code < 0x80) {
        fputc((int)code, file);
        return;
    }
    int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    fputc((int)((0xFF80U >> more & 0xFF) | code >> 6 * more), file);
    while (more-- > 0) {
        fputc((int)(0x80 | (code >> 6 * more & 0x3F)), file);
    }
}

/* In tenths of an average letter of running text. */
static int width_of(uint32_t code) {
    if (code >= 0x80) {
        return code >= 0x2E80 ? 19 : 12; /* East Asian scripts and emoji are square */
    }
    if (strchr("mwMW@%", (int)code)) {
        return 18;
    }
    if (strchr(" fijlrtIJ.,:;!'|()[]/-", (int)code)) {
        return 7;
    }
    return code >= 'A' && code <= 'Z' ? 13 : 11;
}

int wt_literal_width(const char *text, int limit) {
    int tenths = 5;
    while (*text && tenths < 10 * limit) {
        tenths += width_of(next_character(&text));
    }
    return tenths < 10 * limit ? tenths / 10 : limit;
}

void wt_literal_gnuplot(FILE *file, const char *text, int limit) {
    int room = wt_literal_width(text, limit + 1) > limit ? 10 * (limit - 2) : INT_MAX;
    uint32_t last = 0;
    fputc('"', file);
    while (*text) {
        uint32_t code = next_character(&text);
        room -= width_of(code);
        if (room < 0) {
            put_character(file, ELLIPSIS);
            break;
        }
        /* The svg terminal passes "&#" and "]]>" on, which would spoil its XML. */
        if ((last == '&' && code == '#') || (last == ']' && code == '>')) {
            put_character(file, ZERO_WIDTH_SPACE);
        }
        /* Commands in backquotes and @macros are expanded before escapes are. */
        if (code == '`' || code == '@') {
            fprintf(file, "\\%o", (unsigned)code);
        } else if (code == '"' || code == '\\') {
            fprintf(file, "\\%c", (int)code);
        } else {
            put_character(file, code);
        }
        last = code;
    }
    fputc('"', file);
}

void wt_literal_html(FILE *file, const char *text) {
    while (*text) {
        uint32_t code = next_character(&text);
        if (code < 0x80 && strchr("<>&\"", (int)code)) {
            fputs(code == '<'   ? "&lt;"
                  : code == '>' ? "&gt;"
                  : code == '&' ? "&amp;"
                                : "&quot;",
                  file);
        } else {
            put_character(file, code);
        }
    }
}

void wt_literal_json(FILE *file, const char *text) {
    fputc('"', file);
    while (*text) {
        uint32_t code = next_character(&text);
        if (code == '<' || code == '"' || code == '\\') {
            fprintf(file, "\\u%04x", (unsigned)code);
        } else {
            put_character(file, code);
        }
    }
    fputc('"', file);
}

const char wt_base64_digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void wt_literal_base64(FILE *file, const unsigned char *bytes, size_t size) {
    for (size_t at = 0; at < size; at += 3) {
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++) {
            bits = bits << 8 | (at + i < size ? bytes[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            putc_unlocked(at + i <= size ? wt_base64_digits[bits >> (18 - 6 * i) & 63] : '=', file);
        }
    }
}
