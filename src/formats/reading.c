#include "formats/reading.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>
#include <zlib.h>

const wt_input *wt_reading_record(wt_reading *reading, const char *path, const void *bytes,
                                  size_t size, wt_error *error) {
    for (size_t i = 0; i < reading->input_count; i++) {
        if (strcmp(reading->inputs[i].path, path) == 0) {
            return &reading->inputs[i];
        }
    }
    if (!WT_RESERVE(reading->inputs, reading->input_capacity, reading->input_count + 1, error)) {
        return NULL;
    }
    wt_input *input = &reading->inputs[reading->input_count];
    *input = (wt_input){.path = wt_text_copy(path, error)};
    if (!input->path) {
        return NULL;
    }
    reading->input_count++;
    wt_input_extend(input, bytes, size);
    return input;
}

void wt_input_extend(wt_input *input, const void *bytes, size_t size) {
    if (size > 0) {
        input->size += size;
        input->crc32 = (uint32_t)crc32_z(input->crc32, bytes, size);
    }
}

void wt_reading_clear(wt_reading *reading) {
    for (size_t i = 0; i < reading->input_count; i++) {
        free(reading->inputs[i].path);
    }
    free(reading->inputs);
    wt_unread_clear(&reading->unread);
    wt_notes_clear(&reading->notes);
    *reading = (wt_reading){.options = reading->options, .supplies = reading->supplies};
}
