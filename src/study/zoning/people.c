#include "study/zoning/people.h"

#include "base/memory.h"
#include "network/snap.h"

static const double longest_walk = 600;     /* metres from a site to its node */
static const double mapped_within = 300;    /* metres of street from a node that has a site */
static const double longest_frontage = 400; /* metres of one link; a longer one is in the country */
static const double residents_a_metre = 0.25, jobs_a_metre = 0.1; /* of residential street */
static const double neighbourhood = 500;                          /* its radius, in metres */
static const double halving_density = 50;                         /* people on a hectare */

static bool add_block(wt_people *people, wt_site site, int node, wt_error *error) {
    if (!WT_RESERVE(people->blocks, people->capacity, people->count + 1, error)) {
        return false;
    }
    people->blocks[people->count++] = (wt_block){.site = site, .node = node};
    people->residents += site.residents;
    people->jobs += site.jobs;
    return true;
}

static bool take_sites(wt_people *people, const wt_ground *ground, const wt_land *land,
                       wt_error *error) {
    bool *fronts = NULL;
    if (!WT_NEW(fronts, ground->node_count, error)) {
        return false;
    }
    for (int node = 0; node < ground->node_count; node++) {
        fronts[node] = wt_ground_has(ground, node, WT_IN_CORE | WT_FRONTAGE);
    }
    wt_snapper *snapper = wt_snapper_among(ground->network, fronts, error);
    bool ok = snapper != NULL;
    for (size_t i = 0; ok && i < land->site_count; i++) {
        wt_site site = land->sites[i];
        int node = wt_snap_silently(snapper, site.at);
        ok = node < 0 ||
             wt_ground_metres(ground, site.at, wt_ground_at(ground, node)) > longest_walk ||
             add_block(people, site, node, error);
    }
    wt_snapper_free(snapper);
    free(fronts);
    return ok;
}

static bool runs_back(const wt_ground *ground, const wt_link *link) {
    const wt_star *leaving = &ground->search.stars[WT_LEAVING];
    bool found = false;
    for (int i = leaving->first[link->to]; i < leaving->first[link->to + 1]; i++) {
        found |=
            leaving->far_node[i] == link->from && !ground->network->links[leaving->link[i]].closed;
    }
    return found;
}

/* The node's half of each street that meets it. Where the map has buildings elsewhere, a main road
 * without any is taken at its word. */
static double frontage_of(const wt_ground *ground, int node, const double *metres, bool mapped) {
    double sum = 0;
    for (int direction = WT_LEAVING; direction <= WT_ENTERING; direction++) {
        const wt_star *star = &ground->search.stars[direction];
        for (int i = star->first[node]; i < star->first[node + 1]; i++) {
            const wt_link *link = &ground->network->links[star->link[i]];
            double built = link->closed ? 0 : wt_road_role_of(ground, link).frontage;
            sum += (mapped ? floor(built) : built) * fmin(metres[star->link[i]], longest_frontage) /
                   (runs_back(ground, link) ? 4 : 2);
        }
    }
    return sum;
}

static bool take_streets(wt_people *people, wt_ground *ground, wt_error *error) {
    const wt_network *network = ground->network;
    wt_search *search = &ground->search;
    size_t sites = people->count;
    double *metres = NULL, of_sites = people->residents + people->jobs;
    bool ok = WT_NEW(metres, network->link_count, error);
    for (int i = 0; ok && i < network->link_count; i++) {
        metres[i] = wt_ground_link_metres(ground, &network->links[i]);
    }
    wt_search_reset(search, WT_SEARCH_AROUND, metres);
    for (size_t i = 0; ok && i < sites; i++) {
        int node = people->blocks[i].node;
        ok = search->labels[node].start == 0 || wt_search_start(search, node, 0, error);
    }
    ok = ok && wt_search_reach(search, -1, error);
    for (int node = 0; ok && node < ground->node_count; node++) {
        if (wt_ground_has(ground, node, WT_IN_CORE | WT_FRONTAGE) &&
            search->labels[node].cost > mapped_within) {
            double front = frontage_of(ground, node, metres, sites > 0);
            wt_site site = {wt_ground_at(ground, node), residents_a_metre * front,
                            jobs_a_metre * front};
            ok = front == 0 || add_block(people, site, node, error);
        }
    }
    people->street_share = sites > 0 ? 1 - of_sites / (people->residents + people->jobs) : 1;
    free(metres);
    return ok;
}

static int from_south_to_north(const void *a, const void *b) {
    const wt_block *first = a, *second = b;
    wt_point p = first->site.at, q = second->site.at;
    return p.y != q.y   ? (p.y > q.y) - (p.y < q.y)
           : p.x != q.x ? (p.x > q.x) - (p.x < q.x)
                        : first->node - second->node;
}

static void find_car_shares(wt_people *people, const wt_ground *ground) {
    double band = neighbourhood / ground->scale.y;
    double hectares = M_PI * neighbourhood * neighbourhood / 1e4;
    for (size_t i = 0, first = 0; i < people->count; i++) {
        wt_point at = people->blocks[i].site.at;
        while (people->blocks[first].site.at.y < at.y - band) {
            first++;
        }
        double around = 0;
        for (size_t j = first; j < people->count && people->blocks[j].site.at.y <= at.y + band;
             j++) {
            const wt_site *site = &people->blocks[j].site;
            if (wt_ground_metres(ground, at, site->at) <= neighbourhood) {
                around += site->residents + site->jobs;
            }
        }
        people->blocks[i].car_share = 1 / (1 + around / hectares / halving_density);
    }
}

bool wt_find_people(wt_people *people, wt_ground *ground, const wt_land *land, wt_error *error) {
    if (!take_sites(people, ground, land, error) || !take_streets(people, ground, error)) {
        return false;
    }
    if (people->count > 0) {
        qsort(people->blocks, people->count, sizeof *people->blocks, from_south_to_north);
    }
    find_car_shares(people, ground);
    return true;
}
