#include "formats/file_set.h"

#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *path, wt_error *error) {
    bool users_fault = errno == EACCES || errno == ENOENT || errno == ENOTDIR || errno == EROFS ||
                       errno == ENAMETOOLONG;
    wt_error_set(error, users_fault ? WT_BAD_INPUT : WT_FAILURE, "cannot write %s: %s", path,
                 strerror(errno));
    return false;
}

static bool may_write(const wt_file_set *set, const char *path, wt_error *error) {
    struct stat status;
    if (lstat(path, &status) != 0) {
        return true;
    }
    if (!S_ISREG(status.st_mode)) {
        return wt_refuse(error, "%s exists and is not a plain file; choose another name", path);
    }
    return set->replace ||
           wt_refuse(error, "%s exists; choose another name, or replace it with --force", path);
}

static void make_parents(char *path) {
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777); /* a failure shows when the file is opened */
        *slash = '/';
    }
}

FILE *wt_file_set_open(wt_file_set *set, char *path, wt_error *error) {
    if (!path) {
        return NULL;
    }
    wt_set_file *file = &set->files[set->count++];
    *file = (wt_set_file){.path = path};
    if (!may_write(set, path, error)) {
        return NULL;
    }
    const char *name = wt_path_name(path);
    char *hidden = wt_text_format(error, "%.*s.wardrop-unfinished-%ld-%d", (int)(name - path), path,
                                  (long)getpid(), set->count);
    if (!hidden) {
        return NULL;
    }
    make_parents(hidden);
    file->stream = fopen(hidden, "wxe");
    if (file->stream) {
        file->hidden_path = hidden;
    } else {
        cannot_write(path, error);
        free(hidden);
    }
    return file->stream;
}

static bool finish(wt_set_file *file, wt_error *error) {
    FILE *stream = file->stream;
    file->stream = NULL;
    bool written = (fflush(stream) == 0 && !ferror(stream) && fsync(fileno(stream)) == 0) ||
                   cannot_write(file->path, error);
    return fclose(stream) == 0 ? written : cannot_write(file->path, error);
}

bool wt_file_set_commit(wt_file_set *set, wt_error *error) {
    for (int i = 0; i < set->count; i++) {
        if (!finish(&set->files[i], error) || !may_write(set, set->files[i].path, error)) {
            return false;
        }
    }
    for (int i = set->count - 1; i >= 0; i--) {
        wt_set_file *file = &set->files[i];
        if (rename(file->hidden_path, file->path) != 0) {
            return cannot_write(file->path, error);
        }
        free(file->hidden_path);
        file->hidden_path = NULL;
    }
    return true;
}

void wt_file_set_clear(wt_file_set *set) {
    for (int i = 0; i < set->count; i++) {
        wt_set_file *file = &set->files[i];
        if (file->stream) {
            fclose(file->stream);
        }
        if (file->hidden_path) {
            unlink(file->hidden_path);
        }
        free(file->hidden_path);
        free(file->path);
    }
    *set = (wt_file_set){0};
}
