#include "report/page/page.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "report/page/page_items.h"
#include "report/words.h"

#include <math.h>
#include <string.h>

enum {
    MOST_OPEN_WARNINGS = 2
};

/* Takes over `text`, which is NULL if memory ran out. */
static void add_item(wt_page *page, wt_item_kind kind, char *text) {
    if (text && WT_RESERVE(page->items, page->capacity, page->count + 1, NULL)) {
        page->items[page->count++] = (wt_item){kind, text};
    } else {
        free(text);
        page->out_of_memory = true;
    }
}

static void add_text(wt_page *page, wt_item_kind kind, const char *text) {
    add_item(page, kind, wt_text_copy(text ? text : "", NULL));
}

WT_PRINTF(3, 0)
static void add_formatted(wt_page *page, wt_item_kind kind, const char *format, va_list values) {
    char *text = NULL;
    locale_t locale = wt_locale_enter();
    int length = vasprintf(&text, format, values);
    wt_locale_leave(locale);
    add_item(page, kind, length < 0 ? NULL : text);
}

wt_page *wt_page_create(const char *title, const char *subtitle, wt_error *error) {
    wt_page *page = NULL;
    if (WT_NEW(page, 1, error)) {
        add_text(page, WT_ITEM_TITLE, title);
        add_text(page, WT_ITEM_SUBTITLE, subtitle);
    }
    return page;
}

void wt_page_free(wt_page *page) {
    if (!page) {
        return;
    }
    for (size_t i = 0; i < page->count; i++) {
        free(page->items[i].text);
    }
    for (size_t i = 0; i < page->run_count; i++) {
        free(page->runs[i].name);
    }
    wt_frames_free(page->own_frames);
    free(page->items);
    free(page->runs);
    free(page);
}

void wt_page_card(wt_page *page, const char *title, const char *lead) {
    add_text(page, WT_ITEM_CARD, title);
    add_text(page, WT_ITEM_PART, lead);
}

void wt_page_headline(wt_page *page, const char *label, const char *value, const char *unit) {
    add_text(page, WT_ITEM_HEADLINE, label);
    add_text(page, WT_ITEM_PART, value);
    add_text(page, WT_ITEM_PART, unit);
}

#define ADD_FORMATTED(page, kind, format)                                                          \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    add_formatted(page, kind, format, values);                                                     \
    va_end(values)

void wt_page_finding(wt_page *page, const char *format, ...) {
    ADD_FORMATTED(page, WT_ITEM_FINDING, format);
}

void wt_page_assumption(wt_page *page, const char *format, ...) {
    ADD_FORMATTED(page, WT_ITEM_ASSUMPTION, format);
}

void wt_page_cell(wt_page *page, const char *format, ...) {
    ADD_FORMATTED(page, WT_ITEM_CELL, format);
}

void wt_page_findings(wt_page *page, const wt_digest *digest) {
    for (size_t i = 0; i < digest->count && !page->out_of_memory; i++) {
        const wt_digest_line *line = &digest->lines[i];
        if (line->kind == WT_LINE_FINDING) {
            wt_item *last = &page->items[page->count - 1];
            if (*line->label || i == 0 || last->kind != WT_ITEM_FINDING) {
                wt_page_finding(page, "%s%s%s.", line->label, *line->label ? ": " : "", line->text);
            } else {
                char *start = page->items[--page->count].text;
                wt_page_finding(page, "%.*s; %s.", (int)strlen(start) - 1, start, line->text);
                free(start);
            }
        }
    }
    page->out_of_memory |= digest->out_of_memory;
}

void wt_page_digest(wt_page *page, wt_digest *digest) {
    wt_page_findings(page, digest);
    wt_digest_clear(digest);
}

static void describe_section(wt_page *page, const char *opening, const wt_section *section,
                             const wt_section *in_base) {
    char text[2 * WT_SENTENCE_SIZE] = "";
    for (size_t k = 0; k < section->count; k++) {
        const wt_key *key = &section->keys[k], *same = wt_section_key(in_base, key->name);
        size_t used = strlen(text);
        int shown = wt_fitting_bytes(key->value, 200);
        if (!same || strcmp(same->value, key->value) != 0) {
            snprintf(text + used, sizeof text - used, "%s%s = %.*s%s", used ? "; " : "", key->name,
                     shown, key->value, key->value[shown] ? " …" : "");
        }
    }
    if (*text) {
        wt_page_assumption(page, "%s[%s] has %s.", opening, section->title, text);
    }
}

