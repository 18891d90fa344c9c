/* Runs the commands of docs/walkthrough.md, and checks that they print what the page shows. */
#include "support/studies.h"

#include <string.h>
#include <unistd.h>

/* The contents of all blocks that open with the line `fence`, end to end. */
static char *blocks(const char *page, const char *fence) {
    char *all = test_format("%s", "");
    for (const char *start = page; (start = strstr(start, fence));) {
        start += strlen(fence);
        const char *end = strstr(start, "```");
        REQUIRE(end != NULL);
        all = test_format("%s%.*s", all, (int)(end - start), start);
    }
    return all;
}

TEST(the_commands_print_what_the_page_shows) {
    const char *page = read_file(project_file("docs/walkthrough.md"));
    REQUIRE(symlink(project_file("networks"), "networks") == 0);
    REQUIRE(symlink(project_file("scenarios"), "scenarios") == 0);
    const char *script = test_format("PATH=\"$1:$PATH\"\n%s", blocks(page, "```sh\n"));
    const char *const command[] = {"sh", "-e", "-c", script, "sh", BUILD_DIR, NULL};
    run_result run = CHECK_STATUS(run_command(NULL, command), 0);
    int lines = 0;
    for (char *rest = blocks(page, "```text\n"); rest && *rest; lines++) {
        CHECK_CONTAINS(run.out, strsep(&rest, "\n"));
    }
    CHECK(lines >= 10);
    CHECK(file_exists("out/guess/map.png") && file_exists("out/closure/report.html"));
    CHECK(file_exists("out/closure/links-closed.geojson"));
    CHECK_CONTAINS(read_file("out/guess/summary.json"), "rests on a guess");
    CHECK(!strstr(read_file("out/closure/summary.json"), "rests on a guess"));
    CHECK_CONTAINS(read_file("scenarios/wardropton-counts.csv"), blocks(page, "```csv\n"));
}
