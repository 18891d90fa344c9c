#include "study/calibration/terms.h"

#include "base/memory.h"
#include "study/calibration/groups.h"

#include <math.h>

/* What a cell is like. Each is scaled to a mean of 0 and a deviation of 1 over the trips. */
typedef enum trait {
    LOG_MINUTES,
    MINUTES,
    ZONE_SIZE,
    JOBS,
    JOBS_TO_HOMES,
    GATE_MINUTES,
    TRAIT_COUNT
} trait;

enum {
    MOST_PAIRED_GATES = 100 /* with more, pairs of gates get no parameter of their own */
};

typedef struct zone {
    bool gate;
    int district;
    double job_share, trips;
} zone;

struct wt_terms {
    const wt_od_cell *cells;
    int first[WT_SHARED_TERMS + 1];
    int class_count, zone_count, district_count, gate_count;
    int *zone_of_node; /* plus 1; the gates come first */
    zone *zones;
    float *traits; /* [cell * TRAIT_COUNT + trait] */
    wt_speed_fit speeds;
    int *type_of_link, *street_of_link, *section_of_link;
    int type_count, street_count, section_count;
};

double wt_usual_spread(wt_term term) {
    static const double spreads[WT_TERM_COUNT] = {
        [WT_TERM_TOTAL] = 0.5,       [WT_TERM_PATTERN] = 0.15,       [WT_TERM_GATE] = 0.5,
        [WT_TERM_DISTRICT] = 0.07,   [WT_TERM_DISTRICT_PAIR] = 0.15, [WT_TERM_ZONE] = 0.15,
        [WT_TERM_ZONE_END] = 0.1,    [WT_TERM_TYPE] = 0.1,           [WT_TERM_CAPACITY] = 0.15,
        [WT_TERM_STREET] = 0.07,     [WT_TERM_SECTION] = 0.07,       [WT_TERM_CELL] = 0.5,
        [WT_TERM_TRIP] = 0.05,       [WT_TERM_COUNT_NOISE] = 0.05,   [WT_TERM_FLAT_NOISE] = 0.05,
        [WT_TERM_ROOT_NOISE] = 0.07, [WT_TERM_RELATIVE_NOISE] = 0.05};
    return spreads[term];
}

static zone *zone_at(const wt_terms *t, int node) {
    return &t->zones[t->zone_of_node[node] - 1];
}

static void add_zone(wt_terms *t, int node, int *node_of_zone) {
    if (t->zone_of_node[node] == 0) {
        node_of_zone[t->zone_count] = node;
        t->zone_of_node[node] = ++t->zone_count;
    }
}

static void list_zones(wt_terms *t, size_t cell_count, const wt_trip_ends *land_use, int *nodes) {
    for (int pass = 0; land_use && pass < 2; pass++) {
        for (int z = 0; z < land_use->count; z++) {
            const wt_gravity_zone *given = &land_use->zones[z];
            if (given->gate == (pass == 0)) {
                add_zone(t, given->node, nodes);
                *zone_at(t, given->node) =
                    (zone){.gate = given->gate, .job_share = given->job_share};
                t->gate_count += given->gate;
            }
        }
    }
    for (size_t c = 0; c < cell_count; c++) {
        add_zone(t, t->cells[c].origin, nodes);
        add_zone(t, t->cells[c].destination, nodes);
        zone_at(t, t->cells[c].origin)->trips += t->cells[c].volume;
        zone_at(t, t->cells[c].destination)->trips += t->cells[c].volume;
    }
}

/* There are about as many districts as zones in each. */
static bool find_zones(wt_terms *t, const wt_network *network, size_t cell_count,
                       const wt_trip_ends *land_use, wt_error *error) {
    int *nodes = NULL, *district = NULL;
    bool ok = WT_NEW(t->zone_of_node, network->node_count, error) &&
              WT_NEW(t->zones, network->node_count, error) &&
              WT_NEW(nodes, network->node_count, error) &&
              WT_NEW(district, network->node_count, error);
    if (ok) {
        list_zones(t, cell_count, land_use, nodes);
        int halvings = (int)lround(log2(t->zone_count + 1) / 2);
        t->district_count = 1 << halvings;
        ok = wt_group_districts(network, nodes, t->zone_count, halvings, district, error);
    }
    for (int z = 0; ok && z < t->zone_count; z++) {
        t->zones[z].district = district[z];
    }
    free(nodes);
    free(district);
    return ok;
}

