/* Files at paths of the user's choosing, which appear whole or not at all. Unlike a folder of
 * results (base/output.h), they lie among other files and leave no list of themselves behind.
 *
 * Each is written under a hidden name beside its place, and renamed once all are complete. */
#ifndef WT_FORMATS_FILE_SET_H
#define WT_FORMATS_FILE_SET_H

#include "base/error.h"

#include <stdio.h>

enum {
    WT_MAX_SET_FILES = 8
};

typedef struct wt_set_file {
    char *path;
    char *hidden_path; /* NULL once it is in place */
    FILE *stream;
} wt_set_file;

/* A zeroed struct is an empty set that replaces nothing. */
typedef struct wt_file_set {
    bool replace; /* files that exist already */
    int count;
    wt_set_file files[WT_MAX_SET_FILES];
} wt_file_set;

/* Starts the file for `path`, which the set takes over and which is NULL if memory ran out. Makes
 * missing folders. The set closes the stream, and checks for write errors then. */
FILE *wt_file_set_open(wt_file_set *set, char *path, wt_error *error);

/* Puts the files in place, the first one last: while that is missing, nothing looks complete. */
bool wt_file_set_commit(wt_file_set *set, wt_error *error);

/* Frees the contents, and discards whatever was not committed. */
void wt_file_set_clear(wt_file_set *set);

#endif
