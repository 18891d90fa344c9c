#include "assignment/solver.h"
#include "formats/save.h"
#include "support/demand_files.h"
#include "support/problems.h"

#include <math.h>

/* Beckmann's objective at equilibrium, with the network's own factors. */
static double objective_of(const wt_network *network, const wt_matrix *matrix) {
    wt_class vehicles = {1, network->toll_factor, network->distance_factor, NULL};
    wt_problem problem = {network, 1, 1, &vehicles, &(wt_layer){matrix, 0}, false};
    wt_solver_settings settings = wt_solver_defaults();
    settings.gap = 1e-12;
    settings.threads = 1;
    wt_solver *solver = wt_solver_create(&problem, &settings, NULL);
    wt_solution solution = {0};
    REQUIRE(solver && wt_solver_solve(solver, (double[]){1}, &solution, NULL));
    wt_solver_free(solver);
    return solution.objective;
}

/* Returns the warnings. */
static const char *save(wt_network *network, const wt_matrix *matrix, wt_network_format format,
                        const char *path) {
    wt_file_set files = {.replace = true};
    wt_notes notes = {0};
    wt_error error = {0};
    CHECK(wt_save_network(&(wt_network_file){.network = network}, matrix, format, path, &files,
                          &notes, &error) &&
          wt_file_set_commit(&files, &error));
    CHECK_TEXT(error.message, "");
    const char *warnings = notes_from(&notes, WT_NOTE_WARNING);
    wt_file_set_clear(&files);
    wt_notes_clear(&notes);
    return warnings;
}

static double saved_objective(const char *path, const char *demand) {
    loaded_network loaded = network_load(path, NULL);
    wt_matrix matrix = {0};
    CHECK_TEXT(loaded.error.message, "");
    REQUIRE(loaded.ok &&
            wt_load_demand(&loaded.reading, demand, loaded.network, &matrix, NULL, NULL));
    double objective = objective_of(loaded.network, &matrix);
    wt_matrix_clear(&matrix);
    network_unload(&loaded);
    return objective;
}

/* Leaves what TNTP holds exactly: no preloads, and a constant plus one power of the flow. */
static void simplify(wt_network *network) {
    for (int i = 0; i < network->link_count; i++) {
        wt_latency *latency = &network->links[i].latency;
        network->links[i].preload = 0;
        if (latency->kind > WT_BPR) {
            latency->kind = WT_BPR;
        }
        for (int power = 0; power + 1 < latency->degree; power++) {
            latency->coefficients[power] = 0;
        }
    }
}

TEST(random_networks_keep_their_equilibrium_in_every_format) {
    for (unsigned seed = 1; seed <= 12; seed++) {
        test_problem *built = problem_random(seed, 8 + (int)seed, seed % 2);
        wt_network *network = built->network;
        const wt_matrix *matrix = &built->matrices[0];
        network->toll_factor = 0.3;
        network->distance_factor = 0.1;
        for (int node = 0; seed % 3 == 0 && node < network->node_count; node += seed % 2 ? 2 : 1) {
            const char *id = test_format("%d", network->node_count - node);
            REQUIRE(wt_network_add_zone(network, id, node, NULL));
        }
        double expected = objective_of(network, matrix);
        save(network, matrix, WT_GRAPHML, "x.graphml");
        CHECK_NEAR(saved_objective("x.graphml", "x-demand.csv"), expected, 1e-10 * expected);
        save(network, matrix, WT_GMNS, "gmns");
        CHECK_NEAR(saved_objective("gmns", "gmns/demand.csv"), expected, 1e-10 * expected);

        simplify(network);
        expected = objective_of(network, matrix);
        save(network, matrix, WT_TNTP, "x_net.tntp");
        CHECK_NEAR(saved_objective("x_net.tntp", "x_trips.tntp"), expected, 1e-10 * expected);
        problem_free(built);
    }
}

