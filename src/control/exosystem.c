#include "control/exosystem.h"

#include <math.h>

static int first_pair(const wt_exosystem *signal) {
    return signal->constant ? 1 : 0;
}

static bool decays(const wt_exosystem *signal) {
    return signal->decay_rate > 0;
}

int wt_exosystem_order(const wt_exosystem *signal) {
    return first_pair(signal) + 2 * signal->frequency_count + (decays(signal) ? 1 : 0);
}

double wt_exosystem_output(const wt_exosystem *signal, const double *state) {
    double sum = signal->constant ? state[0] : 0;
    int order = wt_exosystem_order(signal);
    for (int i = first_pair(signal); i < order; i += 2) {
        sum += state[i];
    }
    return sum;
}

void wt_exosystem_output_row(const wt_exosystem *signal, double *row) {
    int first = first_pair(signal);
    int order = wt_exosystem_order(signal);
    for (int i = 0; i < order; i++) {
        row[i] = i < first || (i - first) % 2 == 0 ? 1 : 0;
    }
}

void wt_exosystem_drift(const wt_exosystem *signal, const double *state, double *rate) {
    int i = first_pair(signal);
    if (signal->constant) {
        rate[0] = 0;
    }
    for (int k = 0; k < signal->frequency_count; k++, i += 2) {
        rate[i] = -signal->frequencies[k] * state[i + 1];
        rate[i + 1] = signal->frequencies[k] * state[i];
    }
    if (decays(signal)) {
        rate[i] = -signal->decay_rate * state[i];
    }
}

void wt_exosystem_propagate(const wt_exosystem *signal, double duration, const double *state,
                            double *later) {
    int i = first_pair(signal);
    if (signal->constant) {
        later[0] = state[0];
    }
    for (int k = 0; k < signal->frequency_count; k++, i += 2) {
        double cosine = cos(signal->frequencies[k] * duration);
        double sine = sin(signal->frequencies[k] * duration);
        double first = state[i], second = state[i + 1];
        later[i] = cosine * first - sine * second;
        later[i + 1] = sine * first + cosine * second;
    }
    if (decays(signal)) {
        later[i] = exp(-signal->decay_rate * duration) * state[i];
    }
}
