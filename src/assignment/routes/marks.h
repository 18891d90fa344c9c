/* The share of each pair's trips that passes each of some marked places, as a sparse matrix. It is
 * exact however many routes there are, and takes one walk along each pair's legs. */
#ifndef WT_ASSIGNMENT_ROUTES_MARKS_H
#define WT_ASSIGNMENT_ROUTES_MARKS_H

#include "assignment/routes/routes.h"

/* Trips on `link` add to `item`; unless `next` is -1, only those that go on to that link, and
 * unless `class_index` is -1, only that class. Several marks may add to one item. */
typedef struct wt_mark {
    int link, next, class_index, item;
} wt_mark;

typedef struct wt_share {
    int item;
    float share;
} wt_share;

/* Those of a pair are shares[first[pair]] up to shares[first[pair + 1]], by rising item. Shares
 * under a millionth are left out. A zeroed struct is empty. */
typedef struct wt_pair_shares {
    size_t *first;
    wt_share *shares;
} wt_pair_shares;

/* The marks of one item are all of one class. Clear `shares` in any case. */
bool wt_routes_shares(const wt_routes *routes, const wt_mark *marks, int mark_count, int item_count,
                      wt_pair_shares *shares, wt_error *error);
void wt_pair_shares_clear(wt_pair_shares *shares);

#endif
