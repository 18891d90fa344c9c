#include "report/draw/drawing.h"

#include "base/memory.h"
#include "network/star.h"
#include "report/draw/layout.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define SPELL(number) #number
#define SPELL_VALUE(macro) SPELL(macro)

enum {
    BOW_POINTS = 15,
    MOST_NEIGHBOURS = 64 /* looked at for parallel links, so that a hub takes no quadratic time */
};

static const double kilometres_per_degree = 111.2;

static bool is_placed(wt_point point) {
    return fabs(point.x) < 1e100 && fabs(point.y) < 1e100;
}

/* Files without real coordinates often give 0, 0 for every node. */
static bool has_real_coordinates(const wt_network *network) {
    if (!wt_network_has_coordinates(network)) {
        return false;
    }
    for (int link = 0; link < network->link_count; link++) {
        wt_point from = network->nodes[network->links[link].from].at;
        wt_point to = network->nodes[network->links[link].to].at;
        if (is_placed(from) && is_placed(to) && hypot(to.x - from.x, to.y - from.y) > 1e-100) {
            return true;
        }
    }
    return false;
}

const char *wt_drawing_obstacle(const wt_network *network) {
    if (network->link_count == 0) {
        return "There is no map: the network has no links.";
    }
    if (network->node_count > WT_MAX_LAYOUT_NODES && !has_real_coordinates(network)) {
        return "There is no map: the nodes have no coordinates, and a schematic one is drawn only "
               "for up to " SPELL_VALUE(WT_MAX_LAYOUT_NODES) " nodes. Give the nodes x and y (for "
                                                             "TNTP, in NAME_node.tntp).";
    }
    return NULL;
}

bool wt_network_has_capacities(const wt_network *network) {
    int count = 0;
    for (int link = 0; link < network->link_count; link++) {
        count += wt_link_has_capacity(&network->links[link]);
    }
    return 2 * count > network->link_count;
}

void wt_drawing_free(wt_drawing *drawing) {
    if (drawing) {
        free(drawing->node_at);
        free(drawing->points);
        free(drawing->first_point);
        free(drawing->two_way);
        free(drawing);
    }
}

/* Only nodes at the end of a link are drawn. */
static bool place_nodes(wt_drawing *drawing, const wt_network *network, wt_error *error) {
    wt_point *at = NULL;
    if (!WT_NEW(at, network->node_count, error)) {
        return false;
    }
    for (int node = 0; node < network->node_count; node++) {
        at[node] = network->nodes[node].at;
        drawing->node_at[node] = (wt_point){NAN, NAN};
    }
    drawing->schematic = !has_real_coordinates(network);
    bool ok = !drawing->schematic || wt_layout(network, at, error);
    for (int link = 0; ok && link < network->link_count; link++) {
        int from = network->links[link].from, to = network->links[link].to;
        if (is_placed(at[from]) && is_placed(at[to])) {
            drawing->node_at[from] = at[from];
            drawing->node_at[to] = at[to];
        }
    }
    free(at);
    return ok;
}

/* The links that share a link's two ends. */
typedef struct bundle {
    bool opposite;   /* one runs the other way */
    int count, rank; /* the straight ones that run this way, and this one's place among them */
} bundle;

static bundle find_bundle(const wt_network *network, const wt_star *star, int link) {
    int from = network->links[link].from, to = network->links[link].to;
    bundle found = {0};
    for (int i = star->first[from]; i < star->first[from + 1]; i++) {
        if (i - star->first[from] == MOST_NEIGHBOURS) {
            break;
        }
        if (star->far_node[i] == to && network->links[star->link[i]].bend_count == 0) {
            found.count++;
            found.rank += star->link[i] < link;
        }
    }
    for (int i = star->first[to]; i < star->first[to + 1]; i++) {
        found.opposite |= star->far_node[i] == from;
        if (found.opposite || i - star->first[to] == MOST_NEIGHBOURS) {
            break;
        }
    }
    return found;
}

/* How far a straight link bows to its right, as a share of its length. */
static double bow_of(bundle links) {
    double place = links.opposite ? links.rank : links.rank - (links.count - 1) / 2.0;
    return links.count > 1 ? place * 0.36 / sqrt(links.count - 1) : 0;
}

