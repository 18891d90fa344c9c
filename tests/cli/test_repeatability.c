/* The same input gives the same bytes, and summary.json says what that input was. */
#include "support/commands.h"
#include "wardrop.h"

#include <jansson.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

/* Makes the locale "comma" in the scratch folder. */
static void make_comma_locale(void) {
    if (run_script("mkdir locales && localedef -i de_DE -f ISO-8859-1 locales/comma").status != 0) {
        test_skip("localedef cannot make de_DE; install the package locales");
    }
}

/* glibc's newlocale leaks a copy of LOCPATH when a library that we link calls it at start-up. */
static run_result run_in_locale(const char *locale, const char *script) {
    write_file("leaks", "leak:__argz_add_sep\n");
    return run_script(test_format("export LOCPATH=$PWD/locales LC_ALL=%s "
                                  "LSAN_OPTIONS=suppressions=leaks:print_suppressions=0; %s",
                                  locale, script));
}

static bool set_comma_locale(void) {
    setenv("LOCPATH", test_format("%s/locales", (char *)test_own(getcwd(NULL, 0))), 1);
    bool found = setlocale(LC_ALL, "comma") != NULL;
    unsetenv("LOCPATH");
    return found;
}

TEST(a_comma_locale_changes_nothing_that_the_program_writes) {
    make_comma_locale();
    CHECK_TEXT(run_in_locale("comma", "locale decimal_point").out, ",\n");
    for (const char *const *call = write_sample_calls(); *call; call++) {
        const char *script = test_format("rm -rf o; \"$wt\" %s --out o", *call);
        run_result plain = run_in_locale("C", script);
        const char *files = fingerprint("o");
        CHECK_TEXT(CHECK_STATUS(run_in_locale("comma", script), 0).out, plain.out);
        CHECK_TEXT(fingerprint("o"), files);
        CHECK_CONTAINS(files, ".png");
    }
    const char *convert = "\"$wt\" convert two.graphml $LC_ALL/n.graphml && \"$wt\" convert "
                          "two.graphml $LC_ALL/n.tntp";
    CHECK_STATUS(run_in_locale("C", convert), 0);
    CHECK_STATUS(run_in_locale("comma", convert), 0);
    CHECK_TEXT(fingerprint("comma"), fingerprint("C"));
}

/* Exact estimates and flows, the notes and a refusal. */
static char *use_library(const char *network, const char *scenario) {
    static const char *const settings[] = {"growth=2.5%", "step=0.25h", NULL};
    static const char *const bad[] = {"hours=1.5", "step=0.00000001s", NULL};
    wt_error error = {0};
    wt_traffic *traffic = wt_traffic_create(network, scenario, settings, &error);
    char *seen = test_format("%s", error.message);
    for (int i = 0; traffic && i < 3; i++) {
        const wt_traffic_state *step = wt_traffic_step(traffic, &error);
        seen = test_format("%s %.0f", seen, step ? step->demand_estimate * 0x1p60 : -1);
    }
    const wt_traffic_state *state = traffic ? wt_traffic_solve(traffic, 8.5, NULL, &error) : NULL;
    CHECK_TEXT(error.message, "");
    CHECK(state != NULL && state->total_travel_time > 0);
    for (int link = 0; state && link < state->link_count; link++) {
        seen = test_format("%s %.0f", seen, state->flow[link] * 0x1p60);
    }
    for (int i = 0; traffic && wt_traffic_note(traffic, i); i++) {
        seen = test_format("%s\n%s", seen, wt_traffic_note(traffic, i));
    }
    wt_traffic_free(traffic);
    CHECK(wt_traffic_create(network, scenario, bad, &error) == NULL);
    return test_format("%s\n%s", seen, error.message);
}

