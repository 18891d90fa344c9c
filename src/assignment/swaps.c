#include "assignment/swaps.h"

#include "base/memory.h"

#include <omp.h>
#include <string.h>

/* Links are listed for this many swaps at a time, in parallel. */
enum {
    SWAPS_PER_CHUNK = 512
};

/* The first pair of routes that made a swap. */
typedef struct founder {
    const wt_commodity *commodity;
    int gaining_step, losing_step;
} founder;

typedef struct slot {
    uint64_t print;
    size_t swap_plus_one;
} slot;

typedef struct link_list {
    int *links;
    size_t count, capacity;
} link_list;

typedef struct wt_swap_room {
    const wt_problem *problem;
    int link_count, threads;
    founder *founders;
    size_t swap_capacity, founder_capacity;
    slot *slots; /* a hash table of the swaps */
    size_t slot_count;
    link_list *chunks;
    size_t chunk_count, chunk_capacity;
    signed char
        *surplus; /* by thread and link: uses by one route less the other's; 0 between swaps */
} swap_room;

bool wt_swaps_init(wt_swaps *swaps, const wt_problem *problem, int threads, wt_error *error) {
    int link_count = problem->network->link_count;
    *swaps = (wt_swaps){0};
    if (!WT_NEW(swaps->room, 1, error)) {
        return false;
    }
    *swaps->room = (swap_room){
        .problem = problem, .link_count = link_count, .threads = threads, .slot_count = 16};
    return WT_NEW(swaps->room->slots, swaps->room->slot_count, error) &&
           WT_NEW(swaps->room->surplus, (size_t)threads * (size_t)link_count, error) &&
           WT_NEW(swaps->used_links, link_count, error);
}

void wt_swaps_clear(wt_swaps *swaps) {
    swap_room *room = swaps->room;
    if (room) {
        for (size_t i = 0; i < room->chunk_count; i++) {
            free(room->chunks[i].links);
        }
        free(room->chunks);
        free(room->founders);
        free(room->slots);
        free(room->surplus);
    }
    free(room);
    free(swaps->items);
    free(swaps->used_links);
}

static slot *slot_for(slot *slots, size_t count, uint64_t print) {
    size_t at = print & (count - 1);
    while (slots[at].swap_plus_one && slots[at].print != print) {
        at = (at + 1) & (count - 1);
    }
    return &slots[at];
}

static bool grow_slots(swap_room *room, wt_error *error) {
    slot *slots;
    if (!WT_NEW(slots, 2 * room->slot_count, error)) {
        return false;
    }
    for (const slot *old = room->slots; old < room->slots + room->slot_count; old++) {
        if (old->swap_plus_one) {
            *slot_for(slots, 2 * room->slot_count, old->print) = *old;
        }
    }
    free(room->slots);
    room->slots = slots;
    room->slot_count *= 2;
    return true;
}

/* Empties the table, and shrinks it to suit the last number of swaps. */
static void reset_slots(wt_swaps *swaps) {
    swap_room *room = swaps->room;
    while (room->slot_count > 16 + 8 * swaps->count) {
        room->slot_count /= 2;
    }
    memset(room->slots, 0, room->slot_count * sizeof(slot));
    swaps->count = 0;
}

/* A swap and its reverse are one. We keep the one whose print has its top bit clear, so a positive
 * shift adds flow to some alternatives (sign 1) and takes it from others (sign -1). */
static wt_quanta sign_of(const wt_alternative *route) {
    return route->print >> 63 ? -1 : 1;
}

/* Sets route->swap, to a new swap if need be. */
static bool find_swap(wt_swaps *swaps, const wt_commodity *commodity, wt_alternative *route,
                      wt_error *error) {
    swap_room *room = swaps->room;
    if (2 * swaps->count >= room->slot_count && !grow_slots(room, error)) {
        return false;
    }
    uint64_t print = route->print * (uint64_t)sign_of(route);
    slot *known = slot_for(room->slots, room->slot_count, print);
    if (!known->swap_plus_one) {
        if (!WT_RESERVE(swaps->items, room->swap_capacity, swaps->count + 1, error) ||
            !WT_RESERVE(room->founders, room->founder_capacity, swaps->count + 1, error)) {
            return false;
        }
        int main_step = commodity->pairs[route->pair].last_step;
        room->founders[swaps->count] = sign_of(route) > 0
                                           ? (founder){commodity, route->last_step, main_step}
                                           : (founder){commodity, main_step, route->last_step};
        swaps->items[swaps->count++] = (wt_swap){.class_index = commodity->class_index};
        *known = (slot){print, swaps->count};
    }
    route->swap = (int)known->swap_plus_one - 1;
    return true;
}

