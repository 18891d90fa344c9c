/* Zones, guessed demand and developments, on the invented town and on small networks. */
#include "formats/scenario/study_file.h"
#include "support/studies.h"

#include <math.h>
#include <string.h>

#define TOWN project_file("networks/wardropton.osm")

static wt_study *load(const char *network, const char *scenario) {
    wt_reading reading = {0};
    wt_error error = {0};
    wt_study_request request = {.network = network,
                                .scenario = scenario ? write_file("s.ini", scenario) : NULL};
    wt_study *study = wt_load_study(&reading, &request, &error);
    wt_reading_clear(&reading);
    CHECK_TEXT(study ? "" : error.message, "");
    REQUIRE(study != NULL);
    return study;
}

static run_result solve(const char *scenario) {
    return RUN("solve", TOWN, write_file("s.ini", scenario), "--no-plots", "--out", "r");
}

static double trips_at(const wt_study *study, int layer, const char *zone, bool leaving) {
    const wt_network *network = study->system.network;
    int number = wt_names_find(&network->zone_ids, zone);
    REQUIRE(number >= 0);
    const wt_matrix *matrix = &study->system.matrices[layer];
    double sum = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        wt_trip trip = matrix->trips[i];
        sum += (leaving ? trip.origin : trip.destination) == network->node_of_zone[number]
                   ? trip.volume
                   : 0;
    }
    return sum;
}

/* The sum of two links in r/links.csv. */
static double bridge_flow(const char *north, const char *south) {
    return read_cell("r/links.csv", "link", north, "flow") +
           read_cell("r/links.csv", "link", south, "flow");
}

TEST(an_extract_needs_nothing_else_and_says_that_it_guesses) {
    run_result run = CHECK_STATUS(RUN("solve", TOWN, "--no-plots", "--quiet", "--out", "r"), 0);
    CHECK_CONTAINS(run.err, "rests on a guess");
    CHECK_CONTAINS(read_file("r/summary.json"), "\"demand_guessed\": true");
}

TEST(gates_carry_a_share_of_their_roads_and_through_trips) {
    wt_study *study = load(TOWN, NULL);
    CHECK(study->zoning.gate_count == 5);
    CHECK_NEAR(trips_at(study, 0, "Moor Road (north-east gate)", true), 0.3 * 1200, 1e-6);
    CHECK_NEAR(trips_at(study, 0, "Harbour Road (east gate)", false), 0.15 * 800, 1e-6);
    int first_gate = study->system.network->node_of_zone[study->zoning.zone_count];
    double through = 0, entering = 0;
    for (size_t i = 0; i < study->system.matrices[0].count; i++) {
        wt_trip trip = study->system.matrices[0].trips[i];
        entering += trip.origin >= first_gate ? trip.volume : 0;
        through += trip.origin >= first_gate && trip.destination >= first_gate ? trip.volume : 0;
    }
    CHECK_NEAR(through / entering, 0.25, 0.01);
    wt_study_free(study);
}

TEST(zones_do_not_depend_on_speeds_turns_or_closures) {
    wt_study *base = load(TOWN, NULL);
    wt_study *other = load(TOWN, "[run]\nignore_turns = yes\n[road residential]\nspeed = 10\n"
                                 "[change]\nnames = High Street\nclose = yes\n");
    const wt_network *a = base->system.network, *b = other->system.network;
    REQUIRE(a->zone_ids.count == b->zone_ids.count && a->link_count == b->link_count);
    for (int zone = 0; zone < a->zone_ids.count; zone++) {
        const char *name = wt_names_at(&a->zone_ids, zone);
        CHECK_TEXT(wt_names_at(&b->zone_ids, zone), name);
        CHECK_NEAR(trips_at(other, 0, name, true), trips_at(base, 0, name, true), 1e-9);
    }
    for (int link = 0; link < a->link_count; link++) {
        CHECK(a->links[link].from == b->links[link].from && a->links[link].to == b->links[link].to);
    }
    wt_study_free(base);
    wt_study_free(other);
}

