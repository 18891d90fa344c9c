#include "study/tracking/tracker.h"

#include "assignment/lagrangian.h"
#include "base/memory.h"
#include "base/number.h"
#include "control/dense.h"
#include "control/observer.h"

#include <string.h>

enum {
    MAX_STATES = 16 * WT_MAX_MODEL_ORDER /* over all layers */
};

static const double JUMP_LIMIT = 3;     /* in mean surprises */
static const double LARGEST_JUMP = 100; /* in jump limits */

/* One signal is followed for each layer of the Gram matrix's basis, by one of three observers. */
struct wt_tracker {
    const wt_tracker_design *design;
    wt_oracle oracle;
    wt_gram *gram;
    int order; /* of one signal */
    wt_exosystem *signals;

    wt_observer *continuous;
    wt_sampled_observer *sampled;
    wt_kalman **filters;                 /* by signal */
    double mean_surprise[WT_MAX_LAYERS]; /* of each, in its standard deviations, ... */
    long surprise_count[WT_MAX_LAYERS];  /* ... over this many */
    double observed_h;                   /* the time of the continuous observer's state */
    long measurement_count;

    double *state;              /* working space: by state, ... */
    double *estimate, *carried; /* ... by layer ... */
    double *surprise, *own;     /* ... and by signal */
};

void wt_project_intensities(int layer_count, const double *estimate, double *carried) {
    for (int k = 0; k < layer_count; k++) {
        carried[k] = estimate[k] > 0 ? estimate[k] : 0;
    }
}

static void read_state(const wt_tracker *tracker, const double *state, double *intensities) {
    memset(intensities, 0, (size_t)tracker->gram->layer_count * sizeof(double));
    for (int i = 0; i < tracker->gram->rank; i++, state += tracker->order) {
        intensities[tracker->gram->basis[i]] = wt_exosystem_output(&tracker->signals[i], state);
    }
}

/* y - grad(H(z), z) for the z that predicts `estimate`, as an error in each signal. The second
 * term is not 0 where the projection has cut the estimate. */
static void innovate(wt_tracker *tracker, double time_h, const double *estimate, double *surprise) {
    const wt_gram *gram = tracker->gram;
    wt_project_intensities(gram->layer_count, estimate, tracker->carried);
    tracker->oracle.gradient(tracker->oracle.context, time_h, tracker->carried, surprise);
    wt_gram_reduce(gram, estimate, tracker->carried, tracker->own);
    wt_dense_add(gram->rank, 1, -1, tracker->own, surprise);
    wt_gram_solve(gram, surprise);
}

static bool innovation_field(void *context, double time_h, const double *state, double *surprise,
                             wt_error *error) {
    (void)error;
    wt_tracker *tracker = context;
    read_state(tracker, state, tracker->estimate);
    innovate(tracker, time_h, tracker->estimate, surprise);
    return true;
}

static bool merge_layer(const wt_road_system *system, const wt_gram *gram, int layer,
                        wt_notes *notes, wt_error *error) {
    const char *name = wt_names_at(&system->layer_names, layer);
    for (int i = 0; i < gram->rank; i++) {
        double weight = gram->weights[wt_dense_at(i, layer, gram->layer_count)];
        const char *other = wt_names_at(&system->layer_names, gram->basis[i]);
        if (weight < 0) {
            return wt_refuse(error,
                             "no gradient can tell demand layer \"%s\" from the others: its matrix "
                             "is a combination of theirs, with \"%s\" taken away; list the parts "
                             "before their sum, or use --method parameter-feedback",
                             name, other);
        }
        if (weight > 0 && gram->basis[i] != layer) {
            char text[WT_NUMBER_SIZE];
            wt_note(notes, WT_NOTE_ASSUMED, "layers that no gradient can tell apart", (wt_place){0},
                    "demand layer \"%s\" cannot be told from \"%s\", whose matrix it holds times "
                    "%s; the tracker follows their sum, which gives the same flows",
                    name, other, wt_format_readable(text, weight));
        }
    }
    return true;
}

/* Puts the section in front of a refusal from the control library. */
static bool blame_section(wt_error *error) {
    if (error && error->status == WT_BAD_INPUT) {
        wt_error cause = *error;
        wt_error_set(error, WT_BAD_INPUT, "[tracker]: %s", cause.message);
    }
    return false;
}

