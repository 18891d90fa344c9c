#include "cli/command.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "study/clock.h"

#include <getopt.h>
#include <string.h>

const wt_command *const wt_commands[WT_COMMAND_COUNT + 1] = {
    &wt_command_track,   &wt_command_solve,    &wt_command_compare,    &wt_command_check,
    &wt_command_convert, &wt_command_forecast, &wt_command_experiment, NULL};

static const wt_option study_options[] = {
    {"demand", "FILE", "the demand (CSV, OMX, TNTP) in place of the network's own", "run.demand"},
    {"omx-matrix", "NAME", "which matrix of an OMX file", "run.omx_matrix"},
    {"omx-lookup", "NAME", "which zone lookup of an OMX file", "run.omx_lookup"},
    {"growth", "P%", "change all demand by this percentage", "run.growth"},
    {"toll-factor", "F", "time units that a unit of toll is worth", "run.toll_factor"},
    {"distance-factor", "F", "time units that a unit of length is worth", "run.distance_factor"},
    {"length-unit", "UNIT", "km, m, mi or ft, whatever the network declares", "run.length_unit"},
    {"total-capacity", NULL, "GMNS capacities are per link, not per lane", "run.total_capacity"},
    {"drop-unreachable", NULL, "go on without trips that have no route", "run.drop_unreachable"},
    {"set", "KEY=VALUE", "any scenario key, as SECTION.KEY or SECTION.NAME.KEY", NULL},
    {0}};

static const wt_option span_options[] = {
    {"hours", "H", "how long the run lasts (default 24)", "run.hours"},
    {"step", "DURATION", "the time between samples, such as 5min", "run.step"},
    {0}};

static const wt_option solver_options[] = {
    {"gap", "G", "the relative gap to reach (default 1e-8)", "run.gap"},
    {"max-iterations", "N", "give up on the gap after this many", "run.max_iterations"},
    {"threads", "N", "use this many cores (default: all)", NULL},
    {0}};

static const wt_option result_options[] = {
    {"out", "DIR", "the folder for the results (default out/NAME)", NULL},
    {"no-plots", NULL, "write no figures and no report.html", NULL},
    {0}};

static const wt_option general_options[] = {{"quiet", NULL, "print only warnings and errors", NULL},
                                            {"help", NULL, "show this help", NULL},
                                            {"version", NULL, "show the version", NULL},
                                            {0}};

enum {
    MAX_OPTIONS = 64,
    FIRST_CODE = 256, /* getopt's code for the first option: beyond all characters */
    HELP_COLUMN = 24
};

typedef struct option_list {
    int count;
    const wt_option *options[MAX_OPTIONS];
    const char *names[MAX_OPTIONS + 1];
    struct option for_getopt[MAX_OPTIONS + 1];
} option_list;

/* A command's own option hides a shared one of the same name. */
static void add_options(option_list *list, const wt_option *table) {
    for (const wt_option *option = table; option && option->name; option++) {
        if (list->count < MAX_OPTIONS && wt_text_choice(option->name, list->names) < 0) {
            int i = list->count++;
            list->options[i] = option;
            list->names[i] = option->name;
            list->for_getopt[i] =
                (struct option){option->name, option->argument ? required_argument : no_argument,
                                NULL, FIRST_CODE + i};
        }
    }
}

static option_list options_of(const wt_command *command) {
    option_list list = {0};
    int shared = command->shared_options;
    add_options(&list, command->options);
    add_options(&list, shared & WT_SPAN_OPTIONS ? span_options : NULL);
    add_options(&list, shared & WT_STUDY_OPTIONS ? study_options : NULL);
    add_options(&list, shared & WT_SOLVER_OPTIONS ? solver_options : NULL);
    add_options(&list, shared & WT_RESULT_OPTIONS ? result_options : NULL);
    add_options(&list, general_options);
    return list;
}

void wt_command_print_help(const wt_command *command) {
    printf("wardrop-track %s: %s\n\nUsage: wardrop-track %s %s [OPTION...]\n\n", command->name,
           command->summary, command->name, command->operands);
    if (command->details) {
        printf("%s%s\n", command->details, wt_text_ends_with(command->details, "\n") ? "" : "\n");
    }
    printf("Options:\n");
    option_list list = options_of(command);
    for (int i = 0; i < list.count; i++) {
        const wt_option *option = list.options[i];
        int width = printf("  --%s %s", option->name, option->argument ? option->argument : "");
        if (width >= HELP_COLUMN) {
            printf("\n");
            width = 0;
        }
        printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
    }
}

