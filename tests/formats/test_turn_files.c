/* Tables of turns and GMNS movements, in and out. support/junction.h explains the values. */
#include "support/junction.h"

#define TRY(network, ...) RUN("solve", network, "--out", "o", "--no-plots", __VA_ARGS__)
#define SOLVE(network, ...) CHECK_STATUS(TRY(network, __VA_ARGS__), 0)
#define CONVERT(...) CHECK_STATUS(RUN("convert", __VA_ARGS__), 0)

static double bypass(const char *column) {
    return read_cell("o/links.csv", "link", "bypass", column);
}

static void write_movements(const char *rows) {
    write_crossroads();
    write_file("town/movement.csv",
               test_format("mvmt_id,node_id,ib_link_id,ob_link_id,penalty,allowed_uses\n%s", rows));
}

static const char *write_two_classes(void) {
    return write_file("two.ini", "[class lorry]\n[demand cars]\n[demand goods]\nclass = lorry\n"
                                 "origin = s\ndestination = w\nmean = 30\n");
}

TEST(a_table_names_turns_by_links_or_by_nodes) {
    static const struct {
        const char *table;
        double flow;
    } cases[] = {
        {"from_link,to_link,penalty\nsx,xw,30\n", 50},
        {"From;To;Penalty (min)\nsx;xw;0,5\n", 50},
        {"from_node,via_node,to_node,penalty_min\ns,x,w,1\n", 100},
        {"from,via,to,ban,penalty\ns,x,w,,1.5min\n", 150},
        {"node,from_link,to_link,ban\nx,sx,xw,yes\n", 200},
        {"a,b,c\ns,x,w\n", 200},
        {"from_link,to_link,penalty\nsx,xw,5\nsx,xw,ban\n", 200},
        {"from_link,via_links,to_link,penalty\nsx,,xw,\nsx,xn,nx,60\nsx,xe ex,xw,30\n", 250},
        {"from_link,to_link,ban,class\nsx,xw,yes,lorry\n", 0},
        {"from_link,to_link,ban,uses\nsx,xw,yes,truck\n", 0}};
    write_crossroads();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        SOLVE("town", "--turns", write_file("t.csv", cases[i].table));
        CHECK_NEAR(bypass("flow"), cases[i].flow, 1e-3);
    }
}

TEST(a_bad_row_is_refused_with_its_line) {
    static const char *const cases[][2] = {
        {"from_link,to_link,penalty\nsx,xw,1\nsx,zz,1\n", "t.csv:3: to_link is \"zz\""},
        {"from_link,to_link,penalty\nsx,wx,1\n", "t.csv:2: links sx and wx do not meet"},
        {"from_link,to_link,penalty\nsx,xw,-1\n", "t.csv:2: the penalty of -1 s is negative"},
        {"from_link,to_link,penalty\nsx,xw,long\n", "t.csv:2: penalty is \"long\""},
        {"from_link,to_link,penalty (ms)\nsx,xw,5\n", "t.csv:2: the unit of"},
        {"from_link,to_link,ban,penalty\nsx,xw,,\n", "t.csv:2: this turn has neither"},
        {"from_link,to_link,ban,penalty\nsx,xw,yes,5\n", "t.csv:2: the ban and the penalty"},
        {"node,from_link,to_link,ban\nn,sx,xw,yes\n", "t.csv:2: link sx does not end at node n"},
        {"from_node,via_node,to_node\ns,n,w\n", "t.csv:2: no link leads from node s to node n"},
        {"from_link,to_link,wait\nsx,xw,5\n", "t.csv:1: a table of turns needs the columns ban or"},
        {"from_link,penalty\nsx,5\n", "t.csv:1: a table of turns needs the columns from_link and"}};
    write_crossroads();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        write_file("t.csv", cases[i][0]);
        CHECK_CONTAINS(CHECK_STATUS(TRY("town", "--turns", "t.csv"), 2).err, cases[i][1]);
    }
}

TEST(movements_are_the_only_turns_at_their_node) {
    write_movements("1,x,sx,xn,,\n2,x,nx,xw,30,\n");
    CHECK_CONTAINS(SOLVE("town", "--quiet").err, "none from link wx");
    CHECK_NEAR(bypass("flow"), 250, 1e-6);
    SOLVE("town", "--ignore-turns");
    CHECK_NEAR(bypass("flow"), 0, 1e-3);
    SOLVE("town", write_file("s.ini", "[turn]\nfrom = sx\nto = xw\npenalty = 30s\n"));
    CHECK_NEAR(bypass("flow"), 50, 1e-6);
}

