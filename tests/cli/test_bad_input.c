/* Bad input gets exit status 2 and a message with the place and the cause, and costs no results. */
#include "support/studies.h"

#include <string.h>

static const char *earlier_results(void) {
    CHECK_STATUS(RUN("solve", write_two_roads(), write_steady_scenario("good.ini", 2000, ""),
                     "--out", "o", "--no-plots"),
                 0);
    return read_file("o/links.csv");
}

static void check_refusal(const char *network, const char *scenario, const char *message,
                          const char *links) {
    run_result run = RUN("solve", network, scenario, "--out", "o", "--no-plots");
    CHECK_CONTAINS(CHECK_STATUS(run, 2).err, message);
    CHECK_TEXT(read_file("o/links.csv"), links);
    CHECK(file_exists("o/summary.json"));
}

static const char *spoil_network(const char *good, const char *bad) {
    const char *text = read_file("two.graphml"), *at = strstr(text, good);
    REQUIRE(at != NULL);
    return write_file("bad.graphml", test_format("%.*s%s%s", (int)(at - text), text, bad ? bad : "",
                                                 bad ? at + strlen(good) : ""));
}

TEST(bad_networks) {
    const char *links = earlier_results();
    check_refusal("nowhere.graphml", "good.ini", "nowhere.graphml", links);
    check_refusal(spoil_network("<edge id='slow'", NULL), "good.ini", "bad.graphml:", links);
    check_refusal(spoil_network(">20<", ">-20<"), "good.ini", "bad.graphml:9", links);
    check_refusal(spoil_network(">0.01<", ">-0.01<"), "good.ini", "bad.graphml:8", links);
    check_refusal(spoil_network(">20<", ">NaN<"), "good.ini", "bad.graphml:9", links);
    check_refusal(spoil_network("target='c'", "target='d'"), "good.ini", "bad.graphml:10", links);
}

/* Each follows the six lines of a good scenario. */
static const struct {
    const char *text, *message;
} bad_scenarios[] = {
    {"amplitude = 1",
     "s.ini:7: unknown key \"amplitude\" in [demand main]; did you mean \"amplitudes\"?"},
    {"hours = 2", "s.ini:7: unknown key \"hours\" in [demand main]; it belongs in a [run] section"},
    {"[chnage x]", "s.ini:7: unknown section [chnage x]; did you mean \"change\"?"},
    {"[class]", "s.ini:7: [class] needs a name"},
    {"[change x", "s.ini:7: cannot read \"[change x\""},
    {"close it", "s.ini:7: cannot read \"close it\""},
    {"mean = 3", "s.ini:7: \"mean\" is given twice"},
    {"scale = NaN", "s.ini:7: scale has \"NaN\""},
    {"scale = 0,5", "s.ini:7: scale has \"0,5\"; write a decimal point"},
    {"amplitudes = 0,1 0,2\nperiods = 24h 12h", "s.ini:7: amplitudes has \"0,1\""},
    {"amplitudes = 1 2\nperiods = 24h", "s.ini:8: [demand main] has 1 periods for 2 amplitudes"},
    {"amplitudes = 1", "s.ini:7: [demand main] has amplitudes but no periods"},
    {"amplitudes = 4000\nperiods = 24h",
     "s.ini:3: the profile of [demand main] goes negative at 08:00"},
    {"factors = 1 2", "s.ini:7: [demand main] has both mean and factors"},
    {"growth = 1.15", "s.ini:7: growth has \"1.15\"; give a percentage"},
    {"class = bus", "s.ini:7: there is no [class bus]"},
    {"[demand x]\norigin = a\ndestination = z", "s.ini:9: unknown node \"z\""},
    {"[demand x]\norigin = a", "s.ini:8: [demand x] needs a destination"},
    {"[demand x]\norigin = c\ndestination = a\nmean = 7", "no route from c to a: 7 veh/h"},
    {"[demand x]\nmatrix = nowhere.csv", "s.ini:8: "},
    {"[demand x]", "s.ini:7: no demand comes with the network"},
    {"[change x]\nlinks = fats\nclose = yes",
     "s.ini:8: unknown link \"fats\" in links; did you mean \"fast\"?"},
    {"[change x]\nlinks = 1-999999999999\nclose = yes", "s.ini:8: unknown link \"1\""},
    {"[change x]\nlinks = fast", "s.ini:7: [change x] changes nothing"},
    {"[change x]\nclose = yes", "s.ini:7: [change x] names no links"},
    {"[change x]\nlinks = fast\nclose = maybe", "s.ini:9: close has \"maybe\"; give yes or no"},
    {"[change x]\nlinks = fast\ncapacity_factor = 0", "s.ini:9: capacity_factor has \"0\""},
    {"[change x]\nlinks = fast\ntoll = 1 2", "s.ini:9: toll has 2 values for 1 links"},
    {"[change x]\nlinks = fast\nclose = yes\nstart = 10:00\nend = 07:00",
     "s.ini:11: [change x] must end after it starts"},
    {"[class car]\nbanned = motorway street", "no route from a to b"},
    {"[class car]\nbanned = tunnel", "s.ini:8: unknown link type \"tunnel\""},
    {"[link fast]\nfrom = a\nto = b\nfree_flow_time = 1", "s.ini:7: the link id \"fast\" is taken"},
    {"[link x]\nfrom = a\nto = b", "s.ini:7: [link x] needs a free_flow_time"},
    {"[run]\nstep = 0", "s.ini:8: step has \"0\""},
    {"[run]\nbase = s.ini", "s.ini:8: base = s.ini makes a cycle"},
    {"[run]\nbase = nowhere.ini", "s.ini:8: "}};

