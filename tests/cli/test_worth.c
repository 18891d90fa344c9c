/* User benefit, fuel and CO2 in compare and in sweeps, on the two roads of support/studies.h. */
#include "support/commands.h"

#include <math.h>
#include <string.h>

#define QUIETLY "--no-plots", "--out", "o"

static const char CLOSE_SLOW[] = "[change]\nlinks = slow\nclose = yes\n";

/* An hour of 2000 veh/h at 25 min: 1500 on `fast` and 500 on `slow`. */
static const char *write_study(const char *in_base, const char *in_alternative) {
    write_file("base.ini", test_format("[demand main]\norigin = a\ndestination = b\nmean = 2000\n"
                                       "[run]\nhours = 1\nstep = 1h\ngap = 1e-12\n%s\n",
                                       in_base));
    write_file("alt.ini", test_format("[run]\nbase = base.ini\n%s\n", in_alternative));
    return write_two_roads();
}

static run_result compare(const char *in_base, const char *in_alternative) {
    const char *network = write_study(in_base, in_alternative);
    return CHECK_STATUS(RUN("compare", network, "base.ini", "alt.ini", QUIETLY), 0);
}

static double of(const char *scenario, const char *column) {
    return read_cell("o/comparison.csv", "scenario", scenario, column);
}

TEST(fixed_demand_loses_its_rise_in_cost) {
    run_result run = compare("", CLOSE_SLOW);
    CHECK_NEAR(of("alt", "user_benefit_hours"), -2000 * 5 / 60.0, 1e-7);
    CHECK(of("base", "user_benefit_hours") == 0 && isnan(of("alt", "user_benefit")));
    CHECK(isnan(of("alt", "co2_tonnes")));
    CHECK_CONTAINS(run.out, "Road users lose 167 hours.");
    CHECK_CONTAINS(read_file("o/summary.json"), "no estimate of fuel or CO2");
    CHECK_CONTAINS(read_file("o/comparison.csv"),
                   "trips_change,user_benefit_hours,user_benefit,co2_tonnes,");
}

/* q (10 + q / 100) = 50,000 on one road; q (10 + q / 200) = 50,000 once `slow` is as fast. */
TEST(elastic_demand_follows_the_rule_of_a_half) {
    const char *const changes[] = {CLOSE_SLOW, "[change]\nlinks = slow\nfree_flow_time = 10\n"};
    for (int roads = 1; roads <= 2; roads++) {
        compare("elasticity = -1\nvalue_of_time = 12", changes[roads - 1]);
        double slope = 0.01 / roads, trips = (sqrt(100 + 200000 * slope) - 10) / (2 * slope);
        double hours = (25 - 50000 / trips) * (2000 + trips) / 2 / 60;
        CHECK_NEAR(of("base", "trips"), 2000, 1e-9);
        CHECK_NEAR(of("alt", "trips"), trips, 1e-6);
        CHECK_NEAR(of("alt", roads == 1 ? "trips_lost" : "trips_gained"), fabs(trips - 2000), 1e-6);
        CHECK_NEAR(of("alt", "user_benefit_hours"), hours, 1e-6);
        CHECK_NEAR(of("alt", "user_benefit"), 12 * hours, 1e-5);
        CHECK_NEAR(read_cell("o/benefits.csv", "zone", "a", "user_benefit"), 12 * hours, 1e-5);
    }
}

TEST(benefit_is_taken_slice_by_slice) {
    compare("[demand more]\norigin = a\ndestination = b\nmean = 2000\nstart = 0:30\nend = 1:00",
            CLOSE_SLOW);
    CHECK_NEAR(of("alt", "user_benefit_hours"), -(1000 * 5 + 2000 * 15) / 60.0, 1e-6);
}

/* The base is sampled at 01:00, at the top of its wave, and the alternative either side of it. */
TEST(totals_sampled_at_other_times_are_not_taken_for_other_demand) {
    const char *network = write_study("[demand main2]\norigin = a\ndestination = b\nmean = "
                                      "500\namplitudes = 500\nperiods = 2h\npeaks = 01:00",
                                      test_format("%sstart = 01:00", CLOSE_SLOW));
    run_result run = CHECK_STATUS(
        RUN("compare", network, "base.ini", "alt.ini", "--hours", "2", "--step", "2h", QUIETLY), 0);
    CHECK_CONTAINS(run.out, "shorten the step");
    CHECK(!strstr(run.out, "not the base's"));
}

/* A toll of 1 is 5 min to cars and 1 min to lorries; on `spur` nobody can avoid it. */
TEST(a_toll_is_a_transfer_at_each_value_of_time) {
    run_result run =
        compare("value_of_time = 12\n[class car]\n[class lorry]\nvalue_of_time = 60\n"
                "[demand cars]\norigin = b\ndestination = c\nmean = 120\n"
                "[demand goods]\norigin = b\ndestination = c\nmean = 60\nclass = lorry",
                "[change]\nlinks = spur\ntoll = 1");
    CHECK_NEAR(of("alt", "user_benefit_hours"), -11, 1e-6);
    CHECK_NEAR(of("alt", "user_benefit"), -of("alt", "toll_revenue"), 1e-5);
    CHECK_NEAR(read_cell("o/benefits.csv", "class", "lorry", "user_benefit"), -60, 1e-6);
    CHECK_NEAR(read_column("o/classes.csv", "user_benefit_hours").value[2], -10, 1e-6);
    CHECK_CONTAINS(run.out, "Users pay 180 more in tolls, which is a transfer");
}

