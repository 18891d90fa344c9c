/* What the readers of one run share: the user's options, the notes, and what was read and not. */
#ifndef WT_FORMATS_READING_H
#define WT_FORMATS_READING_H

#include "base/notes.h"
#include "formats/unread.h"

#include <stdint.h>

struct wt_road_table;
struct wt_supplies;

enum {
    WT_ENCODING_SIZE = 40
};

/* What a file cannot say, or says wrongly. Pointers are borrowed; NULL means the default. */
typedef struct wt_read_options {
    const char *length_unit; /* of link lengths, whatever the network file declares */
    bool total_capacity;     /* GMNS capacities are for the whole link, not for a lane */
    const char *columns;     /* "capacity=CAP, ...": the headings of a link table's fields */
    const char *clip;        /* the part of an extract to keep: a box, or the path of a polygon */
    const char *omx_matrix;  /* needed where an OMX file has several */
    const char *omx_lookup;  /* likewise; "none" numbers the zones from 1 */
    const struct wt_road_table *roads; /* speeds and capacities by OpenStreetMap road type */
} wt_read_options;

typedef struct wt_input {
    char *path;
    size_t size;    /* in bytes */
    uint32_t crc32; /* of the bytes as stored; the checksum of zip, gzip and PNG */
} wt_input;

/* A zeroed struct is ready for use. */
typedef struct wt_reading {
    wt_read_options options;
    char encoding[WT_ENCODING_SIZE];    /* see wt_set_encoding; or empty */
    const struct wt_supplies *supplies; /* inputs in memory, which come before files; or NULL */
    wt_notes notes;
    wt_input *inputs; /* each file once, in the order first read */
    size_t input_count, input_capacity;
    wt_unread unread;
} wt_reading;

/* Adds a file to `inputs`, unless it is there, and returns its entry, or NULL. The entry holds
 * until the next call; its `path`, until wt_reading_clear. */
const wt_input *wt_reading_record(wt_reading *reading, const char *path, const void *bytes,
                                  size_t size, wt_error *error);

/* Counts further bytes of an input that arrives bit by bit. */
void wt_input_extend(wt_input *input, const void *bytes, size_t size);

/* Frees all but the options and the supplies. */
void wt_reading_clear(wt_reading *reading);

#endif
