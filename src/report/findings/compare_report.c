#include "report/findings/compare_report.h"

#include "report/findings/closures_report.h"
#include "report/findings/outcomes_report.h"
#include "report/findings/worth_report.h"
#include "report/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_HEADLINES = 4,
    MOST_DETAILED = 8, /* alternatives with findings and tables of their own */
    MOST_TOLD = 6,     /* those with findings in the closing summary */
    FINDING_COUNT = 3, /* when, where and for whom */
    TABLE_ROWS = 10
};

static bool say_when(char text[WT_SENTENCE_SIZE], const wt_comparison *comparison, int scenario) {
    const wt_case *one = &comparison->cases[scenario];
    size_t slice = comparison->differences[scenario].slice;
    const wt_outcome *now = &one->evaluation.slices[slice];
    const wt_outcome *before = &comparison->cases[0].evaluation.slices[slice];
    wt_window window = wt_slice_window(&one->study->run, slice);
    char start[WT_CLOCK_SIZE], end[WT_CLOCK_SIZE], percent[WT_NUMBER_SIZE];
    snprintf(text, WT_SENTENCE_SIZE, "Travel time changes most from %s to %s, by %s.",
             wt_format_clock(start, window.start), wt_format_clock(end, window.end),
             wt_format_percent(percent, before->vehicle_hours, now->vehicle_hours));
    return one->evaluation.slice_count > 1 && wt_outcomes_differ(now, before) &&
           !wt_saving_is_false(now, before);
}

/* Appends a clause to a sentence. */
static void join(char text[WT_SENTENCE_SIZE], const char *first, const char *later,
                 const char *clause) {
    size_t used = strlen(text);
    snprintf(text + used, WT_SENTENCE_SIZE - used, "%s%s", used == 0 ? first : later, clause);
}

static bool say_where(char text[WT_SENTENCE_SIZE], const wt_differences *found) {
    *text = '\0';
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (int i = 0; i < found->link_count; i++) {
            const wt_link_difference *d = &found->links[i];
            double change = sign * (d->alternative.volume - d->base.volume);
            char label[WT_LABEL_SIZE], volume[WT_NUMBER_SIZE], clause[2 * WT_LABEL_SIZE];
            if (d->trusted && change > 0) {
                snprintf(clause, sizeof clause, "%s %s most traffic, %s vehicles",
                         wt_link_label(label, d->network, d->link), sign > 0 ? "gains" : "loses",
                         wt_format_readable(volume, change));
                join(text, "Link ", "; link ", clause);
                break;
            }
        }
    }
    join(text, "", ".", "");
    return *text != '\0';
}

static bool say_who(char text[WT_SENTENCE_SIZE], const wt_case *one, const wt_differences *found) {
    const wt_network *network = one->study->system.network;
    const wt_pair_difference *most = found->pairs;
    while (most < found->pairs + found->pair_count && !most->trusted) {
        most++;
    }
    if (most == found->pairs + found->pair_count) {
        return false;
    }
    char worse[WT_NUMBER_SIZE], better[WT_NUMBER_SIZE], change[WT_NUMBER_SIZE];
    snprintf(
        text, WT_SENTENCE_SIZE,
        "Trips cost more for %s OD pair%s and less for %s. Summed over its trips, %.80s to %.80s "
        "changes "
        "most: %s %s %s a trip.",
        wt_format_readable(worse, (double)found->pairs_worse), found->pairs_worse == 1 ? "" : "s",
        wt_format_readable(better, (double)found->pairs_better),
        wt_zone_name(network, most->base.origin), wt_zone_name(network, most->base.destination),
        wt_format_readable(change, fabs(most->alternative.cost - most->base.cost)),
        wt_network_time_unit(network), most->cost_hours > 0 ? "more" : "less");
    return true;
}

/* A sentence about an alternative; false if there is nothing trustworthy to say. */
static bool say_finding(char text[WT_SENTENCE_SIZE], const wt_comparison *comparison, int scenario,
                        int finding) {
    const wt_differences *found = &comparison->differences[scenario];
    return finding == 0   ? say_when(text, comparison, scenario)
           : finding == 1 ? say_where(text, found)
                          : say_who(text, &comparison->cases[scenario], found);
}

static void add_headlines(const wt_outcomes *table, wt_page *page) {
    const wt_outcome *base = &table->rows[0].outcome;
    char value[WT_NUMBER_SIZE], unit[WT_LABEL_SIZE];
    wt_page_headline(page, table->rows[0].name, WT_READABLE(base->vehicle_hours), "vehicle-hours");
    for (int s = 1; s < table->count && s <= MOST_HEADLINES; s++) {
        const wt_outcome *now = &table->rows[s].outcome;
        double stranded = wt_outcome_strands(now, base);
        int used = snprintf(unit, sizeof unit, "%s vehicle-hours", WT_READABLE(now->vehicle_hours));
        if (stranded > 0) {
            snprintf(unit + used, sizeof unit - (size_t)used, ", without %s stranded trips",
                     WT_READABLE(stranded));
        }
        wt_page_headline(page, table->rows[s].name, wt_format_outcome_change(value, now, base),
                         unit);
    }
}

