#include "report/words.h"

#include "formats/results/outcomes.h"

#include <math.h>
#include <string.h>

const char *wt_link_label(char text[WT_LABEL_SIZE], const wt_network *network, int link) {
    const wt_link *road = &network->links[link];
    const char *id = wt_names_at(&network->link_ids, link);
    const char *name = wt_names_at(&network->labels, road->name);
    const char *from = wt_names_at(&network->node_ids, road->from);
    const char *to = wt_names_at(&network->node_ids, road->to);
    if (*name) {
        snprintf(text, WT_LABEL_SIZE, "%.*s (%.*s)", wt_fitting_bytes(id, 60), id,
                 wt_fitting_bytes(name, 60), name);
    } else {
        snprintf(text, WT_LABEL_SIZE, "%.*s (%.*s to %.*s)", wt_fitting_bytes(id, 60), id,
                 wt_fitting_bytes(from, 40), from, wt_fitting_bytes(to, 40), to);
    }
    return text;
}

const char *wt_format_percent(char text[WT_NUMBER_SIZE], double before, double after) {
    double percent = before == after ? 0 : wt_percent_change(before, after);
    if (fabs(percent) < 0.0005) {
        snprintf(text, WT_NUMBER_SIZE, "0.0%%");
    } else if (fabs(percent) < 1e15) {
        snprintf(text, WT_NUMBER_SIZE, "%+.*f%%", fabs(percent) < 0.1 ? 3 : 1, percent);
    } else {
        snprintf(text, WT_NUMBER_SIZE, "n/a");
    }
    return text;
}

double wt_whole_minutes(double time_h) {
    return floor(60 * time_h + 1e-6) / 60;
}
