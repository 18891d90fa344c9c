/* web/study.js reads what is written here. */
#include "report/page/page_map.h"

#include "base/assets.h"
#include "base/memory.h"
#include "base/text.h"
#include "network/street_plan.h"
#include "report/draw/drawing.h"
#include "report/draw/script.h"
#include "report/draw/shading.h"
#include "report/literal.h"
#include "report/page/frame_store.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    MOST_LINKS = 150000, /* beyond this a browser is too slow to be of use */
    GRID = 200000        /* coordinates are whole numbers up to this */
};

/* The links of all scenarios as one network. */
typedef struct joint_network {
    wt_network *network;
    wt_street_plan streets;
    int **place_of_link; /* by scenario, then by its own link */
    size_t run_count;
} joint_network;

static int copy_node(wt_network *joint, const wt_network *own, int node, wt_error *error) {
    int known = joint->node_count;
    int place = wt_network_add_node(joint, wt_names_at(&own->node_ids, node), error);
    if (place >= known) {
        joint->nodes[place] = own->nodes[node];
        joint->nodes[place].district = 0;
    }
    return place;
}

/* The place of a scenario's link in `joint`, where it is added under `id` if need be; or -1. */
static int find_or_add_link(wt_network *joint, const wt_network *own, int link, const char *id,
                            wt_error *error) {
    int place = wt_names_find(&joint->link_ids, id);
    if (place >= 0) {
        return place;
    }
    wt_link copy = own->links[link];
    copy.from = copy_node(joint, own, copy.from, error);
    copy.to = copy_node(joint, own, copy.to, error);
    copy.name = wt_names_add(&joint->labels, wt_names_at(&own->labels, copy.name), error);
    copy.type = wt_names_add(&joint->labels, wt_names_at(&own->labels, copy.type), error);
    copy.first_bend = copy.bend_count = 0;
    if (copy.from < 0 || copy.to < 0 || copy.name < 0 || copy.type < 0) {
        return -1;
    }
    return wt_network_add_link(joint, id, &copy, error);
}

static bool same_node(const wt_network *a, int in_a, const wt_network *b, int in_b) {
    return strcmp(wt_names_at(&a->node_ids, in_a), wt_names_at(&b->node_ids, in_b)) == 0;
}

/* Two alternatives may give one id to different new roads; the second is then kept apart. */
static int join_link(wt_network *joint, const wt_page_run *run, int link, wt_error *error) {
    const wt_network *own = run->frames->network;
    const char *id = wt_names_at(&own->link_ids, link);
    int place = find_or_add_link(joint, own, link, id, error);
    if (place < 0 || (same_node(joint, joint->links[place].from, own, own->links[link].from) &&
                      same_node(joint, joint->links[place].to, own, own->links[link].to))) {
        return place;
    }
    char *longer_id = wt_text_format(error, "%s (%s)", id, run->name);
    place = longer_id ? find_or_add_link(joint, own, link, longer_id, error) : -1;
    free(longer_id);
    return place;
}

static bool join_runs(joint_network *joint, const wt_page_run *runs, size_t count,
                      wt_error *error) {
    joint->network = wt_network_copy(runs[0].frames->network, error);
    if (!joint->network || !WT_NEW(joint->place_of_link, count, error)) {
        return false;
    }
    joint->run_count = count;
    for (size_t run = 0; run < count; run++) {
        int link_count = runs[run].frames->network->link_count;
        if (!WT_NEW(joint->place_of_link[run], link_count, error)) {
            return false;
        }
        for (int link = 0; link < link_count; link++) {
            joint->place_of_link[run][link] = join_link(joint->network, &runs[run], link, error);
            if (joint->place_of_link[run][link] < 0) {
                return false;
            }
        }
    }
    return wt_street_plan_init(&joint->streets, joint->network, error);
}

static void write_names(FILE *file, const char *key, const wt_names *names) {
    fprintf(file, "\"%s\":[", key);
    for (int i = 0; i < names->count; i++) {
        fputs(i > 0 ? "," : "", file);
        wt_literal_json(file, wt_names_at(names, i));
    }
    fputs("],\n", file);
}

/* For each link: from, to, name, street, district, whether it is two-way, its number of points, and
 * those, each as a step from the point before. */
