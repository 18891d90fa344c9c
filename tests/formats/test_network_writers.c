#include "formats/results/result.h"
#include "support/network_files.h"
#include "support/problems.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

static const char *const awkward = "=\"a\" & <b>,\n`c`; Liège";

/* A random network with all that a file can say of one. */
static test_problem *decorated(unsigned seed) {
    test_problem *built = problem_random(seed, 12, true);
    wt_network *network = built->network;
    for (int i = 0; i < network->node_count; i++) {
        network->nodes[i].at = (wt_point){1e5 + i / 3.0, 2e5 - i * 7};
    }
    int odd = wt_network_add_node(network, awkward, NULL);
    wt_link link = {.from = 0, .to = 1, .latency = affine_latency(1, 0.1)};
    link.name = link.type = wt_names_add(&network->labels, awkward, NULL);
    REQUIRE(wt_network_add_link(network, awkward, &link, NULL) >= 0 &&
            wt_network_add_bend(network, (wt_point){1e5, 2e5 + 0.1}, NULL) &&
            wt_network_add_zone(network, "north", odd, NULL));
    link.to = odd;
    REQUIRE(wt_network_add_link(network, "unplaced", &link, NULL) >= 0);
    network->toll_factor = 0.02;
    snprintf(network->crs, sizeof network->crs, "EPSG:31370");
    snprintf(network->length_unit, sizeof network->length_unit, "mi");
    return built;
}

static void check_same_link(const wt_network *a, const wt_network *b, int i, double time_factor) {
    const wt_link *first = &a->links[i], *second = &b->links[i];
    CHECK_TEXT(wt_names_at(&b->link_ids, i), wt_names_at(&a->link_ids, i));
    CHECK_TEXT(wt_names_at(&b->labels, second->name), wt_names_at(&a->labels, first->name));
    CHECK_TEXT(wt_names_at(&b->labels, second->type), wt_names_at(&a->labels, first->type));
    CHECK(first->from == second->from && first->to == second->to &&
          first->closed == second->closed);
    CHECK(first->length == second->length && first->toll == second->toll);
    CHECK(first->preload == second->preload && first->bend_count == second->bend_count);
    CHECK(first->latency.kind == second->latency.kind);
    for (int flow = 0; flow < 5000; flow = 3 * flow + 1) {
        double time = time_factor * wt_latency_time(&first->latency, flow);
        CHECK_NEAR(wt_latency_time(&second->latency, flow), time,
                   time_factor == 1 ? 0 : 1e-13 * time);
    }
}

static void check_reads_back(const wt_network *a, const char *path, double time_factor) {
    loaded_network loaded = network_load(path, NULL);
    const wt_network *b = loaded.network;
    CHECK_TEXT(loaded.error.message, "");
    REQUIRE(loaded.ok && a->node_count == b->node_count && a->link_count == b->link_count);
    for (int i = 0; i < a->node_count; i++) {
        CHECK_TEXT(wt_names_at(&b->node_ids, i), wt_names_at(&a->node_ids, i));
        CHECK(a->nodes[i].through == b->nodes[i].through);
        CHECK(a->nodes[i].at.x == b->nodes[i].at.x ||
              (isnan(a->nodes[i].at.x) && isnan(b->nodes[i].at.x)));
    }
    for (int i = 0; i < a->link_count; i++) {
        check_same_link(a, b, i, time_factor);
    }
    CHECK(b->zone_ids.count == 1 && b->node_of_zone[0] == a->node_of_zone[0]);
    CHECK(b->bends[0].y == a->bends[0].y && b->toll_factor == time_factor * a->toll_factor);
    CHECK_NEAR(b->unit_hours, a->unit_hours / time_factor, 1e-15);
    CHECK_TEXT(b->crs, a->crs);
    CHECK_TEXT(b->length_unit, a->length_unit);
    network_unload(&loaded);
}

TEST(graphml_and_gmns_lose_nothing) {
    for (unsigned seed = 1; seed <= 10; seed++) {
        test_problem *built = decorated(seed);
        built->network->unit_hours = seed % 2 ? 1 : 1.0 / 60;
        wt_notes notes = {0};
        const char *paths[] = {"net.graphml", "net/node.csv", "net/link.csv", "net/config.csv"};
        FILE *files[4];
        for (int i = 0; i < 4; i++) {
            files[i] = fopen(write_file(paths[i], ""), "w");
        }
        CHECK(wt_write_graphml(&(wt_network_file){.network = built->network}, files[0], &notes,
                               NULL));
        CHECK(notes.group_count == 0);
        CHECK(wt_write_gmns(built->network, files[1], files[2], files[3], &notes, NULL));
        CHECK(notes_about(&notes, "links that other GMNS programs will misread") > 0);
        for (int i = 0; i < 4; i++) {
            fclose(files[i]);
        }
        check_reads_back(built->network, "net.graphml", 1);
        check_reads_back(built->network, "net", seed % 2 ? 60 : 1);
        wt_notes_clear(&notes);
        problem_free(built);
    }
}

static json_t *as_geojson(const wt_network *network, const double *flow, wt_notes *notes) {
    wt_results results = {wt_output_create(".", NULL), .notes = notes};
    wt_result *table = wt_result_start(
        &results, "links", (wt_column[]){WT_LINK_COLUMNS, WT_EXACT("flow", "veh/h"), {0}});
    wt_result_map(table, "links", network);
    for (int link = 0; link < network->link_count; link++) {
        wt_result_link(table, network, link);
        wt_result_number(table, flow[link]);
    }
    CHECK(wt_results_end(&results, NULL) && wt_output_commit(results.output, NULL));
    wt_results_clear(&results);
    wt_output_free(results.output);
    json_t *root = json_load_file("links.geojson", JSON_REJECT_DUPLICATES, NULL);
    REQUIRE(root);
    return root;
}

TEST(geojson_holds_shapes_texts_and_results) {
    test_problem *built = decorated(1);
    size_t count = (size_t)built->network->link_count;
    double *flow = test_own(calloc(count, sizeof *flow)), shaped_flow, bend_y, ignored;
    flow[count - 2] = 1200;
    flow[count - 1] = INFINITY;
    wt_notes notes = {0};
    json_t *root = as_geojson(built->network, flow, &notes), *features;
    const char *system, *name;
    REQUIRE(json_unpack(root, "{s:{s:{s:s}},s:o}", "crs", "properties", "name", &system, "features",
                        &features) == 0);
    CHECK_TEXT(system, "urn:ogc:def:crs:EPSG::31370");
    REQUIRE(json_unpack(json_array_get(features, count - 2), "{s:{s:s,s:f},s:{s:[[ff][ff][ff]!]}}",
                        "properties", "name", &name, "flow", &shaped_flow, "geometry",
                        "coordinates", &ignored, &ignored, &ignored, &bend_y, &ignored,
                        &ignored) == 0);
    CHECK_TEXT(name, awkward);
    CHECK(shaped_flow == 1200 && bend_y == 2e5 + 0.1);
    CHECK(json_unpack(json_array_get(features, count - 1), "{s:{s:n},s:n}", "properties", "flow",
                      "geometry") == 0);
    CHECK_CONTAINS(notes_from(&notes, WT_NOTE_WARNING), "web maps need it reprojected");
    json_decref(root);

    built->network->geographic = true;
    root = as_geojson(built->network, flow, &notes);
    CHECK(!json_object_get(root, "crs"));
    json_decref(root);
    wt_notes_clear(&notes);
    problem_free(built);
}
