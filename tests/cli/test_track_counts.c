/* On the five-link bridge, every link carries a known share of the inflow. */
#include "support/files.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    STEPS = 48,
    EVENT = 30 /* the step at which something goes wrong */
};

static const double shares[] = {0, 71.0 / 83, 12.0 / 83, 49.0 / 83, 22.0 / 83, 61.0 / 83};

static double inflow(int step) {
    return 3000 - 1500 * cos(M_PI * step / 12);
}

/* Turns a true count into a row. */
typedef const char *row_writer(int step, int link, double count);

static const char *true_row(int step, int link, double count) {
    return test_format("%d,%d,%.1f\n", step, link, count);
}

/* Counts on the links from 1 to `detectors`, with 1% of invented noise. */
static const char *write_counts(int detectors, row_writer *write_row) {
    const char *text = "time,link,count\n";
    for (int step = 0; step < STEPS; step++) {
        for (int link = 1; link <= detectors; link++) {
            double count = inflow(step) * shares[link] * (1 + 0.01 * sin(step * step + 5 * link));
            text = test_format("%s%s", text, write_row(step, link, count));
        }
    }
    return write_file("counts.csv", text);
}

#define BRIDGE project_file("networks/brussels.graphml")

static run_result stream(const char *counts) {
    run_result result =
        run_command(counts, (const char *const[]){PROGRAM, "track", BRIDGE, "--counts", "-",
                                                  "--no-plots", "--out", "o", NULL});
    REQUIRE(result.status == 0);
    return result;
}

/* The uncounted link 5 must follow the inflow, times `surge` from the event on. */
static void check_estimate(double surge, double tolerance) {
    csv_column flow = read_column("o/flows.csv", "flow");
    REQUIRE(flow.count == (size_t)5 * STEPS);
    for (int step = 0; step < STEPS; step++) {
        double truth = inflow(step) * shares[5] * (step >= EVENT ? surge : 1);
        CHECK_NEAR(flow.value[5 * step + 4] / truth, 1, tolerance);
    }
}

TEST(a_stream_and_a_file_give_the_uncounted_link) {
    run_result result = stream(write_counts(4, true_row));
    CHECK(strstr(result.err, "warning") == NULL);
    check_estimate(1, 0.02);
    CHECK(read_column(write_file("live.csv", result.out), "flow").count == (size_t)5 * STEPS);
    REQUIRE(RUN("track", BRIDGE, "--counts", "counts.csv", "--out", "file").status == 0);
    CHECK_TEXT(read_file("file/flows.csv"), read_file("o/flows.csv"));
    CHECK(file_exists("file/report.html") && file_exists("file/demand.gp"));
}

TEST(the_fit_is_that_of_the_flows_written) {
    stream(write_counts(4, true_row));
    csv_column count = read_column("counts.csv", "count");
    csv_column flow = read_column("o/flows.csv", "flow");
    double squares = 0;
    double geh = 0;
    for (size_t step = 0; step < STEPS; step++) {
        double counted = count.value[4 * step + 1];
        double estimated = flow.value[5 * step + 1];
        squares += pow(counted - estimated, 2);
        geh += sqrt(2 * pow(counted - estimated, 2) / (counted + estimated));
    }
    CHECK_NEAR(read_column("o/detectors.csv", "rmse").value[1], sqrt(squares / STEPS), 1e-3);
    CHECK_NEAR(read_column("o/detectors.csv", "geh").value[1], geh / STEPS, 1e-4);
}

static const char *with_faulty_detectors(int step, int link, double count) {
    if (step >= EVENT && link == 3) {
        return "";
    }
    return true_row(step, link, step >= EVENT && link <= 2 ? 0 : count);
}

TEST(dead_and_silent_detectors_are_reported_and_left_out) {
    run_result result = stream(write_counts(4, with_faulty_detectors));
    CHECK_CONTAINS(result.err, "link 1 seems dead");
    CHECK_CONTAINS(result.err, "link 3 has been silent");
    CHECK_NEAR(read_json_number("o/summary.json", "faulty_detectors"), 3, 0);
    check_estimate(1, 0.03);
}