/* Explains why getopt stumbled over the argument `typed`. */
static bool refuse_option(const wt_command *command, const option_list *list, const char *typed,
                          wt_error *error) {
    if (optopt >= FIRST_CODE) {
        const wt_option *option = list->options[optopt - FIRST_CODE];
        return option->argument ? wt_refuse(error, "--%s needs a value: --%s %s", option->name,
                                            option->name, option->argument)
                                : wt_refuse(error, "--%s takes no value", option->name);
    }
    if (optopt != 0) {
        return wt_refuse(error, "unknown option -%c; options start with two dashes", optopt);
    }
    char name[64];
    typed += strspn(typed, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(typed, "="), typed);
    for (const wt_command *const *other = wt_commands; *other; other++) {
        option_list others = options_of(*other);
        if (*other != command && wt_text_choice(name, others.names) >= 0) {
            return wt_refuse(
                error, "%s has no option --%s, though %s has; see \"wardrop-track %s --help\"",
                command->name, name, (*other)->name, command->name);
        }
    }
    const char *nearest = wt_text_nearest(name, list->names);
    if (nearest) {
        return wt_refuse(error, "unknown option --%s; did you mean --%s?", name, nearest);
    }
    return wt_refuse(error, "unknown option --%s; see \"wardrop-track %s --help\"", name,
                     command->name);
}

static bool check_operands(const wt_call *call, wt_error *error) {
    const wt_command *command = call->command;
    if (call->operand_count < command->min_operands) {
        return wt_refuse(error, "too few arguments; usage: wardrop-track %s %s [OPTION...]",
                         command->name, command->operands);
    }
    if (call->operand_count > command->max_operands) {
        return wt_refuse(error, "unexpected \"%s\"; usage: wardrop-track %s %s [OPTION...]",
                         call->operands[command->max_operands], command->name, command->operands);
    }
    return true;
}

bool wt_call_parse(wt_call *call, int count, char **arguments, wt_error *error) {
    if (!WT_NEW(call->given, count, error) || !WT_NEW(call->operands, count, error)) {
        return false;
    }
    option_list list = options_of(call->command);
    /* The dash makes getopt hand out operands as code 1; the colon keeps it silent. */
    for (int code; (code = getopt_long(count, arguments, "-:h", list.for_getopt, NULL)) != -1;) {
        code = code == 'h' ? FIRST_CODE + wt_text_choice("help", list.names) : code;
        if (code == 1) {
            call->operands[call->operand_count++] = optarg;
        } else if (code < FIRST_CODE) {
            return refuse_option(call->command, &list, arguments[optind - 1], error);
        } else if (call->given_count < count) {
            const wt_option *option = list.options[code - FIRST_CODE];
            call->given[call->given_count++] =
                (wt_given_option){option, option->argument ? optarg : "yes"};
        }
    }
    while (optind < count) {
        call->operands[call->operand_count++] = arguments[optind++];
    }
    call->quiet = wt_call_option(call, "quiet") != NULL;
    call->plots = wt_call_option(call, "no-plots") == NULL;
    return wt_call_option(call, "help") || wt_call_option(call, "version") ||
           (check_operands(call, error) &&
            wt_call_integer(call, "threads", 1, WT_MAX_THREADS, &call->threads, error));
}

void wt_call_clear(wt_call *call) {
    wt_figures_free(call->figures);
    wt_output_free(call->output);
    wt_reading_clear(&call->reading);
    wt_names_clear(&call->said);
    free(call->given);
    free(call->operands);
}

const char *wt_call_option(const wt_call *call, const char *name) {
    for (int i = call->given_count - 1; i >= 0; i--) {
        if (strcmp(call->given[i].option->name, name) == 0) {
            return call->given[i].value;
        }
    }
    return NULL;
}

bool wt_call_integer(const wt_call *call, const char *name, int min, int max, int *value,
                     wt_error *error) {
    const char *text = wt_call_option(call, name);
    long long number = *value;
    if (text && (!wt_parse_integer(text, &number) || number < min || number > max)) {
        return wt_refuse(error, "--%s is \"%s\"; give a whole number from %d to %d", name, text,
                         min, max);
    }
    *value = (int)number;
    return true;
}

bool wt_call_duration(const wt_call *call, const char *name, double *hours, wt_error *error) {
    const char *text = wt_call_option(call, name);
    return !text || wt_parse_hours(text, hours) ||
           wt_refuse(error, "--%s is \"%s\"; give a duration, such as 15min, 1.5h or 14d", name,
                     text);
}

bool wt_call_choice(const wt_call *call, const char *name, const char *const *choices, int *value,
                    wt_error *error) {
    const char *text = wt_call_option(call, name);
    int choice = text ? wt_text_choice(text, choices) : *value;
    if (!text || choice >= 0) {
        *value = choice;
        return true;
    }
    char all[256] = "";
    for (const char *const *word = choices; *word; word++) {
        size_t used = strlen(all);
        const char *joint = word == choices ? "" : word[1] ? ", " : " or ";
        snprintf(all + used, sizeof all - used, "%s%s", joint, *word);
    }
    return wt_refuse(error, "--%s is \"%s\"; choose %s", name, text, all);
}
