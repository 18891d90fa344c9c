#include "formats/osm/pbf_check.h"

#include "base/memory.h"
#include "formats/text/gzip.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <zlib.h>

/* The format's own limits, and the numbers of its fields. */
/* clang-format off */
enum { MAX_HEADER_BYTES = 1 << 16, MAX_BLOCK_BYTES = 1 << 25, USUAL_GRANULARITY = 100 };
enum { HEADER_TYPE = 1, HEADER_DATA_SIZE = 3 };
enum { BLOB_RAW = 1, BLOB_RAW_SIZE, BLOB_ZLIB };
enum { FILE_REQUIRED_FEATURE = 4 };
enum { BLOCK_GROUP = 2, BLOCK_GRANULARITY = 17, BLOCK_LAT_OFFSET = 19, BLOCK_LON_OFFSET };
enum { GROUP_NODE = 1, GROUP_WAY = 3, GROUP_RELATION };
enum { ITEM_ID = 1, WAY_LATITUDES = 9 };
enum { WIRE_VARINT = 0, WIRE_BYTES = 2 };
/* clang-format on */

typedef struct message {
    const unsigned char *at;
    size_t size;
} message;

typedef struct field {
    uint64_t number, value;
    message bytes;
} field;

typedef struct checker {
    const char *path;
    FILE *file;
    size_t block; /* from 1 */
    long start;   /* of the block in the file */
    unsigned char *stored, *unpacked;
    size_t stored_capacity, unpacked_capacity, total;
    bool garbled;
    wt_error *error;
} checker;

static bool refuse_damaged(const checker *c, const char *cause) {
    return wt_refuse(c->error,
                     "%s: block %zu, at byte %ld, is damaged: %s; download the extract again",
                     c->path, c->block, c->start, cause);
}

static bool refuse_form(const checker *c, const char *form) {
    return wt_refuse(c->error,
                     "%s: this PBF file has %s, which ReadOSM cannot read; save it as XML, with "
                     "\"osmium cat FILE -o town.osm.gz\"",
                     c->path, form);
}

static uint64_t take_varint(checker *c, message *m) {
    uint64_t value = 0;
    for (unsigned shift = 0; m->size > 0 && shift < 64; shift += 7) {
        unsigned char byte = *m->at++;
        m->size--;
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) {
            return value;
        }
    }
    c->garbled = true;
    return 0;
}

/* Takes the next field off a Protocol Buffers message. False at its end, or once it is garbled. */
static bool next_field(checker *c, message *m, field *f) {
    if (m->size == 0 || c->garbled) {
        return false;
    }
    uint64_t key = take_varint(c, m), wire = key % 8;
    *f = (field){key / 8, take_varint(c, m), {m->at, 0}};
    c->garbled |= wire != WIRE_VARINT && (wire != WIRE_BYTES || f->value > m->size);
    if (!c->garbled && wire == WIRE_BYTES) {
        f->bytes = (message){m->at, f->value};
        *m = (message){m->at + f->value, m->size - f->value};
    }
    return !c->garbled;
}

static bool spells(message m, const char *text) {
    return m.size == strlen(text) && memcmp(m.at, text, m.size) == 0;
}

static bool check_features(checker *c, message header) {
    for (field f; next_field(c, &header, &f);) {
        if (f.number != FILE_REQUIRED_FEATURE || spells(f.bytes, "OsmSchema-V0.6") ||
            spells(f.bytes, "DenseNodes")) {
            continue;
        }
        return spells(f.bytes, "HistoricalInformation")
                   ? wt_refuse(c->error,
                               "%s: this file holds the map's history; download an extract of the "
                               "present map",
                               c->path)
                   : refuse_form(c, "a feature from a later version of the format");
    }
    return true;
}

static bool check_item(checker *c, message item, bool is_way) {
    for (field f; next_field(c, &item, &f);) {
        if (f.number == ITEM_ID && f.value + (uint64_t)INT32_MAX > 2 * (uint64_t)INT32_MAX) {
            return refuse_form(c, "ways or relations with ids above 2,147,483,647");
        }
        if (is_way && f.number == WAY_LATITUDES) {
            return refuse_form(c, "its positions on the ways");
        }
    }
    return true;
}

static bool check_group(checker *c, message group) {
    bool ok = true;
    for (field f; ok && next_field(c, &group, &f);) {
        if (f.number == GROUP_NODE) {
            ok = refuse_form(c, "nodes that are not stored densely");
        } else if (f.number == GROUP_WAY || f.number == GROUP_RELATION) {
            ok = check_item(c, f.bytes, f.number == GROUP_WAY);
        }
    }
    return ok;
}

