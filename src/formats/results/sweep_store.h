/* The finished runs of sweeps, each in FOLDER/runs/FINGERPRINT/summary.json.
 *
 * A run is known by all that its result depends on: the program's version, its keys and those of
 * the run that it is set against, and the sizes and checksums of its files. So a stale one is never
 * taken for it, and the folders of several machines can be copied into one. A record appears whole
 * or not at all. */
#ifndef WT_FORMATS_SWEEP_STORE_H
#define WT_FORMATS_SWEEP_STORE_H

#include "formats/results/outcomes.h"

/* What identifies the run `name` of `study`, which was loaded through `reading` alone. */
json_t *wt_run_identity(const char *name, const wt_study *study, const wt_reading *reading,
                        wt_error *error);

/* The record of the work with that `identity`, or NULL if it is not finished. */
json_t *wt_record_recall(const char *folder, const json_t *identity);

/* Takes over `record`, an object; NULL counts as having run out of memory. */
bool wt_record_store(const char *folder, json_t *identity, json_t *record, wt_error *error);

/* Whether that run is finished. If so, fills `outcome`. */
bool wt_run_recall(const char *folder, const json_t *identity, wt_outcome *outcome);

bool wt_run_store(const char *folder, json_t *identity, const wt_outcome *outcome, wt_error *error);

#endif
