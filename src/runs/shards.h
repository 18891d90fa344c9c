/* Many pieces of work that share the cores, and with --shard and --merge several machines. */
#ifndef WT_RUNS_SHARDS_H
#define WT_RUNS_SHARDS_H

#include "runs/command.h"

typedef struct wt_shard {
    char *folder;     /* where finished pieces are kept; NULL if no files are written */
    int index, count; /* from 0; the count is 0 without --shard */
    bool merge;
} wt_shard;

/* Reads --out, --shard and --merge. Free `folder` in any case. */
bool wt_shard_read(wt_shard *shard, const wt_call *call, wt_error *error);

static inline bool wt_shard_owns(const wt_shard *shard, int piece) {
    return shard->count == 0 || piece % shard->count == shard->index;
}

/* Ends a shard's run, which has no tables. */
bool wt_shard_finish(const wt_shard *shard, wt_call *call, int computed, int reused,
                     wt_error *error);

typedef bool wt_piece_of_work(void *context, int piece, int threads, wt_error *error);

/* Does the pieces 0 to `count` - 1, several at a time, until one fails or the run is cancelled. */
bool wt_share_cores(wt_call *call, const char *label, int count, wt_piece_of_work *work,
                    void *context, wt_error *error);

#endif
