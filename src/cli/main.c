/* Chooses the command, runs it, and turns the outcome into an exit status. */
#include "base/text.h"
#include "cli/heap.h"
#include "cli/interrupt.h"
#include "cli/print.h"

#include <string.h>
#include <unistd.h>

enum {
    EXIT_GAP_MISSED = 3 /* the others are the values of wt_status */
};

/* Where `word` is no command, it should be the network to track. */
static const wt_command *default_command(const char *word, wt_error *error) {
    if (word[0] == '-' || strpbrk(word, "./") || access(word, F_OK) == 0) {
        return wt_command_find("track");
    }
    if (!wt_command_suggest(word, error)) {
        wt_error_set(error, WT_BAD_INPUT,
                     "\"%s\" is neither a command nor a file; see \"wardrop-track --help\"", word);
    }
    return NULL;
}

/* Standard output is kept for the answers to a stream: all else that is said goes to standard
 * error instead. */
static bool reserve_output(FILE **answers, wt_error *error) {
    int copy = dup(STDOUT_FILENO);
    *answers = copy < 0 ? NULL : fdopen(copy, "w");
    if (*answers == NULL || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) {
        return wt_fail(error, "standard output cannot be written");
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    return true;
}

static bool dispatch(wt_call *call, char **arguments, bool *told, wt_error *error) {
    call->command = wt_command_find(arguments[1]);
    int skipped = call->command ? 1 : 0;
    if (!call->command) {
        call->command = default_command(arguments[1], error);
    }
    if (!call->command ||
        !wt_call_parse(call, (const char *const *)arguments + 1 + skipped, error)) {
        return false;
    }
    if (wt_call_option(call, "help")) {
        wt_print_help(call->command);
        return true;
    }
    if (wt_call_option(call, "version")) {
        puts("wardrop-track " WT_VERSION);
        return true;
    }
    const char *first = call->operand_count > 0 ? call->operands[0] : "";
    if (!skipped && wt_command_find(first) && access(first, F_OK) != 0) {
        return wt_refuse(error, "put the command \"%s\" before its options", first);
    }
    const char *counts = wt_call_option(call, "counts");
    bool live = counts && strcmp(counts, "-") == 0;
    ((wt_progress *)call->client.context)->enabled = !call->quiet && !live && isatty(STDERR_FILENO);
    return (!live || reserve_output(&call->client.answers, error)) &&
           wt_call_run(call, told, error);
}

static int run(char **arguments) {
    wt_progress progress = {0};
    wt_call call = {.client = {wt_print_event, &progress, .default_folder = true,
                               .width = wt_terminal_width(STDOUT_FILENO),
                               .enter = wt_interrupts_enter}};
    wt_error error = {WT_FAILURE, "out of memory"};
    wt_prefer_huge_pages();
    wt_catch_interrupts();
    bool told = false, done = dispatch(&call, arguments, &told, &error);
    wt_progress_end(&progress);
    if (!done && !told) {
        wt_print_event(&progress, &(wt_event){.kind = WT_EVENT_ERROR, .text = error.message});
    }
    int status = !done ? (int)error.status : call.gap_missed ? EXIT_GAP_MISSED : WT_OK;
    wt_forget_staging();
    wt_call_clear(&call);
    if (call.client.answers) {
        fclose(call.client.answers);
    }
    return status;
}

int main(int count, char **arguments) {
    if (count < 2) {
        wt_print_overview(stderr);
        return WT_BAD_INPUT;
    }
    const char *first = arguments[1];
    if (strcmp(first, "--version") == 0) {
        puts("wardrop-track " WT_VERSION);
        return WT_OK;
    }
    if (wt_text_choice(first, (const char *const[]){"--help", "-h", "help", NULL}) >= 0) {
        const wt_command *command = count > 2 ? wt_command_find(arguments[2]) : NULL;
        command ? wt_print_help(command) : wt_print_overview(stdout);
        return WT_OK;
    }
    return run(arguments);
}