/* Hands out the main routes' flow: a pair's alternatives get equal claims on it, so that it cannot
 * go negative whatever their swaps do. */
typedef struct claims {
    wt_quanta unclaimed;
    int claimants;
} claims;

static inline wt_quanta next_claim(claims *left, const wt_commodity *commodity,
                                   const wt_alternative *route) {
    if (left->claimants == 0) {
        const wt_alternative *other = route,
                             *end = commodity->alternatives + commodity->alternative_count;
        left->unclaimed = commodity->pairs[route->pair].demand;
        do {
            left->unclaimed -= other->flow;
            left->claimants++;
        } while (++other < end && other->pair == route->pair);
    }
    wt_quanta claim = left->unclaimed / left->claimants--;
    left->unclaimed -= claim;
    return claim;
}

static bool add_members(wt_swaps *swaps, wt_commodity *commodity, wt_error *error) {
    claims left = {0};
    for (int i = 0; i < commodity->alternative_count; i++) {
        wt_alternative *route = &commodity->alternatives[i];
        if (!find_swap(swaps, commodity, route, error)) {
            return false;
        }
        wt_quanta claim = next_claim(&left, commodity, route);
        swaps->items[route->swap].most += sign_of(route) > 0 ? claim : route->flow;
        swaps->items[route->swap].least -= sign_of(route) > 0 ? route->flow : claim;
    }
    return true;
}

/* Copies to `to` those of the links that one route has in surplus, and returns their end. */
static int *keep_surplus(const int *link, const int *end, int sign, signed char *surplus, int *to) {
    for (; link < end; link++) {
        int number = *link, own = surplus[number] * sign > 0;
        *to = number;
        to += own;
        surplus[number] = (signed char)(surplus[number] - own * sign);
    }
    return to;
}

static void name_originals(const wt_problem *problem, int *link, const int *end, int sign,
                           signed char *surplus) {
    for (; link < end; link++) {
        surplus[*link] = (signed char)(surplus[*link] - sign);
        *link = wt_original_of(problem, *link);
        surplus[*link] = (signed char)(surplus[*link] + sign);
    }
}

/* Appends the links on which the two routes differ. Returns how many of them gain. */
static int list_difference(const wt_problem *problem, const founder *routes, signed char *surplus,
                           link_list *list) {
    const wt_step *steps = routes->commodity->steps;
    int gaining = routes->gaining_step, losing = routes->losing_step;
    while (gaining > 0 && losing > 0 && steps[gaining].link == steps[losing].link) {
        gaining = steps[gaining].parent;
        losing = steps[losing].parent;
    }
    /* Back to the fork. A parent comes before its child, so the later step cannot be the fork. */
    int *start = list->links + list->count, *end = list->links + list->capacity;
    int *gains = start, *losses = end;
    while (gaining != losing) {
        bool gain = gaining > losing;
        wt_step step = steps[gain ? gaining : losing];
        surplus[step.link] = (signed char)(surplus[step.link] + 2 * gain - 1);
        *gains = losses[-1] = step.link;
        gains += gain;
        losses -= !gain;
        gaining = gain ? step.parent : gaining;
        losing = gain ? losing : step.parent;
    }
    if (problem->copy_count > 0) {
        name_originals(problem, start, gains, 1, surplus);
        name_originals(problem, losses, end, -1, surplus);
    }
    int *middle = keep_surplus(start, gains, 1, surplus, start);
    list->count = (size_t)(keep_surplus(losses, end, -1, surplus, middle) - list->links);
    return (int)(middle - start);
}

