/* A call's arguments, and its life from there. */
#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/text/code_page.h"
#include "runs/tell.h"
#include "study/clock.h"

#include <string.h>

/* The option that `name` spells in full, or else the only one that it starts, or NULL. */
static const wt_option *find_option(const wt_command *command, const char *name, bool in_full) {
    const wt_option *options[WT_MAX_OPTIONS], *found = NULL;
    int count = wt_command_options(command, options), starts = 0;
    for (int i = 0; i < count; i++) {
        if (strcmp(options[i]->name, name) == 0) {
            return options[i];
        }
        if (!in_full && strncmp(options[i]->name, name, strlen(name)) == 0) {
            found = starts++ == 0 ? options[i] : NULL;
        }
    }
    return found;
}

static bool refuse_option(const wt_command *command, const char *name, wt_error *error) {
    for (const wt_command *const *other = wt_commands; *other; other++) {
        if (find_option(*other, name, true)) {
            return wt_refuse(
                error, "%s has no option --%s, though %s has; see \"wardrop-track %s --help\"",
                command->name, name, (*other)->name, command->name);
        }
    }
    const wt_option *options[WT_MAX_OPTIONS];
    const char *names[WT_MAX_OPTIONS + 1] = {NULL};
    for (int i = wt_command_options(command, options); i-- > 0;) {
        names[i] = options[i]->name;
    }
    const char *nearest = wt_text_nearest(name, names);
    if (nearest) {
        return wt_refuse(error, "unknown option --%s; did you mean --%s?", name, nearest);
    }
    return wt_refuse(error, "unknown option --%s; see \"wardrop-track %s --help\"", name,
                     command->name);
}

/* Takes the option at `*next`, and moves on to its value if that is the next argument. */
static bool take_option(wt_call *call, const char *const **next, wt_error *error) {
    const char *typed = strcmp(**next, "-h") == 0 ? "--help" : **next, *value = strchr(typed, '=');
    if (typed[1] != '-') {
        return wt_refuse(error, "unknown option -%c; options start with two dashes", typed[1]);
    }
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(typed + 2, "="), typed + 2);
    const wt_option *option = find_option(call->command, name, false);
    if (!option) {
        return refuse_option(call->command, name, error);
    }
    if (value && !option->argument) {
        return wt_refuse(error, "--%s takes no value", option->name);
    }
    value = value ? value + 1 : option->argument ? *++*next : "yes";
    call->given[call->given_count] = (wt_given_option){option, value};
    call->given_count += value != NULL;
    return value || wt_refuse(error, "--%s needs a value: --%s %s", option->name, option->name,
                              option->argument);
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

bool wt_call_parse(wt_call *call, const char *const *arguments, wt_error *error) {
    size_t count = 0;
    while (arguments[count]) {
        count++;
    }
    if (!WT_NEW(call->given, count, error) || !WT_NEW(call->operands, count, error)) {
        return false;
    }
    for (bool options = true; *arguments; arguments++) {
        if (!options || (*arguments)[0] != '-' || (*arguments)[1] == '\0') {
            call->operands[call->operand_count++] = *arguments;
        } else if (strcmp(*arguments, "--") == 0) {
            options = false;
        } else if (!take_option(call, &arguments, error)) {
            return false;
        }
    }
    call->quiet = wt_call_option(call, "quiet") != NULL;
    call->plots = !wt_call_option(call, "no-plots") &&
                  (call->client.default_folder || wt_call_option(call, "out"));
    return wt_call_option(call, "help") || wt_call_option(call, "version") ||
           (check_operands(call, error) &&
            wt_call_integer(call, "threads", 1, WT_MAX_THREADS, &call->threads, error));
}

bool wt_call_run(wt_call *call, bool *told, wt_error *error) {
    call->results = (wt_results){.listener = call->client.wants_rows ? call->client.listener : NULL,
                                 .context = call->client.context,
                                 .notes = &call->reading.notes};
    const char *encoding = wt_call_option(call, "encoding");
    bool done = (!encoding || wt_set_encoding(&call->reading, encoding, error)) &&
                call->command->run(call, error);
    *told = !done && wt_error_is_noted(error, &call->reading.notes);
    wt_tell_notes(call);
    return done;
}

void wt_call_clear(wt_call *call) {
    wt_figures_free(call->figures);
    wt_results_clear(&call->results);
    wt_output_free(call->results.output);
    wt_reading_clear(&call->reading);
    wt_notes_clear(&call->told);
    json_decref(call->summary);
    free(call->time_zone.changes);
    free(call->given);
    free((void *)call->operands);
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
