#include "report/findings/outcomes_report.h"

#include "report/findings/worth_report.h"
#include "report/words.h"

#include <math.h>
#include <string.h>

enum {
    MOST_FINDINGS = 8,
    MOST_BARS = 40,
    MOST_PRINTED = 40
};

static const wt_outcome *reference_of(const wt_outcomes *table, int row) {
    return &table->rows[table->rows[row].reference].outcome;
}

const char *wt_format_outcome_change(char text[WT_NUMBER_SIZE], const wt_outcome *now,
                                     const wt_outcome *before) {
    if (wt_saving_is_false(now, before)) {
        snprintf(text, WT_NUMBER_SIZE, "no saving");
        return text;
    }
    return wt_format_percent(text, before->vehicle_hours, now->vehicle_hours);
}

/* A delay of a few seconds in all is none. */
static double shown_delay(const wt_outcome *outcome) {
    return round(100 * outcome->delay_hours) / 100;
}

static bool is_untrusted(const wt_outcomes *table, int r) {
    const wt_outcome *now = &table->rows[r].outcome, *before = reference_of(table, r);
    return !wt_outcomes_differ(now, before) && !wt_outcomes_match(now, before) &&
           !wt_saving_is_false(now, before);
}

static void add_warnings(const wt_outcomes *table, wt_digest *digest) {
    size_t limit = digest->count + MOST_FINDINGS;
    for (int r = 0; r < table->count && digest->count < limit; r++) {
        const wt_outcome_row *row = &table->rows[r];
        if (row->outcome.unreachable_trips > 0) {
            wt_digest_warning(digest,
                              "\"%s\" leaves %s without a route, and its totals do not count them",
                              row->name, WT_COUNTED(row->outcome.unreachable_trips, "trip"));
        }
        char doubt[WT_DOUBT_SIZE];
        if (wt_doubt_result(&row->outcome.symptoms, doubt)) {
            wt_digest_warning(digest, "in \"%s\", %s", row->name, doubt);
        }
        if (!row->outcome.converged) {
            wt_digest_warning(
                digest,
                "\"%s\" did not reach its gap (the worst is %.1e); raise --max-iterations or --gap",
                row->name, row->outcome.relative_gap);
        }
    }
}

/* What a row's change does not show; false if it speaks for itself. */
static bool say_caveat(char text[WT_SENTENCE_SIZE], const wt_outcomes *table, int r) {
    const wt_outcome_row *row = &table->rows[r], *reference = &table->rows[row->reference];
    double stranded = wt_outcome_strands(&row->outcome, &reference->outcome);
    *text = '\0';
    if (stranded > 0) {
        snprintf(text, WT_SENTENCE_SIZE,
                 "“%.200s” strands %s with a route in “%.200s”. Its totals leave them "
                 "out, so "
                 "%s.",
                 row->name, WT_COUNTED(stranded, "trip"), reference->name,
                 wt_saving_is_false(&row->outcome, &reference->outcome)
                     ? "the lower travel time is no saving"
                     : "they understate the harm");
    } else if (row != reference && wt_outcomes_match(&row->outcome, &reference->outcome)) {
        snprintf(text, WT_SENTENCE_SIZE, "“%.200s” has the same traffic as “%.200s”.", row->name,
                 reference->name);
    }
    return *text != '\0';
}

