/* Unpacks gzip, with zlib. A file is known by its first bytes, whatever it is called. Files that
 * were joined with cat, or written in blocks, come out whole. */
#ifndef WT_FORMATS_GZIP_H
#define WT_FORMATS_GZIP_H

#include "formats/text/source.h"

enum {
    WT_GZIP_FIRST_BYTE = 0x1F, /* begins no text */
    WT_GZIP_FREE_BYTES = 1 << 28,
    WT_GZIP_MAX_RATIO = 100
};

/* Replaces the source's bytes by what they hold, if they are gzip. Refuses a file that is cut or
 * damaged, and one that holds more than WT_GZIP_FREE_BYTES plus WT_GZIP_MAX_RATIO times its own
 * size, without setting that much memory aside. */
bool wt_unpack_gzip(wt_source *source, wt_error *error);

/* Refuses more `unpacked` bytes than that, for a reader that unpacks the file itself. */
bool wt_gzip_within_limit(const char *path, size_t packed, size_t unpacked, wt_error *error);

/* Says that the file has `damage` or, for NULL, that it is cut short. Returns false. */
bool wt_refuse_gzip(const char *path, const char *damage, wt_error *error);

/* For a live stream, which is unpacked as it arrives. */
typedef struct wt_gunzip wt_gunzip;

/* `name` is for messages, and is borrowed. */
wt_gunzip *wt_gunzip_create(const char *name, wt_error *error);
void wt_gunzip_free(wt_gunzip *gunzip);

/* Sets `byte` to the next one, or to EOF at the end. Calls `next_packed`, which answers as getc
 * does, only when it has nothing left to give. */
bool wt_gunzip_byte(wt_gunzip *gunzip, int (*next_packed)(void *context), void *context, int *byte,
                    wt_error *error);

#endif
