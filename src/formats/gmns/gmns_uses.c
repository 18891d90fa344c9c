#include "formats/gmns/gmns_uses.h"

#include "base/memory.h"
#include "base/text.h"
#include "formats/gmns/gmns_units.h"

#include <string.h>

enum {
    MAX_DEFINITIONS = 256
};

typedef struct meaning {
    wt_uses named, implied;
    wt_uses loosely_implied; /* by a word for all motor traffic */
    bool unknown;
} meaning;

typedef struct definition {
    char name[WT_USE_NAME_SIZE];
    char *members; /* of a group; NULL for a use */
    char letter;   /* AequilibraE's mode_id, or 0 */
    meaning means;
} definition;

typedef struct glossary {
    wt_network *network;
    definition entries[MAX_DEFINITIONS];
    int count;
    wt_uses declared;
} glossary;

static void merge(meaning *sum, meaning part) {
    sum->named |= part.named;
    sum->implied |= part.implied;
    sum->loosely_implied |= part.loosely_implied;
    sum->unknown |= part.unknown;
}

static meaning usual_meaning(const glossary *g, const char *word) {
    wt_use_word found;
    if (!wt_use_word_find(g->network, word, &found)) {
        return (meaning){.unknown = true};
    }
    bool loose = found.implied == WT_USES_MOTOR;
    return (meaning){found.named, loose ? 0 : found.implied, loose ? found.implied : 0, false};
}

static meaning letter_meaning(const glossary *g, char letter) {
    for (int i = 0; i < g->count; i++) {
        if (g->entries[i].letter == letter) {
            return usual_meaning(g, g->entries[i].name);
        }
    }
    return usual_meaning(g, (char[]){letter, '\0'});
}

/* `within` is the group whose member `word` is, or NULL. */
static meaning word_meaning(const glossary *g, const char *word, const definition *within) {
    for (const definition *entry = g->entries; entry < g->entries + g->count; entry++) {
        if (entry->members && entry != within && wt_text_equal(entry->name, word)) {
            return entry->means;
        }
    }
    meaning whole = usual_meaning(g, word), letters = {0};
    if (!whole.unknown && word[0] && word[1]) {
        return whole;
    }
    for (const char *letter = word; *letter; letter++) {
        merge(&letters, letter_meaning(g, *letter));
        letters.unknown |= strchr(letter + 1, *letter) != NULL;
    }
    return letters.unknown ? whole : letters;
}

static meaning list_meaning(const glossary *g, const char *list, const definition *within) {
    meaning sum = {0};
    for (char word[WT_USE_NAME_SIZE]; wt_use_list_next(&list, word);) {
        merge(&sum, word_meaning(g, word, within));
    }
    return sum;
}

/* Groups may hold groups, in any order. Meanings only grow, so this ends. */
static void settle_groups(glossary *g) {
    for (int i = 0; i < g->count; i++) {
        g->entries[i].means = (meaning){0};
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (definition *entry = g->entries; entry < g->entries + g->count; entry++) {
            meaning was = entry->means;
            merge(&entry->means, list_meaning(g, entry->members ? entry->members : "", entry));
            grew |= entry->means.named != was.named || entry->means.implied != was.implied ||
                    entry->means.loosely_implied != was.loosely_implied ||
                    entry->means.unknown != was.unknown;
        }
    }
}

static bool add_definition(glossary *g, wt_table *table, const int columns[2], bool group,
                           wt_error *error) {
    if (g->count == MAX_DEFINITIONS) {
        return wt_refuse(error, "%s:%ld: more than %d uses and groups, which is the limit",
                         wt_table_place(table).file, wt_table_place(table).line, MAX_DEFINITIONS);
    }
    definition *entry = &g->entries[g->count++];
    const char *name = wt_table_text(table, columns[0]), *more = wt_table_text(table, columns[1]);
    wt_use_list_next(&name, entry->name);
    entry->letter = (char)(!group && strlen(more) == 1 ? more[0] : '\0');
    entry->members = group ? wt_text_copy(more, error) : NULL;
    return !group || entry->members;
}

