/* An invented network on which every flow is known. Trips from a and from b meet at m, and go on
 * to n by the main road, or by the lane if that is closed; then to y or z. */
#include "support/files.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    FROM_A,
    FROM_B,
    MAIN,
    LANE,
    TO_Y,
    TO_Z,
    LINKS,
    ALL = (1 << LINKS) - 1,
    LIVE = 1 << FROM_A | 1 << FROM_B | 1 << MAIN,
    WEEK = 168,
    START = 2 * WEEK /* of the live counts; hour 0 starts a Monday */
};

static const char *const link_ids[] = {"from-a", "from-b", "main", "lane", "to-y", "to-z"};

/* The truth: a goes to y and b to z. The matrix has them equal, and is far too small. */
static void write_study(void) {
    write_file("node.csv", "node_id,x_coord,y_coord\na,0,0\nb,0,2\nm,1,1\nn,2,1\ny,3,0\nz,3,2\n");
    write_file("link.csv",
               "link_id,from_node_id,to_node_id,length,vdf_fftt,capacity,lanes,directed\n"
               "from-a,a,m,1,1,9000,1,1\nfrom-b,b,m,1,1,9000,1,1\nmain,m,n,1,1,9000,1,1\n"
               "lane,m,n,1,5,9000,1,1\nto-y,n,y,1,1,9000,1,1\nto-z,n,z,1,1,9000,1,1\n");
    write_file("demand.csv", "origin,destination,volume\na,y,300\nb,z,300\n");
}

typedef struct world {
    double surge_of_a; /* in the live hours */
    int closed_from;   /* the main road; or 0 */
    int dead_link;     /* plus 1; it reads 0 for the first three days */
    bool dated;
    int wrong_hour; /* this and the next are stamped a year late; or 0 */
} world;

static double true_flow(world w, int hour, int link) {
    bool weekend = hour / 24 % 7 >= 5, closed = w.closed_from > 0 && hour >= w.closed_from;
    double wave = 1 - 0.8 * cos(M_PI * (hour % 24 - 2) / 12);
    double a = (weekend ? 400 : 1500) * wave * (1 + 0.06 * sin(hour / 3.1));
    double b = 600 * wave * (1 + 0.06 * sin(hour / 2.3));
    a *= hour >= START ? 1 + w.surge_of_a : 1;
    return (double[]){a, b, closed ? 0 : a + b, closed ? a + b : 0, a, b}[link];
}

/* Counts with 1% of invented noise. */
static const char *write_counts(const char *name, world w, int from, int to, int links) {
    FILE *file = fopen(name, "w");
    REQUIRE(file != NULL);
    fputs("time,link,count\n", file);
    for (int i = from * LINKS; i < to * LINKS; i++) {
        int hour = i / LINKS, link = i % LINKS;
        bool wrong = w.wrong_hour > 0 && (hour == w.wrong_hour || hour == w.wrong_hour + 1);
        double count = true_flow(w, hour, link) * (1 + 0.01 * sin((double)i * i));
        if (links >> link & 1) {
            fprintf(file, "%s,%s,%.0f\n",
                    w.dated ? test_format("2024-01-%02d %02d:00", 1 + hour / 24, hour % 24)
                            : test_format("%d", hour + (wrong ? 8765 : 0)),
                    link_ids[link], link + 1 == w.dead_link && hour < 72 ? 0 : count);
        }
    }
    fclose(file);
    return name;
}

#define TRACK(...) RUN("track", ".", "--no-plots", "--out", "o", "--counts", __VA_ARGS__)

static run_result learn_and_track(world w, int past_links, int hours, const char *scenario) {
    write_study();
    run_result result = TRACK(write_counts("live.csv", w, START, START + hours, LIVE), "--history",
                              write_counts("past.csv", w, 0, START, past_links), "--horizon", "6h",
                              "--save", "model.json", scenario);
    REQUIRE(result.status == 0);
    return result;
}

/* The worst relative error on `link`, in a table whose first row is of the hour `first`. */
static double worst_error(const char *table, world w, int first, int skipped, int link) {
    csv_column flow = read_column(table, "flow");
    double worst = 0;
    REQUIRE(flow.count > (size_t)(skipped * LINKS));
    for (size_t step = (size_t)skipped; step < flow.count / LINKS; step++) {
        double truth = true_flow(w, first + (int)step, link);
        worst = fmax(worst, fabs(flow.value[step * LINKS + (size_t)link] - truth) / fmax(truth, 1));
    }
    return worst;
}

