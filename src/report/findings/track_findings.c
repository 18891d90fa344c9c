/* What a tracking run comes to, for people: the closing summary and report.html. */
#include "base/memory.h"
#include "report/findings/edits_report.h"
#include "report/findings/streets_report.h"
#include "report/findings/track_report.h"
#include "report/words.h"

#include <math.h>

static const char methods_note[] =
    "Parameter feedback sets the standard; prediction-correction and hold read the demand itself.";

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

static void on_travel_time(const wt_track_run *run, wt_sentence *words) {
    const wt_track_score *score = &run->score;
    wt_append(words, "%s", WT_VEHICLE_TIME(score->totals.vehicle_hours));
    if (score->counted_from_h > score->start_h) {
        wt_append(words, " from %s on", MOMENT(run, score->counted_from_h));
    }
    wt_append(words, ", with %s of delay", WT_VEHICLE_TIME(score->totals.delay_hours));
}

static void on_response(const wt_track_run *run, wt_sentence *words) {
    if (run->study->elasticities) {
        wt_append(words, "%s trips are given up and %s are new", WT_READABLE(run->score.trips_lost),
                  WT_READABLE(run->score.trips_gained));
    }
}

static void on_start_up(const wt_track_run *run, wt_sentence *words) {
    if (run->score.counted_from_h > run->score.start_h) {
        wt_append(words,
                  "%s; for whole-run totals give --set tracker.warm_up=24h, or use --method "
                  "parameter-feedback",
                  run->score.settled_h == run->score.counted_from_h ? "the start-up"
                                                                    : "the first half of the run");
    }
}

static void on_settling(const wt_track_run *run, wt_sentence *words) {
    const wt_track_score *score = &run->score;
    if (run->plan->methods[0] == WT_METHOD_PARAMETER_FEEDBACK) {
        wt_append(words, "the demand is known, so there is nothing to settle");
    } else if (isnan(score->settled_h)) {
        wt_append(words,
                  "never settled within 1%%: in the second half the demand is off by up to %s%%",
                  WT_READABLE(100 * score->largest_demand_error));
    } else {
        wt_append(words, "settled within 1%% of the demand from %s", MOMENT(run, score->settled_h));
        if (!isnan(score->exact_h)) {
            wt_append(words, ", within a millionth from %s", MOMENT(run, score->exact_h));
        }
    }
}

static void on_gap(const wt_track_run *run, wt_sentence *words) {
    if (isnan(run->score.largest_gap)) {
        wt_append(words, "none: gradient flow does not conserve flow while demand moves");
    } else {
        wt_append(words, "at most %.1e over all samples", run->score.largest_gap);
    }
}

static void on_reference(const wt_track_run *run, wt_sentence *words) {
    const wt_track_plan *plan = run->plan;
    if (plan->check_count == 0) {
        wt_append(words, "not measured%s",
                  run->reference == WT_REFERENCE_AUTO
                      ? ", being too large for GLPK to solve whole; --reference glpk insists"
                      : "");
        return;
    }
    wt_append(words, "at most %s veh/h on any link in the second half; ",
              WT_READABLE(run->score.reference_error));
    if (plan->check_count == plan->sample_count) {
        wt_append(words, "all samples solved whole");
    } else {
        wt_append(words, "%s of %s samples solved whole", WT_READABLE(plan->check_count),
                  WT_READABLE(plan->sample_count));
    }
}

static void on_origins(const wt_track_run *run, wt_sentence *words) {
    const wt_track_plan *plan = run->plan;
    if (run->score.failed_count > 0) {
        wt_append(words, "FAILED at %s of %s samples; do not rely on this run",
                  WT_READABLE(run->score.failed_count), WT_READABLE(run->score.tested_count));
    } else if (run->score.tested_count > 0) {
        wt_append(words, "passed at all %s samples, for ", WT_READABLE(run->score.tested_count));
        if (plan->origins_a_sample == plan->origin_count) {
            wt_append(words, "every origin");
        } else {
            wt_append(words, "%s of %s origins in turn", WT_READABLE(plan->origins_a_sample),
                      WT_READABLE(plan->origin_count));
        }
    }
}

static void on_horizon(const wt_track_run *run, wt_sentence *words) {
    const wt_track_score *score = &run->score;
    double horizon_h = run->study->tracker.horizon_h;
    if (score->expected_flow.count > 0) {
        wt_append(words, "%g h ahead, link flows are off by %s veh/h (RMSE); hold's by %s",
                  horizon_h, WT_READABLE(wt_tally_rmse(&score->expected_flow)),
                  WT_READABLE(wt_tally_rmse(&score->held_flow)));
    } else if (horizon_h > 0) {
        wt_append(words, "not scored, since %g h ahead lies beyond the run", horizon_h);
    }
}

