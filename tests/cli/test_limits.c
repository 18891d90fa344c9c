/* Input past a limit is refused before it can fill the memory or keep the processor busy. */
#include "base/limits.h"
#include "support/files.h"

#include <hdf5.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* AddressSanitizer reserves terabytes of addresses, so it has to watch the memory itself. */
#ifdef __SANITIZE_ADDRESS__
#define CAP "export ASAN_OPTIONS=hard_rss_limit_mb=700:max_allocation_size_mb=500"
#else
#define CAP "ulimit -v 500000"
#endif

#define CAPPED(...)                                                                                \
    run_command(NULL, (const char *const[]){"sh", "-c", capped, "sh", PROGRAM, __VA_ARGS__, NULL})
#define BRIDGE project_file("networks/brussels.graphml")

/* Each thread's stack counts against the cap. The time limit only keeps a failure from hanging. */
static const char capped[] =
    CAP "; ulimit -t 120; OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 exec \"$@\"";

static void check_refusal(run_result result, const char *cause) {
    test_check(result.status == 2, __FILE__, __LINE__, "status %d: %s", result.status, result.err);
    CHECK_CONTAINS(result.err, cause);
    CHECK(!file_exists("out"));
}

static char *repeated(const char *piece, size_t count) {
    size_t length = strlen(piece);
    char *text = test_own(calloc(length * count + 1, 1));
    REQUIRE(text != NULL);
    for (size_t i = 0; i < length * count; i += length) {
        memcpy(text + i, piece, length); /* NOLINT(bugprone-not-null-terminated-result): zeroed */
    }
    return text;
}

/* `head`, and then a line for each number from 1 to `count`, between `before` and `after`. */
static const char *write_numbered(const char *path, const char *head, const char *before,
                                  const char *after, int count) {
    FILE *file = fopen(write_file(path, head), "a");
    REQUIRE(file != NULL);
    for (int i = 1; i <= count; i++) {
        fprintf(file, "%s%d%s\n", before, i, after);
    }
    REQUIRE(fclose(file) == 0);
    return path;
}

TEST(the_cap_leaves_room_for_ordinary_work) {
    CHECK(CAPPED("solve", BRIDGE, "--no-plots").status == 0);
}

TEST(too_many_nodes) {
    write_numbered("net/node.csv", "node_id\n", "", "", WT_MAX_NODES + 1);
    write_file("net/link.csv", "from_node_id,to_node_id\n1,2\n");
    check_refusal(CAPPED("solve", "net"), "node.csv:5000002: more than 5000000 nodes");
    write_numbered("x.graphml", "<graphml><graph>\n", "<node id='", "'/>", WT_MAX_NODES + 1);
    check_refusal(CAPPED("solve", "x.graphml"), "x.graphml:5000002: more than 5000000 nodes");
}

TEST(too_many_links) {
    const char *rows = repeated("1,2\n", WT_MAX_LINKS + 1);
    write_file("net/node.csv", "node_id\n1\n2\n");
    write_file("net/link.csv", test_format("from_node_id,to_node_id\n%s", rows));
    check_refusal(CAPPED("solve", "net"), "link.csv:10000002: more than 10000000 links");
    write_file("x_net.tntp", repeated("1 2 1 1 1\n", WT_MAX_LINKS + 1));
    check_refusal(CAPPED("solve", "x_net.tntp"), "tntp:10000001: more than 10000000 links");
}

TEST(too_many_edges) {
    write_file("x.graphml",
               test_format("<graphml><graph><node id='a'/><node id='b'/>\n%s",
                           repeated("<edge source='a' target='b'/>\n", WT_MAX_LINKS + 1)));
    check_refusal(CAPPED("solve", "x.graphml"), "x.graphml:10000002: more than 10000000 edges");
}

TEST(too_many_links_once_both_directions_count) {
    write_file("x.graphml",
               test_format("<graphml><graph edgedefault='undirected'><node id='a'/><node id='b'/>\n"
                           "<edge source='a' target='b' directed='true'/>\n%s",
                           repeated("<edge source='a' target='b'/>\n", WT_MAX_LINKS / 2)));
    check_refusal(CAPPED("solve", "x.graphml"), "x.graphml:5000002: more than 10000000 links");
    write_file("net/node.csv", "node_id\n1\n2\n");
    write_file("net/link.csv", test_format("from_node_id,to_node_id,directed\n1,2,true\n%s",
                                           repeated("1,2,false\n", WT_MAX_LINKS / 2)));
    check_refusal(CAPPED("solve", "net"), "link.csv:5000002: more than 10000000 links");
}

