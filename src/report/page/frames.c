#include "report/page/frames.h"

#include "base/memory.h"
#include "report/draw/drawing.h"
#include "report/page/frame_store.h"

#include <math.h>

enum {
    MOST_FRAMES = 400 /* about as many as a slider can tell apart */
};

/* A stride that divides the run, if there is one near the least, puts frames on round times. */
static size_t choose_stride(size_t steps, size_t most_frames) {
    size_t least = (steps + most_frames - 2) / (most_frames - 1);
    if (least <= 1) {
        return 1;
    }
    for (size_t stride = least; stride < 2 * least; stride++) {
        if (steps % stride == 0 && (stride % 5 == 0 || 2 * stride > 3 * least || least < 4)) {
            return stride;
        }
    }
    return least;
}

wt_frames *wt_frames_create(const wt_network *network, size_t sample_count, int scenario_count,
                            wt_error *error) {
    size_t link_count = (size_t)network->link_count,
           steps = sample_count > 0 ? sample_count - 1 : 0;
    size_t room = WT_REPORT_LINK_STATES / (link_count + 1) /
                  (size_t)(scenario_count > 1 ? scenario_count : 1);
    wt_frames *frames = NULL;
    if (!WT_NEW(frames, 1, error)) {
        return NULL;
    }
    frames->sample_count = sample_count;
    frames->stride = choose_stride(steps, room > MOST_FRAMES ? MOST_FRAMES : room < 4 ? 4 : room);
    frames->count = (steps + frames->stride - 1) / frames->stride + 1;
    frames->network = wt_network_copy(network, error);
    if (!frames->network || !WT_NEW(frames->hours, frames->count, error) ||
        !WT_NEW(frames->marked, link_count, error) ||
        !WT_NEW(frames->links, frames->count * link_count, error)) {
        wt_frames_free(frames);
        return NULL;
    }
    for (size_t frame = 0; frame < frames->count; frame++) {
        frames->hours[frame] = NAN;
    }
    return frames;
}

void wt_frames_free(wt_frames *frames) {
    if (frames) {
        wt_network_free(frames->network);
        free(frames->hours);
        free(frames->links);
        free(frames->marked);
        free(frames);
    }
}

/* NaN and negative numbers become 0. */
static float shorten(double value) {
    return value > 0 ? (float)fmin(value, 1e30) : 0;
}

void wt_frames_add(wt_frames *frames, size_t sample, double hours, const wt_network *network,
                   const double *flow, const double *time) {
    if (!frames || sample >= frames->sample_count ||
        (sample % frames->stride != 0 && sample + 1 != frames->sample_count)) {
        return;
    }
    size_t frame = (sample + frames->stride - 1) / frames->stride;
    wt_link_frame *states = frames->links + frame * (size_t)frames->network->link_count;
    frames->hours[frame] = hours;
    for (int link = 0; link < frames->network->link_count; link++) {
        const wt_link *road = &network->links[link];
        double capacity = wt_link_has_capacity(road) ? road->latency.capacity : 0;
        states[link] = (wt_link_frame){.flow = shorten(flow[link]),
                                       .time = shorten(time[link]),
                                       .capacity = road->closed ? -1 : shorten(capacity),
                                       .preload = shorten(road->preload)};
    }
}

void wt_frames_mark(wt_frames *frames, int link) {
    frames->marked[link] = true;
}
