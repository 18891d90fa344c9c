#include "formats/unread.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/bearing.h"
#include "formats/text/source.h"
#include "formats/text/spelling.h"

#include <dirent.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    LINE_SIZE = 900,   /* leaves a note room for its place and its other words */
    MOST_NAMED = 40,   /* of one file */
    MOST_WARNED = 8,   /* likewise */
    SMALL_FILE = 4096, /* a longer one is more than a header */
};

static const char *const kind_names[][2] = {
    [WT_PART_COLUMN] = {"column", "columns"}, [WT_PART_ATTRIBUTE] = {"attribute", "attributes"},
    [WT_PART_TAG] = {"tag", "tags"},          [WT_PART_MATRIX] = {"matrix", "matrices"},
    [WT_PART_LOOKUP] = {"lookup", "lookups"}, [WT_PART_FILE] = {"file", "files"},
};

void wt_unread_add(wt_reading *reading, const char *path, wt_part_kind kind, const char *name,
                   wt_part_use use) {
    wt_unread *unread = &reading->unread;
    wt_part part = {.file = wt_names_add(&unread->texts, path, NULL), .kind = kind, .use = use};
    part.name = wt_names_add(&unread->texts, name, NULL);
    int known = unread->keys.count;
    if (part.file < 0 || part.name < 0 ||
        !WT_RESERVE(unread->parts, unread->capacity, known + 1, NULL)) {
        return;
    }
    char key[40];
    snprintf(key, sizeof key, "%d %d %d", part.file, (int)kind, part.name);
    int number = wt_names_add(&unread->keys, key, NULL);
    if (number == known) {
        unread->parts[number] = part;
    } else if (number >= 0 && use > unread->parts[number].use) {
        unread->parts[number].use = use;
    }
}

void wt_unread_add_all(wt_reading *reading, const wt_unread *other) {
    for (int i = 0; i < other->keys.count; i++) {
        const wt_part *part = &other->parts[i];
        wt_unread_add(reading, wt_names_at(&other->texts, part->file), part->kind,
                      wt_names_at(&other->texts, part->name), part->use);
    }
}

bool wt_is_idle_value(const char *text) {
    bool flag = true;
    return wt_is_blank(text) || text[strspn(text, "0.")] == '\0' ||
           (wt_parse_flag(text, &flag) && !flag);
}

static int is_data_file(const struct dirent *entry) {
    static const char *const kinds[] = {".csv", ".tsv", ".tntp", ".omx", ".yml", ".yaml", ".dat"};
    bool found = false;
    for (size_t i = 0; i < WT_COUNT(kinds); i++) {
        found |= wt_is_named(entry->d_name, kinds[i]);
    }
    return found && entry->d_name[0] != '.';
}

static int by_bytes(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* Programs write the tables that they have no rows for, too. */
static bool has_rows(const char *path, const struct stat *status) {
    if (status->st_size >= SMALL_FILE || wt_text_ends_with(path, ".gz")) {
        return true;
    }
    char text[SMALL_FILE + 1] = "";
    FILE *file = fopen(path, "re");
    if (!file) {
        return true;
    }
    text[fread(text, 1, SMALL_FILE, file)] = '\0';
    fclose(file);
    const char *rest = text + strcspn(text, "\r\n");
    return rest[strspn(rest, " ,;\t\r\n")] != '\0';
}

void wt_unread_add_folder(wt_reading *reading, const char *folder, const char *prefix) {
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_data_file, by_bytes);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        char *path =
            wt_text_starts_with(name, prefix) ? wt_path_in_folder(folder, name, NULL) : NULL;
        struct stat status;
        if (path && stat(path, &status) == 0 && S_ISREG(status.st_mode)) {
            bool matters = wt_bearing_of_file(name + strlen(prefix)) && has_rows(path, &status);
            wt_unread_add(reading, path, WT_PART_FILE, name + strlen(prefix),
                          matters ? WT_PART_UNREAD : WT_PART_HARMLESS);
        }
        free(path);
        free(entries[i]);
    }
    free(entries);
}

/* One file may go by several paths. */
static bool is_input(const wt_reading *reading, const char *path) {
    struct stat file, input;
    bool exists = stat(path, &file) == 0;
    for (size_t i = 0; exists && i < reading->input_count; i++) {
        if (stat(reading->inputs[i].path, &input) == 0 && input.st_dev == file.st_dev &&
            input.st_ino == file.st_ino) {
            return true;
        }
    }
    return false;
}

static const char *path_of(const wt_unread *unread, const wt_part *part) {
    return wt_names_at(&unread->texts, part->file);
}

static const char *name_of(const wt_unread *unread, const wt_part *part) {
    return part->kind == WT_PART_FILE ? wt_path_name(path_of(unread, part))
                                      : wt_names_at(&unread->texts, part->name);
}

/* The parts that are told together: those of one kind in one file, or all the files. */
typedef struct group {
    const wt_part **parts;
    int count;
} group;

static int by_group(const void *left, const void *right) {
    const wt_part *a = *(const wt_part *const *)left, *b = *(const wt_part *const *)right;
    bool a_file = a->kind == WT_PART_FILE, b_file = b->kind == WT_PART_FILE;
    if (a_file || b_file) {
        return a_file - b_file;
    }
    return a->file != b->file ? a->file - b->file : (int)a->kind - (int)b->kind;
}

