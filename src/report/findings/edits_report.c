#include "report/findings/edits_report.h"

#include "base/memory.h"
#include "study/scenario/scenario.h"
#include "study/scenario/values.h"
#include "study/totals.h"

#include <math.h>
#include <string.h>

enum {
    MOST_CLAUSES = 6,
    CLAUSE_BYTES = 320, /* no clause starts with less room than this */
    MOST_STREETS = 3,
    NAME_BYTES = 70
};

typedef struct teller {
    const wt_edits *edits;
    const wt_section *section, *before; /* the latter is the base's, or NULL */
    wt_sentence words;
    int told, untold;
} teller;

#define SAY(t, ...) wt_append(&(t)->words, __VA_ARGS__)
#define NAME(text) WT_CUT(text, NAME_BYTES)

/* False once the sentence is long enough. */
static bool start_clause(teller *t) {
    if (t->told == MOST_CLAUSES || strlen(t->words.text) + CLAUSE_BYTES > WT_SENTENCE_SIZE) {
        t->untold++;
        return false;
    }
    SAY(t, "%s", t->told++ > 0 ? "; it " : "");
    return true;
}

static bool is_on(const wt_section *section) {
    return section && wt_section_is(section, section->kind);
}

static bool key_differs(const wt_key *key, const wt_section *other) {
    const char *text = wt_section_text(other, key->name);
    return strcmp(key->name, "enabled") != 0 && (!text || strcmp(text, key->value) != 0);
}

static bool has_more(const wt_section *section, const wt_section *other) {
    bool more = false;
    for (size_t k = 0; k < section->count; k++) {
        more |= key_differs(&section->keys[k], other);
    }
    return more;
}

static const wt_change *change_of(const wt_study *study, const wt_section *section) {
    int number = wt_names_find(&study->system.change_names, section->title);
    return number < 0 ? NULL : &study->system.changes[number];
}

static bool meets(wt_window window, wt_window span) {
    return wt_window_holds(window, span.start) ||
           (window.start > span.start && window.start < span.end);
}

/* The section of `other` that has the title of section `s` of `study`, if it is switched on. */
static const wt_section *counterpart(const wt_study *study, size_t s, const wt_study *other) {
    const wt_section *section =
        other ? wt_keys_find(&other->keys, wt_names_at(&study->keys.titles, (int)s)) : NULL;
    return is_on(section) ? section : NULL;
}

static bool is_news(const wt_edits *edits, size_t s) {
    const wt_section *section = &edits->study->keys.sections[s];
    const wt_section *before = counterpart(edits->study, s, edits->base);
    const wt_change *change = change_of(edits->study, section);
    bool calibrated = !edits->base && section->count == 2 && wt_section_key(section, "types") &&
                      wt_section_key(section, "speed_factor");
    return is_on(section) && !calibrated && (!change || meets(change->window, edits->span)) &&
           (!before || has_more(section, before) || has_more(before, section));
}

static void say_window(teller *t, wt_window window) {
    wt_window span = t->edits->span;
    if (span.end > span.start ? window.start > span.start || window.end < span.end
                              : isfinite(window.start) || isfinite(window.end)) {
        SAY(t, " %s", wt_format_window((char[WT_WINDOW_SIZE]){0}, window));
    }
}

static void say_list(teller *t, const double *links_of_street, int count) {
    const wt_street_plan *plan = t->edits->streets;
    size_t best[MOST_STREETS];
    int named = wt_largest(links_of_street, (size_t)plan->count, best, MOST_STREETS);
    for (int i = 0; i < named; i++) {
        const wt_street *street = &plan->streets[best[i]];
        SAY(t, "%s%s%s%.*s",
            i == 0           ? ""
            : i + 1 == count ? " and "
                             : ", ",
            links_of_street[best[i]] < street->count && !wt_section_key(t->section, "names")
                ? "part of "
                : "",
            street->named || plan->mostly_named ? "" : "the road ",
            NAME(wt_names_at(&plan->names, (int)best[i])));
    }
    if (count > named) {
        SAY(t, " and %s", WT_COUNTED(count - named, "more street"));
    }
}

