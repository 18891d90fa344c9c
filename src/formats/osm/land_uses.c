#include "formats/osm/land_uses.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

#define METRES_PER_STOREY 3.2
#define MOST_STOREYS 170

enum {
    OFFICES = 4,
    SHOPS
};

const wt_land_use wt_land_uses[] = {
    {"Unknown", 2, 70, 250, 0, "", ""},
    {"Houses", 1.5, 60, 0, 0, " house detached semidetached_house terrace bungalow farm villa ",
     ""},
    {"Flats", 4, 45, 0, 0, " apartments dormitory ", ""},
    {"Other homes", 2, 55, 0, 0.15, " residential ", " residential "},
    [OFFICES] = {"Offices", 3, 0, 30, 0.15, " office commercial government civic public ",
                 " commercial townhall "},
    [SHOPS] = {"Shops", 1, 0, 50, 0.25, " retail supermarket kiosk ", " retail "},
    {"Industry", 1, 0, 100, 0.25, " industrial factory manufacture warehouse ",
     " industrial port "},
    {"Schools", 2, 0, 80, 0.15, " school university college kindergarten ",
     " school university college kindergarten education "},
    {"Hospitals", 3, 0, 40, 0.2, " hospital ", " hospital clinic "},
    {"Hotels", 4, 0, 100, 0, " hotel ", ""},
    {"Unoccupied", 1, 0, 0, 0,
     " no garage garages carport parking shed hut cabin roof greenhouse barn stable cowshed "
     "farm_auxiliary service ruins construction church chapel cathedral mosque temple synagogue "
     "stadium grandstand hangar storage_tank silo toilets ",
     " allotments cemetery farmyard greenhouse_horticulture garages parking place_of_worship "},
    {0}};

static bool is_listed(const char *list, const char *value) {
    size_t length = strlen(value);
    for (const char *at = list; length > 0 && at[0] && (at = strstr(at + 1, value));) {
        if (at[-1] == ' ' && at[length] == ' ') {
            return true;
        }
    }
    return false;
}

const wt_land_use *wt_use_of_land(wt_tags tags) {
    const char *land = wt_tag_value(tags, "landuse"), *amenity = wt_tag_value(tags, "amenity");
    for (const wt_land_use *use = wt_land_uses; (land[0] || amenity[0]) && use->name; use++) {
        if (is_listed(use->lands, land) || is_listed(use->lands, amenity)) {
            return use;
        }
    }
    return NULL;
}

const wt_land_use *wt_use_of_building(wt_tags tags) {
    const char *kind = wt_tag_value(tags, "building");
    kind = strcmp(kind, "yes") == 0 && strcmp(wt_tag_value(tags, "tourism"), "hotel") == 0 ? "hotel"
                                                                                           : kind;
    for (const wt_land_use *use = wt_land_uses; use->name; use++) {
        if (is_listed(use->buildings, kind)) {
            return use;
        }
    }
    return wt_tag_value(tags, "shop")[0]     ? &wt_land_uses[SHOPS]
           : wt_tag_value(tags, "office")[0] ? &wt_land_uses[OFFICES]
                                             : wt_use_of_land(tags);
}

double wt_storeys_of(wt_tags tags) {
    double storeys = wt_osm_fewest(wt_tag_value(tags, "building:levels"), NULL), metres;
    const char *unit = wt_scan_number(wt_tag_value(tags, "height"), &metres);
    if (isinf(storeys) && unit && metres > 0 && unit[strspn(unit, " m")] == '\0') {
        storeys = fmax(1, floor(metres / METRES_PER_STOREY));
    }
    return storeys <= MOST_STOREYS ? storeys : 0;
}

double wt_jobs_at_point(wt_tags tags) {
    static const struct {
        const char *key, *values; /* NULL for any */
        double jobs;
    } kinds[] = {{"amenity", " hospital ", 300},
                 {"amenity", " school college university ", 40},
                 {"tourism", " hotel ", 20},
                 {"office", NULL, 8},
                 {"amenity",
                  " restaurant cafe bar pub fast_food bank pharmacy doctors dentist clinic "
                  "kindergarten post_office ",
                  5},
                 {"shop", NULL, 4}};
    for (size_t i = 0; i < WT_COUNT(kinds); i++) {
        const char *value = wt_tag_value(tags, kinds[i].key);
        if (kinds[i].values ? is_listed(kinds[i].values, value) : value[0] != '\0') {
            return kinds[i].jobs;
        }
    }
    return 0;
}
