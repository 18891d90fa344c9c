#include "assignment/swaps.h"

#include "base/memory.h"

#include <string.h>

enum {
    SWAPS_PER_CHUNK = 128, /* a thread takes this many at a time */
    LOOK_AHEAD = 8         /* routes, for which memory is fetched in advance */
};

/* The first route that made a swap. */
typedef struct founder {
    const wt_commodity *commodity;
    const wt_alternative *route;
} founder;

typedef struct slot {
    uint64_t print;
    size_t swap_plus_one;
} slot;

typedef struct link_list {
    int *links;
    size_t count, capacity;
} link_list;

typedef struct chunk {
    link_list list;
    double sum;
} chunk;

/* One thread's room. */
typedef struct bench {
    signed char *surplus;   /* by link: uses by one route less the other's; 0 between swaps */
    bool *used;             /* by link: on a swap that it listed; false between calls */
    wt_quanta *flow_change; /* by class and link; 0 between calls */
    link_list scratch;
} bench;

typedef struct wt_swap_room {
    const wt_problem *problem;
    size_t link_count;
    founder *founders;
    size_t swap_capacity, founder_capacity;
    slot *slots; /* a hash table of the swaps */
    size_t slot_count;
    chunk *chunks;
    size_t chunk_count, chunk_capacity;
    bench *benches;
    int bench_count;
} swap_room;

bool wt_swaps_init(wt_swaps *swaps, const wt_problem *problem, wt_crew *crew, wt_error *error) {
    size_t links = (size_t)problem->network->link_count;
    *swaps = (wt_swaps){.crew = crew};
    if (!WT_NEW(swaps->room, 1, error)) {
        return false;
    }
    swap_room *room = swaps->room;
    *room = (swap_room){.problem = problem, .link_count = links, .slot_count = 16};
    bool ok = WT_NEW(room->slots, room->slot_count, error) &&
              WT_NEW(swaps->used_links, links, error) &&
              WT_NEW(room->benches, wt_crew_size(crew), error);
    while (ok && room->bench_count < wt_crew_size(crew)) {
        bench *own = &room->benches[room->bench_count++];
        ok = WT_NEW(own->surplus, links, error) && WT_NEW(own->used, links, error) &&
             WT_NEW(own->flow_change, (size_t)problem->class_count * links, error);
    }
    return ok;
}

void wt_swaps_clear(wt_swaps *swaps) {
    swap_room *room = swaps->room;
    if (room) {
        for (size_t i = 0; i < room->chunk_count; i++) {
            free(room->chunks[i].list.links);
        }
        for (int i = 0; i < room->bench_count; i++) {
            free(room->benches[i].surplus);
            free(room->benches[i].used);
            free(room->benches[i].flow_change);
            free(room->benches[i].scratch.links);
        }
        free(room->chunks);
        free(room->founders);
        free(room->slots);
        free(room->benches);
    }
    free(room);
    free(swaps->items);
    free(swaps->used_links);
}

typedef struct pass {
    const wt_swaps *swaps;
    wt_swap_task *task;
    void *context;
} pass;

static void run_chunk(void *context, int member, size_t number) {
    const pass *job = context;
    size_t first = number * SWAPS_PER_CHUNK, end = first + SWAPS_PER_CHUNK,
           count = job->swaps->count;
    job->swaps->room->chunks[number].sum =
        job->task(job->context, member, first, end < count ? end : count);
}

