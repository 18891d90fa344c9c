#include "support/osm_files.h"

#include <stdlib.h>
#include <string.h>

static const char *part_of(char *word) {
    char *equals = strchr(word, '='), *colon = strchr(word, ':');
    if (equals) {
        return test_format("<tag k='%.*s' v='%s'/>", (int)(equals - word), word, equals + 1);
    }
    return colon ? test_format("<member role='%.*s' type='%s' ref='%s'/>", (int)(colon - word),
                               word, colon[1] == 'n' ? "node" : "way", colon + 2)
                 : test_format("<nd ref='%s'/>", word);
}

static const char *node_of(int id, const char *tags) {
    return test_format("<node id='%d' lon='10.00%d' lat='0.00%d'>%s</node>\n", id, id / 10, id % 10,
                       tags);
}

/* The nodes come last, as they may. */
const char *write_extract(const char *lines) {
    const char *text = "<osm>\n", *tags_of_node[100] = {0};
    char *rest = test_format("%s", lines);
    for (char *line; (line = strsep(&rest, "\n")) && line[0];) {
        const char *head = strsep(&line, " "), *parts = "";
        for (char *word; (word = strsep(&line, " "));) {
            parts = test_format("%s%s", parts, part_of(word));
        }
        const char *kind = head[0] == 'w' ? "way" : "relation";
        if (head[0] == 'n') {
            tags_of_node[strtol(head + 1, NULL, 10)] = parts;
        } else {
            text = test_format("%s<%s id='%s'>%s</%s>\n", text, kind, head + 1, parts, kind);
        }
    }
    for (int id = 99; id > 10; id--) {
        text = id % 10 ? test_format("%s%s", text,
                                     node_of(id, tags_of_node[id] ? tags_of_node[id] : ""))
                       : text;
    }
    return write_file("town.osm", test_format("%s</osm>\n", text));
}

loaded_network load_extract(const char *lines, const wt_read_options *options) {
    loaded_network loaded = network_load(write_extract(lines), options);
    test_check(loaded.ok, __FILE__, __LINE__, "%s", loaded.error.message);
    REQUIRE(loaded.ok);
    return loaded;
}
