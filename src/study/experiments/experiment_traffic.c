/* The traffic tracker on the Wavre to Brussels bridge, beside GLPK and the closed form. */
#include "study/experiments/experiment.h"

#include "study/tracking/track.h"

#include <math.h>

enum {
    LINKS = 5,
    INFLOW = 1,
    ESTIMATE,
    FIRST_FLOW,
    INFLOW_ERROR = FIRST_FLOW + LINKS,
    GRADIENT,
    FLOW_ERROR,
    GLPK_ERROR
};

/* All latencies are proportional to flow, so each link carries a fixed share of the inflow. */
static const double shares[LINKS] = {71.0 / 83, 12.0 / 83, 49.0 / 83, 22.0 / 83, 61.0 / 83};

static const wt_sheet_layout layout = {
    .name = "traffic",
    .title = "Tracking the equilibrium from Wavre to Brussels (a reconstructed network)",
    .x = {"Time (h)", false},
    .panels = {{"Inflow (veh/h)", false},
               {"Link flow (veh/h)", false},
               {"Observer's error (veh/h)", true},
               {"Flow error (veh/h)", true}},
    .columns = {{.name = "time_h"},
                {"inflow", "true", 0, 1, false},
                {"inflow_estimate", "estimated", 0, 2, true},
                {"flow_1", "link 1", 1, 1, false},
                {"flow_2", "link 2", 1, 2, false},
                {"flow_3", "link 3", 1, 3, false},
                {"flow_4", "link 4", 1, 4, false},
                {"flow_5", "link 5", 1, 5, false},
                {"inflow_error", "inflow", 2, 1, false},
                {"gradient_norm", "norm of the gradient", 2, 2, true},
                {"flow_error", "tracker against the closed form", 3, 1, false},
                {"glpk_error", "GLPK against the closed form", 3, 2, false}}};

static void record(const wt_track_sample *sample, double *row) {
    const wt_tracked *tracked = &sample->methods[0];
    row[FLOW_ERROR] = row[GLPK_ERROR] = 0;
    for (int link = 0; link < LINKS; link++) {
        double exact = shares[link] * sample->demand, flow = tracked->solution.flow[link];
        row[FIRST_FLOW + link] = flow;
        row[FLOW_ERROR] = fmax(row[FLOW_ERROR], fabs(flow - exact));
        row[GLPK_ERROR] = fmax(row[GLPK_ERROR], fabs(sample->reference_flow[link] - exact));
    }
    row[0] = sample->time_h;
    row[INFLOW] = sample->demand;
    row[ESTIMATE] = tracked->demand_estimate;
    row[INFLOW_ERROR] = fabs(tracked->demand_estimate - sample->demand);
    row[GRADIENT] = tracked->gradient_norm;
}

static void summarise(wt_experiment *experiment, const wt_sheet *sheet, double step_h) {
    wt_experiment_measure(experiment, "inflow_error_at_90_min", "inflow error at 1.5 h",
                          wt_sheet_row(sheet, (int)lround(1.5 / step_h))[INFLOW_ERROR], NAN);
    wt_experiment_measure(experiment, "settling_time_h", "hours until it stays under 1e-6",
                          wt_sheet_time_of_fall(sheet, INFLOW_ERROR, 1e-6), NAN);
    wt_experiment_measure(experiment, "flow_error", "largest flow error from hour 30",
                          wt_sheet_peak(sheet, FLOW_ERROR, 30), NAN);
    wt_experiment_measure(experiment, "gradient_norm", "largest gradient from hour 30",
                          wt_sheet_peak(sheet, GRADIENT, 30), NAN);
    wt_experiment_measure(experiment, "glpk_error", "largest flow error of GLPK",
                          wt_sheet_peak(sheet, GLPK_ERROR, 0), NAN);
}

bool wt_experiment_traffic(const wt_study *brussels, wt_notes *notes, wt_experiment *experiment,
                           wt_error *error) {
    wt_track *track = wt_track_create(brussels, WT_REFERENCE_GLPK, 1, notes, error);
    if (!track) {
        return false;
    }
    int steps = (int)wt_track_plan_of(track)->sample_count - 1;
    wt_sheet *sheet =
        wt_experiment_add_sheet(experiment, &layout, steps, brussels->run.hours, error);
    bool ok = sheet != NULL;
    for (int i = 0; ok && i <= steps; i++) {
        const wt_track_sample *sample = wt_track_step(track, error);
        ok = sample != NULL;
        if (ok) {
            record(sample, wt_sheet_row(sheet, i));
        }
    }
    if (ok) {
        summarise(experiment, sheet, brussels->run.step_h);
    }
    wt_track_free(track);
    return ok;
}