TEST(gmns_demand_runs_between_zones_where_it_can) {
    test_problem *built = problem_create(3, 1);
    problem_add_link(built, 1, 2, affine_latency(1, 1));
    problem_add_trip(built, 0, 1, 2, 5);
    REQUIRE(wt_network_add_zone(built->network, "70", 1, NULL));
    save(built->network, &built->matrices[0], WT_GMNS, "gmns");
    CHECK_TEXT(read_file("gmns/demand.csv"), "o_zone_id,d_zone_id,volume\n70,2,5\n");

    REQUIRE(wt_network_add_zone(built->network, "2", 0, NULL));
    CHECK_CONTAINS(save(built->network, &built->matrices[0], WT_GMNS, "gmns"), "names nodes");
    CHECK_TEXT(read_file("gmns/demand.csv"), "origin_node,destination_node,volume\n1,2,5\n");
    problem_free(built);
}

TEST(tntp_says_what_it_cannot_hold) {
    test_problem *built = problem_create(3, 1);
    wt_latency conical = wt_latency_default(WT_CONICAL);
    conical.free_flow_time = 3;
    conical.capacity = 500;
    problem_add_link(built, 0, 2, affine_latency(1, 1))->closed = true;
    problem_add_link(built, 0, 1, conical)->preload = 40;
    problem_add_link(built, 1, 2, affine_latency(0, 2));
    built->network->nodes[2].through = false;
    const char *warnings = save(built->network, NULL, WT_TNTP, "x_net.tntp");
    CHECK_CONTAINS(warnings, "is closed, and is left out");
    CHECK_CONTAINS(warnings, "loses its preload of 40");
    CHECK_CONTAINS(warnings, "is conical; it became the BPR curve");
    CHECK_CONTAINS(warnings, "was given one of 1e-12");
    CHECK_CONTAINS(read_file("x_ids.csv"), "node,0,2\nnode,1,3\nnode,2,1\n");
    loaded_network loaded = network_load("x_net.tntp", NULL);
    REQUIRE(loaded.ok && loaded.network->link_count == 2);
    CHECK_NEAR(wt_latency_time(&loaded.network->links[0].latency, 500), 2 * 3, 1e-12);
    CHECK(!node_called(loaded.network, "1")->through && node_called(loaded.network, "2")->through);
    network_unload(&loaded);
    problem_free(built);
}

static void fill_randomly(wt_demand *demand, unsigned seed, const char *prefix) {
    int count = 2 + (int)seed;
    for (int i = 0; i < count; i++) {
        REQUIRE(wt_demand_end(demand, test_format("%s%d", prefix, (i * 37 + 5) % 101), 0, NULL) ==
                i);
    }
    for (int cell = 0; cell < count * count; cell++) {
        double volume = exp(12 * sin(seed + 7.0 * cell * cell));
        wt_trip trip = {cell / count, cell % count, cell < count || volume > 0.1 ? volume : 0};
        REQUIRE(wt_demand_add(demand, trip, 0, NULL, NULL));
    }
}

TEST(random_demand_comes_back_exactly_from_every_format) {
    for (unsigned round = 0; round < 40; round++) {
        wt_demand_format format = round % 4;
        wt_demand demand = {.path = "od"}, back = {0};
        wt_file_set files = {.replace = true};
        wt_reading reading = {0};
        fill_randomly(&demand, round / 4,
                      format == WT_DEMAND_TNTP || round % 8 < 4 ? "" : "=é, \"");
        REQUIRE(wt_save_demand(&demand, format, "od", &files, &reading.notes, NULL) &&
                wt_file_set_commit(&files, NULL));
        REQUIRE(wt_load_unbound_demand(&reading, "od", &back, NULL) &&
                wt_demand_sort(&back, NULL, NULL) && back.matrix.count == demand.matrix.count);
        for (size_t i = 0; i < back.matrix.count; i++) {
            wt_trip was = demand.matrix.trips[i], is = back.matrix.trips[i];
            CHECK_TEXT(wt_names_at(&back.ids, is.origin), wt_names_at(&demand.ids, was.origin));
            CHECK(is.destination == was.destination && is.volume == was.volume);
        }
        CHECK_TEXT(notes_from(&reading.notes, WT_NOTE_ASSUMED), "");
        wt_demand_clear(&demand);
        wt_demand_clear(&back);
        wt_file_set_clear(&files);
        wt_reading_clear(&reading);
    }
}
