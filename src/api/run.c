/* The public face of runs: see wardrop.h. */
#include "wardrop.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/results/json.h"
#include "runs/command.h"

#include <string.h>

struct wt_run {
    const wt_command *command;
    char **arguments; /* ends with NULL */
    char *summary;
};

static bool copy_arguments(wt_run *run, const char *const *arguments, wt_error *error) {
    size_t count = 0;
    while (arguments && arguments[count]) {
        count++;
    }
    bool ok = WT_NEW(run->arguments, count + 1, error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = (run->arguments[i] = wt_text_copy(arguments[i], error)) != NULL;
    }
    return ok;
}

static bool parse(const wt_run *run, wt_call *call, wt_error *error) {
    call->command = run->command;
    return wt_call_parse(call, (const char *const *)run->arguments, error) &&
           ((!wt_call_option(call, "help") && !wt_call_option(call, "version")) ||
            wt_refuse(error,
                      "--help and --version are for the command line; call wt_commands_describe"));
}

wt_run *wt_run_create(const char *command, const char *const *arguments, wt_error *error) {
    const char *name = command ? command : "";
    wt_run *run = NULL;
    if (!wt_command_find(name)) {
        wt_error_set(error, WT_BAD_INPUT, "unknown command \"%s\"", name);
        wt_command_suggest(name, error);
    } else if (WT_NEW(run, 1, error)) {
        wt_call trial = {0};
        run->command = wt_command_find(name);
        if (!copy_arguments(run, arguments, error) || !parse(run, &trial, error)) {
            wt_run_free(run);
            run = NULL;
        }
        wt_call_clear(&trial);
    }
    return run;
}

void wt_run_free(wt_run *run) {
    if (!run) {
        return;
    }
    for (char **argument = run->arguments; argument && *argument; argument++) {
        free(*argument);
    }
    free((void *)run->arguments);
    free(run->summary);
    free(run);
}

const char *wt_run_execute(wt_run *run, wt_listener *listener, void *context, wt_error *error) {
    wt_call call = {.client = {listener, context, .wants_rows = true}};
    wt_error cause = {WT_FAILURE, "out of memory"};
    bool told, done = parse(run, &call, &cause) && wt_call_run(&call, &told, &cause);
    free(run->summary);
    run->summary = done ? json_dumps(call.summary, JSON_INDENT(2)) : NULL;
    wt_call_clear(&call);
    if (!run->summary) {
        wt_error_set(error, cause.status, "%s", cause.message);
    }
    return run->summary;
}

static json_t *command_json(const wt_command *command) {
    const wt_option *options[WT_MAX_OPTIONS];
    json_t *list = json_array();
    bool whole = true;
    for (int i = 0, count = wt_command_options(command, options); i < count; i++) {
        whole &= json_array_append_new(list, json_pack("{ss ss? ss sb}", "name", options[i]->name,
                                                       "argument", options[i]->argument, "help",
                                                       options[i]->help, "repeats",
                                                       wt_option_repeats(options[i]))) == 0;
    }
    return json_pack("{ss ss ss ss? so}", "name", command->name, "operands", command->operands,
                     "summary", command->summary, "details", command->details, "options",
                     wt_json_if_whole(list, whole));
}

size_t wt_commands_describe(char *text, size_t size) {
    json_t *commands = json_array();
    bool whole = true;
    for (const wt_command *const *command = wt_commands; *command; command++) {
        whole &= json_array_append_new(commands, command_json(*command)) == 0;
    }
    json_t *all =
        json_pack("{ss so}", "version", WT_VERSION, "commands", wt_json_if_whole(commands, whole));
    char *dump = json_dumps(all, JSON_COMPACT);
    size_t needed = dump ? (size_t)snprintf(text, size, "%s", dump) + 1 : 0;
    free(dump);
    json_decref(all);
    return needed;
}
