/* Networks loaded from files, and what their readers noted. */
#ifndef WT_TESTS_NETWORK_FILES_H
#define WT_TESTS_NETWORK_FILES_H

#include "formats/load.h"
#include "support/files.h"

typedef struct loaded_network {
    bool ok;
    wt_error error;
    wt_reading reading;
    wt_network_file file;
    const wt_network *network;
} loaded_network;

/* `options` may be NULL. */
loaded_network network_load(const char *path, const wt_read_options *options);
void network_unload(loaded_network *loaded);

/* The message with which loading `path` is refused as bad input. */
const char *network_refusal(const char *path);

/* Ends the test if there is no such link or node. */
const wt_link *link_called(const wt_network *network, const char *id);
const wt_node *node_called(const wt_network *network, const char *id);

/* "FROM>TO" for the link called `id`. */
const char *link_ends(const wt_network *network, const char *id);

/* How many notes have `topic`. */
size_t notes_about(const wt_notes *notes, const char *topic);

/* The kept messages of `level` or worse, one a line. */
const char *notes_from(const wt_notes *notes, wt_note_level level);

/* Writes net.graphml with `body` from line 2, and returns its name. In `body`, {key=value} stands
 * for a <data> element, and each such key is declared. */
const char *write_graphml(const char *edgedefault, const char *body);

#endif
