#include "report/findings/compare_report.h"

#include "report/findings/closures_report.h"
#include "report/findings/edits_report.h"
#include "report/findings/outcomes_report.h"
#include "report/findings/streets_report.h"
#include "report/findings/worth_report.h"
#include "report/words.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_DETAILED = 8, /* alternatives with tables of their own */
    MOST_TOLD = 6,     /* those with findings in the closing summary */
    TABLE_ROWS = 10
};

/* The sentences about an alternative. Each is empty if there is nothing trustworthy to say. */
enum {
    RISES,
    FALLS,
    DISTRICTS,
    WHEN,
    WHO,
    FINDING_COUNT
};

static wt_edits edits_of(const wt_comparison *comparison, int scenario) {
    const wt_case *one = &comparison->cases[scenario];
    const wt_run_settings *run = &one->study->run;
    return (wt_edits){
        one->study, &one->streets, comparison->cases[0].study, {run->start_h, wt_run_end(run)}};
}

static wt_sentence say_what(const wt_comparison *comparison, int scenario) {
    wt_edits edits = edits_of(comparison, scenario);
    wt_sentence clauses = wt_say_edits(&edits), words = {""};
    wt_append(&words, "“%.*s” %s.", WT_CUT(comparison->table.rows[scenario].name, 100),
              *clauses.text ? clauses.text : "changes no road and no trip during this run");
    return words;
}

static wt_sentence say_when(const wt_comparison *comparison, int scenario) {
    const wt_case *one = &comparison->cases[scenario];
    size_t slice = comparison->differences[scenario].slice;
    const wt_outcome *now = &one->evaluation.slices[slice];
    const wt_outcome *before = &comparison->cases[0].evaluation.slices[slice];
    char window[WT_WINDOW_SIZE], percent[WT_NUMBER_SIZE];
    wt_sentence words = {""};
    if (one->evaluation.slice_count > 1 && wt_outcomes_differ(now, before) &&
        !wt_saving_is_false(now, before)) {
        wt_append(&words, "Travel time changes most %s, by %s.",
                  wt_format_window(window, wt_slice_window(&one->study->run, slice)),
                  wt_format_percent(percent, before->vehicle_hours, now->vehicle_hours));
    }
    return words;
}

static wt_sentence say_who(const wt_case *one, const wt_differences *found) {
    const wt_pair_difference *most = found->pairs;
    wt_sentence words = {""};
    while (most < found->pairs + found->pair_count && !most->trusted) {
        most++;
    }
    if (most < found->pairs + found->pair_count) {
        wt_append(&words,
                  "Trips cost more for %s and less for %s. Summed over its trips, %s to %s changes "
                  "most: %s %s a trip.",
                  WT_COUNTED(found->pairs_worse, "OD pair"),
                  found->pairs_better ? WT_AMOUNT(found->pairs_better) : "none",
                  WT_ZONE_WORDS(&one->streets, most->alternative.origin),
                  WT_ZONE_WORDS(&one->streets, most->alternative.destination),
                  WT_TIME_TAKEN(fabs(most->alternative.cost - most->base.cost) *
                                one->streets.network->unit_hours),
                  most->cost_hours > 0 ? "more" : "less");
    }
    return words;
}

static wt_sentence say_finding(const wt_comparison *comparison, int scenario,
                               const wt_results *results, int finding) {
    return finding <= FALLS ? wt_say_street_changes(comparison, scenario, finding == RISES ? 1 : -1)
           : finding == DISTRICTS ? wt_say_district_changes(comparison, scenario, results)
           : finding == WHEN
               ? say_when(comparison, scenario)
               : say_who(&comparison->cases[scenario], &comparison->differences[scenario]);
}

static void add_headline(const wt_outcomes *table, int scenario, wt_page *page) {
    const wt_outcome *now = &table->rows[scenario].outcome, *base = &table->rows[0].outcome;
    double stranded = wt_outcome_strands(now, base);
    wt_sentence unit = {""};
    wt_append(&unit, "from %s to %s vehicle-hours", WT_READABLE(base->vehicle_hours),
              WT_READABLE(now->vehicle_hours));
    if (stranded > 0) {
        wt_append(&unit, ", without %s", WT_COUNTED(stranded, "stranded trip"));
    }
    wt_page_headline(page, "Total travel time",
                     wt_format_outcome_change((char[WT_NUMBER_SIZE]){0}, now, base), unit.text);
}

static void add_pair_table(const wt_comparison *comparison, int scenario, const wt_results *results,
                           wt_page *page) {
    const wt_road_system *system = &comparison->cases[scenario].study->system;
    const char *name = comparison->table.rows[scenario].name;
    double minutes = 60 * system->network->unit_hours;
    const wt_shown_column pairs[] = {
        {"From", .column = "origin_name"},
        {"To", .column = "destination_name"},
        {system->class_count > 1 ? "Class" : "", .column = "class"},
        {"Trips", .column = "trips"},
        {"Time in the base (min)", "base_time", .scale = minutes},
        {"Change in time (min)", "time", "base_time", .scale = minutes},
        {"Change in cost (min)", "cost", "base_cost", .scale = minutes},
        {"For all its trips (h)", .column = "cost_change_hours", .change = true},
        {0}};
    char title[WT_SENTENCE_SIZE];
    snprintf(title, sizeof title, "%s: the trips that gain and lose most", name);
    wt_page_result(page, wt_results_find(results, "pair_changes"),
                   &(wt_view){title,
                              "Times are means over the run. Cost is generalised cost: time plus "
                              "what tolls and distance are worth.",
                              pairs, name, "trusted", TABLE_ROWS, .even = true});
}

