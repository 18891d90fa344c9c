/* What an alternative is worth, in sentences and headlines. */
#include "base/text.h"
#include "report/findings/worth_report.h"
#include "report/findings/worth_zones.h"
#include "report/words.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMED_ZONES = 3,
    MOST_NAMED_CLASSES = 4
};

/* An alternative, and the paragraph being written about it. */
typedef struct story {
    const wt_comparison *comparison;
    int scenario;
    const char *name;
    const wt_case *one;
    const wt_outcome *now, *before;
    wt_worth worth; /* with nothing withheld */
    double doubt;
    char text[2 * WT_SENTENCE_SIZE];
} story;

static story story_of(const wt_comparison *comparison, int scenario) {
    const wt_case *one = &comparison->cases[scenario];
    story s = {.comparison = comparison,
               .scenario = scenario,
               .name = comparison->table.rows[scenario].name,
               .one = one,
               .now = &one->evaluation.outcome,
               .before = &comparison->cases[0].evaluation.outcome,
               .doubt = wt_benefit_doubt(comparison, scenario)};
    for (int c = 0; c < one->study->system.class_count; c++) {
        wt_worth_add(&s.worth, &one->evaluation.appraisal.classes[c], 1);
    }
    return s;
}

static void say(story *s, const char *format, ...) WT_PRINTF(2, 3);
static void say(story *s, const char *format, ...) {
    size_t used = strlen(s->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(s->text + used, sizeof s->text - used, format, arguments);
    va_end(arguments);
}

/* Three digits are all that such a figure can bear. */
static const char *rough(char text[WT_NUMBER_SIZE], double value) {
    double step = fabs(value) >= 1000 ? pow(10, floor(log10(fabs(value))) - 2) : 0;
    return wt_format_readable(text, fabs(step > 0 ? step * round(value / step) : value));
}

#define ROUGH(value) rough((char[WT_NUMBER_SIZE]){0}, value)

/* A size and a unit that suits it. */
typedef struct measure {
    char size[WT_NUMBER_SIZE], text[WT_LABEL_SIZE];
    const char *unit;
} measure;

static measure measure_of(double value, const char *one, const char *several) {
    measure m;
    m.unit = strcmp(rough(m.size, value), "1") == 0 ? one : several;
    snprintf(m.text, sizeof m.text, "%s %s", m.size, m.unit);
    return m;
}

static measure time_of(double hours) {
    return fabs(hours) >= 1        ? measure_of(hours, "hour", "hours")
           : 60 * fabs(hours) >= 1 ? measure_of(round(600 * hours) / 10, "minute", "minutes")
                                   : measure_of(ceil(3600 * fabs(hours)), "second", "seconds");
}

static measure mass_of(double tonnes) {
    return fabs(tonnes) >= 1 ? measure_of(tonnes, "tonne", "tonnes")
                             : measure_of(1000 * tonnes, "kg", "kg");
}

static bool is_clear(const story *s) {
    return fabs(s->worth.user_benefit_hours) > s->doubt;
}

static bool is_withheld(const story *s) {
    return isnan(s->now->worth.user_benefit_hours);
}

static double co2_change(const story *s) {
    return s->now->worth.co2_tonnes - s->before->worth.co2_tonnes;
}

/* Whether `change` is a larger share of `total` than the gaps leave open of the travel time. */
static bool stands_out(const story *s, double change, double total) {
    return fabs(change) > fmax(1e-9, s->doubt / s->before->vehicle_hours) * total;
}

static bool co2_differs(const story *s) {
    return stands_out(s, co2_change(s), s->before->worth.co2_tonnes);
}

static void say_benefit(story *s) {
    double hours = s->worth.user_benefit_hours, money = s->worth.user_benefit;
    if (is_withheld(s)) {
        say(s, "The trips that remain gain %s, but that is no saving.",
            time_of(hours + s->worth.stranded_hours).text);
    } else if (!is_clear(s)) {
        say(s, "On balance road users gain or lose too little to tell at the gap reached.");
    } else {
        say(s, "Road users %s %s%s", hours > 0 ? "gain" : "lose", time_of(hours).text,
            s->worth.stranded_trips > 0 ? " in all" : "");
        if (money * hours > 0) {
            say(s, ", worth %s in money", ROUGH(money));
        } else if (money != 0 && !isnan(s->now->worth.user_benefit)) {
            say(s, ", but in money they %s %s", money > 0 ? "gain" : "lose", ROUGH(money));
        }
        say(s, ".");
    }
}

static void say_totals(story *s) {
    char percent[WT_NUMBER_SIZE];
    if (s->worth.stranded_trips > 0) {
        say(s,
            "%s %s route. They count as a loss of %s, which is what they "
            "cost in the base; the true loss may be far larger. ",
            WT_AMOUNT(s->worth.stranded_trips),
            strcmp(WT_AMOUNT(s->worth.stranded_trips), "1") == 0 ? "trip loses its"
                                                                 : "trips lose their",
            time_of(s->worth.stranded_hours).text);
    }
    say_benefit(s);
    if (co2_differs(s)) {
        say(s, " CO2 %s by about %s (%s)%s.", co2_change(s) > 0 ? "rises" : "falls",
            mass_of(co2_change(s)).text,
            wt_format_percent(percent, s->before->worth.co2_tonnes, s->now->worth.co2_tonnes),
            s->worth.stranded_trips > 0 ? ", without the stranded trips" : "");
    }
}

static void say_zones(story *s, const wt_zone_total *zones, size_t count, int sign) {
    size_t found = 0;
    for (const wt_zone_total *zone = zones; zone < zones + count; zone++) {
        if (sign * zone->hours <= 0 || found++ >= MOST_NAMED_ZONES) {
            continue;
        }
        const char *name = WT_ZONE_WORDS(&s->one->streets, zone->node);
        int bytes = wt_fitting_bytes(name, 80);
        if (found == 1) {
            say(s, "Trips from %.*s %s most, %s", bytes, name, sign > 0 ? "gain" : "lose",
                time_of(zone->hours).text);
        } else {
            say(s, "%s %.*s (%s)", found == 2 ? ", then those from" : " and", bytes, name,
                time_of(zone->hours).text);
        }
    }
    if (found > MOST_NAMED_ZONES) {
        say(s, "; %s zones %s in all", WT_READABLE(found), sign > 0 ? "gain" : "lose");
    }
    say(s, "%s", found > 0 ? ". " : "");
}

static void say_who(story *s) {
    size_t count;
    wt_zone_total *zones = wt_changed_zones(s->comparison, s->scenario, &count);
    int first = s->worth.user_benefit_hours > 0 && !is_withheld(s) ? 1 : -1;
    say_zones(s, zones, count, first);
    say_zones(s, zones, count, -first);
    free(zones);
    const wt_names *classes = &s->one->study->system.class_names;
    if (classes->count == 1 || classes->count > MOST_NAMED_CLASSES || !is_clear(s) ||
        is_withheld(s)) {
        return;
    }
    for (int c = 0; c < classes->count; c++) {
        double hours = s->one->evaluation.appraisal.classes[c].user_benefit_hours;
        const char *name = wt_names_at(classes, c);
        say(s, "%s %.*s %s %s",
            c == 0                   ? "By class,"
            : c + 1 < classes->count ? ","
                                     : " and",
            wt_fitting_bytes(name, 40), name, hours > 0 ? "gains" : "loses", time_of(hours).text);
    }
    say(s, ".");
}

static void say_what_is_left_out(story *s) {
    const wt_worth *worth = &s->worth;
    const wt_appraisal *appraisal = &s->one->evaluation.appraisal;
    double given = s->now->trips + worth->trips_lost - worth->trips_gained + worth->stranded_trips;
    double base = 0; /* at the alternative's own moments */
    for (size_t i = 0; i < appraisal->zone_count; i++) {
        base += appraisal->zones[i].base_trips;
    }
    if (worth->unvalued_trips > 0) {
        say(s,
            "%s trips have no route, zone or class in one of the two scenarios, so the benefit "
            "leaves them out.",
            ROUGH(worth->unvalued_trips));
        return;
    }
    if (fabs(given - base) > 0.002 * base) {
        say(s,
            "The demand given is not the base's, so the benefit is only what the change in costs "
            "does to the trips, and not the worth of making more or fewer. ");
    }
    if (fabs(s->before->trips - base) > 0.002 * base) {
        say(s,
            "A change starts or ends within a step, so the two totals of CO2 and of vehicle-hours "
            "sample the day at different times; shorten the step.");
    }
}

static void say_trips_and_tolls(story *s) {
    const wt_worth *worth = &s->worth;
    double revenue = s->now->toll_revenue - s->before->toll_revenue;
    if (stands_out(s, worth->trips_lost + worth->trips_gained, s->before->trips)) {
        say(s,
            "As costs change, %s trips are given up and %s are new, so vehicle-hours alone do not "
            "show the gain or loss. ",
            ROUGH(worth->trips_lost), ROUGH(worth->trips_gained));
    }
    if (stands_out(s, revenue, s->before->toll_revenue)) {
        say(s, "Users pay %s %s in tolls, which is a transfer %s whoever collects them",
            ROUGH(revenue), revenue > 0 ? "more" : "less", revenue > 0 ? "to" : "from");
        double net = worth->user_benefit + revenue;
        if (!isnan(net) && worth->stranded_trips == 0) {
            say(s, "; the two together %s %s", net > 0 ? "gain" : "lose", ROUGH(net));
        }
        say(s, ". ");
    }
    say_what_is_left_out(s);
}

static void say_elasticity(story *s) {
    const wt_what_if *other = &s->one->what_if;
    bool elastic = s->one->study->elasticities;
    if (!other->found) {
        say(s, "%s", elastic ? " The elasticity is an assumption." : " Demand is taken as fixed.");
        return;
    }
    char percent[WT_NUMBER_SIZE], start[WT_CLOCK_SIZE], end[WT_CLOCK_SIZE];
    say(s, " %s, users would %s %s",
        elastic ? "The elasticity is an assumption: with fixed demand"
                : "Demand is taken as fixed: with an elasticity of -0.3",
        other->other_hours > 0 ? "gain" : "lose", time_of(other->other_hours).text);
    if (!other->whole_run) {
        say(s, " from %s to %s", wt_format_clock(start, other->window.start),
            wt_format_clock(end, other->window.end));
    }
    if (other->other_hours * other->own_hours > 0) {
        say(s, " (%s)",
            wt_format_percent(percent, fabs(other->own_hours), fabs(other->other_hours)));
    }
    say(s, ".");
}

static void say_value_of_time(story *s) {
    const wt_names *classes = &s->one->study->system.class_names;
    if (isnan(s->worth.user_benefit)) {
        say(s, " For a figure in money, give a value_of_time.");
        return;
    }
    say(s, " Money rests on a value of time of");
    for (int c = 0, said = 0; c < classes->count && c < MOST_NAMED_CLASSES; c++) {
        const char *name = wt_names_at(classes, c);
        double value = wt_value_of_time(s->one->study, c);
        if (!isnan(value)) {
            say(s, said++ ? ", %s" : " %s an hour", WT_READABLE(value));
            say(s, "%s%.*s", classes->count > 1 ? " for " : "",
                classes->count > 1 ? wt_fitting_bytes(name, 40) : 0, name);
        }
    }
    if (s->now->toll_revenue > 0 || s->before->toll_revenue > 0) {
        say(s, ", which also decides who pays a toll and who avoids it.");
    } else {
        say(s, "; a quarter more or less moves it by %s.", ROUGH(s->worth.user_benefit / 4));
    }
}

static void say_how_sure(story *s) {
    say(s, "How sure is this? The solver's gap leaves the benefit open by about %s%s.",
        time_of(s->doubt).text,
        s->now->converged && s->before->converged ? "" : ", and it missed its goal");
    say_elasticity(s);
    say_value_of_time(s);
    say(s, isnan(co2_change(s))
               ? " There is no figure for CO2, since the lengths have no unit."
               : " CO2 is an estimate from mean speeds, without stops and starts.");
}

/* The next paragraph, which may be empty. */
static const char *tell(story *s, void (*part)(story *s)) {
    *s->text = '\0';
    part(s);
    size_t length = strlen(s->text);
    if (length > 0 && s->text[length - 1] == ' ') {
        s->text[length - 1] = '\0';
    }
    return s->text;
}

static bool has_news(const story *s) {
    return !wt_outcomes_match(s->now, s->before) || is_clear(s) || co2_differs(s);
}

void wt_worth_findings(const wt_comparison *comparison, int scenario, wt_page *page) {
    story s = story_of(comparison, scenario);
    if (has_news(&s)) {
        wt_page_finding(page, "%s", tell(&s, say_totals));
        wt_page_finding(page, "%s", tell(&s, say_who));
        wt_page_finding(page, "%s", tell(&s, say_trips_and_tolls));
    }
}

void wt_worth_doubts(const wt_comparison *comparison, int scenario, wt_page *page) {
    story s = story_of(comparison, scenario);
    if (has_news(&s)) {
        wt_page_finding(page, "%s", tell(&s, say_how_sure));
    }
}

void wt_worth_to_digest(const wt_comparison *comparison, int scenario, wt_digest *digest) {
    static void (*const parts[])(story * s) = {say_totals, say_who, say_trips_and_tolls};
    story s = story_of(comparison, scenario);
    for (size_t i = 0; has_news(&s) && i < sizeof parts / sizeof *parts; i++) {
        if (*tell(&s, parts[i])) {
            wt_digest_text(digest, "  %s", s.text);
        }
    }
}

void wt_worth_headlines(const wt_comparison *comparison, int scenario, wt_page *page) {
    story s = story_of(comparison, scenario);
    double money = s.now->worth.user_benefit, co2 = co2_change(&s);
    if (s.worth.stranded_trips > 0) {
        wt_page_headline(page, "Lose their route", WT_AMOUNT(s.worth.stranded_trips), "trips");
    }
    if (is_clear(&s) && !is_withheld(&s)) {
        wt_page_headline(
            page, s.worth.user_benefit_hours > 0 ? "Road users gain" : "Road users lose",
            time_of(s.worth.user_benefit_hours).size, time_of(s.worth.user_benefit_hours).unit);
    }
    if (is_clear(&s) && !isnan(money)) {
        wt_page_headline(page, "In money", ROUGH(money), money > 0 ? "gained" : "lost");
    }
    if (s.worth.stranded_trips == 0 && co2_differs(&s)) {
        char unit[WT_LABEL_SIZE];
        snprintf(unit, sizeof unit, "%s %s", mass_of(co2).unit, co2 > 0 ? "more" : "less");
        wt_page_headline(page, "CO2, estimated", mass_of(co2).size, unit);
    }
}
