#include "report/draw/junction.h"

#include "base/number.h"
#include "report/draw/script.h"

#include <math.h>

/* In pixels, unless a junction of many arms makes the whole drawing shrink. */
enum {
    HEIGHT = 860,
    HALF_HEIGHT = (HEIGHT - WT_TITLE_HEIGHT) / 2,
    LEAST_RADIUS = 140, /* within which the bands curve */
    STRAIGHT = 60,      /* their length beyond that */
    ARROW = 14,
    NUMBERS = 66, /* the room for a band's volume */
    NAMES = 90,
    WIDEST_SIDE = 56, /* all the bands into, or out of, the busiest arm */
    LEAST_SLOT = 17,  /* so that the volumes of thin bands do not overlap */
    MEDIAN = 7,
    CURVE_POINTS = 24,
    LONGEST_NAME = 26,
    LONGEST_CAPTION = 125
};

typedef struct vector {
    double x, y;
} vector;

typedef struct layout {
    const wt_junction *junction;
    double side;  /* 1 where traffic keeps right, else -1 */
    double scale; /* pixels for each veh/h */
    double radius;
    double reach;           /* from the middle to the top of the figure */
    int order[WT_MAX_ARMS]; /* of the arms, anticlockwise */
    double angle[WT_MAX_ARMS];
    /* By from and to: how far a band's middle is from that of the arm which it enters or leaves by.
     */
    double entry[WT_MAX_ARMS][WT_MAX_ARMS], exit[WT_MAX_ARMS][WT_MAX_ARMS];
} layout;

static double least_angle(int arm_count) {
    return fmin(M_PI / 3, 0.85 * 2 * M_PI / arm_count);
}

static void place_arms(layout *l) {
    int count = l->junction->arm_count;
    bool known = true;
    for (int a = 0; a < count; a++) {
        known &= !isnan(l->junction->arms[a].bearing);
    }
    for (int a = 0; a < count; a++) {
        l->angle[a] = known ? l->junction->arms[a].bearing : M_PI * (2.0 * a / count - 1);
        int at = a;
        for (; at > 0 && l->angle[l->order[at - 1]] > l->angle[a]; at--) {
            l->order[at] = l->order[at - 1];
        }
        l->order[at] = a;
    }
    for (int i = 0; i < 100 * count; i++) {
        double *first = &l->angle[l->order[i % count]],
               *next = &l->angle[l->order[(i + 1) % count]];
        double between = *next - *first + ((i + 1) % count == 0 ? 2 * M_PI : 0);
        double push = fmax(0, least_angle(count) - between) / 2;
        *first -= push;
        *next += push;
    }
}

static double band_width(const layout *l, int from, int to) {
    return fmax(1.2, l->scale * l->junction->flow[from][to]);
}

/* From the middle of an arm outwards come the U-turn, the turns across the traffic and then the
 * others, so that the bands of one arm do not cross. Returns the width of its wider side. */
static double stack_bands(layout *l, int place) {
    int count = l->junction->arm_count, arm = l->order[place];
    double in = MEDIAN, out = MEDIAN;
    for (int k = 0; k < count; k++) {
        int step = l->side > 0 ? k : count - k;
        int to = l->order[(place + count - step) % count], from = l->order[(place + step) % count];
        double entering = l->junction->flow[arm][to] > 0 ? band_width(l, arm, to) + 2 : 0;
        double leaving = l->junction->flow[from][arm] > 0 ? band_width(l, from, arm) + 7 : 0;
        entering = entering > 0 ? fmax(entering, LEAST_SLOT) : 0;
        l->entry[arm][to] = in + entering / 2;
        l->exit[from][arm] = -(out + leaving / 2);
        in += entering;
        out += leaving;
    }
    return fmax(in, out);
}

