#include "network/streets.h"

#include "base/memory.h"
#include "base/text.h"

#include <locale.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

enum {
    PLAIN_SIZE = 4096, /* only this much of a name counts */
    DIVIDER = '\n'
};

/* A name's plain form is in lower case, with single blanks, and has a DIVIDER before and after each
 * part. So one name finds another if its plain form is a substring of the other's. */
struct wt_streets {
    const wt_network *network;
    locale_t unicode; /* 0 where the system lacks C.UTF-8: then only ASCII has letter case */
    wt_names plain;
    int *plain_of_label; /* -1 for a label that is no link's name */
    bool *found;         /* working space, by plain form */
};

/* The length of the divider that starts at `text`, or 0. */
static size_t divider_at(const char *text) {
    static const char *const dividers[] = {"/", ";", " - ", " – ", " — "};
    for (size_t i = 0; i < WT_COUNT(dividers); i++) {
        if (wt_text_starts_with(text, dividers[i])) {
            return strlen(dividers[i]);
        }
    }
    return 0;
}

/* Appends the plain form of the character at `*text`, and steps over it. By way of the upper case,
 * the two Greek sigmas become one. */
static char *put_folded(const char **text, char *end) {
    mbstate_t state = {0};
    wchar_t letter = 0;
    size_t length = mbrtowc(&letter, *text, strnlen(*text, 4), &state);
    if (length == 0 || length > 4) {
        *end = *(*text)++;
        return end + 1;
    }
    *text += length;
    letter = (wchar_t)towlower(towupper((wint_t)letter));
    if (letter == L'ß') {
        return stpcpy(end, "ss");
    }
    length = wcrtomb(end, letter == L'’' ? L'\'' : letter, &state);
    return end + (length <= 4 ? length : 0);
}

static char *end_part(char *end) {
    end -= end[-1] == ' ';
    *end = DIVIDER;
    return end + (end[-1] != DIVIDER);
}

/* False if the name has no part at all. */
static bool make_plain(const wt_streets *streets, const char *name, char plain[PLAIN_SIZE]) {
    locale_t previous = uselocale(streets->unicode);
    char *end = plain;
    *end++ = DIVIDER;
    while (*name && end < plain + PLAIN_SIZE - 8) {
        size_t divider = divider_at(name);
        if (divider > 0) {
            end = end_part(end);
            name += divider;
        } else if (strchr(" \t\r\n", *name)) {
            *end = ' ';
            end += end[-1] != ' ' && end[-1] != DIVIDER;
            name++;
        } else {
            end = put_folded(&name, end);
        }
    }
    *end_part(end) = '\0';
    uselocale(previous);
    return plain[1] != '\0';
}

static bool list_names(wt_streets *streets, wt_error *error) {
    const wt_network *network = streets->network;
    for (int label = 0; label < network->labels.count; label++) {
        streets->plain_of_label[label] = -1;
    }
    for (int link = 0; link < network->link_count; link++) {
        int label = network->links[link].name;
        if (streets->plain_of_label[label] < 0) {
            char plain[PLAIN_SIZE];
            make_plain(streets, wt_names_at(&network->labels, label), plain);
            streets->plain_of_label[label] = wt_names_add(&streets->plain, plain, error);
        }
        if (streets->plain_of_label[label] < 0) {
            return false;
        }
    }
    return true;
}

wt_streets *wt_streets_create(const wt_network *network, wt_error *error) {
    wt_streets *streets = NULL;
    if (!WT_NEW(streets, 1, error)) {
        return NULL;
    }
    streets->network = network;
    streets->unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!WT_NEW(streets->plain_of_label, network->labels.count, error) ||
        !list_names(streets, error) || !WT_NEW(streets->found, streets->plain.count, error)) {
        wt_streets_free(streets);
        return NULL;
    }
    return streets;
}

void wt_streets_free(wt_streets *streets) {
    if (!streets) {
        return;
    }
    if (streets->unicode) {
        freelocale(streets->unicode);
    }
    wt_names_clear(&streets->plain);
    free(streets->plain_of_label);
    free(streets->found);
    free(streets);
}

int wt_streets_find(wt_streets *streets, const char *name, bool *chosen) {
    char wanted[PLAIN_SIZE];
    if (!make_plain(streets, name, wanted)) {
        return 0;
    }
    for (int i = 0; i < streets->plain.count; i++) {
        streets->found[i] = strstr(wt_names_at(&streets->plain, i), wanted) != NULL;
    }
    int count = 0;
    for (int link = 0; link < streets->network->link_count; link++) {
        bool found = streets->found[streets->plain_of_label[streets->network->links[link].name]];
        count += found;
        if (found && chosen) {
            chosen[link] = true;
        }
    }
    return count;
}

/* The name, as the network spells it, of the first link whose plain form holds `text`. */
static const char *first_with(const wt_streets *streets, const char *text) {
    const wt_names *labels = &streets->network->labels;
    for (int label = 0; label < labels->count; label++) {
        int plain = streets->plain_of_label[label];
        if (plain >= 0 && strstr(wt_names_at(&streets->plain, plain), text)) {
            return wt_names_at(labels, label);
        }
    }
    return NULL;
}

static const char *likely_slip(const wt_streets *streets, const char *wanted) {
    char *parts = wt_clone(streets->plain.bytes, streets->plain.byte_count, 1, NULL);
    const char **choices = NULL, *suggestion = NULL;
    if (parts && WT_NEW(choices, streets->plain.byte_count / 2 + 1, NULL)) {
        for (size_t i = 0, count = 0; i + 1 < streets->plain.byte_count; i++) {
            if (parts[i] == DIVIDER) {
                parts[i] = '\0';
                choices[count] = parts[i + 1] ? &parts[i + 1] : NULL;
                count += choices[count] != NULL;
            }
        }
        const char *nearest = wt_text_nearest(wanted, choices);
        suggestion = nearest ? first_with(streets, nearest) : NULL;
    }
    free((void *)choices);
    free(parts);
    return suggestion;
}

const char *wt_streets_suggest(wt_streets *streets, const char *name) {
    char plain[PLAIN_SIZE];
    if (!make_plain(streets, name, plain) || streets->plain.count == 0) {
        return NULL;
    }
    char *wanted = plain + 1;
    *strchr(wanted, DIVIDER) = '\0';
    const char *holder = strlen(wanted) >= 3 ? first_with(streets, wanted) : NULL;
    return holder ? holder : likely_slip(streets, wanted);
}
