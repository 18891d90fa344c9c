#include "base/memory.h"
#include "support/pictures.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const double hours[] = {0, 6, 12, 18, 24}, flows[] = {100, 2400, 1500, 2000, 300};

static void add_curve(sketchbook *book, const char *name, wt_scale x, wt_scale y, wt_curve curve) {
    wt_panel panel = {.y = {"Flow (veh/h)", y}, .curve_count = 1, .curves = &curve};
    wt_figure figure = {
        .name = name, .title = "A title", .x = {"Time", x}, .panel_count = 1, .panels = &panel};
    CHECK(wt_figures_add(book->figures, &figure, &book->error));
}

static void add_day(sketchbook *book, const char *name) {
    add_curve(book, name, WT_SCALE_CLOCK, WT_SCALE_LINEAR,
              (wt_curve){.label = "ring", .count = 5, .x = hours, .y = flows});
}

TEST(a_figure_has_its_labels_and_can_be_redrawn) {
    sketchbook book = sketchbook_open();
    add_day(&book, "day");
    sketchbook_draw(&book);
    const char *text = svg_text("out/day.svg"), *first = read_file("out/day.svg");
    const char *wanted[] = {"A title", "Flow (veh/h)", "Time", "ring", "06:00", "24:00", "2,000"};
    for (size_t i = 0; i < WT_COUNT(wanted); i++) {
        CHECK_CONTAINS(text, test_format("\n%s\n", wanted[i]));
    }
    CHECK_CONTAINS(read_file("out/day.dat"), "\n6 2400 0\n");

    CHECK(remove("out/day.png") == 0 && remove("out/day.svg") == 0);
    run_result again =
        run_command(NULL, (const char *const[]){"env", "-C", "out", "gnuplot", "day.gp", NULL});
    CHECK_TEXT(again.err, "");
    CHECK(strncmp(read_file("out/day.png"), "\x89PNG", 4) == 0);
    CHECK(strcmp(read_file("out/day.svg"), first) == 0);
}

static int count_lines(const char *text, const char *line) {
    const char *whole = test_format("\n%s\n", line);
    int count = 0;
    for (const char *at = strstr(text, whole); at; at = strstr(at + 1, whole)) {
        count++;
    }
    return count;
}

static void add_named(sketchbook *book, int number, const char *name) {
    wt_curve curves[] = {{.label = name, .count = 5, .x = hours, .y = flows}, {.label = name}};
    wt_panel panel = {.title = name, .y = {name}, .curve_count = 2, .curves = curves};
    wt_figure figure = {.name = test_format("lines-%d", number),
                        .title = name,
                        .x = {name},
                        .panel_count = 1,
                        .panels = &panel};
    CHECK(wt_figures_add(book->figures, &figure, &book->error));
}

TEST(hostile_names_stay_text) {
    sketchbook book = sketchbook_open();
    wt_bars bars = {.name = "bars", .labels = hostile_names, .values = (double[16]){1, -2, 3}};
    for (; hostile_names[bars.count]; bars.count++) {
        add_named(&book, bars.count, hostile_names[bars.count]);
    }
    CHECK(wt_figures_add_bars(book.figures, &bars, &book.error));
    sketchbook_draw(&book);
    for (int i = 0; hostile_names[i]; i++) {
        CHECK(count_lines(svg_text(test_format("out/lines-%d.svg", i)), hostile_names[i]) == 6);
        CHECK(count_lines(svg_text("out/bars.svg"), hostile_names[i]) == 1);
    }
    CHECK(!file_exists("out/marker") && !file_exists("marker"));
}

TEST(text_that_cannot_be_shown_is_replaced) {
    sketchbook book = sketchbook_open();
    char endless[4000] = "";
    memset(endless, 'x', sizeof endless - 1);
    add_named(&book, 0, "a\nb\r\x01 \xff\xc0\xaf\xed\xa0\x80 \xe2\x82");
    add_named(&book, 1, "&#0; ]]>");
    add_named(&book, 2, endless);
    sketchbook_draw(&book);
    CHECK(count_lines(svg_text("out/lines-0.svg"), "a b   \uFFFD\uFFFD\uFFFD \uFFFD\uFFFD") == 6);
    CHECK(count_lines(svg_text("out/lines-1.svg"), "&\u200B#0; ]]\u200B>") == 6);
    CHECK_CONTAINS(svg_text("out/lines-2.svg"), "xxx…\n");
}

TEST(awkward_values_are_drawn_without_complaint) {
    static const double cases[][5] = {
        {0, 0, 0, 0, 0},         {7, 7, 7, 7, 7 + 1e-15},      {NAN, NAN, NAN, NAN, NAN},
        {NAN, 3, NAN, NAN, NAN}, {1, 0, 1e-300, -1, INFINITY}, {-1e308, 1e308, 0, 5e-324, 1}};
    sketchbook book = sketchbook_open();
    for (size_t i = 0; i < WT_COUNT(cases); i++) {
        wt_curve curve = {.label = "a", .count = 5, .x = hours, .y = cases[i]};
        add_curve(&book, test_format("linear-%zu", i), WT_SCALE_LINEAR, WT_SCALE_LINEAR, curve);
        add_curve(&book, test_format("log-%zu", i), WT_SCALE_CLOCK, WT_SCALE_LOG, curve);
    }
    for (wt_scale scale = WT_SCALE_LINEAR; scale <= WT_SCALE_CALENDAR; scale++) {
        add_curve(&book, test_format("single-%d", scale), scale, WT_SCALE_LINEAR,
                  (wt_curve){.count = 1, .x = hours + 1, .y = flows});
    }
    add_curve(&book, "empty", WT_SCALE_LINEAR, WT_SCALE_LINEAR, (wt_curve){0});
    CHECK(wt_figures_add_bars(book.figures, &(wt_bars){.name = "no-bars"}, &book.error));
    sketchbook_draw(&book);
    CHECK_CONTAINS(svg_text("out/log-0.svg"), "Zeros are drawn on the lower edge");
    CHECK(!strstr(svg_text("out/log-1.svg"), "lower edge"));
    CHECK_CONTAINS(read_file("out/linear-3.svg"), "xlink:href='#gpPt6'"); /* the lone point */
}

