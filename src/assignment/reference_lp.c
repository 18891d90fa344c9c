#include "assignment/reference_lp.h"

#include "assignment/reference_glpk.h"
#include "base/memory.h"

#include <math.h>

enum {
    SEGMENTS_A_SIDE = 4,
    SEGMENT_GROWTH = 4
};

/* No bound is wider than this many flow units, so that rounding stays under GLPK's tolerance. */
static const double WIDEST = 1e8;

typedef struct programme {
    wt_paths *paths;
    const double *load;
    double price_range;
    double flow_unit; /* the load that is 1 to GLPK; a cost of 1 is price_range */
    double total_load;
    glp_prob *lp;
    int *row_of_link; /* 0 where no path differs */
    int *surplus;     /* by link; 0 between columns */
    int *rows;        /* one column's entries, from index 1 as GLPK wants */
    double *values;
} programme;

static double pce_of(const programme *p, const wt_path_set *pair) {
    return p->paths->problem->classes[pair->class_index].pce;
}

static int add_row(programme *p, int type, double bound) {
    int row = glp_add_rows(p->lp, 1);
    glp_set_row_bnds(p->lp, row, type, bound, bound);
    return row;
}

static void add_column(programme *p, int entries, double least, double most, double cost) {
    int column = glp_add_cols(p->lp, 1);
    least = fmax(least / p->flow_unit, -WIDEST);
    most = fmin(most / p->flow_unit, WIDEST);
    glp_set_col_bnds(p->lp, column, least < most ? GLP_DB : GLP_FX, least, most);
    glp_set_obj_coef(p->lp, column, fmax(-WIDEST, fmin(cost / p->price_range, WIDEST)));
    glp_set_mat_col(p->lp, column, entries, p->rows, p->values);
}

static void count_links(programme *p, const wt_path *path, int sign) {
    for (int i = 0; i < path->length; i++) {
        p->surplus[wt_original_of(p->paths->problem, path->links[i])] += sign;
    }
}

/* Appends an entry for each link of `path` that the other path lacks. */
static int enter_links(programme *p, const wt_path *path, int entries) {
    for (int i = 0; i < path->length; i++) {
        int link = wt_original_of(p->paths->problem, path->links[i]);
        if (p->surplus[link] != 0) {
            if (!p->row_of_link[link]) {
                p->row_of_link[link] = add_row(p, GLP_FX, 0);
            }
            p->rows[++entries] = p->row_of_link[link];
            p->values[entries] = p->surplus[link];
            p->surplus[link] = 0;
        }
    }
    return entries;
}

/* How far the pair's trips can rise (`direction` 1) or fall by the end of `segment`, and by how
 * much their worth is then less or more. The last one reaches the path's cost, but never
 * half of the worth. */
typedef struct trip_reach {
    double trips, worth;
} trip_reach;

static trip_reach reach_of_trips(const programme *p, const wt_path_set *pair, int direction,
                                 int segment) {
    double range = p->price_range, left = direction * (pair->worth - pair->paths->cost);
    range = segment == SEGMENTS_A_SIDE - 1 ? fmax(range, fmin(left, 10 * pair->worth)) : range;
    range = fmin(range, direction > 0 ? pair->worth / 2 : INFINITY) /
            pow(SEGMENT_GROWTH, SEGMENTS_A_SIDE - 1 - segment);
    double change = wt_curve_change(p->paths->curves, (size_t)(pair - p->paths->pairs), pair->worth,
                                    -direction * range);
    return (trip_reach){fabs(change), range};
}

static void add_trip_segments(programme *p, const wt_path_set *pair, int row, int direction) {
    p->rows[1] = row;
    p->values[1] = -direction;
    count_links(p, pair->paths, direction);
    int entries = enter_links(p, pair->paths, row ? 1 : 0);
    trip_reach start = {0};
    for (int segment = 0; segment < SEGMENTS_A_SIDE; segment++) {
        trip_reach end = reach_of_trips(p, pair, direction, segment);
        add_column(p, entries, 0, pce_of(p, pair) * (end.trips - start.trips),
                   direction * (pair->paths->cost - pair->worth) + (start.worth + end.worth) / 2);
        start = end;
    }
}

/* With two paths and fixed demand, a bound on the column keeps the busiest one from going negative.
 * Only with more does the pair need a row. */
static void add_pair(programme *p, const wt_path_set *pair) {
    const wt_path *busiest = pair->paths;
    double pce = pce_of(p, pair), available = pce * busiest->flow;
    int row =
        pair->count > (pair->worth > 0 ? 1 : 2) ? add_row(p, GLP_UP, available / p->flow_unit) : 0;
    for (const wt_path *path = busiest + 1; path < busiest + pair->count; path++) {
        p->rows[1] = row;
        p->values[1] = 1;
        count_links(p, path, 1);
        count_links(p, busiest, -1);
        int entries = enter_links(p, busiest, enter_links(p, path, row ? 1 : 0));
        add_column(p, entries, -pce * path->flow, row ? pce * pair->demand : available,
                   path->cost - busiest->cost);
    }
    if (pair->worth > 0) {
        add_trip_segments(p, pair, row, 1);
        add_trip_segments(p, pair, row, -1);
    }
}

