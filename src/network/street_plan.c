#include "network/street_plan.h"

#include "base/memory.h"
#include "base/text.h"
#include "network/lengths.h"
#include "network/street_joins.h"

#include <stdio.h>
#include <string.h>

static const double MINOR_METRES = 150;

static const char *node_id(const wt_network *network, int node) {
    return wt_names_at(&network->node_ids, node);
}

static bool list_links(wt_street_plan *plan, const wt_street_joins *joins, wt_error *error) {
    const wt_network *network = plan->network;
    for (int link = 0; link < network->link_count; link++) {
        int leader = joins->leader[link];
        plan->street_of_link[link] = leader < 0       ? -1
                                     : leader == link ? plan->count++
                                                      : plan->street_of_link[leader];
    }
    if (!WT_NEW(plan->streets, plan->count + 1, error)) {
        return false;
    }
    for (int link = 0; link < network->link_count; link++) {
        plan->streets[plan->street_of_link[link] + 1].first += joins->leader[link] >= 0;
    }
    for (int street = 1; street < plan->count; street++) {
        plan->streets[street].first += plan->streets[street - 1].first;
    }
    for (int link = 0; link < network->link_count; link++) {
        if (joins->leader[link] >= 0) {
            wt_street *street = &plan->streets[plan->street_of_link[link]];
            plan->links[street->first + street->count++] = link;
            street->length += network->links[link].length / (joins->reverse[link] >= 0 ? 2 : 1);
            street->named = joins->name[link] > 0;
        }
    }
    return true;
}

static void mark_nodes(wt_street_plan *plan) {
    const wt_network *network = plan->network;
    memset(plan->named_at_node, -1, (size_t)network->node_count * sizeof *plan->named_at_node);
    for (int end = 0; end < 2 * network->link_count; end++) {
        const wt_link *link = &network->links[end / 2];
        int street = plan->street_of_link[end / 2];
        int *here = plan->named_at_node[end % 2 ? link->to : link->from];
        if (street >= 0 && plan->streets[street].named && here[0] != street && here[1] < 0) {
            here[here[0] >= 0] = street;
        }
    }
}

static int district_of(const wt_network *network, int link) {
    int district = network->nodes[network->links[link].to].district;
    return district ? district : network->nodes[network->links[link].from].district;
}

/* `tally`, by label, is all zeros before and after. */
static void find_district(const wt_street_plan *plan, wt_street *street, double *tally) {
    const int *links = plan->links + street->first;
    for (int i = 0; i < street->count; i++) {
        int district = district_of(plan->network, links[i]);
        tally[district] += district ? plan->network->links[links[i]].length + 1e-9 : 0;
        street->district = tally[district] > tally[street->district] ? district : street->district;
    }
    for (int i = 0; i < street->count; i++) {
        tally[district_of(plan->network, links[i])] = 0;
    }
}

/* Another named street at the far end of `link`, or else at its start; or -1. */
static int cross_street(const wt_street_plan *plan, int link) {
    const wt_link *road = &plan->network->links[link];
    for (int i = 0; i < 4; i++) {
        int street = plan->named_at_node[i < 2 ? road->to : road->from][i % 2];
        if (street >= 0 && street != plan->street_of_link[link]) {
            return street;
        }
    }
    return -1;
}

static int first_language(const char *name, int limit) {
    const char *second = strstr(name, " - ");
    return wt_fitting_bytes(name, second && second - name < limit ? (int)(second - name) : limit);
}

static const char *plain_name(const wt_street_plan *plan, const wt_street_joins *joins,
                              int street) {
    return wt_names_at(&joins->names, joins->name[plan->links[plan->streets[street].first]]);
}

/* A name for `street`, with what tells it from its namesakes if it is `shared`. */
static void propose_name(char text[WT_PLACE_SIZE], const wt_street_plan *plan,
                         const wt_street_joins *joins, int street, bool shared) {
    const wt_street *own = &plan->streets[street];
    const wt_network *network = plan->network;
    const wt_link *first = &network->links[plan->links[own->first]];
    int cross = -1;
    for (int i = 0; cross < 0 && i < own->count; i++) {
        cross = cross_street(plan, plan->links[own->first + i]);
    }
    const char *name = plain_name(plan, joins, street);
    const char *near = cross < 0 ? "" : plain_name(plan, joins, cross);
    const char *place = own->district ? wt_names_at(&network->labels, own->district) : near;
    if (own->named && shared && *place) {
        snprintf(text, WT_PLACE_SIZE, "%.*s (%s%.*s)", WT_CUT(name, 100),
                 own->district ? "" : "near ",
                 own->district ? wt_fitting_bytes(place, 80) : first_language(place, 80), place);
    } else if (own->named) {
        snprintf(text, WT_PLACE_SIZE, "%s", name);
    } else if (plan->mostly_named && *near) {
        snprintf(text, WT_PLACE_SIZE, "unnamed road off %.*s", first_language(near, 100), near);
    } else {
        snprintf(text, WT_PLACE_SIZE, "%.*s – %.*s", WT_CUT(node_id(network, first->from), 80),
                 WT_CUT(node_id(network, first->to), 80));
    }
}

