/* wardrop-track convert: a network, or demand, from one format to another. */
#include "base/number.h"
#include "base/text.h"
#include "formats/demand/binding.h"
#include "formats/load.h"
#include "formats/save.h"
#include "formats/scenario/study_file.h"
#include "formats/turns/turn_files.h"
#include "formats/unread.h"
#include "runs/results.h"

#include <string.h>

typedef enum target {
    GRAPHML,
    GMNS,
    TNTP,
    LONG_CSV,
    SQUARE_CSV,
    OMX
} target;

static const char *const target_names[] = {"graphml",    "gmns", "tntp", "csv",
                                           "square-csv", "omx",  NULL};

static bool choose_target(const wt_call *call, target *chosen, wt_error *error) {
    const char *path = call->operands[1];
    const char *dot = strrchr(wt_path_name(path), '.');
    int choice = !dot || wt_is_folder(path) ? GMNS : wt_text_choice(dot + 1, target_names);
    if (*path == '\0') {
        return wt_refuse(error, "OUT is empty; name the file or the folder to write");
    }
    if (!wt_call_choice(call, "format", target_names, &choice, error)) {
        return false;
    }
    *chosen = (target)choice;
    return choice >= 0 || wt_refuse(error,
                                    "%s: the name does not tell the format; end it in .graphml, "
                                    ".tntp, .csv or .omx, name a folder for GMNS, or use --format",
                                    path);
}

static bool load_matrix(wt_reading *reading, const char *path, const wt_network *network,
                        wt_matrix *matrix, wt_error *error) {
    wt_demand demand = {0};
    bool ok = wt_load_unbound_demand(reading, path, &demand, error) &&
              wt_bind_demand(&demand, network, matrix, &reading->notes, error) &&
              wt_notes_pass(&reading->notes, error);
    wt_demand_clear(&demand);
    return ok;
}

static bool has_demand_settings(const wt_network_file *file) {
    bool found = false;
    for (size_t i = 0; i < file->setting_count; i++) {
        found |= wt_setting_names_demand(&file->settings[i]);
    }
    return found;
}

static bool varies(const wt_profile *profile) {
    return !profile->assumed && (profile->kind != WT_PROFILE_WAVES || profile->wave_count > 0);
}

/* The trips that `solve` would assign, of a GraphML file that is a whole study. */
static bool load_study_demand(wt_call *call, wt_matrix *matrix, wt_error *error) {
    wt_reading scratch = {
        .supplies = call->reading.supplies}; /* the network's notes have been taken already */
    wt_study_request request = {.network = call->operands[0], .purpose = WT_FOR_SOLVE};
    wt_study *study = wt_load_study(&scratch, &request, error);
    bool ok = study && wt_matrix_copy(matrix, &study->system.matrices[0], error);
    double intensity = 1; /* a network file holds just one layer */
    if (ok) {
        wt_study_intensities(study, study->run.at_h, &intensity);
    }
    for (size_t i = 0; ok && i < matrix->count; i++) {
        matrix->trips[i].volume *= intensity;
    }
    if (ok && varies(&study->profiles[0])) {
        wt_note(&call->reading.notes, WT_NOTE_WARNING, "demand that varies with time",
                (wt_place){0},
                "only GraphML holds a time profile; the demand written is that at hour %g, which "
                "solve takes",
                study->run.at_h);
    }
    wt_study_free(study);
    wt_reading_clear(&scratch);
    return ok && wt_matrix_tidy(matrix, NULL, error);
}

typedef struct conversion {
    target target;
    wt_network_file file; /* without a network where demand is converted */
    wt_demand demand;     /* alone */
    wt_matrix matrix;     /* the demand that goes with the network */
    bool has_matrix;
    wt_file_set files;
} conversion;

static bool load_network(wt_call *call, conversion *job, wt_error *error) {
    const char *path = call->operands[0];
    if (!wt_load_network(&call->reading, path, &job->file, error)) {
        return false;
    }
    if (job->target > TNTP) {
        return wt_refuse(error,
                         "%s is a network, which %s cannot hold; write .graphml, .tntp or a GMNS "
                         "folder, or convert its demand file",
                         path, job->target == OMX ? "OMX" : "one CSV file");
    }
    const char *turns = wt_call_option(call, "turns");
    bool ignore = wt_call_option(call, "ignore-turns") != NULL;
    if (!wt_read_own_turns(&call->reading, &job->file, ignore, error) ||
        (turns && !wt_read_turns(&call->reading, turns, job->file.network, error)) ||
        !wt_notes_pass(&call->reading.notes, error)) {
        return false;
    }
    const char *demand = wt_call_option(call, "demand");
    demand = demand ? demand : job->file.demand_path;
    job->has_matrix = demand || (job->target != GRAPHML && has_demand_settings(&job->file));
    if (demand) {
        return load_matrix(&call->reading, demand, job->file.network, &job->matrix, error);
    }
    return !job->has_matrix || load_study_demand(call, &job->matrix, error);
}

static bool load_demand(wt_call *call, conversion *job, wt_error *error) {
    const char *path = call->operands[0];
    if (!wt_load_unbound_demand(&call->reading, path, &job->demand, error)) {
        return false;
    }
    if (job->target < TNTP) {
        return wt_refuse(error, "%s is demand, not a network; write it as .csv, .omx or .tntp",
                         path);
    }
    const char *stray = wt_call_option(call, "turns") ? "turns" : "demand";
    return !wt_call_option(call, stray) ||
           wt_refuse(error, "--%s goes with a network, but %s is demand itself", stray, path);
}

