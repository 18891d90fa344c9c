#include "formats/counts/counts_file.h"
#include "support/network_files.h"

#include <string.h>
#include <unistd.h>

static bool list_step(void *context, const wt_count_step *step, const wt_counts_tally *tally,
                      wt_error *error) {
    (void)error;
    const char **steps = context;
    *steps =
        test_format("%s%s%g:%d", *steps, tally->steps > 0 ? " " : "", step->time_h, step->count);
    return true;
}

static void do_nothing(void *context) {
    (void)context;
}

/* From rows as "TIME,LINK ", where a space ends a line, to the steps, as "TIME:COUNTS". */
static const char *steps_of(const char *rows, size_t left_out) {
    char *text = "time,link,count", *rest = test_format("%s", rows);
    for (const char *row; (row = strsep(&rest, " "));) {
        text = test_format("%s\n%s%s", text, row, *row ? ",100" : "");
    }
    loaded_network bridge = network_load(project_file("networks/brussels.graphml"), NULL);
    const char *steps = "";
    wt_counts_client client = {.network = bridge.network,
                               .interval_h = 1,
                               .take_step = list_step,
                               .before_waiting = do_nothing,
                               .context = (void *)&steps};
    wt_counts_tally tally;
    wt_error error;
    int ends[2];
    REQUIRE(pipe(ends) == 0 && dprintf(ends[1], "%s", text) > 0 && close(ends[1]) == 0);
    int input = ends[0];
    CHECK(wt_stream_counts(&bridge.reading, input, "feed", &client, &tally, &error));
    CHECK(tally.rows_left_out == left_out);
    close(input);
    network_unload(&bridge);
    return steps;
}

TEST(several_rows_with_one_wrong_time_are_left_out) {
    CHECK_TEXT(steps_of("0,1 1,1 9999,1 9999,2 9999,3 2,1 2,2 3,1 ", 3), "0:1 1:1 2:2 3:1");
    CHECK_TEXT(steps_of("0,1 1,1 9999,2 9999,2 1,2 2,1 ", 2), "0:1 1:2 2:1");
    CHECK_TEXT(steps_of("9999,1 9999,2 0,1 0,2 1,1 ", 2), "0:2 1:1");
}

TEST(one_wrong_time_does_not_bear_out_another) {
    CHECK_TEXT(steps_of("0,1 1,1 999,1 9999,1 2,1 ", 2), "0:1 1:1 2:1");
    CHECK_TEXT(steps_of("0,1 1,1 50,1 9999,1 50,2 51,1 ", 1), "0:1 1:1 50:2 51:1");
}

TEST(a_true_gap_or_a_slower_pace_loses_nothing) {
    CHECK_TEXT(steps_of("0,1 1,1 50,1 50,2 51,1 99,1 ", 0), "0:1 1:1 50:2 51:1 99:1");
    CHECK_TEXT(steps_of("0,1 1,1 24,1 48,1 72,1 96,1 ", 0), "0:1 1:1 24:1 48:1 72:1 96:1");
    CHECK_TEXT(steps_of("5,1 6,1 50,1 2,1 50,2 51,1 ", 1), "5:1 6:1 50:2 51:1");
}

TEST(a_wrong_time_that_was_answered_is_outvoted) {
    CHECK_TEXT(steps_of("0,1 1,1 999,1 1000,1 4,1 5,1 5,2 6,1 6,2 7,1 ", 3),
               "0:1 1:1 999:1 1000:1 6:2 7:1");
    CHECK_TEXT(steps_of("99,1 100,1 101,1 3,1 4,1 5,1 6,1 7,1 ", 3), "99:1 100:1 101:1 6:1 7:1");
}

TEST(hours_count_from_the_true_first_day_after_a_wrong_year) {
    CHECK_TEXT(steps_of("2042-05-13T06:00,1 2042-05-13T07:00,1 2024-05-13T08:00,1 "
                        "2024-05-13T09:00,1 2024-05-13T10:00,1 2024-05-14T10:00,1 ",
                        2),
               "6:1 7:1 10:1 34:1");
}

TEST(a_first_row_with_the_wrong_kind_of_time_is_outvoted) {
    CHECK_TEXT(steps_of("900,1 2024-05-13T06:00,1 2024-05-13T06:00,2 2024-05-13T06:00,3 "
                        "2024-05-13T07:00,1 ",
                        3),
               "6:1 7:1");
    CHECK_TEXT(steps_of("2024-05-13T06:00,1 2024-05-13T07:00,1 8,1 9,1 10,1 11,1 12,1 ", 4),
               "6:1 11:1 12:1");
    CHECK_TEXT(steps_of("0,1 2024-05-13T06:00,1 0,2 1,1 ", 1), "0:2 1:1");
}

TEST(stragglers_and_a_changed_clock_do_not_turn_the_stream_back) {
    CHECK_TEXT(steps_of("10,1 11,1 12,1 5,1 6,1 7,1 13,1 ", 3), "10:1 11:1 12:1 13:1");
    CHECK_TEXT(steps_of("10,1 11,1 5,1 6,1 11,2 7,1 12,1 ", 3), "10:1 11:2 12:1");
    CHECK_TEXT(steps_of("2.5,1 2.75,1 2,1 2.25,1 2.5,1 3,1 ", 3), "2.5:1 2.75:1 3:1");
}

TEST(an_early_time_does_not_cost_the_first_step) {
    CHECK_TEXT(steps_of("500,1 500,2 0,3 500,3 501,1 ", 0), "0:1 500:3 501:1");
}

TEST(a_line_that_the_feed_did_not_finish_is_left_out) {
    CHECK_TEXT(steps_of("0,1 1,1 1,2", 1), "0:1 1:1");
}
