#include "base/memory.h"
#include "formats/text/timestamp.h"
#include "support/test.h"

static const char *spell(const char *text, wt_date_order order) {
    wt_timestamp stamp;
    wt_error error;
    char spelt[WT_TIMESTAMP_SIZE];
    return test_format("%s", wt_parse_timestamp(text, order, &stamp, &error)
                                 ? wt_format_timestamp(spelt, stamp.seconds, stamp.dated)
                                 : error.message);
}

TEST(many_spellings_of_one_time) {
    const char *spellings[] = {"2024-03-17 20:15",
                               "2024-03-17T20:15:00.000Z",
                               "2024/3/17 8:15 PM",
                               "17.03.2024 20.15",
                               "17/03/24 20h15",
                               "3/17/2024 8:15:00\u202fpm",
                               "17-Mar-2024 20:15+01:00",
                               "202403172015",
                               "Sunday, March 17th, 2024, 8:15 PM",
                               "20240317T201500",
                               "Sun, 17 Mar 2024 20:15:00 GMT",
                               "1710706500",
                               "1710706500000"};
    for (size_t i = 0; i < WT_COUNT(spellings); i++) {
        CHECK_TEXT(spell(spellings[i], WT_ORDER_UNKNOWN), "2024-03-17 20:15:00");
    }
}

TEST(midnight_and_noon) {
    CHECK_TEXT(spell("2024-02-28 24:00", WT_ORDER_UNKNOWN), "2024-02-29 00:00:00");
    CHECK_TEXT(spell("2024-02-28 12:05 AM", WT_ORDER_UNKNOWN), "2024-02-28 00:05:00");
    CHECK_TEXT(spell("2024-02-28 12:05 PM", WT_ORDER_UNKNOWN), "2024-02-28 12:05:00");
}

TEST(times_without_a_date_are_hours) {
    CHECK_TEXT(spell("08:15", WT_ORDER_UNKNOWN), "8.25");
    CHECK_TEXT(spell("8:15 PM", WT_ORDER_UNKNOWN), "20.25");
    CHECK_TEXT(spell("100.5", WT_ORDER_UNKNOWN), "100.5");
}

TEST(an_ambiguous_date_needs_an_order) {
    CHECK_CONTAINS(spell("01/02/2024", WT_ORDER_UNKNOWN), "--date-order");
    CHECK_TEXT(spell("01/02/2024", WT_DAY_FIRST), "2024-02-01 00:00:00");
    CHECK_TEXT(spell("01/02/2024", WT_MONTH_FIRST), "2024-01-02 00:00:00");
    CHECK(wt_date_order_shown("01/13/2024 08:00") == WT_MONTH_FIRST);
}

TEST(impossible_times_are_refused) {
    const char *texts[] = {
        "2023-02-29", "2024-13-01", "2024-01-01 25:00", "2024-01-01 08:61", "", "soon",
        "1e300",      "-3"};
    for (size_t i = 0; i < WT_COUNT(texts); i++) {
        wt_timestamp stamp;
        CHECK(!wt_parse_timestamp(texts[i], WT_ORDER_UNKNOWN, &stamp, NULL));
    }
}
