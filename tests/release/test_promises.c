/* Holds the program to what its releases offered and stored. See scripts/interface. */
#include "support/files.h"

#include <string.h>

TEST(all_of_the_interface_of_1_0_is_still_there) {
    const char *const command[] = {project_file("scripts/interface"), PROGRAM,
                                   project_file("tests/release/1.0"), NULL};
    run_result run = run_command(NULL, command);
    REQUIRE(test_check(run.status == 0, __FILE__, __LINE__, "%s", run.err));
    const char *now = test_format("\n%s", run.out);
    int count = 0;
    for (char *rest = read_file(project_file("tests/release/1.0/interface.txt")); rest && *rest;
         count++) {
        const char *line = strsep(&rest, "\n");
        test_check(strstr(now, test_format("\n%s\n", line)) != NULL, __FILE__, __LINE__, "gone: %s",
                   line);
    }
    CHECK(count > 300);
}

/* At 08:00 the tunnel is closed, so the bridge takes 115% of 2,000 cars and 100 lorries. */
TEST(a_study_stored_with_1_0_means_the_same) {
    run_result run = RUN("solve", project_file("tests/release/1.0/network.graphml"),
                         project_file("tests/release/1.0/works.ini"), "--at", "08:00", "--out",
                         "out", "--no-plots");
    REQUIRE(run.status == 0);
    double ratio = 1.15 * (2000 + 2 * 100) / 1000,
           time = 5 * (1 + 0.15 * ratio * ratio * ratio * ratio);
    CHECK_NEAR(read_column("out/links.csv", "flow").value[0], 1.15 * 2100, 1e-9);
    CHECK_NEAR(read_column("out/links.csv", "time").value[0], time, 1e-9);
    CHECK_NEAR(read_column("out/links.csv", "cost").value[0], time + 0.1 * 60 / 12, 1e-9);
}