TEST(a_departure_spreads_to_the_link_that_shares_its_trips) {
    world w = {.surge_of_a = 0.15};
    learn_and_track(w, ALL, 48, NULL);
    CHECK(worst_error("o/flows.csv", w, START, 3, TO_Y) < 0.05);
    CHECK(worst_error("o/flows.csv", w, START, 3, TO_Z) < 0.06);
    CHECK_CONTAINS(read_file("o/summary.json"), "simple_rule_percent_rmse");
}

TEST(the_weekend_is_foreseen_with_or_without_dates) {
    for (int dated = 0; dated < 2; dated++) {
        world w = {.dated = dated};
        CHECK_CONTAINS(learn_and_track(w, ALL, WEEK, NULL).out, "rest days");
        CHECK(worst_error("o/horizon.csv", w, START + 6, 3, TO_Y) < 0.2);
        csv_column low = read_column("o/horizon.csv", "flow_low");
        csv_column high = read_column("o/horizon.csv", "flow_high");
        int held = 0;
        for (int step = 0; step < WEEK; step++) {
            double truth = true_flow(w, START + 6 + step, TO_Y);
            held +=
                low.value[step * LINKS + TO_Y] <= truth && truth <= high.value[step * LINKS + TO_Y];
        }
        CHECK(held > 0.8 * WEEK);
    }
}

TEST(a_closure_reroutes_what_the_history_taught) {
    world w = {.closed_from = START + 10};
    write_file("s.ini", test_format("[change works]\nlinks = main\nclose = yes\nstart = %d\n",
                                    w.closed_from));
    learn_and_track(w, ALL, 30, "s.ini");
    CHECK_NEAR(worst_error("o/flows.csv", w, START, 10, MAIN), 0, 0);
    CHECK(worst_error("o/flows.csv", w, START, 10, LANE) < 0.05);
    CHECK(worst_error("o/horizon.csv", w, START + 6, 4, LANE) < 0.2);
    CHECK_NEAR(read_json_number("o/summary.json", "counts_left_out"), 0, 0);
}

TEST(a_history_of_some_links_corrects_the_others) {
    world w = {.dead_link = FROM_A + 1};
    CHECK_CONTAINS(learn_and_track(w, LIVE, 24, NULL).err, "72 of the 336 counts on link from-a");
    CHECK(worst_error("o/flows.csv", w, START, 0, TO_Y) < 0.1);
    CHECK(worst_error("o/flows.csv", w, START, 0, TO_Z) < 0.15);
}

TEST(a_wild_count_in_a_history_of_one_day_is_left_out) {
    write_study();
    write_file("past.csv",
               test_format("%s24,to-y,99999\n",
                           read_file(write_counts("past.csv", (world){0}, 0, 24, ALL))));
    run_result result =
        TRACK(write_counts("live.csv", (world){0}, 48, 60, LIVE), "--history", "past.csv");
    CHECK_CONTAINS(result.err, "1 of the 25 counts on link to-y");
    CHECK(worst_error("o/flows.csv", (world){0}, 48, 0, TO_Y) < 0.1);
}

TEST(without_a_history_a_wrong_pattern_is_the_fault_of_the_model) {
    world w = {0};
    write_study();
    REQUIRE(TRACK(write_counts("live.csv", w, 0, 48, LIVE)).status == 0);
    CHECK(worst_error("o/flows.csv", w, 0, 3, TO_Y) < 0.1);
    CHECK(worst_error("o/flows.csv", w, 0, 3, TO_Z) < 0.15);
    CHECK_NEAR(read_json_number("o/summary.json", "counts_left_out"), 0, 0);
    CHECK_NEAR(read_json_number("o/summary.json", "model_misfits"), 2, 0);
}

TEST(every_count_that_is_left_out_is_listed) {
    write_study();
    REQUIRE(TRACK(write_counts("live.csv", (world){.dead_link = FROM_B + 1}, 6, 20, ALL)).status ==
            0);
    CHECK(read_column("o/left_out.csv", "time_h").count == 14);
    CHECK_CONTAINS(read_file("o/left_out.csv"), "6,from-b,0,");
    CHECK_CONTAINS(read_file("o/detectors.csv"), ",detector\n");
}

TEST(similar_layers_give_no_bias) {
    write_study();
    write_file("b.csv", "origin,destination,volume\na,y,280\nb,z,320\n");
    write_file("s.ini", "[demand one]\nmatrix = demand.csv\n[demand two]\nmatrix = b.csv\n");
    REQUIRE(TRACK(write_counts("live.csv", (world){0}, 0, 48, LIVE), "s.ini").status == 0);
    CHECK(worst_error("o/flows.csv", (world){0}, 0, 0, MAIN) < 0.04);
    CHECK(worst_error("o/flows.csv", (world){0}, 0, 3, TO_Y) < 0.1);
}

