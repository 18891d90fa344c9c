#include "support/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BRUSSELS project_file("networks/brussels.graphml")
#define BRAESS project_file("networks/braess.graphml")
#define TRACK(...) RUN(__VA_ARGS__, "--out", "o", "--no-plots", "--threads", "1")
#define QUICK(...) TRACK(__VA_ARGS__, "--reference", "none")

static const double shares[] = {71.0 / 83, 12.0 / 83, 49.0 / 83, 22.0 / 83, 61.0 / 83};

static double inflow(double time_h) {
    return 3 - cos(0.1 * time_h) - 0.1 * cos(sqrt(50) * time_h);
}

static double summary(const char *key) {
    return read_json_number("o/summary.json", key);
}

/* The largest value of a column of samples.csv from `from_h` on; NaN if one is blank. */
static double largest(const char *name, double from_h) {
    csv_column times = read_column("o/samples.csv", "time_h");
    csv_column column = read_column("o/samples.csv", name);
    double most = -INFINITY;
    for (size_t i = 0; i < times.count && !isnan(most); i++) {
        most = times.value[i] < from_h || column.value[i] <= most ? most : column.value[i];
    }
    return isinf(most) ? NAN : most;
}

/* Likewise for the distance of a column of link flows from Brussels' closed form. */
static double brussels_error(const char *path, const char *name, double from_h) {
    csv_column times = read_column(path, "time_h"), flows = read_column(path, name);
    double most = -INFINITY;
    for (size_t i = 0; i < times.count && !isnan(most); i++) {
        double error = fabs(flows.value[i] - shares[i % 5] * inflow(times.value[i]));
        most = times.value[i] < from_h || error <= most ? most : error;
    }
    return isinf(most) ? NAN : most;
}

static const char *scenario(const char *text) {
    return write_file("s.ini", text);
}

static const char *refusal(const char *text) {
    run_result run = QUICK(BRUSSELS, scenario(text));
    CHECK(run.status == 2 && !file_exists("o/summary.json"));
    return run.err;
}

TEST(brussels_meets_the_closed_form) {
    run_result run = TRACK(BRUSSELS);
    REQUIRE(run.status == 0);
    csv_column estimate = read_column("o/samples.csv", "demand_estimate");
    REQUIRE(estimate.count == 3841);
    CHECK(estimate.value[0] == 0);
    CHECK(read_column("o/samples.csv", "time_h").value[90] == 1.5);
    CHECK_NEAR(fabs(estimate.value[90] - inflow(1.5)), 0.681, 5e-4);
    CHECK(brussels_error("o/flows.csv", "flow", 30) < 1e-8);
    CHECK(brussels_error("o/flows.csv", "reference_flow", 0) < 1e-6);
    CHECK(largest("gradient_norm", 30) < 1e-9);
    CHECK_CONTAINS(run.out, "all samples solved whole");
}

TEST(figures_and_a_report_are_written) {
    REQUIRE(RUN("track", BRUSSELS, "--hours", "8", "--step", "5min", "--method", "all", "--horizon",
                "1h", "--out", "o")
                .status == 0);
    const char *const names[] = {"inflow", "flows", "errors", "methods", "horizon", "map"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        CHECK(file_exists(test_format("o/%s.png", names[i])));
        CHECK(file_exists(test_format("o/%s.svg", names[i])));
    }
    CHECK_CONTAINS(read_file("o/report.html"), "Distance from GLPK");
}

/* In Braess's network the two roads of 45 minutes carry what the demand has above 4,500 veh/h. */
TEST(a_route_comes_into_use_and_goes_out_of_it) {
    REQUIRE(TRACK(BRAESS, "--hours", "72", "--step", "10min").status == 0);
    csv_column demand = read_column("o/samples.csv", "demand");
    csv_column estimate = read_column("o/samples.csv", "demand_estimate");
    csv_column flows = read_column("o/flows.csv", "flow");
    REQUIRE(flows.count == 5 * demand.count);
    int switches = 0;
    for (size_t i = 0; i < demand.count; i++) {
        const double *x = flows.value + 5 * i;
        CHECK(x[0] >= 0 && x[1] >= 0 && x[2] >= 0 && x[3] >= 0 && x[4] >= 0);
        CHECK_NEAR(x[0] + x[2], fmax(estimate.value[i], 0), 1e-7);
        CHECK_NEAR(x[0], x[1] + x[4], 1e-7);
        CHECK_NEAR(x[2] + x[4], x[3], 1e-7);
        if (i >= demand.count / 3) {
            CHECK_NEAR(x[1], fmax(demand.value[i] - 4500, 0), 1e-4);
            switches += (x[1] > 0) != (x[1 - 5] > 0);
        }
    }
    CHECK(switches == 4);
    CHECK(largest("reference_error", 24) < 1e-4);
}

