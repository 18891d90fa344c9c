#include "base/hash.h"
#include "support/studies.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    SIDE = 7,
    NODES = SIDE * SIDE
};

/* From -1 to 1. */
static double lot(int number) {
    return (double)(wt_scramble((uint64_t)number) >> 11) * 0x1p-52 - 1;
}

/* Invented: a grid of streets, on which every third row and column is a main road. */
static void write_grid(void) {
    const char *nodes = "node_id,x_coord,y_coord\n";
    const char *links = "link_id,from_node_id,to_node_id,facility_type,length,vdf_fftt,capacity\n";
    for (int a = 0; a < NODES; a++) {
        nodes = test_format("%s%d,%d,%d\n", nodes, a, a % SIDE, a / SIDE);
        for (int b = 0; b < NODES; b++) {
            bool across = a / SIDE == b / SIDE && (a - b == 1 || b - a == 1);
            bool main = (across ? a / SIDE : a % SIDE) % 3 == 0;
            if (across || a - b == SIDE || b - a == SIDE) {
                links = test_format("%s%d-%d,%d,%d,%s,1,%.3f,%d\n", links, a, b, a, b,
                                    main ? "main" : "street",
                                    (main ? 1.6 : 2) + 0.3 * lot(a * b + a + b), main ? 1500 : 700);
            }
        }
    }
    write_file("grid/config.csv", "long_length,speed\nkm,kph\n");
    write_file("grid/node.csv", nodes);
    write_file("grid/link.csv", links);
}

/* Every other node is a zone. `spoilt` multiplies each origin's trips by up to its exponential. */
static void write_demand(const char *path, double spoilt) {
    FILE *file = fopen(path, "w");
    REQUIRE(file);
    fputs("origin,destination,volume\n", file);
    for (int a = 0; a < NODES; a += 2) {
        for (int b = 0; b < NODES; b += 2) {
            fprintf(file, "%d,%d,%.4f\n", a, b,
                    (a != b) * 20 * exp(lot(a) / 2 + spoilt * lot(100 + a)));
        }
    }
    fclose(file);
}

/* Solves `truth`, and counts every `stride`th link with up to `noise` of error. */
static csv_column count_truth(const char *truth, size_t stride, double noise) {
    write_grid();
    write_demand("grid/demand.csv", 0);
    write_file("truth.ini", truth);
    CHECK_STATUS(RUN("solve", "grid", "truth.ini", "--out", "true", "--no-plots"), 0);
    csv_column id = read_column("true/links.csv", "link"),
               flow = read_column("true/links.csv", "flow");
    const char *text = "link,count\n";
    for (size_t i = 0; i < id.count; i += stride) {
        text =
            test_format("%s%s,%.3f\n", text, id.text[i], flow.value[i] * (1 + noise * lot((int)i)));
    }
    write_file("counts.csv", text);
    return flow;
}

static void miscount(const char *link, double count) {
    const char *text = read_file("counts.csv"), *row = strstr(text, test_format("\n%s,", link));
    REQUIRE(row);
    write_file("counts.csv", test_format("%.*s\n%s,%g%s", (int)(row - text), text, link, count,
                                         strchr(row + 1, '\n')));
}

#define CALIBRATE(...) RUN("calibrate", "grid", "--counts", "counts.csv", "--no-plots", __VA_ARGS__)

static double summary(const char *key) {
    return read_json_number("o/summary.json", key);
}

static double uncounted_error(const char *scenario, csv_column truth, size_t stride) {
    CHECK_STATUS(
        RUN("solve", "grid", scenario, "--counts", "counts.csv", "--out", "again", "--no-plots"),
        0);
    csv_column flow = read_column("again/links.csv", "flow");
    double sum = 0;
    for (size_t i = 0; i < flow.count; i++) {
        sum += i % stride ? pow(flow.value[i] - truth.value[i], 2) : 0;
    }
    return sqrt(sum);
}

static void check_scenario_gives_the_fit(void) {
    CHECK_NEAR(read_json_number("again/summary.json", "validation.percent_rmse"),
               summary("validation.percent_rmse"), 0.01);
}

