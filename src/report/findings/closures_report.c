#include "report/findings/closures_report.h"

#include "base/memory.h"
#include "report/draw/map.h"
#include "report/findings/compare_report.h"
#include "report/findings/routes_report.h"

#include <math.h>

enum {
    MOST_CLOSURES = 4, /* of one scenario, with findings, tables and a map */
    TABLE_ROWS = 10
};

/* One closure, made ready to be told. */
typedef struct story {
    const wt_closure *closure;
    const wt_road_system *base, *system;
    const wt_street_plan *streets; /* the alternative's */
    const char *name;
    wt_trip_group users;
    double *trips; /* by pair */
    double *gain;  /* in users, by link of the alternative */
    size_t detours[TABLE_ROWS];
    int detour_count;
} story;

static int told_count(const wt_case *one) {
    return one->closures.count < MOST_CLOSURES ? one->closures.count : MOST_CLOSURES;
}

static void clear_story(story *s) {
    free(s->trips);
    free(s->gain);
}

static bool start_story(story *s, const wt_comparison *comparison, int scenario, int number,
                        wt_error *error) {
    const wt_case *one = &comparison->cases[scenario], *base = comparison->cases;
    const wt_closure *closure = &one->closures.items[number];
    const wt_pairs *ledger = &base->evaluation.pairs;
    const wt_network *network = one->study->system.network;
    *s = (story){.closure = closure, .base = &base->study->system, .system = &one->study->system};
    s->name = closure->name;
    s->streets = &one->streets;
    if (!WT_NEW(s->trips, ledger->count, error) || !WT_NEW(s->gain, network->link_count, error)) {
        clear_story(s);
        return false;
    }
    s->users = (wt_trip_group){s->base, ledger, s->trips, &base->streets};
    for (size_t p = 0; p < ledger->count; p++) {
        s->trips[p] = closure->of_pair[p].trips;
    }
    for (int link = 0; link < network->link_count; link++) {
        double gain = closure->vehicles[link] -
                      wt_closure_base_vehicles(closure, s->base->network, network, link);
        s->gain[link] = gain > 1e-6 * closure->total.trips ? gain : 0;
    }
    s->detour_count = wt_street_top_links(s->streets, s->gain, s->detours, TABLE_ROWS);
    return true;
}

static const char *say_users(char text[WT_SENTENCE_SIZE], const story *s) {
    char group[WT_SENTENCE_SIZE];
    snprintf(text, WT_SENTENCE_SIZE, "In the base, the roads that “%.*s” closes carry %.700s.",
             wt_fitting_bytes(s->name, 80), s->name, wt_say_trip_group(group, &s->users, "trips"));
    return text;
}

/* Empty if there were no users. */
static const char *say_detour(char text[WT_SENTENCE_SIZE], const story *s) {
    const wt_closure_use *total = &s->closure->total;
    double served = total->trips - total->stranded;
    char label[WT_PLACE_SIZE], way[2 * WT_PLACE_SIZE] = "", stranded[WT_LABEL_SIZE] = "";
    if (!(served > 1e-9 * total->trips)) {
        snprintf(text, WT_SENTENCE_SIZE, "%s", total->trips > 0 ? "None has a route now." : "");
        return text;
    }
    if (s->detour_count > 0) {
        snprintf(way, sizeof way, ", and %s more of them take %s",
                 WT_AMOUNT(s->gain[s->detours[0]]),
                 wt_street_label(label, s->streets, (int)s->detours[0]));
    }
    if (total->stranded > 0) {
        snprintf(stranded, sizeof stranded, "For %s of them there is now no route. ",
                 WT_AMOUNT(total->stranded));
    }
    snprintf(text, WT_SENTENCE_SIZE, "%s%s now costs %s %s on average%s.", stranded,
             *stranded ? "Each other trip" : "Such a trip",
             WT_TIME_TAKEN(fabs(total->cost - total->base_cost) / served *
                           s->system->network->unit_hours),
             total->cost >= total->base_cost ? "more" : "less", way);
    return text;
}

static wt_trip_group selected_of(const wt_case *one) {
    return (wt_trip_group){&one->study->system, &one->evaluation.pairs, one->routes.selection.trips,
                           &one->streets};
}

void wt_routes_to_digest(const wt_comparison *comparison, int scenario, bool named,
                         wt_digest *digest) {
    const wt_case *one = &comparison->cases[scenario];
    wt_trip_group selected = selected_of(one);
    char text[WT_SENTENCE_SIZE];
    if (!named && (selected.trips || one->closures.count > 0)) {
        wt_digest_text(digest, "\n%s", comparison->table.rows[scenario].name);
    }
    if (selected.trips) {
        wt_digest_text(digest, "  Selected: %s.", wt_say_trip_group(text, &selected, "trips"));
    }
    for (int i = 0; i < told_count(one); i++) {
        story s;
        if (!start_story(&s, comparison, scenario, i, NULL)) {
            digest->out_of_memory = true;
            return;
        }
        wt_digest_text(digest, "  %s", say_users(text, &s));
        if (*say_detour(text, &s)) {
            wt_digest_text(digest, "  %s", text);
        }
        clear_story(&s);
    }
    if (told_count(one) < one->closures.count) {
        wt_digest_text(digest, "  closures.csv has all %d closures.", one->closures.count);
    }
}