TEST(a_long_curve_keeps_its_extremes_and_blanks) {
    enum {
        COUNT = 1000000
    };
    double *x = test_own(calloc(COUNT, sizeof *x)), *y = test_own(calloc(COUNT, sizeof *y));
    for (int i = 0; i < COUNT; i++) {
        x[i] = i;
        y[i] = i == 123457 ? 99 : i == 765431 ? -99 : i == 500001 ? NAN : sin(i);
    }
    sketchbook book = sketchbook_open();
    add_curve(&book, "long", WT_SCALE_LINEAR, WT_SCALE_LINEAR,
              (wt_curve){.count = COUNT, .x = x, .y = y});
    sketchbook_close(&book);
    const char *data = read_file("out/long.dat");
    CHECK(strlen(data) < 150000);
    CHECK_CONTAINS(data, "\n0 0 0\n");
    CHECK_CONTAINS(data, "\n123457 99 0\n");
    CHECK_CONTAINS(data, "\n765431 -99 0\n");
    CHECK_CONTAINS(data, "\n999999 ");
    CHECK_CONTAINS(data, "\n\n500");
}

TEST(a_calendar_axis_shows_dates) {
    const double monday = 1492387200; /* 2017-04-17 */
    const double days[] = {monday, monday + 3 * 86400, monday + 7 * 86400};
    sketchbook book = sketchbook_open();
    add_curve(
        &book, "week", WT_SCALE_CALENDAR, WT_SCALE_LINEAR,
        (wt_curve){.style = WT_CURVE_BAND, .count = 3, .x = days, .y = hours, .y_high = flows});
    sketchbook_draw(&book);
    CHECK_CONTAINS(svg_text("out/week.svg"), "Mon 17 Apr");
    CHECK_CONTAINS(svg_text("out/week.svg"), "Sun 23 Apr");
}

/* What wt_figures_draw says when programs are looked for only in the folder "bin". */
static const char *draw_from_bin(sketchbook *book) {
    const char *path = test_format("%s", getenv("PATH"));
    setenv("PATH", test_format("%s/bin", (char *)test_own(getcwd(NULL, 0))), 1);
    const char *trouble = wt_figures_draw(book->figures);
    setenv("PATH", path, 1);
    return test_format("%s", trouble ? trouble : "");
}

TEST(without_gnuplot_scripts_and_data_are_written) {
    sketchbook book = sketchbook_open();
    add_day(&book, "day");
    const char *trouble = draw_from_bin(&book);
    sketchbook_close(&book);
    CHECK_CONTAINS(trouble, "apt install gnuplot-nox");
    CHECK(!strchr(trouble, '\n'));
    CHECK(file_exists("out/day.gp") && file_exists("out/day.dat") && !file_exists("out/day.png"));
}

TEST(a_cut_picture_is_not_kept) {
    write_file("bin/gnuplot", "#!/bin/sh\necho '<svg>and then the disk was full' >day.svg\n"
                              "printf '\\n  no room\\n\\n' >&2\n");
    REQUIRE(chmod("bin/gnuplot", 0700) == 0);
    sketchbook book = sketchbook_open();
    add_day(&book, "day");
    CHECK_CONTAINS(draw_from_bin(&book), "could not draw day.gp (no room)");
    sketchbook_close(&book);
    CHECK(file_exists("out/day.gp") && !file_exists("out/day.svg"));
}

TEST(one_failure_spares_the_other_figures) {
    sketchbook book = sketchbook_open();
    add_day(&book, "first");
    add_day(&book, "second");
    const char *script = test_format("%s/first.gp", wt_output_staging(book.output));
    write_file(script, test_format("%snonsense\n", read_file(script)));
    const char *trouble = test_format("%s", wt_figures_draw(book.figures));
    sketchbook_close(&book);
    if (strstr(trouble, "install gnuplot")) {
        test_skip("there is no gnuplot on PATH");
    }
    CHECK_CONTAINS(trouble, "invalid command");
    CHECK(!file_exists("out/first.png") && file_exists("out/second.png"));
}

TEST(the_users_start_up_file_is_not_read) {
    const char *home = test_format("%s", getenv("HOME") ? getenv("HOME") : "");
    write_file(".gnuplot", "exit gnuplot\n");
    setenv("HOME", test_own(getcwd(NULL, 0)), 1);
    sketchbook book = sketchbook_open();
    add_day(&book, "day");
    wt_figures_draw(book.figures);
    setenv("HOME", home, 1);
    bool drawn = file_exists(test_format("%s/day.png", wt_output_staging(book.output)));
    sketchbook_draw(&book);
    CHECK(drawn);
}

TEST(a_name_must_suit_a_file_and_be_new) {
    sketchbook book = sketchbook_open();
    add_day(&book, "day");
    const char *names[] = {"day", "", "-e", "a\"b", "../day"};
    for (size_t i = 0; i < WT_COUNT(names); i++) {
        CHECK(!wt_figures_add_bars(book.figures, &(wt_bars){.name = names[i]}, &book.error));
    }
    sketchbook_close(&book);
}
