#include "report/findings/streets_report.h"

#include <math.h>

enum {
    MOST_TOLD = 3,
    TABLE_ROWS = 10,
    DISTRICT_ROWS = 15,
    NAME_BYTES = 100
};

static double number_at(const wt_result *table, size_t row, const char *column) {
    return wt_result_cell(table, row, column).number;
}

static const char *noun_of(const wt_street_plan *plan) {
    return plan->mostly_named ? "Street" : "Road";
}

static void tell_delay(const wt_street_plan *plan, const wt_results *results, wt_digest *digest) {
    const wt_result *streets = wt_results_find(results, "streets");
    const wt_result *districts = wt_results_find(results, "districts");
    size_t rows[MOST_TOLD];
    double total = 0, hours = 0;
    for (size_t row = 0; row < wt_result_row_count(streets); row++) {
        total += number_at(streets, row, "delay_hours");
        hours += number_at(streets, row, "vehicle_hours");
    }
    if (!(total > 0.005 * hours) || plan->count <= 2 * MOST_TOLD) {
        return;
    }
    for (int part = 0; part < 2; part++) {
        const wt_result *table = part ? districts : streets;
        int count =
            wt_view_rows(table, &(wt_view){.by = "delay_hours", .most_rows = MOST_TOLD}, rows);
        wt_sentence words = {""};
        for (int i = 0; i < count; i++) {
            const char *name = wt_result_cell(table, rows[i], part ? "district" : "street").text;
            bool bare = !part && !plan->streets[rows[i]].named && !plan->mostly_named;
            wt_append(&words, "%s%s%%%s %s %s%.*s", wt_list_joint(i, count),
                      WT_AMOUNT(100 * number_at(table, rows[i], "delay_hours") / total),
                      i == 0 ? " is" : "", part ? "in" : "on", bare ? "the road " : "",
                      WT_CUT(name, NAME_BYTES));
        }
        if (count > part) {
            wt_digest_finding(digest, part ? "" : "Of the delay", "%s", words.text);
        }
    }
}

void wt_streets_to_digest(const wt_street_plan *plan, const wt_results *results, const char *label,
                          wt_digest *digest) {
    const wt_result *streets = wt_results_find(results, "streets");
    size_t rows[MOST_TOLD];
    int count = wt_view_rows(streets, &(wt_view){.by = "flow", .most_rows = MOST_TOLD}, rows);
    for (int i = 0; i < count; i++) {
        int link =
            wt_names_find(&plan->network->link_ids, wt_result_cell(streets, rows[i], "link").text);
        double saturation = number_at(streets, rows[i], "peak_volume_capacity");
        wt_sentence words = {""};
        wt_append(&words, "%s carries %s veh/h",
                  wt_street_label((char[WT_PLACE_SIZE]){0}, plan, link),
                  WT_AMOUNT(number_at(streets, rows[i], "flow")));
        if (!isnan(saturation)) {
            wt_append(&words, ", with V/C up to %.2f", saturation);
        }
        wt_digest_finding(digest, i == 0 ? label : "", "%s", words.text);
    }
    tell_delay(plan, results, digest);
}

wt_sentence wt_say_over_capacity(const wt_street_plan *plan, const double *saturation) {
    int links = 0, roads = 0, streets = 0, worst = -1;
    for (int link = 0; link < plan->network->link_count; link++) {
        roads += plan->street_of_link[link] >= 0;
        links += plan->street_of_link[link] >= 0 && saturation[link] > 1;
    }
    for (int street = 0; street < plan->count; street++) {
        int link = wt_street_top_link(plan, street, saturation);
        streets += saturation[link] > 1;
        worst = saturation[link] > (worst < 0 ? 1 : saturation[worst]) ? link : worst;
    }
    wt_sentence words = {""};
    if (worst >= 0) {
        wt_append(&words, "%s of %s", WT_AMOUNT(links), WT_COUNTED(roads, "link"));
        if (plan->mostly_named) {
            wt_append(&words, ", on %s", WT_COUNTED(streets, "street"));
        }
        wt_append(&words, "; V/C is highest on %s, at %.2f",
                  wt_street_label((char[WT_PLACE_SIZE]){0}, plan, worst), saturation[worst]);
    }
    return words;
}

void wt_streets_to_page(const wt_street_plan *plan, const wt_results *results, const char *when,
                        wt_page *page) {
    wt_distance_unit unit = wt_distance_unit_of(plan->network->length_unit);
    const wt_shown_column street = {noun_of(plan), .column = "street"},
                          district = {"District", .column = "district"},
                          load = {"Highest V/C", .column = "peak_volume_capacity", .ratio = true},
                          hours = {"Vehicle-hours", .column = "vehicle_hours"},
                          delay = {"Delay (vehicle-hours)", .column = "delay_hours"},
                          distance = {unit.heading, "vehicle_distance", .scale = unit.scale};
    const wt_shown_column busiest[] = {street,
                                       district,
                                       {"Busiest point", .column = "where"},
                                       {"Flow there (veh/h)", .column = "flow"},
                                       load,
                                       {0}};
    const char *noun = plan->mostly_named ? "streets" : "roads";
    char title[WT_LABEL_SIZE];
    snprintf(title, sizeof title, "The busiest %s%s", noun, when);
    wt_page_result(page, wt_results_find(results, "streets"),
                   &(wt_view){title,
                              "A flow is that of one direction. V/C is volume over capacity.",
                              busiest, .most_rows = TABLE_ROWS, .by = "flow", .even = true});
    snprintf(title, sizeof title, "The %s with most delay%s", noun, when);
    wt_page_result(
        page, plan->count > TABLE_ROWS ? wt_results_find(results, "streets") : NULL,
        &(wt_view){title,
                   "Totals are for one hour, over the whole length and both directions. "
                   "Delay is time beyond that on an empty road.",
                   (wt_shown_column[]){street, district, delay, hours, distance, load, {0}},
                   .most_rows = TABLE_ROWS, .by = "delay_hours", .even = true});
    snprintf(title, sizeof title, "The districts with most traffic%s", when);
    wt_page_result(page, wt_results_find(results, "districts"),
                   &(wt_view){title, "Totals are for one hour, on the roads inside each district.",
                              (wt_shown_column[]){district, hours, delay, distance, {0}},
                              .most_rows = DISTRICT_ROWS, .by = "vehicle_hours", .even = true});
}

