/* The public face of runs: see wardrop.h. */
#include "wardrop.h"

#include "assignment/solver.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/results/json.h"
#include "formats/supplies.h"
#include "runs/command.h"

#include <string.h>

struct wt_run {
    const wt_command *command;
    char **arguments; /* ends with NULL */
    char *summary;
    wt_solver *routes; /* of the last solve, or NULL */
    wt_supplies supplies;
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
    wt_solver_free(run->routes);
    wt_supplies_clear(&run->supplies);
    free(run);
}

void wt_run_take_routes(wt_run *run, wt_run *earlier) {
    wt_solver *routes = earlier->routes;
    earlier->routes = NULL;
    wt_solver_free(run->routes);
    run->routes = routes;
}

static bool name_supply(wt_supply *supply, const char *name, wt_error *error) {
    return ((name && *name) || wt_refuse(error, "an input in memory needs a name")) &&
           (supply->name = wt_text_copy(name, error));
}

bool wt_run_supply_file(wt_run *run, const char *name, const void *bytes, size_t size,
                        wt_error *error) {
    wt_supply supply = {.size = size};
    bool ok = name_supply(&supply, name, error) &&
              (supply.bytes = wt_clone(bytes, size, 1, error)) &&
              wt_supplies_put(&run->supplies, &supply, error);
    wt_supply_clear(&supply);
    return ok;
}

static bool copy_ids(wt_supply *supply, const char *const *ids, wt_error *error) {
    for (int end = 0; ids && end < supply->end_count; end++) {
        int number = wt_names_add(&supply->ids, ids[end], error);
        if (number != end) {
            return number >= 0 &&
                   wt_refuse(error, "%s: the id \"%.60s\" is given twice", supply->name, ids[end]);
        }
    }
    return true;
}

static bool add_trip(wt_supply *supply, wt_trip trip, wt_error *error) {
    int ends = supply->end_count;
    if (trip.origin < 0 || trip.origin >= ends || trip.destination < 0 ||
        trip.destination >= ends) {
        return wt_refuse(error, "%s: a trip goes from end %d to end %d; number them from 0 to %d",
                         supply->name, trip.origin, trip.destination, ends - 1);
    }
    supply->trips.trips[supply->trips.count++] = trip;
    return true;
}

bool wt_run_supply_demand(wt_run *run, const char *name, int end_count, const char *const *ids,
                          size_t count, const int *origins, const int *destinations,
                          const double *volumes, wt_error *error) {
    wt_supply supply = {.end_count = end_count};
    bool ok = name_supply(&supply, name, error) && copy_ids(&supply, ids, error) &&
              WT_RESERVE(supply.trips.trips, supply.trips.capacity, count, error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = add_trip(&supply, (wt_trip){origins[i], destinations[i], volumes[i]}, error);
    }
    ok = ok && wt_supplies_put(&run->supplies, &supply, error);
    wt_supply_clear(&supply);
    return ok;
}

const char *wt_run_execute(wt_run *run, wt_listener *listener, void *context, wt_error *error) {
    wt_call call = {.client = {listener, context, .wants_rows = true, .routes = &run->routes},
                    .reading.supplies = &run->supplies};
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
