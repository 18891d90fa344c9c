/* The set of figures, and drawing it. */
#include "report/draw/figure.h"

#include "base/memory.h"
#include "base/text.h"
#include "report/draw/gnuplot.h"
#include "report/draw/script.h"

#include <string.h>

/* Each picture format, with a mark that stands in the last bytes of a whole file. */
static const struct {
    const char *extension, *last_mark;
} formats[] = {{"png", "IEND"}, {"svg", "</svg>"}};

wt_figures *wt_figures_create(wt_output *output, wt_error *error) {
    wt_figures *figures = NULL;
    if (WT_NEW(figures, 1, error)) {
        figures->output = output;
    }
    return figures;
}

void wt_figures_free(wt_figures *figures) {
    if (!figures) {
        return;
    }
    for (size_t i = 0; i < figures->count; i++) {
        free(figures->entries[i].name);
        free(figures->entries[i].title);
        free(figures->entries[i].caption);
    }
    free(figures->entries);
    free(figures);
}

static bool ends_with_mark(const char *path, const char *mark) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    char tail[16];
    bool found = fseek(file, -(long)sizeof tail, SEEK_END) == 0 &&
                 fread(tail, sizeof tail, 1, file) == 1 &&
                 memmem(tail, sizeof tail, mark, strlen(mark)) != NULL;
    fclose(file);
    return found;
}

static bool has_whole_pictures(const char *folder, const char *name) {
    bool whole = true;
    for (size_t i = 0; whole && i < WT_COUNT(formats); i++) {
        char *path = wt_text_format(NULL, "%s/%s.%s", folder, name, formats[i].extension);
        whole = path && ends_with_mark(path, formats[i].last_mark);
        free(path);
    }
    return whole;
}

static void remove_pictures(const char *folder, const char *name) {
    for (size_t i = 0; i < WT_COUNT(formats); i++) {
        char *path = wt_text_format(NULL, "%s/%s.%s", folder, name, formats[i].extension);
        if (path) {
            remove(path);
        }
        free(path);
    }
}

/* All are drawn in one go. After a failure each is tried alone, so that one spoils no others. */
static void draw_scripts(wt_figures *figures, char *const *scripts) {
    const char *folder = wt_output_staging(figures->output);
    char message[WT_PROGRAM_MESSAGE_SIZE];
    wt_program_outcome together = wt_gnuplot_run(folder, scripts, figures->count, message);
    if (together == WT_PROGRAM_MISSING) {
        snprintf(figures->trouble, sizeof figures->trouble,
                 "No figures were drawn: install gnuplot (on Debian, sudo apt install "
                 "gnuplot-nox), then run \"gnuplot *.gp\" among the results.");
        return;
    }
    for (size_t i = 0; i < figures->count; i++) {
        wt_figure_entry *entry = &figures->entries[i];
        wt_program_outcome outcome = together == WT_PROGRAM_FAILED
                                         ? wt_gnuplot_run(folder, scripts + i, 1, message)
                                         : together;
        together = outcome == WT_PROGRAM_HUNG ? outcome : together; /* wait only once */
        entry->drawn = outcome == WT_PROGRAM_FINISHED && has_whole_pictures(folder, entry->name);
        if (!entry->drawn) {
            remove_pictures(folder, entry->name);
        }
        if (!entry->drawn && !figures->trouble[0]) {
            snprintf(figures->trouble, sizeof figures->trouble,
                     "gnuplot could not draw %s (%s); the other results are complete.", scripts[i],
                     message[0] ? message : "it gave no reason; is the disk full?");
        }
    }
}

const char *wt_figures_draw(wt_figures *figures) {
    if (!figures || figures->count == 0) {
        return NULL;
    }
    char **scripts = NULL;
    bool ready = WT_NEW(scripts, figures->count, NULL);
    for (size_t i = 0; ready && i < figures->count; i++) {
        scripts[i] = wt_text_format(NULL, "%s.gp", figures->entries[i].name);
        ready = scripts[i] != NULL;
    }
    figures->trouble[0] = '\0';
    if (ready) {
        draw_scripts(figures, scripts);
    } else {
        snprintf(figures->trouble, sizeof figures->trouble,
                 "No figures were drawn: out of memory.");
    }
    for (size_t i = 0; scripts && i < figures->count; i++) {
        free(scripts[i]);
    }
    free(scripts);
    return figures->trouble[0] ? figures->trouble : NULL;
}