TEST(a_comma_locale_changes_nothing_for_a_caller_of_the_library) {
    make_comma_locale();
    const char *ring = project_file("networks/brussels-ring.graphml");
    write_sample_calls();
    CHECK_STATUS(RUN("convert", ring, "ring_net.tntp"), 0);
    CHECK_STATUS(RUN("convert", ring, "gmns"), 0);
    const char *const studies[][2] = {{"two.graphml", "more.ini"},
                                      {project_file("networks/brussels.graphml"), NULL},
                                      {ring, project_file("scenarios/ring-toll.ini")},
                                      {"ring_net.tntp", NULL},
                                      {"gmns", NULL}};
    for (size_t i = 0; i < sizeof studies / sizeof *studies; i++) {
        const char *plain = use_library(studies[i][0], studies[i][1]);
        REQUIRE(set_comma_locale());
        const char *comma = use_library(studies[i][0], studies[i][1]);
        CHECK_TEXT(test_format("%.1f", 0.5), "0,5"); /* the caller keeps its locale */
        setlocale(LC_ALL, "C");
        CHECK_TEXT(comma, plain);
    }
}

TEST(the_number_of_threads_changes_no_byte) {
    static const char *const calls[] = {
        "solve $ring $day --skims omx", "track $ring $day --step 2h --reference none",
        "track $ring $day --counts $root/scenarios/ring-counts.csv",
        "compare $ring $day $root/scenarios/viaduct-closed.ini --step 2h",
        "compare $ring $day --step 4h --vary growth=0%,5%,10%"};
    REQUIRE(symlink(project_file(""), "project") == 0);
    for (size_t i = 0; i < sizeof calls / sizeof *calls; i++) {
        const char *script = test_format(
            "root=project ring=project/networks/brussels-ring.graphml "
            "day=project/scenarios/weekday.ini;"
            "rm -rf 1 3; for n in 1 3; do \"$wt\" %s --threads $n --out $n || exit; done",
            calls[i]);
        CHECK_STATUS(run_script(script), 0);
        CHECK_TEXT(fingerprint("3"), fingerprint("1"));
    }
    unlink("project");
}

static void check_inputs(const json_t *inputs, const char *call) {
    static const char *const files[] = {"two.graphml", "day.ini", "more.ini", "counts.csv",
                                        "series.csv"};
    size_t named = 0;
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        named += strstr(call, files[i]) != NULL;
    }
    CHECK(json_is_array(inputs) && json_array_size(inputs) == named);
    for (size_t i = 0; i < json_array_size(inputs); i++) {
        const char *path = NULL, *checksum = NULL;
        REQUIRE(json_unpack(json_array_get(inputs, i), "{ss ss}", "path", &path, "crc32",
                            &checksum) == 0);
        const char *text = read_file(path);
        CHECK_TEXT(checksum, test_format("%08lx", crc32_z(0, (const Bytef *)text, strlen(text))));
    }
}

static void check_options(const json_t *options, const char *call) {
    for (const char *at = strstr(call, "--"); at; at = strstr(at + 2, "--")) {
        int length = (int)strcspn(at + 2, " ");
        const json_t *value = json_object_get(options, test_format("%.*s", length, at + 2));
        const char *text =
            json_string_value(json_is_array(value) ? json_array_get(value, 0) : value);
        REQUIRE(text != NULL);
        CHECK(strcmp(text, "yes") == 0 || strncmp(at + 3 + length, text, strlen(text)) == 0);
    }
}

TEST(each_summary_records_the_version_the_settings_and_the_inputs) {
    for (const char *const *call = write_sample_calls(); *call; call++) {
        CHECK_STATUS(run_script(test_format("\"$wt\" %s --no-plots --out o", *call)), 0);
        const char *text = read_file("o/summary.json");
        json_t *summary = json_loads(text, 0, NULL);
        CHECK_TEXT(json_string_value(json_object_get(summary, "version")), WT_VERSION);
        check_options(json_object_get(json_object_get(summary, "settings"), "options"), *call);
        check_inputs(json_object_get(summary, "inputs"), *call);
        CHECK(!strstr(*call, "day.ini") || strstr(text, "\"amplitudes\": \"400.5\""));
        json_decref(summary);
    }
}
