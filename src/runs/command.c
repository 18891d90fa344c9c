#include "runs/command.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

extern const wt_command wt_command_critical, wt_command_track, wt_command_solve, wt_command_compare,
    wt_command_calibrate, wt_command_check, wt_command_convert, wt_command_forecast,
    wt_command_experiment;

const wt_command *const wt_commands[] = {&wt_command_track,      &wt_command_solve,
                                         &wt_command_compare,    &wt_command_calibrate,
                                         &wt_command_critical,   &wt_command_check,
                                         &wt_command_convert,    &wt_command_forecast,
                                         &wt_command_experiment, NULL};

static const wt_option study_options[] = {
    {"demand", "FILE", "an OD matrix (CSV, OMX, TNTP) in place of the network's", "run.demand"},
    {"zones", "FILE", "zones or their polygons, for demand by a gravity model", "run.zones"},
    {"omx-matrix", "NAME", "which matrix of an OMX file", "run.omx_matrix"},
    {"omx-lookup", "NAME", "which zone lookup of an OMX file", "run.omx_lookup"},
    {"growth", "P%", "change all demand by this percentage", "run.growth"},
    {"toll-factor", "F", "time units that a unit of toll is worth", "run.toll_factor"},
    {"distance-factor", "F", "time units that a unit of length is worth", "run.distance_factor"},
    {"length-unit", "UNIT", "km, m, mi or ft, whatever the network declares", "run.length_unit"},
    {"encoding", "NAME", "of files that are not Unicode, such as windows-1251", "run.encoding"},
    {"total-capacity", NULL, "GMNS capacities are per link, not per lane", "run.total_capacity"},
    {"columns", "LIST", "the link table's headings, as capacity=CAP,lanes=NL", "run.columns"},
    {"clip", "AREA", "cut an extract to a polygon file, or to a box W,S,E,N", "run.clip"},
    {"turns", "FILE", "a table of turn bans and penalties", "run.turns"},
    {"ignore-turns", NULL, "leave out the turn rules that come with the network",
     "run.ignore_turns"},
    {"turn-penalties", NULL, "give each turn without a rule a penalty by its angle",
     "run.turn_penalties"},
    {"ban-u-turns", NULL, "ban each U-turn that has no rule of its own", "run.ban_u_turns"},
    {"drive-on-left", NULL, "right turns are those that cross the traffic", "run.drive_on_left"},
    {"drop-unreachable", NULL, "go on without trips that have no route", "run.drop_unreachable"},
    {"set", "KEY=VALUE", "any scenario key, as SECTION.KEY or SECTION.NAME.KEY", NULL},
    {0}};

static const wt_option span_options[] = {
    {"start", "TIME", "when the run starts, such as 06:00 (default 00:00)", "run.start"},
    {"hours", "H", "how long the run lasts (default 24)", "run.hours"},
    {"step", "DURATION", "the time between samples, such as 5min", "run.step"},
    {0}};

static const wt_option solver_options[] = {
    {"gap", "G", "the relative gap to reach (default 1e-8)", "run.gap"},
    {"max-iterations", "N", "give up on the gap after this many", "run.max_iterations"},
    {"threads", "N", "use this many cores (default: all)", NULL},
    {0}};

static const wt_option result_options[] = {
    {"out", "DIR", "the folder for the results (default out/NAME)", NULL},
    {"no-plots", NULL, "write no figures and no report.html", NULL},
    {0}};

static const wt_option general_options[] = {{"quiet", NULL, "print only warnings and errors", NULL},
                                            {"help", NULL, "show this help", NULL},
                                            {"version", NULL, "show the version", NULL},
                                            {0}};

const wt_command *wt_command_find(const char *name) {
    if (wt_text_equal(name, "assign")) {
        return &wt_command_solve;
    }
    const wt_command *const *command = wt_commands;
    while (*command && !wt_text_equal(name, (*command)->name)) {
        command++;
    }
    return *command;
}

bool wt_command_suggest(const char *name, wt_error *error) {
    const char *names[WT_COUNT(wt_commands)] = {NULL};
    for (int i = 0; wt_commands[i]; i++) {
        names[i] = wt_commands[i]->name;
    }
    const char *nearest = wt_text_nearest(name, names);
    if (nearest) {
        wt_error_set(error, WT_BAD_INPUT, "unknown command \"%s\"; did you mean \"%s\"?", name,
                     nearest);
    }
    return nearest != NULL;
}

/* A command's own option hides a shared one of the same name. */
int wt_command_options(const wt_command *command, const wt_option *options[WT_MAX_OPTIONS]) {
    int shared = command->shared_options, count = 0;
    const wt_option *const tables[] = {command->options,
                                       shared & WT_SPAN_OPTIONS ? span_options : NULL,
                                       shared & WT_STUDY_OPTIONS ? study_options : NULL,
                                       shared & WT_SOLVER_OPTIONS ? solver_options : NULL,
                                       shared & WT_RESULT_OPTIONS ? result_options : NULL,
                                       general_options};
    const char *names[WT_MAX_OPTIONS + 1] = {NULL};
    for (size_t t = 0; t < WT_COUNT(tables); t++) {
        for (const wt_option *option = tables[t]; option && option->name; option++) {
            if (count < WT_MAX_OPTIONS && wt_text_choice(option->name, names) < 0) {
                names[count] = option->name;
                options[count++] = option;
            }
        }
    }
    return count;
}

bool wt_option_repeats(const wt_option *option) {
    return strcmp(option->name, "set") == 0 || strcmp(option->name, "vary") == 0;
}
