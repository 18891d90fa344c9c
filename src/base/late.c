#include "base/late.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>

static bool fail_to_load(const wt_late_library *library, wt_error *error) {
    return wt_fail(error, "the library %s is needed for %s, but cannot be loaded (%s); install it",
                   library->file, library->purpose, dlerror());
}

static void *open_library(const wt_late_library *library) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", library->folder, library->file);
    void *handle = dlopen(library->file, RTLD_LAZY);
    return handle ? handle : dlopen(path, RTLD_LAZY);
}

static bool load(wt_late_library *library, wt_error *error) {
    void *handle = open_library(library);
    if (!handle) {
        return fail_to_load(library, error);
    }
    for (int i = 0; library->names[i]; i++) {
        /* A program that links the library itself may hold the live copy of a variable. */
        void *address = dlsym(RTLD_DEFAULT, library->names[i]);
        library->addresses[i] = address ? address : dlsym(handle, library->names[i]);
        if (!library->addresses[i]) {
            return fail_to_load(library, error);
        }
    }
    return true;
}

bool wt_late_load(wt_late_library *library, wt_error *error) {
    bool loaded;
#pragma omp critical(wt_late)
    loaded = library->loaded = library->loaded || load(library, error);
    return loaded;
}
