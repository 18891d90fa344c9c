/* The tables, the map and the assumptions that go with worth_findings.c. */
#include "base/memory.h"
#include "report/draw/zone_map.h"
#include "report/findings/compare_report.h"
#include "report/findings/worth_report.h"
#include "report/findings/worth_zones.h"
#include "report/words.h"

#include <math.h>

enum {
    MOST_DETAILED = 8, /* alternatives with a table of zones */
    ZONE_ROWS = 10
};

double wt_benefit_doubt(const wt_comparison *comparison, int scenario) {
    return comparison->cases[0].evaluation.outcome.uncertainty_hours +
           comparison->cases[scenario].evaluation.outcome.uncertainty_hours;
}

static int by_size(const void *left, const void *right) {
    const wt_zone_total *a = left, *b = right;
    return fabs(a->hours) != fabs(b->hours) ? 1 - 2 * (fabs(a->hours) > fabs(b->hours))
                                            : a->node - b->node;
}

wt_zone_total *wt_changed_zones(const wt_comparison *comparison, int scenario, size_t *count) {
    const wt_case *one = &comparison->cases[scenario];
    const wt_appraisal *appraisal = &one->evaluation.appraisal;
    int nodes = one->study->system.network->node_count;
    wt_zone_total *totals;
    double trips = 0, doubt = wt_benefit_doubt(comparison, scenario);
    *count = 0;
    if (!WT_NEW(totals, nodes, NULL)) {
        return NULL;
    }
    for (size_t i = 0; i < appraisal->zone_count; i++) {
        const wt_zone_worth *zone = &appraisal->zones[i];
        wt_zone_total *total = &totals[zone->origin];
        total->node = zone->origin;
        total->trips += (zone->base_trips + zone->trips) / 2;
        total->stranded_trips += zone->stranded_trips;
        total->hours += zone->user_benefit_hours;
        total->money += zone->user_benefit_hours * wt_value_of_time(one->study, zone->class_index);
        trips += (zone->base_trips + zone->trips) / 2;
    }
    for (int node = 0; node < nodes; node++) {
        wt_zone_total total = totals[node];
        totals[*count] = total;
        *count += total.stranded_trips > 0 || fabs(total.hours) * trips > doubt * total.trips;
    }
    qsort(totals, *count, sizeof *totals, by_size);
    return totals;
}

static void add_worth(const wt_worth *now, double base_co2, double revenue, wt_page *page) {
    wt_page_change(page, now->user_benefit_hours);
    wt_page_change(page, now->user_benefit);
    wt_page_change(page, revenue);
    wt_page_change(page, now->co2_tonnes - base_co2);
    wt_page_number(page, now->trips_lost);
    wt_page_number(page, now->trips_gained);
    wt_page_number(page, now->stranded_trips);
}

void wt_worth_table(const wt_outcomes *table, wt_page *page) {
    wt_page_table(page, "What each is worth",
                  (const char *const[]){"Scenario", "User benefit (h)", "In money", "Toll revenue",
                                        "CO2 (t)", "Trips lost", "Trips gained", "Stranded", NULL},
                  "Changes from the base; a loss to users is below 0. The tolls that they pay are "
                  "in it, and come back as revenue. CO2 is an estimate.");
    for (int r = 1; r < table->count; r++) {
        const wt_outcome *now = &table->rows[r].outcome;
        const wt_outcome *before = &table->rows[table->rows[r].reference].outcome;
        wt_page_cell(page, "%s", table->rows[r].name);
        add_worth(&now->worth, before->worth.co2_tonnes, now->toll_revenue - before->toll_revenue,
                  page);
    }
}

static void add_classes(const wt_comparison *comparison, wt_page *page) {
    const wt_case *base = comparison->cases;
    wt_page_table(page, "What each is worth, by class",
                  (const char *const[]){"Scenario", "Class", "User benefit (h)", "In money",
                                        "Fuel (litres)", "CO2 (t)", NULL},
                  "Changes from the base.");
    for (int s = 1; s < comparison->count; s++) {
        const wt_names *names = &comparison->cases[s].study->system.class_names;
        for (int c = 0; names->count > 1 && c < names->count; c++) {
            int same = wt_names_find(&base->study->system.class_names, wt_names_at(names, c));
            wt_worth now = comparison->cases[s].evaluation.appraisal.classes[c];
            wt_worth before = same < 0 ? (wt_worth){0} : base->evaluation.appraisal.classes[same];
            wt_worth_withhold(&now);
            wt_page_cell(page, "%s", comparison->table.rows[s].name);
            wt_page_cell(page, "%s", wt_names_at(names, c));
            wt_page_change(page, now.user_benefit_hours);
            wt_page_change(page, now.user_benefit);
            wt_page_change(page, now.fuel_litres - before.fuel_litres);
            wt_page_change(page, now.co2_tonnes - before.co2_tonnes);
        }
    }
}

