/* wardrop-track experiment NAME */
#include "base/assets.h"
#include "base/text.h"
#include "formats/scenario/study_file.h"
#include "report/findings/experiment_report.h"
#include "runs/results.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    TRAFFIC = 5,
    ALL
};

static const char *const names[] = {"quadratic", "nonlinear", "linearized", "fidelity",
                                    "discrete",  "traffic",   "all",        NULL};

static bool (*const synthetic[TRAFFIC])(wt_experiment *, wt_error *) = {
    wt_experiment_quadratic, wt_experiment_nonlinear, wt_experiment_linearized,
    wt_experiment_fidelity, wt_experiment_discrete};

/* The network is built into the program. A copy among the results is for the user to vary. */
static bool run_traffic(wt_results *results, wt_experiment *experiment, wt_error *error) {
    static const char name[] = "brussels.graphml";
    const char *text = wt_asset_text(name);
    FILE *file = wt_results_open_file(results, name);
    if (file) {
        fputs(text, file);
    }
    wt_results_close_file(results, file, name);
    char path[32];
    int memory = memfd_create(name, MFD_CLOEXEC);
    snprintf(path, sizeof path, "/proc/self/fd/%d", memory);
    bool ok = dprintf(memory, "%s", text) > 0 || wt_fail(error, "out of memory");
    wt_reading reading = {0};
    wt_study_request request = {.network = path, .purpose = WT_FOR_TRACK};
    wt_study *study = ok ? wt_load_study(&reading, &request, error) : NULL;
    ok = study && wt_experiment_traffic(study, &reading.notes, experiment, error);
    wt_study_free(study);
    wt_reading_clear(&reading);
    close(memory);
    return ok;
}

static void tabulate(const wt_sheet *sheet, wt_results *results) {
    wt_result *table = wt_result_start(results, sheet->layout->name, &(wt_column){0});
    for (int j = 0; j < sheet->columns; j++) {
        wt_result_add_column(table, (wt_column)WT_EXACT(sheet->layout->columns[j].name, ""), NULL);
    }
    wt_result_numbers(table, sheet->cells, (size_t)sheet->rows * (size_t)sheet->columns);
}

static bool run_one(wt_call *call, int which, wt_ending *ending, wt_error *error) {
    wt_experiment experiment = {0};
    bool ok = wt_tell_progress(call, "Experimenting", (double)which / ALL, error) &&
              (which == TRAFFIC ? run_traffic(&call->results, &experiment, error)
                                : synthetic[which](&experiment, error));
    for (int i = 0; ok && i < experiment.sheet_count; i++) {
        tabulate(&experiment.sheets[i], &call->results);
    }
    ok = ok && wt_experiment_add_figures(&experiment, call->figures, error) &&
         (wt_json_put(ending->summary, names[which], wt_experiment_summary(&experiment)) ||
          wt_fail(error, "out of memory"));
    if (ok) {
        wt_experiment_digest(&experiment, names[which], &ending->digest);
    }
    wt_experiment_clear(&experiment);
    return ok;
}

static bool refuse_name(const char *name, wt_error *error) {
    const char *nearest = wt_text_nearest(name, names);
    if (nearest) {
        return wt_refuse(error, "unknown experiment \"%s\"; did you mean \"%s\"?", name, nearest);
    }
    return wt_refuse(error,
                     "unknown experiment \"%s\"; choose quadratic, nonlinear, linearized, "
                     "fidelity, discrete, traffic or all",
                     name);
}

static bool run(wt_call *call, wt_error *error) {
    int chosen = wt_text_choice(call->operands[0], names);
    if (chosen < 0) {
        return refuse_name(call->operands[0], error);
    }
    if (!wt_call_open(call, error)) {
        return false;
    }
    wt_ending ending = {.summary = json_object()};
    for (int which = 0; which < ALL; which++) {
        if ((chosen == ALL || chosen == which) && !run_one(call, which, &ending, error)) {
            json_decref(ending.summary);
            wt_digest_clear(&ending.digest);
            return false;
        }
    }
    return wt_call_finish(call, ending, error);
}

const wt_command wt_command_experiment = {
    .name = "experiment",
    .operands = "NAME",
    .summary = "repeat the experiments of the method's paper",
    .details = "NAME is one of:\n"
               "  quadratic   the error decays at the rate of the slowest pole\n"
               "  nonlinear   a nonlinear cost, the rival laws, and a nonlinear exosystem\n"
               "  linearized  the error that a linearised map leaves\n"
               "  fidelity    the error that a wrong internal model leaves\n"
               "  discrete    the order of accuracy of four discretisations\n"
               "  traffic     the equilibrium from Wavre to Brussels\n"
               "  all         each of these\n"
               "Each writes its data as CSV, its figures, and its measurements in summary.json.\n"
               "The paper is G. Bianchin and B. Van Scoy, \"The Internal Model Principle of\n"
               "Time-Varying Optimization\".",
    .min_operands = 1,
    .max_operands = 1,
    .shared_options = WT_RESULT_OPTIONS,
    .run = run};
