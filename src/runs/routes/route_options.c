#include "runs/routes/route_options.h"

#include "base/memory.h"
#include "base/text.h"
#include "runs/routes/turning.h"
#include "study/scenario/link_list.h"

#include <string.h>

const char *wt_route_option_given(const wt_call *call) {
    static const wt_option options[] = {WT_ROUTE_OPTIONS};
    for (size_t i = 0; i < WT_COUNT(options); i++) {
        if (wt_call_option(call, options[i].name)) {
            return options[i].name;
        }
    }
    return NULL;
}

bool wt_check_route_options(const wt_call *call, wt_error *error) {
    static const struct {
        const char *option, *needs, *example;
    } pairs[] = {{"all-pairs", "skims", " csv"},
                 {"select-all", "select", " LINKS"},
                 {"min-route-flow", "routes", ""}};
    for (size_t i = 0; i < WT_COUNT(pairs); i++) {
        if (wt_call_option(call, pairs[i].option) && !wt_call_option(call, pairs[i].needs)) {
            return wt_refuse(error, "--%s does nothing alone; add --%s%s", pairs[i].option,
                             pairs[i].needs, pairs[i].example);
        }
    }
    for (int i = 0; i < call->given_count; i++) {
        const wt_given_option *given = &call->given[i];
        if (wt_text_starts_with(given->option->name, "select") &&
            strcmp(given->value, wt_call_option(call, given->option->name)) != 0) {
            return wt_refuse(error, "--%s is given twice; give one list, with commas",
                             given->option->name);
        }
    }
    return true;
}

/* As in a demand file, an id is a zone's or, failing that, a node's. */
static bool choose_zone(const wt_network *network, const char *id, bool *chosen) {
    int zone = wt_names_find(&network->zone_ids, id);
    int node = zone >= 0 ? network->node_of_zone[zone] : wt_names_find(&network->node_ids, id);
    if (node >= 0) {
        chosen[node] = true;
    }
    return node >= 0;
}

static bool read_zones(const wt_call *call, const char *option, const wt_network *network,
                       bool **chosen, wt_error *error) {
    const char *list = wt_call_option(call, option);
    if (!list) {
        return true;
    }
    char *copy = wt_text_copy(list, error);
    bool ok = copy && WT_NEW(*chosen, network->node_count, error);
    for (char *rest = ok && !choose_zone(network, list, *chosen) ? copy : NULL; ok && rest;) {
        const char *id = wt_text_trim(strsep(&rest, ","));
        ok =
            choose_zone(network, id, *chosen) ||
            wt_refuse(error,
                      "--%s: no zone or node is called \"%.60s\"; give ids as the demand has them, "
                      "with commas between",
                      option, id);
    }
    free(copy);
    return ok;
}

bool wt_has_selected_links(const wt_call *call, const wt_network *network) {
    const char *list = wt_call_option(call, "select");
    bool *chosen = NULL;
    bool has = !list || (WT_NEW(chosen, network->link_count, NULL) &&
                         wt_select_links(network, list, "--select", chosen, NULL));
    free(chosen);
    return has;
}

static bool read_links(const wt_call *call, const wt_network *network, const wt_network *named,
                       wt_selection *selection, wt_error *error) {
    const char *list = wt_call_option(call, "select");
    if (!list) {
        return true;
    }
    bool *chosen = NULL, lacking = false;
    bool ok = WT_NEW(chosen, named->link_count, error) &&
              WT_NEW(selection->links, network->link_count, error) &&
              wt_select_links(named, list, "--select", chosen, error);
    for (int link = 0; ok && link < named->link_count; link++) {
        int own = wt_names_find(&network->link_ids, wt_names_at(&named->link_ids, link));
        lacking |= chosen[link] && own < 0;
        if (own >= 0) {
            selection->links[own] = chosen[link];
        }
    }
    selection->all = wt_call_option(call, "select-all") != NULL;
    if (ok && lacking && selection->all) { /* no trip can use them all */
        memset(selection->links, 0, (size_t)network->link_count * sizeof *selection->links);
        selection->all = false;
    }
    free(chosen);
    return ok;
}

bool wt_read_route_request(const wt_call *call, const wt_study *study, const wt_network *named,
                           wt_route_request *request, wt_error *error) {
    const wt_network *network = study->system.network;
    wt_selection *selection = &request->selection;
    request->wanted = wt_route_option_given(call) || wt_call_option(call, "skims") ||
                      wt_call_option(call, "routes") || wt_wants_turn_flows(call);
    return read_links(call, network, named, selection, error) &&
           read_zones(call, "select-zone", network, &selection->zones, error) &&
           read_zones(call, "select-from", network, &selection->from, error) &&
           read_zones(call, "select-to", network, &selection->to, error) &&
           (!wt_call_option(call, "all-pairs") || wt_all_pairs(&request->more_pairs, study, error));
}
