/* A signal that is a constant plus sinusoids, as the output of a linear system z' = S z.
 *
 * The states are, in order: the constant; a pair (a cos(w t + p), a sin(w t + p)) for each
 * frequency w; and one that decays. The signal is the sum of the constant, the first of each pair
 * and the decaying state. A pair turns as a rotation, so all states share the signal's unit and S
 * stays well conditioned however many frequencies there are. */
#ifndef WT_CONTROL_EXOSYSTEM_H
#define WT_CONTROL_EXOSYSTEM_H

#include <stdbool.h>
#include <stddef.h>

typedef struct wt_exosystem {
    bool constant; /* whether there is a constant state */
    int frequency_count;
    const double *frequencies; /* radians per unit of time; borrowed */
    double decay_rate;         /* above 0, adds a state that falls as exp(-decay_rate * t) */
} wt_exosystem;

/* The number of states. */
int wt_exosystem_order(const wt_exosystem *signal);

/* The signal's value, c z. */
double wt_exosystem_output(const wt_exosystem *signal, const double *state);

/* Writes the row c. */
void wt_exosystem_output_row(const wt_exosystem *signal, double *row);

/* rate = S state. */
void wt_exosystem_drift(const wt_exosystem *signal, const double *state, double *rate);

/* later = exp(S duration) state, in closed form. The two arrays may be the same, and `duration`
 * may be negative. */
void wt_exosystem_propagate(const wt_exosystem *signal, double duration, const double *state,
                            double *later);

#endif
