#include "study/sense.h"

#include "base/c_locale.h"
#include "base/number.h"
#include "network/lengths.h"
#include "study/totals.h"

#include <string.h>

/* For scale: Sioux Falls, a congested benchmark, has a slowdown of 2.2 and a saturation of 2.6. */
static const double LONGEST_TRIP_H = 8;
static const double WORST_SLOWDOWN = 5;
static const double OVERLOAD = 1.5; /* the saturation from which delay counts in the slowdown */
static const double WORST_SATURATION = 4;
static const double HIGHEST_SPEED = 200; /* km/h */
static const double LEAST_TOLL_H = 0.5 / 3600, MOST_TOLL_H = 8;

#define READABLE(value) wt_format_readable((char[WT_NUMBER_SIZE]){0}, value)

wt_symptoms wt_symptoms_of(const wt_network *network, const wt_solution *solution, double trips) {
    wt_symptoms found = {.route_miss = solution->route_miss};
    int worst = -1;
    double time = 0, free_time = 0, queueing = 0, distance = 0;
    for (int link = 0; link < network->link_count; link++) {
        const wt_link *road = &network->links[link];
        double flow = solution->flow[link], least = road->latency.free_flow_time;
        if (!(flow > 0)) {
            continue;
        }
        double saturation = wt_saturation(network, solution, link);
        time += flow * solution->time[link];
        free_time += flow * least;
        queueing += saturation > OVERLOAD ? flow * (solution->time[link] - least) : 0;
        distance += least > 0 ? flow * road->length : 0;
        if (saturation > found.saturation && solution->time[link] > 10 * least) {
            found.saturation = saturation;
            worst = link;
        }
    }
    const char *id = worst < 0 ? "" : wt_names_at(&network->link_ids, worst);
    wt_print(found.link, sizeof found.link, "%s", strlen(id) < sizeof found.link ? id : "?");
    const wt_length_unit *unit = wt_length_unit_find(network->length_unit);
    /* Roads that take no time when empty are a textbook's, whose units mean nothing. */
    found.trip_hours = trips > 0 && free_time > 0 ? time * network->unit_hours / trips : 0;
    found.free_trip_hours = trips > 0 ? free_time * network->unit_hours / trips : 0;
    found.slowdown = free_time > 0 ? 1 + queueing / free_time : 0;
    found.speed =
        unit && time > 0 ? distance * unit->metres / 1000 / (time * network->unit_hours) : 0;
    return found;
}

void wt_symptoms_keep_worst(wt_symptoms *worst, const wt_symptoms *other) {
    double route_miss = fmax(worst->route_miss, other->route_miss);
    if (other->saturation != worst->saturation ? other->saturation > worst->saturation
                                               : other->trip_hours > worst->trip_hours) {
        *worst = *other;
    }
    worst->route_miss = route_miss;
}

bool wt_doubt_result(const wt_symptoms *symptoms, char doubt[WT_DOUBT_SIZE]) {
    static const char units[] = "likely the lengths or the times are in another unit than assumed; "
                                "give --length-unit, or --set time_unit=UNIT";
    *doubt = '\0';
    if (symptoms->free_trip_hours > LONGEST_TRIP_H) {
        wt_print(doubt, WT_DOUBT_SIZE, "the mean trip takes %s hours even on empty roads; %s",
                 READABLE(symptoms->free_trip_hours), units);
    } else if (symptoms->slowdown > WORST_SLOWDOWN || symptoms->trip_hours > LONGEST_TRIP_H) {
        wt_print(doubt, WT_DOUBT_SIZE,
                 "the mean trip takes %s min, against %s on empty roads; likely the demand is for "
                 "a day or a period and not an hour (give `scale` in [demand]), a mean in veh/h "
                 "multiplies a whole matrix, the capacities are for one lane, or a closure leaves "
                 "too little road",
                 READABLE(60 * symptoms->trip_hours), READABLE(60 * symptoms->free_trip_hours));
    } else if (symptoms->saturation > WORST_SATURATION) {
        wt_print(doubt, WT_DOUBT_SIZE,
                 "link %s carries %.1f times its capacity, which no road does; likely its capacity "
                 "is wrong, or it is the only way for trips that would go elsewhere or not be made",
                 symptoms->link, symptoms->saturation);
    } else if (symptoms->speed > HIGHEST_SPEED) {
        wt_print(doubt, WT_DOUBT_SIZE, "traffic moves at %s km/h on average; %s",
                 READABLE(symptoms->speed), units);
    }
    return *doubt != '\0';
}

void wt_check_routes(const wt_symptoms *symptoms, wt_notes *notes) {
    if (symptoms->route_miss > 0) {
        wt_note(notes, WT_NOTE_WARNING, "routes that miss the link flows", (wt_place){0},
                "the routes of greatest entropy miss the link flows by up to %.2g veh/h, so what "
                "comes from routes may be off by as much, and classes are split as the solver left "
                "them; %s",
                symptoms->route_miss,
                symptoms->route_miss > 1e-4 ? "allow more --max-iterations, or give a smaller --gap"
                                            : "a gap of 1e-11 or more leaves room for that");
    }
}

void wt_check_sense(const wt_symptoms *symptoms, wt_notes *notes) {
    char doubt[WT_DOUBT_SIZE];
    wt_check_routes(symptoms, notes);
    if (wt_doubt_result(symptoms, doubt)) {
        wt_note(notes, WT_NOTE_WARNING, "results that are not plausible", (wt_place){0}, "%s",
                doubt);
    }
}

static double highest_toll(const wt_road_system *system) {
    double highest = 0;
    for (int link = 0; link < system->network->link_count; link++) {
        highest = fmax(highest, system->network->links[link].toll);
    }
    for (int c = 0; c < system->change_count; c++) {
        for (int i = 0; i < system->changes[c].link_count; i++) {
            highest = fmax(highest, system->changes[c].links[i].toll);
        }
    }
    return highest;
}

void wt_check_tolls(const wt_road_system *system, bool weighed, wt_place place, wt_notes *notes) {
    static const char topic[] = "tolls that move nobody";
    double toll = highest_toll(system), weight = 0;
    for (int k = 0; k < system->layer_count; k++) {
        weight = fmax(weight, system->classes[system->layers[k].class_index].toll_factor);
    }
    double hours = toll * weight * system->network->unit_hours;
    if (toll > 0 && weight == 0 && !weighed) {
        wt_note(notes, WT_NOTE_WARNING, topic, place,
                "%s, since tolls have no weight; set value_of_time or toll_factor in [run]%s",
                place.file ? "this toll changes no route" : "the network's tolls move nobody",
                place.file ? "" : ", or give --toll-factor (0 if that is meant)");
    } else if (hours > 0 && (hours < LEAST_TOLL_H || hours > MOST_TOLL_H)) {
        wt_note(notes, WT_NOTE_WARNING, hours < 1 ? topic : "tolls that nobody would pay", place,
                "the highest toll, %s, is worth %s %s to drivers; likely tolls and value_of_time "
                "(money an hour) are not in the same money, such as cents and euros",
                READABLE(toll), READABLE(hours < 1 ? 3600 * hours : hours),
                hours < 1 ? "seconds" : "hours");
    }
}
