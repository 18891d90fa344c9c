#include "network/turn_index.h"

#include "base/memory.h"
#include "network/turn_angles.h"

#include <math.h>

static int longer_run(const wt_turn_index *index, int run, int link) {
    int longer = index->runs[run].first_longer;
    while (longer >= 0 && index->runs[longer].link != link) {
        longer = index->runs[longer].next_sibling;
    }
    return longer;
}

/* All shorter runs must have been added. */
static int find_or_add(wt_turn_index *index, int run, int link) {
    int found = longer_run(index, run, link), shorter = -1;
    if (found >= 0) {
        return found;
    }
    wt_turn_run *runs = index->runs;
    for (int tail = runs[run].shorter; tail >= 0 && shorter < 0; tail = runs[tail].shorter) {
        shorter = longer_run(index, tail, link);
    }
    runs[index->run_count] = (wt_turn_run){.link = link,
                                           .shorter = shorter >= 0 ? shorter : link,
                                           .first_longer = -1,
                                           .next_sibling = runs[run].first_longer,
                                           .last_rule = -1,
                                           .is_pair = run < index->network->link_count};
    return runs[run].first_longer = index->run_count++;
}

/* Adds the runs of `length` links, and returns whether there were any. */
static bool add_runs(wt_turn_index *index, int length, int *run_of_rule) {
    const wt_turns *turns = &index->network->turns;
    bool any = false;
    for (int r = 0; r < (int)turns->count; r++) {
        const wt_turn *rule = &turns->rules[r];
        if (rule->link_count < length) {
            continue;
        }
        const int *links = wt_turn_links(turns, rule);
        int run = find_or_add(index, length == 2 ? links[0] : run_of_rule[r], links[length - 1]);
        run_of_rule[r] = run;
        if (rule->link_count == length) {
            index->earlier_rule[r] = index->runs[run].last_rule;
            index->runs[run].last_rule = r;
        }
        any = true;
    }
    return any;
}

bool wt_turn_index_init(wt_turn_index *index, const wt_network *network, wt_error *error) {
    const wt_turns *turns = &network->turns;
    *index = (wt_turn_index){.network = network, .run_count = network->link_count};
    int *run_of_rule = NULL;
    bool ok = WT_NEW(index->runs, (size_t)network->link_count + turns->link_count, error) &&
              WT_NEW(index->earlier_rule, turns->count, error) &&
              WT_NEW(run_of_rule, turns->count, error);
    for (int link = 0; ok && link < network->link_count; link++) {
        index->runs[link] = (wt_turn_run){link, -1, -1, -1, -1, false};
    }
    for (int length = 2; ok && add_runs(index, length, run_of_rule);) {
        length++;
    }
    free(run_of_rule);
    return ok;
}

void wt_turn_index_clear(wt_turn_index *index) {
    free(index->runs);
    free(index->earlier_rule);
    *index = (wt_turn_index){0};
}

/* The rule of `run` that holds for the class, or NULL. Notes in `step` what the others do. */
static const wt_turn *deciding_rule(const wt_turn_index *index, int run, int class_index,
                                    wt_turn_step *step) {
    const wt_turn *deciding = NULL;
    for (int r = index->runs[run].last_rule; r >= 0; r = index->earlier_rule[r]) {
        const wt_turn *rule = &index->network->turns.rules[r];
        bool exempt = rule->exempt_classes >> class_index & 1;
        step->timed |= rule->timing != WT_TURN_ALWAYS;
        step->unlike |= exempt ? ~rule->exempt_classes : rule->exempt_classes;
        if (!deciding && !exempt && rule->timing != WT_TURN_WAITING) {
            deciding = rule;
        }
    }
    return deciding;
}

wt_turn_step wt_turn_index_step(const wt_turn_index *index, int state, int link, int class_index,
                                bool at_junction) {
    const wt_network *network = index->network;
    wt_turn_step step = {.state = link};
    const wt_turn *own = NULL; /* the rule for the last two links */
    for (int tail = state; tail >= 0; tail = index->runs[tail].shorter) {
        int run = longer_run(index, tail, link);
        if (run < 0) {
            continue;
        }
        if (step.state == link && index->runs[run].first_longer >= 0) {
            step.state = run;
        }
        const wt_turn *rule = deciding_rule(index, run, class_index, &step);
        own = index->runs[run].is_pair ? rule : own;
        step.seconds += rule && !isnan(rule->seconds) ? rule->seconds : 0;
    }
    int from = index->runs[state].link;
    if (!own && network->turns.ban_u_turns && wt_is_u_turn(network, from, link)) {
        step.seconds = INFINITY;
    } else if (!own || isnan(own->seconds)) {
        step.seconds += wt_default_turn_seconds(network, from, link, at_junction);
    }
    return step;
}
