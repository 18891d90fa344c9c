#include "assignment/routes/marks.h"

#include "assignment/routes/forest.h"
#include "base/memory.h"

static const double least_share = 1e-6;

/* Sparse vectors, end to end, and one more in the making. */
typedef struct list {
    wt_pair_shares rows;
    size_t row_count, capacity;
    double *sum; /* by item */
    int *touched, touched_count;
} list;

static bool list_init(list *l, size_t rows, int items, wt_error *error) {
    return WT_NEW(l->rows.first, rows + 1, error) && WT_NEW(l->sum, items, error) &&
           WT_NEW(l->touched, items, error) && WT_RESERVE(l->rows.shares, l->capacity, 1, error);
}

static void list_clear(list *l) {
    wt_pair_shares_clear(&l->rows);
    free(l->sum);
    free(l->touched);
}

static void add(list *l, int item, double share) {
    if (share > 0 && l->sum[item] == 0) {
        int at = l->touched_count++;
        for (; at > 0 && l->touched[at - 1] > item; at--) {
            l->touched[at] = l->touched[at - 1];
        }
        l->touched[at] = item;
    }
    l->sum[item] += share;
}

static void add_row(list *l, const list *from, int row, double weight) {
    for (size_t i = from->rows.first[row]; i < from->rows.first[row + 1]; i++) {
        add(l, from->rows.shares[i].item, weight * from->rows.shares[i].share);
    }
}

/* Keeps only the items of `class_index`, unless `class_of_item` is NULL. */
static bool end_row(list *l, const int *class_of_item, int class_index, wt_error *error) {
    size_t end = l->rows.first[l->row_count];
    if (!WT_RESERVE(l->rows.shares, l->capacity, end + (size_t)l->touched_count, error)) {
        return false;
    }
    for (int i = 0; i < l->touched_count; i++) {
        int item = l->touched[i], only = class_of_item ? class_of_item[item] : -1;
        if (l->sum[item] >= least_share && (only < 0 || only == class_index)) {
            l->rows.shares[end++] = (wt_share){item, (float)l->sum[item]};
        }
        l->sum[item] = 0;
    }
    l->touched_count = 0;
    l->rows.first[++l->row_count] = end;
    return true;
}

typedef struct walker {
    const wt_choices *choices;
    const wt_mark *marks;
    int *first_mark, *next_mark; /* a chain for each link, of marks plus 1 */
    int *class_of_item;
    int *last_marked; /* by twig: the nearest that may add something, from it back; or 0 */
    list inside;      /* by choice: the items within it */
    list starts;      /* by choice: the links on which it starts */
    list pairs;
} walker;

static double share_starting_on(const walker *w, int leg, int link) {
    int choice = leg - w->choices->link_count;
    if (choice < 0) {
        return leg == link;
    }
    for (size_t i = w->starts.rows.first[choice]; i < w->starts.rows.first[choice + 1]; i++) {
        if (w->starts.rows.shares[i].item == link) {
            return w->starts.rows.shares[i].share;
        }
    }
    return 0;
}

static void add_turns(const walker *w, list *l, int link, int next_leg, double weight) {
    for (int m = w->first_mark[link]; m > 0; m = w->next_mark[m - 1]) {
        const wt_mark *mark = &w->marks[m - 1];
        if (mark->next >= 0) {
            add(l, mark->item, weight * share_starting_on(w, next_leg, mark->next));
        }
    }
}

/* Adds what lies on `leg`, and on the turn onto it from `before`, which is -1 for none. */
static void add_leg(const walker *w, list *l, int before, int leg, double weight) {
    const wt_choices *choices = w->choices;
    int links = choices->link_count;
    if (leg >= links) {
        add_row(l, &w->inside, leg - links, weight);
    }
    for (int m = leg < links ? w->first_mark[leg] : 0; m > 0; m = w->next_mark[m - 1]) {
        add(l, w->marks[m - 1].item, w->marks[m - 1].next < 0 ? weight : 0);
    }
    if (before >= links) {
        const int *first = &choices->first_option[before - links];
        for (int o = first[0]; o < first[1]; o++) {
            add_turns(w, l, choices->legs[choices->first_leg[o + 1] - 1], leg,
                      weight * choices->share[o]);
        }
    } else if (before >= 0) {
        add_turns(w, l, before, leg, weight);
    }
}