static bool read_definitions(glossary *g, wt_reading *reading, const char *folder, bool groups,
                             wt_error *error) {
    char *path = NULL;
    const char *key = groups ? "use_group" : "use";
    if (!wt_gmns_find_extra(folder, groups ? "use_group.csv" : "use_definition.csv", &path,
                            error)) {
        return false;
    }
    if (!path) {
        return true;
    }
    wt_table *table = wt_table_open(reading, path, key, error);
    int columns[2] = {table ? wt_table_require(table, key, error) : -1, -1};
    bool ok = columns[0] >= 0;
    if (ok) {
        columns[1] =
            groups ? wt_table_require(table, "uses", error) : wt_table_column(table, "mode_id");
        ok = !groups || columns[1] >= 0;
        wt_table_pass_over(table, NULL); /* a scenario's [class] has the pce */
    }
    while (ok && wt_table_next(table)) {
        ok = add_definition(g, table, columns, groups, error);
    }
    ok = ok && wt_table_finish(table, error);
    wt_table_free(table);
    free(path);
    return ok;
}

/* A word that stands beside a word for cars means something else. One past the limit on own uses
 * stays unknown. */
static bool adopt_words(glossary *g, const char *list, wt_error *error) {
    for (char word[WT_USE_NAME_SIZE]; wt_use_list_next(&list, word);) {
        if (word[0] && word_meaning(g, word, NULL).unknown && usual_meaning(g, word).unknown &&
            g->network->own_uses.count < WT_MAX_OWN_USES && !wt_use_add(g->network, word, error)) {
            return false;
        }
    }
    return true;
}

static bool adopt_declared_uses(glossary *g, wt_error *error) {
    bool has_cars = false, ok = true;
    for (int i = 0; i < g->count; i++) {
        has_cars |=
            !g->entries[i].members && usual_meaning(g, g->entries[i].name).named & WT_USE_CAR;
    }
    for (int i = 0; ok && i < g->count; i++) {
        if (!g->entries[i].members) {
            ok = !has_cars || adopt_words(g, g->entries[i].name, error);
            g->declared |= usual_meaning(g, g->entries[i].name).named;
        }
    }
    return ok;
}

/* `listed` marks the texts that are lists of uses. */
static bool interpret(glossary *g, const wt_names *texts, const bool *listed, wt_use_list *lists,
                      wt_error *error) {
    settle_groups(g);
    for (int t = 0; t < texts->count; t++) {
        const char *list = wt_names_at(texts, t);
        if (listed[t] && list_meaning(g, list, NULL).named & WT_USE_CAR &&
            !adopt_words(g, list, error)) {
            return false;
        }
    }
    settle_groups(g);
    wt_uses apart = g->declared, loosely_apart = 0; /* what the file names where it is implied */
    for (int t = 0; t < texts->count; t++) {
        meaning m = listed[t] ? list_meaning(g, wt_names_at(texts, t), NULL) : (meaning){0};
        apart |= m.named == WT_USES_ALL ? 0 : m.named & m.implied;
        loosely_apart |= m.named == WT_USES_ALL ? 0 : m.named & m.loosely_implied;
    }
    for (int t = 0; t < texts->count; t++) {
        meaning m = listed[t] ? list_meaning(g, wt_names_at(texts, t), NULL) : (meaning){0};
        lists[t].unclear = m.unknown && !(m.named & WT_USE_CAR);
        lists[t].allowed = m.named | (m.implied & ~apart) | (m.loosely_implied & ~loosely_apart) |
                           (lists[t].unclear ? WT_USES_ALL : 0);
    }
    return true;
}

wt_use_list *wt_gmns_read_use_lists(wt_reading *reading, const char *folder, const wt_names *texts,
                                    const bool *listed, wt_network *network, wt_error *error) {
    glossary *g = NULL;
    wt_use_list *lists = NULL;
    bool ok = WT_NEW(g, 1, error) && WT_NEW(lists, texts->count, error);
    if (ok) {
        g->network = network;
        ok = (!folder || (read_definitions(g, reading, folder, false, error) &&
                          read_definitions(g, reading, folder, true, error))) &&
             adopt_declared_uses(g, error) && interpret(g, texts, listed, lists, error);
    }
    for (int i = 0; g && i < g->count; i++) {
        free(g->entries[i].members);
    }
    free(g);
    if (!ok) {
        free(lists);
    }
    return ok ? lists : NULL;
}

wt_use_list *wt_gmns_read_uses(wt_reading *reading, const char *folder, const wt_link_rows *rows,
                               wt_network *network, wt_error *error) {
    bool *listed;
    if (!WT_NEW(listed, rows->texts.count, error)) {
        return NULL;
    }
    for (size_t r = 0; r < rows->count; r++) {
        listed[rows->rows[r].uses] = true;
    }
    wt_use_list *lists =
        wt_gmns_read_use_lists(reading, folder, &rows->texts, listed, network, error);
    free(listed);
    return lists;
}
