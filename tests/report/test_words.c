#include "report/words.h"
#include "support/test.h"

TEST(amounts_have_a_fitting_unit_and_number) {
    CHECK_TEXT(WT_COUNTED(1.004, "vehicle"), "1 vehicle");
    CHECK_TEXT(WT_COUNTED(1249.6, "vehicle"), "1,250 vehicles");
    CHECK_TEXT(WT_COUNTED(-1e-9, "trip"), "0 trips");
    CHECK_TEXT(WT_TIME_TAKEN(0.00412), "15 s");
    CHECK_TEXT(WT_TIME_TAKEN(0.0612), "3.7 min");
    CHECK_TEXT(WT_TIME_TAKEN(2.5), "2.5 h");
    CHECK_TEXT(WT_VEHICLE_TIME(0.25), "15 vehicle-minutes");
    CHECK_TEXT(WT_VEHICLE_TIME(1), "1 vehicle-hour");
}
