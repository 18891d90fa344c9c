/* The table of outcomes for people: on the terminal, in the report and as a figure. */
#include "cli/outcomes.h"

#include "base/number.h"
#include "cli/print.h"
#include "cli/words.h"

#include <math.h>
#include <string.h>

enum {
    MOST_FINDINGS = 8,
    MOST_BARS = 40,
    MOST_PRINTED = 40,
    SENTENCE_SIZE = 512
};

static const wt_outcome *reference_of(const wt_outcomes *table, int row) {
    return &table->rows[table->rows[row].reference].outcome;
}

/* Fills `text` and returns true if the row needs warning number `which`. */
static bool row_warning(char text[SENTENCE_SIZE], const wt_outcome_row *row, int which) {
    char trips[WT_NUMBER_SIZE];
    if (which == 0) {
        snprintf(text, SENTENCE_SIZE,
                 "\"%.200s\" leaves %s trips without a route. Its totals do not count them.",
                 row->name, wt_format_readable(trips, row->outcome.unreachable_trips));
        return row->outcome.unreachable_trips > 0;
    }
    snprintf(
        text, SENTENCE_SIZE,
        "\"%.200s\" did not reach its gap (the worst is %.1e). Raise --max-iterations or --gap.",
        row->name, row->outcome.relative_gap);
    return !row->outcome.converged;
}

static void add_finding(const wt_outcomes *table, int r, wt_page *page) {
    const wt_outcome_row *row = &table->rows[r];
    const char *reference = table->rows[row->reference].name;
    const wt_outcome *now = &row->outcome, *before = reference_of(table, r);
    char hours[WT_NUMBER_SIZE], percent[WT_NUMBER_SIZE], revenue[WT_NUMBER_SIZE];
    char tolls[SENTENCE_SIZE] = "";
    if (now->toll_revenue > 0) {
        snprintf(tolls, sizeof tolls, " Its tolls raise %s.",
                 wt_format_readable(revenue, now->toll_revenue));
    }
    double change = now->vehicle_hours - before->vehicle_hours;
    if (!wt_outcomes_differ(now, before)) {
        wt_page_finding(page,
                        "“%s” differs from “%s” in total travel time by too little to trust at the "
                        "gap reached.%s",
                        row->name, reference, tolls);
        return;
    }
    wt_page_finding(page, "“%s” %s %s vehicle-hours (%s) against “%s”.%s", row->name,
                    change > 0 ? "adds" : "saves", wt_format_readable(hours, fabs(change)),
                    wt_format_percent(percent, before->vehicle_hours, now->vehicle_hours),
                    reference, tolls);
}

static void add_table_row(const wt_outcomes *table, int r, wt_page *page) {
    const wt_outcome *now = &table->rows[r].outcome, *before = reference_of(table, r);
    char percent[WT_NUMBER_SIZE], clock[WT_CLOCK_SIZE];
    wt_page_cell(page, "%s", table->rows[r].name);
    wt_page_number(page, now->vehicle_hours);
    wt_page_change(page, r == 0 ? NAN : now->vehicle_hours - before->vehicle_hours);
    wt_page_cell(page, "%s%s",
                 r == 0 ? "–"
                        : wt_format_percent(percent, before->vehicle_hours, now->vehicle_hours),
                 r == 0 || wt_outcomes_differ(now, before) ? "" : " *");
    wt_page_number(page, now->delay_hours);
    wt_page_number(page, now->vehicle_distance);
    wt_page_number(page, now->toll_revenue);
    wt_page_cell(page, "%s", wt_format_clock(clock, wt_whole_minutes(now->peak_time_h)));
    wt_page_number(page, now->hours_over_capacity);
}

static bool any_untrusted(const wt_outcomes *table) {
    for (int r = 1; r < table->count; r++) {
        if (!wt_outcomes_differ(&table->rows[r].outcome, reference_of(table, r))) {
            return true;
        }
    }
    return false;
}

void wt_outcomes_to_page(const wt_outcomes *table, wt_page *page) {
    char distance[WT_LABEL_SIZE], warning[SENTENCE_SIZE];
    snprintf(distance, sizeof distance, "Distance (%s)", table->length_unit);
    wt_page_table(page, "Totals over the run",
                  (const char *const[]){"Scenario", "Vehicle-hours", "Change", "Change (%)",
                                        "Delay (h)", distance, "Toll revenue", "Peak",
                                        "Hours over capacity", NULL},
                  any_untrusted(table) ? "* Too small to trust at the gap reached." : NULL);
    for (int r = 0, warned = 0; r < table->count; r++) {
        add_table_row(table, r, page);
        if (r > 0 && table->count <= MOST_FINDINGS) {
            add_finding(table, r, page);
        }
        for (int which = 0; which < 2; which++) {
            if (row_warning(warning, &table->rows[r], which) && warned++ < MOST_FINDINGS) {
                wt_page_warning(page, "%s", warning);
            }
        }
    }
}

