#include "formats/osm/osm_read.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/gis/polygons.h"
#include "formats/osm/places.h"
#include "formats/osm/roads.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum {
    OPENING_BYTES = 1024,
    LINKS_OF_A_CITY = 50000,
    WAYS_OF_A_TOWN = 8000 /* no real map of this size is without relations */
};

typedef enum form {
    NO_EXTRACT,
    XML,
    PBF,
    PACKED_PBF
} form;

static form form_by_content(const char *path) {
    struct stat status;
    gzFile file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? gzopen(path, "rbe") : NULL;
    if (!file) {
        return NO_EXTRACT;
    }
    char opening[OPENING_BYTES + 1] = {0};
    gzread(file, opening, OPENING_BYTES);
    bool packed = !gzdirect(file);
    gzclose(file);
    if (memcmp(opening + 4, "\n\tOSMHeader", strlen("\n\tOSMHeader")) == 0) {
        return packed ? PACKED_PBF : PBF;
    }
    const char *root = strchr(opening, '<');
    while (root && (root[1] == '?' || root[1] == '!')) {
        root = strchr(root + 1, '<');
    }
    return root && strncmp(root, "<osm", 4) == 0 && strchr(" \t\r\n>", root[4]) ? XML : NO_EXTRACT;
}

static bool has_other_packing(const char *path) {
    static const char *const endings[] = {".osm.bz2", ".osm.xz", ".osm.zip", ".o5m"};
    bool other = false;
    for (size_t i = 0; i < WT_COUNT(endings); i++) {
        other = other || wt_text_ends_with(path, endings[i]);
    }
    return other;
}

bool wt_is_osm_extract(const char *path) {
    struct stat status;
    bool named = wt_is_named(path, ".osm") || wt_is_named(path, ".pbf") || has_other_packing(path);
    return (named && stat(path, &status) == 0) ||
           (!wt_is_named(path, ".graphml") && form_by_content(path) != NO_EXTRACT);
}

/* Lists the file among the inputs, with its checksum. Returns its lasting name, or NULL. */
static const char *record_file(wt_reading *reading, const char *path, wt_error *error) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && (!S_ISREG(status.st_mode) || status.st_size == 0)) {
        wt_error_set(
            error, WT_BAD_INPUT, "%s: %s", path,
            S_ISREG(status.st_mode)
                ? "the file is empty"
                : "an extract is read more than once, so it must be a file; save it as one");
        return NULL;
    }
    FILE *file = fopen(path, "rbe");
    if (!file) {
        wt_error_set(error, WT_BAD_INPUT, "%s: cannot be read: %s", path, strerror(errno));
        return NULL;
    }
    size_t known = reading->input_count;
    const wt_input *input = wt_reading_record(reading, path, NULL, 0, error);
    char block[1 << 14];
    while (reading->input_count > known && !feof(file) && !ferror(file)) {
        wt_input_extend(&reading->inputs[known], block, fread(block, 1, sizeof block, file));
    }
    fclose(file);
    return input ? input->path : NULL;
}

static bool parse(wt_osm_extract *extract, wt_error *error) {
    const char *path = extract->path;
    form found = form_by_content(path);
    if (found == PACKED_PBF || (found == NO_EXTRACT && has_other_packing(path))) {
        return wt_refuse(error,
                         "%s: an extract in this form is not read; unpack or convert it to "
                         ".osm.pbf, .osm or .osm.gz",
                         path);
    }
    bool is_pbf = found == PBF || (found == NO_EXTRACT && wt_is_named(path, ".pbf"));
    return (is_pbf ? wt_osm_parse_pbf : wt_osm_parse_xml)(extract, error) &&
           wt_osm_extract_finish(extract, error);
}

static bool refuse_roadless(const wt_osm_extract *extract, const char *clip, wt_error *error) {
    if (extract->node_count == 0 || extract->items[WT_OSM_WAY].count == 0) {
        return wt_refuse(error,
                         "%s: the extract has no %s, so it was cut short or filtered; download one "
                         "with ways and their nodes",
                         extract->path, extract->node_count == 0 ? "nodes" : "ways");
    }
    if (!clip) {
        return wt_refuse(error, "%s: the extract has no road for cars; download a larger one",
                         extract->path);
    }
    wt_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int node = 0; node < (int)extract->node_count; node++) {
        wt_point at = wt_osm_point(extract, node);
        low = (wt_point){fmin(low.x, at.x), fmin(low.y, at.y)};
        high = (wt_point){fmax(high.x, at.x), fmax(high.y, at.y)};
    }
    return wt_refuse(error,
                     "%s: no road lies within %s; the extract spans %.4f,%.4f,%.4f,%.4f, with the "
                     "longitude first",
                     extract->path, clip, low.x, low.y, high.x, high.y);
}