/* Writes the link's points and returns how many there are. */
static size_t trace_link(const wt_drawing *drawing, const wt_network *network, const wt_link *link,
                         double bow, wt_point *points) {
    wt_point from = drawing->node_at[link->from], to = drawing->node_at[link->to];
    if (!is_placed(from) || !is_placed(to)) {
        return 0;
    }
    size_t count = 0;
    points[count++] = from;
    for (size_t i = 0; i < link->bend_count && !drawing->schematic; i++) {
        if (is_placed(network->bends[link->first_bend + i])) {
            points[count++] = network->bends[link->first_bend + i];
        }
    }
    for (int i = 1; i <= BOW_POINTS && bow != 0 && link->bend_count == 0; i++) {
        double along = i / (BOW_POINTS + 1.0), across = 4 * bow * along * (1 - along);
        double dx = to.x - from.x, dy = to.y - from.y;
        points[count++] =
            (wt_point){from.x + along * dx + across * dy, from.y + along * dy - across * dx};
    }
    points[count++] = to;
    return count;
}

static bool trace_links(wt_drawing *drawing, const wt_network *network, wt_error *error) {
    wt_star star = {0};
    size_t capacity = 0;
    bool ok = wt_star_build(&star, network, WT_LEAVING, error);
    for (int link = 0; ok && link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        size_t first = drawing->first_point[link];
        ok =
            WT_RESERVE(drawing->points, capacity, first + road->bend_count + BOW_POINTS + 2, error);
        if (ok) {
            bundle links = find_bundle(network, &star, link);
            size_t count =
                trace_link(drawing, network, road, bow_of(links), drawing->points + first);
            drawing->two_way[link] = links.opposite;
            drawing->first_point[link + 1] = first + count;
            drawing->unplaced_links += count == 0;
        }
    }
    wt_star_clear(&star);
    return ok;
}

static void move_points(wt_point *points, size_t count, wt_point origin, wt_point scale) {
    for (size_t i = 0; i < count; i++) {
        points[i] =
            (wt_point){(points[i].x - origin.x) * scale.x, (points[i].y - origin.y) * scale.y};
    }
}

/* Longitude is shrunk by the cosine of the middle latitude, which is true enough for a region. */
static void fit_to_paper(wt_drawing *drawing, const wt_network *network) {
    size_t count = drawing->first_point[network->link_count];
    wt_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        wt_point at = drawing->points[i];
        low = (wt_point){fmin(low.x, at.x), fmin(low.y, at.y)};
        high = (wt_point){fmax(high.x, at.x), fmax(high.y, at.y)};
    }
    bool geographic = network->geographic && !drawing->schematic;
    double shrink = geographic ? fmax(0.01, cos((low.y + high.y) / 2 * M_PI / 180)) : 1;
    double width = fmax(0, (high.x - low.x) * shrink), height = fmax(0, high.y - low.y);
    double size = fmax(width, height) > 0 ? fmax(width, height) : 1;
    wt_point scale = {shrink / size, 1 / size};
    move_points(drawing->points, count, low, scale);
    move_points(drawing->node_at, (size_t)network->node_count, low, scale);
    drawing->width = width / size;
    drawing->height = height / size;
    drawing->kilometres = geographic ? size * kilometres_per_degree : 0;
}

static bool measure_links(wt_drawing *drawing, const wt_network *network, wt_error *error) {
    double *lengths = NULL;
    if (!WT_NEW(lengths, network->link_count, error)) {
        return false;
    }
    size_t count = 0;
    for (int link = 0; link < network->link_count; link++) {
        wt_point from = drawing->node_at[network->links[link].from];
        wt_point to = drawing->node_at[network->links[link].to];
        lengths[count] = hypot(to.x - from.x, to.y - from.y);
        count += lengths[count] > 0;
    }
    drawing->typical_length = count > 0 ? gsl_stats_median(lengths, 1, count) : 1;
    free(lengths);
    return true;
}

wt_drawing *wt_drawing_create(const wt_network *network, wt_error *error) {
    wt_drawing *drawing = NULL;
    if (WT_NEW(drawing, 1, error) && WT_NEW(drawing->node_at, network->node_count, error) &&
        WT_NEW(drawing->first_point, network->link_count + 1, error) &&
        WT_NEW(drawing->two_way, network->link_count, error) &&
        place_nodes(drawing, network, error) && trace_links(drawing, network, error)) {
        fit_to_paper(drawing, network);
        if (measure_links(drawing, network, error)) {
            return drawing;
        }
    }
    wt_drawing_free(drawing);
    return NULL;
}
