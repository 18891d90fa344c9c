/* Classes, changes, growth, a surge, a table, a new link and an override in one scenario that runs
 * over two midnights, against its closed form. */
#include "support/studies.h"

#include <math.h>
#include <string.h>

static const char base[] =
    "[run]\nhours = 47.3\nstep = 13min\ngap = 1e-12\nvalue_of_time = 12\n"
    "[class lorry]\npce = 2\nbanned = motorway\n"
    "[demand cars]\norigin = a\ndestination = b\n"
    "mean = 3000\namplitudes = 500\nperiods = 24h\npeaks = 08:00\n"
    "[demand lorries]\nclass = lorry\norigin = a\ndestination = b\nfactors = 100 200 300\n"
    "[change works]\nlinks = fast\ncapacity_factor = 0.5\npreload = 300\n"
    "start = 20:00\nend = 21:00\n";

static const char alternative[] =
    "[run]\nbase = base.ini\ngrowth = 10%\ndrop_unreachable = yes\n"
    "[change works]\nduration = 10h\n"
    "[growth venue]\nzones = c\ngrowth = 50%\n"
    "[demand event]\norigin = a\ndestination = c\nmean = 800\nstart = 22:30\nend = 26:15\n"
    "[change cut]\nlinks = spur\nclose = yes\nstart = 23:00\nend = 25:06\n"
    "[change toll]\ntypes = motorway\ntoll = 1.2\nstart = 5h\nend = 28h\n"
    "[link new]\nfrom = a\nto = b\ntype = motorway\nfree_flow_time = 15\nslope = 0.02\n"
    "start = 1d\nend = 40h\n";

enum {
    FAST,
    SLOW,
    SPUR,
    NEW,
    LINKS
};

static bool within(double time_h, double start, double end) {
    return time_h + 1e-9 >= start && time_h + 1e-9 < end;
}

/* Cars use every open road from a to b, at one cost. Returns the vehicle-hours in an hour. */
static double closed_form(double time_h, double *flow) {
    double event = within(time_h, 22.5, 26.25) && !within(time_h, 23, 25.1) ? 1.1 * 1.5 * 800 : 0;
    double cars = 1.1 * (3000 + 500 * cos(M_PI * (time_h - 8) / 12)) + event;
    double lorries = 1.1 * 100 * (1 + (int)(time_h + 1e-9) % 3);
    double toll = within(time_h, 5, 28) ? 6 : 0; /* in minutes */
    bool works = within(time_h, 20, 30);
    const double empty[] = {(works ? 16 : 10) + toll, 20 + 2 * lorries / 100, 0, 15 + toll};
    const double per_minute[] = {works ? 50 : 100, 100, 0, within(time_h, 24, 40) ? 50 : 0};
    double sum = cars, width = 0;
    for (int link = 0; link < LINKS; link++) {
        sum += empty[link] * per_minute[link];
        width += per_minute[link];
    }
    double cost = sum / width;
    for (int link = 0; link < LINKS; link++) {
        flow[link] = (cost - empty[link]) * per_minute[link];
    }
    flow[SLOW] += lorries;
    flow[SPUR] = event;
    return ((flow[FAST] + flow[NEW]) * (cost - toll) + flow[SLOW] * cost + 5 * event) / 60;
}

static void check_flows(const char *path, const char *name) {
    csv_column times = read_column(path, "time_h"), flows = read_column(path, name);
    CHECK(flows.count == (size_t)LINKS * 220);
    for (size_t row = 0; row < flows.count; row++) {
        double exact[LINKS];
        closed_form(times.value[row], exact);
        CHECK_NEAR(flows.value[row], exact[row % LINKS], 1e-4);
    }
}

static const char *write_scenarios(void) {
    write_file("base.ini", base);
    return write_file("all.ini", alternative);
}

