#include "study/scenario/schema.h"

#include "base/memory.h"
#include "base/text.h"
#include "network/road_types.h"
#include "study/scenario/values.h"
#include "study/tracking/tracker_settings.h"

#include <string.h>

/* clang-format off */
static const char *const run_keys[] = {
    "base", "start", "end", "hours", "step", "at", "gap", "max_iterations", "growth", "drop_unreachable",
    "toll_factor", "value_of_time", "distance_factor", "elasticity",
    "encoding",
    "demand", "zones", "omx_matrix", "omx_lookup", "time_unit", "length_unit", "total_capacity",
    "columns", "clip",
    "akcelik_per",
    "turns", "ignore_turns", "turn_penalties", "ban_u_turns", "drive_on_left", NULL};

static const char *const demand_keys[] = {
    "matrix", "omx_matrix", "omx_lookup", "origin", "destination", "transpose", "class", "growth",
    "zones", "household_rate", "person_rate", "job_rate", "deterrence", "gate_trips",
    "through_share",
    "mean", "amplitudes", "periods", "frequencies", "peaks", "phases", "factors",
    "series", "time_column", "value_column", "from", "to", "date_order",
    "elasticity",
    "scale", "add", "start", "end", "duration", "enabled", NULL};

static const char *const development_keys[] = {
    "place", "trips_in", "trips_out", "deterrence", "class", "factors",
    "start", "end", "duration", "enabled", NULL};

static const char *const growth_keys[] = {
    "growth", "zones", "origins", "destinations", "layers", "enabled", NULL};

static const char *const class_keys[] = {
    "pce", "value_of_time", "toll_factor", "distance_factor", "banned", "use",
    "fuel", "fuel_speeds", "co2_per_litre", NULL};

static const char *const change_keys[] = {
    "links", "names", "types", "area", "circle", "cordon",
    "close", "speed", "speed_factor", "lanes", "capacity_factor", "free_flow_time", "toll",
    "preload", "start", "end", "duration", "enabled", NULL};

static const char *const link_keys[] = {
    "from", "to", "both_ways", "latency", "free_flow_time", "capacity", "alpha", "beta", "slope",
    "coefficients", "length", "toll", "name", "type",
    "start", "end", "duration", "enabled", NULL};

static const char *const turn_keys[] = {
    "from", "via", "to", "ban", "penalty", "class", "start", "end", "duration", "enabled", NULL};
/* clang-format on */

static const char *const kinds[] = {"run",  "tracker", "demand", "growth",      "class", "change",
                                    "link", "road",    "turn",   "development", NULL};

typedef enum naming {
    UNNAMED,
    MAY_BE_NAMED,
    NAMED
} naming;

/* In the order of `kinds`. */
static const struct {
    const char *const *keys;
    naming naming;
} schemas[] = {{run_keys, UNNAMED},         {wt_tracker_keys, UNNAMED},
               {demand_keys, MAY_BE_NAMED}, {growth_keys, MAY_BE_NAMED},
               {class_keys, NAMED},         {change_keys, MAY_BE_NAMED},
               {link_keys, NAMED},          {wt_road_keys, NAMED},
               {turn_keys, MAY_BE_NAMED},   {development_keys, MAY_BE_NAMED}};

const char *const *wt_schema_keys(const char *kind) {
    int number = wt_text_choice(kind, kinds);
    return number < 0 ? NULL : schemas[number].keys;
}

static void refuse_key(const wt_section *section, const wt_key *key, wt_notes *notes) {
    const char *nearest = wt_text_nearest(key->name, wt_schema_keys(section->kind));
    const char *home = NULL;
    for (size_t i = WT_COUNT(schemas); i-- > 0;) {
        home = wt_text_choice(key->name, schemas[i].keys) >= 0 ? kinds[i] : home;
    }
    if (nearest) {
        wt_key_error(key, notes, "unknown key \"%s\" in [%s]; did you mean \"%s\"?", key->name,
                     section->title, nearest);
    } else if (home) {
        wt_key_error(key, notes, "unknown key \"%s\" in [%s]; it belongs in a [%s] section",
                     key->name, section->title, home);
    } else {
        wt_key_error(key, notes, "unknown key \"%s\" in [%s]; docs/%s.md lists the keys", key->name,
                     section->title,
                     strcmp(section->kind, "tracker") == 0 ? "tracking" : "scenarios");
    }
}

static void refuse_kind(const wt_section *section, wt_notes *notes) {
    const char *nearest = wt_text_nearest(section->kind, kinds);
    if (nearest) {
        wt_section_error(section, notes, "unknown section [%s]; did you mean \"%s\"?",
                         section->title, nearest);
    } else {
        wt_section_error(
            section, notes,
            "unknown section [%s]; use run, demand, development, growth, class, change, link, "
            "turn, road or tracker",
            section->title);
    }
}

static void check_section(const wt_section *section, wt_notes *notes) {
    int kind = wt_text_choice(section->kind, kinds);
    if (kind < 0) {
        refuse_kind(section, notes);
        return;
    }
    if (schemas[kind].naming == UNNAMED && *section->name) {
        wt_section_error(section, notes, "[%s] takes no name; write [%s]", section->title,
                         section->kind);
    } else if (schemas[kind].naming == NAMED && !*section->name) {
        wt_section_error(section, notes, "[%s] needs a name; write [%s NAME]", section->kind,
                         section->kind);
    }
    for (size_t k = 0; k < section->count; k++) {
        if (wt_text_choice(section->keys[k].name, schemas[kind].keys) < 0) {
            refuse_key(section, &section->keys[k], notes);
        }
    }
    wt_section_flag(section, "enabled", true, notes);
}

void wt_schema_check(const wt_keys *keys, wt_notes *notes) {
    for (size_t s = 0; s < keys->count; s++) {
        check_section(&keys->sections[s], notes);
    }
}
