/* Tarjan's search for strongly connected parts runs back from each destination. It finishes a part
 * after all that lead to it, which is the order that the vertices need. */
#include "assignment/routes/bush.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum {
    MOST_WAYS = 256 /* along a loop, from one node */
};

/* Sums in another order may differ by this share. */
static const double ROUNDING = 1e-13;

typedef struct mark {
    int number, lowest; /* Tarjan's; 0 until the search comes */
    int next;           /* the position in the star to go on from */
    int caller;         /* the node that the search came from */
    int vertex;         /* -1 until its part is finished */
    int last_way;       /* in a loop: the latest way that ends here, or 0 */
} mark;

/* A vertex inside a loop. */
typedef struct way {
    int node;
    int earlier; /* another way to the same node, or 0 */
} way;

typedef struct wt_bush_room {
    const wt_graph *graph;
    wt_bush_origin origin;
    mark *marks; /* by node */
    int *open;   /* the nodes whose part is not finished */
    int open_count, numbered;
    way *ways; /* by vertex */
    int arc_count;
    size_t vertex_capacity, arc_capacity, way_capacity;
} room;

bool wt_bush_init(wt_bush *bush, const wt_graph *graph, wt_error *error) {
    *bush = (wt_bush){0};
    if (!WT_NEW(bush->room, 1, error)) {
        return false;
    }
    *bush->room = (room){.graph = graph, .vertex_capacity = 2};
    return WT_NEW(bush->first_arc, 2, error) &&
           WT_NEW(bush->room->marks, graph->node_count, error) &&
           WT_NEW(bush->room->open, graph->node_count, error);
}

void wt_bush_clear(wt_bush *bush) {
    if (bush->room) {
        free(bush->room->marks);
        free(bush->room->open);
        free(bush->room->ways);
    }
    free(bush->room);
    free(bush->first_arc);
    free(bush->arcs);
    *bush = (wt_bush){0};
}

void wt_bush_start(wt_bush *bush, const wt_bush_origin *origin) {
    room *r = bush->room;
    memset(r->marks, 0, (size_t)r->graph->node_count * sizeof *r->marks);
    r->origin = *origin;
    r->marks[origin->node].number = r->numbered = bush->vertex_count = 1;
    r->open_count = r->arc_count = 0;
}

static inline bool is_cheapest(const room *r, int link, int tail, int head) {
    const wt_bush_origin *origin = &r->origin;
    double best = wt_distance_to(origin->distance, head);
    return wt_distance_to(origin->distance, tail) + origin->cost_of_link[link] <=
               best * (1 + ROUNDING) + origin->tie &&
           tail != head && (r->graph->through[tail] || tail == origin->node);
}

static bool add_arc(wt_bush *bush, wt_bush_arc arc, wt_error *error) {
    room *r = bush->room;
    if (!WT_RESERVE(bush->arcs, r->arc_capacity, r->arc_count + 1, error)) {
        return false;
    }
    bush->arcs[r->arc_count++] = arc;
    return true;
}

/* Makes a vertex of the arcs added since the last. */
static bool close_vertex(wt_bush *bush, wt_error *error) {
    if (!WT_RESERVE(bush->first_arc, bush->room->vertex_capacity, bush->vertex_count + 2, error)) {
        return false;
    }
    bush->first_arc[++bush->vertex_count] = bush->room->arc_count;
    return true;
}

/* Adds the arcs that reach `node` from finished parts. */
static bool add_entries(wt_bush *bush, int node, wt_error *error) {
    const room *r = bush->room;
    const wt_star *entering = &r->graph->entering;
    bool ok = true;
    for (int i = entering->first[node]; ok && i < entering->first[node + 1]; i++) {
        int tail = entering->far_node[i], link = entering->link[i];
        if (is_cheapest(r, link, tail, node) && r->marks[tail].vertex >= 0) {
            ok = add_arc(bush, (wt_bush_arc){r->marks[tail].vertex, link}, error);
        }
    }
    return ok;
}

static bool close_way(wt_bush *bush, int node, wt_error *error) {
    room *r = bush->room;
    if (!WT_RESERVE(r->ways, r->way_capacity, bush->vertex_count + 1, error)) {
        return false;
    }
    r->ways[bush->vertex_count] = (way){node, 0};
    return close_vertex(bush, error);
}

static bool way_passes(const wt_bush *bush, int entry, int vertex, int node) {
    while (vertex != entry && bush->room->ways[vertex].node != node) {
        vertex = bush->arcs[bush->first_arc[vertex]].from;
    }
    return bush->room->ways[vertex].node == node;
}