static void add_detours(const story *s, const char *title, wt_page *page) {
    static const char *const headings[] = {
        "Street or road", "Where it gains most", "Base", "Now", "Change", NULL};
    wt_page_table(page, title, headings,
                  "Only the closure's users count, while it is in force, and in one direction.");
    for (int i = 0; i < s->detour_count; i++) {
        int link = (int)s->detours[i];
        wt_page_cell(page, "%s", wt_street_name_of(s->streets, link));
        wt_page_cell(page, "%s", wt_street_spot((char[WT_PLACE_SIZE]){0}, s->streets, link));
        wt_page_cell(page, "%s", WT_AMOUNT(s->closure->vehicles[link] - s->gain[link]));
        wt_page_cell(page, "%s", WT_AMOUNT(s->closure->vehicles[link]));
        wt_page_cell(page, "+%s", WT_AMOUNT(s->gain[link]));
    }
}

bool wt_routes_to_page(const wt_comparison *comparison, int scenario, wt_page *page,
                       wt_error *error) {
    const wt_case *one = &comparison->cases[scenario];
    const char *name = comparison->table.rows[scenario].name;
    wt_trip_group selected = selected_of(one);
    char text[WT_SENTENCE_SIZE], more[WT_SENTENCE_SIZE];
    if (selected.trips) {
        wt_page_finding(page, "Selected in “%s”: %s.", name,
                        wt_say_trip_group(text, &selected, "trips"));
        snprintf(text, sizeof text, "%s: the largest pairs of the selected trips", name);
        wt_page_trip_group(page, text, &selected);
    }
    for (int i = 0; i < told_count(one); i++) {
        story s;
        if (!start_story(&s, comparison, scenario, i, error)) {
            return false;
        }
        wt_page_finding(page, "%s %s", say_users(text, &s), say_detour(more, &s));
        snprintf(text, sizeof text, "%s: who used the links that “%s” closes", name, s.name);
        wt_page_trip_group(page, text, &s.users);
        snprintf(text, sizeof text, "%s: where the users of “%s” go now", name, s.name);
        add_detours(&s, text, page);
        clear_story(&s);
    }
    return true;
}

static double *mean_flows(const double *vehicles, const wt_network *network, double hours,
                          wt_error *error) {
    double *flow = wt_clone(vehicles, (size_t)network->link_count, sizeof *flow, error);
    for (int link = 0; flow && link < network->link_count; link++) {
        flow[link] /= hours;
    }
    return flow;
}

static bool map_closure(const wt_comparison *comparison, int scenario, int number,
                        wt_figures *figures, wt_error *error) {
    const wt_case *one = &comparison->cases[scenario];
    const wt_closure *closure = &one->closures.items[number];
    const wt_road_system *system = &one->study->system;
    const wt_network *base = comparison->cases[0].study->system.network;
    char kind[WT_LABEL_SIZE], name[WT_LABEL_SIZE], title[WT_SENTENCE_SIZE];
    snprintf(kind, sizeof kind, "closure%d", number + 1);
    wt_compare_name_figure(name, kind, comparison, scenario);
    snprintf(title, sizeof title, "%s: where the users of \"%s\" go now",
             comparison->table.rows[scenario].name, closure->name);
    wt_network *network = wt_road_system_network_at(system, closure->first_h, error);
    double *flow = mean_flows(closure->vehicles, system->network, closure->hours, error);
    double *base_flow = mean_flows(closure->base_vehicles, base, closure->hours, error);
    wt_map map = {.name = name,
                  .title = title,
                  .caption = "The closure's users alone, as a mean while it is in force: blue on "
                             "the roads that they leave, red on those that they take instead.",
                  .network = network,
                  .flow = flow,
                  .base_flow = base_flow,
                  .base_network = base};
    bool ok = network && flow && base_flow && wt_figures_add_map(figures, &map, error);
    wt_network_free(network);
    free(flow);
    free(base_flow);
    return ok;
}

bool wt_routes_to_figures(const wt_comparison *comparison, int scenario, wt_figures *figures,
                          wt_error *error) {
    const wt_case *one = &comparison->cases[scenario];
    char name[WT_LABEL_SIZE], title[WT_SENTENCE_SIZE];
    wt_compare_name_figure(name, "select", comparison, scenario);
    snprintf(title, sizeof title, "%s: the selected trips", comparison->table.rows[scenario].name);
    bool ok = !one->routes.selection.trips ||
              wt_add_selection_map(figures, name, title, one->study->system.network,
                                   &one->routes.selection, one->study->run.hours, error);
    for (int i = 0; ok && i < told_count(one); i++) {
        ok = one->closures.items[i].total.trips == 0 ||
             map_closure(comparison, scenario, i, figures, error);
    }
    return ok;
}
