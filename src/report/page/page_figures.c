#include "report/page/page_figures.h"

#include "base/memory.h"
#include "base/text.h"
#include "report/draw/script.h"
#include "report/literal.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* In bytes. An SVG prints better than a PNG, but that of a large map is slow to show. */
enum {
    LARGEST_SVG = 400000,
    ROOM_FOR_PICTURES = 4000000
};

static bool embed_file(FILE *file, const char *path, wt_error *error) {
    FILE *picture = fopen(path, "rb");
    if (!picture) {
        return wt_fail(error, "cannot read %s: %s", path, strerror(errno));
    }
    unsigned char bytes[3 * 1024]; /* whole groups of three, so no padding comes before the end */
    size_t size = 0;
    while ((size = fread(bytes, 1, sizeof bytes, picture)) > 0) {
        wt_literal_base64(file, bytes, size);
    }
    bool ok = !ferror(picture);
    fclose(picture);
    return ok || wt_fail(error, "cannot read %s", path);
}

static long long size_of(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 ? facts.st_size : 0;
}

/* Takes the picture's size from `*room`; one that does not fit is only named. */
static bool write_figure(FILE *file, const char *folder, const wt_figure_entry *entry,
                         long long *room, wt_error *error) {
    char *path = wt_text_format(error, "%s/%s.svg", folder, entry->name);
    if (!path) {
        return false;
    }
    bool as_svg = size_of(path) <= LARGEST_SVG, ok = true;
    if (!as_svg) {
        memcpy(strrchr(path, '.'), ".png", sizeof ".png");
    }
    if (size_of(path) > *room) {
        fputs("<figure>\n<figcaption>This page has no room for “", file);
        wt_literal_html(file, entry->title);
        fputs("”. It is among the results, as", file);
    } else {
        *room -= size_of(path);
        fprintf(
            file,
            "<figure>\n<div class=\"scroll\" tabindex=\"0\"><img width=\"%d\" height=\"%d\" alt=\"",
            WT_FIGURE_WIDTH, entry->height);
        wt_literal_html(file, entry->title);
        fprintf(file, "\" src=\"data:image/%s;base64,", as_svg ? "svg+xml" : "png");
        ok = embed_file(file, path, error);
        fputs("\"></div>\n<figcaption>", file);
        wt_literal_html(file, entry->caption);
    }
    fprintf(file, " <span class=\"file\">%s.png</span></figcaption>\n</figure>\n", entry->name);
    free(path);
    return ok;
}

bool wt_page_figures_write(FILE *file, const wt_figures *figures, wt_error *error) {
    if (!figures || figures->count == 0) {
        return true;
    }
    fputs("<section id=\"figures\">\n<h2>Figures</h2>\n", file);
    if (figures->trouble[0]) {
        fputs("<p class=\"note\">", file);
        wt_literal_html(file, figures->trouble);
        fputs("</p>\n", file);
    }
    long long room = ROOM_FOR_PICTURES;
    for (size_t i = 0; i < figures->count; i++) {
        if (figures->entries[i].drawn && !write_figure(file, wt_output_staging(figures->output),
                                                       &figures->entries[i], &room, error)) {
            return false;
        }
    }
    fputs("</section>\n", file);
    return true;
}
