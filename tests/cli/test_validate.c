#include "support/studies.h"

#include <math.h>

/* Invented: High Street runs east from w by c to e, in both directions. North Road is a divided
 * road from c to n, whose sides are 20 m apart. Each trip has one route. */
static void write_town(void) {
    write_file("town/config.csv", "long_length,speed,crs\nkm,kph,EPSG:4326\n");
    write_file("town/node.csv", "node_id,x_coord,y_coord\nw,4.00,50\nc,4.01,50\ne,4.02,50\n"
                                "up,4.0101,50.005\ndown,4.0098,50.005\nn,4.01,50.01\n");
    write_file("town/link.csv",
               "link_id,from_node_id,to_node_id,name,facility_type,length,free_speed,capacity\n"
               "wc,w,c,High Street,main,0.7,50,9000\ncw,c,w,High Street,main,0.7,50,9000\n"
               "ce,c,e,High Street,main,0.7,50,9000\nec,e,c,High Street,main,0.7,50,9000\n"
               "n1,c,up,North Road,side,0.6,50,9000\nn2,up,n,North Road,side,0.6,50,9000\n"
               "s1,n,down,North Road,side,0.6,50,9000\ns2,down,c,North Road,side,0.6,50,9000\n");
    write_file("town/demand.csv",
               "origin,destination,volume\nw,e,1000\nw,n,300\ne,w,600\nn,e,200\n");
}

static run_result validate(const char *counts) {
    write_town();
    write_file("counts.csv", counts);
    return RUN("solve", "town", "--counts", "counts.csv", "--out", "o", "--no-plots");
}

static void check_flows(const char *counts, const double *expected, size_t size) {
    CHECK_STATUS(validate(counts), 0);
    csv_column flow = read_column("o/validation.csv", "flow");
    REQUIRE(flow.count == size);
    for (size_t i = 0; i < size; i++) {
        CHECK_NEAR(flow.value[i], expected[i], 1e-3);
    }
}

#define CHECK_FLOWS(counts, ...)                                                                   \
    check_flows(counts, (const double[]){__VA_ARGS__},                                             \
                sizeof((const double[]){__VA_ARGS__}) / sizeof(double))

static double summary(const char *key) {
    return read_json_number("o/summary.json", test_format("validation.%s", key));
}

TEST(the_measures_match_a_calculation_by_hand) {
    /* The flows are 1300, 600, 300 and 1200. */
    run_result result =
        validate("link,count,screenline\nwc,1000,A\ncw,600,0\nn1,400,A\nce,1200,\n");
    CHECK_CONTAINS(CHECK_STATUS(result, 0).out, "not met");
    CHECK_NEAR(summary("percent_rmse"), 100 * sqrt((300 * 300 + 100 * 100) / 4.0) / 800, 1e-9);
    CHECK_NEAR(summary("percent_bias"), 100 * 200 / 3200.0, 1e-9);
    CHECK_NEAR(summary("slope"), 3220000 / 2960000.0, 1e-9);
    CHECK_NEAR(summary("r_squared"), 500000.0 * 500000 / (400000.0 * 690000), 1e-9);
    CHECK_NEAR(summary("percent_geh_under_5"), 50, 1e-9);
    CHECK_NEAR(summary("percent_met"), 75, 1e-9); /* n1 has a GEH of 5.3, but is within 100 */
    CHECK_NEAR(read_cell("o/validation.csv", "link", "wc", "geh"), 300 / sqrt(1150), 1e-6);
    CHECK_NEAR(read_cell("o/validation_groups.csv", "group", "A", "flow"), 1600, 1e-6);
    CHECK_NEAR(read_cell("o/validation_groups.csv", "group", "side", "percent_bias"), -25, 1e-4);
    CHECK_NEAR(read_cell("o/validation_groups.csv", "group", "250 to 700 veh/h", "counts"), 2, 0);
}

TEST(a_count_names_a_link_two_nodes_or_a_turn) {
    CHECK_FLOWS("link,direction,count\nwc,,1\nce,both,1\nn1,both,1\n", 1300, 1800, 500);
    CHECK_FLOWS("from,to,both_ways,count\nc,w,no,1\nc,e,yes,1\n", 600, 1800);
    CHECK_FLOWS("from_link,to_link,count\nwc,ce,1\nwc,n1,1\nec,n1,1\n", 1000, 300, 0);
    CHECK_FLOWS("link,from,via,to,count\n,down,c,e,1\nec,,,,1\n", 200, 600);
}

