/* libFuzzer's entry point. The variable WARDROP_FUZZ_TARGET picks the target. */
#include "fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const fuzz_target *chosen_target(void) {
    const char *name = getenv("WARDROP_FUZZ_TARGET");
    for (const fuzz_target *target = fuzz_targets; name && target->name; target++) {
        if (strcmp(target->name, name) == 0) {
            return target;
        }
    }
    fputs("Set WARDROP_FUZZ_TARGET to the name of a folder in tests/fuzz/corpus.\n", stderr);
    _Exit(2);
}

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name */
int LLVMFuzzerTestOneInput(const unsigned char *bytes, size_t size) {
    wt_error error;
    if (fuzz_run(chosen_target(), (fuzz_input){(const char *)bytes, size}, &error) == FUZZ_FAULT) {
        fprintf(stderr, "fault: %s\n", error.message);
        abort();
    }
    return 0;
}
