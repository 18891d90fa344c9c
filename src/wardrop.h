/* wardrop-track: traffic equilibria, and tracking of optima that move with time.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * A call that can fail takes a `wt_error *` last (NULL is allowed) and returns false or NULL.
 * Every `_free` accepts NULL. The library never prints or exits. */
#ifndef WARDROP_H
#define WARDROP_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define WT_API __attribute__((visibility("default")))

typedef enum wt_status {
    WT_OK = 0,
    WT_FAILURE = 1,  /* memory, the disk, a numerical breakdown */
    WT_BAD_INPUT = 2 /* the caller or the user can put it right */
} wt_status;

typedef struct wt_error {
    wt_status status;
    char message[1024]; /* the place, the cause and the remedy; no final newline */
} wt_error;

/* ---- Runs: every command of the program, with its tables ---- */

typedef enum wt_column_type {
    WT_COLUMN_NUMBER = 0,
    WT_COLUMN_TEXT = 1,
    WT_COLUMN_FLAG = 2 /* yes or no, as the numbers 1 and 0 */
} wt_column_type;

/* Columns and events belong to the library, and hold until the listener returns. Later versions
 * add fields at the end, and kinds of event, which a listener should pass over. */
typedef struct wt_column {
    const char *name;
    const char *unit; /* such as "veh/h"; may be empty */
    wt_column_type type;
    int digits;               /* significant ones in a CSV file; 0 for all */
    const double *numbers;    /* by row, unless it is text; NaN is a blank */
    const char *const *texts; /* by row, if it is */
} wt_column;

typedef enum wt_event_kind {
    WT_EVENT_PROGRESS = 0, /* `text` names the work, of which the share `done` is done */
    WT_EVENT_FINDING = 1,  /* `text` is a line of the closing summary */
    WT_EVENT_NOTE = 2,     /* `text` says what was assumed */
    WT_EVENT_WARNING = 3,  /* `text` says what looks wrong */
    WT_EVENT_ERROR = 4,    /* `text` is a fault in the input; there may be several */
    WT_EVENT_ROWS = 5      /* the next rows of the table `text`; each comes at least once */
} wt_event_kind;

typedef struct wt_event {
    wt_event_kind kind;
    const char *text;
    double done;
    size_t row_count;
    int column_count;
    const wt_column *const *columns;
} wt_event;

/* Returns false to cancel the run. Calls never overlap, but may come from another thread. */
typedef bool wt_listener(void *context, const wt_event *event);

typedef struct wt_run wt_run;

/* `arguments` is a NULL-terminated list of what would follow `command` on the command line:
 * {"net.graphml", "--gap", "1e-10", NULL}. Results are written to files only with "--out". */
WT_API wt_run *wt_run_create(const char *command, const char *const *arguments, wt_error *error);
WT_API void wt_run_free(wt_run *run);

/* Does the run, and returns the text of its summary.json, which holds until the next call. Missing
 * the gap is not a failure: see "converged" there. `listener` may be NULL. */
WT_API const char *wt_run_execute(wt_run *run, wt_listener *listener, void *context,
                                  wt_error *error);

/* A `solve` that is executed again starts from its last routes, which is much faster if its input
 * has changed little. This moves the routes of `earlier` to `run`, whatever its arguments. */
WT_API void wt_run_take_routes(wt_run *run, wt_run *earlier);

/* These two copy an input from memory. The run's arguments, and the keys of a scenario that has no
 * folder, may then give `name` in place of a path. Another call with that name replaces it.
 *
 * The first takes the contents of any file but a GIS layer or a table of a GMNS folder. The second
 * takes demand, as `count` trips between ends that are numbered from 0 up to `end_count`. `ids`
 * names the zone or node of each end. With NULL, the ends are all the network's zones or, if it has
 * none, its nodes: in rising order if their ids are whole numbers, and else in its own. */
WT_API bool wt_run_supply_file(wt_run *run, const char *name, const void *bytes, size_t size,
                               wt_error *error);
WT_API bool wt_run_supply_demand(wt_run *run, const char *name, int end_count,
                                 const char *const *ids, size_t count, const int *origins,
                                 const int *destinations, const double *volumes, wt_error *error);

