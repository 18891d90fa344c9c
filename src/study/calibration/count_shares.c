#include "study/calibration/count_shares.h"

#include "base/memory.h"

bool wt_count_index_init(wt_count_index *index, const wt_survey *survey, int link_count,
                         wt_error *error) {
    *index = (wt_count_index){0};
    if (!WT_NEW(index->first, link_count, error) ||
        !WT_NEW(index->next, survey->movement_count, error) ||
        !WT_NEW(index->count, survey->movement_count, error)) {
        return false;
    }
    for (int link = 0; link < link_count; link++) {
        index->first[link] = -1;
    }
    for (int c = 0; c < survey->count; c++) {
        const wt_tally *tally = &survey->tallies[c];
        for (int m = tally->first; m < tally->first + tally->size; m++) {
            index->count[m] = c;
            index->next[m] = index->first[survey->movements[m].link];
            index->first[survey->movements[m].link] = m;
        }
    }
    return true;
}

void wt_count_index_clear(wt_count_index *index) {
    free(index->first);
    free(index->next);
    free(index->count);
    *index = (wt_count_index){0};
}

bool wt_count_shares(const wt_survey *survey, wt_routed routed, const wt_routes *routes,
                     wt_pair_shares *shares, wt_error *error) {
    wt_count_index index;
    wt_mark *marks = NULL;
    size_t capacity = 0;
    int size = 0;
    *shares = (wt_pair_shares){0};
    bool ok = wt_count_index_init(&index, survey, wt_road_count(routed.problem), error);
    for (int link = 0; ok && link < routed.problem->network->link_count; link++) {
        wt_passage passage = routed.passages ? routed.passages[link] : (wt_passage){link, link, 0};
        bool is_road = wt_road_of(routed.problem, link) >= 0;
        for (int m = passage.from < 0 ? -1 : index.first[passage.from]; ok && m >= 0;
             m = index.next[m]) {
            int next = survey->movements[m].next, count = index.count[m];
            /* A turn is a link of its own where its junction was taken apart. */
            if ((is_road || (next >= 0 && next == passage.to)) &&
                (ok = WT_RESERVE(marks, capacity, size + 1, error))) {
                marks[size++] =
                    (wt_mark){link, is_road ? next : -1, survey->tallies[count].class_index, count};
            }
        }
    }
    ok = ok && wt_routes_shares(routes, marks, size, survey->count, shares, error);
    wt_count_index_clear(&index);
    free(marks);
    return ok;
}

void wt_count_link_flows(const wt_survey *survey, const wt_solution *solution, int link_count,
                         double *flows) {
    for (int c = 0; c < survey->count; c++) {
        const wt_tally *tally = &survey->tallies[c];
        const double *flow =
            tally->class_index < 0
                ? solution->flow
                : solution->class_flow + (size_t)tally->class_index * (size_t)link_count;
        flows[c] = 0;
        for (int m = tally->first; m < tally->first + tally->size; m++) {
            flows[c] += survey->movements[m].next < 0 ? flow[survey->movements[m].link] : 0;
        }
    }
}

bool wt_count_route_flows(const wt_survey *survey, wt_routed routed, const wt_routes *routes,
                          bool only_turns, double *flows, wt_error *error) {
    wt_pair_shares shares;
    size_t pair_count;
    const wt_route_pair *pairs = wt_routes_pairs(routes, &pair_count);
    bool ok = wt_count_shares(survey, routed, routes, &shares, error);
    for (int c = 0; c < survey->count; c++) {
        flows[c] = only_turns && wt_survey_site(survey, c).next < 0 ? flows[c] : 0;
    }
    for (size_t p = 0; ok && p < pair_count; p++) {
        for (size_t s = shares.first[p]; s < shares.first[p + 1]; s++) {
            int c = shares.shares[s].item;
            if (!only_turns || wt_survey_site(survey, c).next >= 0) {
                flows[c] += pairs[p].volume * shares.shares[s].share;
            }
        }
    }
    wt_pair_shares_clear(&shares);
    return ok;
}
