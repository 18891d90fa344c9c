#include "report/findings/critical_report.h"

#include "base/memory.h"
#include "report/draw/map.h"
#include "report/words.h"

#include <math.h>

enum {
    MOST_TOLD = 3,
    MOST_SHOWN = 15
};

typedef enum list {
    CUTTING_OFF,
    GRIDLOCK,
    COSTLY,
    HELPING,
    HARMLESS
} list;

wt_critical_census wt_critical_count(const wt_critical *run) {
    wt_critical_census census = {.worst_gap = run->base.solution.relative_gap};
    for (int i = 0; i < run->ranking.count; i++) {
        const wt_candidate *c = &run->ranking.candidates[i];
        census.cutting_off += c->trial.unreachable_trips > 0;
        census.helping += wt_trial_helps(&c->trial);
        census.worst_gap = fmax(census.worst_gap, c->trial.relative_gap);
    }
    return census;
}

static list list_of(const wt_trial *trial) {
    if (trial->unreachable_trips > 0) {
        return CUTTING_OFF;
    }
    if (trial->gridlock) {
        return GRIDLOCK;
    }
    return wt_trial_helps(trial)                                 ? HELPING
           : trial->cost_change_hours > trial->uncertainty_hours ? COSTLY
                                                                 : HARMLESS;
}

/* Fills `rows` with the leading positions of one list. Closing a zone's connector is no news. */
static int find_rows(const wt_critical *run, list which, size_t rows[MOST_SHOWN]) {
    int count = 0;
    for (int i = 0; i < run->ranking.count && count < MOST_SHOWN; i++) {
        int row = which == HELPING ? run->ranking.count - 1 - i : i;
        const wt_candidate *c = &run->ranking.candidates[row];
        if (list_of(&c->trial) == which && run->streets.street_of_link[c->links[0]] >= 0) {
            rows[count++] = (size_t)row;
        }
    }
    return count;
}

static const char *label_of(char text[WT_PLACE_SIZE], const wt_critical *run, size_t row) {
    int link = run->ranking.candidates[row].links[0];
    return run->by_street ? wt_street_name_of(&run->streets, link)
                          : wt_street_label(text, &run->streets, link);
}

/* "Closing each of 76 links in turn at 08:00". */
static const char *title_of(char text[WT_SENTENCE_SIZE], const wt_critical *run) {
    char clock[WT_CLOCK_SIZE], share[WT_LABEL_SIZE] = "";
    double at_h = run->base.study->run.at_h, factor = run->base.capacity_factor;
    if (factor > 0) {
        snprintf(share, sizeof share, " to %.0f%% of capacity", 100 * factor);
    }
    snprintf(text, WT_SENTENCE_SIZE, "%s %s %s%s%s, one at a time%s%s",
             factor > 0 ? "Narrowing" : "Closing", WT_READABLE(run->ranking.count),
             run->by_street ? "street" : "link", run->ranking.count == 1 ? "" : "s", share,
             at_h > 0 ? ", at " : "", at_h > 0 ? wt_format_clock(clock, at_h) : "");
    return text;
}

static void state_list(const wt_critical *run, list which, wt_digest *digest) {
    static const char *const labels[] = {"Cuts trips off", "Gridlock", "Costs most",
                                         "Helps (Braess)"};
    size_t rows[MOST_SHOWN];
    for (int i = 0, count = find_rows(run, which, rows); i < count && i < MOST_TOLD; i++) {
        const wt_trial *trial = &run->ranking.candidates[rows[i]].trial;
        char text[WT_PLACE_SIZE], percent[WT_NUMBER_SIZE];
        const char *name = label_of(text, run, rows[i]);
        if (which == CUTTING_OFF) {
            wt_digest_finding(digest, i ? "" : labels[which], "%s: %s veh/h have no route", name,
                              WT_READABLE(trial->unreachable_trips));
        } else if (which == GRIDLOCK) {
            wt_digest_finding(
                digest, i ? "" : labels[which],
                "%s: the detours cannot carry its traffic, so its cost is no forecast", name);
        } else {
            wt_digest_finding(
                digest, i ? "" : labels[which], "%s: %s vehicle-hours an hour %s (%s)", name,
                WT_READABLE(fabs(trial->cost_change_hours)), which == HELPING ? "less" : "more",
                wt_format_percent(percent, run->base.cost_hours,
                                  run->base.cost_hours + trial->cost_change_hours));
        }
    }
}

wt_digest wt_critical_digest(const wt_critical *run) {
    wt_critical_census census = wt_critical_count(run);
    char title[WT_SENTENCE_SIZE];
    wt_digest digest = {0};
    wt_digest_text(&digest, "%s", title_of(title, run));
    for (list which = CUTTING_OFF; which < HARMLESS; which++) {
        state_list(run, which, &digest);
    }
    wt_digest_finding(&digest, "In all", "%s cut trips off, and %s lower the total cost",
                      WT_READABLE(census.cutting_off), WT_READABLE(census.helping));
    if (!run->converged) {
        wt_digest_missed_gap(&digest, run->base.study->run.gap,
                             "in every solve, and critical.csv has each gap");
    }
    return digest;
}