/* A name that is still taken gains a number. */
static bool add_name(wt_street_plan *plan, char text[WT_PLACE_SIZE], int *repeats,
                     wt_error *error) {
    int taken = wt_names_find(&plan->names, text);
    size_t length = strlen(text);
    bool aside = length > 0 && text[length - 1] == ')';
    length -= aside;
    while (wt_names_find(&plan->names, text) >= 0) {
        snprintf(text + length, WT_PLACE_SIZE - length, "%sno. %d)", aside ? ", " : " (",
                 ++repeats[taken] + 1);
    }
    return wt_names_add(&plan->names, text, error) >= 0;
}

static bool name_streets(wt_street_plan *plan, const wt_street_joins *joins, wt_error *error) {
    int *namesakes = NULL, *repeats = NULL;
    double *tally = NULL;
    const wt_length_unit *unit = wt_length_unit_find(plan->network->length_unit);
    bool done = WT_NEW(namesakes, joins->names.count, error) &&
                WT_NEW(repeats, plan->count, error) &&
                WT_NEW(tally, plan->network->labels.count, error);
    for (int street = 0; done && street < plan->count; street++) {
        namesakes[joins->name[plan->links[plan->streets[street].first]]]++;
        wt_street *own = &plan->streets[street];
        find_district(plan, own, tally);
        own->minor = plan->mostly_named && !own->named && unit && own->length > 0 &&
                     own->length * unit->metres < MINOR_METRES;
    }
    for (int street = 0; done && street < plan->count; street++) {
        char text[WT_PLACE_SIZE];
        propose_name(text, plan, joins, street,
                     namesakes[joins->name[plan->links[plan->streets[street].first]]] > 1);
        done = add_name(plan, text, repeats, error);
    }
    free(namesakes);
    free(repeats);
    free(tally);
    return done;
}

bool wt_street_plan_init(wt_street_plan *plan, const wt_network *network, wt_error *error) {
    wt_street_joins joins;
    *plan = (wt_street_plan){.network = network};
    bool done = wt_street_joins_find(&joins, network, error) &&
                WT_NEW(plan->street_of_link, network->link_count, error) &&
                WT_NEW(plan->links, network->link_count, error) &&
                WT_NEW(plan->named_at_node, network->node_count, error) &&
                list_links(plan, &joins, error);
    plan->mostly_named = joins.mostly_named;
    if (done) {
        mark_nodes(plan);
    }
    done = done && name_streets(plan, &joins, error);
    wt_street_joins_clear(&joins);
    return done;
}

void wt_street_plan_clear(wt_street_plan *plan) {
    wt_names_clear(&plan->names);
    free(plan->streets);
    free(plan->street_of_link);
    free(plan->links);
    free(plan->named_at_node);
    *plan = (wt_street_plan){0};
}

/* Links in a row often carry the same flow. The first is taken, whatever the rounding. */
static bool exceeds(double value, double other) {
    return isnan(other) ? !isnan(value) : value > other + 1e-9 * fabs(other);
}

int wt_street_top_link(const wt_street_plan *plan, int street, const double *values) {
    const int *links = plan->links + plan->streets[street].first;
    int top = links[0];
    for (int i = 1; i < plan->streets[street].count; i++) {
        top = exceeds(values[links[i]], values[top]) ? links[i] : top;
    }
    return top;
}

int wt_street_top_links(const wt_street_plan *plan, const double *values, size_t *best, int limit) {
    int count = 0;
    for (int street = 0; street < plan->count; street++) {
        int link = wt_street_top_link(plan, street, values), at = count;
        while (at > 0 && exceeds(values[link], values[best[at - 1]])) {
            at--;
        }
        if (values[link] > 0 && at < limit && !plan->streets[street].minor) {
            count += count < limit;
            memmove(best + at + 1, best + at, (size_t)(count - 1 - at) * sizeof *best);
            best[at] = (size_t)link;
        }
    }
    return count;
}

const char *wt_street_name_of(const wt_street_plan *plan, int link) {
    int street = plan->street_of_link[link];
    return street < 0 ? "connector" : wt_names_at(&plan->names, street);
}

