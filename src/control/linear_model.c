#include "control/gain.h"

#include "base/limits.h"
#include "base/memory.h"
#include "control/dense.h"

wt_linear_model *wt_linear_model_create(int order, int outputs, wt_error *error) {
    if (order < 1 || order > WT_MAX_MODEL_ORDER || outputs < 1) {
        wt_error_set(error, WT_BAD_INPUT,
                     "the internal model has %d states and %d outputs; it needs 1 to %d states "
                     "and at least one output",
                     order, outputs, WT_MAX_MODEL_ORDER);
        return NULL;
    }
    wt_linear_model *model = NULL;
    if (!WT_NEW(model, 1, error)) {
        return NULL;
    }
    model->order = order;
    model->outputs = outputs;
    model->dynamics = wt_dense_alloc(order, order, error);
    model->sensitivity = wt_dense_alloc(outputs, order, error);
    if (!model->dynamics || !model->sensitivity) {
        wt_linear_model_free(model);
        return NULL;
    }
    return model;
}

/* Column j of a signal's block is the drift of the j-th unit vector. */
static void write_block(const wt_exosystem *signal, int first, wt_linear_model *model) {
    double unit[WT_MAX_MODEL_ORDER] = {0}, column[WT_MAX_MODEL_ORDER] = {0};
    int size = wt_exosystem_order(signal);
    for (int j = 0; j < size; j++) {
        unit[j] = 1;
        wt_exosystem_drift(signal, unit, column);
        unit[j] = 0;
        for (int i = 0; i < size; i++) {
            model->dynamics[wt_dense_at(first + i, first + j, model->order)] = column[i];
        }
    }
}

wt_linear_model *wt_linear_model_stack(const wt_exosystem *signals, int count, wt_error *error) {
    int order = 0;
    for (int k = 0; k < count; k++) {
        order += wt_exosystem_order(&signals[k]);
    }
    wt_linear_model *model = wt_linear_model_create(order, count, error);
    for (int k = 0, first = 0; model && k < count; k++) {
        write_block(&signals[k], first, model);
        wt_exosystem_output_row(&signals[k], model->sensitivity + wt_dense_at(k, first, order));
        first += wt_exosystem_order(&signals[k]);
    }
    return model;
}

void wt_linear_model_free(wt_linear_model *model) {
    if (model) {
        free(model->dynamics);
        free(model->sensitivity);
        free(model);
    }
}
