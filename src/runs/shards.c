#include "runs/shards.h"

#include "base/number.h"
#include "runs/results.h"

#include <omp.h>
#include <stdlib.h>

enum {
    MOST_SHARDS = 100000
};

bool wt_shard_read(wt_shard *shard, const wt_call *call, wt_error *error) {
    const char *text = wt_call_option(call, "shard");
    *shard = (wt_shard){.merge = wt_call_option(call, "merge") != NULL};
    if (!wt_call_folder(call, &shard->folder, error)) {
        return false;
    }
    if (!shard->folder && (text || shard->merge)) {
        return wt_refuse(error, "shards meet in a folder; name it with --out");
    }
    if (!text) {
        return true;
    }
    char *end = NULL;
    long long k = strtoll(text, &end, 10), n = 0;
    if (*end != '/' || !wt_parse_integer(end + 1, &n) || k < 1 || k > n || n > MOST_SHARDS) {
        return wt_refuse(error, "--shard is \"%s\"; write K/N with K from 1 to N, such as 2/8",
                         text);
    }
    shard->index = (int)k - 1;
    shard->count = (int)n;
    return !shard->merge ||
           wt_refuse(error, "--merge is for when all shards are done; leave out --shard");
}

bool wt_shard_finish(const wt_shard *shard, wt_call *call, int computed, int reused,
                     wt_error *error) {
    wt_say(call, "Shard %d of %d: %d computed, %d reused, in %s/runs", shard->index + 1,
           shard->count, computed, reused, shard->folder);
    return wt_call_finish(
        call, (wt_ending){.summary = json_pack("{sb}", "converged", !call->gap_missed)}, error);
}

/* Whole pieces share the cores best. Too few to fill half of them go in turn, on all cores each. */
bool wt_share_cores(wt_call *call, const char *label, int count, wt_piece_of_work *work,
                    void *context, wt_error *error) {
    int cores = call->threads > 0 ? call->threads : omp_get_max_threads();
    int workers = 2 * count > cores ? cores : 1;
    int finished = 0;
    bool done = true;
#pragma omp parallel for schedule(dynamic) num_threads(workers) if (workers > 1)
    for (int piece = 0; piece < count; piece++) {
        wt_error cause = {WT_FAILURE, "out of memory"};
        bool wanted;
#pragma omp critical(wt_shared_work)
        wanted = done;
        bool failed = wanted && !work(context, piece, workers > 1 ? 1 : cores, &cause);
#pragma omp critical(wt_shared_work)
        {
            if (failed && done) {
                *error = cause;
                done = false;
            }
            done = done && wt_tell_progress(call, label, (double)++finished / count, error);
        }
    }
    return done;
}
