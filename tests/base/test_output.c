#include "base/output.h"
#include "support/files.h"

static bool stage(wt_output *output, const char *name, const char *text, wt_error *error) {
    FILE *file = wt_output_open(output, name, error);
    if (file) {
        fputs(text, file);
    }
    return file && wt_output_close(output, file, name, error);
}

static void write_results(const char *name, const char *text, bool commit) {
    wt_output *output = wt_output_create("a/out", NULL);
    REQUIRE(output != NULL);
    CHECK(stage(output, name, text, NULL) && stage(output, "summary.json", text, NULL));
    CHECK(!commit || wt_output_commit(output, NULL));
    wt_output_free(output);
}

TEST(only_a_commit_replaces_results_and_only_ours) {
    write_results("links.csv", "never", false);
    CHECK(!file_exists("a/out"));
    write_results("links.csv", "first", true);
    write_file("a/out/notes.txt", "mine");
    write_results("links.csv", "abandoned", false);
    CHECK_TEXT(read_file("a/out/links.csv"), "first");
    write_results("flows.csv", "second", true);
    CHECK_TEXT(read_file("a/out/summary.json"), "second");
    CHECK(!file_exists("a/out/links.csv"));
    CHECK_TEXT(read_file("a/out/notes.txt"), "mine");
}

TEST(a_users_file_of_the_same_name_stops_the_run) {
    write_file("out/links.csv", "mine");
    wt_error error;
    wt_output *output = wt_output_create("out", NULL);
    CHECK(!stage(output, "links.csv", "ours", &error));
    CHECK_CONTAINS(error.message, "did not write it");
    CHECK(!stage(output, "x\n00000000 links.csv", "ours", NULL) &&
          !stage(output, "../x", "ours", NULL));
    write_file(test_format("%s/links.csv", wt_output_staging(output)), "from another program");
    CHECK(!wt_output_commit(output, &error) && error.status == WT_BAD_INPUT);
    wt_output_free(output);
    CHECK_TEXT(read_file("out/links.csv"), "mine");
}

TEST(two_runs_cannot_share_a_folder) {
    wt_error error;
    wt_output *first = wt_output_create("out", NULL);
    CHECK(stage(first, "links.csv", "first", NULL));
    CHECK(wt_output_create("out", &error) == NULL);
    CHECK_CONTAINS(error.message, "another run");
    CHECK(wt_output_commit(first, NULL));
    wt_output_free(first);
    CHECK_TEXT(read_file("out/links.csv"), "first");
}

TEST(what_a_killed_run_left_is_not_published) {
    write_file("a/out/.wardrop-unfinished/flows.csv", "half");
    write_results("links.csv", "whole", true);
    CHECK(!file_exists("a/out/flows.csv") && !file_exists("a/out/.wardrop-unfinished"));
}

TEST(a_result_that_the_user_edited_is_kept) {
    write_results("map.gp", "ours", true);
    write_file("a/out/map.gp", "restyled");
    write_results("map.gp", "ours again", true);
    write_file("a/out/map.gp", "restyled again");
    write_results("links.csv", "no map this time", true);
    CHECK_TEXT(read_file("a/out/edited-1-map.gp"), "restyled");
    CHECK_TEXT(read_file("a/out/edited-2-map.gp"), "restyled again");
    CHECK(!file_exists("a/out/map.gp") && !file_exists("a/out/edited-1-summary.json"));
}
