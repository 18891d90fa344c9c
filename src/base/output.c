#include "base/output.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/stand_in.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

static const char STAGING[] = ".wardrop-unfinished";
static const char LIST[] = ".wardrop-files";
static const char SUMMARY[] = "summary.json";

/* A line of the list is a file's CRC-32 in hexadecimal, a space and its name. */
enum {
    NAME_COLUMN = 9,
    LINE_SIZE = NAME_COLUMN + NAME_MAX + 2,
    MOST_FILES_COPIED = 2000 /* for a stand-in */
};

struct wt_output {
    char *folder, *staging;
    int folder_fd, staging_fd; /* the first also holds the lock */
    bool made_folder;
    wt_names ours;  /* the files in the folder that earlier runs wrote */
    wt_names lines; /* their lines in the list */
};

static bool cannot_write(const wt_output *output, const char *name, wt_error *error) {
    return wt_fail(error, "cannot write %s/%s: %s", output->folder, name, strerror(errno));
}

static FILE *open_in(int folder_fd, const char *name, bool write) {
    int flags = write ? O_WRONLY | O_CREAT | O_TRUNC : O_RDONLY;
    int fd = openat(folder_fd, name, flags | O_CLOEXEC | O_NOFOLLOW, 0666);
    FILE *file = fd < 0 ? NULL : fdopen(fd, write ? "w" : "r");
    if (fd >= 0 && !file) {
        close(fd);
    }
    return file;
}

static bool make_folders(wt_output *output) {
    char *path = output->folder;
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777); /* a failure shows in the last step */
        *slash = '/';
    }
    output->made_folder = mkdir(path, 0777) == 0;
    return output->made_folder || errno == EEXIST;
}

static bool add_line(wt_output *output, const char *line, wt_error *error) {
    return wt_names_add(&output->lines, line, error) >= 0 &&
           wt_names_add(&output->ours, line + NAME_COLUMN, error) >= 0;
}

/* Writes the line for a file as it is now. False if it cannot be read. */
static bool describe(int folder_fd, const char *name, char line[LINE_SIZE]) {
    FILE *file = open_in(folder_fd, name, false);
    if (!file) {
        return false;
    }
    unsigned char block[1 << 16];
    unsigned long checksum = 0;
    while (!feof(file) && !ferror(file)) {
        checksum = crc32_z(checksum, block, fread(block, 1, sizeof block, file));
    }
    snprintf(line, LINE_SIZE, "%08lx %s", checksum, name);
    bool read = !ferror(file);
    fclose(file);
    return read;
}

static bool read_list(wt_output *output, wt_error *error) {
    FILE *file = open_in(output->folder_fd, LIST, false);
    char line[LINE_SIZE];
    bool ok = true;
    while (ok && file && fgets(line, sizeof line, file)) {
        size_t length = strcspn(line, "\n");
        line[length] = '\0';
        if (length > NAME_COLUMN && line[NAME_COLUMN] != '.' && !strchr(line, '/')) {
            ok = add_line(output, line, error);
        }
    }
    if (file) {
        fclose(file);
    }
    return ok;
}

/* All entries but a staging folder. */
static bool list_folder(const wt_output *output, const char *path, wt_names *names,
                        wt_error *error) {
    DIR *folder = opendir(path);
    bool ok = folder || cannot_write(output, STAGING, error);
    for (const struct dirent *entry; ok && (entry = readdir(folder));) {
        if (wt_text_choice(entry->d_name, (const char *const[]){".", "..", STAGING, NULL}) < 0) {
            ok = wt_names_add(names, entry->d_name, error) >= 0;
        }
    }
    if (folder) {
        closedir(folder);
    }
    return ok;
}

static void empty_staging(const wt_output *output) {
    wt_names staged = {0};
    list_folder(output, output->staging, &staged, NULL);
    for (int i = 0; i < staged.count; i++) {
        unlinkat(output->staging_fd, wt_names_at(&staged, i), 0);
    }
    wt_names_clear(&staged);
}

static bool open_folders(wt_output *output, wt_error *error) {
    int flags = O_RDONLY | O_DIRECTORY | O_CLOEXEC;
    output->folder_fd = make_folders(output) ? open(output->folder, flags) : -1;
    /* Some network file systems have no locks. Only a lock that is held stops us. */
    if (output->folder_fd >= 0 && flock(output->folder_fd, LOCK_EX | LOCK_NB) != 0 &&
        errno == EWOULDBLOCK) {
        output->made_folder = false;
        return wt_refuse(error, "another run is writing to %s; wait, or choose another --out",
                         output->folder);
    }
    if (output->folder_fd >= 0 &&
        (mkdirat(output->folder_fd, STAGING, 0777) == 0 || errno == EEXIST)) {
        output->staging_fd = openat(output->folder_fd, STAGING, flags | O_NOFOLLOW);
    }
    if (output->staging_fd < 0) {
        wt_error_set(error, errno == ENOSPC ? WT_FAILURE : WT_BAD_INPUT,
                     "cannot write results to \"%s\": %s; choose another folder with --out",
                     output->folder, strerror(errno));
        return false;
    }
    empty_staging(output); /* what a killed run left */
    return true;
}

