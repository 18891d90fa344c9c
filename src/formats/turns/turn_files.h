/* Turn rules in files: GMNS's movement.csv, and a plain table for any network, which a GraphML file
 * may also hold as its graph attribute `turn_table`. docs/turns.md describes both.
 *
 * The readers add to a network that has all of its links. They note each bad row as an error and go
 * on, and return false only where they cannot. */
#ifndef WT_FORMATS_TURN_FILES_H
#define WT_FORMATS_TURN_FILES_H

#include "formats/file_set.h"
#include "formats/network/network_file.h"
#include "formats/text/table.h"

/* Reads either kind of table, as its header says. */
bool wt_read_turns(wt_reading *reading, const char *path, wt_network *network, wt_error *error);

/* Reads the turns that come with a network file that has just been loaded. With `ignore` it
 * leaves out those, and any that the network's reader found. */
bool wt_read_own_turns(wt_reading *reading, wt_network_file *file, bool ignore, wt_error *error);

/* Adds the network's turns to the `settings` that a GraphML file will hold. */
bool wt_add_turn_settings(const wt_network *network, wt_network_file *settings, wt_error *error);

/* Writes movement.csv in `folder` if there are turns for it, and warns of those that it cannot
 * hold.
 */
bool wt_write_movements(const wt_network *network, const char *folder, wt_file_set *files,
                        wt_notes *notes, wt_error *error);

/* Warns that `count` rules, if any, are lost because `format` cannot hold `what`. */
void wt_note_lost_turns(size_t count, const char *format, const char *what, wt_notes *notes);

#endif
