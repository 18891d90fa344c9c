/* wardrop-track experiment NAME */
#include "base/assets.h"
#include "base/text.h"
#include "cli/results.h"
#include "formats/scenario/study_file.h"
#include "report/findings/experiment_report.h"

#include <stdlib.h>

enum {
    TRAFFIC = 5,
    ALL
};

static const char *const names[] = {"quadratic", "nonlinear", "linearized", "fidelity",
                                    "discrete",  "traffic",   "all",        NULL};

static bool (*const synthetic[TRAFFIC])(wt_experiment *, wt_error *) = {
    wt_experiment_quadratic, wt_experiment_nonlinear, wt_experiment_linearized,
    wt_experiment_fidelity, wt_experiment_discrete};

/* The network is built into the program. It is read from the results, where it stays for the user
 * to vary. */
static bool run_traffic(wt_output *output, wt_experiment *experiment, wt_error *error) {
    static const char name[] = "brussels.graphml";
    FILE *file = wt_output_open(output, name, error);
    if (!file) {
        return false;
    }
    fputs(wt_asset_text(name), file);
    if (!wt_output_close(output, file, name, error)) {
        return false;
    }
    char *path = wt_text_format(error, "%s/%s", wt_output_staging(output), name);
    wt_reading reading = {0};
    wt_study_request request = {.network = path, .purpose = WT_FOR_TRACK};
    wt_study *study = path ? wt_load_study(&reading, &request, error) : NULL;
    bool ok = study && wt_experiment_traffic(study, &reading.notes, experiment, error);
    wt_study_free(study);
    wt_reading_clear(&reading);
    free(path);
    return ok;
}

static bool run_one(wt_call *call, int which, json_t *summary, wt_digest *digest, wt_error *error) {
    wt_experiment experiment = {0};
    bool ok = which == TRAFFIC ? run_traffic(call->output, &experiment, error)
                               : synthetic[which](&experiment, error);
    ok = ok && wt_experiment_write(&experiment, call->output, call->figures, error) &&
         (wt_json_put(summary, names[which], wt_experiment_summary(&experiment)) ||
          wt_fail(error, "out of memory"));
    if (ok) {
        wt_experiment_digest(&experiment, names[which], digest);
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
    if (!wt_results_open(call, error)) {
        return false;
    }
    json_t *summary = json_object();
    wt_digest digest = {0};
    bool ok = true;
    for (int which = 0; ok && which < ALL; which++) {
        ok = (chosen != ALL && chosen != which) || run_one(call, which, summary, &digest, error);
    }
    if (ok) {
        wt_results_draw(call);
        ok = wt_results_commit(call, json_incref(summary), NULL, error);
    }
    ok ? wt_results_tell(call, digest) : wt_digest_clear(&digest);
    json_decref(summary);
    return ok;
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
