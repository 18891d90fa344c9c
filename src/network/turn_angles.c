#include "network/turn_angles.h"

#include <math.h>

static const double STRAIGHT_DEGREES = 45;

double wt_link_bearing(const wt_network *network, int link, wt_direction end) {
    const wt_link *road = &network->links[link];
    bool forward = end == WT_LEAVING;
    wt_point at = network->nodes[forward ? road->from : road->to].at;
    double stretch = network->geographic ? cos(at.y * M_PI / 180) : 1;
    for (size_t i = 0; i <= road->bend_count; i++) {
        wt_point next =
            i == road->bend_count
                ? network->nodes[forward ? road->to : road->from].at
                : network->bends[road->first_bend + (forward ? i : road->bend_count - 1 - i)];
        if (next.x != at.x || next.y != at.y) {
            return atan2(next.y - at.y, stretch * (next.x - at.x));
        }
    }
    return NAN;
}

double wt_turn_angle(const wt_network *network, int from, int to) {
    double heading = wt_link_bearing(network, from, WT_ENTERING) + M_PI;
    return remainder(wt_link_bearing(network, to, WT_LEAVING) - heading, 2 * M_PI) * 180 / M_PI;
}

bool wt_is_u_turn(const wt_network *network, int from, int to) {
    const wt_link *in = &network->links[from];
    return network->links[to].to == in->from && in->from != in->to;
}

wt_turn_kind wt_turn_kind_of(const wt_network *network, int from, int to) {
    if (wt_is_u_turn(network, from, to)) {
        return WT_U_TURN;
    }
    /* Rounded, so that a grid's diagonals do not fall on either side by chance. */
    double angle = round(1e6 * wt_turn_angle(network, from, to)) / 1e6;
    if (!(fabs(angle) > STRAIGHT_DEGREES)) {
        return WT_STRAIGHT_ON;
    }
    return (angle > 0) == network->turns.drive_on_left ? WT_NEAR_TURN : WT_FAR_TURN;
}

bool wt_is_junction(const wt_network *network, const wt_star *entering, const wt_star *leaving,
                    int node) {
    const wt_star *stars[] = {entering, leaving};
    int seen[2] = {node, node}, count = 0;
    for (int s = 0; s < 2; s++) {
        for (int i = stars[s]->first[node]; i < stars[s]->first[node + 1]; i++) {
            int far = stars[s]->far_node[i];
            if (far == node || far == seen[0] || far == seen[1] || !network->nodes[far].through) {
                continue;
            }
            if (count == 2) {
                return true;
            }
            seen[count++] = far;
        }
    }
    return false;
}

double wt_default_turn_seconds(const wt_network *network, int from, int to, bool at_junction) {
    const double *seconds = network->turns.default_seconds;
    if (!network->nodes[network->links[from].from].through ||
        !network->nodes[network->links[to].to].through) {
        return 0;
    }
    if (wt_is_u_turn(network, from, to)) {
        return seconds[WT_U_TURN];
    }
    bool by_angle = seconds[WT_STRAIGHT_ON] + seconds[WT_NEAR_TURN] + seconds[WT_FAR_TURN] > 0;
    return at_junction && by_angle ? seconds[wt_turn_kind_of(network, from, to)] : 0;
}
