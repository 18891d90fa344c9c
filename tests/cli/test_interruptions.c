/* Ctrl-C, a kill and a full disk leave whole results or the earlier ones, for every command. */
#include "support/commands.h"

#include <signal.h>
#include <string.h>
#include <sys/stat.h>

/* gnuplot runs when the tables are staged and nothing is in place yet: the worst moment. */
static void write_gnuplot(const char *body) {
    REQUIRE(chmod(write_file("bin/gnuplot", test_format("#!/bin/sh\n%s\n", body)), 0755) == 0);
}

static run_result run_call(const char *prelude, const char *call) {
    return run_script(test_format("%s exec \"$wt\" %s --out o", prelude, call));
}

static const char with_stand_in[] = "export PATH=\"$PWD/bin:$PATH\";";

/* Results of another command, beside files of the user's. */
static const char *make_earlier_results(void) {
    CHECK_STATUS(run_script("rm -rf o; \"$wt\" solve two.graphml more.ini --no-plots --out o"), 0);
    write_file("o/notes.txt", "mine");
    return fingerprint("o");
}

TEST(a_signal_leaves_the_earlier_results_and_the_next_run_recovers) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGKILL};
    for (const char *const *call = write_sample_calls(); *call; call++) {
        const char *earlier = make_earlier_results();
        for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
            write_gnuplot(test_format("echo half > stray.png; kill -%d $PPID", signals[i]));
            CHECK_STATUS(run_call(with_stand_in, *call), 128 + signals[i]);
            CHECK_TEXT(fingerprint("o"), earlier);
            CHECK(file_exists("o/.wardrop-unfinished") == (signals[i] == SIGKILL));
        }
        CHECK_STATUS(run_call("", test_format("%s --no-plots", *call)), 0);
        CHECK(!file_exists("o/stray.png") && !file_exists("o/.wardrop-unfinished"));
        CHECK(!file_exists("o/report.html"));
        CHECK_TEXT(read_file("o/notes.txt"), "mine");
    }
}

TEST(gnuplot_does_not_outlive_a_killed_run) {
    const char *call = write_sample_calls()[0];
    write_gnuplot("kill -9 $PPID; sleep 1 3>&-; echo alive >&3");
    /* The pipe stays open for as long as the stand-in lives. */
    run_result run = run_script(test_format("%s \"$wt\" %s 3>&1 | cat", with_stand_in, call));
    CHECK(strstr(run.out, "alive") == NULL);
}

TEST(a_killed_gnuplot_leaves_no_picture_and_costs_no_table) {
    write_gnuplot("for f; do case $f in *.gp) echo half >${f%.gp}.png; esac; done; kill -9 $$");
    for (const char *const *call = write_sample_calls(); *call; call++) {
        make_earlier_results();
        CHECK_CONTAINS(CHECK_STATUS(run_call(with_stand_in, *call), 0).err, "stopped by signal 9");
        CHECK(strstr(fingerprint("o"), ".png") == NULL && file_exists("o/summary.json"));
    }
}

TEST(a_gnuplot_that_fails_or_hangs_costs_neither_the_tables_nor_the_earlier_results) {
    const char *call = write_sample_calls()[0];
    for (int hangs = 0; hangs < 2; hangs++) {
        CHECK_STATUS(run_script(test_format("rm -rf o; \"$wt\" %s --out o", call)), 0);
        const char *picture = fingerprint("o");
        write_gnuplot(hangs ? "exec sleep 1000" : "echo no fonts; exit 1");
        run_result run = CHECK_STATUS(run_call(with_stand_in, call), 0);
        CHECK_CONTAINS(run.err, hangs ? "it hung" : "no fonts");
        CHECK_CONTAINS(read_file("o/summary.json"), "subfolder \\\"earlier\\\"");
        CHECK_TEXT(fingerprint("o/earlier"), picture);
    }
}

/* strace kills the run as it begins its Nth rename. */
TEST(a_kill_between_any_two_renames_leaves_one_whole_set) {
    write_sample_calls();
    if (run_script("strace -o /dev/null true").status != 0) {
        test_skip("strace cannot run here");
    }
    const char *call = "two.graphml day.ini --no-plots --quiet --out o";
    make_earlier_results();
    CHECK_STATUS(run_script(test_format("\"$wt\" %s", call)), 0);
    const char *later = fingerprint("o");
    for (int nth = 1; nth <= 8; nth++) {
        const char *earlier = make_earlier_results();
        CHECK(!file_exists(".o.wardrop-swap"));
        run_script(test_format(
            "strace -o /dev/null -e inject=/^rename:signal=KILL:when=%d \"$wt\" %s", nth, call));
        CHECK(strcmp(fingerprint("o"), earlier) == 0 || strcmp(fingerprint("o"), later) == 0);
        CHECK_STATUS(run_script(test_format("\"$wt\" %s", call)), 0);
        CHECK_TEXT(fingerprint("o"), later);
    }
}

/* Each file must be as in a run with room. Only pictures may be missing, and then so is their
 * place in the report, and the summary has a warning. */
static void check_whole(run_result run) {
    const char *differences = run_script("diff -rq o whole -x '.*' -x notes.txt").out;
    CHECK(*differences == '\0' || strstr(run.err, "gnuplot could not draw") != NULL);
    CHECK_TEXT(run_script("for d in o whole; do tr -d '\\n' <$d/summary.json | sed "
                          "'s/\"warnings.*\"notes//' >$d.json; done; diff o.json whole.json")
                   .out,
               "");
    CHECK_TEXT(run_script("diff -rq o whole -x '.*' -x notes.txt -x report.html -x summary.json |"
                          "grep -Ev '^Only in whole: .*[.](png|svg)$'")
                   .out,
               "");
}

