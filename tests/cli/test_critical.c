/* critical: against closed forms, and against one cold solve for each closure. */
#include "support/commands.h"

static double cell(const char *link, const char *column) {
    return read_cell("o/critical.csv", "link", link, column);
}

static run_result run_two_roads(const char *options) {
    write_two_roads();
    write_steady_scenario("s.ini", 2000, "[demand far]\norigin = a\ndestination = c\nmean = 400\n");
    return run_script(
        test_format("\"$wt\" critical two.graphml s.ini --gap 1e-12 --out o %s", options));
}

/* 2,400 veh/h take 27 minutes on two roads, 44 on the slow one alone and 34 on the fast one.
 * Without the spur, the 2,000 that remain take 25. */
TEST(closures_meet_their_closed_forms_and_stranding_is_no_saving) {
    run_result run = CHECK_STATUS(run_two_roads(""), 0);
    CHECK_CONTAINS(read_file("o/critical.csv"), "link,cost_change_hours,unreachable_trips,");
    csv_column order = read_column("o/critical.csv", "link");
    REQUIRE(order.count == 3);
    CHECK_TEXT(test_format("%s %s %s", order.text[0], order.text[1], order.text[2]),
               "spur fast slow");
    CHECK_NEAR(cell("fast", "cost_change_hours"), 2400 * (44 - 27) / 60.0, 1e-6);
    CHECK_NEAR(cell("slow", "cost_change_hours"), 2400 * (34 - 27) / 60.0, 1e-6);
    CHECK_NEAR(cell("spur", "cost_change_hours"), 2000 * (25 - 27) / 60.0, 1e-6);
    CHECK_NEAR(cell("spur", "unreachable_trips"), 400, 1e-9);
    CHECK(read_json_number("o/summary.json", "helping") == 0);
    CHECK_CONTAINS(run.out, "400 veh/h have no route");
    CHECK(file_exists("o/report.html") && file_exists("o/map.gp"));
}

/* At half its capacity `fast` takes 10 + x / 50, so it carries 3,400 / 3 veh/h. */
TEST(narrowing_meets_its_closed_form) {
    CHECK_STATUS(run_two_roads("--capacity-factor 50% --links fast --no-plots"), 0);
    CHECK(read_column("o/critical.csv", "link").count == 1);
    CHECK_NEAR(cell("fast", "cost_change_hours"), 2400 * (10 + 3400.0 / 150 - 27) / 60, 1e-6);
    CHECK_CONTAINS(CHECK_STATUS(run_two_roads("--capacity-factor 50"), 2).err,
                   "such as 0.5 or 50%");
    CHECK_STATUS(run_two_roads("--links nowhere"), 2);
}

TEST(it_finds_the_link_of_braess) {
    run_result run =
        RUN("critical", project_file("networks/braess.graphml"), "--no-plots", "--out", "o");
    CHECK_CONTAINS(CHECK_STATUS(run, 0).out, "Helps (Braess)");
    csv_column helps = read_column("o/critical.csv", "helps");
    CHECK(read_json_number("o/summary.json", "helping") == 1);
    CHECK_TEXT(helps.text[helps.count - 1], "yes");
    /* At noon 6,000 veh/h take 75 minutes in place of 90. */
    CHECK_NEAR(read_column("o/critical.csv", "cost_change_hours").value[helps.count - 1],
               -6000 * 15 / 60.0, 1e-4);
}

TEST(a_loss_that_the_detours_cannot_carry_is_called_gridlock) {
    write_file("a_net.tntp",
               "<END OF METADATA>\n1 2 4000 5 5 0.15 4 0 0 1 ;\n1 2 100 8 8 0.15 4 0 0 1 ;\n");
    write_file("a_trips.tntp", "<END OF METADATA>\nOrigin 1\n2 : 3000;\n");
    CHECK_CONTAINS(RUN("critical", "a_net.tntp", "--no-plots", "--out", "o").out,
                   "cannot carry its traffic");
    csv_column gridlock = read_column("o/critical.csv", "gridlock");
    REQUIRE(gridlock.count == 2);
    CHECK_TEXT(test_format("%s %s", gridlock.text[0], gridlock.text[1]), "yes no");
    CHECK(cell("2", "cost_change_hours") == 0);
}

static double cold_hours(const char *network, const char *links) {
    write_file("c.ini",
               links ? test_format("[change c]\nlinks = %s\nclose = yes\n", links) : "[run]\n");
    CHECK_STATUS(RUN("solve", network, "c.ini", "--gap", "1e-12", "--no-plots", "--out", "c"), 0);
    return read_json_number("c/summary.json", "vehicle_hours");
}

TEST(sioux_falls_equals_brute_force) {
    const char *network = public_data("tntp/SiouxFalls_net.tntp");
    CHECK_STATUS(RUN("critical", network, "--gap", "1e-12", "--no-plots", "--out", "o"), 0);
    csv_column links = read_column("o/critical.csv", "link");
    csv_column change = read_column("o/critical.csv", "cost_change_hours");
    double base = cold_hours(network, NULL);
    REQUIRE(links.count == 76);
    for (size_t i = 0; i < links.count; i++) {
        CHECK_NEAR(change.value[i], cold_hours(network, links.text[i]) - base, 1e-3);
        CHECK(i == 0 || change.value[i] <= change.value[i - 1]);
    }
}

TEST(a_street_is_closed_whole) {
    const char *ring = project_file("networks/brussels-ring.graphml");
    const char *day = project_file("scenarios/weekday.ini");
    CHECK_STATUS(RUN("critical", ring, day, "--by", "street", "--at", "08:00", "--gap", "1e-12",
                     "--links", "Vilvoorde viaduct", "--no-plots", "--out", "o"),
                 0);
    CHECK(read_cell("o/critical.csv", "name", "Vilvoorde viaduct", "link_count") == 2);
    CHECK(read_column("o/critical.csv", "link").count == 1);
}

TEST(shards_threads_and_a_resumed_run_give_the_same_table) {
    const char *call = test_format("\"$wt\" critical '%s' '%s' --no-plots",
                                   project_file("networks/brussels-ring.graphml"),
                                   project_file("scenarios/weekday.ini"));
    CHECK_STATUS(run_script(test_format("%s --threads 2 --out whole", call)), 0);
    CHECK_STATUS(run_script(test_format("%s --threads 1 --shard 1/2 --out o", call)), 0);
    CHECK_CONTAINS(CHECK_STATUS(run_script(test_format("%s --merge --out o", call)), 2).err,
                   "are missing");
    CHECK_STATUS(run_script(test_format("%s --shard 2/2 --out o", call)), 0);
    CHECK_CONTAINS(run_script(test_format("%s --shard 2/2 --out o", call)).out, " 0 computed");
    CHECK_STATUS(run_script(test_format("%s --merge --out o", call)), 0);
    CHECK_TEXT(fingerprint("o"), fingerprint("whole"));
    CHECK_CONTAINS(run_script(test_format("%s --shard 2/2 --growth 5%% --out o", call)).out,
                   " 0 reused");
}
