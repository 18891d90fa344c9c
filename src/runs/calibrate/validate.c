#include "runs/calibrate/validate.h"

#include "base/c_locale.h"
#include "base/limits.h"
#include "base/memory.h"
#include "formats/counts/survey_file.h"
#include "report/words.h"
#include "runs/load.h"
#include "runs/time_options.h"
#include "study/routes/request.h"

#include <math.h>

bool wt_validator_read(wt_validator *v, wt_call *call, const wt_road_system *system,
                       wt_error *error) {
    const char *path = wt_call_option(call, "counts");
    bool has_interval = wt_call_option(call, "count-interval") != NULL;
    double interval_h = 1;
    if (!path) {
        return !has_interval ||
               wt_refuse(error, "--count-interval has no meaning without --counts; leave it out");
    }
    if (!wt_call_count_interval(call, &interval_h, error) ||
        !wt_read_survey(&call->reading, path, system, interval_h, &v->survey, error) ||
        !WT_NEW(v->flows, v->survey.count, error)) {
        return false;
    }
    v->check = (wt_count_check){.system = system, .survey = &v->survey, .flows = v->flows};
    wt_tell_notes(call);
    return true;
}

bool wt_validator_measure(wt_validator *v, const wt_equilibrium *equilibrium,
                          const wt_solution *solution, wt_error *error) {
    if (!v->flows) {
        return true;
    }
    wt_count_link_flows(&v->survey, solution, v->check.system->network->link_count, v->flows);
    return !wt_survey_has_turns(&v->survey) ||
           wt_count_route_flows(&v->survey, wt_equilibrium_routed(equilibrium),
                                wt_equilibrium_routes(equilibrium), true, v->flows, error);
}

/* A run through time gives demand without a profile one of its own, so the base is read anew. */
bool wt_validator_solve(wt_validator *v, wt_call *call, const char *scenario, wt_error *error) {
    if (!v->flows) {
        return true;
    }
    wt_reading reading = {.supplies = call->reading.supplies};
    wt_study *study = wt_call_scenario(call, &reading, scenario, NULL, WT_FOR_SOLVE, error);
    wt_reading_clear(&reading);
    if (!study) {
        return false;
    }
    char clock[WT_CLOCK_SIZE];
    double intensities[WT_MAX_LAYERS], at_h = study->run.at_h;
    wt_equilibrium_settings settings = wt_study_solver_settings(study, call->threads);
    wt_route_request request = {.wanted = wt_survey_has_turns(&v->survey)};
    wt_equilibrium *equilibrium = wt_equilibrium_create(&study->system, &settings, error);
    wt_solution solution;
    wt_study_intensities(study, at_h, intensities);
    bool ok = equilibrium &&
              wt_route_request_solve(&request, equilibrium, at_h, intensities, &solution, error) &&
              wt_validator_measure(v, equilibrium, &solution, error);
    wt_note(&call->reading.notes, WT_NOTE_ASSUMED, "the hour of the counts", (wt_place){0},
            "the counts are held against the base %s%s, as solve takes it; \"at\" in its [run] "
            "chooses the time",
            at_h > 0 ? "at " : "with its demand as given",
            at_h > 0 ? wt_format_clock(clock, at_h) : "");
    if (ok && solution.relative_gap > study->run.gap) {
        wt_note(&call->reading.notes, WT_NOTE_WARNING, "validation short of the gap", (wt_place){0},
                "the flows that are validated have a gap of only %.1e", solution.relative_gap);
    }
    wt_route_request_clear(&request);
    wt_equilibrium_free(equilibrium);
    wt_study_free(study);
    return ok;
}

static const char *name_or_blank(const wt_names *names, int number) {
    return number >= 0 && number < names->count ? wt_names_at(names, number) : "";
}

static void tabulate_counts(const wt_count_check *check, const wt_calibration *calibration,
                            wt_results *results) {
    static const wt_column columns[] = {WT_TEXT("link"),
                                        WT_EXACT("count", "veh/h"),
                                        WT_EXACT("flow", "veh/h"),
                                        WT_ROUNDED("geh", "", 10),
                                        WT_FLAG("met"),
                                        WT_TEXT("other_link"),
                                        WT_TEXT("to_link"),
                                        WT_TEXT("class"),
                                        WT_TEXT("type"),
                                        WT_TEXT("station"),
                                        WT_TEXT("screenline"),
                                        WT_EXACT("line", ""),
                                        {0}};
    const wt_survey *survey = check->survey;
    const wt_network *network = check->system->network;
    wt_result *table = wt_result_start(results, "validation", columns);
    if (calibration) {
        wt_result_add_column(table, (wt_column)WT_EXACT("flow_before", "veh/h"), NULL);
        wt_result_add_column(table, (wt_column)WT_EXACT("flow_held_out", "veh/h"), NULL);
        wt_result_add_column(table, (wt_column)WT_EXACT("fold", ""), NULL);
    }
    for (int c = 0; c < survey->count; c++) {
        const wt_tally *tally = &survey->tallies[c];
        const wt_movement *site = &survey->movements[tally->first];
        double flow = check->flows[c];
        wt_result_text(table, wt_names_at(&network->link_ids, site->link));
        WT_RESULT_NUMBERS(table, tally->flow, flow, wt_geh(tally->flow, flow),
                          wt_count_is_met(tally->flow, flow));
        wt_result_text(table, name_or_blank(&network->link_ids,
                                            tally->size > 1 ? site[tally->size - 1].link : -1));
        wt_result_text(table, name_or_blank(&network->link_ids, site->next));
        wt_result_text(table, name_or_blank(&check->system->class_names, tally->class_index));
        wt_result_text(table, name_or_blank(&network->labels, network->links[site->link].type));
        wt_result_text(table, name_or_blank(&survey->labels, tally->label));
        wt_result_text(table, name_or_blank(&survey->screenlines, tally->screenline));
        wt_result_number(table, (double)tally->line);
        if (calibration) {
            WT_RESULT_NUMBERS(table, calibration->flow_before[c], calibration->flow_held_out[c],
                              calibration->fold[c] + 1);
        }
    }
}