static bool list_chunk(wt_swaps *swaps, size_t chunk, signed char *surplus, link_list *scratch) {
    swap_room *room = swaps->room;
    size_t first = chunk * SWAPS_PER_CHUNK, count = swaps->count - first;
    size_t middle[SWAPS_PER_CHUNK], start[SWAPS_PER_CHUNK + 1] = {0};
    count = count < SWAPS_PER_CHUNK ? count : SWAPS_PER_CHUNK;
    scratch->count = 0;
    for (size_t i = 0; i < count; i++) {
        const founder *routes = &room->founders[first + i];
        if (!WT_RESERVE(scratch->links, scratch->capacity,
                        start[i] + (size_t)routes->commodity->step_count, NULL)) {
            return false;
        }
        middle[i] = start[i] + (size_t)list_difference(room->problem, routes, surplus, scratch);
        start[i + 1] = scratch->count;
    }
    link_list *list = &room->chunks[chunk];
    if (!WT_RESERVE(list->links, list->capacity, scratch->count, NULL)) {
        return false;
    }
    list->count = scratch->count;
    memcpy(list->links, scratch->links, list->count * sizeof(int));
    for (size_t i = 0; i < count; i++) {
        wt_swap *swap = &swaps->items[first + i];
        swap->first = list->links + start[i];
        swap->middle = list->links + middle[i];
        swap->end = list->links + start[i + 1];
    }
    return true;
}

static bool list_links(wt_swaps *swaps, wt_error *error) {
    swap_room *room = swaps->room;
    size_t chunk_count = (swaps->count + SWAPS_PER_CHUNK - 1) / SWAPS_PER_CHUNK;
    if (!WT_RESERVE(room->chunks, room->chunk_capacity, chunk_count, error)) {
        return false;
    }
    while (room->chunk_count < chunk_count) {
        room->chunks[room->chunk_count++] = (link_list){0};
    }
    while (room->chunk_count > chunk_count) {
        free(room->chunks[--room->chunk_count].links);
    }
    bool ok = true;
#pragma omp parallel num_threads(room->threads) if (chunk_count > 1) reduction(&& : ok)
    {
        signed char *surplus =
            room->surplus + (size_t)omp_get_thread_num() * (size_t)room->link_count;
        link_list scratch = {0};
#pragma omp for schedule(dynamic)
        for (size_t chunk = 0; chunk < chunk_count; chunk++) {
            ok = ok && list_chunk(swaps, chunk, surplus, &scratch);
        }
        free(scratch.links);
    }
    return ok || wt_fail(error, "out of memory for the routes");
}

static void list_used_links(wt_swaps *swaps) {
    const swap_room *room = swaps->room;
    signed char *used = room->surplus;
    for (size_t chunk = 0; chunk < room->chunk_count; chunk++) {
        link_list list = room->chunks[chunk];
        for (size_t i = 0; i < list.count; i++) {
            used[list.links[i]] = 1;
        }
    }
    int count = 0;
    for (int link = 0; link < room->link_count; link++) {
        swaps->used_links[count] = link;
        count += used[link];
    }
    swaps->used_link_count = count;
    memset(used, 0, (size_t)room->link_count);
}

bool wt_swaps_gather(wt_swaps *swaps, wt_commodities *commodities, wt_error *error) {
    reset_slots(swaps);
    for (int i = 0; i < commodities->count; i++) {
        if (!add_members(swaps, &commodities->items[i], error)) {
            return false;
        }
    }
    if (!list_links(swaps, error)) {
        return false;
    }
    list_used_links(swaps);
    return true;
}

/* Members are filled one after another, not in proportion, so that few pairs stay split. */
static void move_members(wt_swaps *swaps, wt_commodity *commodity) {
    claims left = {0};
    for (int i = 0; i < commodity->alternative_count; i++) {
        wt_alternative *route = &commodity->alternatives[i];
        wt_swap *swap = &swaps->items[route->swap];
        wt_quanta claim = next_claim(&left, commodity, route), gain = sign_of(route) * swap->shift;
        gain = gain < claim ? gain : claim;
        gain = gain > -route->flow ? gain : -route->flow;
        route->flow += gain;
        swap->shift -= sign_of(route) * gain;
    }
}

void wt_swaps_apply(wt_swaps *swaps, wt_commodities *commodities, wt_quanta *class_flow) {
    for (size_t s = 0; s < swaps->count; s++) {
        wt_swap swap = swaps->items[s];
        wt_quanta *flow = class_flow + (size_t)swap.class_index * (size_t)swaps->room->link_count;
        for (const int *link = swap.first; swap.shift != 0 && link < swap.end; link++) {
            flow[*link] += link < swap.middle ? swap.shift : -swap.shift;
        }
    }
    for (int i = 0; i < commodities->count; i++) {
        move_members(swaps, &commodities->items[i]);
    }
}
