#include "base/memory.h"
#include "report/draw/drawing.h"
#include "report/draw/shading.h"
#include "support/pictures.h"

#include <math.h>
#include <string.h>

static void forget_coordinates(wt_network *network, double value) {
    for (int node = 0; node < network->node_count; node++) {
        network->nodes[node].at = (wt_point){value, value};
    }
}

static void draw_map(wt_map map) {
    sketchbook book = sketchbook_open();
    map.name = "map";
    CHECK(wt_figures_add_map(book.figures, &map, &book.error));
    sketchbook_draw(&book);
}

TEST(colour_is_load_and_width_is_flow) {
    wt_network *network = grid_network(4, 1);
    network->links[3].latency.capacity = 900;
    network->links[4].preload = 800;
    network->links[5].latency.capacity = 0;
    wt_map map = {.network = network, .flow = (double[]){0, 400, 900, 2000, 300, 1000}};
    const char *classes[] = {"no traffic", "under 50%",   "80 to 100%",
                             "over 200%",  "100 to 130%", "no capacity given"};
    wt_shading shading = {0};
    REQUIRE(wt_shading_build(&shading, &map, NULL));
    for (int link = 0; link < 6; link++) {
        CHECK_TEXT(shading.labels[shading.shade[link]], classes[link]);
        CHECK_NEAR(shading.width[link], WT_WIDTH_STEPS * map.flow[link] / 2000, 0.5);
    }
    wt_shading_clear(&shading);
    draw_map(map);
    CHECK_CONTAINS(svg_text("out/map.svg"), "\nFlow / capacity\n");
    CHECK_CONTAINS(read_file("out/map.svg"), "rgb( 53,   8,  79)");
    wt_network_free(network);
}

TEST(a_difference_matches_links_by_id) {
    wt_network *base = grid_network(2, 1), *other = grid_network(1, 1);
    REQUIRE(wt_network_add_node(other, "2", NULL) == 1);
    add_road(other, "new", 0, 1);
    add_road(other, "2", 1, 0);
    add_road(other, "1", 0, 1);
    other->links[2].closed = true;
    draw_map((wt_map){.network = other,
                      .flow = (double[]){700, 250, 0},
                      .base_network = base,
                      .base_flow = (double[]){600, 250}});
    const char *text = svg_text("out/map.svg");
    CHECK_CONTAINS(text, "\n+700\n");
    CHECK_CONTAINS(text, "\n-600\n");
    CHECK_CONTAINS(text, "\nclosed\n");
    CHECK_CONTAINS(text, "Schematic");
    wt_network_free(base);
    wt_network_free(other);
}

TEST(hostile_node_names_stay_text) {
    wt_network *network = wt_network_create(NULL);
    for (int node = 0; hostile_names[node]; node++) {
        REQUIRE(wt_network_add_node(network, hostile_names[node], NULL) == node);
        network->nodes[node].at = (wt_point){node % 2, node};
        add_road(network, hostile_names[node], node, node > 0 ? node - 1 : 0);
    }
    draw_map((wt_map){.network = network, .flow = (double[16]){NAN, INFINITY, -1}});
    for (int node = 0; hostile_names[node]; node++) {
        CHECK_CONTAINS(svg_text("out/map.svg"), test_format("\n%s\n", hostile_names[node]));
    }
    wt_network_free(network);
}

TEST(longitude_is_shrunk_by_latitude) {
    wt_network *network = grid_network(2, 2);
    network->geographic = true;
    for (int node = 0; node < 4; node++) {
        network->nodes[node].at.y += 59.5;
    }
    wt_drawing *drawing = wt_drawing_create(network, NULL);
    CHECK_NEAR(drawing->width, 0.5, 1e-12);
    CHECK_NEAR(drawing->height, 1, 1e-12);
    CHECK_NEAR(drawing->kilometres, 111.2, 0.5);
    wt_drawing_free(drawing);
    wt_network_free(network);
}

TEST(links_keep_their_shapes_and_parallel_ones_part) {
    wt_network *network = grid_network(2, 1);
    add_road(network, "twin", 0, 1);
    add_road(network, "shaped", 0, 1);
    REQUIRE(wt_network_add_bend(network, (wt_point){0.25, 0.5}, NULL));
    wt_drawing *drawing = wt_drawing_create(network, NULL);
    const size_t *first = drawing->first_point;
    double level = drawing->node_at[0].y;
    CHECK(first[1] == 2 && drawing->two_way[0] && drawing->two_way[1]);
    CHECK(drawing->points[(first[2] + first[3]) / 2].y < level - 0.1);
    CHECK_NEAR(drawing->points[first[3] + 1].y, level + 0.5, 1e-12);
    wt_drawing_free(drawing);
    wt_network_free(network);
}

/* In a grid that lies flat, all links are about as long, and opposite corners are far apart. */
TEST(a_layout_unfolds_a_grid_and_repeats) {
    wt_network *network = grid_network(12, 12);
    forget_coordinates(network, NAN);
    wt_drawing *drawing = wt_drawing_create(network, NULL);
    forget_coordinates(network, 0);
    wt_drawing *again = wt_drawing_create(network, NULL);
    REQUIRE(drawing && again && drawing->schematic);
    const wt_point *at = drawing->node_at;
    for (int link = 0; link < network->link_count; link++) {
        int from = network->links[link].from, to = network->links[link].to;
        CHECK_NEAR(hypot(at[to].x - at[from].x, at[to].y - at[from].y) / drawing->typical_length, 1,
                   0.3);
        CHECK(at[from].x == again->node_at[from].x && at[from].y == again->node_at[from].y);
    }
    CHECK(hypot(at[143].x - at[0].x, at[143].y - at[0].y) > 13 * drawing->typical_length);
    CHECK(hypot(at[132].x - at[11].x, at[132].y - at[11].y) > 13 * drawing->typical_length);
    wt_drawing_free(drawing);
    wt_drawing_free(again);
    wt_network_free(network);
}

TEST(a_large_network_without_coordinates_says_why_it_has_no_map) {
    wt_network *network = grid_network(40, 40);
    CHECK(!wt_map_obstacle(network));
    forget_coordinates(network, NAN);
    CHECK_CONTAINS(wt_map_obstacle(network), "no coordinates");
    draw_map((wt_map){.network = network});
    CHECK(!file_exists("out/map.gp"));
    wt_network_free(network);
}

TEST(links_without_coordinates_are_counted) {
    wt_network *network = grid_network(6, 6);
    network->nodes[0].at.x = NAN;
    draw_map((wt_map){.network = network, .flow = (double[120]){0}});
    CHECK_CONTAINS(svg_text("out/map.svg"), "lack of coordinates: 4.");
    wt_network_free(network);
}