static void add_zones(const wt_comparison *comparison, int scenario, wt_page *page) {
    char title[WT_SENTENCE_SIZE];
    snprintf(title, sizeof title, "%s: the zones that gain and lose most",
             comparison->table.rows[scenario].name);
    wt_page_table(page, title,
                  (const char *const[]){"Trips from", "Trips", "User benefit (h)", "In money",
                                        "Minutes a trip", NULL},
                  "Over all trips of the run, whether they are affected or not. All zones are in "
                  "benefits.csv.");
    size_t count;
    wt_zone_total *zones = wt_changed_zones(comparison, scenario, &count);
    for (size_t i = 0; i < count && i < ZONE_ROWS; i++) {
        wt_page_cell(page, "%s",
                     WT_ZONE_WORDS(&comparison->cases[scenario].streets, zones[i].node));
        wt_page_number(page, zones[i].trips);
        wt_page_change(page, zones[i].hours);
        wt_page_change(page, zones[i].money);
        wt_page_change(page, 60 * zones[i].hours / zones[i].trips);
    }
    free(zones);
}

static void add_assumptions(const wt_comparison *comparison, wt_page *page) {
    const wt_study *base = comparison->cases[0].study;
    if (comparison->count > 1) {
        wt_page_assumption(page, "User benefit follows the rule of a half: in each slice, the fall "
                                 "in a pair's least cost times the mean of its trips in the two "
                                 "scenarios. It counts vehicles, not their occupants.");
    }
    for (int c = 0;
         !isnan(wt_kilometres_per_unit(base->system.network)) && c < base->system.class_count;
         c++) {
        const wt_fuel_curve *curve = &base->fuel[c];
        wt_page_assumption(page,
                           "Fuel for the class %s is estimated from each link's mean speed, held "
                           "between %s and %s km/h, as for %s, with %s kg of CO2 a litre.",
                           wt_names_at(&base->system.class_names, c),
                           WT_READABLE(curve->least_speed), WT_READABLE(curve->most_speed),
                           curve->name, WT_READABLE(curve->co2_per_litre));
    }
}

void wt_worth_tables(const wt_comparison *comparison, wt_page *page) {
    wt_worth_table(&comparison->table, page);
    add_classes(comparison, page);
    for (int s = 1; s < comparison->count && s <= MOST_DETAILED; s++) {
        add_zones(comparison, s, page);
    }
    add_assumptions(comparison, page);
}

bool wt_worth_draw(const wt_comparison *comparison, int scenario, wt_figures *figures,
                   wt_error *error) {
    char name[WT_LABEL_SIZE], title[WT_SENTENCE_SIZE];
    wt_compare_name_figure(name, "benefits", comparison, scenario);
    snprintf(title, sizeof title, "%s: who wins and who loses",
             comparison->table.rows[scenario].name);
    wt_zone_map map = {.name = name,
                       .title = title,
                       .caption = "User benefit over the run, by the zone where trips start.",
                       .unit = "Vehicle-hours",
                       .cross_label = "stranded trips",
                       .network = comparison->cases[scenario].study->system.network};
    wt_zone_total *zones = wt_changed_zones(comparison, scenario, &map.count);
    const char **names = wt_zone_names(map.network, error);
    wt_zone_mark *marks = NULL;
    bool done = names && WT_NEW(marks, map.count, error);
    for (size_t i = 0; done && i < map.count; i++) {
        marks[i] = (wt_zone_mark){zones[i].node, names[zones[i].node], zones[i].hours,
                                  zones[i].stranded_trips > 0};
    }
    map.marks = marks;
    done = done && wt_figures_add_zone_map(figures, &map, error);
    free(zones);
    free((void *)names);
    free(marks);
    return done;
}
