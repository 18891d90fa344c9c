/* A network with what its file carries besides, and the reader and the writer of each format.
 *
 * A reader is handed a wt_network_file with an empty network. It notes every problem in the data
 * as an error, skips that item and goes on; it returns false only where it cannot go on. The caller
 * clears the struct in any case. A writer notes, as warnings, what its format cannot hold; the
 * caller checks for write errors when it closes the files. */
#ifndef WT_FORMATS_NETWORK_FILE_H
#define WT_FORMATS_NETWORK_FILE_H

#include "formats/text/source.h"
#include "network/land.h"

#include <stdio.h>

typedef enum wt_network_format {
    WT_GRAPHML,
    WT_TNTP,
    WT_GMNS,
    WT_OSM /* it is only read */
} wt_network_format;

/* A study setting, such as a graph attribute of a GraphML file. */
typedef struct wt_file_setting {
    char *key, *value;
    long line; /* or 0 */
} wt_file_setting;

typedef struct wt_network_file {
    wt_network *network; /* to keep it, take it and leave NULL */
    wt_network_format format;
    const char *link_path; /* the file that the links' `line` is in; lasts as long as the reading */
    char *demand_path;     /* its own demand (X_trips.tntp, demand.csv), not yet read; or NULL */
    wt_land land; /* what an OpenStreetMap extract says of homes, jobs, gates and districts */
    wt_file_setting *settings;
    size_t setting_count, setting_capacity;
} wt_network_file;

/* Appends copies of `key` and `value`. */
bool wt_network_file_add_setting(wt_network_file *file, const char *key, const char *value,
                                 long line, wt_error *error);

/* Frees the contents. */
void wt_network_file_clear(wt_network_file *file);

/* GraphML, plain or from OSMnx. `source` stays the caller's. */
bool wt_read_graphml(wt_reading *reading, wt_source *source, wt_network_file *file,
                     wt_error *error);
bool wt_write_graphml(const wt_network_file *file, FILE *out, wt_notes *notes, wt_error *error);

/* TNTP. Also reads X_node.tntp and finds X_trips.tntp. `source` stays the caller's. The writer is
 * in formats/tntp/tntp_write.h. */
bool wt_read_tntp(wt_reading *reading, wt_source *source, wt_network_file *file, wt_error *error);

/* GMNS: node.csv, link.csv and config.csv. The reader sets `link_path`. demand.csv is the caller's
 * job both ways: it is written with the network's zone ids or, if it has none, its node ids. */
bool wt_read_gmns(wt_reading *reading, const char *folder, wt_network_file *file, wt_error *error);
bool wt_write_gmns(const wt_network *network, FILE *nodes, FILE *links, FILE *config,
                   wt_notes *notes, wt_error *error);

#endif
