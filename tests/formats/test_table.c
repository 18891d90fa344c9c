#include "formats/text/table.h"
#include "support/demand_files.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* "name=value@line ...", with refusals and errors in their place. Frees the table. */
static const char *spell(wt_table *table, wt_reading *reading, wt_error *error) {
    const char *text = "";
    int name = table ? wt_table_require(table, "name|street", error) : -1;
    int value = name >= 0 ? wt_table_require(table, "flow", error) : -1;
    while (value >= 0 && wt_table_next(table)) {
        text = test_format("%s%s=%.10g@%ld ", text, wt_table_id(table, name),
                           wt_table_number_or(table, value, -1), wt_table_place(table).line);
    }
    bool ok = value >= 0 && wt_table_finish(table, error);
    text = test_format("%s%s%s", text, ok ? "" : error->message,
                       notes_from(&reading->notes, WT_NOTE_WARNING));
    wt_table_free(table);
    wt_reading_clear(reading);
    return text;
}

static const char *from_file(const char *path) {
    wt_reading reading = {0};
    wt_error error = {0};
    return spell(wt_table_open(&reading, path, "flow", &error), &reading, &error);
}

static const char *from_stream(const char *path) {
    wt_reading reading = {0};
    wt_error error = {0};
    FILE *file = fopen(path, "r");
    const char *text =
        spell(wt_table_from_stream(&reading, file, path, "flow", &error), &reading, &error);
    fclose(file);
    return text;
}

static const char *rows_of(const char *text) {
    return from_file(write_file("t.csv", text));
}

TEST(files_and_streams_take_the_ways_that_tables_are_saved) {
    static const char *const saved[] = {
        "\n\nname,flow\na,1.5\nb,2000\n",
        "\r\rname\tflow\ra\t1.5\rb\t2000",
        "sep=!\r\n\r\nname!flow\r\na!1.5\r\nb!2000\r\n",
        "Flows, by street;\n;\nName;FLOW\na;1,5\nb;2.000\n;\n",
        "2024 counts\n# flow in veh/h\n Flow (veh/h) | Street \n1.5|a\n2 000|b\n",
        "\xEF\xBB\xBF\n\"\",\"\"\n\"name\", \"flow\",\n\"a\", \"1.5\",\n\"b\", \"2,000\",\n",
        "\n\"Name\";\"Flow\n(veh/h)\"\na\xC2\xA0;15E-1\nb;2'000\n",
    };
    for (size_t i = 0; i < sizeof saved / sizeof *saved; i++) {
        CHECK_TEXT(rows_of(saved[i]), "a=1.5@4 b=2000@5 ");
        CHECK_TEXT(from_stream("t.csv"), "a=1.5@4 b=2000@5 ");
    }
    write_encoded("wide.txt", "\xEF\xBB\xBFname\tflow\r\nLiège Ċ\t3\r\n", "UTF-16LE");
    CHECK_TEXT(from_stream("wide.txt"), "Liège Ċ=3@2 ");
}

TEST(cells_keep_their_text) {
    CHECK_TEXT(
        rows_of("name,flow\n\"a, \"\"b\"\"\nc\",1\n5\" pipe,2\n'=x,3\n110.0,4\n#7,5\n# no\n"),
        "a, \"b\"\nc=1@2 5\" pipe=2@4 =x=3@5 110=4@6 #7=5@7 ");
    CHECK_TEXT(rows_of("# name,flow\na,NA\nb\nc,\xE2\x88\x92"
                       "2\n"),
               "a=-1@2 b=-1@3 c=-2@4 ");
}

