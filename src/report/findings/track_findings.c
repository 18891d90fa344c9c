/* What a tracking run comes to, for people: the closing summary and report.html. */
#include "base/memory.h"
#include "report/draw/drawing.h"
#include "report/findings/track_report.h"
#include "report/words.h"

#include <stdarg.h>
#include <string.h>

enum {
    BUSIEST_LISTED = 10
};

static const char methods_note[] =
    "Parameter feedback sets the standard; prediction-correction and hold read the demand itself.";

/* A sentence that is built in parts, and stays empty if there is nothing to say. */
typedef struct sentence {
    char text[WT_SENTENCE_SIZE];
} sentence;

WT_PRINTF(2, 3) static void append(sentence *words, const char *format, ...) {
    size_t length = strlen(words->text);
    va_list values;
    va_start(values, format);
    vsnprintf(words->text + length, sizeof words->text - length, format, values);
    va_end(values);
}

/* Gives a text that lasts to the end of the block. */
#define MOMENT(run, hours) moment((char[WT_CLOCK_SIZE]){0}, run, hours)

/* Runs of up to a day go by the clock, and longer ones by the hour, as in the figures. */
static const char *moment(char text[WT_CLOCK_SIZE], const wt_track_run *run, double hours) {
    if (run->score.hours > 24) {
        snprintf(text, WT_CLOCK_SIZE, "hour %g", round(10 * hours) / 10);
    } else {
        wt_format_clock(text, hours);
    }
    return text;
}

static void on_travel_time(const wt_track_run *run, sentence *words) {
    const wt_track_score *score = &run->score;
    append(words, "%s vehicle-hours", WT_READABLE(score->totals.vehicle_hours));
    if (score->counted_from_h > score->start_h) {
        append(words, " from %s on", MOMENT(run, score->counted_from_h));
    }
    append(words, ", of which %s are delay", WT_READABLE(score->totals.delay_hours));
}

static void on_response(const wt_track_run *run, sentence *words) {
    if (run->study->elasticities) {
        append(words, "%s trips are given up and %s are new", WT_READABLE(run->score.trips_lost),
               WT_READABLE(run->score.trips_gained));
    }
}

static void on_start_up(const wt_track_run *run, sentence *words) {
    if (run->score.counted_from_h > run->score.start_h) {
        append(words,
               "%s; for whole-run totals give --set tracker.warm_up=24h, or use --method "
               "parameter-feedback",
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
               WT_READABLE(100 * score->largest_demand_error));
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
               run->reference == WT_REFERENCE_AUTO
                   ? ", being too large for GLPK to be quick; --reference glpk insists"
                   : "");
        return;
    }
    append(words, "at most %s veh/h on any link in the second half; ",
           WT_READABLE(run->score.reference_error));
    if (plan->check_count == plan->sample_count) {
        append(words, "all samples checked");
    } else {
        append(words, "%s of %s samples checked", WT_READABLE(plan->check_count),
               WT_READABLE(plan->sample_count));
    }
}

static void on_horizon(const wt_track_run *run, sentence *words) {
    const wt_track_score *score = &run->score;
    double horizon_h = run->study->tracker.horizon_h;
    if (score->expected_flow.count > 0) {
        append(words, "%g h ahead, link flows are off by %s veh/h (RMSE); hold's by %s", horizon_h,
               WT_READABLE(wt_tally_rmse(&score->expected_flow)),
               WT_READABLE(wt_tally_rmse(&score->held_flow)));
    } else if (horizon_h > 0) {
        append(words, "not scored, since %g h ahead lies beyond the run", horizon_h);
    }
}

static void on_peak(const wt_track_run *run, sentence *words) {
    const wt_track_score *score = &run->score;
    append(words, "%s, with %s vehicles on the road", MOMENT(run, score->peak.time_h),
           WT_READABLE(score->peak.vehicle_hours));
    if (score->totals.links_over_capacity > 0) {
        append(words, " and %s of %s links over capacity",
               WT_READABLE(score->totals.links_over_capacity),
               WT_READABLE(run->study->system.network->link_count));
    }
}

static const struct {
    const char *label;
    void (*compose)(const wt_track_run *run, sentence *words);
} findings[] = {{"Tracking", on_settling},
                {"Distance from GLPK", on_reference},
                {"Relative gap", on_gap},
                {"Looking ahead", on_horizon},
                {"Total travel time", on_travel_time},
                {"Response to cost", on_response},
                {"Not in the totals", on_start_up},
                {"Peak", on_peak}};

static void state_methods(const wt_track_run *run, wt_digest *digest) {
    wt_digest_text(digest, "Link flow errors in the second half (veh/h)");
    wt_digest_text(digest, "  %-23s%10s%10s", "", "RMSE", "largest");
    for (int i = 0; i < run->plan->method_count; i++) {
        const wt_tally *tally = &run->score.flow_error[i];
        wt_digest_text(digest, "  %-23s%10s%10s", wt_method_names[run->plan->methods[i]],
                       WT_READABLE(wt_tally_rmse(tally)), WT_READABLE(tally->largest));
    }
    wt_digest_text(digest, "  %s", methods_note);
}

