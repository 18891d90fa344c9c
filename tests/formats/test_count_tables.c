/* The shapes of a table of counts and its forms of number, alike from a file and from a stream. */
#include "formats/counts/counts_file.h"
#include "formats/counts/series_file.h"
#include "support/network_files.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

typedef struct outcome {
    const char *counts; /* "TIME:LINK=FLOW ...", or the refusal */
    const char *notes;
} outcome;

static bool list_step(void *context, const wt_count_step *step, const wt_counts_tally *tally,
                      wt_error *error) {
    (void)tally;
    (void)error;
    outcome *result = context;
    for (int i = 0; i < step->count; i++) {
        result->counts = test_format("%s%g:%d=%g ", result->counts, step->time_h,
                                     step->counts[i].link + 1, step->counts[i].flow);
    }
    return true;
}

static void do_nothing(void *context) {
    (void)context;
}

static outcome read_path(const char *path, bool stream) {
    loaded_network bridge = network_load(project_file("networks/brussels.graphml"), NULL);
    wt_reading reading = {0};
    outcome result = {"", ""};
    wt_counts_client client = {.network = bridge.network,
                               .interval_h = 1,
                               .take_step = list_step,
                               .before_waiting = do_nothing,
                               .context = &result};
    wt_counts_tally tally;
    wt_error error;
    int input = open(path, O_RDONLY);
    if (stream ? !wt_stream_counts(&reading, input, path, &client, &tally, &error)
               : !wt_read_counts(&reading, path, &client, &tally, &error)) {
        CHECK(error.status == WT_BAD_INPUT);
        result.counts = test_format("%s", error.message);
    }
    close(input);
    wt_note_unread(&reading);
    result.notes = notes_from(&reading.notes, WT_NOTE_ASSUMED);
    wt_reading_clear(&reading);
    network_unload(&bridge);
    return result;
}

/* As a file, after checking that a stream gives the same. */
static outcome read_both(const char *text) {
    outcome result = read_path(write_file("c.csv", text), false);
    CHECK_TEXT(read_path("c.csv", true).counts, result.counts);
    return result;
}

TEST(thousands_marks_are_settled_by_the_smaller_counts) {
    static const char *const tables[] = {"time,link,count\n0,1,\"300\"\n1,1,\"1,823\"\n",
                                         "time\tlink\tcount\n0\t1\t300\n1\t1\t1,823\n",
                                         "time;link;count\n0;1;300\n1;1;1.823\n",
                                         "time,link,count\n0,1,300\n1,1,1 823\n"};
    for (size_t i = 0; i < sizeof tables / sizeof tables[0]; i++) {
        CHECK_TEXT(read_both(tables[i]).counts, "0:1=300 1:1=1823 ");
    }
    CHECK_CONTAINS(read_both(tables[0]).notes,
                   "c.csv:3: the mark in \"1,823\" is taken to set off");
    CHECK_TEXT(read_both("time,link,count\n0,1,\"2,5\"\n1,1,300\n2,1,\"1,823\"\n").counts,
               "0:1=2.5 1:1=300 2:1=1.823 ");
}

TEST(a_form_that_cannot_be_settled_is_refused_and_never_left_out) {
    CHECK_CONTAINS(read_both("time,link,count\n0,1,3\n1,1,4\n2,1,\"1,823\"\n").counts,
                   "c.csv:4: \"1,823\" in column \"count\" is ambiguous");
    CHECK_CONTAINS(read_both("time;link;count\n0;1;300\n1;1;400\n2;1;1,823\n").counts, "ambiguous");
    CHECK_CONTAINS(read_both("time\tlink\tcount\n0\t1\t300\n1\t1\t400\n2\t1\t1.820\n").counts,
                   "ambiguous");
    CHECK_CONTAINS(read_both("time,link,count\n0,1,300\n1,1,400\n2,1,1,823\n").counts,
                   "c.csv:4: the row has 4 cells but the header has 3, as if a count were split");
    write_file("c.csv", "time,link,count\n0,1,300\n1,1,400\n2,1,\"1,23,456\"\n");
    CHECK_CONTAINS(read_path("c.csv", false).counts, "c.csv:4: \"1,23,456\"");
}

TEST(a_feed_that_writes_large_counts_plainly_outlasts_an_odd_line) {
    write_file("c.csv", "time,link,count\n0,1,1500\n1,1,\"1,823\"\n2,1,1,823\n3,1,1600\n");
    CHECK_TEXT(read_path("c.csv", true).counts, "0:1=1500 3:1=1600 ");
}

