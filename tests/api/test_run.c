/* Every command, its tables and its notes, through wardrop.h. */
#include "support/commands.h"
#include "wardrop.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* What a listener heard of one column of one table, and of the rest. */
typedef struct heard {
    const char *table, *column;
    double sum;
    size_t rows, largest_batch, progress_left;
    const char *tables, *warnings, *unit;
} heard;

static bool hear(void *context, const wt_event *event) {
    heard *all = context;
    if (event->kind == WT_EVENT_WARNING) {
        all->warnings = test_format("%s%s\n", all->warnings ? all->warnings : "", event->text);
    }
    if (event->kind != WT_EVENT_ROWS) {
        return event->kind != WT_EVENT_PROGRESS || --all->progress_left != 0;
    }
    all->tables = test_format("%s %s.csv", all->tables ? all->tables : "", event->text);
    for (int c = 0; all->table && strcmp(event->text, all->table) == 0 && c < event->column_count;
         c++) {
        const wt_column *column = event->columns[c];
        for (size_t r = 0; strcmp(column->name, all->column) == 0 && r < event->row_count; r++) {
            all->sum += column->numbers[r];
            all->rows++;
            all->unit = all->unit ? all->unit : test_format("%s", column->unit);
        }
        all->largest_batch =
            event->row_count > all->largest_batch ? event->row_count : all->largest_batch;
    }
    return true;
}

/* `line` is a command and its arguments, parted by spaces. Returns the summary, or NULL. */
static const char *execute(const char *line, heard *all, wt_error *error) {
    const char *words[32] = {NULL};
    char *rest = test_format("%s", line);
    for (int i = 0; rest && i < 31; i++) {
        words[i] = strsep(&rest, " ");
    }
    wt_run *run = wt_run_create(words[0], words + 1, error);
    const char *summary = run ? wt_run_execute(run, hear, all, error) : NULL;
    summary = summary ? test_format("%s", summary) : NULL;
    wt_run_free(run);
    return summary;
}

static const char *brussels(const char *command, const char *options) {
    write_file("b.graphml", read_file(project_file("networks/brussels.graphml")));
    return test_format("%s b.graphml %s", command, options);
}

TEST(a_solve_gives_its_links_and_writes_nothing) {
    heard all = {"links", "flow"};
    CHECK_CONTAINS(execute(brussels("solve", "--at 0 --gap=1e-12"), &all, NULL),
                   "\"converged\": true");
    CHECK(all.rows == 5);
    CHECK_NEAR(all.sum, 1.9 * (71 + 12 + 49 + 22 + 61) / 83, 1e-9);
    CHECK_TEXT(all.unit, "veh/h");
    CHECK_TEXT(run_script("ls -A | grep -v '^[.]'").out, "b.graphml\n");
}

TEST(every_command_gives_the_tables_and_the_summary_that_it_writes) {
    for (const char *const *call = write_sample_calls(); *call; call++) {
        heard all = {0};
        bool named = !strstr(*call, ".graphml") || strchr(*call, ' ') < strchr(*call, '.');
        const char *line = test_format("%s%s --no-plots --out o", named ? "" : "track ", *call);
        const char *summary = execute(line, &all, NULL);
        REQUIRE(test_check(summary != NULL, __FILE__, __LINE__, "%s", line));
        CHECK_TEXT(test_format("%s\n", summary), read_file("o/summary.json"));
        for (char *rest = test_format("%s", run_script("cd o; echo -n *.csv").out); rest;) {
            CHECK_CONTAINS(all.tables, strsep(&rest, " "));
        }
    }
}

TEST(a_long_table_comes_in_batches) {
    heard all = {"flows", "time_h"};
    REQUIRE(execute(brussels("track", "--reference none --hours 100"), &all, NULL));
    CHECK(all.rows == (size_t)5 * 6001 && all.largest_batch < all.rows / 2);
    CHECK_NEAR(all.sum / (double)all.rows, 50, 1e-9);
}

TEST(a_cancelled_run_leaves_the_earlier_results) {
    for (const char *const *command = (const char *const[]){"solve", "track", NULL}; *command;
         command++) {
        REQUIRE(execute(brussels("solve", "--at 1 --no-plots --out o"), &(heard){0}, NULL));
        const char *earlier = fingerprint("o");
        wt_error error;
        CHECK(!execute(brussels(*command, "--no-plots --out o"), &(heard){.progress_left = 1},
                       &error));
        CHECK_CONTAINS(error.message, "cancelled");
        CHECK_TEXT(fingerprint("o"), earlier);
    }
}

TEST(a_warning_reaches_the_listener_the_summary_and_the_report) {
    write_file("a_net.tntp", "<END OF METADATA>\n1 2 100 1 1 0.15 4 0 0 1 ;\n");
    write_file("a_trips.tntp", "<END OF METADATA>\nOrigin 1\n2 : 5;\nOrigin 2\n1 : 7;\n");
    heard all = {0};
    const char *summary =
        execute("track a_net.tntp --drop-unreachable --step 1h --out o", &all, NULL);
    REQUIRE(summary && all.warnings);
    json_t *root = json_loads(summary, 0, NULL);
    const char *first = json_string_value(json_array_get(json_object_get(root, "warnings"), 0));
    CHECK_CONTAINS(first, "no route");
    CHECK_CONTAINS(all.warnings, first);
    CHECK_CONTAINS(read_file("o/report.html"), "Take care");
    json_decref(root);
}

TEST(bad_calls_are_refused_with_the_remedy) {
    static const char *const cases[][2] = {{"slove x", "did you mean \"solve\""},
                                           {"solve", "too few arguments"},
                                           {"solve x --gpa 1", "did you mean --gap"},
                                           {"solve x --gap", "needs a value"},
                                           {"solve -- --missing", "--missing"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        wt_error error;
        CHECK(!execute(cases[i][0], &(heard){0}, &error) && error.status == WT_BAD_INPUT);
        CHECK_CONTAINS(error.message, cases[i][1]);
    }
}

TEST(the_description_lists_each_command_with_its_options) {
    size_t size = wt_commands_describe(NULL, 0);
    char *text = test_own(malloc(size));
    CHECK(wt_commands_describe(text, size) == size && strlen(text) + 1 == size);
    CHECK_CONTAINS(text, "\"name\":\"forecast\",\"operands\":\"COUNTS\"");
    CHECK_CONTAINS(text, "\"name\":\"gap\",\"argument\":\"G\"");
}

TEST(the_example_runs) {
    const char *const command[] = {(BUILD_DIR "/tests/example-run_a_command"), "solve",
                                   project_file("networks/brussels.graphml"), "--at=0", NULL};
    CHECK_CONTAINS(run_command(NULL, command).out,
                   test_format("links: flow starts at %g veh/h", 1.9 * 71 / 83));
}
