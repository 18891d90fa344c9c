#include "formats/gis/polygons.h"
#include "support/network_files.h"

#include <math.h>

#define FRAME "[[[0,0],[4,0],[4,4],[0,4],[0,0]],[[1,1],[1,3],[3,3],[3,1],[1,1]]]"
#define TWO_FEATURES                                                                               \
    "{\"type\":\"FeatureCollection\",\"features\":["                                               \
    "{\"type\":\"Feature\",\"id\":7,\"properties\":{\"Name\":\"Rim\",\"jobs\":1200000},"           \
    "\"geometry\":{\"type\":\"Polygon\",\"coordinates\":" FRAME "}},"                              \
    "{\"type\":\"Feature\",\"geometry\":null},"                                                    \
    "{\"type\":\"Feature\",\"geometry\":{\"type\":\"MultiPolygon\",\"coordinates\":"               \
    "[[[[2,2],[6,2],[6,6],[2,6]]],[[[8,8],[9,8],[9,9]]]]}}]}"

static const char *refusal(const char *box_or_path, const wt_network *network) {
    wt_reading reading = {0};
    wt_area area = {0};
    wt_error error = {0};
    CHECK(!wt_load_area(&reading, box_or_path, network, &area, &error));
    wt_area_clear(&area);
    wt_reading_clear(&reading);
    return test_format("%s", error.message);
}

TEST(an_area_is_the_union_of_its_polygons_less_their_holes) {
    wt_reading reading = {0};
    wt_area area = {0};
    REQUIRE(wt_load_area(&reading, write_file("a.geojson", TWO_FEATURES),
                         &(wt_network){.geographic = true}, &area, NULL));
    const wt_point inside[] = {{0.5, 2}, {2.5, 2.5}, {3.5, 3.5}, {5, 5}, {8.9, 8.1}};
    const wt_point outside[] = {{1.5, 1.5}, {5, 1}, {8.1, 8.9}, {-1, 2}, {NAN, 2}};
    for (int i = 0; i < 5; i++) {
        CHECK(wt_area_contains(&area, inside[i]) && !wt_area_contains(&area, outside[i]));
    }
    CHECK(notes_about(&reading.notes, "features that are no polygons") == 1);
    wt_area_clear(&area);
    wt_reading_clear(&reading);
}

TEST(features_keep_their_properties) {
    wt_reading reading = {0};
    wt_source source;
    wt_polygons polygons = {0};
    REQUIRE(wt_source_read(&source, &reading, write_file("a.geojson", TWO_FEATURES), NULL));
    REQUIRE(wt_read_polygons(&source, &polygons, &reading.notes, NULL) && polygons.count == 2);
    CHECK_TEXT(wt_polygon_value(&polygons, 0, "name"), "Rim");
    CHECK_TEXT(wt_polygon_value(&polygons, 0, "jobs"), "1200000");
    CHECK_TEXT(wt_polygon_value(&polygons, 0, "id"), "7");
    CHECK_TEXT(wt_polygon_value(&polygons, 1, "name"), "");
    CHECK_NEAR(polygons.features[0].area.size, 12, 1e-12);
    CHECK_NEAR(polygons.features[1].area.middle.x, (16 * 4 + 0.5 * 26 / 3) / 16.5, 1e-12);
    wt_polygons_clear(&polygons);
    wt_source_clear(&source);
    wt_reading_clear(&reading);
}

TEST(a_ring_of_many_sides_holds_the_points_of_its_circle) {
    wt_point ring[1000];
    for (int i = 0; i < 1000; i++) {
        ring[i] = (wt_point){cos(i * M_PI / 500), sin(i * M_PI / 500)};
    }
    wt_area area = {0};
    REQUIRE(wt_area_add_ring(&area, ring, 1000, false, NULL));
    for (int i = 0; i < 1000; i++) {
        CHECK(wt_area_contains(&area, (wt_point){0.999 * ring[i].x, 0.999 * ring[i].y}));
        CHECK(!wt_area_contains(&area, (wt_point){1.001 * ring[i].x, 1.001 * ring[i].y}));
    }
    wt_area_clear(&area);
}

TEST(what_is_no_area_is_refused_with_its_cause) {
    const wt_network degrees = {.geographic = true}, feet = {.crs = "EPSG:3735"};
    CHECK_CONTAINS(refusal("4.4,50.8,4.3,50.9", &degrees), "west, south, east and north");
    CHECK_CONTAINS(refusal("4.3 50.8 4.4", &degrees), "west, south, east and north");
    CHECK_CONTAINS(refusal(write_file("a.json", "{\n\"type\":"), &degrees),
                   "a.json:2: this is not");
    CHECK_CONTAINS(refusal(write_file("a.json", "{\"type\":\"Point\"}"), &degrees), "no polygon");
    CHECK_CONTAINS(refusal(write_file("a.json", TWO_FEATURES), &feet), "network is in EPSG:3735");
    write_file("a.json", "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[900,0],[0,900]]]}");
    CHECK_CONTAINS(refusal("a.json", &degrees), "in projected coordinates");
    write_file("a.json", "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[9,\"0\"],[0,9]]]}");
    CHECK_CONTAINS(refusal("a.json", &degrees), "point 2 of a ring of feature 1");
}