TEST(too_many_nodes_at_the_ends_of_links) {
    write_numbered("x_net.tntp", "", "0 ", " 1 1 1", WT_MAX_NODES);
    check_refusal(CAPPED("solve", "x_net.tntp"), "tntp:5000000: the links join more than 5000000");
}

TEST(too_many_zones) {
    write_numbered("od.csv", "origin,destination,volume\n", "", ",1,1", WT_MAX_ZONES + 1);
    check_refusal(CAPPED("solve", BRIDGE, "--demand", "od.csv"), "more than 50000 origins");
    write_file("net/node.csv", "node_id,zone_id\n");
    FILE *nodes = fopen("net/node.csv", "a");
    REQUIRE(nodes != NULL);
    for (int id = 1; id <= WT_MAX_ZONES + 1; id++) {
        fprintf(nodes, "%d,%d\n", id, id);
    }
    fclose(nodes);
    write_file("net/link.csv", "from_node_id,to_node_id,vdf_fftt\n1,2,1\n");
    check_refusal(CAPPED("solve", "net"), "more than 50000 zones");
}

TEST(too_many_samples) {
    check_refusal(CAPPED("track", BRIDGE, "--hours", "1e6", "--step", "1s"),
                  "limit of 10000000 samples");
}

TEST(too_many_times_among_the_counts) {
    write_numbered("c.csv", "time_h,link,count\n", "", ",1,5", WT_MAX_SAMPLES + 1);
    run_result result = CAPPED("track", BRIDGE, "--counts", "c.csv");
    CHECK(result.status == 2);
    CHECK_CONTAINS(result.err, "more than 10000000 times, which is the limit");
}

TEST(too_large_a_model) {
    write_file("s.ini", "[tracker]\nperiods = 24h\nharmonics = 1000000000\n");
    check_refusal(CAPPED("track", BRIDGE, "s.ini"), "over 511 frequencies");
}

TEST(too_many_layers_and_classes) {
    write_numbered("s.ini", "", "[demand ", "]", WT_MAX_LAYERS + 1);
    check_refusal(CAPPED("solve", BRIDGE, "s.ini"), "more than 256 demand layers");
    write_numbered("s.ini", "", "[class ", "]", WT_MAX_CLASSES + 1);
    check_refusal(CAPPED("solve", BRIDGE, "s.ini"), "more than 32 classes");
}

TEST(too_long_a_line) {
    write_file("od.csv", test_format("o,d,volume\n%s\n", repeated("1", WT_MAX_LINE_BYTES + 1)));
    check_refusal(CAPPED("solve", BRIDGE, "--demand", "od.csv"), "od.csv:2: the line is longer");
    REQUIRE(truncate(write_file("huge.graphml", "<graphml>"), 1500000000) == 0);
    check_refusal(CAPPED("solve", "huge.graphml"), "huge.graphml:1: the line is longer");
}

TEST(too_wide_a_table) {
    write_file("od.csv", test_format("o,d,volume\n%s\n", repeated("1,", 200000)));
    check_refusal(CAPPED("solve", BRIDGE, "--demand", "od.csv"), "more than 100000 cells");
    write_file("c.csv",
               test_format("time%s\n%s", repeated(",x", 90000), repeated("1,1\n", 500000)));
    check_refusal(CAPPED("forecast", "c.csv"), "cannot tell which column");
}

TEST(bases_too_deep_or_in_a_cycle) {
    for (int i = 0; i <= WT_MAX_SCENARIO_DEPTH; i++) {
        write_file(test_format("%d.ini", i), test_format("[run]\nbase = %d.ini\n", i + 1));
    }
    const char *last = write_file(test_format("%d.ini", WT_MAX_SCENARIO_DEPTH + 1), "[run]\n");
    check_refusal(CAPPED("solve", BRIDGE, "0.ini"), "more than 16 deep");
    CHECK(CAPPED("check", BRIDGE, "1.ini").status == 0);
    write_file(last, "[run]\nbase = ./15.ini\n");
    check_refusal(CAPPED("solve", BRIDGE, "15.ini"), "makes a cycle");
}

