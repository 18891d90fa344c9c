/* Reads a TNTP node file. */
#include "base/text.h"
#include "formats/network/coordinates.h"
#include "formats/tntp/tntp.h"

#include <math.h>
#include <string.h>

/* Whether the header has the latitude or y before the longitude or x. */
static bool has_y_first(const wt_tntp_preamble *preamble) {
    if (preamble->comment_count == 0) {
        return false;
    }
    wt_tntp_row header;
    wt_tntp_split(preamble->comments[preamble->comment_count - 1], false, &header);
    return header.count >= 3 && (strchr("yY", *header.fields[1].text) ||
                                 wt_text_starts_with(header.fields[1].text, "lat"));
}

static void place_node(const wt_tntp_row *row, bool y_first, wt_network *network, wt_place place,
                       wt_notes *notes) {
    const wt_tntp_field *fields = row->fields;
    if (row->count < 3 || !wt_tntp_is_id(fields[0].value) || isnan(fields[1].value) ||
        isnan(fields[2].value)) {
        wt_note(notes, WT_NOTE_WARNING, "unreadable coordinates", place,
                "\"%.60s\" is not a node, an x and a y; the row is not used%s", fields[0].text,
                wt_tntp_id_advice(fields[0].text));
        return;
    }
    char room[WT_NUMBER_SIZE];
    const char *id = wt_tntp_id_text(room, (long long)fields[0].value);
    int node = wt_names_find(&network->node_ids, id);
    if (node < 0) {
        wt_note(notes, WT_NOTE_READ, "nodes without links", place, "no link touches node %s", id);
        return;
    }
    network->nodes[node].at =
        (wt_point){fields[y_first ? 2 : 1].value, fields[y_first ? 1 : 2].value};
}

bool wt_read_tntp_nodes(wt_reading *reading, const char *path, wt_network *network,
                        wt_error *error) {
    wt_source source;
    wt_tntp_preamble preamble;
    if (!wt_source_read(&source, reading, path, error) ||
        !wt_tntp_read_preamble(&source, &preamble, reading, error)) {
        wt_source_clear(&source);
        return false;
    }
    bool y_first = has_y_first(&preamble);
    for (const char *line = wt_source_line(&source); line; line = wt_source_line(&source)) {
        wt_tntp_row row;
        wt_tntp_split(line, false, &row);
        if (row.count > 0) {
            place_node(&row, y_first, network, source.place, &reading->notes);
        }
    }
    wt_place place = {source.place.file, 0};
    if (!wt_network_has_coordinates(network)) {
        wt_note(&reading->notes, WT_NOTE_WARNING, "unreadable coordinates", place,
                "too few nodes have coordinates for a map; see whether the file was cut short");
    }
    wt_set_coordinate_system(network, "", place, &reading->notes);
    wt_source_clear(&source);
    return true;
}