static int by_group_and_order(const void *left, const void *right) {
    int order = by_group(left, right);
    return order != 0                                                       ? order
           : *(const wt_part *const *)left < *(const wt_part *const *)right ? -1
                                                                            : 1;
}

static group first_group(group all) {
    int count = 1;
    while (count < all.count && by_group(&all.parts[0], &all.parts[count]) == 0) {
        count++;
    }
    return (group){all.parts, count};
}

static group after(group all, group first) {
    return (group){all.parts + first.count, all.count - first.count};
}

typedef struct line {
    char text[LINE_SIZE];
    size_t length;
    bool full;
} line;

WT_PRINTF(2, 3) static void append(line *to, const char *format, ...) {
    size_t room = sizeof to->text - to->length - sizeof " ...";
    va_list values;
    va_start(values, format);
    size_t length =
        to->full ? room : (size_t)vsnprintf(to->text + to->length, room, format, values);
    va_end(values);
    to->full = length >= room;
    if (to->full) {
        memcpy(to->text + to->length, " ...", sizeof " ...");
    } else {
        to->length += length;
    }
}

/* Names at most `most` parts of each group. */
static line list_groups(const wt_unread *unread, group all, int most) {
    line list = {0};
    for (; all.count > 0; all = after(all, first_group(all))) {
        group one = first_group(all);
        wt_part_kind kind = one.parts[0]->kind;
        append(&list, "%s%s ", list.length > 0 ? "; " : "", kind_names[kind][one.count > 1]);
        for (int i = 0; i < one.count && i < most; i++) {
            append(&list, "%s%s", i > 0 ? ", " : "", name_of(unread, one.parts[i]));
        }
        if (one.count > most) {
            append(&list, " and %d more", one.count - most);
        }
        if (kind != WT_PART_FILE) {
            append(&list, " of %s", wt_path_name(path_of(unread, one.parts[0])));
        }
    }
    return list;
}

/* Beside a column of flows, a time or a cost is an earlier result. */
static bool holds_results(const wt_unread *unread, int file) {
    for (int i = 0; i < unread->keys.count; i++) {
        if (unread->parts[i].file == file &&
            wt_heading_rank(name_of(unread, &unread->parts[i]), "flow") >= 0) {
            return true;
        }
    }
    return false;
}

static void warn_of(wt_reading *reading, group one) {
    const wt_unread *unread = &reading->unread;
    const wt_part *first = one.parts[0];
    bool files = first->kind == WT_PART_FILE, results = holds_results(unread, first->file);
    line list = {0};
    int count = 0;
    for (int i = 0; i < one.count; i++) {
        const char *name = wt_names_at(&unread->texts, one.parts[i]->name);
        const char *topic = files ? wt_bearing_of_file(name) : wt_bearing_of_name(name);
        if (topic && one.parts[i]->use == WT_PART_UNREAD &&
            !(results && wt_is_result_column(name)) && count++ < MOST_WARNED) {
            append(&list, files ? "%s%s (%s)" : "%s\"%s\" (%s)", count > 1 ? ", " : "",
                   files ? path_of(unread, one.parts[i]) : name, topic);
        }
    }
    if (count > MOST_WARNED) {
        append(&list, " and %d more", count - MOST_WARNED);
    }
    if (count > 0) {
        wt_note(&reading->notes, WT_NOTE_WARNING, "unread input that may bear on the result",
                (wt_place){files ? NULL : path_of(unread, first), 0},
                "the %s %s %s not read, but may bear on the result; put what matters into %s",
                kind_names[first->kind][count > 1], list.text, count > 1 ? "are" : "is",
                files ? "the network or a scenario" : "the fields that docs/formats.md lists");
    }
}

void wt_note_unread(wt_reading *reading) {
    wt_unread *unread = &reading->unread;
    group all = {0};
    if (!WT_NEW(all.parts, unread->keys.count, NULL)) {
        return;
    }
    for (int i = 0; i < unread->keys.count; i++) {
        wt_part *part = &unread->parts[i];
        if (!part->told && part->use != WT_PART_READ &&
            !(part->kind == WT_PART_FILE && is_input(reading, path_of(unread, part)))) {
            all.parts[all.count++] = part;
        }
        part->told = true;
    }
    qsort(all.parts, (size_t)all.count, sizeof(const wt_part *), by_group_and_order);
    line list = list_groups(unread, all, MOST_NAMED);
    for (int most = MOST_NAMED - 1; list.full && most > 0; most--) {
        list = list_groups(unread, all, most);
    }
    if (all.count > 0) {
        wt_note(&reading->notes, WT_NOTE_ASSUMED, "input that was not read", (wt_place){0},
                "not read: %s", list.text);
    }
    for (group rest = all; rest.count > 0; rest = after(rest, first_group(rest))) {
        warn_of(reading, first_group(rest));
    }
    free(all.parts);
}

void wt_unread_clear(wt_unread *unread) {
    wt_names_clear(&unread->texts);
    wt_names_clear(&unread->keys);
    free(unread->parts);
    *unread = (wt_unread){0};
}
