/* What a scenario's keys mean: the steps, in order, that turn them into a study. Reading the files
 * that they name is formats/scenario/study_file.h's part.
 *
 * Each step notes what is wrong as errors and goes on. It returns false only if it cannot. */
#ifndef WT_STUDY_SCENARIO_H
#define WT_STUDY_SCENARIO_H

#include "study/scenario/change_place.h"
#include "study/study.h"

/* Whether a [demand] section comes on top of the network's own demand. By default only a surge
 * does, which lasts for a while. */
bool wt_layer_adds(const wt_section *section);

/* `time_unit` in `run`, which may be NULL. */
void wt_scenario_time_unit(wt_network *network, const wt_section *run, wt_notes *notes);

/* [link] and [change] sections. New links join the system's network. */
bool wt_scenario_changes(wt_road_system *system, const wt_keys *keys, wt_area_source areas,
                         wt_notes *notes, wt_error *error);

/* `akcelik_per` in `run`, which may be NULL. Without it, warns if there are Akcelik links. */
void wt_scenario_akcelik(wt_network *network, const wt_section *run, wt_notes *notes);

/* Appends a change with the name and the window of `section`, and as yet no effect. There is room
 * for one a section after wt_scenario_changes. */
wt_change *wt_scenario_start_change(wt_road_system *system, const wt_section *section,
                                    wt_notes *notes, wt_error *error);

/* [class] sections, and the class of each layer, whose section is in `sections`. */
bool wt_scenario_classes(wt_road_system *system, const wt_keys *keys,
                         const wt_section *const *sections, wt_notes *notes, wt_error *error);

/* A layer's profile, from its section. A measured one has its `series` already. `per_pair` says
 * that the layer is one pair, so that its intensity is in veh/h. */
bool wt_scenario_profile(wt_profile *profile, const wt_section *section, bool per_pair,
                         wt_notes *notes, wt_error *error);

/* `growth` in [run], in the layers' `sections` and in [growth] sections. */
bool wt_scenario_growth(wt_road_system *system, const wt_keys *keys,
                        const wt_section *const *sections, wt_notes *notes, wt_error *error);

/* The settings of [run], and the profiles that depend on them: gives one to each layer that has
 * none, and checks the others over the span of the run. */
bool wt_scenario_run(wt_study *study, wt_purpose purpose, const wt_section *const *sections,
                     wt_notes *notes, wt_error *error);

/* Warns of changes and surges that the run misses or cuts short, and of a short run that takes the
 * night for want of a start. */
void wt_scenario_timing(const wt_study *study, wt_purpose purpose, wt_notes *notes);

/* Warns of values that are valid but likely meant in another unit, such as `duration = 45`. */
void wt_scenario_slips(const wt_study *study, wt_notes *notes);

/* Notes the trips that have no route, ever or while changes are in force, by pair and volume: as
 * errors, or as warnings under `drop_unreachable`. Moves those that never have one to
 * `study->unreachable`. */
bool wt_scenario_routes(wt_study *study, wt_purpose purpose, wt_notes *notes, wt_error *error);

#endif
