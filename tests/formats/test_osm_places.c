#include "formats/osm/land_uses.h"
#include "support/osm_files.h"

#define ROAD "w99 11 21 highway=primary\n"
#define CELL (OSM_STEP * OSM_STEP)

static wt_site total_of(const char *lines) {
    loaded_network loaded = load_extract(test_format(ROAD "%s", lines), NULL);
    wt_site total = {0};
    for (size_t i = 0; i < loaded.file.land.site_count; i++) {
        total.residents += loaded.file.land.sites[i].residents;
        total.jobs += loaded.file.land.sites[i].jobs;
    }
    network_unload(&loaded);
    return total;
}

TEST(floor_area_gives_residents_and_jobs) {
    CHECK_NEAR(total_of("w1 22 32 33 23 22 building=apartments building:levels=3\n").residents,
               3 * CELL / 45, 0.01);
    CHECK_NEAR(total_of("w1 22 32 33 23 22 building=office height=7\n").jobs, 2 * CELL / 30, 0.01);
    CHECK_NEAR(total_of("w1 22 32 33 23 22 building=garages\nn55 shop=bakery\n").jobs, 4, 0);
    CHECK_NEAR(total_of("w1 22 32 500 23 22 building=house\n").residents, 0, 0);
    wt_site courtyard =
        total_of("w1 22 52 55\nw2 22 25 55\nw3 33 34 44 43 33\n"
                 "r1 inner:w3 outer:w1 outer:w2 type=multipolygon building=retail\n");
    CHECK_NEAR(courtyard.jobs, 8 * CELL / 50, 0.01);
}

TEST(land_use_tells_what_a_building_is_or_stands_in_for_it) {
    wt_site built =
        total_of("w1 33 43 44 34 33 building=yes\nw2 22 52 55 25 22 landuse=industrial\n"
                 "w3 11 61 66 16 11 landuse=residential\n");
    CHECK(built.residents == 0);
    CHECK_NEAR(built.jobs, CELL / 100, 0.01);
    CHECK_NEAR(total_of("w1 22 52 55 22 landuse=residential\n").residents,
               4.5 * CELL * 0.15 * 2 / 55, 0.01);
}

TEST(districts_come_from_boundaries_and_named_points) {
    loaded_network loaded = load_extract(
        ROAD "n22 place=suburb name=Low\nn28 place=suburb name=High\nn88 place=village name=Far\n"
             "w1 11 51 59 19 11\nw2 33 43 44 34 33 place=quarter name=Market\n"
             "r1 outer:w1 boundary=administrative admin_level=8 name=Town\n"
             "r2 outer:w1 outer:w77 boundary=administrative admin_level=9 name=Cut\n",
        NULL);
    const wt_land *land = &loaded.file.land;
    CHECK(land->district_count == 5);
    const wt_point points[] = {
        {10.0035, 0.0035}, {10.0045, 0.002}, {10.0045, 0.007}, {10.006, 0.001}};
    const char *names[] = {"Market", "Low", "High", "Far"};
    for (int i = 0; i < 4; i++) {
        int district = wt_land_district_at(land, loaded.network, points[i]);
        REQUIRE(district >= 0);
        CHECK_TEXT(wt_names_at(&land->names, land->districts[district].name), names[i]);
    }
    network_unload(&loaded);
}

static const char *cell_of(double value) {
    return value > 0 ? test_format(" %g ", value) : " ";
}

TEST(the_manual_prints_the_table) {
    const char *manual = read_file(project_file("docs/openstreetmap.md"));
    for (const wt_land_use *use = wt_land_uses; use->name; use++) {
        CHECK_CONTAINS(manual, test_format("| %s | %g |%s|%s|%s|", use->name, use->storeys,
                                           cell_of(use->per_resident), cell_of(use->per_job),
                                           cell_of(100 * use->cover)));
    }
}
