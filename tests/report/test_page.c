#include "base/memory.h"
#include "report/page/frame_store.h"
#include "report/page/page.h"
#include "support/browser.h"
#include "support/pictures.h"

#include <string.h>

static const char *const report = "out/report.html";

/* A day in `count` samples. Link 1 carries `growth` times the hour, and the others 10. */
static wt_frames *record_day(const wt_network *network, size_t count, int scenarios,
                             double growth) {
    wt_frames *frames = wt_frames_create(network, count, scenarios, NULL);
    double *flow = test_own(calloc((size_t)network->link_count, sizeof *flow));
    double *time = test_own(calloc((size_t)network->link_count, sizeof *time));
    REQUIRE(frames && flow && time);
    for (int link = 0; link < network->link_count; link++) {
        flow[link] = 10;
        time[link] = 2.5;
    }
    for (size_t sample = count; sample-- > 0;) {
        double hours = count > 1 ? 24.0 * (double)sample / (double)(count - 1) : 0;
        flow[0] = growth * hours;
        wt_frames_add(frames, sample, hours, network, flow, time);
    }
    return frames;
}

static void write_report(wt_page *page) {
    sketchbook book = sketchbook_open();
    CHECK(wt_page_write(page, NULL, book.output, &book.error));
    sketchbook_close(&book);
    wt_page_free(page);
}

/* Takes over the network, on which every scenario runs. */
static void report_on(wt_network *network, size_t samples, int scenarios) {
    wt_page *page = wt_page_create("Title", NULL, NULL);
    wt_frames *frames[32];
    for (int i = 0; i < scenarios; i++) {
        frames[i] = record_day(network, samples, scenarios, 50);
        wt_page_scenario(page, "day", frames[i]);
    }
    write_report(page);
    for (int i = 0; i < scenarios; i++) {
        wt_frames_free(frames[i]);
    }
    wt_network_free(network);
}

static const char *picture(browser *page) {
    return browser_text(page, "document.getElementById('canvas').toDataURL()");
}

/* On a network of one road, this is on link 1: eastbound, so just under the middle. */
static browser_point first_link(browser *page) {
    browser_point at = browser_find(page, "#canvas", 0.5, 0.5);
    return (browser_point){at.x, at.y + 3};
}

TEST(the_slider_moves_through_time) {
    report_on(grid_network(2, 1), 1441, 1);
    browser *page = browser_open(report, 1100, 900);
    CHECK_TEXT(browser_read(page, "#status"),
               "At 24:00: 1 link is over capacity; the largest flow is 1,200 veh/h.");
    const char *at_peak = picture(page);
    browser_click(page, "#time");
    CHECK_TEXT(browser_read(page, "#clock"), "12:00");
    CHECK(strcmp(picture(page), at_peak) != 0);
    browser_mouse(page, "mouseMoved", first_link(page));
    CHECK_TEXT(browser_read(page, "#details"),
               "Link 1\n1 → 2\nFlow: 600 veh/h\nTime: 2.5 min\nLoad: 60% of 1,000 veh/h");
    browser_press(page, "Home", 36);
    browser_press(page, "ArrowRight", 39);
    CHECK_TEXT(browser_read(page, "#clock"), "00:05");

    browser_click(page, "#play");
    browser_text(page, "new Promise(moved => new MutationObserver(moved)"
                       ".observe(document.getElementById('clock'), {childList: true}))");
    CHECK_TEXT(browser_read(page, "#play"), "Pause");
    browser_click(page, "#play");
    CHECK_TEXT(browser_read(page, "#play"), "Play");

    browser_click(page, "#time");
    browser_click(page, "#view-difference");
    CHECK_TEXT(browser_read(page, "#status"),
               "12:00 minus 00:00: the largest change is +600 veh/h, on link 1.");
    browser_text(page, "document.getElementById('against').focus()");
    browser_press(page, "End", 35);
    CHECK_CONTAINS(browser_read(page, "#status"), "12:00 minus 24:00: the largest change is -600");
    browser_close(page);
}

static void touch(browser *page, const char *type, browser_point at, double spread) {
    const char *points = test_format("{\"id\":0,\"x\":%g,\"y\":%g},{\"id\":1,\"x\":%g,\"y\":%g}",
                                     at.x - spread, at.y, at.x + spread, at.y);
    browser_send(
        page, "Input.dispatchTouchEvent",
        test_format("{\"type\":\"%s\",\"touchPoints\":[%s]}", type, spread > 0 ? points : ""));
}

