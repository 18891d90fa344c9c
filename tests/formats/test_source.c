#include "base/limits.h"
#include "support/demand_files.h"

#include <stdlib.h>
#include <string.h>

#define MARK "\xEF\xBB\xBF"

/* The text, or the refusal; then the notes. */
static const char *text_of(const char *path) {
    wt_reading reading = {0};
    wt_source source;
    wt_error error = {0};
    bool ok = wt_source_read(&source, &reading, path, &error);
    CHECK(ok ? strlen(source.text) == source.size : error.status == WT_BAD_INPUT);
    const char *text = test_format("%s%s", ok ? source.text : error.message,
                                   notes_from(&reading.notes, WT_NOTE_READ));
    wt_source_clear(&source);
    wt_reading_clear(&reading);
    return text;
}

TEST(unicode_forms_and_line_ends_give_the_same_text) {
    const char *clean = "from,to\nLiège,Łódź 🚗\n";
    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    const char *const ends[] = {"\n", "\r\n", "\r"};
    for (int i = 0; i < 15; i++) {
        const char *saved = test_format(MARK "%s", replaced(clean, "\n", ends[i % 3]));
        CHECK_TEXT(text_of(write_encoded("a", saved, encodings[i / 3])), clean);
    }
    CHECK_TEXT(text_of(write_encoded("unmarked", clean, "UTF-16LE")), clean);
    CHECK_TEXT(text_of(write_file("dos", "a\r\nb\r\n\x1A")), "a\nb\n");
    CHECK_TEXT(text_of(write_file("empty", "")), "");
}

TEST(other_bytes_are_windows_1252_with_a_note) {
    CHECK_CONTAINS(text_of(write_encoded("a", "x\nLiège €\n", "WINDOWS-1252")),
                   "x\nLiège €\na:2: the text is not UTF-8");
    CHECK_CONTAINS(text_of(write_file("mixed", "Liège Li\xE8ge \x81\n")), "Liège Liège \xC2\x81\n");
    CHECK_CONTAINS(text_of(write_file("overlong", "\xC0\xAF")), "À¯");
}

TEST(an_xml_declaration_is_followed_and_then_blanked) {
    const char *xml = "<?xml version='1.0' encoding='ISO-8859-2'?><a>Łódź</a>";
    const char *expected = "<?xml version='1.0'                      ?><a>Łódź</a>";
    CHECK_TEXT(text_of(write_encoded("a", xml, "ISO-8859-2")), expected);
    CHECK_TEXT(text_of(write_encoded("b", test_format(MARK "%s", xml), "UTF-16LE")), expected);
    CHECK_CONTAINS(text_of(write_file("c", replaced(xml, "ISO-8859-2", "runes"))), "\"runes\"");
}

TEST(what_is_not_text_is_named) {
    CHECK_CONTAINS(text_of(write_bytes("a", "one\ntwo\0", 8)), "a:2: there is a NUL byte");
    CHECK_CONTAINS(text_of(write_bytes("b", "\xFF\xFEx\0y", 5)),
                   "b:1: the text is not valid UTF-16");
    CHECK_CONTAINS(text_of(write_file("od.xlsx", "PK\3\4")), "save the sheet as CSV");
    CHECK_CONTAINS(text_of("."), "this is a folder");
    CHECK_TEXT(text_of("absent.csv"), "absent.csv: no such file");
    CHECK_CONTAINS(text_of("OD.xlsx"), "did you mean od.xlsx?");
}

TEST(a_line_past_the_limit_is_refused) {
    size_t size = 2 + WT_MAX_LINE_BYTES + 1;
    char *text = test_own(malloc(size));
    memset(text, 'x', size);
    text[1] = '\n';
    CHECK_CONTAINS(text_of(write_bytes("a", text, size)), "a:2: the line is longer than the limit");
    CHECK(strlen(text_of(write_bytes("b", text, size - 1))) == size - 1);
}

TEST(lines_are_counted_and_inputs_recorded_once) {
    wt_reading reading = {0};
    wt_source source;
    write_file("check", "123456789"); /* whose CRC-32 is the published check value */
    for (int i = 0; i < 2; i++) {
        REQUIRE(wt_source_read(&source, &reading, "check", NULL));
        wt_source_clear(&source);
    }
    REQUIRE(wt_source_read(&source, &reading, write_file("lines", "a\r\n\r\nc"), NULL));
    CHECK_TEXT(wt_source_line(&source), "a");
    CHECK_TEXT(wt_source_line(&source), "");
    CHECK_TEXT(wt_source_line(&source), "c");
    CHECK(!wt_source_line(&source) && source.place.line == 3);
    REQUIRE(reading.input_count == 2);
    CHECK(reading.inputs[0].crc32 == 0xCBF43926 && reading.inputs[1].size == 6);
    wt_source_clear(&source);
    wt_reading_clear(&reading);
}

TEST(siblings_are_found_in_any_letter_case) {
    char *found = NULL;
    write_file("net/Demand.CSV", "");
    CHECK(wt_find_in_folder("net", "demand.csv", &found, NULL));
    CHECK_TEXT(test_own(found), "net/Demand.CSV");
    CHECK(wt_find_beside("net/link.csv", "DEMAND.csv", &found, NULL));
    CHECK_TEXT(test_own(found), "net/Demand.CSV");
    CHECK(wt_find_beside("link.csv", "demand.csv", &found, NULL) && !found);
}

TEST(a_converter_that_waits_for_accents_gives_up_its_last_character) {
    CHECK_CONTAINS(text_of(write_file("a", "<?xml encoding='windows-1258'?>last")), "?>last");
}
