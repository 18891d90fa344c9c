/* The encodings from before Unicode, which a file does not name. */
#ifndef WT_FORMATS_CODE_PAGE_H
#define WT_FORMATS_CODE_PAGE_H

#include "formats/reading.h"

#include <iconv.h>

/* Like iconv_open, to UTF-8. It also knows the spellings of Python and Windows: "latin-1",
 * "shift_jis", "1251". */
iconv_t wt_open_decoder(const char *name);

static inline bool wt_is_decoder(iconv_t decoder) {
    return (intptr_t)decoder != -1;
}

/* Makes `name` the encoding of whatever the run reads from now on that is not Unicode. Refuses a
 * name that iconv does not know. The caller adds the place. */
bool wt_set_encoding(wt_reading *reading, const char *name, wt_error *error);

/* Whether the bytes, read as Windows-1252, could be words of a Western European language. */
bool wt_looks_western(const char *text);

#endif
