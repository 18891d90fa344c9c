#include "cli/words.h"

#include <string.h>

/* How many bytes of `text`, up to `limit`, make whole characters. */
static int fitting(const char *text, int limit) {
    int length = (int)strnlen(text, (size_t)limit);
    while (length > 0 && ((unsigned char)text[length] & 0xC0) == 0x80) {
        length--;
    }
    return length;
}

const char *wt_link_label(char text[WT_LABEL_SIZE], const wt_network *network, int link) {
    const wt_link *road = &network->links[link];
    const char *id = wt_names_at(&network->link_ids, link);
    const char *name = wt_names_at(&network->labels, road->name);
    const char *from = wt_names_at(&network->node_ids, road->from);
    const char *to = wt_names_at(&network->node_ids, road->to);
    if (*name) {
        snprintf(text, WT_LABEL_SIZE, "%.*s (%.*s)", fitting(id, 60), id, fitting(name, 60), name);
    } else {
        snprintf(text, WT_LABEL_SIZE, "%.*s (%.*s to %.*s)", fitting(id, 60), id, fitting(from, 40),
                 from, fitting(to, 40), to);
    }
    return text;
}

void wt_csv_link(wt_csv *csv, const wt_network *network, int link) {
    wt_csv_text(csv, wt_names_at(&network->link_ids, link));
    wt_csv_text(csv, wt_names_at(&network->node_ids, network->links[link].from));
    wt_csv_text(csv, wt_names_at(&network->node_ids, network->links[link].to));
}

const char *wt_length_unit(const wt_network *network) {
    return *network->length_unit ? network->length_unit : "length units";
}
