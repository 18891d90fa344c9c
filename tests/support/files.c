#include "support/files.h"

#include <csv.h>
#include <fcntl.h>
#include <jansson.h>
#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

const char *project_file(const char *relative) {
    return test_format("%s/%s", SOURCE_DIR, relative);
}

const char *public_data(const char *relative) {
    const char *folder = getenv("WARDROP_TEST_DATA");
    folder = folder && *folder ? folder : "../shared/data";
    const char *path =
        test_format("%s/%s", *folder == '/' ? folder : project_file(folder), relative);
    if (!file_exists(path)) {
        test_skip(test_format("no public data at %s (set WARDROP_TEST_DATA)", path));
    }
    return path;
}

const char *write_bytes(const char *path, const void *bytes, size_t size) {
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        mkdir(test_format("%.*s", (int)(slash - path), path), 0777);
    }
    FILE *file = fopen(path, "wb");
    REQUIRE(file != NULL);
    size_t written = fwrite(bytes, 1, size, file);
    REQUIRE(fclose(file) == 0 && written == size);
    return path;
}

const char *write_file(const char *path, const char *text) {
    return write_bytes(path, text, strlen(text));
}

char *read_file(const char *path) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 ? fopen(path, "rb") : NULL;
    if (!file) {
        test_stop(__FILE__, __LINE__, test_format("reading %s", path));
    }
    size_t size = (size_t)status.st_size;
    char *text = test_own(calloc(size + 1, 1));
    bool whole = text && fread(text, 1, size, file) == size;
    fclose(file);
    REQUIRE(whole);
    return text;
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

static const char *take_file(const char *path) {
    const char *text = read_file(path);
    remove(path);
    return text;
}

run_result run_command(const char *input, const char *const *arguments) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, input ? input : "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, ".stdout", O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_addopen(&files, 2, ".stderr", O_WRONLY | O_CREAT | O_TRUNC, 0666);
    pid_t child;
    int status = posix_spawnp(&child, arguments[0], &files, NULL, (char **)arguments, environ);
    posix_spawn_file_actions_destroy(&files);
    if (status != 0) {
        return (run_result){127, "", test_format("%s: %s", arguments[0], strerror(status))};
    }
    REQUIRE(waitpid(child, &status, 0) == child);
    return (run_result){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                        take_file(".stdout"), take_file(".stderr")};
}

typedef struct column_reader {
    const char *name;
    int position, wanted;
    bool in_header;
    char *free_text;
    csv_column column;
} column_reader;

static void on_cell(void *cell, size_t length, void *context) {
    column_reader *reader = context;
    if (reader->in_header && reader->wanted < 0 && strcmp(cell, reader->name) == 0) {
        reader->wanted = reader->position;
    } else if (!reader->in_header && reader->position == reader->wanted) {
        char *end, *text = memcpy(reader->free_text, cell, length + 1);
        double value = strtod(text, &end);
        reader->column.text[reader->column.count] = text;
        reader->column.value[reader->column.count++] = *end || end == text ? NAN : value;
        reader->free_text += length + 1;
    }
    reader->position++;
}

static void on_row(int terminator, void *context) {
    (void)terminator;
    column_reader *reader = context;
    reader->position = 0;
    reader->in_header = false;
}

csv_column read_column(const char *path, const char *name) {
    const char *text = read_file(path);
    size_t size = strlen(text), rows = 1;
    for (size_t i = 0; i < size; i++) {
        rows += text[i] == '\n';
    }
    column_reader reader = {.name = name, .wanted = -1, .in_header = true};
    reader.free_text = test_own(malloc(size + 1));
    reader.column.text = test_own(calloc(rows, sizeof(char *)));
    reader.column.value = test_own(calloc(rows, sizeof(double)));
    struct csv_parser parser;
    REQUIRE(csv_init(&parser, CSV_STRICT | CSV_APPEND_NULL) == 0);
    bool parsed = csv_parse(&parser, text, size, on_cell, on_row, &reader) == size;
    csv_fini(&parser, on_cell, on_row, &reader);
    csv_free(&parser);
    if (!parsed || reader.wanted < 0) {
        test_stop(__FILE__, __LINE__, test_format("reading column %s of %s", name, path));
    }
    return reader.column;
}

double read_json_number(const char *path, const char *key) {
    json_t *root = json_loads(read_file(path), 0, NULL), *item = root;
    char *rest = test_format("%s", key);
    for (const char *part; (part = strsep(&rest, "."));) {
        item = json_is_array(item) ? json_array_get(item, strtoul(part, NULL, 10))
                                   : json_object_get(item, part);
    }
    bool found = json_is_number(item) || json_is_boolean(item);
    double value = json_is_true(item) ? 1 : json_number_value(item);
    json_decref(root);
    if (!found) {
        test_stop(__FILE__, __LINE__, test_format("reading %s from %s", key, path));
    }
    return value;
}
