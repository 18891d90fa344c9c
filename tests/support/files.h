/* Files and programs for tests. Whatever is returned lasts until the test ends, and a file that
 * cannot be read or written ends the test as failed. */
#ifndef WT_TESTS_FILES_H
#define WT_TESTS_FILES_H

#include "support/test.h"

/* The full path of a file of this project, such as "networks/brussels.graphml". */
const char *project_file(const char *relative);

/* The full path of a file of public data, such as "tntp/Anaheim_net.tntp". Skips the test if it
 * is not under WARDROP_TEST_DATA. */
const char *public_data(const char *relative);

/* Both make missing parent folders and return `path`. */
const char *write_file(const char *path, const char *text);
const char *write_bytes(const char *path, const void *bytes, size_t size);

char *read_file(const char *path);
bool file_exists(const char *path);

typedef struct run_result {
    int status; /* the exit status, or 128 plus the signal */
    const char *out, *err;
} run_result;

/* Runs a program from PATH with the NULL-terminated `arguments`, the first being its name. `input`
 * is the file on its standard input, or NULL. */
run_result run_command(const char *input, const char *const *arguments);

/* RUN("solve", "net.tntp") runs wardrop-track. */
#define PROGRAM (BUILD_DIR "/wardrop-track")
#define RUN(...) run_command(NULL, (const char *const[]){PROGRAM, __VA_ARGS__, NULL})

typedef struct csv_column {
    size_t count;
    const char **text;
    double *value; /* NaN where the cell is not a number */
} csv_column;

/* The column headed `name` of a CSV file. */
csv_column read_column(const char *path, const char *name);

/* The number, or 0 or 1 for a boolean, at a dotted path such as "settings.gap" in a JSON file. */
double read_json_number(const char *path, const char *key);

#endif