static void add_class_table(const wt_comparison *comparison, const wt_results *results,
                            wt_page *page) {
    static const wt_shown_column columns[] = {{"Scenario", .column = "scenario"},
                                              {"Class", .column = "class"},
                                              {"Trips", .column = "trips"},
                                              {"Vehicle-hours", .column = "vehicle_hours"},
                                              {"Cost (h)", .column = "cost_hours"},
                                              {"Distance", .column = "vehicle_distance"},
                                              {0}};
    const wt_result *classes = wt_results_find(results, "classes");
    if (wt_result_row_count(classes) > (size_t)comparison->count) {
        wt_page_result(page, classes,
                       &(wt_view){"Totals by class", .columns = columns, .even = true});
    }
}

/* What matters most comes first, since a page with several cards folds the rest away. */
static bool add_alternative(const wt_comparison *comparison, int scenario,
                            const wt_results *results, wt_page *page, wt_error *error) {
    wt_page_card(page, comparison->table.rows[scenario].name, say_what(comparison, scenario).text);
    wt_worth_headlines(comparison, scenario, page);
    add_headline(&comparison->table, scenario, page);
    wt_worth_findings(comparison, scenario, page);
    for (int i = 0; i < FINDING_COUNT; i++) {
        if (i == WHEN) {
            wt_outcome_finding(&comparison->table, scenario, page);
        }
        wt_page_finding(page, "%s", say_finding(comparison, scenario, results, i).text);
    }
    if (scenario <= MOST_DETAILED) {
        wt_street_changes_to_page(comparison, scenario, results, page);
        add_pair_table(comparison, scenario, results, page);
        if (!wt_routes_to_page(comparison, scenario, page, error)) {
            return false;
        }
    }
    wt_worth_doubts(comparison, scenario, page);
    return true;
}

static void add_assumptions(const wt_comparison *comparison, wt_page *page) {
    const wt_study *base = comparison->cases[0].study;
    wt_page_assumption(
        page,
        "The run lasts %g h from %s, in slices of %g min. Each is a static equilibrium for "
        "the demand at its middle, solved to a relative gap of %g. The map labels a "
        "slice by its start.",
        base->run.hours, wt_format_clock((char[WT_CLOCK_SIZE]){0}, base->run.start_h),
        60 * base->run.step_h, base->run.gap);
    wt_page_assumption(page, "No queue carries over from one slice to the next. Drivers change "
                             "route, but not their time of travel, mode or destination. Only with "
                             "an elasticity do they travel more or less.");
    for (int s = 0; s < comparison->count; s++) {
        wt_page_study(page, comparison->cases[s].study, comparison->table.rows[s].name,
                      s > 0 ? base : NULL);
    }
}

wt_page *wt_compare_page(const wt_comparison *comparison, const char *network,
                         wt_frames *const *frames, const wt_results *results, wt_error *error) {
    const wt_outcome_row *base = comparison->table.rows;
    wt_sentence title = {""}, subtitle = {""};
    if (comparison->count == 2) {
        wt_append(&title, "%s compared with %s", base[1].name, base->name);
    } else {
        wt_append(&title, "%s compared", WT_COUNTED(comparison->count, "scenario"));
    }
    wt_window span = edits_of(comparison, 0).span;
    wt_append(&subtitle, "On %s, %s, against the base “%s”", wt_path_name(network),
              span.end - span.start == 24 ? "for a day"
                                          : wt_format_window((char[WT_WINDOW_SIZE]){0}, span),
              base->name);
    wt_page *page = wt_page_create(title.text, subtitle.text, error);
    if (!page) {
        return NULL;
    }
    if (comparison->count == 1) {
        wt_page_headline(page, base->name, WT_READABLE(base->outcome.vehicle_hours),
                         "vehicle-hours");
    }
    wt_outcomes_to_page(&comparison->table, page);
    bool done = true;
    for (int s = 1; done && s < comparison->count; s++) {
        wt_edits edits = edits_of(comparison, s);
        wt_mark_edits(&edits, frames[s]);
        done = add_alternative(comparison, s, results, page, error);
    }
    wt_page_card(page, "", ""); /* for what is said of the base */
    if (!done || !wt_routes_to_page(comparison, 0, page, error)) {
        wt_page_free(page);
        return NULL;
    }
    for (int s = 0; s < comparison->count; s++) {
        wt_page_scenario(page, comparison->table.rows[s].name, frames[s]);
    }
    wt_worth_tables(comparison, page);
    add_class_table(comparison, results, page);
    add_assumptions(comparison, page);
    return page;
}

wt_digest wt_compare_digest(const wt_comparison *comparison, const wt_results *results) {
    wt_digest digest = {0};
    for (int s = 1; s < comparison->count && s <= MOST_TOLD; s++) {
        bool last = s + 1 == comparison->count || s == MOST_TOLD;
        wt_digest_text(&digest, "%s%s", say_what(comparison, s).text, last ? "\n" : "");
    }
    wt_outcomes_to_digest(&comparison->table, &digest);
    wt_routes_to_digest(comparison, 0, false, &digest);
    for (int s = 1; s < comparison->count && s <= MOST_TOLD; s++) {
        size_t start = digest.count;
        wt_digest_text(&digest, "\n%s", comparison->table.rows[s].name);
        wt_worth_to_digest(comparison, s, &digest);
        for (int i = 0; i < FINDING_COUNT; i++) {
            wt_sentence finding = say_finding(comparison, s, results, i);
            if (*finding.text) {
                wt_digest_text(&digest, "  %s", finding.text);
            }
        }
        wt_routes_to_digest(comparison, s, true, &digest);
        if (digest.count == start + 1) { /* a heading over nothing */
            free(digest.lines[--digest.count].text);
        }
    }
    wt_digest_text(&digest, "%s", "");
    return digest;
}
