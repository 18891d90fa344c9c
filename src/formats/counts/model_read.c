#include "base/memory.h"
#include "control/dense.h"
#include "formats/counts/model_file.h"
#include "formats/results/json.h"
#include "formats/text/source.h"

#include <math.h>
#include <string.h>

static const double largest_flow = 1e9, largest_value = 1e100, least_positive = 1e-100;

/* Reads the lists of numbers in one part of a file. */
typedef struct part_reader {
    const wt_model_file *file;
    const json_t *part;
    wt_error *error;
} part_reader;

typedef struct range {
    double least, most;
} range;

static bool refuse_damage(const wt_model_file *file, const char *key, wt_error *error) {
    return wt_refuse(error,
                     "%s: \"%s\" is missing or damaged; learn the model again from the counts",
                     file->path, key);
}

static bool match_layers(const wt_model_file *file, wt_error *error) {
    const json_t *saved = json_object_get(file->root, "layers");
    const wt_names *names = &file->system->layer_names;
    bool same = json_array_size(saved) == (size_t)names->count;
    for (int k = 0; same && k < names->count; k++) {
        json_t *name = wt_json_text(wt_names_at(names, k));
        same = json_equal(name, json_array_get(saved, (size_t)k));
        json_decref(name);
    }
    return same || wt_refuse(error,
                             "%s: the model was learnt with other demand layers; give the same "
                             "ones in the same order, or learn it again from the counts",
                             file->path);
}

static bool match_links(wt_model_file *file, wt_error *error) {
    const json_t *saved = json_object_get(file->root, "links");
    if (json_array_size(saved) == 0 || json_array_size(saved) > INT32_MAX) {
        return refuse_damage(file, "links", error);
    }
    file->link_count = (int)json_array_size(saved);
    bool ok = WT_NEW(file->links, file->link_count, error);
    for (int i = 0; ok && i < file->link_count; i++) {
        const char *id = json_string_value(json_array_get(saved, (size_t)i));
        file->links[i] = id ? wt_names_find(&file->system->network->link_ids, id) : -1;
        ok = file->links[i] >= 0 ||
             wt_refuse(error,
                       "%s: the model is of another network, as this one has no link \"%.60s\"",
                       file->path, id ? id : "");
    }
    return ok;
}

