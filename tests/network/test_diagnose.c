#include "network/diagnose.h"
#include "support/network_files.h"
#include "support/problems.h"

/* Nodes 0 to 5 form a one-way ring. */
static test_problem *ring_among(int node_count) {
    test_problem *built = problem_create(node_count, 1);
    for (int i = 0; i < 6; i++) {
        problem_add_link(built, i, (i + 1) % 6, affine_latency(1, 0))->length = 1;
    }
    return built;
}

static const char *findings(const wt_network *network, wt_note_level level) {
    wt_notes notes = {0};
    CHECK(wt_diagnose_network(network, "net", &notes, NULL) && notes.error_count == 0);
    const char *text = notes_from(&notes, level);
    wt_notes_clear(&notes);
    return text;
}

TEST(faults_of_connection_are_named) {
    test_problem *built = ring_among(11);
    const int ends[][2] = {{0, 6}, {7, 0}, {8, 9}, {9, 8}, {3, 3}};
    for (int i = 0; i < 5; i++) {
        problem_add_link(built, ends[i][0], ends[i][1], affine_latency(1, 0));
    }
    problem_add_link(built, 0, 10, affine_latency(1, 0))->closed = true;
    const char *text = findings(built->network, WT_NOTE_READ);
    CHECK_CONTAINS(text, "11 nodes and 12 links");
    CHECK_CONTAINS(text, "node 6 can be entered but not left");
    CHECK_CONTAINS(text, "node 7 can be left but not entered");
    CHECK_CONTAINS(text, "node 8 is in an isolated part of 2 nodes");
    CHECK_CONTAINS(text, "node 10 has no open link");
    CHECK_CONTAINS(text, "6 nodes can all reach each other; the other 5, in 4 parts");
    CHECK_CONTAINS(text, "ends where it starts");
    problem_free(built);
}

TEST(one_odd_link_is_told_from_a_wrong_unit) {
    test_problem *built = ring_among(6);
    wt_network *network = built->network;
    snprintf(network->length_unit, sizeof network->length_unit, "km");
    CHECK_TEXT(findings(network, WT_NOTE_WARNING), "");
    network->links[2].length = 10;
    CHECK_CONTAINS(findings(network, WT_NOTE_WARNING), "has a free-flow speed of 600 km/h");
    network->unit_hours = 1;
    CHECK_CONTAINS(findings(network, WT_NOTE_WARNING), "the median free-flow speed is 1 km/h");
    for (int i = 0; i < 6; i++) {
        network->links[i].length = 800;
    }
    CHECK_CONTAINS(findings(network, WT_NOTE_WARNING), "--length-unit m");
    problem_free(built);
}

TEST(the_examples_raise_no_warning) {
    const char *names[] = {"brussels", "braess", "pigou", "brussels-ring"};
    for (int i = 0; i < 4; i++) {
        loaded_network loaded =
            network_load(project_file(test_format("networks/%s.graphml", names[i])), NULL);
        REQUIRE(loaded.ok);
        CHECK_TEXT(notes_from(&loaded.reading.notes, WT_NOTE_ASSUMED), "");
        CHECK_TEXT(findings(loaded.network, WT_NOTE_WARNING), "");
        network_unload(&loaded);
    }
}
