#include "network/lengths.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"

#include <gsl/gsl_statistics_double.h>

enum {
    METRE,
    FOOT,
    KILOMETRE,
    MILE,
    UNIT_COUNT
};

static const wt_length_unit units[UNIT_COUNT] = {
    {"m", 1}, {"ft", 0.3048}, {"km", 1000}, {"mi", 1609.344}};

const wt_length_unit *wt_length_unit_find(const char *text) {
    static const char *const spellings[UNIT_COUNT][8] = {
        {"m", "metre", "metres", "meter", "meters"},
        {"ft", "foot", "feet"},
        {"km", "kms", "kilometre", "kilometres", "kilometer", "kilometers"},
        {"mi", "mile", "miles"}};
    for (int unit = 0; unit < UNIT_COUNT; unit++) {
        if (wt_text_choice(text, spellings[unit]) >= 0) {
            return &units[unit];
        }
    }
    return NULL;
}

double wt_distance(const wt_network *network, wt_point a, wt_point b) {
    if (!wt_point_known(a) || !wt_point_known(b)) {
        return NAN;
    }
    if (!network->geographic) {
        return hypot(b.x - a.x, b.y - a.y);
    }
    const double radian = M_PI / 180, earth_radius = 6371009;
    double north = sin((b.y - a.y) * radian / 2), east = sin((b.x - a.x) * radian / 2);
    double haversine = north * north + cos(a.y * radian) * cos(b.y * radian) * east * east;
    return 2 * earth_radius * asin(sqrt(fmin(fabs(haversine), 1)));
}

double wt_link_span(const wt_network *network, const wt_link *link) {
    wt_point last = network->nodes[link->from].at;
    double span = 0;
    for (size_t i = 0; i < link->bend_count; i++) {
        wt_point bend = network->bends[link->first_bend + i];
        span += wt_distance(network, last, bend);
        last = bend;
    }
    return span + wt_distance(network, last, network->nodes[link->to].at);
}

bool wt_link_median(const wt_network *network,
                    double (*measure)(const wt_network *network, const wt_link *link),
                    double *median, wt_error *error) {
    double *values;
    if (!WT_NEW(values, network->link_count, error)) {
        return false;
    }
    size_t count = 0;
    for (int i = 0; i < network->link_count; i++) {
        values[count] = measure(network, &network->links[i]);
        count += values[count] > 0 && isfinite(values[count]);
    }
    *median = count > 0 ? gsl_stats_select(values, 1, count, count / 2) : NAN;
    free(values);
    return true;
}

static double length_of(const wt_network *network, const wt_link *link) {
    (void)network;
    return link->length;
}

static double length_per_span(const wt_network *network, const wt_link *link) {
    return link->length / wt_link_span(network, link);
}

/* A road is seldom shorter than its drawing, nor much longer. The range is narrow enough to tell
 * kilometres from miles. */
static bool is_plausible_detour(double ratio) {
    return ratio >= 0.93 && ratio < 1.49;
}

/* Nodes may be placed so roughly that no unit fits, but not this roughly. */
#define WILD_DETOUR 50.0

static void judge_on_globe(const wt_length_unit *declared, double ratio, wt_unit_verdict *verdict) {
    for (int unit = 0; unit < UNIT_COUNT; unit++) {
        if (is_plausible_detour(ratio * units[unit].metres)) {
            verdict->likely = &units[unit];
        }
    }
    if (declared && verdict->likely) {
        double factor = declared->metres / verdict->likely->metres;
        verdict->wrong = factor > 2 || factor < 0.5;
    } else if (declared && declared->metres >= 1000 && ratio * declared->metres > WILD_DETOUR) {
        bool feet = declared == &units[MILE] && ratio * units[FOOT].metres >= 0.93;
        verdict->likely = &units[feet ? FOOT : METRE];
        verdict->wrong = true;
    } else if (declared && declared->metres < 1000 && ratio * declared->metres < 1 / WILD_DETOUR) {
        verdict->likely = &units[declared == &units[FOOT] ? MILE : KILOMETRE];
        verdict->wrong = true;
    }
}

/* Projected coordinates are in metres or feet, and we cannot tell which. So only lengths that are
 * declared in the large unit of a system and come in its small one can be caught. */
static void judge_on_plane(const wt_length_unit *declared, double ratio, double length,
                           wt_unit_verdict *verdict) {
    if (declared && declared->metres >= 1000 && length > (is_plausible_detour(ratio) ? 50 : 200) &&
        !(ratio < 0.01)) {
        verdict->likely = &units[declared == &units[MILE] ? FOOT : METRE];
        verdict->wrong = true;
    }
}

bool wt_judge_length_unit(const wt_network *network, wt_unit_verdict *verdict, wt_error *error) {
    *verdict = (wt_unit_verdict){0};
    double length, ratio;
    if (!wt_link_median(network, length_of, &length, error) ||
        !wt_link_median(network, length_per_span, &ratio, error)) {
        return false;
    }
    const wt_length_unit *declared = wt_length_unit_find(network->length_unit);
    if (network->geographic) {
        judge_on_globe(declared, ratio, verdict);
    } else {
        judge_on_plane(declared, ratio, length, verdict);
    }
    if (verdict->wrong && declared && verdict->likely) {
        static const char *const words[UNIT_COUNT] = {"metres", "feet", "kilometres", "miles"};
        const char *said = words[declared - units], *meant = words[verdict->likely - units];
        bool matched =
            is_plausible_detour(ratio * (network->geographic ? verdict->likely->metres : 1));
        char number[WT_NUMBER_SIZE];
        wt_print(
            verdict->reason, sizeof verdict->reason,
            "with %s as the length unit the median link is %s %s long, which cannot be right; the "
            "lengths %s %s. Give --length-unit %s",
            said, wt_format_readable(number, length), said,
            matched ? "match the node coordinates, and so look like" : "look like", meant,
            verdict->likely->name);
    }
    return true;
}

static double span_per_length(const wt_network *network, const wt_link *link) {
    return wt_link_span(network, link) / link->length;
}

/* A projection's unit shows in the links' lengths: it
 * is the known unit nearest to what they imply, since roads are a little longer than they are
 * drawn. */
bool wt_measure_metre(const wt_network *network, double *metre, wt_error *error) {
    static const char *const names[] = {"m", "ft", "km", "mi", NULL};
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    double ratio = NAN, least_misfit = log(1.5);
    *metre = network->geographic ? 1 : NAN;
    if (network->geographic || !unit) {
        return true;
    }
    bool done = wt_link_median(network, span_per_length, &ratio, error);
    for (const char *const *name = names; done && *name; name++) {
        double metres = wt_length_unit_find(*name)->metres;
        double misfit = fabs(log(ratio * metres / unit->metres));
        if (misfit < least_misfit) {
            least_misfit = misfit;
            *metre = 1 / metres;
        }
    }
    return done;
}
