# shellcheck shell=bash disable=SC2154
# a select link on Philadelphia, against its plain solve

bench_select() {
    local network=("$data/Philadelphia_net.tntp.gz" --toll-factor 0.055) plain plain_memory busiest
    run_ours solve "${network[@]}"
    plain=$seconds plain_memory=$megabytes
    busiest=$(awk -F, 'NR > 1 && $4 > most { most = $4; link = $1 } END { print link }' results/links.csv)
    run_ours solve "${network[@]}" --select "$busiest"
    printf '\n| Philadelphia | s | MB | ratio | largest miss of a link flow, veh/h |\n|---|---|---|---|---|\n'
    printf '| solve | %.1f | %.0f | 1.0 | |\n' "$plain" "$plain_memory"
    printf '| with its busiest link selected | %.1f | %.0f | %.1f | %.1e |\n' "$seconds" "$megabytes" \
        "$(calculate "$seconds / $plain")" "$(from_summary route_flow_error)"
}
