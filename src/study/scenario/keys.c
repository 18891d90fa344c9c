#include "study/scenario/keys.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

enum {
    MAX_SECTION_KEYS = 256 /* far more than any section knows */
};

static void to_lower(char *text) {
    for (; *text; text++) {
        if (*text >= 'A' && *text <= 'Z') {
            *text += 'a' - 'A';
        }
    }
}

static void clear_key(wt_key *key) {
    free(key->name);
    free(key->value);
    free(key->file);
}

static void clear_section(wt_section *section) {
    for (size_t k = 0; k < section->count; k++) {
        clear_key(&section->keys[k]);
    }
    free(section->keys);
    free(section->kind);
    free(section->name);
    free(section->title);
    free(section->file);
}

static bool start_section(wt_section *section, const char *title, wt_place place, wt_error *error) {
    title += strspn(title, " \t");
    size_t kind_length = strcspn(title, " \t");
    const char *name = title + kind_length + strspn(title + kind_length, " \t");
    section->line = place.line;
    section->file = wt_text_copy(place.file, error);
    section->kind = wt_text_format(error, "%.*s", (int)kind_length, title);
    section->name = wt_text_copy(name, error);
    if (!section->file || !section->kind || !section->name) {
        return false;
    }
    to_lower(section->kind);
    wt_text_trim(section->name);
    section->title =
        wt_text_format(error, "%s%s%s", section->kind, *name ? " " : "", section->name);
    return section->title != NULL;
}

wt_section *wt_keys_open(wt_keys *keys, const char *title, wt_place place, wt_error *error) {
    wt_section section = {0};
    char *lower = NULL;
    int number = -1;
    if (start_section(&section, title, place, error) &&
        WT_RESERVE(keys->sections, keys->capacity, keys->count + 1, error)) {
        lower = wt_text_copy(section.title, error);
    }
    if (lower) {
        to_lower(lower);
        number = wt_names_add(&keys->titles, lower, error);
    }
    if (number == (int)keys->count) {
        keys->sections[keys->count++] = section;
    } else {
        clear_section(&section);
    }
    free(lower);
    return number < 0 ? NULL : &keys->sections[number];
}

const wt_section *wt_keys_find(const wt_keys *keys, const char *title) {
    int number = wt_names_find(&keys->titles, title);
    return number < 0 ? NULL : &keys->sections[number];
}

const wt_key *wt_section_key(const wt_section *section, const char *name) {
    for (size_t k = 0; section && k < section->count; k++) {
        if (strcmp(section->keys[k].name, name) == 0) {
            return &section->keys[k];
        }
    }
    return NULL;
}

/* Takes over the contents of `key`, if it succeeds. */
static bool store_key(wt_section *section, const wt_key *key, wt_error *error) {
    const wt_key *old = wt_section_key(section, key->name);
    if (old) {
        wt_key *slot = &section->keys[old - section->keys];
        clear_key(slot);
        *slot = *key;
        return true;
    }
    if (section->count == MAX_SECTION_KEYS) {
        return wt_refuse(error, "%s:%ld: [%s] has more than %d keys; is this a scenario file?",
                         key->file, key->line, section->title, MAX_SECTION_KEYS);
    }
    if (!WT_RESERVE(section->keys, section->capacity, section->count + 1, error)) {
        return false;
    }
    section->keys[section->count++] = *key;
    return true;
}

bool wt_section_set(wt_section *section, const char *name, const char *value, wt_place place,
                    wt_error *error) {
    wt_key key = {wt_text_copy(name, error), wt_text_copy(value, error),
                  wt_text_copy(place.file, error), place.line};
    bool done = key.name && key.value && key.file;
    if (done) {
        to_lower(key.name);
        for (char *c = key.name; (c = strpbrk(c, " -"));) {
            *c = '_';
        }
        done = store_key(section, &key, error);
    }
    if (!done) {
        clear_key(&key);
    }
    return done;
}