static void say_streets(teller *t, const wt_change *change) {
    const wt_street_plan *plan = t->edits->streets;
    const char *types = wt_section_text(t->section, "types");
    double *links_of_street = NULL;
    int count = 0;
    bool counted = WT_NEW(links_of_street, plan->count, NULL);
    for (int i = 0; counted && i < change->link_count; i++) {
        int street = plan->street_of_link[change->links[i].link];
        count += street >= 0 && links_of_street[street]++ == 0;
    }
    size_t longest;
    if (wt_section_key(t->section, "cordon") || count == 0) {
        SAY(t, "%s", WT_COUNTED(change->link_count, "link"));
    } else if (change->link_count == 1) {
        SAY(t, "%s", wt_street_label((char[WT_PLACE_SIZE]){0}, plan, change->links[0].link));
    } else if (count > MOST_STREETS && (types || wt_place_key(t->section))) {
        SAY(t, "%s", WT_COUNTED(count, plan->mostly_named ? "street" : "road"));
        if (types) {
            SAY(t, " of the type %.*s", NAME(types));
        }
    } else {
        say_list(t, links_of_street, count);
    }
    if (wt_place_key(t->section)) {
        SAY(t, " %s", wt_place_words(t->section));
    }
    if (wt_place_key(t->section) && count > MOST_STREETS &&
        wt_largest(links_of_street, (size_t)plan->count, &longest, 1) &&
        plan->streets[longest].named) {
        SAY(t, ", such as %.*s", NAME(wt_names_at(&plan->names, (int)longest)));
    }
    free(links_of_street);
}

static void say_lanes(teller *t, const char *text) {
    double lanes = 0;
    wt_parse_number(text, &lanes);
    const char *verb = *text == '-' ? "removes" : *text == '+' ? "adds" : "leaves";
    SAY(t, "%s %s", verb, fabs(lanes) == 1 ? "one lane" : WT_COUNTED(fabs(lanes), "lane"));
}

static void say_effect(teller *t, int effect, const char *text, const wt_link_change *first) {
    const char *unit = wt_network_time_unit(t->edits->study->system.network);
    bool several = strpbrk(text, " ,") != NULL;
    static const char *const nouns[] = {
        "", "", "speed", "capacity", "free-flow time", "toll", "background flow"};
    if (effect == 0) {
        SAY(t, "%s the speed to %.*s%s", wt_place_key(t->section) ? "limits" : "sets", NAME(text),
            wt_parse_number(text, &(double){0}) ? " km/h" : "");
    } else if (effect == 1) {
        say_lanes(t, text);
    } else if (several) {
        SAY(t, "changes the %s", nouns[effect]);
    } else if (effect <= 3) {
        double factor = effect == 2 ? first->speed_factor : first->capacity_factor;
        SAY(t, "%s the %s by %s%%", factor < 1 ? "cuts" : "raises", nouns[effect],
            WT_READABLE(100 * fabs(factor - 1)));
    } else if (effect == 5) {
        SAY(t, first->toll > 0 ? "charges a toll of %.*s" : "sets the toll to %.*s", NAME(text));
    } else {
        SAY(t, "sets the %s to %.*s %s", nouns[effect], NAME(text), effect == 4 ? unit : "PCU/h");
    }
}

static void say_change(teller *t, const wt_change *change) {
    static const char *const effects[] = {
        "speed", "lanes", "speed_factor", "capacity_factor", "free_flow_time", "toll", "preload"};
    int said = 0;
    for (int i = 0; change->access != WT_ACCESS_CLOSED && i < (int)WT_COUNT(effects); i++) {
        const char *text = wt_section_text(t->section, effects[i]);
        if (text) {
            SAY(t, "%s", said++ > 0 ? " and " : "");
            say_effect(t, i, text, change->links);
        }
    }
    SAY(t, "%s",
        change->access == WT_ACCESS_CLOSED ? "closes "
        : said > 0                         ? " on "
                                           : "keeps open ");
    say_streets(t, change);
}

