/* A run whose solver goes wrong is found out. */
#include "formats/scenario/study_file.h"
#include "study/tracking/track_score.h"
#include "support/studies.h"

#include <string.h>

static const char *failure_in(const wt_notes *notes) {
    for (size_t i = 0; i < notes->group_count; i++) {
        if (notes->groups[i].level == WT_NOTE_WARNING && strstr(notes->groups[i].topic, "GLPK")) {
            return notes->groups[i].examples[0];
        }
    }
    return "";
}

static wt_origin_verdict step(wt_track *track, wt_track_score *score) {
    const wt_track_sample *sample = wt_track_step(track, NULL);
    REQUIRE(sample && sample->converged);
    wt_track_score_add(score, sample);
    return sample->origins;
}

/* The solver reads tolls once, so one that is put on behind its back makes its flows wrong: 1,500
 * of 2,000 vehicles then pay 30 minutes where they could pay 25. */
TEST(wrong_flows_fail_the_run_with_a_warning) {
    write_steady_scenario("s.ini", 2000,
                          "[run]\nhours = 1\nstep = 30min\ntoll_factor = 1\n"
                          "[tracker]\nmethod = parameter-feedback\n");
    wt_reading reading = {0};
    wt_study_request request = {write_two_roads(), "s.ini", NULL, WT_FOR_TRACK};
    wt_study *study = wt_load_study(&reading, &request, NULL);
    REQUIRE(study);
    wt_track *track = wt_track_create(study, WT_REFERENCE_AUTO, 1, &reading.notes, NULL);
    wt_track_score score;
    REQUIRE(track && wt_track_score_init(&score, 1, study->system.network->link_count, NULL));

    wt_origin_verdict verdict = step(track, &score);
    CHECK(verdict.tested == 1 && !verdict.failed && wt_track_reached_gap(&score));
    CHECK_TEXT(failure_in(&reading.notes), "");

    study->system.network->links[0].toll = 5;
    verdict = step(track, &score);
    CHECK(verdict.failed && score.tested_count == 2 && score.failed_count == 1);
    CHECK(!wt_track_reached_gap(&score));
    CHECK_NEAR(score.reference_gap, 1500.0 * 5 / (1500 * 30 + 500 * 25), 1e-7);
    CHECK_CONTAINS(failure_in(&reading.notes), "the flows at 0.5 h FAILED GLPK's check");

    wt_track_score_clear(&score);
    wt_track_free(track);
    wt_study_free(study);
    wt_reading_clear(&reading);
}

TEST(a_run_may_end_while_glpk_is_ahead_of_it) {
    wt_reading reading = {0};
    wt_study_request request = {project_file("networks/brussels-ring.graphml"), NULL, NULL,
                                WT_FOR_TRACK};
    wt_study *study = wt_load_study(&reading, &request, NULL);
    REQUIRE(study);
    wt_track *track = wt_track_create(study, WT_REFERENCE_AUTO, 2, &reading.notes, NULL);
    REQUIRE(track);
    const wt_track_sample *sample = wt_track_step(track, NULL);
    CHECK(sample && !sample->reference_flow);
    wt_track_free(track);
    wt_study_free(study);
    wt_reading_clear(&reading);
}
