/* Runs the commands of docs/walkthrough.md, and checks that they print what the page shows. */
#include "support/studies.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* The contents of all blocks that open with the line `fence`, end to end. */
static char *blocks(const char *page, const char *fence) {
    char *all = test_format("%s", "");
    for (const char *start = page; (start = strstr(start, fence));) {
        start += strlen(fence);
        const char *end = strstr(start, "```");
        REQUIRE(end != NULL);
        all = test_format("%s%.*s", all, (int)(end - start), start);
    }
    return all;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Reads digits with thousands marks and decimals, and moves `text` past them. */
static double read_figure(const char **text) {
    double value = 0, unit = 0;
    for (const char *c = *text; is_digit(*c) || (*c && strchr(",.", *c) && is_digit(c[1]));
         *text = ++c) {
        unit = *c == '.' ? 1 : unit / 10;
        if (is_digit(*c)) {
            value = unit > 0 ? value + unit * (*c - '0') : 10 * value + (*c - '0');
        }
    }
    return value;
}

static bool starts_like(const char *text, const char *line, double tolerance) {
    bool like = true;
    while (like && *line) {
        if (is_digit(*line) && is_digit(*text)) {
            double shown = read_figure(&line);
            like = fabs(read_figure(&text) - shown) <= tolerance * shown;
        } else if (*line == ' ' && *text == ' ') {
            line += strspn(line, " ");
            text += strspn(text, " ");
        } else {
            like = *line++ == *text++;
        }
    }
    return like;
}

/* The figures are exact before calibration. From there on, their last digit may round the other
 * way. */
TEST(the_commands_print_what_the_page_shows) {
    const char *page = read_file(project_file("docs/walkthrough.md"));
    REQUIRE(symlink(project_file("networks"), "networks") == 0);
    REQUIRE(symlink(project_file("scenarios"), "scenarios") == 0);
    const char *script = test_format("PATH=\"$1:$PATH\"\n%s", blocks(page, "```sh\n"));
    const char *const command[] = {"sh", "-e", "-c", script, "sh", BUILD_DIR, NULL};
    run_result run = CHECK_STATUS(run_command(NULL, command), 0);
    int lines = 0;
    double tolerance = 0;
    for (char *rest = blocks(page, "```text\n"); rest && *rest; lines++) {
        const char *line = strsep(&rest, "\n"), *at = run.out;
        tolerance = strstr(line, "Held-out") ? 0.01 : tolerance;
        while (*at && !starts_like(at, line, tolerance)) {
            at++;
        }
        if (!*at) {
            CHECK_CONTAINS(run.out, line);
        }
    }
    CHECK(lines >= 10);
    CHECK(file_exists("out/guess/report.html") && file_exists("out/closure/report.html"));
    CHECK(file_exists("out/closure/links-closed.geojson"));
    CHECK_CONTAINS(read_file("out/guess/summary.json"), "rests on a guess");
    CHECK(!strstr(read_file("out/closure/summary.json"), "rests on a guess"));
    CHECK_CONTAINS(read_file("scenarios/wardropton-counts.csv"), blocks(page, "```csv\n"));
}
