#include "formats/gmns/gmns_units.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/text.h"
#include "formats/network/link_record.h"
#include "formats/text/table.h"
#include "network/lengths.h"

#include <string.h>
#include <sys/stat.h>

bool wt_gmns_find_extra(const char *folder, const char *name, char **path, wt_error *error) {
    enum {
        SHORTEST_HEADER = 4
    };
    struct stat status;
    bool ok = wt_find_in_folder(folder, name, path, error);
    if (ok && *path && stat(*path, &status) == 0 && status.st_size < SHORTEST_HEADER) {
        free(*path);
        *path = NULL;
    }
    return ok;
}

static void copy_cell(const wt_table *table, const char *names, char *text, size_t size) {
    int column = wt_table_column(table, names);
    wt_print(text, size, "%s", wt_table_blank(table, column) ? "" : wt_table_text(table, column));
}

static double factor_of(wt_table *table, const char *name, wt_notes *notes) {
    double factor = wt_table_number_or(table, wt_table_column(table, name), 0);
    return wt_checked_cost_factor(factor, name, wt_table_place(table), notes);
}

bool wt_gmns_read_config(wt_reading *reading, const char *folder, wt_gmns_config *config,
                         wt_network *network, wt_error *error) {
    char *path;
    if (!wt_find_in_folder(folder, "config.csv", &path, error)) {
        return false;
    }
    if (!path) {
        return true;
    }
    wt_table *table = wt_table_open(reading, path, "dataset_name|long_length|speed|crs", error);
    if (table && wt_table_next(table)) {
        config->place = wt_table_place(table);
        copy_cell(table, "long_length|length_unit", config->length, sizeof config->length);
        copy_cell(table, "speed|speed_unit", config->speed, sizeof config->speed);
        copy_cell(table, "crs", config->crs, sizeof config->crs);
        wt_table_column(table,
                        "geometry_field_format"); /* a shape that is not WKT gets a warning */
        network->toll_factor = factor_of(table, "toll_factor", &reading->notes);
        network->distance_factor = factor_of(table, "distance_factor", &reading->notes);
    }
    if (config->place.file && wt_table_next(table)) {
        wt_note(&reading->notes, WT_NOTE_ERROR, "several configurations", wt_table_place(table),
                "a second row of settings; keep one below the header");
    }
    bool ok = table && wt_table_finish(table, error);
    wt_table_free(table);
    free(path);
    return ok;
}

/* In metres an hour; 0 for a unit that we do not know. */
static double speed_unit(const char *text) {
    static const struct {
        const char *spellings[8];
        double metres_an_hour;
    } units[] = {
        {{"kph", "km/h", "kmh", "kmph", "km/hr", "kilometers per hour", "kilometres per hour"},
         1000},
        {{"mph", "mi/h", "mi/hr", "miles per hour", "mile per hour"}, 1609.344},
        {{"m/s", "mps"}, 3600}};
    for (size_t i = 0; i < WT_COUNT(units); i++) {
        if (wt_text_choice(text, units[i].spellings) >= 0) {
            return units[i].metres_an_hour;
        }
    }
    return 0;
}

void wt_gmns_take_units(wt_gmns_config *config, const char *length, const char *speed,
                        const char *certain_length) {
    config->length_is_certain = certain_length != NULL;
    if (certain_length || !config->length[0]) {
        wt_print(config->length, sizeof config->length, "%s",
                 certain_length ? certain_length : length);
    }
    if (!config->speed[0]) {
        wt_print(config->speed, sizeof config->speed, "%s", speed);
    }
}

bool wt_gmns_in_miles(const wt_network *network) {
    return strcmp(network->length_unit, "mi") == 0 || strcmp(network->length_unit, "ft") == 0;
}

typedef struct settlement {
    wt_reading *reading;
    const wt_gmns_config *config;
    wt_network *network;
    wt_place place;
    bool needs_length, needs_speed; /* some link's time depends on that unit */
} settlement;

static void use_length_unit(wt_network *network, const char *name) {
    wt_print(network->length_unit, sizeof network->length_unit, "%s", name);
}

