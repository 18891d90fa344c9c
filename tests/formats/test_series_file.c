#include "formats/counts/series_file.h"
#include "support/files.h"

typedef struct outcome {
    const char *readings; /* "time=value ", or the refusal */
    const char *notes;
} outcome;

static outcome read_with(const char *text, wt_series_options options) {
    wt_reading reading = {0};
    wt_series series = {0};
    wt_error error;
    outcome result = {"", ""};
    if (!wt_read_series(&reading, write_file("s.csv", text), &options, &series, &error)) {
        CHECK(error.status == WT_BAD_INPUT);
        result.readings = test_format("%s", error.message);
    }
    for (size_t i = 0; i < series.count; i++) {
        result.readings = test_format("%s%g=%g ", result.readings, series.readings[i].time,
                                      series.readings[i].value);
    }
    for (size_t g = 0; g < reading.notes.group_count; g++) {
        const wt_note_group *group = &reading.notes.groups[g];
        result.notes = test_format("%s%s: %s\n", result.notes, group->topic, group->examples[0]);
    }
    wt_series_clear(&series);
    wt_reading_clear(&reading);
    return result;
}

static outcome read_plain(const char *text) {
    return read_with(text, (wt_series_options){0});
}

TEST(layouts_that_leave_no_doubt) {
    const char *files[] = {
        "time,count\n2024-05-13 08:00,5\n2024-05-13 09:00,6\n",
        "temp,when,Volume (veh/h)\n20,2024-05-13 09:00,6\n21,2024-05-13 08:00,5\n",
        "Station 4\n\nDate;Hour;Cars;Road\n13.05.2024;8;5;R0\n13.05.2024;9;6,0;R0\nTotal;;11;\n",
        "2024-05-13 08:00,5\n2024-05-13 09:00,6\n",
        ",day,time,n\n0,Mon,2024-05-13 08:00,5\n1,Mon,2024-05-13 09:00,6\n",
        "time,count\nh,veh/h\n8,5\n9,6\n",
        "t,y\n8,5\n9,6\n",
        "t;y\n8,0;5\n9,0;6\n"};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        CHECK_TEXT(read_plain(files[i]).readings, "8=5 9=6 ");
    }
}

TEST(two_likely_columns_need_a_choice) {
    const char *text = "time,north,south\n1,5,6\n";
    CHECK_CONTAINS(read_plain(text).readings, "--value-column");
    CHECK_TEXT(read_with(text, (wt_series_options){.value_column = "South"}).readings, "1=6 ");
}

TEST(a_later_row_or_the_option_settles_the_date_order) {
    const char *text = "date,count\n01/02/2024,1\n02/02/2024,2\n";
    CHECK_CONTAINS(read_plain(text).readings, "s.csv:2: \"01/02/2024\" may have");
    CHECK_TEXT(read_with(text, (wt_series_options){.date_order = "mdy"}).readings, "0=1 744=2 ");
    CHECK_TEXT(read_plain(test_format("%s13/02/2024,3\n", text)).readings, "0=1 24=2 288=3 ");
}

TEST(repeats_blanks_and_gaps_are_reported) {
    outcome result = read_plain("time,count\n0,1\n1,2\n1,2\n2,3\n2,9\n3,\n4,5\n5,6\n");
    CHECK_TEXT(result.readings, "0=1 1=2 2=3 4=5 5=6 ");
    CHECK_CONTAINS(result.notes, "repeated timestamps: s.csv:4");
    CHECK_CONTAINS(result.notes, "different values: s.csv:6");
    CHECK_CONTAINS(result.notes, "without a value: s.csv:7");
    CHECK_CONTAINS(result.notes, "gaps: s.csv:8: no reading for 1 h from 3");
}

TEST(the_local_clock_is_followed_through_its_changes) {
    outcome autumn = read_plain("time,count\n2024-10-27T01:00+02:00,1\n2024-10-27T02:00+02:00,2\n"
                                "2024-10-27T02:00+01:00,3\n2024-10-27T03:00+01:00,4\n");
    CHECK_TEXT(autumn.readings, "1=1 2=2 3=4 ");
    CHECK_CONTAINS(autumn.notes, "from UTC+2 to UTC+1");
    outcome spring = read_plain("time,count\n2024-03-31 00:00,1\n2024-03-31 01:00,2\n"
                                "2024-03-31 03:00,3\n2024-03-31 04:00,4\n");
    CHECK_CONTAINS(spring.notes, "clocks go forward");
    CHECK_TEXT(read_plain("time,count\n2024-07-01T08:00-05:00,1\n2024-07-01T14:00Z,2\n").readings,
               "8=1 9=2 ");
}

TEST(a_span_includes_the_whole_of_its_last_day) {
    const char *text = "time,count\n2024-05-01 23:00,1\n2024-05-02 06:00,2\n2024-05-03 23:00,3\n"
                       "2024-05-04 00:00,4\n";
    CHECK_TEXT(
        read_with(text, (wt_series_options){.from = "2024-05-02", .to = "2024-05-03"}).readings,
        "6=2 47=3 ");
    CHECK_CONTAINS(read_with(text, (wt_series_options){.from = "2025-01-01"}).readings,
                   "no reading lies in the span");
}

TEST(bad_rows_are_refused_by_line) {
    CHECK_CONTAINS(read_plain("time,count\n1,5\n2,many\n").readings, "s.csv:3");
    CHECK_CONTAINS(read_plain("time,count\n2024-01-01,5\n7,6\n").readings, "s.csv:3");
    CHECK_CONTAINS(read_plain("time,count\n45425.25,5\n").readings, "day number");
    CHECK_CONTAINS(read_plain("time,count\n").readings, "no readings");
}

TEST(several_detectors_in_one_file_are_refused) {
    const char *text = "time,count\n";
    for (int i = 0; i < 40; i++) {
        text = test_format("%s%d,%d\n", text, i / 2, i);
    }
    CHECK_CONTAINS(read_plain(text).readings, "several series");
}
