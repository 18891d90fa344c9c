#include "assignment/swaps.h"

#include "base/memory.h"

#include <string.h>

enum {
    SWAPS_PER_CHUNK = 128, /* a thread takes this many at a time */
    SHARED_CHUNKS = 16,    /* fewer are done sooner than their data reach another core */
    LOOK_AHEAD = 8         /* routes, for which memory is fetched in advance */
};

/* The first route that made a swap. */
typedef struct founder {
    const wt_commodity *commodity;
    const wt_alternative *route;
} founder;

typedef struct link_list {
    int *links;
    size_t count, capacity;
} link_list;

/* One thread's room. */
typedef struct bench {
    signed char *surplus;   /* by link: uses by one route less the other's; 0 between swaps */
    bool *used;             /* by link: on a swap that it has listed */
    wt_quanta *flow_change; /* by class and link; 0 between calls */
    link_list scratch;
} bench;

typedef struct wt_swap_room {
    const wt_problem *problem;
    founder *founders;
    size_t swap_capacity, founder_capacity;
    wt_print_table table;       /* numbers the swaps */
    size_t listed, fresh_count; /* how many swaps have lists, and how many there were at first */
    link_list *pages;           /* each holds the lists of up to a chunk of swaps */
    size_t page_count, pages_in_use, page_capacity;
    double *sums; /* by chunk */
    size_t sum_capacity;
    bench *benches;
    int bench_count;
} swap_room;

bool wt_swaps_init(wt_swaps *swaps, const wt_problem *problem, wt_crew *crew, wt_error *error) {
    size_t links = (size_t)problem->network->link_count;
    *swaps = (wt_swaps){.link_count = links, .crew = crew};
    if (!WT_NEW(swaps->room, 1, error)) {
        return false;
    }
    swap_room *room = swaps->room;
    *room = (swap_room){.problem = problem};
    bool ok =
        WT_NEW(swaps->used_links, links, error) && WT_NEW(room->benches, wt_crew_size(crew), error);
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
        for (size_t i = 0; i < room->page_count; i++) {
            free(room->pages[i].links);
        }
        for (int i = 0; i < room->bench_count; i++) {
            free(room->benches[i].surplus);
            free(room->benches[i].used);
            free(room->benches[i].flow_change);
            free(room->benches[i].scratch.links);
        }
        free(room->pages);
        free(room->sums);
        free(room->founders);
        wt_print_table_clear(&room->table);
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
    job->swaps->room->sums[number] =
        job->task(job->context, member, first, end < count ? end : count);
}

static size_t chunks_for(size_t count) {
    return (count + SWAPS_PER_CHUNK - 1) / SWAPS_PER_CHUNK;
}

double wt_swaps_sum(const wt_swaps *swaps, wt_swap_task *task, void *context) {
    pass job = {swaps, task, context};
    size_t count = chunks_for(swaps->count);
    if (count >= SHARED_CHUNKS) {
        wt_crew_run(swaps->crew, count, run_chunk, &job);
    }
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (count < SHARED_CHUNKS) {
            run_chunk(&job, 0, i);
        }
        sum += swaps->room->sums[i];
    }
    return sum;
}

/* A swap and its reverse are one, with the plain print. So a positive shift adds flow to some
 * alternatives (sign 1) and takes it from others (sign -1). */
static wt_quanta sign_of(const wt_alternative *route) {
    return wt_print_sign(route->print);
}

static void fetch_next(const wt_commodities *commodities, int i) {
    if (i + 2 < commodities->count) {
        const wt_commodity *next = &commodities->items[i + 2];
        wt_fetch(next->alternatives, next->alternatives + next->alternative_count);
    }
}

static inline void add_member(wt_swap *swap, const wt_alternative *route) {
    wt_quanta sign = sign_of(route), both = route->claim + route->flow;
    wt_quanta most = route->flow + ((route->claim - route->flow) & -(sign > 0)); /* no branch */
    swap->taken += sign * route->flow;
    swap->most += most;
    swap->least -= both - most;
}

