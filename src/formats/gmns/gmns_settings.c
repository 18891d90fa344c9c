#include "formats/gmns/gmns_settings.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char start_key[] = "demand_period_starting_hours";

/* DTALite's file of the same name is in sections, and stays unread. */
bool wt_gmns_is_taplite(const char *path) {
    wt_reading scratch = {0};
    wt_source source;
    bool found = wt_source_read(&source, &scratch, path, NULL);
    if (found) {
        found = strcasestr(source.text, start_key) != NULL;
        wt_source_clear(&source);
    }
    wt_reading_clear(&scratch);
    return found;
}

static double number_in(wt_table *table, const char *name) {
    return wt_table_number_or(table, wt_table_column(table, name), NAN);
}

static void close_centroids(wt_network *network, double first_through, wt_gmns_nodes *nodes) {
    for (int node = 0; node < network->node_count; node++) {
        double id;
        if (wt_parse_number(wt_names_at(&network->node_ids, node), &id) && id < first_through) {
            network->nodes[node].through = false;
        }
    }
    nodes->says_through = true;
}

static bool scale_demand(double hours, wt_place place, wt_network_file *file, wt_notes *notes,
                         wt_error *error) {
    char scale[WT_NUMBER_SIZE];
    wt_format_exact(scale, 1 / hours);
    wt_note(notes, WT_NOTE_WARNING, "demand for a period other than an hour", place,
            "the demand is for %g hours, so demand.csv gets scale = %.6g and flows are in veh/h; "
            "give that scale yourself with --demand, in a layer of your own, or after convert",
            hours, 1 / hours);
    return wt_network_file_add_setting(file, "demand.scale", scale, 0, error);
}

bool wt_gmns_read_settings(wt_reading *reading, const char *folder, wt_gmns_config *config,
                           wt_gmns_nodes *nodes, wt_network_file *file, wt_error *error) {
    char *path;
    if (!wt_find_in_folder(folder, "settings.csv", &path, error)) {
        return false;
    }
    if (!path || !wt_gmns_is_taplite(path)) {
        free(path);
        return true;
    }
    wt_table *table = wt_table_open(reading, path, start_key, error);
    bool ok = table != NULL;
    if (ok && wt_table_next(table)) {
        double hours = number_in(table, "demand_period_ending_hours") - number_in(table, start_key);
        double first_through = number_in(table, "first_through_node_id");
        if (first_through > 0) {
            close_centroids(file->network, first_through, nodes);
        }
        if (!(hours > 0)) {
            wt_note(&reading->notes, WT_NOTE_WARNING, "demand for a period other than an hour",
                    wt_table_place(table),
                    "the demand period has no end after its start, so it is taken as one hour");
        }
        config->period_hours = hours > 0 ? hours : 1;
        ok = config->period_hours == 1 ||
             scale_demand(hours, wt_table_place(table), file, &reading->notes, error);
    }
    ok = ok && wt_table_finish(table, error);
    wt_table_free(table);
    free(path);
    return ok;
}
