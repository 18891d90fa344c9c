#include "formats/save.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/demand/binding.h"
#include "formats/gmns/gmns_write.h"
#include "formats/text/spelling.h"
#include "formats/tntp/tntp.h"
#include "formats/tntp/tntp_write.h"
#include "formats/turns/turn_files.h"
#include "network/access.h"

#include <string.h>

typedef struct saver {
    const wt_network_file *file;
    const wt_matrix *demand;
    const char *path;
    wt_file_set *files;
    wt_notes *notes;
} saver;

static const char LONG_HEADER[] = "origin,destination,volume";

static bool check_fit(const wt_demand *demand, wt_demand_format format, wt_notes *notes,
                      wt_error *error) {
    if (format != WT_DEMAND_LONG_CSV && demand->kind == WT_ENDS_BY_POINT) {
        return wt_refuse(error,
                         "%s: only a long CSV table can hold coordinates; to put them on nodes, "
                         "convert the network with this file as its --demand",
                         demand->path);
    }
    if (format == WT_DEMAND_TNTP && !wt_ids_are_numbers(&demand->ids)) {
        return wt_refuse(error,
                         "%s: TNTP cannot hold ids that are not plain whole numbers; to number "
                         "them, convert the network with this file as its --demand",
                         demand->path);
    }
    if (format != WT_DEMAND_LONG_CSV && demand->kind == WT_ENDS_BY_NODE) {
        wt_note(notes, WT_NOTE_WARNING, "node ids that will pass for zone ids", (wt_place){0},
                "only a long CSV table can say that its ids are nodes; on a network with zones of "
                "the same ids, these will be read as zones");
    }
    return true;
}

bool wt_save_demand(wt_demand *demand, wt_demand_format format, const char *path,
                    wt_file_set *files, wt_notes *notes, wt_error *error) {
    size_t repeats = 0;
    if (!check_fit(demand, format, notes, error) || !wt_demand_sort(demand, &repeats, error)) {
        return false;
    }
    wt_demand_note_repeats(demand, repeats, notes);
    FILE *out = wt_file_set_open(files, wt_text_copy(path, error), error);
    if (!out) {
        return false;
    }
    switch (format) {
    case WT_DEMAND_TNTP:
        wt_write_tntp_trips(demand, out);
        return true;
    case WT_DEMAND_LONG_CSV:
        wt_write_long_csv(demand, LONG_HEADER, out);
        return true;
    case WT_DEMAND_SQUARE_CSV:
        wt_write_square_csv(demand, out);
        return true;
    default:
        return wt_write_demand_omx(demand, out, error);
    }
}

/* Takes over `path`. */
static bool save_table(const saver *job, const wt_network *network, char *path, const char *header,
                       wt_error *error) {
    wt_demand demand = {0};
    int *end_of_node = NULL;
    FILE *out = wt_file_set_open(job->files, path, error);
    bool ok = out && WT_NEW(end_of_node, network->node_count, error) &&
              wt_unbind_demand(job->demand, network, &demand, end_of_node, error);
    if (ok) {
        wt_write_long_csv(&demand, header, out);
    }
    wt_demand_clear(&demand);
    free(end_of_node);
    return ok;
}

bool wt_setting_names_demand(const wt_file_setting *setting) {
    return wt_heading_rank(setting->key, "matrix|origin|destination|demand.matrix|demand.origin|"
                                         "demand.destination") >= 0;
}

/* Whether the setting describes the network's own demand, or how to read it. */
static bool belongs_to_demand(const wt_file_setting *setting) {
    return wt_setting_names_demand(setting) || wt_text_starts_with(setting->key, "demand") ||
           wt_heading_rank(setting->key,
                           "omx_matrix|omx_lookup|transpose|mean|amplitudes|periods|frequencies|"
                           "peaks|phases|factors|series|scale") >= 0;
}

