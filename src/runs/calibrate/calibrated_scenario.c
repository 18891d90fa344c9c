/* calibrated.ini: the study's scenario, with its matrices written out and one more change. */
#include "runs/calibrate/calibrated_files.h"

#include "base/memory.h"
#include "base/number.h"
#include "formats/scenario/scenario_write.h"
#include "study/scenario/scenario.h"
#include "study/scenario/values.h"

#include <string.h>

enum {
    NAME_SIZE = 48
};

/* All that went into making a matrix. */
static const char *const matrix_keys[] = {
    "demand",     "matrix",         "omx_matrix",    "omx_lookup",
    "origin",     "destination",    "transpose",     "growth",
    "zones",      "household_rate", "person_rate",   "job_rate",
    "deterrence", "gate_trips",     "through_share", NULL};

const char **wt_trip_end_names(const wt_network *network, wt_error *error) {
    const char **names;
    if (!WT_NEW(names, network->node_count, error)) {
        return NULL;
    }
    for (int node = 0; network->zone_ids.count == 0 && node < network->node_count; node++) {
        names[node] = wt_names_at(&network->node_ids, node);
    }
    for (int zone = network->zone_ids.count - 1; zone >= 0; zone--) {
        names[network->node_of_zone[zone]] = wt_names_at(&network->zone_ids, zone);
    }
    return names;
}

static const char *matrix_name(char text[NAME_SIZE], const wt_road_system *system, int layer) {
    snprintf(text, NAME_SIZE, system->layer_count > 1 ? "matrix_%d" : "matrix", layer + 1);
    return text;
}

static void tabulate_matrix(const wt_matrix *matrix, const wt_network *network, const char *name,
                            const char *const *names, wt_results *results) {
    bool by_node = false;
    for (size_t i = 0; i < matrix->count; i++) {
        by_node |= !names[matrix->trips[i].origin] || !names[matrix->trips[i].destination];
    }
    wt_column columns[] = {WT_TEXT(by_node ? "origin_node" : "origin"),
                           WT_TEXT(by_node ? "destination_node" : "destination"),
                           WT_EXACT("volume", "veh/h"),
                           {0}};
    wt_result *table = wt_result_start(results, name, columns);
    for (size_t i = 0; i < 2 * matrix->count; i++) {
        const wt_trip *trip = &matrix->trips[i / 2];
        int node = i % 2 ? trip->destination : trip->origin;
        wt_result_text(table, by_node ? wt_names_at(&network->node_ids, node) : names[node]);
        if (i % 2) {
            wt_result_number(table, trip->volume);
        }
    }
    wt_result_end(table);
}

/* Trips without a route come along, for an alternative may give them one. */
static bool write_matrices(const wt_calibration_run *run, const double *intensities,
                           wt_results *results, wt_error *error) {
    const wt_road_system *system = &run->study->system;
    const char **names = wt_trip_end_names(system->network, error);
    bool ok = names != NULL;
    for (int k = 0; ok && k < system->layer_count; k++) {
        const wt_matrix *lost = &run->study->unreachable[k];
        wt_matrix matrix = {0};
        char name[NAME_SIZE];
        ok = wt_matrix_copy(&matrix, &system->matrices[k], error);
        if (intensities[k] > 0) {
            wt_calibration_apply(run->calibration, system->layers[k].class_index, &matrix);
        }
        for (size_t i = 0; ok && i < lost->count; i++) {
            ok = wt_matrix_add(&matrix, lost->trips[i], error);
        }
        if (ok) {
            tabulate_matrix(&matrix, system->network, matrix_name(name, system, k), names, results);
        }
        wt_matrix_clear(&matrix);
    }
    free((void *)names);
    return ok;
}

static bool write_sections(FILE *file, const wt_study *study, wt_error *error) {
    wt_keys keys = {0};
    char text[NAME_SIZE];
    wt_format_exact(text, study->run.at_h);
    bool ok =
        wt_keys_overlay(&keys, &study->keys, error) &&
        (study->run.at_h == 0 || wt_keys_set(&keys, "run.at", text, (wt_place){"", 0}, error));
    for (size_t s = 0, layer = 0; ok && s < keys.count; s++) {
        const wt_section *section = &keys.sections[s];
        bool is_layer = wt_section_is(section, "demand");
        if (strcmp(section->kind, "growth") != 0) {
            ok = wt_write_section(file, section,
                                  is_layer || wt_section_is(section, "run") ? matrix_keys : NULL,
                                  error);
        }
        if (wt_section_is(section, "run") && study->zoning.zone_count > 0) {
            ok = ok && wt_write_key(file, section, wt_section_key(section, "zones"), error);
        }
        if (is_layer) {
            fprintf(file, "matrix = %s.csv\n", matrix_name(text, &study->system, (int)layer++));
        }
        if (is_layer && !wt_section_key(section, "add") && !wt_layer_adds(section)) {
            fputs("add = no\n", file);
        }
    }
    wt_keys_clear(&keys);
    return ok;
}

/* An earlier calibration's change stays, and this one multiplies it. */
static bool write_speeds(FILE *file, const wt_calibration_run *run, wt_error *error) {
    wt_network lasting = *run->study->system.network;
    const wt_network *network = &lasting;
    lasting.link_count -= run->study->zoning.spare_count; /* no change can name those */
    char title[NAME_SIZE] = "change calibration";
    for (int copy = 2; wt_keys_find(&run->study->keys, title); copy++) {
        snprintf(title, sizeof title, "change calibration-%d", copy);
    }
    double *speeds = NULL, *capacities = NULL;
    bool ok = WT_NEW(speeds, network->link_count, error) &&
              WT_NEW(capacities, network->link_count, error);
    for (int link = 0; ok && link < network->link_count; link++) {
        wt_link_change change =
            wt_adjustment_of_link(&run->calibration->estimate.adjustment, network, link);
        speeds[link] = change.speed_factor;
        capacities[link] = change.capacity_factor;
    }
    if (ok) {
        fprintf(file, "\n[%s]\n", title);
        wt_write_link_list(file, "links", network, NULL);
        wt_write_link_list(file, "speed_factor", network, speeds);
        wt_write_link_list(file, "capacity_factor", network, capacities);
    }
    free(speeds);
    free(capacities);
    return ok;
}

void wt_write_calibrated_scenario(const wt_calibration_run *run, const double *intensities,
                                  wt_results *results) {
    wt_error cause = {0};
    bool ok = write_matrices(run, intensities, results, &cause),
         moved = run->calibration->rounds > 0;
    FILE *file = ok ? wt_results_open_file(results, "calibrated.ini") : NULL;
    if (file) {
        fprintf(file, "; %s\n; Its matrices are the files beside it, with any growth included.\n",
                moved ? "The scenario, calibrated to counts."
                      : "The scenario as it was, since calibration did not help.");
        ok = write_sections(file, run->study, &cause) &&
             (!moved || run->speeds == WT_FIT_NO_SPEEDS || run->calibration->estimate.keeps_roads ||
              write_speeds(file, run, &cause));
        wt_results_close_file(results, file, "calibrated.ini");
    }
    if (!ok) {
        wt_error_set(wt_results_error(results), cause.status, "%s", cause.message);
    }
}
