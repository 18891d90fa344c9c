#include "support/studies.h"

TEST(help_and_version) {
    CHECK_CONTAINS(CHECK_STATUS(RUN("--help"), 0).out, "compare");
    CHECK_CONTAINS(CHECK_STATUS(RUN("solve", "--help"), 0).out, "--solver NAME");
    CHECK_CONTAINS(CHECK_STATUS(RUN("help", "compare"), 0).out, "--vary");
    CHECK_TEXT(CHECK_STATUS(RUN("--version"), 0).out, "wardrop-track " WT_VERSION "\n");
    CHECK_STATUS(run_command(NULL, (const char *const[]){PROGRAM, NULL}), 2);
}

TEST(assign_is_solve) {
    const char *net = write_two_roads(), *ini = write_steady_scenario("s.ini", 2000, "");
    CHECK_STATUS(RUN("solve", net, ini, "--no-plots", "--out", "solved"), 0);
    CHECK_STATUS(RUN("assign", net, ini, "--no-plots", "--out", "assigned"), 0);
    CHECK_TEXT(read_file("assigned/links.csv"), read_file("solved/links.csv"));
}

#define CHECK_REFUSED(message, ...) CHECK_CONTAINS(CHECK_STATUS(RUN(__VA_ARGS__), 2).err, message)

TEST(slips_are_named_with_their_remedy) {
    const char *net = write_two_roads(), *ini = write_steady_scenario("s.ini", 2000, "");
    CHECK_REFUSED("did you mean \"solve\"?", "slove", net);
    CHECK_REFUSED("did you mean --threads?", "solve", net, "--thraeds=2");
    CHECK_REFUSED("--gap needs a value", "solve", net, "--gap");
    CHECK_REFUSED("--quiet takes no value", "solve", net, "--quiet=1");
    CHECK_REFUSED("unknown option -x", "solve", net, "-x");
    CHECK_REFUSED("too few arguments", "compare", net);
    CHECK_REFUSED("unexpected \"third\"", "solve", net, ini, "third");
    CHECK_REFUSED("choose native or glpk", "solve", net, ini, "--solver", "best");
    CHECK_REFUSED("--threads is \"0\"", "solve", net, ini, "--threads", "0");
    CHECK_REFUSED("--gap: gap has \"tight\"", "solve", net, ini, "--gap", "tight");
    CHECK_REFUSED("write KEY=VALUE", "solve", net, ini, "--set", "growth");
    CHECK_REFUSED("s.ini has no [demand mian]", "solve", net, ini, "--set", "demand.mian.mean=1");
    CHECK(!file_exists("out"));
}

TEST(the_default_folder_is_named_after_the_call_and_quiet_says_nothing) {
    run_result run = RUN("solve", write_two_roads(), write_steady_scenario("peak.ini", 2000, ""),
                         "--quiet", "--no-plots");
    CHECK_TEXT(CHECK_STATUS(run, 0).out, "");
    CHECK_TEXT(run.err, "");
    CHECK(file_exists("out/two-peak-solve/links.csv"));
}

TEST(a_stopped_run_leaves_earlier_results_and_nothing_else) {
    const char *network = project_file("networks/brussels-ring.graphml");
    const char *scenario = project_file("scenarios/weekday.ini");
    CHECK_STATUS(RUN("solve", network, "--out", "o", "--no-plots"), 0);
    const char *links = read_file("o/links.csv");
    /* The pause lets the program go from making the folder to watching for signals. */
    const char *script =
        "\"$@\" & until [ -d o/.wardrop-unfinished ] || ! kill -0 $!; do sleep 0.01;"
        "done; sleep 0.2; kill $!; wait $!";
    const char *const command[] = {"sh",      "-c",    script,   "sh",      PROGRAM,
                                   "compare", network, scenario, "--hours", "2000",
                                   "--step",  "1min",  "--out",  "o",       NULL};
    CHECK_STATUS(run_command(NULL, command), 128 + 15);
    CHECK(!file_exists("o/.wardrop-unfinished"));
    CHECK_TEXT(read_file("o/links.csv"), links);
}

TEST(arguments_in_the_wrong_place_are_explained) {
    const char *network = write_two_roads(), *scenario = write_steady_scenario("s.ini", 2000, "");
    CHECK_CONTAINS(CHECK_STATUS(RUN("solve", scenario, network), 2).err, "name the network first");
    CHECK_CONTAINS(CHECK_STATUS(RUN("solve", network, "od.csv"), 2).err, "with --demand");
    CHECK_CONTAINS(CHECK_STATUS(RUN("--quiet", "solve", network), 2).err, "before its options");
    CHECK_CONTAINS(CHECK_STATUS(RUN(network, "--at", "8"), 2).err, "though solve has");
}
