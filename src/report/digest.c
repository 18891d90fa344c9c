#include "report/digest.h"

#include "base/c_locale.h"
#include "base/memory.h"

#include <stdio.h>

WT_PRINTF(3, 0)
static void add_line(wt_digest *digest, wt_digest_line line, const char *format, va_list values) {
    locale_t locale = wt_locale_enter();
    if (WT_RESERVE(digest->lines, digest->capacity, digest->count + 1, NULL) &&
        vasprintf(&line.text, format, values) >= 0) {
        digest->lines[digest->count++] = line;
    } else {
        digest->out_of_memory = true;
    }
    wt_locale_leave(locale);
}

#define ADD_LINE(digest, kind, label, format)                                                      \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    add_line(digest, (wt_digest_line){kind, label, NULL}, format, values);                         \
    va_end(values)

void wt_digest_text(wt_digest *digest, const char *format, ...) {
    ADD_LINE(digest, WT_LINE_TEXT, "", format);
}

void wt_digest_finding(wt_digest *digest, const char *label, const char *format, ...) {
    ADD_LINE(digest, WT_LINE_FINDING, label, format);
}

void wt_digest_warning(wt_digest *digest, const char *format, ...) {
    ADD_LINE(digest, WT_LINE_WARNING, "", format);
}

void wt_digest_missed_gap(wt_digest *digest, double gap, const char *where) {
    wt_digest_warning(digest, "the gap of %g was not reached %s; raise --max-iterations or --gap",
                      gap, where);
}

void wt_digest_clear(wt_digest *digest) {
    for (size_t i = 0; i < digest->count; i++) {
        free(digest->lines[i].text);
    }
    free(digest->lines);
    *digest = (wt_digest){0};
}
