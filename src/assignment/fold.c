#include "assignment/fold.h"

#include "base/limits.h"
#include "base/memory.h"

#include <stdatomic.h>
#include <string.h>

enum {
    MOST_LAYERS = 4 /* of one class */
};

/* The layers of one class. Folded flows are in each layer's own quanta, and so are exact. */
typedef struct group {
    int count, layers[MOST_LAYERS];
    double own_quantum[MOST_LAYERS];
    double per_trip[MOST_LAYERS], per_own_quantum[MOST_LAYERS]; /* today's weights, in quanta */
} group;

/* One batch's flows. A link has a cell for each lane that has ever taken it, in a row. */
typedef struct sheet {
    wt_lane_set *taken, *has_cell; /* by link */
    unsigned *first_cell;          /* by link */
    wt_quanta *flow;               /* [cell * layers of the class + place among them] */
    size_t cell_count, capacity;
} sheet;

/* One commodity's part. */
typedef struct strand {
    const group *group;
    sheet *sheet;
    int lane;
    double *volume; /* [pair * layers of the class + place among them] */
} strand;

struct wt_fold {
    const wt_commodities *commodities;
    size_t link_count;
    int class_count, sheet_count;
    group groups[WT_MAX_CLASSES];
    sheet *sheets;
    strand *strands;
    _Atomic wt_quanta *total; /* [layer * link_count + link] */
    wt_quanta *noise;         /* [class * link_count + link]: what rounding may leave there */
};

bool wt_fold_suits(const wt_problem *problem, const wt_graph *graph) {
    int layers_of_class[WT_MAX_CLASSES] = {0};
    bool few = true;
    for (int layer = 0; layer < problem->layer_count; layer++) {
        few &= ++layers_of_class[problem->layers[layer].class_index] <= MOST_LAYERS;
    }
    return few && problem->copy_count == 0 && graph->hierarchy.node_count > 0;
}

static bool init(wt_fold *fold, const wt_problem *problem, const int *first_of_batch,
                 wt_error *error) {
    size_t links = fold->link_count;
    for (int layer = 0; layer < problem->layer_count; layer++) {
        group *own = &fold->groups[problem->layers[layer].class_index];
        own->own_quantum[own->count] =
            wt_quantum_for(wt_matrix_total(problem->layers[layer].matrix));
        own->layers[own->count++] = layer;
    }
    bool ok = WT_NEW(fold->sheets, fold->sheet_count, error) &&
              WT_NEW(fold->strands, fold->commodities->count, error) &&
              WT_NEW(fold->total, (size_t)problem->layer_count * links, error) &&
              WT_NEW(fold->noise, (size_t)problem->class_count * links, error);
    for (int batch = 0; ok && batch < fold->sheet_count; batch++) {
        sheet *own = &fold->sheets[batch];
        for (int i = first_of_batch[batch]; i < first_of_batch[batch + 1]; i++) {
            const group *layers = &fold->groups[fold->commodities->items[i].class_index];
            fold->strands[i] = (strand){layers, own, i - first_of_batch[batch], NULL};
        }
        ok = WT_NEW(own->taken, links, error) && WT_NEW(own->has_cell, links, error) &&
             WT_NEW(own->first_cell, links, error);
    }
    return ok;
}

wt_fold *wt_fold_create(const wt_problem *problem, const wt_commodities *commodities,
                        const int *first_of_batch, int batch_count, wt_error *error) {
    wt_fold *fold;
    if (!WT_NEW(fold, 1, error)) {
        return NULL;
    }
    *fold = (wt_fold){.commodities = commodities,
                      .link_count = (size_t)problem->network->link_count,
                      .class_count = problem->class_count,
                      .sheet_count = batch_count};
    if (!init(fold, problem, first_of_batch, error)) {
        wt_fold_free(fold);
        return NULL;
    }
    return fold;
}

void wt_fold_free(wt_fold *fold) {
    if (!fold) {
        return;
    }
    for (int i = 0; fold->strands && i < fold->commodities->count; i++) {
        free(fold->strands[i].volume);
    }
    for (int i = 0; fold->sheets && i < fold->sheet_count; i++) {
        free(fold->sheets[i].taken);
        free(fold->sheets[i].has_cell);
        free(fold->sheets[i].first_cell);
        free(fold->sheets[i].flow);
    }
    free(fold->sheets);
    free(fold->strands);
    free((void *)fold->total);
    free(fold->noise);
    free(fold);
}

static strand *strand_of(const wt_fold *fold, const wt_commodity *commodity) {
    return &fold->strands[commodity - fold->commodities->items];
}

static size_t count_lanes(unsigned lanes) {
    lanes = (lanes & 0x55) + (lanes >> 1 & 0x55); /* the baseline has no instruction for it */
    lanes = (lanes & 0x33) + (lanes >> 2 & 0x33);
    return (lanes & 0x0f) + (lanes >> 4);
}