static double price_change(const programme *p, int link, double load_change) {
    return wt_link_price(p->paths->problem, link, p->load[link] + load_change).value -
           wt_link_price(p->paths->problem, link, p->load[link]).value;
}

/* How far the link's load can go in `direction` before its price has changed by about `range`. */
static double reach(const programme *p, int link, int direction, double range) {
    double slope = wt_link_price(p->paths->problem, link, p->load[link]).slope;
    double width = direction < 0 ? p->load[link] : p->total_load;
    width = slope * width > range ? range / slope : width;
    while (fabs(price_change(p, link, direction * width)) > 2 * range) {
        width /= 2;
    }
    return width;
}

static void add_segments(programme *p, int link, int direction) {
    p->rows[1] = p->row_of_link[link];
    p->values[1] = -direction;
    double start = 0, range = p->price_range / pow(SEGMENT_GROWTH, SEGMENTS_A_SIDE);
    for (int segment = 0; segment < SEGMENTS_A_SIDE; segment++) {
        range *= SEGMENT_GROWTH;
        double end = reach(p, link, direction, range);
        if (end > start) {
            add_column(p, 1, 0, end - start,
                       fabs(price_change(p, link, direction * (start + end) / 2)));
            start = end;
        }
    }
}

/* The unit of flow is the narrowest reach of a link that lies on a path. */
static void choose_scale(programme *p) {
    const wt_paths *paths = p->paths;
    for (size_t i = 0; i < paths->pair_count; i++) {
        const wt_path_set *pair = &paths->pairs[i];
        p->total_load += pce_of(p, pair) * pair->demand;
        for (size_t j = 0; (pair->count > 1 || pair->worth > 0) && j < pair->count; j++) {
            count_links(p, &pair->paths[j], 1);
        }
    }
    p->flow_unit = p->total_load;
    for (int link = 0; link < paths->problem->network->link_count; link++) {
        if (p->surplus[link]) {
            p->flow_unit = fmin(p->flow_unit, reach(p, link, 1, p->price_range));
            p->surplus[link] = 0;
        }
    }
}

static void read_flows(programme *p) {
    int column = 0;
    for (size_t i = 0; i < p->paths->pair_count; i++) {
        wt_path_set *pair = &p->paths->pairs[i];
        double others = 0;
        int first_segment = column + (int)pair->count, segments = 0;
        for (; pair->worth > 0 && segments < 2 * SEGMENTS_A_SIDE; segments++) {
            double change = glp_get_col_prim(p->lp, first_segment + segments) * p->flow_unit;
            pair->demand += (segments < SEGMENTS_A_SIDE ? change : -change) / pce_of(p, pair);
        }
        pair->demand = fmax(0, pair->demand);
        for (size_t j = 1; j < pair->count; j++) {
            double change = glp_get_col_prim(p->lp, ++column) * p->flow_unit / pce_of(p, pair);
            double flow = pair->paths[j].flow + change;
            flow = flow > 1e-14 * pair->paths[j].flow ? flow : 0; /* emptied but for rounding */
            others += pair->paths[j].flow = fmin(flow, fmax(0, pair->demand - others));
        }
        pair->paths[0].flow = fmax(0, pair->demand - others);
        column += segments;
    }
}

static void build_and_solve(void *context, glp_prob *lp) {
    programme *p = context;
    p->lp = lp;
    for (size_t i = 0; i < p->paths->pair_count; i++) {
        add_pair(p, &p->paths->pairs[i]);
    }
    for (int link = 0; link < p->paths->problem->network->link_count; link++) {
        if (p->row_of_link[link]) {
            add_segments(p, link, 1);
            add_segments(p, link, -1);
        }
    }
    /* All columns are boxed, which suits the dual simplex with long steps. */
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = GLP_DUALP;
    options.r_test = GLP_RT_FLIP;
    options.it_lim = 1000 + 20 * glp_get_num_cols(p->lp);
    /* A programme that GLPK gives up on changes nothing, and the next one is finer. */
    if (glp_simplex(p->lp, &options) == 0 && glp_get_status(p->lp) == GLP_OPT) {
        read_flows(p);
    }
}

bool wt_reference_improve(wt_paths *paths, const double *load, double price_range,
                          wt_error *error) {
    int links = paths->problem->network->link_count;
    programme p = {.paths = paths, .load = load, .price_range = price_range};
    bool ok = WT_NEW(p.row_of_link, links, error) && WT_NEW(p.surplus, links, error) &&
              WT_NEW(p.rows, links + 2, error) && WT_NEW(p.values, links + 2, error);
    if (ok) {
        choose_scale(&p);
        ok = p.flow_unit == 0 || wt_glpk_run(build_and_solve, &p, error);
    }
    free(p.row_of_link);
    free(p.surplus);
    free(p.rows);
    free(p.values);
    return ok;
}
