/* wardrop-track critical: the links or streets whose loss costs most. */
#include "base/memory.h"
#include "report/findings/critical_report.h"
#include "runs/critical/blocks.h"
#include "runs/load.h"
#include "runs/results.h"
#include "study/scenario/link_list.h"
#include "study/scenario/values.h"

static const wt_option options[] = {
    {"at", "TIME", "the time of day, such as 08:00 (default: the peak)", "run.at"},
    {"by", "WHAT", "try each link (default), or each whole street", NULL},
    {"links", "LINKS", "try only these links or streets", NULL},
    {"capacity-factor", "F", "narrow each to this share of its capacity, such as 50%", NULL},
    {"shard", "K/N", "try only the Kth of N shares, and write no table", NULL},
    {"merge", NULL, "write the results from finished shards", NULL},
    {"geojson", NULL, "write links.geojson even with --no-plots", NULL},
    {0}};

/* 0 without the option. */
static bool read_factor(const wt_call *call, double *factor, wt_error *error) {
    const char *text = wt_call_option(call, "capacity-factor");
    *factor = 0;
    return !text || (wt_parse_factor(text, factor) && *factor < 1) ||
           wt_refuse(error,
                     "--capacity-factor is \"%s\"; give a share between 0 and 1, such as 0.5 or "
                     "50%%, or leave it out to close",
                     text);
}

static bool list_candidates(const wt_call *call, wt_critical *run, wt_error *error) {
    const wt_network *network = run->base.problem->network;
    const char *list = wt_call_option(call, "links");
    bool *chosen = NULL;
    bool ok = (!list || (WT_NEW(chosen, network->link_count, error) &&
                         wt_select_links(network, list, "--links", chosen, error))) &&
              wt_street_plan_init(&run->streets, network, error);
    ok = ok &&
         wt_ranking_init(&run->ranking, &run->base, chosen,
                         run->by_street ? run->streets.street_of_link : NULL, error) &&
         (run->ranking.count > 0 ||
          wt_refuse(
              error,
              "there is no open link to try at that time; give other --links, or another --at"));
    free(chosen);
    return ok;
}

static void tabulate(wt_call *call, const wt_critical *run) {
    const wt_network *network = run->base.problem->network;
    /* clang-format off */
    static const wt_column columns[] = {
        WT_TEXT("link"), WT_ROUNDED("cost_change_hours", "veh h/h", 12),
        WT_ROUNDED("unreachable_trips", "veh/h", 12), WT_TEXT("from"), WT_TEXT("to"), WT_TEXT("name"),
        WT_ROUNDED("flow", "veh/h", 12), WT_EXACT("link_count", ""), WT_FLAG("helps"),
        WT_FLAG("gridlock"), WT_ROUNDED("uncertainty_hours", "veh h/h", 3),
        WT_ROUNDED("relative_gap", "", 3), {0}};
    /* clang-format on */
    wt_result *table = wt_result_start(&call->results, "critical", columns);
    wt_result_keep(table);
    wt_result_map(table, wt_wants_geojson(call, network) ? "links" : NULL, network);
    for (int i = 0; i < run->ranking.count; i++) {
        const wt_candidate *c = &run->ranking.candidates[i];
        const wt_link *link = &network->links[c->links[0]];
        wt_result_link_id(table, network, c->links[0]);
        WT_RESULT_NUMBERS(table, c->trial.cost_change_hours, c->trial.unreachable_trips);
        wt_result_text(table, wt_names_at(&network->node_ids, link->from));
        wt_result_text(table, wt_names_at(&network->node_ids, link->to));
        wt_result_text(table, run->by_street ? wt_street_name_of(&run->streets, c->links[0])
                                             : wt_names_at(&network->labels, link->name));
        WT_RESULT_NUMBERS(table, run->base.solution.flow[c->links[0]], c->link_count,
                          wt_trial_helps(&c->trial), c->trial.gridlock, c->trial.uncertainty_hours,
                          c->trial.relative_gap);
    }
}

