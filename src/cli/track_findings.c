/* What a tracking run comes to, for people: the closing summary and report.html. */
#include "base/memory.h"
#include "base/number.h"
#include "cli/print.h"
#include "cli/track.h"
#include "cli/words.h"
#include "report/drawing.h"

#include <stdarg.h>
#include <string.h>

enum {
    SENTENCE_SIZE = 400,
    BUSIEST_TOLD = 3,
    BUSIEST_LISTED = 10
};

static const char methods_note[] =
    "Parameter feedback sets the standard; prediction-correction and hold read the demand itself.";

/* A sentence that is built in parts, and stays empty if there is nothing to say. */
typedef struct sentence {
    char text[SENTENCE_SIZE];
} sentence;

WT_PRINTF(2, 3) static void append(sentence *words, const char *format, ...) {
    size_t length = strlen(words->text);
    va_list values;
    va_start(values, format);
    vsnprintf(words->text + length, sizeof words->text - length, format, values);
    va_end(values);
}

/* Both give a text that lasts to the end of the block. */
#define READABLE(value) wt_format_readable((char[WT_NUMBER_SIZE]){0}, (double)(value))
#define MOMENT(run, hours) moment((char[WT_CLOCK_SIZE]){0}, run, hours)

/* Runs of up to a day go by the clock, and longer ones by the hour, as in the figures. */
static const char *moment(char text[WT_CLOCK_SIZE], const wt_track_run *run, double hours) {
    if (run->score.hours > 24) {
        snprintf(text, WT_CLOCK_SIZE, "hour %g", round(10 * hours) / 10);
    } else if (hours > 24 - WT_SAME_TIME) {
        snprintf(text, WT_CLOCK_SIZE, "24:00");
    } else {
        wt_format_clock(text, hours);
    }
    return text;
}

static void on_travel_time(const wt_track_run *run, sentence *words) {
    const wt_track_score *score = &run->score;
    append(words, "%s vehicle-hours", READABLE(score->totals.vehicle_hours));
    if (score->counted_from_h > 0) {
        append(words, " from %s on", MOMENT(run, score->counted_from_h));
    }
    append(words, ", of which %s are delay", READABLE(score->totals.delay_hours));
}

static void on_start_up(const wt_track_run *run, sentence *words) {
    if (run->score.counted_from_h > 0) {
        append(words, "%s; for whole-run totals use --method parameter-feedback",
               run->score.settled_h == run->score.counted_from_h ? "the start-up"
                                                                 : "the first half of the run");
    }
}

static void on_settling(const wt_track_run *run, sentence *words) {
    const wt_track_score *score = &run->score;
    if (run->plan->methods[0] == WT_METHOD_PARAMETER_FEEDBACK) {
        append(words, "the demand is known, so there is nothing to settle");
    } else if (isnan(score->settled_h)) {
        append(words,
               "never settled within 1%%: in the second half the demand is off by up to %s%%",
               READABLE(100 * score->largest_demand_error));
    } else {
        append(words, "settled within 1%% of the demand from %s", MOMENT(run, score->settled_h));
        if (!isnan(score->exact_h)) {
            append(words, ", within a millionth from %s", MOMENT(run, score->exact_h));
        }
    }
}

static void on_gap(const wt_track_run *run, sentence *words) {
    if (isnan(run->score.largest_gap)) {
        append(words, "none: gradient flow does not conserve flow while demand moves");
    } else {
        append(words, "at most %.1e over all samples", run->score.largest_gap);
    }
}

static void on_reference(const wt_track_run *run, sentence *words) {
    const wt_track_plan *plan = run->plan;
    if (plan->check_count == 0) {
        append(words, "not checked%s",
               run->options.reference == WT_REFERENCE_AUTO
                   ? ": too large for GLPK to be quick; --reference glpk insists"
                   : "");
        return;
    }
    append(words, "at most %s veh/h on any link in the second half; ",
           READABLE(run->score.reference_error));
    if (plan->check_count == plan->sample_count) {
        append(words, "all samples checked");
    } else {
        append(words, "%s of %s samples checked", READABLE(plan->check_count),
               READABLE(plan->sample_count));
    }
}