static void on_run(const wt_track_run *run, sentence *words) {
    append(words, "%g hour%s", run->score.hours, run->score.hours == 1 ? "" : "s");
    if (run->score.start_h > 0) {
        append(words, " from %s", MOMENT(run, run->score.start_h));
    }
    append(words, " in %s samples, by %s", WT_READABLE(run->plan->sample_count),
           wt_method_names[run->plan->methods[0]]);
}

static void state_findings(const wt_track_run *run, wt_digest *digest) {
    for (size_t i = 0; i < WT_COUNT(findings); i++) {
        sentence words = {""};
        findings[i].compose(run, &words);
        if (*words.text) {
            wt_digest_finding(digest, findings[i].label, "%s", words.text);
        }
    }
    if (run->score.missed_count > 0) {
        sentence where = {""};
        append(&where, "at %s of %s samples, first at %s; samples.csv marks them",
               WT_READABLE(run->score.missed_count), WT_READABLE(run->plan->sample_count),
               MOMENT(run, run->score.first_missed_h));
        wt_digest_missed_gap(digest, run->study->run.gap, where.text);
    }
}

wt_digest wt_track_digest(const wt_track_run *run) {
    wt_digest digest = {0};
    sentence words = {""};
    on_run(run, &words);
    wt_digest_text(&digest, "Tracked %s: %s", run->study->name, words.text);
    state_findings(run, &digest);
    wt_digest_busiest(&digest, "Busiest links then", run->study->system.network,
                      run->score.peak.flow, run->score.peak.saturation);
    if (run->plan->method_count > 1) {
        state_methods(run, &digest);
    }
    return digest;
}

static void add_findings(const wt_track_run *run, wt_page *page) {
    const wt_track_score *score = &run->score;
    sentence words = {"vehicle-hours"};
    if (score->counted_from_h > score->start_h) {
        append(&words, " from %s on", MOMENT(run, score->counted_from_h));
    }
    wt_page_headline(page, "Total travel time", WT_READABLE(score->totals.vehicle_hours),
                     words.text);
    wt_page_headline(page, "Delay", WT_READABLE(score->totals.delay_hours), words.text);
    wt_page_headline(page, "Peak", MOMENT(run, score->peak.time_h), "most vehicles on the road");
    wt_page_headline(page, "Settled",
                     isnan(score->settled_h) ? "never" : MOMENT(run, score->settled_h),
                     "within 1% of the demand");
    wt_digest digest = {0};
    state_findings(run, &digest);
    wt_page_digest(page, &digest);
}

static void add_tables(const wt_track_run *run, const wt_results *results, wt_page *page) {
    const wt_network *network = run->study->system.network;
    const wt_track_peak *peak = &run->score.peak;
    char label[WT_LABEL_SIZE];
    snprintf(label, sizeof label, "Time (%s)", wt_network_time_unit(network));
    const char *load = wt_network_has_capacities(network) ? "Load (% of capacity)" : NULL;
    wt_page_table(page, "Busiest links at the peak",
                  (const char *const[]){"Link", "Flow (veh/h)", label, load, NULL}, NULL);
    size_t busiest[BUSIEST_LISTED];
    int count = wt_busiest_links(network, peak->flow, busiest, BUSIEST_LISTED);
    for (int i = 0; i < count; i++) {
        wt_page_cell(page, "%s", wt_link_label(label, network, (int)busiest[i]));
        wt_page_number(page, peak->flow[busiest[i]]);
        wt_page_number(page, peak->time[busiest[i]]);
        if (load) {
            wt_page_number(page, 100 * peak->saturation[busiest[i]]);
        }
    }
    static const wt_shown_column errors[] = {{"Method", .column = "method"},
                                             {"RMSE (veh/h)", .column = "flow_rmse"},
                                             {"Largest (veh/h)", .column = "largest_flow_error"},
                                             {0}};
    wt_page_result(
        page, wt_results_find(results, "methods"),
        &(wt_view){"Link flow errors in the second half", methods_note, .columns = errors});
}

static void add_assumptions(const wt_track_run *run, wt_page *page) {
    const wt_tracker_design *design = run->plan->design;
    wt_schedule schedule = run->plan->schedule;
    wt_page_assumption(page, "Each sample is a static equilibrium: no queue carries over.");
    if (design) {
        wt_page_assumption(page,
                           "The tracker starts from no demand%s. Its model of each layer is a "
                           "constant and %d sinusoid%s%s (gain = %s).",
                           run->score.warm ? ", and warms up before the run" : "",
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
    wt_page_study(page, run->study, NULL, NULL);
}

wt_page *wt_track_page(const wt_track_run *run, const wt_results *results, wt_error *error) {
    sentence subtitle = {"The equilibrium tracked for "};
    on_run(run, &subtitle);
    wt_page *page = wt_page_create(run->study->name, subtitle.text, error);
    if (page) {
        add_findings(run, page);
        add_tables(run, results, page);
        add_assumptions(run, page);
        wt_page_scenario(page, run->study->name, run->history.frames);
        wt_page_start_up(page, run->score.counted_from_h);
    }
    return page;
}