double wt_swaps_sum(const wt_swaps *swaps, wt_swap_task *task, void *context) {
    const swap_room *room = swaps->room;
    wt_crew_run(swaps->crew, room->chunk_count, run_chunk, &(pass){swaps, task, context});
    double sum = 0;
    for (size_t i = 0; i < room->chunk_count; i++) {
        sum += room->chunks[i].sum;
    }
    return sum;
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

static uint64_t swap_print(const wt_alternative *route) {
    return route->print * (uint64_t)sign_of(route);
}

/* Sets route->swap, to a new swap if need be. */
static bool find_swap(wt_swaps *swaps, const wt_commodity *commodity, wt_alternative *route,
                      wt_error *error) {
    swap_room *room = swaps->room;
    if (2 * swaps->count >= room->slot_count && !grow_slots(room, error)) {
        return false;
    }
    uint64_t print = swap_print(route);
    slot *known = slot_for(room->slots, room->slot_count, print);
    if (!known->swap_plus_one) {
        if (!WT_RESERVE(swaps->items, room->swap_capacity, swaps->count + 1, error) ||
            !WT_RESERVE(room->founders, room->founder_capacity, swaps->count + 1, error)) {
            return false;
        }
        room->founders[swaps->count] = (founder){commodity, route};
        swaps->items[swaps->count++] = (wt_swap){.class_index = commodity->class_index};
        *known = (slot){print, swaps->count};
    }
    route->swap = (int)known->swap_plus_one - 1;
    return true;
}

static void fetch_next(const wt_commodities *commodities, int i) {
    if (i + 2 < commodities->count) {
        const wt_commodity *next = &commodities->items[i + 2];
        wt_fetch(next->alternatives, next->alternatives + next->alternative_count);
    }
}

static bool add_members(wt_swaps *swaps, wt_commodity *commodity, wt_error *error) {
    for (int i = 0; i < commodity->alternative_count; i++) {
        wt_alternative *route = &commodity->alternatives[i];
        if (i + LOOK_AHEAD < commodity->alternative_count) {
            __builtin_prefetch(&swaps->room->slots[swap_print(route + LOOK_AHEAD) &
                                                   (swaps->room->slot_count - 1)]);
        }
        if (!find_swap(swaps, commodity, route, error)) {
            return false;
        }
        swaps->items[route->swap].most += sign_of(route) > 0 ? route->claim : route->flow;
        swaps->items[route->swap].least -= sign_of(route) > 0 ? route->flow : route->claim;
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
    const wt_alternative *route = routes->route;
    int main_step = routes->commodity->pairs[route->pair].last_step;
    int gaining = sign_of(route) > 0 ? route->last_step : main_step;
    int losing = sign_of(route) > 0 ? main_step : route->last_step;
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

/* Many walks through a tree cost less if it is first read in order. */
static void fetch_tree(const wt_commodity *commodity) {
    for (int step = 0; step < commodity->step_count; step += 64 / sizeof(wt_step)) {
        __builtin_prefetch(&commodity->steps[step], 0, 2);
    }
}

/* Returns 1 if memory ran out. */
static double list_chunk(void *context, int member, size_t first, size_t end) {
    wt_swaps *swaps = context;
    swap_room *room = swaps->room;
    bench *own = &room->benches[member];
    link_list *scratch = &own->scratch, *list = &room->chunks[first / SWAPS_PER_CHUNK].list;
    size_t middle[SWAPS_PER_CHUNK], start[SWAPS_PER_CHUNK + 1] = {0};
    scratch->count = 0;
    for (size_t i = 0; i < end - first; i++) {
        const founder *routes = &room->founders[first + i];
        if (first + i + LOOK_AHEAD < end && routes[LOOK_AHEAD].commodity == routes->commodity &&
            (i == 0 || routes[-1].commodity != routes->commodity)) {
            fetch_tree(routes->commodity);
        }
        if (!WT_RESERVE(scratch->links, scratch->capacity,
                        start[i] + (size_t)routes->commodity->step_count, NULL)) {
            return 1;
        }
        middle[i] =
            start[i] + (size_t)list_difference(room->problem, routes, own->surplus, scratch);
        start[i + 1] = scratch->count;
    }
    if (scratch->count > list->capacity) { /* what it holds need not be copied */
        free(list->links);
        *list = (link_list){0};
    }
    if (!WT_RESERVE(list->links, list->capacity, scratch->count + 1, NULL)) {
        return 1;
    }
    int *links = list->links;
    bool *used = own->used;
    for (const int *link = scratch->links, *last = link + scratch->count; link < last; link++) {
        used[*link] = true;
        *links++ = *link;
    }
    for (size_t i = 0; i < end - first; i++) {
        wt_swap *swap = &swaps->items[first + i];
        swap->first = list->links + start[i];
        swap->middle = list->links + middle[i];
        swap->end = list->links + start[i + 1];
    }
    return 0;
}

static bool list_links(wt_swaps *swaps, wt_error *error) {
    swap_room *room = swaps->room;
    size_t chunk_count = (swaps->count + SWAPS_PER_CHUNK - 1) / SWAPS_PER_CHUNK;
    if (!WT_RESERVE(room->chunks, room->chunk_capacity, chunk_count, error)) {
        return false;
    }
    while (room->chunk_count < chunk_count) {
        room->chunks[room->chunk_count++] = (chunk){0};
    }
    while (room->chunk_count > chunk_count) {
        free(room->chunks[--room->chunk_count].list.links);
    }
    return wt_swaps_sum(swaps, list_chunk, swaps) == 0 ||
           wt_fail(error, "out of memory for the routes");
}

static void list_used_links(wt_swaps *swaps) {
    const swap_room *room = swaps->room;
    int count = 0;
    for (size_t link = 0; link < room->link_count; link++) {
        bool used = false;
        for (int i = 0; i < room->bench_count; i++) {
            used |= room->benches[i].used[link];
            room->benches[i].used[link] = false;
        }
        swaps->used_links[count] = (int)link;
        count += used;
    }
    swaps->used_link_count = count;
}

bool wt_swaps_gather(wt_swaps *swaps, wt_commodities *commodities, wt_error *error) {
    reset_slots(swaps);
    for (int i = 0; i < commodities->count; i++) {
        fetch_next(commodities, i);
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
    for (int i = 0; i < commodity->alternative_count; i++) {
        wt_alternative *route = &commodity->alternatives[i];
        wt_swap *swap = &swaps->items[route->swap];
        wt_quanta gain = sign_of(route) * swap->shift;
        gain = gain < route->claim ? gain : route->claim;
        gain = gain > -route->flow ? gain : -route->flow;
        route->flow += gain;
        swap->shift -= sign_of(route) * gain;
    }
}

static double shift_links(void *context, int member, size_t first, size_t end) {
    const wt_swaps *swaps = context;
    const swap_room *room = swaps->room;
    for (size_t s = first; s < end; s++) {
        wt_swap swap = swaps->items[s];
        wt_quanta *flow =
            room->benches[member].flow_change + (size_t)swap.class_index * room->link_count;
        for (const int *link = swap.first; swap.shift != 0 && link < swap.end; link++) {
            flow[*link] += link < swap.middle ? swap.shift : -swap.shift;
        }
    }
    return 0;
}

void wt_swaps_apply(wt_swaps *swaps, wt_commodities *commodities, wt_quanta *class_flow) {
    const swap_room *room = swaps->room;
    wt_swaps_sum(swaps, shift_links, swaps);
    for (int b = 0; b < room->bench_count; b++) {
        wt_quanta *change = room->benches[b].flow_change;
        for (size_t i = 0, count = (size_t)room->problem->class_count * room->link_count; i < count;
             i++) {
            class_flow[i] += change[i];
            change[i] = 0;
        }
    }
    for (int i = 0; i < commodities->count; i++) {
        fetch_next(commodities, i);
        move_members(swaps, &commodities->items[i]);
    }
}
