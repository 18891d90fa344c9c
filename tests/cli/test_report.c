/* The reports of real runs, in a browser. */
#include "support/browser.h"
#include "support/studies.h"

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

TEST(maps_and_reports_of_openstreetmap_data_carry_its_credit) {
    static const char credit[] = "(c) OpenStreetMap contributors";
    write_file("osm.graphml",
               "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>"
               "<key id='h' for='edge' attr.name='highway' attr.type='string'/>"
               "<key id='l' for='edge' attr.name='length' attr.type='string'/>"
               "<graph edgedefault='directed'><node id='a'/><node id='b'/>"
               "<edge source='a' target='b'><data key='h'>primary</data><data key='l'>900</data>"
               "</edge></graph></graphml>");
    write_steady_scenario("s.ini", 500, "");
    CHECK_STATUS(RUN("track", "osm.graphml", "s.ini", "--step", "6h", "--out", "o"), 0);
    CHECK_CONTAINS(read_file("o/map.svg"), credit);
    CHECK_CONTAINS(read_file("o/report.html"), test_format("<footer>Network data %s", credit));
    CHECK_STATUS(RUN("compare", "osm.graphml", "s.ini", "--vary", "growth=0%,5%", "--out", "o"), 0);
    CHECK_CONTAINS(read_file("o/report.html"), credit);
    CHECK_STATUS(RUN("track", write_two_roads(), "s.ini", "--step", "6h", "--out", "o"), 0);
    CHECK(strstr(read_file("o/report.html"), "OpenStreetMap") == NULL);
}
