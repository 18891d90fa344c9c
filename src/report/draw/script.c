#include "report/draw/script.h"

#include "base/assets.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "report/literal.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum {
    LONGEST_NAME = 100,
    LONGEST_TITLE = 130,
    DIGITS = 12
};

static void write_number(FILE *file, double value) {
    char text[WT_NUMBER_SIZE] = "NaN";
    if (isfinite(value)) {
        wt_format_digits(text, value, DIGITS);
    }
    fputs(text, file);
}

void wt_script_write(FILE *file, const char *format, ...) {
    va_list values;
    va_start(values, format);
    for (const char *at = format; *at; at++) {
        if (*at != '%' || *++at == '%') {
            fputc(*at, file);
        } else if (*at == 'd') {
            fprintf(file, "%d", va_arg(values, int));
        } else if (*at == 'g') {
            write_number(file, va_arg(values, double));
        } else if (*at == 's') {
            fputs(va_arg(values, const char *), file);
        } else {
            const char *text = va_arg(values, const char *);
            wt_literal_gnuplot(file, text ? text : "", va_arg(values, int));
        }
    }
    va_end(values);
}

/* A name goes into scripts and onto gnuplot's command line as it is. */
static bool check_name(const wt_figures *figures, const char *name, wt_error *error) {
    size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    if (length == 0 || length > LONGEST_NAME || name[length] != '\0' || name[0] == '-') {
        return wt_fail(error, "\"%s\" cannot be the name of a figure", name);
    }
    for (size_t i = 0; i < figures->count; i++) {
        if (strcmp(figures->entries[i].name, name) == 0) {
            return wt_fail(error, "two figures are called \"%s\"", name);
        }
    }
    return true;
}

static bool add_entry(wt_figures *figures, const char *name, const char *title, const char *caption,
                      int height, wt_error *error) {
    if (!WT_RESERVE(figures->entries, figures->capacity, figures->count + 1, error)) {
        return false;
    }
    wt_figure_entry entry = {.name = wt_text_copy(name, error),
                             .title = wt_text_copy(title ? title : "", error),
                             .caption = wt_text_copy(caption ? caption : "", error),
                             .height = height};
    if (!entry.name || !entry.title || !entry.caption) {
        free(entry.name);
        free(entry.title);
        free(entry.caption);
        return false;
    }
    figures->entries[figures->count++] = entry;
    return true;
}

static void write_opening(FILE *file, const wt_figure_entry *entry) {
    int letters = wt_literal_width(entry->title, LONGEST_TITLE);
    wt_script_write(
        file,
        "# Written by wardrop-track. Edit it, then run `gnuplot %s.gp` in this folder.\n"
        "reset session\n"
        "set encoding utf8\n"
        "name = \"%s\"\n"
        "heading = %t\n"
        "heading_size = %d\n"
        "width = %d\n"
        "height = %d\n\n%s\n",
        entry->name, entry->name, entry->title, LONGEST_TITLE,
        letters <= 80 ? 14 : 14 * 80 / letters, WT_FIGURE_WIDTH, entry->height,
        wt_asset_text("style.gp"));
}

bool wt_script_open(wt_script *script, wt_figures *figures, const char *name, const char *title,
                    const char *caption, int height, wt_error *error) {
    *script = (wt_script){.figures = figures};
    if (!check_name(figures, name, error) ||
        !add_entry(figures, name, title, caption, height, error)) {
        return false;
    }
    char file_name[LONGEST_NAME + 8];
    snprintf(file_name, sizeof file_name, "%s.gp", name);
    script->commands = wt_output_open(figures->output, file_name, error);
    if (!script->commands) {
        return false;
    }
    snprintf(file_name, sizeof file_name, "%s.dat", name);
    script->data = wt_output_open(figures->output, file_name, error);
    if (!script->data) {
        fclose(script->commands);
        return false;
    }
    write_opening(script->commands, &figures->entries[figures->count - 1]);
    fputs("do for [format in formats] {\nevaluate begin(format)\n", script->commands);
    return true;
}

bool wt_script_close(wt_script *script, wt_error *error) {
    const wt_figures *figures = script->figures;
    const char *name = figures->entries[figures->count - 1].name;
    char file_name[LONGEST_NAME + 8];
    fputs("unset output\n}\n", script->commands);
    snprintf(file_name, sizeof file_name, "%s.gp", name);
    bool commands_written = wt_output_close(figures->output, script->commands, file_name, error);
    snprintf(file_name, sizeof file_name, "%s.dat", name);
    return wt_output_close(figures->output, script->data, file_name, error) && commands_written;
}
