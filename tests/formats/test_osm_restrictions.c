#include "support/osm_files.h"

#include <string.h>

#define MAIN " highway=primary\n"

/* From 12, the short way to 34 is left at 32. The long way is on to 42 and round by 44.
 *
 *           34 -5- 44
 *           3      4
 *   12 -1- 32 -2-  42 -6- 52
 *           7
 *           31 */
#define BLOCK                                                                                      \
    "w1 12 32" MAIN "w2 42 32" MAIN "w3 32 34" MAIN "w4 42 44" MAIN "w5 44 34" MAIN                \
    "w6 42 52" MAIN "w7 32 31 highway=service\n"

/* The route of one vehicle of `class_name`, by the ways that it takes. */
static const char *route(const char *relations, int destination, const char *class_name) {
    write_extract(test_format(BLOCK "%s", relations));
    write_file(
        "s.ini",
        test_format(
            "[class %s]\npce = 1\n[demand]\nclass = %s\norigin = 12\ndestination = %d\nmean = 1\n",
            class_name, class_name, destination));
    run_result run = RUN("solve", "town.osm", "s.ini", "--out", "out", "--no-plots");
    if (run.status != 0) {
        return "none";
    }
    csv_column flow = read_column("out/links.csv", "flow"),
               way = read_column("out/links.csv", "osm_way");
    const char *ways = "";
    for (size_t i = 0; i < flow.count; i++) {
        ways = flow.value[i] > 0.5 ? test_format("%s%s%s", ways, ways[0] ? " " : "", way.text[i])
                                   : ways;
    }
    return ways;
}

#define TURN(members, tags) "r1 " members " type=restriction " tags "\n"
#define KEEP_34 "w8 34 35" MAIN

TEST(bans_and_commands_at_a_node_are_obeyed) {
    CHECK_TEXT(route(KEEP_34, 34, "car"), "1 3");
    CHECK_TEXT(route(KEEP_34 TURN("from:w1 via:n32 to:w3", "restriction=no_left_turn"), 34, "car"),
               "1 2 4 5");
    CHECK_TEXT(
        route(KEEP_34 TURN("to:w2 via:n32 from:w1", "restriction=only_straight_on"), 34, "car"),
        "1 2 4 5");
    CHECK_TEXT(
        route(KEEP_34 TURN("from:w1 via:n32 to:w7", "restriction=only_right_turn"), 34, "car"),
        "none");
    CHECK_TEXT(
        route(KEEP_34 TURN("from:w1 from:w2 via:n32 to:w3", "restriction=no_entry"), 34, "car"),
        "1 2 4 5");
}

TEST(a_restriction_holds_for_the_vehicles_that_it_names) {
    const char *lorries = KEEP_34 TURN("from:w1 via:n32 to:w3", "restriction:hgv=no_left_turn");
    const char *but_buses =
        KEEP_34 TURN("from:w1 via:n32 to:w3", "restriction=no_left_turn except=bicycle;psv");
    CHECK_TEXT(route(lorries, 34, "car"), "1 3");
    CHECK_TEXT(route(lorries, 34, "truck"), "1 2 4 5");
    CHECK_TEXT(route(but_buses, 34, "car"), "1 2 4 5");
    CHECK_TEXT(route(but_buses, 34, "bus"), "1 3");
}

TEST(a_restriction_via_ways_holds_only_for_the_whole_manoeuvre) {
    const char *one = TURN("from:w1 via:w2 to:w6", "restriction=no_straight_on");
    CHECK_TEXT(route(one, 52, "car"), "1 3 5 4 6");
    CHECK_TEXT(route(one, 42, "car"), "1 2");
    CHECK_TEXT(
        route(TURN("from:w1 via:w4 via:w3 via:w5 to:w6", "restriction=only_left_turn"), 52, "car"),
        "1 3 4 5 6");
}

TEST(a_restriction_that_cannot_be_applied_is_counted_with_its_reason) {
    static const char *const cases[][2] = {
        {TURN("from:w1 via:n32 to:w77", "restriction=no_left_turn"), "lacks one of its members"},
        {TURN("from:w1 to:w3", "restriction=no_left_turn"), "one from, one to and a via"},
        {TURN("from:w1 via:n42 to:w3", "restriction=no_left_turn"), "do not meet"},
        {TURN("from:w1 via:n32 to:w3", "restriction=keep_left"), "kind is not known"},
        {TURN("from:w1 via:n32 to:w3", "restriction:conditional=no_left_turn@(7-9)"),
         "certain times"},
        {"w8 51 52 53" MAIN TURN("from:w8 via:n52 to:w6", "restriction=no_left_turn"),
         "runs through"},
        {"w8 41 42 oneway=yes" MAIN TURN("from:w2 via:n42 to:w8", "restriction=only_right_turn"),
         "against a one-way"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        loaded_network loaded = load_extract(test_format(BLOCK "%s", cases[i][0]), NULL);
        CHECK(loaded.network->turns.count == 0);
        CHECK_CONTAINS(notes_from(&loaded.reading.notes, WT_NOTE_WARNING), cases[i][1]);
        CHECK_CONTAINS(notes_from(&loaded.reading.notes, WT_NOTE_ASSUMED),
                       "0 applied, 0 needless, 1 that cannot be applied");
        network_unload(&loaded);
    }
    loaded_network loaded =
        load_extract(BLOCK TURN("from:w1 via:n32 to:w7", "restriction=no_right_turn"), NULL);
    CHECK_CONTAINS(notes_from(&loaded.reading.notes, WT_NOTE_ASSUMED),
                   "0 applied, 1 needless, 0 that");
    network_unload(&loaded);
}