TEST(a_wrong_frequency_leaves_an_error_that_does_not_vanish) {
    REQUIRE(QUICK(BRUSSELS, scenario("[tracker]\nfrequencies = 0.1 6\n")).status == 0);
    CHECK(brussels_error("o/flows.csv", "flow", 60) > 0.01);
    CHECK_NEAR(largest("gradient_norm", 60), largest("gradient_norm", 30), 1e-3);
    CHECK_CONTAINS(read_file("o/summary.json"), "\"exact_h\": null");
}

TEST(the_tracker_beats_gradient_flow_and_hold_a_million_times) {
    REQUIRE(QUICK(BRUSSELS, "--method", "all").status == 0);
    csv_column names = read_column("o/methods.csv", "method");
    csv_column errors = read_column("o/methods.csv", "largest_flow_error");
    REQUIRE(names.count == 5);
    CHECK_TEXT(names.text[2], "gradient-flow");
    CHECK_TEXT(names.text[4], "hold");
    CHECK(errors.value[2] > 1e6 * errors.value[0] && errors.value[2] < 0.01);
    CHECK(errors.value[4] > 1e6 * errors.value[0]);
    CHECK(largest("error_hold", 32) == errors.value[4]);
}

TEST(hold_is_one_interval_late) {
    REQUIRE(QUICK(BRUSSELS, scenario("[tracker]\ninterval = 30min\n"), "--method", "hold",
                  "--hours", "2", "--step", "15min")
                .status == 0);
    csv_column estimate = read_column("o/samples.csv", "demand_estimate");
    CHECK(estimate.value[0] == 0);
    CHECK_NEAR(estimate.value[3], inflow(0.5), 1e-12);
    CHECK_NEAR(estimate.value[4], inflow(0.5), 1e-12);
    CHECK_NEAR(estimate.value[5], inflow(1), 1e-12);
}

TEST(prediction_correction_makes_the_gradient_decay_at_its_rate) {
    REQUIRE(QUICK(BRUSSELS, scenario("[tracker]\nrate = 2\n"), "--method", "prediction-correction",
                  "--hours", "3")
                .status == 0);
    CHECK_NEAR(largest("gradient_norm", 3), inflow(0) * exp(-6), 1e-9);
}

TEST(gradient_flow_reaches_the_equilibrium_of_a_steady_demand) {
    const char *steady = scenario("[demand]\norigin = start\ndestination = end\nmean = 4000\n"
                                  "amplitudes =\nperiods =\npeaks =\n"
                                  "[change works]\nlinks = shortcut\nclose = yes\nstart = 1h\n");
    REQUIRE(TRACK(BRAESS, steady, "--method", "gradient-flow", "--hours", "2").status == 0);
    csv_column error = read_column("o/samples.csv", "reference_error");
    CHECK(error.value[59] < 0.01 && error.value[60] > 1000 && error.value[120] < 0.01);
    CHECK(isnan(largest("relative_gap", 0)));
}

TEST(gradient_flow_refuses_a_large_network_and_is_left_out_of_all) {
    const char *anaheim = public_data("tntp/Anaheim_net.tntp");
    run_result alone = QUICK(anaheim, "--method", "gradient-flow");
    CHECK(alone.status == 2);
    CHECK_CONTAINS(alone.err, "at most 20000");
    run_result all = QUICK(anaheim, "--method", "all", "--hours", "2min");
    CHECK(all.status == 0 && read_column("o/methods.csv", "method").count == 4);
    CHECK_CONTAINS(all.err, "left out: gradient-flow");
}

