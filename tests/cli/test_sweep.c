#include "support/studies.h"

#include <glob.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#define SWEEP(...) RUN("compare", "two.graphml", "--no-plots", __VA_ARGS__)

static void write_toll_study(void) {
    write_two_roads();
    write_file("trips.csv", "origin,destination,volume\na,b,2000\n");
    write_file("base.ini", "[run]\nhours = 1\ngap = 1e-12\nvalue_of_time = 15\n"
                           "[demand main]\nmatrix = trips.csv\n");
    write_file("toll.ini", "[run]\nbase = base.ini\n[change x]\nlinks = fast\ntoll = 1\n");
}

static double total(const char *run, const char *column) {
    return read_cell("o/comparison.csv", "scenario", run, column);
}

TEST(each_run_is_compared_with_the_base_for_the_same_values) {
    write_toll_study();
    CHECK_STATUS(SWEEP("base.ini", "toll.ini", "--vary", "change.x.toll=0,1,2", "--vary",
                       "growth=0%,50%", "--out", "o"),
                 0);
    csv_column references = read_column("o/comparison.csv", "compared_with");
    REQUIRE(references.count == 2 + 6);
    CHECK_TEXT(references.text[7], "base growth=50%");
    CHECK_NEAR(total("base growth=50%", "vehicle_hours"), 3000 * 30 / 60.0, 1e-7);
    CHECK_NEAR(total("toll change.x.toll=0 growth=50%", "vehicle_hours_change"), 0, 1e-7);
    CHECK_NEAR(total("toll change.x.toll=2 growth=50%", "toll_revenue"), 2 * 1600, 1e-6);
    CHECK_NEAR(total("toll change.x.toll=2 growth=50%", "change.x.toll"), 2, 0);
}

TEST(finished_runs_are_reused_and_stale_ones_are_not) {
    write_toll_study();
    CHECK_CONTAINS(SWEEP("base.ini", "--vary", "growth=0%,10%", "--out", "o").out,
                   "2 computed, 0 reused");
    CHECK_CONTAINS(SWEEP("base.ini", "--vary", "growth=20%,10%,0%", "--out", "o").out,
                   "1 computed, 2 reused");
    CHECK_CONTAINS(SWEEP("base.ini", "--vary", "growth=0%,10%", "--out", "o", "--gap", "1e-9").out,
                   "2 computed, 0 reused");
    write_file("trips.csv", "origin,destination,volume\na,b,3000\n");
    CHECK_STATUS(SWEEP("base.ini", "--vary", "growth=0%,10%", "--out", "o", "--merge"), 2);
    CHECK_CONTAINS(SWEEP("base.ini", "--vary", "growth=0%,10%", "--out", "o").out,
                   "2 computed, 0 reused");
    CHECK_NEAR(total("base growth=0%", "vehicle_hours"), 1500, 1e-7);
}

/* How many runs are finished in the folder o. Each is overwritten with `text`, unless NULL. */
static size_t finished_runs(const char *text) {
    glob_t found = {0};
    size_t count = glob("o/runs/*/summary.json", 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    for (size_t i = 0; text && i < count; i++) {
        write_file(found.gl_pathv[i], text);
    }
    globfree(&found);
    return count;
}

TEST(a_damaged_record_is_done_again) {
    write_toll_study();
    CHECK_STATUS(SWEEP("base.ini", "--vary", "growth=0%,10%", "--out", "o"), 0);
    CHECK(finished_runs("{\"converged\": tr") == 2);
    CHECK_CONTAINS(SWEEP("base.ini", "--vary", "growth=0%,10%", "--out", "o").out, "2 computed");
}

TEST(a_bad_value_stops_the_sweep_before_any_run) {
    write_toll_study();
    CHECK_CONTAINS(CHECK_STATUS(SWEEP("base.ini", "--vary", "growth=0%,much", "--out", "o"), 2).err,
                   "--vary: growth has \"much\"");
    CHECK_STATUS(SWEEP("base.ini", "--vary", "growth", "--out", "o"), 2);
    CHECK_STATUS(SWEEP("base.ini", "--vary", "growth=1%,1%", "--out", "o"), 2);
    CHECK_STATUS(SWEEP("base.ini", "--vary", "growth=1%", "--shard", "3/2", "--out", "o"), 2);
    CHECK(!file_exists("o"));
}

#define RING                                                                                       \
    "compare", project_file("networks/brussels-ring.graphml"),                                     \
        project_file("scenarios/weekday.ini"), "--no-plots", "--step", "30min", "--vary",          \
        "growth=0%,2%,4%,6%,8%,10%,12%,14%,16%,18%,20%,22%"

static void kill_after_one_run(const char *const *arguments) {
    pid_t worker = 0;
    int status = 0;
    size_t before = finished_runs(NULL);
    REQUIRE(posix_spawn(&worker, PROGRAM, NULL, NULL, (char *const *)arguments, environ) == 0);
    while (finished_runs(NULL) == before) {
        REQUIRE(waitpid(worker, &status, WNOHANG) == 0);
        usleep(200);
    }
    kill(worker, SIGKILL);
    REQUIRE(waitpid(worker, &status, 0) == worker);
}

TEST(a_sharded_sweep_with_a_killed_worker_gives_the_table_of_a_single_run) {
    CHECK_STATUS(RUN(RING, "--out", "single"), 0);
    CHECK_STATUS(RUN(RING, "--out", "o", "--shard", "1/2"), 0);
    kill_after_one_run((const char *const[]){PROGRAM, RING, "--out", "o", "--shard", "2/2",
                                             "--threads", "1", NULL});
    size_t finished = finished_runs(NULL);
    REQUIRE(finished > 6 && finished < 12);
    CHECK_CONTAINS(CHECK_STATUS(RUN(RING, "--out", "o", "--merge"), 2).err, "runs are missing");
    CHECK(!file_exists("o/comparison.csv"));
    CHECK_CONTAINS(CHECK_STATUS(RUN(RING, "--out", "o", "--shard", "2/2"), 0).out,
                   test_format("%zu computed, %zu reused", 12 - finished, finished - 6));
    CHECK_STATUS(RUN(RING, "--out", "o", "--merge"), 0);
    CHECK_TEXT(read_file("o/comparison.csv"), read_file("single/comparison.csv"));
    CHECK_TEXT(read_file("o/summary.json"), read_file("single/summary.json"));
}

TEST(the_script_runs_local_workers) {
    if (run_command(NULL, (const char *const[]){"sh", "-c", "parallel --version", NULL}).status !=
        0) {
        test_skip("GNU parallel is not installed");
    }
    write_toll_study();
    const char *scenario = write_file("my {} $plan.ini", "[run]\nbase = base.ini\n");
    const char *vary = "growth=0%,10%,20%,30%,40%";
    CHECK_STATUS(SWEEP(scenario, "--vary", vary, "--out", "single"), 0);
    const char *const command[] = {"env",
                                   test_format("WARDROP_TRACK=%s", PROGRAM),
                                   project_file("scripts/sweep"),
                                   "3",
                                   "--jobs",
                                   "2",
                                   "--",
                                   "two.graphml",
                                   scenario,
                                   "--vary",
                                   vary,
                                   "--no-plots",
                                   "--out",
                                   "o",
                                   NULL};
    CHECK_CONTAINS(CHECK_STATUS(run_command(NULL, command), 0).out, "Shard 3 of 3: 1 computed");
    CHECK_TEXT(read_file("o/comparison.csv"), read_file("single/comparison.csv"));
}