TEST(the_quickest_lane_that_a_class_may_use_counts) {
    write_movements("1,x,sx,xw,60,light\n2,x,sx,xw,90,auto\n3,x,sx,xw,0,bus\n4,x,ex,xn,,truck\n");
    write_file("town/use_definition.csv", "use\nsov\ntruck\nbus\n");
    write_file("town/use_group.csv", "use_group,uses\nlight,sov\n");
    SOLVE("town", write_two_classes());
    CHECK_NEAR(bypass("flow_lorry"), 30, 1e-6);
    CHECK_NEAR(bypass("flow_car"), 70, 1e-6);
}

TEST(taplite_lists_only_its_bans) {
    write_movements("1,x,sx,xw,10,\n");
    write_file("town/settings.csv",
               "demand_period_starting_hours,demand_period_ending_hours\n7,8\n");
    SOLVE("town", "--quiet");
    CHECK_NEAR(bypass("flow"), 200, 1e-6);
}

TEST(a_bad_movement_is_refused_with_its_line) {
    static const char *const cases[][2] = {{"1,x,sx,zz,,\n", "movement.csv:2: ob_link_id is"},
                                           {"1,x,sx,wx,,\n", "movement.csv:2: links sx and wx"},
                                           {"1,n,sx,xw,,\n", "movement.csv:2: its links meet at"},
                                           {"1,x,sx,xw,-3,\n", "movement.csv:2: the penalty of"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        write_movements(cases[i][0]);
        CHECK_CONTAINS(CHECK_STATUS(TRY("town", "--quiet"), 2).err, cases[i][1]);
        SOLVE("town", "--ignore-turns");
    }
}

TEST(a_movement_takes_a_two_way_link_in_either_direction) {
    write_file("line/node.csv", "node_id,zone_id\na,a\nb,\nc,c\n");
    write_file("line/link.csv", "link_id,from_node_id,to_node_id,directed,latency,vdf_fftt\n"
                                "1,a,b,0,affine,1\n2,b,c,0,affine,1\n");
    write_file("line/demand.csv", "o_zone_id,d_zone_id,volume\na,c,1\nc,a,10\n");
    write_file("line/movement.csv", "node_id,ib_link_id,ob_link_id,penalty\nb,1,2,60\nb,2,1,120\n");
    SOLVE("line", "--quiet");
    CHECK_NEAR(read_json_number("o/summary.json", "total_travel_time"), 3 + 10 * 4, 1e-9);
}

TEST(convert_carries_turns_or_says_that_it_cannot) {
    write_file("t.csv", "from_link,via_links,to_link,penalty,uses\nsx,,xw,ban,\n"
                        "nx,,xw,1.234s,\nsx,,xn,ban,truck\nsx,xe,ex,ban,\n");
    CONVERT(write_crossroads(), "a.graphml", "--turns", "t.csv");
    CONVERT("a.graphml", "b.graphml");
    SOLVE("b.graphml", write_two_classes());
    CHECK_NEAR(bypass("flow"), 200 + 123.4 / 60, 1e-6);
    CHECK_NEAR(bypass("flow_lorry"), 30, 1e-6);
    CHECK_CONTAINS(CONVERT("b.graphml", "c").err, "a rule over more than one junction, so 1 of");
    CHECK_CONTAINS(read_file("c/movement.csv"), ",x,nx,xw,right,1.234,all\n");
    SOLVE("c",
          write_file("s.ini", "[run]\nbase = two.ini\n[turn]\nfrom = xe\nto = ex\nban = yes\n"));
    CHECK_NEAR(bypass("flow"), 200 + 123.4 / 60, 1e-6);
    CHECK_NEAR(bypass("flow_lorry"), 30, 1e-6);
    CHECK_CONTAINS(CONVERT("c", "d_net.tntp").err, "TNTP has no place for turns");
    CONVERT("b.graphml", "e", "--ignore-turns");
    CHECK(!file_exists("e/movement.csv"));
}

TEST(lima_runs_with_its_movements) {
    const char *movements = public_data("gmns/lima-movements/movement.csv");
    const char *const copy[] = {"cp",   "-rL", "--no-preserve=mode", public_data("gmns/lima"),
                                "lima", NULL};
    REQUIRE(run_command(NULL, copy).status == 0);
    write_file("lima/movement.csv", read_file(movements));
    SOLVE("lima", "--length-unit", "ft", "--ignore-turns");
    double free_objective = read_json_number("o/summary.json", "objective");
    CHECK_CONTAINS(SOLVE("lima", "--length-unit", "ft").out, "bans 6,031 other turns");
    CHECK(read_json_number("o/summary.json", "objective") > free_objective + 100);
}

TEST(arlington_loads_despite_a_faulty_cycle_movement) {
    run_result run = CHECK_STATUS(RUN("check", public_data("gmns/arlington")), 0);
    CHECK_CONTAINS(run.out, "movement.csv:23: left out, as not for motor vehicles");
}
