#include "network/area.h"

#include "base/memory.h"

#include <math.h>

enum {
    SIDES_PER_RUN = 32
};

/* The shoelace formula, about the first point so that large coordinates cost no digits. */
static void weigh_ring(wt_area *area, const wt_point *ring, size_t count, bool hole) {
    double twice = 0;
    wt_point moment = {0, 0};
    for (size_t i = 2; i < count; i++) {
        wt_point a = {ring[i - 1].x - ring[0].x, ring[i - 1].y - ring[0].y};
        wt_point b = {ring[i].x - ring[0].x, ring[i].y - ring[0].y};
        double cross = a.x * b.y - a.y * b.x;
        twice += cross;
        moment = (wt_point){moment.x + cross * (a.x + b.x), moment.y + cross * (a.y + b.y)};
    }
    double size = (hole ? -0.5 : 0.5) * fabs(twice);
    area->size += size;
    if (size != 0 && area->size != 0) {
        double share = size / area->size;
        area->middle.x += share * (ring[0].x + moment.x / (3 * twice) - area->middle.x);
        area->middle.y += share * (ring[0].y + moment.y / (3 * twice) - area->middle.y);
    }
}

bool wt_area_add_ring(wt_area *area, const wt_point *ring, size_t count, bool hole,
                      wt_error *error) {
    if (count == 0) {
        return true;
    }
    if (!WT_RESERVE(area->points, area->point_capacity, area->point_count + count + 1, error) ||
        !WT_RESERVE(area->runs, area->run_capacity, area->run_count + count / SIDES_PER_RUN + 1,
                    error)) {
        return false;
    }
    if (area->point_count == 0) {
        area->low = area->high = area->middle = ring[0];
    }
    wt_area_run *run = NULL;
    area->points[area->point_count++] = ring[0];
    for (size_t side = 0; side < count; side++) {
        if (side % SIDES_PER_RUN == 0) {
            run = &area->runs[area->run_count++];
            *run = (wt_area_run){area->point_count - 1, 0, ring[side].y, ring[side].y, 0};
        }
        wt_point at = ring[(side + 1) % count];
        run->last = area->point_count;
        run->bottom = fmin(run->bottom, at.y);
        run->top = fmax(run->top, at.y);
        area->points[area->point_count++] = at;
        area->low = (wt_point){fmin(area->low.x, at.x), fmin(area->low.y, at.y)};
        area->high = (wt_point){fmax(area->high.x, at.x), fmax(area->high.y, at.y)};
    }
    run->ends_ring = hole ? -1 : 1;
    weigh_ring(area, ring, count, hole);
    return true;
}

bool wt_area_add_box(wt_area *area, wt_point low, wt_point high, wt_error *error) {
    const wt_point ring[] = {low, {high.x, low.y}, high, {low.x, high.y}};
    return wt_area_add_ring(area, ring, WT_COUNT(ring), false, error);
}

bool wt_area_add(wt_area *area, const wt_area *other, wt_error *error) {
    bool ok = true;
    for (size_t i = 0, first = 0; ok && i < other->run_count; i++) {
        const wt_area_run *run = &other->runs[i];
        if (run->ends_ring) {
            ok = wt_area_add_ring(area, other->points + first, run->last - first,
                                  run->ends_ring < 0, error);
            first = run->last + 1;
        }
    }
    return ok;
}

/* Whether the run crosses the ray that goes east from `point` an odd number of times. */
static bool crosses(const wt_area *area, const wt_area_run *run, wt_point point) {
    bool odd = false;
    for (size_t i = run->first; i < run->last; i++) {
        bool rises = area->points[i].y < area->points[i + 1].y;
        wt_point a = area->points[i + !rises], b = area->points[i + rises];
        odd ^= a.y <= point.y && point.y < b.y &&
               point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y);
    }
    return odd;
}

bool wt_area_contains(const wt_area *area, wt_point point) {
    if (!(point.x >= area->low.x && point.x <= area->high.x && point.y >= area->low.y &&
          point.y <= area->high.y)) {
        return false;
    }
    int depth = 0;
    bool in_ring = false;
    for (size_t i = 0; i < area->run_count; i++) {
        const wt_area_run *run = &area->runs[i];
        in_ring ^= run->bottom <= point.y && point.y < run->top && crosses(area, run, point);
        depth += in_ring ? run->ends_ring : 0;
        in_ring = in_ring && !run->ends_ring;
    }
    return depth > 0;
}

void wt_area_clear(wt_area *area) {
    free(area->points);
    free(area->runs);
    *area = (wt_area){0};
}
