#include "assignment/swaps.h"

#include "base/memory.h"

#include <string.h>
extern double knob[];

/* A positive shift moves up to `most` from `loser` to `gainer`; a negative one, up to `-least`
 * the other way. */
typedef struct member {
    wt_route *gainer, *loser;
    wt_quanta least, most;
    size_t swap;
} member;

typedef struct slot {
    uint64_t print;
    size_t swap_plus_one;
} slot;

typedef struct wt_swap_members {
    member *items;
    size_t count, capacity;
    slot *slots; /* a hash table of the swaps */
    size_t slot_count;
    size_t swap_capacity, link_capacity, links_used;
    int link_count;
    int *surplus; /* by link: uses by one route less uses by the other; 0 between swaps */
} members;

bool wt_swaps_init(wt_swaps *swaps, int link_count, wt_error *error) {
    *swaps = (wt_swaps){0};
    if (!WT_NEW(swaps->members, 1, error)) {
        return false;
    }
    swaps->members->link_count = link_count;
    swaps->members->slot_count = 16;
    return WT_NEW(swaps->members->slots, swaps->members->slot_count, error) &&
           WT_NEW(swaps->members->surplus, link_count, error);
}

void wt_swaps_clear(wt_swaps *swaps) {
    if (swaps->members) {
        free(swaps->members->items);
        free(swaps->members->slots);
        free(swaps->members->surplus);
    }
    free(swaps->members);
    free(swaps->items);
    free(swaps->links);
}

static slot *slot_for(slot *slots, size_t count, uint64_t print) {
    size_t at = print & (count - 1);
    while (slots[at].swap_plus_one && slots[at].print != print) {
        at = (at + 1) & (count - 1);
    }
    return &slots[at];
}

static bool grow_slots(members *all, wt_error *error) {
    slot *slots;
    if (!WT_NEW(slots, 2 * all->slot_count, error)) {
        return false;
    }
    for (const slot *old = all->slots; old < all->slots + all->slot_count; old++) {
        if (old->swap_plus_one) {
            *slot_for(slots, 2 * all->slot_count, old->print) = *old;
        }
    }
    free(all->slots);
    all->slots = slots;
    all->slot_count *= 2;
    return true;
}

/* Appends the links from `step` back to `fork` that the route has in surplus. */
static void list_side(wt_swaps *swaps, const wt_step *steps, int step, int fork, int sign) {
    members *all = swaps->members;
    size_t used = all->links_used;
    for (; step != fork; step = steps[step].parent) {
        int link = steps[step].link;
        bool own = all->surplus[link] * sign > 0;
        swaps->links[used] = link;
        used += own;
        all->surplus[link] -= own ? sign : 0;
    }
    all->links_used = used;
}

static bool add_swap(wt_swaps *swaps, const wt_commodity *commodity, const member *first,
                     wt_error *error) {
    members *all = swaps->members;
    if (!WT_RESERVE(swaps->items, all->swap_capacity, swaps->count + 1, error) ||
        !WT_RESERVE(swaps->links, all->link_capacity,
                    all->links_used + (size_t)commodity->step_count, error)) {
        return false;
    }
    const wt_step *steps = commodity->steps;
    int fork = first->gainer->last_step;
    for (int other = first->loser->last_step; fork != other;) {
        bool gainer_is_later = fork > other;
        wt_step step = steps[gainer_is_later ? fork : other];
        all->surplus[step.link] += gainer_is_later ? 1 : -1;
        fork = gainer_is_later ? step.parent : fork;
        other = gainer_is_later ? other : step.parent;
    }
    wt_swap *swap = &swaps->items[swaps->count++];
    *swap = (wt_swap){.first = all->links_used, .class_index = commodity->class_index};
    list_side(swaps, steps, first->gainer->last_step, fork, 1);
    swap->middle = all->links_used;
    list_side(swaps, steps, first->loser->last_step, fork, -1);
    swap->end = all->links_used;
    return true;
}