TEST(bad_scenarios) {
    const char *links = earlier_results();
    for (size_t i = 0; i < sizeof bad_scenarios / sizeof *bad_scenarios; i++) {
        check_refusal("two.graphml", write_steady_scenario("s.ini", 2000, bad_scenarios[i].text),
                      bad_scenarios[i].message, links);
    }
    check_refusal("two.graphml", "nowhere.ini", "nowhere.ini", links);
    check_refusal("two.graphml", write_file("s.ini", "hours = 1\n"), "before any section", links);
}

TEST(bases_may_lie_only_so_deep) {
    const char *links = earlier_results();
    write_steady_scenario("0.ini", 2000, "");
    for (int depth = 1; depth <= 17; depth++) {
        write_file(test_format("%d.ini", depth), test_format("[run]\nbase = %d.ini\n", depth - 1));
    }
    CHECK_STATUS(RUN("check", "two.graphml", "16.ini"), 0);
    check_refusal("two.graphml", "17.ini", "more than 16 deep", links);
}

TEST(a_slip_in_a_name_of_several_words_is_one_error) {
    write_file("s.ini", "[change x]\nnames = Vilvorde viaduct\nclose = yes\n");
    run_result run = RUN("check", project_file("networks/brussels-ring.graphml"), "s.ini");
    CHECK_CONTAINS(CHECK_STATUS(run, 2).out, "did you mean \"Vilvoorde viaduct\"?");
    CHECK_CONTAINS(run.err, "1 error found");
}

TEST(too_many_samples_are_refused) {
    write_steady_scenario("s.ini", 2000, "");
    run_result run = RUN("compare", write_two_roads(), "s.ini", "--hours", "1e5", "--step", "1s");
    CHECK_CONTAINS(CHECK_STATUS(run, 2).err, "limit of 10000000 samples");
    CHECK(!file_exists("out"));
}

TEST(check_lists_every_problem_at_once) {
    write_two_roads();
    write_file("trips.csv", "origin,destination,volume\na,b,5\nq,b,5\nc,a,9\n");
    write_file("s.ini", "[run]\nhuors = 2\n[demand]\nmatrix = trips.csv\n[change x]\nlinks = zzz\n"
                        "close = yes\n");
    run_result run = CHECK_STATUS(RUN("check", spoil_network(">20<", ">-20<"), "s.ini"), 2);
    static const char *const problems[] = {"bad.graphml:9", "s.ini:2", "s.ini:6", "trips.csv:3",
                                           "no route from c to a: 9 veh/h"};
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        CHECK_CONTAINS(run.out, problems[i]);
    }
    CHECK(!file_exists("out"));
}

TEST(check_accepts_a_network_without_demand) {
    run_result run = CHECK_STATUS(RUN("check", write_two_roads()), 0);
    CHECK_CONTAINS(run.out, "3 nodes and 3 links");
    CHECK_CONTAINS(run.out, "no demand comes with the network");
}

TEST(text_from_a_file_cannot_steer_the_terminal) {
    write_steady_scenario("s.ini", 2000, "scale = \033[2J\n");
    run_result run = CHECK_STATUS(RUN("solve", write_two_roads(), "s.ini"), 2);
    CHECK(strchr(run.err, '\033') == NULL);
}

/* A chain of 30 roads of 300 m, each taking 0.006 h: 50 km/h. */
TEST(times_in_hours_that_are_read_as_minutes_are_doubted) {
    const char *rows = "~ init_node term_node capacity length(km) free_flow_time b power\n";
    for (int node = 1; node <= 30; node++) {
        rows = test_format("%s%d %d 1000 0.3 0.006 0.15 4\n", rows, node, node + 1);
    }
    write_file("x_net.tntp", rows);
    write_file("od.csv", "origin,destination,volume\n1,31,100\n");
    run_result result = RUN("solve", "x_net.tntp", "--demand", "od.csv", "--no-plots");
    CHECK(result.status == 0);
    CHECK_CONTAINS(result.err, "30 links take under a second");
    result = RUN("check", "x_net.tntp", "--demand", "od.csv", "--set", "time_unit=h");
    CHECK_CONTAINS(result.out, "the median free-flow speed is 50 km/h");
    CHECK_CONTAINS(result.out, "0 warnings");
}