static bool has_cell(const strand *own, int link) {
    return own->sheet->has_cell[link] >> own->lane & 1;
}

/* Its cell on the link, or where that would be. */
static wt_quanta *flows_on(const strand *own, int link) {
    const sheet *rows = own->sheet;
    size_t before = count_lanes(rows->has_cell[link] & ((1U << own->lane) - 1));
    return rows->flow + (rows->first_cell[link] + before) * (size_t)own->group->count;
}

/* The link's row moves to the end to make room, which happens to it only a few times. */
static bool add_cell(const strand *own, int link, wt_error *error) {
    sheet *rows = own->sheet;
    size_t width = (size_t)own->group->count, cells = count_lanes(rows->has_cell[link]);
    if (!WT_RESERVE(rows->flow, rows->capacity, (rows->cell_count + cells + 1) * width, error)) {
        return false;
    }
    wt_quanta *from = rows->flow + rows->first_cell[link] * width,
              *to = rows->flow + rows->cell_count * width;
    size_t before = (size_t)(flows_on(own, link) - from);
    memcpy(to, from, before * sizeof *to);
    memset(to + before, 0, width * sizeof *to);
    memcpy(to + before + width, from + before, (cells * width - before) * sizeof *to);
    rows->has_cell[link] |= (wt_lane_set)(1 << own->lane);
    rows->first_cell[link] = (unsigned)rows->cell_count;
    rows->cell_count += cells + 1;
    return true;
}

/* Adds `sign` times `flow`, which is by place among the class's layers. */
static bool add_flows(wt_fold *fold, const strand *own, int link, int sign, const wt_quanta *flow,
                      wt_error *error) {
    sheet *rows = own->sheet;
    if (!has_cell(own, link) && !add_cell(own, link, error)) {
        return false;
    }
    wt_quanta *sum = flows_on(own, link);
    bool taken = false;
    for (int place = 0; place < own->group->count; place++) {
        size_t at = (size_t)own->group->layers[place] * fold->link_count + (size_t)link;
        atomic_fetch_add_explicit(&fold->total[at], sign * flow[place], memory_order_relaxed);
        sum[place] += sign * flow[place];
        taken |= sum[place] != 0;
    }
    rows->taken[link] = (wt_lane_set)((rows->taken[link] & ~(1 << own->lane)) | taken << own->lane);
    return true;
}

static void count_own_quanta(const strand *own, int pair, wt_quanta *flow) {
    const double *volume = own->volume + (size_t)pair * (size_t)own->group->count;
    for (int place = 0; place < own->group->count; place++) {
        flow[place] = (wt_quanta)(volume[place] / own->group->own_quantum[place]);
    }
}

static void copy_volumes(strand *own, const wt_commodity *commodity) {
    size_t count = (size_t)own->group->count;
    for (size_t place = 0; place < count; place++) {
        wt_trip_range trips = commodity->trips_of_layer[own->group->layers[place]];
        for (size_t pair = 0; trips.begin != trips.end; pair++) {
            if (commodity->pairs[pair].destination == trips.begin->destination) {
                own->volume[pair * count + place] = trips.begin++->volume;
            }
        }
    }
}

static bool add_commodity(wt_fold *fold, const wt_commodity *commodity, wt_error *error) {
    strand *own = strand_of(fold, commodity);
    wt_quanta(*flow_of_step)[MOST_LAYERS];
    if (!WT_NEW(own->volume, (size_t)own->group->count * (size_t)commodity->pair_count, error) ||
        !WT_NEW(flow_of_step, commodity->step_count, error)) {
        return false;
    }
    copy_volumes(own, commodity);
    for (int pair = 0; pair < commodity->pair_count; pair++) {
        count_own_quanta(own, pair, flow_of_step[commodity->pairs[pair].last_step]);
    }
    bool ok = true;
    for (int i = commodity->step_count - 1; ok && i > 0; i--) {
        for (int place = 0; place < MOST_LAYERS; place++) {
            flow_of_step[commodity->steps[i].parent][place] += flow_of_step[i][place];
        }
        ok = add_flows(fold, own, commodity->steps[i].link, 1, flow_of_step[i], error);
    }
    free(flow_of_step);
    return ok;
}

bool wt_fold_add(wt_fold *fold, const wt_commodity *batch, int count, wt_error *error) {
    const strand *first = strand_of(fold, batch);
    sheet *rows = first->sheet;
    for (int lane = 0; lane < count; lane++) {
        for (int i = 1; i < batch[lane].step_count; i++) {
            rows->has_cell[batch[lane].steps[i].link] |= (wt_lane_set)(1 << lane);
        }
    }
    for (size_t link = 0; link < fold->link_count; link++) {
        rows->first_cell[link] = (unsigned)rows->cell_count;
        rows->cell_count += count_lanes(rows->has_cell[link]);
    }
    rows->capacity = (rows->cell_count + rows->cell_count / 4) * (size_t)first->group->count;
    bool ok = WT_NEW(rows->flow, rows->capacity, error);
    for (int lane = 0; ok && lane < count; lane++) {
        ok = add_commodity(fold, &batch[lane], error);
    }
    return ok;
}

