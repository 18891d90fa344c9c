#include "network/turns.h"

#include "base/memory.h"
#include "network/star.h"

#include <math.h>
#include <string.h>

bool wt_turns_matter(const wt_turns *turns) {
    bool matter = turns->count > 0;
    for (int kind = 0; kind < WT_U_TURN; kind++) {
        matter |= turns->default_seconds[kind] > 0;
    }
    return matter;
}

bool wt_turns_may_ban(const wt_turns *turns) {
    bool found = false;
    for (size_t i = 0; !found && i < turns->count; i++) {
        found = isinf(turns->rules[i].seconds);
    }
    return found;
}

bool wt_turn_check(const wt_network *network, const int *links, int count, double seconds,
                   wt_error *error) {
    if (seconds < 0) {
        return wt_refuse(error, "the penalty of %g s is negative; give 0 or more, or a ban",
                         seconds);
    }
    if (seconds > WT_MAX_TURN_SECONDS && isfinite(seconds)) {
        return wt_refuse(error, "the penalty of %g s is past the limit of %d s; give a ban",
                         seconds, WT_MAX_TURN_SECONDS);
    }
    if (count < 2 || count > WT_MAX_TURN_LINKS) {
        return wt_refuse(error, "a turn takes from 2 to %d links, and this one has %d",
                         WT_MAX_TURN_LINKS, count);
    }
    for (int i = 1; i < count; i++) {
        int end = network->links[links[i - 1]].to, start = network->links[links[i]].from;
        if (end != start) {
            return wt_refuse(error,
                             "links %s and %s do not meet: the first ends at node %s, and the "
                             "second starts at node %s; name the links in the order of driving",
                             wt_names_at(&network->link_ids, links[i - 1]),
                             wt_names_at(&network->link_ids, links[i]),
                             wt_names_at(&network->node_ids, end),
                             wt_names_at(&network->node_ids, start));
        }
    }
    return true;
}

bool wt_network_add_turn(wt_network *network, const int *links, int count, const wt_turn *rule,
                         wt_error *error) {
    wt_turns *turns = &network->turns;
    wt_turn added = *rule;
    if (turns->count >= WT_MAX_TURNS) {
        return wt_refuse(error, "more than %d turns, which is the limit", WT_MAX_TURNS);
    }
    if (!wt_turn_check(network, links, count, added.seconds, error) ||
        !WT_RESERVE(turns->rules, turns->capacity, turns->count + 1, error) ||
        !WT_RESERVE(turns->links, turns->link_capacity, turns->link_count + (size_t)count, error)) {
        return false;
    }
    added.first_link = turns->link_count;
    added.link_count = count;
    memcpy(turns->links + turns->link_count, links, (size_t)count * sizeof *links);
    turns->link_count += (size_t)count;
    turns->rules[turns->count++] = added;
    return true;
}

bool wt_network_add_only_turn(wt_network *network, const wt_star *leaving, const int *links,
                              int count, const wt_turn *ban, wt_error *error) {
    int run[WT_MAX_TURN_LINKS];
    bool ok = wt_turn_check(network, links, count, 0, error);
    for (int driven = 1; ok && driven < count; driven++) {
        int node = network->links[links[driven]].from;
        run[driven - 1] = links[driven - 1];
        for (int i = leaving->first[node]; ok && i < leaving->first[node + 1]; i++) {
            run[driven] = leaving->link[i];
            ok = run[driven] == links[driven] ||
                 wt_network_add_turn(network, run, driven + 1, ban, error);
        }
    }
    return ok;
}

bool wt_turns_copy(wt_turns *copy, const wt_turns *turns, wt_error *error) {
    *copy = *turns;
    copy->capacity = turns->count;
    copy->link_capacity = turns->link_count;
    copy->rules = wt_clone(turns->rules, turns->count, sizeof *turns->rules, error);
    copy->links = wt_clone(turns->links, turns->link_count, sizeof *turns->links, error);
    return copy->rules && copy->links;
}

void wt_turns_clear(wt_turns *turns) {
    free(turns->rules);
    free(turns->links);
    *turns = (wt_turns){0};
}