bool wt_model_open(wt_model_file *file, wt_reading *reading, const char *path,
                   const wt_road_system *system, wt_error *error) {
    *file = (wt_model_file){.path = path, .system = system};
    wt_source source;
    json_error_t problem;
    if (!wt_source_read_raw(&source, reading, path, error)) {
        return false;
    }
    size_t mark = source.size >= 3 && memcmp(source.text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    file->root = json_loadb(source.text + mark, source.size - mark, 0, &problem);
    wt_source_clear(&source);
    const char *kind = json_string_value(json_object_get(file->root, "kind"));
    if (!kind || strcmp(kind, "wardrop-track model") != 0) {
        return file->root
                   ? wt_refuse(error, "%s: this is no model that --save has written", path)
                   : wt_refuse(error, "%s:%d: this is no saved model, or it is cut short: %s", path,
                               problem.line, problem.text);
    }
    json_int_t format = json_integer_value(json_object_get(file->root, "format"));
    if (format != WT_MODEL_FORMAT) {
        return wt_refuse(error, "%s: the model has format %lld, and this release reads format %d",
                         path, (long long)format, WT_MODEL_FORMAT);
    }
    return match_links(file, error) && match_layers(file, error);
}

void wt_model_close(wt_model_file *file) {
    json_decref(file->root);
    free(file->links);
    *file = (wt_model_file){0};
}

bool wt_model_has(const wt_model_file *file, const char *part) {
    return json_is_object(json_object_get(file->root, part));
}

static bool is_within(const json_t *value, range allowed) {
    return json_is_number(value) && json_number_value(value) >= allowed.least &&
           json_number_value(value) <= allowed.most;
}

static bool fits(const json_t *list, size_t count, range allowed) {
    bool ok = json_is_array(list) && json_array_size(list) == count;
    for (size_t i = 0; ok && i < count; i++) {
        ok = is_within(json_array_get(list, i), allowed);
    }
    return ok;
}

/* The list of `count` numbers under `key`, or NULL with a refusal. */
static const json_t *list_of(const part_reader *r, const char *key, size_t count, range allowed) {
    const json_t *list = json_object_get(r->part, key);
    return fits(list, count, allowed) || refuse_damage(r->file, key, r->error) ? list : NULL;
}

static double number_at(const json_t *list, size_t i) {
    return json_number_value(json_array_get(list, i));
}

static bool read_length(const part_reader *r, const char *key, range allowed, int *length) {
    double size = (double)json_array_size(json_object_get(r->part, key));
    *length = (int)fmin(size, allowed.most);
    return (size >= allowed.least && size <= allowed.most) || refuse_damage(r->file, key, r->error);
}

static bool read_float(const part_reader *r, const char *key, range allowed, float *value) {
    const json_t *number = json_object_get(r->part, key);
    if (!is_within(number, allowed)) {
        return refuse_damage(r->file, key, r->error);
    }
    *value = (float)json_number_value(number);
    return true;
}

/* Into `*values`, which is allocated if it is NULL. */
static bool read_floats(const part_reader *r, const char *key, size_t count, range allowed,
                        float **values) {
    const json_t *list = list_of(r, key, count, allowed);
    bool ok = list && (*values || WT_NEW(*values, count, r->error));
    for (size_t i = 0; ok && i < count; i++) {
        (*values)[i] = (float)number_at(list, i);
    }
    return ok;
}

/* Rows with a value for each of the file's links. A link that is new has `otherwise`. */
static bool read_by_link(const part_reader *r, const char *key, int rows, range allowed,
                         float otherwise, float **values) {
    int saved = r->file->link_count, links = r->file->system->network->link_count;
    const json_t *list = list_of(r, key, wt_dense_at(rows, 0, saved), allowed);
    bool ok = list && WT_NEW(*values, wt_dense_at(rows, 0, links), r->error);
    for (int row = 0; ok && row < rows; row++) {
        float *line = *values + wt_dense_at(row, 0, links);
        for (int link = 0; link < links; link++) {
            line[link] = otherwise;
        }
        for (int i = 0; i < saved; i++) {
            line[r->file->links[i]] = (float)number_at(list, wt_dense_at(row, i, saved));
        }
    }
    return ok;
}

static bool read_usual(const part_reader *r, wt_history *history) {
    wt_usual *usual = &history->usual;
    const json_t *rest, *kinds, *counted;
    float *slots = usual->slot_h;
    int links = r->file->link_count;
    if (!read_length(r, "rest_day", (range){1, WT_WEEK}, &usual->kind_count) ||
        !read_length(r, "slots_h", (range){1, WT_MOST_SLOTS}, &usual->slot_count) ||
        !read_length(r, "counted_links", (range){1, links}, &usual->column_count) ||
        !(rest = list_of(r, "rest_day", (size_t)usual->kind_count, (range){0, 1})) ||
        !(kinds = list_of(r, "kind_of_day", WT_WEEK, (range){0, usual->kind_count - 1})) ||
        !(counted =
              list_of(r, "counted_links", (size_t)usual->column_count, (range){0, links - 1})) ||
        !read_floats(r, "slots_h", (size_t)usual->slot_count, (range){0, 24}, &slots) ||
        !WT_NEW(history->links, usual->column_count, r->error)) {
        return false;
    }
    for (int day = 0; day < WT_WEEK; day++) {
        usual->kind_of_day[day] = (int)number_at(kinds, (size_t)day);
        usual->rest_day[day] = number_at(rest, (size_t)day) > 0;
    }
    for (int c = 0; c < usual->column_count; c++) {
        history->links[c] = r->file->links[(int)number_at(counted, (size_t)c)];
    }
    return read_floats(r, "usual_flows",
                       wt_dense_at(wt_moment_count(history), 0, usual->column_count),
                       (range){0, 1e3 * largest_flow}, &usual->flows);
}

static bool read_cells(const part_reader *r, wt_history *history) {
    const json_t *list = json_object_get(r->part, "cell_factors");
    const wt_names *nodes = &r->file->system->network->node_ids;
    history->cell_count = json_array_size(list);
    bool ok = (json_is_array(list) || refuse_damage(r->file, "cell_factors", r->error)) &&
              WT_NEW(history->cells, history->cell_count, r->error);
    for (size_t i = 0; ok && i < history->cell_count; i++) {
        wt_cell_factors *cell = &history->cells[i];
        const char *origin, *destination;
        json_t *factors = NULL;
        ok = (json_unpack(json_array_get(list, i), "[isso]", &cell->class_index, &origin,
                          &destination, &factors) == 0 &&
              cell->class_index >= 0 && fits(factors, WT_PERIODS, (range){1e-12, 1e12}) &&
              (cell->origin = wt_names_find(nodes, origin)) >= 0 &&
              (cell->destination = wt_names_find(nodes, destination)) >= 0) ||
             refuse_damage(r->file, "cell_factors", r->error);
        for (size_t period = 0; ok && period < WT_PERIODS; period++) {
            cell->factors[period] = (float)number_at(factors, period);
        }
    }
    if (ok) {
        qsort(history->cells, history->cell_count, sizeof *history->cells, wt_compare_cell_factors);
    }
    return ok;
}

bool wt_model_read_history(const wt_model_file *file, wt_history *history, wt_error *error) {
    const part_reader reader = {file, json_object_get(file->root, "history"), error}, *r = &reader;
    *history = (wt_history){.dated = json_is_true(json_object_get(r->part, "dated"))};
    float *variances = history->variances, *cycles = history->cycles_h;
    size_t habits = json_array_size(json_object_get(r->part, "habits")) / (size_t)file->link_count;
    history->habit_count = (int)fmin((double)habits, WT_MOST_HABITS);
    return read_usual(r, history) && read_cells(r, history) &&
           read_float(r, "last_h", (range){-1e30, 1e30}, &history->last_h) &&
           read_float(r, "days", (range){0, 1e30}, &history->days) &&
           read_floats(r, "intensities",
                       wt_dense_at(wt_moment_count(history), 0, file->system->layer_count),
                       (range){0, 1e30}, &history->intensities) &&
           read_by_link(r, "habits", history->habit_count, (range){-1e6, 1e6}, 0,
                        &history->habits) &&
           read_by_link(r, "doubt", 1, (range){0, 1e6}, 0.3F, &history->doubt) &&
           read_floats(r, "variances", WT_CAUSE_COUNT, (range){0, 1e30}, &variances) &&
           read_float(r, "level_spread", (range){1e-6, 1e3}, &history->level_spread) &&
           read_float(r, "level_fade_h", (range){1e-3, 1e6}, &history->level_fade_h) &&
           read_length(r, "cycles_h", (range){0, WT_MOST_LEARNT_CYCLES}, &history->cycle_count) &&
           read_floats(r, "cycles_h", (size_t)history->cycle_count, (range){1e-6, 1e30}, &cycles) &&
           wt_history_index(history, file->system->network->link_count, error);
}

static bool read_part(const part_reader *r, const wt_state_part *part) {
    if (part->traits & WT_GIVEN) {
        const json_t *list = json_object_get(r->part, part->name);
        bool same = json_array_size(list) == part->count;
        for (size_t i = 0; same && i < part->count; i++) {
            same = fabs(number_at(list, i) - part->values[i]) <= 1e-9 * fabs(part->values[i]);
        }
        return same ||
               wt_refuse(r->error,
                         "%s: the model was saved with other periods in [tracker] or in the "
                         "demand; give the same, or start afresh without --resume",
                         r->file->path);
    }
    bool by_link = part->traits & WT_BY_LINKS;
    size_t count = by_link ? (size_t)r->file->link_count : part->count;
    range allowed = {part->traits & WT_POSITIVE       ? least_positive
                     : part->traits & WT_NOT_NEGATIVE ? 0
                                                      : -largest_value,
                     largest_value};
    const json_t *list = list_of(r, part->name, count, allowed);
    for (size_t i = 0; list && i < count; i++) {
        part->values[by_link ? (size_t)r->file->links[i] : i] = number_at(list, i);
    }
    return list != NULL;
}

bool wt_model_read_state(const wt_model_file *file, const wt_state *state, wt_error *error) {
    const part_reader reader = {file, json_object_get(file->root, "live"), error};
    bool ok = true;
    for (int i = 0; ok && i < state->count; i++) {
        ok = read_part(&reader, &state->parts[i]);
    }
    return ok;
}
