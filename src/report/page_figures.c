#include "report/page_figures.h"

#include "base/memory.h"
#include "base/text.h"
#include "report/literal.h"
#include "report/script.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* An SVG prints better, but that of a large map is slow to show and many times the PNG's size. */
enum {
    LARGEST_SVG = 400000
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

static bool write_figure(FILE *file, const char *folder, const wt_figure_entry *entry,
                         wt_error *error) {
    char *path = wt_text_format(error, "%s/%s.svg", folder, entry->name);
    if (!path) {
        return false;
    }
    struct stat facts;
    bool as_svg = stat(path, &facts) == 0 && facts.st_size <= LARGEST_SVG;
    if (!as_svg) {
        memcpy(strrchr(path, '.'), ".png", sizeof ".png");
    }
    fprintf(file, "<figure>\n<div class=\"scroll\"><img width=\"%d\" height=\"%d\" alt=\"",
            WT_FIGURE_WIDTH, entry->height);
    wt_literal_html(file, entry->title);
    fprintf(file, "\" src=\"data:image/%s;base64,", as_svg ? "svg+xml" : "png");
    bool ok = embed_file(file, path, error);
    fputs("\"></div>\n<figcaption>", file);
    wt_literal_html(file, entry->caption);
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
    for (size_t i = 0; i < figures->count; i++) {
        if (figures->entries[i].drawn &&
            !write_figure(file, wt_output_staging(figures->output), &figures->entries[i], error)) {
            return false;
        }
    }
    fputs("</section>\n", file);
    return true;
}