TEST(a_wide_table_has_a_column_for_each_link) {
    const char *wanted = "0:1=867 0:3=1605 1:3=2060 ";
    CHECK_TEXT(read_both("time,1,3\n00:00,867,1605\n01:00,,2060\n").counts, wanted);
    CHECK_TEXT(read_both("Loops\nhour;Link 1;link_3\n0;867;1605\n1;NA;2060\n").counts, wanted);
    CHECK_TEXT(read_both("time,1.0,3.0\n0,867,\"1,605\"\n1,,\"2,060\"\n").counts, wanted);
    CHECK_TEXT(read_both("Zeit;1;3\n00:00;867;1605\n01:00;;2060\n").counts, wanted);
    CHECK_TEXT(read_both(",1,3\n00:00,867,1605\n01:00,,2060\n").counts, wanted);
    outcome result = read_both("date,time,weather,1,99,3\n2025-03-11,00:00,rain,867,5,1605\n"
                               "2025-03-11,01:00,dry,,6,2060\n");
    CHECK_TEXT(result.counts, wanted);
    CHECK_CONTAINS(result.notes, "the network has no link \"99\"; the column is left out");
    CHECK_CONTAINS(result.notes, "c.csv:3: column \"1\" is blank, which is a gap and not 0");
    CHECK_CONTAINS(result.notes, "not read: columns weather, 99 of c.csv");
}

TEST(a_wide_table_of_other_links_is_refused) {
    CHECK_CONTAINS(read_both("time,71,73\n0,5,6\n").counts, "none is headed by the id of a link");
    CHECK_CONTAINS(read_both("time,1,71,73\n0,4,5,6\n").counts,
                   "most columns are headed by no link");
}

TEST(only_a_column_that_changes_what_a_count_means_gets_a_warning) {
    outcome result = read_both("time,link,count,speed,interval\n0,1,30,88,15\n");
    CHECK_CONTAINS(result.notes, "not read: columns speed, interval of c.csv");
    CHECK_CONTAINS(result.notes, "the column \"interval\" (units) is not read");
}

TEST(a_gzipped_feed_is_unpacked_as_it_comes) {
    write_file("c.csv", "time,link,count\n0,1,300\n1,1,400\n");
    const char *script =
        "gzip -k c.csv; echo 2,1,500 | gzip >> c.csv.gz; head -c 40 c.csv.gz > cut";
    REQUIRE(run_command(NULL, (const char *const[]){"sh", "-c", script, NULL}).status == 0);
    CHECK_TEXT(read_path("c.csv.gz", true).counts, "0:1=300 1:1=400 2:1=500 ");
    CHECK_TEXT(read_path("c.csv.gz", false).counts, "0:1=300 1:1=400 2:1=500 ");
    CHECK_CONTAINS(read_path("cut", true).counts, "cut: the gzip file is cut short");
}

static const char *series_of(const char *text, const char *column) {
    wt_reading reading = {0};
    wt_series series = {0};
    wt_error error;
    wt_series_options options = {.value_column = column};
    bool ok = wt_read_series(&reading, write_file("s.csv", text), &options, &series, &error);
    const char *values = ok ? "" : test_format("%s", error.message);
    for (size_t i = 0; i < series.count; i++) {
        values = test_format("%s%g ", values, series.readings[i].value);
    }
    wt_series_clear(&series);
    wt_reading_clear(&reading);
    return values;
}

TEST(a_series_is_any_column_of_a_wide_table) {
    CHECK_TEXT(series_of("time,11,13\n0,1,2\n1,3,4\n", "13"), "2 4 ");
    CHECK_TEXT(series_of("when,11,13\n2025-03-11 00:00,1,2\n2025-03-11 01:00,3,4\n", "11"), "1 3 ");
    CHECK_TEXT(series_of("time,11,13\n0,867,\"1,605\"\n", "13"), "1605 ");
    CHECK_TEXT(series_of("time,11-3,1-13\n0,1,2\n1,3,4\n", "1-13"), "2 4 ");
    CHECK_CONTAINS(series_of("time,11,13\n0,1,2\n1,3,4\n", NULL), "--value-column");
}

TEST(a_series_loses_no_row_to_its_form_of_number) {
    CHECK_TEXT(series_of("time,count\n0,\"1,823\"\n1,950\n", NULL), "1823 950 ");
    CHECK_TEXT(series_of("0;1,5\n1;2,5\n", NULL), "1.5 2.5 ");
}
