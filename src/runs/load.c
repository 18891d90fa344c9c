#include "runs/load.h"

#include "base/text.h"
#include "formats/scenario/base_study.h"
#include "formats/text/source.h"
#include "runs/tell.h"
#include "study/scenario/name.h"
#include "study/scenario/scenario_worth.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool collect_overrides(const wt_call *call, wt_keys *keys, wt_error *error) {
    bool done = true;
    for (int i = 0; done && i < call->given_count; i++) {
        const wt_given_option *given = &call->given[i];
        char source[64];
        snprintf(source, sizeof source, "--%s", given->option->name);
        if (given->option->key) {
            done =
                (*given->value || wt_refuse(error, "%s is empty", source)) &&
                wt_keys_set(keys, given->option->key, given->value, (wt_place){source, 0}, error);
        } else if (strcmp(source, "--set") == 0) {
            done = wt_keys_assign(keys, given->value, source, error);
        }
    }
    return done;
}

static bool check_order(const char *network, const char *scenario, wt_error *error) {
    if (wt_is_named(network, ".ini")) {
        return wt_refuse(error, "%s is a scenario; name the network first", network);
    }
    return !scenario || !wt_is_named(scenario, ".csv") ||
           wt_refuse(error,
                     "%s is not a scenario (an INI file); give demand with --demand, or counts "
                     "with --counts",
                     scenario);
}

wt_study *wt_call_scenario(const wt_call *call, wt_reading *reading, const char *scenario,
                           const wt_keys *last_word, wt_purpose purpose, wt_error *error) {
    wt_keys overrides = {0};
    wt_study_request request = {call->operands[0], scenario, &overrides, purpose};
    wt_study *study = NULL;
    if (check_order(request.network, scenario, error) &&
        collect_overrides(call, &overrides, error) &&
        (!last_word || wt_keys_overlay(&overrides, last_word, error))) {
        study = wt_load_study(reading, &request, error);
    }
    if (study && strcmp(call->command->name, "calibrate") != 0) {
        wt_study_warn_of_guess(study, &reading->notes);
    }
    wt_keys_clear(&overrides);
    return study;
}

static bool load_base(wt_call *call, wt_study *study, wt_purpose purpose, wt_error *error) {
    wt_keys overrides = {0};
    wt_study_request request = {call->operands[0], NULL, &overrides, purpose};
    bool done = collect_overrides(call, &overrides, error) &&
                wt_load_base(&call->reading, &request, study, error);
    wt_keys_clear(&overrides);
    return done;
}

wt_study *wt_call_study(wt_call *call, wt_purpose purpose, wt_error *error) {
    const char *scenario = call->operand_count > 1 ? call->operands[1] : NULL;
    wt_study *study = wt_call_scenario(call, &call->reading, scenario, NULL, purpose, error);
    if (study && !load_base(call, study, purpose, error)) {
        wt_study_free(study);
        return NULL;
    }
    if (study && purpose != WT_FOR_CHECK) {
        wt_tell_notes(call);
    }
    return study;
}

bool wt_name_scenarios(const wt_call *call, wt_names *names, wt_error *error) {
    bool done = true;
    for (int i = 1; done && i < call->operand_count; i++) {
        char *stem = wt_study_name(call->operands[i], error);
        done = stem && wt_names_add(names, stem, error) >= 0;
        for (int copy = 2; done && names->count < i; copy++) {
            char *name = wt_text_format(error, "%s-%d", stem, copy);
            done = name && wt_names_add(names, name, error) >= 0;
            free(name);
        }
        free(stem);
    }
    return done;
}

bool wt_check_first_scenario(const wt_call *call, const wt_study *study, wt_notes *notes,
                             wt_error *error) {
    if (study->elasticities && wt_section_key(wt_keys_find(&study->keys, "run"), "base")) {
        wt_note(notes, WT_NOTE_ASSUMED, "the pivot of elastic demand", (wt_place){0},
                "\"%s\" comes first, so its trips are as given and the others pivot on its costs",
                study->name);
    }
    return call->operand_count > 2 ||
           wt_check_fixed_demand(study,
                                 "an elasticity needs a base whose costs it can pivot on; "
                                 "name the base first and the alternatives after it",
                                 error);
}

bool wt_check_same_span(const wt_study *study, const wt_run_settings *base, wt_error *error) {
    if (fabs(study->run.hours - base->hours) > WT_SAME_TIME) {
        return wt_refuse(error,
                         "the scenario \"%s\" lasts %g h but the base %g h, so their totals cannot "
                         "be compared; put \"base = FILE\" in its [run], or give --hours",
                         study->name, study->run.hours, base->hours);
    }
    char own[WT_CLOCK_SIZE], wanted[WT_CLOCK_SIZE];
    if (fabs(study->run.start_h - base->start_h) > WT_SAME_TIME) {
        return wt_refuse(error,
                         "the scenario \"%s\" starts at %s but the base at %s, so their totals "
                         "cannot be compared; put \"base = FILE\" in its [run], or give --start",
                         study->name, wt_format_clock(own, study->run.start_h),
                         wt_format_clock(wanted, base->start_h));
    }
    return true;
}
