#include "formats/text/gzip.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>
#include <zlib.h>

enum {
    BLOCK = 1 << 15,
    LARGEST_STEP = 1 << 30, /* zlib counts in 32 bits */
    USUAL_RATIO = 32,       /* so much of the size that a file claims is believed */
    GZIP_WINDOW = 16 + MAX_WBITS
};

struct wt_gunzip {
    z_stream z;
    const char *name;
    bool whole; /* the input so far ends with a member */
    unsigned char packed, block[BLOCK];
    const unsigned char *next; /* in `block`, up to z.next_out */
};

wt_gunzip *wt_gunzip_create(const char *name, wt_error *error) {
    wt_gunzip *gunzip = NULL;
    if (!WT_NEW(gunzip, 1, error)) {
        return NULL;
    }
    gunzip->name = name;
    if (inflateInit2(&gunzip->z, GZIP_WINDOW) != Z_OK) {
        free(gunzip);
        wt_error_set(error, WT_FAILURE, "out of memory while unpacking %s", name);
        return NULL;
    }
    return gunzip;
}

void wt_gunzip_free(wt_gunzip *gunzip) {
    if (gunzip) {
        inflateEnd(&gunzip->z);
        free(gunzip);
    }
}

bool wt_refuse_gzip(const char *path, const char *damage, wt_error *error) {
    return damage ? wt_refuse(error, "%s: the gzip file is damaged (%s); copy or pack it again",
                              path, damage)
                  : wt_refuse(error, "%s: the gzip file is cut short; copy or download it again",
                              path);
}

/* Unpacks as much as the input and the room allow, up to the end of a member. */
static bool advance(wt_gunzip *gunzip, wt_error *error) {
    z_stream *z = &gunzip->z;
    if (gunzip->whole) {
        for (; z->avail_in > 0 && *z->next_in == 0; z->avail_in--) { /* padding */
            z->next_in++;
        }
        if (z->avail_in == 0) {
            return true;
        }
        inflateReset(z);
    }
    int status = inflate(z, Z_NO_FLUSH);
    gunzip->whole = status == Z_STREAM_END;
    if (status == Z_MEM_ERROR) {
        return wt_fail(error, "out of memory while unpacking %s", gunzip->name);
    }
    return status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR ||
           wt_refuse_gzip(gunzip->name, z->msg ? z->msg : "unknown cause", error);
}

static bool check_end(const wt_gunzip *gunzip, wt_error *error) {
    return gunzip->whole || wt_refuse_gzip(gunzip->name, NULL, error);
}

bool wt_gunzip_byte(wt_gunzip *gunzip, int (*next_packed)(void *context), void *context, int *byte,
                    wt_error *error) {
    z_stream *z = &gunzip->z;
    while (gunzip->next == z->next_out) {
        bool may_have_more = z->next_out && z->avail_out == 0;
        if (z->avail_in == 0 && !may_have_more) {
            *byte = next_packed(context);
            if (*byte == EOF) {
                return check_end(gunzip, error);
            }
            gunzip->packed = (unsigned char)*byte;
            z->next_in = &gunzip->packed;
            z->avail_in = 1;
        }
        gunzip->next = z->next_out = gunzip->block;
        z->avail_out = BLOCK;
        if (!advance(gunzip, error)) {
            return false;
        }
    }
    *byte = *gunzip->next++;
    return true;
}

static unsigned step_of(size_t size) {
    return size < LARGEST_STEP ? (unsigned)size : LARGEST_STEP;
}

bool wt_gzip_within_limit(const char *path, size_t packed, size_t unpacked, wt_error *error) {
    return unpacked <= WT_GZIP_FREE_BYTES + WT_GZIP_MAX_RATIO * packed ||
           wt_refuse(error,
                     "%s: it unpacks to more than %d MiB plus %d times its own size, which "
                     "is the limit; if you trust it, unpack it first",
                     path, WT_GZIP_FREE_BYTES >> 20, WT_GZIP_MAX_RATIO);
}

/* Fills `out->text` with the first `room` bytes, and counts them all in `out->size`. */
static bool unpack(const wt_source *packed, wt_source *out, size_t room, wt_error *error) {
    size_t used = 0;
    wt_gunzip *gunzip = wt_gunzip_create(packed->place.file, error);
    bool ok = gunzip && WT_NEW(out->text, room + 1, error);
    for (bool more = true; ok && more;) {
        z_stream *z = &gunzip->z;
        bool keeps = out->size < room;
        unsigned given = step_of(packed->size - used);
        unsigned space = keeps ? step_of(room - out->size) : BLOCK;
        z->next_in = (unsigned char *)packed->text + used;
        z->avail_in = given;
        z->next_out = keeps ? (unsigned char *)out->text + out->size : gunzip->block;
        z->avail_out = space;
        ok = advance(gunzip, error);
        used += given - z->avail_in;
        out->size += space - z->avail_out;
        more = used < packed->size || z->avail_out == 0;
        ok = ok && wt_gzip_within_limit(packed->place.file, packed->size, out->size, error);
    }
    ok = ok && check_end(gunzip, error);
    wt_gunzip_free(gunzip);
    return ok;
}

/* The last four bytes give the size of the last member, modulo 2^32. */
static size_t likely_size(const wt_source *packed) {
    size_t claimed = 0;
    for (size_t i = 1; i <= 4 && i <= packed->size; i++) {
        claimed = claimed << 8 | (unsigned char)packed->text[packed->size - i];
    }
    return claimed <= USUAL_RATIO * packed->size ? claimed : 0;
}

bool wt_unpack_gzip(wt_source *source, wt_error *error) {
    if (source->size < 2 || memcmp(source->text, "\x1F\x8B", 2) != 0) {
        return true;
    }
    wt_source out = {.place = source->place, .encoding = source->encoding};
    size_t room = likely_size(source);
    bool ok = unpack(source, &out, room, error);
    if (ok && out.size > room) {
        room = out.size;
        wt_source_clear(&out);
        ok = unpack(source, &out, room, error);
    }
    wt_source_clear(source);
    *source = out;
    return ok;
}