TEST(sparse_and_late_measurements_are_made_up_for_by_the_model) {
    const char *const sections[] = {"delay = 40min", "delay = 40min\ngain = poles",
                                    "delay = 40min\ninterval = 15min",
                                    "delay = 40min\ninterval = 15min\ngain = riccati\nrate = 1",
                                    "interval = 15min\npoles = -1 -1.2 -1.4 -1.6 -1.8"};
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        const char *late = scenario(test_format("[tracker]\n%s\n", sections[i]));
        REQUIRE(QUICK(BRUSSELS, late, "--step", "5min").status == 0);
        CHECK(brussels_error("o/flows.csv", "flow", 40) < 1e-8);
        CHECK(i == 4 || read_column("o/samples.csv", "demand_estimate").value[7] == 0);
    }
}

TEST(noise_has_the_size_asked_for_follows_its_seed_and_is_filtered) {
    const char *noisy = scenario("[tracker]\nnoise = 5%\nseed = 7\n");
    REQUIRE(QUICK(BRUSSELS, noisy, "--method", "prediction-correction").status == 0);
    csv_column demand = read_column("o/samples.csv", "demand");
    csv_column measured = read_column("o/samples.csv", "demand_estimate");
    double squares = 0;
    for (size_t i = 0; i < demand.count; i++) {
        squares += pow(measured.value[i] / demand.value[i] - 1, 2);
    }
    CHECK_NEAR(sqrt(squares / (double)demand.count), 0.05, 0.002);
    double unfiltered = summary("demand_error");
    REQUIRE(QUICK(BRUSSELS, noisy).status == 0);
    CHECK(summary("demand_error") < unfiltered / 5);
    const char *first = read_file("o/samples.csv");
    REQUIRE(QUICK(BRUSSELS, noisy).status == 0);
    CHECK(strcmp(first, read_file("o/samples.csv")) == 0);
    REQUIRE(QUICK(BRUSSELS, noisy, "--set", "tracker.seed=8").status == 0);
    CHECK(strcmp(first, read_file("o/samples.csv")) != 0);
}

TEST(an_exact_model_looks_ahead_exactly) {
    REQUIRE(QUICK(BRUSSELS, "--horizon", "2h", "--step", "15min").status == 0);
    CHECK(read_column("o/horizon.csv", "time_h").value[0] == 2);
    CHECK(brussels_error("o/horizon.csv", "flow", 40) < 1e-8);
    csv_column actual = read_column("o/horizon.csv", "true_flow");
    CHECK_NEAR(actual.value[0], shares[0] * inflow(2), 1e-9);
    CHECK_TEXT(actual.text[actual.count - 1], "");
    CHECK_NEAR(read_column("o/horizon.csv", "hold_flow").value[0], shares[0] * inflow(0), 1e-9);
}

TEST(counts_on_i94_drive_sioux_falls_with_half_the_error_of_hold) {
    const char *measured =
        scenario(test_format("[demand]\nseries = %s\ntime_column = date_time\n"
                             "value_column = traffic_volume\nfrom = 2017-04-17\nto = 2017-07-09\n",
                             public_data("counts/i94-westbound.csv")));
    REQUIRE(QUICK(public_data("tntp/SiouxFalls_net.tntp"), measured, "--horizon", "1h", "--gap",
                  "1e-6", "--flows-every", "100")
                .status == 0);
    CHECK(summary("interval_h") == 1);
    CHECK(summary("horizon.flow_rmse") < summary("horizon.hold_flow_rmse") / 2);
}

TEST(a_residual_takes_a_jump_at_once_whatever_the_unit_of_demand) {
    const double sizes[] = {1e-3, 1e3};
    for (int i = 0; i < 2; i++) {
        const char *surge = scenario(test_format(
            "[demand]\nenabled = no\n"
            "[demand event]\norigin = wavre\ndestination = brussels\nmean = %g\nstart = 40h\n"
            "[tracker]\nresidual_time = 8h\nresidual_noise = 1\nmeasurement_noise = 2\n",
            sizes[i]));
        REQUIRE(QUICK(BRUSSELS, surge, "--step", "1h").status == 0);
        CHECK_NEAR(read_column("o/samples.csv", "demand_estimate").value[40] / sizes[i], 1, 0.02);
    }
}

TEST(a_later_reading_changes_no_earlier_outlook) {
    const char *measured = scenario("[demand]\norigin = wavre\ndestination = brussels\n"
                                    "series = c.csv\nscale = 1\n[run]\nhours = 4\nstep = 15min\n");
    csv_column flows[2];
    for (int i = 0; i < 2; i++) {
        write_file(
            "c.csv",
            test_format("time,count\n00:00,3\n01:00,4\n02:00,5\n03:00,%d\n04:00,2\n", 9 * i));
        REQUIRE(QUICK(BRUSSELS, measured, "--horizon", "1h").status == 0);
        flows[i] = read_column("o/horizon.csv", "flow");
    }
    for (size_t row = 0; row <= 60; row++) { /* the outlooks from 03:00 start at row 60 */
        CHECK((flows[0].value[row] == flows[1].value[row]) == (row < 60));
    }
}