/* A zone at the edge may send most trips by the junction that they would all pass anyway. */
TEST(connectors_share_the_trips_of_their_zone) {
    wt_study *study = load(TOWN, NULL);
    const wt_network *network = study->system.network;
    CHECK_STATUS(solve("[run]\n"), 0);
    double mean_share = 0;
    for (int zone = 0; zone < study->zoning.zone_count; zone++) {
        double trips = trips_at(study, 0, wt_names_at(&network->zone_ids, zone), true), most = 0;
        for (int link = 0; link < network->link_count; link++) {
            if (network->links[link].from == network->node_of_zone[zone]) {
                const char *id = wt_names_at(&network->link_ids, link);
                most = fmax(most, read_cell("r/links.csv", "link", id, "flow"));
            }
        }
        CHECK(most > 0 && most < 0.95 * trips && most < 200);
        mean_share += most / trips / study->zoning.zone_count;
    }
    CHECK(mean_share < 0.65);
    wt_study_free(study);
}

TEST(no_connector_takes_trips_past_a_closed_bridge) {
    CHECK_STATUS(solve("[run]\n"), 0);
    double crossing = bridge_flow("20-21-0", "21-20-0") + bridge_flow("7-8-0", "8-7-0");
    CHECK_STATUS(solve("[change]\nnames = Old Bridge\nclose = yes\n"), 0);
    CHECK(crossing > 1000);
    CHECK_NEAR(bridge_flow("7-8-0", "8-7-0"), crossing, 1e-6);
}

TEST(a_closed_gate_sends_its_trips_to_the_next) {
    run_result run = CHECK_STATUS(solve("[change]\nnames = Valley Road\nclose = yes\n"), 0);
    CHECK_CONTAINS(run.err, "cuts off \"Valley Road (south-west gate)\"");
    CHECK_CONTAINS(run.err, "at Abbey Road");
    /* Abbey Road's own 225 veh/h and Valley Road's 120, less some that go from one to the other. */
    double entering = read_cell("r/links.csv", "link", "26-28-0", "flow");
    CHECK(entering > 300 && entering < 345);
}

TEST(closing_every_bridge_is_not_made_good) {
    run_result run =
        CHECK_STATUS(solve("[change]\nnames = Old Bridge, Mill Bridge\nclose = yes\n"), 2);
    CHECK_CONTAINS(run.err, "no route from");
    CHECK(!strstr(run.err, "cuts off"));
}

static const char *write_banks(const char *south, const char *north) {
    static const char feature[] =
        "{\"type\":\"Feature\",\"properties\":{%s},\"geometry\":{\"type\":\"Polygon\","
        "\"coordinates\":[[[2.9,%s],[3.1,%s],[3.1,54.0105],[2.9,54.0105]]]}}";
    return write_file("z.geojson",
                      test_format("{\"type\":\"FeatureCollection\",\"features\":[%s,%s]}",
                                  test_format(feature, south, "53.9", "53.9"),
                                  test_format(feature, north, "54.1", "54.1")));
}

TEST(polygons_bring_their_table) {
    write_banks("\"ref\":\"#1\",\"TAZ\":7,\"households\":2000,\"jobs\":100",
                "\"TAZ\":9,\"households\":1000,\"jobs\":2000");
    wt_study *study = load(TOWN, "[demand]\nzones = z.geojson\n");
    CHECK(!study->guessed && study->zoning.zone_count == 2);
    CHECK_NEAR(trips_at(study, 0, "7", true), 0.35 * 2000 + 0.2 * 100, 1e-6);
    CHECK_NEAR(trips_at(study, 0, "9", true), 0.35 * 1000 + 0.2 * 2000, 1e-6);
    CHECK_TEXT(CHECK_STATUS(solve("[run]\nzones = z.geojson\n"), 0).err, "");
    wt_study_free(study);
}

TEST(bare_polygons_share_the_guess_or_take_a_matrix) {
    write_banks("\"name\":\"South\"", "\"name\":\"North\"");
    wt_study *automatic = load(TOWN, NULL), *study = load(TOWN, "[run]\nzones = z.geojson\n");
    CHECK(study->guessed);
    CHECK_NEAR(wt_matrix_total(&study->system.matrices[0]),
               wt_matrix_total(&automatic->system.matrices[0]), 1e-6);
    wt_study_free(study);
    wt_study_free(automatic);
    write_file("m.csv", "origin,destination,volume\nSouth,North,250\n");
    study = load(TOWN, "[run]\nzones = z.geojson\ndemand = m.csv\n");
    CHECK(!study->guessed);
    CHECK_NEAR(trips_at(study, 0, "North", false), 250, 0);
    wt_study_free(study);
}

