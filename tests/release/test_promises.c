/* Holds the program to what its releases offered and stored. See scripts/interface. */
#include "support/studies.h"

#include <math.h>
#include <string.h>

static void check_interface(const char *release) {
    const char *folder = project_file(test_format("tests/release/%s", release));
    const char *const command[] = {project_file("scripts/interface"), PROGRAM, folder, NULL};
    run_result run = run_command(NULL, command);
    REQUIRE(test_check(run.status == 0, __FILE__, __LINE__, "%s", run.err));
    const char *now = test_format("\n%s", run.out);
    int count = 0;
    for (char *rest = read_file(test_format("%s/interface.txt", folder)); rest && *rest; count++) {
        const char *line = strsep(&rest, "\n");
        test_check(strstr(now, test_format("\n%s\n", line)) != NULL, __FILE__, __LINE__, "gone: %s",
                   line);
    }
    CHECK(count > 300);
}

TEST(all_of_the_interface_of_1_0_is_still_there) {
    check_interface("1.0");
}

TEST(all_of_the_interface_of_1_1_is_still_there) {
    check_interface("1.1");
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

#define OF_1_1(name) project_file("tests/release/1.1/" name)

/* With Mill Lane closed, a trip of the 700 from d to f takes two minutes a link at 30 km/h, and 30
 * s for the turn. */
TEST(a_study_stored_with_1_1_means_the_same) {
    run_result run = RUN("solve", OF_1_1("network.graphml"), OF_1_1("works.ini"), "--skims", "csv",
                         "--out", "out", "--no-plots");
    REQUIRE(run.status == 0);
    double flow = read_cell("out/links.csv", "link", "de", "flow"), ratio = flow / 900;
    double time = 2 * (1 + 0.15 * ratio * ratio * ratio * ratio);
    CHECK_NEAR(flow, 700, 1e-6);
    CHECK_NEAR(read_cell("out/links.csv", "link", "be", "flow"), 0, 0);
    CHECK_NEAR(read_cell("out/skims.csv", "origin", "d", "cost"), 2 * time + 0.5, 1e-9);
}

/* The flows are those that the release wrote beside the scenario. */
TEST(a_calibration_stored_with_1_1_gives_its_flows) {
    run_result run = RUN("solve", OF_1_1("network.graphml"), OF_1_1("calibrated/calibrated.ini"),
                         "--counts", OF_1_1("survey.csv"), "--out", "out", "--no-plots");
    REQUIRE(run.status == 0);
    csv_column now = read_column("out/validation.csv", "flow");
    csv_column then = read_column(OF_1_1("calibrated/validation.csv"), "flow");
    REQUIRE(now.count == then.count && now.count > 0);
    for (size_t i = 0; i < now.count; i++) {
        CHECK_NEAR(now.value[i], then.value[i], 0.5);
    }
}

TEST(a_model_of_counts_saved_by_1_1_still_serves) {
    run_result run =
        RUN("track", OF_1_1("network.graphml"), OF_1_1("base.ini"), "--counts",
            OF_1_1("counts.csv"), "--history", OF_1_1("model.json"), "--out", "out", "--no-plots");
    REQUIRE(run.status == 0);
    /* The history has 330 (1 + 0.4 cos(2 pi (t - 9) / 24)) on ab, which is not live. */
    CHECK_NEAR(read_cell("out/flows.csv", "link", "ab", "flow"), 330 * (1 - 0.4 * sqrt(0.5)), 25);
}