wt_sentence wt_say_street_changes(const wt_comparison *comparison, int scenario, int sign) {
    const wt_differences *found = &comparison->differences[scenario];
    const wt_link_difference *told[MOST_TOLD];
    wt_sentence words = {""};
    int count = 0;
    for (const wt_link_difference *d = found->streets;
         d < found->streets + found->street_count && count < MOST_TOLD; d++) {
        if (d->trusted && sign * (d->alternative.volume - d->base.volume) > 0) {
            told[count++] = d;
        }
    }
    for (int i = 0; i < count; i++) {
        const wt_link_difference *d = told[i];
        char label[WT_PLACE_SIZE];
        wt_street_label(label, d->plan, d->link);
        const char *name = d->plan->mostly_named ? wt_street_name_of(d->plan, d->link) : label;
        if (i == 0) {
            wt_append(&words, "Traffic %s most on %s, from %s to %s over the run",
                      sign > 0 ? "rises" : "falls", label, WT_AMOUNT(d->base.volume),
                      WT_COUNTED(d->alternative.volume, "vehicle"));
        } else {
            wt_append(&words, "%s by %s on %.*s",
                      i == 1 ? (sign > 0 ? ". It also rises" : ". It also falls") : " and",
                      WT_AMOUNT(fabs(d->alternative.volume - d->base.volume)), WT_CUT(name, 200));
        }
    }
    wt_append(&words, "%s", count > 0 ? "." : "");
    return words;
}

wt_sentence wt_say_district_changes(const wt_comparison *comparison, int scenario,
                                    const wt_results *results) {
    const wt_result *table = wt_results_find(results, "districts");
    const wt_differences *found = &comparison->differences[scenario];
    wt_sentence words = {""};
    for (int sign = 1; sign >= -1 && found->street_count > 0 && found->streets[0].trusted;
         sign -= 2) {
        size_t row;
        wt_view view = {.scenario = comparison->table.rows[scenario].name,
                        .most_rows = 1,
                        .by = "vehicle_distance_change",
                        .sign = sign};
        if (wt_view_rows(table, &view, &row) == 0) {
            continue;
        }
        double now = number_at(table, row, "vehicle_distance"),
               change = number_at(table, row, view.by);
        const char *name = wt_result_cell(table, row, "district").text;
        if (fabs(change) > 0.001 * now) {
            wt_append(&words, "%s %s most in %.*s (%s)",
                      *words.text ? ", and" : "The distance driven", sign > 0 ? "rises" : "falls",
                      WT_CUT(name, NAME_BYTES),
                      wt_format_percent((char[WT_NUMBER_SIZE]){0}, now - change, now));
        }
    }
    wt_append(&words, "%s", *words.text ? "." : "");
    return words;
}

void wt_street_changes_to_page(const wt_comparison *comparison, int scenario,
                               const wt_results *results, wt_page *page) {
    const wt_street_plan *plan = &comparison->cases[scenario].streets;
    const char *name = comparison->table.rows[scenario].name;
    wt_distance_unit unit = wt_distance_unit_of(plan->network->length_unit);
    const wt_shown_column streets[] = {{noun_of(plan), .column = "street"},
                                       {"District", .column = "district"},
                                       {"Where it changes most", .column = "where"},
                                       {"Base", .column = "base_volume"},
                                       {"Now", .column = "volume"},
                                       {"Change", .column = "volume_change", .change = true},
                                       {"Peak V/C now", "peak_volume_capacity", .ratio = true},
                                       {0}};
    const wt_shown_column districts[] = {
        {"District", .column = "district"},
        {unit.heading, "vehicle_distance", .scale = unit.scale},
        {unit.change_heading, "vehicle_distance_change", .change = true, .scale = unit.scale},
        {"Vehicle-hours", .column = "vehicle_hours"},
        {"Change in vehicle-hours", "vehicle_hours_change", .change = true},
        {0}};
    char title[WT_SENTENCE_SIZE];
    for (int sign = 1; sign >= -1; sign -= 2) {
        snprintf(title, sizeof title, "%s: the %s that %s most traffic", name,
                 plan->mostly_named ? "streets" : "roads", sign > 0 ? "gain" : "lose");
        wt_page_result(page, wt_results_find(results, "street_changes"),
                       &(wt_view){title, "Vehicles over the whole run, in one direction.", streets,
                                  name, "trusted", TABLE_ROWS, "volume_change", sign, true});
    }
    snprintf(title, sizeof title, "%s: the districts where traffic changes most", name);
    if (*wt_say_district_changes(comparison, scenario, results).text) {
        wt_page_result(page, wt_results_find(results, "districts"),
                       &(wt_view){title, "Totals over the run, on the roads inside each district.",
                                  districts, name, .most_rows = DISTRICT_ROWS,
                                  .by = "vehicle_distance_change", .even = true});
    }
}
