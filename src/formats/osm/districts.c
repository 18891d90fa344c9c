#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/osm/outlines.h"
#include "formats/osm/places.h"

#include <string.h>

enum {
    MUNICIPAL_LEVEL = 7 /* of `admin_level`; 8 in most countries, and lower numbers are larger */
};

static bool is_district(wt_tags tags, wt_osm_kind kind) {
    static const char *const places[] = {"city",   "town",    "village",       "hamlet", "borough",
                                         "suburb", "quarter", "neighbourhood", NULL};
    double level;
    bool municipal =
        kind != WT_OSM_NODE && strcmp(wt_tag_value(tags, "boundary"), "administrative") == 0 &&
        wt_parse_number(wt_tag_value(tags, "admin_level"), &level) && level >= MUNICIPAL_LEVEL;
    return wt_tag_value(tags, "name")[0] &&
           (municipal || wt_text_choice(wt_tag_value(tags, "place"), places) >= 0);
}

static bool add_district(const wt_osm_extract *extract, wt_osm_kind kind, const wt_osm_item *item,
                         wt_land *land, wt_error *error) {
    wt_district added = {
        .name =
            wt_names_add(&land->names, wt_tag_value(wt_osm_tags_of(extract, item), "name"), error),
        .within = -1};
    if (added.name < 0 ||
        !WT_RESERVE(land->districts, land->district_capacity, land->district_count + 1, error) ||
        (kind != WT_OSM_NODE && !wt_osm_outline(extract, kind, item, &added.area, error))) {
        return false;
    }
    added.at = added.area.middle;
    if (kind == WT_OSM_NODE) {
        added.at = wt_osm_point(extract, wt_osm_find_node(extract, item->id));
        added.within = wt_land_boundary_at(land, added.at);
    }
    if (kind == WT_OSM_NODE || added.area.run_count > 0) {
        land->districts[land->district_count++] = added;
    }
    return true;
}

bool wt_osm_find_districts(const wt_osm_extract *extract, wt_land *land, wt_error *error) {
    bool ok = true;
    for (int kind = WT_OSM_RELATION; kind >= WT_OSM_NODE; kind--) { /* the boundaries first */
        const wt_osm_items *items = &extract->items[kind];
        for (size_t i = 0; ok && i < items->count; i++) {
            ok = !is_district(wt_osm_tags_of(extract, &items->at[i]), (wt_osm_kind)kind) ||
                 add_district(extract, (wt_osm_kind)kind, &items->at[i], land, error);
        }
    }
    return ok;
}
