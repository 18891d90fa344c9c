#include "formats/bearing.h"

#include "base/memory.h"
#include "formats/text/spelling.h"

#include <string.h>

enum {
    WORDS_SIZE = 256
};

/* The first row that matches decides. Rows without a topic hold what merely sounds as if it
 * mattered. */
typedef struct bearing {
    const char *topic, *phrases;
} bearing;

static const bearing of_names[] = {
    {NULL, "ref|reference|obs|observed|source|note*|comment*|description|geometry|wkt|short length|"
           "bike facility|ped facility|timestamp|time zone|timezone|land use|zone name"},
    {"time of day", "tod|period*|time day|daytime|peak|am|pm|hour|departure*|start time|end time|"
                    "conditional|weekday|day of week|reversible"},
    {"turns", "turn*|movement*|mvmt*|penalt*|restriction*|prohibit*|uturn*"},
    {"speed", "*speed*|spd|ffs|mph|kph|kmh|kmph|velocity|vitesse|*geschwindigkeit"},
    {"travel time", "*time|times|fftt|fft|tt|ttime|t 0|minutes|duration|delay*|impedance|vdf*|bpr*|"
                    "alpha|beta|preload*"},
    {"capacity", "cap|capac*|kapaz*|lane|lanes|nlanes|numlanes|pce|pcu|saturation|sat flow"},
    {"access", "access*|allow*|use|uses|mode|modes|ban|banned|closed|closure*|open|active|enabled|"
               "disabled|restricted|oneway|one way|twoway|two way|direction|bidirectional|hov*|"
               "hgv|truck*|motorcar|vehicle|veh type|agent type|class|classes|barrier"},
    {"cost", "toll*|cost|costs|fare|price|vot"},
    {"units",
     "unit|units|interval|length*|distance|dist|miles|km|meters|metres|feet|scale|factor|weight"},
    {"zones", "zone|zones|taz|centroid*|connector*|thru|through"},
    {"demand", "volume*|trips|demand"},
};

static const bearing of_files[] = {
    {NULL, "performance|result*|output|log|summary|assignment|flow|flows|count|counts|skim*|zones"},
    {"time of day", "tod|period*|time set|departure"},
    {"turns", "movement*|turn*|penalt*|restriction*"},
    {"travel time", "signal*|timing|vdf*"},
    {"capacity", "lane|lanes|segment*|link type*|linktype*|capacit*"},
    {"access", "use|uses|mode|modes|agent type*|closure*"},
    {"cost", "toll*"},
    {"units", "setting*|config*|unit|units"},
    {"zones", "zone|taz|centroid*|connector*"},
    {"demand", "demand am|demand md|demand pm|demand nt|demand sov|demand hov|demand truck*|"
               "demand trk|demand 1|demand 2"},
};

static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static bool is_lower(char c) {
    return c >= 'a' && c <= 'z';
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* "VDF_freeSpeed1" gives " vdf free speed 1 ". */
static void split_words(const char *name, char words[WORDS_SIZE]) {
    size_t length = 0;
    words[length++] = ' ';
    for (char last = ' '; *name && length + 4 < WORDS_SIZE; last = *name++) {
        char c = *name;
        bool counts = is_upper(c) || is_lower(c) || is_digit(c);
        bool begins = (is_upper(c) && is_lower(last)) || is_digit(c) != is_digit(last);
        if ((!counts || begins) && words[length - 1] != ' ') {
            words[length++] = ' ';
        }
        if (counts) {
            words[length++] = (char)(is_upper(c) ? c - 'A' + 'a' : c);
        }
    }
    words[length++] = ' ';
    words[length] = '\0';
}

static bool has_phrase(const char *words, const char *phrase, size_t length) {
    bool open_start = phrase[0] == '*', open_end = phrase[length - 1] == '*';
    phrase += open_start;
    length -= (size_t)open_start + (size_t)open_end;
    for (const char *at = words + 1; *at; at++) {
        if (strncmp(at, phrase, length) == 0 && (open_start || at[-1] == ' ') &&
            (open_end || at[length] == ' ')) {
            return true;
        }
    }
    return false;
}

bool wt_name_has_words(const char *name, const char *phrases) {
    char words[WORDS_SIZE];
    split_words(name, words);
    for (const char *phrase = phrases; *phrase; phrase += *phrase == '|') {
        size_t length = strcspn(phrase, "|");
        if (has_phrase(words, phrase, length)) {
            return true;
        }
        phrase += length;
    }
    return false;
}

static const char *topic_in(const bearing *rows, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (wt_name_has_words(name, rows[i].phrases)) {
            return rows[i].topic;
        }
    }
    return NULL;
}

const char *wt_bearing_of_name(const char *name) {
    return topic_in(of_names, WT_COUNT(of_names), name);
}

const char *wt_bearing_of_file(const char *name) {
    return topic_in(of_files, WT_COUNT(of_files), name);
}

bool wt_is_result_column(const char *name) {
    return wt_heading_rank(name, "time|cost|volume_capacity|time_h|true_time|hold_time") >= 0;
}
