/* Reads a scenario's INI file, on top of those that it names as its base. */
#ifndef WT_FORMATS_SCENARIO_FILE_H
#define WT_FORMATS_SCENARIO_FILE_H

#include "formats/reading.h"
#include "study/scenario/keys.h"

/* Fills the empty `keys`; clear it in any case. Lines that make no sense and repeated keys are
 * noted as errors. Refuses a file that cannot be read, and bases that form a cycle or lie too deep.
 * Whether the keys are known is for study/scenario/schema.h to say. */
bool wt_read_scenario(wt_reading *reading, const char *path, wt_keys *keys, wt_error *error);

/* A new string: the path in `key`, as seen from the file that holds the key. */
char *wt_key_path(const wt_key *key, wt_error *error);

#endif
