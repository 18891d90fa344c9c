#include "formats/demand/child.h"
#include "support/test.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

static void misbehave(const void *how, FILE *out) {
    fputs("before", out);
    fflush(out);
    if (strcmp(how, "abort") == 0) {
        abort();
    }
    while (strcmp(how, "loop") == 0) {
        fflush(out);
    }
    fputs(" after", out);
}

static const char *output_of(const char *how) {
    wt_child child;
    REQUIRE(wt_child_start(&child, misbehave, how, 1, NULL));
    char text[20];
    int count = (int)fread(text, 1, sizeof text, child.output);
    wt_child_stop(&child);
    CHECK(kill(child.id, 0) != 0);
    return test_format("%.*s", count, text);
}

TEST(a_crash_or_a_loop_only_ends_the_output_early) {
    CHECK_TEXT(output_of("well"), "before after");
    CHECK_TEXT(output_of("abort"), "before");
    CHECK_TEXT(output_of("loop"), "before");
}
