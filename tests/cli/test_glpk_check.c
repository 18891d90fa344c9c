/* GLPK's checks of a tracking run. */
#include "support/commands.h"
#include "support/junction.h"

#include <string.h>

#define RING project_file("networks/brussels-ring.graphml")
#define TRACK(...) CHECK_STATUS(RUN("track", __VA_ARGS__, "--out", "o", "--no-plots"), 0)

static double summary(const char *key) {
    return read_json_number("o/summary.json", key);
}

static void check_every_sample_passed(const char *kind) {
    csv_column found = read_column("o/samples.csv", "reference_gap");
    csv_column reported = read_column("o/samples.csv", "relative_gap");
    for (size_t i = 0; i < found.count; i++) {
        CHECK(found.value[i] >= 0 && found.value[i] <= reported.value[i] + 1e-11);
    }
    CHECK(summary("reference_origin_samples") == summary("samples"));
    CHECK(summary("reference_failures") == 0);
    CHECK_CONTAINS(read_file("o/summary.json"), test_format("\"reference_check\": \"%s\"", kind));
}

TEST(classes_and_closures_pass_alike_on_any_number_of_threads) {
    const char *closure = project_file("scenarios/viaduct-closed.ini");
    run_result run = TRACK(RING, closure, "--step", "20min", "--threads", "1");
    CHECK_CONTAINS(run.out, "passed at all 73 samples");
    CHECK_CONTAINS(run.out, "of 73 samples solved whole");
    check_every_sample_passed("both");
    const char *alone = fingerprint("o");
    TRACK(RING, closure, "--step", "20min", "--threads", "3");
    CHECK_TEXT(fingerprint("o"), alone);
}

TEST(turns_and_demand_that_responds_pass) {
    write_file("base.ini", "[run]\nhours = 2\nstep = 30min\n");
    write_file("alt.ini", "[run]\nbase = base.ini\nelasticity = -0.5\n"
                          "[turn]\nfrom = sx\nto = xw\npenalty = 1min\n");
    run_result run = TRACK(write_crossroads(), "alt.ini", "--method", "parameter-feedback");
    CHECK_CONTAINS(run.out, "for every origin");
    check_every_sample_passed("both");
    CHECK(summary("trips_lost") > 0);
}

TEST(a_city_is_tested_by_origin_alone_and_a_loose_gap_shows) {
    run_result run = TRACK(public_data("tntp/Winnipeg_net.tntp"), "--hours", "1min", "--start", "8",
                           "--gap", "1e-3", "--method", "parameter-feedback");
    CHECK_CONTAINS(run.out, "too large for GLPK to solve whole");
    check_every_sample_passed("origins");
    CHECK(summary("reference_samples") == 0);
    CHECK_TEXT(read_column("o/samples.csv", "reference_error").text[1], "");
    CHECK(summary("reference_gap") > 1e-6);
}

TEST(without_a_reference_the_column_is_blank) {
    run_result run = TRACK(RING, "--hours", "2min", "--reference", "none");
    CHECK(!strstr(run.out, "by origin"));
    CHECK_TEXT(read_column("o/samples.csv", "reference_gap").text[2], "");
    CHECK_CONTAINS(read_file("o/summary.json"), "\"reference_check\": \"none\"");
}