TEST(a_timed_closure_holds_in_its_window_and_changes_nothing_outside) {
    REQUIRE(QUICK(BRUSSELS, "--step", "15min").status == 0);
    csv_column open = read_column("o/flows.csv", "flow");
    const char *works =
        scenario("[change works]\nlinks = 3\nclose = yes\nstart = 40h\nend = 43h\n");
    REQUIRE(TRACK(BRUSSELS, works, "--step", "15min").status == 0);
    csv_column times = read_column("o/flows.csv", "time_h");
    csv_column flows = read_column("o/flows.csv", "flow");
    const double detour[] = {11.0 / 17, 6.0 / 17, 0, 11.0 / 17, 6.0 / 17};
    for (size_t i = 0; i < flows.count; i++) {
        bool closed = times.value[i] >= 40 && times.value[i] < 43;
        CHECK_NEAR(flows.value[i], closed ? detour[i % 5] * inflow(times.value[i]) : open.value[i],
                   1e-9);
    }
    CHECK(largest("reference_error", 30) < 1e-8 && largest("gradient_norm", 30) < 1e-9);
}

static const char *layer(const char *name, const char *keys) {
    return test_format(
        "[demand %s]\n%s\nmean = 2\namplitudes = 1\nperiods = 24h\npeaks = 0%zu:00\n", name, keys,
        strlen(name));
}

static const char pair[] = "origin = wavre\ndestination = brussels";

TEST(classes_have_their_own_flows) {
    const char *text = test_format("[class car]\n[class lorry]\npce = 2\n%s%s",
                                   layer("cars", test_format("%s\nclass = car", pair)),
                                   layer("lorries", test_format("%s\nclass = lorry", pair)));
    REQUIRE(TRACK(BRUSSELS, scenario(text), "--step", "1h").status == 0);
    CHECK(largest("reference_error", 40) < 1e-9);
    csv_column cars = read_column("o/flows.csv", "flow_car");
    csv_column lorries = read_column("o/flows.csv", "flow_lorry");
    size_t last = cars.count - 5;
    double lorry_demand = 2 + cos(2 * M_PI * (64 - 7) / 24);
    double load = 2 + cos(2 * M_PI * (64 - 4) / 24) + 2 * lorry_demand;
    CHECK_NEAR(lorries.value[last] + lorries.value[last + 1], lorry_demand, 1e-9);
    CHECK_NEAR(cars.value[last] + 2 * lorries.value[last], shares[0] * load, 1e-9);
    CHECK_NEAR(largest("estimate_lorries", 64), lorry_demand, 1e-9);
}

TEST(a_matrix_that_equals_its_transpose_is_tracked_as_one_layer) {
    write_file("net.tntp", "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 2\n"
                           "<END OF METADATA>\n1 2 9 1 1 0.15 4 0 0 1;\n2 1 9 1 1 0.15 4 0 0 1;\n");
    write_file("m.csv", "origin,destination,volume\n1,2,3\n2,1,3\n");
    const char *text = test_format("%s%s", layer("out", "matrix = m.csv"),
                                   layer("back", "matrix = m.csv\ntranspose = yes"));
    run_result run = TRACK("net.tntp", scenario(text), "--hours", "48", "--step", "1h");
    REQUIRE(run.status == 0);
    CHECK_CONTAINS(run.out, "\"back\" cannot be told from \"out\"");
    CHECK(largest("reference_error", 36) < 1e-9 && largest("gradient_norm", 36) < 1e-9);
}

TEST(a_sum_of_layers_is_reduced_after_its_parts_and_refused_before_them) {
    write_file("m.csv", "origin,destination,volume\nwavre,brussels,1\nwavre,junction-1,1\n");
    const char *sum = layer("sum", "matrix = m.csv"), *far = layer("distant", pair);
    const char *near = layer("near", "origin = wavre\ndestination = junction-1");
    CHECK_CONTAINS(refusal(test_format("%s%s%s", sum, far, near)), "layer \"near\"");
    REQUIRE(
        TRACK(BRUSSELS, scenario(test_format("%s%s%s", far, near, sum)), "--step", "1h").status ==
        0);
    CHECK(largest("reference_error", 36) < 1e-9);
}

