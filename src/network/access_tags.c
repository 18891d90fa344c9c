#include "network/access_tags.h"

#include "base/memory.h"
#include "base/text.h"

/* From the most general to the most specific. A general tag does not open a footway to cars. */
static const struct {
    const char *key;
    wt_uses uses;
    bool overrides_type;
} keys[] = {
    {"access", WT_USES_ALL, false},
    {"vehicle", WT_USES_MOTOR | WT_USE_BIKE, false},
    {"motor_vehicle", WT_USES_MOTOR, true},
    {"motorcar", WT_USES_MOTOR & ~WT_USE_BUS, true},
    {"hov", WT_USE_HOV2 | WT_USE_HOV3, true},
    {"hgv", WT_USE_TRUCK, true},
    {"psv", WT_USE_BUS | WT_USE_TAXI, true},
    {"bus", WT_USE_BUS, true},
    {"taxi", WT_USE_TAXI, true},
};

static const struct {
    const char *spellings[12];
    wt_uses banned, no_through;
} values[] = {
    {{"yes", "designated", "permissive", "official", "discouraged", "unknown", "public"}, 0, 0},
    {{"private", "destination", "customers", "delivery", "permit", "residents", "local"},
     0,
     WT_USES_ALL},
    {{"no", "emergency", "agricultural", "forestry", "military"}, WT_USES_ALL, 0},
    {{"psv"}, WT_USES_ALL & ~(WT_USE_BUS | WT_USE_TAXI), 0},
    {{"bus"}, WT_USES_ALL & ~WT_USE_BUS, 0},
};

/* False if no value of the tag is known. */
static bool read_tag(const char *key, const char *list, wt_tagged_access *tag) {
    bool known = false;
    for (char word[WT_USE_NAME_SIZE]; wt_use_list_next(&list, word);) {
        size_t i = 0;
        while (i < WT_COUNT(values) && wt_text_choice(word, values[i].spellings) < 0) {
            i++;
        }
        if (i < WT_COUNT(values)) {
            known = true;
            tag->banned |= values[i].banned;
            tag->no_through |= values[i].no_through;
        } else if (!wt_text_equal(word, "nan")) {
            tag->unknown_key = key;
        }
    }
    return known;
}

wt_tagged_access wt_access_by_tags(wt_uses banned, wt_tag_lookup *lookup, const void *context) {
    wt_tagged_access access = {.banned = banned};
    for (size_t i = 0; i < WT_COUNT(keys); i++) {
        wt_tagged_access tag = {0};
        if (read_tag(keys[i].key, lookup(context, keys[i].key), &tag)) {
            wt_uses uses = keys[i].uses & (keys[i].overrides_type ? WT_USES_ALL : ~banned);
            access.banned = (access.banned & ~uses) | (tag.banned & uses);
            access.no_through = (access.no_through & ~uses) | (tag.no_through & uses);
            access.key = uses & WT_USE_CAR ? keys[i].key : access.key;
        }
        access.unknown_key = tag.unknown_key ? tag.unknown_key : access.unknown_key;
    }
    access.no_through &= ~access.banned;
    return access;
}

wt_uses wt_uses_of_access_key(const char *key) {
    for (size_t i = 0; i < WT_COUNT(keys); i++) {
        if (wt_text_equal(key, keys[i].key)) {
            return keys[i].uses;
        }
    }
    return 0;
}
