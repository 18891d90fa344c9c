#include "base/text.h"

#include "base/c_locale.h"
#include "base/memory.h"

#include <string.h>

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

char *wt_text_copy(const char *text, wt_error *error) {
    return wt_clone(text, strlen(text) + 1, 1, error);
}

char *wt_text_format(wt_error *error, const char *format, ...) {
    va_list values;
    va_start(values, format);
    int length = wt_vprint(NULL, 0, format, values);
    va_end(values);
    size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *text = wt_alloc(size, 1, error);
    if (text) {
        va_start(values, format);
        wt_vprint(text, size, format, values);
        va_end(values);
    }
    return text;
}

char *wt_text_trim(char *text) {
    while (is_blank(*text)) {
        text++;
    }
    size_t length = strlen(text);
    while (length > 0 && is_blank(text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}

bool wt_text_starts_with(const char *text, const char *start) {
    while (*start && lower(*text) == lower(*start)) {
        text++;
        start++;
    }
    return !*start;
}

bool wt_text_equal(const char *a, const char *b) {
    return wt_text_starts_with(a, b) && !a[strlen(b)];
}

bool wt_text_ends_with(const char *text, const char *end) {
    size_t length = strlen(text), end_length = strlen(end);
    return length >= end_length && wt_text_starts_with(text + length - end_length, end);
}

int wt_text_choice(const char *word, const char *const *choices) {
    for (int i = 0; choices[i]; i++) {
        if (wt_text_equal(word, choices[i])) {
            return i;
        }
    }
    return -1;
}

enum {
    LONGEST_WORD = 48
};

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* How many insertions, deletions, changes and swaps of neighbours turn `a` into `b`. */
static size_t edit_distance(const char *a, const char *b) {
    size_t a_length = strnlen(a, LONGEST_WORD), b_length = strnlen(b, LONGEST_WORD);
    size_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = edits[i - 1][j - 1] + (lower(a[i - 1]) != lower(b[j - 1]));
                best = least(best, 1 + least(edits[i - 1][j], edits[i][j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                best = least(best, 1 + edits[i - 2][j - 2]);
            }
            edits[i][j] = best;
        }
    }
    return edits[a_length][b_length];
}

const char *wt_text_nearest(const char *word, const char *const *choices) {
    const char *nearest = NULL;
    size_t length = strnlen(word, LONGEST_WORD);
    size_t too_far = 2 + length / 3;
    for (; *choices; choices++) {
        size_t distance = edit_distance(word, *choices);
        if (length >= 3 && wt_text_starts_with(*choices, word)) {
            distance = least(distance, 2); /* an abbreviation */
        }
        if (distance < too_far) {
            nearest = *choices;
            too_far = distance;
        }
    }
    return nearest;
}

bool wt_parse_flag(const char *text, bool *value) {
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1", NULL};
    int position = wt_text_choice(text, words);
    if (position >= 0) {
        *value = position % 2 == 1;
    }
    return position >= 0;
}

const char *wt_path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *wt_path_beside(const char *file, const char *relative, wt_error *error) {
    int folder_length = relative[0] == '/' ? 0 : (int)(wt_path_name(file) - file);
    return wt_text_format(error, "%.*s%s", folder_length, file, relative);
}

int wt_fitting_bytes(const char *text, int limit) {
    int length = (int)strnlen(text, (size_t)limit);
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}