void wt_page_study(wt_page *page, const wt_study *study, const char *name, const wt_study *base) {
    char opening[WT_SENTENCE_SIZE] = "";
    if (name) {
        snprintf(opening, sizeof opening, "In “%s”: ", name);
    }
    const wt_keys *keys = &study->keys;
    for (int s = 0; s < (int)keys->count; s++) {
        describe_section(page, opening, &keys->sections[s],
                         base ? wt_keys_find(&base->keys, wt_names_at(&keys->titles, s)) : NULL);
    }
    if (!base) {
        add_text(page, WT_ITEM_CREDIT, study->system.network->credit);
    }
}

static bool is_single(const wt_note_group *group) {
    return group->count == 1 && group->example_count == 1;
}

/* The higher, the more a reader needs it before the answer. One that starts with a place in a file
 * is about a detail of the input; the others are mostly about the result. */
static int urgency_of(const wt_note_group *group) {
    const char *text = group->example_count > 0 ? group->examples[0] : "";
    size_t word = strcspn(text, " ");
    return strcmp(group->topic, WT_GUESS_TOPIC) == 0               ? 2
           : is_single(group) && word > 0 && text[word - 1] != ':' ? 1
                                                                   : 0;
}

static void add_warnings(wt_page *page, const wt_notes *notes) {
    int count = 0, shown = 0;
    for (size_t i = 0; i < notes->group_count; i++) {
        count += notes->groups[i].level >= WT_NOTE_WARNING;
    }
    for (int urgency = 2; urgency >= 0; urgency--) {
        /* The last were noted once the result was known. */
        for (size_t i = notes->group_count; i-- > 0;) {
            const wt_note_group *group = &notes->groups[i];
            if (group->level < WT_NOTE_WARNING || urgency_of(group) != urgency) {
                continue;
            }
            bool open =
                count <= MOST_OPEN_WARNINGS || (urgency > 0 && shown++ < MOST_OPEN_WARNINGS);
            add_item(page, open ? WT_ITEM_WARNING : WT_ITEM_FOLDED_WARNING,
                     is_single(group)
                         ? wt_text_format(NULL, "Take care: %s.", group->examples[0])
                         : wt_text_format(NULL, "Take care: %s (%s), listed under Assumptions.",
                                          group->topic, WT_READABLE(group->count)));
        }
    }
}

void wt_page_notes(wt_page *page, const wt_notes *notes) {
    add_warnings(page, notes);
    for (size_t i = 0; i < notes->group_count; i++) {
        const wt_note_group *group = &notes->groups[i];
        bool assumed = group->level == WT_NOTE_ASSUMED;
        if (assumed && is_single(group)) {
            wt_page_assumption(page, "Assumed: %s", group->examples[0]);
        } else if (group->level != WT_NOTE_READ && !is_single(group)) {
            add_item(page, WT_ITEM_NOTE_GROUP,
                     wt_text_format(NULL, "%s: %s (%s)", assumed ? "Assumed" : "Warning",
                                    group->topic, WT_READABLE(group->count)));
            for (int example = 0; example < group->example_count; example++) {
                add_text(page, WT_ITEM_PART, group->examples[example]);
            }
        }
    }
}

void wt_page_table(wt_page *page, const char *title, const char *const *headings,
                   const char *note) {
    add_text(page, WT_ITEM_TABLE, title);
    add_text(page, WT_ITEM_PART, note);
    for (; *headings; headings++) {
        add_text(page, WT_ITEM_PART, *headings);
    }
}

static void add_number(wt_page *page, const char *sign, double value) {
    char text[WT_NUMBER_SIZE];
    wt_page_cell(page, "%s%s", sign, isfinite(value) ? wt_format_readable(text, value + 0.0) : "–");
}

void wt_page_number(wt_page *page, double value) {
    add_number(page, "", value);
}

void wt_page_change(wt_page *page, double value) {
    add_number(page, value > 0 && isfinite(value) ? "+" : "", value);
}

void wt_page_scenario(wt_page *page, const char *name, const wt_frames *frames) {
    char *copy = wt_text_copy(name, NULL);
    if (copy && WT_RESERVE(page->runs, page->run_capacity, page->run_count + 1, NULL)) {
        page->runs[page->run_count++] = (wt_page_run){copy, frames};
    } else {
        free(copy);
        page->out_of_memory = true;
    }
}

wt_frames *wt_page_equilibrium(wt_page *page, const char *name, double hours,
                               const wt_network *network, const wt_solution *solution) {
    page->own_frames = wt_frames_create(network, 1, 1, NULL);
    page->out_of_memory |= !page->own_frames;
    wt_frames_add(page->own_frames, 0, hours, network, solution->flow, solution->time);
    wt_page_scenario(page, name, page->own_frames);
    return page->own_frames;
}

void wt_page_start_up(wt_page *page, double hours) {
    page->start_up_hours = isfinite(hours) ? hours : 0;
}