/* Adds the ways along the loop from the last vertex, shortest first. With `every`, it gives up
 * soon after MOST_WAYS; without, it takes one way to each node. `lowest`, which Tarjan's search has
 * done with, marks those reached. */
static bool add_ways(wt_bush *bush, int root_number, bool every, wt_error *error) {
    room *r = bush->room;
    const wt_star *leaving = &r->graph->leaving;
    int entry = bush->vertex_count - 1;
    bool ok = true;
    r->marks[r->ways[entry].node].lowest = every ? 0 : -entry;
    for (int v = entry; ok && v < bush->vertex_count; v++) {
        if (every && bush->vertex_count - entry > MOST_WAYS) {
            break;
        }
        int tail = r->ways[v].node;
        for (int i = leaving->first[tail]; ok && i < leaving->first[tail + 1]; i++) {
            int head = leaving->far_node[i];
            mark *at = &r->marks[head];
            if (at->number >= root_number && at->vertex < 0 &&
                is_cheapest(r, leaving->link[i], tail, head) &&
                (every ? !way_passes(bush, entry, v, head) : at->lowest != -entry)) {
                at->lowest = every ? 0 : -entry;
                ok = add_arc(bush, (wt_bush_arc){v, leaving->link[i]}, error) &&
                     close_way(bush, head, error);
            }
        }
    }
    return ok;
}

/* Adds the ways that enter the loop at `node`, if any do. */
static bool enter_loop(wt_bush *bush, int node, int root_number, wt_error *error) {
    room *r = bush->room;
    int entry = bush->vertex_count;
    if (!add_entries(bush, node, error)) {
        return false;
    }
    if (r->arc_count == bush->first_arc[entry]) {
        return true;
    }
    bool ok = close_way(bush, node, error) && add_ways(bush, root_number, true, error);
    if (ok && bush->vertex_count - entry > MOST_WAYS) {
        bush->loops_cut = true;
        bush->vertex_count = entry + 1;
        r->arc_count = bush->first_arc[entry + 1];
        ok = add_ways(bush, root_number, false, error);
    }
    for (int v = entry + 1; ok && v < bush->vertex_count; v++) {
        mark *at = &r->marks[r->ways[v].node];
        r->ways[v].earlier = at->last_way;
        at->last_way = v;
    }
    return ok;
}

/* Gives vertices to the open nodes from `root` on. */
static bool finish_part(wt_bush *bush, int root, wt_error *error) {
    room *r = bush->room;
    int end = r->open_count;
    while (r->open[--r->open_count] != root) {
    }
    const int *nodes = r->open + r->open_count;
    int count = end - r->open_count;
    bool ok = true;
    for (int i = 0; ok && count > 1 && i < count; i++) {
        ok = enter_loop(bush, nodes[i], r->marks[root].number, error);
    }
    int first_vertex = bush->vertex_count;
    for (int i = 0; ok && i < count; i++) {
        ok = add_entries(bush, nodes[i], error);
        for (int v = r->marks[nodes[i]].last_way; ok && v > 0; v = r->ways[v].earlier) {
            ok = add_arc(bush, bush->arcs[bush->first_arc[v]], error);
        }
        ok = ok && close_vertex(bush, error);
    }
    for (int i = 0; i < count; i++) {
        r->marks[nodes[i]].vertex = first_vertex + i;
    }
    return ok;
}

static int open_node(room *r, int node, int caller) {
    r->numbered++;
    r->marks[node] =
        (mark){r->numbered, r->numbered, r->graph->entering.first[node], caller, -1, 0};
    r->open[r->open_count++] = node;
    return node;
}

static void lower(mark *at, int number) {
    at->lowest = number < at->lowest ? number : at->lowest;
}

int wt_bush_reach(wt_bush *bush, int node, wt_error *error) {
    room *r = bush->room;
    const wt_star *entering = &r->graph->entering;
    for (int head = r->marks[node].number ? -1 : open_node(r, node, -1); head >= 0;) {
        mark *at = &r->marks[head];
        if (at->next < entering->first[head + 1]) {
            int i = at->next++, tail = entering->far_node[i];
            if (!is_cheapest(r, entering->link[i], tail, head)) {
                continue;
            }
            if (r->marks[tail].number == 0) {
                head = open_node(r, tail, head);
            } else if (r->marks[tail].vertex < 0) {
                lower(at, r->marks[tail].number);
            }
            continue;
        }
        if (at->lowest < at->number) {
            lower(&r->marks[at->caller], at->lowest);
        } else if (!finish_part(bush, head, error)) {
            return -1;
        }
        head = at->caller;
    }
    return r->marks[node].vertex;
}
