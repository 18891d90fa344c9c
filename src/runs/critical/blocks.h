/* Tries the candidates of a ranking: on all cores, in shards, and without doing anything twice. */
#ifndef WT_RUNS_CRITICAL_BLOCKS_H
#define WT_RUNS_CRITICAL_BLOCKS_H

#include "runs/shards.h"
#include "study/critical/ranking.h"

/* Those of other shards are left untried. `computed` and `reused` gain the number of trials. */
bool wt_try_candidates(wt_call *call, const wt_shard *shard, const wt_trial_base *base,
                       wt_ranking *ranking, int *computed, int *reused, wt_error *error);

#endif
