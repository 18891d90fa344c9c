#include "study/scenario/scenario.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "study/scenario/values.h"

#include <math.h>

static const char *const wave_keys[] = {"mean",  "amplitudes", "periods", "frequencies",
                                        "peaks", "phases",     NULL};

bool wt_layer_adds(const wt_section *section) {
    const char *text = wt_section_text(section, "add");
    bool adds = wt_section_is(section, "development") || wt_section_key(section, "start") ||
                wt_section_key(section, "end");
    if (text) {
        wt_parse_flag(text, &adds);
    }
    return adds;
}

static const wt_key *first_wave_key(const wt_section *section) {
    const wt_key *key = NULL;
    for (const char *const *name = wave_keys; *name && !key; name++) {
        key = wt_section_key(section, *name);
    }
    return key;
}

static void refuse_both(const wt_section *section, const wt_key *a, const wt_key *b,
                        wt_notes *notes) {
    if (a && b) {
        wt_key_error(b, notes, "[%s] has both %s and %s; keep one", section->title, a->name,
                     b->name);
    }
}

/* One quantity of the waves, which either of two keys gives. */
typedef struct wave_list {
    const wt_key *key;
    bool in_time; /* periods or peaks, not frequencies or phases */
    wt_values values;
} wave_list;

static bool read_wave_list(wave_list *list, const wt_section *section, const char *time_name,
                           const char *angle_name, bool positive, wt_notes *notes,
                           wt_error *error) {
    const wt_key *time = wt_section_key(section, time_name);
    const wt_key *angle = wt_section_key(section, angle_name);
    refuse_both(section, time, angle, notes);
    list->in_time = time != NULL;
    list->key = time ? time : angle;
    return time ? wt_section_values(section, time_name, positive ? WT_DURATION : WT_TIME,
                                    &list->values, notes, error)
                : wt_section_values(section, angle_name, positive ? WT_POSITIVE : WT_ANY_NUMBER,
                                    &list->values, notes, error);
}

static bool lists_agree(const wt_section *section, int count, const wave_list *rates,
                        const wave_list *shifts, wt_notes *notes) {
    const wave_list *odd = rates->values.count != count                   ? rates
                           : shifts->key && shifts->values.count != count ? shifts
                                                                          : NULL;
    if (odd && !odd->key) {
        wt_key_error(wt_section_key(section, "amplitudes"), notes,
                     "[%s] has amplitudes but no periods; give one each, such as 24h",
                     section->title);
    } else if (odd) {
        wt_key_error(odd->key, notes, "[%s] has %d %s for %d amplitudes; give one each",
                     section->title, odd->values.count, odd->key->name, count);
    } else if (count > WT_MAX_MODEL_ORDER / 2) {
        wt_section_error(section, notes, "[%s] has more than %d amplitudes", section->title,
                         WT_MAX_MODEL_ORDER / 2);
        return false;
    }
    return !odd;
}

static bool read_waves(wt_profile *profile, const wt_section *section, wt_notes *notes,
                       wt_error *error) {
    wt_values amplitudes = {0};
    wave_list rates = {0}, shifts = {0};
    size_t errors = notes->error_count;
    profile->mean = wt_section_value(section, "mean", WT_ANY_NUMBER, 1, notes);
    bool done =
        wt_section_values(section, "amplitudes", WT_ANY_NUMBER, &amplitudes, notes, error) &&
        read_wave_list(&rates, section, "periods", "frequencies", true, notes, error) &&
        read_wave_list(&shifts, section, "peaks", "phases", false, notes, error) &&
        WT_NEW(profile->waves, amplitudes.count, error);
    if (done && notes->error_count == errors &&
        lists_agree(section, amplitudes.count, &rates, &shifts, notes)) {
        profile->wave_count = amplitudes.count;
    }
    for (int i = 0; i < profile->wave_count && i < rates.values.count && i < amplitudes.count;
         i++) {
        double frequency = rates.in_time ? 2 * M_PI / rates.values.at[i] : rates.values.at[i];
        double shift = i < shifts.values.count ? shifts.values.at[i] : 0;
        profile->waves[i] =
            (wt_wave){amplitudes.at[i], frequency, shifts.in_time ? -frequency * shift : shift};
    }
    if (profile->wave_count > 0 && !wt_section_key(section, "mean")) {
        wt_note(notes, WT_NOTE_ASSUMED, "profiles without a mean",
                (wt_place){section->file, section->line}, "[%s] has no mean; taking 1",
                section->title);
    }
    free(amplitudes.at);
    free(rates.values.at);
    free(shifts.values.at);
    return done;
}

static bool read_factors(wt_profile *profile, const wt_section *section, wt_notes *notes,
                         wt_error *error) {
    wt_values factors;
    bool done = wt_section_values(section, "factors", WT_NOT_NEGATIVE, &factors, notes, error);
    profile->factors = factors.at;
    profile->factor_count = factors.count;
    profile->kind = factors.count > 0 ? WT_PROFILE_FACTORS : WT_PROFILE_WAVES;
    return done;
}

/* Counts are in veh/h, but a matrix already is: its layer takes only their shape. */
static double series_scale(const wt_series *series, const wt_key *key, wt_notes *notes) {
    double highest = 0;
    for (size_t i = 0; i < series->count; i++) {
        highest = fmax(highest, series->readings[i].value);
    }
    if (highest < 1e-12) {
        return 1;
    }
    wt_note(notes, WT_NOTE_ASSUMED, "series without a scale", (wt_place){key->file, key->line},
            "the series' highest value, %g, stands for the whole matrix; set scale to change that",
            highest);
    return 1 / highest;
}

bool wt_scenario_profile(wt_profile *profile, const wt_section *section, bool per_pair,
                         wt_notes *notes, wt_error *error) {
    const wt_key *waves = first_wave_key(section);
    const wt_key *factors = wt_section_key(section, "factors");
    const wt_key *series = wt_section_key(section, "series");
    refuse_both(section, waves, factors, notes);
    refuse_both(section, waves ? waves : factors, series, notes);
    profile->window = wt_section_window(section, notes);
    wt_section_flag(section, "add", false, notes);
    profile->assumed = !waves && !factors && !series;
    double scale = wt_section_value(section, "scale", WT_NOT_NEGATIVE, NAN, notes);
    if (series && profile->series.count > 0) {
        profile->kind = WT_PROFILE_SERIES;
        scale = isnan(scale) && !per_pair ? series_scale(&profile->series, series, notes) : scale;
    } else if (!(factors ? read_factors : read_waves)(profile, section, notes, error)) {
        return false;
    }
    wt_profile_scale(profile, isnan(scale) ? 1 : scale);
    return true;
}