static void write_links(FILE *file, const wt_street_plan *plan, const wt_drawing *drawing) {
    const wt_network *network = plan->network;
    long x = 0, y = 0;
    fputs("\"links\":[", file);
    for (int link = 0; link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        size_t first = drawing->first_point[link], end = drawing->first_point[link + 1];
        fprintf(file, "%s%d,%d,%d,%d,%d,%d,%zu", link > 0 ? "," : "", road->from, road->to,
                road->name, plan->street_of_link[link],
                wt_names_find(&network->labels, wt_link_district(network, link)),
                drawing->two_way[link], end - first);
        for (size_t i = first; i < end; i++) {
            long next_x = lround(GRID * drawing->points[i].x);
            long next_y = lround(GRID * (drawing->height - drawing->points[i].y));
            fprintf(file, ",%ld,%ld", next_x - x, next_y - y);
            x = next_x;
            y = next_y;
        }
    }
    fputs("],\n", file);
}

static void write_palettes(FILE *file) {
    fputs("\"palettes\":{", file);
    for (int kind = 0; kind < WT_PALETTE_COUNT; kind++) {
        const wt_palette *palette = &wt_palettes[kind];
        fprintf(file, "%s\"%s\":{\"breaks\":[", kind > 0 ? "," : "", palette->name);
        for (int i = 0; i < palette->break_count; i++) {
            wt_script_write(file, "%s%g", i > 0 ? "," : "", palette->breaks[i]);
        }
        fputs("],\"colours\":[", file);
        for (int i = 0; i < palette->shade_count; i++) {
            fprintf(file, "%s\"#%06x\"", i > 0 ? "," : "", palette->colours[i]);
        }
        fputs("]}", file);
    }
    fputs("},\n", file);
}

/* The streets that the network names, each as its number, name and district. */
static void write_streets(FILE *file, const wt_street_plan *plan) {
    const char *comma = "";
    fputs("\"streets\":[", file);
    for (int street = 0; street < plan->count; street++) {
        if (plan->streets[street].named) {
            fprintf(file, "%s[%d,", comma, street);
            wt_literal_json(file, wt_names_at(&plan->names, street));
            fprintf(file, ",%d]", plan->streets[street].district);
            comma = ",";
        }
    }
    fputs("],\n", file);
}

static void write_network(FILE *file, const wt_street_plan *plan, const wt_drawing *drawing) {
    const wt_network *network = plan->network;
    wt_script_write(file,
                    "\"grid\":%d,\"width\":%g,\"height\":%g,\"typicalLength\":%g,\"kilometres\":%g,"
                    "\"schematic\":%d,\"unplaced\":%d,\"capacities\":%d,\"timeUnit\":\"%s\",\n",
                    GRID, drawing->width, drawing->height, drawing->typical_length,
                    drawing->kilometres, drawing->schematic, drawing->unplaced_links,
                    wt_network_has_capacities(network), wt_network_time_unit(network));
    fputs("\"credit\":", file);
    wt_literal_json(file, network->credit);
    fputs(",\n", file);
    write_names(file, "nodeIds", &network->node_ids);
    write_names(file, "linkIds", &network->link_ids);
    write_names(file, "labels", &network->labels);
    write_streets(file, plan);
    write_links(file, plan, drawing);
}

/* A float that is not negative, as four digits of base 64: its exponent and 16 bits of fraction. */
static void write_packed(FILE *file, float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits = (bits + 64) >> 7;
    for (int shift = 18; shift >= 0; shift -= 6) {
        putc_unlocked(wt_base64_digits[bits >> shift & 63], file);
    }
}

/* Flows and times are given for every link; capacities and preloads only where they changed. */
static void write_frame(FILE *file, double hours, const wt_link_frame *states,
                        const wt_link_frame *before, int link_count) {
    wt_script_write(file, "%s\n{\"hours\":%g,\"values\":\"", before ? "," : "", hours);
    for (int link = 0; link < link_count; link++) {
        write_packed(file, states[link].flow);
        write_packed(file, states[link].time);
    }
    fputs("\",\"changes\":[", file);
    const char *comma = "";
    for (int link = 0; link < link_count; link++) {
        if (!before || states[link].capacity != before[link].capacity ||
            states[link].preload != before[link].preload) {
            wt_script_write(file, "%s%d,%g,%g", comma, link,
                            round(10.0 * states[link].capacity) / 10,
                            round(10.0 * states[link].preload) / 10);
            comma = ",";
        }
    }
    fputs("]}", file);
}