/* A file that a setting names is relative to the network file, which is about to move. */
static bool copy_setting(const saver *job, const wt_file_setting *setting, wt_network_file *copy,
                         wt_error *error) {
    const char *source = job->file->link_path;
    if (wt_heading_rank(setting->key, "matrix|series|demand.matrix|demand.series|turns") < 0 ||
        !source) {
        return wt_network_file_add_setting(copy, setting->key, setting->value, 0, error);
    }
    char *before = wt_path_beside(source, setting->value, error);
    char *after = before ? wt_path_beside(job->path, setting->value, error) : NULL;
    char *full_before = after ? realpath(before, NULL) : NULL;
    char *full_after = after ? realpath(after, NULL) : NULL;
    bool moved = full_before && (!full_after || strcmp(full_before, full_after) != 0);
    bool ok = after && wt_network_file_add_setting(copy, setting->key,
                                                   moved ? full_before : setting->value, 0, error);
    if (moved) {
        wt_note(job->notes, WT_NOTE_WARNING, "files named by their full path", (wt_place){0},
                "%s is not beside the new file, which names it by its full path", before);
    }
    free(before);
    free(after);
    free(full_before);
    free(full_after);
    return ok;
}

static bool save_graphml_demand(const saver *job, wt_network_file *copy, wt_error *error) {
    const char *dot = strrchr(wt_path_name(job->path), '.');
    int stem = (int)(dot ? (size_t)(dot - job->path) : strlen(job->path));
    char *path = wt_text_format(error, "%.*s-demand.csv", stem, job->path);
    return save_table(job, job->file->network, path, LONG_HEADER, error) &&
           wt_network_file_add_setting(copy, "matrix", wt_path_name(path), 0, error);
}

static bool save_graphml(const saver *job, wt_error *error) {
    wt_network_file copy = {0};
    FILE *out = wt_file_set_open(job->files, wt_text_copy(job->path, error), error);
    bool ok = out && (!job->demand || save_graphml_demand(job, &copy, error));
    for (size_t i = 0; ok && i < job->file->setting_count; i++) {
        const wt_file_setting *setting = &job->file->settings[i];
        ok =
            (job->demand && belongs_to_demand(setting)) || copy_setting(job, setting, &copy, error);
    }
    copy.network = job->file->network;
    ok = ok && wt_add_turn_settings(copy.network, &copy, error) &&
         wt_write_graphml(&copy, out, job->notes, error);
    copy.network = NULL;
    wt_network_file_clear(&copy);
    return ok;
}

/* GMNS demand runs between zones, so a node with trips but no zone becomes the zone of its id. */
static bool add_zones(const saver *job, wt_network *network, wt_error *error) {
    bool *settled = NULL;
    bool ok = WT_NEW(settled, network->node_count, error);
    for (int zone = 0; ok && zone < network->zone_ids.count; zone++) {
        settled[network->node_of_zone[zone]] = true;
    }
    for (size_t i = 0; ok && i < 2 * job->demand->count; i++) {
        const wt_trip *trip = &job->demand->trips[i / 2];
        int node = i % 2 == 0 ? trip->origin : trip->destination;
        const char *id = wt_names_at(&network->node_ids, node);
        if (settled[node]) {
            continue;
        }
        settled[node] = true;
        if (wt_names_find(&network->zone_ids, id) < 0) {
            ok = wt_network_add_zone(network, id, node, error);
        } else {
            wt_note(job->notes, WT_NOTE_WARNING, "trips that other GMNS programs will miss",
                    (wt_place){0},
                    "node %s has trips, but the zone of that id lies elsewhere; so demand.csv "
                    "names nodes, not zones",
                    id);
        }
    }
    free(settled);
    return ok;
}

