#include "support/demand_files.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>

static const char *spell_trips(const wt_matrix *matrix, const wt_names *ids) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    REQUIRE(out);
    for (size_t i = 0; i < matrix->count; i++) {
        const wt_trip *trip = &matrix->trips[i];
        fprintf(out, "%s%s>%s=%.15g", i > 0 ? " " : "", wt_names_at(ids, trip->origin),
                wt_names_at(ids, trip->destination), trip->volume);
    }
    fclose(out);
    return test_own(text);
}

loaded_demand demand_load(const char *path, const wt_network *network,
                          const wt_read_options *options) {
    wt_reading reading = {.options = options ? *options : (wt_read_options){0}};
    wt_demand demand = {0};
    wt_error error = {0};
    loaded_demand loaded = {0};
    bool ok = network
                  ? wt_load_demand(&reading, path, network, &demand.matrix, &loaded.totals, &error)
                  : wt_load_unbound_demand(&reading, path, &demand, &error) &&
                        wt_demand_sort(&demand, NULL, &error);
    CHECK(ok || error.status == WT_BAD_INPUT);
    loaded.trips = ok ? spell_trips(&demand.matrix, network ? &network->node_ids : &demand.ids)
                      : test_format("%s", error.message);
    loaded.notes = notes_from(&reading.notes, WT_NOTE_ASSUMED);
    wt_demand_clear(&demand);
    wt_reading_clear(&reading);
    return loaded;
}

loaded_demand demand_from_text(const char *text) {
    return demand_load(write_file("od.csv", text), NULL, NULL);
}

const char *write_encoded(const char *path, const char *text, const char *encoding) {
    char *from = test_format("%s", text);
    size_t left = strlen(from);
    size_t room = 4 * left + 4;
    char *bytes = test_own(malloc(room));
    char *to = bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    REQUIRE(iconv(converter, &from, &left, &to, &room) != (size_t)-1);
    iconv_close(converter);
    return write_bytes(path, bytes, (size_t)(to - bytes));
}

char *replaced(const char *text, const char *old, const char *with) {
    char *result = test_format("%s", "");
    for (const char *at; (at = strstr(text, old)) != NULL; text = at + strlen(old)) {
        result = test_format("%s%.*s%s", result, (int)(at - text), text, with);
    }
    return test_format("%s%s", result, text);
}