TEST(a_wrong_matrix_is_mended_on_links_without_counts) {
    csv_column truth = count_truth("[run]\n", 3, 0);
    write_demand("wrong.csv", 1);
    write_file("wrong.ini", "[run]\ngrowth = -40%\n[demand]\nmatrix = wrong.csv\n");
    CHECK_STATUS(CALIBRATE("wrong.ini", "--out", "o", "--threads", "1"), 0);
    double before = uncounted_error("wrong.ini", truth, 3);
    CHECK(uncounted_error("o/calibrated.ini", truth, 3) < before / 2);
    check_scenario_gives_the_fit();
    CHECK(summary("held_out.percent_rmse") > summary("validation.percent_rmse"));
    CHECK(read_column("o/next_counts.csv", "link").count == 10);
    CHECK_STATUS(CALIBRATE("wrong.ini", "--out", "two", "--threads", "2"), 0);
    CHECK_TEXT(read_file("two/matrix.csv"), read_file("o/matrix.csv"));
}

TEST(a_wrong_speed_is_found_and_can_be_left_alone) {
    csv_column truth = count_truth("[change]\ntypes = main\nspeed_factor = 1.25\n", 3, 0.03);
    CHECK_STATUS(CALIBRATE("--speeds", "types", "--out", "o", "--threads", "1"), 0);
    CHECK_NEAR(read_cell("o/speeds.csv", "type", "main", "speed_factor") /
                   read_cell("o/speeds.csv", "type", "street", "speed_factor"),
               1.25, 0.1);
    uncounted_error("o/calibrated.ini", truth, 3);
    check_scenario_gives_the_fit();
    CHECK_STATUS(CALIBRATE("--speeds", "none", "--out", "o", "--threads", "1"), 0);
    CHECK(!strstr(read_file("o/calibrated.ini"), "speed_factor"));
}

/* Heavy traffic makes many routes tie, and rounding must not choose between them. */
TEST(the_last_digits_of_the_demand_do_not_steer_the_fit) {
    count_truth("[run]\ngrowth = 100%\n[change]\ntypes = main\nspeed_factor = 1.25\n", 3, 0.03);
    write_file("a.ini", "[demand]\nscale = 2\n");
    write_file("b.ini", "[demand]\nscale = 2.0000000001\n");
    CHECK_CONTAINS(CHECK_STATUS(CALIBRATE("a.ini", "--out", "o", "--threads", "1"), 0).out,
                   "see speeds.csv");
    CHECK_STATUS(CALIBRATE("b.ini", "--out", "b", "--threads", "1"), 0);
    CHECK_NEAR(read_json_number("b/summary.json", "demand") / summary("demand"), 1, 1e-5);
    CHECK_NEAR(read_json_number("b/summary.json", "held_out.percent_rmse"),
               summary("held_out.percent_rmse"), 1e-3);
}

TEST(speeds_stay_where_fitting_them_predicts_worse) {
    const char *town = project_file("networks/wardropton.osm");
    const char *counts = project_file("scenarios/wardropton-counts.csv");
    CHECK_STATUS(RUN("calibrate", town, "--counts", counts, "--no-plots", "--out", "o"), 0);
    CHECK_STATUS(
        RUN("calibrate", town, "--counts", counts, "--no-plots", "--out", "n", "--speeds", "none"),
        0);
    CHECK(summary("held_out.percent_rmse") <
          read_json_number("n/summary.json", "held_out.percent_rmse") + 0.01);
}

TEST(a_right_model_is_kept_and_a_bad_count_is_named) {
    csv_column truth = count_truth("[run]\n", 3, 0.1);
    miscount("24-25", 3000);
    CHECK_CONTAINS(CHECK_STATUS(CALIBRATE("--out", "o", "--threads", "1"), 0).out, "is kept");
    CHECK(summary("held_out.percent_rmse") == summary("before.percent_rmse"));
    CHECK_NEAR(uncounted_error("o/calibrated.ini", truth, 3), 0, 0.1);
    CHECK_TEXT(read_column("o/conflicts.csv", "link").text[0], "24-25");
}

/* The fold's own counts may change at will: its held-out flows then move only by the choice of the
 * round and of whether to fit speeds, which the other folds make. A small change keeps it. */