static bool walk_choice(walker *w, int choice, wt_error *error) {
    const wt_choices *choices = w->choices;
    for (int o = choices->first_option[choice]; o < choices->first_option[choice + 1]; o++) {
        const int *legs = choices->legs + choices->first_leg[o];
        for (int i = 0; i < choices->first_leg[o + 1] - choices->first_leg[o]; i++) {
            add_leg(w, &w->inside, i > 0 ? legs[i - 1] : -1, legs[i], choices->share[o]);
        }
        if (legs[0] < choices->link_count) {
            add(&w->starts, legs[0], choices->share[o]);
        } else {
            add_row(&w->starts, &w->starts, legs[0] - choices->link_count, choices->share[o]);
        }
    }
    return end_row(&w->inside, NULL, 0, error) && end_row(&w->starts, NULL, 0, error);
}

static bool may_be_marked(const walker *w, int leg) {
    return leg >= w->choices->link_count || (leg >= 0 && w->first_mark[leg] > 0);
}

static int leg_before(const wt_twig *twigs, int twig) {
    return twigs[twig].parent > 0 ? twigs[twigs[twig].parent].leg : -1;
}

static bool walk_tree(walker *w, const wt_routes *routes, const wt_tree *tree, wt_error *error) {
    const wt_twig *twigs = tree->twigs;
    for (int i = 1; i < tree->twig_count; i++) {
        bool marked = may_be_marked(w, twigs[i].leg) || may_be_marked(w, leg_before(twigs, i));
        w->last_marked[i] = marked ? i : w->last_marked[twigs[i].parent];
    }
    bool ok = true;
    for (size_t p = tree->first_pair; ok && p < tree->end_pair; p++) {
        for (int i = w->last_marked[routes->twig_of_pair[p]]; i > 0;
             i = w->last_marked[twigs[i].parent]) {
            add_leg(w, &w->pairs, leg_before(twigs, i), twigs[i].leg, 1);
        }
        ok = end_row(&w->pairs, w->class_of_item, routes->pairs[p].class_index, error);
    }
    return ok;
}

bool wt_routes_shares(const wt_routes *routes, const wt_mark *marks, int mark_count, int item_count,
                      wt_pair_shares *shares, wt_error *error) {
    const wt_choices *choices = &routes->choices;
    walker w = {.choices = choices, .marks = marks};
    bool ok = WT_NEW(w.first_mark, choices->link_count, error) &&
              WT_NEW(w.next_mark, mark_count, error) &&
              WT_NEW(w.class_of_item, item_count, error) &&
              WT_NEW(w.last_marked, routes->most_twigs + 1, error) &&
              list_init(&w.inside, (size_t)choices->count, item_count, error) &&
              list_init(&w.starts, (size_t)choices->count, choices->link_count, error) &&
              list_init(&w.pairs, routes->pair_count, item_count, error);
    for (int m = 0; ok && m < mark_count; m++) {
        w.next_mark[m] = w.first_mark[marks[m].link];
        w.first_mark[marks[m].link] = m + 1;
        w.class_of_item[marks[m].item] = marks[m].class_index;
    }
    for (int choice = 0; ok && choice < choices->count; choice++) {
        ok = walk_choice(&w, choice, error);
    }
    for (int t = 0; ok && t < routes->tree_count; t++) {
        ok = walk_tree(&w, routes, &routes->trees[t], error);
    }
    *shares = w.pairs.rows;
    w.pairs.rows = (wt_pair_shares){0};
    list_clear(&w.inside);
    list_clear(&w.starts);
    list_clear(&w.pairs);
    free(w.first_mark);
    free(w.next_mark);
    free(w.class_of_item);
    free(w.last_marked);
    return ok;
}

void wt_pair_shares_clear(wt_pair_shares *shares) {
    free(shares->first);
    free(shares->shares);
    *shares = (wt_pair_shares){0};
}
