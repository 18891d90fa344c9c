#include "formats/load.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/demand/binding.h"
#include "formats/demand/demand_supplied.h"
#include "formats/demand/omx_read.h"
#include "formats/gis/gdal.h"
#include "formats/gis/link_layer.h"
#include "formats/osm/osm_read.h"
#include "formats/tntp/tntp.h"

#include <string.h>
#include <sys/stat.h>

/* Refuses if errors were noted since there were `earlier` of them. */
static bool pass(const wt_reading *reading, size_t earlier, wt_error *error) {
    return reading->notes.error_count == earlier || wt_notes_pass(&reading->notes, error);
}

static bool is_blank(const char *text) {
    return text[strspn(text, " \t\n")] == '\0';
}

static bool is_tntp(const wt_source *source) {
    return wt_tntp_has_tags(source->text) || wt_tntp_has_trips(source->text) ||
           wt_is_named(source->place.file, ".tntp");
}

static bool is_xml(const char *text) {
    text += strspn(text, " \t\n");
    return text[0] == '<' &&
           (text[1] == '?' || text[1] == '!' || wt_text_starts_with(text + 1, "graphml"));
}

static bool is_gmns_table(const char *path) {
    static const char *const tables[] = {
        "node.csv", "link.csv", "config.csv", "node.csv.gz", "link.csv.gz", "config.csv.gz", NULL};
    return wt_text_choice(wt_path_name(path), tables) >= 0;
}

static bool read_gmns(wt_reading *reading, const char *folder, wt_network_file *file,
                      wt_error *error) {
    file->format = WT_GMNS;
    wt_unread_add_folder(reading, folder, "");
    return wt_read_gmns(reading, folder, file, error) &&
           wt_find_in_folder(folder, "demand.csv", &file->demand_path, error) &&
           (file->demand_path || !wt_is_gis_table(file->link_path) ||
            wt_find_in_folder(folder, "demand.xlsx", &file->demand_path, error));
}

static bool read_gmns_around(wt_reading *reading, const char *table, wt_network_file *file,
                             wt_error *error) {
    int length = (int)(wt_path_name(table) - table);
    char *folder = wt_text_format(error, "%.*s", length > 0 ? length : 1, length > 0 ? table : ".");
    bool ok = folder && read_gmns(reading, folder, file, error);
    free(folder);
    return ok;
}

/* The files of a TNTP network share what comes before the "net" in its name. */
static void add_tntp_neighbours(wt_reading *reading, const char *path) {
    char *folder = wt_path_beside(path, ".", NULL);
    char *prefix = wt_tntp_sibling_name(path, "/", NULL);
    if (folder && prefix) {
        prefix[strcspn(prefix, "/")] = '\0';
        folder[strlen(folder) - (strlen(folder) > 1)] = '\0';
        wt_unread_add_folder(reading, folder, prefix);
    }
    free(folder);
    free(prefix);
}

static bool read_text_network(wt_reading *reading, wt_source *source, wt_network_file *file,
                              wt_error *error) {
    const char *path = file->link_path = source->place.file;
    if (is_blank(source->text)) {
        return wt_refuse(error, "%s: the file is empty", path);
    }
    if (is_xml(source->text) || wt_is_named(path, ".graphml")) {
        file->format = WT_GRAPHML;
        return wt_read_graphml(reading, source, file, error);
    }
    if (wt_tntp_has_trips(source->text)) {
        return wt_refuse(error,
                         "%s: this is a TNTP trips file, not a network; name the _net file, and "
                         "give this one with --demand",
                         path);
    }
    if (is_tntp(source)) {
        file->format = WT_TNTP;
        add_tntp_neighbours(reading, path);
        return wt_read_tntp(reading, source, file, error);
    }
    return wt_refuse(error,
                     "%s: this is not a network; give a GraphML file, a TNTP _net file, an "
                     "OpenStreetMap extract, or a GMNS "
                     "folder with node.csv and link.csv",
                     path);
}

static bool read_network(wt_reading *reading, const char *path, wt_network_file *file,
                         wt_error *error) {
    if (wt_is_folder(path)) {
        return read_gmns(reading, path, file, error);
    }
    if (is_gmns_table(path)) {
        return read_gmns_around(reading, path, file, error);
    }
    if (wt_is_gis_layer(path)) {
        file->format = WT_GMNS;
        return wt_read_link_layer(reading, path, file, error);
    }
    if (wt_is_osm_extract(path)) {
        file->format = WT_OSM;
        return wt_read_osm(reading, path, file, error);
    }
    wt_source source;
    bool ok = wt_source_read(&source, reading, path, error) &&
              read_text_network(reading, &source, file, error);
    wt_source_clear(&source);
    return ok;
}

bool wt_load_network(wt_reading *reading, const char *path, wt_network_file *file,
                     wt_error *error) {
    size_t earlier = reading->notes.error_count;
    *file = (wt_network_file){.network = wt_network_create(error)};
    if (!file->network || !read_network(reading, path, file, error)) {
        wt_network_file_clear(file);
        return false;
    }
    if (reading->options.clip && file->format != WT_OSM) {
        wt_network_file_clear(file);
        return wt_refuse(
            error, "%s: only an OpenStreetMap extract can be clipped; leave out --clip", path);
    }
    if (file->network->link_count == 0 && reading->notes.error_count == earlier) {
        wt_network_file_clear(file);
        return wt_refuse(error, "%s: the network has no links", path);
    }
    return pass(reading, earlier, error);
}