/* The signals are seen apart, so one gain serves them all, along the diagonal of L. */
static bool design_gain(const wt_tracker *tracker, const wt_linear_model *model, double *gain,
                        wt_error *error) {
    const wt_tracker_design *design = tracker->design;
    wt_gain_design wish = {.poles = design->gain == WT_TRACKER_POLES ? design->poles : NULL,
                           .bandwidth = design->bandwidth,
                           .margin = design->rate,
                           .interval = design->schedule.interval_h};
    double column[WT_MAX_MODEL_ORDER];
    if (!wt_design_gain(model, &wish, column, NULL, error)) {
        return false;
    }
    int rank = tracker->gram->rank;
    for (int row = 0; row < rank * tracker->order; row++) {
        gain[row] = column[row % tracker->order];
    }
    return true;
}

static bool start_observer(wt_tracker *tracker, const wt_linear_model *model, wt_error *error) {
    int rank = tracker->gram->rank;
    double *gain = wt_dense_alloc(rank * tracker->order, 1, error);
    wt_observer_setup setup = {.signals = tracker->signals,
                               .signal_count = rank,
                               .outputs = rank,
                               .innovation = innovation_field,
                               .context = tracker,
                               .gain = gain,
                               .apart = true};
    if (gain && design_gain(tracker, model, gain, error)) {
        if (tracker->design->schedule.interval_h > 0) {
            tracker->sampled = wt_sampled_observer_create(&setup, error);
        } else {
            tracker->continuous = wt_observer_create(&setup, error);
        }
    }
    free(gain);
    return tracker->sampled || tracker->continuous;
}

static bool start_filters(wt_tracker *tracker, const wt_linear_model *model, wt_error *error) {
    const wt_tracker_design *design = tracker->design;
    wt_kalman_model filter = {
        .signal = tracker->signals[0], .spread = design->spread, .drift = design->drift};
    bool ok = wt_check_detectable(model, design->schedule.interval_h, error) &&
              WT_NEW(tracker->filters, tracker->gram->rank, error);
    for (int i = 0; ok && i < tracker->gram->rank; i++) {
        tracker->filters[i] = wt_kalman_create(&filter, 1, 0, error);
        ok = tracker->filters[i] != NULL;
    }
    return ok;
}

static bool start(wt_tracker *tracker, wt_error *error) {
    int rank = tracker->gram->rank, layers = tracker->gram->layer_count;
    wt_exosystem signal = wt_design_signal(tracker->design);
    tracker->order = wt_exosystem_order(&signal);
    if (rank == 0) {
        return wt_refuse(error, "there is no demand to track; give a layer with trips");
    }
    if (rank * tracker->order > MAX_STATES) {
        return wt_refuse(error,
                         "[tracker]: %d layers of %d states each pass the limit of %d states; give "
                         "fewer periods",
                         rank, tracker->order, MAX_STATES);
    }
    if (!WT_NEW(tracker->signals, rank, error) ||
        !WT_NEW(tracker->state, rank * tracker->order, error) ||
        !WT_NEW(tracker->estimate, layers, error) || !WT_NEW(tracker->carried, layers, error) ||
        !WT_NEW(tracker->surprise, rank, error) || !WT_NEW(tracker->own, rank, error)) {
        return false;
    }
    for (int i = 0; i < rank; i++) {
        tracker->signals[i] = signal;
    }
    wt_linear_model *model = wt_linear_model_stack(&signal, 1, error);
    bool kalman = tracker->design->gain == WT_TRACKER_KALMAN;
    bool ok = model && (kalman ? start_filters : start_observer)(tracker, model, error);
    wt_linear_model_free(model);
    return ok || blame_section(error);
}

wt_tracker *wt_tracker_create(const wt_road_system *system, const wt_tracker_design *design,
                              wt_oracle oracle, wt_notes *notes, wt_error *error) {
    wt_problem problem = wt_road_system_problem(system);
    wt_tracker *tracker = NULL;
    if (!WT_NEW(tracker, 1, error)) {
        return NULL;
    }
    *tracker =
        (wt_tracker){.design = design, .oracle = oracle, .gram = wt_gram_create(&problem, error)};
    bool ok = tracker->gram != NULL;
    for (int layer = 0; ok && layer < system->layer_count; layer++) {
        ok = merge_layer(system, tracker->gram, layer, notes, error);
    }
    if (!ok || !start(tracker, error)) {
        wt_tracker_free(tracker);
        return NULL;
    }
    return tracker;
}