TEST(a_count_names_a_point_with_a_bearing_or_a_street) {
    CHECK_FLOWS("lon,lat,bearing,street,count\n4.005,50.0002,85,,1\n4.005,50.0002,WB,,1\n"
                "4.0101,50.0001,,north road,1\n4.0101,50.006,south,North Road,1\n",
                1300, 600, 500, 200);
}

TEST(turns_are_counted_at_a_junction_with_rules_and_by_class) {
    write_town();
    write_file("s.ini", "[class lorry]\npce = 2\n[demand cars]\n[demand lorries]\nclass = lorry\n"
                        "origin = w\ndestination = n\nmean = 40\n"
                        "[turn left]\nfrom = wc\nto = n1\npenalty = 30s\n");
    write_file("counts.csv", "link,from_link,to_link,class,count\n,wc,n1,,85\n,wc,n1,Lorry,10\n"
                             "wc,,,car,325\n");
    CHECK_STATUS(RUN("solve", "town", "s.ini", "--counts", "counts.csv", "--count-interval",
                     "15min", "--out", "o", "--no-plots"),
                 0);
    CHECK_NEAR(read_column("o/validation.csv", "flow").value[1], 40, 1e-4);
    CHECK_NEAR(summary("percent_rmse"), 0, 1e-4);
    CHECK(summary("criterion_met") == 1);
}

TEST(counts_at_several_times_give_their_mean) {
    run_result result = validate("time,link,count\n7,wc,1000\n8,wc,1400\n");
    CHECK_CONTAINS(CHECK_STATUS(result, 0).err, "each site gets its mean");
    CHECK_NEAR(read_cell("o/validation.csv", "link", "wc", "count"), 1200, 0);
}

TEST(bad_counts_are_refused_by_line) {
    static const char *const cases[][2] = {
        {"link,count\nwc,5\nxx,5\n", "counts.csv:3: the network has no link \"xx\""},
        {"link,count\nwc,-5\n", "counts.csv:2: the count -5 is negative"},
        {"link,from,to,count\nwc,,,5\n,w,c,6\n", "counts.csv:3: this repeats the count of line 2"},
        {"from,to,count\nw,e,5\n", "no link leads from node \"w\" to node \"e\""},
        {"from_link,to_link,count\nwc,ec,5\n", "so this is no turn"},
        {"x,y,bearing,count\n50,4.005,90,5\n", "see whether x is the longitude"},
        {"x,y,count\n4.005,50,5\n", "needs a bearing or a street name"},
        {"x,y,street,count\n4.005,50,Hihg Street,5\n", "did you mean"},
        {"link,class,count\nwc,bus,5\n", "no class \"bus\""},
        {"link,direction,count\nwc,2,5\n", "direction \"2\" is unknown"},
        {"place,count\nwc,5\n", "nothing says where the counts are"},
        {"link,count\n", "no counts"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_CONTAINS(CHECK_STATUS(validate(cases[i][0]), 2).err, cases[i][1]);
    }
    CHECK(!file_exists("o/links.csv"));
}

TEST(compare_validates_its_base_as_solve_does) {
    write_town();
    write_file("counts.csv", "link,count\nwc,1000\n");
    write_file("base.ini", "[run]\nstep = 6h\n");
    write_file("more.ini", "[run]\nbase = base.ini\ngrowth = 50%\n");
    CHECK_STATUS(RUN("compare", "town", "base.ini", "more.ini", "--counts", "counts.csv", "--out",
                     "o", "--no-plots"),
                 0);
    CHECK_NEAR(summary("percent_rmse"), 30, 1e-9);
}

TEST(roanoke_has_the_error_that_was_calculated_independently) {
    CHECK_STATUS(RUN("solve", public_data("roanoke"), public_data("roanoke/base.ini"), "--demand",
                     public_data("roanoke/rebuilt-demand.csv"), "--counts",
                     public_data("roanoke/counts.csv"), "--count-interval", "10h", "--out", "o",
                     "--no-plots"),
                 0);
    CHECK_NEAR(summary("percent_rmse"), 30.7, 0.05);
    CHECK_NEAR(summary("counts"), 407, 0);
}
