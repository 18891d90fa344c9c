/* wardrop-track calibrate: from counts to a scenario, with its error on counts that it did not fit.
 */
#include "base/limits.h"
#include "formats/scenario/scenario_write.h"
#include "runs/calibrate/calibrated_files.h"
#include "runs/calibrate/validate.h"
#include "runs/load.h"
#include "study/scenario/scenario_worth.h"
#include "study/scenario/values.h"
#include "study/sense.h"

#include <stdlib.h>
#include <string.h>

static const wt_option options[] = {
    WT_COUNT_OPTIONS("the traffic counts to fit, such as link,count"),
    {"speeds", "WHICH", "speeds to fit: streets (default), types, or none", NULL},
    {"at", "TIME", "the time of the counts, as 08:00 (default: the peak)", "run.at"},
    {0}};

/* In the order of wt_speed_fit. */
static const char *const speed_names[] = {"none", "types", "streets", NULL};

static bool show_progress(void *call, double done, wt_error *error) {
    return wt_tell_progress(call, "Calibrating", done, error);
}

static bool fit(wt_call *call, wt_calibration_run *run, const double *intensities,
                wt_error *error) {
    const wt_study *study = run->study;
    if (run->speeds != WT_FIT_NO_SPEEDS && !wt_links_fit_in_a_list(study->system.network)) {
        return wt_refuse(error, "a link's id holds a double quote or a line break, so no scenario "
                                "can set its speed; give --speeds none");
    }
    wt_calibration_task task = {.system = &study->system,
                                .time_h = study->run.at_h,
                                .intensities = intensities,
                                .survey = run->survey,
                                .solver = wt_study_solver_settings(study, call->threads).solver,
                                .speeds = run->speeds,
                                .progress = show_progress,
                                .context = call};
    for (int k = study->system.layer_count - 1; k >= 0; k--) {
        task.land_use = study->trip_ends[k].count > 0 ? &study->trip_ends[k] : task.land_use;
    }
    wt_calibration *c = run->calibration = wt_calibrate(&task, error);
    if (!c) {
        return false;
    }
    run->before = wt_agreement_of(run->survey, c->flow_before);
    run->held_out = wt_agreement_of(run->survey, c->flow_held_out);
    return wt_find_shifts(c, &run->shifts, error) && wt_advise(c, run->survey, &run->advice, error);
}

static json_t *summarise(const wt_calibration_run *run, bool converged) {
    const wt_shifts *s = &run->shifts;
    wt_calibration *c = run->calibration;
    json_t *rounds = json_array();
    for (int round = 0; round <= WT_MOST_ROUNDS; round++) {
        rounds = wt_json_if_whole(
            rounds, json_array_append_new(rounds, wt_json_number(c->percent_rmse[round])) == 0);
    }
    return json_pack("{sb so sb si so so si so so so so so so}", "converged", converged,
                     "relative_gap", wt_json_number(wt_calibrated_trial(c)->solution.relative_gap),
                     "calibrated", c->rounds > 0, "stations", run->survey->station_count,
                     "held_out", wt_json_agreement(&run->held_out), "before",
                     wt_json_agreement(&run->before), "rounds", c->rounds, "percent_rmse_by_round",
                     rounds, "demand", wt_json_number(s->trips[WT_AFTER]), "demand_before",
                     wt_json_number(s->trips[WT_BEFORE]), "percent_trips_moved",
                     wt_json_number(s->percent_moved), "mean_trip_minutes",
                     wt_json_number(s->mean_minutes[WT_AFTER]), "mean_trip_minutes_before",
                     wt_json_number(s->mean_minutes[WT_BEFORE]));
}

static bool finish(wt_call *call, const wt_calibration_run *run, wt_validator *validator,
                   const double *intensities, wt_error *error) {
    const wt_trial *trial = wt_calibrated_trial(run->calibration);
    const wt_network *network = wt_equilibrium_problem(trial->equilibrium)->network;
    wt_symptoms symptoms = wt_symptoms_of(network, &trial->solution, run->shifts.trips[WT_AFTER]);
    wt_check_sense(&symptoms, &call->reading.notes);
    wt_mention_missing_map(call, network);
    call->gap_missed = !(trial->solution.relative_gap <= run->study->run.gap);
    wt_write_calibrated_scenario(run, intensities, &call->results);
    wt_calibration_tabulate(run, &call->results);
    wt_page *page = NULL;
    if (!wt_calibration_add_figures(run, call->figures, error) ||
        (call->plots && !(page = wt_calibration_page(run, &call->results, error)))) {
        return false;
    }
    wt_ending ending = {summarise(run, !call->gap_missed), &run->study->keys,
                        wt_calibration_digest(run), page};
    if (call->gap_missed) {
        wt_digest_missed_gap(&ending.digest, run->study->run.gap, "by the calibrated model");
    }
    memcpy(validator->flows, run->calibration->flow_after,
           (size_t)run->survey->count * sizeof(double));
    wt_validator_report(validator, call, run->calibration, &ending);
    return wt_call_finish(call, ending, error);
}

static bool check_developments(const wt_keys *keys, wt_error *error) {
    for (size_t s = 0; s < keys->count; s++) {
        const wt_section *section = &keys->sections[s];
        if (wt_section_is(section, "development")) {
            return wt_refuse(error,
                             "%s: counts cannot include [%s], which is yet to be built; calibrate "
                             "without it, and add it to a scenario with \"base = calibrated.ini\"",
                             section->file, section->title);
        }
    }
    return true;
}

static bool calibrate(wt_call *call, wt_error *error) {
    int speeds = WT_FIT_STREET_SPEEDS;
    if (!wt_call_option(call, "counts")) {
        return wt_refuse(error, "calibrate needs traffic counts; give --counts FILE");
    }
    if (!wt_call_choice(call, "speeds", speed_names, &speeds, error)) {
        return false;
    }
    wt_validator validator = {0};
    wt_calibration_run run = {.study = wt_call_study(call, WT_FOR_SOLVE, error),
                              .survey = &validator.survey,
                              .speeds = (wt_speed_fit)speeds};
    double intensities[WT_MAX_LAYERS];
    bool done = run.study &&
                wt_check_fixed_demand(
                    run.study,
                    "calibrate fits the trips of a base, which do not respond; calibrate that one",
                    error) &&
                check_developments(&run.study->keys, error) &&
                wt_validator_read(&validator, call, &run.study->system, error) &&
                wt_call_open(call, error);
    if (done) {
        wt_study_intensities(run.study, run.study->run.at_h, intensities);
        done = fit(call, &run, intensities, error) &&
               finish(call, &run, &validator, intensities, error);
    }
    free(run.advice.conflicts);
    wt_shifts_clear(&run.shifts);
    wt_calibration_free(run.calibration);
    wt_validator_clear(&validator);
    wt_study_free(run.study);
    return done;
}

const wt_command wt_command_calibrate = {
    .name = "calibrate",
    .operands = "NETWORK [SCENARIO]",
    .summary = "fit demand and speeds to traffic counts",
    .details = "Starts from the scenario's demand, or from a gravity model of --zones. Writes\n"
               "calibrated.ini, a scenario that every command takes, validation.csv and\n"
               "report.html. The error that it states is on counts that it did not fit.",
    .min_operands = 1,
    .max_operands = 2,
    .shared_options = WT_RESULT_OPTIONS | WT_STUDY_OPTIONS | WT_SOLVER_OPTIONS,
    .options = options,
    .run = calibrate};