bool wt_keys_set(wt_keys *keys, const char *path, const char *value, wt_place place,
                 wt_error *error) {
    const char *dot = strrchr(path, '.');
    char *title =
        dot ? wt_text_format(error, "%.*s", (int)(dot - path), path) : wt_text_copy("run", error);
    if (!title) {
        return false;
    }
    char *kind_end = strpbrk(title, ". ");
    if (kind_end) {
        *kind_end = ' ';
    }
    wt_section *section = wt_keys_open(keys, title, place, error);
    free(title);
    return section && wt_section_set(section, dot ? dot + 1 : path, value, place, error);
}

static bool say_the_same(const char *a, const char *b) {
    static const char *const rivals[][2][8] = {
        {{"periods"}, {"frequencies"}},
        {{"peaks"}, {"phases"}},
        {{"ban"}, {"penalty"}},
        {{"end"}, {"duration", "hours"}},
        {{"speed"}, {"free_flow_time"}},
        {{"area"}, {"circle"}},
        {{"poles"}, {"pole_range"}},
        {{"matrix"}, {"origin", "destination"}},
        {{"demand"}, {"zones"}},
        {{"matrix", "origin", "destination"},
         {"zones", "household_rate", "person_rate", "job_rate", "deterrence", "gate_trips",
          "through_share"}},
        {{"value_of_time"}, {"toll_factor"}},
        {{"factors"}, {"series", "time_column", "value_column", "from", "to", "date_order"}},
        {{"factors", "series"},
         {"mean", "amplitudes", "periods", "frequencies", "peaks", "phases"}}};
    for (size_t i = 0; i < WT_COUNT(rivals); i++) {
        for (int side = 0; side < 2; side++) {
            if (wt_text_choice(a, rivals[i][side]) >= 0 &&
                wt_text_choice(b, rivals[i][1 - side]) >= 0) {
                return true;
            }
        }
    }
    return false;
}

static void remove_key(wt_section *section, size_t k) {
    clear_key(&section->keys[k]);
    section->count--;
    memmove(&section->keys[k], &section->keys[k + 1], (section->count - k) * sizeof(wt_key));
}

static void displace_rivals(wt_section *section, const wt_key *upper) {
    for (size_t k = section->count; *upper->value && k-- > 0;) {
        if (say_the_same(section->keys[k].name, upper->name)) {
            remove_key(section, k);
        }
    }
}

bool wt_keys_overlay(wt_keys *keys, const wt_keys *upper, wt_error *error) {
    for (size_t s = 0; s < upper->count; s++) {
        const wt_section *from = &upper->sections[s];
        wt_section *to = wt_keys_open(keys, from->title, (wt_place){from->file, from->line}, error);
        if (!to) {
            return false;
        }
        for (size_t k = 0; k < from->count; k++) {
            displace_rivals(to, &from->keys[k]);
        }
        for (size_t k = 0; k < from->count; k++) {
            const wt_key *key = &from->keys[k];
            if (!wt_section_set(to, key->name, key->value, (wt_place){key->file, key->line},
                                error)) {
                return false;
            }
        }
    }
    return true;
}

void wt_keys_drop_empty(wt_keys *keys) {
    for (size_t s = 0; s < keys->count; s++) {
        wt_section *section = &keys->sections[s];
        for (size_t k = section->count; k-- > 0;) {
            if (!*section->keys[k].value) {
                remove_key(section, k);
            }
        }
    }
}

void wt_keys_clear(wt_keys *keys) {
    for (size_t s = 0; s < keys->count; s++) {
        clear_section(&keys->sections[s]);
    }
    free(keys->sections);
    wt_names_clear(&keys->titles);
    *keys = (wt_keys){0};
}

bool wt_keys_assign(wt_keys *keys, const char *assignment, const char *source, wt_error *error) {
    char *path = wt_text_copy(assignment, error);
    char *equals = path ? strchr(path, '=') : NULL;
    bool done = path && (equals || wt_refuse(error,
                                             "%s is \"%s\"; write KEY=VALUE, such as "
                                             "demand.outbound.mean=0.5",
                                             source, assignment));
    if (done) {
        *equals = '\0';
        done = wt_keys_set(keys, wt_text_trim(path), wt_text_trim(equals + 1),
                           (wt_place){source, 0}, error);
    }
    free(path);
    return done;
}