static void on_peak(const wt_track_run *run, wt_sentence *words) {
    const wt_track_score *score = &run->score;
    wt_append(words, "%s, with %s on the road", MOMENT(run, score->peak.time_h),
              WT_COUNTED(score->peak.vehicle_hours, "vehicle"));
}

static void on_capacity(const wt_track_run *run, wt_sentence *words) {
    *words = wt_say_over_capacity(&run->streets, run->score.peak.saturation);
}

static const struct {
    const char *label;
    void (*compose)(const wt_track_run *run, wt_sentence *words);
} findings[] = {{"Tracking", on_settling},
                {"GLPK test by origin", on_origins},
                {"Distance from GLPK", on_reference},
                {"Relative gap", on_gap},
                {"Looking ahead", on_horizon},
                {"Total travel time", on_travel_time},
                {"Response to cost", on_response},
                {"Not in the totals", on_start_up},
                {"Peak", on_peak},
                {"Over capacity then", on_capacity}};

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

static void on_run(const wt_track_run *run, wt_sentence *words) {
    wt_append(words, "%g hour%s", run->score.hours, run->score.hours == 1 ? "" : "s");
    if (run->score.start_h > 0) {
        wt_append(words, " from %s", MOMENT(run, run->score.start_h));
    }
    wt_append(words, " in %s samples, by %s", WT_READABLE(run->plan->sample_count),
              wt_method_names[run->plan->methods[0]]);
}

static void state_findings(const wt_track_run *run, wt_digest *digest) {
    for (size_t i = 0; i < WT_COUNT(findings); i++) {
        wt_sentence words = {""};
        findings[i].compose(run, &words);
        if (*words.text) {
            wt_digest_finding(digest, findings[i].label, "%s", words.text);
        }
    }
    if (run->score.missed_count > 0) {
        wt_sentence where = {""};
        wt_append(&where, "at %s of %s samples, first at %s; samples.csv marks them",
                  WT_READABLE(run->score.missed_count), WT_READABLE(run->plan->sample_count),
                  MOMENT(run, run->score.first_missed_h));
        wt_digest_missed_gap(digest, run->study->run.gap, where.text);
    }
}

static wt_edits edits_of(const wt_track_run *run) {
    const wt_run_settings *span = &run->study->run;
    return (wt_edits){run->study, &run->streets, NULL, {span->start_h, wt_run_end(span)}};
}

wt_digest wt_track_digest(const wt_track_run *run, const wt_results *results) {
    wt_digest digest = {0};
    wt_sentence words = {""};
    on_run(run, &words);
    wt_digest_text(&digest, "Tracked %s: %s", run->study->name, words.text);
    wt_edits edits = edits_of(run);
    wt_edits_to_digest(&edits, &digest);
    state_findings(run, &digest);
    wt_streets_to_digest(&run->streets, results, "Busiest then", &digest);
    if (run->plan->method_count > 1) {
        state_methods(run, &digest);
    }
    return digest;
}

static void add_findings(const wt_track_run *run, const wt_results *results, wt_page *page) {
    const wt_track_score *score = &run->score;
    wt_edits edits = edits_of(run);
    wt_edits_to_page(&edits, run->history.frames, page);
    wt_sentence words = {"vehicle-hours"};
    if (score->counted_from_h > score->start_h) {
        wt_append(&words, " from %s on", MOMENT(run, score->counted_from_h));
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
    wt_streets_to_digest(&run->streets, results, "Busiest then", &digest);
    wt_page_digest(page, &digest);
}

static void add_tables(const wt_track_run *run, const wt_results *results, wt_page *page) {
    wt_streets_to_page(&run->streets, results, " at the peak", page);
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
        wt_sentence words = {""};
        if (schedule.interval_h > 0) {
            wt_append(&words, "every %g min", 60 * schedule.interval_h);
        }
        wt_page_assumption(page, "Demand is measured %s, with a delay of %g min and %g%% noise.",
                           *words.text ? words.text : "continuously", 60 * schedule.delay_h,
                           100 * run->study->tracker.noise);
    }
    wt_page_study(page, run->study, NULL, NULL);
}

wt_page *wt_track_page(const wt_track_run *run, const wt_results *results, wt_error *error) {
    wt_sentence subtitle = {"The equilibrium tracked for "};
    on_run(run, &subtitle);
    wt_page *page = wt_page_create(run->study->name, subtitle.text, error);
    if (page) {
        add_findings(run, results, page);
        add_tables(run, results, page);
        add_assumptions(run, page);
        wt_page_scenario(page, run->study->name, run->history.frames);
        wt_page_start_up(page, run->score.counted_from_h);
    }
    return page;
}
