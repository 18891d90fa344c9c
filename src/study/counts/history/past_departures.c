/* How counts strayed from the usual flows, and how far the usual flow of an uncounted link may be
 * trusted. The variances are those of the greatest likelihood on days that the habits had not seen.
 */
#include "base/memory.h"
#include "control/dense.h"
#include "study/counts/history/habits.h"
#include "study/counts/spreading/departures.h"
#include "study/counts/tracked_roads.h"

enum {
    TESTED_SITES = 120,
    TESTED_STEPS = 12, /* of each fold, in each round */
    ROUNDS = 4,
    DOUBT_ROUNDS = 10
};

static const double golden_section = 0.6180339887498949;

typedef struct study {
    wt_history *history;
    const wt_past_counts *past;
    const float *held_out;
    int link_count;
    wt_tracked_roads roads;
    double intensities[WT_MAX_LAYERS];
    wt_kinship kinship;
    wt_kriging kriging;
} study;

static bool add_sites(study *s, int most, wt_error *error) {
    int columns = s->past->column_count, count = columns < most ? columns : most;
    bool ok = true;
    for (long i = 0; ok && i < count; i++) {
        int link = s->past->links[i * columns / count];
        ok = !wt_history_covers(s->history, link) || wt_kinship_add_site(&s->kinship, link, error);
    }
    return ok;
}

static bool weigh_step(study *s, int step, wt_levels *levels, wt_error *error) {
    const wt_past_counts *past = s->past;
    wt_kriging *k = &s->kriging;
    double ratio = wt_past_ratio(past, step, s->held_out);
    wt_dense_scale(s->link_count, 1, 0, k->size);
    k->count = 0;
    for (size_t i = past->steps[step].first; ratio > 0 && i < past->steps[step].end; i++) {
        int link = past->links[past->counts[i].column];
        k->size[link] = ratio * s->held_out[i];
        if (!isnan(past->counts[i].flow) && k->size[link] > 0) {
            k->sightings[k->count++] = (wt_sighting){link, past->counts[i].flow - k->size[link], 0};
        }
    }
    double typical = wt_typical_flow(s->link_count, k->size);
    for (int l = 0; l < s->link_count; l++) {
        k->flat[l] = typical;
        k->broad_moves[l] = 0.3 * k->size[l];
    }
    bool ok = wt_kriging_weigh(k, error);
    if (ok) {
        wt_levels_gather(levels, k);
    }
    return ok;
}

static bool learn_variances(study *s, float *habits, wt_error *error) {
    size_t size = wt_dense_at(WT_MOST_HABITS, 0, s->link_count);
    double usual[WT_CAUSE_COUNT], place = 0;
    wt_usual_passing_variances(true, usual);
    wt_levels levels = {0};
    wt_levels_revise(&levels, usual, 1, 0);
    s->kriging.variances = levels.variances;
    bool ok = true;
    for (int turn = 0; ok && turn < ROUNDS * WT_PAST_FOLDS; turn++) {
        int fold = turn % WT_PAST_FOLDS, found = 0;
        float *own = habits + (size_t)fold * size;
        ok = turn > fold || wt_find_habits(s->past, s->held_out, fold, s->link_count, own, error);
        wt_kinship_set_habits(&s->kinship, own, WT_MOST_HABITS);
        for (int tries = 0; ok && found < TESTED_STEPS && tries < s->past->step_count; tries++) {
            place = fmod(place + golden_section, 1);
            int step = (int)(place * s->past->step_count);
            if (wt_past_fold(s->past, step) == fold) {
                found++;
                ok = weigh_step(s, step, &levels, error);
            }
        }
        wt_levels_revise(&levels, usual, 1, turn < 2 * WT_PAST_FOLDS ? 0.3 : 0.8);
    }
    for (int cause = 0; cause < WT_CAUSE_COUNT; cause++) {
        s->history->variances[cause] = (float)levels.variances[cause];
    }
    wt_kinship_set_habits(&s->kinship, NULL, 0);
    return ok;
}