static void on_horizon(const wt_track_run *run, sentence *words) {
    const wt_track_score *score = &run->score;
    double horizon_h = run->study->tracker.horizon_h;
    if (score->expected_flow.count > 0) {
        append(words, "%g h ahead, link flows are off by %s veh/h (RMSE); hold's by %s", horizon_h,
               READABLE(wt_tally_rmse(&score->expected_flow)),
               READABLE(wt_tally_rmse(&score->held_flow)));
    } else if (horizon_h > 0) {
        append(words, "not scored, since %g h ahead lies beyond the run", horizon_h);
    }
}

static void on_peak(const wt_track_run *run, sentence *words) {
    const wt_track_score *score = &run->score;
    append(words, "%s, with %s vehicles on the road", MOMENT(run, score->peak.time_h),
           READABLE(score->peak.vehicle_hours));
    if (score->totals.links_over_capacity > 0) {
        append(words, " and %s of %s links over capacity",
               READABLE(score->totals.links_over_capacity),
               READABLE(run->study->system.network->link_count));
    }
}

static void on_missed_gap(const wt_track_run *run, sentence *words) {
    append(words,
           "the gap of %g was not reached at %s of %s samples, first at %s; samples.csv marks "
           "them; raise --max-iterations or --gap",
           run->study->run.gap, READABLE(run->score.missed_count),
           READABLE(run->plan->sample_count), MOMENT(run, run->score.first_missed_h));
}

static const struct {
    const char *label;
    void (*compose)(const wt_track_run *run, sentence *words);
} findings[] = {{"Tracking", on_settling},
                {"Distance from GLPK", on_reference},
                {"Relative gap", on_gap},
                {"Looking ahead", on_horizon},
                {"Total travel time", on_travel_time},
                {"Not in the totals", on_start_up},
                {"Peak", on_peak}};

static void tell_busiest(const wt_track_run *run) {
    const wt_network *network = run->study->system.network;
    const wt_track_peak *peak = &run->score.peak;
    size_t busiest[BUSIEST_TOLD];
    int count = wt_largest(peak->flow, (size_t)network->link_count, busiest, BUSIEST_TOLD);
    for (int i = 0; i < count; i++) {
        char label[WT_LABEL_SIZE];
        sentence words = {""};
        append(&words, "%s: %s veh/h", wt_link_label(label, network, (int)busiest[i]),
               READABLE(peak->flow[busiest[i]]));
        if (!isnan(peak->saturation[busiest[i]])) {
            append(&words, ", %.0f%% of capacity", 100 * peak->saturation[busiest[i]]);
        }
        wt_say(run->call, "  %-20s%s", i == 0 ? "Busiest links then" : "", words.text);
    }
}

static void tell_methods(const wt_track_run *run) {
    wt_say(run->call, "Link flow errors in the second half (veh/h)");
    wt_say(run->call, "  %-23s%10s%10s", "", "RMSE", "largest");
    for (int i = 0; i < run->plan->method_count; i++) {
        const wt_tally *tally = &run->score.flow_error[i];
        wt_say(run->call, "  %-23s%10s%10s", wt_method_names[run->plan->methods[i]],
               READABLE(wt_tally_rmse(tally)), READABLE(tally->largest));
    }
    wt_say(run->call, "  %s", methods_note);
}

static void on_run(const wt_track_run *run, sentence *words) {
    append(words, "%g hour%s in %s samples, by %s", run->score.hours,
           run->score.hours == 1 ? "" : "s", READABLE(run->plan->sample_count),
           wt_method_names[run->plan->methods[0]]);
}

void wt_track_tell(const wt_track_run *run) {
    sentence words = {""};
    on_run(run, &words);
    wt_say(run->call, "Tracked %s: %s", run->study->name, words.text);
    for (size_t i = 0; i < WT_COUNT(findings); i++) {
        words = (sentence){""};
        findings[i].compose(run, &words);
        if (*words.text) {
            wt_say(run->call, "  %-20s%s", findings[i].label, words.text);
        }
    }
    tell_busiest(run);
    if (run->plan->method_count > 1) {
        tell_methods(run);
    }
    wt_say(run->call, "Results are in %s%s", wt_output_folder(run->call->output),
           run->call->plots ? "; start with report.html" : "");
    if (run->score.missed_count > 0) {
        words = (sentence){""};
        on_missed_gap(run, &words);
        wt_warn("%s", words.text);
    }
}

