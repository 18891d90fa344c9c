/* One grid serves to find the buildings on a piece of land, to fill land that has none, and to
 * merge neighbours into sites. */
#include "base/memory.h"
#include "formats/osm/land_uses.h"
#include "formats/osm/outlines.h"
#include "formats/osm/places.h"

#include <math.h>

#define CELL_DEGREES 0.001
#define WIDEST_DEGREES 0.2   /* anything larger is a slip of the mapper's */
#define SMALLEST_DWELLING 25 /* square metres; a smaller building of unknown use is a shed */
#define LEAST_MAPPED_COVER 0.02

enum {
    COLUMNS = 400000,
    MOST_SAMPLES_ACROSS = 16
};

typedef struct building {
    int64_t cell;
    wt_point at;
    const wt_land_use *use;         /* NULL while it is unknown */
    float footprint, storeys, jobs; /* 0 storeys if unknown; jobs besides those on its floors */
    float land_size;                /* of the land that gave it its use; 0 if it has its own */
} building;

typedef struct survey {
    const wt_osm_extract *extract;
    building *buildings;
    size_t count, capacity;
    size_t mapped; /* so many come first, sorted by cell */
    wt_error *error;
} survey;

typedef bool visitor(survey *s, wt_osm_kind kind, const wt_osm_item *item, wt_tags tags);

static int64_t row_of(double latitude) {
    return (int64_t)((latitude + 90) / CELL_DEGREES);
}

static int64_t column_of(double longitude) {
    return (int64_t)((longitude + 180) / CELL_DEGREES);
}

static bool add(survey *s, building added) {
    if (!WT_RESERVE(s->buildings, s->capacity, s->count + 1, s->error)) {
        return false;
    }
    added.cell = row_of(added.at.y) * COLUMNS + column_of(added.at.x);
    s->buildings[s->count++] = added;
    return true;
}

static bool is_sound(const wt_area *area) {
    return area->run_count > 0 && area->high.x - area->low.x < WIDEST_DEGREES &&
           area->high.y - area->low.y < WIDEST_DEGREES;
}

/* An outline that crosses itself can have its centre of gravity anywhere. */
static wt_point middle_of(const wt_area *area) {
    return (wt_point){fmin(fmax(area->middle.x, area->low.x), area->high.x),
                      fmin(fmax(area->middle.y, area->low.y), area->high.y)};
}

static bool add_building(survey *s, wt_osm_kind kind, const wt_osm_item *item, wt_tags tags) {
    if (kind == WT_OSM_NODE) {
        double jobs = wt_jobs_at_point(tags);
        return jobs == 0 ||
               add(s, (building){
                          .at = wt_osm_point(s->extract, wt_osm_find_node(s->extract, item->id)),
                          .jobs = (float)jobs});
    }
    wt_area area = {0};
    bool ok = !wt_tag_value(tags, "building")[0] ||
              wt_osm_outline(s->extract, kind, item, &area, s->error);
    if (ok && is_sound(&area)) {
        ok = add(s, (building){.at = middle_of(&area),
                               .use = wt_use_of_building(tags),
                               .footprint = (float)wt_osm_square_metres(&area),
                               .storeys = (float)wt_storeys_of(tags)});
    }
    wt_area_clear(&area);
    return ok;
}