static void say_new_road(teller *t, const wt_change *change) {
    const wt_street_plan *plan = t->edits->streets;
    const wt_link *link = &plan->network->links[change->links[0].link];
    const char *name =
        link->name ? wt_names_at(&plan->network->labels, link->name) : t->section->name;
    SAY(t, "opens a new road, %.*s, %s %.*s %s %.*s", NAME(name),
        change->link_count > 1 ? "between" : "from",
        NAME(wt_names_at(&plan->network->node_ids, link->from)),
        change->link_count > 1 ? "and" : "to",
        NAME(wt_names_at(&plan->network->node_ids, link->to)));
}

static void say_turn(teller *t) {
    const wt_street_plan *plan = t->edits->streets;
    const char *penalty = wt_section_text(t->section, "penalty");
    const char *ban = wt_section_text(t->section, "ban"),
               *who = wt_section_text(t->section, "class");
    bool banned = false;
    if (ban) {
        wt_parse_flag(ban, &banned);
    }
    if (penalty && !banned) {
        SAY(t, "puts a penalty of %.*s on the turn", NAME(penalty));
    } else {
        SAY(t, "%s the turn", banned ? "bans" : "allows");
    }
    for (int end = 0; end < 2; end++) {
        const char *ids = wt_section_text(t->section, end ? "to" : "from");
        int link = ids ? wt_names_find(&plan->network->link_ids, ids) : -1;
        bool named = link >= 0 && plan->network->links[link].name != 0;
        const char *name = named ? wt_street_name_of(plan, link) : ids ? ids : "";
        SAY(t, " %s %s%.*s", end ? "into" : "from", named ? "" : "link ", NAME(name));
    }
    if (who) {
        SAY(t, " for %.*s", NAME(who));
    }
}

/* `section` is a layer that adds to the usual demand. */
static void say_more_trips(teller *t, int layer) {
    const wt_study *study = t->edits->study;
    const wt_profile *profile = &study->profiles[layer];
    const wt_matrix *matrix = &study->system.matrices[layer];
    wt_window span = t->edits->span;
    double trips = 0;
    for (size_t i = 0; i < matrix->count; i++) {
        trips += matrix->trips[i].volume;
    }
    trips *= wt_profile_peak(profile, span.start, fmax(span.start, span.end));
    bool steady = profile->kind == WT_PROFILE_WAVES && profile->wave_count == 0;
    if (trips > 0 && start_clause(t)) {
        SAY(t, "adds %s%s an hour for “%.*s”", steady || span.end <= span.start ? "" : "up to ",
            WT_COUNTED(trips, "trip"), NAME(wt_names_at(&study->system.layer_names, layer)));
        say_window(t, profile->window);
    }
}

static void say_growth(teller *t, const char *growth) {
    static const char *const parts[][2] = {
        {"zones", "to and from"}, {"origins", "from"}, {"destinations", "to"}, {"layers", "of"}};
    bool some = wt_section_is(t->section, "demand") && *t->section->name;
    for (size_t i = 0; i < WT_COUNT(parts); i++) {
        some |= wt_section_is(t->section, "growth") && wt_section_key(t->section, parts[i][0]);
    }
    SAY(t, "%s %s", *growth == '-' ? "lowers" : "raises", some ? "the trips" : "all demand");
    for (size_t i = 0; some && wt_section_is(t->section, "growth") && i < WT_COUNT(parts); i++) {
        const char *text = wt_section_text(t->section, parts[i][0]);
        if (text) {
            SAY(t, " %s %.*s", parts[i][1], NAME(text));
        }
    }
    if (some && wt_section_is(t->section, "demand")) {
        SAY(t, " of “%.*s”", NAME(t->section->name));
    }
    SAY(t, " by %.*s", NAME(growth + (*growth == '-' || *growth == '+')));
}

