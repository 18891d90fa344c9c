#include "support/files.h"

#include <string.h>

static double objective_of(const char *network, const char *demand) {
    run_result run = demand ? RUN("solve", network, "--gap", "1e-12", "--no-plots", "--out", "out",
                                  "--demand", demand)
                            : RUN("solve", network, "--gap", "1e-12", "--no-plots", "--out", "out");
    REQUIRE(run.status == 0);
    return read_json_number("out/summary.json", "objective");
}

static const char *refusal(run_result run) {
    CHECK(run.status == 2);
    return run.err;
}

static const char *listing(const char *folder) {
    return run_command(NULL, (const char *const[]){"ls", "-A", folder, NULL}).out;
}

TEST(sioux_falls_as_omx_gives_the_published_objective) {
    double objective =
        objective_of(public_data("tntp/SiouxFalls_net.tntp"), public_data("omx/SiouxFalls.omx"));
    CHECK_NEAR(objective / 4231335.28710744, 1, 1e-10);
}

TEST(anaheim_keeps_its_objective_through_every_format) {
    const char *const chain[] = {public_data("tntp/Anaheim_net.tntp"), "a.graphml", "gmns",
                                 "new/a_net.tntp"};
    for (int i = 1; i < 4; i++) {
        run_result run = RUN("convert", chain[i - 1], chain[i]);
        CHECK(run.status == 0);
        CHECK_TEXT(run.err, "");
        CHECK_NEAR(objective_of(chain[i], NULL) / 1286032.17109602, 1, 1e-10);
    }
    CHECK_TEXT(listing("new"), "a_net.tntp\na_trips.tntp\n");
}

TEST(a_study_gives_the_demand_that_solve_takes) {
    const char *const studies[] = {"networks/brussels.graphml", "networks/braess.graphml"};
    for (int i = 0; i < 2; i++) {
        run_result run = RUN("convert", project_file(studies[i]), "x.tntp", "--force");
        CHECK_CONTAINS(run.err, "TNTP has no place for the graph attributes hours");
        CHECK_NEAR(objective_of("x.tntp", NULL) / objective_of(project_file(studies[i]), NULL), 1,
                   1e-10);
    }
}

TEST(a_graphml_copy_still_finds_its_demand) {
    const char *ring = project_file("networks/brussels-ring.graphml");
    CHECK(RUN("convert", ring, "copy/ring.graphml").status == 0);
    CHECK(objective_of("copy/ring.graphml", NULL) == objective_of(ring, NULL));
}

TEST(demand_converts_without_a_network) {
    const char *table = "origin,destination,volume\n2,2,0.1\n2,10,1365.9\n10,2,7\n";
    write_file("od.csv", table);
    CHECK_CONTAINS(RUN("convert", "od.csv", "od.omx").out, "1,373 trips between 3 pairs");
    CHECK(RUN("convert", "od.omx", "od.tntp").status == 0);
    CHECK(RUN("convert", "od.tntp", "square.csv", "--format", "square-csv").status == 0);
    CHECK_TEXT(read_file("square.csv"), "origin/destination,2,10\n2,0.1,1365.9\n10,7,0\n");
    CHECK(RUN("convert", "square.csv", "back.csv").status == 0);
    CHECK_TEXT(read_file("back.csv"), table);
}

TEST(what_cannot_be_converted_is_refused) {
    const char *network = project_file("networks/braess.graphml");
    write_file("in/names.csv", "from,to,trips\na,b,1\n");
    write_file("in/points.csv", "o_x,o_y,d_x,d_y,trips\n0,0,1,1,5\n");
    CHECK_CONTAINS(refusal(RUN("convert", "in/names.csv", "x.tntp")), "not plain whole numbers");
    CHECK_CONTAINS(refusal(RUN("convert", "in/points.csv", "x.omx")), "can hold coordinates");
    CHECK_CONTAINS(refusal(RUN("convert", "in/names.csv", "x.graphml")),
                   "is demand, not a network");
    CHECK_CONTAINS(refusal(RUN("convert", network, "x.omx")), "is a network");
    CHECK_CONTAINS(refusal(RUN("convert", network, "x.shp")), "the name does not tell the format");
    CHECK_CONTAINS(refusal(RUN("convert", "absent.tntp", "x.graphml")), "no such file");
    CHECK_CONTAINS(refusal(RUN("convert", network, "x", "--demand", "in/names.csv")),
                   "unknown node");
    CHECK(!strstr(listing("."), "x"));
}

TEST(nothing_is_replaced_without_force) {
    const char *network = project_file("networks/braess.graphml");
    write_file("to/x_trips.tntp", "mine");
    CHECK_CONTAINS(refusal(RUN("convert", network, "to/x_net.tntp")), "to/x_trips.tntp exists");
    CHECK_TEXT(listing("to"), "x_trips.tntp\n");
    CHECK_TEXT(read_file("to/x_trips.tntp"), "mine");
    CHECK(RUN("convert", network, "to/x_net.tntp", "--force").status == 0);
    CHECK_CONTAINS(read_file("to/x_trips.tntp"), "Origin 1");
}

TEST(a_write_that_fails_leaves_the_earlier_file) {
    write_file("to/ring.graphml", "earlier");
    const char *const limited[] = {
        "sh",      "-c",      "trap '' XFSZ; ulimit -f 8; exec \"$@\"",       "sh",
        PROGRAM,   "convert", project_file("networks/brussels-ring.graphml"), "to/ring.graphml",
        "--force", NULL};
    run_result run = run_command(NULL, limited);
    CHECK(run.status == 1);
    CHECK_CONTAINS(run.err, "cannot write to/ring.graphml");
    CHECK_TEXT(listing("to"), "ring.graphml\n");
    CHECK_TEXT(read_file("to/ring.graphml"), "earlier");
}