bool wt_holds_network(const wt_reading *reading, const char *path) {
    struct stat status;
    if (wt_is_folder(path) || is_gmns_table(path) || wt_is_named(path, ".graphml") ||
        wt_is_osm_extract(path)) {
        return true;
    }
    if (wt_is_gis_layer(path)) {
        const char *name = wt_path_name(path);
        return (!strcasestr(name, ".xlsx") && !strcasestr(name, ".dbf")) ||
               strcasestr(name, "link") || strcasestr(name, "net");
    }
    wt_reading scratch = {.supplies = reading->supplies};
    wt_source source = {0};
    bool network = strcasestr(wt_path_name(path), "_net.") != NULL;
    if ((wt_supplies_find(reading->supplies, path) ||
         (stat(path, &status) == 0 && S_ISREG(status.st_mode))) &&
        wt_source_read(&source, &scratch, path, NULL)) {
        network = is_xml(source.text) || (is_tntp(&source) && !wt_tntp_has_trips(source.text) &&
                                          !strcasestr(source.text, "<TOTAL OD"));
    }
    wt_source_clear(&source);
    wt_reading_clear(&scratch);
    return network;
}

static bool read_text_demand(wt_reading *reading, wt_source *source, wt_demand *demand,
                             wt_error *error) {
    if (is_blank(source->text)) {
        return wt_refuse(error, "%s: the file is empty", demand->path);
    }
    if (is_xml(source->text)) {
        return wt_refuse(error, "%s: this is XML, not demand; give a CSV, OMX or TNTP trips file",
                         demand->path);
    }
    return is_tntp(source) ? wt_read_tntp_trips(reading, source, demand, error)
                           : wt_read_demand_csv(reading, source, demand, error);
}

static bool read_demand_file(wt_reading *reading, const char *path, wt_demand *demand,
                             wt_error *error) {
    wt_source source;
    if (!wt_source_read_bytes(&source, reading, path, error)) {
        return false;
    }
    demand->path = source.place.file;
    bool ok = wt_is_hdf5(source.text, source.size) || wt_is_named(path, ".omx")
                  ? wt_read_demand_omx(reading, &source, demand, error)
                  : wt_source_decode(&source, &reading->notes, error) &&
                        read_text_demand(reading, &source, demand, error);
    wt_source_clear(&source);
    return ok;
}

/* False only where reading could not go on. `network` may be NULL. */
static bool read_demand(wt_reading *reading, const char *path, const wt_network *network,
                        wt_demand *demand, wt_error *error) {
    size_t earlier = reading->notes.error_count;
    const wt_supply *supply = wt_supplies_find(reading->supplies, path);
    bool ok = supply && !supply->bytes
                  ? wt_read_supplied_demand(reading, supply, network, demand, error)
                  : read_demand_file(reading, path, demand, error);
    if (ok && demand->matrix.count == 0 && reading->notes.error_count == earlier) {
        wt_note(&reading->notes, WT_NOTE_WARNING, "demand without trips",
                (wt_place){demand->path, 0}, "the file holds no trips");
    }
    return ok;
}

bool wt_load_unbound_demand(wt_reading *reading, const char *path, wt_demand *demand,
                            wt_error *error) {
    size_t earlier = reading->notes.error_count;
    return read_demand(reading, path, NULL, demand, error) && pass(reading, earlier, error);
}

static void note_totals(const wt_demand_totals *totals, size_t pairs, wt_place place,
                        wt_notes *notes) {
    char read[WT_NUMBER_SIZE], assigned[WT_NUMBER_SIZE], count[WT_NUMBER_SIZE];
    wt_format_readable(read, totals->read);
    wt_note(notes, WT_NOTE_READ, "demand", place, "%s trips, of which %s travel between %s pair%s",
            read, wt_format_readable(assigned, totals->assigned),
            wt_format_readable(count, (double)pairs), pairs == 1 ? "" : "s");
    if (totals->intrazonal > 0) {
        wt_note(
            notes, WT_NOTE_ASSUMED, "intrazonal trips", place,
            "%s of the %s trips are intrazonal: they end where they start, and are not assigned",
            wt_format_readable(count, totals->intrazonal), read);
    }
}

bool wt_load_demand(wt_reading *reading, const char *path, const wt_network *network,
                    wt_matrix *matrix, wt_demand_totals *totals, wt_error *error) {
    size_t earlier = reading->notes.error_count;
    wt_demand demand = {0};
    bool ok = read_demand(reading, path, network, &demand, error);
    wt_demand_totals sums = {.read = wt_matrix_total(&demand.matrix)};
    ok = ok && wt_bind_demand(&demand, network, matrix, &reading->notes, error);
    if (ok) {
        sums.intrazonal = wt_matrix_drop_intrazonal(matrix);
        sums.assigned = wt_matrix_total(matrix);
        bool faultless = reading->notes.error_count == earlier;
        sums.unknown = faultless ? 0 : sums.read - sums.assigned - sums.intrazonal;
        note_totals(&sums, matrix->count, (wt_place){demand.path, 0}, &reading->notes);
    }
    if (totals) {
        *totals = sums;
    }
    wt_demand_clear(&demand);
    return ok && pass(reading, earlier, error);
}
