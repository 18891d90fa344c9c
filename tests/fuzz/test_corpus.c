/* Replays the corpus. A file called seed-* must be accepted; the others once showed a fault. */
#include "fuzz/targets.h"
#include "support/files.h"

#include <glob.h>
#include <string.h>
#include <sys/stat.h>

static void replay(const fuzz_target *target, const char *path) {
    struct stat status;
    REQUIRE(stat(path, &status) == 0);
    wt_error error;
    fuzz_input input = {read_file(path), (size_t)status.st_size};
    fuzz_outcome outcome = fuzz_run(target, input, &error);
    bool seed = strncmp(strrchr(path, '/'), "/seed-", strlen("/seed-")) == 0;
    test_check(seed ? outcome == FUZZ_ACCEPTED : outcome != FUZZ_FAULT, __FILE__, __LINE__,
               "%s: %s", path, error.message);
}

TEST(no_input_shows_a_fault) {
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        const char *pattern = project_file(test_format("tests/fuzz/corpus/%s/*", target->name));
        glob_t found;
        REQUIRE(glob(pattern, 0, NULL, &found) == 0);
        for (size_t i = 0; i < found.gl_pathc; i++) {
            replay(target, found.gl_pathv[i]);
        }
        globfree(&found);
    }
}
