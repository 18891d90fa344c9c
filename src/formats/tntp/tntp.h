/* TNTP, the format of the Transportation Networks for Research collection: what its network, node
 * and trips files share. */
#ifndef WT_FORMATS_TNTP_H
#define WT_FORMATS_TNTP_H

#include "base/number.h"
#include "formats/network/network_file.h"

enum {
    WT_TNTP_COMMENTS = 32,
    WT_TNTP_MAX_FIELDS = 64,
    WT_TNTP_ID_DIGITS = 15 /* as many as a double holds */
};

typedef struct wt_tntp_tag {
    const char *text; /* NULL if the file lacks the tag */
    double value;     /* then 0 */
    long line;
} wt_tntp_tag;

/* All that stands above the first row of data. Its text lies in the source. */
typedef struct wt_tntp_preamble {
    wt_tntp_tag zones, nodes, links, first_through, toll_factor, distance_factor, total;
    const char *original_header; /* or NULL */
    int comment_count;
    const char *comments[WT_TNTP_COMMENTS]; /* the last ones, without their ~ */
} wt_tntp_preamble;

/* Whether the text has TNTP's tags; and whether it has the blocks of a trips file. */
bool wt_tntp_has_tags(const char *text);
bool wt_tntp_has_trips(const char *text);

/* Reads up to the first row of data. Refuses a tag that is not a number or is past our limits. */
bool wt_tntp_read_preamble(wt_source *source, wt_tntp_preamble *preamble, wt_reading *reading,
                           wt_error *error);

/* Within one line. Control characters count as blanks, which makes the test a single one. */
static inline bool wt_tntp_is_blank(char c) {
    return (unsigned char)(c - 1) < ' ';
}

static inline const char *wt_tntp_skip_blanks(const char *text) {
    while (wt_tntp_is_blank(*text)) {
        text++;
    }
    return text;
}

/* Whether a value that was read from the file can be the id of a node. */
static inline bool wt_tntp_is_id(double value) {
    return value >= 0 && value < 1e15 && value == (double)(long long)value;
}

/* What to add to a message on the id that `text` starts with: the limit, if it is past that. */
const char *wt_tntp_id_advice(const char *text);

/* Writes such an id plainly at the end of `room`, and returns where it starts. */
const char *wt_tntp_id_text(char room[WT_NUMBER_SIZE], long long id);

typedef struct wt_tntp_field {
    const char *text;
    int length;
    double value; /* NaN if it is not a finite number */
} wt_tntp_field;

typedef struct wt_tntp_row {
    int count;       /* up to WT_TNTP_MAX_FIELDS */
    int excess;      /* the fields past those */
    const char *end; /* at its semicolon, its comment or the end of the line */
    wt_tntp_field fields[WT_TNTP_MAX_FIELDS];
} wt_tntp_row;

/* Splits a line at blanks. With `keep_empty`, nothing between two tabs is a field too. */
void wt_tntp_split(const char *line, bool keep_empty, wt_tntp_row *row);

/* A new string: the name of the file that goes with `path`, where `part` is "trips" or "node". It
 * has no ".gz". */
char *wt_tntp_sibling_name(const char *path, const char *part, wt_error *error);

/* Gives the nodes the coordinates in the node file at `path`. They serve only for maps and for
 * snapping, so rows that cannot be read are warnings. */
bool wt_read_tntp_nodes(wt_reading *reading, const char *path, wt_network *network,
                        wt_error *error);

#endif