/* ReadOSM stops reading a block at its granularity. */
static bool check_data(checker *c, message block) {
    bool ok = true, stopped = false;
    for (field f; ok && next_field(c, &block, &f);) {
        bool is_offset = f.number == BLOCK_LAT_OFFSET || f.number == BLOCK_LON_OFFSET;
        stopped |= f.number == BLOCK_GRANULARITY;
        if (f.number == BLOCK_GROUP) {
            ok = stopped ? refuse_form(c, "its fields in an unusual order")
                         : check_group(c, f.bytes);
        } else if (f.number == BLOCK_GRANULARITY ? f.value != USUAL_GRANULARITY
                                                 : is_offset && f.value != 0) {
            ok = refuse_form(c, "coordinates on a scale of its own");
        }
    }
    return ok;
}

static bool read_stored(checker *c, size_t size, message *m) {
    if (!WT_RESERVE(c->stored, c->stored_capacity, size + 1, c->error)) {
        return false;
    }
    *m = (message){c->stored, size};
    return fread(c->stored, 1, size, c->file) == size ||
           wt_refuse(c->error,
                     "%s: the file is cut short: it ends at byte %ld, inside block %zu; download "
                     "it again",
                     c->path, ftell(c->file), c->block);
}

static bool unpack(checker *c, message blob, message *contents) {
    message packed = {0};
    uLongf size = 0;
    *contents = (message){0};
    for (field f; next_field(c, &blob, &f);) {
        if (f.number > BLOB_ZLIB) {
            return refuse_form(c, "another compression than zlib");
        }
        size = f.number == BLOB_RAW_SIZE ? f.value : size;
        packed = f.number == BLOB_ZLIB ? f.bytes : packed;
        *contents = f.number == BLOB_RAW ? f.bytes : *contents;
    }
    if (!packed.at) {
        return contents->at || refuse_damaged(c, "it holds no data");
    }
    if (size > MAX_BLOCK_BYTES) {
        return refuse_damaged(c, "it claims more than the format's limit of 32 MiB");
    }
    if (!WT_RESERVE(c->unpacked, c->unpacked_capacity, size + 1, c->error)) {
        return false;
    }
    *contents = (message){c->unpacked, size};
    return (uncompress(c->unpacked, &size, packed.at, packed.size) == Z_OK &&
            size == contents->size) ||
           refuse_damaged(c, "its compressed data fail their check");
}

/* A block is the size of its header, the header, and the data whose size that gives. */
static bool read_block(checker *c, message *contents) {
    message m;
    if (!read_stored(c, 4, &m)) {
        return false;
    }
    uint64_t size =
        (uint64_t)m.at[0] << 24 | (uint64_t)m.at[1] << 16 | (uint64_t)m.at[2] << 8 | m.at[3];
    bool expected = false;
    if (size <= MAX_HEADER_BYTES && !read_stored(c, size, &m)) {
        return false;
    }
    m.size = size <= MAX_HEADER_BYTES ? size : 0;
    size = 0;
    for (field f; next_field(c, &m, &f);) {
        expected |=
            f.number == HEADER_TYPE && spells(f.bytes, c->block == 1 ? "OSMHeader" : "OSMData");
        size = f.number == HEADER_DATA_SIZE ? f.value : size;
    }
    if (!expected && c->block == 1) {
        return wt_refuse(c->error,
                         "%s: this does not start as a PBF file does; download the extract again, "
                         "and see that you get the file and not a web page",
                         c->path);
    }
    if (!expected || c->garbled || size > MAX_BLOCK_BYTES) {
        return refuse_damaged(c, "its header makes no sense");
    }
    return read_stored(c, size, &m) && unpack(c, m, contents);
}

static bool check_block(checker *c) {
    message contents = {0};
    c->block++;
    c->start = ftell(c->file);
    if (!read_block(c, &contents) || !(c->block == 1 ? check_features : check_data)(c, contents)) {
        return false;
    }
    c->total += contents.size;
    return c->garbled ? refuse_damaged(c, "its contents make no sense")
                      : wt_gzip_within_limit(c->path, (size_t)ftell(c->file), c->total, c->error);
}

bool wt_pbf_check(const char *path, size_t *unpacked, wt_error *error) {
    checker c = {.path = path, .file = fopen(path, "rbe"), .error = error};
    if (!c.file) {
        return wt_refuse(error, "%s: cannot be read: %s", path, strerror(errno));
    }
    bool ok = true;
    for (int next; ok && (next = getc(c.file)) != EOF;) {
        ok = ungetc(next, c.file) == next && check_block(&c);
    }
    *unpacked = c.total;
    fclose(c.file);
    free(c.stored);
    free(c.unpacked);
    return ok;
}
