#include "study/counts/history/history.h"

#include "base/limits.h"
#include "base/memory.h"
#include "control/dense.h"
#include "study/forecast/cycles.h"

#include <math.h>

enum {
    STEPS_FOR_CYCLES = 48
};

bool wt_history_index(wt_history *history, int link_count, wt_error *error) {
    const wt_usual *usual = &history->usual;
    if (!WT_NEW(history->column_of_link, link_count, error)) {
        return false;
    }
    for (int moment = 0; moment < wt_moment_count(history); moment++) {
        for (int c = 0; c < usual->column_count; c++) {
            if (usual->flows[wt_dense_at(moment, c, usual->column_count)] > 0) {
                history->column_of_link[history->links[c]] = c + 1;
            }
        }
    }
    return true;
}

int wt_period_of(const wt_history *history, int moment) {
    const wt_usual *usual = &history->usual;
    double hour = usual->slot_h[moment % usual->slot_count];
    if (hour < 6 || hour >= 20) {
        return 0;
    }
    return usual->rest_day[moment / usual->slot_count] ? 4 : 1 + (hour >= 10) + (hour >= 15);
}

int wt_typical_demand(const wt_history *history, const wt_road_system *system,
                      double *intensities) {
    int layers = system->layer_count, busiest = 0;
    double trips[WT_MAX_LAYERS], sum = 0, most = 0;
    wt_road_system_trips(system, trips);
    wt_dense_scale(layers, 1, 0, intensities);
    for (int moment = 0; moment < wt_moment_count(history); moment++) {
        const float *usual = history->intensities + wt_dense_at(moment, 0, layers);
        double total = 0;
        for (int k = 0; k < layers; k++) {
            total += usual[k] * trips[k];
        }
        for (int k = 0; k < layers; k++) {
            intensities[k] += total * usual[k];
        }
        sum += total;
        busiest = total > most ? moment : busiest;
        most = fmax(most, total);
    }
    wt_dense_scale(layers, 1, sum > 0 ? 1 / sum : 0, intensities);
    return wt_period_of(history, busiest);
}

int wt_compare_cell_factors(const void *a, const void *b) {
    const wt_cell_factors *x = a, *y = b;
    if (x->class_index != y->class_index) {
        return x->class_index - y->class_index;
    }
    return x->origin != y->origin ? x->origin - y->origin : x->destination - y->destination;
}

static bool check_coverage(const wt_history *history, const wt_history_task *task,
                           wt_error *error) {
    int covered = 0;
    for (int c = 0; c < history->usual.column_count; c++) {
        int link = history->links[c];
        covered += wt_history_covers(history, link);
        if (!wt_history_covers(history, link)) {
            wt_note(task->notes, WT_NOTE_ASSUMED, "links without traffic in the history",
                    (wt_place){task->past->file, 0},
                    "link %s has no count above 0; its detector may have been dead, so its flow is "
                    "left to the model",
                    wt_names_at(&task->system->network->link_ids, link));
        }
    }
    return covered > 0 ||
           wt_refuse(error, "%s: all counts are 0, so there is nothing to learn", task->past->file);
}

static bool learn_cycles(wt_history *history, const wt_series *levels, double interval,
                         wt_error *error) {
    wt_cycles cycles = {0};
    /* Surveys that lie far apart show no cycle. */
    bool dense = levels->count >= STEPS_FOR_CYCLES &&
                 levels->readings[levels->count - 1].time < 10 * interval * (double)levels->count;
    bool ok = !dense || wt_find_cycles(levels, interval, &cycles, error);
    for (int i = 0; ok && i < cycles.count && history->cycle_count < WT_MOST_LEARNT_CYCLES; i++) {
        if (!cycles.cycles[i].calendar) {
            history->cycles_h[history->cycle_count++] = (float)cycles.cycles[i].period;
        }
    }
    return ok;
}

/* Busy times count for more, as chance plays less part in them. */
static bool learn_level(wt_history *history, const wt_past_counts *past, const float *held_out,
                        wt_error *error) {
    wt_series levels = {0};
    double weights = 0, squares = 0, products = 0, last = 0, interval = 0;
    bool ok = true;
    for (int t = 0; ok && t < past->step_count; t++) {
        double ratio = wt_past_ratio(past, t, held_out), weight = 0;
        for (size_t i = past->steps[t].first; i < past->steps[t].end; i++) {
            weight += held_out[i];
        }
        if (!isnan(ratio)) {
            double departure = fmax(fmin(ratio - 1, 0.5), -0.5);
            weights += weight;
            squares += weight * departure * departure;
            products += weight * departure * last;
            last = departure;
            double time_h = past->steps[t].calendar_h - past->steps[0].calendar_h;
            ok = wt_series_add(&levels, (wt_observation){time_h, 1 + departure}, error);
        }
    }
    ok = ok && wt_series_interval(&levels, levels.count, &interval, error) &&
         learn_cycles(history, &levels, interval, error);
    double kept = squares > 0 ? fmax(fmin(products / squares, 0.99), 0.2) : 0.5;
    history->level_spread = (float)fmax(weights > 0 ? sqrt(squares / weights) : 0, 0.02);
    history->level_fade_h = (float)fmax(fmin(-interval / log(kept), 48), 1);
    wt_series_clear(&levels);
    return ok;
}

static float count_days(const wt_past_counts *past) {
    float days = 1;
    for (int t = 1; t < past->step_count; t++) {
        days += (float)(floor(past->steps[t].calendar_h / 24) >
                        floor(past->steps[t - 1].calendar_h / 24));
    }
    return days;
}

bool wt_learn_history(wt_history *history, const wt_history_task *task, wt_error *error) {
    wt_past_counts *past = task->past;
    const wt_network *network = task->system->network;
    *history = (wt_history){.dated = past->dated,
                            .days = count_days(past),
                            .last_h = (float)past->steps[past->step_count - 1].calendar_h};
    float *held_out = NULL;
    bool ok =
        WT_NEW(held_out, past->count, error) &&
        (history->links = wt_clone(past->links, (size_t)past->column_count, sizeof(int), error)) &&
        wt_learn_usual(&history->usual, past, network, held_out, task->notes, error) &&
        wt_history_index(history, network->link_count, error) &&
        check_coverage(history, task, error) && learn_level(history, past, held_out, error) &&
        wt_learn_demand(history, task, error) &&
        wt_learn_departures(history, task, held_out, error);
    free(held_out);
    return ok;
}

void wt_history_clear(wt_history *history) {
    free(history->usual.flows);
    free(history->links);
    free(history->column_of_link);
    free(history->intensities);
    free(history->cells);
    free(history->habits);
    free(history->doubt);
    *history = (wt_history){0};
}
