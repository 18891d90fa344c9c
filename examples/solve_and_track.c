/* solve_and_track NETWORK [SCENARIO]: one equilibrium, and then the tracker's run to its end. */
#include <wardrop.h>

#include <stdio.h>

static bool solve_and_track(wt_traffic *traffic, wt_error *error) {
    for (int i = 0; wt_traffic_note(traffic, i); i++) {
        printf("note: %s\n", wt_traffic_note(traffic, i));
    }
    const wt_traffic_state *state = wt_traffic_solve(traffic, 0, NULL, error);
    if (!state) {
        return false;
    }
    for (int link = 0; link < state->link_count; link++) {
        printf("link %s carries %.6f veh/h\n", wt_traffic_link(traffic, link), state->flow[link]);
    }
    for (int sample = 0; (state = wt_traffic_step(traffic, error)); sample++) {
        if (sample % 600 == 0) {
            printf("%2.0f h: demand %.6f, estimated as %.6f\n", state->time_h, state->demand,
                   state->demand_estimate);
        }
    }
    return error->status == WT_OK;
}

int main(int count, char **arguments) {
    if (count < 2) {
        fputs("usage: solve_and_track NETWORK [SCENARIO]\n", stderr);
        return 2;
    }
    wt_error error;
    wt_traffic *traffic = wt_traffic_create(arguments[1], arguments[2], NULL, &error);
    bool ok = traffic && solve_and_track(traffic, &error);
    if (!ok) {
        fprintf(stderr, "%s\n", error.message);
    }
    wt_traffic_free(traffic);
    return ok ? 0 : 1;
}
