#include "support/demand_files.h"

static const char TRIPS[] = "1>2=1365.9 1>30=7 30>2=12000";

TEST(long_tables_as_people_save_them) {
    static const char *const saved[] = {
        "origin,destination,volume\n1,2,1365.9\n1,30,7\n30,2,12000\n",
        "o_zone_id,d_zone_id,volume\n30.0,2.0,12000\n1,2,1365.9\n2,1,0\n1,30,7",
        "orig_taz\tdest_taz\ttotal\r\n1\t2\t1365.9\r\n1\t30\t7\r\n30\t2\t12000\r\n",
        "Morning peak;;\n;;\nFrom;To;Trips (veh/h)\n1;2;1.365,9\n;;\n1;30;7\n30;2;12.000\n",
        "Remark,Demand,To Zone,From Zone\n,\"1,365.9\",2,1\nx,7,30,1\n,\"12,000\",2,30\n",
        "origin,destination,volume\n1,2,1365.9\n1,30,7\n30,2,12000\nTotal,,13372.9\n",
        "origin,destination,cars\n1,2,1365.9\n1,30,7\n30,2,12000\n",
        "origin  destination  volume\n1       2            1365.9\n1 30 7\n  30 2 12000 \n",
        "1,2,1365.9\n1,30,7\n30,2,12000\n",
    };
    for (size_t i = 0; i < sizeof saved / sizeof *saved; i++) {
        CHECK_TEXT(demand_from_text(saved[i]).trips, TRIPS);
    }
    CHECK_CONTAINS(demand_from_text(saved[5]).notes, "od.csv:5: this row is taken for totals");
    CHECK_CONTAINS(demand_from_text(saved[6]).notes, "column \"cars\" is read as the volume");
    CHECK_CONTAINS(demand_from_text(saved[8]).notes, "there is no header");
}

TEST(square_tables_go_by_id_not_by_position) {
    static const char *const saved[] = {
        ",1,2,30\n1,0,1365.9,7\n2,0,0,0\n30,0,12000,0\n",
        "zone,30,1,2\n2,,,\n30,-,-,12000\n1,7,,1365.9\n",
        "0,1.0,2.0,30.0\n1,0,1365.9,7\n2,0,0,0\n30,0,12000,0\n",
        "Trips, 2024\n;Destination;;\nOrigin;1;2;30\n1;0;1365,9;7\n2;0;0;0\n30;0;12 000;0\n",
        ",,1,2,30,\n,1,0,1365.9,7,\n,2,0,0,0,\n,30,0,12000,0,\n",
        "Row Labels,2,30,Grand Total\n1,1365.9,7,1372.9\n30,12000,,12000\nGrand Total,1,2,3\n",
    };
    for (size_t i = 0; i < sizeof saved / sizeof *saved; i++) {
        CHECK_TEXT(demand_from_text(saved[i]).trips, TRIPS);
    }
    CHECK_TEXT(demand_from_text("from/to,b,a\na,1,0\nb,0,2\n").trips, "b>a=2 a>b=1");
    CHECK_CONTAINS(demand_from_text(",1,2,3\n1,0,1,1\n").notes, "1 origins and 3 destinations");
}

TEST(bad_tables_are_named_with_their_line) {
    static const char *const cases[][2] = {
        {"o,d,volume\n1,2,-5\n", "od.csv:2: the volume from 1 to 2 is -5, which is negative"},
        {"o,d,volume\n1,2,1e300\n", "od.csv:2: the volume from 1 to 2 is 1e+300"},
        {"o,d,volume\n1,2,NaN\n", "od.csv:2: \"NaN\" in column \"volume\""},
        {"o,d,volume\n1,2,\n", "od.csv:2: column \"volume\" is empty"},
        {"o,d,volume\n1,,5\n", "od.csv:2: column 2 is empty"},
        {"o,d,volume\n1,2,5\n1,3", "od.csv:3: the file ends in the middle of this row"},
        {"o,d,cars,lorries\n1,2,5,6\n", "there is no column \"volume\""},
        {"orign,destination,volume\n1,2,5\n", "od.csv:1: this is not a demand table"},
        {"0,5,6,7\n5,0,6,7\n8,6,0,7\n9,9,9,0\n", "this is not a demand table"},
        {",1,2,1\n1,0,5,0\n", "\"1\" heads two columns"},
        {",1,,3\n1,0,5,0\n", "od.csv:2: column 3 has \"5\" but no destination"},
        {" \n", "od.csv: the file is empty"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK_CONTAINS(demand_from_text(cases[i][0]).trips, cases[i][1]);
    }
    CHECK_CONTAINS(demand_from_text("origin,destination,volume\n").notes, "holds no trips");
}

TEST(a_square_table_that_lacks_an_id_is_not_taken_for_a_list) {
    CHECK_CONTAINS(demand_from_text("zone,,2\n1,0,14\n2,30,0\n").trips, "not a demand table");
}
