/* The reports of real runs, in a browser. */
#include "support/browser.h"

#include <string.h>

static void check_page(browser *page) {
    CHECK_TEXT(browser_text(page, "[...document.querySelectorAll('section[id]')].map(s => s.id)"),
               "findings,map,figures,assumptions");
    if (!strstr(browser_read(page, "#figures"), "install gnuplot")) {
        CHECK(browser_number(page, "document.images.length") >= 4);
    }
    CHECK(browser_number(page, "[...document.images].every(image => image.naturalWidth > 0)") == 1);
    CHECK(browser_number(page, "document.documentElement.scrollWidth <= innerWidth") == 1);

    const char *picture = "document.getElementById('canvas').toDataURL()";
    const char *whole = browser_text(page, picture);
    browser_click(page, "#zoom-in");
    CHECK(strcmp(browser_text(page, picture), whole) != 0);
}

/* At hour 32 the inflow is 3 - cos(3.2) - 0.1 cos(32 sqrt(50)) = 3.8986, and at hour 64 it is
 * 1.9081. Link 1 carries 71/83 of it. */
TEST(the_track_report_shows_the_equilibrium) {
    REQUIRE(RUN(project_file("networks/brussels.graphml"), "--out", "out").status == 0);
    browser *page = browser_open("out/report.html", 1100, 900);
    check_page(page);
    browser_click(page, "#time");
    CHECK_TEXT(browser_read(page, "#status"), "At day 2 08:00: the largest flow is 3.33 veh/h.");
    browser_click(page, "#view-difference");
    browser_text(page, "document.getElementById('against').focus()");
    browser_press(page, "End", 35);
    CHECK_TEXT(browser_read(page, "#status"),
               "day 2 08:00 minus day 3 16:00: the largest change is +1.7 veh/h, on link 1.");
    browser_close(page);
}

TEST(the_compare_report_shows_a_closure_only_in_its_window) {
    run_result run = RUN("compare", project_file("networks/brussels-ring.graphml"),
                         project_file("scenarios/weekday.ini"),
                         project_file("scenarios/viaduct-closed.ini"), "--out", "out");
    REQUIRE(run.status == 0);
    browser *page = browser_open("out/report.html", 390, 800);
    check_page(page);
    CHECK_CONTAINS(browser_read(page, "#status"), "viaduct-closed minus weekday at 0");
    CHECK_CONTAINS(browser_read(page, "#status"), "Vilvoorde viaduct");
    CHECK_CONTAINS(browser_read(page, "#legend"), "closed");
    browser_click(page, "#time");
    CHECK_CONTAINS(browser_read(page, "#status"), ": no difference.");
    CHECK(!strstr(browser_read(page, "#legend"), "closed"));
    browser_click(page, "#view-load");
    CHECK_CONTAINS(browser_read(page, "#legend"), "Flow / capacity");
    browser_close(page);
}
