# shellcheck shell=bash disable=SC2154
# 1,441 samples on Chicago Sketch

day_row() {
    printf '| %s | %s%.1f | %s%.1f |\n' "$1" "${3:-}" "$2" "${3:-}" "$(calculate "$2 / $day")"
}

# Adds an eighth of a day of solves like that at HOUR to each estimate. The peer's warm start is
# from the bushes that it stored a minute earlier, and it stores its own for the next minute.
add_solves_at() {
    # shellcheck disable=SC2034 # the eight hours stand in for repeated runs
    local runs=1 trips=$data/ChicagoSketch_trips.tntp
    day_trips "$trips" "$1" >day_trips.tntp
    run_ours solve day_net.tntp --gap 1e-8
    ours_cold=$(calculate "$ours_cold + $seconds * 1441 / 8")
    [[ -n $peer ]] || return 0
    run_peer day_net.tntp day_trips.tntp 1e-8
    peer_cold=$(calculate "$peer_cold + $seconds * 1441 / 8")
    day_trips "$trips" "$(calculate "$1 - 1 / 60")" >before_trips.tntp
    start_peer day_net.tntp before_trips.tntp 1e-8 'STORE BUSHES'
    ((status == 0)) || return 0
    run_peer day_net.tntp day_trips.tntp 1e-8 'WARM START' 'STORE BUSHES'
    peer_warm=$(calculate "$peer_warm + $seconds * 1441 / 8")
}

bench_day() {
    local day hour day_memory worst_gap ours_cold=0 peer_cold=0 peer_warm=0
    tidy_network "$data/ChicagoSketch_net.tntp" 0.02 0.04 >day_net.tntp
    day_scenario "$data/ChicagoSketch_trips.tntp" >day.ini
    versus_heading "the Chicago day"
    versus "--reference none" 3 track day_net.tntp day.ini --reference none
    [[ -n $ended ]] || return 0
    day=$ours day_memory=$our_memory at_least=""
    worst_gap=$(awk -F, 'NR > 1 && $5 > worst { worst = $5 + 0 } END { print worst }' results/samples.csv)
    for hour in 0 3 6 9 12 15 18 21; do
        add_solves_at "$hour"
    done
    printf '\n| the Chicago day | s | ratio |\n|---|---|---|\n'
    day_row "track" "$day"
    day_row "1,441 cold solves, estimated" "$ours_cold"
    if [[ -n $peer ]]; then
        day_row "1,441 cold tap-b runs, estimated" "$peer_cold" "$at_least"
        day_row "1,441 warm tap-b runs, estimated" "$peer_warm" "$at_least"
    fi
    runs=1 run_ours track day_net.tntp day.ini --reference none --hours 96
    printf '\nLargest gap: %.5g. Peak memory: %.0f MB, and %.0f MB for four days.\n' \
        "$worst_gap" "$day_memory" "$megabytes"
}
