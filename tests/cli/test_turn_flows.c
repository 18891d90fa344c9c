/* solve --turn-flows and --junction. */
#include "support/junction.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SOLVE(network, ...) CHECK_STATUS(RUN("solve", network, "--out", "o", __VA_ARGS__), 0)

/* A ban sends 800 veh/h round by U-turns, and the two ways round are alike. */
TEST(turns_are_on_the_users_links_at_expanded_junctions_and_others) {
    write_file("s.ini", "[turn]\nfrom = sx\nto = xw\nban = yes\n"
                        "[turn long]\nfrom = wx\nvia = xn\nto = nx\nban = yes\n");
    SOLVE(write_crossroads(), "s.ini", "--turn-flows", "--no-plots");
    CHECK(strncmp(read_file("o/turns.csv"), "node,from_link,to_link,flow,direction\n", 38) == 0);
    static const char *const expected[] = {"x sx xn straight", "x sx xe right",  "x nx xw right",
                                           "x ex xw straight", "n xn nx u-turn", "e xe ex u-turn"};
    csv_column node = read_column("o/turns.csv", "node"),
               to = read_column("o/turns.csv", "to_link");
    csv_column from = read_column("o/turns.csv", "from_link");
    csv_column direction = read_column("o/turns.csv", "direction");
    REQUIRE(node.count == 6);
    for (size_t i = 0; i < node.count; i++) {
        CHECK_TEXT(
            test_format("%s %s %s %s", node.text[i], from.text[i], to.text[i], direction.text[i]),
            expected[i]);
        CHECK_NEAR(read_column("o/turns.csv", "flow").value[i], 400, 1e-6);
    }
}

TEST(each_class_has_a_column) {
    write_file("s.ini", "[turn]\nfrom = sx\nto = xw\npenalty = 1min\nclass = car\n[class lorry]\n"
                        "[demand cars]\n[demand goods]\nclass = lorry\norigin = s\n"
                        "destination = w\nmean = 30\n");
    SOLVE(write_crossroads(), "s.ini", "--turn-flows", "--no-plots");
    CHECK(read_column("o/turns.csv", "flow").count == 1);
    CHECK_NEAR(read_cell("o/turns.csv", "node", "x", "flow"), 930, 1e-6);
    CHECK_NEAR(read_cell("o/turns.csv", "node", "x", "flow_lorry"), 30, 1e-6);
}

TEST(a_chosen_junction_is_drawn) {
    SOLVE(write_crossroads(), "--junction", "x,n");
    CHECK(file_exists("o/turns.csv") && file_exists("o/junction-2.gp"));
    CHECK_CONTAINS(read_file("o/junction.gp"), "Turning volumes at node x");
    CHECK_CONTAINS(read_file("o/junction.dat"), "\"node s\" to \"node w\": 1000 veh/h");
    CHECK_CONTAINS(CHECK_STATUS(RUN("solve", "town", "--junction", "q"), 2).err, "no node \"q\"");
}

enum {
    ANAHEIM_LINKS = 914,
    ANAHEIM_ZONES = 38
};

/* About one turn in forty is banned, and one in ten has a penalty. */
static void write_random_turns(csv_column from, csv_column to, bool *banned) {
    FILE *file = fopen("t.csv", "w");
    REQUIRE(file);
    unsigned seed = 5;
    fputs("from_link,to_link,penalty\n", file);
    for (int i = 0; i < ANAHEIM_LINKS * ANAHEIM_LINKS; i++) {
        int a = i / ANAHEIM_LINKS, b = i % ANAHEIM_LINKS;
        int draw = to.value[a] == from.value[b] ? rand_r(&seed) / 16 % 40 : 40;
        banned[i] = draw == 0;
        if (draw <= 4) {
            fprintf(file, draw == 0 ? "%d,%d,ban\n" : "%d,%d,%d\n", a + 1, b + 1, 15 * draw);
        }
    }
    fclose(file);
}

TEST(volumes_add_up_to_the_link_flows_and_take_no_banned_turn) {
    const char *network = public_data("tntp/Anaheim_net.tntp");
    SOLVE(network, "--no-plots");
    csv_column from = read_column("o/links.csv", "from"), to = read_column("o/links.csv", "to");
    bool *banned = test_own(calloc(ANAHEIM_LINKS, ANAHEIM_LINKS));
    write_random_turns(from, to, banned);
    SOLVE(network, "--no-plots", "--turns", "t.csv", "--turn-flows", "--drop-unreachable");
    csv_column in = read_column("o/turns.csv", "from_link"),
               out = read_column("o/turns.csv", "to_link");
    csv_column turning = read_column("o/turns.csv", "flow"),
               flow = read_column("o/links.csv", "flow");
    double leaving[ANAHEIM_LINKS] = {0}, entering[ANAHEIM_LINKS] = {0};
    for (size_t i = 0; i < turning.count; i++) {
        int a = (int)in.value[i] - 1, b = (int)out.value[i] - 1;
        CHECK(!banned[a * ANAHEIM_LINKS + b]);
        leaving[a] += turning.value[i];
        entering[b] += turning.value[i];
    }
    for (int link = 0; link < ANAHEIM_LINKS; link++) {
        CHECK_NEAR(leaving[link], to.value[link] > ANAHEIM_ZONES ? flow.value[link] : 0, 1e-8);
        CHECK_NEAR(entering[link], from.value[link] > ANAHEIM_ZONES ? flow.value[link] : 0, 1e-8);
    }
}
