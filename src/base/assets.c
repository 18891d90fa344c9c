#include "base/assets.h"

#include <string.h>

const char *wt_asset_text(const char *name) {
    const wt_asset *asset = wt_assets;
    while (asset->name && strcmp(asset->name, name) != 0) {
        asset++;
    }
    return asset->text;
}