TEST(the_map_zooms_and_pans) {
    report_on(grid_network(5, 5), 3, 1);
    browser *page = browser_open(report, 1100, 900);
    const char *whole = picture(page);
    browser_click(page, "#zoom-in");
    CHECK_NEAR(browser_number(page, "map.zoom"), 1.5, 1e-9);
    CHECK(strcmp(picture(page), whole) != 0);
    browser_click(page, "#zoom-fit");
    CHECK(strcmp(picture(page), whole) == 0);

    browser_point at = browser_find(page, "#canvas", 0.5, 0.5), to = {at.x + 100, at.y};
    double left = browser_number(page, "map.transform.left");
    browser_mouse(page, "mousePressed", at);
    browser_mouse(page, "mouseMoved", to);
    browser_mouse(page, "mouseReleased", to);
    CHECK_NEAR(browser_number(page, "map.transform.left"), left + 100, 0.5);
    browser_press(page, "ArrowRight", 39);
    CHECK_NEAR(browser_number(page, "map.transform.left"), left + 40, 0.5);
    browser_press(page, "0", 48);
    browser_press(page, "+", 187);
    CHECK_NEAR(browser_number(page, "map.zoom"), 1.5, 1e-9);

    browser_send(
        page, "Input.dispatchMouseEvent",
        test_format("{\"type\":\"mouseWheel\",\"x\":%g,\"y\":%g,\"deltaX\":0,\"deltaY\":-200}",
                    at.x, at.y));
    double zoom = browser_number(page, "map.zoom");
    CHECK(zoom > 2);
    touch(page, "touchStart", at, 50);
    touch(page, "touchMove", at, 100);
    touch(page, "touchEnd", at, 0);
    CHECK_NEAR(browser_number(page, "map.zoom"), 2 * zoom, 0.01);
    browser_close(page);
}

TEST(the_map_opens_after_the_start_up) {
    wt_network *network = grid_network(2, 1);
    wt_frames *frames = wt_frames_create(network, 4, 1, NULL);
    const double flows[4][2] = {{0}, {90000}, {300}, {500}}, times[2] = {1, 1};
    for (size_t hour = 0; hour < 4; hour++) {
        wt_frames_add(frames, hour, (double)hour, network, flows[hour], times);
    }
    wt_page *contents = wt_page_create("Title", NULL, NULL);
    wt_page_scenario(contents, "day", frames);
    wt_page_start_up(contents, 1.5);
    write_report(contents);
    wt_frames_free(frames);
    wt_network_free(network);

    browser *page = browser_open(report, 1100, 900);
    CHECK_TEXT(browser_read(page, "#clock"), "03:00");
    CHECK_CONTAINS(browser_read(page, "#legend"), "\n500");
    browser_click(page, "#view-difference");
    CHECK_CONTAINS(browser_read(page, "#status"), "03:00 minus 02:00: the largest change is +200");
    browser_click(page, "#canvas");
    browser_press(page, "[", 219);
    browser_press(page, "[", 219);
    CHECK_CONTAINS(browser_read(page, "#status"), "start-up, not traffic");
    browser_close(page);
}

TEST(the_difference_is_alternative_minus_base) {
    wt_network *base = grid_network(2, 1), *wider = grid_network(2, 1);
    add_road(wider, "bypass", 1, 0);
    wider->links[1].closed = true;
    wt_frames *frames[] = {record_day(base, 25, 3, 50), record_day(base, 49, 3, 30),
                           record_day(wider, 25, 3, 50)};
    const char *names[] = {"base", "toll", "works"};
    wt_page *contents = wt_page_create("Title", NULL, NULL);
    for (int i = 0; i < 3; i++) {
        wt_page_scenario(contents, names[i], frames[i]);
    }
    write_report(contents);
    for (int i = 0; i < 3; i++) {
        wt_frames_free(frames[i]);
    }
    wt_network_free(base);
    wt_network_free(wider);

    browser *page = browser_open(report, 1100, 900);
    browser_click(page, "#time");
    CHECK_TEXT(browser_read(page, "#status"),
               "toll minus base at 12:00: the largest change is -240 veh/h, on link 1.");
    const char *difference = picture(page);
    browser_click(page, "#view-load");
    CHECK_CONTAINS(browser_read(page, "#status"), "the largest flow is 360 veh/h");
    CHECK(strcmp(picture(page), difference) != 0);
    browser_click(page, "#view-difference");
    browser_text(page, "document.getElementById('scenario').focus()");
    browser_press(page, "End", 35);
    CHECK_TEXT(browser_read(page, "#status"),
               "works minus base at 12:00: the largest change is +10 veh/h, on link bypass.");
    CHECK_CONTAINS(browser_read(page, "#legend"), "closed");
    browser_close(page);
}