static void write_run(FILE *file, const wt_page_run *run, const int *place_of_link) {
    const wt_frames *frames = run->frames;
    int link_count = frames->network->link_count;
    fputs("{\"name\":", file);
    wt_literal_json(file, run->name);
    fputs(",\"moved\":[", file); /* the links whose place is not their own number, with it */
    const char *comma = "";
    for (int link = 0; link < link_count; link++) {
        if (place_of_link[link] != link) {
            fprintf(file, "%s[%d,%d]", comma, link, place_of_link[link]);
            comma = ",";
        }
    }
    fputs("],\"edited\":[", file);
    comma = "";
    for (int link = 0; link < link_count; link++) {
        if (frames->marked[link]) {
            fprintf(file, "%s%d", comma, place_of_link[link]);
            comma = ",";
        }
    }
    fputs("],\"frames\":[", file);
    const wt_link_frame *before = NULL;
    for (size_t frame = 0; frame < frames->count; frame++) {
        if (isfinite(frames->hours[frame])) {
            const wt_link_frame *states = frames->links + frame * (size_t)link_count;
            write_frame(file, frames->hours[frame], states, before, link_count);
            before = states;
        }
    }
    fputs("]}", file);
}

static void write_map(FILE *file, const joint_network *joint, const wt_drawing *drawing,
                      const wt_page_run *runs) {
    static const char *const scripts[] = {"study.js",    "shading.js", "labels.js",  "canvas.js",
                                          "gestures.js", "search.js",  "controls.js"};
    fputs(wt_asset_text("map.html"), file);
    if (runs[0].frames->stride > 1) {
        fprintf(file, "<p class=\"note hint\">The slider stops at one sample in %zu.</p>\n",
                runs[0].frames->stride);
    }
    fputs("<script id=\"study\" type=\"application/json\">{", file);
    write_palettes(file);
    write_network(file, &joint->streets, drawing);
    fputs("\"scenarios\":[", file);
    for (size_t run = 0; run < joint->run_count; run++) {
        fputs(run > 0 ? ",\n" : "", file);
        write_run(file, &runs[run], joint->place_of_link[run]);
    }
    fputs("]}</script>\n<script>\n\"use strict\";\n", file);
    for (size_t i = 0; i < WT_COUNT(scripts); i++) {
        fputs(wt_asset_text(scripts[i]), file);
    }
    fputs("</script>\n", file);
}

/* How many of the runs the page has room for; at least one. */
static size_t count_that_fit(const wt_page_run *runs, size_t count) {
    size_t states = 0;
    for (size_t run = 0; run < count; run++) {
        states += runs[run].frames->count * (size_t)runs[run].frames->network->link_count;
        if (run > 0 && states > WT_REPORT_LINK_STATES) {
            return run;
        }
    }
    return count;
}

static const char *find_obstacle(const wt_page_run *runs, size_t count) {
    if (runs[0].frames->network->link_count > MOST_LINKS) {
        return "There is no interactive map: the network has too many links for a browser.";
    }
    for (size_t run = 0; run < count; run++) {
        if (isnan(runs[run].frames->hours[0])) {
            return "There is no map: no flows were computed.";
        }
    }
    return wt_drawing_obstacle(runs[0].frames->network);
}

bool wt_page_map_write(FILE *file, const wt_page_run *runs, size_t count, wt_error *error) {
    const char *obstacle = find_obstacle(runs, count);
    if (obstacle) {
        fprintf(file, "<p class=\"note\">%s</p>\n", obstacle);
        return true;
    }
    joint_network joint = {0};
    wt_drawing *drawing = NULL;
    if (join_runs(&joint, runs, count_that_fit(runs, count), error)) {
        drawing = wt_drawing_create(joint.network, error);
    }
    bool ok = drawing != NULL;
    if (ok) {
        write_map(file, &joint, drawing, runs);
    }
    if (ok && joint.run_count < count) {
        fprintf(file,
                "<p class=\"note\">The map has room for only the first %zu of the %zu "
                "scenarios.</p>\n",
                joint.run_count, count);
    }
    for (size_t run = 0; run < joint.run_count; run++) {
        free(joint.place_of_link[run]);
    }
    free(joint.place_of_link);
    wt_street_plan_clear(&joint.streets);
    wt_network_free(joint.network);
    wt_drawing_free(drawing);
    return ok;
}