static void describe_section(wt_page *page, const char *name, const wt_section *section,
                             const wt_section *in_base) {
    char text[4 * SENTENCE_SIZE] = "";
    for (size_t k = 0; k < section->count; k++) {
        const wt_key *key = &section->keys[k], *same = wt_section_key(in_base, key->name);
        size_t used = strlen(text);
        int shown = wt_fitting_bytes(key->value, 200);
        if (!same || strcmp(same->value, key->value) != 0) {
            snprintf(text + used, sizeof text - used, "%s%s = %.*s%s", used ? "; " : "", key->name,
                     shown, key->value, key->value[shown] ? " …" : "");
        }
    }
    if (*text) {
        wt_page_assumption(page, "In “%s”, [%s] has %s.", name, section->title, text);
    }
}

void wt_describe_study(wt_page *page, const char *name, const wt_study *study,
                       const wt_study *base) {
    const wt_keys *keys = &study->keys;
    for (int s = 0; s < (int)keys->count; s++) {
        describe_section(page, name, &keys->sections[s],
                         base ? wt_keys_find(&base->keys, wt_names_at(&keys->titles, s)) : NULL);
    }
    for (int i = 0; i < study->assumptions.count; i++) {
        const char *sentence = wt_names_at(&study->assumptions, i);
        if (!base || wt_names_find(&base->assumptions, sentence) < 0) {
            wt_page_assumption(page, "In “%s”: %s", name, sentence);
        }
    }
}

bool wt_outcomes_draw(const wt_outcomes *table, wt_figures *figures, wt_error *error) {
    const char *labels[MOST_BARS];
    double changes[MOST_BARS];
    int count = 0;
    for (int r = 1; r < table->count && count < MOST_BARS; r++, count++) {
        labels[count] = table->rows[r].name;
        changes[count] =
            table->rows[r].outcome.vehicle_hours - reference_of(table, r)->vehicle_hours;
    }
    wt_bars bars = {.name = "changes",
                    .title = "Change in total travel time",
                    .caption = count + 1 < table->count ? "Only the first runs are shown." : NULL,
                    .value_label = "Change (vehicle-hours)",
                    .changes = true,
                    .count = count,
                    .labels = labels,
                    .values = changes};
    return count < 2 || wt_figures_add_bars(figures, &bars, error);
}

static void print_row(const wt_outcomes *table, int r, int width, const wt_call *call) {
    const wt_outcome *now = &table->rows[r].outcome, *before = reference_of(table, r);
    char hours[WT_NUMBER_SIZE], percent[WT_NUMBER_SIZE], delay[WT_NUMBER_SIZE];
    char revenue[WT_NUMBER_SIZE], clock[WT_CLOCK_SIZE];
    wt_say(call, "%-*s %14s %9s%c %11s %12s  %s", width, table->rows[r].name,
           wt_format_readable(hours, now->vehicle_hours),
           r == 0 ? "" : wt_format_percent(percent, before->vehicle_hours, now->vehicle_hours),
           r == 0 || wt_outcomes_differ(now, before) ? ' ' : '*',
           wt_format_readable(delay, now->delay_hours),
           wt_format_readable(revenue, now->toll_revenue),
           wt_format_clock(clock, wt_whole_minutes(now->peak_time_h)));
}

void wt_outcomes_tell(const wt_outcomes *table, wt_call *call) {
    int shown = table->count < MOST_PRINTED ? table->count : MOST_PRINTED;
    int width = (int)strlen("Scenario");
    for (int r = 0; r < shown; r++) {
        int length = (int)strlen(table->rows[r].name);
        width = length > width ? length : width;
    }
    wt_say(call, "%-*s %14s %9s  %11s %12s  %s", width, "Scenario", "Vehicle-hours", "Change",
           "Delay (h)", "Toll revenue", "Peak");
    for (int r = 0; r < shown; r++) {
        print_row(table, r, width, call);
    }
    if (shown < table->count) {
        wt_say(call, "... and %d more in comparison.csv", table->count - shown);
    }
    if (any_untrusted(table)) {
        wt_say(call, "* too small to trust at the gap reached; a smaller --gap may settle it");
    }
    char warning[SENTENCE_SIZE];
    for (int r = 0, warned = 0; r < table->count; r++) {
        call->gap_missed |= !table->rows[r].outcome.converged;
        for (int which = 0; which < 2; which++) {
            if (row_warning(warning, &table->rows[r], which) && warned++ < MOST_FINDINGS) {
                wt_warn("%s", warning);
            }
        }
    }
}
