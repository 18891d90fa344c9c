/* Invented GIS layers and workbooks, which ogr2ogr makes from CSV text. */
#include "formats/gis/polygons.h"
#include "support/demand_files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void run_gdal(const char *const *arguments) {
    run_result run = run_command(NULL, arguments);
    if (run.status == 127) {
        test_skip("GDAL is not installed");
    }
    REQUIRE(run.status == 0);
}

#define OGR2OGR(...) run_gdal((const char *const[]){"ogr2ogr", __VA_ARGS__, NULL})
#define MAKE_LAYER(path, csv, ...)                                                                 \
    OGR2OGR(path, write_file("in.csv", csv), "-oo", "AUTODETECT_TYPE=YES", "-oo",                  \
            "KEEP_GEOM_COLUMNS=NO", __VA_ARGS__)

static double capacity(const loaded_network *loaded, const char *id) {
    return link_called(loaded->network, id)->latency.capacity;
}

TEST(a_projected_shapefile_has_a_and_b_nodes_and_fields_by_direction) {
    MAKE_LAYER("roads.shp",
               "WKT,A,B,DIR,AB_CAP,BA_CAP,Lanes_AB,Lanes_BA,SPD,allowed_uses\n"
               "\"LINESTRING (500000 0,501000 0)\",7,8,0,1800,900,2,1,30,\n"
               "\"LINESTRING (501000 0,501000 2000)\",8,9,-1,,700,,1,60,bus\n",
               "-a_srs", "EPSG:32631");
    loaded_network loaded = network_load("roads.shp", NULL);
    REQUIRE(loaded.ok && loaded.network->link_count == 3 && loaded.network->geographic);
    CHECK(capacity(&loaded, "1") == 1800 && capacity(&loaded, "1-reverse") == 900);
    CHECK_TEXT(link_ends(loaded.network, "2"), "9>8");
    CHECK(capacity(&loaded, "2") == 700 && link_called(loaded.network, "2")->closed);
    CHECK_NEAR(node_called(loaded.network, "7")->at.x, 3, 1e-9); /* the zone's central meridian */
    CHECK_NEAR(link_called(loaded.network, "1")->latency.free_flow_time, 2, 0.01);
    network_unload(&loaded);
    REQUIRE(truncate("roads.shp", 200) == 0);
    CHECK_CONTAINS(network_refusal("roads.shp"), "damaged or cut short");
    REQUIRE(unlink("roads.dbf") == 0);
    CHECK_CONTAINS(network_refusal("roads.shp"), "there is no roads.dbf");
}

TEST(lines_alone_are_joined_at_their_ends_and_columns_may_be_named) {
    MAKE_LAYER("roads.geojson",
               "WKT,Q,V85,oneway\n\"LINESTRING (4.351 50.8,4.351 50.81,4.361 50.81)\",800,30,no\n"
               "\"LINESTRING (4.3610000001 50.81,4.361 50.8)\",600,30,yes\n"
               "\"LINESTRING (4.351 50.81,4.341 50.81)\",600,30,yes\n",
               "-a_srs", "EPSG:4326");
    loaded_network loaded =
        network_load("roads.geojson", &(wt_read_options){.columns = "capacity=q, speed_mph=V85"});
    REQUIRE(loaded.ok && loaded.network->link_count == 4);
    CHECK_TEXT(link_ends(loaded.network, "1-reverse"), "2>1");
    CHECK_TEXT(link_ends(loaded.network, "2"), "2>3");
    CHECK(capacity(&loaded, "2") == 600);
    CHECK_NEAR(link_called(loaded.network, "2")->latency.free_flow_time, 1.112 / 48.28 * 60, 1e-3);
    CHECK(notes_about(&loaded.reading.notes, "lines that meet and do not join") == 1);
    network_unload(&loaded);
}