/* Without the 1000 trips to c, which took 35 min, the others take 25 min in place of 30. */
TEST(stranded_trips_are_a_loss_and_never_a_saving) {
    static const char to_c[] = "drop_unreachable = yes\n[demand on]\norigin = a\ndestination = c\n";
    run_result run =
        compare(test_format("%smean = 1000", to_c), "[change]\nlinks = spur\nclose = yes");
    CHECK_NEAR(of("alt", "stranded_trips"), 1000, 1e-9);
    CHECK_NEAR(of("alt", "user_benefit_hours"), (2000 * 5 - 1000 * 35) / 60.0, 1e-6);
    CHECK_CONTAINS(run.out, "1,000 trips lose their route");
    run =
        compare(test_format("%smean = 10", to_c), "[change]\nlinks = spur\nclose = yes\n"
                                                  "[change b]\nlinks = slow\nfree_flow_time = 10");
    CHECK(isnan(of("alt", "user_benefit_hours")));
    CHECK_CONTAINS(run.out, "that is no saving");
}

static double petrol(double speed) {
    return 0.45195 / speed + 0.09605 - 0.00109 * speed + 0.000007 * speed * speed;
}

TEST(fuel_follows_each_links_speed_within_the_curves_range) {
    compare("length_unit = km", "[change]\nlinks = fast\nclose = yes");
    double litres = 1500 * 8 * petrol(8 * 60 / 25.0) + 500 * 5 * petrol(5 * 60 / 25.0);
    CHECK_NEAR(of("base", "fuel_litres"), litres, 1e-6);
    CHECK_NEAR(of("base", "co2_tonnes"), litres * 2.31e-3, 1e-9);
    CHECK_NEAR(of("alt", "fuel_litres"), 2000 * 5 * petrol(10), 1e-6); /* at 7.5 km/h */
    compare("length_unit = mi", "[class car]\nfuel = 0 0.1 0 0\nco2_per_litre = 2");
    CHECK_NEAR(of("alt", "co2_tonnes"), 14500 * 1.609344 * 0.1 * 2e-3, 1e-9);
}

TEST(a_bad_fuel_curve_is_refused) {
    const char *const keys[] = {"fuel = 1 2 3", "fuel = 0 0.1 -0.01 0", "fuel_speeds = 90 10",
                                "fuel = a b c d", "co2_per_litre = -1"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        const char *network = write_study("", test_format("[class car]\n%s", keys[i]));
        CHECK_CONTAINS(CHECK_STATUS(RUN("solve", network, "alt.ini", QUIETLY), 2).err,
                       "alt.ini:4: ");
    }
}

static run_result sweep(void) {
    return CHECK_STATUS(
        RUN("compare", "two.graphml", "base.ini", "alt.ini", "--vary", "elasticity=0,-1", QUIETLY),
        0);
}

TEST(a_sweep_gives_the_same_and_resumes) {
    compare("elasticity = -1", CLOSE_SLOW);
    double elastic = of("alt", "user_benefit_hours");
    sweep();
    CHECK_NEAR(of("alt elasticity=0", "user_benefit_hours"), -2000 * 5 / 60.0, 1e-7);
    CHECK_NEAR(of("alt elasticity=-1", "user_benefit_hours"), elastic, 1e-9);
    const char *table = read_file("o/comparison.csv");
    CHECK_CONTAINS(table, ",elasticity,user_benefit_hours,");
    CHECK_CONTAINS(sweep().out, "0 computed, 4 reused");
    CHECK_TEXT(read_file("o/comparison.csv"), table);
    /* Release 1.0 stored no benefits. */
    CHECK_STATUS(run_script("sed -i '/user_benefit/d' o/runs/*/summary.json"), 0);
    CHECK_CONTAINS(sweep().out, "4 computed, 0 reused");
    CHECK_TEXT(read_file("o/comparison.csv"), table);
}

TEST(a_stored_run_depends_on_its_base) {
    write_study("", "");
    write_file("alt.ini", read_file("base.ini"));
    sweep();
    write_file("base.ini", test_format("%s%s", read_file("base.ini"), CLOSE_SLOW));
    CHECK_CONTAINS(sweep().out, "4 computed, 0 reused");
    CHECK_NEAR(of("alt elasticity=0", "user_benefit_hours"), 2000 * 5 / 60.0, 1e-7);
}

TEST(runs_of_the_base_with_other_demand_have_no_benefit) {
    const char *network = write_study("", CLOSE_SLOW);
    CHECK_STATUS(RUN("compare", network, "base.ini", "alt.ini", "--vary", "growth=0%,50%", QUIETLY),
                 0);
    CHECK(isnan(of("base growth=50%", "user_benefit_hours")));
    CHECK_NEAR(of("alt growth=50%", "user_benefit_hours"), -3000 * 10 / 60.0, 1e-6);
}

TEST(the_report_says_who_loses_and_how_sure_that_is) {
    const char *network = write_study("value_of_time = 12\nlength_unit = km", CLOSE_SLOW);
    CHECK_STATUS(RUN("compare", network, "base.ini", "alt.ini", "--out", "o"), 0);
    const char *page = read_file("o/report.html");
    CHECK_CONTAINS(page, "Road users lose 167 hours, worth 2,000 in money. CO2 rises");
    CHECK_CONTAINS(page, "Trips from a lose most");
    CHECK_CONTAINS(page, "with an elasticity of -0.3, users would lose");
    CHECK_CONTAINS(page, "a quarter more or less moves it by 500");
    CHECK(file_exists("o/benefits-alt.gp"));
}