static void add_change_tables(const char *name, const wt_network *network,
                              const wt_results *results, wt_page *page) {
    static const wt_shown_column links[] = {
        {"Link", .column = "link"},
        {"Vehicles in the base", .column = "base_volume"},
        {"Vehicles", .column = "volume"},
        {"Change", .column = "volume_change", .change = true},
        {"Peak load / capacity", .column = "peak_volume_capacity"},
        {0}};
    static const wt_shown_column pairs[] = {
        {"From", .column = "origin"},
        {"To", .column = "destination"},
        {"Class", .column = "class"},
        {"Trips", .column = "trips"},
        {"Time in the base", .column = "base_time"},
        {"Change in time", .column = "time", .less = "base_time"},
        {"Change in cost", .column = "cost", .less = "base_cost"},
        {"In all (h)", .column = "cost_change_hours", .change = true},
        {0}};
    char title[WT_SENTENCE_SIZE], note[WT_SENTENCE_SIZE];
    snprintf(title, sizeof title, "%s: the links that gain and lose most traffic", name);
    wt_page_result(page, wt_results_find(results, "link_changes"),
                   &(wt_view){title, NULL, links, name, "trusted", TABLE_ROWS});
    snprintf(title, sizeof title, "%s: the trips that gain and lose most", name);
    snprintf(note, sizeof note,
             "Times are means over the run, in %s. Cost is time plus what tolls and distance are "
             "worth.",
             wt_network_time_unit(network));
    wt_page_result(page, wt_results_find(results, "pair_changes"),
                   &(wt_view){title, note, pairs, name, "trusted", TABLE_ROWS});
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
        wt_page_result(page, classes, &(wt_view){"Totals by class", .columns = columns});
    }
}

static void add_alternative(const wt_comparison *comparison, int scenario, wt_page *page) {
    const char *name = comparison->table.rows[scenario].name;
    char sentences[FINDING_COUNT][WT_SENTENCE_SIZE];
    bool any = false;
    for (int i = 0; i < FINDING_COUNT; i++) {
        bool said = say_finding(sentences[i], comparison, scenario, i);
        any |= said;
        if (!said) {
            *sentences[i] = '\0';
        }
    }
    if (any) {
        wt_page_finding(page, "In “%s”: %s %s %s", name, sentences[0], sentences[1], sentences[2]);
    }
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
    char subtitle[WT_SENTENCE_SIZE];
    snprintf(subtitle, sizeof subtitle, "On %s, against the base “%s”", network,
             comparison->table.rows[0].name);
    wt_page *page = wt_page_create("Scenarios compared", subtitle, error);
    if (!page) {
        return NULL;
    }
    wt_worth_headlines(comparison, page);
    add_headlines(&comparison->table, page);
    for (int s = 1; s < comparison->count && s <= MOST_DETAILED; s++) {
        wt_worth_findings(comparison, s, page);
    }
    wt_worth_tables(comparison, page);
    wt_outcomes_to_page(&comparison->table, page);
    add_class_table(comparison, results, page);
    for (int s = 0; s < comparison->count; s++) {
        wt_page_scenario(page, comparison->table.rows[s].name, frames[s]);
        if (s > 0 && s <= MOST_DETAILED) {
            add_alternative(comparison, s, page);
            add_change_tables(comparison->table.rows[s].name,
                              comparison->cases[s].study->system.network, results, page);
        }
        if (s <= MOST_DETAILED && !wt_routes_to_page(comparison, s, page, error)) {
            wt_page_free(page);
            return NULL;
        }
    }
    add_assumptions(comparison, page);
    return page;
}

wt_digest wt_compare_digest(const wt_comparison *comparison) {
    wt_digest digest = wt_outcomes_digest(&comparison->table);
    wt_routes_to_digest(comparison, 0, false, &digest);
    for (int s = 1; s < comparison->count && s <= MOST_TOLD; s++) {
        char finding[WT_SENTENCE_SIZE];
        size_t start = digest.count;
        wt_digest_text(&digest, "\n%s", comparison->table.rows[s].name);
        wt_worth_to_digest(comparison, s, &digest);
        for (int i = 0; i < FINDING_COUNT; i++) {
            if (say_finding(finding, comparison, s, i)) {
                wt_digest_text(&digest, "  %s", finding);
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
