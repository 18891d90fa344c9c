#include "support/network_files.h"

#include <string.h>

loaded_network network_load(const char *path, const wt_read_options *options) {
    loaded_network loaded = {0};
    if (options) {
        loaded.reading.options = *options;
    }
    loaded.ok = wt_load_network(&loaded.reading, path, &loaded.file, &loaded.error);
    loaded.network = loaded.file.network;
    return loaded;
}

void network_unload(loaded_network *loaded) {
    wt_network_file_clear(&loaded->file);
    wt_reading_clear(&loaded->reading);
}

const char *network_refusal(const char *path) {
    loaded_network loaded = network_load(path, NULL);
    CHECK(!loaded.ok && loaded.error.status == WT_BAD_INPUT);
    network_unload(&loaded);
    return test_format("%s", loaded.error.message);
}

const wt_link *link_called(const wt_network *network, const char *id) {
    int link = wt_names_find(&network->link_ids, id);
    if (link < 0) {
        test_stop(__FILE__, __LINE__, test_format("a link called %s", id));
    }
    return &network->links[link];
}

const wt_node *node_called(const wt_network *network, const char *id) {
    int node = wt_names_find(&network->node_ids, id);
    if (node < 0) {
        test_stop(__FILE__, __LINE__, test_format("a node called %s", id));
    }
    return &network->nodes[node];
}

const char *link_ends(const wt_network *network, const char *id) {
    const wt_link *link = link_called(network, id);
    return test_format("%s>%s", wt_names_at(&network->node_ids, link->from),
                       wt_names_at(&network->node_ids, link->to));
}

size_t notes_about(const wt_notes *notes, const char *topic) {
    size_t count = 0;
    for (size_t i = 0; i < notes->group_count; i++) {
        count += strcmp(notes->groups[i].topic, topic) == 0 ? notes->groups[i].count : 0;
    }
    return count;
}

const char *notes_from(const wt_notes *notes, wt_note_level level) {
    const char *text = "";
    for (size_t i = 0; i < notes->group_count; i++) {
        const wt_note_group *group = &notes->groups[i];
        for (int j = 0; group->level >= level && j < group->example_count; j++) {
            text = test_format("%s%s\n", text, group->examples[j]);
        }
    }
    return text;
}

const char *write_graphml(const char *edgedefault, const char *body) {
    const char *keys = "", *expanded = "";
    for (const char *mark; (mark = strchr(body, '{')); body = strchr(mark, '}') + 1) {
        const char *name = test_format("%.*s", (int)strcspn(mark + 1, "="), mark + 1);
        const char *value = mark + strlen(name) + 2, *key = test_format("<key id='%s'/>", name);
        keys = strstr(keys, key) ? keys : test_format("%s%s", keys, key);
        expanded = test_format("%s%.*s<data key='%s'>%.*s</data>", expanded, (int)(mark - body),
                               body, name, (int)strcspn(value, "}"), value);
    }
    return write_file("net.graphml",
                      test_format("<graphml>%s<graph edgedefault='%s'>\n%s%s\n</graph></graphml>\n",
                                  keys, edgedefault, expanded, body));
}
