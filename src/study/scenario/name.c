#include "study/scenario/name.h"

#include "base/text.h"

#include <string.h>

char *wt_study_name(const char *path, wt_error *error) {
    size_t end = strlen(path);
    while (end > 0 && path[end - 1] == '/') {
        end--;
    }
    const char *slash = memrchr(path, '/', end);
    const char *name = slash ? slash + 1 : path;
    size_t length = end - (size_t)(name - path);
    if (length > 3 && wt_text_starts_with(name + length - 3, ".gz")) {
        length -= 3;
    }
    if (length > 2 && name[0] == '<' && name[length - 1] == '>') { /* an input in memory */
        name++;
        length -= 2;
    }
    const char *dot = memrchr(name, '.', length);
    length = dot ? (size_t)(dot - name) : length;
    if (length > 4 && (wt_text_starts_with(name + length - 4, "_net") ||
                       wt_text_starts_with(name + length - 4, ".osm"))) {
        length -= 4;
    }
    return length == 0 || *name == '.' ? wt_text_copy("study", error)
                                       : wt_text_format(error, "%.*s", (int)length, name);
}