TEST(polygons_with_one_name_are_refused) {
    write_banks("\"zone\":\"A\"", "\"zone\":\"A\"");
    CHECK_CONTAINS(CHECK_STATUS(solve("[run]\nzones = z.geojson\n"), 2).err,
                   "polygons 1 and 2 both have the zone \"A\"");
}

/* From a, b is 10 minutes away and c 15, and they draw 300 and 100 trips. */
TEST(a_development_spreads_by_gravity) {
    write_file("m.csv", "origin,destination,volume\na,b,300\nb,c,100\n");
    wt_study *study = load(write_two_roads(), "[development]\nplace = a\ntrips_out = 800\n"
                                              "[demand]\nmatrix = m.csv\n");
    const wt_matrix *added = &study->system.matrices[1];
    double to_b = 300 * exp(-1), to_c = 100 * exp(-1.5);
    REQUIRE(added->count == 2);
    CHECK_NEAR(added->trips[0].volume, 800 * to_b / (to_b + to_c), 1e-9);
    CHECK_NEAR(added->trips[1].volume, 800 * to_c / (to_b + to_c), 1e-9);
    CHECK_NEAR(wt_matrix_total(&study->system.matrices[0]), 400, 0);
    wt_study_free(study);
}

TEST(a_development_is_placed_by_street_or_point_on_top_of_the_guess) {
    static const char *const places[] = {"marsh lane", "3.0393, 54.0035"};
    wt_study *base = load(TOWN, NULL);
    for (int i = 0; i < 2; i++) {
        const char *scenario = test_format(
            "[development x]\nplace = %s\ntrips_in = 600\ntrips_out = 200\n", places[i]);
        wt_study *study = load(TOWN, scenario);
        CHECK_NEAR(wt_matrix_total(&study->system.matrices[0]),
                   wt_matrix_total(&base->system.matrices[0]), 0);
        CHECK_NEAR(wt_matrix_total(&study->system.matrices[1]), 800, 1e-9);
        wt_study_free(study);
        CHECK_CONTAINS(CHECK_STATUS(solve(scenario), 0).out,
                       "600 veh/h in and 200 out at the junction of Park Avenue and Marsh Lane");
    }
    wt_study_free(base);
}

TEST(a_street_outranks_a_zone_of_its_name) {
    write_banks("\"name\":\"Marsh Lane\"", "\"name\":\"North\"");
    run_result run =
        solve("[run]\nzones = z.geojson\n[development]\nplace = Marsh Lane\ntrips_in = 5\n");
    CHECK_CONTAINS(CHECK_STATUS(run, 0).out, "at the junction of Park Avenue and Marsh Lane");
}

TEST(a_development_says_what_it_lacks) {
    static const char *const cases[][2] = {
        {"trips_in = 5", "needs a place"},
        {"place = High Street", "needs trips_in or trips_out"},
        {"place = Hihg Street\ntrips_in = 5", "High Street"},
        {"place = 54.01, 3.02\ntrips_in = 5", "swap the two numbers"},
        {"place = High Street\ntrips_in = -5", "trips_in"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_CONTAINS(CHECK_STATUS(solve(test_format("[development]\n%s\n", cases[i][0])), 2).err,
                       cases[i][1]);
    }
}

TEST(a_network_without_buildings_is_guessed_from_its_streets) {
    CHECK_STATUS(RUN("convert", TOWN, "town.graphml"), 0);
    wt_study *study = load("town.graphml", NULL);
    CHECK(study->guessed && study->zoning.street_share == 1);
    CHECK_NEAR(trips_at(study, 0, "Moor Road (north-east gate)", true), 0.3 * 1200, 1e-6);
    wt_study_free(study);
    /* A surge alone has always been the whole demand of such a file. */
    study = load("town.graphml", "[demand x]\norigin = 20\ndestination = 8\nend = 01:00\n");
    CHECK(!study->guessed && study->system.layer_count == 1);
    wt_study_free(study);
}

TEST(public_extracts_get_a_plausible_demand) {
    static const char *const files[] = {"osm/helsinki.osm.pbf", "osm/new-york.osm.pbf",
                                        "osm/krems.osm.gz"};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        wt_study *study = load(public_data(files[i]), NULL);
        double trips = wt_matrix_total(&study->system.matrices[0]);
        CHECK(trips > 2000 && trips < 12000 && study->unreachable[0].count == 0);
        wt_study_free(study);
    }
}
