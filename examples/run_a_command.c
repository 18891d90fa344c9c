/* run_a_command COMMAND ARGUMENT...: any command of wardrop-track, with the columns of its tables.
 */
#include <wardrop.h>

#include <stdio.h>

static bool show(void *context, const wt_event *event) {
    (void)context;
    if (event->kind == WT_EVENT_WARNING || event->kind == WT_EVENT_ERROR) {
        fprintf(stderr, "%s\n", event->text);
    }
    for (int c = 0; event->kind == WT_EVENT_ROWS && c < event->column_count; c++) {
        const wt_column *column = event->columns[c];
        if (column->numbers && event->row_count > 0) {
            printf("%s: %s starts at %g %s\n", event->text, column->name, column->numbers[0],
                   column->unit);
        }
    }
    return true; /* false would cancel the run */
}

int main(int count, char **arguments) {
    if (count < 2) {
        fputs("usage: run_a_command COMMAND ARGUMENT...\n", stderr);
        return 2;
    }
    wt_error error;
    wt_run *run = wt_run_create(arguments[1], (const char *const *)arguments + 2, &error);
    const char *summary = run ? wt_run_execute(run, show, NULL, &error) : NULL;
    fprintf(summary ? stdout : stderr, "%s\n", summary ? summary : error.message);
    wt_run_free(run);
    return summary ? 0 : (int)error.status;
}
