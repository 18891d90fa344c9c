/* Turns the bytes of a text file, or of one line of a stream, into UTF-8. */
#ifndef WT_FORMATS_ENCODING_H
#define WT_FORMATS_ENCODING_H

#include "formats/text/source.h"

/* The iconv name of the UTF-16 or UTF-32 form that `bytes` start in, by their byte-order mark or
 * their zeros; NULL for any other text. */
const char *wt_wide_encoding(const char *bytes, size_t size);

/* Replaces the source's bytes by UTF-8 without a byte-order mark. With a NULL `encoding`, valid
 * UTF-8 stays. Other text is in the source's encoding; if it has none, each stray byte is read as
 * Windows-1252, with a note, or a warning where that makes no words. Refuses NULs.
 * `place.line` is the number of lines that came before these bytes. */
bool wt_convert_to_utf8(wt_source *source, const char *encoding, wt_notes *notes, wt_error *error);

/* Whether the bytes, of which the last is a NUL, are valid UTF-8. */
bool wt_is_utf8(const char *text, size_t size);

/* The place of the byte at `offset`. Linear in the offset: for messages only. */
wt_place wt_place_of_byte(const wt_source *source, size_t offset);

#endif
