#include "formats/network/network_file.h"

#include "base/memory.h"
#include "base/text.h"

bool wt_network_file_add_setting(wt_network_file *file, const char *key, const char *value,
                                 long line, wt_error *error) {
    if (!WT_RESERVE(file->settings, file->setting_capacity, file->setting_count + 1, error)) {
        return false;
    }
    wt_file_setting setting = {wt_text_copy(key, error), wt_text_copy(value, error), line};
    if (!setting.key || !setting.value) {
        free(setting.key);
        free(setting.value);
        return false;
    }
    file->settings[file->setting_count++] = setting;
    return true;
}

void wt_network_file_clear(wt_network_file *file) {
    for (size_t i = 0; i < file->setting_count; i++) {
        free(file->settings[i].key);
        free(file->settings[i].value);
    }
    free(file->settings);
    free(file->demand_path);
    wt_land_clear(&file->land);
    wt_network_free(file->network);
    *file = (wt_network_file){0};
}