const char *wt_link_district(const wt_network *network, int link) {
    return wt_names_at(&network->labels, district_of(network, link));
}

/* Whether an id tells a reader anything: "wemmel" does, and "4711" and "n12" do not. */
static bool is_word(const char *id) {
    int letters = 0;
    for (; *id && letters < 3; id++) {
        int lower = (unsigned char)*id | 0x20;
        letters = lower >= 0x80 || (lower >= 'a' && lower <= 'z') ? letters + 1 : 0;
    }
    return letters == 3;
}

/* Empty without coordinates, and for a loop. */
static const char *heading_of(const wt_network *network, const wt_link *link) {
    wt_point from = network->nodes[link->from].at, to = network->nodes[link->to].at;
    double east = (to.x - from.x) * (network->geographic ? cos(from.y * M_PI / 180) : 1);
    double north = to.y - from.y;
    return !(fabs(east) + fabs(north) > 0) ? ""
           : fabs(east) > fabs(north)      ? (east > 0 ? "eastbound" : "westbound")
                                           : (north > 0 ? "northbound" : "southbound");
}

static bool goes_by_name(const wt_street_plan *plan, int link) {
    int street = plan->street_of_link[link];
    return street >= 0 && (plan->streets[street].named ||
                           wt_text_starts_with(wt_names_at(&plan->names, street), "unnamed road"));
}

const char *wt_street_short_name(char text[WT_PLACE_SIZE], const wt_street_plan *plan, int street) {
    const char *name = wt_names_at(&plan->names, street), *aside = strstr(name, " (");
    int limit = aside && aside - name < 100 ? (int)(aside - name) : 100;
    snprintf(text, WT_PLACE_SIZE, "%.*s", first_language(name, limit), name);
    return text;
}

const char *wt_street_spot(char text[WT_PLACE_SIZE], const wt_street_plan *plan, int link) {
    const wt_network *network = plan->network;
    const wt_link *road = &network->links[link];
    const char *from = node_id(network, road->from), *to = node_id(network, road->to);
    const char *heading = heading_of(network, road);
    int cross = cross_street(plan, link);
    if (!goes_by_name(plan, link) || (is_word(from) && is_word(to)) || !*heading) {
        snprintf(text, WT_PLACE_SIZE, "%.*s to %.*s", WT_CUT(from, 50), WT_CUT(to, 50));
    } else if (cross >= 0 && plan->streets[plan->street_of_link[link]].named) {
        snprintf(text, WT_PLACE_SIZE, "%s at %.100s", heading,
                 wt_street_short_name((char[WT_PLACE_SIZE]){0}, plan, cross));
    } else {
        snprintf(text, WT_PLACE_SIZE, "%s", heading);
    }
    return text;
}

const char *wt_street_label(char text[WT_PLACE_SIZE], const wt_street_plan *plan, int link) {
    char spot[WT_PLACE_SIZE];
    bool named = goes_by_name(plan, link);
    const char *name =
        named ? wt_street_name_of(plan, link) : wt_names_at(&plan->network->link_ids, link);
    wt_street_spot(spot, plan, link);
    int length = wt_fitting_bytes(name, 150);
    bool aside = named && length > 0 && name[length - 1] == ')'; /* the spot then joins that */
    snprintf(text, WT_PLACE_SIZE, "%s%.*s%s%.*s)", named ? "" : "link ", length - aside, name,
             aside ? ", " : " (", WT_CUT(spot, 150));
    return text;
}

const char *wt_street_zone(char text[WT_PLACE_SIZE], const wt_street_plan *plan, int node,
                           const char *id) {
    const wt_network *network = plan->network;
    int street = plan->named_at_node[node][0];
    char name[WT_PLACE_SIZE];
    const char *place = is_word(id) ? ""
                        : street >= 0
                            ? wt_street_short_name(name, plan, street)
                            : wt_names_at(&network->labels, network->nodes[node].district);
    if (!*place) {
        snprintf(text, WT_PLACE_SIZE, "%.*s", WT_CUT(id, 150));
    } else if (network->zone_ids.count == 0 && plan->named_at_node[node][1] >= 0) {
        snprintf(
            text, WT_PLACE_SIZE, "%.100s at %.100s", place,
            wt_street_short_name((char[WT_PLACE_SIZE]){0}, plan, plan->named_at_node[node][1]));
    } else if (network->zone_ids.count == 0) {
        snprintf(text, WT_PLACE_SIZE, "%.*s", WT_CUT(place, 150));
    } else {
        snprintf(text, WT_PLACE_SIZE, "%.*s (%.*s)", WT_CUT(id, 60), WT_CUT(place, 150));
    }
    return text;
}
