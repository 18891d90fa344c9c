/* Writes scenario files that wt_read_scenario reads back. */
#ifndef WT_FORMATS_SCENARIO_WRITE_H
#define WT_FORMATS_SCENARIO_WRITE_H

#include "network/network.h"
#include "study/scenario/keys.h"

#include <stdio.h>

/* Writes a section's title and its keys, but for `base` and those in the NULL-terminated `omitted`,
 * which may be NULL. The file will be read from elsewhere, so paths become absolute. */
bool wt_write_section(FILE *file, const wt_section *section, const char *const *omitted,
                      wt_error *error);

/* Likewise one more key of it. */
bool wt_write_key(FILE *file, const wt_section *section, const wt_key *key, wt_error *error);

/* Whether a list can hold every link's id. One with a double quote or a line break is left out. */
bool wt_links_fit_in_a_list(const wt_network *network);

/* Writes the key `name` with the ids of all links or, unless `values` is NULL, with a number for
 * each. */
void wt_write_link_list(FILE *file, const char *name, const wt_network *network,
                        const double *values);

#endif
