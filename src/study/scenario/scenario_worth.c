#include "study/scenario/scenario_worth.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "network/access.h"
#include "study/scenario/values.h"

#include <math.h>
#include <stdio.h>

static const double STEEPEST = -10, STEEP = -2;

static double read_elasticity(const wt_section *section, double fallback, wt_notes *notes) {
    const wt_key *key = wt_section_key(section, "elasticity");
    double value = wt_section_value(section, "elasticity", WT_ANY_NUMBER, fallback, notes);
    if (key && value > 0) {
        wt_key_error(key, notes,
                     "elasticity is %.40s, so dearer trips would be more; write a negative number, "
                     "such as -0.3, or 0 for fixed demand",
                     key->value);
    } else if (key && value < STEEPEST) {
        wt_key_error(key, notes,
                     "elasticity is %.40s, and the limit is -10; it is no percentage, so write a "
                     "number such as -0.3",
                     key->value);
    } else if (key && value < STEEP) {
        wt_key_warning(
            key, notes, "steep elasticities",
            "an elasticity of %.40s is very steep: a tenth more cost takes away %.0f%% of "
            "the trips",
            key->value, 100 * (1 - pow(1.1, value)));
    }
    return value > 0 ? 0 : value;
}

static bool read_elasticities(wt_study *study, const wt_section *const *sections, wt_notes *notes,
                              wt_error *error) {
    double usual = read_elasticity(wt_keys_find(&study->keys, "run"), 0, notes);
    double found[WT_MAX_LAYERS];
    bool any = false;
    for (int k = 0; k < study->system.layer_count; k++) {
        found[k] = read_elasticity(sections[k], usual, notes);
        any |= found[k] < 0;
    }
    study->elasticities =
        any ? wt_clone(found, (size_t)study->system.layer_count, sizeof *found, error) : NULL;
    return !any || study->elasticities;
}

/* Fills `numbers` from the key `name`, if it is there and has `count` good ones. */
static bool read_list(const wt_section *section, const char *name, const char *form,
                      double *const *numbers, int count, wt_notes *notes, wt_error *error) {
    const wt_key *key = wt_section_key(section, name);
    wt_values values = {0};
    bool done = wt_section_values(section, name, WT_ANY_NUMBER, &values, notes, error);
    if (done && key && values.count != count) {
        wt_key_error(key, notes, "%s has \"%.60s\"; give %s", name, key->value, form);
    }
    for (int i = 0; done && values.count == count && i < count; i++) {
        *numbers[i] = isnan(values.at[i]) ? *numbers[i] : values.at[i];
    }
    free(values.at);
    return done;
}

static void check_curve(const wt_fuel_curve *curve, const wt_section *section, wt_notes *notes) {
    const wt_key *range = wt_section_key(section, "fuel_speeds");
    const wt_key *key = wt_section_key(section, "fuel");
    if (!(curve->least_speed > 0 && curve->least_speed < curve->most_speed)) {
        wt_key_error(range, notes,
                     "fuel_speeds has \"%.60s\"; give two speeds above 0, the lower first",
                     range->value);
        return;
    }
    for (int step = 0; (key || range) && step <= 100; step++) {
        double speed = curve->least_speed + (curve->most_speed - curve->least_speed) * step / 100;
        double litres = wt_litres_per_km(curve, speed);
        if (!(litres >= 0 && litres < 100)) {
            wt_key_error(key ? key : range, notes,
                         "the fuel curve gives %.3g litres a km at %.0f km/h; mend fuel, or narrow "
                         "fuel_speeds",
                         litres, speed);
            return;
        }
    }
}

static bool read_fuel(wt_study *study, int class_index, wt_notes *notes, wt_error *error) {
    const wt_network *network = study->system.network;
    const char *name = wt_names_at(&study->system.class_names, class_index);
    const wt_section *section = NULL;
    for (size_t s = 0; s < study->keys.count; s++) {
        const wt_section *other = &study->keys.sections[s];
        section =
            wt_section_is(other, "class") && wt_text_equal(other->name, name) ? other : section;
    }
    const char *use = wt_section_text(section, "use");
    wt_fuel_curve *curve = &study->fuel[class_index];
    *curve =
        wt_default_fuel_curve(use ? wt_use_named(network, use) : wt_use_of_class(network, name));
    curve->name = wt_section_key(section, "fuel") ? "the scenario's own curve" : curve->name;
    curve->co2_per_litre =
        wt_section_value(section, "co2_per_litre", WT_NOT_NEGATIVE, curve->co2_per_litre, notes);
    bool done =
        read_list(section, "fuel", "a b c d, for litres a km of a/v + b + c v + d v^2",
                  (double *[]){&curve->a, &curve->b, &curve->c, &curve->d}, 4, notes, error) &&
        read_list(section, "fuel_speeds", "the least and the most speed in km/h, such as 10 130",
                  (double *[]){&curve->least_speed, &curve->most_speed}, 2, notes, error);
    check_curve(curve, section, notes);
    return done;
}

bool wt_scenario_worth(wt_study *study, const wt_section *const *sections, wt_notes *notes,
                       wt_error *error) {
    bool done = read_elasticities(study, sections, notes, error);
    for (int c = 0; done && c < study->system.class_count; c++) {
        done = read_fuel(study, c, notes, error);
    }
    return done;
}

const wt_key *wt_elasticity_key(const wt_keys *keys) {
    for (size_t s = 0; s < keys->count; s++) {
        const wt_key *key = wt_section_key(&keys->sections[s], "elasticity");
        double value = 0;
        if (key && wt_section_is(&keys->sections[s], keys->sections[s].kind) &&
            wt_parse_number(key->value, &value) && value != 0) {
            return key;
        }
    }
    return NULL;
}

bool wt_check_fixed_demand(const wt_study *study, const char *reason, wt_error *error) {
    const wt_key *key = wt_elasticity_key(&study->keys);
    if (!study->elasticities || !key) {
        return true;
    }
    char line[WT_NUMBER_SIZE] = "";
    if (key->line > 0) {
        snprintf(line, sizeof line, ":%ld", key->line);
    }
    return wt_refuse(error, "%s%s: %s, or set elasticity = 0", key->file, line, reason);
}