/* Keys that have no words of their own are quoted. */
static void say_keys(teller *t) {
    static const char *const idle[] = {"base", "gap",      "max_iterations",   "step",
                                       "at",   "encoding", "drop_unreachable", NULL};
    for (size_t k = 0; k < t->section->count; k++) {
        const wt_key *key = &t->section->keys[k];
        bool growth = strcmp(key->name, "growth") == 0;
        if (!key_differs(key, t->before) || wt_text_choice(key->name, idle) >= 0 ||
            (!growth && !t->edits->base) || !start_clause(t)) {
            continue;
        }
        if (growth && !wt_section_key(t->before, "growth")) {
            say_growth(t, key->value);
        } else {
            SAY(t, "sets %s to %.*s in [%.*s]", key->name, NAME(key->value),
                NAME(t->section->title));
        }
    }
    for (size_t k = 0; t->before && k < t->before->count; k++) {
        const char *name = t->before->keys[k].name;
        if (!wt_section_key(t->section, name) && wt_text_choice(name, idle) < 0 &&
            strcmp(name, "enabled") != 0 && start_clause(t)) {
            SAY(t, "does without the base's %s in [%.*s]", name, NAME(t->section->title));
        }
    }
}

static void say_section(teller *t) {
    const wt_study *study = t->edits->study;
    const wt_section *section = t->section;
    const wt_change *change = change_of(study, section);
    const char *growth = wt_section_text(section, "growth");
    int layer =
        wt_names_find(&study->system.layer_names, *section->name ? section->name : section->kind);
    bool demand = wt_section_is(section, "demand") || wt_section_is(section, "development");
    if (change && !(t->before && wt_section_is(section, "link"))) {
        if (start_clause(t)) {
            wt_section_is(section, "turn")   ? say_turn(t)
            : wt_section_is(section, "link") ? say_new_road(t, change)
                                             : say_change(t, change);
            say_window(t, change->window);
        }
    } else if (!t->before && demand && layer >= 0 && wt_layer_adds(section)) {
        say_more_trips(t, layer);
    } else if (!t->before && growth && wt_section_is(section, "growth")) {
        if (start_clause(t)) {
            say_growth(t, growth);
        }
    } else if (!wt_section_is(section, "tracker")) {
        say_keys(t);
    }
}

wt_sentence wt_say_edits(const wt_edits *edits) {
    teller t = {.edits = edits};
    for (size_t s = 0; s < edits->study->keys.count; s++) {
        t.section = &edits->study->keys.sections[s];
        t.before = counterpart(edits->study, s, edits->base);
        if (is_news(edits, s)) {
            say_section(&t);
        }
    }
    for (size_t s = 0; edits->base && s < edits->base->keys.count; s++) {
        const wt_section *section = &edits->base->keys.sections[s];
        if (is_on(section) && !wt_section_is(section, "tracker") &&
            !wt_section_is(section, "run") && !counterpart(edits->base, s, edits->study) &&
            start_clause(&t)) {
            SAY(&t, "does without the base's [%.*s]", NAME(section->title));
        }
    }
    if (t.untold > 0) {
        SAY(&t, "; it makes %s", WT_COUNTED(t.untold, "more change"));
    }
    return t.words;
}

void wt_mark_edits(const wt_edits *edits, wt_frames *frames) {
    for (size_t s = 0; frames && s < edits->study->keys.count; s++) {
        const wt_change *change = change_of(edits->study, &edits->study->keys.sections[s]);
        int count = change && is_news(edits, s) ? change->link_count : 0;
        for (int i = 0; i < count; i++) {
            wt_frames_mark(frames, change->links[i].link);
        }
    }
}

void wt_edits_to_digest(const wt_edits *edits, wt_digest *digest) {
    wt_sentence clauses = wt_say_edits(edits);
    if (*clauses.text) {
        wt_digest_finding(digest, "The scenario", "%s", clauses.text);
    }
}

void wt_edits_to_page(const wt_edits *edits, wt_frames *frames, wt_page *page) {
    wt_sentence clauses = wt_say_edits(edits), lead = {""};
    if (*clauses.text) {
        wt_append(&lead, "The scenario %s.", clauses.text);
        wt_page_card(page, "", lead.text);
    }
    wt_mark_edits(edits, frames);
}
