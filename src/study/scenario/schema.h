/* Which sections and keys a scenario may have. docs/scenarios.md describes them. */
#ifndef WT_STUDY_SCHEMA_H
#define WT_STUDY_SCHEMA_H

#include "study/scenario/keys.h"

/* The NULL-terminated keys of the sections of `kind`, or NULL if there is no such kind. */
const char *const *wt_schema_keys(const char *kind);

/* Notes every unknown section and key as an error, with the nearest known one. The keys of
 * [tracker] are left to its own reader. */
void wt_schema_check(const wt_keys *keys, wt_notes *notes);

#endif
