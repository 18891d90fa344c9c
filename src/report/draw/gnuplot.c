#include "report/draw/gnuplot.h"

#include "base/memory.h"

#include <string.h>

wt_program_outcome wt_gnuplot_run(const char *folder, char *const *scripts, size_t count,
                                  char message[WT_PROGRAM_MESSAGE_SIZE]) {
    static const char *const dropped[] = {"GNUTERM=", "GNUPLOT_LIB=", NULL};
    char **arguments = NULL;
    if (!WT_NEW(arguments, count + 4, NULL)) {
        stpcpy(message, "out of memory");
        return WT_PROGRAM_FAILED;
    }
    arguments[0] = "gnuplot";
    arguments[1] = "--default-settings";
    arguments[2] = "--slow"; /* wait for the fonts rather than guess their sizes */
    memcpy(arguments + 3, scripts, count * sizeof *scripts);
    wt_program_outcome outcome = wt_program_run(
        &(wt_program){.arguments = arguments, .folder = folder, .dropped = dropped}, message);
    free(arguments);
    return outcome;
}
