#include "cli/print.h"

#include "base/text.h"
#include "cli/interrupt.h"

enum {
    HELP_COLUMN = 24
};

static void put_harmless(FILE *stream, const char *text) {
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        bool high_control = c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F;
        bool control = high_control || *c == 0x7F || (*c < ' ' && *c != '\n');
        putc(control ? '?' : *c, stream);
        c += high_control;
    }
}

bool wt_print_event(void *context, const wt_event *event) {
    static const char *const prefixes[] = {[WT_EVENT_FINDING] = "",
                                           [WT_EVENT_NOTE] = "note: ",
                                           [WT_EVENT_WARNING] = "warning: ",
                                           [WT_EVENT_ERROR] = "error: "};
    if (event->kind == WT_EVENT_PROGRESS) {
        wt_progress_show(context, event->text, event->done);
        return !wt_interrupt_waits();
    }
    FILE *stream = event->kind >= WT_EVENT_WARNING ? stderr : stdout;
    wt_progress_end(context);
    if (stream == stderr) {
        fflush(stdout);
    }
    fputs(prefixes[event->kind], stream);
    put_harmless(stream, event->text);
    putc('\n', stream);
    return true;
}

void wt_print_overview(FILE *stream) {
    fprintf(stream, "wardrop-track assigns traffic to a road network, at user equilibrium.\n\n"
                    "Usage: wardrop-track COMMAND ARGUMENT... [OPTION...]\n"
                    "       wardrop-track NETWORK [SCENARIO]     short for \"track\"\n\n");
    for (const wt_command *const *command = wt_commands; *command; command++) {
        fprintf(stream, "  %-10s %-20s %s\n", (*command)->name, (*command)->operands,
                (*command)->summary);
    }
    fprintf(stream,
            "\nNETWORK is an OpenStreetMap extract, a GIS layer of links, a GMNS folder, or a\n"
            "GraphML or TNTP file. SCENARIO is an INI file.\n\"wardrop-track COMMAND --help\" "
            "lists a command's options.\n\n"
            "Exit status: 0 done; 2 bad usage or input; 3 gap not reached; 1 anything "
            "else.\n");
}

void wt_print_help(const wt_command *command) {
    printf("wardrop-track %s: %s\n\nUsage: wardrop-track %s %s [OPTION...]\n\n", command->name,
           command->summary, command->name, command->operands);
    if (command->details) {
        printf("%s%s\n", command->details, wt_text_ends_with(command->details, "\n") ? "" : "\n");
    }
    printf("Options:\n");
    const wt_option *options[WT_MAX_OPTIONS];
    for (int i = 0, count = wt_command_options(command, options); i < count; i++) {
        const wt_option *option = options[i];
        int width = printf("  --%s %s", option->name, option->argument ? option->argument : "");
        if (width >= HELP_COLUMN) {
            printf("\n");
            width = 0;
        }
        printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
    }
}
