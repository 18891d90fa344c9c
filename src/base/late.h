/* Libraries that are loaded only when a run needs them. With all that they load in turn they would
 * cost more time and memory than the equilibrium of a small city.
 *
 * cmake/dependencies.cmake lists each with the symbols that we use. Include <late/NAME.h> in place
 * of the library's headers, call wt_late_load(&wt_late_NAME, error), and then use it as usual. */
#ifndef WT_BASE_LATE_H
#define WT_BASE_LATE_H

#include "base/error.h"

/* Like the dynamic linker's own tables, it is filled once and then stays as it is. */
typedef struct wt_late_library {
    const char *file;         /* its soname */
    const char *folder;       /* where the build found it, in case the system does not */
    const char *purpose;      /* completes "is needed for" */
    const char *const *names; /* of its symbols, then NULL */
    void **addresses;
    bool loaded;
} wt_late_library;

/* Fails, with the remedy, if the library or one of its symbols is missing. Any thread may call it,
 * and after the first success it costs only a lock. */
bool wt_late_load(wt_late_library *library, wt_error *error);

/* For the generated files. A library's header may have renamed a symbol with a macro. */
#define WT_LATE(library, index, type) (*__extension__(type *)(library).addresses[index])
#define WT_LATE_NAME(symbol) WT_LATE_QUOTE(symbol)
#define WT_LATE_QUOTE(symbol) #symbol

#endif