static bool add_bars(const wt_critical *run, wt_figures *figures, wt_error *error) {
    size_t rows[MOST_SHOWN];
    char texts[MOST_SHOWN][WT_PLACE_SIZE];
    const char *labels[MOST_SHOWN];
    double values[MOST_SHOWN];
    int count = find_rows(run, COSTLY, rows);
    for (int i = 0; i < count; i++) {
        labels[i] = label_of(texts[i], run, rows[i]);
        values[i] = run->ranking.candidates[rows[i]].trial.cost_change_hours;
    }
    wt_bars bars = {.name = "critical",
                    .title = "Where a loss costs most",
                    .value_label = "Change in total cost (vehicle-hours an hour)",
                    .changes = true,
                    .count = count,
                    .labels = labels,
                    .values = values};
    return count == 0 || wt_figures_add_bars(figures, &bars, error);
}

static bool add_maps(const wt_critical *run, wt_figures *figures, wt_error *error) {
    const wt_network *network = run->base.problem->network;
    size_t links = (size_t)network->link_count, rows[MOST_SHOWN];
    double *cost = NULL;
    if (!WT_NEW(cost, 3 * links, error)) {
        return false;
    }
    double *stranded = cost + links, *zeros = stranded + links;
    /* Gridlock would set a scale on which nothing else shows. */
    double most = find_rows(run, COSTLY, rows) > 0
                      ? run->ranking.candidates[rows[0]].trial.cost_change_hours
                      : INFINITY;
    for (const wt_candidate *c = run->ranking.candidates;
         c < run->ranking.candidates + run->ranking.count; c++) {
        for (int i = 0; i < c->link_count && run->streets.street_of_link[c->links[0]] >= 0; i++) {
            cost[c->links[i]] =
                c->trial.unreachable_trips > 0 ? 0 : fmin(most, c->trial.cost_change_hours);
            stranded[c->links[i]] = c->trial.unreachable_trips;
        }
    }
    wt_map costs = {.name = "map",
                    .title = "What the loss of each road costs",
                    .caption =
                        "Each road is coloured by what happens to all traffic without it. Blue "
                        "marks a loss that helps. Roads whose loss cuts trips off are left grey.",
                    .network = network,
                    .flow = cost,
                    .base_flow = zeros,
                    .colour_title = "Vehicle-hours an hour",
                    .width_title = "Size of change"};
    wt_map cuts = {.name = "cut-off",
                   .title = "Roads without a detour",
                   .caption = "The trips that have no route when each road is closed.",
                   .network = network,
                   .flow = stranded,
                   .part = true};
    bool ok = wt_figures_add_map(figures, &costs, error) &&
              (find_rows(run, CUTTING_OFF, rows) == 0 || wt_figures_add_map(figures, &cuts, error));
    free(cost);
    return ok;
}

static void add_table(const wt_critical *run, list which, const wt_result *table, wt_page *page) {
    static const char *const titles[] = {"The most trips cut off",
                                         "Losses that the detours cannot carry",
                                         "The highest costs of the rest", "Losses that help"};
    const char *measure =
        which == CUTTING_OFF ? "Trips cut off (veh/h)" : "Change (vehicle-hours an hour)";
    size_t rows[MOST_SHOWN];
    char text[WT_PLACE_SIZE];
    wt_page_table(page, titles[which],
                  (const char *const[]){run->by_street ? "Street" : "Link", measure,
                                        "Flow now (veh/h)", NULL},
                  NULL);
    for (int i = 0, count = find_rows(run, which, rows); i < count; i++) {
        wt_page_cell(page, "%s", label_of(text, run, rows[i]));
        which == CUTTING_OFF
            ? wt_page_number(page, wt_result_cell(table, rows[i], "unreachable_trips").number)
            : wt_page_change(page, wt_result_cell(table, rows[i], "cost_change_hours").number);
        wt_page_number(page, wt_result_cell(table, rows[i], "flow").number);
    }
}

wt_page *wt_critical_page(const wt_critical *run, const wt_results *results, wt_figures *figures,
                          wt_error *error) {
    char title[WT_SENTENCE_SIZE], text[WT_PLACE_SIZE];
    wt_page *page = add_maps(run, figures, error) && add_bars(run, figures, error)
                        ? wt_page_create("Weak points", title_of(title, run), error)
                        : NULL;
    if (!page) {
        return NULL;
    }
    size_t rows[MOST_SHOWN];
    wt_critical_census census = wt_critical_count(run);
    if (find_rows(run, COSTLY, rows) > 0) {
        wt_page_headline(page, label_of(text, run, rows[0]),
                         WT_READABLE(run->ranking.candidates[rows[0]].trial.cost_change_hours),
                         "vehicle-hours an hour more");
    }
    wt_page_headline(page, "Cut trips off", WT_READABLE(census.cutting_off), "of the candidates");
    wt_page_headline(page, "Would help", WT_READABLE(census.helping), "of the candidates");
    wt_digest digest = wt_critical_digest(run);
    wt_page_digest(page, &digest);
    for (list which = CUTTING_OFF; which < HARMLESS; which++) {
        add_table(run, which, wt_results_find(results, "critical"), page);
    }
    wt_page_assumption(
        page,
        "Demand is fixed, and every driver knows of the loss and has settled on a new route. Cost "
        "is time plus what tolls and distance are worth, for the trips that still have a route.");
    wt_page_assumption(page, "Zone connectors are in critical.csv, but not in these lists.");
    wt_page_study(page, run->base.study, NULL, NULL);
    return page;
}