TEST(a_column_that_is_named_must_exist) {
    write_file("net/node.csv", "node_id\n1\n2\n");
    write_file("net/link.csv", "i,j,t,c_ab,c_ba\n1,2,3,10,20\n");
    const char *cases[][2] = {{"from_node_id=i,to_node_id=j,fftt=t,capacity=c", ""},
                              {"capacity=x", "there is no column \"x\""},
                              {"width=i", "there is no field \"width\""},
                              {"i", "is not like capacity=CAP_HOUR"}};
    for (int i = 0; i < 4; i++) {
        loaded_network loaded = network_load("net", &(wt_read_options){.columns = cases[i][0]});
        CHECK_CONTAINS(loaded.error.message, cases[i][1]);
        CHECK(i == 0 ? loaded.ok && capacity(&loaded, "1-reverse") == 20 : !loaded.ok);
        network_unload(&loaded);
    }
}

TEST(a_geopackage_brings_its_nodes_and_its_polygons) {
    MAKE_LAYER("m.gpkg",
               "WKT,link_id,from_node_id,to_node_id,lanes,capacity,vdf_fftt\n"
               "\"LINESTRING (3 0,3.01 0)\",41,1,2,2,900,1\n",
               "-nln", "roads", "-nlt", "LINESTRING", "-a_srs", "EPSG:4326", "-lco", "FID=link_id");
    MAKE_LAYER("m.gpkg", "WKT,node_id,is_centroid\nPOINT (3 0),1,1\nPOINT (3.01 0),2,0\n",
               "-update", "-nln", "nodes", "-nlt", "POINT", "-a_srs", "EPSG:4326");
    MAKE_LAYER("m.gpkg",
               "WKT,name\n\"POLYGON ((499900 -99,500100 -99,500000 99,499900 -99))\",Mitte\n",
               "-update", "-nln", "wards", "-nlt", "POLYGON", "-a_srs", "EPSG:32631");
    loaded_network loaded = network_load("m.gpkg", NULL);
    REQUIRE(loaded.ok && loaded.network->zone_ids.count == 1);
    CHECK(capacity(&loaded, "41") == 1800 && !node_called(loaded.network, "1")->through);
    CHECK_CONTAINS(notes_from(&loaded.reading.notes, WT_NOTE_ASSUMED), "not read here: \"wards\"");
    wt_polygons wards = {0};
    REQUIRE(wt_load_polygons(&loaded.reading, "m.gpkg#wards", loaded.network, &wards, NULL));
    CHECK_TEXT(wt_polygon_value(&wards, 0, "name"), "Mitte");
    CHECK(wt_area_contains(&wards.features[0].area, (wt_point){3, 0}));
    wt_polygons_clear(&wards);
    network_unload(&loaded);
}

TEST(a_sheet_is_read_as_its_csv_would_be) {
    MAKE_LAYER("od.xlsx", "origin,destination,volume\n1,2,1.234\n2,1,1800\n", "-nln", "am");
    MAKE_LAYER("od.xlsx", "origin,destination,volume\n1,2,7\n", "-update", "-nln", "p m");
    loaded_demand first = demand_load("od.xlsx", NULL, NULL);
    CHECK_TEXT(first.trips, "1>2=1.234 2>1=1800");
    CHECK_CONTAINS(first.notes, "not read here: \"p m\"");
    CHECK_TEXT(demand_load("od.xlsx#p m", NULL, NULL).trips, "1>2=7");
}

TEST(a_file_must_be_what_its_name_says_and_gdal_must_be_there) {
    CHECK_CONTAINS(network_refusal(write_file("a.gpkg", "<OGRVRTDataSource></OGRVRTDataSource>")),
                   "this is not a GeoPackage");
    const char *path = test_format("%s", getenv("PATH"));
    setenv("PATH", "/nowhere", 1);
    const char *message = network_refusal(write_file("a.geojson", "{}"));
    setenv("PATH", path, 1);
    CHECK_CONTAINS(message, "install gdal-bin");
}

TEST(the_public_samples_load) {
    loaded_network loaded = network_load(public_data("gis/Final_Network.shp"), NULL);
    CHECK(loaded.ok && loaded.network->link_count == 222 && loaded.network->zone_ids.count == 24);
    network_unload(&loaded);
    loaded = network_load(public_data("gis/nauru.gpkg"), NULL);
    CHECK(loaded.ok && loaded.network->node_count == 1239);
    network_unload(&loaded);
}