void wt_outcome_finding(const wt_outcomes *table, int row, wt_page *page) {
    const char *name = table->rows[row].name;
    const char *reference = table->rows[table->rows[row].reference].name;
    const wt_outcome *now = &table->rows[row].outcome, *before = reference_of(table, row);
    char percent[WT_NUMBER_SIZE], caveat[WT_SENTENCE_SIZE];
    wt_sentence tolls = {""};
    if (now->toll_revenue > 0) {
        wt_append(&tolls, " Its tolls raise %s.", WT_READABLE(now->toll_revenue));
    }
    double change = now->vehicle_hours - before->vehicle_hours;
    if (say_caveat(caveat, table, row)) {
        bool all_said = change < 0 || !wt_outcomes_differ(now, before);
        wt_page_finding(page, "%s%s", caveat, all_said ? tolls.text : "");
        if (all_said) {
            return;
        }
    }
    if (!wt_outcomes_differ(now, before)) {
        wt_page_finding(page,
                        "“%s” differs from “%s” in total travel time by too little to trust at the "
                        "gap reached.%s",
                        name, reference, tolls.text);
        return;
    }
    wt_page_finding(page, "“%s” %s %s (%s) against “%s”.%s", name, change > 0 ? "adds" : "saves",
                    WT_VEHICLE_TIME(fabs(change)),
                    wt_format_percent(percent, before->vehicle_hours, now->vehicle_hours),
                    reference, tolls.text);
}

static void add_table_row(const wt_outcomes *table, int r, wt_page *page) {
    const wt_outcome *now = &table->rows[r].outcome, *before = reference_of(table, r);
    char percent[WT_NUMBER_SIZE], clock[WT_CLOCK_SIZE];
    wt_page_cell(page, "%s", table->rows[r].name);
    wt_page_number(page, now->vehicle_hours);
    wt_page_change(page, r == 0 || wt_saving_is_false(now, before)
                             ? NAN
                             : now->vehicle_hours - before->vehicle_hours);
    wt_page_cell(page, "%s%s", r == 0 ? "–" : wt_format_outcome_change(percent, now, before),
                 is_untrusted(table, r) ? " *" : "");
    wt_page_number(page, shown_delay(now));
    wt_page_number(page, now->vehicle_distance * wt_distance_unit_of(table->length_unit).scale);
    wt_page_number(page, now->toll_revenue > 0 ? now->toll_revenue : NAN);
    wt_page_cell(page, "%s", wt_format_clock(clock, wt_whole_minutes(now->peak_time_h)));
    wt_page_number(page, now->hours_over_capacity);
}

static bool any_untrusted(const wt_outcomes *table) {
    for (int r = 1; r < table->count; r++) {
        if (is_untrusted(table, r)) {
            return true;
        }
    }
    return false;
}

void wt_outcomes_to_page(const wt_outcomes *table, wt_page *page) {
    const char *distance = wt_distance_unit_of(table->length_unit).heading;
    wt_page_table(page, "Totals over the run",
                  (const char *const[]){"Scenario", "Vehicle-hours", "Change", "Change (%)",
                                        "Delay (vehicle-hours)", distance, "Toll revenue", "Peak",
                                        "Hours over capacity", NULL},
                  any_untrusted(table) ? "* Too small to trust at the gap reached." : NULL);
    for (int r = 0; r < table->count; r++) {
        add_table_row(table, r, page);
    }
}

bool wt_outcomes_draw(const wt_outcomes *table, wt_figures *figures, wt_error *error) {
    const char *labels[MOST_BARS];
    double changes[MOST_BARS];
    int count = 0;
    for (int r = 1; r < table->count && count < MOST_BARS; r++) {
        const wt_outcome *now = &table->rows[r].outcome, *before = reference_of(table, r);
        labels[count] = table->rows[r].name;
        changes[count] = now->vehicle_hours - before->vehicle_hours;
        count += !wt_saving_is_false(now, before);
    }
    wt_bars bars = {.name = "changes",
                    .title = "Change in total travel time",
                    .caption = count == MOST_BARS && count + 1 < table->count
                                   ? "Only the first runs are shown."
                               : count + 1 < table->count
                                   ? "Runs that seem to save time by stranding trips are left out."
                                   : NULL,
                    .value_label = "Change (vehicle-hours)",
                    .changes = true,
                    .count = count,
                    .labels = labels,
                    .values = changes};
    return count < 2 || wt_figures_add_bars(figures, &bars, error);
}