static void lay_out(layout *l) {
    const wt_junction *junction = l->junction;
    double most = 0, widest = 0;
    for (int a = 0; a < junction->arm_count; a++) {
        double in = 0, out = 0;
        for (int b = 0; b < junction->arm_count; b++) {
            in += junction->flow[a][b];
            out += junction->flow[b][a];
        }
        most = fmax(most, fmax(in, out));
    }
    l->scale = most > 0 ? WIDEST_SIDE / most : 0;
    place_arms(l);
    for (int place = 0; place < junction->arm_count; place++) {
        widest = fmax(widest, stack_bands(l, place));
    }
    l->radius = fmax(LEAST_RADIUS, widest / tan(least_angle(junction->arm_count) / 2));
    l->reach = fmax(l->radius + STRAIGHT + NUMBERS + NAMES, HALF_HEIGHT);
}

/* A point `along` an arm from the middle of the junction, and `across` it to its inbound side. */
static vector on_arm(const layout *l, int arm, double along, double across) {
    double c = cos(l->angle[arm]), s = sin(l->angle[arm]);
    return (vector){along * c - l->side * across * s, along * s + l->side * across * c};
}

/* Writes the point at `t` of a cubic Bezier curve, moved to its left by `offset`. */
static void write_curve_point(FILE *data, const vector p[4], double t, double offset) {
    double u = 1 - t, weight[] = {u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t};
    double rate[] = {-u * u, u * u - 2 * u * t, 2 * u * t - t * t, t * t};
    vector at = {0, 0}, heading = {0, 0};
    for (int i = 0; i < 4; i++) {
        at = (vector){at.x + weight[i] * p[i].x, at.y + weight[i] * p[i].y};
        heading = (vector){heading.x + rate[i] * p[i].x, heading.y + rate[i] * p[i].y};
    }
    offset /= fmax(hypot(heading.x, heading.y), 1e-9);
    wt_script_write(data, "%g %g\n", round(10 * (at.x - offset * heading.y)) / 10,
                    round(10 * (at.y + offset * heading.x)) / 10);
}

static void write_point(FILE *data, vector at) {
    wt_script_write(data, "%g %g\n", round(10 * at.x) / 10, round(10 * at.y) / 10);
}

/* Its outline: along the left edge, round the arrowhead, and back along the right edge. */
static void write_band(const layout *l, FILE *data, int from, int to) {
    double half = band_width(l, from, to) / 2, left = l->side * half, wing = l->side * (half + 3);
    double entry = l->entry[from][to], exit = l->exit[from][to], end = l->radius + STRAIGHT;
    vector p[4] = {on_arm(l, from, l->radius, entry), [3] = on_arm(l, to, l->radius, exit)};
    double pull = hypot(p[3].x - p[0].x, p[3].y - p[0].y) * (from == to ? 0.7 : 0.38);
    p[1] = on_arm(l, from, l->radius - pull, entry);
    p[2] = on_arm(l, to, l->radius - pull, exit);
    wt_script_write(data, "\n\n# From %t to %t: %g veh/h\n", l->junction->arms[from].detail,
                    LONGEST_NAME, l->junction->arms[to].detail, LONGEST_NAME,
                    l->junction->flow[from][to]);
    write_point(data, on_arm(l, from, end, entry - left));
    for (int i = 0; i <= CURVE_POINTS; i++) {
        write_curve_point(data, p, (double)i / CURVE_POINTS, half);
    }
    write_point(data, on_arm(l, to, end - ARROW, exit + left));
    write_point(data, on_arm(l, to, end - ARROW, exit + wing));
    write_point(data, on_arm(l, to, end, exit));
    write_point(data, on_arm(l, to, end - ARROW, exit - wing));
    write_point(data, on_arm(l, to, end - ARROW, exit - left));
    for (int i = CURVE_POINTS; i >= 0; i--) {
        write_curve_point(data, p, (double)i / CURVE_POINTS, -half);
    }
    write_point(data, on_arm(l, from, end, entry + left));
}

static const char *volume_text(char text[WT_NUMBER_SIZE], double flow) {
    return flow > 0 && flow < 0.05
               ? "<0.1"
               : wt_format_readable(text, flow < 10 ? round(10 * flow) / 10 : round(flow));
}