/* The first mapped building in `cell` or a later one. */
static size_t first_from(const survey *s, int64_t cell) {
    size_t low = 0, high = s->mapped;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (s->buildings[middle].cell < cell) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Gives `use` to the buildings on `area` that need one, and returns the ground that all cover. */
static double lend_use(survey *s, const wt_area *area, const wt_land_use *use) {
    double built = 0;
    float size = (float)wt_osm_square_metres(area);
    for (int64_t row = row_of(area->low.y); row <= row_of(area->high.y); row++) {
        size_t end = first_from(s, row * COLUMNS + column_of(area->high.x) + 1);
        for (size_t i = first_from(s, row * COLUMNS + column_of(area->low.x)); i < end; i++) {
            building *b = &s->buildings[i];
            bool inside = wt_area_contains(area, b->at);
            built += inside ? b->footprint : 0;
            if (inside && b->footprint >= SMALLEST_DWELLING && (!b->use || size < b->land_size)) {
                b->use = use;
                b->land_size = size;
            }
        }
    }
    return built;
}

/* Spreads `footprint` evenly over `area`. */
static bool fill(survey *s, const wt_area *area, const wt_land_use *use, double footprint) {
    wt_point span = {area->high.x - area->low.x, area->high.y - area->low.y};
    int across = (int)fmin(ceil(fmax(span.x, span.y) / CELL_DEGREES), MOST_SAMPLES_ACROSS);
    size_t first = s->count;
    bool ok = true;
    for (int i = 0; ok && i < across * across; i++) {
        int column = i % across, row = i / across;
        wt_point at = {area->low.x + span.x * (column + 0.5) / across,
                       area->low.y + span.y * (row + 0.5) / across};
        ok = !wt_area_contains(area, at) || add(s, (building){.at = at, .use = use});
    }
    ok = ok && (s->count > first || add(s, (building){.at = middle_of(area), .use = use}));
    for (size_t i = first; i < s->count; i++) {
        s->buildings[i].footprint = (float)(footprint / (double)(s->count - first));
    }
    return ok;
}

static bool add_land(survey *s, wt_osm_kind kind, const wt_osm_item *item, wt_tags tags) {
    const wt_land_use *use =
        kind == WT_OSM_NODE || wt_tag_value(tags, "building")[0] ? NULL : wt_use_of_land(tags);
    wt_area area = {0};
    bool ok = !use || wt_osm_outline(s->extract, kind, item, &area, s->error);
    if (ok && use && is_sound(&area)) {
        double size = wt_osm_square_metres(&area), built = lend_use(s, &area, use);
        ok = use->cover == 0 || built >= LEAST_MAPPED_COVER * size ||
             fill(s, &area, use, use->cover * size - built);
    }
    wt_area_clear(&area);
    return ok;
}

static int compare_buildings(const void *a, const void *b) {
    const building *first = a, *second = b;
    if (first->cell != second->cell) {
        return first->cell < second->cell ? -1 : 1;
    }
    double order =
        first->at.x != second->at.x ? first->at.x - second->at.x : first->at.y - second->at.y;
    return (order > 0) - (order < 0);
}

static bool visit_and_sort(survey *s, visitor *visit) {
    bool ok = true;
    for (int kind = 0; kind < WT_OSM_KINDS; kind++) {
        const wt_osm_items *items = &s->extract->items[kind];
        for (size_t i = 0; ok && i < items->count; i++) {
            ok = visit(s, (wt_osm_kind)kind, &items->at[i],
                       wt_osm_tags_of(s->extract, &items->at[i]));
        }
    }
    if (s->count > s->mapped) {
        qsort(s->buildings, s->count, sizeof *s->buildings, compare_buildings);
    }
    s->mapped = s->count;
    return ok;
}

static wt_site occupants_of(const building *b) {
    const wt_land_use *use = b->use ? b->use : wt_land_uses;
    double floor_area = b->use || b->footprint >= SMALLEST_DWELLING
                            ? b->footprint * (b->storeys > 0 ? b->storeys : use->storeys)
                            : 0;
    return (wt_site){b->at, use->per_resident > 0 ? floor_area / use->per_resident : 0,
                     b->jobs + (use->per_job > 0 ? floor_area / use->per_job : 0)};
}

static void merge(wt_site *site, wt_site added) {
    site->residents += added.residents;
    site->jobs += added.jobs;
    double share = (added.residents + added.jobs) / (site->residents + site->jobs);
    site->at = (wt_point){site->at.x + share * (added.at.x - site->at.x),
                          site->at.y + share * (added.at.y - site->at.y)};
}

bool wt_osm_find_sites(const wt_osm_extract *extract, const wt_area *clip, wt_land *land,
                       wt_error *error) {
    survey s = {.extract = extract, .error = error};
    bool ok = visit_and_sort(&s, add_building) && visit_and_sort(&s, add_land);
    int64_t cell = -1;
    for (size_t i = 0; ok && i < s.count; i++) {
        wt_site own = occupants_of(&s.buildings[i]);
        if (own.residents + own.jobs == 0 || (clip && !wt_area_contains(clip, own.at))) {
            continue;
        }
        if (s.buildings[i].cell == cell) {
            merge(&land->sites[land->site_count - 1], own);
        } else if ((ok = WT_RESERVE(land->sites, land->site_capacity, land->site_count + 1,
                                    error))) {
            land->sites[land->site_count++] = own;
            cell = s.buildings[i].cell;
        }
    }
    free(s.buildings);
    return ok;
}
