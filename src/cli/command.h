/* A command of the program, and one call of it.
 *
 * Each command is a `const wt_command wt_command_NAME` in command_NAME.c. Parsing, --help and the
 * suggestions for mistyped options all follow from its table of options. */
#ifndef WT_CLI_COMMAND_H
#define WT_CLI_COMMAND_H

#include "base/names.h"
#include "base/output.h"
#include "formats/reading.h"
#include "report/draw/figure.h"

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
    /* The caller prints the notes that are left and the error, and chooses the exit status. */
    bool (*run)(wt_call *call, wt_error *error);
} wt_command;

extern const wt_command wt_command_track, wt_command_solve, wt_command_compare, wt_command_check,
    wt_command_convert, wt_command_forecast, wt_command_experiment;

enum {
    WT_COMMAND_COUNT = 7
};

/* All of those, and then NULL. */
extern const wt_command *const wt_commands[WT_COMMAND_COUNT + 1];

typedef struct wt_given_option {
    const wt_option *option;
    const char *value; /* "yes" for a switch */
} wt_given_option;

struct wt_call {
    const wt_command *command;
    int operand_count, given_count;
    char **operands;
    wt_given_option *given; /* in the order typed */
    bool quiet;             /* print only warnings and errors */
    bool plots;             /* false with --no-plots */
    int threads;            /* 0 for all cores */

    wt_reading reading;  /* for readers: its notes get printed, its inputs go into summary.json */
    wt_names said;       /* the notes printed so far, which several scenarios may repeat */
    wt_output *output;   /* see cli/results.h */
    wt_figures *figures; /* likewise; NULL with --no-plots */
    bool reported;       /* report.html was written */
    bool gap_missed;     /* set it for exit status 3 */
};

/* Fills `call`, which has its command, from the arguments that follow `arguments[0]`. */
bool wt_call_parse(wt_call *call, int count, char **arguments, wt_error *error);

/* Frees the contents, and discards results that were not committed. */
void wt_call_clear(wt_call *call);

void wt_command_print_help(const wt_command *command);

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
