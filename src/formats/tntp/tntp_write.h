/* Writes a network as TNTP. */
#ifndef WT_FORMATS_TNTP_WRITE_H
#define WT_FORMATS_TNTP_WRITE_H

#include "base/notes.h"
#include "formats/file_set.h"
#include "network/matrix.h"
#include "network/network.h"

/* Adds to `files` the network at `path` and, beside it, X_trips.tntp if there is `demand`,
 * X_node.tntp if there are coordinates, and X_ids.csv if anything had to be numbered anew. Notes
 * what TNTP cannot hold as warnings. */
bool wt_write_tntp(const wt_network *network, const wt_matrix *demand, const char *path,
                   wt_file_set *files, wt_notes *notes, wt_error *error);

#endif