/* Writes up to `size` bytes of JSON that gives the version and each command with its operands and
 * options. Returns the size needed, with the final zero; 0 if memory ran out. */
WT_API size_t wt_commands_describe(char *text, size_t size);

/* ---- Traffic: a road network with its demand, step by step ---- */

typedef struct wt_traffic wt_traffic;

/* Loads a network file and a scenario file (or NULL) as `wardrop-track track` does. `settings` is
 * NULL, or a NULL-terminated list that overrides scenario keys: {"run.gap=1e-12", NULL}. */
WT_API wt_traffic *wt_traffic_create(const char *network, const char *scenario,
                                     const char *const *settings, wt_error *error);
WT_API void wt_traffic_free(wt_traffic *traffic);

/* Counting from 0: a link's id, a demand layer's name, and a sentence on something that was
 * assumed or looks wrong. NULL past the last. The first step may add notes, and move the others. */
WT_API const char *wt_traffic_link(const wt_traffic *traffic, int number);
WT_API const char *wt_traffic_layer(const wt_traffic *traffic, int number);
WT_API const char *wt_traffic_note(const wt_traffic *traffic, int number);

/* It belongs to the library, and holds until the next call of the function that gave it. Later
 * versions add fields at the end. */
typedef struct wt_traffic_state {
    double time_h;
    bool converged; /* missing the gap is not a failure */
    double relative_gap, objective, total_travel_time;
    double demand, demand_estimate; /* veh/h, over all layers */
    int link_count;
    const double *flow, *time; /* by link: veh/h, and the network's unit of time */
} wt_traffic_state;

/* The equilibrium with the changes in force at `time_h`, found from the last one. Each layer's
 * matrix is multiplied by its entry in `intensities` or, if that is NULL, by its profile. */
WT_API const wt_traffic_state *wt_traffic_solve(wt_traffic *traffic, double time_h,
                                                const double *intensities, wt_error *error);

/* The tracker's next sample, from time 0 on. After the last it gives NULL with the status WT_OK. */
WT_API const wt_traffic_state *wt_traffic_step(wt_traffic *traffic, wt_error *error);

/* ---- Tracking the minimiser of f(x, theta) while theta' = s(theta) ----
 *
 * After G. Bianchin and B. Van Scoy, "The Internal Model Principle of Time-Varying Optimization".
 * A regulator moves x so as to hold the gradient at zero. Time starts at 0. Matrices are stored by
 * rows. With constraints, a point is x followed by the multipliers, and "the gradient" at a point
 * is that of the Lagrangian f + multipliers . h: first by x, then h itself.
 *
 * A callback writes `value` and returns true, or returns false to make the current call fail.
 * Times come in no fixed order, but never lie beyond the time being stepped to. */
typedef bool wt_cost_callback(void *context, const double *x, const double *theta, double *value);
typedef bool wt_theta_callback(void *context, const double *theta, double *value);
typedef bool wt_oracle_callback(void *context, double time, const double *point, double *value);
typedef bool wt_time_callback(void *context, double time, double *value);

typedef enum wt_law {
    WT_LAW_GRADIENT_FEEDBACK = 0,     /* estimate theta from the gradient: Algorithm 1 */
    WT_LAW_PARAMETER_FEEDBACK = 1,    /* x = H(theta) for the measured theta */
    WT_LAW_GRADIENT_FLOW = 2,         /* descend the gradient; lags a moving optimum */
    WT_LAW_PREDICTION_CORRECTION = 3, /* needs both theta and s; converges exponentially */
    WT_LAW_FINITE_TIME = 4,           /* likewise, but arrives by a time set by the start */
    WT_LAW_FIXED_TIME = 5             /* likewise, but arrives by pi / rate from any start */
} wt_law;

typedef enum wt_discretisation {
    WT_CONTINUOUS = 0, /* adaptive Runge-Kutta-Fehlberg 4(5) */
    WT_FORWARD_EULER = 1,
    WT_BACKWARD_EULER = 2,
    WT_TUSTIN = 3,
    WT_ZERO_ORDER_HOLD = 4
} wt_discretisation;

