/* Chooses the command, runs it, and turns the outcome into an exit status. */
#include "base/text.h"
#include "cli/command.h"
#include "cli/interrupt.h"
#include "cli/print.h"

#include <string.h>
#include <unistd.h>

enum {
    EXIT_GAP_MISSED = 3 /* the others are the values of wt_status */
};

static void print_overview(FILE *stream) {
    fprintf(stream, "wardrop-track follows a road network's equilibrium as demand changes.\n\n"
                    "Usage: wardrop-track COMMAND ARGUMENT... [OPTION...]\n"
                    "       wardrop-track NETWORK [SCENARIO]     short for \"track\"\n\n");
    for (const wt_command *const *command = wt_commands; *command; command++) {
        fprintf(stream, "  %-10s %-20s %s\n", (*command)->name, (*command)->operands,
                (*command)->summary);
    }
    fprintf(stream, "\nNETWORK is a GraphML file, a TNTP file or a GMNS folder. SCENARIO is an INI "
                    "file.\n\"wardrop-track COMMAND --help\" lists a command's options.\n\n"
                    "Exit status: 0 done; 2 bad usage or input; 3 gap not reached; 1 anything "
                    "else.\n");
}

static const wt_command *find_command(const char *name) {
    const wt_command *const *command = wt_commands;
    while (*command && !wt_text_equal(name, (*command)->name)) {
        command++;
    }
    return *command;
}

/* Where `word` is no command, it should be the network to track. */
static const wt_command *default_command(const char *word, wt_error *error) {
    if (word[0] == '-' || strpbrk(word, "./") || access(word, F_OK) == 0) {
        return &wt_command_track;
    }
    const char *names[WT_COMMAND_COUNT + 1] = {NULL};
    for (int i = 0; wt_commands[i]; i++) {
        names[i] = wt_commands[i]->name;
    }
    const char *nearest = wt_text_nearest(word, names);
    if (nearest) {
        wt_error_set(error, WT_BAD_INPUT, "unknown command \"%s\"; did you mean \"%s\"?", word,
                     nearest);
    } else {
        wt_error_set(error, WT_BAD_INPUT,
                     "\"%s\" is neither a command nor a file; see \"wardrop-track --help\"", word);
    }
    return NULL;
}

static bool dispatch(wt_call *call, int count, char **arguments, wt_error *error) {
    call->command = find_command(arguments[1]);
    int skipped = call->command ? 1 : 0;
    if (!call->command) {
        call->command = default_command(arguments[1], error);
    }
    if (!call->command || !wt_call_parse(call, count - skipped, arguments + skipped, error)) {
        return false;
    }
    if (wt_call_option(call, "help")) {
        wt_command_print_help(call->command);
        return true;
    }
    if (wt_call_option(call, "version")) {
        puts("wardrop-track " WT_VERSION);
        return true;
    }
    const char *first = call->operand_count > 0 ? call->operands[0] : "";
    if (!skipped && find_command(first) && access(first, F_OK) != 0) {
        return wt_refuse(error, "put the command \"%s\" before its options", first);
    }
    return call->command->run(call, error);
}

static int run(int count, char **arguments) {
    wt_call call = {0};
    wt_error error = {WT_FAILURE, "out of memory"};
    wt_catch_interrupts();
    bool done = dispatch(&call, count, arguments, &error);
    bool said = !done && wt_error_is_noted(&error, &call.reading.notes);
    wt_print_notes(&call);
    if (!done && !said) {
        wt_complain("%s", error.message);
    }
    int status = !done ? (int)error.status : call.gap_missed ? EXIT_GAP_MISSED : WT_OK;
    wt_discard_on_interrupt(NULL);
    wt_call_clear(&call);
    return status;
}

int main(int count, char **arguments) {
    if (count < 2) {
        print_overview(stderr);
        return WT_BAD_INPUT;
    }
    const char *first = arguments[1];
    if (strcmp(first, "--version") == 0) {
        puts("wardrop-track " WT_VERSION);
        return WT_OK;
    }
    if (wt_text_choice(first, (const char *const[]){"--help", "-h", "help", NULL}) >= 0) {
        const wt_command *command = count > 2 ? find_command(arguments[2]) : NULL;
        command ? wt_command_print_help(command) : print_overview(stdout);
        return WT_OK;
    }
    return run(count, arguments);
}
