/* Findings, tables and the report in the words of an invented town. */
#include "support/browser.h"
#include "support/osm_files.h"
#include "support/studies.h"

#include <string.h>

/* All trips go from the west end of Église Street to its east end, four steps on. Back Lane is a
 * detour of two more steps around its middle. A long road in the north is never used. */
static const char *write_town(void) {
    write_file("od.csv", "origin,destination,volume\n11,51,300\n");
    write_file("base.ini", "[run]\ndemand = od.csv\nstart = 08:00\nhours = 2\nstep = 1h\n");
    write_file("works.ini", "[run]\nbase = base.ini\n[change w]\nnames = market\nclose = yes\n"
                            "start = 09:00\nend = 10:00\n");
    return write_extract("n11 place=suburb name=Upton\nn99 place=suburb name=Downham\n"
                         "w1 11 21 highway=primary name=Église\n"
                         "w2 21 31 41 highway=primary name=Market\n"
                         "w3 41 51 highway=primary name=Église\n"
                         "w4 21 22 32 42 41 highway=residential name=Back\n"
                         "w5 51 59 99 highway=residential name=North\n");
}

static const char *write_steady(const char *path, const char *more) {
    return write_file(path, test_format("[run]\nbase = base.ini\n%s", more));
}

TEST(solve_goes_by_street_and_district) {
    run_result run = CHECK_STATUS(RUN("solve", write_town(), "base.ini", "--out", "o"), 0);
    CHECK_CONTAINS(run.out, "Église (eastbound at Market) carries 300 veh/h");
    const char *streets = "o/streets.csv";
    CHECK(read_column(streets, "street").count == 4);
    CHECK_NEAR(read_cell(streets, "street", "Église", "flow"), 300, 1e-6);
    double length = read_cell(streets, "street", "Église", "length");
    CHECK_NEAR(read_cell(streets, "street", "Market", "length"), length, 1e-3 * length);
    CHECK_NEAR(read_cell(streets, "street", "Église", "vehicle_distance"), 300 * length, 1e-6);
    CHECK_NEAR(read_cell("o/districts.csv", "district", "Upton", "vehicle_distance"), 600 * length,
               length);
    CHECK_CONTAINS(read_file("o/links.csv"), ",osm_way,length,capacity,street\n");
    CHECK_CONTAINS(read_file("o/report.html"), "The busiest streets");
    CHECK(!strstr(read_file("o/map.svg"), ":Bold"));
}

TEST(connectors_are_not_among_the_busiest) {
    write_file("n_net.tntp", "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n"
                             "<NUMBER OF LINKS> 4\n<END OF METADATA>\n"
                             "1 3 900 1 1 0.15 4 0 0 1 ;\n4 2 900 1 1 0.15 4 0 0 1 ;\n"
                             "3 4 900 1 9 0.15 4 0 0 1 ;\n3 4 900 1 9 0.15 4 0 0 1 ;\n");
    write_file("od.csv", "origin,destination,volume\n1,2,1000\n");
    run_result run = RUN("solve", "n_net.tntp", "--demand", "od.csv", "--no-plots", "--out", "o");
    CHECK_CONTAINS(CHECK_STATUS(run, 0).out, "link 3 (3 to 4) carries 500 veh/h");
    CHECK(!strstr(run.out, "1,000 veh/h,") && !strstr(run.out, "Over capacity"));
    CHECK(read_column("o/streets.csv", "street").count == 2);
}

TEST(a_comparison_begins_with_what_was_changed) {
    static const char *const edits[][2] = {
        {"[change c]\nnames = Back, North\nspeed = 20\n", "sets the speed to 20 km/h on "},
        {"[change c]\nnames = Market\nlanes = +1\n", "adds one lane on Market."},
        {"[change c]\nnames = Market\ncapacity_factor = 0.75\n",
         "cuts the capacity by 25% on Market."},
        {"[change c]\nnames = Market\nclose = yes\nstart = 20:00\n", "changes no road and no trip"},
        {"growth = -10%\n", "lowers all demand by 10%."},
        {"distance_factor = 0.001\n", "sets distance_factor to 0.001 in [run]."},
        {"[demand shop]\nadd = yes\norigin = 11\ndestination = 51\nmean = 1\n",
         "adds 1 trip an hour for “shop”."}};
    const char *town = write_town();
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
        run_result run = RUN("compare", town, "base.ini", write_steady("s.ini", edits[i][0]),
                             "--no-plots", "--out", "o");
        CHECK_CONTAINS(CHECK_STATUS(run, 0).out, test_format("“s” %s", edits[i][1]));
    }
    run_result run = RUN("compare", town, "works.ini", "base.ini", "--no-plots", "--out", "o");
    CHECK_CONTAINS(run.out, "“base” does without the base's [change w].");

    run =
        CHECK_STATUS(RUN("compare", town, "base.ini", "works.ini", "--no-plots", "--out", "o"), 0);
    CHECK_CONTAINS(run.out, "“works” closes Market from 09:00 to 10:00.\n\nScenario");
    CHECK_CONTAINS(run.out,
                   "Traffic rises most on Back (eastbound at Market), from 0 to 300 vehicles");
    CHECK_NEAR(read_cell("o/street_changes.csv", "street", "Market", "volume_change"), -300, 1e-6);
}

static const char *search_for(browser *page, const char *text) {
    browser_click(page, "#search");
    browser_text(page, "document.getElementById('search').select()");
    browser_send(page, "Input.insertText", test_format("{\"text\":\"%s\"}", text));
    return browser_read(page, "#matches");
}

TEST(the_report_has_a_card_each_and_a_search_and_fits_a_phone) {
    const char *town = write_town(), *same = write_steady("same.ini", "");
    CHECK_STATUS(
        RUN("compare", town, "base.ini", "works.ini", same, same, same, same, "--out", "o"), 0);
    browser *page = browser_open("o/report.html", 360, 700);
    CHECK(browser_number(page, "document.querySelectorAll('.card .headlines').length") == 5);
    CHECK_TEXT(browser_read(page, ".lead"), "“works” closes Market from 09:00 to 10:00.");
    CHECK(browser_number(page, "[document.documentElement, ...document.querySelectorAll('.scroll')]"
                               ".every(part => part.scrollWidth <= part.clientWidth)") == 1);
    CHECK_TEXT(browser_read(page, "#clock"), "09:00");
    CHECK_CONTAINS(browser_read(page, "#legend"), "changed by the scenario");
    CHECK_CONTAINS(browser_text(page, "map.labelled"), "North");

    CHECK_CONTAINS(search_for(page, "EGLI"), "Église");
    browser_press(page, "Enter", 13);
    CHECK_TEXT(browser_read(page, "#found"), "Église: no change.");
    CHECK_CONTAINS(search_for(page, "nowhere"), "Nothing on this map");
    CHECK_CONTAINS(search_for(page, "upt"), "district");
    browser_click(page, "#tables td a");
    CHECK_TEXT(browser_read(page, "#found"), "Back: up to 300 veh/h more.");
    browser_close(page);
}
