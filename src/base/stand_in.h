/* A copy of a folder that takes its place while its files are replaced one by one, so that a kill
 * at any moment leaves a whole set under the folder's name.
 *
 * The copy is made of hard links beside the folder, and the two are exchanged in one step. They are
 * exchanged back afterwards, so a shell or a file manager that is in the folder stays in it. */
#ifndef WT_BASE_STAND_IN_H
#define WT_BASE_STAND_IN_H

#include "base/names.h"

typedef struct wt_stand_in {
    char *folder, *hidden; /* full paths; NULL where there can be no stand-in */
    int fd;
} wt_stand_in;

/* Names the hidden place beside `folder`. */
wt_stand_in wt_stand_in_for(const char *folder);

/* Puts a copy of the files `names` of the open folder `folder_fd` in its place. False, with nothing
 * changed, if one is no plain file, or the file system or the folder above does not allow it. */
bool wt_stand_in_enter(wt_stand_in *stand_in, int folder_fd, const wt_names *names);

/* After a wt_stand_in_enter that worked: brings the folder back. */
bool wt_stand_in_leave(wt_stand_in *stand_in, const wt_names *names);

void wt_stand_in_clear(wt_stand_in *stand_in);

#endif
