/* A public GMNS folder, exported by ogr2ogr as a Shapefile of links alone, is the same network. */
#include "support/network_files.h"

static void export_links(void) {
    static const char script[] =
        "ogr2ogr m.gpkg \"$1\"/node.csv -oo X_POSSIBLE_NAMES=x_coord -oo Y_POSSIBLE_NAMES=y_coord"
        " && ogr2ogr -update m.gpkg \"$1\"/link.csv"
        " && ogr2ogr roads.shp m.gpkg -s_srs EPSG:4326 -t_srs EPSG:2284 -dialect sqlite -sql"
        " 'SELECT link.*, MakeLine(a.geom, b.geom) FROM link JOIN node a ON a.node_id ="
        " from_node_id JOIN node b ON b.node_id = to_node_id'";
    run_result run = run_command(
        NULL, (const char *const[]){"sh", "-c", script, "sh", public_data("roanoke"), NULL});
    if (run.status == 127) {
        test_skip("GDAL is not installed");
    }
    REQUIRE(run.status == 0);
}

TEST(roanoke_keeps_its_times_capacities_and_centroids) {
    export_links();
    loaded_network folder = network_load(public_data("roanoke"), NULL);
    loaded_network layer = network_load("roads.shp", NULL);
    REQUIRE(folder.ok && layer.ok && layer.network->link_count == folder.network->link_count);
    int different = 0;
    for (int i = 0; i < folder.network->link_count; i++) {
        const wt_link *a = &folder.network->links[i];
        const wt_link *b = link_called(layer.network, wt_names_at(&folder.network->link_ids, i));
        different += wt_latency_time(&a->latency, 1500) != wt_latency_time(&b->latency, 1500) ||
                     folder.network->nodes[a->to].through != layer.network->nodes[b->to].through;
    }
    CHECK(different == 0 && layer.network->zone_ids.count == folder.network->zone_ids.count);
    network_unload(&folder);
    network_unload(&layer);
}