bool wt_fold_follow(wt_fold *fold, const wt_commodity *commodity, int pair, int earlier_step,
                    wt_error *error) {
    const strand *own = strand_of(fold, commodity);
    wt_quanta flow[MOST_LAYERS] = {0};
    count_own_quanta(own, pair, flow);
    bool ok = true;
    const wt_step *steps = commodity->steps;
    int now = commodity->pairs[pair].last_step;
    while (now > 0 && earlier_step > 0 && steps[now].link == steps[earlier_step].link) {
        now = steps[now].parent;
        earlier_step = steps[earlier_step].parent;
    }
    /* Back to the fork. A parent comes before its child, so the later step is not the fork. */
    while (ok && now != earlier_step) {
        int sign = now > earlier_step ? 1 : -1, *later = sign > 0 ? &now : &earlier_step;
        ok = add_flows(fold, own, steps[*later].link, sign, flow, error);
        *later = steps[*later].parent;
    }
    return ok;
}

/* Each product is off by a part in 2^53, and each pair's demand by a few quanta a layer. */
static wt_quanta noise_in(wt_quanta flow, size_t pair_count) {
    wt_quanta noise = MOST_LAYERS * ((flow >> 51) + 4 * (wt_quanta)pair_count);
    return noise < flow / 2 ? noise : flow / 2;
}

void wt_fold_load(wt_fold *fold, const double *quanta_per_trip, wt_quanta *class_flow) {
    size_t links = fold->link_count;
    memset(class_flow, 0, (size_t)fold->class_count * links * sizeof *class_flow);
    for (int c = 0; c < fold->class_count; c++) {
        group *own = &fold->groups[c];
        wt_quanta *flow = class_flow + (size_t)c * links;
        for (int place = 0; place < own->count; place++) {
            _Atomic wt_quanta *total = fold->total + (size_t)own->layers[place] * links;
            own->per_trip[place] = quanta_per_trip[own->layers[place]];
            double weight = own->per_own_quantum[place] =
                own->per_trip[place] * own->own_quantum[place];
            for (size_t link = 0; link < links; link++) {
                flow[link] += (wt_quanta)(weight * (double)atomic_load_explicit(
                                                       &total[link], memory_order_relaxed));
            }
        }
    }
    for (size_t i = 0; i < (size_t)fold->class_count * links; i++) {
        fold->noise[i] = noise_in(class_flow[i], fold->commodities->pair_count);
    }
}

void wt_fold_tidy(const wt_fold *fold, wt_quanta *class_flow) {
    for (size_t i = 0, end = (size_t)fold->class_count * fold->link_count; i < end; i++) {
        class_flow[i] = class_flow[i] > fold->noise[i] ? class_flow[i] : 0;
    }
}

static double demand_of(const strand *own, int pair) {
    const double *volume = own->volume + (size_t)pair * (size_t)own->group->count;
    double demand = 0;
    for (int place = 0; place < own->group->count; place++) {
        demand += own->group->per_trip[place] * volume[place];
    }
    return demand;
}

void wt_fold_set_split_demand(const wt_fold *fold, wt_commodity *commodity) {
    const strand *own = strand_of(fold, commodity);
    for (int i = 0; i < commodity->alternative_count;) {
        i = wt_commodity_scale_pair(commodity, i, demand_of(own, commodity->alternatives[i].pair));
    }
}

void wt_fold_set_demand(const wt_fold *fold, const wt_commodity *commodity, wt_pair *pairs) {
    const strand *own = strand_of(fold, commodity);
    for (int pair = 0; pair < commodity->pair_count; pair++) {
        pairs[pair].demand = (wt_quanta)demand_of(own, pair);
    }
}

void wt_fold_fetch(const wt_fold *fold, const wt_commodity *commodity, int link) {
    __builtin_prefetch(flows_on(strand_of(fold, commodity), link));
}

wt_quanta wt_fold_flow(const wt_fold *fold, const wt_commodity *commodity, int link,
                       wt_quanta taken) {
    const strand *own = strand_of(fold, commodity);
    wt_quanta main_flow = 0;
    for (int place = 0; has_cell(own, link) && place < own->group->count; place++) {
        main_flow +=
            (wt_quanta)(own->group->per_own_quantum[place] * (double)flows_on(own, link)[place]);
    }
    return main_flow + taken > noise_in(main_flow, (size_t)commodity->pair_count)
               ? main_flow + taken
               : 0;
}

const wt_lane_set *wt_fold_taken_links(const wt_fold *fold, const wt_commodity *commodity) {
    return strand_of(fold, commodity)->sheet->taken;
}