TEST(held_out_flows_are_those_of_a_fit_that_lacks_their_counts) {
    count_truth("[run]\ngrowth = 40%\n", 3, 0.05);
    CHECK_STATUS(CALIBRATE("--out", "o", "--threads", "1"), 0);
    csv_column id = read_column("o/validation.csv", "link"),
               fold = read_column("o/validation.csv", "fold");
    csv_column count = read_column("o/validation.csv", "count");
    csv_column held = read_column("o/validation.csv", "flow_held_out");
    const char *text = "link,count\n";
    for (size_t i = 0; i < id.count; i++) {
        text = test_format("%s%s,%.3f\n", text, id.text[i],
                           count.value[i] * (fold.value[i] == 1 ? 1.002 : 1));
    }
    write_file("counts.csv", text);
    CHECK_STATUS(CALIBRATE("--out", "o", "--threads", "1"), 0);
    csv_column again = read_column("o/validation.csv", "flow_held_out");
    double own = 0, others = 0, total = 0;
    for (size_t i = 0; i < id.count; i++) {
        *(fold.value[i] == 1 ? &own : &others) += again.value[i] - held.value[i];
        total += held.value[i];
    }
    CHECK_NEAR(own / (total / 5), 0, 1e-5);
    CHECK(others / total > 2e-4);
}

TEST(layers_classes_and_turn_counts_carry_over_to_the_scenario) {
    static const char layers[] = "[run]\nat = 08:00\n[class lorry]\npce = 2\n[demand cars]\n"
                                 "[demand night]\nstart = 22:00\nend = 23:00\n"
                                 "[demand lorries]\nclass = lorry\nscale = %g\n";
    csv_column truth = count_truth(test_format(layers, 0.3), 3, 0);
    csv_column id = read_column("true/links.csv", "link"),
               lorries = read_column("true/links.csv", "flow_lorry");
    const char *text = "link,class,from_link,to_link,count\n,,0-1,1-2,60\n";
    for (size_t i = 0; i < id.count; i += 6) {
        text = test_format("%s%s,,,,%.3f\n%s,lorry,,,%.3f\n", text, id.text[i], truth.value[i],
                           id.text[i], lorries.value[i]);
    }
    write_file("counts.csv", text);
    write_file("s.ini", test_format(layers, 0.1));
    CHECK_STATUS(CALIBRATE("s.ini", "--out", "o", "--threads", "1"), 0);
    double before = uncounted_error("s.ini", truth, 6);
    CHECK(uncounted_error("o/calibrated.ini", truth, 6) < before / 2);
    check_scenario_gives_the_fit();
    CHECK_NEAR(read_column("o/matrix_2.csv", "volume").value[0], 20 * exp(lot(0) / 2), 1e-4);
    CHECK_NEAR(read_column("o/matrix_3.csv", "volume").value[0] / (20 * exp(lot(0) / 2)), 3, 0.6);
}

TEST(too_few_or_useless_counts_are_refused) {
    write_grid();
    write_demand("grid/demand.csv", 0);
    write_file("counts.csv", "link,count\n0-1,10\n1-0,20\n3-4,30\n5-6,40\n8-9,50\n");
    CHECK_CONTAINS(CHECK_STATUS(CALIBRATE("--out", "o"), 2).err, "too few counts: they are from 4");
    write_file("counts.csv", "link,count\n0-1,0\n3-4,0\n5-6,0\n8-9,0\n10-11,0\n");
    CHECK_CONTAINS(CHECK_STATUS(CALIBRATE("--out", "o"), 2).err, "all counts are 0");
    CHECK_CONTAINS(CHECK_STATUS(RUN("calibrate", "grid"), 2).err, "--counts");
}

TEST(counts_that_break_conservation_contradict_each_other) {
    count_truth("[run]\n", 1, 0);
    miscount("0-1", 2000);
    CHECK_STATUS(CALIBRATE("--speeds", "none", "--out", "o", "--threads", "1"), 0);
    CHECK_CONTAINS(read_file("o/conflicts.csv"), "the counts into its end differ");
}
