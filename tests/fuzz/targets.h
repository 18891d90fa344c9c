/* One fuzz target for each parser. scripts/fuzz feeds them through libFuzzer, and the test suite
 * replays corpus/NAME through them.
 *
 * A target writes its input under fuzz-scratch/ in the current folder. Where it needs several files
 * or texts, form feeds part them. Besides a crash, a leak or a hang, it counts as a fault if input
 * fails other than by a refusal, or is accepted with values that the next stage cannot take. */
#ifndef WT_TESTS_FUZZ_TARGETS_H
#define WT_TESTS_FUZZ_TARGETS_H

#include "base/error.h"

typedef struct fuzz_input {
    const char *bytes;
    size_t size;
} fuzz_input;

typedef struct fuzz_target {
    const char *name;
    bool (*read)(fuzz_input input, wt_error *error); /* whether it was accepted */
} fuzz_target;

/* Ends with a NULL name. */
extern const fuzz_target fuzz_targets[];

typedef enum fuzz_outcome {
    FUZZ_ACCEPTED,
    FUZZ_REFUSED,
    FUZZ_FAULT
} fuzz_outcome;

fuzz_outcome fuzz_run(const fuzz_target *target, fuzz_input input, wt_error *error);

#endif