static json_t *summarise(const wt_critical *run) {
    wt_critical_census census = wt_critical_count(run);
    /* clang-format off */
    return json_pack("{sb so so so si si si}",
        "converged", run->converged,
        "relative_gap", wt_json_number(census.worst_gap),
        "time_h", wt_json_number(run->base.study->run.at_h),
        "base_cost_hours", wt_json_number(run->base.cost_hours),
        "candidates", run->ranking.count,
        "cutting_off", census.cutting_off,
        "helping", census.helping);
    /* clang-format on */
}

static bool finish(wt_call *call, wt_critical *run, wt_error *error) {
    const wt_network *network = run->base.problem->network;
    wt_check_sense(&run->base.symptoms, &call->reading.notes);
    wt_mention_missing_map(call, network);
    tabulate(call, run);
    wt_page *page = NULL;
    return (!call->plots || (page = wt_critical_page(run, &call->results, call->figures, error))) &&
           wt_call_finish(
               call,
               (wt_ending){summarise(run), &run->base.study->keys, wt_critical_digest(run), page},
               error);
}

static bool keep_solving(void *call, int iteration, double relative_gap) {
    (void)iteration;
    (void)relative_gap;
    return wt_tell_progress(call, "Solving the base", 0, NULL);
}

static bool rank(wt_call *call, const wt_shard *shard, wt_critical *run, const wt_study *study,
                 double factor, wt_error *error) {
    int computed = 0, reused = 0;
    if (study->elasticities) {
        wt_note(&call->reading.notes, WT_NOTE_WARNING, "an elasticity that is not applied",
                (wt_place){0},
                "critical keeps demand fixed, so the elasticity is not applied; to let demand "
                "respond, try the leading closures in compare");
    }
    wt_solver_settings settings = wt_study_solver_settings(study, call->threads).solver;
    settings.progress = keep_solving;
    settings.context = call;
    if ((shard->count == 0 && !wt_call_open(call, error)) ||
        !wt_trial_base_init(&run->base, study, factor, &settings, error) ||
        !list_candidates(call, run, error) ||
        !wt_try_candidates(call, shard, &run->base, &run->ranking, &computed, &reused, error)) {
        return false;
    }
    wt_ranking_sort(&run->ranking);
    run->converged = wt_critical_count(run).worst_gap <= study->run.gap;
    call->gap_missed = !run->converged;
    return shard->count > 0 ? wt_shard_finish(shard, call, computed, reused, error)
                            : finish(call, run, error);
}

static bool critical(wt_call *call, wt_error *error) {
    static const char *const units[] = {"link", "street", NULL};
    wt_critical run = {0};
    wt_shard shard = {0};
    wt_study *study = NULL;
    double factor;
    int by = 0;
    bool done = wt_call_choice(call, "by", units, &by, error) &&
                read_factor(call, &factor, error) && wt_shard_read(&shard, call, error) &&
                (study = wt_call_study(call, WT_FOR_SOLVE, error));
    run.by_street = by == 1;
    done = done && rank(call, &shard, &run, study, factor, error);
    wt_street_plan_clear(&run.streets);
    wt_ranking_clear(&run.ranking);
    wt_trial_base_clear(&run.base);
    wt_study_free(study);
    free(shard.folder);
    return done;
}

const wt_command wt_command_critical = {
    .name = "critical",
    .operands = "NETWORK [SCENARIO]",
    .summary = "the links or streets whose loss costs most",
    .details = "Closes, or narrows, each in turn at one time of day. Writes critical.csv, worst\n"
               "first, a map and report.html. Finished work is kept in DIR/runs, so the same\n"
               "command resumes after an interruption.",
    .min_operands = 1,
    .max_operands = 2,
    .shared_options = WT_RESULT_OPTIONS | WT_STUDY_OPTIONS | WT_SOLVER_OPTIONS,
    .options = options,
    .run = critical};