void wt_tracker_free(wt_tracker *tracker) {
    if (!tracker) {
        return;
    }
    for (int i = 0; tracker->filters && i < tracker->gram->rank; i++) {
        wt_kalman_free(tracker->filters[i]);
    }
    free(tracker->filters);
    wt_observer_free(tracker->continuous);
    wt_sampled_observer_free(tracker->sampled);
    wt_gram_free(tracker->gram);
    free(tracker->signals);
    free(tracker->state);
    free(tracker->estimate);
    free(tracker->carried);
    free(tracker->surprise);
    free(tracker->own);
    free(tracker);
}

/* Jumps are judged against the mean surprise so far, not against the noise levels, which keeps the
 * filter free of the intensities' unit. The bound keeps it sound after a spell without surprises.
 */
static double jump_limit(wt_tracker *tracker, int signal, double time_h, double variance) {
    wt_estimate expected = wt_kalman_forecast(tracker->filters[signal], 0, time_h);
    double size = fabs(tracker->surprise[signal]) / sqrt(expected.variance + variance);
    double *mean = &tracker->mean_surprise[signal];
    long count = ++tracker->surprise_count[signal];
    double limit = count > 1 ? fmax(JUMP_LIMIT * *mean, size / LARGEST_JUMP) : 0;
    *mean += (size - *mean) / (double)count;
    return limit;
}

/* Marks the signals with a layer of which the measurement at `time_h` has only an old reading. */
static void mark_stale(const wt_tracker *tracker, double time_h, bool *stale) {
    const wt_gram *gram = tracker->gram;
    double before_h = time_h - tracker->design->schedule.interval_h;
    for (size_t s = 0; s < gram->share_count; s++) {
        wt_gram_share share = gram->shares[s];
        stale[share.row] |=
            tracker->oracle.unread(tracker->oracle.context, share.layer, before_h, time_h);
    }
}

static void correct_filters(wt_tracker *tracker, double time_h) {
    const wt_tracker_design *design = tracker->design;
    double variance = design->measurement_noise * design->measurement_noise;
    wt_tracker_estimate(tracker, time_h, tracker->estimate);
    innovate(tracker, time_h, tracker->estimate, tracker->surprise);
    bool stale[WT_MAX_LAYERS] = {false};
    mark_stale(tracker, time_h, stale);
    for (int i = 0; i < tracker->gram->rank; i++) {
        if (stale[i]) {
            continue;
        }
        wt_kalman_advance(tracker->filters[i], time_h);
        wt_kalman_measurement measurement = {
            .value = tracker->estimate[tracker->gram->basis[i]] + tracker->surprise[i],
            .variance = variance,
            .jump_limit = design->jumps ? jump_limit(tracker, i, time_h, variance) : 0};
        wt_kalman_update(tracker->filters[i], &measurement);
    }
}

/* The observer keeps the clock of the measurements, which runs late by their delay. The model then
 * carries its state on to the present. */
bool wt_tracker_advance(wt_tracker *tracker, double time_h, wt_error *error) {
    wt_schedule schedule = tracker->design->schedule;
    double latest_h = wt_schedule_latest(schedule, time_h);
    if (tracker->continuous) {
        tracker->observed_h = fmax(latest_h, 0);
        return wt_observer_advance(tracker->continuous, tracker->observed_h, error);
    }
    for (;; tracker->measurement_count++) {
        double made_h = wt_schedule_time(schedule, (double)tracker->measurement_count);
        if (made_h > latest_h) {
            return true;
        }
        if (tracker->filters) {
            correct_filters(tracker, made_h);
        } else if (!wt_sampled_observer_correct(tracker->sampled, made_h, error)) {
            return false;
        }
    }
}

void wt_tracker_estimate(wt_tracker *tracker, double time_h, double *intensities) {
    const wt_gram *gram = tracker->gram;
    if (tracker->filters) {
        memset(intensities, 0, (size_t)gram->layer_count * sizeof(double));
        for (int i = 0; i < gram->rank; i++) {
            intensities[gram->basis[i]] = wt_kalman_value(tracker->filters[i], 0, time_h);
        }
        return;
    }
    if (tracker->sampled) {
        wt_sampled_observer_predict(tracker->sampled, time_h, tracker->state);
    }
    for (int i = 0; tracker->continuous && i < gram->rank; i++) {
        size_t first = wt_dense_at(i, 0, tracker->order);
        wt_exosystem_propagate(&tracker->signals[i], time_h - tracker->observed_h,
                               wt_observer_state(tracker->continuous) + first,
                               tracker->state + first);
    }
    read_state(tracker, tracker->state, intensities);
}
