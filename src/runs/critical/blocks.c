#include "runs/critical/blocks.h"

#include "base/memory.h"
#include "formats/results/sweep_store.h"

#include <math.h>

enum {
    LARGEST_BLOCK = 32, /* candidates that are stored together */
    LEAST_BLOCKS = 32
};

typedef struct blocks {
    const wt_trial_base *base;
    wt_ranking *ranking;
    const char *folder;
    json_t *study; /* its identity */
    int size;
    int *pending;
} blocks;

static int block_length(const blocks *p, int block) {
    return (int)fmin(p->size, p->ranking->count - block * p->size);
}

static wt_candidate *member(const blocks *p, int block, int i) {
    return &p->ranking->candidates[block * p->size + i];
}

static json_t *block_identity(const blocks *p, int block) {
    json_t *candidates = json_array();
    bool whole = true;
    for (int i = 0; i < block_length(p, block); i++) {
        const wt_candidate *candidate = member(p, block, i);
        json_t *links = json_array();
        for (int j = 0; j < candidate->link_count; j++) {
            whole &= json_array_append_new(links, json_integer(candidate->links[j])) == 0;
        }
        whole &= json_array_append_new(candidates, links) == 0;
    }
    return json_pack("{so sf so}", "study", json_deep_copy(p->study), "capacity_factor",
                     p->base->capacity_factor, "links", wt_json_if_whole(candidates, whole));
}

static bool recall_block(const blocks *p, int block) {
    json_t *identity = block_identity(p, block);
    json_t *record = wt_record_recall(p->folder, identity);
    bool whole = true;
    for (int i = 0; i < block_length(p, block); i++) {
        int gridlock = 0;
        wt_trial *t = &member(p, block, i)->trial;
        whole &= json_unpack(json_array_get(json_object_get(record, "trials"), (size_t)i),
                             "[FFFFb]", &t->cost_change_hours, &t->unreachable_trips,
                             &t->uncertainty_hours, &t->relative_gap, &gridlock) == 0;
        t->gridlock = gridlock;
    }
    json_decref(record);
    json_decref(identity);
    return whole;
}

static bool store_block(const blocks *p, int block, wt_error *error) {
    json_t *identity = block_identity(p, block), *trials = json_array();
    bool whole = true;
    for (int i = 0; i < block_length(p, block); i++) {
        const wt_trial *t = &member(p, block, i)->trial;
        whole &= json_array_append_new(trials, json_pack("[ffffb]", t->cost_change_hours,
                                                         t->unreachable_trips, t->uncertainty_hours,
                                                         t->relative_gap, t->gridlock)) == 0;
    }
    bool done = wt_record_store(
        p->folder, identity, json_pack("{so}", "trials", wt_json_if_whole(trials, whole)), error);
    json_decref(identity);
    return done;
}

static bool try_block(void *context, int piece, int threads, wt_error *error) {
    const blocks *p = context;
    int block = p->pending[piece];
    bool done = true;
    for (int i = 0; done && i < block_length(p, block); i++) {
        wt_candidate *c = member(p, block, i);
        done = wt_trial_run(&c->trial, p->base, c->links, c->link_count, threads, error);
    }
    return done && (!p->folder || store_block(p, block, error));
}

bool wt_try_candidates(wt_call *call, const wt_shard *shard, const wt_trial_base *base,
                       wt_ranking *ranking, int *computed, int *reused, wt_error *error) {
    blocks all = {base,
                  ranking,
                  shard->folder,
                  wt_run_identity("critical", base->study, &call->reading, error),
                  (int)fmax(1, fmin(LARGEST_BLOCK, floor((double)ranking->count / LEAST_BLOCKS))),
                  NULL};
    int count = (ranking->count + all.size - 1) / all.size, pending = 0;
    bool done = all.study && WT_NEW(all.pending, count, error);
    for (int block = 0; done && block < count; block++) {
        if (wt_shard_owns(shard, block)) {
            bool known = shard->folder && recall_block(&all, block);
            *(known ? reused : computed) += block_length(&all, block);
            all.pending[pending] = block;
            pending += !known;
        }
    }
    done = done &&
           (!shard->merge || pending == 0 ||
            wt_refuse(error,
                      "%d of the %d candidates are missing from %s/runs or out of date; run their "
                      "shards again, or leave out --merge to do them here",
                      *computed, ranking->count, shard->folder)) &&
           wt_share_cores(call, "Trying", pending, try_block, &all, error);
    json_decref(all.study);
    free(all.pending);
    return done;
}
