#include "base/stand_in.h"

#include "base/text.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

wt_stand_in wt_stand_in_for(const char *folder) {
    wt_stand_in stand_in = {.folder = realpath(folder, NULL), .fd = -1};
    if (stand_in.folder) {
        const char *name = wt_path_name(stand_in.folder);
        stand_in.hidden = wt_text_format(NULL, "%.*s.%s.wardrop-swap",
                                         (int)(name - stand_in.folder), stand_in.folder, name);
    }
    return stand_in;
}

static bool exchange(const wt_stand_in *stand_in) {
    return renameat2(AT_FDCWD, stand_in->hidden, AT_FDCWD, stand_in->folder, RENAME_EXCHANGE) == 0;
}

static void remove_copy(const wt_stand_in *stand_in, const wt_names *names) {
    for (int i = 0; i < names->count; i++) {
        unlinkat(stand_in->fd, wt_names_at(names, i), 0);
    }
    rmdir(stand_in->hidden);
}

bool wt_stand_in_enter(wt_stand_in *stand_in, int folder_fd, const wt_names *names) {
    struct stat status;
    if (!stand_in->hidden || fstat(folder_fd, &status) != 0 ||
        mkdir(stand_in->hidden, status.st_mode & ALLPERMS) != 0) {
        return false;
    }
    stand_in->fd = open(stand_in->hidden, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    flock(stand_in->fd, LOCK_EX | LOCK_NB); /* as the folder is, against other runs */
    bool ok = stand_in->fd >= 0;
    for (int i = 0; ok && i < names->count; i++) {
        ok = linkat(folder_fd, wt_names_at(names, i), stand_in->fd, wt_names_at(names, i), 0) == 0;
    }
    ok = ok && exchange(stand_in);
    if (!ok) {
        remove_copy(stand_in, names);
    }
    return ok;
}

bool wt_stand_in_leave(wt_stand_in *stand_in, const wt_names *names) {
    bool ok = exchange(stand_in);
    if (ok) {
        remove_copy(stand_in, names);
    }
    return ok;
}

void wt_stand_in_clear(wt_stand_in *stand_in) {
    if (stand_in->fd >= 0) {
        close(stand_in->fd);
    }
    free(stand_in->folder);
    free(stand_in->hidden);
}