/* NaN where the trait does not apply. */
static double trait_of(const wt_terms *t, const wt_od_cell *cell, trait which) {
    const zone *from = zone_at(t, cell->origin), *to = zone_at(t, cell->destination);
    int gates = from->gate + to->gate;
    if (gates != (which == GATE_MINUTES)) {
        return NAN;
    }
    switch (which) {
    case MINUTES:
        return cell->minutes;
    case ZONE_SIZE:
        return log(from->trips) + log(to->trips);
    case JOBS:
        return from->job_share + to->job_share;
    case JOBS_TO_HOMES:
        return fabs(from->job_share - to->job_share);
    default:
        return log(cell->minutes + 1);
    }
}

/* An outlying cell is held to four deviations, lest a small parameter multiply it a thousandfold.
 */
static void find_trait(wt_terms *t, size_t cell_count, trait which) {
    double trips = 0, mean = 0, squares = 0;
    for (size_t c = 0; c < cell_count; c++) {
        double value = trait_of(t, &t->cells[c], which), off = value - mean;
        if (!isnan(value)) {
            trips += t->cells[c].volume;
            mean += off * t->cells[c].volume / trips;
            squares += t->cells[c].volume * off * (value - mean);
        }
    }
    double deviation = trips > 0 ? sqrt(squares / trips) : 0;
    for (size_t c = 0; deviation > 1e-9 && c < cell_count; c++) {
        double value = (trait_of(t, &t->cells[c], which) - mean) / deviation;
        t->traits[c * TRAIT_COUNT + which] = isnan(value) ? 0 : (float)fmax(-4, fmin(value, 4));
    }
}

static bool find_roads(wt_terms *t, const wt_network *network, wt_error *error) {
    int *number_of_label = NULL;
    bool ok = WT_NEW(number_of_label, network->labels.count + 1, error) &&
              WT_NEW(t->type_of_link, network->link_count, error) &&
              WT_NEW(t->street_of_link, network->link_count, error) &&
              WT_NEW(t->section_of_link, network->link_count, error);
    for (int link = 0; ok && t->speeds >= WT_FIT_TYPE_SPEEDS && link < network->link_count;
         link++) {
        int *number = &number_of_label[network->links[link].type];
        *number = *number ? *number : ++t->type_count;
        t->type_of_link[link] = *number - 1;
    }
    free(number_of_label);
    if (ok && t->speeds == WT_FIT_STREET_SPEEDS) {
        t->street_count = wt_group_roads(network, true, t->street_of_link, error);
        t->section_count = wt_group_roads(network, false, t->section_of_link, error);
    }
    return ok && t->street_count >= 0 && t->section_count >= 0;
}

static void number_parameters(wt_terms *t) {
    int sizes[WT_SHARED_TERMS] = {
        [WT_TERM_TOTAL] = 1,
        [WT_TERM_PATTERN] = TRAIT_COUNT + t->class_count,
        [WT_TERM_GATE] = t->gate_count > 0 ? 2 + t->gate_count +
                                                 t->gate_count * (t->gate_count + 1) / 2 *
                                                     (t->gate_count <= MOST_PAIRED_GATES)
                                           : 0,
        [WT_TERM_DISTRICT] = t->district_count,
        [WT_TERM_DISTRICT_PAIR] = t->district_count * (t->district_count + 1) / 2,
        [WT_TERM_ZONE] = t->zone_count,
        [WT_TERM_ZONE_END] = t->zone_count,
        [WT_TERM_TYPE] = t->type_count,
        [WT_TERM_CAPACITY] = t->type_count + (t->type_count > 0),
        [WT_TERM_STREET] = t->street_count,
        [WT_TERM_SECTION] = t->section_count};
    for (int term = 0; term < WT_SHARED_TERMS; term++) {
        t->first[term + 1] = t->first[term] + sizes[term];
    }
}

