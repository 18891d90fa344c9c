#include "study/compare/differences.h"

#include "base/memory.h"
#include "study/totals.h"

#include <math.h>

wt_link_use wt_case_link_use(const wt_case *other, const wt_network *network, int link) {
    int same = wt_names_find(&other->study->system.network->link_ids,
                             wt_names_at(&network->link_ids, link));
    return same < 0 ? (wt_link_use){.peak_saturation = NAN} : other->evaluation.links[same];
}

static double relative_uncertainty(const wt_case *one) {
    const wt_outcome *outcome = &one->evaluation.outcome;
    return outcome->vehicle_hours > 0 ? outcome->uncertainty_hours / outcome->vehicle_hours : 0;
}

/* The positions of the largest rises and the largest falls, together by size. Leaves `changes`
 * negated. */
static int most_changed(double *changes, size_t count, size_t best[2 * WT_MOST_CHANGED]) {
    size_t rises[WT_MOST_CHANGED], falls[WT_MOST_CHANGED];
    int rise_count = wt_largest(changes, count, rises, WT_MOST_CHANGED);
    for (size_t i = 0; i < count; i++) {
        changes[i] = -changes[i];
    }
    int fall_count = wt_largest(changes, count, falls, WT_MOST_CHANGED);
    for (int r = 0, f = 0; r < rise_count || f < fall_count;) {
        int at = r + f;
        bool rise = f == fall_count || (r < rise_count && -changes[rises[r]] >= changes[falls[f]]);
        best[at] = rise ? rises[r++] : falls[f++];
    }
    return rise_count + fall_count;
}

/* Numbers the alternative's links first, then the base's, of which only its own count. */
static wt_link_difference link_difference(const wt_case *base, const wt_case *alternative,
                                          size_t number) {
    const wt_network *network = alternative->study->system.network;
    bool in_base = number >= (size_t)network->link_count;
    wt_link_difference d = {.plan = in_base ? &base->streets : &alternative->streets,
                            .link = (int)number - (in_base ? network->link_count : 0)};
    if (!in_base ||
        wt_names_find(&network->link_ids, wt_names_at(&d.plan->network->link_ids, d.link)) < 0) {
        d.base = wt_case_link_use(base, d.plan->network, d.link);
        d.alternative = wt_case_link_use(alternative, d.plan->network, d.link);
    }
    return d;
}

/* Copies each street's largest rise and largest fall from `changes` to `tops`; both are by link. */
static void keep_tops(const wt_street_plan *plan, double *changes, double *tops) {
    for (int pass = 0; pass < 2; pass++) {
        for (int street = 0; street < plan->count; street++) {
            int link = wt_street_top_link(plan, street, changes);
            if (changes[link] > 0 && !plan->streets[street].minor) {
                tops[link] = pass == 0 ? changes[link] : -changes[link];
            }
        }
        for (int link = 0; link < plan->network->link_count; link++) {
            changes[link] = -changes[link];
        }
    }
}

static bool find_links(wt_differences *found, const wt_case *base, const wt_case *alternative,
                       double tolerance, wt_error *error) {
    size_t base_count = (size_t)base->study->system.network->link_count;
    size_t own_count = (size_t)alternative->study->system.network->link_count;
    size_t count = base_count + own_count;
    double *changes = NULL, mean_volume = 0;
    if (!WT_NEW(changes, 2 * count, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        wt_link_difference d = link_difference(base, alternative, i);
        changes[i] = d.alternative.volume - d.base.volume;
        mean_volume += d.base.volume / (double)base_count;
    }
    keep_tops(&alternative->streets, changes, changes + count);
    keep_tops(&base->streets, changes + own_count, changes + count + own_count);
    for (int by_street = 0; by_street < 2; by_street++) {
        size_t best[2 * WT_MOST_CHANGED] = {0};
        int listed = most_changed(by_street ? changes + count : changes, count, best);
        *(by_street ? &found->street_count : &found->link_count) = listed;
        for (int i = 0; i < listed; i++) {
            wt_link_difference *d = by_street ? &found->streets[i] : &found->links[i];
            *d = link_difference(base, alternative, best[i]);
            d->trusted = fabs(d->alternative.volume - d->base.volume) >
                         tolerance * fmax(d->base.volume, mean_volume);
        }
    }
    free(changes);
    return true;
}

/* Pairs are matched by the name of their class. One that either case lacks has no change. */
static wt_pair_difference pair_difference(const wt_case *base, const wt_case *alternative,
                                          size_t number, double tolerance) {
    const wt_road_system *system = &alternative->study->system;
    wt_pair_difference d = {.alternative = alternative->evaluation.pairs.skims[number]};
    wt_skim wanted = d.alternative;
    wanted.class_index = wt_names_find(&base->study->system.class_names,
                                       wt_names_at(&system->class_names, wanted.class_index));
    ptrdiff_t same = wt_pairs_find(&base->evaluation.pairs, &wanted);
    if (same >= 0 && base->evaluation.pairs.skims[same].volume > 0 && d.alternative.volume > 0) {
        d.base = base->evaluation.pairs.skims[same];
        double change = d.alternative.cost - d.base.cost;
        d.cost_hours =
            change * (d.base.volume + d.alternative.volume) / 2 * system->network->unit_hours;
        d.trusted = fabs(change) > tolerance * d.base.cost;
    }
    return d;
}

static bool find_pairs(wt_differences *found, const wt_case *base, const wt_case *alternative,
                       double tolerance, wt_error *error) {
    size_t count = alternative->evaluation.pairs.count;
    double *changes = NULL;
    if (!WT_NEW(changes, count, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        wt_pair_difference d = pair_difference(base, alternative, i, tolerance);
        changes[i] = d.cost_hours;
        found->pairs_better += d.trusted && d.cost_hours < 0;
        found->pairs_worse += d.trusted && d.cost_hours > 0;
    }
    size_t best[2 * WT_MOST_CHANGED] = {0};
    found->pair_count = most_changed(changes, count, best);
    for (int i = 0; i < found->pair_count; i++) {
        found->pairs[i] = pair_difference(base, alternative, best[i], tolerance);
    }
    free(changes);
    return true;
}

bool wt_differences_find(wt_differences *differences, const wt_case *base,
                         const wt_case *alternative, wt_error *error) {
    *differences = (wt_differences){0};
    double largest = 0;
    for (size_t slice = 0; slice < base->evaluation.slice_count; slice++) {
        double change = fabs(alternative->evaluation.slices[slice].vehicle_hours -
                             base->evaluation.slices[slice].vehicle_hours);
        if (change > largest * (1 + 1e-6)) {
            largest = change;
            differences->slice = slice;
        }
    }
    double tolerance = relative_uncertainty(base) + relative_uncertainty(alternative);
    return find_links(differences, base, alternative, tolerance, error) &&
           find_pairs(differences, base, alternative, tolerance, error);
}