/* The misfit of the matrices as given, at the mean of the usual flows. */
static void sight_misfit(study *s) {
    const wt_usual *usual = &s->history->usual;
    const double *flow = s->roads.solution.flow;
    wt_kriging *k = &s->kriging;
    double counted = 0, modelled = 0, typical = wt_typical_flow(s->link_count, flow);
    k->count = 0;
    for (int l = 0; l < s->link_count; l++) {
        k->size[l] = k->broad_moves[l] = flow[l];
        k->flat[l] = typical;
        if (wt_history_covers(s->history, l)) {
            double sum = 0;
            for (int moment = 0; moment < wt_moment_count(s->history); moment++) {
                sum += usual->flows[wt_dense_at(moment, s->history->column_of_link[l] - 1,
                                                usual->column_count)];
            }
            k->sightings[k->count++] = (wt_sighting){l, sum, 0};
            counted += sum;
            modelled += flow[l];
        }
    }
    for (int i = 0; i < k->count; i++) {
        wt_sighting *seen = &k->sightings[i];
        seen->departure = seen->departure * modelled / counted - flow[seen->link];
    }
}

/* A link that was not counted is as doubtful as the misfit of the others leaves it. */
static bool learn_doubt(study *s, wt_error *error) {
    wt_history *history = s->history;
    double passing = 0, usual[WT_CAUSE_COUNT];
    for (int cause = 0; cause <= WT_BY_LINK; cause++) {
        passing += cause == WT_BY_VEHICLES ? 0 : history->variances[cause];
    }
    double least = fmax(0.5 * sqrt(passing), 0.005);
    bool all = true;
    for (int l = 0; l < s->link_count; l++) {
        history->doubt[l] = (float)least;
        all &= wt_history_covers(history, l);
    }
    if (all) {
        return true;
    }
    wt_kriging *k = &s->kriging;
    wt_levels levels = {0};
    wt_usual_lasting_variances(false, usual);
    wt_dense_scale(WT_CAUSE_COUNT, 1, WT_GIVEN_DOUBT * WT_GIVEN_DOUBT, usual);
    k->variances = levels.variances;
    bool ok = add_sites(s, WT_MOST_SITES, error);
    wt_tracked_roads_enter(&s->roads, WT_AS_GIVEN); /* the routes are not needed any more */
    if (!ok || !wt_tracked_roads_solve(&s->roads, 0, s->intensities, error)) {
        return false;
    }
    sight_misfit(s);
    for (int round = 0; round < DOUBT_ROUNDS; round++) {
        wt_levels_revise(&levels, usual, 0.3, 0);
        if (!wt_kriging_weigh(k, error)) {
            return false;
        }
        wt_levels_gather(&levels, k);
    }
    wt_kriging_spread(k);
    for (int l = 0; l < s->link_count; l++) {
        double scale = s->kinship.loader.flow[l] + WT_LEAST_FLOW_SHARE * k->flat[l] + 1e-9;
        double doubt = fmin(sqrt(k->variance[l] + wt_own_variance(k, l)) / scale, 3);
        history->doubt[l] = (float)(wt_history_covers(history, l) ? least : fmax(doubt, least));
    }
    return true;
}

bool wt_learn_departures(wt_history *history, const wt_history_task *task, const float *held_out,
                         wt_error *error) {
    int links = task->system->network->link_count;
    size_t size = wt_dense_at(WT_MOST_HABITS, 0, links);
    study s = {.history = history, .past = task->past, .held_out = held_out, .link_count = links};
    float *of_folds = NULL;
    history->habit_count = WT_MOST_HABITS;
    bool ok = WT_NEW(history->habits, size, error) && WT_NEW(history->doubt, links, error) &&
              WT_NEW(of_folds, WT_PAST_FOLDS * size, error) &&
              wt_find_habits(s.past, held_out, -1, links, history->habits, error) &&
              wt_kriging_init(&s.kriging, links, 1, error) &&
              wt_tracked_roads_init(&s.roads, task->system, history, &task->solver, true, error);
    if (ok) {
        s.kriging.kinship = &s.kinship;
        s.kriging.interval_h = s.past->interval_h;
        s.kriging.broad_count = 1;
        wt_tracked_roads_enter(&s.roads, wt_typical_demand(history, task->system, s.intensities));
    }
    ok = ok && wt_tracked_roads_solve(&s.roads, 0, s.intensities, error) &&
         wt_kinship_init(&s.kinship, s.roads.equilibrium, s.intensities, error) &&
         add_sites(&s, TESTED_SITES, error) && learn_variances(&s, of_folds, error) &&
         learn_doubt(&s, error);
    wt_kinship_clear(&s.kinship);
    wt_kriging_clear(&s.kriging);
    wt_tracked_roads_clear(&s.roads);
    free(of_folds);
    return ok;
}