static void add_findings(const wt_track_run *run, wt_page *page) {
    const wt_track_score *score = &run->score;
    sentence words = {"vehicle-hours"};
    if (score->counted_from_h > 0) {
        append(&words, " from %s on", MOMENT(run, score->counted_from_h));
    }
    wt_page_headline(page, "Total travel time", READABLE(score->totals.vehicle_hours), words.text);
    wt_page_headline(page, "Delay", READABLE(score->totals.delay_hours), words.text);
    wt_page_headline(page, "Peak", MOMENT(run, score->peak.time_h), "most vehicles on the road");
    wt_page_headline(page, "Settled",
                     isnan(score->settled_h) ? "never" : MOMENT(run, score->settled_h),
                     "within 1% of the demand");
    for (size_t i = 0; i < WT_COUNT(findings); i++) {
        words = (sentence){""};
        findings[i].compose(run, &words);
        if (*words.text) {
            wt_page_finding(page, "%s: %s.", findings[i].label, words.text);
        }
    }
    if (score->missed_count > 0) {
        words = (sentence){""};
        on_missed_gap(run, &words);
        wt_page_warning(page, "Not converged: %s.", words.text);
    }
}

static void add_tables(const wt_track_run *run, wt_page *page) {
    const wt_network *network = run->study->system.network;
    const wt_track_peak *peak = &run->score.peak;
    char label[WT_LABEL_SIZE];
    snprintf(label, sizeof label, "Time (%s)", wt_network_time_unit(network));
    const char *load = wt_network_has_capacities(network) ? "Load (% of capacity)" : NULL;
    wt_page_table(page, "Busiest links at the peak",
                  (const char *const[]){"Link", "Flow (veh/h)", label, load, NULL}, NULL);
    size_t busiest[BUSIEST_LISTED];
    int count = wt_largest(peak->flow, (size_t)network->link_count, busiest, BUSIEST_LISTED);
    for (int i = 0; i < count; i++) {
        wt_page_cell(page, "%s", wt_link_label(label, network, (int)busiest[i]));
        wt_page_number(page, peak->flow[busiest[i]]);
        wt_page_number(page, peak->time[busiest[i]]);
        if (load) {
            wt_page_number(page, 100 * peak->saturation[busiest[i]]);
        }
    }
    wt_page_table(page, "Link flow errors in the second half",
                  (const char *const[]){"Method", "RMSE (veh/h)", "Largest (veh/h)", NULL},
                  methods_note);
    for (int i = 0; run->plan->method_count > 1 && i < run->plan->method_count; i++) {
        wt_page_cell(page, "%s", wt_method_names[run->plan->methods[i]]);
        wt_page_number(page, wt_tally_rmse(&run->score.flow_error[i]));
        wt_page_number(page, run->score.flow_error[i].largest);
    }
}

static void add_assumptions(const wt_track_run *run, wt_page *page) {
    const wt_tracker_design *design = run->plan->design;
    wt_schedule schedule = run->plan->schedule;
    wt_page_assumption(page, "Each sample is a static equilibrium: no queue carries over.");
    if (design) {
        wt_page_assumption(page,
                           "The tracker starts from no demand. Its model of each layer is a "
                           "constant and %d sinusoid%s%s (gain = %s).",
                           design->frequency_count, design->frequency_count == 1 ? "" : "s",
                           design->decay_rate > 0 ? ", with a decaying residual" : "",
                           wt_tracker_gain_names[design->gain]);
    }
    if (run->plan->methods[0] != WT_METHOD_PARAMETER_FEEDBACK) {
        sentence words = {""};
        if (schedule.interval_h > 0) {
            append(&words, "every %g min", 60 * schedule.interval_h);
        }
        wt_page_assumption(page, "Demand is measured %s, with a delay of %g min and %g%% noise.",
                           *words.text ? words.text : "continuously", 60 * schedule.delay_h,
                           100 * run->study->tracker.noise);
    }
    for (int i = 0; i < run->study->assumptions.count; i++) {
        wt_page_assumption(page, "%s", wt_names_at(&run->study->assumptions, i));
    }
}

bool wt_track_write_page(const wt_track_run *run, const wt_figures *figures, wt_error *error) {
    sentence subtitle = {"The equilibrium tracked for "};
    on_run(run, &subtitle);
    wt_page *page = wt_page_create(run->study->name, subtitle.text, error);
    if (!page) {
        return false;
    }
    add_findings(run, page);
    add_tables(run, page);
    add_assumptions(run, page);
    wt_page_scenario(page, run->study->name, run->history.frames);
    wt_page_start_up(page, run->score.counted_from_h);
    bool ok = wt_page_write(page, figures, run->call->output, error);
    wt_page_free(page);
    return ok;
}
