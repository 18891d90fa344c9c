#include "formats/network/osm_values.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

const char *wt_tag_value(wt_tags tags, const char *key) {
    for (size_t i = 0; i < tags.count; i++) {
        if (tags.items[i].key[0] == key[0] && strcmp(tags.items[i].key, key) == 0) {
            return tags.items[i].value;
        }
    }
    return "";
}

wt_osm_values wt_osm_values_of(const char *tag) {
    bool listed = tag[0] == '[' && wt_text_ends_with(tag, "]");
    return (wt_osm_values){.rest = tag + listed, .listed = listed, .separators = ";|"};
}

/* Drops the last character if it is not ASCII, as a cut may have split it. */
static size_t whole_characters(const char *text, size_t length) {
    while (length > 0 && ((unsigned char)text[length - 1] & 0xC0) == 0x80) {
        length--;
    }
    return length - (length > 0 && (unsigned char)text[length - 1] >= 0xC0);
}

/* Copies up to the next separator. In a list those are commas outside quotes. */
static void take_item(wt_osm_values *v) {
    size_t length = 0;
    char quote = '\0';
    bool cut = false;
    for (; *v->rest; v->rest++) {
        char c = *v->rest;
        if (strchr(v->separators, c) || (v->listed && !quote && (c == ',' || c == ']'))) {
            v->rest++;
            break;
        }
        if (v->listed && (quote ? c == quote : c == '\'' || c == '"')) {
            quote = (char)(quote ? '\0' : c);
            continue;
        }
        if (quote && c == '\\' && v->rest[1]) {
            c = *++v->rest;
        }
        cut = length == sizeof v->item - 1;
        v->item[length] = c;
        length += !cut;
    }
    v->item[cut ? whole_characters(v->item, length) : length] = '\0';
}

const char *wt_osm_next(wt_osm_values *v) {
    while (*v->rest) {
        take_item(v);
        const char *item = wt_text_trim(v->item);
        if (item[0] && !wt_text_equal(item, "nan")) {
            return item;
        }
    }
    return NULL;
}

bool wt_osm_has(const char *tag, const char *const *wanted) {
    wt_osm_values v = wt_osm_values_of(tag);
    for (const char *item; (item = wt_osm_next(&v));) {
        if (wt_text_choice(item, wanted) >= 0) {
            return true;
        }
    }
    return false;
}

double wt_osm_fewest(const char *tag, int *count) {
    wt_osm_values v = wt_osm_values_of(tag);
    double fewest = INFINITY, number;
    int seen = 0;
    for (const char *item; (item = wt_osm_next(&v)); seen++) {
        if (wt_parse_number(item, &number) && number > 0) {
            fewest = fmin(fewest, number);
        }
    }
    if (count) {
        *count = seen;
    }
    return fewest;
}
