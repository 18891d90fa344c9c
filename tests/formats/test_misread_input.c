/* Ordinary files that once gave a wrong answer without a word, or a message that named no limit. */
#include "support/demand_files.h"

#include <string.h>

static const char *tntp_notes(const char *text) {
    loaded_network loaded = network_load(write_file("a_net.tntp", text), NULL);
    wt_note_unread(&loaded.reading);
    const char *notes = notes_from(&loaded.reading.notes, WT_NOTE_ASSUMED);
    network_unload(&loaded);
    return notes;
}

static const char *times(int count, const char *piece) {
    const char *text = "";
    for (int i = 0; i < count; i++) {
        text = test_format("%s%s", text, piece);
    }
    return text;
}

TEST(each_row_of_a_list_of_trips_is_one_trip) {
    loaded_demand demand =
        demand_from_text("agent_id,o_zone_id,d_zone_id\n501,1,2\n502,2,1\n503,1,2\n");
    CHECK_CONTAINS(demand.trips, "2>1=1");
    CHECK_CONTAINS(demand.notes, "each row is read as one trip");
    CHECK_TEXT(demand_from_text("trip_id,origin,destination,volume\n501,1,2,7\n").trips, "1>2=7");
}

TEST(an_id_or_a_time_is_not_taken_for_the_volume) {
    static const char *const others[] = {"id", "OBJECTID", "departure_time", "distance_km", "mode"};
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++) {
        CHECK_CONTAINS(
            demand_from_text(test_format("%s,origin,destination\n5,1,2\n", others[i])).trips,
            "there is no column \"volume\"");
    }
    CHECK_TEXT(demand_from_text("origin,destination,am_peak_hour\n1,2,5\n").trips, "1>2=5");
    CHECK_CONTAINS(demand_from_text("origin,destination,Trips (per day)\n1,2,5\n").notes,
                   "seems to be for a day");
}

TEST(a_last_zero_beside_plain_hundreds_shows_a_thousands_mark) {
    CHECK_TEXT(demand_from_text("o,d,trips\n1,2,\"1,250\"\n2,1,300\n").trips, "1>2=1250 2>1=300");
    CHECK_CONTAINS(demand_from_text("o,d,trips\n1,2,\"1,251\"\n2,1,300\n").trips, "ambiguous");
    CHECK_CONTAINS(demand_from_text("o\td\ttrips\n1\t2\t1.250\n2\t1\t300\n").trips, "ambiguous");
    CHECK_TEXT(demand_from_text("o,d,trips\n1,2,1.250\n2,1,300\n3,1,0.5\n").trips,
               "1>2=1.25 2>1=300 3>1=0.5");
}

TEST(too_many_title_lines_name_the_limit) {
    static const char *const tables[] = {"origin,destination,volume\n1,2,5\n",
                                         ",1,2\n1,0,5\n2,0,0\n"};
    for (int i = 0; i < 2; i++) {
        CHECK_TEXT(demand_from_text(test_format("%s%s", times(49, "Survey\n"), tables[i])).trips,
                   "1>2=5");
        CHECK_CONTAINS(
            demand_from_text(test_format("%s%s", times(50, "Survey\n"), tables[i])).trips,
            "more than 49 lines of titles or comments stand above the table, which is the limit");
    }
    CHECK_CONTAINS(demand_from_text(test_format("%s%s", times(60, "Year,2025\n"), tables[0])).trips,
                   "more than 49 lines");
}

TEST(a_tntp_capacity_per_lane_gets_a_warning) {
    const char *notes = tntp_notes(
        "<ORIGINAL HEADER>~\tfrom\tto\tcapacity (per lane)\tlength (km)\tfftt (min)\talpha\tbeta\n"
        "~ init_node term_node capacity length free_flow_time b power speed critical_speed lanes "
        ";\n"
        "1 2 900 1 1 0.15 4 60 40 2 ;\n");
    CHECK_CONTAINS(notes, "a_net.tntp: the header says that capacity is per lane");
    CHECK_CONTAINS(notes, "not read: columns speed, critical_speed, lanes of a_net.tntp");
    CHECK_CONTAINS(notes, "the column \"lanes\" (capacity) is not read");
}

TEST(only_a_tntp_tag_that_may_matter_gets_a_warning) {
    const char *notes =
        tntp_notes("<SCENARIO> Build\n<DEMAND MULTIPLIER> 0.5\n1 2 900 1 1 0.15 4 ;\n");
    CHECK_CONTAINS(notes, "not read: tags SCENARIO, DEMAND MULTIPLIER of a_net.tntp");
    CHECK_CONTAINS(notes, "the tag \"DEMAND MULTIPLIER\" (demand) is not read");
}

TEST(tntp_times_in_hours_get_a_warning) {
    write_file("a_net.tntp", times(25, "1 2 900 16 0.25 0.15 4 ;\n"));
    write_file("a_trips.tntp", "Origin 1\n2 : 70;\n");
    CHECK_CONTAINS(RUN("solve", "a_net.tntp", "--no-plots").err, "give --set time_unit=h");
    CHECK_TEXT(RUN("solve", "a_net.tntp", "--no-plots", "--set", "time_unit=h").err, "");
}

TEST(tntp_limits_are_named) {
    const char *limit = "an id may have 15 digits, which is the limit";
    CHECK_CONTAINS(tntp_notes("1234567890123456 2 900 1 1 0.15 4 ;\n"), limit);
    CHECK_CONTAINS(demand_from_text("Origin 1234567890123456\n2 : 5;\n").trips, limit);
    CHECK_CONTAINS(demand_from_text("Origin 1\n1234567890123456 : 5;\n").trips, limit);
    const char *row = test_format("1 2 900 1 1 0.15 4%s ;\n", times(58, " 0"));
    CHECK_CONTAINS(tntp_notes(row),
                   "the rows have 65 fields; the first 64 are read, which is the limit");
    CHECK_CONTAINS(tntp_notes(test_format("1 2 900 1 1 0.15 4 ;\n%s", row)),
                   "a_net.tntp:2: the row has 65 fields, past the limit of 64");
}
