#include "study/critical/ranking.h"

#include "base/memory.h"

typedef struct grouping {
    const int *group;
    const double *flow;
} grouping;

static int by_group_and_flow(const void *left, const void *right, void *context) {
    const grouping *g = context;
    int a = *(const int *)left, b = *(const int *)right;
    if (g->group[a] != g->group[b]) {
        return g->group[a] - g->group[b];
    }
    return g->group[a] < 0 || g->flow[a] == g->flow[b] ? a - b : g->flow[a] > g->flow[b] ? -1 : 1;
}

bool wt_ranking_init(wt_ranking *ranking, const wt_trial_base *base, const bool *chosen,
                     const int *group, wt_error *error) {
    const wt_network *network = base->problem->network;
    if (!WT_NEW(ranking->links, network->link_count, error) ||
        !WT_NEW(ranking->candidates, network->link_count, error)) {
        return false;
    }
    int *links = ranking->links, count = 0;
    for (int link = 0; link < network->link_count; link++) {
        if (!network->links[link].closed && (!chosen || chosen[link])) {
            links[count++] = link;
        }
    }
    if (group) {
        qsort_r(links, (size_t)count, sizeof *links, by_group_and_flow,
                &(grouping){group, base->solution.flow});
    }
    for (int i = 0; i < count; i++) {
        if (!group || i == 0 || group[links[i]] < 0 || group[links[i]] != group[links[i - 1]]) {
            ranking->candidates[ranking->count++].links = &links[i];
        }
        ranking->candidates[ranking->count - 1].link_count++;
    }
    return true;
}

void wt_ranking_clear(wt_ranking *ranking) {
    free(ranking->candidates);
    free(ranking->links);
}

static int worst_first(const void *left, const void *right) {
    const wt_candidate *a = left, *b = right;
    if (a->trial.unreachable_trips != b->trial.unreachable_trips) {
        return a->trial.unreachable_trips > b->trial.unreachable_trips ? -1 : 1;
    }
    if (a->trial.cost_change_hours != b->trial.cost_change_hours) {
        return a->trial.cost_change_hours > b->trial.cost_change_hours ? -1 : 1;
    }
    return a->links[0] - b->links[0];
}

void wt_ranking_sort(wt_ranking *ranking) {
    qsort(ranking->candidates, (size_t)ranking->count, sizeof *ranking->candidates, worst_first);
}
