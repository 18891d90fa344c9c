#include "report/findings/compare_report.h"

#include "report/findings/outcomes_report.h"
#include "report/words.h"

#include <math.h>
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
    return one->evaluation.slice_count > 1 && wt_outcomes_differ(now, before);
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
    double base = table->rows[0].outcome.vehicle_hours;
    char value[WT_NUMBER_SIZE], unit[WT_LABEL_SIZE];
    wt_page_headline(page, table->rows[0].name, wt_format_readable(value, base), "vehicle-hours");
    for (int s = 1; s < table->count && s <= MOST_HEADLINES; s++) {
        double hours = table->rows[s].outcome.vehicle_hours;
        snprintf(unit, sizeof unit, "%s vehicle-hours", wt_format_readable(value, hours));
        wt_page_headline(page, table->rows[s].name, wt_format_percent(value, base, hours), unit);
    }
}

static void add_link_table(const char *name, const wt_differences *found, wt_page *page) {
    char title[WT_SENTENCE_SIZE], label[WT_LABEL_SIZE];
    snprintf(title, sizeof title, "%s: the links that gain and lose most traffic", name);
    wt_page_table(page, title,
                  (const char *const[]){"Link", "Vehicles in the base", "Vehicles", "Change",
                                        "Peak load / capacity", NULL},
                  NULL);
    for (int i = 0, shown = 0; i < found->link_count && shown < TABLE_ROWS; i++) {
        const wt_link_difference *d = &found->links[i];
        if (d->trusted) {
            shown++;
            wt_page_cell(page, "%s", wt_link_label(label, d->network, d->link));
            wt_page_number(page, d->base.volume);
            wt_page_number(page, d->alternative.volume);
            wt_page_change(page, d->alternative.volume - d->base.volume);
            wt_page_number(page, d->alternative.peak_saturation);
        }
    }
}

static void add_pair_table(const char *name, const wt_road_system *system,
                           const wt_differences *found, wt_page *page) {
    char title[WT_SENTENCE_SIZE], note[WT_SENTENCE_SIZE];
    snprintf(title, sizeof title, "%s: the trips that gain and lose most", name);
    snprintf(note, sizeof note,
             "Times are means over the run, in %s. Cost is time plus what tolls and distance are "
             "worth.",
             wt_network_time_unit(system->network));
    wt_page_table(page, title,
                  (const char *const[]){"From", "To", "Class", "Trips", "Time in the base",
                                        "Change in time", "Change in cost", "In all (h)", NULL},
                  note);
    for (int i = 0, shown = 0; i < found->pair_count && shown < TABLE_ROWS; i++) {
        const wt_pair_difference *d = &found->pairs[i];
        if (d->trusted) {
            shown++;
            wt_page_cell(page, "%s", wt_zone_name(system->network, d->base.origin));
            wt_page_cell(page, "%s", wt_zone_name(system->network, d->base.destination));
            wt_page_cell(page, "%s", wt_names_at(&system->class_names, d->alternative.class_index));
            wt_page_number(page, d->alternative.volume);
            wt_page_number(page, d->base.time);
            wt_page_change(page, d->alternative.time - d->base.time);
            wt_page_change(page, d->alternative.cost - d->base.cost);
            wt_page_change(page, d->cost_hours);
        }
    }
}

static void add_class_table(const wt_comparison *comparison, wt_page *page) {
    wt_page_table(page, "Totals by class",
                  (const char *const[]){"Scenario", "Class", "Trips", "Vehicle-hours", "Cost (h)",
                                        "Distance", NULL},
                  NULL);
    for (int s = 0; s < comparison->count; s++) {
        const wt_road_system *system = &comparison->cases[s].study->system;
        for (int c = 0; system->class_count > 1 && c < system->class_count; c++) {
            wt_class_totals totals =
                wt_pairs_class_totals(&comparison->cases[s].evaluation.pairs, c);
            wt_page_cell(page, "%s", comparison->table.rows[s].name);
            wt_page_cell(page, "%s", wt_names_at(&system->class_names, c));
            wt_page_number(page, totals.trips);
            wt_page_number(page, totals.time * system->network->unit_hours);
            wt_page_number(page, totals.cost * system->network->unit_hours);
            wt_page_number(page, totals.distance);
        }
    }
}

static void add_alternative(const wt_comparison *comparison, int scenario, wt_page *page) {
    const char *name = comparison->table.rows[scenario].name;
    const wt_differences *found = &comparison->differences[scenario];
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
    add_link_table(name, found, page);
    add_pair_table(name, &comparison->cases[scenario].study->system, found, page);
}

static void add_assumptions(const wt_comparison *comparison, wt_page *page) {
    const wt_study *base = comparison->cases[0].study;
    wt_page_assumption(page,
                       "The run lasts %g h, in slices of %g min. Each is a static equilibrium for "
                       "the demand at its middle, solved to a relative gap of %g. The map labels a "
                       "slice by its start.",
                       base->run.hours, 60 * base->run.step_h, base->run.gap);
    wt_page_assumption(page, "No queue carries over from one slice to the next. Drivers change "
                             "route, but not their time of travel, mode or destination.");
    for (int s = 0; s < comparison->count; s++) {
        wt_page_study(page, comparison->cases[s].study, comparison->table.rows[s].name,
                      s > 0 ? base : NULL);
    }
}

wt_page *wt_compare_page(const wt_comparison *comparison, const char *network,
                         wt_frames *const *frames, wt_error *error) {
    char subtitle[WT_SENTENCE_SIZE];
    snprintf(subtitle, sizeof subtitle, "On %s, against the base “%s”", network,
             comparison->table.rows[0].name);
    wt_page *page = wt_page_create("Scenarios compared", subtitle, error);
    if (!page) {
        return NULL;
    }
    add_headlines(&comparison->table, page);
    wt_outcomes_to_page(&comparison->table, page);
    add_class_table(comparison, page);
    for (int s = 0; s < comparison->count; s++) {
        wt_page_scenario(page, comparison->table.rows[s].name, frames[s]);
        if (s > 0 && s <= MOST_DETAILED) {
            add_alternative(comparison, s, page);
        }
    }
    add_assumptions(comparison, page);
    return page;
}

wt_digest wt_compare_digest(const wt_comparison *comparison) {
    wt_digest digest = wt_outcomes_digest(&comparison->table);
    for (int s = 1; s < comparison->count && s <= MOST_TOLD; s++) {
        char finding[WT_SENTENCE_SIZE];
        for (int i = 0, said = 0; i < FINDING_COUNT; i++) {
            if (!say_finding(finding, comparison, s, i)) {
                continue;
            }
            if (said++ == 0) {
                wt_digest_text(&digest, "\n%s", comparison->table.rows[s].name);
            }
            wt_digest_text(&digest, "  %s", finding);
        }
    }
    wt_digest_text(&digest, "%s", "");
    return digest;
}