static bool add_member(wt_swaps *swaps, const wt_commodity *commodity, member joiner,
                       wt_error *error) {
    members *all = swaps->members;
    if (!WT_RESERVE(all->items, all->capacity, all->count + 1, error) ||
        (2 * swaps->count >= all->slot_count && !grow_slots(all, error))) {
        return false;
    }
    /* Of a swap and its reverse, we keep the one whose print has its top bit clear. */
    if ((joiner.gainer->print - joiner.loser->print) >> 63) {
        joiner = (member){joiner.loser, joiner.gainer, -joiner.most, -joiner.least, 0};
    }
    uint64_t print = joiner.gainer->print - joiner.loser->print;
    slot *known = slot_for(all->slots, all->slot_count, print);
    if (!known->swap_plus_one) {
        if (!add_swap(swaps, commodity, &joiner, error)) {
            return false;
        }
        *known = (slot){print, swaps->count};
    }
    joiner.swap = known->swap_plus_one - 1;
    swaps->items[joiner.swap].least += joiner.least;
    swaps->items[joiner.swap].most += joiner.most;
    all->items[all->count++] = joiner;
    return true;
}

/* The other routes get equal claims on the busiest one's flow, so that it cannot go negative. */
static bool add_pair(wt_swaps *swaps, const wt_commodity *commodity, const wt_pair *pair,
                     wt_error *error) {
    wt_route *routes = commodity->routes + pair->first_route, *busiest = routes;
    int count = pair[1].first_route - pair->first_route;
    for (int i = 1; i < count; i++) {
        busiest = routes[i].flow > busiest->flow ? &routes[i] : busiest;
    }
    wt_quanta unclaimed = busiest->flow;
    for (int i = 0, claimants = count - 1; claimants > 0; i++) {
        if (&routes[i] == busiest) {
            continue;
        }
        wt_quanta claim = unclaimed / claimants--;
        unclaimed -= claim;
        if (!add_member(swaps, commodity, (member){&routes[i], busiest, -routes[i].flow, claim, 0},
                        error)) {
            return false;
        }
    }
    return true;
}

bool wt_swaps_gather(wt_swaps *swaps, const wt_commodities *commodities, wt_error *error) {
    members *all = swaps->members;
    swaps->count = all->count = all->links_used = 0;
    memset(all->slots, 0, all->slot_count * sizeof(slot));
    for (int i = 0; i < commodities->count; i++) {
        const wt_commodity *commodity = &commodities->items[i];
        const wt_pair *end = commodity->pairs + commodity->pair_count;
        for (const wt_pair *pair = commodity->pairs; pair < end; pair++) {
            if (pair[1].first_route - pair->first_route > 1 &&
                !add_pair(swaps, commodity, pair, error)) {
                return false;
            }
        }
    }
    knob[20] = (double)all->count;
    return true;
}

void wt_swaps_apply(wt_swaps *swaps, wt_quanta *class_flow) {
    members *all = swaps->members;
    for (size_t s = 0; s < swaps->count; s++) {
        const wt_swap *swap = &swaps->items[s];
        wt_quanta *flow = class_flow + (size_t)swap->class_index * (size_t)all->link_count;
        for (size_t i = swap->first; swap->shift != 0 && i < swap->end; i++) {
            flow[swaps->links[i]] += i < swap->middle ? swap->shift : -swap->shift;
        }
    }
    for (size_t i = 0; i < all->count; i++) {
        const member *m = &all->items[i];
        wt_swap *swap = &swaps->items[m->swap];
        wt_quanta moved = swap->shift;
        if (knob[1] && moved) {
            wt_quanta own = moved > 0 ? m->most : m->least, total = moved > 0 ? swap->most : swap->least;
            moved = (wt_quanta)((__extension__ (__int128)moved) * own / total);
            swap->most -= m->most; swap->least -= m->least;
        }
        moved = moved < m->least ? m->least : moved > m->most ? m->most : moved;
        m->gainer->flow += moved;
        m->loser->flow -= moved;
        swap->shift -= moved;
    }
}