static const char *with_stuck_detector(int step, int link, double count) {
    return true_row(step, link, step >= 23 && link == 1 ? 1300 : count);
}

TEST(a_stuck_detector_is_reported) {
    CHECK_CONTAINS(stream(write_counts(4, with_stuck_detector)).err, "link 1 is stuck");
    check_estimate(1, 0.08);
}

static const char *with_outlier(int step, int link, double count) {
    return true_row(step, link, step == EVENT && link == 1 ? 20 * count : count);
}

TEST(an_outlier_is_left_out_however_few_the_detectors) {
    for (int detectors = 1; detectors <= 4; detectors++) {
        CHECK_CONTAINS(stream(write_counts(detectors, with_outlier)).err, "outlier on link 1");
        /* An outlier from a lone detector leaves only the model to go on. */
        check_estimate(1, detectors == 1 ? 0.25 : 0.03);
    }
}

static const char *with_surge(int step, int link, double count) {
    return true_row(step, link, step >= EVENT ? 4 * count : count);
}

TEST(a_surge_that_all_detectors_see_is_followed_at_once) {
    CHECK(strstr(stream(write_counts(4, with_surge)).err, "warning") == NULL);
    check_estimate(4, 0.03);
}

static const char *with_malformed_lines(int step, int link, double count) {
    static const char *const lines[] = {"garbage\n",  "21,1,many\n",      "22,99,500\n",
                                        "23,5,-1\n",  "24,5,\"open\n",    "25,5,5,5,5\n",
                                        "9999,1,5\n", "3,1,500\n",        "noon,5,5\n",
                                        "29,5,nan\n", "time,link,count\n"};
    bool spoilt = link == 2 && step >= 20 && step <= 30;
    return test_format("%s%s", spoilt ? lines[step - 20] : "", true_row(step, link, count));
}

TEST(malformed_lines_are_reported_and_change_nothing) {
    const char *clean = stream(write_counts(4, true_row)).out;
    run_result result = stream(write_counts(4, with_malformed_lines));
    CHECK_TEXT(result.out, clean);
    CHECK_CONTAINS(result.err, "standard input:83");
    CHECK_NEAR(read_json_number("o/summary.json", "rows_left_out"), 11, 0);
}

static const char *with_mistyped_start(int step, int link, double count) {
    return test_format("%s%s", step == 0 && link == 1 ? "9999,1,5\n" : "",
                       true_row(step, link, count));
}

TEST(a_mistyped_first_time_does_not_make_the_rest_late) {
    CHECK_CONTAINS(stream(write_counts(4, with_mistyped_start)).err, "input:2: its time is far");
    check_estimate(1, 0.02);
}

static const char *with_two_wrong_times(int step, int link, double count) {
    return true_row(step == EVENT || step == EVENT + 1 ? step + 9000 : step, link, count);
}

TEST(the_estimate_comes_back_after_wrong_times_were_answered) {
    run_result result = stream(write_counts(4, with_two_wrong_times));
    CHECK_CONTAINS(result.err, "keeps its model");
    csv_column flow = read_column("o/flows.csv", "flow");
    csv_column time = read_column("o/samples.csv", "time_h");
    REQUIRE(time.count == STEPS - 2);
    for (int step = EVENT + 4; step < STEPS; step++) {
        CHECK_NEAR(time.value[step - 2], step, 0);
        CHECK_NEAR(flow.value[5 * (step - 2) + 4] / (inflow(step) * shares[5]), 1, 0.02);
    }
}

/* Reads until `lines` more have come. The limit only keeps a failure from hanging. */
static bool await_lines(int from, int lines) {
    char byte;
    while (lines > 0 && poll(&(struct pollfd){from, POLLIN, 0}, 1, 120000) == 1 &&
           read(from, &byte, 1) == 1) {
        lines -= byte == '\n';
    }
    return lines == 0;
}