static void describe(const wt_osm_extract *extract, const wt_land *land, wt_reading *reading) {
    wt_notes *notes = &reading->notes;
    wt_place place = {extract->path, 0};
    char numbers[4][WT_NUMBER_SIZE];
    double residents = 0, jobs = 0;
    for (size_t i = 0; i < land->site_count; i++) {
        residents += land->sites[i].residents;
        jobs += land->sites[i].jobs;
    }
    wt_note(notes, WT_NOTE_READ, "land use", place,
            "its buildings and land suggest %s residents and %s jobs; main roads leave it at %s "
            "nodes; it names %s districts",
            wt_format_readable(numbers[0], round(residents)),
            wt_format_readable(numbers[1], round(jobs)),
            wt_format_readable(numbers[2], (double)land->gate_count),
            wt_format_readable(numbers[3], (double)land->district_count));
    if (extract->repeated > 0) {
        wt_note(notes, WT_NOTE_ASSUMED, "repeated elements", place,
                "%s ways and relations are in the file again; the last of each is used",
                wt_format_readable(numbers[0], (double)extract->repeated));
    }
    if (extract->items[WT_OSM_RELATION].count == 0 &&
        extract->items[WT_OSM_WAY].count >= WAYS_OF_A_TOWN) {
        wt_note(notes, WT_NOTE_WARNING, "extracts without relations", place,
                "the extract has no relations, and so no turn restrictions; it may have been cut "
                "short or filtered");
    }
    const char *unit = reading->options.length_unit;
    if (unit && strcmp(unit, "m") != 0) {
        wt_note(notes, WT_NOTE_WARNING, "units that do not apply", place,
                "lengths are measured on the map, in metres, so the length unit %.20s is not used",
                unit);
    }
}

/* Without a cost, a driver would undo any ban by turning round at the next node. But the cost
 * takes every junction apart, which needs four times the memory, so a region has to ask for it. */
static bool price_u_turns(wt_network_file *file, wt_notes *notes, wt_error *error) {
    if (file->network->link_count > LINKS_OF_A_CITY) {
        wt_note(notes, WT_NOTE_ASSUMED, "U-turns", (wt_place){file->link_path, 0},
                "U-turns are free on a network this large, unless the scenario sets turn_penalties "
                "or ban_u_turns");
        return true;
    }
    wt_note(notes, WT_NOTE_ASSUMED, "U-turns", (wt_place){file->link_path, 0},
            "a U-turn takes 30 s, unless the scenario sets turn_penalties");
    return wt_network_file_add_setting(file, "turn_penalties", "0s 0s 0s 30s", 0, error);
}

static bool build(wt_osm_roads *roads, wt_land *land) {
    if (!wt_osm_choose_roads(roads)) {
        return false;
    }
    wt_osm_keep_via_nodes(roads);
    return wt_osm_add_links(roads) &&
           (roads->network->node_count > 0 ||
            refuse_roadless(roads->extract, roads->reading->options.clip, roads->error)) &&
           wt_osm_add_restrictions(roads) && wt_osm_find_gates(roads, land) &&
           wt_osm_find_sites(roads->extract, roads->clip, land, roads->error) &&
           wt_osm_find_districts(roads->extract, land, roads->error);
}

bool wt_read_osm(wt_reading *reading, const char *path, wt_network_file *file, wt_error *error) {
    wt_network *network = file->network;
    network->geographic = true;
    wt_print(network->crs, sizeof network->crs, "EPSG:4326");
    wt_print(network->length_unit, sizeof network->length_unit, "m");
    wt_print(network->credit, sizeof network->credit, WT_OSM_CREDIT);

    const char *clip = reading->options.clip;
    wt_area area = {0};
    wt_osm_extract extract = {.path = file->link_path = record_file(reading, path, error)};
    wt_osm_roads roads = {.extract = &extract,
                          .clip = clip ? &area : NULL,
                          .network = network,
                          .reading = reading,
                          .error = error};
    bool ok = extract.path && (!clip || wt_load_area(reading, clip, network, &area, error)) &&
              parse(&extract, error) && build(&roads, &file->land) &&
              (network->turns.count == 0 || price_u_turns(file, &reading->notes, error));
    if (ok) {
        describe(&extract, &file->land, reading);
    }
    wt_osm_roads_clear(&roads);
    wt_osm_extract_clear(&extract);
    wt_area_clear(&area);
    return ok;
}
