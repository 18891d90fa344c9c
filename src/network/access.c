#include "network/access.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

enum {
    POOLS = WT_USE_HOV2 | WT_USE_HOV3,
    PATH = WT_USE_WALK | WT_USE_BIKE
};

/* The first WT_KNOWN_USES rows are in the order of the bits, and start with the name that we write.
 * Single letters are the modes of AequilibraE and Path4GMNS. */
static const struct {
    const char *spellings[16];
    wt_use_word meaning;
} words[] = {
    {{"sov", "da", "drive_alone"}, {WT_USE_CAR, POOLS | WT_USE_TAXI}},
    {{"hov2", "sr2"}, {WT_USE_HOV2, WT_USE_HOV3}},
    {{"hov3", "hov3+", "sr3", "sr3+"}, {WT_USE_HOV3, 0}},
    {{"taxi", "taxis"}, {WT_USE_TAXI, 0}},
    {{"truck", "trucks", "trk", "lorry", "lorries", "hgv", "hgvs", "freight", "sut", "mut"},
     {WT_USE_TRUCK, 0}},
    {{"bus", "buses", "coach", "coaches", "transit", "psv", "t"}, {WT_USE_BUS, 0}},
    {{"bike", "bicycle", "cycle", "b"}, {WT_USE_BIKE, 0}},
    {{"walk", "foot", "ped", "pedestrian", "w"}, {WT_USE_WALK, 0}},
    {{"rail", "railway", "tram", "train", "subway", "metro"}, {WT_USE_RAIL, 0}},
    {{"hov", "hov2+", "carpool", "carpools"}, {POOLS, 0}},
    {{"auto", "autos", "car", "cars", "drive", "vehicle", "motor_vehicle", "passenger", "a", "c",
      "p"},
     {WT_USE_CAR, WT_USES_MOTOR}},
    {{"all", "any"}, {WT_USES_ALL, 0}},
    {{"none", "closed", "no", "parking", "shoulder", "ferry", "aeroway"}, {0, 0}},
};

/* Types that are not for cars, with whom they are for. The table of road types has the last word
 * on cars, and any other type that it closes to them is for people on foot. */
static const struct {
    const char *spellings[8];
    wt_uses allowed;
} types[] = {
    {{"busway", "bus_guideway"}, WT_USE_BUS},
    {{"cycleway", "bikeway", "path", "bike_path", "shared_use_path"}, PATH},
    {{"sidewalk", "crosswalk", "walkway", "footpath"}, WT_USE_WALK},
    {{"railway", "rail", "light_rail", "subway", "tram"}, WT_USE_RAIL},
    {{"construction", "proposed", "aeroway"}, 0},
};

bool wt_use_word_find(const wt_network *network, const char *word, wt_use_word *meaning) {
    for (size_t i = 0; i < WT_COUNT(words); i++) {
        if (wt_text_choice(word, words[i].spellings) >= 0) {
            *meaning = words[i].meaning;
            return true;
        }
    }
    for (int i = 0; i < network->own_uses.count; i++) {
        if (wt_text_equal(word, wt_names_at(&network->own_uses, i))) {
            *meaning = (wt_use_word){1U << (WT_KNOWN_USES + i), 0};
            return true;
        }
    }
    return false;
}

wt_uses wt_use_add(wt_network *network, const char *name, wt_error *error) {
    if (network->own_uses.count == WT_MAX_OWN_USES) {
        wt_refuse(error, "\"%s\" is one use too many; the limit is %d besides the usual ones", name,
                  WT_MAX_OWN_USES);
        return 0;
    }
    int number = wt_names_add(&network->own_uses, name, error);
    return number < 0 ? 0 : 1U << (WT_KNOWN_USES + number);
}

static bool next_word(const char **text, const char *between, char word[WT_USE_NAME_SIZE]) {
    *text += strspn(*text, between);
    size_t length = strcspn(*text, between);
    size_t kept = length < WT_USE_NAME_SIZE ? length : WT_USE_NAME_SIZE - 1;
    while (kept > 0 && ((unsigned char)(*text)[kept] & 0xC0) == 0x80) {
        kept--; /* not inside a character */
    }
    memcpy(word, *text, kept);
    word[kept] = '\0';
    *text += length;
    return length > 0;
}

bool wt_use_list_next(const char **list, char word[WT_USE_NAME_SIZE]) {
    return next_word(list, " \t\r\n,;|/[](){}'\"", word);
}

const char *wt_uses_format(char text[WT_USES_TEXT_SIZE], const wt_network *network, wt_uses uses) {
    char *end = stpcpy(text, uses == WT_USES_ALL ? "all" : "");
    for (int i = 0; uses != WT_USES_ALL && i < WT_KNOWN_USES + network->own_uses.count; i++) {
        if (uses >> i & 1) {
            end = stpcpy(end, end > text ? "," : "");
            end =
                stpcpy(end, i < WT_KNOWN_USES ? words[i].spellings[0]
                                              : wt_names_at(&network->own_uses, i - WT_KNOWN_USES));
        }
    }
    return text;
}

bool wt_uses_parse(wt_network *network, const char *list, wt_uses *uses, wt_error *error) {
    *uses = 0;
    for (char word[WT_USE_NAME_SIZE]; wt_use_list_next(&list, word);) {
        wt_use_word meaning = {0};
        if (!wt_use_word_find(network, word, &meaning)) {
            meaning.named = wt_use_add(network, word, error);
            if (!meaning.named) {
                return false;
            }
        }
        *uses |= meaning.named;
    }
    return true;
}

wt_uses wt_use_named(const wt_network *network, const char *word) {
    wt_use_word meaning;
    bool one = wt_use_word_find(network, word, &meaning) && meaning.named != WT_USES_ALL;
    return one ? meaning.named & ~(meaning.named - 1) : 0;
}

wt_uses wt_use_of_class(const wt_network *network, const char *name) {
    wt_uses use = name[0] && name[1] ? wt_use_named(network, name) & WT_USES_MOTOR : 0;
    for (char word[WT_USE_NAME_SIZE]; !use && next_word(&name, " -_.", word);) {
        use = word[0] && word[1] ? wt_use_named(network, word) & WT_USES_MOTOR & ~WT_USE_CAR : 0;
    }
    return use ? use : WT_USE_CAR;
}

wt_uses wt_uses_banned_by_type(const char *type, const wt_road_type *road) {
    if (road && road->cars) {
        return 0;
    }
    for (size_t i = 0; i < WT_COUNT(types); i++) {
        if (wt_text_choice(type, types[i].spellings) >= 0) {
            return WT_USES_ALL & ~types[i].allowed;
        }
    }
    return road ? WT_USES_ALL & ~WT_USE_WALK : 0;
}

void wt_link_set_access(wt_link *link, bool shut, wt_uses banned, wt_uses no_through) {
    bool restricted = ((banned | no_through) & WT_USE_CAR) != 0;
    link->banned = shut && restricted ? WT_USES_ALL : banned;
    link->no_through = no_through & ~link->banned;
    link->closed = shut || restricted;
}

bool wt_link_is_shut(const wt_link *link) {
    return link->closed &&
           (link->banned == WT_USES_ALL || !((link->banned | link->no_through) & WT_USE_CAR));
}