static bool write_files(wt_call *call, conversion *job, wt_error *error) {
    static const wt_network_format networks[] = {
        [GRAPHML] = WT_GRAPHML, [GMNS] = WT_GMNS, [TNTP] = WT_TNTP};
    static const wt_demand_format demands[] = {[TNTP] = WT_DEMAND_TNTP,
                                               [LONG_CSV] = WT_DEMAND_LONG_CSV,
                                               [SQUARE_CSV] = WT_DEMAND_SQUARE_CSV,
                                               [OMX] = WT_DEMAND_OMX};
    const char *path = call->operands[1];
    wt_notes *notes = &call->reading.notes;
    if (job->file.network) {
        return wt_save_network(&job->file, job->has_matrix ? &job->matrix : NULL,
                               networks[job->target], path, &job->files, notes, error);
    }
    return wt_save_demand(&job->demand, demands[job->target], path, &job->files, notes, error);
}

static void summarise(wt_call *call, const conversion *job) {
    char first[WT_NUMBER_SIZE], second[WT_NUMBER_SIZE];
    const wt_network *network = job->file.network;
    const wt_matrix *matrix = network ? &job->matrix : &job->demand.matrix;
    wt_note_unread(&call->reading);
    wt_tell_notes(call);
    if (network) {
        wt_say(call, "Network  %s nodes, %s links", wt_format_readable(first, network->node_count),
               wt_format_readable(second, network->link_count));
    }
    if (!network || job->has_matrix) {
        wt_say(call, "Demand   %s trips between %s pair%s",
               wt_format_readable(first, wt_matrix_total(matrix)),
               wt_format_readable(second, (double)matrix->count), matrix->count == 1 ? "" : "s");
    }
    for (int i = 0; i < job->files.count; i++) {
        wt_say(call, "%-8s %s", i == 0 ? "Written" : "", job->files.files[i].path);
    }
}

/* A signal to stop waits until the hidden files are in place or gone. If it came before they were
 * complete, they are discarded. */
static bool write_guarded(wt_call *call, conversion *job, wt_error *error) {
    wt_call_enter(call, WT_COMMITTING);
    bool ok = write_files(call, job, error) &&
              (wt_tell_progress(call, "Converting", 1, error) ||
               wt_fail(error, "interrupted; nothing was written")) &&
              wt_file_set_commit(&job->files, error);
    if (ok) {
        summarise(call, job);
    }
    wt_file_set_clear(&job->files);
    wt_call_enter(call, WT_COMMITTED);
    return ok;
}

static bool run(wt_call *call, wt_error *error) {
    conversion job = {.files.replace = wt_call_option(call, "force") != NULL};
    call->reading.options =
        (wt_read_options){.length_unit = wt_call_option(call, "length-unit"),
                          .total_capacity = wt_call_option(call, "total-capacity") != NULL,
                          .columns = wt_call_option(call, "columns"),
                          .clip = wt_call_option(call, "clip"),
                          .omx_matrix = wt_call_option(call, "omx-matrix"),
                          .omx_lookup = wt_call_option(call, "omx-lookup")};
    bool ok =
        choose_target(call, &job.target, error) &&
        (wt_holds_network(&call->reading, call->operands[0]) ? load_network(call, &job, error)
                                                             : load_demand(call, &job, error)) &&
        write_guarded(call, &job, error) &&
        wt_call_finish(call, (wt_ending){.summary = json_object()}, error);
    wt_network_file_clear(&job.file);
    wt_demand_clear(&job.demand);
    wt_matrix_clear(&job.matrix);
    return ok;
}

static const wt_option options[] = {
    {"format", "NAME", "graphml, tntp, gmns, csv, square-csv or omx", NULL},
    {"force", NULL, "replace files that exist", NULL},
    {"demand", "FILE", "the demand to go with the network, in place of its own", NULL},
    {"turns", "FILE", "a table of turn bans and penalties to go with the network", NULL},
    {"ignore-turns", NULL, "leave out the turn rules that come with the network", NULL},
    {"omx-matrix", "NAME", "which matrix of an OMX file", NULL},
    {"omx-lookup", "NAME", "which zone lookup of an OMX file", NULL},
    {"clip", "AREA", "cut an extract to a polygon file, or to a box W,S,E,N", NULL},
    {"length-unit", "UNIT", "km, m, mi or ft, whatever the network declares", NULL},
    {"encoding", "NAME", "of files that are not Unicode, such as windows-1251", NULL},
    {"total-capacity", NULL, "GMNS capacities are per link, not per lane", NULL},
    {"columns", "LIST", "the link table's headings, as capacity=CAP,lanes=NL", NULL},
    {NULL, NULL, NULL, NULL}};

const wt_command wt_command_convert = {
    .name = "convert",
    .operands = "IN OUT",
    .summary = "a network or its demand, in another format",
    .details = "IN is a network in any format that is read, or demand (CSV, OMX, TNTP).\n"
               "The name of OUT tells the format: .graphml, .tntp, .csv or .omx, and a folder\n"
               "for GMNS. A network takes its demand along. Warnings say what the new format\n"
               "cannot hold.",
    .min_operands = 2,
    .max_operands = 2,
    .options = options,
    .run = run};
