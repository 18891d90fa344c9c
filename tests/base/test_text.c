#include "base/csv.h"
#include "base/names.h"
#include "base/notes.h"
#include "base/text.h"
#include "support/files.h"

#include <math.h>

TEST(slips_suggest_the_nearest_word) {
    const char *const keys[] = {"amplitudes", "periods", "peaks", "mean", NULL};
    CHECK_TEXT(wt_text_nearest("amplitude", keys), "amplitudes");
    CHECK_TEXT(wt_text_nearest("PAEKS", keys), "peaks");
    CHECK_TEXT(wt_text_nearest("ampl", keys), "amplitudes");
    CHECK(wt_text_nearest("colour", keys) == NULL);
}

TEST(paths_are_relative_to_their_file) {
    CHECK_TEXT(test_own(wt_path_beside("a/b.ini", "../c.csv", NULL)), "a/../c.csv");
    CHECK_TEXT(test_own(wt_path_beside("b.ini", "c.csv", NULL)), "c.csv");
    CHECK_TEXT(test_own(wt_path_beside("a/b.ini", "/c.csv", NULL)), "/c.csv");
}

TEST(names_keep_their_numbers) {
    wt_names names = {0};
    for (int i = 0; i < 2000; i++) {
        CHECK(wt_names_add(&names, test_format("n%d", i % 1000), NULL) == i % 1000);
    }
    CHECK(wt_names_find(&names, "n777") == 777 && wt_names_find(&names, "N777") == -1);
    CHECK_TEXT(wt_names_at(&names, 999), "n999");
    wt_names_clear(&names);
}

TEST(notes_count_everything_and_keep_the_first_few) {
    wt_notes notes = {0};
    wt_error error;
    wt_note(&notes, WT_NOTE_WARNING, "odd", (wt_place){0}, "odd");
    CHECK(wt_notes_pass(&notes, &error));
    for (long line = 1; line <= 50; line++) {
        wt_note(&notes, WT_NOTE_ERROR, "bad rows", (wt_place){"a.csv", line}, "bad %g", 1.5);
    }
    CHECK(!wt_notes_pass(&notes, &error) && error.status == WT_BAD_INPUT);
    CHECK_TEXT(error.message, "a.csv:1: bad 1.5");
    CHECK(notes.groups[1].count == 50 && notes.groups[1].example_count == WT_NOTE_EXAMPLES);
    wt_notes_clear(&notes);
}

TEST(csv_text_never_becomes_a_formula_and_reads_back) {
    const char *texts[] = {"=1+1", "'=x", "@a", "-5", "-x", "a,\"b\"\nc", " d ", "'t Zand"};
    const char *cells[] = {"'=1+1", "''=x", "'@a", "-5", "'-x", "a,\"b\"\nc", " d ", "'t Zand"};
    wt_csv csv = {.file = fopen("t.csv", "w")};
    REQUIRE(csv.file != NULL);
    wt_csv_plain(&csv, "text,number");
    for (int i = 0; i < 8; i++) {
        wt_csv_end_row(&csv);
        wt_csv_text(&csv, texts[i]);
        wt_csv_number(&csv, i ? 1.0 / i : NAN);
    }
    fclose(csv.file);
    csv_column text = read_column("t.csv", "text"), number = read_column("t.csv", "number");
    REQUIRE(text.count == 8 && number.count == 8);
    for (int i = 0; i < 8; i++) {
        CHECK_TEXT(text.text[i], cells[i]);
        CHECK_TEXT(wt_csv_unguard(text.text[i]), texts[i]);
        CHECK(i ? number.value[i] == 1.0 / i : !number.text[i][0]);
    }
}
