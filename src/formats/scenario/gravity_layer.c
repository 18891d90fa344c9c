#include "formats/scenario/gravity_layer.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "formats/demand/zone_table.h"
#include "formats/scenario/scenario_file.h"
#include "study/scenario/values.h"
#include "study/zoning/through.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

static const struct {
    const char *name;
    size_t offset;
    double below;
} rates[] = {{"household_rate", offsetof(wt_gravity_settings, household_rate), 1000},
             {"person_rate", offsetof(wt_gravity_settings, person_rate), 1000},
             {"job_rate", offsetof(wt_gravity_settings, job_rate), 1000},
             {"deterrence", offsetof(wt_gravity_settings, deterrence), 10},
             {"gate_trips", offsetof(wt_gravity_settings, gate_trips), 1e6},
             {"through_share", offsetof(wt_gravity_settings, through_share), 1}};

static wt_gravity_settings read_settings(const wt_section *section, wt_notes *notes) {
    wt_gravity_settings settings = wt_gravity_defaults();
    for (size_t i = 0; i < WT_COUNT(rates); i++) {
        double *setting = (double *)((char *)&settings + rates[i].offset);
        double value = wt_section_value(section, rates[i].name, WT_NOT_NEGATIVE, *setting, notes);
        if (value >= rates[i].below) {
            wt_key_error(wt_section_key(section, rates[i].name), notes,
                         "%s has %g; give a number below %g", rates[i].name, value, rates[i].below);
        } else {
            *setting = value;
        }
    }
    return settings;
}

void wt_refuse_gravity_keys(const wt_section *section, wt_notes *notes) {
    for (size_t i = 0; i < WT_COUNT(rates); i++) {
        const wt_key *key = wt_section_key(section, rates[i].name);
        if (key) {
            wt_key_error(key, notes, "%s is for the gravity model; add \"zones = FILE\" to [%s]",
                         key->name, section->title);
        }
    }
}

static void note_outcome(const wt_study *study, int layer, const wt_gravity_settings *settings,
                         const wt_gravity_outcome *outcome, wt_place place, wt_notes *notes) {
    char trips[WT_NUMBER_SIZE];
    double total = wt_matrix_total(&study->system.matrices[layer]);
    wt_note(notes, WT_NOTE_ASSUMED, "demand from a gravity model", place,
            "a gravity model makes %s veh/h of %.1f minutes on average; land use gives %g veh/h a "
            "household (or %g a person) and %g a job, and the deterrence is %g a minute",
            wt_format_readable(trips, total), outcome->mean_minutes, settings->household_rate,
            settings->person_rate, settings->job_rate, settings->deterrence);
    if (fabs(outcome->destination_factor - 1) > 1e-3) {
        wt_note(notes, WT_NOTE_ASSUMED, "trip ends that do not add up", place,
                "the destinations are multiplied by %.4g, to add up to the origins",
                outcome->destination_factor);
    }
    if (outcome->unmet > 1e-4 * total) {
        int node = study->trip_ends[layer].zones[outcome->most_unmet].node;
        wt_note(notes, WT_NOTE_WARNING, "trip ends that cannot be met", place,
                "%s veh/h of trip ends cannot be met, most of all in zone \"%.60s\"; see whether "
                "it is cut off, or has more trips than the other zones can take",
                wt_format_readable(trips, outcome->unmet),
                wt_zone_name(study->system.network, node));
    }
}

static void note_guess(const wt_zoning *zoning, wt_place place, wt_notes *notes) {
    char residents[WT_NUMBER_SIZE], jobs[WT_NUMBER_SIZE], basis[64] = "the length of the streets";
    if (zoning->street_share < 0.01) {
        wt_print(basis, sizeof basis, "the buildings");
    } else if (zoning->street_share < 1) {
        wt_print(basis, sizeof basis, "the buildings, and %.0f%% by streets that have none",
                 100 * zoning->street_share);
    }
    wt_note(notes, WT_NOTE_ASSUMED, "guessed residents and jobs", place,
            "the zones have about %s residents and %s jobs, to judge by %s; where they are dense, "
            "fewer of them drive",
            wt_format_readable(residents, 100 * round(zoning->residents / 100)),
            wt_format_readable(jobs, 100 * round(zoning->jobs / 100)), basis);
}

/* From a table, from the attributes of polygons, or else from the map. */
static bool find_trip_ends(wt_reading *reading, wt_study *study, const wt_zone_source *source,
                           const char *path, const wt_gravity_settings *settings,
                           wt_trip_ends *ends, wt_error *error) {
    const wt_network *network = study->system.network;
    const wt_zone_polygons *polygons = &source->polygons;
    wt_zone_polygons other = {0};
    bool ok = true, same = path && polygons->path && strcmp(path, polygons->path) == 0;
    if (path && !same) {
        polygons = &other;
        ok = !wt_holds_polygons(reading, path) ||
             wt_read_zone_polygons(reading, path, network, &other, error);
    }
    if (ok && path && (polygons->table || !polygons->path)) {
        ok = wt_read_zone_table(reading, path, polygons->table, network, study->zoning.gate_count,
                                settings, ends, error);
    } else if (ok && study->zoning.zone_count > 0 && (same || !path)) {
        study->guessed = true;
        note_guess(&study->zoning, (wt_place){0}, &reading->notes);
        ok = wt_guess_trip_ends(&study->zoning, network, settings, ends, error);
    } else if (ok) {
        ok = wt_refuse(error,
                       "%s: no attribute gives households, population, jobs, origins or "
                       "destinations for the network's zones",
                       path ? path : "zones = auto");
    }
    wt_zone_polygons_clear(&other);
    return ok;
}

bool wt_load_gravity_layer(wt_reading *reading, wt_study *study, const wt_zone_source *source,
                           int layer, const wt_section *section, const wt_key *zones,
                           wt_error *error) {
    wt_road_system *system = &study->system;
    wt_gravity_settings settings = read_settings(section, &reading->notes);
    wt_gravity_outcome outcome;
    wt_trip_ends *ends = &study->trip_ends[layer];
    wt_matrix *matrix = &system->matrices[layer];
    const bool *banned = system->classes[system->layers[layer].class_index].banned;
    char *path = wt_is_automatic(zones) ? NULL : wt_key_path(zones, error);
    bool ok = (path || wt_is_automatic(zones)) &&
              find_trip_ends(reading, study, source, path, &settings, ends, error) &&
              wt_notes_pass(&reading->notes, error) &&
              (study->zoning.gate_count > 0 && !wt_section_key(section, "through_share")
                   ? wt_gravity_with_through_trips(&study->zoning, system->network, banned, ends,
                                                   &settings, matrix, &outcome, error)
                   : wt_gravity_matrix(system->network, banned, ends, &settings, matrix, &outcome,
                                       error)) &&
              (matrix->count > 0 ||
               wt_refuse(error, "%s: these zones make no trips; two with trip ends need a route",
                         path ? path : zones->file));
    if (ok) {
        note_outcome(study, layer, &settings, &outcome, (wt_place){path, 0}, &reading->notes);
    }
    free(path);
    return ok;
}