static bool save_gmns(const saver *job, wt_error *error) {
    static const char *const names[] = {"link.csv", "node.csv", "config.csv"};
    FILE *out[WT_COUNT(names)];
    for (size_t i = 0; i < WT_COUNT(names); i++) {
        out[i] = wt_file_set_open(job->files, wt_path_in_folder(job->path, names[i], error), error);
        if (!out[i]) {
            return false;
        }
    }
    wt_network *network = wt_network_copy(job->file->network, error);
    bool ok = network != NULL;
    if (ok && job->demand) {
        ok = add_zones(job, network, error) &&
             save_table(job, network, wt_path_in_folder(job->path, "demand.csv", error),
                        "o_zone_id,d_zone_id,volume", error);
    }
    ok = ok && wt_write_gmns(network, out[1], out[0], out[2], job->notes, error) &&
         wt_write_gmns_definitions(network, job->path, job->files, error) &&
         wt_write_movements(network, job->path, job->files, job->notes, error);
    wt_network_free(network);
    return ok;
}

static void note_lost_settings(const saver *job, const char *format) {
    wt_name_list list = {.bare = true};
    for (size_t i = 0; i < job->file->setting_count; i++) {
        const wt_file_setting *setting = &job->file->settings[i];
        if (!job->demand || !wt_setting_names_demand(setting)) {
            wt_name_list_add(&list, setting->key);
        }
    }
    if (job->file->network->credit[0]) {
        wt_note(job->notes, WT_NOTE_WARNING, "settings that only GraphML holds", (wt_place){0},
                "%s has no place for the credit; pass it on with the files: %s", format,
                job->file->network->credit);
    }
    if (list.length > 0) {
        wt_note(job->notes, WT_NOTE_WARNING, "settings that only GraphML holds", (wt_place){0},
                "%s has no place for the graph attributes %s; a scenario file can hold a study's "
                "settings",
                format, list.text);
    }
}

static void note_lost_bans(const wt_network *network, wt_notes *notes) {
    for (int i = 0; i < network->link_count; i++) {
        const wt_link *link = &network->links[i];
        if (!link->closed && ((link->banned | link->no_through) & WT_USES_MOTOR)) {
            wt_note(notes, WT_NOTE_WARNING, "links opened to all vehicles", (wt_place){0},
                    "TNTP cannot say which vehicles may not use link %s",
                    wt_names_at(&network->link_ids, i));
        }
    }
}

/* A reader would take a file that is there from before for part of the new network. */
static bool note_leftover(const saver *job, const char *name, wt_error *error) {
    char *found = NULL;
    if (!wt_find_beside(job->files->files[0].path, name, &found, error)) {
        return false;
    }
    bool replaced = !found;
    for (int i = 0; !replaced && i < job->files->count; i++) {
        replaced = strcmp(wt_path_name(job->files->files[i].path), name) == 0;
    }
    if (!replaced) {
        wt_note(job->notes, WT_NOTE_WARNING, "older files that go with the new one", (wt_place){0},
                "%s was there already and will be read with the new network; move it if it does "
                "not belong",
                found);
    }
    free(found);
    return true;
}

static bool note_tntp_leftover(const saver *job, const char *part, wt_error *error) {
    char *name = wt_tntp_sibling_name(job->path, part, error);
    bool ok = name && note_leftover(job, name, error);
    free(name);
    return ok;
}

bool wt_save_network(const wt_network_file *file, const wt_matrix *demand, wt_network_format format,
                     const char *path, wt_file_set *files, wt_notes *notes, wt_error *error) {
    saver job = {file, demand, path, files, notes};
    if (format == WT_GRAPHML) {
        return save_graphml(&job, error);
    }
    bool ok = format == WT_GMNS
                  ? save_gmns(&job, error) && note_leftover(&job, "demand.csv", error) &&
                        note_leftover(&job, "movement.csv", error) &&
                        note_leftover(&job, "use_group.csv", error) &&
                        note_leftover(&job, "settings.csv", error)
                  : wt_write_tntp(file->network, demand, path, files, notes, error) &&
                        note_tntp_leftover(&job, "trips", error) &&
                        note_tntp_leftover(&job, "node", error);
    if (ok && format == WT_TNTP) {
        note_lost_bans(file->network, notes);
        wt_note_lost_turns(file->network->turns.count, "TNTP", "turns", notes);
    }
    if (ok) {
        note_lost_settings(&job, format == WT_GMNS ? "GMNS" : "TNTP");
    }
    return ok;
}
