#include "study/scenario/link_list.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/text.h"
#include "network/streets.h"
#include "study/scenario/values.h"

#include <string.h>

typedef struct selector {
    const wt_network *network;
    wt_streets *streets;
    bool takes_ids;
    wt_place place;
    wt_notes *notes;
    bool *chosen;
    int item_count;
} selector;

static bool take(selector *s, const char *item) {
    int link = s->takes_ids ? wt_names_find(&s->network->link_ids, item) : -1;
    if (link >= 0) {
        s->chosen[link] = true;
    }
    bool found = link >= 0 || wt_streets_find(s->streets, item, s->chosen) > 0;
    s->item_count += found;
    return found;
}

static void refuse(const selector *s, const char *item) {
    static const char topic[] = "errors in the scenario";
    const char *noun = s->takes_ids ? "link id or name" : "link name";
    bool shown = s->notes->error_count < WT_NOTE_EXAMPLES; /* a suggestion takes a search */
    const char *nearest = shown ? wt_streets_suggest(s->streets, item) : NULL;
    if (wt_names_find(&s->network->link_ids, item) >= 0) {
        wt_note(s->notes, WT_NOTE_ERROR, topic, s->place,
                "\"%.80s\" is a link's id, not its name; give it under links", item);
    } else if (nearest) {
        wt_note(s->notes, WT_NOTE_ERROR, topic, s->place,
                "unknown %s \"%.80s\"; did you mean \"%s\"?", noun, item, nearest);
    } else {
        wt_note(s->notes, WT_NOTE_ERROR, topic, s->place,
                "unknown %s \"%.80s\"; write it in full, as the network file does, and put commas "
                "between names",
                noun, item);
    }
}

/* If that fails, `word` becomes the member of its range that is unknown. */
static bool take_word(selector *s, char word[WT_ITEM_SIZE]) {
    long long first = 0, last = 0;
    if (take(s, word)) {
        return true;
    }
    bool found = wt_parse_range(word, &first, &last);
    for (; found && first <= last; first++) {
        wt_print(word, WT_ITEM_SIZE, "%lld", first);
        found = take(s, word);
    }
    return found;
}

/* A piece whose first word means nothing is more likely one mistyped name than a list. */
static void take_piece(selector *s, const char *piece) {
    char word[WT_ITEM_SIZE];
    if (take(s, piece)) {
        return;
    }
    bool is_list = *piece == '"' || (*piece >= '0' && *piece <= '9');
    for (const char *rest = piece; (rest = wt_next_item(rest, word)); is_list = true) {
        if (take_word(s, word)) {
            continue;
        }
        refuse(s, is_list ? word : piece);
        if (!is_list) {
            return;
        }
    }
}

/* Ends the piece at the first comma outside quotes, and returns what follows, or NULL. */
static char *cut_piece(char *text) {
    for (bool quoted = false; *text; text++) {
        quoted ^= *text == '"';
        if (*text == ',' && !quoted) {
            *text = '\0';
            return text + 1;
        }
    }
    return NULL;
}

static bool take_list(selector *s, const char *list, wt_error *error) {
    size_t errors = s->notes->error_count;
    char *pieces = wt_text_copy(list, error);
    s->streets = pieces ? wt_streets_create(s->network, error) : NULL;
    bool done = s->streets != NULL;
    for (char *rest = done && !take(s, list) ? pieces : NULL; rest;) {
        char *piece = rest;
        rest = cut_piece(piece);
        take_piece(s, wt_text_trim(piece));
    }
    if (done && s->item_count == 0 && s->notes->error_count == errors) {
        wt_note(s->notes, WT_NOTE_ERROR, "errors in the scenario", s->place,
                "the list names no link");
    }
    wt_streets_free(s->streets);
    free(pieces);
    return done;
}

bool wt_select_links(const wt_network *network, const char *list, const char *source, bool *chosen,
                     wt_error *error) {
    wt_notes notes = {0};
    selector s = {.network = network, .takes_ids = true, .place = {source, 0}, .notes = &notes};
    s.chosen = chosen;
    bool done = take_list(&s, list, error) && wt_notes_pass(&notes, error);
    wt_notes_clear(&notes);
    return done;
}

bool wt_key_streets(const wt_key *key, const wt_network *network, bool *chosen, wt_notes *notes,
                    wt_error *error) {
    if (!key) {
        return true;
    }
    selector s = {.network = network, .place = {key->file, key->line}, .notes = notes};
    s.chosen = chosen;
    return take_list(&s, key->value, error);
}
