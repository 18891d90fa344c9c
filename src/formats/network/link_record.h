/* A link as a GraphML or GMNS file states it, on its way into a network: the rules that the two
 * formats share for choosing a delay function, filling gaps and refusing bad values. */
#ifndef WT_FORMATS_LINK_RECORD_H
#define WT_FORMATS_LINK_RECORD_H

#include "formats/reading.h"
#include "network/access.h"
#include "network/road_types.h"

/* Texts are borrowed, and empty where the file has none. Numbers are NaN there. */
typedef struct wt_link_record {
    wt_place place;
    const char *id, *name, *type, *geometry, *osm_ways;
    int from, to;
    bool both_ways, closed;     /* `closed` is to everyone */
    wt_uses banned, no_through; /* see network/access.h */
    double length, toll, preload, lanes;
    double signal_time; /* a part of `free_flow_time`; 0 where there is none */
    const char *latency, *coefficients;
    double free_flow_time, slope, capacity, alpha, beta;
} wt_link_record;

/* A record that states nothing. */
wt_link_record wt_link_record_blank(wt_place place);

/* Whether the record's delay function, named or implied, is one that depends on capacity. */
bool wt_link_record_needs_capacity(const wt_link_record *record);

/* Takes the delay function and its parameters from `road` where the record names none. */
void wt_link_record_inherit(wt_link_record *record, const wt_road_type *road, wt_notes *notes);

/* Notes that `text`, such as "yes", gives the link a toll of no known size. */
void wt_link_record_note_toll(const wt_link_record *record, const char *text, wt_notes *notes);

#define WT_STAND_IN_TOPIC "links with a bad value"

/* Adds the link and, for one that runs both ways, a twin called ID-reverse. A record with bad
 * values is noted as an error of the topic above, and a link that costs nothing stands in for it,
 * so that the rest can be checked. False only if memory or a limit ran out. */
bool wt_link_record_add(const wt_link_record *record, wt_network *network, wt_notes *notes,
                        wt_error *error);

/* The record that would give link number `link` again, but for its `geometry` and `coefficients`,
 * which wt_link_wkt and wt_format_coefficients supply. */
wt_link_record wt_link_record_of(const wt_network *network, int link);

enum {
    WT_COEFFICIENTS_SIZE = 36 * WT_MAX_DEGREE
};

/* A polynomial's coefficients with spaces between them; empty text for another kind. */
const char *wt_format_coefficients(char text[WT_COEFFICIENTS_SIZE], const wt_latency *latency);

/* Sets the network's unit of length from the user's option or else from `declared`, which may be
 * empty. Notes an error for a unit that we do not know. */
void wt_set_length_unit(wt_network *network, const char *declared, wt_place place,
                        wt_reading *reading);

/* A file's toll or distance factor; 0 for NaN, and after noting a negative one as an error. */
double wt_checked_cost_factor(double factor, const char *name, wt_place place, wt_notes *notes);

#endif
