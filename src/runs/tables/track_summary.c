/* The summary.json of a tracking run. */
#include "formats/results/json.h"
#include "runs/tables/track_tables.h"

enum {
    BUSIEST_LISTED = 10
};

static json_t *busiest_json(const wt_track_run *run) {
    const wt_network *network = run->study->system.network;
    const wt_track_peak *peak = &run->score.peak;
    size_t busiest[BUSIEST_LISTED];
    int count = wt_largest(peak->flow, (size_t)network->link_count, busiest, BUSIEST_LISTED);
    json_t *links = json_array();
    for (int i = 0; i < count; i++) {
        int link = (int)busiest[i];
        json_array_append_new(links,
                              json_pack("{so so so}", "link",
                                        wt_json_text(wt_names_at(&network->link_ids, link)), "flow",
                                        wt_json_number(peak->flow[link]), "volume_capacity",
                                        wt_json_number(peak->saturation[link])));
    }
    return links;
}

static json_t *model_json(const wt_tracker_design *design) {
    if (!design) {
        return json_null();
    }
    wt_exosystem signal = wt_design_signal(design);
    json_t *periods = json_array();
    for (int i = 0; i < design->frequency_count; i++) {
        json_array_append_new(periods, wt_json_number(2 * M_PI / design->frequencies[i]));
    }
    return json_pack("{si ss so}", "states", wt_exosystem_order(&signal), "gain",
                     wt_tracker_gain_names[design->gain], "periods_h", periods);
}

static json_t *horizon_json(const wt_track_run *run) {
    const wt_track_score *score = &run->score;
    if (run->study->tracker.horizon_h == 0) {
        return json_null();
    }
    /* clang-format off */
    return json_pack(
        "{so so so so so}",
        "hours", wt_json_number(run->study->tracker.horizon_h),
        "flow_rmse", wt_json_number(wt_tally_rmse(&score->expected_flow)),
        "hold_flow_rmse", wt_json_number(wt_tally_rmse(&score->held_flow)),
        "time_rmse", wt_json_number(wt_tally_rmse(&score->expected_time)),
        "hold_time_rmse", wt_json_number(wt_tally_rmse(&score->held_time)));
    /* clang-format on */
}

static const char *reference_kind(const wt_track_run *run) {
    bool whole = run->plan->check_count > 0, origins = run->score.tested_count > 0;
    return whole ? (origins ? "both" : "whole") : (origins ? "origins" : "none");
}

json_t *wt_track_summary(const wt_track_run *run) {
    const wt_track_score *score = &run->score;
    const wt_network *network = run->study->system.network;
    /* clang-format off */
    json_t *summary = json_pack(
        "{sb so sI sI ss so so so so so so so so so so so so so si so ss sI so sI so sI si so so so ss ss}",
        "converged", wt_track_reached_gap(score),
        "relative_gap", wt_json_number(score->largest_gap),
        "samples", (json_int_t)run->plan->sample_count,
        "samples_not_converged", (json_int_t)score->missed_count,
        "method", wt_method_names[run->plan->methods[0]],
        "hours", wt_json_number(score->hours),
        "settled_h", wt_json_number(score->settled_h),
        "exact_h", wt_json_number(score->exact_h),
        "demand_error", wt_json_number(score->largest_demand_error),
        "gradient_norm", wt_json_number(score->largest_gradient[0]),
        "totals_from_h", wt_json_number(score->counted_from_h),
        "vehicle_hours", wt_json_number(score->totals.vehicle_hours),
        "vehicle_distance", wt_json_number(score->totals.vehicle_distance),
        "delay_hours", wt_json_number(score->totals.delay_hours),
        "toll_revenue", wt_json_number(score->totals.toll_revenue),
        "vehicle_hours_with_start_up", wt_json_number(score->all_vehicle_hours),
        "peak_time_h", wt_json_number(score->peak.time_h),
        "busiest_links", busiest_json(run),
        "links_over_capacity", score->totals.links_over_capacity,
        "model", model_json(run->plan->design),
        "reference_check", reference_kind(run),
        "reference_samples", (json_int_t)run->plan->check_count,
        "reference_error", wt_json_number(score->reference_error),
        "reference_origin_samples", (json_int_t)score->tested_count,
        "reference_gap", wt_json_number(score->reference_gap),
        "reference_failures", (json_int_t)score->failed_count,
        "flows_every", run->flows_every,
        "interval_h", wt_json_number(run->plan->schedule.interval_h),
        "delay_h", wt_json_number(run->plan->schedule.delay_h),
        "horizon", horizon_json(run),
        "time_unit", wt_network_time_unit(network),
        "length_unit", wt_network_length_unit(network));
    /* clang-format on */
    if (run->study->elasticities) {
        json_object_set_new(summary, "trips_lost", wt_json_number(score->trips_lost));
        json_object_set_new(summary, "trips_gained", wt_json_number(score->trips_gained));
    }
    return summary;
}
