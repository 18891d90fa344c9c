#include "network/locate.h"

#include "network/lengths.h"

static const double degree = M_PI / 180;
static const double near_metres = 100;

static wt_point corner(const wt_network *network, const wt_link *link, size_t i) {
    if (i == 0 || i > link->bend_count) {
        return network->nodes[i == 0 ? link->from : link->to].at;
    }
    return network->bends[link->first_bend + i - 1];
}

typedef struct search {
    wt_point point;
    double x_scale;     /* makes a step east as long as one north */
    double east, north; /* the wanted direction, or NaN */
    double least_cosine;
    double best; /* the square of the distance, so scaled */
    wt_location found;
} search;

static search start_search(const wt_network *network, wt_point point, double bearing) {
    return (search){.point = point,
                    .x_scale = network->geographic ? cos(point.y * degree) : 1,
                    .east = sin(bearing * degree),
                    .north = cos(bearing * degree),
                    .least_cosine = 0.5,
                    .best = INFINITY,
                    .found.link = -1};
}

static void try_link(search *s, const wt_network *network, int number) {
    const wt_link *link = &network->links[number];
    for (size_t i = 0; i <= link->bend_count; i++) {
        wt_point a = corner(network, link, i), b = corner(network, link, i + 1);
        double dx = s->x_scale * (b.x - a.x), dy = b.y - a.y, square = dx * dx + dy * dy;
        if (!(square > 0) || dx * s->east + dy * s->north < s->least_cosine * sqrt(square)) {
            continue;
        }
        double px = s->x_scale * (s->point.x - a.x), py = s->point.y - a.y;
        double along = fmin(fmax((px * dx + py * dy) / square, 0), 1);
        double away = (px - along * dx) * (px - along * dx) + (py - along * dy) * (py - along * dy);
        if (away < s->best) {
            s->best = away;
            s->found = (wt_location){.link = number,
                                     .at = {a.x + along * (b.x - a.x), a.y + along * (b.y - a.y)},
                                     .bearing = atan2(dx, dy) / degree};
        }
    }
}

static bool is_road(const wt_network *network, const wt_link *link) {
    return !link->closed && network->nodes[link->from].through && network->nodes[link->to].through;
}

wt_location wt_locate(const wt_network *network, wt_point point, double bearing,
                      const bool *allowed) {
    search s = start_search(network, point, bearing);
    for (int link = 0; link < network->link_count; link++) {
        if ((!allowed || allowed[link]) && is_road(network, &network->links[link])) {
            try_link(&s, network, link);
        }
    }
    s.found.distance = wt_distance(network, point, s.found.at);
    return s.found;
}

bool wt_location_is_near(const wt_network *network, wt_location location) {
    if (location.link < 0) {
        return false;
    }
    double span = wt_link_span(network, &network->links[location.link]);
    return location.distance <= (network->geographic ? fmax(near_metres, span / 4) : span / 2);
}

/* Of several, the one whose length is most alike. */
static int reverse_of(const wt_network *network, int number) {
    const wt_link *link = &network->links[number];
    int found = -1;
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *other = &network->links[i];
        if (other->from == link->to && other->to == link->from && i != number &&
            other->closed == link->closed &&
            (found < 0 || fabs(other->length - link->length) <
                              fabs(network->links[found].length - link->length))) {
            found = i;
        }
    }
    return found;
}

static wt_point middle_of(const wt_network *network, const wt_link *link) {
    wt_point a = corner(network, link, link->bend_count / 2);
    wt_point b = corner(network, link, link->bend_count / 2 + 1);
    return (wt_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

int wt_opposite_link(const wt_network *network, int number, wt_point near) {
    const wt_link *link = &network->links[number];
    int reverse = reverse_of(network, number);
    if (reverse >= 0) {
        return reverse;
    }
    search own = start_search(network, wt_point_known(near) ? near : middle_of(network, link), NAN);
    try_link(&own, network, number);
    if (own.found.link < 0) {
        return -1;
    }
    search s = start_search(network, own.found.at, own.found.bearing + 180);
    s.least_cosine = cos(30 * degree);
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *other = &network->links[i];
        if (i != number && other->name == link->name && other->type == link->type &&
            is_road(network, other)) {
            try_link(&s, network, i);
        }
    }
    s.found.distance = wt_distance(network, own.found.at, s.found.at);
    return wt_location_is_near(network, s.found) && reverse_of(network, s.found.link) < 0
               ? s.found.link
               : -1;
}