TEST(a_repeated_period_is_taken_once) {
    run_result run = QUICK(BRUSSELS, scenario("[tracker]\nperiods = 24h 12h 1d\n"), "--hours", "1");
    CHECK(run.status == 0 && summary("model.states") == 5);
    CHECK_CONTAINS(run.err, "repeats the period 24 h");
    run = QUICK(BRUSSELS, scenario("[tracker]\nperiods = 24h 48h\nharmonics = 2 3\n"), "--hours",
                "1");
    CHECK(run.status == 0 && summary("model.states") == 9 && !*run.err);
}

TEST(periods_too_close_for_poles_get_a_riccati_gain) {
    REQUIRE(
        QUICK(BRUSSELS, scenario("[tracker]\nperiods = 24h 23.99h 1h\n"), "--hours", "1").status ==
        0);
    CHECK_CONTAINS(read_file("o/summary.json"), "riccati");
}

TEST(bad_settings_are_refused_by_name) {
    const char *const cases[][2] = {
        {"period = 24h", "s.ini:2: unknown key \"period\" in [tracker]; did you mean \"periods\"?"},
        {"method = best", "s.ini:2: method has \"best\""},
        {"periods = 24h\nfrequencies = 1", "both periods and frequencies"},
        {"periods = 24h 12h\nharmonics = 1 2 3", "3 values for 2 periods"},
        {"periods = 24h\nharmonics = 1000000", "over 511 frequencies"},
        {"poles = -1 2", "poles must be negative"},
        {"poles = -1 -2", "the model has 5 states"},
        {"gain = kalman\npole_range = -2 -1", "pole_range is for gain = poles"},
        {"wave_noise = 1", "give measurement_noise"},
        {"noise = 5", "such as 5%"},
        {"seed = -1", "seed has"},
        {"periods = 2h\ninterval = 1h", "not detectable"},
        {"interval = 0.001s", "measurements in 64 hours"},
        {"frequencies = 1e9", "too fast to follow"},
        {"method = gradient-flow\nrate = 1e9", "suits short runs"},
        {"method = gradient-flow\nhorizon = 1h", "no model to look ahead"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_CONTAINS(refusal(test_format("[tracker]\n%s\n", cases[i][0])), cases[i][1]);
    }
}

/* Every route takes 181/83 times the inflow, in minutes. */
TEST(totals_leave_out_the_start_up) {
    const char *const methods[] = {"gradient-feedback", "parameter-feedback"};
    for (int i = 0; i < 2; i++) {
        REQUIRE(QUICK(BRUSSELS, "--method", methods[i]).status == 0);
        double from_h = summary("totals_from_h"), step = (64 - from_h) / 100000, hours = 0;
        for (int j = 0; j < 100000; j++) {
            hours += step * pow(inflow(from_h + (j + 0.5) * step), 2) * 181 / 83 / 60;
        }
        CHECK_NEAR(from_h, i == 0 ? 9.8 : 0, 0.1);
        CHECK_NEAR(summary("vehicle_hours"), hours, i == 0 ? 0.01 : 1e-5);
    }
}

TEST(the_last_sample_is_at_the_end_and_flows_can_be_thinned) {
    REQUIRE(QUICK(BRUSSELS, "--hours", "1.1", "--step", "15min", "--flows-every", "2").status == 0);
    csv_column times = read_column("o/samples.csv", "time_h");
    CHECK(times.count == 6 && times.value[4] == 1 && times.value[5] == 1.1);
    CHECK(read_column("o/flows.csv", "time_h").count == 15);
    CHECK_TEXT(read_column("o/samples.csv", "reference_error").text[0], "");
}

TEST(a_missed_gap_is_written_marked_and_gives_status_3) {
    run_result run =
        QUICK(project_file("networks/brussels-ring.graphml"), "--method", "parameter-feedback",
              "--step", "8h", "--gap", "1e-14", "--max-iterations", "1");
    CHECK(run.status == 3 && summary("converged") == 0);
    CHECK(read_column("o/samples.csv", "converged").value[1] == 0);
    CHECK_CONTAINS(run.err, "was not reached");
}
