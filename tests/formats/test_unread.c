#include "formats/bearing.h"
#include "formats/text/table.h"
#include "support/network_files.h"

#include <string.h>

static void read_one_column(wt_reading *reading, const char *path, const char *name) {
    wt_table *table = wt_table_open(reading, path, name, NULL);
    REQUIRE(table && wt_table_column(table, name) >= 0);
    wt_table_pass_over(table, "spot_speed");
    while (wt_table_next(table)) {
    }
    wt_table_free(table);
}

/* Clears the reading. */
static const char *told(wt_reading *reading) {
    wt_notes_clear(&reading->notes);
    wt_note_unread(reading);
    wt_note_unread(reading);
    const char *text = notes_from(&reading->notes, WT_NOTE_ASSUMED);
    wt_reading_clear(reading);
    return text;
}

TEST(one_line_names_the_unread_columns_of_all_files) {
    wt_reading reading = {0};
    read_one_column(&reading, write_file("a.csv", "id,colour,owner\n1,red,city\n"), "id");
    read_one_column(&reading, write_file("b.csv", "id,,width,\n1,7,3,\n"), "id");
    CHECK_TEXT(told(&reading),
               "not read: columns colour, owner of a.csv; columns 2, width of b.csv\n");
}

TEST(a_column_that_may_matter_gets_a_warning_unless_it_says_nothing) {
    wt_reading reading = {0};
    write_file("a.csv", "id,PostedSpeed,toll_am,lanes_ab,is_closed,spot_speed\n"
                        "1,,0.0,NA,no,40\n2,50,0,,false,45\n");
    read_one_column(&reading, "a.csv", "id");
    const char *text = told(&reading);
    CHECK_CONTAINS(text,
                   "columns PostedSpeed, toll_am, lanes_ab, is_closed, spot_speed of a.csv\n");
    CHECK_CONTAINS(text, "a.csv: the column \"PostedSpeed\" (speed) is not read, but may bear");
}

TEST(a_column_that_any_reader_took_is_read) {
    wt_reading reading = {0};
    write_file("a.csv", "speed,capacity\n1,2\n");
    read_one_column(&reading, "a.csv", "speed");
    read_one_column(&reading, "a.csv", "capacity");
    CHECK_TEXT(told(&reading), "");
}

TEST(our_own_results_get_no_warning) {
    wt_reading reading = {0};
    write_file("links.csv", "link,flow,time,cost,volume_capacity\n1,2,3,4,5\n");
    read_one_column(&reading, "links.csv", "link");
    CHECK(!strstr(told(&reading), "may bear"));
    read_one_column(&reading, write_file("link.csv", "link,time\n1,3\n"), "link");
    CHECK_CONTAINS(told(&reading), "\"time\" (travel time)");
}

TEST(a_very_wide_table_still_leaves_room_for_the_others) {
    wt_reading reading = {0};
    for (int i = 0; i < 500; i++) {
        wt_unread_add(&reading, "wide.csv", WT_PART_COLUMN,
                      test_format("a_rather_long_heading_%d", i), WT_PART_UNREAD);
    }
    wt_unread_add(&reading, "m.omx", WT_PART_MATRIX, "pm", WT_PART_HARMLESS);
    CHECK_CONTAINS(told(&reading), " more of wide.csv; matrix pm of m.omx\n");
}

TEST(files_beside_a_network_are_named) {
    write_file("net/node.csv", "node_id\n1\n2\n");
    write_file("net/link.csv", "from_node_id,to_node_id,vdf_fftt,capacity\n1,2,1,900\n");
    write_file("net/link_tod.csv", "link_id,time_day,lanes\n1,01111100_0700_0900,0\n");
    write_file("net/segment.csv", "segment_id,link_id\n");
    write_file("net/poi.csv", "poi_id\n1\n");
    write_file("net/README.md", "Invented.\n");
    write_file("net/read_later.csv", "id\n1\n");
    loaded_network loaded = network_load("net", NULL);
    REQUIRE(loaded.ok);
    read_one_column(&loaded.reading, "./net/read_later.csv", "id");
    const char *text = told(&loaded.reading);
    CHECK_CONTAINS(text, "not read: files link_tod.csv, poi.csv, segment.csv\n");
    CHECK_CONTAINS(text, "the file net/link_tod.csv (time of day) is not read");
    network_unload(&loaded);
}

TEST(only_its_own_siblings_are_named_beside_a_tntp_network) {
    write_file("Turnham_net.tntp", "<NUMBER OF LINKS> 1\n1 2 900 1 1 0.15 4 0 0 1 ;\n");
    write_file("Turnham_flow.tntp", "From To Volume\n1 2 5\n");
    write_file("Turnham_toll.tntp", "From To Toll\n1 2 5\n");
    write_file("Other_toll.tntp", "From To Toll\n1 2 5\n");
    loaded_network loaded = network_load("Turnham_net.tntp", NULL);
    const char *text = told(&loaded.reading);
    CHECK_CONTAINS(text, "files Turnham_flow.tntp, Turnham_toll.tntp\n");
    CHECK_CONTAINS(text, "Turnham_toll.tntp (cost) is not read");
    network_unload(&loaded);
}

TEST(names_are_judged_by_their_words) {
    static const char *const cases[][2] = {{"AB_CAP", "capacity"},
                                           {"maxspeed:forward", "speed"},
                                           {"VDF_fftt2", "travel time"},
                                           {"allowedUse", "access"},
                                           {"TAZ", "zones"},
                                           {"length_unit", "units"},
                                           {"turn:lanes", "turns"},
                                           {"time_period", "time of day"},
                                           {"landscape", NULL},
                                           {"house", NULL},
                                           {"name", NULL},
                                           {"ref_volume", NULL},
                                           {"", NULL}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *topic = wt_bearing_of_name(cases[i][0]);
        CHECK_TEXT(topic ? topic : cases[i][0], cases[i][1] ? cases[i][1] : cases[i][0]);
    }
}
