#include "base/csv.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/turns/turn_files.h"
#include "network/access.h"
#include "network/turn_angles.h"
#include "network/turn_index.h"

#include <math.h>
#include <string.h>

void wt_note_lost_turns(size_t count, const char *format, const char *what, wt_notes *notes) {
    if (count > 0) {
        wt_note(notes, WT_NOTE_WARNING, "turns that are left out", (wt_place){0},
                "%s has no place for %s, so %zu of the turn rules %s left out; GraphML holds them "
                "all",
                format, what, count, count == 1 ? "is" : "are");
    }
}

static bool write_via_links(const wt_network *network, const wt_turn *rule, wt_csv *csv,
                            wt_error *error) {
    const int *links = wt_turn_links(&network->turns, rule);
    char *list = wt_text_copy("", error);
    for (int i = 1; list && i < rule->link_count - 1; i++) {
        const char *id = wt_names_at(&network->link_ids, links[i]);
        const char *quote = strchr(id, '"') ? "'" : strpbrk(id, " \t,;'") ? "\"" : "";
        char *longer =
            wt_text_format(error, "%s%s%s%s%s", list, i > 1 ? " " : "", quote, id, quote);
        free(list);
        list = longer;
    }
    bool ok = list != NULL;
    wt_csv_text(csv, ok ? list : "");
    free(list);
    return ok;
}

static bool write_rule(const wt_network *network, const wt_turn *rule, wt_csv *csv,
                       wt_error *error) {
    const int *links = wt_turn_links(&network->turns, rule);
    char seconds[WT_NUMBER_SIZE + 1] = "", uses[WT_USES_TEXT_SIZE];
    if (isfinite(rule->seconds)) { /* with its unit, so that no reader doubts its decimal mark */
        wt_format_exact(seconds, rule->seconds);
        memcpy(seconds + strlen(seconds), "s", 2);
    }
    wt_uses_format(uses, network, WT_USES_ALL & ~rule->exempt_uses);
    wt_csv_text(csv, wt_names_at(&network->link_ids, links[0]));
    bool ok = write_via_links(network, rule, csv, error);
    wt_csv_text(csv, wt_names_at(&network->link_ids, links[rule->link_count - 1]));
    wt_csv_plain(csv, isinf(rule->seconds) ? "yes" : "no");
    wt_csv_plain(csv, seconds);
    wt_csv_text(csv, wt_names_at(&network->labels, rule->classes));
    wt_csv_text(csv, uses[0] ? uses : "closed");
    wt_csv_end_row(csv);
    return ok;
}

bool wt_add_turn_settings(const wt_network *network, wt_network_file *settings, wt_error *error) {
    const wt_turns *turns = &network->turns;
    bool ok = !turns->drive_on_left ||
              wt_network_file_add_setting(settings, "drive_on_left", "yes", 0, error);
    if (!ok || turns->count == 0) {
        return ok;
    }
    char *text = NULL;
    size_t size;
    wt_csv csv = {.file = open_memstream(&text, &size)};
    if (!csv.file) {
        return wt_fail(error, "out of memory for the turns");
    }
    wt_csv_plain(&csv, "from_link,via_links,to_link,ban,penalty,class,uses");
    wt_csv_end_row(&csv);
    for (size_t i = 0; ok && i < turns->count; i++) {
        ok = write_rule(network, &turns->rules[i], &csv, error);
    }
    ok = (fclose(csv.file) == 0 || wt_fail(error, "out of memory for the turns")) && ok &&
         wt_network_file_add_setting(settings, "turn_table", text, 0, error);
    free(text);
    return ok;
}

typedef struct movement_writer {
    wt_network *network; /* a copy, in whose rules the uses stand for the classes */
    wt_turn_index index;
    wt_star entering, leaving;
    bool *has_rule; /* by node */
    wt_csv csv;
    long row_count;
} movement_writer;

static void write_movement(movement_writer *w, int from, int to, double seconds, wt_uses uses) {
    static const char *const types[WT_TURN_KINDS] = {"thru", "right", "left", "uturn"};
    const wt_network *network = w->network;
    char names[WT_USES_TEXT_SIZE];
    wt_csv_number(&w->csv, (double)++w->row_count);
    wt_csv_text(&w->csv, wt_names_at(&network->node_ids, network->links[from].to));
    wt_csv_text(&w->csv, wt_names_at(&network->link_ids, from));
    wt_csv_text(&w->csv, wt_names_at(&network->link_ids, to));
    wt_csv_plain(&w->csv, types[wt_turn_kind_of(network, from, to)]);
    wt_csv_number(&w->csv, seconds > 0 ? seconds : NAN);
    wt_csv_text(&w->csv, *wt_uses_format(names, network, uses) ? names : "closed");
    wt_csv_end_row(&w->csv);
}

