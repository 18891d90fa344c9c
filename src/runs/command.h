/* A command, and one call of it: options in; tables, a summary and notes out.
 *
 * To add a command, define a `const wt_command wt_command_NAME` in runs/NAME.c and list it in
 * command.c. To add an option, add a row to a table of them. Parsing, --help, the manual page, the
 * C library and Python all follow from these. runs/results.h tells how a run gives its results. */
#ifndef WT_RUNS_COMMAND_H
#define WT_RUNS_COMMAND_H

#include "formats/reading.h"
#include "formats/text/time_zone.h"
#include "report/draw/figure.h"

#include "formats/results/result.h"
#include <jansson.h>
#include <stdatomic.h>

typedef struct wt_option {
    const char *name;     /* without the dashes; NULL ends a table */
    const char *argument; /* "FILE", or NULL for a switch */
    const char *help;
    /* The scenario key that it overrides, such as "run.hours" or "tracker.method", or NULL.
     * A switch sets its key to yes. */
    const char *key;
} wt_option;

/* Options that several commands share. Every command has --quiet, --help and --version. */
enum {
    WT_RESULT_OPTIONS = 1, /* --out, --no-plots */
    WT_STUDY_OPTIONS = 2,  /* --demand, --set, --toll-factor and all else that shapes a study */
    WT_SOLVER_OPTIONS = 4, /* --gap, --max-iterations, --threads */
    WT_SPAN_OPTIONS = 8    /* --hours, --step */
};

typedef struct wt_call wt_call;

typedef struct wt_command {
    const char *name;
    const char *operands; /* "NETWORK [SCENARIO]" */
    const char *summary;  /* for the list of commands: "follow the equilibrium through time" */
    const char *details;  /* for its own --help, wrapped at 80 columns; may be NULL */
    int min_operands, max_operands;
    int shared_options;
    const wt_option *options; /* its own, or NULL */
    bool (*run)(wt_call *call, wt_error *error);
} wt_command;

/* All commands, and then NULL. */
extern const wt_command *const wt_commands[];

enum {
    WT_MAX_OPTIONS = 96
};

/* The command called `name`, in any letter case, or NULL. */
const wt_command *wt_command_find(const char *name);

/* Refuses `name` with the command that was likely meant. False if there is none. */
bool wt_command_suggest(const char *name, wt_error *error);

/* Fills `options` with the command's own and the shared ones, and returns how many. */
int wt_command_options(const wt_command *command, const wt_option *options[WT_MAX_OPTIONS]);

/* Whether each use of an option counts, not only the last. */
bool wt_option_repeats(const wt_option *option);

/* What a program that handles signals needs to know of a run. */
typedef enum wt_phase {
    WT_STAGING,    /* `output` has a staging folder, which an interrupt should remove */
    WT_COMMITTING, /* files are moved into place, so an interrupt should wait */
    WT_COMMITTED,
    WT_STREAMING /* a live stream is read, which an interrupt should only end */
} wt_phase;

/* Whoever makes a call: the command line, or wardrop.h. All of it may be zero. */
typedef struct wt_client {
    wt_listener *listener;
    void *context;
    bool wants_rows;
    bool default_folder; /* without --out, write to out/NAME rather than nowhere */
    int width;           /* of a terminal, to which findings are wrapped */
    void (*enter)(wt_call *call, wt_phase phase);
    FILE *answers;                  /* takes the answers to a live stream, as CSV */
    const atomic_bool *input_ended; /* whether the user has interrupted that stream */
    struct wt_solver **routes;      /* where `solve` finds earlier routes, and leaves its own */
} wt_client;

typedef struct wt_given_option {
    const wt_option *option;
    const char *value; /* "yes" for a switch */
} wt_given_option;

struct wt_call {
    const wt_command *command;
    int operand_count, given_count;
    const char **operands;
    wt_given_option *given; /* in the order typed */
    bool quiet;             /* print only warnings and errors */
    bool plots;             /* false with --no-plots, or where no files are written */
    int threads;            /* 0 for all cores */
    wt_client client;

    wt_reading reading;  /* for readers: its notes get told, its inputs go into summary.json */
    wt_notes told;       /* the notes told so far, for summary.json and the report */
    wt_results results;  /* the tables; see runs/results.h */
    wt_figures *figures; /* NULL unless `plots` */
    json_t *summary;     /* once the run has ended */
    bool gap_missed;     /* set it for exit status 3 */
    bool incomplete;     /* set it if these results must not replace earlier ones */
    bool cancelled;
    wt_time_zone time_zone; /* see runs/time_options.h */
};

/* Fills `call`, which has its command and its client, from the NULL-terminated `arguments`, which
 * it borrows. As with getopt, a value follows "=" or a space, "--" ends the options, and an option
 * may be cut short while it is like no other. */
bool wt_call_parse(wt_call *call, const char *const *arguments, wt_error *error);

/* Runs the command, and tells the notes that are left. After a failure, `*told` says whether the
 * listener has heard its cause already. */
bool wt_call_run(wt_call *call, bool *told, wt_error *error);

/* Frees the contents, and discards results that were not committed. */
void wt_call_clear(wt_call *call);

/* The last value given for the option `name`, or NULL. */
const char *wt_call_option(const wt_call *call, const char *name);

/* These leave `value` alone if the option was not given, and refuse a bad one by name. */
bool wt_call_integer(const wt_call *call, const char *name, int min, int max, int *value,
                     wt_error *error);
bool wt_call_duration(const wt_call *call, const char *name, double *hours, wt_error *error);
/* `value` becomes a position in the NULL-terminated `choices`. */
bool wt_call_choice(const wt_call *call, const char *name, const char *const *choices, int *value,
                    wt_error *error);

#endif