static void add_text_row(const wt_outcomes *table, int r, int width, wt_digest *digest) {
    const wt_outcome *now = &table->rows[r].outcome, *before = reference_of(table, r);
    char hours[WT_NUMBER_SIZE], percent[WT_NUMBER_SIZE], delay[WT_NUMBER_SIZE];
    char revenue[WT_NUMBER_SIZE], clock[WT_CLOCK_SIZE];
    wt_digest_text(digest, "%-*s %14s%10s%c %11s %12s  %s", width, table->rows[r].name,
                   wt_format_readable(hours, now->vehicle_hours),
                   r == 0 ? "" : wt_format_outcome_change(percent, now, before),
                   is_untrusted(table, r) ? '*' : ' ', wt_format_readable(delay, shown_delay(now)),
                   wt_format_readable(revenue, now->toll_revenue),
                   wt_format_clock(clock, wt_whole_minutes(now->peak_time_h)));
}

void wt_outcomes_to_digest(const wt_outcomes *table, wt_digest *digest) {
    int shown = table->count < MOST_PRINTED ? table->count : MOST_PRINTED;
    int width = (int)strlen("Scenario");
    for (int r = 0; r < shown; r++) {
        int length = (int)strlen(table->rows[r].name);
        width = length > width ? length : width;
    }
    wt_digest_text(digest, "%-*s %14s %9s  %11s %12s  %s", width, "Scenario", "Vehicle-hours",
                   "Change", "Delay (h)", "Toll revenue", "Peak");
    for (int r = 0; r < shown; r++) {
        add_text_row(table, r, width, digest);
    }
    if (shown < table->count) {
        wt_digest_text(digest, "... and %d more in comparison.csv", table->count - shown);
    }
    if (any_untrusted(table)) {
        wt_digest_text(digest,
                       "* too small to trust at the gap reached; a smaller --gap may settle it");
    }
    char caveat[WT_SENTENCE_SIZE];
    for (int r = 1, said = 0; r < shown && said < MOST_FINDINGS; r++) {
        if (say_caveat(caveat, table, r)) {
            wt_digest_text(digest, "%s", caveat);
            said++;
        }
    }
    add_warnings(table, digest);
}

wt_digest wt_outcomes_digest(const wt_outcomes *table) {
    wt_digest digest = {0};
    wt_outcomes_to_digest(table, &digest);
    return digest;
}

static void add_extremes(const wt_outcomes *table, wt_page *page) {
    const wt_outcome_row *least = table->rows, *most = table->rows;
    for (const wt_outcome_row *row = table->rows; row < table->rows + table->count; row++) {
        bool less = row->outcome.vehicle_hours < least->outcome.vehicle_hours;
        least = less && !wt_saving_is_false(&row->outcome, &least->outcome) ? row : least;
        most = row->outcome.vehicle_hours > most->outcome.vehicle_hours ? row : most;
    }
    char low[WT_NUMBER_SIZE], high[WT_NUMBER_SIZE], count[WT_NUMBER_SIZE];
    wt_format_readable(low, least->outcome.vehicle_hours);
    wt_format_readable(high, most->outcome.vehicle_hours);
    wt_page_headline(page, "Runs", wt_format_readable(count, table->count), "");
    wt_page_headline(page, "Least travel time", low, "vehicle-hours");
    wt_page_headline(page, "Most travel time", high, "vehicle-hours");
    wt_page_finding(page, "Total travel time is least in “%s” and most in “%s”.", least->name,
                    most->name);
}

wt_page *wt_sweep_page(const wt_outcomes *table, const char *network, const wt_study *base,
                       wt_figures *figures, wt_error *error) {
    wt_page *page = wt_outcomes_draw(table, figures, error)
                        ? wt_page_create("A sweep of scenarios", network, error)
                        : NULL;
    if (page) {
        add_extremes(table, page);
        wt_outcomes_to_page(table, page);
        for (int r = 1; r < table->count && table->count <= MOST_FINDINGS; r++) {
            wt_outcome_finding(table, r, page);
        }
        wt_worth_table(table, page);
        wt_page_assumption(page, "A run of an alternative is compared with the base's run for the "
                                 "same values; a run of the base, with the first run.");
        wt_page_study(page, base, table->rows[0].name, NULL);
    }
    return page;
}