TEST(tntp_headers_that_claim_a_huge_size) {
    static const char *const cases[][2] = {{"<NUMBER OF NODES> 2000000000", "past the limit"},
                                           {"<NUMBER OF LINKS> 2000000000", "past the limit"},
                                           {"<NUMBER OF ZONES> 2000000000", "past the limit"},
                                           {"<NUMBER OF LINKS> 10000000", "it was cut short"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        write_file("x_net.tntp", test_format("%s\n1 2 9 1 1 0.15 4 ;\n", cases[i][0]));
        check_refusal(CAPPED("solve", "x_net.tntp"), cases[i][1]);
    }
    write_file("x_trips.tntp", "<NUMBER OF ZONES> 2000000000\nOrigin 1\n2 : 1;\n");
    check_refusal(CAPPED("solve", BRIDGE, "--demand", "x_trips.tntp"), "past the limit");
}

static const char *write_hollow_omx(hsize_t zones) {
    hid_t file = H5Fcreate("od.omx", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    H5Gclose(H5Gcreate2(file, "data", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    hid_t space = H5Screate_simple(2, (hsize_t[]){zones, zones}, NULL);
    H5Dclose(H5Dcreate2(file, "data/m", H5T_NATIVE_DOUBLE, space, H5P_DEFAULT, H5P_DEFAULT,
                        H5P_DEFAULT));
    H5Sclose(space);
    H5Fclose(file);
    return "od.omx";
}

TEST(omx_files_that_claim_a_huge_size) {
    check_refusal(CAPPED("solve", BRIDGE, "--demand", write_hollow_omx(2000000)), "past the limit");
    check_refusal(CAPPED("solve", BRIDGE, "--demand", write_hollow_omx(WT_MAX_ZONES)),
                  "far more data than the file holds");
}

TEST(xml_that_would_expand) {
    const char *entities = "<!ENTITY e0 \"road\">";
    for (int i = 1; i <= 12; i++) {
        entities = test_format("%s<!ENTITY e%d \"%s\">", entities, i,
                               repeated(test_format("&e%d;", i - 1), 10));
    }
    write_file("x.graphml",
               test_format("<!DOCTYPE graphml [%s]><graphml>&e12;</graphml>", entities));
    check_refusal(CAPPED("solve", "x.graphml"), "a DOCTYPE is refused");
    write_file("x.graphml",
               test_format("<graphml><key id=\"name\"><default>%s</default></key><graph>%s</graph>"
                           "</graphml>",
                           repeated("a", 100000),
                           repeated("<edge source='a' target='b'/>", 100000)));
    check_refusal(CAPPED("solve", "x.graphml"), "the default name is longer than 1000 bytes");
}

TEST(xml_too_deep_or_too_long) {
    write_file("x.graphml", test_format("<graphml>%s", repeated("<desc>", 100000)));
    check_refusal(CAPPED("solve", "x.graphml"), "nested more than 256 deep");
    write_file("x.graphml", test_format("<graphml><desc>%s", repeated("123456789\n", 1000100)));
    check_refusal(CAPPED("solve", "x.graphml"), "longer than 10000000 bytes");
    write_numbered("x.graphml", "<graphml>", "<key id='", "'/>", 10001);
    check_refusal(CAPPED("solve", "x.graphml"), "more than 10000 keys");
}

TEST(a_value_with_millions_of_escapes_is_read) {
    const char *name = repeated("<", 5000000);
    write_file("x.graphml",
               test_format("<graphml><key id='name'/><key id='slope'/><graph><node id='a'/>"
                           "<node id='b'/><edge source='a' target='b'><data key='slope'>1</data>"
                           "<data key='name'><![CDATA[%s]]></data></edge></graph></graphml>",
                           name));
    REQUIRE(CAPPED("convert", "x.graphml", "net").status == 0);
    CHECK(strcmp(read_column("net/link.csv", "name").text[0], name) == 0);
}

TEST(a_long_shape_that_all_links_share_is_not_copied_for_each) {
    write_file("net/node.csv", "node_id\n1\n2\n");
    write_file("net/geometry.csv", test_format("geometry_id,geometry\ng,\"LINESTRING (%s0 0)\"\n",
                                               repeated("1 1,", 20000)));
    write_numbered("net/link.csv", "link_id,from_node_id,to_node_id,vdf_fftt,geometry_id\n", "",
                   ",1,2,1,g", 5000);
    run_result result = CAPPED("check", "net");
    CHECK(result.status == 0);
    CHECK_CONTAINS(test_format("%s%s", result.out, result.err), "more than 32 links share");
}