TEST(a_full_disk_leaves_the_earlier_results_or_whole_new_ones) {
    for (const char *const *call = write_sample_calls(); *call; call++) {
        CHECK_STATUS(run_script(test_format("rm -rf whole; \"$wt\" %s --out whole", *call)), 0);
        for (int blocks = 1; blocks <= 64; blocks *= 8) {
            const char *earlier = make_earlier_results();
            run_result run =
                run_call(test_format("ulimit -f %d;", blocks), test_format("%s --quiet", *call));
            CHECK(run.status == 1 || (run.status == 0 && blocks > 1));
            CHECK(!file_exists("o/.wardrop-unfinished"));
            if (run.status == 0) {
                check_whole(run);
            } else {
                CHECK_CONTAINS(run.err, "cannot write");
                CHECK_TEXT(fingerprint("o"), earlier);
            }
        }
    }
}

TEST(a_file_of_the_users_is_never_replaced) {
    for (const char *const *call = write_sample_calls(); *call; call++) {
        run_script("rm -rf o");
        write_file("o/summary.json", "mine");
        const char *before = fingerprint("o");
        run_result run = run_call("", test_format("%s --no-plots", *call));
        CHECK_CONTAINS(CHECK_STATUS(run, 2).err, "did not write it");
        CHECK_TEXT(fingerprint("o"), before);
    }
}

TEST(a_line_break_in_a_scenarios_name_does_not_make_a_users_file_ours) {
    write_sample_calls();
    write_file("o/mine.geojson", "mine");
    const char *odd = write_file("x\nmine.ini", "[run]\nbase = day.ini\n");
    CHECK_STATUS(RUN("compare", "two.graphml", odd, "--geojson", "--no-plots", "--out", "o"), 0);
    CHECK(file_exists("o/links_0.geojson"));
    CHECK_STATUS(RUN("solve", "two.graphml", "day.ini", "--no-plots", "--out", "o"), 0);
    CHECK_TEXT(read_file("o/mine.geojson"), "mine");
    CHECK(!file_exists("o/links_0.geojson"));
}

TEST(a_conversion_is_whole_or_leaves_the_earlier_file) {
    const char *network = project_file("networks/brussels-ring.graphml");
    const char *convert = test_format("\"$wt\" convert '%s' o/n.graphml --force", network);
    CHECK_STATUS(run_script(convert), 0);
    const char *whole = read_file("o/n.graphml");
    write_file("o/n.graphml", "earlier");
    CHECK_STATUS(run_script(test_format("ulimit -f 8; %s", convert)), 1);
    CHECK_TEXT(run_script("ls -A o; cat o/*").out, "n.graphml\nearlier");
    /* Whenever the signal happens to land, the promise is the same. */
    for (int ms = 2; ms < 60; ms += 3) {
        write_file("o/n.graphml", "earlier");
        run_script(test_format("timeout -s %s 0.%03d %s", ms % 2 ? "INT" : "KILL", ms, convert));
        const char *now = read_file("o/n.graphml");
        CHECK(strcmp(now, "earlier") == 0 || strcmp(now, whole) == 0);
    }
}

/* The feed stays open, and sends `signal` once the last step has been answered. */
static run_result interrupt_stream(int signal) {
    return run_script(test_format(
        "rm -rf feed answers o; mkfifo feed answers;"
        "{ exec 3>feed 4<answers; cat counts.csv >&3; grep -q '^11,spur' <&4; kill -%d $$;"
        "  cat <&4; } >/dev/null 2>&1 &"
        "exec \"$wt\" two.graphml day.ini --counts - --out o <feed >answers",
        signal));
}

TEST(ctrl_c_ends_a_live_stream_and_keeps_its_results) {
    write_sample_calls();
    for (int i = 0; i < 2; i++) {
        CHECK_CONTAINS(CHECK_STATUS(interrupt_stream(i ? SIGTERM : SIGINT), 0).err,
                       "Results are in");
        CHECK(read_column("o/samples.csv", "time_h").count == 12);
        CHECK(file_exists("o/report.html"));
        CHECK_NEAR(read_json_number("o/summary.json", "inputs.2.bytes"),
                   (double)strlen(read_file("counts.csv")), 0);
    }
}

TEST(a_stream_whose_reader_has_gone_fails_and_replaces_no_results) {
    static const char pipeline[] =
        "{ echo time,link,count; t=0; while echo $t,fast,1500; do t=$((t + 1)); done; } |"
        "{ \"$wt\" two.graphml day.ini --counts - --no-plots --out o; echo $? >status; } | head -n "
        "1";
    write_sample_calls();
    CHECK_CONTAINS(run_script(pipeline).err, "standard output cannot be written");
    CHECK_TEXT(read_file("status"), "1\n");
    CHECK(read_json_number("o/summary.json", "samples") ==
          (double)read_column("o/samples.csv", "time_h").count);
    make_earlier_results();
    const char *earlier = read_file("o/summary.json");
    CHECK_CONTAINS(run_script(pipeline).err, "o/partial");
    CHECK_TEXT(read_file("o/summary.json"), earlier);
    CHECK(file_exists("o/partial/samples.csv") && !file_exists("o/samples.csv"));
}
