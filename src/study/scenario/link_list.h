/* Lists of links as a user writes them: ids, ranges of ids, and street names (network/streets.h).
 *
 *   4, 7, 10-20        Rue de la Loi, Avenue Louise        "R0 north" "R0 east"
 *
 * The whole text is tried as one item, then each piece between commas, then each word of a piece.
 * So a name needs quotes only if it holds a comma, or stands in a list without commas. */
#ifndef WT_STUDY_LINK_LIST_H
#define WT_STUDY_LINK_LIST_H

#include "network/network.h"
#include "study/scenario/keys.h"

/* Sets the flags in `chosen` (by link) of the links that `list` names. An id outranks a street of
 * the same name. Refuses an empty list, or an item that finds no link, with a suggestion; the
 * message begins with `source`, such as "--select". */
bool wt_select_links(const wt_network *network, const char *list, const char *source, bool *chosen,
                     wt_error *error);

/* Likewise for a scenario's `key`, which may be NULL and lists street names only. Every item that
 * finds no link is noted as an error. False only if memory ran out. */
bool wt_key_streets(const wt_key *key, const wt_network *network, bool *chosen, wt_notes *notes,
                    wt_error *error);

#endif