TEST(a_mark_before_three_digits_needs_evidence) {
    CHECK_TEXT(rows_of("name,flow\na,1.234\n"), "a=1.234@2 ");
    CHECK_TEXT(rows_of("name;flow\na;1.234\nb;0,5\n"), "a=1234@2 b=0.5@3 ");
    CHECK_TEXT(rows_of("name;flow\na;1,234\nb;0,125\n"), "a=1.234@2 b=0.125@3 ");
    CHECK_TEXT(rows_of("name;flow;x\na;1.234;0.5\n"), "a=1.234@2 ");
    CHECK_TEXT(rows_of("name,flow\na,1.234\nb,\"1.234,5\"\n"), "a=1234@2 b=1234.5@3 ");
    CHECK_CONTAINS(rows_of("name;flow\na;1.234\nb;7\n"),
                   "t.csv:2: \"1.234\" in column \"flow\" is ambiguous");
    CHECK_CONTAINS(rows_of("name,flow\na,\"1,234\"\n"), "is ambiguous");
    CHECK_CONTAINS(rows_of("name;flow\na;1,234\nb;0.5\nc;0,5\n"), "is ambiguous");
}

TEST(text_is_never_taken_for_a_number) {
    static const char *const cells[] = {"inf", "1e999", "12 h", "1,23,4", "1.2.3", "0x10", "-"};
    for (size_t i = 0; i < sizeof cells / sizeof *cells; i++) {
        CHECK_CONTAINS(rows_of(test_format("name;flow\na;%s\n", cells[i])), "not a finite number");
    }
}

TEST(broken_tables_are_named_with_their_line) {
    CHECK_CONTAINS(rows_of("name,flow\na,1,5\n"), "t.csv:2: the row has 3 cells");
    CHECK_CONTAINS(rows_of("name,flow\na,1\nb"), "t.csv:3: the file ends in the middle");
    CHECK_CONTAINS(rows_of("name,flow\n\"a,1\nb,2\n"), "t.csv:2: a quote opens");
    CHECK_CONTAINS(rows_of("name,flow\n\"a,1\n\"b\",2\n"), "t.csv:2: the quotes in this row");
    CHECK_CONTAINS(rows_of("name,flow,Flow\na,1,2\n"), "columns 2 and 3 are both called");
    CHECK_TEXT(rows_of("Title\nname,speed\na,1\n"),
               "t.csv:2: there is no column \"flow\"; the header has \"name\", \"speed\"");
    CHECK_CONTAINS(
        rows_of(test_format("name,flow\n%s\n",
                            (char *)memset(test_format("%*s", 100001, ""), ',', 100000))),
        "t.csv:2: the row has more than 100000 cells");
    CHECK_TEXT(rows_of("\n,,\n"), "t.csv: the table is empty");
}

TEST(a_stream_outlasts_broken_lines) {
    static const char lines[] = "name,flow\r\n\"a,1\r\nb,2\r\n\"c\"x,3\r\nd\0,4\r\ne,5\r\n";
    const char *rows = from_stream(write_bytes("in", lines, sizeof lines - 1));
    CHECK_CONTAINS(rows, "b=2@3 e=5@6 in:2: a quote opens");
    CHECK_CONTAINS(rows, "in:4: the quotes in this row");
    CHECK_CONTAINS(rows, "in:5: there is a NUL byte");
}

/* A read past what has been sent would fail, since the pipe does not block. */
TEST(a_stream_is_not_read_ahead) {
    int ends[2];
    REQUIRE(pipe2(ends, O_NONBLOCK) == 0);
    FILE *in = fdopen(ends[0], "r");
    wt_reading reading = {0};
    CHECK(dprintf(ends[1], "Counts\r\ntime,flow\r\n") > 0);
    wt_table *table = wt_table_from_stream(&reading, in, "input", "flow", NULL);
    REQUIRE(table);
    for (int row = 1; row <= 3; row++) {
        CHECK(dprintf(ends[1], "0%d:00,%d\r\n", row, 10 * row) > 0);
        REQUIRE(wt_table_next(table));
        CHECK(wt_table_number_or(table, 1, 0) == 10 * row && !ferror(in));
    }
    close(ends[1]);
    CHECK(!wt_table_next(table) && wt_table_finish(table, NULL));
    CHECK(reading.inputs[0].size == 19 + 3 * 10);
    wt_table_free(table);
    wt_reading_clear(&reading);
    fclose(in);
}