/* It runs along the arm, and is never upside down. */
static void write_volume(const layout *l, FILE *commands, int from, int to) {
    char text[WT_NUMBER_SIZE];
    vector at = on_arm(l, from, l->radius + STRAIGHT + 6, l->entry[from][to]);
    bool flipped = cos(l->angle[from]) < -0.01;
    double degrees = remainder(l->angle[from] * 180 / M_PI + (flipped ? 180 : 0), 360);
    wt_script_write(commands,
                    "set label \"%s\" noenhanced at %g, %g %s rotate by %g font sized(10) "
                    "tc rgb ink front\n",
                    volume_text(text, l->junction->flow[from][to]), round(at.x), round(at.y),
                    flipped ? "right" : "left", round(degrees));
}

static void write_arm_label(const layout *l, FILE *commands, int number) {
    const wt_arm *arm = &l->junction->arms[number];
    double c = cos(l->angle[number]), s = sin(l->angle[number]);
    double beyond = NUMBERS + 30 * fabs(s);
    vector at = on_arm(l, number, l->radius + STRAIGHT + beyond * l->reach / HALF_HEIGHT, 0);
    const char *align = c > 0.25 ? "left" : c < -0.25 ? "right" : "center";
    int name_line = *arm->name ? 1 : 0;
    char in[WT_NUMBER_SIZE], out[WT_NUMBER_SIZE];
    wt_script_write(commands,
                    "set label %t noenhanced at %g, %g %s offset 0, %d font bold(11) "
                    "tc rgb colours[%d]\n"
                    "set label %t noenhanced at %g, %g %s font sized(10) tc rgb muted\n"
                    "set label \"in %s, out %s\" noenhanced at %g, %g %s offset 0, -1 "
                    "font sized(10) tc rgb ink\n",
                    *arm->name ? arm->name : arm->detail, LONGEST_NAME, round(at.x), round(at.y),
                    align, name_line, number % WT_COLOUR_COUNT + 1, *arm->name ? arm->detail : "",
                    LONGEST_NAME, round(at.x), round(at.y), align, volume_text(in, arm->in),
                    volume_text(out, arm->out), round(at.x), round(at.y), align);
}

/* The bands are the data's blocks from 1 on, in the order of the arms. */
static void write_plot(const layout *l, FILE *commands) {
    int count = l->junction->arm_count, block = 0;
    double reach = l->reach, wide = reach * WT_FIGURE_WIDTH / (2 * HALF_HEIGHT);
    wt_script_write(commands,
                    "set margins at screen 0, at screen 1, at screen 0, at screen py(%d)\n"
                    "unset border\nunset tics\nunset grid\nunset key\n"
                    "plot [%g:%g] [%g:%g] data index 0 with dots lc rgb 'white'",
                    WT_TITLE_HEIGHT, -round(wide), round(wide), -round(reach), round(reach));
    for (int i = 0; i < count * count; i++) {
        if (l->junction->flow[i / count][i % count] > 0) {
            wt_script_write(commands,
                            ", \\\n    data index %d with filledcurves closed "
                            "fs transparent solid 0.8 noborder fc rgb colours[%d]",
                            ++block, i / count % WT_COLOUR_COUNT + 1);
        }
    }
    fputs("\n", commands);
}

bool wt_figures_add_junction(wt_figures *figures, const wt_junction *junction, wt_error *error) {
    wt_script script;
    if (!figures) {
        return true;
    }
    if (!wt_script_open(&script, figures, junction->name, junction->title, junction->caption,
                        HEIGHT, error)) {
        return false;
    }
    layout l = {.junction = junction, .side = junction->drive_on_left ? -1 : 1};
    lay_out(&l);
    fputs("# The middle of the junction, then the outline of each turn's band.\n0 0\n",
          script.data);
    for (int from = 0; from < junction->arm_count; from++) {
        write_arm_label(&l, script.commands, from);
        for (int to = 0; to < junction->arm_count; to++) {
            if (junction->flow[from][to] > 0) {
                write_band(&l, script.data, from, to);
                write_volume(&l, script.commands, from, to);
            }
        }
    }
    wt_script_write(script.commands,
                    "set label %t noenhanced at screen px(16), py(%d) tc rgb muted\n",
                    junction->caption, LONGEST_CAPTION, WT_TITLE_HEIGHT);
    write_plot(&l, script.commands);
    return wt_script_close(&script, error);
}
