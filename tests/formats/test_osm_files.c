#include "support/osm_files.h"

#include <string.h>
#include <sys/stat.h>

typedef struct sample {
    char *bytes;
    size_t size;
} sample;

/* One invented village in several forms; osmium made the others from seed-xml. */
static sample sample_called(const char *name) {
    const char *path = project_file(test_format("tests/fuzz/corpus/extract/%s", name));
    struct stat status;
    REQUIRE(stat(path, &status) == 0);
    return (sample){read_file(path), (size_t)status.st_size};
}

static const char *copy_as(const char *name, const char *path) {
    sample s = sample_called(name);
    return write_bytes(path, s.bytes, s.size);
}

TEST(every_form_gives_the_same_network) {
    static const char *const forms[][2] = {{"seed-xml", "map"},
                                           {"seed-gzip", "a.osm.gz"},
                                           {"seed-pbf", "a.osm.pbf"},
                                           {"seed-pbf-unpacked", "B.PBF"}};
    const char *first = NULL;
    for (size_t i = 0; i < sizeof forms / sizeof forms[0]; i++) {
        REQUIRE(RUN("convert", copy_as(forms[i][0], forms[i][1]), "n.graphml", "--force").status ==
                0);
        first = first ? first : read_file("n.graphml");
        CHECK_TEXT(read_file("n.graphml"), first);
    }
    CHECK_CONTAINS(first, "Église");
}

TEST(a_file_cut_anywhere_is_refused_as_cut) {
    static const char *const forms[][2] = {
        {"seed-xml", "a.osm"}, {"seed-gzip", "a.osm.gz"}, {"seed-pbf", "a.osm.pbf"}};
    for (size_t i = 0; i < sizeof forms / sizeof forms[0]; i++) {
        sample s = sample_called(forms[i][0]);
        for (size_t size = s.size - 2; size > 100; size -= 37) {
            CHECK_CONTAINS(network_refusal(write_bytes(forms[i][1], s.bytes, size)), "cut short");
        }
    }
    CHECK_CONTAINS(network_refusal(write_file("a.osm.pbf", "")), "the file is empty");
}

TEST(damage_is_refused_as_such_and_never_crashes) {
    sample packed = sample_called("seed-pbf"), zipped = sample_called("seed-gzip");
    packed.bytes[packed.size - 20] ^= 1;
    zipped.bytes[zipped.size / 2] ^= 1;
    CHECK_CONTAINS(network_refusal(write_bytes("a.pbf", packed.bytes, packed.size)),
                   "block 4, at byte");
    CHECK_CONTAINS(network_refusal(write_bytes("a.osm.gz", zipped.bytes, zipped.size)),
                   "is damaged");
    sample plain = sample_called("seed-pbf-unpacked");
    for (size_t i = 0; i < plain.size; i += 11) {
        plain.bytes[i] ^= 0x70;
        loaded_network loaded = network_load(write_bytes("a.pbf", plain.bytes, plain.size), NULL);
        CHECK(loaded.ok || loaded.error.status == WT_BAD_INPUT);
        network_unload(&loaded);
        plain.bytes[i] ^= 0x70;
    }
}

TEST(what_is_no_usable_extract_is_refused_with_its_cause) {
    static const char *const cases[][3] = {
        {"a.osm.pbf", "<!DOCTYPE html><html>Not found</html>", "does not start as a PBF"},
        {"a.osm.bz2", "BZh91AY", "unpack or convert it"},
        {"a.osm", "<osmChange/>", "starts with <osmChange>"},
        {"a.osm", "<!DOCTYPE osm [<!ENTITY a 'b'>]><osm/>", "DOCTYPE is refused"},
        {"a.osm", "<osm>\n<node id='1' lon='4,3' lat='50'/></osm>",
         "a.osm:2: this node has lon \"4,3\""},
        {"a.osm", "<osm><node id='1' lon='4' lat='95'/></osm>", "not on the globe"},
        {"a.osm", "<osm><way id='x'/></osm>", "has the id \"x\""},
        {"a.osm", "<osm><remark>runtime error: timed out</remark></osm>", "did not finish"},
        {"a.osm", "<osm><node id='1' lon='4' lat='50'/><way id='1' action='delete'/></osm>",
         "has no ways"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        CHECK_CONTAINS(network_refusal(write_file(cases[i][0], cases[i][1])), cases[i][2]);
    }
    CHECK_CONTAINS(network_refusal(write_extract("w1 11 12 highway=footway\n")),
                   "no road for cars");
    CHECK_CONTAINS(network_refusal(copy_as("sparse-nodes", "a.pbf")), "not stored densely");
    CHECK_CONTAINS(network_refusal(copy_as("lz4-blocks", "a.pbf")), "another compression");
    CHECK_CONTAINS(network_refusal(copy_as("seed-pbf", "download")), "ends in .osm.pbf");
}

TEST(the_public_extracts_load_with_their_restrictions) {
    static const char *const names[] = {"helsinki.osm.pbf", "krems.osm.gz", "new-york.osm.pbf"};
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        loaded_network loaded = network_load(public_data(test_format("osm/%s", names[i])), NULL);
        CHECK(loaded.ok && loaded.network->turns.count > 0 && loaded.file.land.gate_count > 0);
        network_unload(&loaded);
    }
}

TEST(the_check_of_a_city_fits_on_a_screen) {
    const char *path = public_data("osm/brussels-city.graphml"), *said = RUN("check", path).out;
    int lines = 0;
    for (const char *c = said; *c; c++) {
        lines += *c == '\n';
    }
    CHECK(lines <= 40);
    CHECK_CONTAINS(said, "links without a speed limit: 45");
    CHECK_CONTAINS(RUN("check", path, "--examples").out, "has no maxspeed");
}
