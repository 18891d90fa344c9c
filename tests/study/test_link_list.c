/* Links by id and by street name. The streets are invented. */
#include "study/scenario/link_list.h"
#include "support/test.h"

#include <string.h>

static const char *const names[] = {"Rue du Pont - Brugstraat",
                                    "Rue du Pont - Brugstraat / Tunnel Émile - Emieltunnel",
                                    "Place du Pont - Brugplein",
                                    "Садовая улица",
                                    "Große Straße",
                                    "Οδός Ερμής",
                                    "Mill Lane, North",
                                    "",
                                    "2",
                                    NULL};

/* The ids of the chosen links, which count from 1, or the refusal. */
static const char *chosen_by(const char *list) {
    wt_error error = {0};
    wt_network *network = wt_network_create(&error);
    REQUIRE(network && wt_network_add_node(network, "n", &error) == 0);
    for (int i = 0; names[i]; i++) {
        wt_link link = {.name = wt_names_add(&network->labels, names[i], &error)};
        REQUIRE(wt_network_add_link(network, test_format("%d", i + 1), &link, &error) == i);
    }
    bool chosen[16] = {0};
    const char *ids = "";
    if (!wt_select_links(network, list, "--select", chosen, &error)) {
        ids = test_format("%s", error.message);
        memset(chosen, 0, sizeof chosen);
    }
    for (int i = 0; names[i]; i++) {
        ids = chosen[i] ? test_format("%s%d", ids, i + 1) : ids;
    }
    wt_network_free(network);
    return ids;
}

TEST(any_part_of_a_merged_or_bilingual_name_finds_the_street) {
    CHECK_TEXT(chosen_by("Rue du Pont - Brugstraat"), "12");
    CHECK_TEXT(chosen_by("Brugstraat"), "12");
    CHECK_TEXT(chosen_by("rue  du PONT"), "12");
    CHECK_TEXT(chosen_by("Emieltunnel"), "2");
}

TEST(letter_case_is_ignored_in_any_alphabet) {
    CHECK_TEXT(chosen_by("tunnel émile"), "2");
    CHECK_TEXT(chosen_by("САДОВАЯ УЛИЦА"), "4");
    CHECK_TEXT(chosen_by("GROSSE STRASSE"), "5");
    CHECK_TEXT(chosen_by("ΟΔΌΣ ΕΡΜΉΣ"), "6");
}

TEST(a_list_mixes_ids_ranges_and_names) {
    CHECK_TEXT(chosen_by("Place du Pont, Große Straße,8"), "358");
    CHECK_TEXT(chosen_by("4-6 Brugplein \"Mill Lane, North\""), "34567");
    CHECK_TEXT(chosen_by("Mill Lane, North"), "7");
    CHECK_TEXT(chosen_by("2"), "2");
}

TEST(what_finds_nothing_is_refused_with_a_suggestion) {
    CHECK_TEXT(chosen_by("Pont"), "--select: unknown link id or name \"Pont\"; did you mean "
                                  "\"Rue du Pont - Brugstraat\"?");
    CHECK_CONTAINS(chosen_by("1, Plase du Pont"), "did you mean \"Place du Pont - Brugplein\"?");
    CHECK_CONTAINS(chosen_by("8-12"), "unknown link id or name \"10\"");
    CHECK_CONTAINS(chosen_by(" , "), "names no link");
    CHECK_CONTAINS(chosen_by("/"), "unknown");
    CHECK_CONTAINS(chosen_by("\xff\xc3"), "unknown");
}