wt_output *wt_output_create(const char *folder, wt_error *error) {
    wt_output *output;
    if (!WT_NEW(output, 1, error)) {
        return NULL;
    }
    output->folder_fd = output->staging_fd = -1;
    output->folder = wt_text_copy(folder, error);
    output->staging = wt_text_format(error, "%s/%s", folder, STAGING);
    if (output->folder && output->staging && open_folders(output, error) &&
        read_list(output, error)) {
        return output;
    }
    wt_output_free(output);
    return NULL;
}

const char *wt_output_folder(const wt_output *output) {
    return output->folder;
}

const char *wt_output_staging(const wt_output *output) {
    return output->staging;
}

static bool exists(const wt_output *output, const char *name) {
    struct stat status;
    return fstatat(output->folder_fd, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
}

static bool may_replace(const wt_output *output, const char *name, wt_error *error) {
    if (name[0] == '.' || strpbrk(name, "/\n")) { /* the list could not hold it */
        return wt_refuse(error, "\"%s\" cannot be the name of a result", name);
    }
    if (wt_names_find(&output->ours, name) >= 0 || !exists(output, name)) {
        return true;
    }
    return wt_refuse(error,
                     "%s/%s exists and wardrop-track did not write it; move it, or choose another "
                     "--out",
                     output->folder, name);
}

FILE *wt_output_open(wt_output *output, const char *name, wt_error *error) {
    if (!may_replace(output, name, error)) {
        return NULL;
    }
    FILE *file = open_in(output->staging_fd, name, true);
    if (!file) {
        cannot_write(output, name, error);
    }
    return file;
}

bool wt_output_close(const wt_output *output, FILE *file, const char *name, wt_error *error) {
    bool failed_earlier = ferror(file);
    if (fclose(file) != 0) {
        return cannot_write(output, name, error);
    }
    return !failed_earlier ||
           wt_fail(error, "cannot write %s/%s; is the disk full?", output->folder, name);
}

static bool write_list(const wt_output *output, const wt_names *names, wt_error *error) {
    FILE *file = open_in(output->staging_fd, LIST, true);
    if (!file) {
        return cannot_write(output, LIST, error);
    }
    for (int i = 0; i < names->count; i++) {
        fprintf(file, "%s\n", wt_names_at(names, i));
    }
    return wt_output_close(output, file, LIST, error) &&
           (renameat(output->staging_fd, LIST, output->folder_fd, LIST) == 0 ||
            cannot_write(output, LIST, error));
}

static bool move_into_place(const wt_output *output, const char *name, wt_error *error) {
    return renameat(output->staging_fd, name, output->folder_fd, name) == 0 ||
           cannot_write(output, name, error);
}

static bool is_edited(const wt_output *output, const char *name) {
    char line[LINE_SIZE];
    return exists(output, name) &&
           (!describe(output->folder_fd, name, line) || wt_names_find(&output->lines, line) < 0);
}

static bool set_edited_aside(const wt_output *output, wt_error *error) {
    for (int i = 0; i < output->ours.count; i++) {
        const char *name = wt_names_at(&output->ours, i);
        if (!is_edited(output, name)) {
            continue;
        }
        char aside[2 * NAME_MAX];
        int number = 0;
        do {
            snprintf(aside, sizeof aside, "edited-%d-%s", ++number, name);
        } while (exists(output, aside));
        if (renameat(output->folder_fd, name, output->folder_fd, aside) != 0) {
            return cannot_write(output, aside, error);
        }
    }
    return true;
}

static bool replace_results(const wt_output *output, const wt_names *staged, wt_error *error) {
    if (wt_names_find(&output->ours, SUMMARY) >= 0) {
        unlinkat(output->folder_fd, SUMMARY, 0);
    }
    for (int i = 0; i < staged->count; i++) {
        const char *name = wt_names_at(staged, i);
        if (strcmp(name, SUMMARY) != 0 && !move_into_place(output, name, error)) {
            return false;
        }
    }
    for (int i = 0; i < output->ours.count; i++) {
        if (wt_names_find(staged, wt_names_at(&output->ours, i)) < 0) {
            unlinkat(output->folder_fd, wt_names_at(&output->ours, i), 0);
        }
    }
    return wt_names_find(staged, SUMMARY) < 0 || move_into_place(output, SUMMARY, error);
}

/* Lists a staged file in `lines`, and beside the earlier files. */
static bool claim(wt_output *output, const char *name, wt_names *lines, wt_error *error) {
    char line[LINE_SIZE];
    return may_replace(output, name, error) &&
           (describe(output->staging_fd, name, line) || cannot_write(output, name, error)) &&
           wt_names_add(lines, line, error) >= 0 && add_line(output, line, error);
}

/* A run that was killed while it had a stand-in left a folder of results and second links. */
static void remove_leftovers(const char *hidden) {
    struct stat status;
    bool ours = hidden && lstat(hidden, &status) == 0 && S_ISDIR(status.st_mode) &&
                status.st_uid == geteuid();
    wt_output *left = ours ? wt_output_create(hidden, NULL) : NULL;
    wt_names names = {0};
    if (left && list_folder(left, hidden, &names, NULL)) {
        for (int i = 0; i < names.count; i++) {
            const char *name = wt_names_at(&names, i);
            if (strcmp(name, LIST) == 0 || wt_names_find(&left->ours, name) >= 0 ||
                (fstatat(left->folder_fd, name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
                 status.st_nlink > 1)) {
                unlinkat(left->folder_fd, name, 0);
            }
        }
        left->made_folder = true;
    }
    wt_names_clear(&names);
    wt_output_free(left);
}

bool wt_output_commit(wt_output *output, wt_error *error) {
    wt_names staged = {0}, lines = {0}, present = {0};
    bool ok = list_folder(output, output->staging, &staged, error);
    for (int i = 0; ok && i < staged.count; i++) {
        ok = claim(output, wt_names_at(&staged, i), &lines, error);
    }
    wt_stand_in stand_in = wt_stand_in_for(output->folder);
    remove_leftovers(stand_in.hidden);
    bool covered = ok && list_folder(output, output->folder, &present, NULL) &&
                   present.count <= MOST_FILES_COPIED &&
                   wt_stand_in_enter(&stand_in, output->folder_fd, &present);
    /* The list names old and new files while both may be there, in case we are killed. */
    ok = ok && write_list(output, &output->lines, error) && set_edited_aside(output, error) &&
         replace_results(output, &staged, error) && write_list(output, &lines, error);
    if (covered && !wt_stand_in_leave(&stand_in, &present)) {
        ok = wt_fail(error, "cannot put %s back in its place; the results are in %s",
                     output->folder, stand_in.hidden);
    }
    wt_stand_in_clear(&stand_in);
    wt_names_clear(&present);
    wt_names_clear(&staged);
    wt_names_clear(&lines);
    return ok;
}

bool wt_output_has_earlier(const wt_output *output, const char *ending) {
    bool found = false;
    for (int i = 0; i < output->ours.count; i++) {
        const char *name = wt_names_at(&output->ours, i);
        found |= wt_text_ends_with(name, ending) && exists(output, name);
    }
    return found;
}

bool wt_output_copy_to(const wt_output *output, bool staged, const char *subfolder,
                       wt_error *error) {
    char *path = wt_text_format(error, "%s/%s", output->folder, subfolder);
    wt_output *copy = path ? wt_output_create(path, error) : NULL;
    wt_names listed = {0};
    const wt_names *names = staged ? &listed : &output->ours;
    int from = staged ? output->staging_fd : output->folder_fd;
    bool ok = copy && (!staged || list_folder(output, output->staging, &listed, error));
    for (int i = 0; ok && i < names->count; i++) {
        const char *name = wt_names_at(names, i);
        /* Where there are no hard links, the file moves. */
        ok = linkat(from, name, copy->staging_fd, name, 0) == 0 || errno == ENOENT ||
             renameat(from, name, copy->staging_fd, name) == 0 || cannot_write(copy, name, error);
    }
    ok = ok && wt_output_commit(copy, error);
    wt_names_clear(&listed);
    wt_output_free(copy);
    free(path);
    return ok;
}

void wt_output_free(wt_output *output) {
    if (!output) {
        return;
    }
    if (output->staging_fd >= 0) {
        empty_staging(output);
        close(output->staging_fd);
        unlinkat(output->folder_fd, STAGING, AT_REMOVEDIR);
    }
    if (output->folder && output->made_folder) {
        rmdir(output->folder); /* succeeds only if nothing was committed */
    }
    if (output->folder_fd >= 0) {
        close(output->folder_fd);
    }
    wt_names_clear(&output->ours);
    wt_names_clear(&output->lines);
    free(output->folder);
    free(output->staging);
    free(output);
}
