#include "runs/sweep.h"

#include "base/memory.h"
#include "formats/results/sweep_store.h"
#include "report/findings/outcomes_report.h"
#include "runs/load.h"
#include "runs/results.h"
#include "runs/routes/route_options.h"
#include "runs/shards.h"
#include "runs/sweep_plan.h"

#include <math.h>

typedef struct sweep {
    wt_call *call;
    wt_sweep_plan plan;
    wt_shard shard;
    wt_study *base;      /* of the first run */
    json_t **identities; /* by run */
    int *pending;        /* the runs of this shard that are not finished */
    int pending_count, reused_count;
} sweep;

static bool refuse_details(const wt_call *call, wt_error *error) {
    return (!wt_call_option(call, "skims") && !wt_call_option(call, "geojson") &&
            !wt_route_option_given(call)) ||
           wt_refuse(error, "a sweep gives totals only; for skims, selections or GeoJSON, "
                            "compare one of its runs with --set");
}

/* Hands a run's notes to the call, and adds its files to the call's. */
static bool adopt_reading(wt_call *call, wt_reading *reading, wt_error *error) {
    wt_notes_clear(&call->reading.notes);
    call->reading.notes = reading->notes;
    reading->notes = (wt_notes){0};
    for (size_t i = 0; i < reading->input_count; i++) {
        const wt_input *input = &reading->inputs[i];
        const wt_input *entry = wt_reading_record(&call->reading, input->path, "", 0, error);
        if (!entry) {
            return false;
        }
        wt_input *copy = &call->reading.inputs[entry - call->reading.inputs];
        copy->size = input->size;
        copy->crc32 = input->crc32;
    }
    return true;
}

/* Loading every run first finds bad values before any time is spent on the good ones. */
static bool survey_run(sweep *s, int run, wt_error *error) {
    wt_outcome_row *row = &s->plan.table.rows[run];
    wt_reading reading = {.supplies = s->call->reading.supplies};
    wt_study *study = wt_sweep_plan_load(&s->plan, run, s->call, &reading, error);
    s->identities[run] = study ? wt_run_identity(row->name, study, &reading, error) : NULL;
    if (study) {
        wt_note_unread(&reading);
    }
    bool done = adopt_reading(s->call, &reading, error) && s->identities[run];
    wt_reading_clear(&reading);
    if (run == 0) {
        s->base = study;
    } else {
        done = done && wt_check_same_span(study, &s->base->run, error);
        wt_study_free(study);
    }
    if (!done) {
        return false;
    }
    wt_tell_notes(s->call);
    row->settings = json_incref(json_object_get(s->identities[run], "settings"));
    if (wt_shard_owns(&s->shard, run) && s->shard.folder &&
        wt_run_recall(s->shard.folder, s->identities[run], &row->outcome)) {
        s->reused_count++;
    } else if (wt_shard_owns(&s->shard, run)) {
        s->pending[s->pending_count++] = run;
    }
    return true;
}

static bool survey(sweep *s, wt_error *error) {
    wt_outcomes *table = &s->plan.table;
    bool done =
        WT_NEW(s->identities, table->count, error) && WT_NEW(s->pending, table->count, error);
    for (int run = 0; done && run < table->count; run++) {
        done = (run > 0 && !wt_shard_owns(&s->shard, run)) || survey_run(s, run, error);
    }
    if (done && s->shard.merge && s->pending_count > 0) {
        return wt_refuse(error,
                         "%d of the %d runs are missing from %s/runs or out of date, such as "
                         "\"%s\"; run their shards again, or leave out --merge to do them here",
                         s->pending_count, table->count, s->shard.folder,
                         table->rows[s->pending[0]].name);
    }
    return done;
}

static bool do_run(void *context, int piece, int threads, wt_error *error) {
    const sweep *s = context;
    int run = s->pending[piece];
    wt_outcome_row *row = &s->plan.table.rows[run];
    wt_reading reading = {.supplies = s->call->reading.supplies};
    wt_study *study = NULL;
    json_t *identity = NULL;
    /* The libraries under the readers are not safe on several threads. */
#pragma omp critical(wt_sweep_files)
    {
        study = wt_sweep_plan_load(&s->plan, run, s->call, &reading, error);
        identity = study ? wt_run_identity(row->name, study, &reading, error) : NULL;
    }
    wt_evaluation evaluation = {0};
    bool done =
        identity &&
        (json_equal(identity, s->identities[run]) ||
         wt_refuse(error, "the files of \"%s\" changed during the sweep; run it again",
                   row->name)) &&
        wt_evaluate(&evaluation, study, &(wt_evaluation_settings){.threads = threads}, error) &&
        (!s->shard.folder || wt_run_store(s->shard.folder, identity, &evaluation.outcome, error));
    row->outcome = evaluation.outcome;
    json_decref(identity);
    wt_evaluation_clear(&evaluation);
    wt_study_free(study);
    wt_reading_clear(&reading);
    return done;
}

static bool finish(sweep *s, wt_error *error) {
    wt_call *call = s->call;
    wt_outcomes *table = &s->plan.table;
    if (s->shard.count > 0) {
        for (int run = s->shard.index; run < table->count; run += s->shard.count) {
            call->gap_missed |= !table->rows[run].outcome.converged;
        }
        return wt_shard_finish(&s->shard, call, s->pending_count, s->reused_count, error);
    }
    table->length_unit = wt_network_length_unit(s->base->system.network);
    for (int run = 1; run < table->count; run++) {
        wt_worth *worth = &table->rows[run].outcome.worth;
        if (!wt_sweep_plan_has_base(&s->plan, run)) {
            worth->user_benefit_hours = worth->user_benefit = worth->stranded_trips = NAN;
        }
    }
    wt_outcomes_tabulate(table, &call->results);
    for (int run = 0; run < table->count; run++) {
        wt_check_routes(&table->rows[run].outcome.symptoms, &call->reading.notes);
    }
    wt_page *page =
        call->plots ? wt_sweep_page(table, call->operands[0], s->base, call->figures, error) : NULL;
    if (call->plots && !page) {
        return false;
    }
    call->gap_missed = !wt_outcomes_converged(table);
    wt_digest digest = wt_outcomes_digest(table);
    wt_digest_text(&digest, "\nRuns: %d computed, %d reused", s->pending_count, s->reused_count);
    return wt_call_finish(call, (wt_ending){wt_outcomes_summary(table), NULL, digest, page}, error);
}

/* Shards share the folder, so they do not open it for results, which would lock it. */
bool wt_sweep(wt_call *call, wt_error *error) {
    sweep s = {.call = call};
    bool done = wt_shard_read(&s.shard, call, error) && refuse_details(call, error) &&
                wt_sweep_plan_make(&s.plan, call, error) && survey(&s, error) &&
                (s.shard.count > 0 || wt_call_open(call, error)) &&
                wt_share_cores(call, "Sweeping", s.pending_count, do_run, &s, error) &&
                finish(&s, error);
    for (int run = 0; s.identities && run < s.plan.table.count; run++) {
        json_decref(s.identities[run]);
    }
    free((void *)s.identities);
    free(s.pending);
    free(s.shard.folder);
    wt_study_free(s.base);
    wt_sweep_plan_clear(&s.plan);
    return done;
}
