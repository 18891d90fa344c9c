#include "base/memory.h"
#include "control/dense.h"
#include "formats/counts/model_file.h"
#include "formats/file_set.h"
#include "formats/results/json.h"

#include <string.h>

/* The digits with which each reads back exactly. */
enum {
    FLOAT_DIGITS = 9,
    DOUBLE_DIGITS = 17
};

/* Takes over both; NULL if either is. */
static json_t *append(json_t *array, json_t *value) {
    return wt_json_if_whole(array, json_array_append_new(array, value) == 0);
}

static json_t *floats_json(const float *values, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; array && i < count; i++) {
        array = append(array, json_real(values[i]));
    }
    return array;
}

static json_t *integers_json(const int *values, int count) {
    json_t *array = json_array();
    for (int i = 0; array && i < count; i++) {
        array = append(array, json_integer(values[i]));
    }
    return array;
}

static json_t *names_json(const wt_names *names) {
    json_t *array = json_array();
    for (int i = 0; array && i < names->count; i++) {
        array = append(array, wt_json_text(wt_names_at(names, i)));
    }
    return array;
}

static json_t *cells_json(const wt_history *history, const wt_road_system *system) {
    const wt_names *nodes = &system->network->node_ids;
    json_t *array = json_array();
    for (size_t i = 0; array && i < history->cell_count; i++) {
        const wt_cell_factors *cell = &history->cells[i];
        array = append(array, json_pack("[iooo]", cell->class_index,
                                        wt_json_text(wt_names_at(nodes, cell->origin)),
                                        wt_json_text(wt_names_at(nodes, cell->destination)),
                                        floats_json(cell->factors, WT_PERIODS)));
    }
    return array;
}

static json_t *history_json(const wt_history *history, const wt_road_system *system) {
    const wt_usual *usual = &history->usual;
    int links = system->network->link_count, moments = wt_moment_count(history), rest[WT_WEEK];
    for (int kind = 0; kind < usual->kind_count; kind++) {
        rest[kind] = usual->rest_day[kind];
    }
    /* clang-format off */
    return json_pack("{sb sf sf so so so so so so so so so so sf sf so}",
        "dated", history->dated,
        "days", history->days,
        "last_h", history->last_h,
        "kind_of_day", integers_json(usual->kind_of_day, WT_WEEK),
        "rest_day", integers_json(rest, usual->kind_count),
        "slots_h", floats_json(usual->slot_h, (size_t)usual->slot_count),
        "counted_links", integers_json(history->links, usual->column_count),
        "usual_flows", floats_json(usual->flows, wt_dense_at(moments, 0, usual->column_count)),
        "intensities", floats_json(history->intensities, wt_dense_at(moments, 0, system->layer_count)),
        "cell_factors", cells_json(history, system),
        "habits", floats_json(history->habits, wt_dense_at(history->habit_count, 0, links)),
        "variances", floats_json(history->variances, WT_CAUSE_COUNT),
        "doubt", floats_json(history->doubt, (size_t)links),
        "level_spread", history->level_spread,
        "level_fade_h", history->level_fade_h,
        "cycles_h", floats_json(history->cycles_h, (size_t)history->cycle_count));
    /* clang-format on */
}

/* Takes over `value`. */
static char *text_of(json_t *value, int digits, wt_error *error) {
    char *text = value ? json_dumps(value, JSON_COMPACT | JSON_REAL_PRECISION(digits)) : NULL;
    json_decref(value);
    if (!text) {
        wt_error_set(error, WT_FAILURE,
                     "the model cannot be saved: out of memory, or not a number");
    }
    return text;
}

char *wt_model_opening(const wt_road_system *system, const wt_history *history, wt_error *error) {
    json_t *root = json_pack("{ss si so so so}", "kind", "wardrop-track model", "format",
                             WT_MODEL_FORMAT, "layers", names_json(&system->layer_names), "links",
                             names_json(&system->network->link_ids), "history",
                             history ? history_json(history, system) : json_null());
    char *text = text_of(root, FLOAT_DIGITS, error);
    if (text) {
        text[strlen(text) - 1] = ','; /* in place of the closing brace */
    }
    return text;
}

static json_t *state_json(const wt_state *state) {
    json_t *object = json_object();
    for (int p = 0; object && p < state->count; p++) {
        json_t *array = json_array();
        for (size_t i = 0; array && i < state->parts[p].count; i++) {
            array = append(array, json_real(state->parts[p].values[i]));
        }
        object = wt_json_if_whole(object, wt_json_put(object, state->parts[p].name, array));
    }
    return object;
}

bool wt_model_save(const char *path, const char *opening, const wt_state *state, wt_error *error) {
    wt_file_set set = {.replace = true};
    char *live = state ? text_of(state_json(state), DOUBLE_DIGITS, error) : NULL;
    FILE *file = state && !live
                     ? NULL
                     : wt_file_set_open(&set, wt_clone(path, strlen(path) + 1, 1, error), error);
    if (file) {
        fprintf(file, "%s\n\"live\":%s}\n", opening, live ? live : "null");
    }
    bool ok = file && wt_file_set_commit(&set, error);
    wt_file_set_clear(&set);
    free(live);
    return ok;
}