static bool guess_length_unit(const settlement *s, wt_error *error) {
    wt_unit_verdict verdict;
    if (!wt_judge_length_unit(s->network, &verdict, error)) {
        return false;
    }
    if (verdict.likely || s->needs_length) {
        const char *of_speed = speed_unit(s->config->speed) == speed_unit("mph") ? "mi" : "km";
        use_length_unit(s->network, verdict.likely ? verdict.likely->name : of_speed);
        wt_note(&s->reading->notes, WT_NOTE_ASSUMED, "units that no config.csv declares", s->place,
                "lengths are taken to be in %s, %s; --length-unit changes that",
                s->network->length_unit,
                verdict.likely ? "which fits the coordinates" : "like the speeds");
    }
    return true;
}

/* The user's option is final. Where times are given, a wrong unit is left to the diagnosis. */
static bool settle_length_unit(const settlement *s, wt_error *error) {
    wt_place place = s->config->place.file ? s->config->place : s->place;
    wt_set_length_unit(s->network, s->config->length, place, s->reading);
    if (s->reading->options.length_unit || s->config->length_is_certain) {
        return true;
    }
    wt_unit_verdict verdict;
    if ((!s->config->length[0] && !guess_length_unit(s, error)) ||
        !wt_judge_length_unit(s->network, &verdict, error)) {
        return false;
    }
    if (verdict.wrong && s->needs_length) {
        wt_note(&s->reading->notes, WT_NOTE_ERROR, "wrong units", place, "%s", verdict.reason);
        use_length_unit(s->network, verdict.likely->name); /* so that the rest can be checked */
    }
    return true;
}

/* In metres an hour. */
static double settle_speed_unit(const settlement *s) {
    const char *declared = s->config->speed;
    const char *usual = wt_gmns_in_miles(s->network) ? "mph" : "km/h";
    if (speed_unit(declared) > 0) {
        return speed_unit(declared);
    }
    if (s->needs_speed && declared[0]) {
        wt_note(&s->reading->notes, WT_NOTE_ERROR, "unknown units",
                s->config->place.file ? s->config->place : s->place,
                "the speed unit \"%s\" is unknown; give kph, mph or m/s", declared);
    } else if (s->needs_speed) {
        wt_note(&s->reading->notes, WT_NOTE_ASSUMED, "units that no config.csv declares", s->place,
                "speeds are taken to be in %s; %s changes that", usual,
                s->config->layer ? "--columns speed_mph=NAME or speed_kph=NAME"
                                 : "a column \"speed\" in config.csv");
    }
    return speed_unit(usual);
}

bool wt_gmns_apply_units(wt_reading *reading, const wt_gmns_config *config,
                         const wt_gmns_pending *pending, const char *link_path, wt_network *network,
                         wt_error *error) {
    settlement s = {reading, config, network, {link_path, 0}, false, false};
    for (int i = 0; i < network->link_count; i++) {
        s.needs_length |= pending[i].time || pending[i].length;
        s.needs_speed |= pending[i].time && pending[i].own_unit;
    }
    if (!settle_length_unit(&s, error)) {
        return false;
    }
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    double metres = unit ? unit->metres : 1000, own_speed = settle_speed_unit(&s);
    for (int i = 0; i < network->link_count; i++) {
        wt_link *link = &network->links[i];
        if (pending[i].length) {
            link->length = fmax(wt_link_span(network, link) / metres, 0);
        }
        if (!pending[i].time) {
            continue;
        }
        double speed = pending[i].speed * (pending[i].own_unit ? own_speed : 1000);
        link->latency.free_flow_time = 60 * link->length * metres / speed;
        if (!isfinite(link->latency.free_flow_time)) {
            wt_note(&reading->notes, WT_NOTE_ERROR, "link rows with a bad value",
                    (wt_place){link_path, link->line},
                    "link %s has no finite travel time; correct its length and free_speed",
                    wt_names_at(&network->link_ids, i));
            link->latency.free_flow_time = link->length = 0;
        }
    }
    return true;
}
