#include "support/commands.h"

#include <math.h>

static void write_counts(void) {
    const char *series = "time,count\n", *counts = "time,link,count\n";
    for (int hour = 0; hour < 120; hour++) {
        long count = lround(1500 - 200 * cos(M_PI * hour / 12) + 10 * sin(hour * hour));
        series = test_format("%s%d,%ld\n", series, hour, count);
        counts = hour < 12 ? test_format("%s%d,fast,%ld\n", counts, hour, count) : counts;
    }
    write_file("series.csv", series);
    write_file("counts.csv", counts);
}

const char *const *write_sample_calls(void) {
    static const char *const calls[] = {
        "solve two.graphml day.ini --objective system --skims omx --geojson --gap 1.5e-9",
        "track two.graphml day.ini --step 0.5h --set tracker.horizon=1.5h",
        "track two.graphml day.ini --counts counts.csv",
        "compare two.graphml day.ini more.ini --step 1.5h --skims csv",
        "compare two.graphml day.ini --step 1.5h --vary growth=0%,2.5%,5%",
        "forecast series.csv --train 3.5d",
        "experiment quadratic",
        NULL};
    write_two_roads();
    write_steady_scenario("day.ini", 2000, "amplitudes = 400.5\nperiods = 24h\npeaks = 09:00\n");
    write_file("more.ini", "[run]\nbase = day.ini\ngrowth = 12.5%\n");
    write_counts();
    return calls;
}

run_result run_script(const char *script) {
    /* A test runner in the background would hand down its deafness to Ctrl-C. */
    return run_command(NULL,
                       (const char *const[]){"env", "--default-signal=INT,PIPE", "sh", "-c",
                                             test_format("wt=$0; %s", script), PROGRAM, NULL});
}

const char *fingerprint(const char *folder) {
    return run_script(test_format("cd %s && cksum $(ls | grep -vx runs) </dev/null", folder)).out;
}