/* Get one from wt_regulator_setup_create, never by declaring it: later versions add fields at the
 * end. Fields that a law does not use are ignored. */
typedef struct wt_regulator_setup {
    int variables, parameters; /* the sizes of x and theta */
    void *context;             /* passed to every callback */

    /* The cost: its gradient by x, or else R and Q of x' R x / 2 + x' Q theta. */
    wt_cost_callback *gradient;
    const double *quadratic_r, *quadratic_q;

    /* Equality constraints h(x, theta) = 0, and their derivative (constraints by variables). */
    int constraints;
    wt_cost_callback *constraint, *constraint_jacobian;

    /* The internal model: s(theta), or else the matrix S of theta' = S theta. */
    wt_theta_callback *exosystem;
    const double *exosystem_matrix;

    /* What can be measured. Without the first, the gradient is worked out from the second. */
    wt_oracle_callback *measure_gradient;
    wt_time_callback *measure_theta;

    /* The map H from theta to the point where the gradient is zero. If it is not given, it comes
     * from the pseudo-inverse of R or from Newton's method; or, with `linearise_map`, it is the
     * tangent at `rest_theta`. */
    wt_theta_callback *map;
    bool linearise_map;

    wt_law law;
    double rate;         /* of a rival law, or the bandwidth of a Riccati gain; default 1 */
    const double *poles; /* a negative pole for each parameter; NULL for a Riccati gain */
    const double *gain;  /* or the observer's gain itself: parameters by the size of a point */

    wt_discretisation discretisation;
    double interval;  /* between the steps of a discrete law */
    double tolerance; /* of one step of the integrator; default 1e-14 */

    /* NULL stands for zeros. */
    const double *start_point;    /* of a rival law, or Newton's first guess */
    const double *start_estimate; /* of theta, for gradient feedback */
    const double *rest_theta;     /* where the cost and the model are linearised */
} wt_regulator_setup;

/* The defaults: gradient feedback in continuous time, with a Riccati gain. */
WT_API wt_regulator_setup *wt_regulator_setup_create(int variables, int parameters,
                                                     wt_error *error);
WT_API void wt_regulator_setup_free(wt_regulator_setup *setup);

typedef struct wt_regulator wt_regulator;

/* Copies what it needs of `setup`; only the context must outlive the regulator. Refuses, with the
 * reason, if no map zeroes the gradient or if the model cannot be detected from the gradient. */
WT_API wt_regulator *wt_regulator_create(const wt_regulator_setup *setup, wt_error *error);
WT_API void wt_regulator_free(wt_regulator *regulator);

/* Moves forward to `time`. A discrete law stops at its last step on or before it. */
WT_API bool wt_regulator_step(wt_regulator *regulator, double time, wt_error *error);

/* The current point, and the current estimate of theta (NULL for a law that has none). Both
 * belong to the regulator and change with each step. */
WT_API const double *wt_regulator_point(const wt_regulator *regulator);
WT_API const double *wt_regulator_estimate(const wt_regulator *regulator);

/* The time by which a continuous finite-time or fixed-time law has the norm of the gradient under
 * 1e-8, from the start that it was given. Infinity for any other law. */
WT_API double wt_regulator_settling_time(const wt_regulator *regulator);

/* The regulator equations of gradient feedback, at a `theta` that truly moves at `theta_rate`.
 * `model_miss` is the norm of s(theta) - theta_rate, and `map_miss` that of the gradient at
 * H(theta). Tracking is exact only if both are zero all along the signal. */
WT_API bool wt_regulator_check(wt_regulator *regulator, const double *theta,
                               const double *theta_rate, double *model_miss, double *map_miss,
                               wt_error *error);

/* The regulator equations of any linear algorithm z' = A z + B y, x = G z with `states` states, on
 * the setup's R, Q and S: Sigma S = A Sigma and R G Sigma + Q = 0. Writes the least-squares Sigma
 * (states by parameters) and the norm of what is left. A stable algorithm tracks exactly if that is
 * zero. */
WT_API bool wt_regulator_equations(const wt_regulator_setup *setup, int states, const double *a,
                                   const double *g, double *sigma, double *miss, wt_error *error);

#ifdef __cplusplus
}
#endif
#endif
