/* Values that are valid, but that a planner has likely meant in another unit. Each keeps its
 * meaning. Writing its unit says that it is meant, and ends the warning. */
#include "study/scenario/scenario.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "study/scenario/values.h"

#include <math.h>
#include <string.h>

static const char topic[] = "values that may be in the wrong unit";
static const char digits[] = "0123456789";

/* A number without a unit, in a run that ends at `end_h`. */
typedef struct bare_value {
    const wt_key *key;
    const char *text;
    double number, end_h;
} bare_value;

/* "8.30" or "0800". */
static void doubt_time(const bare_value *v, wt_notes *notes) {
    size_t whole = strspn(v->text, digits), length = strlen(v->text);
    bool dotted = whole <= 2 && length == whole + 3 && v->text[whole] == '.' && v->number < 24 &&
                  v->number != floor(v->number);
    bool joined = whole == length && length >= 3 && length <= 4 && v->number > 0 &&
                  v->number <= 2400 && (*v->text == '0' || v->number > v->end_h);
    if ((dotted || joined) && v->text[length - 2] <= '5') {
        char clock[WT_CLOCK_SIZE];
        wt_key_warning(v->key, notes, topic,
                       "%s has \"%s\", which is read as %g hours from midnight (%s); write a time "
                       "of day with a colon, as %.*s:%s, or hours as %gh",
                       v->key->name, v->text, v->number, wt_format_clock(clock, v->number),
                       (int)(dotted ? whole : length - 2), v->text, v->text + length - 2,
                       v->number);
    }
}

static void note_minutes(const bare_value *v, wt_notes *notes) {
    wt_key_warning(v->key, notes, topic,
                   "%s has \"%s\", which is read as %g hours; write %gmin for minutes, or %gh",
                   v->key->name, v->text, v->number, v->number, v->number);
}

static void doubt_duration(const bare_value *v, wt_notes *notes) {
    bool whole_days = fmod(v->number, 24) == 0 && v->number <= v->end_h;
    if (v->number >= 15 && !whole_days && (v->number > 24 || fmod(v->number, 5) == 0)) {
        note_minutes(v, notes);
    }
}

static void doubt_brief_duration(const bare_value *v, wt_notes *notes) {
    if (v->number >= 5 && fmod(v->number, 5) == 0) {
        note_minutes(v, notes);
    }
}

static void doubt_factor(const bare_value *v, wt_notes *notes) {
    if (v->number >= 10) {
        wt_key_warning(v->key, notes, topic,
                       "%s has \"%s\", which makes the capacity %g times as large; write %g%% or "
                       "%g for a share of it, or %g%% if that is meant",
                       v->key->name, v->text, v->number, v->number, v->number / 100,
                       100 * v->number);
    }
}

static const struct {
    const char *key;
    void (*doubt)(const bare_value *value, wt_notes *notes);
} doubts[] = {{"at", doubt_time},
              {"start", doubt_time},
              {"end", doubt_time},
              {"peaks", doubt_time},
              {"duration", doubt_duration},
              {"step", doubt_brief_duration},
              {"interval", doubt_brief_duration},
              {"delay", doubt_brief_duration},
              {"horizon", doubt_brief_duration},
              {"capacity_factor", doubt_factor}};

static void doubt_key(const wt_study *study, const wt_key *key, wt_notes *notes) {
    char item[WT_ITEM_SIZE];
    bare_value value = {key, item, 0, wt_run_end(&study->run)};
    double hours;
    bool spaced_unit = strchr(key->value, ' ') && wt_parse_hours(key->value, &hours);
    bool told = wt_text_equal(key->name, "step") && study->run.step_h > study->run.hours;
    for (size_t i = 0; !spaced_unit && !told && i < WT_COUNT(doubts); i++) {
        const char *rest = wt_text_equal(key->name, doubts[i].key) ? key->value : "";
        while ((rest = wt_next_item(rest, item))) {
            if (wt_parse_number(item, &value.number)) {
                doubts[i].doubt(&value, notes);
            }
        }
    }
}

void wt_scenario_slips(const wt_study *study, wt_notes *notes) {
    for (size_t s = 0; s < study->keys.count; s++) {
        const wt_section *section = &study->keys.sections[s];
        for (size_t k = 0; wt_section_is(section, section->kind) && k < section->count; k++) {
            doubt_key(study, &section->keys[k], notes);
        }
    }
}