static void tabulate_groups(const wt_validation *validation, wt_results *results) {
    static const wt_column columns[] = {WT_TEXT("by"),
                                        WT_TEXT("group"),
                                        WT_EXACT("counts", ""),
                                        WT_ROUNDED("count", "veh/h", 10),
                                        WT_ROUNDED("flow", "veh/h", 10),
                                        WT_ROUNDED("percent_rmse", "%", 6),
                                        WT_ROUNDED("percent_bias", "%", 6),
                                        WT_ROUNDED("r_squared", "", 6),
                                        WT_ROUNDED("slope", "", 6),
                                        WT_ROUNDED("mean_geh", "", 6),
                                        WT_ROUNDED("percent_geh_under_5", "%", 6),
                                        WT_ROUNDED("percent_met", "%", 6),
                                        WT_ROUNDED("geh_of_total", "", 6),
                                        {0}};
    wt_result *table = wt_result_start(results, "validation_groups", columns);
    wt_count_group all = {"all", "all", validation->overall};
    for (int g = -1; g < validation->group_count; g++) {
        const wt_count_group *group = g < 0 ? &all : &validation->groups[g];
        const wt_agreement *a = &group->agreement;
        wt_result_text(table, group->kind);
        wt_result_text(table, group->name);
        WT_RESULT_NUMBERS(table, a->count, a->counted, a->modelled, a->percent_rmse,
                          a->percent_bias, a->r_squared, a->slope, a->mean_geh,
                          a->percent_geh_under_5, a->percent_met, wt_geh(a->counted, a->modelled));
    }
}

json_t *wt_json_agreement(const wt_agreement *a) {
    return json_pack("{si so so so so so so so sb}", "counts", a->count, "percent_rmse",
                     wt_json_number(a->percent_rmse), "percent_bias",
                     wt_json_number(a->percent_bias), "r_squared", wt_json_number(a->r_squared),
                     "slope", wt_json_number(a->slope), "mean_geh", wt_json_number(a->mean_geh),
                     "percent_geh_under_5", wt_json_number(a->percent_geh_under_5), "percent_met",
                     wt_json_number(a->percent_met), "criterion_met", wt_criterion_is_met(a));
}

static void add_headlines(const wt_agreement *all, wt_page *page) {
    char text[WT_SENTENCE_SIZE];
    if (all->counted > 0) {
        wt_print(text, sizeof text, "%.1f", all->percent_rmse);
        wt_page_headline(page, "Error on the counts", text, "%RMSE");
        wt_print(text, sizeof text, "%+.1f", all->percent_bias);
        wt_page_headline(page, "Bias", text, "%");
    }
    wt_print(text, sizeof text, "%.0f", all->percent_met);
    wt_page_headline(page, "Counts that meet the criterion", text, "%; over 85 is wanted");
}

void wt_validator_report(wt_validator *v, wt_call *call, const wt_calibration *calibration,
                         wt_ending *ending) {
    wt_results *results = &call->results;
    wt_count_check *check = &v->check;
    if (!v->flows || !wt_validate(&v->survey, check->system->network, v->flows, &check->validation,
                                  wt_results_error(results))) {
        return;
    }
    tabulate_counts(check, calibration, results);
    tabulate_groups(&check->validation, results);
    wt_digest findings = {0};
    const char *label = calibration ? "Fitted counts" : "Against counts";
    wt_validation_digest(check, label, &findings);
    wt_validation_digest(check, label, &ending->digest);
    if (ending->page && !calibration) {
        wt_page_card(ending->page, "Validation", "");
        add_headlines(&check->validation.overall, ending->page);
    }
    if (ending->page) {
        wt_page_findings(ending->page, &findings);
        wt_validation_page(check, ending->page);
    }
    wt_digest_clear(&findings);
    wt_validation_add_figures(check, call->figures, wt_results_error(results));
    ending->summary = wt_json_if_whole(
        ending->summary,
        wt_json_put(ending->summary, "validation", wt_json_agreement(&check->validation.overall)));
}

void wt_validator_clear(wt_validator *v) {
    wt_survey_clear(&v->survey);
    free(v->flows);
    free(v->check.validation.groups);
    *v = (wt_validator){0};
}