TEST(the_map_opens_on_what_changed) {
    wt_network *network = grid_network(40, 40);
    wt_frames *frames[] = {record_day(network, 2, 2, 1), record_day(network, 2, 2, 5)};
    wt_page *contents = wt_page_create("Title", NULL, NULL);
    wt_page_scenario(contents, "base", frames[0]);
    wt_page_scenario(contents, "more", frames[1]);
    write_report(contents);
    wt_frames_free(frames[0]);
    wt_frames_free(frames[1]);
    wt_network_free(network);

    browser *page = browser_open(report, 1100, 900);
    const char *offset =
        "Math.hypot(...['x', 'y'].map(a => map.centre[a] - study.links[0].middle[a]))";
    CHECK(browser_number(page, "map.zoom") > 3 && browser_number(page, offset) < 0.01);
    browser_click(page, "#zoom-fit");
    CHECK(browser_number(page, offset) > 0.5);
    browser_click(page, "#zoom-change");
    CHECK(browser_number(page, offset) < 0.01);
    browser_close(page);
}

TEST(many_warnings_are_folded_but_a_guess_is_not) {
    wt_notes notes = {0};
    for (int i = 0; i < 20; i++) {
        wt_note(&notes, WT_NOTE_WARNING, i == 5 ? WT_GUESS_TOPIC : test_format("topic %d", i),
                (wt_place){i == 5 || i == 9 ? NULL : "net.csv", i}, "doubt %d", i);
    }
    wt_page *page = wt_page_create("Title", NULL, NULL);
    wt_page_notes(page, &notes);
    wt_notes_clear(&notes);
    write_report(page);
    CHECK_CONTAINS(read_file(report), "doubt 5.</p>\n<p class=\"warning\">Take care: doubt 9.</p>\n"
                                      "<details class=\"warning\"><summary>18 more warnings");
    CHECK_CONTAINS(read_file(report), "net.csv:19: doubt 19");
}

/* Puts `name` wherever a page takes text. */
static void fill_page(wt_page *page, const char *name) {
    wt_notes notes = {0};
    wt_note(&notes, WT_NOTE_ASSUMED, name, (wt_place){0}, "%s", name);
    wt_note(&notes, WT_NOTE_ASSUMED, name, (wt_place){0}, "%s", name);
    wt_page_notes(page, &notes);
    wt_notes_clear(&notes);
    wt_page_assumption(page, "%s", name);
    wt_page_table(page, name, (const char *const[]){name, "Change", NULL}, name);
    wt_page_cell(page, "%s", name);
    wt_page_change(page, 12345.6);
    wt_page_headline(page, name, name, name);
    wt_page_finding(page, "%s", name);
    wt_digest digest = {0};
    wt_digest_warning(&digest, "%s", name);
    wt_page_digest(page, &digest);
}

static void write_hostile_report(void) {
    sketchbook book = sketchbook_open();
    wt_page *page = wt_page_create(hostile_names[5], hostile_names[6], NULL);
    wt_network *network = wt_network_create(NULL);
    for (int i = 0; hostile_names[i]; i++) {
        REQUIRE(wt_network_add_node(network, hostile_names[i], NULL) == i);
        add_road(network, hostile_names[i], i, i / 2);
    }
    wt_frames *frames = record_day(network, 1, 1, 0);
    for (int i = 0; hostile_names[i]; i++) {
        fill_page(page, hostile_names[i]);
        wt_page_scenario(page, hostile_names[i], frames);
    }
    wt_page_finding(page, "cut \xe2\x82 and\nbroken");
    wt_bars bars = {.name = "bars", .title = hostile_names[1], .caption = hostile_names[5]};
    CHECK(wt_figures_add_bars(book.figures, &bars, &book.error));
    wt_figures_draw(book.figures);
    CHECK(wt_page_write(page, book.figures, book.output, &book.error));
    wt_page_free(page);
    wt_frames_free(frames);
    wt_network_free(network);
    sketchbook_draw(&book);
}