TEST(flows_now_and_ahead_meet_the_closed_form_as_does_glpk) {
    CHECK_STATUS(RUN("track", write_two_roads(), write_scenarios(), "--method",
                     "parameter-feedback", "--horizon", "1h", "--reference", "glpk", "--no-plots",
                     "--out", "o"),
                 0);
    check_flows("o/flows.csv", "flow");
    check_flows("o/flows.csv", "reference_flow");
    check_flows("o/horizon.csv", "flow");
}

TEST(totals_meet_the_closed_form) {
    const char *all = write_scenarios();
    CHECK_STATUS(RUN("compare", write_two_roads(), "base.ini", all, "--no-plots", "--out", "o"), 0);
    double hours = 0, flow[LINKS];
    for (int i = 0; i < 4730; i++) {
        hours += closed_form((i + 0.5) / 100, flow) / 100;
    }
    CHECK_NEAR(read_cell("o/comparison.csv", "scenario", "all", "vehicle_hours") / hours, 1, 1e-5);
    CHECK_NEAR(read_cell("o/comparison.csv", "scenario", "all", "unreachable_trips"), 1320 * 2.1,
               1e-6);
}

TEST(a_step_of_half_a_period_does_not_blind_the_tracker) {
    CHECK_STATUS(RUN("track", write_two_roads(), write_scenarios(), "--step", "12h", "--no-plots",
                     "--out", "o"),
                 0);
    CHECK_NEAR(read_json_number("o/summary.json", "interval_h"), 6, 0);
}

TEST(trips_cut_off_at_the_last_sample_or_in_the_outlook_are_reported) {
    write_file("s.ini", "[run]\nhours = 2\n[demand]\norigin = a\ndestination = c\nmean = 100\n"
                        "[change]\nlinks = spur\nclose = yes\nstart = 2h\n");
    run_result run = RUN("track", write_two_roads(), "s.ini", "--no-plots", "--out", "o");
    CHECK_CONTAINS(CHECK_STATUS(run, 0).err, "no route from a to c at 02:00: 100 veh/h");
    run = RUN("track", "two.graphml", "s.ini", "--set", "change.start=02:30", "--horizon", "1h",
              "--no-plots", "--out", "o");
    CHECK_CONTAINS(CHECK_STATUS(run, 0).err, "no route from a to c between 02:30 and 03:00");
}

/* Every link is counted, and only the event uses the spur. */
TEST(counts_find_a_surge_in_its_window_and_no_phantom_outside) {
    const char *const ids[] = {"fast", "slow", "spur", "new"};
    const char *text = "time,link,count\n";
    double flow[LINKS];
    for (int step = 0; step < 4 * 36; step++) {
        closed_form(step / 4.0, flow);
        flow[FAST] += within(step / 4.0, 20, 30) ? 300 : 0;
        for (int link = 0; link < LINKS; link++) {
            text = test_format("%s%.2f,%s,%.3f\n", text, step / 4.0, ids[link], flow[link]);
        }
    }
    run_result run = RUN("track", write_two_roads(), write_scenarios(), "--counts",
                         write_file("c.csv", text), "--no-plots", "--out", "o");
    CHECK(strstr(CHECK_STATUS(run, 0).err, "dead") == NULL);
    csv_column flows = read_column("o/flows.csv", "flow");
    REQUIRE(flows.count == (size_t)LINKS * 4 * 36);
    for (size_t step = 0; step < flows.count / LINKS; step++) {
        closed_form((double)step / 4, flow);
        CHECK_NEAR(flows.value[LINKS * step + SPUR], flow[SPUR], 0.1 * flow[SPUR]);
    }
}

TEST(a_step_longer_than_the_run_gets_a_warning) {
    run_result run = RUN("track", project_file("networks/braess.graphml"), "--step", "5", "--hours",
                         "2", "--no-plots", "--out", "o");
    CHECK_CONTAINS(CHECK_STATUS(run, 0).err, "the step of 5 h is longer than the run of 2 h");
}