/* A row for each set of uses that the rules treat alike. */
static void write_turn(movement_writer *w, int from, int to) {
    wt_uses done = 0;
    for (int use = 0; use < WT_KNOWN_USES + w->network->own_uses.count; use++) {
        if (!(done >> use & 1)) {
            wt_turn_step step = wt_turn_index_step(&w->index, from, to, use, false);
            done |= ~step.unlike;
            if (isfinite(step.seconds)) {
                write_movement(w, from, to, step.seconds, WT_USES_ALL & ~step.unlike);
            }
        }
    }
}

/* A node without rows would allow every turn, so one that allows none gets a row for nobody. */
static void write_junction(movement_writer *w, int node) {
    int first_in = w->entering.first[node], first_out = w->leaving.first[node];
    long before = w->row_count;
    for (int in = first_in; in < w->entering.first[node + 1]; in++) {
        for (int out = first_out; out < w->leaving.first[node + 1]; out++) {
            write_turn(w, w->entering.link[in], w->leaving.link[out]);
        }
    }
    if (w->row_count == before) {
        write_movement(w, w->entering.link[first_in], w->leaving.link[first_out], 0, 0);
    }
}

/* A row for cars is read as one for car pools and taxis too, so only a ban can tell them apart. */
static bool parts_cars(const wt_turn *rule) {
    const unsigned cars = WT_USE_CAR | WT_USE_HOV2 | WT_USE_HOV3 | WT_USE_TAXI;
    unsigned exempt = rule->exempt_uses & cars;
    return exempt != 0 && exempt != cars && (exempt & WT_USE_CAR || !isinf(rule->seconds));
}

/* Keeps the rules that movements can express. */
static void sort_rules(movement_writer *w, wt_notes *notes) {
    wt_turns *turns = &w->network->turns;
    size_t kept = 0, too_long = 0, by_class = 0;
    for (size_t i = 0; i < turns->count; i++) {
        wt_turn rule = turns->rules[i];
        if (rule.link_count > 2) {
            too_long++;
        } else if (rule.classes || parts_cars(&rule)) {
            by_class++;
        } else {
            rule.exempt_classes = rule.exempt_uses;
            w->has_rule[w->network->links[*wt_turn_links(turns, &rule)].to] = true;
            turns->rules[kept++] = rule;
        }
    }
    turns->count = kept;
    turns->drive_on_left = false;
    wt_note_lost_turns(too_long, "GMNS", "a rule over more than one junction", notes);
    wt_note_lost_turns(by_class, "GMNS", "a rule for a named class, or for some cars only", notes);
}

static bool write_junctions(movement_writer *w, const char *folder, wt_file_set *files,
                            wt_error *error) {
    w->csv.file = wt_file_set_open(files, wt_path_in_folder(folder, "movement.csv", error), error);
    if (!w->csv.file || !wt_turn_index_init(&w->index, w->network, error) ||
        !wt_star_build(&w->entering, w->network, WT_ENTERING, error) ||
        !wt_star_build(&w->leaving, w->network, WT_LEAVING, error)) {
        return false;
    }
    wt_csv_plain(&w->csv, "mvmt_id,node_id,ib_link_id,ob_link_id,type,penalty,allowed_uses");
    wt_csv_end_row(&w->csv);
    for (int node = 0; node < w->network->node_count; node++) {
        if (w->has_rule[node]) {
            write_junction(w, node);
        }
    }
    return true;
}

bool wt_write_movements(const wt_network *network, const char *folder, wt_file_set *files,
                        wt_notes *notes, wt_error *error) {
    if (network->turns.count == 0) {
        return true;
    }
    movement_writer w = {.network = wt_network_copy(network, error)};
    bool ok = w.network && WT_NEW(w.has_rule, network->node_count, error);
    if (ok) {
        sort_rules(&w, notes);
        ok = w.network->turns.count == 0 || write_junctions(&w, folder, files, error);
    }
    wt_turn_index_clear(&w.index);
    wt_star_clear(&w.entering);
    wt_star_clear(&w.leaving);
    wt_network_free(w.network);
    free(w.has_rule);
    return ok;
}