TEST(hostile_names_stay_text_and_fit_a_phone) {
    write_hostile_report();
    browser *page = browser_open(report, 360, 700);
    const char *findings = browser_read(page, "#findings");
    const char *assumptions = browser_read(page, "#assumptions");
    for (int i = 0; hostile_names[i]; i++) {
        const char *name = hostile_names[i];
        CHECK_CONTAINS(findings, test_format("%s\n%s\n%s\n", name, name, name));
        CHECK_CONTAINS(assumptions, test_format("Assumed: %s (2)\n%s", name, name));
        CHECK_CONTAINS(
            browser_text(page, test_format("document.querySelectorAll('table')[%d].innerText", i)),
            test_format("%s\tChange\n%s\t+12,346", name, name));
        CHECK_TEXT(
            browser_text(page, test_format("document.getElementById('scenario')[%d].text", i)),
            name);
        CHECK_TEXT(browser_text(page, test_format("study.links[%d].id", i)), name);
    }
    CHECK_CONTAINS(findings, "cut \uFFFD\uFFFD and broken");
    CHECK_TEXT(browser_text(page, "document.title"), hostile_names[5]);
    CHECK_TEXT(browser_text(page, "document.images[0].alt"), hostile_names[1]);
    CHECK(browser_number(page, "document.images[0].naturalWidth") > 0);
    CHECK_TEXT(browser_text(page, "document.querySelector('section').id"), "findings");
    CHECK(browser_number(page, "document.scripts.length") == 2);
    CHECK(browser_number(page, "document.documentElement.scrollWidth") <= 360);
    browser_close(page);
}

TEST(frames_do_not_grow_with_the_run) {
    wt_network *network = grid_network(2, 1);
    const size_t counts[] = {1, 2, 400, 401, 1441, 1442, 3841, 1000003};
    for (size_t i = 0; i < WT_COUNT(counts); i++) {
        wt_frames *frames = record_day(network, counts[i], 1, 1);
        CHECK(frames->count <= 400 && (frames->count == counts[i] || frames->count >= 200));
        CHECK(frames->hours[0] == 0 && frames->hours[frames->count - 1] == (i > 0 ? 24 : 0));
        for (size_t frame = 1; frame < frames->count; frame++) {
            CHECK(frames->hours[frame] > frames->hours[frame - 1]);
        }
        wt_frames_free(frames);
    }
    wt_network_free(network);
}

TEST(a_figure_without_room_is_named) {
    sketchbook book = sketchbook_open();
    wt_page *page = wt_page_create("Title", NULL, NULL);
    CHECK(wt_figures_add_bars(book.figures, &(wt_bars){.name = "huge", .title = "Huge"}, NULL));
    CHECK(wt_figures_add_bars(book.figures, &(wt_bars){.name = "small", .title = "Small"}, NULL));
    wt_figures_draw(book.figures);
    const char *padding = test_format("%5000000s", ""), *folder = wt_output_staging(book.output);
    write_file(test_format("%s/huge.svg", folder), padding);
    write_file(test_format("%s/huge.png", folder), padding);
    CHECK(wt_page_write(page, book.figures, book.output, &book.error));
    wt_page_free(page);
    sketchbook_draw(&book);
    CHECK_CONTAINS(read_file(report), "no room for “Huge”");
    CHECK_CONTAINS(read_file(report), "alt=\"Small\" src=\"data:image/svg+xml");
}

TEST(large_reports_stay_small) {
    report_on(grid_network(28, 28), 1441, 1); /* 3,024 links */
    CHECK(strlen(read_file(report)) < 8000000);
    report_on(grid_network(100, 100), 1441, 4); /* 39,600 links */
    CHECK(strlen(read_file(report)) < 17000000);
    CHECK(!strstr(read_file(report), "room for only"));
    report_on(grid_network(100, 100), 1441, 12);
    CHECK(strlen(read_file(report)) < 20000000);
    CHECK_CONTAINS(read_file(report), "room for only the first 9 of the 12 scenarios");
}