wt_terms *wt_terms_create(const wt_problem *problem, const wt_od_cell *cells, size_t cell_count,
                          const wt_trip_ends *land_use, wt_speed_fit speeds, wt_error *error) {
    wt_terms *t;
    if (!WT_NEW(t, 1, error)) {
        return NULL;
    }
    *t = (wt_terms){.cells = cells, .class_count = problem->class_count, .speeds = speeds};
    if (!find_zones(t, problem->network, cell_count, land_use, error) ||
        !find_roads(t, problem->network, error) ||
        !WT_NEW(t->traits, cell_count * TRAIT_COUNT, error)) {
        wt_terms_free(t);
        return NULL;
    }
    for (int which = 0; which < TRAIT_COUNT; which++) {
        find_trait(t, cell_count, (trait)which);
    }
    number_parameters(t);
    return t;
}

void wt_terms_free(wt_terms *t) {
    if (t) {
        free(t->zone_of_node);
        free(t->zones);
        free(t->traits);
        free(t->type_of_link);
        free(t->street_of_link);
        free(t->section_of_link);
        free(t);
    }
}

int wt_first_parameter(const wt_terms *t, wt_term term) {
    return t->first[term];
}

static wt_effect effect(const wt_terms *t, wt_term term, int level, double weight) {
    return (wt_effect){t->first[term] + level, weight};
}

static int pair_level(int a, int b) {
    return a > b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a;
}

int wt_effects_on_cell(const wt_terms *t, size_t number, wt_effect *effects) {
    const wt_od_cell *cell = &t->cells[number];
    int ends[2] = {t->zone_of_node[cell->origin] - 1, t->zone_of_node[cell->destination] - 1};
    int count = 0, gates = t->zones[ends[0]].gate + t->zones[ends[1]].gate;
    effects[count++] = effect(t, WT_TERM_TOTAL, 0, 1);
    for (int which = 0; which < TRAIT_COUNT; which++) {
        double value = t->traits[number * TRAIT_COUNT + (size_t)which];
        effects[count] = effect(t, WT_TERM_PATTERN, which, value);
        count += value != 0;
    }
    if (t->class_count > 1) {
        effects[count++] = effect(t, WT_TERM_PATTERN, TRAIT_COUNT + cell->class_index, 2);
    }
    if (gates > 0) {
        effects[count++] = effect(t, WT_TERM_GATE, gates - 1, 1);
    }
    if (gates == 2 && t->gate_count <= MOST_PAIRED_GATES) {
        effects[count++] =
            effect(t, WT_TERM_GATE, 2 + t->gate_count + pair_level(ends[0], ends[1]), 1);
    }
    for (int end = 0; end < 2; end++) {
        const zone *z = &t->zones[ends[end]];
        effects[count++] = z->gate ? effect(t, WT_TERM_GATE, 2 + ends[end], 1)
                                   : effect(t, WT_TERM_ZONE, ends[end], 1);
        effects[count++] = effect(t, WT_TERM_ZONE_END, ends[end], end ? -1 : 1);
        effects[count++] = effect(t, WT_TERM_DISTRICT, z->district, 1);
    }
    effects[count++] =
        effect(t, WT_TERM_DISTRICT_PAIR,
               pair_level(t->zones[ends[0]].district, t->zones[ends[1]].district), 1);
    return count;
}

int wt_effects_on_time(const wt_terms *t, int link, wt_effect *effects) {
    effects[0] = effect(t, WT_TERM_TYPE, t->type_of_link[link], 1);
    effects[1] = effect(t, WT_TERM_STREET, t->street_of_link[link], 1);
    effects[2] = effect(t, WT_TERM_SECTION, t->section_of_link[link], 1);
    return t->speeds == WT_FIT_STREET_SPEEDS ? 3 : t->speeds == WT_FIT_TYPE_SPEEDS;
}

int wt_effects_on_capacity(const wt_terms *t, int link, wt_effect *effects) {
    effects[0] = effect(t, WT_TERM_CAPACITY, t->type_count, 1);
    effects[1] = effect(t, WT_TERM_CAPACITY, t->type_of_link[link], 1);
    return t->type_count > 0 ? 2 : 0;
}
