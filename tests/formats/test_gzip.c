#include "formats/text/gzip.h"
#include "support/network_files.h"
#include "support/studies.h"

static void shell(const char *script) {
    REQUIRE(run_command(NULL, (const char *const[]){"sh", "-ec", script, NULL}).status == 0);
}

/* The text, or the refusal. */
static const char *text_of(const char *path) {
    wt_reading reading = {0};
    wt_source source;
    wt_error error;
    const char *text = test_format(
        "%s", wt_source_read(&source, &reading, path, &error) ? source.text : error.message);
    wt_source_clear(&source);
    wt_reading_clear(&reading);
    return text;
}

TEST(members_are_joined_whatever_the_name) {
    shell("printf 'a\\r\\n' | gzip > x; seq 50000 | gzip >> x; printf '\\0\\0' >> x; "
          "(echo a; seq 50000) > plain; gzip < /dev/null > empty");
    CHECK_TEXT(text_of("x"), read_file("plain"));
    CHECK_TEXT(text_of("empty"), "");
}

TEST(a_cut_or_damaged_file_is_refused) {
    shell("seq 5000 > x; gzip -k x; head -c 3000 x.gz > half; head -c -1 x.gz > nearly; "
          "head -c 2 x.gz > start; (head -c -8 x.gz; printf 12345678) > checksum; "
          "(cat x.gz; echo more) > trailing; gzip < x.gz > twice; tar czf x.tgz x");
    CHECK_CONTAINS(text_of("half"), "half: the gzip file is cut short");
    CHECK_CONTAINS(text_of("nearly"), "cut short");
    CHECK_CONTAINS(text_of("start"), "cut short");
    CHECK_CONTAINS(text_of("checksum"), "checksum: the gzip file is damaged");
    CHECK_CONTAINS(text_of("trailing"), "damaged");
    CHECK_CONTAINS(text_of("twice"), "packed with gzip twice");
    CHECK_CONTAINS(text_of("x.tgz"), "a tar archive");
}

TEST(a_bomb_is_refused_by_the_limit) {
    shell("head -c 8000000 /dev/zero | gzip -9 > one; for i in $(seq 50); do cat one; done > bomb");
    CHECK_CONTAINS(text_of("bomb"),
                   "more than 256 MiB plus 100 times its own size, which is the limit");
}

static double flow_after(run_result result, const char *folder) {
    CHECK_STATUS(result, 0);
    return read_column(test_format("out/%s-solve/links.csv", folder), "flow").value[0];
}

TEST(every_kind_of_input_may_be_gzipped) {
    write_file("A_net.tntp", "<NUMBER OF ZONES> 2\n1 2 900 1 1 0.15 4 0 0 1 ;\n");
    write_file("A_trips.tntp", "Origin 1\n2 : 70;\n");
    write_file("g/node.csv", "node_id,zone_id\n1,1\n2,2\n");
    write_file("g/link.csv", "from_node_id,to_node_id,vdf_fftt,capacity\n1,2,1,900\n");
    write_file("g/demand.csv", "origin,destination,volume\n1,2,80\n");
    write_file("more.ini", "[run]\ngrowth = 50%\n");
    write_steady_scenario("s.ini", 2000, "");
    write_two_roads();
    CHECK_STATUS(RUN("convert", "g/demand.csv", "m.omx"), 0);
    shell("gzip *.tntp g/* *.ini m.omx two.graphml");
    CHECK(flow_after(RUN("solve", "A_net.tntp.gz", "--no-plots"), "A") == 70);
    CHECK(flow_after(RUN("solve", "g", "--no-plots"), "g") == 80);
    CHECK(flow_after(RUN("solve", "g/link.csv.gz", "--no-plots", "--out", "out/h-solve"), "h") ==
          80);
    CHECK(flow_after(
              RUN("solve", "A_net.tntp.gz", "more.ini.gz", "--demand", "m.omx.gz", "--no-plots"),
              "A-more") == 120);
    CHECK_NEAR(flow_after(RUN("solve", "two.graphml.gz", "s.ini.gz", "--no-plots"), "two-s"), 1500,
               1e-4);
}