TEST(no_estimate_depends_on_a_later_count_or_on_how_the_history_came) {
    learn_and_track((world){0}, ALL, 40, NULL);
    const char *whole = read_file("o/flows.csv");
    REQUIRE(TRACK(write_counts("part.csv", (world){0}, START, START + 15, LIVE), "--history",
                  "model.json")
                .status == 0);
    const char *part = read_file("o/flows.csv");
    CHECK(strlen(part) > 1000 && strncmp(part, whole, strlen(part)) == 0);
}

static run_result stream(const char *counts, const char *history) {
    run_result result =
        run_command(counts, (const char *const[]){PROGRAM, "track", ".", "--counts", "-",
                                                  "--no-plots", "--out", "o", "--save", "m.json",
                                                  "--resume", "m.json", history, NULL});
    REQUIRE(result.status == 0);
    return result;
}

static void check_same_ending(const char *column, csv_column whole, size_t rows) {
    csv_column part = read_column("o/flows.csv", column);
    REQUIRE(part.count >= rows && whole.count >= rows);
    for (size_t i = 1; i <= rows; i++) {
        CHECK_NEAR(part.value[part.count - i], whole.value[whole.count - i], 1e-3);
    }
}

TEST(a_stream_resumes_as_if_it_had_not_stopped) {
    world w = {.dated = true};
    write_study();
    write_counts("past.csv", w, 0, START, ALL);
    for (int i = 0; i < 2; i++) {
        const char *history = i ? "--history=past.csv" : NULL;
        remove("m.json");
        stream(write_counts("all.csv", w, START, START + 50, LIVE), history);
        csv_column time = read_column("o/flows.csv", "time_h");
        csv_column high = read_column("o/flows.csv", "flow_high");
        remove("m.json");
        stream(write_counts("first.csv", w, START, START + 30, LIVE), history);
        stream(write_counts("rest.csv", w, START + 30, START + 50, LIVE), history);
        check_same_ending("time_h", time, (size_t)20 * LINKS);
        check_same_ending("flow_high", high, (size_t)20 * LINKS);
    }
    CHECK_CONTAINS(stream("first.csv", NULL).err, "has seen counts up to");
}

TEST(wrong_times_leave_no_trace_in_the_model) {
    write_study();
    char *text = read_file(write_counts("gap.csv", (world){0}, 0, 60, LIVE));
    char *gap = strstr(text, "\n40,");
    const char *rest = strstr(text, "\n44,");
    *gap = '\0';
    stream(write_file("gap.csv", test_format("%s%s", text, rest)), NULL);
    csv_column flow = read_column("o/flows.csv", "flow");
    remove("m.json");
    CHECK_CONTAINS(
        stream(write_counts("wrong.csv", (world){.wrong_hour = 40}, 0, 60, LIVE), NULL).err,
        "keeps its model");
    check_same_ending("flow", flow, (size_t)16 * LINKS);
}

TEST(a_model_of_format_1_still_opens) {
    write_study();
    run_result result = TRACK(write_counts("live.csv", (world){0}, START + 24, START + 48, LIVE),
                              "--resume", project_file("tests/release/model-1.json"));
    REQUIRE(result.status == 0);
    CHECK(worst_error("o/flows.csv", (world){0}, START + 24, 0, TO_Y) < 0.05);
}

TEST(what_is_no_model_is_neither_read_nor_replaced) {
    learn_and_track((world){0}, ALL, 24, NULL);
    CHECK_CONTAINS(TRACK("live.csv", "--save", "past.csv").err, "is no saved model");
    CHECK_CONTAINS(TRACK("live.csv", "--resume", "past.csv").err, "past.csv:1: this is no saved");
    write_file("s.ini", "[demand other]\nmatrix = demand.csv\n");
    CHECK_CONTAINS(TRACK("live.csv", "--resume", "model.json", "s.ini").err, "other demand layers");
    char *text = read_file("model.json");
    strstr(text, "\"doubt\"")[1] = 'x';
    CHECK_CONTAINS(TRACK("live.csv", "--history", write_file("d.json", text)).err, "\"doubt\" is");
    strstr(text, "\"format\":1")[9] = '2';
    CHECK_CONTAINS(TRACK("live.csv", "--history", write_file("d.json", text)).err, "has format 2");
    write_file("zero.csv", "time,link,count\n0,main,0\n");
    CHECK_CONTAINS(TRACK("live.csv", "--history", "zero.csv").err, "all counts are 0");
}
