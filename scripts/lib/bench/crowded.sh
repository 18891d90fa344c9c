# shellcheck shell=bash disable=SC2154,SC2034
# two threads against one, while other processes keep every core busy

# crowded_row LABEL PROGRAM TABLE ARGUMENT...: TABLE must not depend on the threads.
crowded_row() {
    local threads=1 alone stopped
    run_capped "$2" one-thread "${@:4}"
    alone=$seconds stopped=$at_least threads=2
    run_capped "$2" two-threads "${@:4}"
    printf '| %s | %s%.3f | %s%.3f | %.2f |\n' "$1" "$stopped" "$alone" "$at_least" "$seconds" \
        "$(calculate "$seconds / $alone")"
    [[ -n $stopped$at_least ]] || cmp "one-thread/$3" "two-threads/$3"
    rm -rf one-thread two-threads
}

crowded_rows() {
    crowded_row "$1: Chicago Sketch" "$2" links.csv solve day_net.tntp --demand "$trips"
    crowded_row "$1: 3 hours of its day" "$2" samples.csv \
        track day_net.tntp day.ini --hours 3 --reference none
}

# A subshell, so that the busy processes end with it.
time_in_a_crowd() (
    local busy=() core trips=$data/ChicagoSketch_trips.tntp
    tidy_network "$data/ChicagoSketch_net.tntp" 0.02 0.04 >day_net.tntp
    day_scenario "$trips" >day.ini
    trap 'kill "${busy[@]}"' EXIT
    for ((core = 0; core < $(nproc); core++)); do
        sh -c 'while :; do :; done' &
        busy+=($!)
    done
    printf '\n| beside %d busy processes | one thread, s | two, s | ratio (aim: at most 1.3) |\n' \
        "${#busy[@]}"
    printf '|---|---|---|---|\n'
    crowded_rows Ours "$program"
    ! have_release || crowded_rows "Release 1.0" "$release"
)

bench_crowded() {
    have_release || true # any build comes first
    time_in_a_crowd
}