static bool add_members(wt_swaps *swaps, wt_commodity *commodity, wt_error *error) {
    swap_room *room = swaps->room;
    size_t count = (size_t)commodity->alternative_count;
    if (!wt_print_table_reserve(&room->table, count, error) ||
        !WT_RESERVE(swaps->items, room->swap_capacity, swaps->count + count, error) ||
        !WT_RESERVE(room->founders, room->founder_capacity, swaps->count + count, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        wt_alternative *route = &commodity->alternatives[i];
        if (i + LOOK_AHEAD < count && room->listed == 0) {
            __builtin_prefetch(
                wt_print_home(&room->table, wt_plain_print(route[LOOK_AHEAD].print)));
        }
        uint64_t print = wt_plain_print(route->print);
        size_t number = (size_t)route->swap;
        if (number >= room->listed || swaps->items[number].print != print) {
            number = wt_print_number(&room->table, print);
            route->swap = (int)number;
        }
        if (number == swaps->count) {
            room->founders[swaps->count] = (founder){commodity, route};
            swaps->items[swaps->count++] =
                (wt_swap){.print = print, .class_index = commodity->class_index};
        }
        add_member(&swaps->items[number], route);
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
        for (; gaining > losing; gaining = steps[gaining].parent) {
            *gains = steps[gaining].link;
            surplus[*gains++]++;
        }
        for (; losing > gaining; losing = steps[losing].parent) {
            *--losses = steps[losing].link;
            surplus[*losses]--;
        }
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

/* If memory runs out, the page is left with a count of 0. */
static void list_page(void *context, int member, size_t number) {
    wt_swaps *swaps = context;
    swap_room *room = swaps->room;
    bench *own = &room->benches[member];
    link_list *scratch = &own->scratch, *list = &room->pages[room->pages_in_use + number];
    size_t first = room->listed + number * SWAPS_PER_CHUNK;
    size_t end = first + SWAPS_PER_CHUNK < swaps->count ? first + SWAPS_PER_CHUNK : swaps->count;
    size_t middle[SWAPS_PER_CHUNK], start[SWAPS_PER_CHUNK + 1] = {0};
    scratch->count = list->count = 0;
    for (size_t i = 0; i < end - first; i++) {
        const founder *routes = &room->founders[first + i];
        if (first + i + LOOK_AHEAD < end && routes[LOOK_AHEAD].commodity == routes->commodity &&
            (i == 0 || routes[-1].commodity != routes->commodity)) {
            fetch_tree(routes->commodity);
        }
        if (!WT_RESERVE(scratch->links, scratch->capacity,
                        start[i] + (size_t)routes->commodity->step_count, NULL)) {
            return;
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
        return;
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
    list->count = end - first;
}

static bool list_links(wt_swaps *swaps, wt_error *error) {
    swap_room *room = swaps->room;
    size_t more = chunks_for(swaps->count - room->listed), page_count = room->pages_in_use + more;
    if (!WT_RESERVE(room->pages, room->page_capacity, page_count, error) ||
        !WT_RESERVE(room->sums, room->sum_capacity, chunks_for(swaps->count), error)) {
        return false;
    }
    while (room->page_count < page_count) {
        room->pages[room->page_count++] = (link_list){0};
    }
    while (room->page_count > page_count) {
        free(room->pages[--room->page_count].links);
    }
    wt_crew_run(swaps->crew, more, list_page, swaps);
    while (room->pages_in_use < page_count) {
        room->listed += room->pages[room->pages_in_use++].count;
    }
    return room->listed == swaps->count || wt_fail(error, "out of memory for the routes");
}

static void list_used_links(wt_swaps *swaps) {
    const swap_room *room = swaps->room;
    int count = 0;
    for (size_t link = 0; link < swaps->link_count; link++) {
        bool used = false;
        for (int i = 0; i < room->bench_count; i++) {
            used |= room->benches[i].used[link];
        }
        swaps->used_links[count] = (int)link;
        count += used;
    }
    swaps->used_link_count = count;
}

static bool forget(wt_swaps *swaps, wt_error *error) {
    swap_room *room = swaps->room;
    size_t expected = swaps->count + swaps->count / 2;
    swaps->count = room->listed = room->pages_in_use = 0;
    for (int i = 0; i < room->bench_count; i++) {
        memset(room->benches[i].used, 0, swaps->link_count * sizeof(bool));
    }
    return wt_print_table_reset(&room->table, expected, error);
}

bool wt_swaps_gather(wt_swaps *swaps, wt_commodities *commodities, bool keep, wt_error *error) {
    swap_room *room = swaps->room;
    /* Swaps without members are never dropped one by one, so the list starts afresh as it grows. */
    keep &=
        room->listed == swaps->count && swaps->count < room->fresh_count + room->fresh_count / 3;
    if (!keep && !forget(swaps, error)) {
        return false;
    }
    for (wt_swap *swap = swaps->items; swap < swaps->items + swaps->count; swap++) {
        swap->least = swap->most = swap->taken = swap->shift = 0;
    }
    for (int i = 0; i < commodities->count; i++) {
        fetch_next(commodities, i);
        if (!add_members(swaps, &commodities->items[i], error)) {
            return false;
        }
    }
    room->fresh_count = keep ? room->fresh_count : swaps->count;
    if (keep && room->listed == swaps->count) {
        return true;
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
        if (swap->shift == 0) {
            continue;
        }
        wt_quanta gain = sign_of(route) * swap->shift;
        gain = gain < route->claim ? gain : route->claim;
        gain = gain > -route->flow ? gain : -route->flow;
        route->flow += gain;
        route->claim -= gain;
        swap->shift -= sign_of(route) * gain;
    }
}

static double shift_links(void *context, int member, size_t first, size_t end) {
    const wt_swaps *swaps = context;
    const swap_room *room = swaps->room;
    for (size_t s = first; s < end; s++) {
        wt_swap swap = swaps->items[s];
        wt_quanta *flow =
            room->benches[member].flow_change + (size_t)swap.class_index * swaps->link_count;
        for (const int *link = swap.first; swap.shift != 0 && link < swap.end; link++) {
            flow[*link] += link < swap.middle ? swap.shift : -swap.shift;
        }
    }
    return 0;
}

void wt_swaps_shift_links(wt_swaps *swaps, wt_quanta *class_flow) {
    const swap_room *room = swaps->room;
    wt_swaps_sum(swaps, shift_links, swaps);
    for (int b = 0; b < room->bench_count; b++) {
        wt_quanta *change = room->benches[b].flow_change;
        for (size_t i = 0, count = (size_t)room->problem->class_count * swaps->link_count;
             i < count; i++) {
            class_flow[i] += change[i];
            change[i] = 0;
        }
    }
}

void wt_swaps_load(wt_swaps *swaps, wt_quanta *class_flow) {
    for (size_t s = 0; s < swaps->count; s++) {
        swaps->items[s].shift = swaps->items[s].taken;
    }
    wt_swaps_shift_links(swaps, class_flow);
}

void wt_swaps_apply(wt_swaps *swaps, wt_commodities *commodities, wt_quanta *class_flow) {
    wt_swaps_shift_links(swaps, class_flow);
    for (int i = 0; i < commodities->count; i++) {
        fetch_next(commodities, i);
        move_members(swaps, &commodities->items[i]);
    }
}
