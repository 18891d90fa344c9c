# shellcheck shell=bash disable=SC2154
# 1,441 samples on Chicago Sketch

day_row() {
    printf '| %s | %s%.1f | %s%.1f |\n' "$1" "${3:-}" "$2" "${3:-}" "$(calculate "$2 / $day")"
}

bench_day() {
    local day hour day_memory worst_gap ours_cold=0 peer_cold=0
    tidy_network "$data/ChicagoSketch_net.tntp" 0.02 0.04 >day_net.tntp
    day_scenario "$data/ChicagoSketch_trips.tntp" >day.ini
    run_ours track day_net.tntp day.ini --reference none
    day=$seconds day_memory=$megabytes at_least=""
    worst_gap=$(awk -F, 'NR > 1 && $5 > worst { worst = $5 + 0 } END { print worst }' results/samples.csv)
    for hour in 0 3 6 9 12 15 18 21; do
        day_trips "$data/ChicagoSketch_trips.tntp" "$hour" >day_trips.tntp
        run_ours solve day_net.tntp --gap 1e-8
        ours_cold=$(calculate "$ours_cold + $seconds * 1441 / 8")
        if [[ -n $peer ]]; then
            run_peer day_net.tntp day_trips.tntp 1e-8
            peer_cold=$(calculate "$peer_cold + $seconds * 1441 / 8")
        fi
    done
    printf '\n| the Chicago day | s | ratio |\n|---|---|---|\n'
    day_row "track" "$day"
    day_row "1,441 cold solves, estimated" "$ours_cold"
    [[ -z $peer ]] || day_row "1,441 tap-b runs, estimated" "$peer_cold" "$at_least"
    run_ours track day_net.tntp day.ini --reference none --hours 96
    printf '\nLargest gap: %.5g. Peak memory: %.0f MB, and %.0f MB for four days.\n' \
        "$worst_gap" "$day_memory" "$megabytes"
}