TEST(each_step_is_answered_before_the_next_is_sent) {
    const char *network = BRIDGE;
    int in[2], out[2];
    REQUIRE(pipe(in) == 0 && pipe(out) == 0);
    pid_t child = fork();
    REQUIRE(child >= 0);
    if (child == 0) {
        dup2(in[0], STDIN_FILENO);
        dup2(out[1], STDOUT_FILENO);
        close(in[1]);
        execl(PROGRAM, PROGRAM, "track", network, "--counts", "-", "--count-wait", "0.2s",
              "--no-plots", "--quiet", "--out", "o", (char *)NULL);
        _exit(127);
    }
    close(out[1]);
    dprintf(in[1], "time,link,count\n");
    for (int step = 0; step < 3; step++) {
        dprintf(in[1], "%d,1,710\n%d,2,120\n", step, step);
        CHECK(await_lines(out[0], step == 0 ? 6 : 5));
    }
    close(in[1]);
    int status;
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    close(in[0]);
    close(out[0]);
    CHECK(read_column("o/samples.csv", "time_h").count == 3);
}

TEST(a_file_may_be_sorted_by_link_and_count_quarter_hours) {
    write_file("c.csv", "Date;Time;Link;Count\n13/05/2024;08:00;1;710\n13/05/2024;08:15;1;710\n"
                        "13/05/2024;08:00;2;120\n13/05/2024;08:15;2;120\n");
    REQUIRE(RUN("track", BRIDGE, "--counts", "c.csv", "--count-interval", "15min", "--horizon",
                "1min", "--no-plots", "--out", "o")
                .status == 0);
    CHECK_NEAR(read_column("o/samples.csv", "time_h").value[1], 8.25, 0);
    CHECK_NEAR(read_column("o/samples.csv", "demand_estimate").value[1], 4 * 830, 5);
    CHECK_NEAR(read_column("o/horizon.csv", "flow").value[9], 4 * 610, 10);
}

TEST(counts_that_start_at_zero) {
    write_file("c.csv", "time,link,count\n0,1,0\n0,2,0\n1,1,710\n1,2,120\n");
    stream("c.csv");
    csv_column demand = read_column("o/samples.csv", "demand_estimate");
    CHECK_NEAR(demand.value[0], 0, 1);
    CHECK_NEAR(demand.value[1], 830, 25);
}

TEST(layers_that_the_detectors_miss_or_confuse_are_named) {
    const char *layer = "origin = wavre\ndestination = brussels\n";
    write_file("s.ini", test_format("[demand cars]\n%s[demand vans]\n%s", layer, layer));
    run_result result = RUN("track", BRIDGE, "s.ini", "--counts", write_counts(4, true_row),
                            "--no-plots", "--out", "o");
    CHECK_CONTAINS(result.err, "cannot tell the layers \"cars\" and \"vans\" apart");
    check_estimate(1, 0.02);
    write_file("s.ini", "[demand local]\norigin = junction-2\ndestination = brussels\n");
    result = RUN("track", BRIDGE, "s.ini", "--counts", "counts.csv", "--no-plots", "--out", "o");
    CHECK_CONTAINS(result.err, "no detector sees the layer \"local\"");
}

TEST(counts_for_another_network_are_refused) {
    run_result result = RUN("track", BRIDGE, "--counts", project_file("scenarios/ring-counts.csv"));
    CHECK(result.status == 2);
    CHECK_CONTAINS(result.err, "the network has no link");
    CHECK(RUN("track", BRIDGE, "--count-wait", "1s").status == 2);
}

TEST(five_percent_of_anaheim_give_the_rest_within_three_percent) {
    const char *program = test_format("WARDROP_TRACK=%s", PROGRAM);
    run_result result = run_command(
        NULL, (const char *const[]){"env", program, project_file("scripts/counts-trial"),
                                    public_data("tntp/Anaheim_net.tntp"),
                                    public_data("tntp/Anaheim_trips.tntp"), "0", "1", NULL});
    REQUIRE(result.status == 0);
    double error = read_column(write_file("trial.csv", result.out), "error_percent").value[0];
    CHECK(error > 0 && error < 3);
}
